import { isAscii } from 'node:buffer';
import type Database from 'better-sqlite3';
import type { Value } from '../../core/value';
import type { BulkTarget } from './protocol';
import { storer } from './storage';

// Runs in the child process. One statement for many rows spares most of the cost of crossing into SQLite.

const VALUES_PER_STATEMENT = 1000;
const UNESCAPES: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

const [TAB, LINE_FEED, POINT, ZERO, NINE, BACKSLASH] = [0x09, 0x0a, 0x2e, 0x30, 0x39, 0x5c];
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS }, (_, power) => Number(`1e${power}`));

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
    for (; at + step <= values.length; at += step) full.run(...values.slice(at, at + step));
  }
  if (at < values.length) prepare(values.length - at).run(values.slice(at));
  return values.length / width;
}

function unescaped(field: string): string | null {
  return field === '\\N'
    ? null
    : field.replace(/\\(.)/gs, (_, letter: string) => UNESCAPES[letter] ?? letter);
}

/** The values in whole lines of PostgreSQL's COPY text. Short numbers are read from the bytes, with no string between. */
export function copiedValues({ columns }: BulkTarget, lines: Uint8Array): Value[] {
  const bytes = Buffer.from(lines.buffer, lines.byteOffset, lines.byteLength);
  const ascii = isAscii(bytes) ? bytes.toString('latin1') : undefined;
  const storers = columns.map(({ storage, scale }) => storer(storage, scale));
  const areNumbers = columns.map(({ storage }) => storage === 'integer' || storage === 'decimal');
  const values: Value[] = [];
  for (let at = 0, column = 0; at < bytes.length; at++, column = (column + 1) % columns.length) {
    const start = at;
    let digits = 0;
    let point = -1;
    let isPlainNumber = areNumbers[column] === true;
    let isEscaped = false;
    for (
      let byte = bytes[at] ?? LINE_FEED;
      byte !== TAB && byte !== LINE_FEED;
      byte = bytes[++at] ?? LINE_FEED
    ) {
      if (byte >= ZERO && byte <= NINE) digits = digits * 10 + byte - ZERO;
      else if (byte === POINT) point = at;
      else {
        isPlainNumber = false;
        isEscaped ||= byte === BACKSLASH;
      }
    }
    if (isPlainNumber && at - start <= EXACT_DIGITS) {
      // Both numbers are exact, so their quotient is the float nearest to the decimal.
      values.push(point < 0 ? digits : digits / (POWERS_OF_TEN[at - point - 1] ?? NaN));
      continue;
    }
    const text = ascii?.slice(start, at) ?? bytes.toString('utf8', start, at);
    const field = isEscaped ? unescaped(text) : text;
    const store = storers[column];
    values.push(store && field !== null ? store(field) : field);
  }
  return values;
}
