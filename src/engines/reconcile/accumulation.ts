import { isZero, orderOf, plus } from '../../core/exact';
import { LineSorter } from '../../core/line-sorter';
import type { Prefix, Reconciliation } from '../../directory/reconciliation-schema';
import { byText, keyFromSortable, prefixOf, sortableKey } from './keys';
import type { Item } from './model';

/** A value for each extracted item, and then the key's note. */
export type Values = (string | null)[];

/** What one source gave for one run of a key. */
export interface Entry {
  order: string;
  source: number;
  values: Values;
}

export interface KeyGroup {
  key: string;
  entries: Entry[];
}

// An entry is a line: its key as that sorts, its place among all entries, its source, and its values.
const [MARK, MISSING, FIRST_SEEN] = ['\0', '\x01', '\x02'];

/** Each pair of digits in base 36. Looking them up is far faster than `toString(36)` for each entry. */
const PAIRS = Array.from({ length: 36 * 36 }, (_, pair) => pair.toString(36).padStart(2, '0'));

type Combiner = (earlier: string, later: string) => string;

export const orderFor = ({ kind }: Item): ((a: string, b: string) => number) =>
  kind === 'N' ? orderOf : byText;

export function combinerFor(item: Item, how: Item['each'] | Item['merge']): Combiner {
  const order = orderFor(item);
  switch (how) {
    case 'sum':
    case 'sum-replace':
    case 'sum-add':
      return plus;
    case 'first':
      return (earlier) => earlier;
    case 'first-nonzero':
      return (earlier, later) => ((item.kind === 'N' ? isZero(earlier) : earlier === '') ? later : earlier);
    case 'last':
      return (_, later) => later;
    case 'min':
    case 'max':
      return (earlier, later) => (order(later, earlier) * (how === 'min' ? -1 : 1) > 0 ? later : earlier);
    default:
      return combinerFor(item, item.each);
  }
}

/** Merges a key's entries, in the order of their sources and records. The last note stays. */
export function merger(items: readonly Item[]): (entries: readonly Entry[]) => Values {
  const combiners: Combiner[] = [...items.map((item) => combinerFor(item, item.merge)), (_, later) => later];
  return (entries) => {
    const merged = entries[0]?.values.slice() ?? [];
    for (let next = 1; next < entries.length; next++) {
      const values = entries[next]?.values ?? [];
      for (let at = 0; at < values.length; at++) {
        const [earlier = null, later = null] = [merged[at], values[at]];
        if (later !== null)
          merged[at] = earlier === null ? later : (combiners[at]?.(earlier, later) ?? later);
      }
    }
    return merged;
  };
}

/** All entries of a run, which it gives back by key. */
export class Entries {
  private readonly sorter: LineSorter;
  private highDigits = '';

  constructor(private readonly order: Reconciliation['order']) {
    this.sorter = new LineSorter(order === 'descending');
  }

  /** The next entry's place, as eight digits that sort. */
  private nextOrder(): string {
    const { count } = this.sorter;
    const low = count % PAIRS.length;
    if (low === 0) this.highDigits = (count / PAIRS.length).toString(36).padStart(6, '0');
    return this.highDigits + (PAIRS[low] ?? '');
  }

  add(sortable: string, source: number, values: Values, order = this.nextOrder()): void {
    let line = sortable + MARK + order + MARK + String(source);
    for (const value of values) line += MARK + (value ?? MISSING);
    this.sorter.add(line + MARK);
  }

  /** In batches. */
  *groups(): Generator<KeyGroup[]> {
    let [name, group]: [string | undefined, KeyGroup | undefined] = [undefined, undefined];
    for (const lines of this.sorter.sorted()) {
      const groups: KeyGroup[] = [];
      for (const line of lines) {
        // This takes a third of the time of split.
        let end = -1;
        const next = (): string => line.slice(end + 1, (end = line.indexOf(MARK, end + 1)));
        const sortable = next();
        const order = next();
        const source = next();
        if (!group || sortable !== name) {
          if (group) groups.push(group);
          name = sortable;
          group = { key: keyFromSortable(sortable.slice(sortable.indexOf(FIRST_SEEN) + 1)), entries: [] };
        }
        const values: Values = [];
        while (end < line.length - 1) {
          const value = next();
          values.push(value === MISSING ? null : value);
        }
        if (this.order === 'descending') group.entries.unshift({ order, source: Number(source), values });
        else group.entries.push({ order, source: Number(source), values });
      }
      yield groups;
    }
    if (group) yield [group];
  }

  /** The entries that `keep` leaves, under a prefix of their keys, and in the run's order. */
  regrouped(prefix: Prefix, keep: (group: KeyGroup) => boolean): Entries {
    const rekeyed = (from: Entries, nameOf: (group: KeyGroup) => string | false): Entries => {
      const result = new Entries(this.order);
      for (const groups of from.groups()) {
        for (const group of groups) {
          const name = nameOf(group);
          if (name !== false)
            for (const { source, values, order } of group.entries) result.add(name, source, values, order);
        }
      }
      return result;
    };
    const sorted = rekeyed(this, (group) => keep(group) && sortableKey(prefixOf(group.key, prefix)));
    if (this.order !== 'unsorted') return sorted;
    try {
      return rekeyed(
        sorted,
        ({ key, entries }) => `${entries[0]?.order ?? ''}${FIRST_SEEN}${sortableKey(key)}`,
      );
    } finally {
      sorted.close();
    }
  }

  close(): void {
    this.sorter.close();
  }
}
