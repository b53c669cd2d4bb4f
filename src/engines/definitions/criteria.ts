import { isNumeric } from '../../core/column-type';
import { parseDateFormat } from '../../core/date-format';
import { KinsetError } from '../../core/errors';
import { named, unknownName } from '../../core/names';
import { isIsoTemporal } from '../../core/parse-value';
import { namesOf, type Column, type Table } from '../../core/table';
import { counted, localTimestamp } from '../../core/wording';
import type { AccessDefinition, ColumnEntry, TableEntry } from '../../directory/definition-schemas';
import type { Criteria, DateCriterion } from '../../sources/query';
import type { Lexicon } from '../../sources/sql/tokens';
import { hostVariables } from '../sql/host-variables';

/** Puts the values of variables into a piece of the user's SQL. */
export type Substitution = (text: string) => string;

/** A value is SQL text. One that is neither given nor has a default is an error, used or not. */
export function substitution(
  { variables, name }: AccessDefinition,
  given: Readonly<Record<string, string>>,
  lexicon: Lexicon,
): Substitution {
  const values = variables.map((variable) => ({ name: variable.name, text: variable.default }));
  const valueNamed = (wanted: string) => {
    const [found] = named(values, wanted);
    if (!found) throw unknownName(`${name} has no variable :${wanted}.`, wanted, namesOf(values));
    return found;
  };
  for (const [wanted, text] of Object.entries(given)) valueNamed(wanted.replace(/^:/, '')).text = text;
  const missing = values.find(({ text }) => text.trim() === '');
  if (missing)
    throw new KinsetError(
      `:${missing.name} has no default. Give it a value, as with --var ${missing.name}=VALUE.`,
    );
  return (text) =>
    hostVariables({ text, lead: '' }, lexicon).reduceRight(
      // The blank keeps a minus before the variable and one in its value from making a comment.
      (result, { name: used, start, end }) =>
        `${result.slice(0, start)}${result[start - 1] === '-' ? ' ' : ''}${valueNamed(used).text}${result.slice(end)}`,
      text,
    );
}

/** Months go first, and stop at the end of a shorter one. */
export function dateBefore(
  today: string,
  { years = 0, months = 0, weeks = 0, days = 0 }: NonNullable<ColumnEntry['before']>,
): string {
  const date = new Date(today);
  const day = date.getUTCDate();
  date.setUTCFullYear(date.getUTCFullYear() - years, date.getUTCMonth() - months + 1, 0);
  date.setUTCDate(Math.min(day, date.getUTCDate()) - weeks * 7 - days);
  return date.getUTCFullYear() < 1 ? '0001-01-01' : date.toISOString().slice(0, 10);
}

export function dateCriterion(
  column: Column,
  rule: NonNullable<ColumnEntry['before']>,
  today = localTimestamp().slice(0, 10),
): DateCriterion {
  const { date, format, pivot, years, months, weeks, days } = rule;
  const refuse = (problem: string, field: string): KinsetError =>
    new KinsetError(`${column.name}: ${problem}.`, { field });
  const hasAge = [years, months, weeks, days].some((amount) => amount !== undefined);
  if (hasAge === (date !== undefined))
    throw refuse('give either a date or an age in years, months, weeks and days', 'date');
  if (date !== undefined && (date.length !== 10 || !isIsoTemporal(date, { kind: 'date', declared: '' })))
    throw refuse(`${date} is not a date. Use YYYY-MM-DD`, 'date');
  const before = date ?? dateBefore(today, rule);
  const { type } = column;
  if (type.kind === 'date' || type.kind === 'timestamp') return { column, before };
  if (type.kind !== 'text' && type.kind !== 'any' && !isNumeric(type))
    throw refuse(`${type.declared} holds no dates`, 'date');
  if (format === undefined)
    throw refuse('it is not a date column, so it needs a format, such as YY/MM/DD', 'format');
  if (parseDateFormat(format).year[1] === 2 && pivot === undefined)
    throw refuse('a year of two digits needs a pivot', 'pivot');
  return { column, before, format, pivot };
}

export function dateRuleText(rule: ColumnEntry['before']): string {
  if (!rule) return '';
  const age = (['years', 'months', 'weeks', 'days'] as const).flatMap((unit) =>
    rule[unit] === undefined ? [] : counted(rule[unit], unit.slice(0, -1)),
  );
  return [rule.date ? `before ${rule.date}` : `older than ${age.join(', ')}`, rule.format]
    .filter(Boolean)
    .join(', as ');
}

/** A table's filter. It throws if that uses a column which is gone. */
export function criteriaOf(
  table: Table,
  entry: TableEntry,
  substitute: Substitution = (text) => text,
): Criteria {
  const used = entry.columns
    .filter(({ predicate, before }) => predicate || before)
    .map(({ name, predicate, before }) => {
      const [column] = named(table.columns, name);
      if (!column)
        throw new KinsetError(
          `The criteria of ${table.label} use the column ${name}, which it no longer has.`,
        );
      return { column, predicate, before };
    });
  return {
    predicates: used.flatMap(({ column, predicate }) =>
      predicate ? [{ column, text: substitute(predicate) }] : [],
    ),
    dates: {
      all: used.flatMap(({ column, before }) => (before ? [dateCriterion(column, before)] : [])),
      combine: entry.combineDates === 'or' ? 'OR' : 'AND',
    },
    where: substitute(entry.where),
    correlation: entry.correlation || undefined,
    combine: entry.combine === 'or' ? 'OR' : 'AND',
    combinesAll: true,
  };
}

export function hasCriteria({ where, columns }: TableEntry): boolean {
  return where.trim() !== '' || columns.some(({ predicate, before }) => predicate || before);
}
