import { beforeEach } from 'vitest';
import { unwatchedTask } from '../../src/core/task';
import { newControlPath, runHere } from '../../src/engines/jobs/jobs';
import { runProcess } from '../../src/engines/jobs/processes';
import { connect, newDatabase, scratchPath } from './databases';

export const DISCARDED = Symbol('discarded');

let lastNumber = 0;

beforeEach(() => void (process.env.KINSET_MASK_KEY = 'the key of the tests'));

/** Converts as a job, by default to a SQLite file, which it opens. A failure is thrown. */
export async function converted(db, entries, { maps, ...settings } = {}) {
  const output = scratchPath(`converted${++lastNumber}`);
  const request = {
    kind: 'convert',
    database: { address: db.path },
    format: 'sqlite',
    output,
    control: newControlPath(),
  };
  const { id, outcome } = await runHere(
    { request: { ...request, maps: { entries, ...maps }, ...settings } },
    {},
    unwatchedTask(),
  );
  if (!outcome.report) throw new Error(outcome.summary);
  const isText = ['csv', 'jsonl'].includes(settings.format);
  return { id, ...outcome, ...(isText ? { path: output } : connect(settings.output ?? output)) };
}

export async function textOf(db, settings) {
  const pieces = [];
  const request = { kind: 'convert', database: { address: db.path }, format: 'csv', ...settings };
  const { report } = await runProcess(
    request,
    { print: (bytes) => pieces.push(Buffer.from(bytes)) },
    unwatchedTask(),
  );
  return { report, bytes: Buffer.concat(pieces), text: String(Buffer.concat(pieces)) };
}

/** A table's rows after some entries, with every number as its digits. */
export async function mappedRows(db, table, entries, maps = {}) {
  const { text, report } = await textOf(db, { table, format: 'jsonl', maps: { entries, ...maps } });
  const lines = text.split('\n').filter(Boolean);
  const rows = lines.map((line) =>
    JSON.parse(
      line.replace(/"(?:[^"\\]|\\.)*"|-?\d[\d.e+-]*/g, (part) => (part.startsWith('"') ? part : `"${part}"`)),
    ),
  );
  return Object.defineProperty(rows, 'report', { value: report });
}

/** What an entry makes of each of some values of a column v. `script` adds more tables. */
export async function mapped(entry, values, { type = 'VARCHAR(60)', script = '', ...maps } = {}) {
  const db = newDatabase(`CREATE TABLE t (id INTEGER PRIMARY KEY, v ${type}); ${script}`);
  const literal = (value) =>
    typeof value === 'string' ? `CAST(x'${Buffer.from(value).toString('hex')}' AS TEXT)` : String(value);
  db.run(`INSERT INTO t (v) VALUES ${values.map((value) => `(${literal(value)})`)}`);
  const rows = await mappedRows(db, 't', [`v=${entry}`], maps);
  const byId = new Map(rows.map(({ id, v }) => [Number(id), v]));
  const results = values.map((_, index) => (byId.has(index + 1) ? byId.get(index + 1) : DISCARDED));
  return Object.defineProperty(results, 'report', { value: rows.report });
}

export const provider = (parameters) => `TRANS PRO=${parameters}, FLDDEF1=(NAME=v, DT=VARCHAR)`;

export function passesLuhn(digits) {
  const doubled = [0, 2, 4, 6, 8, 1, 3, 5, 7, 9];
  return (
    [...digits].reverse().reduce((sum, digit, at) => sum + (at % 2 ? doubled[digit] : Number(digit)), 0) %
      10 ===
    0
  );
}

export const withCheckDigit = (digits) => [...'0123456789'].map((last) => digits + last).find(passesLuhn);
