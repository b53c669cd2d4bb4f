import type { Task } from '../../../core/task';
import type { Row } from '../../../core/value';
import type { Both, SideIndex } from '../meaning';
import type { Side } from '../sides';
import type { TablePairing } from '../table-pair';

export interface Sieving {
  sides: Both<Side>;
  pairing: TablePairing;
  task: Task;
  /** Takes rows that may have no equal partner. */
  keep: (side: SideIndex, rows: readonly Row[]) => void;
}

/**
 * Passes over the rows that surely have an equal partner, and returns how many pairs those were.
 * Nothing means that it cannot do so here, and that what it has kept is to be dropped.
 */
export type Sieve = (sieving: Sieving) => Promise<number | undefined>;

/** Both sides at once. Neither is left running if the other fails. */
export async function onBoth<T>(work: (side: SideIndex) => Promise<T>): Promise<[T, T]> {
  const runs = [work(0), work(1)] as const;
  await Promise.allSettled(runs);
  return [await runs[0], await runs[1]];
}
