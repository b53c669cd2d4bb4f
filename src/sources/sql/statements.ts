import { itemAt } from '../../core/errors';
import { expressionOf } from '../../core/expression';
import { linkTo, storedColumns, type Column, type Relationship, type Table } from '../../core/table';
import { valueAt, type Row } from '../../core/value';
import type { KeyMatch, Probe, Query, SortKey } from '../query';
import { criteriaConditions } from './criteria';
import type { Dialect } from './dialect';
import { expressionSql } from './expression-sql';
import { anyOf, joined, NOTHING, raw, sql, whereAll, type Sql } from './fragment';
import { orderClause, totalOrder } from './keyset';

/** Writes the SQL that reads a query, for any dialect. */
export class Statements {
  constructor(readonly dialect: Dialect) {}

  name(column: { name: string }): Sql {
    return raw(this.dialect.quote(column.name));
  }

  names(columns: readonly { name: string }[]): Sql {
    return joined(columns.map((column) => this.name(column)));
  }

  table(table: Table): Sql {
    return raw(this.dialect.tableName(table));
  }

  /** A column, or the expression that one stands for. */
  term(column: Column, alias?: string): Sql {
    const prefix = raw(alias === undefined ? '' : `${alias}.`);
    return expressionSql(this.dialect, expressionOf(column), (stored) => sql`${prefix}${this.name(stored)}`);
  }

  /** Some terms, each of which stands for a column, equal one of many keys. */
  among(terms: readonly Sql[], columns: readonly Column[], keys: readonly Row[]): Sql {
    const { dialect } = this;
    if (dialect.among) return dialect.among(terms, columns, keys);
    const tuples = keys.map(
      (key) => sql`(${joined(columns.map((column, index) => dialect.bind(column, valueAt(key, index))))})`,
    );
    return sql`(${joined(terms)}) IN (${joined(tuples)})`;
  }

  /** `FROM ... WHERE ...` for a query, narrowed by further conditions. */
  from(query: Query, ...conditions: Sql[]): Sql {
    const { table, match, criteria, except = [] } = query;
    const leftOut = except.map((key) => this.sameAs(table.identity, key));
    const alias = criteria?.correlation ? raw(` AS ${criteria.correlation.replace(/\W/g, '')}`) : NOTHING;
    const only = query.withoutHeirs && table.heirs?.length ? raw('ONLY ') : NOTHING;
    return sql`FROM ${only}${this.table(table)}${alias}${whereAll([
      this.dialect.stopCheck?.(query) ?? NOTHING,
      match ? this.matching(match) : NOTHING,
      ...criteriaConditions(this.dialect, criteria).map((text) =>
        raw(this.dialect.adjusted?.(text, table) ?? text),
      ),
      leftOut.length > 0 ? sql`NOT ${anyOf(leftOut)}` : NOTHING,
      ...conditions,
    ])}`;
  }

  /** `FROM ... WHERE ...` for the children that refer to a parent which is not there. */
  orphans(relationship: Relationship): Sql {
    const { parent, child, parentColumns, childColumns } = relationship;
    const { nearColumns, farColumns } = linkTo('parent', relationship);
    const pairs = farColumns.map(
      (far, index) => sql`${this.term(far, 'p')} = ${this.term(itemAt(nearColumns, index), 'c')}`,
    );
    // A row whose type column names another table, or that has a NULL, refers to nothing here.
    const refers = childColumns.map((column, index) =>
      expressionOf(itemAt(parentColumns, index)).op === 'literal'
        ? itemAt(pairs, index)
        : sql`${this.term(column, 'c')} IS NOT NULL`,
    );
    const lacks = sql`NOT EXISTS (SELECT 1 FROM ${this.table(parent)} AS p${whereAll(pairs)})`;
    return sql`FROM ${this.table(child)} AS c${whereAll([...refers, lacks])}`;
  }

  rows(query: Query, order: readonly SortKey[], ...conditions: Sql[]): Sql {
    const columns = this.names(storedColumns(query.table));
    return sql`SELECT ${columns} ${this.from(query, ...conditions)}${orderClause(this.dialect, order)}`;
  }

  /** The rows that pass a probe, each followed by its number, from 1, among all the rows. */
  numberedRows(
    query: Query,
    order: readonly SortKey[],
    conditions: Sql[],
    probe: Probe,
    only = NOTHING,
  ): Sql {
    const stored = storedColumns(query.table);
    const aliases = stored.map((_, index) => raw(`c${index}`));
    const columns = stored.map((column, index) => sql`${this.name(column)} AS ${itemAt(aliases, index)}`);
    const inner = sql`SELECT ${joined(columns)}, row_number() OVER (${orderClause(this.dialect, order)}) AS n,
      CASE WHEN ${this.probing(probe)} THEN 1 ELSE 0 END AS hit ${this.from(query, ...conditions)}`;
    return sql`SELECT ${joined(aliases)}, n FROM (${inner}) AS numbered${whereAll([raw('hit = 1'), only])}`;
  }

  probing(probe: Probe): Sql {
    return anyOf(
      probe.columns.map((column) =>
        probe.kind === 'null' ? sql`${this.name(column)} IS NULL` : this.dialect.probe(column, probe),
      ),
    );
  }

  /** Singles out a row by its identity or, with none, by all of its values. */
  identifying(table: Table, row: Row): Sql {
    const columns = table.identity.length > 0 ? table.identity : table.columns;
    return this.sameAs(
      columns,
      columns.map((column) => valueAt(row, column.index)),
      table.identity.length === 0,
    );
  }

  sameAs(columns: readonly Column[], values: Row, toTheByte = false): Sql {
    return joined(
      columns.map((column, index) => this.dialect.same(column, valueAt(values, index), toTheByte)),
      ' AND ',
    );
  }

  matching({ columns, keys }: KeyMatch): Sql {
    const equals = (key: Row): Sql[] =>
      columns.map(
        (column, index) => sql`${this.term(column)} = ${this.dialect.bind(column, valueAt(key, index))}`,
      );
    return anyOf(keys.filter((key) => !key.includes(null)).map((key) => joined(equals(key), ' AND ')));
  }

  insertInto(table: Table, columns: readonly Column[], rows: readonly Row[]): Sql {
    const { dialect } = this;
    const tuples = rows.map(
      (row) => sql`(${joined(columns.map((column, index) => dialect.bind(column, valueAt(row, index))))})`,
    );
    const values = sql`(${this.names(columns)})${raw(dialect.keepGivenNumbers)} VALUES ${joined(tuples)}`;
    const modifier = dialect.writeModifier?.(table) ?? NOTHING;
    return sql`INSERT${modifier} INTO ${this.table(table)} ${columns.length > 0 ? values : raw(dialect.defaultRow)}`;
  }

  describe(query: Query, parameters: readonly string[]): string {
    const quote = (name: string): string => this.dialect.readableName(name);
    const { table } = query;
    const conditions = [
      ...(query.match?.columns ?? []).map(
        (column, index) =>
          `${column.derived ? column.name : quote(column.name)} = ${parameters[index] ?? '?'}`,
      ),
      ...criteriaConditions(this.dialect, query.criteria, quote),
    ];
    const order = totalOrder(query).map((key) => quote(key.column.name) + (key.descending ? ' DESC' : ''));
    return [
      `SELECT ${table.columns.map((column) => quote(column.name)).join(', ')}`,
      `FROM ${table.label === table.name ? '' : `${quote(table.schema)}.`}${quote(table.name)}`,
      ...conditions.map((condition, index) => `${index === 0 ? 'WHERE' : '  AND'} ${condition}`),
      ...(order.length > 0 ? [`ORDER BY ${order.join(', ')}`] : []),
    ].join('\n');
  }
}
