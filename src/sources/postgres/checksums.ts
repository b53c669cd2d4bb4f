import type { Column } from '../../core/table';
import type { Checksums } from '../sql/dialect';
import { raw, sql } from '../sql/fragment';

// Hashing a row's text takes three times as long as hashing its values. But the server's own hashes fold eight bytes
// into four and ignore a numeric's sign, so only what they take whole goes to them as it is.

function hashed({ type: { kind, bits = 64, zoned } }: Column, name: string, before: string): string {
  const seed = `${before} # (${name} IS NULL)::int`;
  if (kind === 'integer') {
    const low = `hashint8extended(coalesce(${name}, 0), ${seed})`;
    return bits > 32 ? `hashint8extended(coalesce(${name} >> 32, 0), ${low})` : low;
  }
  if (kind !== 'timestamp' || zoned)
    return `hashtextextended(coalesce(${name}::text, '') COLLATE "C", ${seed})`;
  const moment = `coalesce(${name}, 'epoch')`;
  return `hashfloat8extended(date_part('epoch', ${moment}), timestamp_hash_extended(${moment}, ${seed}))`;
}

export function postgresChecksums(quote: (name: string) => string): Checksums {
  return {
    digest: (columns, seed) =>
      raw(columns.reduce((before, column) => hashed(column, quote(column.name), before), `${seed}::bigint`)),
    range: (term, width) => sql`(${term} / ${raw(String(width))})`,
    // The planner takes each row for a range of its own, and would sort them all.
    summing: { before: 'SET LOCAL enable_sort = off', after: 'SET LOCAL enable_sort TO DEFAULT' },
  };
}
