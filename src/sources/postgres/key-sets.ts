import { isNumeric } from '../../core/column-type';
import type { Column } from '../../core/table';
import { valueAt, type Row, type Value } from '../../core/value';
import { joined, raw, sql, type Sql } from '../sql/fragment';
import { arrayText, inputText } from './types';

/** A key that the column's type cannot hold matches nothing, and would be an error if it were sent. */
function fits(value: Value, { type }: Column): boolean {
  if (value === null) return false;
  if (type.kind !== 'integer') return true;
  const digits = /^(-?\d+)(\.0*)?$/.exec(inputText(value))?.[1];
  return digits !== undefined && BigInt.asIntN(type.bits ?? 64, BigInt(digits)) === BigInt(digits);
}

/** One array a column, however many keys there are. An array of the column's own type is hashed, and reaches foreign servers. */
export function amongArrays(terms: readonly Sql[], columns: readonly Column[], keys: readonly Row[]): Sql {
  const usable = keys.filter((key) => columns.every((column, index) => fits(valueAt(key, index), column)));
  const arrays = columns.map(({ type }, index) => {
    const texts = usable.map((key) => inputText(valueAt(key, index) ?? ''));
    const items = type.kind === 'integer' ? texts.map((text) => text.replace(/\..*/, '')) : texts;
    const base = type.sortsAsText
      ? 'text'
      : (type.base ?? (isNumeric(type) ? 'numeric' : type.kind === 'binary' ? 'bytea' : 'text'));
    return sql`${arrayText(items)}::${raw(base)}[]`;
  });
  const sides = terms.map((term, index) => (columns[index]?.type.sortsAsText ? sql`${term}::text` : term));
  const leading = sql`${sides[0] ?? null} = ANY (${arrays[0] ?? null})`;
  return sides.length === 1
    ? leading
    : sql`${leading} AND (${joined(sides)}) IN (SELECT * FROM unnest(${joined(arrays)}))`;
}
