import type { ColumnType, TypeKind } from '../../core/column-type';
import type { Value } from '../../core/value';

// PostgreSQL's numbers for its built-in types never change.
const OID = { bool: 16, bytea: 17, name: 19, text: 25, bpchar: 1042, varchar: 1043, numeric: 1700 };

const KINDS: Record<number, TypeKind> = {
  16: 'boolean',
  17: 'binary',
  20: 'integer',
  21: 'integer',
  23: 'integer',
  700: 'float',
  701: 'float',
  1082: 'date',
  1083: 'time',
  1114: 'timestamp',
  1184: 'timestamp',
  1266: 'time',
  1700: 'decimal',
};

const BITS: Record<number, number> = { 20: 64, 21: 16, 23: 32, 700: 32, 701: 64 };
const ZONED = [1184, 1266];

/** A type from the number of its base type and its modifier. All that kinset has no kind for is carried as text. */
export function postgresType(oid: number, modifier: number, declared: string): ColumnType {
  const kind = KINDS[oid] ?? 'text';
  const size = modifier >= 4 ? modifier - 4 : undefined;
  if (oid === OID.bpchar || oid === OID.varchar)
    return { kind, declared, length: size, fixed: oid === OID.bpchar };
  if (kind === 'time' || kind === 'timestamp')
    return { kind, declared, secondDigits: modifier < 0 ? 6 : modifier, zoned: ZONED.includes(oid) };
  if (kind === 'integer' || kind === 'float') return { kind, declared, bits: BITS[oid] };
  if (kind === 'decimal' && size !== undefined) {
    // The scale is eleven bits with a sign.
    return { kind, declared, precision: size >> 16, scale: ((size & 0x7ff) ^ 0x400) - 0x400 };
  }
  return {
    kind,
    declared,
    verbatim: kind === 'text' && oid !== OID.text && oid !== OID.name && declared !== 'citext',
  };
}

const PARSERS: Partial<Record<TypeKind, (text: string) => Value>> = {
  boolean: (text) => (text === 't' ? 'true' : 'false'),
  binary: (text) => Buffer.from(text.slice(2), 'hex'),
  integer: BigInt,
  float: Number,
};

export function parserFor(oid: number): (text: string) => Value {
  return PARSERS[KINDS[oid] ?? 'text'] ?? String;
}

export function arrayText(items: readonly string[]): string {
  return `{${items.map((item) => `"${item.replace(/["\\]/g, '\\$&')}"`).join()}}`;
}

/** A value as the server reads it in text. */
export function inputText(value: NonNullable<Value>): string {
  if (value instanceof Uint8Array) return `\\x${Buffer.from(value).toString('hex')}`;
  return Object.is(value, -0) ? '-0' : String(value);
}
