import { itemAt } from '../../core/errors';
import { valueAt, type Value } from '../../core/value';
import type { Bound, Query, Range, SortKey } from '../query';
import type { Dialect } from './dialect';
import { anyOf, joined, NOTHING, raw, sql, type Sql } from './fragment';

// Paging by key: a page starts where the last one ended, so its cost does not grow with its distance from the top.

export function totalOrder({ table, sort = [] }: Query): SortKey[] {
  const ties = table.identity.filter((column) => !sort.some((key) => key.column === column));
  return [...sort, ...ties.map((column) => ({ column, descending: false, isTie: true }))];
}

export function reversed(order: readonly SortKey[]): SortKey[] {
  return order.map((key) => ({ ...key, descending: !key.descending }));
}

/** A key's column, or a value of it, in the form that is compared. */
function compared(dialect: Dialect, { column, isTie }: SortKey, value?: Value): Sql {
  const term = value === undefined ? raw(dialect.comparable(column)) : dialect.bind(column, value);
  return isTie ? term : (dialect.byValue?.(column, term) ?? term);
}

export function orderClause(dialect: Dialect, order: readonly SortKey[]): Sql {
  const keys = order.map((key) => sql`${compared(dialect, key)}${raw(key.descending ? ' DESC' : '')}`);
  return keys.length > 0 ? sql` ORDER BY ${joined(keys)}` : NOTHING;
}

/** The values of one key that come after, or `orAt`, a given value. */
function later(dialect: Dialect, key: SortKey, value: Value, orAt: boolean): Sql {
  const { column, descending } = key;
  const name = compared(dialect, key);
  const nullsLead = dialect.nullsFirst !== descending;
  if (value === null) {
    if (nullsLead) return orAt ? raw('1 = 1') : sql`${name} IS NOT NULL`;
    return orAt ? sql`${name} IS NULL` : raw('1 = 0');
  }
  const comparison = sql`${name} ${raw((descending ? '<' : '>') + (orAt ? '=' : ''))} ${compared(dialect, key, value)}`;
  return column.nullable && !nullsLead ? sql`(${comparison} OR ${name} IS NULL)` : comparison;
}

function after(dialect: Dialect, order: readonly SortKey[], { position, inclusive }: Bound): Sql {
  const equalities = order.map((key, index) => {
    const [name, value] = [compared(dialect, key), valueAt(position, index)];
    return value === null ? sql`${name} IS NULL` : sql`${name} = ${compared(dialect, key, value)}`;
  });
  const cases = order.map((key, index) => {
    const beyond = later(dialect, key, valueAt(position, index), inclusive && index === order.length - 1);
    return joined([...equalities.slice(0, index), beyond], ' AND ');
  });
  if (cases.length === 1) return itemAt(cases, 0);
  // The first condition repeats what the second implies, in a form that an index can seek to.
  return sql`${later(dialect, itemAt(order, 0), valueAt(position, 0), true)} AND ${anyOf(cases)}`;
}

export function rangeConditions(dialect: Dialect, order: readonly SortKey[], { from, to }: Range): Sql[] {
  return [from ? after(dialect, order, from) : NOTHING, to ? after(dialect, reversed(order), to) : NOTHING];
}

/** For a table with no identity, whose positions are row numbers: the range as numbers, the end excluded. */
export function numberedRange({ from, to }: Range): { start: number; end: number } {
  return {
    start: from ? Number(from.position[0]) + (from.inclusive ? 0 : 1) : 0,
    end: to ? Number(to.position[0]) + (to.inclusive ? 1 : 0) : Infinity,
  };
}
