import { isoDate, isValidDate, leadingDate, zeroFilled } from '../../../core/calendar';
import type { ColumnType } from '../../../core/column-type';
import { KinsetError } from '../../../core/errors';
import { escapeRegExp } from '../../../core/names';
import { parseDecimal } from '../../../core/parse-value';
import { valueText, type Value } from '../../../core/value';
import type { CodePage } from '../code-pages';
import {
  decimalText,
  decimalType,
  fileType,
  INVALID,
  misfit,
  storedDigits,
  type Codec,
  type Decoded,
} from './codec';
import { textOf } from './text-codecs';

/** How a value is written in characters, whether in a field of fixed size or between delimiters. */
export interface Notation {
  type: ColumnType;
  expects: string;
  /** The text has no blanks around it, and is not empty. */
  parse(text: string): Decoded;
  format(value: NonNullable<Value>): string;
}

export const MONTHS =
  'January February March April May June July August September October November December'.split(' ');
export const USUAL_DATE = 'mm/dd/yy';

export const TEXT_NOTATION: Notation = {
  type: fileType({ kind: 'text' }),
  expects: 'text',
  parse: (text) => text,
  format: textOf,
};

export function numberNotation(digits: number, scale: number): Notation {
  return {
    type: decimalType(digits, scale),
    expects: scale > 0 ? `a number with at most ${scale} decimals` : 'a whole number',
    parse(given) {
      const text = /e/i.test(given) ? (parseDecimal(given)?.toFixed() ?? '') : given;
      const [, sign, whole = '', fraction = ''] = /^([+-]?) *(\d*)(?:\.(\d*))?$/.exec(text) ?? [];
      if (whole + fraction === '' || /[1-9]/.test(fraction.slice(scale))) return INVALID;
      if ((whole + fraction.replace(/0+$/, '')).replace(/^0+/, '').length > digits) return INVALID;
      return decimalText(whole + fraction.slice(0, scale).padEnd(scale, '0'), sign === '-', scale);
    },
    format(value) {
      const { digits: stored, isNegative } = storedDigits(value, scale);
      return decimalText(stored, isNegative, scale);
    },
  };
}

export function floatNotation(width = Infinity): Notation {
  return {
    type: fileType({ kind: 'float', bits: 64 }),
    expects: 'a number',
    parse: (text) => parseDecimal(text)?.toNumber() ?? INVALID,
    format(value) {
      const number = parseDecimal(valueText(value).trim());
      if (!number) throw misfit(value, 'is not a number');
      return number.toFixed().length <= width ? number.toFixed() : number.toExponential();
    },
  };
}

export const currentCentury = (): number => Math.floor(new Date().getFullYear() / 100) * 100;

const DATE_PARTS: Record<string, string> = {
  yyyy: '\\d{4}',
  yy: '\\d\\d',
  mmm: '[a-z]{3}',
  mm: '\\d\\d?',
  dd: '\\d\\d?',
};

/** With `isLenient`, what is no date is an empty one. */
export function dateNotation(picture: string, isLenient: boolean): Notation {
  const pieces = picture.toLowerCase().match(/y{4}|yy|mmm?|dd|[^]/g) ?? [];
  const parts = pieces.filter((piece) => piece in DATE_PARTS);
  if (
    parts
      .map((part) => part[0])
      .sort()
      .join('') !== 'dmy' ||
    pieces.some((piece) => /^[a-z]$/.test(piece))
  )
    throw new KinsetError(
      `${picture} is not a date picture. It needs dd, mm or mmm, and yy or yyyy, each once.`,
    );
  const exact = pieces.length === parts.length;
  const source = pieces
    .map((piece) => (piece in DATE_PARTS ? `(?<${piece}>${DATE_PARTS[piece] ?? ''})` : escapeRegExp(piece)))
    .join('');
  const pattern = new RegExp(`^${exact ? source.replaceAll('\\d?', '\\d') : source}$`, 'i');
  const century = currentCentury();
  return {
    type: fileType({ kind: 'date' }),
    expects: `a date as ${picture}`,
    parse(text) {
      const { yyyy, yy, mmm, mm, dd } = pattern.exec(text)?.groups ?? {};
      const month = mmm
        ? MONTHS.findIndex((name) => name.toLowerCase().startsWith(mmm.toLowerCase())) + 1
        : Number(mm);
      const date = { year: yyyy ? Number(yyyy) : century + Number(yy), month, day: Number(dd) };
      if (isValidDate(date)) return isoDate(date);
      return isLenient || !/[1-9a-z]/i.test(text) ? null : INVALID;
    },
    format(value) {
      const date = leadingDate(valueText(value).trim());
      if (!date) throw misfit(value, 'is not a date as YYYY-MM-DD');
      const texts: Record<string, string | undefined> = {
        yyyy: zeroFilled(date.year, 4),
        yy: zeroFilled(date.year % 100, 2),
        mmm: MONTHS[date.month - 1]?.slice(0, 3),
        mm: zeroFilled(date.month, 2),
        dd: zeroFilled(date.day, 2),
      };
      return pieces.map((piece) => texts[piece] ?? piece).join('');
    },
  };
}

export const LOGICAL_NOTATION: Notation = {
  type: fileType({ kind: 'boolean' }),
  expects: 'T or F',
  parse: (text) => (/^[TY]/i.test(text) ? 'true' : 'false'),
  format(value) {
    const text = valueText(value).trim();
    if (!/^([01tfyn]|true|false|yes|no)$/i.test(text)) throw misfit(value, 'is neither true nor false');
    return /^[1ty]/i.test(text) ? 'T' : 'F';
  },
};

/** A notation in a field of fixed size. Numbers stand at its right. `empty` is what blanks read as. */
export function notationCodec(
  notation: Notation,
  length: number,
  page: CodePage,
  empty: Value = null,
): Codec {
  const isNumber = ['decimal', 'float'].includes(notation.type.kind);
  return {
    type: notation.type,
    expects: notation.expects,
    isText: true,
    read(bytes, at) {
      const text = page
        .slice(bytes, at, at + length)
        .replaceAll('\0', ' ')
        .trim();
      return text === '' ? empty : notation.parse(text);
    },
    write(value, bytes, at) {
      const text = value === null ? '' : notation.format(value);
      if (text.length > length) throw misfit(text, `needs more than ${length} places`);
      page.encode(isNumber ? text.padStart(length) : text.padEnd(length)).copy(bytes, at);
    },
  };
}
