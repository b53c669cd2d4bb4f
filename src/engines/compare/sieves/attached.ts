import { rowsNotIn } from '../../../sources/sqlite/differences';
import { both, otherSide } from '../meaning';
import { queryOf } from '../sides';
import { onBoth, type Sieve } from './sieve';

/** Two SQLite files: each one's process looks its rows up in the other, so no equal row leaves SQLite. */
export const byAttaching: Sieve = async ({ sides, pairing, task, keep }) => {
  const { tables, key, values } = pairing;
  const sources = both((side) => sides[side].source.partFor?.(tables[side]) ?? sides[side].source);
  // An extract has no index on its keys.
  if (
    sources.some(({ handOver, description }) => !handOver || description) ||
    sides.some(({ settings }) => settings.where)
  )
    return undefined;
  // A key that is looked up under another type or collation might not use the index.
  if (
    key.some(
      ({
        pair: {
          columns: [one, other],
        },
      }) => one?.type.kind !== other?.type.kind,
    )
  )
    return undefined;
  if (
    values.some(
      ({
        meaning,
        pair: {
          columns: [one, other],
        },
      }) => meaning.type.kind === 'text' && one?.type.scale !== other?.type.scale,
    )
  )
    return undefined;
  const [one, other] = await onBoth(async (side) => {
    const far = otherSide(side);
    const ends = (each: typeof side) => ({
      table: tables[each],
      key: pairing.columnsOn(each, key),
      values: pairing.columnsOn(each, values),
    });
    let equal = await sources[side].count(queryOf(sides[side], tables[side]), {}, task.signal);
    for await (const rows of rowsNotIn(
      sources[side],
      ends(side),
      sources[far].handOver?.() ?? '',
      ends(far),
      task.signal,
    )) {
      keep(side, rows);
      equal -= rows.length;
    }
    return equal;
  });
  // Each process sees the other file as of its own moment, so a writer can make the two disagree.
  return one === other ? one : undefined;
};
