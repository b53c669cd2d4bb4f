import { isNumeric } from '../../core/column-type';
import type { Column } from '../../core/table';
import { valueAt, type Row, type Value } from '../../core/value';
import { joined, raw, sql, type Sql } from '../sql/fragment';
import { arrayText, inputText } from './types';

/** A key that is no integer of the column's size matches nothing, and would be an error if it were sent. */
function integerItem(value: Value, bits = 64): string {
  const digits = typeof value === 'bigint' ? value : /^(-?\d+)(\.0*)?$/.exec(inputText(value ?? ''))?.[1];
  const integer = digits === undefined ? undefined : BigInt(digits);
  return integer !== undefined && BigInt.asIntN(bits, integer) === integer ? String(integer) : 'NULL';
}

/** One array a column, however many keys there are. An array of the column's own type is hashed, and reaches foreign servers. */
export function amongArrays(terms: readonly Sql[], columns: readonly Column[], keys: readonly Row[]): Sql {
  const arrays = columns.map(({ type }, index) => {
    const array =
      type.kind === 'integer'
        ? `{${keys.map((key) => integerItem(valueAt(key, index), type.bits)).join()}}`
        : arrayText(keys.map((key) => inputText(valueAt(key, index) ?? '')));
    const base = type.sortsAsText
      ? 'text'
      : (type.base ?? (isNumeric(type) ? 'numeric' : type.kind === 'binary' ? 'bytea' : 'text'));
    return sql`${array}::${raw(base)}[]`;
  });
  const sides = terms.map((term, index) => (columns[index]?.type.sortsAsText ? sql`${term}::text` : term));
  const leading = sql`${sides[0] ?? null} = ANY (${arrays[0] ?? null})`;
  return sides.length === 1
    ? leading
    : sql`${leading} AND (${joined(sides)}) IN (SELECT * FROM unnest(${joined(arrays)}))`;
}
