import type { Row } from '../../../core/value';
import { rowsFrom } from '../../mapping/map-input';
import { both, otherSide, SIDES, type SideIndex } from '../meaning';
import { queryOf } from '../sides';
import { keyText } from '../value-forms';
import { KeyWatch } from './key-watch';
import { onBoth, type Sieve, type Sieving } from './sieve';

/** So many rows wait for their partner. The two orders need not agree: that only makes more of them wait. */
const MOST_WAITING = 20_000;

class Walk {
  equal = 0;
  readonly places = both(() => 0);
  readonly watches: KeyWatch[];
  private readonly waiting = both(() => new Map<string, Row>());
  private readonly all;
  /** Without a key, a row goes by all its values. */
  private readonly naming;
  private readonly isSorted: boolean;
  private readonly needsKeys: boolean;

  constructor(private readonly sieving: Sieving) {
    const { key, values, hasEnforcedKey } = sieving.pairing;
    this.all = [...key, ...values];
    this.naming = key.length > 0 ? key : values.filter(({ meaning }) => !meaning.isClose);
    this.isSorted = hasEnforcedKey;
    this.watches = hasEnforcedKey || key.length === 0 ? [] : both(() => new KeyWatch());
    this.needsKeys = this.watches.length > 0 || key.some(({ meaning }) => meaning.isClose);
  }

  private nameOf(side: SideIndex, row: Row): string {
    return keyText(this.sieving.pairing.formsOf(side, row, this.naming));
  }

  /** A database lets NULL repeat in a unique key. */
  private mayRepeat(side: SideIndex, row: Row): boolean {
    return this.sieving.pairing.key.some(({ places }) => row[places[side]] === null);
  }

  release(side: SideIndex): void {
    this.sieving.keep(side, [...this.waiting[side].values()]);
    this.waiting[side].clear();
  }

  private take(side: SideIndex, row: Row, name: string): void {
    const [{ waiting }, { pairing, keep }, far] = [this, this.sieving, otherSide(side)];
    const partner = waiting[far].get(name);
    this.places[side]++;
    this.watches[side]?.add(name);
    if (this.mayRepeat(side, row) || waiting[side].has(name)) keep(side, [row]);
    else if (!partner) {
      // Its text may be a slice of its whole batch, which would then stay in memory with it.
      if (waiting[side].set(...structuredClone([name, row] as const)).size > MOST_WAITING) this.release(side);
    } else {
      const rows = both((each) => (each === side ? row : partner));
      waiting[far].delete(name);
      if (pairing.agree(...rows)) this.equal++;
      else for (const each of SIDES) keep(each, [rows[each]]);
    }
  }

  private passes(one: Row, other: Row): boolean {
    if (!this.sieving.pairing.agree(one, other, this.all) || this.mayRepeat(0, one)) return false;
    if (!this.needsKeys) return true;
    const name = this.nameOf(0, one);
    if (this.naming.some(({ meaning }) => meaning.isClose) && name !== this.nameOf(1, other)) return false;
    for (const watch of this.watches) watch.add(name);
    return true;
  }

  /** Goes on until a batch is used up. A side that has ended has none. */
  through(ones: Row[] | undefined, others: Row[] | undefined): void {
    const { places, waiting } = this;
    while (ones?.length !== places[0] && others?.length !== places[1]) {
      const one = ones?.[places[0]];
      const other = others?.[places[1]];
      if (one && other && this.passes(one, other)) {
        this.equal++;
        places[0]++;
        places[1]++;
        continue;
      }
      const [a, b] = [one && this.nameOf(0, one), other && this.nameOf(1, other)];
      const isAwaited = [a !== undefined && waiting[1].has(a), b !== undefined && waiting[0].has(b)];
      const isBehind = isAwaited.includes(true)
        ? isAwaited
        : this.isSorted && a !== undefined && b !== undefined
          ? [a <= b, b <= a]
          : [true, true];
      if (one && a !== undefined && isBehind[0]) this.take(0, one, a);
      if (other && b !== undefined && isBehind[1]) this.take(1, other, b);
    }
  }
}

/** Reads both tables side by side: in the order of their keys if they have an index on those, else as they are. */
export const inStep: Sieve = async (sieving) => {
  const { sides, pairing, task } = sieving;
  const readers = both((side) => {
    const [table, columns] = [pairing.tables[side], pairing.columnsOn(side, pairing.key)];
    const isInOrder =
      !pairing.hasEnforcedKey || columns.every((column, index) => table.identity[index] === column);
    const sort = isInOrder ? undefined : columns.map((column) => ({ column, descending: false }));
    return rowsFrom(sides[side].source, { ...queryOf(sides[side], table), sort }, task.signal);
  });
  const [walk, batches] = [new Walk(sieving), both((): Row[] | undefined => [])];
  let read = 0;
  try {
    while (batches.some(Boolean) && !walk.watches.some(({ hasGivenUp }) => hasGivenUp)) {
      walk.through(...batches);
      await onBoth(async (side) => {
        if (batches[side]?.length !== walk.places[side]) return;
        const next = await readers[side].next();
        [batches[side], walk.places[side]] = [next.done ? undefined : next.value, 0];
        if (side === 0) task.progress(`Comparing ${pairing.label}`, (read += batches[0]?.length ?? 0));
      });
    }
  } finally {
    await onBoth((side) => readers[side].return(undefined));
  }
  for (const side of SIDES) walk.release(side);
  return walk.watches.every(({ areUnique }) => areUnique) ? walk.equal : undefined;
};
