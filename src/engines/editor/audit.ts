import { loginName } from '../../core/locations';
import type { Column, Table } from '../../core/table';
import { valueAt, valueLiteral, type Row } from '../../core/value';
import { localTimestamp } from '../../core/wording';
import type { OwnTable, SourceWriter } from '../../sources/source';

const IMAGE_LENGTH = 3950;

const AUDIT_TABLE: OwnTable = {
  name: 'kinset_audit',
  columns: [
    { name: 'TYPE', type: 'text', length: 3 },
    { name: 'ACTION', type: 'text', length: 3 },
    { name: 'TIMESTAMP', type: 'timestamp' },
    { name: 'USERID', type: 'text', length: 128 },
    { name: 'TBCREATOR', type: 'text', length: 128 },
    { name: 'TBNAME', type: 'text', length: 128 },
    { name: 'SEQNO', type: 'integer' },
    { name: 'IMAGE', type: 'text', length: IMAGE_LENGTH },
  ],
};

/** Records each change in the user's database, in the transaction that makes it. */
export class AuditTrail {
  private provided = false;
  private readonly headers = new Map<Table, string>();

  constructor(private readonly source: SourceWriter) {}

  async prepare(): Promise<void> {
    if (!this.provided) await this.source.provideTable(AUDIT_TABLE);
    this.provided = true;
  }

  /** A rollback may have taken headers with it. */
  forgetHeaders(): void {
    this.headers.clear();
  }

  async record(
    table: Table,
    columns: readonly Column[],
    before: Row | undefined,
    after: Row | undefined,
  ): Promise<void> {
    const action = before ? (after ? 'UPD' : 'DEL') : 'INS';
    const stamp = [action, localTimestamp(), loginName(), table.schema, table.name];
    const image = (row: Row): string =>
      columns
        .map((column) => (column.computed && !before ? 'n/a' : valueLiteral(valueAt(row, column.index))))
        .join(', ');
    const header = columns.map((column) => column.name).join(', ');

    const rows: Row[] = [];
    const add = (type: string, text: string): void => {
      const parts = text.match(new RegExp(`.{1,${IMAGE_LENGTH}}`, 'gsu')) ?? [];
      rows.push(...parts.map((part, index) => [type, ...stamp, BigInt(index + 1), part]));
    };
    if (this.headers.get(table) !== header) add('HDR', header);
    if (before) add('BEF', image(before));
    if (after) add('AFT', image(after));
    await this.source.append(AUDIT_TABLE, rows);
    this.headers.set(table, header);
  }
}
