import { Cancelled, inField, KinsetError, throwIfCancelled } from '../../core/errors';
import { named } from '../../core/names';
import { writeTextFile } from '../../core/output-file';
import type { Table } from '../../core/table';
import type { Task } from '../../core/task';
import { withStandIns } from '../../core/text-width';
import type { Row } from '../../core/value';
import { counted } from '../../core/wording';
import type { ArchiveEntry } from '../../directory/archive-entries';
import { openSource } from '../../sources/open-source';
import { NO_CRITERIA } from '../../sources/query';
import type { RowFormat } from '../text-formats/row-format';
import { textTable } from '../text-formats/text-table';
import { denseCount } from './dense-index';
import { verdictOn } from './range-check';
import { stateOf } from './registry';
import { sqliteCondition } from './search-condition';
import { logged } from './usage';

const RESULTS = ['found', 'not found', 'unknown', 'skipped', 'not processed'] as const;

export interface SearchedFile {
  file: string;
  result: (typeof RESULTS)[number];
  rows: number;
  /** The directory and the indexes could not tell. */
  wasOpened: boolean;
  reason: string | null;
  /** The condition as SQLite takes it, for a browse or a restore of what was found. */
  where: string;
}

export interface Search {
  table: string;
  where: string;
  ignoreCase?: boolean | undefined;
  /** No archive is opened, and so some may stay unknown. */
  indexesOnly?: boolean | undefined;
  /** Takes the rows that are found. */
  take?: ((file: string, table: Table, rows: readonly Row[]) => void) | undefined;
}

async function lookInto(file: string, search: Search, signal: AbortSignal): Promise<Partial<SearchedFile>> {
  let source;
  try {
    source = await openSource(file, { readOnlyReason: 'A search only reads.' });
    const table = (await source.catalog()).find(search.table);
    if (!table) return { result: 'skipped', reason: `It has no table ${search.table}.` };
    const query = { table, criteria: { ...NO_CRITERIA, where: search.where } };
    const rows = await source.count(query, {}, signal);
    if (search.take && rows > 0)
      for await (const some of source.stream(query, signal)) search.take(file, table, some);
    return { rows, result: rows > 0 ? 'found' : 'not found' };
  } catch (error) {
    if (!(error instanceof KinsetError) || error instanceof Cancelled) throw error;
    if (/syntax error|incomplete input|unrecognized token|no such function/i.test(error.message))
      throw inField('where', error);
    return {
      result: /no such column/i.test(error.message) ? 'skipped' : 'not processed',
      reason: error.message,
    };
  } finally {
    await source?.close();
  }
}

async function searchOne(entry: ArchiveEntry, search: Search, signal: AbortSignal): Promise<SearchedFile> {
  const [[table], state] = [named(entry.tables, search.table), stateOf(entry)];
  const where = table ? sqliteCondition(table, search.where, search.ignoreCase) : search.where;
  const none: SearchedFile = {
    file: entry.path,
    result: 'not found',
    rows: 0,
    wasOpened: false,
    reason: null,
    where,
  };
  // What the directory says of a file that has been touched may be of another.
  if (state !== 'touched') {
    if (!table) return { ...none, result: 'skipped', reason: `It has no table ${search.table}.` };
    const count = (condition: string): number | undefined => denseCount(entry, table, condition);
    const verdict = verdictOn(table, where, count);
    if (verdict === 'no') return none;
    const rows = verdict === 'yes' ? count(where) : undefined;
    if (verdict === 'yes' && (search.indexesOnly || (rows !== undefined && !search.take)))
      return {
        ...none,
        result: 'found',
        rows: rows ?? 0,
        reason: state === 'missing' ? 'By its index; the file is missing.' : null,
      };
  }
  if (search.indexesOnly) return { ...none, result: 'unknown', reason: 'Its indexes cannot tell.' };
  if (state === 'missing') return { ...none, result: 'not processed', reason: 'The file is missing.' };
  return { ...none, wasOpened: true, ...(await lookInto(entry.path, { ...search, where }, signal)) };
}

/** Counts the rows of a table that meet a condition in each archive, and opens only those that could have any. */
export function searchArchives(
  entries: readonly ArchiveEntry[],
  search: Search,
  task: Task,
): Promise<SearchedFile[]> {
  const searchAll = async (): Promise<SearchedFile[]> => {
    const files: SearchedFile[] = [];
    for (const entry of entries) {
      throwIfCancelled(task.signal);
      task.progress(`Searching ${entry.path}`);
      files.push(await searchOne(entry, search, task.signal));
    }
    return files;
  };
  const [only, second] = entries;
  const what = only && !second ? only.path : counted(entries.length, 'archive');
  return logged(
    'SEAR',
    what,
    searchAll,
    (files) => `${files.filter(({ result }) => result === 'found').length} found`,
  );
}

/** Takes the rows that a search finds, and gives them as a table under the name of each archive. */
export function rowPrinter(print: (text: string) => unknown): Search['take'] {
  let current: { file: string; format: RowFormat } | undefined;
  return (file, { columns }, rows) => {
    if (current?.file !== file) {
      const gap = current ? '\n' : '';
      current = { file, format: textTable(columns, rows) };
      print(`${gap}${withStandIns(file)}\n${current.format.header}`);
    }
    print(rows.map(current.format.line).join(''));
  };
}

/** Writes the paths of those that have, or may have, what was looked for. Returns how many they are. */
export async function saveResults(
  files: readonly SearchedFile[],
  path: string,
  replace: boolean,
): Promise<number> {
  const lines = files.flatMap(({ file, result }) =>
    result === 'found' || result === 'unknown' ? `${file}\n` : [],
  );
  await writeTextFile(path, lines, replace);
  return lines.length;
}

export function searchSummary(files: readonly SearchedFile[]): string {
  const counts = RESULTS.flatMap((result) => {
    const { length } = files.filter((file) => file.result === result);
    return length > 0 || result === 'found' ? `${length} ${result}` : [];
  });
  const opened = files.filter(({ wasOpened }) => wasOpened).length;
  return `Searched ${counted(files.length, 'archive')}, and opened ${opened}: ${counts.join(', ')}.`;
}
