import * as z from 'zod/mini';
import { cycleId, LAST_CYCLE_ID } from '../../../core/cycle-id';
import { KinsetError } from '../../../core/errors';
import { LineSorter } from '../../../core/line-sorter';
import { counted, grouped } from '../../../core/wording';
import type { Entity, HistoryRow } from '../../../directory/history';
import { ITEM_TYPES } from '../../../directory/reconciliation-schema';
import { printedLines } from '../../../sources/files/print-file';
import { KINDS_OF_ITEMS } from '../model';
import { putRows, rowsMatching, type HistoryFilter } from './stored-history';

const UNLOAD_VERSION = 1;

const headSchema = z.object({
  history: z.string(),
  version: z.int(),
  key: z.array(z.string()),
  items: z.record(z.string(), z.enum(ITEM_TYPES)),
});
const rowSchema = z.object({
  ...{
    key: z.string(),
    cycle: z.int().check(z.gte(cycleId(1)), z.lte(LAST_CYCLE_ID)),
    items: z.record(z.string(), z.string()),
    note: z.string(),
    job: z.string(),
  },
  ...{ code: z.int(), firstRun: z.string(), lastRun: z.string(), reruns: z.int(), isAdjusted: z.boolean() },
});

/** JSON Lines: what the entity is, its rows, and how many they were. */
export function* unloadText(entity: Entity, filter: HistoryFilter): Generator<string> {
  let rows = 0;
  yield `${JSON.stringify({ history: entity.name, version: UNLOAD_VERSION, key: entity.key, items: entity.items })}\n`;
  for (const row of rowsMatching(entity, filter)) {
    rows++;
    yield `${JSON.stringify(row)}\n`;
  }
  yield `${JSON.stringify({ rows })}\n`;
}

export async function reloadHistory(
  path: string,
  into: string | undefined,
  replace: boolean,
): Promise<{ entity: string; rows: number }> {
  const sorter = new LineSorter();
  let [number, head, count]: [number, z.infer<typeof headSchema> | undefined, number | undefined] = [
    0,
    undefined,
    undefined,
  ];
  const parsed = (line: string): unknown => {
    try {
      return JSON.parse(line);
    } catch {
      return undefined;
    }
  };
  try {
    for await (const lines of printedLines(path, {})) {
      for (const line of lines.filter((text) => (number++, text.trim() !== ''))) {
        const data = parsed(line);
        if (!head) {
          head = headSchema.safeParse(data).data;
          if (!head) throw new KinsetError(`${path} is not unloaded history.`);
          if (head.version > UNLOAD_VERSION)
            throw new KinsetError(
              `${path} is in format ${head.version}, and this kinset reads up to ${UNLOAD_VERSION}. Upgrade kinset.`,
            );
          continue;
        }
        const [row, { items }] = [rowSchema.safeParse(data).data, head];
        const isFit = ([name, value]: [string, string]): boolean =>
          name in items && (KINDS_OF_ITEMS[items[name] ?? 'text'] !== 'N' || /^-?\d+(\.\d+)?$/.test(value));
        count = row ? undefined : z.strictObject({ rows: z.int() }).safeParse(data).data?.rows;
        if (row ? !Object.entries(row.items).every(isFit) : count === undefined)
          throw new KinsetError(
            `${path}: row ${grouped(sorter.count + 1)} is damaged. Nothing was reloaded.`,
          );
        if (row) sorter.add(line);
      }
    }
    if (!head || count !== sorter.count)
      throw new KinsetError(`${path} is cut short, after ${counted(number, 'line')}. Nothing was reloaded.`);
    function* rows(): Generator<HistoryRow> {
      for (const lines of sorter.sorted()) for (const line of lines) yield JSON.parse(line) as HistoryRow;
    }
    return { entity: into ?? head.history, rows: putRows(head, into ?? head.history, rows(), replace) };
  } finally {
    sorter.close();
  }
}
