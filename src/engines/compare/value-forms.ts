import { inUtc } from '../../core/calendar';
import { isNumeric, isTemporal, type ColumnType } from '../../core/column-type';
import { parseDecimal } from '../../core/parse-value';
import { hexOf, valueBytes, valueText, type Value } from '../../core/value';

// Each value has one form for what it means. Two values are equal if their forms are, and forms sort as values do.

export type Form = (value: NonNullable<Value>) => string;

/** What a form starts with. All else that a column holds, as SQLite allows, is taken as it is. */
const [NUMBER, MOMENT, TEXT, BYTES] = ['n', 'm', 't', 'x'];
const PLAIN_NUMBER = /^(-?)0*(\d*)(?:\.(\d*?)0*)?$/;
const TRUTHS: Record<string, string> = { true: '1', false: '0', t: '1', f: '0' };
const LENGTH_BASE = 0x3000;
const DATE_AND_TIME = /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d)(:\d\d)?(?:\.(\d*?)0*)?)?$/;
const TIME_OF_DAY = /^(-?\d{2,3}:\d\d)(:\d\d)?(?:\.(\d*?)0*)?([+-][\d:]+)?$/;

const asIs: Form = (value) =>
  value instanceof Uint8Array
    ? BYTES + hexOf(value)
    : typeof value === 'string'
      ? TEXT + value
      : numberForm(value);

/** The digits of a value that is a finite number. */
export function numberText(value: NonNullable<Value>): string | undefined {
  if (value instanceof Uint8Array) return undefined;
  const text = String(value);
  return /^-?\d+(\.\d+)?$/.test(text) ? text : parseDecimal(text.trim())?.toFixed();
}

export function numberForm(value: NonNullable<Value>): string {
  if (typeof value === 'bigint' && value > 0n) {
    const digits = String(value);
    return `${NUMBER}+${String.fromCharCode(LENGTH_BASE + digits.length)}${digits}`;
  }
  const [, minus, whole, fraction = ''] = PLAIN_NUMBER.exec(numberText(value) ?? '?') ?? [];
  if (whole === undefined) return typeof value === 'number' ? TEXT + String(value) : asIs(value);
  if (!minus || whole + fraction === '')
    return `${NUMBER}+${String.fromCharCode(LENGTH_BASE + whole.length)}${whole}${fraction}`;
  const mirrored = (whole + fraction).replace(/\d/g, (digit) => String(9 - Number(digit)));
  return `${NUMBER}*${String.fromCharCode(Math.max(1, LENGTH_BASE - whole.length))}${mirrored}~`;
}

export const truthForm: Form = (value) =>
  numberForm(
    typeof value === 'string' && /^(t|true|f|false)$/i.test(value)
      ? (TRUTHS[value.toLowerCase()] ?? value)
      : value,
  );

/** A date, time or timestamp in UTC, as its whole seconds and the digits after them. */
export function momentOf(value: NonNullable<Value>): { seconds: string; fraction: string } | undefined {
  if (typeof value !== 'string') return undefined;
  const [, date, minutes = '00:00', seconds = ':00', fraction = ''] =
    DATE_AND_TIME.exec(value.length > 19 ? inUtc(value) : value) ?? [];
  if (date !== undefined) return { seconds: `${date} ${minutes}${seconds}`, fraction };
  const [, time, second = ':00', digits = '', zone = ''] = TIME_OF_DAY.exec(value) ?? [];
  return time === undefined ? undefined : { seconds: time + second + zone, fraction: digits };
}

export function momentForm(digits = Infinity): Form {
  return (value) => {
    const moment = momentOf(value);
    if (!moment) return asIs(value);
    const { seconds, fraction } = moment;
    return `${MOMENT}${seconds}.${fraction.length > digits ? fraction.slice(0, digits).replace(/0+$/, '') : fraction}`;
  };
}

const unpadded = (text: string): string => (text.endsWith(' ') ? text.replace(/(?<! ) +$/, '') : text);

export function textForm(isPadded: boolean, scale?: number): Form {
  return (value) => {
    if (value instanceof Uint8Array) return asIs(value);
    const text = valueText(value, scale);
    return TEXT + (isPadded ? unpadded(text) : text);
  };
}

export function bytesForm(isPadded: boolean): Form {
  if (!isPadded) return asIs;
  return (value) => {
    const bytes = valueBytes(value);
    return BYTES + hexOf(bytes.subarray(0, bytes.findLastIndex((byte) => byte !== 0) + 1));
  };
}

export const untypedForm: Form = asIs;

/** For the columns of a relationship, which match as the parent's database would match them. */
export function linkForm(type: ColumnType): Form {
  if (isNumeric(type) || type.kind === 'boolean') return truthForm;
  if (isTemporal(type)) return momentForm();
  if (type.kind !== 'text') return asIs;
  const text = textForm(type.fixed === true || type.foldsCase === true || type.collation === 'RTRIM');
  if (type.collation === 'NOCASE')
    return (value) => text(value).replace(/[A-Z]+/g, (some) => some.toLowerCase());
  return type.foldsCase ? (value) => text(value).normalize('NFD').replace(/\p{M}/gu, '').toLowerCase() : text;
}

const SEPARATOR = '\x01';
const UNFIT = /[\p{Cc}\p{Cs}]/u;

/** The forms of some values as one text, which SQLite can store and sort. NULL comes first. */
export function keyText(forms: readonly (string | null)[]): string {
  let text = '';
  for (const form of forms) {
    text +=
      form === null || !UNFIT.test(form)
        ? (form ?? '')
        : form.replace(
            /[\p{Cc}\p{Cs}]/gu,
            (unit) => `\x02${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
          );
    text += SEPARATOR;
  }
  return text;
}
