import { differingRows, loneRows, rowCounts } from '../../../sources/sqlite/differences';
import { both } from '../meaning';
import { onBoth, type Sieve } from './sieve';

/** Two rows must fit in one result. */
const MOST_COLUMNS = 1000;

/** Two SQLite files: each one's process looks its rows up in the other, so no equal row leaves SQLite. */
export const byAttaching: Sieve = async ({ sides, pairing, task: { signal }, keep }) => {
  const { tables, key, values } = pairing;
  const sources = both((side) => sides[side].source.partFor?.(tables[side]) ?? sides[side].source);
  const ends = both((side) => ({
    ...{ source: sources[side], table: tables[side] },
    ...{ key: pairing.columnsOn(side, key), values: pairing.columnsOn(side, values) },
  }));
  const areAlike = (some: typeof key, facts: readonly ('kind' | 'collation' | 'scale')[]): boolean =>
    some.every(
      ({
        pair: {
          columns: [one, other],
        },
      }) => facts.every((fact) => one?.type[fact] === other?.type[fact]),
    );
  const isFit =
    // An extract has no index on its keys.
    sources.every(({ handOver, description }) => handOver && !description) &&
    sides.every(({ settings }) => settings.where === '') &&
    tables.every(({ columns }) => columns.length <= MOST_COLUMNS) &&
    // Under another type or collation a key might not use the index, or find several rows.
    areAlike(key, ['kind', 'collation']) &&
    areAlike(
      values.filter(({ meaning }) => meaning.type.kind === 'text'),
      ['scale'],
    );
  if (!isFit) return undefined;
  const kept = both(() => 0);
  const [, [other = 0, one = 0]] = await onBoth(async (side) => {
    for await (const found of side === 0
      ? differingRows(ends[0], ends[1], signal)
      : loneRows(ends[1], ends[0], signal)) {
      keep(side, found.own);
      kept[side] += found.own.length;
      keep(1, found.partners);
      kept[1] += found.partners.length;
    }
    // The second has less to do.
    return side === 0 ? [] : rowCounts(ends[1], ends[0], signal);
  });
  // Each process sees the other file as of its own moment, so a writer can make the two disagree.
  return one - kept[0] === other - kept[1] ? one - kept[0] : undefined;
};
