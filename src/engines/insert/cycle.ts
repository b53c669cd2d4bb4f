import { itemAt } from '../../core/errors';
import { namesOf, type Relationship } from '../../core/table';
import type { Task } from '../../core/task';
import { valueLiteral, valueText, type Row } from '../../core/value';
import { DatabaseError } from '../../sources/database-error';
import { numberOf } from '../../sources/extract/extract-file';
import type { Source } from '../../sources/source';
import type { TableActions } from '../actions/table-actions';
import type { Discard } from './control-file';
import type { Ready } from './pairing';
import { countStored, discardFor, noWork, type Progress, type RowWriter, type Update } from './row-writer';

/** One table of a cycle, and the rows that are to go into it. */
export interface Member {
  writer: RowWriter;
  batches: () => Iterable<Row[]>;
  actions?: TableActions | undefined;
}

/**
 * Loads tables that refer to each other in one transaction. The destination judges them only as a whole, so if it
 * refuses, the rows at fault are found by other means and the rest are tried once more.
 */
export class CycleLoad {
  private readonly excluded = new Map<Member, Map<number, Discard>>();

  constructor(
    private readonly source: Source,
    private readonly members: readonly Member[],
    /** The foreign keys from these tables to any. */
    private readonly references: readonly Relationship[],
    private readonly begin: () => Promise<void>,
    private readonly task: Task,
  ) {}

  private excludedOf(member: Member): Map<number, Discard> {
    const excluded = this.excluded.get(member) ?? new Map<number, Discard>();
    this.excluded.set(member, excluded);
    return excluded;
  }

  /** Leaves the transaction open, for the caller to commit. */
  async run(): Promise<Progress[]> {
    const first = await this.attempt();
    if (!(first instanceof DatabaseError)) return first;
    await this.excludeRefused();
    await this.excludeOrphans();
    const second = await this.attempt();
    if (!(second instanceof DatabaseError)) return second;
    await this.begin();
    const reason = `The tables that refer to each other were refused together. ${second.message}`;
    return this.members.map((member) => {
      const rows = Array.from(member.batches(), (batch) => batch.map(numberOf)).flat();
      return {
        ...noWork(member.writer.pairing),
        discards: rows.map((row) => this.excludedOf(member).get(row) ?? { row, status: 'RI ERROR', reason }),
      };
    });
  }

  private async *sorted(
    member: Member,
    discards: Discard[] = [],
  ): AsyncGenerator<{ inserts: Ready[]; updates: Update[] }> {
    const excluded = this.excludedOf(member);
    for (const rows of member.batches()) {
      const { inserts, updates } = await member.writer.sort(rows, discards, true);
      yield {
        inserts: inserts.filter(({ number }) => !excluded.has(number)),
        updates: updates.filter(({ ready }) => !excluded.has(ready.number)),
      };
    }
  }

  /** The rows are read from the file a second time, so that only a mark for each stays in memory. */
  private *marked({ writer: { pairing } }: Member, marks: Uint8Array): Generator<Row[]> {
    for (const rows of pairing.file.rows(pairing.from)) {
      this.task.progress(`Loading ${pairing.to.label}`, numberOf(rows.at(-1) ?? [0]), marks.length - 1);
      yield pairing.prepare(rows.filter((row) => marks[numberOf(row)])).map(({ values }) => values);
    }
  }

  private async attempt(): Promise<Progress[] | DatabaseError> {
    const { bulk } = this.source;
    await this.begin();
    const parts = [];
    for (const member of this.members) {
      const [{ writer, actions }, excluded] = [member, this.excludedOf(member)];
      for (const rows of actions?.hasRowActions ? member.batches() : [])
        for (const skipped of (await actions?.beforeAll(
          rows.filter((row) => !excluded.has(numberOf(row))),
        )) ?? [])
          excluded.set(skipped.row, skipped);
      const { file, from, to, columns } = writer.pairing;
      const [work, marks, postponed] = [
        noWork(writer.pairing),
        new Uint8Array(file.lastRow(from) + 1),
        new Array<Update>(),
      ];
      for await (const { inserts, updates } of this.sorted(member, work.discards)) {
        for (const { number } of inserts) marks[number] = 1;
        countStored(work, 'inserted', inserts);
        await writer.update(updates, work, (update) => postponed.push(update));
      }
      work.discards = work.discards.concat([...this.excludedOf(member).values()]);
      parts.push({
        writer,
        work,
        postponed,
        load: { table: to, columns, batches: this.marked(member, marks) },
      });
    }
    const all = parts;
    const fault = await bulk.attempt(async () => {
      await bulk.loadTogether(
        all.map(({ load }) => load),
        this.task.signal,
      );
      for (const { writer, work, postponed } of all)
        await writer.update(postponed, work, ({ ready }, refusal) =>
          work.discards.push(discardFor(ready, refusal)),
        );
      await bulk.verify(this.task.signal);
    });
    if (fault) await bulk.end('rollback');
    return fault ?? all.map(({ work }) => work);
  }

  /** Foreign keys are checked last, so rows that fail only there have no other fault. */
  private async excludeRefused(): Promise<void> {
    const { bulk } = this.source;
    await this.begin();
    for (const member of this.members) {
      const { writer } = member;
      this.task.progress(`Looking for the rows that ${writer.pairing.to.label} refuses`);
      const probe = async (rows: readonly Ready[]): Promise<() => void> => {
        const fault = await bulk.attempt(() => writer.load(rows, noWork(writer.pairing)));
        if (fault && fault.facts.refusal !== 'foreign key') throw fault;
        return () => undefined;
      };
      for await (const { inserts } of this.sorted(member))
        await writer.sift(inserts, probe, (ready, fault) =>
          this.excludedOf(member).set(ready.number, discardFor(ready, fault)),
        );
    }
    await bulk.end('rollback');
  }

  private async keysOf(member: Member, places: readonly number[]): Promise<Map<number, Row>> {
    const keys = new Map<number, Row>();
    for await (const { inserts, updates } of this.sorted(member)) {
      for (const { number, values } of [...inserts, ...updates.map(({ ready }) => ready)]) {
        const key = places.map((place) => values[place] ?? null);
        if (!key.includes(null)) keys.set(number, key);
      }
    }
    return keys;
  }

  /** A row needs its parent in the destination or among the rows that go in, and takes its own children with it. */
  private async excludeOrphans(): Promise<void> {
    this.task.progress('Looking for rows without a parent');
    const idOf = (key: Row): string => JSON.stringify(key.map((value) => valueText(value ?? '')));
    const memberFor = (table: unknown): Member | undefined =>
      this.members.find(({ writer }) => writer.pairing.to === table);
    const needs = [];
    for (const relationship of this.references) {
      const [child, parent] = [memberFor(relationship.child), memberFor(relationship.parent)];
      const [places, parentPlaces] = [
        child?.writer.pairing.placesOf(relationship.childColumns),
        parent?.writer.pairing.placesOf(relationship.parentColumns),
      ];
      if (!child || !places) continue;
      const keys = await this.keysOf(child, places);
      const distinct = [...new Map(Array.from(keys.values(), (key) => [idOf(key), key])).values()];
      const counts = await this.source.countMatches(
        relationship.parent,
        relationship.parentColumns,
        distinct,
        this.task.signal,
      );
      const present = new Set(distinct.filter((_, index) => itemAt(counts, index) > 0).map(idOf));
      const offered =
        parent && parentPlaces ? await this.keysOf(parent, parentPlaces) : new Map<number, Row>();
      needs.push({
        relationship,
        child,
        parent,
        keys: [...keys].filter(([, key]) => !present.has(idOf(key))),
        offers: new Map(Array.from(offered, ([row, key]) => [idOf(key), row])),
      });
    }
    for (let hasGrown = true; hasGrown;) {
      hasGrown = false;
      for (const { relationship, child, parent, keys, offers } of needs) {
        for (const [row, key] of keys) {
          const offer = offers.get(idOf(key));
          if (
            this.excludedOf(child).has(row) ||
            (parent && offer !== undefined && !this.excludedOf(parent).has(offer))
          )
            continue;
          const reason = `${relationship.parent.label} has no row with ${namesOf(relationship.parentColumns).join(', ')} ${key.map(valueLiteral).join(', ')} (${relationship.name}).`;
          this.excludedOf(child).set(row, { row, status: 'RI ERROR', reason });
          hasGrown = true;
        }
      }
    }
  }
}
