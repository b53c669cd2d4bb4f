import { resolve } from 'node:path';
import { checkOutputPath } from '../core/output-file';
import { textToBytes } from '../core/raw-text';
import { withStandIns } from '../core/text-width';
import { counted, grouped } from '../core/wording';
import { definitionNamed } from '../directory/definitions';
import { changeCollection, type CollectionChanges } from '../engines/archive/collections';
import { indexChangesIn, indexLines } from '../engines/archive/indexes';
import {
  changeEntry,
  dropEntry,
  entriesMatching,
  entryOf,
  importArchive,
  rowsOf,
  stateOf,
  updateIndexes,
  type Attributes,
  type EntryFilter,
} from '../engines/archive/registry';
import {
  rowPrinter,
  saveResults,
  searchArchives,
  searchSummary,
  type Search,
} from '../engines/archive/search';
import { logMatching, type LogFilter } from '../engines/archive/usage';
import { alignedLines } from '../engines/text-formats/text-table';
import { EXIT, printData, printLines, tell, watched } from './output';

type ListFlags = EntryFilter & { json?: boolean };

export function list(flags: ListFlags): void {
  const archives = entriesMatching(flags).map((entry) => {
    const {
      path: file,
      created,
      owner,
      source,
      group,
      description,
      retainedUntil,
      forDeletion,
      tables,
    } = entry;
    return {
      ...{
        file,
        state: stateOf(entry),
        created,
        owner,
        security: entry.security,
        source,
        group,
        description,
        retainedUntil,
        forDeletion,
      },
      rows: rowsOf(entry),
      tables: tables.map(({ name, rows }) => ({ name, rows })),
    };
  });
  if (flags.json) return printLines([JSON.stringify({ archives })]);
  if (archives.length === 0) return tell('The directory has no such archive.');
  printLines(
    alignedLines([
      ['File', 'State', 'Created', 'Rows', 'Group', 'Description'],
      ...archives.map(({ file, state, created, rows, group, description }) => [
        file,
        state,
        created,
        grouped(rows),
        group,
        description,
      ]),
    ]),
  );
}

type SearchFlags = ListFlags &
  Pick<Search, 'ignoreCase' | 'indexesOnly'> & { rows?: boolean; save?: string; replace?: boolean };

export async function search(table: string, where: string, flags: SearchFlags): Promise<void> {
  const { ignoreCase, indexesOnly, save, replace = false } = flags;
  const take = flags.rows ? rowPrinter((text) => printData(textToBytes(text))) : undefined;
  if (save !== undefined) checkOutputPath(save, replace);
  const files = await watched((task) =>
    searchArchives(entriesMatching(flags), { table, where, ignoreCase, indexesOnly, take }, task),
  );
  if (save !== undefined) await saveResults(files, resolve(save), replace);
  const told = files.filter(
    ({ result, wasOpened }) =>
      result !== 'not found' && (wasOpened || result !== 'skipped') && !(take && result === 'found'),
  );
  printLines(
    flags.json
      ? [JSON.stringify({ files })]
      : alignedLines(
          told.map(({ file, result, rows, reason }) => [
            file,
            result,
            reason ?? (rows > 0 ? counted(rows, 'row') : ''),
          ]),
        ),
  );
  if (!flags.json) tell(searchSummary(files));
  const has = (wanted: string): boolean => files.some(({ result }) => result === wanted);
  process.exitCode = has('found') && !has('not processed') ? EXIT.done : EXIT.findings;
}

interface EntryFlags extends Attributes {
  index?: string[];
  dropIndexes?: string[];
}

export async function update(given: string, flags: EntryFlags): Promise<void> {
  const [path, { index = [], dropIndexes = [], group, description, security, retain }] = [
    resolve(given),
    flags,
  ];
  if ((group ?? description ?? security ?? retain) !== undefined) await changeEntry(path, flags);
  if (index.length + dropIndexes.length > 0)
    await updateIndexes(path, (catalog) => {
      const dropped = dropIndexes
        .map((name) => catalog.table(name))
        .flatMap((table) => table.columns.map(({ name }) => `${table.label}.${name}=none`));
      return indexChangesIn(catalog, [...dropped, ...index]);
    });
  const entry = entryOf(path);
  printLines(
    [`${path} is ${entry.security}. Retention: ${entry.retainedUntil || 'none'}.`, ...indexLines(entry)].map(
      withStandIns,
    ),
  );
}

export function collect(
  name: string,
  files: string[],
  { remove, ...settings }: Omit<CollectionChanges, 'remove'> & { remove?: boolean },
): void {
  const paths = files.map((path) => resolve(path));
  const isQuestion = paths.length === 0 && Object.keys(settings).every((flag) => flag === 'directory');
  const collection = isQuestion
    ? definitionNamed('collection', name).definition
    : changeCollection(name, { ...settings, [remove ? 'remove' : 'add']: paths });
  printLines(collection.files.map(withStandIns));
  tell(`${collection.name} has ${counted(collection.files.length, 'archive')}.`);
}

export function log(flags: LogFilter & { json?: boolean }): void {
  const entries = logMatching(flags);
  if (flags.json) return printLines([JSON.stringify({ entries })]);
  if (entries.length === 0) return tell('The log has no such entry.');
  const lines = entries.map(({ started, ended, use, user, mode, result, file }) => [
    started,
    ended ?? '',
    use,
    user,
    mode,
    result ?? '',
    file,
  ]);
  printLines(alignedLines([['Started', 'Ended', 'Use', 'User', 'Mode', 'Result', 'File'], ...lines]));
}

export async function importFiles(paths: string[], { index: indexes, security }: EntryFlags): Promise<void> {
  for (const path of paths) {
    const { entry, warnings } = await watched((task) =>
      importArchive(resolve(path), task, { indexes, security }),
    );
    tell([`Registered ${path}, which has ${counted(rowsOf(entry), 'row')}.`, ...warnings].join('\n'));
  }
}

export function drop(path: string, { withFile = false }: { withFile?: boolean }): void {
  dropEntry(entryOf(resolve(path)), withFile);
  tell(withFile ? `Removed ${path} and its entry.` : `Removed the entry of ${path}. The file stays.`);
}
