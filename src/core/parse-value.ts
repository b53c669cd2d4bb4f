import { Decimal } from 'decimal.js';
import { leadingDate } from './calendar';
import type { ColumnType } from './column-type';
import { KinsetError } from './errors';
import { textToBytes } from './raw-text';
import { excerpt } from './wording';
import type { Value } from './value';

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,4})?$/i;
const NON_FINITE = /^(nan|[+-]?infinity)$/i;
const TIME = /^([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d+)?)? ?(Z|[+-]\d\d(:?\d\d)?)?$/;

export function parseDecimal(text: string): Decimal | undefined {
  return NUMBER.test(text) ? new Decimal(text) : undefined;
}

function numberFrom(text: string): Decimal {
  const number = parseDecimal(text);
  if (number) return number;
  throw new KinsetError(`${excerpt(text)} is not a number.`, {
    detail:
      'Use digits, with an optional sign and a point before the decimals. If part of the old value is left ' +
      'in the field, Ctrl-K erases from the cursor to its end and Ctrl-U erases all of it.',
  });
}

function integerFrom(text: string): bigint {
  const number = numberFrom(text);
  if (!number.isInteger()) throw new KinsetError(`${excerpt(text)} is not a whole number.`);
  return BigInt(number.toFixed());
}

function decimalFrom(text: string, type: ColumnType): string {
  if (NON_FINITE.test(text)) return text;
  const number = numberFrom(text);
  if (type.precision !== undefined) {
    const scale = type.scale ?? 0;
    if (number.decimalPlaces() > Math.max(scale, 0)) {
      throw new KinsetError(`${excerpt(text)} has more decimals than ${type.declared} holds.`);
    }
    if (number.abs().gte(`1e${type.precision - scale}`)) {
      throw new KinsetError(`${excerpt(text)} is too large for ${type.declared}.`);
    }
  }
  // Where the type sets no scale, trailing zeros are part of the value.
  return /e/i.test(text) ? number.toFixed() : number.toFixed(text.split('.')[1]?.length ?? 0);
}

function floatFrom(text: string): number {
  if (NON_FINITE.test(text)) return Number(text.replace(/infinity/i, 'Infinity'));
  const number = numberFrom(text).toNumber();
  if (!Number.isFinite(number)) throw new KinsetError(`${excerpt(text)} is too large for a float.`);
  return number;
}

function booleanFrom(text: string): string {
  if (/^(1|t|true|y|yes)$/i.test(text)) return 'true';
  if (/^(0|f|false|n|no)$/i.test(text)) return 'false';
  throw new KinsetError(`${excerpt(text)} is neither true nor false.`);
}

/** Whether text is an ISO date with an optional time or, for a time column, an ISO time. */
export function isIsoTemporal(text: string, type: ColumnType): boolean {
  if (type.kind === 'time') return TIME.test(text);
  return (
    leadingDate(text) !== undefined &&
    (text.length === 10 || (/[ T]/.test(text.charAt(10)) && TIME.test(text.slice(11))))
  );
}

function checkLength(length: number, unit: string, type: ColumnType): void {
  if (type.length !== undefined && length > type.length) {
    throw new KinsetError(`${length} ${unit} do not fit ${type.declared}.`);
  }
}

/** Turns text into a value of a type, or says why it cannot be one. Nothing is rounded or cut to fit. */
export function parseValue(text: string, type: ColumnType): NonNullable<Value> {
  switch (type.kind) {
    case 'integer':
      return integerFrom(text.trim());
    case 'decimal':
      return decimalFrom(text.trim(), type);
    case 'float':
      return floatFrom(text.trim());
    case 'boolean':
      return booleanFrom(text.trim());
    case 'binary': {
      const bytes = textToBytes(text);
      checkLength(bytes.length, 'bytes', type);
      return bytes;
    }
    case 'text':
      checkLength(Array.from(text).length, 'characters', type);
      return text;
    case 'any':
      return text;
    case 'date':
    case 'time':
    case 'timestamp':
      // Engines differ on what a date may be (infinity, zero dates, Unix times), so the source has the last word.
      return text.trim();
  }
}
