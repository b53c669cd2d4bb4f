import * as z from 'zod/mini';
import { itemAt } from '../../core/errors';
import type { Table } from '../../core/table';
import type { ExtractFile } from '../../sources/extract/extract-file';

// An archive says which of its rows are for deletion: by table, the first and last numbers of some ranges.

export const MARKS_FACT = 'for_deletion';

const marksSchema = z.record(z.string(), z.array(z.tuple([z.int(), z.int()])));
export type Ranges = [first: number, last: number][];

export function marksIn({ description: { facts, catalog } }: ExtractFile): Map<Table, Ranges> {
  const stored = new Map(Object.entries(marksSchema.parse(JSON.parse(facts.get(MARKS_FACT) ?? '{}'))));
  return new Map(
    catalog.tables.flatMap((table) => {
      const ranges = stored.get(table.name);
      return ranges ? [[table, ranges] as const] : [];
    }),
  );
}

export const rowsIn = (ranges: Ranges = []): number =>
  ranges.reduce((sum, [first, last]) => sum + last - first + 1, 0);

export const isWithin = (ranges: Ranges, number: number): boolean =>
  ranges.some(([first, last]) => first <= number && number <= last);

/** Ranges in their order, with those that touch made one. */
export function merged(ranges: Ranges): Ranges {
  const result: Ranges = [];
  for (const [first, last] of ranges.toSorted((a, b) => a[0] - b[0])) {
    const previous = result.at(-1);
    if (previous?.[1] === first - 1) previous[1] = last;
    else result.push([first, last]);
  }
  return result;
}

/** The numbers must rise. */
export function without(ranges: Ranges, numbers: readonly number[]): Ranges {
  return ranges.flatMap(([first, last]) => {
    const cuts = [first - 1, ...numbers.filter((number) => first <= number && number <= last), last + 1];
    return cuts
      .slice(1)
      .flatMap((cut, at): Ranges => (cut - itemAt(cuts, at) > 1 ? [[itemAt(cuts, at) + 1, cut - 1]] : []));
  });
}
