import type { Field } from '../../../core/record-layout';
import type { CodePage } from '../code-pages';
import { decimalText, decimalType, fittedDigits, INVALID, isEmpty, type Codec } from './codec';

const [POSITIVE, NEGATIVE] = ['{ABCDEFGHI', '}JKLMNOPQR'];
/** GnuCOBOL and Micro Focus write these for a negative digit, and leave a positive one as it is. */
const ASCII_NEGATIVE = 'pqrstuvwxy';

export const MINUS = 16;
const tables = new WeakMap<CodePage, Int8Array>();

/** What each byte means where a digit carries the sign: the digit, plus MINUS; or -1. */
export function signedDigits(page: CodePage): Int8Array {
  const known = tables.get(page);
  if (known) return known;
  const table = new Int8Array(256).fill(-1);
  for (let digit = 0; digit < 10; digit++) {
    if (page.isEbcdic) {
      for (let zone = 0xa; zone <= 0xf; zone++)
        table[zone * 16 + digit] = digit + (zone === 0xb || zone === 0xd ? MINUS : 0);
      continue;
    }
    table[0x30 + digit] = table[POSITIVE.charCodeAt(digit)] = digit;
    table[NEGATIVE.charCodeAt(digit)] = table[ASCII_NEGATIVE.charCodeAt(digit)] = digit + MINUS;
  }
  tables.set(page, table);
  return table;
}

/** A digit with a sign on it, in the manner of the byte that it replaces if that shows one. */
export function punched(
  page: CodePage,
  digit: number,
  isNegative: boolean,
  old: number,
  style = 'ibm',
): number {
  if (page.isEbcdic) return (isNegative ? 0xd0 : 0xc0) + digit;
  const character = String.fromCharCode(old);
  const isAscii =
    ASCII_NEGATIVE.includes(character) || (style === 'ascii' && !(POSITIVE + NEGATIVE).includes(character));
  if (isNegative) return (isAscii ? ASCII_NEGATIVE : NEGATIVE).charCodeAt(digit);
  return isAscii || /\d/.test(character) ? 0x30 + digit : POSITIVE.charCodeAt(digit);
}

export function zonedCodec(
  { length = 0, scale = 0, sign = 'none' }: Field,
  page: CodePage,
  style?: string,
): Codec {
  const [isSeparate, leads] = [sign.endsWith('separate'), sign.startsWith('leading')];
  const [precision, first] = [length - Number(isSeparate), Number(isSeparate && leads)];
  const signAt = leads ? 0 : length - 1;
  const [zero = 0, plus = 0, minus = 0] = page.encode('0+-');
  const [signed, blank, digits] = [signedDigits(page), page.blank, Buffer.alloc(precision)];
  return {
    type: decimalType(precision, scale),
    expects: 'a zoned decimal',
    isText: true,
    read(bytes, at) {
      if (isEmpty(bytes, at, length, blank)) return null;
      const mark = bytes[at + signAt] ?? 0;
      let isNegative = isSeparate && mark === minus;
      if (isSeparate && !isNegative && mark !== plus && mark !== blank) return INVALID;
      let index = 0;
      while (index < precision - 1 && bytes[at + first + index] === blank) digits[index++] = 0x30;
      for (; index < precision; index++) {
        let digit = (bytes[at + first + index] ?? 0) - zero;
        if (!isSeparate && index === signAt && (digit < 0 || digit > 9)) {
          // Programs do leave a plus on an unsigned field. Anything else there is a sign of the wrong layout.
          const isPlus = !page.isEbcdic || mark >> 4 === 0xc;
          digit = signed[mark] ?? -1;
          isNegative = digit >= MINUS;
          if (sign === 'none' && (isNegative || !isPlus)) return INVALID;
          if (isNegative) digit -= MINUS;
        }
        if (digit < 0 || digit > 9) return INVALID;
        digits[index] = 0x30 + digit;
      }
      return decimalText(digits.toString('latin1'), isNegative, scale);
    },
    write(value, bytes, at) {
      if (value === null) return void bytes.fill(blank, at, at + length);
      const { digits: text, isNegative } = fittedDigits(value, precision, scale, sign !== 'none');
      const old = bytes[at + signAt] ?? 0;
      for (let index = 0; index < precision; index++)
        bytes[at + first + index] = zero + text.charCodeAt(index) - 0x30;
      if (isSeparate) bytes[at + signAt] = isNegative ? minus : plus;
      else if (sign !== 'none')
        bytes[at + signAt] = punched(page, Number(text[signAt]), isNegative, old, style);
    },
  };
}

export function packedCodec(
  { length = 0, precision = 2 * length - 1, scale = 0, sign = 'none' }: Field,
  page: CodePage,
): Codec {
  const spare = 2 * length - 1 - precision;
  return {
    type: decimalType(precision, scale),
    expects: 'a packed decimal',
    isText: false,
    read(bytes, at) {
      const nibble = (bytes[at + length - 1] ?? 0) & 15;
      if (nibble < 0xa) return isEmpty(bytes, at, length, page.blank) ? null : INVALID;
      const digits = bytes.toString('hex', at, at + length).slice(0, -1);
      const isNegative = nibble === 0xd || nibble === 0xb;
      if (/[a-f]/.test(digits) || (isNegative && sign === 'none')) return INVALID;
      for (let index = 0; index < spare; index++) if (digits[index] !== '0') return INVALID;
      return decimalText(digits, isNegative, scale);
    },
    write(value, bytes, at) {
      if (value === null) return void bytes.fill(0, at, at + length);
      const { digits, isNegative } = fittedDigits(value, precision, scale, sign !== 'none');
      bytes.write(
        digits.padStart(2 * length - 1, '0') + (sign === 'none' ? 'f' : isNegative ? 'd' : 'c'),
        at,
        'hex',
      );
    },
  };
}
