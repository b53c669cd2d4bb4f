import type { Task } from '../../core/task';
import type { Step } from './edit-row';
import { removeVanished, type Editing, type Job, type RowRef } from './editing';
import type { Session } from './session';

export type UndoScope = 'last' | 'all' | 'errors';

/** Every row in memory, in all visible windows. */
export function sessionRows(session: Session): RowRef[] {
  return session.chain.flatMap((window) => window.set.rows.map((row) => ({ window, row })));
}

/** Takes each row back to its last valid state. A failed insert has none, and leaves the window. */
function dropFailures(editing: Editing, rows: readonly RowRef[]): void {
  for (const { row } of rows) {
    row.failure = undefined;
    editing.tally.failed.delete(row);
    editing.tally.restored.add(row);
  }
  removeVanished(rows);
}

/**
 * Reverts steps, newest first, which passes only through states that the database has accepted before. Where
 * steps were undone out of turn, one row may have to wait for another, so refusals get further rounds.
 */
async function revert(
  editing: Editing,
  rows: readonly RowRef[],
  picks: (step: Step) => boolean,
  task: Task,
): Promise<void> {
  const steps = rows.flatMap((ref) => ref.row.history.filter(picks).map((step) => ({ ...ref, step })));
  steps.sort((a, b) => b.step.sequence - a.step.sequence);
  const all = steps.map(({ step, ...ref }): Job => ({ ...ref, operation: { kind: 'undo', step } }));
  for (
    let jobs = await editing.confirmed(all, task), left = Infinity;
    jobs.length > 0 && jobs.length < left;
  ) {
    left = jobs.length;
    await editing.runConfirmed(jobs, task);
    jobs = jobs.filter(
      ({ row, operation }) => operation.kind === 'undo' && row.history.includes(operation.step),
    );
  }
}

/** The interaction in which a row was refused, unless what was refused was itself an undo. */
function refusedIn({ row: { failure } }: RowRef): number {
  return failure && failure.operation.kind !== 'undo' ? failure.interaction : 0;
}

/** UNDO over all windows. `last` is the latest interaction that changed, or tried to change, anything. */
export async function undoSession(editing: Editing, scope: UndoScope, task: Task): Promise<void> {
  const rows = sessionRows(editing.session).filter(({ row }) => row.failure ?? row.history.length > 0);
  if (scope !== 'last') return undoRows(editing, rows, scope, task);
  const latest = rows.reduce(
    (most, ref) => Math.max(most, refusedIn(ref), ref.row.history.at(-1)?.interaction ?? 0),
    0,
  );
  dropFailures(
    editing,
    rows.filter((ref) => refusedIn(ref) === latest),
  );
  await revert(editing, rows, (step) => step.interaction === latest, task);
}

/** UNDO of some rows. `last` is each row's own latest change. */
export async function undoRows(
  editing: Editing,
  rows: readonly RowRef[],
  scope: UndoScope,
  task: Task,
): Promise<void> {
  const latestSteps = new Set(
    rows.filter((ref) => refusedIn(ref) === 0).map(({ row }) => row.history.at(-1)),
  );
  dropFailures(
    editing,
    rows.filter((ref) => (scope === 'last' ? refusedIn(ref) > 0 : ref.row.failure)),
  );
  if (scope !== 'errors')
    await revert(editing, rows, (step) => scope === 'all' || latestSteps.has(step), task);
}

/** Runs every refused operation again, and again for as long as that clears some. Returns how many there were. */
export async function retryFailures(editing: Editing, task: Task): Promise<number> {
  const failed = sessionRows(editing.session).flatMap((ref) =>
    ref.row.failure ? [{ ...ref, ...ref.row.failure }] : [],
  );
  failed.sort((a, b) => a.interaction - b.interaction);
  for (
    let jobs = await editing.confirmed(failed, task), left = Infinity;
    jobs.length > 0 && jobs.length < left;
  ) {
    left = jobs.length;
    await editing.runConfirmed(jobs, task);
    jobs = jobs.filter(({ row }) => row.failure);
  }
  return failed.length;
}
