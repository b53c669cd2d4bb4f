import type { ColumnType } from '../../core/column-type';
import { parseDecimal } from '../../core/parse-value';
import { valueText, type Value } from '../../core/value';
import { WIDE_DECIMAL } from './exact-decimals';
import { exactNumber } from './types';

// How the values of a server's types are kept in SQLite, so that they can be given back unchanged.

export type Storage = 'text' | 'integer' | 'decimal' | 'wide decimal' | 'float' | 'boolean' | 'binary';

/** Any decimal of this many digits survives a REAL, and any whole number of this many an INTEGER. */
const [REAL_DIGITS, INTEGER_DIGITS] = [15, 18];

export function storageOf({ kind, precision = Infinity, scale = 0, bits = 64 }: ColumnType): Storage {
  if (kind === 'integer') return bits > 64 ? 'wide decimal' : kind;
  if (kind === 'decimal') {
    if (scale <= 0 && precision - scale <= INTEGER_DIGITS) return 'integer';
    return scale > 0 && precision <= REAL_DIGITS ? kind : 'wide decimal';
  }
  return kind === 'float' || kind === 'boolean' || kind === 'binary' ? kind : 'text';
}

/** A float has no type, because a REAL column would drop the sign of zero. */
export const STORED_TYPES: Record<Storage, string> = {
  text: 'TEXT',
  integer: 'INTEGER',
  decimal: 'DECIMAL',
  'wide decimal': WIDE_DECIMAL,
  float: '',
  boolean: 'BOOLEAN',
  binary: 'BLOB',
};

/** A number wherever that gives the same digits back, trailing zeros included. */
function wideDecimal(text: string, scale: number | undefined): Value {
  const number = parseDecimal(text);
  const stored = number && exactNumber(number);
  return stored !== undefined && valueText(stored, scale) === text ? stored : text;
}

/** SQLite would store NaN as NULL. */
const float = (number: number): Value => (Number.isNaN(number) ? 'NaN' : number);

/** What to store for a value in a server's text form. An INTEGER column reads digits exactly by itself. */
export function storer(storage: Storage, scale: number | undefined): ((text: string) => Value) | undefined {
  switch (storage) {
    case 'text':
    case 'integer':
      return undefined;
    case 'decimal':
    case 'float':
      return (text) => float(Number(text));
    case 'wide decimal':
      return (text) => wideDecimal(text, scale);
    case 'boolean':
      return (text) => (/^[t1]/.test(text) ? 1n : 0n);
    case 'binary':
      return (text) => Buffer.from(text.slice(2), 'hex');
  }
}

export function storedValue(value: Value, type: ColumnType): Value {
  if (value === null || value instanceof Uint8Array) return value;
  if (typeof value === 'number') return float(value);
  const store = storer(storageOf(type), type.scale);
  return store ? store(String(value)) : value;
}

/** The value as its server gave it. */
export function restoredValue(value: Value, { kind, scale }: ColumnType): Value {
  if (value === null || value instanceof Uint8Array) return value;
  if (kind === 'decimal') return valueText(value, scale);
  if (kind === 'boolean') return value === 0n ? 'false' : 'true';
  if (kind === 'float') return Number(value);
  return kind === 'integer' ? BigInt(value) : value;
}
