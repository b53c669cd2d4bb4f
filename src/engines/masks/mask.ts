import { civilDate, dayNumber, firstDayOf, isoDate, leadingDate } from '../../core/calendar';
import { isNumeric, isTemporal, type ColumnType } from '../../core/column-type';
import { Refusal, type Present, type Result } from '../../core/expression';
import { ASCII, everyScript } from './alphabets';
import type { Cipher, Later } from './cipher';
import { maskFloat, maskInteger, maskNumberText } from './number-mask';
import { maskShortAscii } from './short-ascii';
import { maskCharacters } from './text-mask';

const UUID_FORM = (letters: string): string =>
  [8, 4, 4, 4, 12].map((size) => `[\\d${letters}]{${size}}`).join('-');
const UUID = new RegExp(`^(${UUID_FORM('a-f')}|${UUID_FORM('A-F')}) *$`);
/** Its dashes, and the digits that tell its version and variant. */
const KEPT_IN_UUID = [8, 13, 14, 18, 19, 23];
const NOT_ASCII = /[^\0-\x7f]/;

const isUuid = (text: string): boolean => text.length >= 36 && UUID.test(text);

function maskUuid(cipher: Cipher, text: string): Later<string> {
  const characters = Array.from(text);
  const places = characters.flatMap((_, at) => (at >= 36 || KEPT_IN_UUID.includes(at) ? [] : at));
  const later = cipher.digits(
    places.map((at) => parseInt(text.charAt(at), 16)),
    places.map(() => 16),
    'uuid',
  );
  return () => {
    later().forEach((digit, index) => (characters[places[index] ?? 0] = digit.toString(16)));
    return /[A-F]/.test(text) ? characters.join('').toUpperCase() : characters.join('');
  };
}

function maskText(cipher: Cipher, text: string): Later<string> {
  const later =
    maskShortAscii(cipher, text) ??
    maskCharacters(text, NOT_ASCII.test(text) ? everyScript() : ASCII, (digits, radixes) =>
      cipher.digits(digits, radixes),
    );
  if (text.length < 36) return later;
  // What looks like a UUID by chance could also be the mask of one.
  return () => {
    const masked = later();
    return isUuid(masked) ? maskText(cipher, masked)() : masked;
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

export function canMask({ kind, verbatim, declared }: ColumnType): boolean {
  return kind !== 'boolean' && kind !== 'time' && (!verbatim || /^uuid$/i.test(declared));
}

/** Repeatable, one-to-one, and of the same format. */
export function mask(cipher: Cipher, value: Present, type: ColumnType): Later<Result> {
  if (typeof value === 'bigint') return maskInteger(cipher, value);
  if (typeof value === 'number') return maskFloat(cipher, value);
  if (value instanceof Uint8Array) {
    const later = cipher.digits([...value], Array<number>(value.length).fill(256), 'bytes');
    return () => Buffer.from(later());
  }
  if (isTemporal(type)) return maskDate(cipher, value);
  if (isNumeric(type) && /^(NaN|-?Infinity)$/.test(value)) return () => value;
  const asNumber = isNumeric(type) ? maskNumberText(cipher, value) : undefined;
  return asNumber ?? (isUuid(value) ? maskUuid(cipher, value) : maskText(cipher, value));
}
