import type { Catalog } from '../../core/catalog';
import { KinsetError } from '../../core/errors';
import { named } from '../../core/names';
import { columnNamed } from '../../core/table';
import { excerpt } from '../../core/wording';
import type { ArchiveEntry, EntryTable } from '../../directory/archive-entries';
import type { ExtractFile } from '../../sources/extract/extract-file';
import { splitEntry } from '../mapping/map-rules';
import { denseObstacle, MOST_DENSE_INDEXES, writeDenseIndexes } from './dense-index';
import { definitionIn, entryIn } from './stored-definition';

export type IndexKind = 'none' | 'sparse' | 'dense';

/** By table, and then by column, as the file calls them. */
export type IndexChanges = Record<string, Record<string, IndexKind>>;

/** Reads TABLE.COLUMN, with perhaps =none, =sparse or =dense after it. Without that it is dense. */
export function indexChangesIn(catalog: Catalog, texts: readonly string[]): IndexChanges {
  const changes: IndexChanges = {};
  for (const text of texts) {
    const { table, entry } = splitEntry(
      text.includes('=') ? text : `${text}=dense`,
      (name) => catalog.find(name),
      catalog,
    );
    const kind = (['none', 'sparse', 'dense'] as const).find(
      (each) => entry.from !== '' && each.startsWith(entry.from.toLowerCase()),
    );
    if (!kind) throw new KinsetError(`An index is none, sparse or dense, and not ${excerpt(entry.from)}.`);
    (changes[table.name] ??= {})[columnNamed(table, entry.name).name] = kind;
  }
  return changes;
}

/** What its access definition asked for. */
export function storedIndexes(file: ExtractFile): IndexChanges {
  const definition = definitionIn(file);
  return Object.fromEntries(
    file.description.catalog.tables.map((table) => {
      const entries = entryIn(file, definition, table)?.columns ?? [];
      return [
        table.name,
        Object.fromEntries(table.columns.map(({ name }) => [name, named(entries, name)[0]?.index ?? 'none'])),
      ];
    }),
  );
}

/** Builds the side file, and gives the entry's tables as they then are. `refuse` is told of each index that cannot be. */
export function indexed(
  entry: ArchiveEntry,
  file: ExtractFile,
  changes: readonly IndexChanges[],
  refuse: (problem: string) => void,
): EntryTable[] {
  const tables = entry.tables.map((own): EntryTable => {
    const table = file.description.catalog.table(own.name);
    let dense = 0;
    const columns = own.columns.map((column) => {
      const index = changes.reduce((kind, each) => each[own.name]?.[column.name] ?? kind, column.index);
      if (index !== 'dense') return { ...column, index };
      const obstacle =
        dense === MOST_DENSE_INDEXES
          ? `a table has at most ${MOST_DENSE_INDEXES}`
          : denseObstacle(file, table, columnNamed(table, column.name));
      if (obstacle) refuse(`${own.name}.${column.name} can have no dense index: ${obstacle}.`);
      dense += Number(!obstacle);
      return { ...column, index: obstacle ? ('sparse' as const) : index };
    });
    return { ...own, columns };
  });
  writeDenseIndexes(entry, tables);
  return tables;
}

export function indexLines({ tables }: ArchiveEntry): string[] {
  return tables.flatMap((table) =>
    table.columns.flatMap(({ name, index, range }) =>
      index === 'none'
        ? []
        : `${table.name}.${name} has a ${index} index${range ? `, from ${range[0]} to ${range[1]}` : ''}.`,
    ),
  );
}
