import type { Row } from '../../../core/value';
import { rowsFrom } from '../../mapping/map-input';
import { both, otherSide, SIDES, type SideIndex } from '../meaning';
import { queryOf } from '../sides';
import { onBoth, type Sieve } from './sieve';

/** So many rows wait for their partner. The engines' orders need not agree: that only makes more of them wait. */
const MOST_WAITING = 20_000;

/** Reads both tables in the order of their keys, side by side. */
export const inStep: Sieve = async ({ sides, pairing, task, keep }) => {
  const { tables, key } = pairing;
  const readers = both((side) => {
    const [table, columns] = [tables[side], pairing.columnsOn(side, key)];
    const isInOrder = columns.every((column, index) => table.identity[index] === column);
    const sort = isInOrder ? undefined : columns.map((column) => ({ column, descending: false }));
    return rowsFrom(sides[side].source, { ...queryOf(sides[side], table), sort }, task.signal);
  });
  const [batches, places] = [both((): Row[] | undefined => []), both(() => 0)];
  const waiting = both(() => new Map<string, Row>());
  const all = [...key, ...pairing.values];
  const hasKey = (side: SideIndex, row: Row): boolean =>
    key.every((column) => row[column.places[side]] !== null);
  let [equal, read] = [0, 0];
  const release = (side: SideIndex): void => {
    keep(side, [...waiting[side].values()]);
    waiting[side].clear();
  };
  const take = (side: SideIndex, row: Row, own: string): void => {
    const far = otherSide(side);
    const partner = waiting[far].get(own);
    places[side]++;
    if (!hasKey(side, row) || waiting[side].has(own)) keep(side, [row]);
    else if (
      partner &&
      (side === 0 ? pairing.agree(row, partner) : pairing.agree(partner, row)) &&
      waiting[far].delete(own)
    )
      equal++;
    else if (waiting[side].set(own, row).size > MOST_WAITING) release(side);
  };
  const walk = (ones: Row[] | undefined, others: Row[] | undefined): void => {
    while (ones?.length !== places[0] && others?.length !== places[1]) {
      const one = ones?.[places[0]];
      const other = others?.[places[1]];
      if (
        one &&
        other &&
        pairing.agree(one, other, all) &&
        hasKey(0, one) &&
        (isExact || pairing.keyOf(0, one) === pairing.keyOf(1, other))
      ) {
        equal++;
        places[0]++;
        places[1]++;
        continue;
      }
      const [a, b] = [one && pairing.keyOf(0, one), other && pairing.keyOf(1, other)];
      if (one && a !== undefined && (b === undefined || waiting[1].has(a) || (a <= b && !waiting[0].has(b))))
        take(0, one, a);
      else if (other && b !== undefined) take(1, other, b);
    }
  };
  const isExact = key.every(({ meaning }) => !meaning.isClose);
  try {
    for (;;) {
      await onBoth(async (side) => {
        if (batches[side]?.length !== places[side]) return;
        const next = await readers[side].next();
        [batches[side], places[side]] = [next.done ? undefined : next.value, 0];
        if (side === 0) task.progress(`Comparing ${pairing.label}`, (read += batches[0]?.length ?? 0));
      });
      if (!batches[0] && !batches[1]) break;
      walk(...batches);
    }
  } finally {
    await onBoth((side) => readers[side].return(undefined));
  }
  SIDES.forEach(release);
  return equal;
};
