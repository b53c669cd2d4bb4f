import type Database from 'better-sqlite3';
import type { Value } from '../../core/value';
import type { BulkTarget } from './protocol';
import { storer } from './storage';

// Runs in the child process. One statement for many rows spares most of the cost of crossing into SQLite.

const VALUES_PER_STATEMENT = 1000;
const UNESCAPES: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

const statements = new Map<string, Database.Statement>();

export function insertValues(
  database: Database.Database,
  { into, columns }: BulkTarget,
  values: Value[],
): number {
  const width = columns.length;
  const step = Math.ceil(VALUES_PER_STATEMENT / width) * width;
  const tuple = `(${columns.map(() => '?').join()})`;
  const prepare = (size: number) =>
    database.prepare(
      `${into} VALUES ${Array<string>(size / width)
        .fill(tuple)
        .join()}`,
    );
  let at = 0;
  if (values.length >= step) {
    const full = statements.get(into) ?? prepare(step);
    statements.set(into, full);
    for (; at + step <= values.length; at += step) full.run(values.slice(at, at + step));
  }
  if (at < values.length) prepare(values.length - at).run(values.slice(at));
  return values.length / width;
}

function unescaped(field: string): string | null {
  return field === '\\N'
    ? null
    : field.replace(/\\(.)/gs, (_, letter: string) => UNESCAPES[letter] ?? letter);
}

/** The values in whole lines of PostgreSQL's COPY text. */
export function copiedValues({ columns }: BulkTarget, bytes: Uint8Array): Value[] {
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString();
  const storers = columns.map(({ storage, scale }) => storer(storage, scale));
  const last = columns.length - 1;
  const values: Value[] = [];
  let escape = text.indexOf('\\');
  for (let at = 0, column = 0; at < text.length; column = column === last ? 0 : column + 1) {
    const end = text.indexOf(column === last ? '\n' : '\t', at);
    let field: string | null = text.slice(at, end);
    if (escape >= 0 && escape < end) {
      field = unescaped(field);
      escape = text.indexOf('\\', end);
    }
    const store = storers[column];
    values.push(store && field !== null ? store(field) : field);
    at = end + 1;
  }
  return values;
}
