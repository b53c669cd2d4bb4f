import type { Catalog } from '../../core/catalog';
import { itemAt } from '../../core/errors';
import { sameName } from '../../core/names';
import type { Column, Table } from '../../core/table';
import type { ExtractFile } from '../../sources/extract/extract-file';
import { storableNames } from '../../sources/extract/format';
import type { TableDialect } from '../../sources/sql/table-dialect';

// What a file's tables and columns are called in a destination.

function sourceLabel(file: ExtractFile, table: Table): string {
  const { schema, name } = file.originOf(table);
  return schema === undefined ? name : `${schema}.${name}`;
}

/** By the source's name, else by the one that it has in the file, else in any case if no other name is like it. */
function match<T>(
  items: readonly T[],
  namesOf: (item: T) => string[],
  wanted: string[],
  rivals: readonly string[],
): T | undefined {
  const [name = ''] = wanted;
  const exact = wanted
    .map((each) => items.find((item) => namesOf(item).includes(each)))
    .find((item) => item !== undefined);
  const alike = items.filter((item) => namesOf(item).some((own) => sameName(own, name)));
  return (
    exact ??
    (alike.length === 1 && rivals.filter((rival) => sameName(rival, name)).length === 1
      ? alike[0]
      : undefined)
  );
}

export function destinationOf(file: ExtractFile, table: Table, destination: Catalog): Table | undefined {
  const rivals = file.description.catalog.tables.map((each) => sourceLabel(file, each));
  return match(
    destination.tables,
    ({ label, schema, name }) => [label, `${schema}.${name}`],
    [sourceLabel(file, table), table.name],
    rivals,
  );
}

export function destinationColumn(
  file: ExtractFile,
  table: Table,
  column: Column,
  destination: Table,
): Column | undefined {
  const { columnNames } = file.originOf(table);
  return match(
    destination.columns,
    ({ name }) => [name],
    [itemAt(columnNames, column.index), column.name],
    columnNames,
  );
}

/** The names for a table that is to be created. Where there are no schemas to put it in, its schema joins its name. */
export function newNames(
  file: ExtractFile,
  table: Table,
  destination: Catalog,
  dialect: TableDialect,
): { schema: string; name: string; columns: string[] } {
  const origin = file.originOf(table);
  const schema = (dialect.createsSchemas && origin.schema) || destination.defaultSchema;
  if (dialect.namesKeepCase) return { schema, name: origin.name, columns: origin.columnNames };
  return {
    schema,
    name: table.name.replace(/^~(?=kinset_)/i, ''),
    columns: storableNames(origin.columnNames, /^$/),
  };
}
