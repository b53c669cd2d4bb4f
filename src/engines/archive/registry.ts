import { rmSync, statSync } from 'node:fs';
import { fileError, KinsetError } from '../../core/errors';
import { loginName } from '../../core/locations';
import { isPattern, matchesPattern } from '../../core/names';
import type { Task } from '../../core/task';
import { archiveEntries, deleteEntry, saveEntry, type ArchiveEntry } from '../../directory/archive-entries';
import { refuseIfDamaged } from '../../sources/archive/seal';
import { withExtract } from '../../sources/extract/extract-file';
import { marksIn, rowsIn } from './marks';
import { checkRetention, RETENTION_FACT } from './retention';

export interface EntryFilter extends Partial<
  Record<'file' | 'user' | 'group' | 'description' | 'table' | 'column', string>
> {
  /** Days, which count. */
  since?: string;
  until?: string;
}

function stampOf(path: string): string | undefined {
  try {
    const { size, mtimeMs } = statSync(path);
    return `${size}/${mtimeMs}`;
  } catch {
    return undefined;
  }
}

export function stateOf({ path, stamp }: ArchiveEntry): 'present' | 'touched' | 'missing' {
  const now = stampOf(path);
  return now === undefined ? 'missing' : now === stamp ? 'present' : 'touched';
}

export const rowsOf = ({ tables }: ArchiveEntry): number => tables.reduce((sum, { rows }) => sum + rows, 0);

function checkOwner({ path, owner }: ArchiveEntry): void {
  if (owner !== loginName() && process.getuid?.() !== 0)
    throw new KinsetError(`The entry of ${path} belongs to ${owner}.`);
}

/** Puts an archive in the directory, with the lowest and highest value of each column. */
export function register(path: string): ArchiveEntry {
  const entry = withExtract(path, (file): ArchiveEntry => {
    const { catalog, facts } = file.description;
    const fact = (name: string): string => facts.get(name) ?? '';
    return {
      ...{ path, id: fact('id'), stamp: stampOf(path) ?? '', owner: loginName(), created: fact('created') },
      ...{ source: fact('source'), group: fact('group'), description: fact('description') },
      retainedUntil: fact(RETENTION_FACT),
      forDeletion: rowsIn([...marksIn(file).values()].flat()),
      tables: catalog.tables.map((table) => ({
        name: table.name,
        rows: file.originOf(table).rowCount,
        columns: file.valueRanges(table),
      })),
    };
  });
  saveEntry(entry);
  return entry;
}

export async function importArchive(path: string, task: Task): Promise<ArchiveEntry> {
  await refuseIfDamaged(path, task);
  archiveEntries()
    .filter((entry) => entry.path === path)
    .forEach(checkOwner);
  return register(path);
}

export function entryOf(path: string): ArchiveEntry {
  const entry = archiveEntries().find((each) => each.path === path);
  if (!entry) throw new KinsetError(`${path} is not in the directory. kinset archives import puts it there.`);
  return entry;
}

export function dropEntry(entry: ArchiveEntry, withFile: boolean): void {
  const { path, id, retainedUntil } = entry;
  checkOwner(entry);
  checkRetention(path, retainedUntil);
  if (withFile && stateOf(entry) !== 'missing') {
    // The directory may be shared, so what it says is no reason to remove just any file.
    const facts = withExtract(path, ({ description }) => description.facts);
    if (facts.get('id') !== id)
      throw new KinsetError(`${path} is no longer the archive that was registered.`);
    checkRetention(path, facts.get(RETENTION_FACT));
    try {
      rmSync(path);
    } catch (error) {
      throw fileError('remove', path, error);
    }
  }
  deleteEntry(path);
}

/** Those that pass every filter. A file or a description need only contain what is not a pattern. */
export function entriesMatching({
  file,
  user,
  group,
  description,
  table,
  column,
  since,
  until,
}: EntryFilter): ArchiveEntry[] {
  const wrong = [since, until].find((day) => day && !/^\d{4}-\d\d-\d\d$/.test(day));
  if (wrong) throw new KinsetError(`${wrong} is not a date as YYYY-MM-DD.`);
  const is = (text: string, pattern = ''): boolean => pattern === '' || matchesPattern(text, pattern);
  const has = (text: string, part = ''): boolean => is(text, isPattern(part) ? part : `%${part}%`);
  return archiveEntries().filter(
    (entry) =>
      has(entry.path, file) &&
      has(entry.description, description) &&
      is(entry.owner, user) &&
      is(entry.group, group) &&
      entry.tables.some(
        ({ name, columns }) => is(name, table) && columns.some((each) => is(each.name, column)),
      ) &&
      (!since || entry.created.slice(0, 10) >= since) &&
      (!until || entry.created.slice(0, 10) <= until),
  );
}
