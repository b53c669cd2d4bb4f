import { isNumeric } from '../../core/column-type';
import { parseDateFormat } from '../../core/date-format';
import type { DateCriterion } from '../query';
import type { Dialect } from './dialect';
import { expressionSql } from './expression-sql';
import { raw, sql, type Sql } from './fragment';

const DAY_MS = 86_400_000;

/** A column's date is before another. Text that is no date in the format is never before anything. */
export function dateCondition(
  dialect: Dialect,
  { column, before, format, pivot = 0 }: DateCriterion,
): string {
  const name = dialect.quote(column.name);
  if (format === undefined) return `${name} < ${dialect.literal(before)}`;
  const { length, year, month, day, dayOfYear } = parseDateFormat(format);
  const { type } = column;
  const text = isNumeric(type)
    ? expressionSql(dialect, { op: 'digits', of: { op: 'column', column, type }, length, type }, () =>
        raw(name),
      )
    : raw(name);
  const part = (place: [number, number]): Sql => sql`substr(${text}, ${raw(place.join(', '))})`;
  const two = (number: number): Sql => raw(dialect.literal(String(number).padStart(2, '0')));
  const century = sql`CASE WHEN ${part(year)} >= ${two(pivot)} THEN '19' ELSE '20' END`;
  const places = [year, month, day, dayOfYear].filter((place) => place !== undefined);
  const digits = dialect.text.concat([...(year[1] === 2 ? [century] : []), ...places.map(part)]);

  const ordinal = (Date.parse(before) - Date.parse(`${before.slice(0, 4)}-01-01`)) / DAY_MS + 1;
  const width = 4 + places.slice(1).reduce((sum, place) => sum + place[1], 0);
  const limit = dayOfYear
    ? before.slice(0, 4) + String(ordinal).padStart(3, '0')
    : before.replaceAll('-', '').slice(0, width);
  const inRange = month ? sql`${part(month)} BETWEEN '01' AND '12'` : sql`${part(dayOfYear ?? year)} > '000'`;
  const isDate = sql`${dialect.text.isDigits(digits)} AND length(${digits}) = ${raw(width)} AND ${inRange}`;
  return sql`(${isDate} AND ${digits} < ${raw(dialect.literal(limit))})`.render(() => '').text;
}
