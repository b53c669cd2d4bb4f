// Numbers, dates and times as reports print them. Each reader gives nothing for what it cannot read.
import { civilDate, dayNumber, firstDayOf, isoDate, isValidDate, leadingDate } from '../../core/calendar';
import { KinsetError } from '../../core/errors';
import { digitsOf } from '../../core/exact';
import { parseDecimal } from '../../core/parse-value';
import { MONTHS } from '../../sources/files/codecs/notations';

export interface NumberStyle {
  decimal?: 'point' | 'comma' | undefined;
  /** A sign besides the minus and CR. */
  negative?: string | undefined;
  /** For a number that has no decimal mark. */
  decimals?: number | undefined;
}

const PLAIN = /^-?\d+(\.\d+)?$/;
const AMOUNT = {
  point: /^[(+-]? *\p{Sc}? *[+-]?(\d{1,3}(,\d{3})+|\d*)(\.\d*)? *\p{Sc}?(\)| *(-|CR))?$/iu,
  comma: /^[(+-]? *\p{Sc}? *[+-]?(\d{1,3}(\.\d{3})+|\d*)(,\d*)? *\p{Sc}?(\)| *(-|CR))?$/iu,
};
/** The other decimal mark, or a minus between digits: dropping those would give another number. */
const MISLEADING = {
  point: /\.\d*,\d|,\d\d?(?![\d,])|\d[-−]\d/,
  comma: /,\d*\.\d|\.\d\d?(?![\d.])|\d[-−]\d/,
};
const PIVOT = 80;
/** 1970-01-01, as days since the last day of 1600. */
const EPOCH = 134_775;

/** Keeps the digits and drops the rest. Blank is 0, but text without a digit is no number. */
export function printedNumber(
  text: string,
  { decimal = 'point', negative, decimals = 0 }: NumberStyle = {},
): string | undefined {
  if (text.trim() === '') return '0';
  if (/^\s*[+-]?\d+(\.\d+)?e[+-]?\d{1,2}\s*$/i.test(text)) return parseDecimal(text.trim())?.toFixed();
  if (MISLEADING[decimal].test(text)) return undefined;
  const [whole = '', fraction, more] = text
    .split(decimal === 'point' ? '.' : ',')
    .map((part) => part.replace(/\D/g, ''));
  if (more !== undefined || whole + (fraction ?? '') === '') return undefined;
  const isNegative =
    /[-−]|(?<!\p{L})CR(?!\p{L})|^\s*\(.*\)\s*$/iu.test(text) ||
    (Boolean(negative) && text.includes(negative ?? ''));
  return digitsOf({
    units: BigInt(whole + (fraction ?? '')) * (isNegative ? -1n : 1n),
    scale: fraction?.length ?? decimals,
  });
}

/** For text that nobody said was a printed number: it may have a currency and separators, but no stray letter. */
export function amountIn(text: string, style: NumberStyle = {}): string | undefined {
  if (style.decimal !== 'comma' && PLAIN.test(text) && !/^-?0\d/.test(text)) return text;
  const bare = text.trim();
  if (AMOUNT[style.decimal ?? 'point'].test(style.negative ? bare.replace(style.negative, '').trim() : bare))
    return printedNumber(bare, style);
  return /e/i.test(bare) ? parseDecimal(bare)?.toFixed() : undefined;
}

/** The order of a format's parts, such as MDY for MM/DD/YY, or YD for a year and its day. */
export function dateOrder(format = 'YMD'): string {
  const order = format
    .toUpperCase()
    .replace(/CC|[^A-Z]/g, '')
    .replace(/MON|MMM/, 'M')
    .replace(/(.)\1+/g, '$1');
  if (!['YMD', 'MDY', 'DMY', 'YD'].includes(order))
    throw new KinsetError(`${format} is no date format. Write YMD, MDY, DMY or YD, or one such as MM/DD/YY.`);
  return order;
}

function partsOfDate(text: string, order: string): string[] {
  const parts = text.match(/\d+|\p{L}+/gu) ?? [];
  const [only = ''] = parts;
  if (parts.length > 1) return parts;
  const widths: Record<string, number> =
    order === 'YD' ? { D: 3, Y: only.length - 3 } : { D: 2, M: 2, Y: only.length - 4 };
  let at = 0;
  return Array.from(order, (letter) => only.slice(at, (at += widths[letter] ?? 0)));
}

/** In ISO form. A year of two digits up to 80 is in this century. */
export function printedDate(text: string, order: string): string | undefined {
  const parts = partsOfDate(text.trim().replace(/[ T]\d\d?:\d\d.*/, ''), order);
  const [digits = '', monthText = '', day = ''] = Array.from('YMD', (letter) => parts[order.indexOf(letter)]);
  if (parts.length !== order.length || !/^(\d\d){1,2}$/.test(digits) || !/^\d{1,3}$/.test(day))
    return undefined;
  const year = Number(digits) + (digits.length > 2 ? 0 : Number(digits) <= PIVOT ? 2000 : 1900);
  const month =
    Number(monthText) ||
    MONTHS.findIndex(
      (name) => monthText.length >= 3 && name.toLowerCase().startsWith(monthText.toLowerCase()),
    ) + 1;
  const date =
    order === 'YD' ? civilDate(firstDayOf(year) + Number(day) - 1) : { year, month, day: Number(day) };
  return isValidDate(date) && date.year === year ? isoDate(date) : undefined;
}

export const daysSince1600 = (date: string): number => {
  const civil = leadingDate(date);
  return civil ? dayNumber(civil) + EPOCH : 0;
};

/** In hundredths of a second since midnight. */
export function printedTime(text: string): string | undefined {
  const [, hours = '', minutes = '', seconds = '0', fraction = '', half] =
    /^(?:\d{4}-\d\d-\d\d[ T])?(\d\d?)[:.]?([0-5]\d)(?:[:.]?([0-5]\d)(?:[:.,]?(\d+))?)? *(?:([AP])M?)?$/i.exec(
      text.trim(),
    ) ?? [];
  if (hours === '' || Number(hours) > (half ? 12 : 23)) return undefined;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  return String(
    ((hour * 60 + Number(minutes)) * 60 + Number(seconds)) * 100 +
      Number(fraction.padEnd(2, '0').slice(0, 2)),
  );
}
