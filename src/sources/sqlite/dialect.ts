import { textToBytes } from '../../core/raw-text';
import type { Query } from '../query';
import type { Dialect } from '../sql/dialect';
import { raw, sql, type Sql } from '../sql/fragment';
import { isPlainName } from '../sql/reserved-words';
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

export function sqliteDialect(utf8: boolean): Dialect {
  return {
    nullsFirst: true,
    quote,
    readableName: (name) => (isPlainName(name) ? name : quote(name)),
    tableName: (table) => quote(table.name),
    bind: (_, value) => sql`${value}`,
    number: (digits) => sql`${/^-?\d{1,18}$/.test(digits) ? BigInt(digits) : Number(digits)}`,
    same: (column, value) => sql`${raw(quote(column.name))} IS ${value}`,
    probe(column, probe) {
      const name = raw(quote(column.name));
      if (probe.kind === 'text') return containing(name, probe.text, probe.matchCase, utf8);
      const number = Number(probe.digits);
      const margin = Math.abs(number) * 1e-14;
      return sql`CAST(${name} AS REAL) BETWEEN ${number - margin} AND ${number + margin}`;
    },
    stopCheck,
    ownType: ({ type, length }) => (length ? `VARCHAR(${length})` : type.toUpperCase()),
  };
}
