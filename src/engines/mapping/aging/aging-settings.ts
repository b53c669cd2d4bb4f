import { civilDate, dayNumber, daysInMonth, type CivilDate } from '../../../core/calendar';
import type { Parameters } from '../language/parameters';
import { dateLayout } from './date-layout';
import { DAY_RANGE, ruleNamed, ruleTable } from './rule-table';

export const USUAL_PIVOT = 65;
const MOST_YEARS = 1581;

/** By how much to age: units of the calendar, a fixed date or year, or occurrences of the rule. */
export interface Amount {
  years?: number | undefined;
  months?: number | undefined;
  weeks?: number | undefined;
  days?: number | undefined;
  date?: CivilDate | undefined;
  year?: number | undefined;
  occurrences?: number | undefined;
}

/** What an AGE entry leaves out, it takes from the process. */
export interface AgingSettings {
  amount?: Amount | undefined;
  rule?: string | undefined;
  table?: string | undefined;
  pivot?: number | undefined;
  keepsInvalid?: boolean | undefined;
}

const UNITS = ['YEARs YR', 'MONths', 'WEEKs WK', 'DAYs'] as const;

export function readUnits(parameters: Parameters, mostDays: number): Amount {
  const [years, months] = [
    parameters.whole(UNITS[0], -2500, MOST_YEARS),
    parameters.whole(UNITS[1], -30_000, 30_000),
  ];
  const [weeks, days] = [
    parameters.whole(UNITS[2], -30_000, 30_000),
    parameters.whole(UNITS[3], -mostDays, mostDays),
  ];
  if ((years ?? 0) + (months ?? 0) / 12 + ((weeks ?? 0) * 7 + (days ?? 0)) / 365.25 > MOST_YEARS)
    throw parameters.fault(parameters.get(UNITS[1]), `Together they are more than ${MOST_YEARS} years.`);
  return { years, months, weeks, days };
}

function readAmount(parameters: Parameters): Amount | undefined {
  const [date, occurrences] = [parameters.get('DATE'), parameters.whole('OCCURRENCES COUNT', 0, 30_000)];
  if (date) parameters.exclude([...UNITS, 'OCCURRENCES COUNT'], 'with DATE');
  else if (occurrences !== undefined) parameters.exclude(UNITS, 'with OCCURRENCES');
  const fixed =
    date && ['YYYY*MM*DD', 'YYYY*DDD'].flatMap((format) => dateLayout(format).read(date.text, 0) ?? [])[0];
  if (date && !fixed) throw parameters.fault(date, 'DATE is a day, as YYYY/MM/DD or YYYY/DDD.');
  const amount = { ...readUnits(parameters, 99_999), date: fixed?.date, occurrences };
  return Object.values(amount).some((value) => value !== undefined) ? amount : undefined;
}

export function readAging(parameters: Parameters): AgingSettings {
  const invalid = parameters.choice('INVALID', 'KEEP', 'DISCARD');
  return {
    amount: readAmount(parameters),
    rule: parameters.text('RULE'),
    table: parameters.text('TABLE'),
    pivot: parameters.whole('PIVot', 0, 99),
    keepsInvalid: invalid && invalid === 'KEEP',
  };
}

function plusMonths({ year, month, day }: CivilDate, months: number): CivilDate {
  const count = year * 12 + month - 1 + months;
  const [newYear, newMonth] = [Math.floor(count / 12), (((count % 12) + 12) % 12) + 1];
  return { year: newYear, month: newMonth, day: Math.min(day, daysInMonth(newYear, newMonth)) };
}

/** Gives nothing for a date that would leave the years 1 to 9999. */
export function shiftFor({
  amount = {},
  rule: name = 'NONE',
  table,
}: AgingSettings): (date: CivilDate) => CivilDate | undefined {
  const { years = 0, months = 0, weeks = 0, days = 0, occurrences } = amount;
  const rule = /^NONE$/i.test(name) ? undefined : ruleNamed(ruleTable(table), name);
  return (given) => {
    const start = amount.date ?? given;
    const day =
      dayNumber(
        plusMonths(plusMonths(start, 12 * (amount.year ? amount.year - start.year : years)), months),
      ) +
      weeks * 7 +
      days;
    const ruled = !rule ? day : occurrences ? rule.after(day, occurrences) : rule.adjust(day);
    return ruled !== undefined && ruled >= DAY_RANGE.first && ruled <= DAY_RANGE.last
      ? civilDate(ruled)
      : undefined;
  };
}
