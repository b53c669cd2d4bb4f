import type { ColumnType } from '../../../core/column-type';
import { KinsetError } from '../../../core/errors';
import { parseDecimal } from '../../../core/parse-value';
import { valueText, type Value } from '../../../core/value';
import { excerpt } from '../../../core/wording';
import { storageOf } from '../../sqlite/storage';
import { sqliteTables } from '../../sqlite/table-dialect';

export const INVALID: unique symbol = Symbol('invalid');

export type Decoded = Value | typeof INVALID;

/** Reads and writes one field's bytes. */
export interface Codec {
  type: ColumnType;
  /** What its bytes should be, for messages. */
  expects: string;
  /** Its bytes are characters of the file's code page. */
  isText: boolean;
  read(bytes: Buffer, at: number): Decoded;
  /** Throws for a value that does not fit. NULL gives the field's empty form. */
  write(value: Value, bytes: Buffer, at: number): void;
}

/** A type under the name that it has in SQLite, where criteria and sorts run. */
export function fileType(type: Omit<ColumnType, 'declared'>): ColumnType {
  const plain = { ...type, declared: '' };
  const declared =
    type.kind === 'integer' && (type.bits ?? 64) > 32 ? 'BIGINT' : sqliteTables.typeName(plain, undefined);
  return { ...type, declared, ...(storageOf(plain) === 'wide decimal' ? { numbersAsText: true } : {}) };
}

/** For so many stored digits. Scaling may put the point outside them. */
export const decimalType = (digits: number, scale: number): ColumnType =>
  fileType({
    kind: 'decimal',
    precision: Math.max(digits, scale, digits - scale),
    scale: Math.max(scale, 0),
  });

export function decimalText(digits: string, isNegative: boolean, scale: number): string {
  let first = 0;
  while (digits.charCodeAt(first) === 0x30) first++;
  const significant = digits.slice(first);
  const sign = isNegative && significant !== '' ? '-' : '';
  if (scale <= 0) return significant === '' ? '0' : sign + significant + '0'.repeat(-scale);
  const padded = significant.padStart(scale + 1, '0');
  return `${sign}${padded.slice(0, -scale)}.${padded.slice(-scale)}`;
}

export const misfit = (value: NonNullable<Value>, why: string): KinsetError =>
  new KinsetError(`${excerpt(valueText(value))} ${why}.`);

/** A number as the digits to store, without leading zeros. Nothing is rounded. */
export function storedDigits(
  value: NonNullable<Value>,
  scale: number,
): { digits: string; isNegative: boolean } {
  const given = valueText(value);
  const text = /^-?\d+(\.\d+)?$/.test(given) ? given : parseDecimal(given.trim())?.toFixed();
  if (text === undefined) throw misfit(value, 'is not a number');
  const hasMinus = text.startsWith('-');
  const point = text.indexOf('.');
  const whole = text.slice(Number(hasMinus), point < 0 ? undefined : point);
  const all = whole + (point < 0 ? '' : text.slice(point + 1)).padEnd(scale, '0');
  const end = Math.max(0, whole.length + scale);
  if (end < all.length && /[1-9]/.test(all.slice(end)))
    throw misfit(value, scale < 0 ? `is no multiple of ${10 ** -scale}` : `has more than ${scale} decimals`);
  let first = 0;
  while (first < end && all.charCodeAt(first) === 0x30) first++;
  return { digits: all.slice(first, end), isNegative: hasMinus && first < end };
}

export function fittedDigits(value: NonNullable<Value>, precision: number, scale: number, isSigned: boolean) {
  const { digits, isNegative } = storedDigits(value, scale);
  if (digits.length > precision) throw misfit(value, `needs more than ${precision} digits`);
  if (isNegative && !isSigned) throw misfit(value, 'is negative, and the field has no sign');
  return { digits: digits.padStart(precision, '0'), isNegative };
}

/** Only blanks, or only low-values. */
export function isEmpty(bytes: Buffer, at: number, length: number, blank: number): boolean {
  const first = bytes[at];
  if (first !== 0 && first !== blank) return false;
  for (let index = 1; index < length; index++) if (bytes[at + index] !== first) return false;
  return true;
}
