import { existsSync } from 'node:fs';
import * as z from 'zod/mini';
import { civilDate, dayNumber, daysInMonth, isoDate, leadingDate, weekdayOf } from '../../../core/calendar';
import { KinsetError } from '../../../core/errors';
import { homePath, shippedPath } from '../../../core/locations';
import { sameName, unknownName } from '../../../core/names';
import { readYamlFile } from '../../../core/yaml-file';

const VERSION = 1;
const WEEKDAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'] as const;
/** No rule is looked for further than this from a date. */
const MOST_DAYS_APART = 366 * 8;
export const DAY_RANGE = {
  first: dayNumber({ year: 1, month: 1, day: 1 }),
  last: dayNumber({ year: 9999, month: 12, day: 31 }),
};

const between = (least: number, most: number) => z.int().check(z.gte(least), z.lte(most));
const date = z
  .string()
  .check(z.refine((text) => text.length === 10 && leadingDate(text) !== undefined, 'expected YYYY-MM-DD'));

const ruleSchema = z.strictObject({
  description: z.optional(z.string()),
  weekdays: z.optional(z.array(z.enum(WEEKDAYS))),
  /** Of the month. -1 is the last. */
  days: z.optional(z.array(between(-31, 31))),
  months: z.optional(z.array(between(1, 12))),
  every: z.optional(z.strictObject({ days: between(1, 3660), from: date })),
  /** What becomes of such a day when it is not a working day. */
  ifClosed: z.optional(z.enum(['skip', 'earlier', 'later'])),
  goes: z.optional(z.enum(['forward', 'back'])),
});

const tableSchema = z.strictObject({
  version: z.optional(z.literal(VERSION)),
  weekend: z.optional(z.array(z.enum(WEEKDAYS)).check(z.maxLength(6))),
  holidays: z.optional(
    z.array(z.string().check(z.regex(/^(\d{4}-)?\d\d-\d\d$/, 'expected MM-DD or YYYY-MM-DD'))),
  ),
  rules: z.optional(z.record(z.string(), ruleSchema)),
  formats: z.optional(z.record(z.string(), z.string())),
});

export type RuleTable = Required<Omit<z.infer<typeof tableSchema>, 'version'>>;

/** The days that a business rule picks. Nothing means that there is no such day in the calendar. */
export interface Rule {
  /** The day itself if the rule picks it, else the next that it does. */
  adjust(day: number): number | undefined;
  after(day: number, occurrences: number): number | undefined;
}

/** The shipped table, overlaid by the user's `default`, and then by the one that is named. */
export function ruleTable(name = 'default'): RuleTable {
  const pathOf = (own: string): string => homePath('aging-rules', `${own.toLowerCase()}.yaml`);
  if (!sameName(name, 'default') && (!/^[\w-]+$/.test(name) || !existsSync(pathOf(name))))
    throw new KinsetError(`There is no rule table ${name} in ${homePath('aging-rules')}.`);
  const table: RuleTable = { weekend: [], holidays: [], rules: {}, formats: {} };
  for (const path of [shippedPath('profiles', 'aging-rules.yaml'), pathOf('default'), pathOf(name)].filter(
    existsSync,
  )) {
    const {
      weekend = table.weekend,
      holidays = table.holidays,
      rules,
      formats,
    } = readYamlFile(path, tableSchema, VERSION);
    Object.assign(table, {
      weekend,
      holidays,
      rules: { ...table.rules, ...rules },
      formats: { ...table.formats, ...formats },
    });
  }
  return table;
}

export function ruleNamed({ rules, weekend, holidays }: RuleTable, name: string): Rule {
  const rule = Object.entries(rules).find(([own]) => sameName(own, name))?.[1];
  if (!rule) throw unknownName(`There is no aging rule ${name}.`, name, Object.keys(rules));
  const { weekdays, days, months, every, ifClosed, goes } = rule;
  const [closed, origin] = [new Set(holidays), dayNumber(leadingDate(every?.from ?? '') ?? civilDate(0))];
  const isAmong = (names: readonly string[], day: number): boolean =>
    names.includes(WEEKDAYS[weekdayOf(day)] ?? '');
  const isClosed = (day: number): boolean => {
    const text = isoDate(civilDate(day));
    return isAmong(weekend, day) || closed.has(text) || closed.has(text.slice(5));
  };
  const isDue = (number: number): boolean => {
    const { year, month, day } = civilDate(number);
    const isItsDay = !days || days.includes(day) || days.includes(day - daysInMonth(year, month) - 1);
    return (
      isItsDay &&
      (!months || months.includes(month)) &&
      (!weekdays || isAmong(weekdays, number)) &&
      (!every || (number - origin) % every.days === 0)
    );
  };
  const picks = (day: number): boolean => {
    if (!ifClosed) return isDue(day);
    if (isClosed(day)) return false;
    const step = ifClosed === 'earlier' ? 1 : -1;
    for (
      let other = day + step;
      ifClosed !== 'skip' && Math.abs(other - day) < 366 && isClosed(other);
      other += step
    )
      if (isDue(other)) return true;
    return isDue(day);
  };
  const step = goes === 'back' ? -1 : 1;
  const found = new Map<number, number | undefined>();
  const adjust = (start: number): number | undefined => {
    if (found.has(start)) return found.get(start);
    const isNear = (day: number): boolean =>
      Math.abs(day - start) <= MOST_DAYS_APART && day >= DAY_RANGE.first && day <= DAY_RANGE.last;
    let day = start;
    while (isNear(day) && !picks(day)) day += step;
    return found.set(start, isNear(day) ? day : undefined).get(start);
  };
  const after = (start: number, occurrences: number): number | undefined => {
    let day: number | undefined = start;
    for (let count = 0; count < occurrences && day !== undefined; count++) day = adjust(day + step);
    return day;
  };
  return { adjust, after };
}
