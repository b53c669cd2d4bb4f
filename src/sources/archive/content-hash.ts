import { createHash } from 'node:crypto';
import type Database from 'better-sqlite3';
import { textToBytes } from '../../core/raw-text';
import { hexOf, type Value } from '../../core/value';
import { ROW_NUMBER } from '../extract/format';
import { quote } from '../sqlite/dialect';
import { iterateExactly } from '../sqlite/exact-text';

const HASH_AT = 1 << 16;
const float = Buffer.alloc(8);

// This spelling is part of the format: docs/file-formats.md gives it.
function spelled(value: Value): string {
  if (typeof value === 'string') return `T${value.length}:${value}`;
  if (typeof value === 'bigint') return `I${value};`;
  if (value === null) return 'N';
  if (typeof value !== 'number') return `B${hexOf(value).toLowerCase()};`;
  float.writeDoubleBE(value);
  return `F${float.toString('hex')}`;
}

export interface Contents {
  rows: number;
  hash: string;
}

/** It yields the rows read so far now and then, so that its caller can show progress and be stopped. */
export function* contentsOf(database: Database.Database, table: string): Generator<number, Contents> {
  const hash = createHash('sha256');
  const definition = database
    .prepare<[string], string>('SELECT sql FROM sqlite_schema WHERE name = ?')
    .pluck();
  let [text, rows] = [spelled(definition.get(table) ?? null), 0];
  const select = `SELECT ${ROW_NUMBER}, * FROM ${quote(table)} ORDER BY ${ROW_NUMBER}`;
  for (const row of iterateExactly(database, select, [])) {
    for (const value of row) text += spelled(value);
    rows++;
    if (text.length < HASH_AT) continue;
    hash.update(textToBytes(text));
    text = '';
    yield rows;
  }
  return { rows, hash: hash.update(textToBytes(text)).digest('hex') };
}
