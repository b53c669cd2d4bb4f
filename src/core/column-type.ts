/** `any` is no declared type: each value brings its own. */
export const TYPE_KINDS = [
  'text',
  'integer',
  'decimal',
  'float',
  'boolean',
  'binary',
  'date',
  'time',
  'timestamp',
  'any',
] as const;

export type TypeKind = (typeof TYPE_KINDS)[number];

export interface ColumnType {
  kind: TypeKind;
  /** The type as the database names it. */
  declared: string;
  /** The most characters or bytes. */
  length?: number | undefined;
  /** Blank-padded to its length, as CHAR(n) is. */
  fixed?: boolean | undefined;
  precision?: number | undefined;
  scale?: number | undefined;
  /** The size of a signed integer that holds all its values, or of a float. */
  bits?: number | undefined;
  /** The built-in type behind it, without a size, where a cast needs that. */
  base?: string | undefined;
  /** Where it is not the engine's default. */
  collation?: string | undefined;
  /** The server takes text that differs only in case, or in trailing blanks, for equal. */
  foldsCase?: boolean | undefined;
  /** It is a point in time, shown with its offset from UTC. */
  zoned?: boolean | undefined;
  /** In SQLite: numbers with too many digits are stored as text. */
  numbersAsText?: boolean | undefined;
  /** How many decimals of a second it keeps. */
  secondDigits?: number | undefined;
  /** Text with a grammar of its own, such as JSON or an array, whose case must be left alone. */
  verbatim?: boolean | undefined;
  /** The engine can order it only by way of its text. */
  sortsAsText?: boolean | undefined;
}

export function isNumeric(type: ColumnType): boolean {
  return type.kind === 'integer' || type.kind === 'decimal' || type.kind === 'float';
}

export function isTemporal(type: ColumnType): boolean {
  return type.kind === 'date' || type.kind === 'time' || type.kind === 'timestamp';
}

/** Text and bytes: the types that have a hex form and may be of any length. */
export function isCharacter(type: ColumnType): boolean {
  return type.kind === 'text' || type.kind === 'binary' || type.kind === 'any';
}

const MYSQL_BITS: Record<string, number> = { tinyint: 8, smallint: 16, mediumint: 24, int: 32, bigint: 64 };

/** The least value of an integer type, and how many it has. */
export function integerRange({ declared, bits }: ColumnType): { least: bigint; size: bigint } {
  const named = bits === undefined ? 64 : MYSQL_BITS[/^[a-z]+/.exec(declared)?.[0] ?? ''];
  const size = 2n ** BigInt(named ?? bits ?? 64);
  return { least: bits !== undefined && declared.includes('unsigned') ? 0n : -size / 2n, size };
}

/** A number without a fraction. */
export function isWhole({ kind, scale, precision }: ColumnType): boolean {
  return kind === 'integer' || (kind === 'decimal' && precision !== undefined && !scale);
}

/** The widest value that the declaration allows, if it sets a bound. */
export function declaredWidth(type: ColumnType): number | undefined {
  if (type.precision !== undefined) return type.precision + (type.scale ? 2 : 1);
  return type.length;
}

/** The short form shown under a heading, such as `VCH(40)` or `DEC(7,2)`. */
export function typeAbbreviation(type: ColumnType): string {
  const { length, precision, scale } = type;
  if (type.kind === 'text' && length !== undefined) return `${type.fixed ? 'CH' : 'VCH'}(${length})`;
  if (type.kind === 'decimal') return precision === undefined ? 'DEC' : `DEC(${precision},${scale ?? 0})`;
  return type.declared.toUpperCase().replace(/^INTEGER$/, 'INT') || 'ANY';
}
