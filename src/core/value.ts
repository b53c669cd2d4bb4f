import { bytesToText, textToBytes } from './raw-text';

/**
 * A stored value, exactly. Integers are bigints, and a number is always a binary float that was stored as one.
 * Decimals, dates and times stay in the text that the database gave.
 */
export type Value = null | string | bigint | number | Uint8Array;

export type Row = readonly Value[];

export function valueAt(row: Row, index: number): Value {
  return row[index] ?? null;
}

export function sameValue(a: Value, b: Value): boolean {
  if (a instanceof Uint8Array && b instanceof Uint8Array) return Buffer.compare(a, b) === 0;
  return Object.is(a, b);
}

export function sameRow(a: Row, b: Row): boolean {
  return a.length === b.length && a.every((value, index) => sameValue(value, valueAt(b, index)));
}

/** A string that is equal for two rows only if their values are, for use as a Map key. */
export function rowKey(row: Row): string {
  return JSON.stringify(
    row.map((value) =>
      value instanceof Uint8Array ? ['bytes', hexOf(value)] : [typeof value, String(value)],
    ),
  );
}

export function hexOf(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString('hex').toUpperCase();
}

/** The shortest decimal that is the same four-byte float. */
export function shortestFloat(value: number): number {
  for (let digits = 1; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value && Math.abs(short) <= 3.4028234663852886e38) return short;
  }
  return value;
}

/** A float as its shortest decimal, with an exponent only at sizes where plain digits would be unreadable. */
function floatText(value: number): string {
  const text = String(value);
  const tiny = Math.abs(value) < 1e-6 && /^(-?)(\d)\.?(\d*)e-(\d+)$/.exec(text);
  if (!tiny || Number(tiny[4]) > 18) return text;
  return `${tiny[1] ?? ''}0.${'0'.repeat(Number(tiny[4]) - 1)}${tiny[2] ?? ''}${tiny[3] ?? ''}`;
}

/** The text of a value. Numbers are padded to `scale` decimals, and never rounded to it. */
export function valueText(value: NonNullable<Value>, scale = 0): string {
  if (typeof value === 'string') return value;
  if (value instanceof Uint8Array) return bytesToText(value, 'binary');
  const digits = typeof value === 'bigint' ? value.toString() : floatText(value);
  if (scale <= 0 || (typeof value === 'number' && (!Number.isFinite(value) || digits.includes('e'))))
    return digits;
  const point = digits.indexOf('.');
  return point < 0
    ? `${digits}.`.padEnd(digits.length + 1 + scale, '0')
    : digits.padEnd(point + 1 + scale, '0');
}

export function valueBytes(value: NonNullable<Value>): Uint8Array {
  return value instanceof Uint8Array ? value : textToBytes(valueText(value));
}

/** A value as it would stand in SQL, for messages and the audit trail. It is never run. */
export function valueLiteral(value: Value): string {
  if (value === null) return 'NULL';
  if (value instanceof Uint8Array) return `X'${hexOf(value)}'`;
  return typeof value === 'string' ? `'${value.replaceAll("'", "''")}'` : valueText(value);
}
