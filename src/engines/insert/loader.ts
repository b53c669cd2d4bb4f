import type { Catalog } from '../../core/catalog';
import { itemAt, KinsetError, throwIfCancelled } from '../../core/errors';
import type { Table } from '../../core/table';
import type { Task } from '../../core/task';
import type { Row } from '../../core/value';
import { counted } from '../../core/wording';
import { copyLineSql } from '../../sources/extract/copy-text';
import { numberOf } from '../../sources/extract/extract-file';
import type { Source } from '../../sources/source';
import type { ActionPlan } from '../actions/events';
import { ROW_STATUS, TableActions } from '../actions/table-actions';
import { CommitClock } from './commit-clock';
import { addCounts, type ControlFile, type Evidence } from './control-file';
import { CycleLoad, type Member } from './cycle';
import { USUAL_COMMIT_INTERVAL, type InsertRequest } from './insert-request';
import { parentsFirst } from './load-order';
import type { Pairing } from './pairing';
import { noWork, RowWriter, type Progress } from './row-writer';

const RETRIED_PER_READ = 1000;

/** A table that has rows to load: all from some number on or, in a retry, `only` some. */
interface Turn extends Member {
  pairing: Pairing;
  only: number[] | undefined;
  last: number;
}

class DiscardLimitReached extends KinsetError {}

/** Takes the rows of a file into a destination, parents first, and keeps the control file in step with each commit. */
export class Loader {
  private discarded = 0;
  private done = 0;
  private total = 0;
  private readonly actions = new Map<Pairing, TableActions | undefined>();

  constructor(
    private readonly source: Source,
    private readonly catalog: Catalog,
    private readonly pairings: readonly Pairing[],
    private readonly control: ControlFile,
    private readonly request: InsertRequest,
    private readonly task: Task,
  ) {}

  /** Finds out whether the commit that an earlier run was making took place. */
  async settleIntent(): Promise<void> {
    const { bulk } = this.source;
    const { intent } = this.control.facts;
    if (!intent) return;
    const { transaction, witness } = intent.evidence;
    const known =
      transaction === undefined ? undefined : await bulk.hasCommitted?.(transaction, this.task.signal);
    const pairing = this.pairings.find(({ from }) => from.name === witness?.table);
    if (known !== undefined || !witness || !pairing) {
      if (known === undefined && transaction !== undefined)
        throw new KinsetError(
          'The server no longer knows whether the last commit of this job took place. Load the file afresh, with --delete-first.',
        );
      return this.control.settle(known ?? false);
    }
    await bulk.begin();
    const now = await this.witnessed(pairing, witness.row, witness.total !== undefined);
    await bulk.end('rollback');
    this.control.settle(now.equal >= witness.equal && (now.total ?? 0) >= (witness.total ?? 0));
  }

  private async witnessed(
    pairing: Pairing,
    row: number,
    needsTotal = !pairing.isKeyEnforced,
  ): Promise<NonNullable<Evidence['witness']>> {
    const { bulk } = this.source;
    const { file, from, to, key, columns, isKeyEnforced } = pairing;
    const ready = itemAt(pairing.prepare(file.rowsNumbered(from, [row])), 0);
    const equal = await (isKeyEnforced
      ? bulk.countEqual(to, key, pairing.keyOf(ready))
      : bulk.countEqual(to, columns, ready.values));
    // An equal row may have been there before, or a trigger may have changed this one. The table has grown in any case.
    return {
      table: from.name,
      row,
      equal,
      total: needsTotal || equal === 0 ? await bulk.countEqual(to, [], []) : undefined,
    };
  }

  private async commit(parts: readonly Progress[]): Promise<void> {
    const { bulk } = this.source;
    const evidence: Evidence = { transaction: await bulk.transactionId?.() };
    const part = parts.find(({ witness, inserted }) => witness && inserted > 0);
    const pairing = this.pairings.find(({ from }) => from.name === part?.table);
    if (evidence.transaction === undefined && pairing && part?.witness)
      evidence.witness = await this.witnessed(pairing, part.witness.number);
    this.control.update({
      intent: { work: parts.map((each) => ({ ...each, witness: undefined })), evidence },
    });
    await bulk.end('commit');
    this.control.settle(true);
    const { discardLimit } = this.request;
    if (discardLimit && this.discarded >= discardLimit)
      throw new DiscardLimitReached(`Stopped at the limit of ${counted(discardLimit, 'discard')}.`);
  }

  /** With `retries`, only the rows that were discarded have a turn. */
  async run(retries: boolean, plan?: ActionPlan): Promise<void> {
    const { source, catalog, control, task } = this;
    const run = {
      overall: () => ({ done: this.done, total: this.total, errors: this.discarded }),
      signal: task.signal,
    };
    for (const pairing of plan ? this.pairings : []) {
      const rows = pairing.file.rowCount(pairing.from);
      if (rows > 0) this.actions.set(pairing, await TableActions.of(source, pairing, plan, run, rows));
    }
    const turns = new Map(
      this.pairings.map((pairing) => {
        const { file, from } = pairing;
        const only = retries ? control.retriable(from.name) : undefined;
        const [first, last] = [control.reached(from.name) + 1, file.lastRow(from)];
        function* batches(): Generator<Row[]> {
          if (!only) yield* file.rows(from, first, last);
          for (let at = 0; only && at < only.length; at += RETRIED_PER_READ)
            yield file.rowsNumbered(from, only.slice(at, at + RETRIED_PER_READ));
        }
        // A restore has taken rows out of its file, so only a count tells an action how many there are.
        const [rows, done] = plan
          ? [last, first - 1].map((upTo) => Number(file.aggregate(from, 'count(*)', 1, upTo)))
          : [last, first - 1];
        this.total += only?.length ?? rows ?? 0;
        this.done += only ? 0 : (done ?? 0);
        Object.assign(this.actions.get(pairing)?.tally ?? {}, { done });
        return [
          pairing.to,
          { pairing, only, last, batches, hasRows: only ? only.length > 0 : first <= last },
        ];
      }),
    );
    for (const { tables, cycle } of parentsFirst(catalog, [...turns.keys()])) {
      const group = tables.flatMap((table) => turns.get(table) ?? []);
      const acting = group.flatMap(({ pairing }) => this.actions.get(pairing) ?? []);
      const members: Turn[] = [];
      for (const actions of acting) await actions.once('first', control);
      for (const turn of group.filter(({ hasRows }) => hasRows)) {
        const isEmpty =
          (await source.page({ table: turn.pairing.to }, { range: {}, limit: 1 }, task.signal)).length === 0;
        members.push({
          ...turn,
          writer: new RowWriter(source, turn.pairing, isEmpty, task.signal, turn.only && new Set(turn.only)),
        });
      }
      const [sole] = members;
      if (sole && cycle.length === 0 && !source.bulk.checksLate?.(sole.pairing.to)) {
        const { file, from } = sole.pairing;
        if (!retries && sole.writer.mayLoadUnseen && !acting[0]?.hasRowActions && !this.request.commitMinutes)
          await this.copyTable(sole.pairing, sole.last);
        await this.loadTable(
          sole.writer,
          retries ? sole.batches() : file.rows(from, control.reached(from.name) + 1),
          retries,
        );
      } else if (sole) await this.loadCycle(tables, members);
      for (const actions of acting) {
        actions.tally.done = actions.tally.total;
        await actions.once('last', control);
      }
    }
  }

  private async loadCycle(tables: readonly Table[], members: readonly Turn[]): Promise<void> {
    const { source, catalog, request, task } = this;
    const references = tables.flatMap((table) => catalog.referencesFrom(table));
    // An update may change a unique column that others refer to.
    const exposed = members.flatMap(({ pairing }) =>
      pairing.mode === 'insert' ? [] : catalog.referencesTo(pairing.to),
    );
    const begin = () =>
      source.bulk.begin(
        { putOff: [...new Set([...references, ...exposed])], locked: request.lockTables ? tables : [] },
        task.signal,
      );
    const acting = members.map((member) => ({ ...member, actions: this.actions.get(member.pairing) }));
    const parts = await new CycleLoad(source, acting, references, begin, task).run();
    for (const [index, { only, last, actions, batches }] of acting.entries()) {
      const part = Object.assign(itemAt(parts, index), only ? { retried: only } : { upTo: last });
      for (const rows of actions?.hasRowActions ? batches() : [])
        await actions?.afterAll(rows, part.discards);
      this.discarded += part.discards.length;
      this.done += only?.length ?? last;
    }
    await this.commit(parts);
  }

  private clockFor({ to }: Pairing): CommitClock {
    // Each row of a table without transactions is as good as committed.
    return new CommitClock(to.caution ? { commitEvery: 1 } : this.request, USUAL_COMMIT_INTERVAL);
  }

  /** Sends rows as text that SQLite has written, up to the first commit in which one needs a closer look. */
  private async copyTable(pairing: Pairing, last: number): Promise<void> {
    const { source, task, control } = this;
    const { bulk } = source;
    const { file, from, to, columns, feeds } = pairing;
    const [line, { interval }] = [bulk.loadCopyText && copyLineSql(feeds), this.clockFor(pairing)];
    for (let first = control.reached(from.name) + 1; line && first <= last; first += interval) {
      const upTo = Math.min(last, first + interval - 1);
      const sent = { rows: 0, stored: 0, isPlain: true };
      const progress = (): void => task.progress(`Loading ${to.label}`, this.done + sent.rows, this.total);
      const pieces = function* (): Generator<Uint8Array> {
        for (const { text, rows } of file.lines(from, line, first, upTo)) {
          sent.isPlain = !text.includes(0);
          if (!sent.isPlain) return;
          progress();
          sent.rows += rows;
          yield text;
        }
      };
      await bulk.begin({ locked: this.request.lockTables ? [to] : [] });
      const fault = await bulk.attempt(
        async () => (sent.stored = (await bulk.loadCopyText?.(to, columns, pieces(), task.signal)) ?? 0),
      );
      if (fault ?? !sent.isPlain) return bulk.end('rollback');
      this.done += sent.rows;
      await this.commit([
        { ...noWork(pairing), inserted: sent.stored, ignored: sent.rows - sent.stored, upTo },
      ]);
    }
  }

  /** The rows after the one that reaches the discard limit are left for a restart. */
  private async writeUpToLimit(
    writer: RowWriter,
    rows: readonly Row[],
  ): Promise<{ work: Progress; rows: readonly Row[] }> {
    const room = (this.request.discardLimit || Infinity) - this.discarded;
    if (room > rows.length || rows.length === 1) return { work: await writer.write(rows), rows };
    let work = noWork(writer.pairing);
    const lastAllowed = (): number => work.discards[room - 1]?.row ?? Infinity;
    const isWithin = (): boolean => lastAllowed() >= numberOf(itemAt(rows, -1));
    await this.source.bulk.attempt(async () => (work = await writer.write(rows)), isWithin);
    if (isWithin()) return { work, rows };
    const fewer = rows.filter((row) => numberOf(row) <= lastAllowed());
    return { work: await writer.write(fewer), rows: fewer };
  }

  private async writeSome(
    writer: RowWriter,
    rows: readonly Row[],
  ): Promise<{ work: Progress; rows: readonly Row[]; commits?: boolean }> {
    const [actions, row] = [this.actions.get(writer.pairing), itemAt(rows, 0)];
    if (!actions?.hasRowActions) return this.writeUpToLimit(writer, rows);
    const statusOf = ({ discards }: Progress): number => ROW_STATUS[discards.length > 0 ? 'failed' : 'done'];
    const { result, discard, commits } = await actions.around(row, () => writer.write([row]), statusOf);
    return {
      work: result ?? { ...noWork(writer.pairing), discards: discard ? [discard] : [] },
      rows: [row],
      commits,
    };
  }

  private async loadTable(writer: RowWriter, batches: Iterable<Row[]>, retries: boolean): Promise<void> {
    const { source, task } = this;
    const { pairing } = writer;
    const { lockTables, discardLimit } = this.request;
    const clock = this.clockFor(pairing);
    let unit: Progress | undefined;
    for (const batch of batches) {
      for (let at = 0; at < batch.length;) {
        throwIfCancelled(task.signal);
        task.progress(`Loading ${pairing.to.label}`, this.done, this.total);
        if (!unit) {
          await source.bulk.begin({ locked: lockTables ? [pairing.to] : [] });
          clock.start();
        }
        unit ??= noWork(pairing);
        const { work, rows, commits } = await this.writeSome(
          writer,
          batch.slice(at, at + Math.max(1, clock.room)),
        );
        addCounts(unit, work);
        unit.witness = work.witness ?? unit.witness;
        for (const discard of work.discards) unit.discards.push(discard);
        if (retries) unit.retried = unit.retried.concat(writer.handled(rows));
        else unit.upTo = numberOf(itemAt(rows, -1));
        this.discarded += work.discards.length;
        this.done += rows.length;
        at += rows.length;
        clock.add(rows.length);
        if (clock.room > 0 && !commits && this.discarded < (discardLimit || Infinity)) continue;
        await this.commit([unit]);
        unit = undefined;
      }
    }
    if (unit) await this.commit([unit]);
  }
}
