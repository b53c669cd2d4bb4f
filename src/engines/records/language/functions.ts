import { Decimal as AnyDecimal } from 'decimal.js';
import { dayNumber, isoDate, isValidDate, leadingDate, weekdayOf } from '../../../core/calendar';
import { Refusal } from '../../../core/expression';
import { LIMITS } from '../../../core/record-layout';
import { localTimestamp } from '../../../core/wording';
import { currentCentury, MONTHS } from '../../../sources/files/codecs/notations';

// Every value is text: a number in its digits, a date in ISO form or empty, a logical as true or false.

/** Character, numeric, logical and date. */
export type Kind = 'C' | 'N' | 'L' | 'D';

export interface FunctionDefinition {
  /** A letter for each operand; a small one may be left out. */
  takes: string;
  gives: Kind;
  apply: (...operands: string[]) => string | number | boolean | AnyDecimal | Refusal;
}

/** Sums and products of any fields are exact, and a quotient has this many digits. */
export const Decimal = AnyDecimal.clone({ precision: 80, rounding: AnyDecimal.ROUND_HALF_UP });
export const BY_ZERO = new Refusal('It divides by zero.');

const TOO_LONG = new Refusal('The text would be longer than any record.');
const DAYS = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');
const MOST_PLACES = 100;

const whole = (number: string): number => Math.trunc(Number(number));
const count = (number: string): number => Math.max(0, whole(number));
const characters = (text: string): string[] => Array.from(text);
export const withoutLeading = (text: string): string => text.replace(/^ +/, '');
export const withoutTrailing = (text: string): string => text.replace(/(?<! ) +$/, '');

function rounded(number: string, places: string): AnyDecimal {
  const unit = new Decimal(10).pow(-Math.max(-MOST_PLACES, Math.min(whole(places), MOST_PLACES)));
  return new Decimal(number).toNearest(unit);
}

const repeated = (text: string, times: string): string | Refusal =>
  Math.max(text.length, 1) * count(times) > LIMITS.recordBytes ? TOO_LONG : text.repeat(count(times));

function str(number: string, length = '10', decimals = '0'): string | Refusal {
  if (count(length) > LIMITS.recordBytes) return TOO_LONG;
  const places = Math.min(count(decimals), MOST_PLACES);
  const text = rounded(number, String(places)).toFixed(places);
  return text.length > count(length) ? '*'.repeat(count(length)) : text.padStart(count(length));
}

function ctod(text: string): string {
  const [, month, day, year = ''] = /^ *(\d\d?)[/.-](\d\d?)[/.-](\d\d|\d{4}) *$/.exec(text) ?? [];
  const date = {
    year: Number(year) + (year.length === 2 ? currentCentury() : 0),
    month: Number(month),
    day: Number(day),
  };
  return isValidDate(date) ? isoDate(date) : '';
}

function chrtran(text: string, from: string, to: string): string {
  const [sought, partners] = [characters(from), characters(to)];
  return characters(text)
    .map((each) => (sought.includes(each) ? (partners[sought.indexOf(each)] ?? '') : each))
    .join('');
}

function weekday(date: string): number | undefined {
  const civil = leadingDate(date);
  return civil && weekdayOf(dayNumber(civil));
}

const define = (takes: string, gives: Kind, apply: FunctionDefinition['apply']): FunctionDefinition => ({
  takes,
  gives,
  apply,
});
const startsLike = (pattern: RegExp): FunctionDefinition => define('C', 'L', (text) => pattern.test(text));

/** Besides these there are iif, and those that speak of the record: recno, deleted, translated and unassigned. */
export const FUNCTIONS: Record<string, FunctionDefinition> = {
  abs: define('N', 'N', (number) => Decimal.abs(number)),
  int: define('N', 'N', (number) => Decimal.trunc(number)),
  max: define('NN', 'N', (a, b) => Decimal.max(a, b)),
  min: define('NN', 'N', (a, b) => Decimal.min(a, b)),
  mod: define('NN', 'N', (a, b) => (new Decimal(b).isZero() ? BY_ZERO : Decimal.mod(a, b))),
  round: define('NN', 'N', rounded),
  val: define('C', 'N', (text) => new Decimal(/^ *([+-]?(\d+\.?\d*|\.\d+))/.exec(text)?.[1] ?? 0)),
  str: define('Nnn', 'C', str),
  alltrim: define('C', 'C', (text) => withoutLeading(withoutTrailing(text))),
  ltrim: define('C', 'C', withoutLeading),
  rtrim: define('C', 'C', withoutTrailing),
  upper: define('C', 'C', (text) => text.toUpperCase()),
  lower: define('C', 'C', (text) => text.toLowerCase()),
  proper: define('C', 'C', (text) =>
    text.toLowerCase().replace(/(?<!\S)\S/gu, (first) => first.toUpperCase()),
  ),
  left: define('CN', 'C', (text, length) => characters(text).slice(0, count(length)).join('')),
  right: define('CN', 'C', (text, length) =>
    count(length) === 0 ? '' : characters(text).slice(-count(length)).join(''),
  ),
  substr: define('CNn', 'C', (text, start, length = 'Infinity') =>
    characters(text)
      .slice(Math.max(whole(start), 1) - 1)
      .slice(0, count(length))
      .join(''),
  ),
  len: define('C', 'N', (text) => characters(text).length),
  at: define('CC', 'N', (part, text) =>
    part !== '' && text.includes(part) ? characters(text.slice(0, text.indexOf(part))).length + 1 : 0,
  ),
  span: define('CC', 'N', (text, set) =>
    [...characters(text), undefined].findIndex((each) => each === undefined || !set.includes(each)),
  ),
  chrtran: define('CCC', 'C', chrtran),
  replicate: define('CN', 'C', repeated),
  space: define('N', 'C', (times) => repeated(' ', times)),
  asc: define('C', 'N', (text) => text.codePointAt(0) ?? 0),
  chr: define('N', 'C', (code) =>
    whole(code) < 0 || whole(code) > 255
      ? new Refusal('chr takes 0 to 255.')
      : String.fromCharCode(whole(code)),
  ),
  empty: startsLike(/^[ \t]*$/),
  isalpha: startsLike(/^[A-Za-z]/),
  isdigit: startsLike(/^\d/),
  islower: startsLike(/^[a-z]/),
  isupper: startsLike(/^[A-Z]/),
  date: define('', 'D', () => localTimestamp().slice(0, 10)),
  time: define('', 'C', () => localTimestamp().slice(11, 19)),
  ctod: define('C', 'D', ctod),
  dtoc: define('D', 'C', (date) =>
    date === '' ? '  /  /    ' : date.replace(/^(\d+)-(\d+)-(\d+)$/, '$2/$3/$1'),
  ),
  dtos: define('D', 'C', (date) => date.replaceAll('-', '').padEnd(8)),
  day: define('D', 'N', (date) => leadingDate(date)?.day ?? 0),
  month: define('D', 'N', (date) => leadingDate(date)?.month ?? 0),
  year: define('D', 'N', (date) => leadingDate(date)?.year ?? 0),
  dow: define('D', 'N', (date) => (date === '' ? 0 : (((weekday(date) ?? 0) + 1) % 7) + 1)),
  cdow: define('D', 'C', (date) => DAYS[weekday(date) ?? -1] ?? ''),
  cmonth: define('D', 'C', (date) => MONTHS[(leadingDate(date)?.month ?? 0) - 1] ?? ''),
};
