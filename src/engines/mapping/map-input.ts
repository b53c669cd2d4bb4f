import type { Catalog } from '../../core/catalog';
import type { Table } from '../../core/table';
import { valueAt, type Row } from '../../core/value';
import type { Blueprint } from '../../sources/blueprint';
import type { ExtractFile } from '../../sources/extract/extract-file';
import type { Description } from '../../sources/extract/read-description';
import type { Query } from '../../sources/query';
import type { Source } from '../../sources/source';
import { restoredValue } from '../../sources/sqlite/storage';

/** What maps are applied to. */
export interface MapInput {
  name: string;
  /** All that a map may name, and that a key may be carried through. */
  catalog: Catalog;
  /** The tables to write. */
  tables: readonly Table[];
  /** What to tell of the tables that are left out. */
  warnings?: string[];
  /** If it is an extract. */
  description?: Description | undefined;
  /** Each row ends in its number, which it keeps. */
  isNumbered: boolean;
  blueprint(): Promise<Blueprint>;
  rows(table: Table): AsyncIterable<Row[]> | Iterable<Row[]>;
  count(table: Table): Promise<number>;
}

/** An extract's rows with their values as the source gave them, so that a map sees the same in both. */
export function restorer(
  { columns }: Table,
  origin: { blueprint: Blueprint } | undefined,
): (rows: Row[]) => Row[] {
  const stored = columns.filter(
    ({ type }) => ['decimal', 'boolean', 'float'].includes(type.kind) || (type.bits ?? 0) > 64,
  );
  if (!origin?.blueprint.enforcesTypes || stored.length === 0) return (rows) => rows;
  return (rows) =>
    rows.map((row) => {
      const values = [...row];
      for (const { index, type } of stored) values[index] = restoredValue(valueAt(row, index), type);
      return values;
    });
}

export async function* rowsFrom(source: Source, query: Query, signal?: AbortSignal): AsyncGenerator<Row[]> {
  const restored = restorer(query.table, source.description);
  for await (const rows of source.stream(query, signal)) yield restored(rows);
}

function* rowsInFile(file: ExtractFile, table: Table): Generator<Row[]> {
  const restored = restorer(table, file.description);
  for (const rows of file.rows(table)) yield restored(rows);
}

export function fileInput(file: ExtractFile, name: string): MapInput {
  const { description } = file;
  return {
    ...{
      name,
      description,
      catalog: description.catalog,
      tables: description.catalog.tables,
      isNumbered: true,
    },
    blueprint: () => Promise.resolve(description.blueprint),
    rows: (table) => rowsInFile(file, table),
    count: (table) => Promise.resolve(file.rowCount(table)),
  };
}

/** The tables that hold a database's own data. A view, a full-text index or kinset's audit trail would repeat what a map hides. */
export function dataTables(catalog: Catalog, pattern = ''): Table[] {
  return catalog
    .matching(pattern)
    .filter(
      ({ kind, name, schema, unusableReason, ofModule, file }) =>
        kind === 'table' &&
        (!file?.isGuest || pattern !== '') &&
        !ofModule &&
        !unusableReason &&
        !/^(sqlite|kinset)_/i.test(name) &&
        !/^(pg_catalog|information_schema)$/.test(schema),
    );
}

/** With the legacy tables that an extract could reach. */
export function tablesToScan(catalog: Catalog, pattern = ''): Table[] {
  const related = catalog.tables.filter(
    (table) => table.file?.isGuest && pattern === '' && catalog.links(table).length > 0,
  );
  return [...dataTables(catalog, pattern), ...related];
}
