import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Column } from '../../../core/table';
import { sql } from '../../../sources/sql/fragment';
import { Statements } from '../../../sources/sql/statements';
import { storedTable, unlikeRowids } from '../../../sources/sqlite/stored-rows';
import { onBoth, type Sieve } from './sieve';
import { both, SIDES } from '../meaning';

/** With more that differ, a join is quicker. */
const MOST_DIFFERING = 100_000;

/** A record that is older than a column takes that column's default. */
const readsAlike = (one: Column, other: Column | undefined): boolean =>
  one.type.declared === other?.type.declared &&
  one.defaultValue === other.defaultValue &&
  !one.computed &&
  !other.computed;

/** Two SQLite tables of the same columns, matched by their rowids: rows that are stored as the same bytes are equal. */
export const byStoredBytes: Sieve = async ({ sides, pairing, task: { signal }, keep }) => {
  const { tables, key, values } = pairing;
  const sources = both((side) => sides[side].source.partFor?.(tables[side]) ?? sides[side].source);
  const keys = both((side) => pairing.columnsOn(side, key));
  const isFit =
    sides.every(({ settings, source }) => settings.where === '' && !source.description) &&
    SIDES.every(
      (side) => keys[side].length === 1 && keys[side][0]?.name === tables[side].primaryKey[0]?.name,
    ) &&
    [...key, ...values].every(({ places }) => places[0] === places[1]) &&
    tables[0].columns.length === tables[1].columns.length &&
    tables[0].columns.every((column) => readsAlike(column, tables[1].columns[column.index]));
  const [one, other] = isFit ? await onBoth((side) => storedTable(sources[side], tables[side])) : [];
  if (!one || !other) return undefined;

  // SQLite's own counts, which it makes meanwhile, prove that the right pages were read.
  const counting = onBoth((side) => sources[side].count({ table: tables[side] }, {}, signal));
  const [found, counts] = await Promise.all([
    nextTurn().then(() => unlikeRowids([one, other], MOST_DIFFERING, signal)),
    counting,
  ]);
  if (found?.counts.join() !== counts.join()) return undefined;
  const kept = await onBoth(async (side) => {
    const { connection, dialect } = sources[side].session;
    const [statements, table] = [new Statements(dialect), tables[side]];
    const among = sql`${statements.names(keys[side])} IN (SELECT value FROM json_each(${`[${found.rowids.join()}]`}))`;
    let count = 0;
    for await (const rows of connection.stream(
      sql`SELECT ${statements.names(table.columns)} ${statements.from({ table }, among)}`,
      signal,
    )) {
      keep(side, rows);
      count += rows.length;
    }
    return count;
  });
  return SIDES.every((side) => kept[side] + found.equal === counts[side]) ? found.equal : undefined;
};
