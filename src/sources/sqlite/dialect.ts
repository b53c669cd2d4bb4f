import { textToBytes } from '../../core/raw-text';
import type { Table } from '../../core/table';
import { valueLiteral, type Row, type Value } from '../../core/value';
import type { Query } from '../query';
import type { Dialect } from '../sql/dialect';
import { joined, NOTHING, raw, sql, type Sql } from '../sql/fragment';
import { isPlainName } from '../sql/reserved-words';
import { SQLITE_LEXICON } from '../sql/tokens';
import { DECIMAL_ORDER, withExactDecimals } from './exact-decimals';
import { STOP_CHECK } from './protocol';

export function quote(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** GLOB knows Unicode characters but not their cases, so each letter becomes the set of its cases. */
function anyCaseGlob(text: string): string {
  const sets = Array.from(text, (character) => {
    const cases = new Set(
      [character, character.toLowerCase(), character.toUpperCase()].flatMap((form) => Array.from(form)),
    );
    if (cases.has('Σ')) cases.add('ς').add('σ');
    return cases.size > 1 || /[*?[]/.test(character) ? `[${[...cases].join('')}]` : character;
  });
  return `*${sets.join('')}*`;
}

function containing(name: Sql, text: string, matchCase: boolean, utf8: boolean): Sql {
  const inBlob = sql`typeof(${name}) = 'blob'`;
  if (utf8 && (matchCase || !text.isWellFormed()))
    return sql`instr(CAST(${name} AS BLOB), ${textToBytes(text)}) > 0`;
  if (!text.isWellFormed()) return sql`${name} IS NOT NULL`;
  if (/^\p{ASCII}*$/u.test(text)) {
    const inText = sql`instr(lower(${name}), ${text.toLowerCase()}) > 0`;
    return utf8 ? inText : sql`${inText} OR ${inBlob}`;
  }
  return sql`${name} GLOB ${anyCaseGlob(text)} OR ${inBlob} OR instr(${name}, char(0)) > 0`;
}

/** Calling out of SQLite costs more than reading a row, so cheap queries do it for a random one row in 256. */
function stopCheck({ table, criteria }: Query): Sql {
  const typed = [criteria?.where, ...(criteria?.predicates.map(({ text }) => text) ?? [])].join();
  const rowsMayBeSlow = table.kind !== 'table' || typed.includes('(');
  return raw(rowsMayBeSlow ? `${STOP_CHECK}()` : `(random() & 255 OR ${STOP_CHECK}())`);
}

/**
 * A key declared ON CONFLICT REPLACE would silently delete the row in the way. OR ABORT prevents that, but also
 * overrides the statements in triggers, so it is used only where needed.
 */
function writeModifier(table: Table): Sql {
  return table.constraints.some(({ text }) => /\bON\s+CONFLICT\b/i.test(text)) ? raw(' OR ABORT') : NOTHING;
}

function spelled(value: Value): string {
  if (typeof value === 'string' && (!value.isWellFormed() || /[\0\r]/.test(value)))
    return `CAST(${valueLiteral(textToBytes(value))} AS TEXT)`;
  if (typeof value !== 'number') return valueLiteral(value);
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "'NaN'" : `${Math.sign(value) * 9}e999`;
  return /[.e]/.test(String(value)) ? String(value) : `${value}.0`;
}

function planLines(_: unknown, rows: readonly Row[]): string[] {
  const depths = new Map<unknown, number>();
  return rows.map(([id, parent, , step]) => {
    depths.set(id, (depths.get(parent) ?? -1) + 1);
    return '  '.repeat(depths.get(id) ?? 0) + String(step);
  });
}

export function sqliteDialect(utf8: boolean): Dialect {
  return {
    lexicon: SQLITE_LEXICON,
    nullsFirst: true,
    comparable: ({ name }) => quote(name),
    summable: ({ name }) => quote(name),
    literal: valueLiteral,
    spelled,
    cycles: { putOff: 'PRAGMA defer_foreign_keys = ON' },
    quote,
    readableName: (name) => (isPlainName(name) ? name : quote(name)),
    tableName: (table) => quote(table.name),
    bind: (_, value) => sql`${value}`,
    number: (digits) => sql`${/^-?\d{1,18}$/.test(digits) ? BigInt(digits) : Number(digits)}`,
    same: (column, value, toTheByte) =>
      sql`${raw(quote(column.name))} IS ${value}${toTheByte && typeof value === 'string' ? raw(' COLLATE BINARY') : NOTHING}`,
    probe(column, probe) {
      const name = raw(quote(column.name));
      if (probe.kind === 'text') return containing(name, probe.text, probe.matchCase, utf8);
      const number = Number(probe.digits);
      const margin = Math.abs(number) * 1e-14;
      return sql`CAST(${name} AS REAL) BETWEEN ${number - margin} AND ${number + margin}`;
    },
    enforcesTypes: false,
    text: {
      concat: (parts, areBytes) => sql`CAST(${joined(parts, ' || ')} AS ${raw(areBytes ? 'BLOB' : 'TEXT')})`,
      of: (value) => sql`CAST(${value} AS TEXT)`,
      isDigits: (text) => sql`(${text} <> '' AND ${text} NOT GLOB '*[^0-9]*')`,
      toNumber: (digits) => sql`CAST(${digits} AS NUMERIC)`,
    },
    byValue: ({ type }, term) => (type.numbersAsText ? sql`${raw(DECIMAL_ORDER)}(${term})` : term),
    adjusted: withExactDecimals,
    snapshot: ['BEGIN'],
    keysPerQuery: { indexed: 400, unindexed: 400 },
    stopCheck,
    analyze: 'ANALYZE',
    rowLock: '',
    defaultRow: 'DEFAULT VALUES',
    keepGivenNumbers: '',
    writeModifier,
    onlyReads: /^(SELECT|VALUES|EXPLAIN|ATTACH|DETACH|PRAGMA (\w*_(INFO|XINFO|LIST|CHECK|COUNT)))\b/,
    outsideTransaction: /^(VACUUM|PRAGMA (JOURNAL_MODE|FOREIGN_KEYS|SYNCHRONOUS|WAL_CHECKPOINT))\b/,
    explain: 'EXPLAIN QUERY PLAN',
    planLines,
    ownType: ({ type, length }) => (length ? `VARCHAR(${length})` : type.toUpperCase()),
  };
}
