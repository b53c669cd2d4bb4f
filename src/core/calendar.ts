// Days of the Gregorian calendar by their number, with 1970-01-01 as 0. Only whole seconds go through a Date.

export interface CivilDate {
  year: number;
  month: number;
  day: number;
}

const DAY_MS = 86_400_000;

export function daysInMonth(year: number, month: number): number {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return [31, isLeap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month - 1] ?? 0;
}

export const isValidDate = ({ year, month, day }: CivilDate): boolean =>
  day >= 1 && day <= daysInMonth(year, month);

export const dayNumber = ({ year, month, day }: CivilDate): number =>
  new Date(0).setUTCFullYear(year, month - 1, day) / DAY_MS;

export const firstDayOf = (year: number): number => dayNumber({ year, month: 1, day: 1 });

export function civilDate(number: number): CivilDate {
  const date = new Date(number * DAY_MS);
  return { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
}

/** Monday is 0. */
export const weekdayOf = (number: number): number => (((number + 3) % 7) + 7) % 7;

export const zeroFilled = (number: number | bigint, width: number): string =>
  String(number).padStart(width, '0');

export const isoDate = ({ year, month, day }: CivilDate): string =>
  `${zeroFilled(year, 4)}-${zeroFilled(month, 2)}-${zeroFilled(day, 2)}`;

/** The date in the first ten characters of a text, if they are one in ISO form. */
export function leadingDate(text: string): CivilDate | undefined {
  const [year = 0, month = 0, day = 0] = /^(\d{4})-(\d\d)-(\d\d)/.exec(text)?.slice(1).map(Number) ?? [];
  return isValidDate({ year, month, day }) ? { year, month, day } : undefined;
}

const ZONED = /^(\d{4}-\d\d-\d\d)[ T](\d\d:\d\d:\d\d)(\.\d+)? ?(?:Z|([+-])(\d\d):?(\d\d)?:?(\d\d)?)$/;

/** A timestamp with an offset as one in UTC, without any. Its fraction of a second stays text. */
export function inUtc(text: string): string {
  const [, date, time, fraction = '', sign = '+', hours = 0, minutes = 0, seconds = 0] =
    ZONED.exec(text) ?? [];
  if (date === undefined) return text;
  const offset = (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) * Number(`${sign}1000`);
  const moment = new Date(Date.parse(`${date}T${time ?? ''}Z`) - offset);
  return Number.isNaN(moment.getTime())
    ? text
    : moment.toISOString().slice(0, 19).replace('T', ' ') + fraction;
}
