import { setTimeout as delay } from 'node:timers/promises';
import type { Catalog } from '../../core/catalog';
import { itemAt, KinsetError, throwIfCancelled } from '../../core/errors';
import type { Task } from '../../core/task';
import type { Row } from '../../core/value';
import { counted } from '../../core/wording';
import { numberOf, type Stretch } from '../../sources/extract/extract-file';
import type { Source } from '../../sources/source';
import { chunksOf } from '../../sources/sql/row-remover';
import type { ActionPlan } from '../actions/events';
import { ROW_STATUS, TableActions, type Tally } from '../actions/table-actions';
import { CommitClock } from '../insert/commit-clock';
import { addCounts, noCounts, type ControlFile, type Discard } from '../insert/control-file';
import { parentsFirst } from '../insert/load-order';
import { USUAL_BATCH, type Pacing } from './archive-request';
import { referrersOf } from './delete-checks';
import { DeleteCommits } from './delete-commits';
import { DeleteUnit, type DeleteWork } from './delete-unit';
import type { LiveRows } from './live-rows';
import { rowsIn, type Ranges } from './marks';
import { Sweeper } from './sweeper';

/** A table, and its rows that are for deletion. */
export interface Target {
  finder: LiveRows;
  ranges: Ranges;
}

/** Some rows that are locked and checked in one go: a stretch of the file or, in a retry, those of some numbers. */
interface Batch {
  count: number;
  stretch?: Stretch;
  numbers?: number[];
}

const noWork = ({ finder }: Target): DeleteWork => ({
  ...{ table: finder.pairing.from.name, ...noCounts() },
  ...{ deleted: 0, absent: 0, retried: [], discards: [] },
});

const statusOf = ({ deleted, absent }: DeleteWork): number =>
  ROW_STATUS[deleted > 0 ? 'done' : absent > 0 ? 'absent' : 'failed'];

/** Deletes the marked rows of an archive, children first, and keeps the control file in step with each commit. */
export class Deleter {
  private readonly unit: DeleteUnit;
  private readonly commits: DeleteCommits;
  private readonly actions = new Map<Target, TableActions | undefined>();
  private readonly startedAt = performance.now();
  private readonly tally: Tally;

  constructor(
    private readonly source: Source,
    private readonly catalog: Catalog,
    private readonly targets: readonly Target[],
    private readonly control: ControlFile,
    private readonly pacing: Pacing,
    private readonly task: Task,
  ) {
    this.unit = new DeleteUnit(source, catalog, task.signal);
    this.commits = new DeleteCommits(
      source,
      targets.map(({ finder }) => finder),
      control,
    );
    this.tally = { done: 0, errors: 0, total: targets.reduce((sum, { ranges }) => sum + rowsIn(ranges), 0) };
  }

  private get isAtLimit(): boolean {
    return this.tally.errors >= (this.pacing.discardLimit || Infinity);
  }

  /** Before each transaction, so that a run that has nothing left to do is not stopped. */
  private async pace(): Promise<void> {
    const [{ pause, timeLimit, discardLimit = 0 }, { signal }] = [this.pacing, this.task];
    if (pause && this.commits.count > 0) await delay(pause, undefined, { signal }).catch(() => undefined);
    throwIfCancelled(signal);
    if (this.isAtLimit)
      throw new KinsetError(`Stopped at the limit of ${counted(discardLimit, 'withheld row')}.`);
    if (timeLimit && this.commits.count > 0 && performance.now() - this.startedAt >= timeLimit * 1000)
      throw new KinsetError(`Stopped at the time limit of ${counted(timeLimit, 'second')}.`);
  }

  private *batchesOf({ finder, ranges }: Target, retries: boolean, size: number): Generator<Batch> {
    const { file, from } = finder.pairing;
    for (const numbers of chunksOf(retries ? this.control.retriable(from.name) : [], size))
      yield { count: numbers.length, numbers };
    const reached = this.control.reached(from.name);
    for (const [first, last] of ranges)
      for (const stretch of file.stretches(from, Math.max(first, reached + 1), last, size))
        yield { count: stretch[1] - stretch[0] + 1, stretch };
  }

  private async deleteBatch(
    target: Target,
    { numbers = [], stretch }: Batch,
  ): Promise<{ work: DeleteWork; commits: boolean }> {
    const [{ finder }, actions] = [target, this.actions.get(target)];
    const { file, from } = finder.pairing;
    const rows = stretch ? [...file.rows(from, ...stretch)].flat() : file.rowsNumbered(from, numbers);
    const run = async (): Promise<DeleteWork> => itemAt(await this.unit.run([{ finder, rows }], false), 0);
    if (!actions?.hasRowActions) return { work: await run(), commits: false };
    const { result, discard, commits } = await actions.around(itemAt(rows, 0), run, statusOf);
    return { work: result ?? { ...noWork(target), discards: discard ? [discard] : [] }, commits };
  }

  private async deleteTable(target: Target, retries: boolean, isInCycle: boolean): Promise<void> {
    const { source, task, tally, pacing } = this;
    const [{ pairing }, actions] = [target.finder, this.actions.get(target)];
    const clock = new CommitClock(pacing, USUAL_BATCH);
    const sweeper = actions?.hasRowActions
      ? undefined
      : Sweeper.of(source, this.catalog, pairing, task.signal);
    const reached = this.control.reached(pairing.from.name);
    const before = rowsIn(
      target.ranges.map(([first, last]) => [first, Math.max(first - 1, Math.min(last, reached))]),
    );
    tally.done += before;
    if (actions) actions.tally.done = before;
    const batches = this.batchesOf(
      target,
      retries,
      actions?.hasRowActions ? 1 : Math.min(clock.interval, USUAL_BATCH),
    );
    let unit: DeleteWork | undefined;
    for (let step = batches.next(), next; !step.done; step = next) {
      const [{ count, stretch, numbers = [] }, coming] = [
        step.value,
        (next = batches.next()).done ? undefined : next.value,
      ];
      task.progress(`Deleting from ${pairing.to.label}`, tally.done, tally.total);
      if (!unit) {
        await this.pace();
        await source.bulk.begin({ locked: pacing.lockTables ? [pairing.to] : [] });
        clock.start();
      }
      unit ??= noWork(target);
      const { work, commits } =
        stretch && (await sweeper?.sweep(stretch, coming?.stretch))
          ? { work: { ...noWork(target), deleted: count, witness: stretch[0] }, commits: false }
          : await this.deleteBatch(target, step.value);
      addCounts(unit, work);
      Object.assign(unit, { witness: work.witness ?? unit.witness, upTo: stretch?.[1] ?? unit.upTo });
      unit.discards.push(...work.discards);
      unit.retried.push(...numbers);
      // In a cycle, a row that is referred to has another try.
      tally.errors += work.discards.filter(({ status }) => !isInCycle || status !== 'RI ERROR').length;
      tally.done += stretch ? count : 0;
      clock.add(count);
      if (coming && !commits && !this.isAtLimit && clock.room >= coming.count) continue;
      await this.commits.commit([unit]);
      unit = undefined;
    }
    if (actions) actions.tally.done = actions.tally.total;
  }

  /** The rows that only waited for each other go in one transaction. */
  private async deleteCycle(members: readonly Target[]): Promise<void> {
    const waiting = members.flatMap((target) => {
      const { file, from } = target.finder.pairing;
      const numbers = this.control.retriable(from.name);
      const rows = [...chunksOf(numbers, USUAL_BATCH)].flatMap((some) => file.rowsNumbered(from, some));
      return rows.length > 0
        ? { finder: target.finder, actions: this.actions.get(target), numbers, rows }
        : [];
    });
    if (waiting.length === 0) return;
    await this.pace();
    const putOff = waiting.flatMap(({ finder }) => this.catalog.referencesTo(finder.pairing.to));
    const left = waiting.map(() => new Map<number, Discard>());
    // An action has run for each row that is tried, so the rows are tried again without those that stayed.
    for (let isSettled = false; !isSettled;) {
      await this.source.bulk.begin({ putOff }, this.task.signal);
      const portions = [];
      for (const [at, { finder, actions, rows }] of waiting.entries()) {
        const isTried = (row: Row): boolean => !itemAt(left, at).has(numberOf(row));
        for (const discard of (await actions?.beforeAll(rows.filter(isTried))) ?? [])
          itemAt(left, at).set(discard.row, discard);
        portions.push({ finder, rows: rows.filter(isTried) });
      }
      const work = await this.unit.run(portions, true);
      isSettled = work.every(
        ({ discards }, at) => discards.length === 0 || !itemAt(waiting, at).actions?.hasRowActions,
      );
      for (const [at, { discards }] of work.entries())
        for (const each of discards) itemAt(left, at).set(each.row, each);
      for (const [at, { actions, rows }] of waiting.entries()) {
        const undone = isSettled
          ? await actions?.afterAll(rows, [...itemAt(left, at).values()], true)
          : undefined;
        if (undone) itemAt(left, at).set(undone.row, undone);
        isSettled &&= !undone;
      }
      if (!isSettled) await this.source.bulk.end('rollback');
      else {
        const parts = work.map((each, at) => ({
          ...each,
          discards: [...itemAt(left, at).values()],
          retried: itemAt(waiting, at).numbers,
        }));

        await this.commits.commit(parts);
      }
    }
    for (const discards of left)
      this.tally.errors += [...discards.values()].filter(({ status }) => status === 'RI ERROR').length;
  }

  /** A restart goes on where the rows end. Once there are none left, a further run tries the withheld ones again. */
  async run(plan: ActionPlan | undefined): Promise<void> {
    const { source, catalog, targets, control, actions } = this;
    const run = { overall: () => this.tally, signal: this.task.signal };
    for (const target of targets)
      actions.set(
        target,
        await TableActions.of(source, target.finder.pairing, plan, run, rowsIn(target.ranges)),
      );
    await this.commits.settleIntent();
    const retries = targets.every(
      ({ finder, ranges }) => control.reached(finder.pairing.from.name) >= itemAt(ranges, -1)[1],
    );
    const tables = targets.map(({ finder }) => finder.pairing.to);
    const relationships = tables.flatMap((table) => referrersOf(catalog, table));
    for (const group of parentsFirst(catalog, tables, relationships).reverse()) {
      const members = targets.filter(({ finder }) => group.tables.includes(finder.pairing.to));
      const isCycle = group.cycle.length > 0;
      for (const target of members) {
        await actions.get(target)?.once('first', control);
        await this.deleteTable(target, retries, isCycle);
      }
      if (isCycle) await this.deleteCycle(members);
      for (const target of members) await actions.get(target)?.once('last', control);
    }
  }
}
