import { civilDate, dayNumber, firstDayOf, inUtc, isoDate, leadingDate } from '../../core/calendar';
import { isNumeric, isTemporal, type ColumnType } from '../../core/column-type';
import { Refusal, type Present, type Result } from '../../core/expression';
import { escapeRegExp } from '../../core/names';
import type { Column, Table } from '../../core/table';
import { ASCII, everyScript } from './alphabets';
import type { Cipher, Later } from './cipher';
import { maskFloat, maskInteger, maskNumberText } from './number-mask';
import { maskShortAscii } from './short-ascii';
import { maskCharacters } from './text-mask';

const UUID = /^(?:\{?[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\}?|(?=\d*[a-f])[\da-f]{32}) *$/i;
/** The digits that tell its version and variant. */
const KEPT_IN_UUID = [12, 16];
const DATE = /^\d{4}-\d\d-\d\d(?:[ T]\d\d:\d\d[\d:.+Z-]*)? *$/;
const NOT_ASCII = /[^\0-\x7f]/;

const isUuid = (text: string): boolean => text.length >= 32 && UUID.test(text);
const isDate = (text: string): boolean =>
  text.charAt(4) === '-' && DATE.test(text) && leadingDate(text) !== undefined;

/** The same digits whether it has dashes, braces or neither. */
function maskUuid(cipher: Cipher, text: string): Later<string> {
  const characters = Array.from(text);
  const places = characters
    .flatMap((character, at) => (/\w/.test(character) ? at : []))
    .filter((_, digit) => !KEPT_IN_UUID.includes(digit));
  const later = cipher.digits(
    places.map((at) => parseInt(text.charAt(at), 16)),
    places.map(() => 16),
    'uuid',
  );
  return () => {
    later().forEach((digit, index) => (characters[places[index] ?? 0] = digit.toString(16)));
    const masked = /[A-F]/.test(text) ? characters.join('').toUpperCase() : characters.join('');
    return isUuid(masked) ? masked : maskUuid(cipher, masked)();
  };
}

function maskText(cipher: Cipher, text: string): Later<string> {
  const later =
    maskShortAscii(cipher, text) ??
    maskCharacters(text, NOT_ASCII.test(text) ? everyScript() : ASCII, (digits, radixes) =>
      cipher.digits(digits, radixes),
    );
  if (text.length < 32 && text.charAt(4) !== '-') return later;
  // What looks like a UUID or a date by chance could also be the mask of one.
  return () => {
    const masked = later();
    return isUuid(masked) || isDate(masked) ? maskText(cipher, masked)() : masked;
  };
}

/** Another day of the same year. The time of day stays. */
function maskDate(cipher: Cipher, text: string): Later<Result> {
  const date = leadingDate(text);
  if (!date)
    return () =>
      /^(0000-00-00|-?infinity$|\s*$)/.test(text) ? text : new Refusal('It is not a date in ISO form.');
  const first = firstDayOf(date.year);
  const later = cipher.number(
    BigInt(dayNumber(date) - first),
    BigInt(firstDayOf(date.year + 1) - first),
    `year ${date.year}`,
  );
  return () => isoDate(civilDate(first + Number(later()))) + text.slice(10);
}

/** MariaDB's JSON is text with a check. */
export const holdsJson = ({ constraints }: Table, { name }: Column): boolean =>
  constraints.some(({ text }) => new RegExp(`json_valid\\(\\W?${escapeRegExp(name)}\\W?\\)`, 'i').test(text));

export function canMask(table: Table, column: Column): boolean {
  const { kind, verbatim, declared } = column.type;
  if (kind === 'boolean' || kind === 'time' || /^year\b/.test(declared) || holdsJson(table, column))
    return false;
  return !verbatim || /^uuid$/i.test(declared);
}

/** Repeatable, one-to-one, and of the same format. */
export function mask(cipher: Cipher, value: Present, type: ColumnType): Later<Result> {
  if (typeof value === 'bigint') return maskInteger(cipher, value);
  if (typeof value === 'number') return maskFloat(cipher, value);
  if (value instanceof Uint8Array) {
    const later = cipher.digits([...value], Array<number>(value.length).fill(256), 'bytes');
    return () => Buffer.from(later());
  }
  // Which day a moment is on must not depend on the session's time zone.
  if (type.zoned && inUtc(value) !== value) return maskDate(cipher, `${inUtc(value)}+00`);
  if (isTemporal(type) || isDate(value)) return maskDate(cipher, value);
  if (isNumeric(type) && /^(NaN|-?Infinity)$/.test(value)) return () => value;
  const asNumber = isNumeric(type) ? maskNumberText(cipher, value) : undefined;
  return asNumber ?? (isUuid(value) ? maskUuid(cipher, value) : maskText(cipher, value));
}
