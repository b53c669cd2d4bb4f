import { pathToFileURL } from 'node:url';
import { itemAt } from '../../core/errors';
import type { Column, Table } from '../../core/table';
import type { Row } from '../../core/value';
import type { Source } from '../source';
import { raw, sql } from '../sql/fragment';
import { quote } from './dialect';

// A table joined with one of another SQLite file. A join steps through both in their order, which takes half the time of
// NOT EXISTS.

export interface KeyedTable {
  source: Source;
  table: Table;
  key: readonly Column[];
  values: readonly Column[];
}

type Found = AsyncGenerator<{ own: Row[]; partners: Row[] }>;

const attached = new WeakSet<Source>();

const namesIn = (alias: string, columns: readonly Column[]): string[] =>
  columns.map(({ name }) => `${alias}.${quote(name)}`);

/** As a balanced tree, because SQLite limits the depth of an expression. */
function anyOf(tests: readonly string[]): string {
  const half = tests.length >> 1;
  return tests.length <= 32
    ? tests.join(' OR ')
    : `(${anyOf(tests.slice(0, half))}) OR (${anyOf(tests.slice(half))})`;
}

async function joined(
  near: KeyedTable,
  far: KeyedTable,
  columns: string[],
  tests: string[],
  signal: AbortSignal,
): Promise<AsyncIterable<Row[]>> {
  const { connection } = near.source.session;
  if (!attached.has(near.source))
    await connection.write(
      sql`ATTACH ${`${pathToFileURL(far.source.handOver?.() ?? '').href}?mode=ro`} AS kinset_other`,
    );
  attached.add(near.source);
  const [nearKey, farKey] = [namesIn('near', near.key), namesIn('far', far.key)];
  const select = `SELECT ${columns.join()} FROM main.${quote(near.table.name)} AS near
    LEFT JOIN kinset_other.${quote(far.table.name)} AS far ON ${farKey.map((name, at) => `${name} = ${itemAt(nearKey, at)}`).join(' AND ')}
    WHERE ${anyOf([`${itemAt(farKey, 0)} IS NULL`, ...tests])}`;
  return (await connection.execute(raw(select), signal)).batches;
}

/** The rows whose key the other table lacks. */
export async function* loneRows(near: KeyedTable, far: KeyedTable, signal: AbortSignal): Found {
  for await (const own of await joined(near, far, namesIn('near', near.table.columns), [], signal))
    yield { own, partners: [] };
}

/** Those, and the rows that are not identical to their partners. */
export async function* differingRows(near: KeyedTable, far: KeyedTable, signal: AbortSignal): Found {
  const compared = ({ key, values }: KeyedTable): Column[] => [
    ...key.filter(({ type }) => type.kind !== 'integer'),
    ...values,
  ];
  const [ones, others] = [namesIn('near', compared(near)), namesIn('far', compared(far))];
  // The plus keeps a column's type from converting the other value.
  const tests = ones.map((name, at) => `+${name} IS NOT +${itemAt(others, at)} COLLATE BINARY`);
  const width = near.table.columns.length;
  const columns = [...namesIn('near', near.table.columns), ...namesIn('far', far.table.columns)];
  for await (const rows of await joined(near, far, columns, tests, signal)) {
    const paired = rows.filter((row) => row[width + itemAt(far.key, 0).index] !== null);
    yield { own: rows.map((row) => row.slice(0, width)), partners: paired.map((row) => row.slice(width)) };
  }
}

/** Of both tables, once they have been joined. */
export async function rowCounts(near: KeyedTable, far: KeyedTable, signal: AbortSignal): Promise<number[]> {
  const select = `SELECT (SELECT count(*) FROM main.${quote(near.table.name)}), (SELECT count(*) FROM kinset_other.${quote(far.table.name)})`;
  return itemAt(await near.source.session.connection.read(raw(select), signal), 0).map(Number);
}
