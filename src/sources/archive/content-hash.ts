import { isAscii, isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import type Database from 'better-sqlite3';
import { textToBytes } from '../../core/raw-text';
import { namesOf } from '../../core/table';
import { hexOf, type Value } from '../../core/value';
import { ROW_NUMBER } from '../extract/format';
import { quote } from '../sqlite/dialect';
import { iterateExactly } from '../sqlite/exact-text';
import { MOST_PACKED_COLUMNS } from '../sqlite/packed-rows';

const HASH_AT = 1 << 16;
const [VALUES_PER_STRETCH, LONGEST_IN_SQL] = [20_000, 2000];
const FOUR_BYTE_LEADS = [0xf0, 0xf1, 0xf2, 0xf3, 0xf4];
const float = new DataView(new ArrayBuffer(8));

function bitsOf(number: number): bigint {
  float.setFloat64(0, number);
  return float.getBigInt64(0);
}

// This spelling is part of the format: docs/file-formats.md gives it.
function spelled(value: Value): string {
  if (typeof value === 'string') return `T${value.length}:${value}`;
  if (typeof value === 'bigint') return `I${value};`;
  if (value === null) return 'N';
  if (typeof value !== 'number') return `B${hexOf(value).toLowerCase()};`;
  return `F${BigInt.asUintN(64, bitsOf(value)).toString(16).padStart(16, '0')}`;
}

/** The same in SQL, which is several times faster. A value that is too long for that gives a zero byte. */
function spelledSql(name: string): string {
  const unlessLong = (value: string): string =>
    `iif(octet_length(${name}) > ${LONGEST_IN_SQL}, char(0), ${value})`;
  return `CASE typeof(${name}) WHEN 'integer' THEN concat('I', ${name}, ';') WHEN 'text' THEN ${unlessLong(`concat('T', length(${name}), ':', ${name})`)}
    WHEN 'real' THEN printf('F%016x', kinset_bits(${name})) WHEN 'null' THEN 'N' ELSE ${unlessLong(`concat('B', lower(hex(${name})), ';')`)} END`;
}

/** SQLite counts characters up to a zero byte, and the format counts UTF-16 units. */
const isCountedAlike = (bytes: Buffer): boolean =>
  !bytes.includes(0) &&
  (isAscii(bytes) || (isUtf8(bytes) && !FOUR_BYTE_LEADS.some((lead) => bytes.includes(lead))));

export interface Contents {
  rows: number;
  hash: string;
}

/** It yields the rows read so far now and then, so that its caller can show progress and be stopped. */
export function* contentsOf(database: Database.Database, table: string): Generator<number, Contents> {
  const [hash, name] = [createHash('sha256'), quote(table)];
  const definition = database
    .prepare<[string], string>('SELECT sql FROM sqlite_schema WHERE name = ?')
    .pluck();
  hash.update(textToBytes(spelled(definition.get(table) ?? null)));
  database.function('kinset_bits', bitsOf);
  const columns = namesOf(database.prepare(`SELECT * FROM ${name}`).columns());
  const stretch = `FROM ${name} NOT INDEXED WHERE ${ROW_NUMBER} BETWEEN ? AND ?`;
  const line =
    columns.length > MOST_PACKED_COLUMNS
      ? 'char(0)'
      : `concat('I', ${ROW_NUMBER}, ';', ${columns.map(quote).map(spelledSql).join()})`;
  const packed = database
    .prepare<bigint[], [Buffer, bigint]>(
      `SELECT CAST(group_concat(${line}, '') AS BLOB), count(*) ${stretch}`,
    )
    .raw();
  const bound = (condition: string) =>
    database.prepare<bigint[], bigint | null>(`SELECT ${condition}`).pluck();
  const [following, end] = [
    bound(`min(${ROW_NUMBER}) FROM ${name} WHERE ${ROW_NUMBER} > ?`),
    bound(`max(${ROW_NUMBER}) FROM ${name}`).get() ?? 0n,
  ];
  const step = BigInt(Math.ceil(VALUES_PER_STRETCH / columns.length));
  let rows = 0;
  for (
    let first = bound(`min(${ROW_NUMBER}) FROM ${name}`).get(), last;
    typeof first === 'bigint';
    first = following.get(last)
  ) {
    last = first + step < end || first > end ? first + step : end;
    const [bytes, count] = packed.get(first, last) ?? [];
    if (bytes && isCountedAlike(bytes)) {
      hash.update(bytes);
      yield (rows += Number(count));
      continue;
    }
    let text = '';
    for (const row of iterateExactly(database, `SELECT ${ROW_NUMBER}, * ${stretch} ORDER BY ${ROW_NUMBER}`, [
      first,
      last,
    ])) {
      for (const value of row) text += spelled(value);
      rows++;
      if (text.length < HASH_AT) continue;
      hash.update(textToBytes(text));
      text = '';
      yield rows;
    }
    hash.update(textToBytes(text));
  }
  return { rows, hash: hash.digest('hex') };
}
