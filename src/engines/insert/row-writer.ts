import { itemAt, throwIfCancelled } from '../../core/errors';
import { indexRating, isUnique, namesOf } from '../../core/table';
import type { Row } from '../../core/value';
import type { DatabaseError } from '../../sources/database-error';
import { numberOf } from '../../sources/extract/extract-file';
import type { Source } from '../../sources/source';
import { noCounts, type Discard, type DiscardStatus, type TableWork } from './control-file';
import { canCountByScan, countByScan } from './key-counts';
import type { Pairing, Ready } from './pairing';

/** A row that is to replace one in the destination. `stored` says which, where its key is not enough. */
export interface Update {
  ready: Ready;
  stored?: Row | undefined;
}

/** A commit's work on a table, with the last row that it inserted. */
export interface Progress extends TableWork {
  witness?: Ready | undefined;
}

export function noWork({ from }: Pairing): Progress {
  return { table: from.name, ...noCounts(), retried: [], discards: [] };
}

export function discardFor({ number }: Pick<Ready, 'number'>, { message, facts }: DatabaseError): Discard {
  const cause = /^Key \(.*$/m.exec(facts.native)?.[0];
  const isOrphan = facts.refusal === 'foreign key';
  return {
    row: number,
    status: isOrphan ? 'RI ERROR' : 'DB ERROR',
    reason: `${(isOrphan && cause) || message}${facts.code ? ` (${facts.code})` : ''}`,
  };
}

export function countStored(work: Progress, how: 'inserted' | 'updated', rows: readonly Ready[]): void {
  work[how] += rows.length;
  if (how === 'inserted') work.witness = rows.at(-1) ?? work.witness;
  for (const { altered } of rows)
    if (altered) for (const column of altered) work.altered[column] = (work.altered[column] ?? 0) + 1;
}

/** Writes rows of one table inside the open transaction, and finds out which of them the destination refuses. */
export class RowWriter {
  /** Rows with one key are dealt with together, when the first of them comes. */
  private readonly followers = new Map<number, number[]>();
  private readonly isFollower = new Set<number>();
  private looksFirst: boolean;
  private readonly scans: boolean;

  constructor(
    private readonly source: Source,
    readonly pairing: Pairing,
    private readonly wasEmpty: boolean,
    private readonly signal: AbortSignal,
    /** In a retry, the only rows that take part. */
    only?: ReadonlySet<number>,
  ) {
    const { file, from, key, isKeyEnforced, mode, filesKey } = pairing;
    this.looksFirst = mode !== 'insert' || !isKeyEnforced;
    const isUnindexed =
      pairing.method === 'auto' && key.length > 0 && indexRating(pairing.to, key) === 'none';
    this.scans = (pairing.method === 'scan' || isUnindexed) && canCountByScan(key);
    const mayRepeat =
      key.length > 0 &&
      !(
        isKeyEnforced &&
        !key.some(({ type }) => type.foldsCase || type.collation) &&
        from.primaryKey.length > 0 &&
        from.primaryKey.every((column) => filesKey.includes(column) && !column.nullable)
      );
    for (const numbers of mayRepeat ? file.sharing(from, filesKey, key) : []) {
      const [first, ...others] = numbers.filter((number) => only?.has(number) ?? true);
      if (first !== undefined) this.followers.set(first, others);
      for (const other of others) this.isFollower.add(other);
    }
  }

  /** Whether its rows can be sent unseen, because the destination would refuse any that should not go in. */
  get mayLoadUnseen(): boolean {
    const { mode, key, isKeyEnforced, to } = this.pairing;
    return (
      !to.hasRowSecurity &&
      mode !== 'update' &&
      this.followers.size === 0 &&
      (this.wasEmpty || key.length === 0 || (isKeyEnforced && mode === 'insert'))
    );
  }

  /** The numbers of the rows that have their turn when these do. */
  handled(rows: readonly Row[]): number[] {
    return rows
      .map(numberOf)
      .flatMap((number) =>
        this.isFollower.has(number) ? [] : [number, ...(this.followers.get(number) ?? [])],
      );
  }

  private groups(rows: readonly Row[], discards: Discard[]): Ready[][] {
    const { pairing } = this;
    const groups = rows
      .filter((row) => !this.isFollower.has(numberOf(row)))
      .map((row) => {
        const others = this.followers.get(numberOf(row));
        return pairing.prepare(
          others ? [row, ...pairing.file.rowsNumbered(pairing.from, others)] : [row],
          discards,
        );
      });
    return groups.filter((group) => group.length > 0);
  }

  /** Decides what each row is to do. Those that can do nothing go to `discards`. */
  async sort(
    rows: readonly Row[],
    discards: Discard[],
    mustLook = false,
  ): Promise<{ inserts: Ready[]; updates: Update[] }> {
    const { pairing, source, signal } = this;
    const { to, key, mode, isKeyEnforced } = pairing;
    const looks = key.length > 0 && !this.wasEmpty && (this.looksFirst || mustLook);
    if (!looks && mode !== 'update' && this.followers.size === 0)
      return { inserts: pairing.prepare(rows, discards), updates: [] };

    const groups = this.groups(rows, discards);
    const keys = groups.map((group) => pairing.keyOf(itemAt(group, 0)));
    const counts = !looks
      ? []
      : await (this.scans
          ? countByScan(source, to, key, keys, signal)
          : source.countMatches(to, key, keys, signal));
    const [inserts, updates] = [new Array<Ready>(), new Array<Update>()];
    const keyName = namesOf(key).join(', ');
    const refuse = (refused: Ready[], status: DiscardStatus, reason: string): void =>
      refused.forEach(({ number }) => discards.push({ row: number, status, reason }));
    for (const [index, group] of groups.entries()) {
      const present = counts[index] ?? 0;
      // A unique key lets any number of rows have a NULL in it.
      if (mode === 'insert' && itemAt(keys, index).includes(null) && isUnique(to, key)) {
        inserts.push(...group);
        continue;
      }
      if (present > 0 && mode === 'insert') {
        refuse(group, 'EXISTS', `${to.label} has a row with this ${keyName} already.`);
        continue;
      }
      const stored =
        present > 1
          ? await source.page(
              { table: to, match: { columns: key, keys: [itemAt(keys, index)] } },
              { range: {}, limit: group.length },
              signal,
            )
          : [];
      const replacing = group.slice(0, present > 1 ? stored.length : present);
      updates.push(...replacing.map((ready, place) => ({ ready, stored: stored[place]?.values })));
      const surplus = group.slice(replacing.length);
      const isSole = present === 1 || (isKeyEnforced && mode !== 'update');
      const repeats = isSole ? surplus.splice(1 - present) : [];
      refuse(repeats, 'DUP PK', `An earlier row of the file has the same ${keyName}.`);
      if (mode !== 'update') inserts.push(...surplus);
      else
        refuse(
          surplus,
          'NOT FOUND',
          key.length > 0
            ? `${to.label} has no row with this ${keyName}.`
            : `${to.label} has no key to find the row by.`,
        );
    }
    return { inserts, updates };
  }

  /** Halves what the destination refuses, until the rows at fault stand alone. */
  async sift<Item>(
    items: readonly Item[],
    write: (some: readonly Item[]) => Promise<() => void>,
    refused: (item: Item, fault: DatabaseError) => void,
  ): Promise<void> {
    if (items.length === 0) return;
    // What goes into a table without transactions cannot be taken back and tried again.
    if (items.length === 1 || !this.pairing.to.caution) {
      let count = (): void => undefined;
      const fault = await this.source.bulk.attempt(async () => (count = await write(items)));
      if (!fault) return count();
      if (items.length === 1) return refused(itemAt(items, 0), fault);
    }
    const half = items.length >> 1;
    for (const some of [items.slice(0, half), items.slice(half)]) await this.sift(some, write, refused);
  }

  async load(rows: readonly Ready[], work: Progress): Promise<() => void> {
    const { to: table, columns } = this.pairing;
    const stored = await this.source.bulk.load(
      { table, columns, batches: [rows.map(({ values }) => values)] },
      this.signal,
    );
    return () => {
      countStored(work, 'inserted', rows);
      work.ignored += rows.length - stored;
      work.inserted -= rows.length - stored;
    };
  }

  async update(
    updates: readonly Update[],
    work: Progress,
    refused: (update: Update, fault: DatabaseError) => void,
  ): Promise<void> {
    const { pairing, source } = this;
    const { to, key } = pairing;
    const columns = pairing.columns.filter((column) => !key.includes(column));
    const places = pairing.placesOf(columns) ?? [];
    const write = async (some: readonly Update[]): Promise<() => void> => {
      for (const { ready, stored } of columns.length > 0 ? some : []) {
        throwIfCancelled(this.signal);
        const values = places.map((place) => ready.values[place] ?? null);
        if (stored)
          await source.update(
            to,
            stored,
            new Map(columns.map((column, index) => [column, values[index] ?? null])),
          );
        else await source.bulk.update(to, key, pairing.keyOf(ready), columns, values);
      }
      return () =>
        countStored(
          work,
          'updated',
          some.map(({ ready }) => ready),
        );
    };
    await this.sift(updates, write, refused);
  }

  async write(rows: readonly Row[]): Promise<Progress> {
    const { pairing, source } = this;
    const work = noWork(pairing);
    const { inserts, updates } = await this.sort(rows, work.discards);
    if (!this.looksFirst && !this.wasEmpty && !pairing.to.caution) {
      // Most loads meet no row that is there already, so keys are looked up only once one has.
      let count = (): void => undefined;
      this.looksFirst =
        (await source.bulk.attempt(async () => (count = await this.load(inserts, work)))) !== undefined;
      count();
      return this.looksFirst ? this.write(rows) : work;
    }
    await this.update(updates, work, ({ ready }, fault) => work.discards.push(discardFor(ready, fault)));
    await this.sift(
      inserts,
      (some) => this.load(some, work),
      (ready, fault) => work.discards.push(discardFor(ready, fault)),
    );
    work.discards.sort((a, b) => a.row - b.row);
    return work;
  }
}
