import type { Table } from '../../core/table';
import { DatabaseError } from '../database-error';
import { BulkWriter, type SequenceChange } from '../sql/bulk-writer';
import { raw, sql } from '../sql/fragment';

export class MysqlBulkWriter extends BulkWriter {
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
