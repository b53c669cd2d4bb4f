import { keyText } from '../../core/key-text';
import { valuesOf, type Column, type Table } from '../../core/table';
import type { Row } from '../../core/value';
import type { Source } from '../../sources/source';

const KEYS_PER_PASS = 5000;

/** Only for these does kinset know what the database takes for equal. */
export const canCountByScan = (columns: readonly Column[]): boolean =>
  columns.every(
    ({ type }) =>
      type.kind === 'integer' ||
      type.kind === 'decimal' ||
      (type.kind === 'text' && !type.verbatim && !type.foldsCase),
  );

/** How many rows have each key, from one pass over the table for many keys. Without an index, that beats a query for each. */
export async function countByScan(
  source: Source,
  table: Table,
  columns: readonly Column[],
  keys: readonly Row[],
  signal: AbortSignal,
): Promise<number[]> {
  if (keys.some((key) => key.includes(null))) return source.countMatches(table, columns, keys, signal);
  const idOf = (key: Row): string =>
    JSON.stringify(columns.map(({ type }, index) => keyText(key[index] ?? '', type)));
  const counts = new Map<string, number>();
  const distinct = [...new Map(keys.map((key) => [idOf(key), key])).values()];
  const step = columns.length > 1 ? 200 : KEYS_PER_PASS;
  for (let at = 0; at < distinct.length; at += step) {
    for await (const rows of source.stream(
      { table, match: { columns, keys: distinct.slice(at, at + step) } },
      signal,
    ))
      for (const id of rows.map((row) => idOf(valuesOf(row, columns))))
        counts.set(id, (counts.get(id) ?? 0) + 1);
  }
  return keys.map((key) => counts.get(idOf(key)) ?? 0);
}
