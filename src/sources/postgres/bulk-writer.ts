import { setTimeout as delay } from 'node:timers/promises';
import { throwIfCancelled } from '../../core/errors';
import type { Column, Table } from '../../core/table';
import { DatabaseError } from '../database-error';
import type { ServerConnection } from '../server/server-connection';
import { BulkWriter, type Load, type SequenceChange } from '../sql/bulk-writer';
import { textAt } from '../sql/catalog-rows';
import { joined, raw, sql, type Sql } from '../sql/fragment';
import type { PostgresWire } from './wire';

const ASK_AGAIN_MS = 200;

/** PostgreSQL checks foreign keys when a statement ends, so one statement can load or empty a whole cycle. */
function asOneStatement(statements: readonly Sql[]): Sql {
  return sql`WITH ${joined(statements.map((statement, index) => sql`step${raw(index)} AS (${statement})`))} SELECT`;
}

export class PostgresBulkWriter extends BulkWriter {
  declare protected readonly connection: ServerConnection<PostgresWire>;

  protected foreignKeyChecks(): undefined {
    return undefined;
  }

  protected override async start(locked: readonly Table[]): Promise<void> {
    await this.connection.begin();
    // A check that waits for the commit could not be tied to a row.
    await this.run('SET CONSTRAINTS ALL IMMEDIATE');
    for (const table of locked)
      await this.run(sql`LOCK TABLE ${this.statements.table(table)} IN SHARE ROW EXCLUSIVE MODE`);
  }

  private async copy(
    into: Sql,
    { columns, batches }: Load,
    signal?: AbortSignal,
    lines?: Iterable<Uint8Array>,
  ): Promise<number> {
    const { copyIn, copyText } = await import('./copy');
    const { text } = sql`COPY ${into} (${this.statements.names(columns)}) FROM STDIN`.render(() => '');
    return this.connection.inTurn((wire) => copyIn(wire, text, lines ?? copyText(batches)), signal);
  }

  override loadCopyText(
    table: Table,
    columns: readonly Column[],
    lines: Iterable<Uint8Array>,
    signal?: AbortSignal,
  ): Promise<number> {
    return this.copy(this.statements.table(table), { table, columns, batches: [] }, signal, lines);
  }

  override load(load: Load, signal?: AbortSignal): Promise<number> {
    // COPY is not allowed where policies apply.
    return load.table.hasRowSecurity
      ? super.load(load, signal)
      : this.copy(this.statements.table(load.table), load, signal);
  }

  override async loadTogether(loads: readonly Load[], signal?: AbortSignal): Promise<void> {
    if (loads.length === 1 && !loads[0]?.table.hasRowSecurity) return super.loadTogether(loads, signal);
    const inserts: Sql[] = [];
    for (const load of loads) {
      const [table, columns] = [this.statements.table(load.table), this.statements.names(load.columns)];
      const waiting = raw(`kinset_cycle_${inserts.length}`);
      await this.run(
        sql`CREATE TEMPORARY TABLE ${waiting} ON COMMIT DROP AS SELECT ${columns} FROM ${table} WITH NO DATA`,
      );
      await this.copy(waiting, load, signal);
      inserts.push(sql`INSERT INTO ${table} (${columns}) OVERRIDING SYSTEM VALUE SELECT * FROM ${waiting}`);
    }
    await this.run(asOneStatement(inserts), signal);
  }

  override async empty(groups: readonly (readonly Table[])[], signal?: AbortSignal): Promise<void> {
    const { statements } = this;
    // DELETE looks for the children of each row, but only it fires the tables' triggers and heeds their policies.
    if (groups.flat().every(({ triggers, hasRowSecurity }) => triggers.length === 0 && !hasRowSecurity)) {
      await this.run('SAVEPOINT kinset_truncate');
      try {
        await this.run(
          sql`TRUNCATE ${joined(groups.flat().map((table) => statements.table(table)))}`,
          signal,
        );
        return;
      } catch (error) {
        if (!(error instanceof DatabaseError)) throw error;
        await this.run('ROLLBACK TO SAVEPOINT kinset_truncate');
      }
    }
    for (const group of groups)
      await this.run(
        asOneStatement(group.map((table) => sql`DELETE FROM ${statements.table(table)}`)),
        signal,
      );
  }

  override async deleteTogether(statements: readonly Sql[], signal?: AbortSignal): Promise<number> {
    const counts = statements.map((_, index) => raw(`(SELECT count(*) FROM step${index})`));
    const all = asOneStatement(statements.map((statement) => sql`${statement} RETURNING 1`));
    return Number((await this.connection.write(sql`${all} ${joined(counts, ' + ')}`, signal)).rows[0]?.[0]);
  }

  private async sequenceOf(table: Table, { name, defaultValue = '' }: Column): Promise<string> {
    const named = /^nextval\('((?:[^']|'')+)'/.exec(defaultValue)?.[1]?.replaceAll("''", "'");
    const owned = sql`SELECT pg_get_serial_sequence(${this.statements.dialect.tableName(table)}, ${name})`;
    return named ?? textAt((await this.connection.read(owned))[0] ?? [], 0);
  }

  override async advanceSequences(table: Table): Promise<SequenceChange[]> {
    const changes: SequenceChange[] = [];
    for (const column of table.columns.filter(({ autoNumbered }) => autoNumbered)) {
      const [name, value] = [await this.sequenceOf(table, column), this.statements.name(column)];
      try {
        // It never goes back: numbers that it has given out may be in use elsewhere.
        await this.run(sql`SELECT setval(seqrelid, edge) FROM pg_sequence, LATERAL (
            SELECT (CASE WHEN seqincrement > 0 THEN max(${value}) ELSE min(${value}) END)::bigint FROM ${this.statements.table(table)}) AS e(edge)
          WHERE seqrelid = ${name}::regclass
            AND (edge::numeric - coalesce(pg_sequence_last_value(seqrelid), seqstart)) * sign(seqincrement::numeric) >= 0`);
        changes.push({ name });
      } catch (error) {
        if (!(error instanceof DatabaseError)) throw error;
        changes.push({ name, problem: error.message });
      }
    }
    return changes;
  }

  override async transactionId(): Promise<string> {
    return textAt((await this.connection.write(raw('SELECT txid_current()'))).rows[0] ?? [], 0);
  }

  override async hasCommitted(id: string, signal?: AbortSignal): Promise<boolean | undefined> {
    for (;;) {
      const status = textAt(
        (await this.connection.read(sql`SELECT txid_status(${id}::bigint)`, signal))[0] ?? [],
        0,
      );
      if (status !== 'in progress') return status === '' ? undefined : status === 'committed';
      await delay(ASK_AGAIN_MS);
      throwIfCancelled(signal);
    }
  }
}
