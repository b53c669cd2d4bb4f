import type { TypeKind } from '../../core/column-type';
import { textToBytes } from '../../core/raw-text';
import type { Column } from '../../core/table';
import { hexOf, valueText } from '../../core/value';
import type { Dialect, RowsAsText } from '../sql/dialect';
import { joined, raw, sql } from '../sql/fragment';
import { isPlainName } from '../sql/reserved-words';
import { postgresChecksums } from './checksums';
import { amongArrays } from './key-sets';
import { inputText } from './types';

const quote = (name: string): string => `"${name.replaceAll('"', '""')}"`;

const literal = (text: string): string => `'${text.replaceAll("'", "''")}'`;

function comparable({ name, type }: Column): string {
  return type.sortsAsText ? `(${quote(name)}::text)` : quote(name);
}

/** A pattern for text in any case, whatever the database's locale knows of cases. */
function anyCase(text: string): string {
  return Array.from(text, (character) => {
    const forms = new Set(
      [character, character.toLowerCase(), character.toUpperCase()].flatMap((form) => Array.from(form)),
    );
    return forms.size > 1 ? `[${[...forms].join('')}]` : character.replace(/[!-/:-@[-`{-~]/, '\\$&');
  }).join('');
}

const rowsAsText: RowsAsText = {
  field({ name: plain, type: { kind } }) {
    const name = quote(plain);
    const forms: Partial<Record<TypeKind, string>> = {
      ...Object.fromEntries(
        ['integer', 'decimal', 'date', 'time', 'timestamp'].map((each) => [each, `concat(${name})`]),
      ),
      text: `concat(octet_length(convert_to(concat(${name}), 'UTF8')), ':', ${name})`,
      binary: `upper(encode(${name}, 'hex'))`,
      boolean: `${name}::boolean::integer::text`,
    };
    return forms[kind] === undefined
      ? undefined
      : raw(`CASE num_nulls(${name}) WHEN 0 THEN ${forms[kind]} COLLATE "C" ELSE 'N' END`);
  },
  select: (fields, from, key) =>
    sql`SELECT string_agg(line, ',') FROM (SELECT ${joined(fields, " || ',' || ")} AS line ${from} ORDER BY ${raw(quote(key.name))} FOR UPDATE) AS locked`,
};

export const postgresDialect: Dialect = {
  lexicon: {
    quotes: { "'": "'", '"': '"' },
    skipped: /\s+|--[^\n]*/y,
    special:
      /(?:(?<tag>\$(?:[A-Za-z_]\w*)?\$)[^]*?(?=\k<tag>|$)|[Ee]'(?:[^'\\]+|\\[^]|'')*)(?<close>(?=\$)\k<tag>|')?/y,
    nestsComments: true,
  },
  nullsFirst: false,
  quote,
  readableName: (name) => (isPlainName(name) && name === name.toLowerCase() ? name : quote(name)),
  tableName: ({ schema, name }) => `${quote(schema)}.${quote(name)}`,
  comparable,
  summable: ({ name, type }) =>
    type.verbatim || type.kind === 'boolean' || type.kind === 'binary'
      ? `(${quote(name)}::text)`
      : quote(name),
  bind: (_, value) => sql`${value}`,
  number(digits) {
    const type = /^[+-]?\d{1,9}$/.test(digits)
      ? 'integer'
      : /^[+-]?\d{1,18}$/.test(digits)
        ? 'bigint'
        : 'numeric';
    return sql`${digits}::${raw(type)}`;
  },
  literal,
  spelled: (value) => (value === null ? 'NULL' : literal(inputText(value))),
  cycles: { putOff: 'SET CONSTRAINTS ALL DEFERRED' },
  checksums: postgresChecksums(quote),
  same(column, value, toTheByte) {
    const name = raw(quote(column.name));
    if (value === null) return sql`${name} IS NULL`;
    const byText =
      (toTheByte || column.type.sortsAsText) && typeof value === 'string' && column.type.kind !== 'boolean';
    // concat gives the same text that the server sends, which a cast does not for every type.
    return byText
      ? sql`${name} IS NOT NULL AND concat(${name}) COLLATE "C" = ${value}`
      : sql`${name} = ${value}`;
  },
  probe(column, probe) {
    const name = raw(quote(column.name));
    const { kind } = column.type;
    if (probe.kind === 'number') {
      if (kind === 'integer' || kind === 'decimal') return sql`${name} = ${probe.digits}::numeric`;
      return kind === 'float'
        ? sql`${name}::text::numeric = ${probe.digits}::numeric`
        : sql`${name} IS NOT NULL`;
    }
    const isText = probe.text.isWellFormed() && !probe.text.includes('\0');
    if (kind === 'binary' && probe.matchCase)
      return sql`position(decode(${hexOf(textToBytes(probe.text))}, 'hex') IN ${name}) > 0`;
    if (kind === 'binary' || kind === 'boolean' || kind === 'float' || !isText)
      return sql`${name} IS NOT NULL`;
    const text = sql`concat(${name}) COLLATE "C"`;
    return probe.matchCase ? sql`strpos(${text}, ${probe.text}) > 0` : sql`${text} ~ ${anyCase(probe.text)}`;
  },
  ownType: ({ type, length }) => (length ? `varchar(${length})` : type),
  enforcesTypes: true,
  text: {
    concat: (parts) => sql`(${joined(parts, ' || ')})`,
    of: (value) => sql`(${value})::text`,
    isDigits: (text) => sql`${text} ~ '^[0-9]+$'`,
    toNumber: (digits) => sql`${digits}::numeric`,
  },
  // Compiling a query takes longer than it saves when its time goes into sending rows.
  snapshot: ['BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY', 'SET LOCAL jit = off'],
  among: amongArrays,
  keysPerQuery: { indexed: 25_000, unindexed: 100_000 },
  rowsAsText,
  analyze: 'ANALYZE',
  rowLock: ' FOR UPDATE',
  defaultRow: 'DEFAULT VALUES',
  keepGivenNumbers: ' OVERRIDING SYSTEM VALUE',
  oneOf: (table, condition) =>
    sql`(tableoid, ctid) = (SELECT tableoid, ctid FROM ${table} WHERE ${condition} LIMIT 1)`,
  outsideTransaction:
    /^(VACUUM|ALTER SYSTEM|DISCARD ALL|(CREATE|DROP) (DATABASE|TABLESPACE|SUBSCRIPTION)|REINDEX (SCHEMA|DATABASE|SYSTEM)|(CREATE( UNIQUE)? INDEX|DROP INDEX|REINDEX \w+) CONCURRENTLY|PREPARE TRANSACTION|(COMMIT|ROLLBACK) PREPARED)\b|^CLUSTER$/,
  checkDeferred: 'SET CONSTRAINTS ALL IMMEDIATE',
  explain: 'EXPLAIN',
  planLines: (_, rows) => rows.map((row) => valueText(row[0] ?? '')),
};
