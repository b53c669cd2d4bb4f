import { Cancelled, inField, KinsetError, throwIfCancelled } from '../../core/errors';
import { named } from '../../core/names';
import type { Task } from '../../core/task';
import { counted } from '../../core/wording';
import type { ArchiveEntry } from '../../directory/archive-entries';
import { openSource } from '../../sources/open-source';
import { NO_CRITERIA } from '../../sources/query';
import { mayMatch } from './range-check';
import { stateOf } from './registry';

const RESULTS = ['found', 'not found', 'skipped', 'not processed'] as const;

export interface SearchedFile {
  file: string;
  result: (typeof RESULTS)[number];
  rows: number;
  /** The directory alone could not tell. */
  wasOpened: boolean;
  reason: string | null;
}

export interface Search {
  table: string;
  where: string;
}

async function lookInto(file: string, search: Search, signal: AbortSignal): Promise<Partial<SearchedFile>> {
  let source;
  try {
    source = await openSource(file, { readOnlyReason: 'A search only reads.' });
    const table = (await source.catalog()).find(search.table);
    if (!table) return { result: 'skipped', reason: `It has no table ${search.table}.` };
    const rows = await source.count({ table, criteria: { ...NO_CRITERIA, where: search.where } }, {}, signal);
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
  const none: SearchedFile = {
    file: entry.path,
    result: 'not found',
    rows: 0,
    wasOpened: false,
    reason: null,
  };
  const [[table], state] = [named(entry.tables, search.table), stateOf(entry)];
  // What the directory says of a file that has been touched may be of another.
  if (state !== 'touched' && !table)
    return { ...none, result: 'skipped', reason: `It has no table ${search.table}.` };
  if (state !== 'touched' && table && !mayMatch(table, search.where)) return none;
  if (state === 'missing') return { ...none, result: 'not processed', reason: 'The file is missing.' };
  return { ...none, wasOpened: true, ...(await lookInto(entry.path, search, signal)) };
}

/** Counts the rows of a table that meet a condition in each archive, and opens only those that could have any. */
export async function searchArchives(
  entries: readonly ArchiveEntry[],
  search: Search,
  task: Task,
): Promise<SearchedFile[]> {
  const files: SearchedFile[] = [];
  for (const entry of entries) {
    throwIfCancelled(task.signal);
    task.progress(`Searching ${entry.path}`);
    files.push(await searchOne(entry, search, task.signal));
  }
  return files;
}

export function searchSummary(files: readonly SearchedFile[]): string {
  const counts = RESULTS.flatMap((result) => {
    const { length } = files.filter((file) => file.result === result);
    return length > 0 || result === 'found' ? `${length} ${result}` : [];
  });
  const opened = files.filter(({ wasOpened }) => wasOpened).length;
  return `Searched ${counted(files.length, 'archive')}, and opened ${opened}: ${counts.join(', ')}.`;
}
