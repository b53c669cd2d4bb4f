import { randomInt } from 'node:crypto';
import { valueText, type Row } from '../../../core/value';
import { joined, NOTHING, raw, sql, type Sql } from '../../../sources/sql/fragment';
import { Statements } from '../../../sources/sql/statements';
import { both, SIDES, type Both } from '../meaning';
import { queryOf } from '../sides';
import { onBoth, type Sieve } from './sieve';

// Two servers of one kind sum a digest of each row over ranges of the key. Where the sums differ they give each row's
// digest, and only the rows whose digest the other lacks are read.

const ROWS_PER_RANGE = 48;
/** With more that differ, reading everything is quicker. */
const MOST_DIFFERING = 100_000;

/** Walks two lists that rise by their first value, and gives the values whose rows are not the same in both. */
async function differing(
  streams: Both<AsyncIterable<Row[]>>,
): Promise<{ values: Set<bigint>; equal: number } | undefined> {
  const readers = both((side) => streams[side][Symbol.asyncIterator]());
  const [batches, places] = [both((): Row[] | undefined => []), both(() => 0)];
  const values = new Set<bigint>();
  let equal = 0;
  try {
    while (values.size <= MOST_DIFFERING) {
      if (SIDES.some((side) => batches[side]?.length === places[side])) {
        await onBoth(async (side) => {
          if (batches[side]?.length !== places[side]) return;
          const next = await readers[side].next();
          [batches[side], places[side]] = [next.done ? undefined : next.value, 0];
        });
        continue;
      }
      const [one, other] = both((side) => batches[side]?.[places[side]]);
      const [a, b] = [one, other].map((row) => row && BigInt(valueText(row[0] ?? 0n)));
      const least = a === undefined || (b !== undefined && b < a) ? b : a;
      if (least === undefined) return { values, equal };
      if (a === b && one?.every((value, index) => value === other?.[index])) equal += Number(one[1]);
      else values.add(least);
      if (a === least) places[0]++;
      if (b === least) places[1]++;
    }
    return undefined;
  } finally {
    await onBoth(async (side) => readers[side].return?.());
  }
}

const among = (term: Sql, values: Iterable<bigint>): Sql => sql`${term} IN (${raw([...values].join())})`;

export const byChecksums: Sieve = async ({ sides, pairing, task, keep }) => {
  const { tables, key, values } = pairing;
  const sources = both((side) => sides[side].source.partFor?.(tables[side]) ?? sides[side].source);
  const [{ dialect }, { dialect: second }] = both((side) => sources[side].session);
  const { checksums } = dialect;
  const keys = both((side) => pairing.columnsOn(side, key));
  // NULL keys may repeat, and the same duplicates on both sides would hide in a sum.
  if (!checksums || checksums !== second.checksums || keys.flat().some(({ nullable }) => nullable))
    return undefined;
  const [statements, seed] = [new Statements(dialect), randomInt(2 ** 31)];
  const from = (side: 0 | 1, ...conditions: Sql[]): Sql =>
    statements.from(queryOf(sides[side], tables[side]), ...conditions);
  const read = (side: 0 | 1, select: Sql) => sources[side].session.connection.stream(select, task.signal);

  const rows =
    Math.max((await sources[0].estimateRows([tables[0]])).get(tables[0])?.rows ?? 0, 0) ||
    (await sources[0].count({ table: tables[0] }, {}, task.signal));
  const leads = both((side) => statements.names(keys[side].slice(0, 1)));
  const [ends] = keys.every(([lead]) => lead?.type.kind === 'integer')
    ? await sources[0].session.connection.read(
        sql`SELECT min(${leads[0]}), max(${leads[0]}) ${from(0)}`,
        task.signal,
      )
    : [];
  const [wanted, span] = [Math.ceil(rows / ROWS_PER_RANGE) + 1, Number(ends?.[1]) - Number(ends?.[0])];
  const range = both((side) =>
    span >= wanted / 4
      ? checksums.range(leads[side], BigInt(Math.min(Math.ceil(span / wanted), 2 ** 53)))
      : sql`(${checksums.digest(keys[side], seed)} % ${raw(wanted)})`,
  );
  const digest = both((side) => checksums.digest(pairing.columnsOn(side, [...key, ...values]), seed));

  task.progress(`Summing ${pairing.label}`);
  const set = (setting: string | undefined) =>
    onBoth(async (side) => setting && sources[side].session.connection.write(raw(setting)));
  await set(checksums.summing?.before);
  const ranges = await differing(
    both((side) =>
      read(
        side,
        sql`SELECT ${range[side]}, count(*), sum(${digest[side]}) ${from(side)} GROUP BY 1 ORDER BY 1`,
      ),
    ),
  );
  await set(checksums.summing?.after);
  if (!ranges || ranges.values.size === 0) return ranges?.equal;
  const within = both((side) => (ranges.equal > 0 ? among(range[side], ranges.values) : NOTHING));
  const digests = await differing(
    both((side) => read(side, sql`SELECT ${digest[side]}, 1 ${from(side, within[side])} ORDER BY 1`)),
  );
  if (!digests) return undefined;
  await onBoth(async (side) => {
    if (digests.values.size === 0) return;
    // The digest is worked out only for the rows of those ranges.
    const isWanted = sql`CASE WHEN ${joined([within[side], raw('1 = 1')], ' AND ')} THEN ${among(digest[side], digests.values)} END`;
    for await (const some of read(
      side,
      sql`SELECT ${statements.names(tables[side].columns)} ${from(side, isWanted)}`,
    ))
      keep(side, some);
  });
  return ranges.equal + digests.equal;
};
