import { KinsetError } from '../../../core/errors';
import { uniqueKey, type Column, type Table } from '../../../core/table';
import { valueAt, type Row, type Value } from '../../../core/value';
import type { Source } from '../../../sources/source';
import type { Dialect } from '../../../sources/sql/dialect';
import { joined, NOTHING, raw, sql, type Sql } from '../../../sources/sql/fragment';
import { Statements } from '../../../sources/sql/statements';
import { storedValue } from '../../../sources/sqlite/storage';
import { converterFor } from '../../insert/conversion';
import type { Both } from '../meaning';
import type { Side } from '../sides';
import type { TablePairing } from '../table-pair';

const partOf = ({ source }: Side, table: Table): Source => source.partFor?.(table) ?? source;

/** The SQL that changes one table of source 2, with every value spelled out. */
export class PatchStatements {
  readonly table: Table;
  /** The columns whose type changes a value on its way in. */
  readonly altered = new Set<string>();
  private readonly dialect: Dialect;
  private readonly statements: Statements;
  private readonly feeds: Map<Column, (row: Row) => Value>;

  constructor(
    sides: Both<Side>,
    private readonly pairing: TablePairing,
  ) {
    this.table = pairing.tables[1];
    const [from, to] = [partOf(sides[0], pairing.tables[0]), partOf(sides[1], this.table)];
    const own = to.session.dialect;
    const origin = sides[1].source.description?.origins.get(this.table);
    // A table of the default schema goes by its bare name, so that the script fits a copy in another schema too.
    const tableName = (table: Table): string =>
      table.label === table.name && !origin?.schema ? own.quote(table.name) : own.tableName(table);
    this.dialect = { ...own, tableName };
    this.statements = new Statements(this.dialect);
    const ends = {
      fileEnforcesTypes: from.description?.blueprint.enforcesTypes ?? from.session.dialect.enforcesTypes,
      destinationEnforcesTypes: own.enforcesTypes,
      holds: to.tableDialect.holds,
    };
    this.feeds = new Map(
      pairing.columns.flatMap(({ columns: [one, other] }) => {
        if (!one || !other || other.computed) return [];
        const convert = converterFor(
          { ...one.type, numbersAsText: one.type.kind === 'decimal' },
          other.type,
          ends,
        );
        const feed = (row: Row): Value => {
          const given = valueAt(row, one.index);
          const value =
            ends.fileEnforcesTypes && one.type.kind !== 'decimal' ? storedValue(given, one.type) : given;
          try {
            return value === null || !convert ? value : convert(value, () => this.altered.add(other.name));
          } catch (error) {
            throw error instanceof KinsetError ? new KinsetError(`${other.name}: ${error.message}`) : error;
          }
        };
        return [[other, feed] as const];
      }),
    );
  }

  isFed(column: Column): boolean {
    return this.feeds.has(column);
  }

  /** A row of source 1 as source 2 is to have it. */
  wanted(row: Row, columns: Iterable<Column> = this.feeds.keys()): Map<Column, Value> {
    return new Map(
      [...columns].flatMap((column) =>
        this.feeds.has(column) ? [[column, this.feeds.get(column)?.(row) ?? null] as const] : [],
      ),
    );
  }

  /** What singles a row out. With none, it takes all of its values. */
  get key(): readonly Column[] {
    const { pairing, table } = this;
    const own = uniqueKey(table);
    return pairing.hasEnforcedKey && pairing.key.every(({ pair }) => !pair.columns[1]?.nullable)
      ? pairing.columnsOn(1, pairing.key)
      : own;
  }

  private text(statement: Sql): string {
    return `${statement.render((value) => this.dialect.spelled(value)).text};\n`;
  }

  private justThis(row: Row): Sql {
    const { statements, table, key, dialect } = this;
    const columns = key.length > 0 ? key : table.columns;
    const where = statements.sameAs(
      columns,
      columns.map(({ index }) => valueAt(row, index)),
      key.length === 0,
    );
    if (key.length > 0) return where;
    const name = statements.table(table);
    if (!table.locator) return dialect.oneOf?.(name, where) ?? sql`${where} LIMIT 1`;
    return sql`${statements.name(table.locator)} = (SELECT ${statements.name(table.locator)} FROM ${name} WHERE ${where} LIMIT 1)`;
  }

  insert(values: ReadonlyMap<Column, Value>): string {
    return this.text(this.statements.insertInto(this.table, [...values.keys()], [[...values.values()]]));
  }

  update(row: Row, values: ReadonlyMap<Column, Value>): string {
    const { statements, table, dialect } = this;
    if (values.size === 0) return '';
    const settings = Array.from(
      values,
      ([column, value]) => sql`${statements.name(column)} = ${dialect.bind(column, value)}`,
    );
    // The server would otherwise stamp them anew.
    const kept = table.columns.flatMap((column) =>
      column.selfUpdating && !values.has(column)
        ? sql`${statements.name(column)} = ${statements.name(column)}`
        : NOTHING,
    );
    return this.text(
      sql`UPDATE ${statements.table(table)} SET ${joined([...settings, ...kept])} WHERE ${this.justThis(row)}`,
    );
  }

  delete(row: Row): string {
    return this.text(sql`DELETE FROM ${raw(this.dialect.tableName(this.table))} WHERE ${this.justThis(row)}`);
  }
}
