import { resolve } from 'node:path';
import { counted, grouped } from '../core/wording';
import {
  dropEntry,
  entriesMatching,
  entryOf,
  importArchive,
  rowsOf,
  stateOf,
  type EntryFilter,
} from '../engines/archive/registry';
import { searchArchives, searchSummary } from '../engines/archive/search';
import { alignedLines } from '../engines/text-formats/text-table';
import { EXIT, printLines, tell, watched } from './output';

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

export async function search(table: string, where: string, flags: ListFlags): Promise<void> {
  const files = await watched((task) => searchArchives(entriesMatching(flags), { table, where }, task));
  const told = files.filter(
    ({ result, wasOpened }) => result !== 'not found' && (wasOpened || result !== 'skipped'),
  );
  printLines(
    flags.json
      ? [JSON.stringify({ files })]
      : alignedLines(
          told.map(({ file, result, rows, reason }) => [file, result, reason ?? counted(rows, 'row')]),
        ),
  );
  if (!flags.json) tell(searchSummary(files));
  const has = (wanted: string): boolean => files.some(({ result }) => result === wanted);
  process.exitCode = has('found') && !has('not processed') ? EXIT.done : EXIT.findings;
}

export async function importFiles(paths: string[]): Promise<void> {
  for (const path of paths) {
    const entry = await watched((task) => importArchive(resolve(path), task));
    tell(`Registered ${path}, which has ${counted(rowsOf(entry), 'row')}.`);
  }
}

export function drop(path: string, { withFile = false }: { withFile?: boolean }): void {
  dropEntry(entryOf(resolve(path)), withFile);
  tell(withFile ? `Removed ${path} and its entry.` : `Removed the entry of ${path}. The file stays.`);
}
