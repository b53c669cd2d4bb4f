import { setTimeout as delay } from 'node:timers/promises';
import type { Catalog } from '../../core/catalog';
import { itemAt, KinsetError, throwIfCancelled } from '../../core/errors';
import type { Task } from '../../core/task';
import { counted } from '../../core/wording';
import { numberOf } from '../../sources/extract/extract-file';
import type { Source } from '../../sources/source';
import { chunksOf } from '../../sources/sql/row-remover';
import type { ControlFile, Evidence } from '../insert/control-file';
import { parentsFirst } from '../insert/load-order';
import { USUAL_BATCH, type Pacing } from './archive-request';
import { referrersOf } from './delete-checks';
import { DeleteUnit, type DeleteWork, type Portion } from './delete-unit';
import type { LiveRows } from './live-rows';
import { rowsIn, type Ranges } from './marks';

/** A table, and its rows that are for deletion. */
export interface Target {
  finder: LiveRows;
  ranges: Ranges;
}

/** Deletes the marked rows of an archive, children first, and keeps the control file in step with each commit. */
export class Deleter {
  private readonly unit: DeleteUnit;
  private readonly startedAt = performance.now();
  private readonly total: number;
  private done = 0;
  private withheld = 0;
  private commits = 0;

  constructor(
    private readonly source: Source,
    private readonly catalog: Catalog,
    private readonly targets: readonly Target[],
    private readonly control: ControlFile,
    private readonly pacing: Pacing,
    private readonly task: Task,
  ) {
    this.unit = new DeleteUnit(source, catalog, task.signal);
    this.total = targets.reduce((sum, { ranges }) => sum + rowsIn(ranges), 0);
  }

  private copiesOf(table: string, row: number): Promise<number> {
    const { finder } = itemAt(
      this.targets.filter((each) => each.finder.pairing.from.name === table),
      0,
    );
    const { pairing } = finder;
    return finder.copiesOf(itemAt(pairing.prepare(pairing.file.rowsNumbered(pairing.from, [row])), 0));
  }

  /** To do a commit again could delete a second copy of a row that has no key. */
  private async settleIntent(): Promise<void> {
    const { bulk } = this.source;
    const { witness } = this.control.facts.intent?.evidence ?? {};
    if (!witness) return this.control.settle(false);
    await bulk.begin();
    const copies = await this.copiesOf(witness.table, witness.row);
    await bulk.end('rollback');
    this.control.settle(copies <= witness.equal);
  }

  private async commit(work: readonly DeleteWork[]): Promise<void> {
    const { table = '', witness: row } = work.find(({ witness }) => witness !== undefined) ?? {};
    const isKeyed = this.targets.some(
      ({ finder: { pairing } }) => pairing.from.name === table && pairing.isKeyEnforced,
    );
    const evidence: Evidence = {
      witness:
        row === undefined ? undefined : { table, row, equal: isKeyed ? 0 : await this.copiesOf(table, row) },
    };
    this.control.update({
      intent: { work: work.map((each) => ({ ...each, witness: undefined })), evidence },
    });
    await this.source.bulk.end('commit');
    this.control.settle(true);
    this.commits++;
  }

  /** Before each transaction, so that a run that has nothing left to do is not stopped. */
  private async pace(label: string): Promise<void> {
    const { pause, timeLimit, discardLimit } = this.pacing;
    const { task } = this;
    task.progress(`Deleting from ${label}`, this.done, this.total);
    if (pause && this.commits > 0)
      await delay(pause, undefined, { signal: task.signal }).catch(() => undefined);
    throwIfCancelled(task.signal);
    if (discardLimit && this.withheld >= discardLimit)
      throw new KinsetError(`Stopped at the limit of ${counted(discardLimit, 'withheld row')}.`);
    if (timeLimit && this.commits > 0 && performance.now() - this.startedAt >= timeLimit * 1000)
      throw new KinsetError(`Stopped at the time limit of ${counted(timeLimit, 'second')}.`);
  }

  private async deleteBatch(portion: Portion, isRetry: boolean, isInCycle: boolean): Promise<void> {
    const { finder, rows } = portion;
    await this.pace(finder.pairing.to.label);
    await this.source.bulk.begin();
    const work = itemAt(await this.unit.run([portion], false), 0);
    await this.commit([
      { ...work, ...(isRetry ? { retried: rows.map(numberOf) } : { upTo: numberOf(itemAt(rows, -1)) }) },
    ]);
    // In a cycle, a row that is referred to has another try.
    this.withheld += work.discards.filter(({ status }) => !isInCycle || status !== 'RI ERROR').length;
    this.done += isRetry ? 0 : rows.length;
  }

  private async deleteTable({ finder, ranges }: Target, retries: boolean, isInCycle: boolean): Promise<void> {
    const { file, from } = finder.pairing;
    const size = Math.min(this.pacing.commitEvery || USUAL_BATCH, USUAL_BATCH);
    for (const numbers of chunksOf(retries ? this.control.retriable(from.name) : [], size))
      await this.deleteBatch({ finder, rows: file.rowsNumbered(from, numbers) }, true, isInCycle);
    const reached = this.control.reached(from.name);
    for (const [first, last] of ranges) {
      this.done += Math.max(0, Math.min(last, reached) - first + 1);
      for (const batch of file.rows(from, Math.max(first, reached + 1), last))
        for (const rows of chunksOf(batch, size)) await this.deleteBatch({ finder, rows }, false, isInCycle);
    }
  }

  /** The rows that only waited for each other go in one transaction. */
  private async deleteCycle(members: readonly Target[]): Promise<void> {
    const portions = members.flatMap(({ finder }): Portion[] => {
      const { file, from } = finder.pairing;
      const numbers = [...chunksOf(this.control.retriable(from.name), USUAL_BATCH)];
      return numbers.length > 0
        ? [{ finder, rows: numbers.flatMap((some) => file.rowsNumbered(from, some)) }]
        : [];
    });
    if (portions.length === 0) return;
    const tables = portions.map(({ finder }) => finder.pairing.to);
    await this.pace(itemAt(tables, 0).label);
    await this.source.bulk.begin(
      { putOff: tables.flatMap((table) => this.catalog.referencesTo(table)) },
      this.task.signal,
    );
    const work = await this.unit.run(portions, true);
    await this.commit(
      work.map((each, at) => ({ ...each, retried: itemAt(portions, at).rows.map(numberOf) })),
    );
    for (const { discards } of work)
      this.withheld += discards.filter(({ status }) => status === 'RI ERROR').length;
  }

  /** A restart goes on where the rows end. Once there are none left, a further run tries the withheld ones again. */
  async run(): Promise<void> {
    const { catalog, targets, control } = this;
    if (control.facts.intent) await this.settleIntent();
    const retries = targets.every(
      ({ finder, ranges }) => control.reached(finder.pairing.from.name) >= itemAt(ranges, -1)[1],
    );
    const tables = targets.map(({ finder }) => finder.pairing.to);
    const relationships = tables.flatMap((table) => referrersOf(catalog, table));
    for (const group of parentsFirst(catalog, tables, relationships).reverse()) {
      const members = targets.filter(({ finder }) => group.tables.includes(finder.pairing.to));
      const isCycle = group.cycle.length > 0;
      for (const target of members) await this.deleteTable(target, retries, isCycle);
      if (isCycle) await this.deleteCycle(members);
    }
  }
}
