import {
  civilDate,
  dayNumber,
  firstDayOf,
  isoDate,
  isValidDate,
  leadingDate,
  zeroFilled,
  type CivilDate,
} from '../../../core/calendar';
import { KinsetError } from '../../../core/errors';
import { escapeRegExp } from '../../../core/names';

/** A date as it was read, with all else that its text had. */
export interface Moment {
  date: CivilDate;
  /** The text of each part, by the part's name. */
  parts: Partial<Record<string, string>>;
  delimiters: string[];
  /** In ISO form, what follows the date. */
  rest?: string | undefined;
}

export interface DateLayout {
  /** In characters, where that is fixed. */
  length: number;
  hasOnlyDigits: boolean;
  /** Its year has no century. */
  isShort: boolean;
  read(text: string, pivot: number): Moment | undefined;
  write(moment: Moment): string;
}

const MONTHS = [
  'January',
  'February',
  'March',
  'April',
  'May',
  'June',
  'July',
  'August',
  'September',
  'October',
  'November',
  'December',
];
/** The day before the Gregorian calendar began, from which Lilian days count. */
const LILIAN_ZERO = dayNumber({ year: 1582, month: 10, day: 14 });
/** For a layout without a year: one that has every day. */
const ANY_LEAP_YEAR = 2000;

const DATE_PARTS = 'DDDDDD|YYYY|YYY|MMM|DDD|CC|YY|MM|DD';
const LETTERS = new RegExp(`(${DATE_PARTS}|\\*)|([^A-Z0-9])|(.)`, 'g');
const PERCENTS = /%?(YYYY|YY|MONTH|MMM|MM|DD|HH24|HH|MI|SS|F{1,6}|PM)|([^%])|(.)/g;

function hourOf({ HH24, HH = '0', PM }: Moment['parts']): number {
  return Number(HH24 ?? (PM === undefined ? HH : (Number(HH) % 12) + (/^p/i.test(PM) ? 12 : 0)));
}

function dateOf(
  { DDDDDD, YYYY, YYY, CC, YY, MONTH, MMM, MM = '1', DDD, DD = '1' }: Moment['parts'],
  pivot: number,
): CivilDate | undefined {
  if (DDDDDD !== undefined) return Number(DDDDDD) > 0 ? civilDate(LILIAN_ZERO + Number(DDDDDD)) : undefined;
  const century = CC === undefined ? (Number(YY) >= pivot ? 19 : 20) : Number(CC);
  const year = Number(YYYY ?? (YYY ? 1900 + Number(YYY) : YY ? century * 100 + Number(YY) : ANY_LEAP_YEAR));
  if (DDD !== undefined) {
    const date = civilDate(firstDayOf(year) + Number(DDD) - 1);
    return date.year === year ? date : undefined;
  }
  const name = (MONTH ?? MMM)?.toLowerCase();
  const month = name
    ? MONTHS.findIndex((each) => (MONTH ? each : each.slice(0, 3)).toLowerCase() === name) + 1
    : Number(MM);
  const date = { year, month, day: Number(DD) };
  return isValidDate(date) ? date : undefined;
}

function partText(part: string, { date, parts }: Moment): string {
  const { year, month, day } = date;
  const number = {
    DDDDDD: () => dayNumber(date) - LILIAN_ZERO,
    DDD: () => dayNumber(date) - firstDayOf(year) + 1,
    ...{
      YYYY: () => year,
      YYY: () => year - 1900,
      YY: () => year % 100,
      CC: () => Math.floor(year / 100),
      MM: () => month,
      DD: () => day,
    },
  }[part];
  if (number) return zeroFilled(number(), part.length);
  if (part === 'MONTH' || part === 'MMM') {
    const [name, was = 'Xx'] = [
      (MONTHS[month - 1] ?? '').slice(0, part === 'MMM' ? 3 : undefined),
      parts.MONTH ?? parts.MMM,
    ];
    return was === was.toUpperCase()
      ? name.toUpperCase()
      : was === was.toLowerCase()
        ? name.toLowerCase()
        : name;
  }
  if (part.startsWith('F')) return (parts.F ?? '').padEnd(part.length, '0').slice(0, part.length);
  if (part === 'PM') return hourOf(parts) < 12 ? 'AM' : 'PM';
  if (part === 'HH24') return zeroFilled(hourOf(parts), 2);
  if (part === 'HH12') return zeroFilled(hourOf(parts) % 12 || 12, 2);
  return part === 'HH' ? zeroFilled(hourOf(parts), 2) : (parts[part] ?? '00');
}

/** The form of a date or timestamp column. */
export const ISO_LAYOUT: DateLayout = {
  length: 10,
  hasOnlyDigits: false,
  isShort: false,
  read(text) {
    const [date, rest] = [leadingDate(text), text.slice(10)];
    const [, HH24, MI, SS, F] = /^[ T-](\d\d)[:.](\d\d)(?:[:.](\d\d)(?:\.(\d+))?)?/.exec(rest) ?? [];
    return date && (rest === '' || HH24 !== undefined)
      ? { date, parts: { HH24, MI, SS, F }, delimiters: [], rest }
      : undefined;
  },
  write(moment) {
    const { HH24, HH, F } = moment.parts;
    const time = ` ${['HH24', 'MI', 'SS'].map((part) => partText(part, moment)).join(':')}${F ? `.${F}` : ''}`;
    return isoDate(moment.date) + (moment.rest ?? ((HH24 ?? HH) ? time : ''));
  },
};

const PATTERNS: Record<string, string> = {
  '*': '[^\\p{L}\\d]',
  MONTH: '\\p{L}{3,9}',
  MMM: '\\p{L}{3}',
  PM: '[AaPp][Mm]',
  HH24: '\\d\\d',
};

/** A layout such as `YY/MM/DD`, `CCYYDDD` or `%DD %MONTH %YYYY`. */
export function dateLayout(format: string): DateLayout {
  if (/^(DB2DATE|ISO)$/i.test(format)) return ISO_LAYOUT;
  const hasPercents = format.includes('%');
  const spelled = hasPercents ? format : format.toUpperCase().replace(/^U/, '').replace('CCYY', 'YYYY');
  const pieces = Array.from(spelled.matchAll(hasPercents ? PERCENTS : LETTERS), ([, part, fixed, other]) => ({
    part,
    fixed,
    other,
  }));
  const names = pieces.flatMap(({ part }) => (part === undefined || part === '*' ? [] : part));
  const kinds = names.map((name) =>
    /^(MI|MONTH|HH)/.test(name) ? name.replace('MONTH', 'M').replace('24', '') : name.charAt(0),
  );
  if (
    pieces.some(({ other }) => other) ||
    !kinds.some((kind) => 'YMD'.includes(kind)) ||
    new Set(kinds).size < kinds.length
  )
    throw new KinsetError(`${format} is not a date format, as YY/MM/DD, CCYYDDD and MMM*DD*YYYY are.`);
  const patterns = pieces.map(({ part, fixed = '' }) =>
    part === undefined ? escapeRegExp(fixed) : `(${PATTERNS[part] ?? `\\d{${part.length}}`})`,
  );
  const form = new RegExp(`^${patterns.join('')}$`, 'u');
  const captured = pieces.flatMap(({ part }) => part ?? []);
  return {
    length: pieces.reduce(
      (sum, { part = ' ' }) => sum + (part === 'HH24' ? 2 : part === 'MONTH' ? 9 : part.length),
      0,
    ),
    hasOnlyDigits: patterns.every((pattern) => pattern.startsWith('(\\d')),
    isShort: names.includes('YY') && !names.includes('CC'),
    read(text, pivot) {
      const found = form.exec(text)?.slice(1);
      const parts = Object.fromEntries(
        captured.map((part, at) => [part.startsWith('F') ? 'F' : part, found?.[at]]),
      );
      const date = found && dateOf(parts, pivot);
      return date && { date, parts, delimiters: found.filter((_, at) => captured[at] === '*') };
    },
    write(moment) {
      let next = 0;
      const textOf = (part: string): string =>
        part === '*'
          ? (moment.delimiters[next++] ?? '/')
          : partText(part === 'HH' && names.includes('PM') ? 'HH12' : part, moment);
      return pieces.map(({ part, fixed }) => (part === undefined ? fixed : textOf(part))).join('');
    },
  };
}
