import { KinsetError } from '../../core/errors';
import { storedColumns, type Column, type Table } from '../../core/table';
import { sameRow, valueAt, type Row, type Value } from '../../core/value';
import { DatabaseError, TransactionLost } from '../../sources/database-error';
import type { Changes, Source } from '../../sources/source';
import type { AuditTrail } from './audit';
import type { Write } from './edit-row';
import { SessionEnded, type Conflict, type EditorPrompts, type Resolution } from './prompts';
import type { TableWindow } from './window';

/** `skipped` means that someone else had changed the row and it was left to them. */
export interface Written {
  before: Row | undefined;
  after: Row | undefined;
  skipped: boolean;
}

/** The values that would insert a row again as it was. */
export function imageOf(row: Row, columns: readonly Column[]): Map<Column, Value> {
  return new Map(
    columns.filter((column) => !column.computed).map((column) => [column, valueAt(row, column.index)]),
  );
}

/** Sends one row's change to the database, having checked under a lock that nobody else changed the row. */
export class RowWriter {
  /** The answer that the user gave for all conflicts of this interaction. */
  standingAnswer: Resolution | undefined;

  constructor(
    private readonly source: Source,
    private readonly prompts: EditorPrompts,
    private readonly audit: AuditTrail | undefined,
  ) {}

  async write(window: TableWindow, seen: Row | undefined, write: Write, isUndo: boolean): Promise<Written> {
    if (this.audit) await this.auditing(this.audit.prepare());
    const attempt = await this.attempt(window, seen, seen, write);
    if (!attempt.skipped || !seen) return attempt;

    const { table } = window;
    const action = isUndo ? 'undo' : write.kind === 'delete' ? 'delete' : 'update';
    const conflict: Conflict = { table, action, seen, current: attempt.before, volatile: false };
    const answer = this.standingAnswer ?? (await this.prompts.resolveConflict(conflict));
    if (answer.endsWith('all')) this.standingAnswer = answer;
    if (answer.startsWith('skip')) return attempt;
    if (answer !== 'quit') {
      const second = await this.attempt(window, seen, attempt.before, write);
      if (!second.skipped) return second;
      await this.prompts.resolveConflict({ ...conflict, current: second.before, volatile: true });
    }
    await this.source.rollback();
    throw new SessionEnded('The session was quit. Its uncommitted changes were rolled back.');
  }

  /** Writes only if the row is still as `expected`. No lock is held after a miss, unless earlier changes hold one. */
  private attempt(
    window: TableWindow,
    seen: Row | undefined,
    expected: Row | undefined,
    write: Write,
  ): Promise<Written> {
    const { table, settings } = window;
    return this.source.atomically(async () => {
      const before = seen && (await this.source.lockRow(table, seen));
      if (write.kind === 'delete' && !before) return { before, after: undefined, skipped: false };
      const unchanged = before && expected ? sameRow(before, expected) : before === expected;
      if (!unchanged) return { before, after: before, skipped: true };
      const after = await this.send(table, seen, before, write);
      // Hidden columns come last, so that an image is always the whole row.
      const columns = [...settings.columns]
        .sort((a, b) => Number(a.hidden) - Number(b.hidden))
        .map(({ column }) => column);
      if (this.audit) await this.auditing(this.audit.record(table, columns, before, after));
      return { before, after, skipped: false };
    });
  }

  private async send(
    table: Table,
    seen: Row | undefined,
    before: Row | undefined,
    write: Write,
  ): Promise<Row | undefined> {
    if (write.kind === 'delete') {
      if (before) await this.source.delete(table, before);
      return undefined;
    }
    if (before) return this.source.update(table, before, write.values);
    const values = seen ? new Map([...imageOf(seen, storedColumns(table)), ...write.values]) : write.values;
    return this.source.insert(table, await this.withFreeLocator(table, values));
  }

  /** A row that comes back gets its old address, and so its old place, unless a newer row has taken it. */
  private async withFreeLocator(table: Table, values: Changes): Promise<Changes> {
    const { locator } = table;
    const address = locator && values.get(locator);
    if (!locator || address === undefined) return values;
    const taken = await this.source.count({ table, match: { columns: [locator], keys: [[address]] } });
    return taken === 0 ? values : new Map([...values].filter(([column]) => column !== locator));
  }

  private async auditing(work: Promise<void>): Promise<void> {
    try {
      await work;
    } catch (error) {
      const isPassing = error instanceof DatabaseError && error.facts.refusal === 'locked';
      if (isPassing || error instanceof TransactionLost || !(error instanceof KinsetError)) throw error;
      await this.source.rollback();
      throw new SessionEnded(
        `The audit trail failed, so the session ended and rolled back. ${error.message}`,
        {
          detail: error.detail,
        },
      );
    }
  }
}
