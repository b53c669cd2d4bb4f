import type { FieldPacket } from 'mysql2';
import type { ColumnType, TypeKind } from '../../core/column-type';
import type { Column } from '../../core/table';
import { shortestFloat, type Value } from '../../core/value';

const BINARY_CHARSET = 63;
// The protocol's numbers for column types.
const [FLOAT, BIT, JSON_TYPE] = [4, 16, 245];
const PROTOCOL_KINDS: Record<number, TypeKind> = {
  0: 'decimal',
  246: 'decimal',
  1: 'integer',
  2: 'integer',
  3: 'integer',
  8: 'integer',
  9: 'integer',
  13: 'integer',
  16: 'integer',
  4: 'float',
  5: 'float',
  7: 'timestamp',
  12: 'timestamp',
  10: 'date',
  11: 'time',
};

const BITS: Record<string, number> = {
  tinyint: 8,
  smallint: 16,
  year: 16,
  mediumint: 24,
  int: 32,
  bigint: 64,
};

/** A type as information_schema gives it. */
export function mysqlType(base: string, declared: string): ColumnType {
  const [size, scale] = /\(([\d,]+)\)/.exec(declared)?.[1]?.split(',').map(Number) ?? [];
  if (/^(\w*(?<!po)int|year|bit)$/.test(base)) {
    const bits = (BITS[base] ?? size ?? 64) + Number(base === 'bit' || declared.includes('unsigned'));
    return { kind: 'integer', declared, bits };
  }
  if (base === 'decimal') return { kind: base, declared, precision: size, scale };
  if (base === 'float' || base === 'double')
    return { kind: 'float', declared, bits: base === 'float' ? 32 : 64 };
  if (base === 'date') return { kind: base, declared };
  if (/^(datetime|time)/.test(base))
    return { kind: base === 'time' ? base : 'timestamp', declared, secondDigits: size ?? 0 };
  if (/char$|text$/.test(base))
    return {
      kind: 'text',
      declared,
      length: base.endsWith('char') ? size : undefined,
      fixed: base === 'char',
    };
  if (/binary|blob|geom|point|linestring|polygon|vector/.test(base))
    return { kind: 'binary', declared, length: base.endsWith('binary') ? size : undefined };
  return { kind: 'text', declared, verbatim: true, sortsAsText: ['enum', 'set', 'json'].includes(base) };
}

export function resultColumn(
  { name, columnType = 0, characterSet, decimals }: FieldPacket,
  index: number,
): Column {
  const isBinary = characterSet === BINARY_CHARSET && columnType !== JSON_TYPE;
  const kind = PROTOCOL_KINDS[columnType] ?? (isBinary ? 'binary' : 'text');
  return {
    name,
    index,
    type: { kind, declared: kind, scale: kind === 'decimal' ? decimals : undefined },
    nullable: true,
  };
}

/** What turns the driver's value of a column into kinset's; nothing if it is that already. */
export function converterFor({
  columnType = 0,
}: FieldPacket): ((value: NonNullable<Value>) => Value) | undefined {
  if (columnType === BIT)
    return (value) =>
      value instanceof Uint8Array ? BigInt(`0x0${Buffer.from(value).toString('hex')}`) : BigInt(value);
  if (columnType === FLOAT) return (value) => shortestFloat(Number(value));
  return PROTOCOL_KINDS[columnType] === 'integer' ? (value) => BigInt(String(value)) : undefined;
}
