import { KinsetError } from '../../core/errors';
import type { Column, Table } from '../../core/table';
import type { Row, Value } from '../../core/value';
import { DatabaseError } from '../database-error';
import { BulkWriter, type Load } from '../sql/bulk-writer';
import type { Draft } from './record-file';
import type { Staging } from './staging';

export function draftOf(table: Table, columns: readonly Column[], values: Row): Draft {
  const draft = Array<Value | undefined>(table.columns.length).fill(undefined);
  for (const [place, { index }] of columns.entries())
    if (index < draft.length) draft[index] = values[place] ?? null;
  return draft;
}

/** A value that its field cannot hold is the row's fault, as it is in a database. */
export function refusing<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof KinsetError
      ? new DatabaseError(error.message, { refusal: 'check', native: '' })
      : error;
  }
}

export class FileBulkWriter extends BulkWriter {
  declare protected readonly connection: Staging;

  protected foreignKeyChecks(): undefined {
    return undefined;
  }

  protected start(): Promise<void> {
    return this.connection.begin();
  }

  /** Each row becomes a record now, so that one that cannot is refused here and not by the commit. */
  override async load({ table, columns, batches }: Load, signal?: AbortSignal): Promise<number> {
    const { connection } = this;
    const source = connection.files.of(table);
    await connection.provide(source, signal);
    const records = await source.records();
    let count = 0;
    for (const rows of batches) {
      const whole = rows.map((row) =>
        refusing(() => records.checked(records.file.format.encode(draftOf(table, columns, row)))),
      );
      await connection.load(table, table.columns, whole, signal);
      count += rows.length;
    }
    return count;
  }
}
