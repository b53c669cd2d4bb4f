import type { Table } from '../../core/table';
import { DatabaseError } from '../database-error';
import { BulkWriter, type SequenceChange } from '../sql/bulk-writer';
import { textAt } from '../sql/catalog-rows';
import { raw, Sql, sql } from '../sql/fragment';

export class MysqlBulkWriter extends BulkWriter {
  private seesAll: boolean | undefined;

  protected foreignKeyChecks(on: boolean): string {
    return `SET SESSION foreign_key_checks = ${Number(on)}`;
  }

  /** LOCK TABLES would end the transaction. At this isolation level, locking every row also locks the gaps between. */
  protected override async start(locked: readonly Table[]): Promise<void> {
    if (locked.length > 0) await this.run('SET TRANSACTION ISOLATION LEVEL REPEATABLE READ');
    await this.connection.begin();
    for (const table of locked) await this.countEqual(table, [], []);
  }

  /** This looks into every database on the server, which is why the catalog does not. */
  override async unlistedChild({ schema, name }: Table): Promise<string | undefined> {
    const rows = await this.connection
      .read(sql`SELECT DISTINCT table_schema, table_name FROM information_schema.key_column_usage
      WHERE referenced_table_schema = ${schema} AND referenced_table_name = ${name} AND table_schema <> ${schema}`);
    const { tables } = await this.reader.catalog();
    return rows
      .find(([owner, child]) => !tables.some((table) => table.schema === owner && table.name === child))
      ?.join('.');
  }

  /** The server shows a table's foreign keys only to a user who has a privilege on it. */
  override async blindSpot(): Promise<string | undefined> {
    if (this.seesAll === undefined) {
      const grants = (await this.connection.read(raw('SHOW GRANTS'))).map((row) => textAt(row, 0));
      this.seesAll =
        grants.some((grant) =>
          /^GRANT .*\b(ALL|INSERT|UPDATE|DELETE|REFERENCES)\b.* ON \*\.\* /.test(grant),
        ) && !grants.some((grant) => /^(REVOKE|DENY)/.test(grant));
    }
    return this.seesAll
      ? undefined
      : 'This user may not see every table on the server, so no delete cascades: a row of an unseen table may be left without its parent. REFERENCES ON *.* would show them all.';
  }

  /** With the checks on, a delete is refused by a key that restricts it; with them off, it cascades nowhere. */
  override async delete(statement: Sql, signal?: AbortSignal): Promise<number> {
    if (!this.checksForeignKeys || !(await this.blindSpot())) return super.delete(statement, signal);
    const fault = await this.attempt(
      () => this.run(statement, signal),
      () => false,
    );
    if (fault) throw fault;
    return this.withoutForeignKeyChecks(() => this.run(statement, signal));
  }

  override async unreadPart(table: Table): Promise<string | undefined> {
    const from = this.statements.table(table);
    try {
      await this.connection.read(sql`SELECT * FROM ${from} LIMIT 0`);
    } catch (error) {
      if (error instanceof DatabaseError && /error 114[23]$/.test(error.facts.code ?? ''))
        return 'it has columns that this user may not read.';
      throw error;
    }
    const unusual = await this.connection
      .read(sql`SELECT column_name, character_set_name FROM information_schema.columns
      WHERE table_schema = ${table.schema} AND table_name = ${table.name} AND character_set_name NOT REGEXP '^(utf8|latin1|binary)'`);
    for (const [column, charset] of unusual.map((row) => [textAt(row, 0), textAt(row, 1)] as const)) {
      const name = raw(this.statements.dialect.quote(column));
      const back = sql`CONVERT(CONVERT(${name} USING utf8mb4) USING ${raw(charset)})`;
      const lossy = await this.connection.read(
        sql`SELECT 1 FROM ${from} WHERE HEX(${name}) <> HEX(${back}) LIMIT 1`,
      );
      if (lossy.length > 0)
        return `${column} has ${charset} text that would not come back from Unicode as the same bytes.`;
    }
    return undefined;
  }

  /** AUTO_INCREMENT follows the rows by itself; a MariaDB sequence does not. */
  override async advanceSequences(table: Table): Promise<SequenceChange[]> {
    const changes: SequenceChange[] = [];
    for (const column of table.columns) {
      const sequence = /^nextval\((`.+`)\)$/.exec(column.defaultValue ?? '')?.[1];
      if (sequence === undefined) continue;
      const [[highest = null] = []] = await this.connection.read(
        sql`SELECT max(${this.statements.name(column)}) FROM ${this.statements.table(table)}`,
      );
      const name = sequence.replaceAll('`', '');
      try {
        if (typeof highest === 'bigint')
          await this.run(sql`DO SETVAL(${raw(sequence)}, ${raw(String(highest))})`);
        changes.push({ name });
      } catch (error) {
        if (!(error instanceof DatabaseError)) throw error;
        changes.push({ name, problem: error.message });
      }
    }
    return changes;
  }
}
