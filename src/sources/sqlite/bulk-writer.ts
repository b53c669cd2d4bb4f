import type { Table } from '../../core/table';
import type { Value } from '../../core/value';
import { BulkWriter, type Load } from '../sql/bulk-writer';
import { NOTHING, sql } from '../sql/fragment';
import { isRawText, type SqliteConnection } from './connection';

export class SqliteBulkWriter extends BulkWriter {
  declare protected readonly connection: SqliteConnection;

  // With checks merely deferred, each new parent would scan its children for as long as any row waits for its own.
  protected foreignKeyChecks(on: boolean): string {
    return `PRAGMA foreign_keys = ${on ? 'ON' : 'OFF'}`;
  }

  /** Its transaction locks the whole file in any case. */
  protected start(): Promise<void> {
    return this.connection.begin();
  }

  override checksLate({ constraints }: Table): boolean {
    return constraints.some(({ text }) => /\bINITIALLY\s+DEFERRED\b/i.test(text));
  }

  override async load({ table, columns, batches }: Load, signal?: AbortSignal): Promise<number> {
    const { statements } = this;
    const modifier = statements.dialect.writeModifier?.(table) ?? NOTHING;
    const target = {
      into: sql`INSERT${modifier} INTO ${statements.table(table)} (${statements.names(columns)})`.render(
        () => '',
      ).text,
      columns: columns.map(() => ({ storage: 'text' as const, scale: undefined })),
    };
    let count = 0;
    for (const rows of batches) {
      const values: Value[] = [];
      for (const row of rows) for (const value of row) values.push(value);
      count += values.some(isRawText)
        ? await super.load({ table, columns, batches: [rows] }, signal)
        : await this.connection.load(target, values, signal);
    }
    return count;
  }
}
