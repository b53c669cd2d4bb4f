import { rmSync, statSync } from 'node:fs';
import type { Catalog } from '../../core/catalog';
import { fileError, KinsetError } from '../../core/errors';
import { contains, periodTest, type Period } from '../../core/filters';
import { loginName } from '../../core/locations';
import { matchesPattern } from '../../core/names';
import type { Task } from '../../core/task';
import { readTextFile } from '../../core/text-file';
import {
  archiveEntries,
  deleteEntry,
  findEntry,
  saveEntry,
  type ArchiveEntry,
  type EntryTable,
} from '../../directory/archive-entries';
import { definitionNamed } from '../../directory/definitions';
import { refuseIfDamaged } from '../../sources/archive/seal';
import { withExtract } from '../../sources/extract/extract-file';
import { denseColumns, indexPath } from './dense-index';
import { indexChangesIn, indexed, storedIndexes, type IndexChanges } from './indexes';
import { marksIn, rowsIn } from './marks';
import { checkRetention, isRetained, retainedUntil, RETENTION_FACT, retentionText } from './retention';
import { checkChange, checkOwner, logged, mayUseEntry, startUse } from './usage';

export interface EntryFilter
  extends
    Period,
    Partial<
      Record<
        'file' | 'user' | 'group' | 'description' | 'table' | 'column' | 'collection',
        string | undefined
      >
    > {
  /** A file of paths, as a search saves them. */
  from?: string | undefined;
}

export type Security = ArchiveEntry['security'];

export interface EntrySettings {
  security?: Security | undefined;
  /** Each is TABLE.COLUMN, with perhaps its kind. */
  indexes?: readonly string[] | undefined;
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

/** Puts an archive in the directory, with the lowest and highest value of each column. What was set for it before stays. */
export function register(
  path: string,
  { security, indexes = [] }: EntrySettings = {},
): { entry: ArchiveEntry; warnings: string[] } {
  const warnings: string[] = [];
  const entry = withExtract(path, (file): ArchiveEntry => {
    const { catalog, facts } = file.description;
    const fact = (name: string): string => facts.get(name) ?? '';
    const old = findEntry(path);
    const earlier = old?.id === fact('id') ? old : undefined;
    const twin = earlier ?? archiveEntries().find(({ id }) => id === fact('id'));
    const fresh: ArchiveEntry = {
      ...{
        path,
        id: fact('id'),
        stamp: stampOf(path) ?? '',
        created: fact('created'),
        source: fact('source'),
      },
      ...{ owner: earlier?.owner ?? loginName(), security: security ?? earlier?.security ?? 'readonly' },
      ...{ group: earlier?.group ?? fact('group'), description: earlier?.description ?? fact('description') },
      retainedUntil: earlier?.retainedUntil ?? fact(RETENTION_FACT),
      forDeletion: rowsIn([...marksIn(file).values()].flat()),
      tables: catalog.tables.map((table) => ({
        name: table.name,
        rows: file.originOf(table).rowCount,
        columns: file.valueRanges(table).map((column) => ({ ...column, index: 'none' })),
      })),
    };
    const kept =
      twin &&
      Object.fromEntries(
        twin.tables.map(({ name, columns }) => [
          name,
          Object.fromEntries(columns.map((each) => [each.name, each.index])),
        ]),
      );
    const changes = [kept ?? storedIndexes(file), indexChangesIn(catalog, indexes)];
    return { ...fresh, tables: indexed(fresh, file, changes, (problem) => warnings.push(problem)) };
  });
  const replaced = findEntry(path);
  saveEntry(entry);
  if (replaced) dropUnusedIndexes(replaced);
  return { entry, warnings };
}

function dropUnusedIndexes({ id }: ArchiveEntry): void {
  if (!archiveEntries().some((each) => each.id === id)) rmSync(indexPath(id), { force: true });
}

export function importArchive(
  path: string,
  task: Task,
  settings: EntrySettings = {},
): Promise<ReturnType<typeof register>> {
  return logged('IMPO', path, async () => {
    await refuseIfDamaged(path, task);
    const old = findEntry(path);
    if (old) (settings.security ? checkOwner : checkChange)(old);
    return register(path, settings);
  });
}

export function entryOf(path: string): ArchiveEntry {
  const entry = findEntry(path);
  if (!entry) throw new KinsetError(`${path} is not in the directory. kinset archives import puts it there.`);
  return entry;
}

/** Changes come from the file's tables, which `changesFor` is given. */
export function updateIndexes(
  path: string,
  changesFor: (catalog: Catalog) => IndexChanges,
): Promise<ArchiveEntry> {
  return logged('UPDA', path, () => {
    const entry = entryOf(path);
    checkChange(entry);
    if (stateOf(entry) !== 'present')
      throw new KinsetError(
        `${path} is ${stateOf(entry) === 'missing' ? 'missing' : 'not as it was registered. Import it again'}.`,
      );
    const tables = withExtract(path, (file) => {
      const changes = changesFor(file.description.catalog);
      const isDropped = (table: EntryTable): boolean =>
        denseColumns(table).some(({ name }) => (changes[table.name]?.[name] ?? 'dense') !== 'dense');
      if (entry.tables.some(isDropped)) checkRetention(`The index of ${path}`, entry.retainedUntil);
      return indexed(entry, file, [changes], (problem) => {
        throw new KinsetError(problem);
      });
    });
    // A duplicate has the same side file.
    for (const twin of archiveEntries().filter(({ id }) => id === entry.id)) saveEntry({ ...twin, tables });
    return { ...entry, tables };
  });
}

export interface Attributes extends Partial<Record<'group' | 'description' | 'retain', string | undefined>> {
  security?: Security | undefined;
  /** Leave to make the retention end sooner. */
  shorten?: boolean | undefined;
}

export async function changeEntry(
  path: string,
  { group, description, security, retain, shorten }: Attributes,
): Promise<ArchiveEntry> {
  const old = entryOf(path);
  const until =
    retain === undefined ? old.retainedUntil : retainedUntil(/^none$/i.test(retain) ? '' : retain);
  const isSooner = until < old.retainedUntil && isRetained(old.retainedUntil);
  (isSooner || (security ?? old.security) !== old.security ? checkOwner : checkChange)(old);
  if (isSooner && !shorten) startUse('RETN', path)('refused');
  if (isSooner && !shorten)
    throw new KinsetError(
      `${path} is retained ${retentionText(old.retainedUntil)}. To end that sooner, say so (--shorten).`,
      { field: 'shorten' },
    );
  const entry = {
    ...old,
    group: group ?? old.group,
    description: description ?? old.description,
    security: security ?? old.security,
    retainedUntil: until,
  };
  if (until === old.retainedUntil) saveEntry(entry);
  else
    await logged(
      'RETN',
      path,
      () => saveEntry(entry),
      () => `${old.retainedUntil || 'none'} to ${until || 'none'}`,
    );
  return entry;
}

/** The directory has the last word on the retention of a file that it knows. */
export function checkRemovable(path: string): void {
  const [entry, facts] = [findEntry(path), withExtract(path, ({ description }) => description.facts)];
  if (entry) checkChange(entry);
  checkRetention(
    path,
    entry && entry.id === facts.get('id') ? entry.retainedUntil : facts.get(RETENTION_FACT),
  );
}

export function dropEntry(entry: ArchiveEntry, withFile: boolean): void {
  const { path, id } = entry;
  checkChange(entry);
  if (isRetained(entry.retainedUntil)) startUse('DROP', path)('refused');
  checkRetention(path, entry.retainedUntil);
  if (withFile && stateOf(entry) !== 'missing') {
    // The directory may be shared, so what it says is no reason to remove just any file.
    if (withExtract(path, ({ description }) => description.facts.get('id')) !== id)
      throw new KinsetError(`${path} is no longer the archive that was registered.`);
    try {
      rmSync(path);
    } catch (error) {
      throw fileError('remove', path, error);
    }
  }
  startUse('DROP', path)(withFile ? 'with file' : 'done');
  deleteEntry(path);
  dropUnusedIndexes(entry);
}

/** Those that pass every filter, and that this user may use. A collection's come in its order. */
export function entriesMatching({
  file,
  user = '',
  group = '',
  description,
  table = '',
  column = '',
  collection,
  from,
  ...period
}: EntryFilter): ArchiveEntry[] {
  const isInPeriod = periodTest(period);
  const saved = from ? readTextFile(from).split(/\r?\n/) : undefined;
  const all = collection
    ? definitionNamed('collection', collection).definition.files.flatMap((path) => findEntry(path) ?? [])
    : archiveEntries();
  return all.filter(
    (entry) =>
      mayUseEntry(entry) &&
      (saved?.includes(entry.path) ?? true) &&
      contains(entry.path, file) &&
      contains(entry.description, description) &&
      matchesPattern(entry.owner, user) &&
      matchesPattern(entry.group, group) &&
      entry.tables.some(
        ({ name, columns }) =>
          matchesPattern(name, table) && columns.some((each) => matchesPattern(each.name, column)),
      ) &&
      isInPeriod(entry.created),
  );
}
