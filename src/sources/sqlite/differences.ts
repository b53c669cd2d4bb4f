import { pathToFileURL } from 'node:url';
import { itemAt } from '../../core/errors';
import type { Column, Table } from '../../core/table';
import type { Row } from '../../core/value';
import type { Source } from '../source';
import { joined, NOTHING, raw, sql, whereAll } from '../sql/fragment';
import { quote } from './dialect';

export interface KeyedTable {
  table: Table;
  key: readonly Column[];
  values: readonly Column[];
}

const attached = new WeakSet<Source>();

/** The rows of a table that have no identical row in a table of another SQLite file. */
export async function* rowsNotIn(
  source: Source,
  own: KeyedTable,
  path: string,
  other: KeyedTable,
  signal: AbortSignal,
): AsyncGenerator<Row[]> {
  const { connection, dialect } = source.session;
  if (!attached.has(source))
    await connection.write(sql`ATTACH ${`${pathToFileURL(path).href}?mode=ro`} AS kinset_other`);
  attached.add(source);
  const each = (some: 'key' | 'values', test: (near: string, far: string) => string) =>
    own[some].map(({ name }, index) =>
      test(`near.${quote(name)}`, `far.${quote(itemAt(other[some], index).name)}`),
    );
  // The plus keeps a column's type from converting the other value.
  const identical = (near: string, far: string): string => `+${far} IS +${near} COLLATE BINARY`;
  const isRowId = ({ table, key: [first, second] }: KeyedTable): boolean =>
    !second && !table.locator && first?.type.kind === 'integer';
  const tests = [
    ...each('key', (near, far) => `${far} = ${near}`),
    ...(isRowId(own) && isRowId(other) ? [] : each('key', identical)),
    ...each('values', identical),
  ];
  const lacks = raw(
    `NOT EXISTS (SELECT 1 FROM kinset_other.${quote(other.table.name)} AS far WHERE ${allOf(tests)})`,
  );
  const columns = joined(own.table.columns.map(({ name }) => raw(quote(name))));
  yield* connection.stream(
    sql`SELECT ${columns} FROM main.${raw(quote(own.table.name))} AS near${whereAll([lacks, dialect.stopCheck?.({ table: own.table }) ?? NOTHING])}`,
    signal,
  );
}

/** As a balanced tree, because SQLite limits the depth of an expression. */
function allOf(tests: readonly string[]): string {
  const half = tests.length >> 1;
  return tests.length <= 32
    ? tests.join(' AND ')
    : `(${allOf(tests.slice(0, half))}) AND (${allOf(tests.slice(half))})`;
}
