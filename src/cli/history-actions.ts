import { resolve } from 'node:path';
import { cycleText } from '../core/cycle-id';
import { KinsetError } from '../core/errors';
import { writeTextFile } from '../core/output-file';
import { textToBytes } from '../core/raw-text';
import { withStandIns } from '../core/text-width';
import { counted } from '../core/wording';
import { entities } from '../directory/history';
import { definitionAt, explainingFaults } from '../engines/definitions/definition-files';
import { aging, agingLines, type AgingRequest } from '../engines/reconcile/history/aging';
import { Analyser, isFlagged, type AnalysisRun } from '../engines/reconcile/history/analysis';
import {
  copyHistory,
  correctHistory,
  deleteHistory,
  entityNamed,
  entitySummary,
  historyText,
  type HistoryFilter,
} from '../engines/reconcile/history/stored-history';
import { reloadHistory, unloadText } from '../engines/reconcile/history/unload';
import { keyShown } from '../engines/reconcile/keys';
import type { TextFormat } from '../engines/text-formats/row-format';
import { alignedLines } from '../engines/text-formats/text-table';
import { EXIT, printData, printLines, tell } from './output';

interface OutputFlags {
  output?: string;
  replace?: boolean;
  json?: boolean;
}

async function put(pieces: Iterable<string>, { output, replace = false }: OutputFlags): Promise<void> {
  if (output !== undefined) return writeTextFile(resolve(output), pieces, replace);
  for (const piece of pieces) printData(textToBytes(piece));
}

export async function list(
  name: string | undefined,
  flags: HistoryFilter & OutputFlags & { to?: TextFormat },
): Promise<void> {
  if (name !== undefined) return put(historyText(entityNamed(name), flags, flags.to ?? 'table'), flags);
  const rows = entities().map((entity) => Object.values(entitySummary(entity)));
  if (rows.length === 0) tell('No history is stored yet.');
  else
    printLines(alignedLines([['Entity', 'Cycles', 'Newest', 'Keys', 'Failed'], ...rows]).map(withStandIns));
}

export function remove(
  name: string,
  { all, dryRun, ...filter }: HistoryFilter & { all?: boolean; dryRun?: boolean },
): void {
  const { key, job, from, through, code, since, until } = filter;
  if (!all && ![key, job, from, through, code, since, until].some(Boolean))
    throw new KinsetError('Say which rows to delete, or --all.');
  tell(
    `${dryRun ? 'Would delete' : 'Deleted'} ${counted(deleteHistory(entityNamed(name), filter, dryRun), 'row')}.`,
  );
}

export function correct(name: string, key: string, cycle: string, values: Record<string, string>): void {
  const row = correctHistory(entityNamed(name), key, cycle, values);
  tell(`Corrected ${keyShown(row.key)} in the cycle ${cycleText(row.cycle)}.`);
}

export function copy(name: string, to: string, flags: HistoryFilter & OutputFlags): void {
  tell(
    `Copied ${counted(copyHistory(entityNamed(name), flags, to, flags.replace ?? false), 'row')} to ${to}.`,
  );
}

export const unload = (name: string, flags: HistoryFilter & OutputFlags): Promise<void> =>
  put(unloadText(entityNamed(name), flags), flags);

export async function reload(
  path: string,
  { into, replace = false }: OutputFlags & { into?: string },
): Promise<void> {
  const { entity, rows } = await reloadHistory(path, into, replace);
  tell(`Reloaded ${counted(rows, 'row')} into ${entity}.`);
}

export function age(
  name: string,
  {
    item = [],
    buckets,
    json,
    ...rest
  }: Omit<AgingRequest, 'items' | 'buckets'> & OutputFlags & { item?: string[]; buckets?: string },
): void {
  const report = aging(entityNamed(name), { ...rest, items: item, buckets: buckets?.split(',').map(Number) });
  printLines(json ? [JSON.stringify(report)] : agingLines(report).map(withStandIns));
}

export async function analyse(name: string, flags: AnalysisRun & OutputFlags): Promise<void> {
  const { definition, file } = definitionAt('analysis', name);
  let flagged = 0;
  function* pieces(): Generator<string> {
    const analyser = new Analyser(definition);
    if (!flags.json) {
      for (const line of analyser.lines(flags, (row) => (flagged += Number(isFlagged(row)))))
        yield `${line}\n`;
      return;
    }
    const { cycles, rows } = analyser.run(flags);
    const all = [...rows];
    flagged = all.filter(isFlagged).length;
    yield `${JSON.stringify({ cycles, flagged, rows: all })}\n`;
  }
  await explainingFaults(definition, file, () => put(pieces(), flags));
  process.exitCode = flagged > 0 ? EXIT.findings : EXIT.done;
}
