import { Cancelled, KinsetError } from '../../core/errors';
import type { Task } from '../../core/task';
import { sameValue, valueAt, type Row } from '../../core/value';
import { counted, grouped } from '../../core/wording';
import { DatabaseError } from '../../sources/database-error';
import type { Changes } from '../../sources/source';
import { AuditTrail } from './audit';
import { deleteEffects } from './delete-effects';
import type { EditRow, Operation, Write } from './edit-row';
import { withInsertDefaults } from './insert-defaults';
import type { EditorPrompts } from './prompts';
import { explainRefusal } from './refusals';
import { RowWriter, type Written } from './row-writer';
import type { Session } from './session';
import { hasSideEffects, showSideEffects } from './side-effects';
import { undoWrite } from './undo-write';
import type { TableWindow } from './window';

export interface RowRef {
  window: TableWindow;
  row: EditRow;
}

export interface Job extends RowRef {
  operation: Operation;
}

/** What one interaction did, as sets of rows, so that a row changed twice counts once. */
class Tally {
  readonly inserted = new Set<EditRow>();
  readonly updated = new Set<EditRow>();
  readonly deleted = new Set<EditRow>();
  readonly restored = new Set<EditRow>();
  /** Left as someone else had changed them. */
  readonly skipped = new Set<EditRow>();
  /** Not deleted, because the user said no. */
  readonly declined = new Set<EditRow>();
  readonly failed = new Map<EditRow, TableWindow>();
}

/** Carries out changes to a session's rows: sends them, flags the outcome and keeps the history for undo. */
export class Editing {
  tally = new Tally();
  private interaction = 0;
  private sequence = 0;
  private sideEffects = false;
  /** Once the database is found locked, the interaction's other rows fail at once instead of each waiting. */
  private lockedOut: DatabaseError | undefined;
  private readonly audit: AuditTrail | undefined;
  private readonly writer: RowWriter;

  constructor(
    readonly session: Session,
    private readonly prompts: EditorPrompts,
  ) {
    this.audit = session.settings.audit ? new AuditTrail(session.source) : undefined;
    this.writer = new RowWriter(session.source, prompts, this.audit);
  }

  /** Starts the next unit of UNDO. */
  beginInteraction(): void {
    this.interaction++;
    this.tally = new Tally();
    this.lockedOut = this.writer.standingAnswer = undefined;
  }

  /** Commits if that is automatic, and shows what triggers and cascades did to the other rows in view. */
  async endInteraction(pageSize: number, commits = true): Promise<void> {
    if (this.sideEffects) await showSideEffects(this.session, pageSize);
    this.sideEffects = false;
    if (commits && this.session.settings.autocommit) await this.commit();
  }

  async commit(): Promise<void> {
    try {
      await this.session.source.commit();
    } catch (error) {
      if (!(error instanceof DatabaseError)) throw error;
      const advice =
        error.facts.refusal === 'other' ? 'ROLLBACK gives the changes up.' : 'Mend that, or ROLLBACK.';
      throw new KinsetError(`Not committed. ${error.message} ${advice}`, error);
    }
  }

  async rollback(): Promise<void> {
    await this.session.source.rollback();
    // A file that someone else has changed is opened anew.
    if (this.session.root.table.file) this.session.source.refreshCatalog();
    this.audit?.forgetHeaders();
    this.session.invalidate(this.session.root);
    this.session.takeGivenUp();
  }

  /** The operation for values typed over a row, which add to any that were refused before. */
  static overtype({ window, row }: RowRef, typed: Changes): Job {
    const { stored } = row;
    const values = new Map([...(row.unsaved ?? []), ...typed]);
    for (const [column, value] of values) {
      if (stored && sameValue(value, valueAt(stored, column.index))) values.delete(column);
    }
    return { window, row, operation: { kind: stored ? 'update' : 'insert', values } };
  }

  /** Runs jobs in order, after asking about deletes that reach other rows. A refused row is flagged, not thrown. */
  async run(jobs: readonly Job[], task: Task): Promise<void> {
    for (const { window, operation } of jobs) {
      const reason =
        operation.kind === 'insert' || operation.kind === 'delete'
          ? window.forbids(operation.kind)
          : undefined;
      if (reason) throw new KinsetError(reason);
    }
    await this.runConfirmed(await this.confirmed(jobs, task), task);
  }

  /** The jobs less the deletes that the user declines. */
  async confirmed(jobs: readonly Job[], task: Task): Promise<Job[]> {
    const { source, catalog, settings } = this.session;
    const deletes = jobs.filter(
      ({ row, operation }) => row.stored && writeFor(row, operation)?.kind === 'delete',
    );
    for (const window of new Set(deletes.map((job) => job.window))) {
      const own = deletes.filter((job) => job.window === window);
      const rows = own.flatMap(({ row }): Row[] => (row.stored ? [row.stored] : []));
      const effects = await deleteEffects(source, catalog, window.table, rows, task.signal);
      const cascades = effects.some(({ relationship }) => relationship.onDelete === 'cascade');
      // Rows that are excluded would go without ever being seen.
      const unseen = own.some(({ row, operation }) => row.excluded && operation.kind === 'delete');
      const asks =
        unseen ||
        cascades ||
        (settings.confirmDeletes && own.some(({ operation }) => operation.kind === 'delete'));
      if (asks && !(await this.prompts.confirmDelete({ table: window.table, rows: rows.length, effects }))) {
        for (const { row } of own) this.tally.declined.add(row);
      }
    }
    return jobs.filter(({ row }) => !this.tally.declined.has(row));
  }

  async runConfirmed(jobs: readonly Job[], task: Task): Promise<void> {
    try {
      for (const [done, job] of jobs.entries()) {
        if (task.signal.aborted)
          throw new Cancelled(`Stopped after ${grouped(done)} of ${counted(jobs.length, 'row')}.`);
        task.progress('Changing rows', done, jobs.length);
        await this.runOne(job);
      }
    } finally {
      removeVanished(jobs);
    }
  }

  private async runOne({ window, row, operation }: Job): Promise<void> {
    if (operation.kind === 'undo' && !row.history.includes(operation.step)) return;
    const write = await this.completed(window, row, operation);
    const fail = (error: KinsetError): void => {
      row.failure = { operation, error, interaction: this.interaction };
      this.tally.failed.set(row, window);
    };
    row.draft = row.failure = undefined;
    this.tally.failed.delete(row);
    if (write === 'declined')
      return fail(new KinsetError('Values are missing for some columns of the new row.'));
    if (!write) return this.record(row, operation, { before: row.stored, after: row.stored, skipped: false });
    try {
      if (this.lockedOut) throw this.lockedOut;
      this.record(
        row,
        operation,
        await this.writer.write(window, row.stored, write, operation.kind === 'undo'),
      );
      this.sideEffects ||= hasSideEffects(this.session.catalog, window.table);
    } catch (error) {
      if (!(error instanceof DatabaseError)) throw error;
      if (error.facts.refusal === 'locked' || error.facts.refusal === 'unreachable') this.lockedOut = error;
      const { source, catalog } = this.session;
      fail(await explainRefusal(source, catalog, { table: window.table, write, stored: row.stored }, error));
    }
  }

  private async completed(
    window: TableWindow,
    row: EditRow,
    operation: Operation,
  ): Promise<Write | 'declined' | undefined> {
    if (operation.kind === 'undo') return undoWrite(row, operation.step, window.table);
    if (operation.kind !== 'insert') return writeFor(row, operation);
    const values = await withInsertDefaults(this.session, this.prompts, window.table, operation.values);
    return values ? { kind: 'insert', values } : 'declined';
  }

  private record(row: EditRow, operation: Operation, { before, after, skipped }: Written): void {
    const seen = row.stored;
    row.stored = after;
    if (skipped) {
      // The row is someone else's work now, and undo has no claim on it.
      row.history.length = 0;
      this.tally.skipped.add(row);
    } else if (operation.kind === 'undo') {
      row.history.length = row.history.indexOf(operation.step);
      this.tally.restored.add(row);
    } else if (operation.kind === 'delete' && seen && !before) {
      // Someone else deleted it first, so there is nothing of ours to undo.
      row.history.length = 0;
      this.tally.deleted.add(row);
    } else if (before !== after) {
      const columns = operation.kind === 'update' ? [...operation.values.keys()] : [];
      row.history.push({
        sequence: ++this.sequence,
        interaction: this.interaction,
        before: before ?? seen,
        after,
        columns,
      });
      this.tally[operation.kind === 'insert' ? 'inserted' : after ? 'updated' : 'deleted'].add(row);
    }
  }
}

/** What an operation other than an undo sends; nothing if the row is as wanted already. */
function writeFor(row: EditRow, operation: Operation): Write | undefined {
  if (operation.kind === 'undo') return operation.step.before ? undefined : { kind: 'delete' };
  if (operation.kind === 'delete') return row.stored ? operation : undefined;
  return operation.kind === 'update' && operation.values.size === 0 ? undefined : operation;
}

/** An added row that is not in the database, and has no past or error to show, leaves the window. */
export function removeVanished(rows: readonly RowRef[]): void {
  for (const window of new Set(rows.map((ref) => ref.window))) {
    const vanished = rows
      .map(({ row }) => row)
      .filter((row) => !row.fetched && !row.stored && !row.failure && !row.draft && row.history.length === 0);
    if (vanished.length > 0) window.set.remove(new Set(vanished));
  }
}
