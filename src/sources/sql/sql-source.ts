import { KinsetError, throwIfCancelled } from '../../core/errors';
import { storedColumns, type Column, type Table } from '../../core/table';
import { valueAt, type Row, type Value } from '../../core/value';
import { DatabaseError } from '../database-error';
import type { Changes, OwnTable, Source } from '../source';
import { joined, NOTHING, raw, sql, type Sql } from './fragment';
import { SqlReader } from './sql-reader';

function ignored(table: Table): DatabaseError {
  return new DatabaseError(`A trigger on ${table.label} kept the change from taking effect.`, {
    refusal: 'other',
    native: 'The statement succeeded, but the row was left as it was or removed at once.',
  });
}

/** A source that speaks SQL: transactions and single-row writes, on top of the reading half. */
export abstract class SqlSource extends SqlReader implements Source {
  abstract readonly address: string;
  abstract readonly name: string;
  abstract readonly engine: string;
  abstract readonly readOnlyReason: string | undefined;
  private writes = 0;

  abstract valueFor(column: Column, text: string, previous?: Value): Value;

  get hasUncommitted(): boolean {
    return this.connection.inTransaction && this.writes > 0;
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

  lockRow(table: Table, row: Row): Promise<Row | undefined> {
    return this.reread(table, row);
  }

  /** Words after INSERT or UPDATE that keep the statement to the one row. */
  protected abstract writeModifier(table: Table): Sql;

  private async writeRow(table: Table, statement: Sql): Promise<Row | undefined> {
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

  /** RETURNING gives the row's identity, but not what AFTER triggers then did to it. */
  private async writeAndReadBack(table: Table, statement: Sql, limit = NOTHING): Promise<Row> {
    const returning = sql`${statement} RETURNING ${this.statements.names(storedColumns(table))}${limit}`;
    const written = await this.writeRow(table, returning);
    const stored = written && (await this.reread(table, written));
    if (!stored) throw ignored(table);
    return stored;
  }

  insert(table: Table, values: Changes): Promise<Row> {
    const bound = Array.from(values, ([column, value]) => this.dialect.bind(column, value));
    const row =
      values.size > 0
        ? sql`(${this.statements.names([...values.keys()])}) VALUES (${joined(bound)})`
        : raw('DEFAULT VALUES');
    return this.writeAndReadBack(
      table,
      sql`INSERT${this.writeModifier(table)} INTO ${this.statements.table(table)} ${row}`,
    );
  }

  update(table: Table, row: Row, changes: Changes): Promise<Row> {
    const { statements } = this;
    const settings = Array.from(
      changes,
      ([column, value]) => sql`${statements.name(column)} = ${this.dialect.bind(column, value)}`,
    );
    const update = sql`UPDATE${this.writeModifier(table)} ${statements.table(table)} SET ${joined(settings)}`;
    return this.writeAndReadBack(
      table,
      sql`${update} WHERE ${statements.identifying(table, row)}`,
      oneRow(table),
    );
  }

  async delete(table: Table, row: Row): Promise<void> {
    const { statements } = this;
    const target = sql`${statements.table(table)} WHERE ${statements.identifying(table, row)}`;
    await this.writeRow(table, sql`DELETE FROM ${target}${oneRow(table)}`);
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

/** Rows that are equal in every column cannot be told apart, so any one of them will do. */
function oneRow(table: Table): Sql {
  return table.identity.length === 0 ? raw(' LIMIT 1') : NOTHING;
}
