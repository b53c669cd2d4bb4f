import { KinsetError } from '../../core/errors';
import { flagName } from '../../core/file-address';
import { valueText, type Row } from '../../core/value';
import { excerpt, figureLines, grouped, sentence } from '../../core/wording';
import type { Source } from '../../sources/source';
import { raw } from '../../sources/sql/fragment';
import { upkeepOf } from '../../sources/upkeep';
import { alignedLines } from '../text-formats/text-table';

const COLUMNS_OF = {
  activity: ['id', 'user', 'database', 'state', 'seconds', 'statement'],
  lockWaits: ['waiting', 'user', 'seconds', 'object', 'blocker', 'blockerUser', 'blockerState', 'statement'],
  sizes: ['table', 'data', 'indexes'],
  facts: ['fact', 'value'],
} as const;

export type View = keyof typeof COLUMNS_OF;
export type StateEntry = Record<string, string>;

/** Outside any transaction, in which a server would give the same answer each time. */
export async function rowsOfQuery(
  { session: { connection } }: Source,
  text: string,
  signal?: AbortSignal,
): Promise<string[][]> {
  const [execution, rows] = [await connection.execute(raw(text), signal), new Array<Row>()];
  for await (const batch of execution.batches) for (const row of batch) rows.push(row);
  await execution.completion();
  return rows.map((row) => row.map((value) => valueText(value ?? '')));
}

export async function serverState(source: Source, view: View, signal?: AbortSignal): Promise<StateEntry[]> {
  const query = upkeepOf(source)[view];
  if (query === undefined)
    throw new KinsetError(`${source.engine} has no server, and so no sessions to list.`);
  const entries = (await rowsOfQuery(source, query, signal)).map((row) =>
    Object.fromEntries(COLUMNS_OF[view].map((name, at) => [name, (row[at] ?? '').replace(/\s+/g, ' ')])),
  );
  const size = ({ data, indexes }: StateEntry): number => Number(data) + Number(indexes);
  return view === 'sizes' ? entries.sort((a, b) => size(b) - size(a)) : entries;
}

export function stateLines(view: View, entries: readonly StateEntry[]): string[] {
  const headings = COLUMNS_OF[view].map((name) => sentence(flagName(name).replace('-', ' ')).slice(0, -1));
  if (view === 'sizes')
    return figureLines([
      headings,
      ...entries.map(({ table = '', data, indexes }) => [
        table,
        grouped(Number(data)),
        grouped(Number(indexes)),
      ]),
    ]);
  return entries.length > 0
    ? alignedLines([headings, ...entries.map((entry) => Object.values(entry))])
    : [view === 'lockWaits' ? 'Nobody waits for a lock.' : 'There is no other session.'];
}

export async function sessionNumbered(source: Source, id: string): Promise<StateEntry> {
  const session = (await serverState(source, 'activity')).find((each) => each.id === id);
  if (!session) throw new KinsetError(`There is no session ${excerpt(id)} that you may see.`);
  return session;
}

export const isIdle = ({ state = '' }: StateEntry): boolean => state.startsWith('idle');

/** Stops a session's statement or, with `endsSession`, rolls back its transaction and disconnects it. */
export async function cancelSession(source: Source, id: string, endsSession: boolean): Promise<string> {
  if (source.readOnlyReason) throw new KinsetError(source.readOnlyReason);
  const session = await sessionNumbered(source, id);
  if (!endsSession && isIdle(session))
    throw new KinsetError(
      `Session ${id} is running no statement. Only ending it (TERMINATE, --terminate) frees its locks.`,
    );
  await rowsOfQuery(source, upkeepOf(source).cancel?.(Number(id), endsSession) ?? '');
  return endsSession
    ? `Ended session ${id}. What it had not committed is rolled back.`
    : `Stopped the statement of session ${id}.`;
}
