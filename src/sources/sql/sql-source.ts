import { KinsetError, throwIfCancelled } from '../../core/errors';
import { storedColumns, type Column, type Table } from '../../core/table';
import { valueAt, type Row, type Value } from '../../core/value';
import type { Blueprint, SchemaObject } from '../blueprint';
import { DatabaseError } from '../database-error';
import type { Changes, OwnTable, Source, SqlSession } from '../source';
import type { BulkWriter } from './bulk-writer';
import { joined, NOTHING, raw, sql, type Sql } from './fragment';
import { SqlReader } from './sql-reader';
import type { TableDialect } from './table-dialect';

/** An INSERT or UPDATE of one row, with what is known of the row that results. */
export interface RowWrite {
  table: Table;
  statement: Sql;
  limit: Sql;
  changes: Changes;
  before?: Row;
}

function ignored(table: Table): DatabaseError {
  return new DatabaseError(`A trigger or a policy on ${table.label} kept the change from taking effect.`, {
    refusal: 'other',
    native: 'The statement succeeded, but the row was left as it was or could not be found afterwards.',
  });
}

/** A source that speaks SQL: transactions and writes, on top of the reading half. */
export abstract class SqlSource extends SqlReader implements Source {
  abstract readonly address: string;
  abstract readonly name: string;
  abstract readonly engine: string;
  abstract readonly readOnlyReason: string | undefined;
  abstract readonly bulk: BulkWriter;
  abstract readonly tableDialect: TableDialect;
  private writes = 0;

  protected abstract objectsOf(tables: readonly Table[]): Promise<SchemaObject[]>;

  abstract valueFor(column: Column, text: string, previous?: Value): Value;

  get hasUncommitted(): boolean {
    return this.connection.inTransaction && this.writes > 0;
  }

  get lostTransactions(): number {
    return this.connection.lostTransactions;
  }

  get session(): SqlSession {
    return { connection: this.connection, dialect: this.dialect };
  }

  async blueprint(tables: readonly Table[]): Promise<Blueprint> {
    return {
      engine: this.engine,
      enforcesTypes: this.dialect.enforcesTypes,
      objects: await this.objectsOf(tables),
    };
  }

  async holdSnapshot(): Promise<void> {
    for (const statement of this.dialect.snapshot) await this.connection.write(raw(statement));
  }

  schemas(): Promise<string[]> {
    return Promise.resolve([]);
  }

  async atomically<T>(work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    if (this.readOnlyReason) throw new KinsetError(this.readOnlyReason);
    throwIfCancelled(signal);
    if (!this.connection.inTransaction) {
      this.writes = 0;
      await this.connection.begin();
    }
    const writesBefore = this.writes;
    try {
      await this.connection.write(raw('SAVEPOINT kinset_row'));
      const result = await work();
      await this.connection.write(raw('RELEASE SAVEPOINT kinset_row'));
      return result;
    } catch (error) {
      this.writes = writesBefore;
      if (this.hasUncommitted) {
        await this.connection.write(raw('ROLLBACK TO SAVEPOINT kinset_row'));
        await this.connection.write(raw('RELEASE SAVEPOINT kinset_row'));
      }
      throw error;
    } finally {
      // A transaction with nothing in it would only keep others waiting.
      if (this.writes === 0) await this.rollback();
    }
  }

  async lockRow(table: Table, row: Row): Promise<Row | undefined> {
    return (await this.connection.write(sql`${this.selectRow(table, row)}${raw(this.dialect.rowLock)}`))
      .rows[0];
  }

  protected async writeRow(table: Table, statement: Sql): Promise<Row | undefined> {
    const { rows, changed } = await this.connection.write(statement);
    if (changed === 0) throw ignored(table);
    if (changed > 1) {
      throw new KinsetError(
        `The change would hit ${changed} rows of ${table.label} instead of one, so it was not made.`,
      );
    }
    this.writes++;
    return rows[0];
  }

  /** Runs an INSERT or UPDATE and returns its row. RETURNING gives its identity, but not what triggers then did. */
  protected async written({ table, statement, limit }: RowWrite): Promise<Row | undefined> {
    const row = await this.writeRow(
      table,
      sql`${statement} RETURNING ${this.statements.names(storedColumns(table))}${limit}`,
    );
    return row && this.reread(table, row);
  }

  /** The end of an UPDATE or DELETE. Rows that are equal in every column cannot be told apart, so any one will do. */
  private justThisRow(table: Table, row: Row): { where: Sql; limit: Sql } {
    const where = this.statements.identifying(table, row);
    if (table.identity.length > 0) return { where, limit: NOTHING };
    const one = this.dialect.oneOf?.(this.statements.table(table), where);
    return one ? { where: one, limit: NOTHING } : { where, limit: raw(' LIMIT 1') };
  }

  async insert(table: Table, values: Changes): Promise<Row> {
    const statement = this.statements.insertInto(table, [...values.keys()], [[...values.values()]]);
    const stored = await this.written({ table, statement, limit: NOTHING, changes: values });
    if (!stored) throw ignored(table);
    return stored;
  }

  async update(table: Table, row: Row, changes: Changes): Promise<Row> {
    const { statements, dialect } = this;
    const settings = Array.from(
      changes,
      ([column, value]) => sql`${statements.name(column)} = ${dialect.bind(column, value)}`,
    );
    const { where, limit } = this.justThisRow(table, row);
    const update = sql`UPDATE${dialect.writeModifier?.(table) ?? NOTHING} ${statements.table(table)} SET ${joined(settings)} WHERE ${where}`;
    const stored = await this.written({ table, statement: update, limit, changes, before: row });
    if (!stored) throw ignored(table);
    return stored;
  }

  async delete(table: Table, row: Row): Promise<void> {
    const { where, limit } = this.justThisRow(table, row);
    await this.writeRow(table, sql`DELETE FROM ${this.statements.table(table)} WHERE ${where}${limit}`);
  }

  async provideTable(table: OwnTable): Promise<void> {
    if ((await this.catalog()).tables.some((known) => known.label === table.name)) return;
    const columns = table.columns.map(
      (column) => sql`${this.statements.name(column)} ${raw(this.dialect.ownType(column))}`,
    );
    await this.connection.write(
      sql`CREATE TABLE IF NOT EXISTS ${this.statements.name(table)} (${joined(columns)})`,
    );
    this.refreshCatalog();
  }

  async append(table: OwnTable, rows: readonly Row[]): Promise<void> {
    const into = sql`${this.statements.name(table)} (${this.statements.names(table.columns)})`;
    for (const row of rows) {
      const values = table.columns.map((_, index) => sql`${valueAt(row, index)}`);
      await this.connection.write(sql`INSERT INTO ${into} VALUES (${joined(values)})`);
      this.writes++;
    }
  }

  async commit(): Promise<void> {
    if (this.connection.inTransaction) await this.connection.commit();
  }

  async rollback(): Promise<void> {
    if (this.connection.inTransaction) await this.connection.rollback();
  }

  abandon(): void {
    this.connection.abandon();
  }

  close(): Promise<void> {
    return this.connection.close();
  }
}
