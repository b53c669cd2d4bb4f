import { isNumeric } from '../../core/column-type';
import { parseDecimal } from '../../core/parse-value';
import { textToBytes } from '../../core/raw-text';
import type { Column } from '../../core/table';
import { valueLiteral, valueText, type Value } from '../../core/value';
import type { Dialect, RowsAsText } from '../sql/dialect';
import { joined, raw, sql, type Sql } from '../sql/fragment';
import { isPlainName } from '../sql/reserved-words';

const quote = (name: string): string => `\`${name.replaceAll('`', '``')}\``;

/** An ENUM sorts by its place in the list but compares by its text, so as it stands it could not be paged by key. */
function comparable({ name, type }: Column): string {
  // MySQL has no order of shapes.
  if (type.kind === 'binary' && !/binary|blob/.test(type.declared)) return `CAST(${quote(name)} AS BINARY)`;
  return type.sortsAsText ? `CAST(${quote(name)} AS CHAR)` : quote(name);
}

/** Bound as plain text, a number would be compared as a float. */
function number(digits: string): Sql {
  if (/^-?\d{1,18}$/.test(digits)) return sql`CAST(${digits} AS SIGNED)`;
  const exact = parseDecimal(digits);
  if (!exact || exact.e > 64 || exact.decimalPlaces() > 38) return sql`${Number(digits)}`;
  return sql`CAST(${exact.toFixed()} AS DECIMAL(65, ${raw(exact.decimalPlaces())}))`;
}

function bind({ type }: Column, value: Value): Sql {
  // MySQL takes a parameter for signed, whatever it is cast to.
  if (typeof value === 'bigint' && value >= 2n ** 59n && value < 2n ** 64n) return raw(String(value));
  if (
    typeof value === 'bigint' ||
    (type.kind === 'decimal' && typeof value === 'string' && parseDecimal(value))
  )
    return number(String(value));
  return sql`${typeof value === 'number' && /^float/.test(type.declared) ? Math.fround(value) : value}`;
}

const utf8Bytes = (name: Sql): Sql => sql`CAST(CONVERT(${name} USING utf8mb4) AS BINARY)`;

const literal = (text: string): string => `'${text.replaceAll('\\', '\\\\').replaceAll("'", "''")}'`;

/** A TIMESTAMP's text has no zone, and in any other one hour of a year may come twice. */
export const IN_UTC = "time_zone = '+00:00'";

/** MySQL 9.6 has no MD5. */
const hashOf = (bytes: Sql): Sql => sql`SHA2(${bytes}, 256)`;

/** A FLOAT's own text has only six digits, and text beyond the packet size would be joined as NULL. */
function exactText({ name: plain, type: { kind, length = Infinity } }: Column): Sql {
  const name = raw(quote(plain));
  if (kind !== 'text' && kind !== 'binary')
    return sql`IFNULL(HEX(${raw(kind === 'float' ? `CONCAT(${quote(plain)} + 0e0)` : `CAST(${quote(plain)} AS BINARY)`)}), 'N')`;
  const bytes = kind === 'text' ? utf8Bytes(name) : name;
  return sql`IFNULL(${length > 1000 ? hashOf(bytes) : sql`HEX(${bytes})`}, 'N')`;
}

const SPELLED_TYPES =
  /^((tiny|small|medium|long|big)?(int|text|blob)|decimal|date|time|(var)?(char|binary)|enum)/i;

const rowsAsText: RowsAsText = {
  field({ name: plain, type: { kind, declared } }) {
    const name = raw(quote(plain));
    if (!SPELLED_TYPES.test(declared)) return undefined;
    const text = sql`CONVERT(${name} USING utf8mb4)`;
    return sql`IFNULL(${kind === 'text' ? sql`CONCAT(LENGTH(${text}), ':', ${text})` : kind === 'binary' ? sql`HEX(${name})` : name}, 'N')`;
  },
  // The rows come in the order of the key that finds them. To ask for that order would double the time.
  select: (fields, from) =>
    sql`SELECT CAST(GROUP_CONCAT(${joined(fields, ", ',', ")}) AS BINARY) ${from} FOR UPDATE`,
};

export const mysqlDialect: Dialect = {
  lexicon: {
    quotes: { '`': '`' },
    // The server runs what is in a comment that starts with !, so that is read as code.
    skipped: /\s+|(--(?=\s|$)|#)[^\n]*|\/\*(?!M?!)[^]*?(\*\/|$)/y,
    special: /(?:'(?:[^'\\]+|\\[^]|'')*|"(?:[^"\\]+|\\[^]|"")*)(?<close>['"])?/y,
  },
  nullsFirst: true,
  quote,
  readableName: (name) => (isPlainName(name) ? name : quote(name)),
  tableName: ({ schema, name }) => `${quote(schema)}.${quote(name)}`,
  comparable,
  summable: (column) =>
    /^bit/.test(column.type.declared) ? `(${quote(column.name)} + 0)` : comparable(column),
  bind,
  number,
  literal,
  spelled(value) {
    if (typeof value === 'number') return value.toExponential();
    return typeof value === 'string'
      ? literal(value).replaceAll('\0', '\\0').replaceAll('\r', '\\r')
      : valueLiteral(value);
  },
  cycles: { putOff: 'SET foreign_key_checks = 0', resume: 'SET foreign_key_checks = 1' },
  checksums: {
    digest: (columns, seed) =>
      sql`CAST(CONV(LEFT(${hashOf(sql`CONCAT_WS(',', ${raw(seed)}, ${joined(columns.map(exactText))})`)}, 15), 16, 10) AS SIGNED)`,
    range: (term, width) => sql`(${term} DIV ${raw(String(width))})`,
  },
  same(column, value, toTheByte) {
    const name = raw(quote(column.name));
    if (value === null) return sql`${name} IS NULL`;
    if (toTheByte && column.type.kind === 'text' && typeof value === 'string')
      return sql`${utf8Bytes(name)} = ${textToBytes(value)}`;
    return sql`${name} = ${bind(column, value)}`;
  },
  probe(column, probe) {
    const name = raw(quote(column.name));
    const { type } = column;
    if (probe.kind === 'number') {
      return isNumeric(type) && type.kind !== 'float'
        ? sql`${name} = ${number(probe.digits)}`
        : sql`${name} IS NOT NULL`;
    }
    if (isNumeric(type) || (!probe.matchCase && (type.kind === 'binary' || !probe.text.isWellFormed())))
      return sql`${name} IS NOT NULL`;
    const bytes = type.kind === 'binary' ? name : utf8Bytes(name);
    if (probe.matchCase) return sql`LOCATE(${textToBytes(probe.text)}, ${bytes}) > 0`;
    return sql`LOCATE(CAST(LOWER(${probe.text}) AS BINARY), CAST(LOWER(CONVERT(${name} USING utf8mb4)) AS BINARY)) > 0`;
  },
  ownType: ({ type, length }) =>
    ({
      text: length ? `VARCHAR(${length}) CHARACTER SET utf8mb4` : 'LONGTEXT',
      integer: 'INTEGER',
      timestamp: 'DATETIME(3)',
    })[type],
  enforcesTypes: true,
  text: {
    concat: (parts) => sql`CONCAT(${joined(parts)})`,
    of: (value) => sql`CAST(${value} AS CHAR)`,
    isDigits: (text) => sql`${text} REGEXP '^[0-9]+$'`,
    toNumber: (digits) => sql`CAST(${digits} AS DECIMAL(65))`,
  },
  snapshot: [
    'SET TRANSACTION ISOLATION LEVEL REPEATABLE READ',
    'START TRANSACTION WITH CONSISTENT SNAPSHOT, READ ONLY',
  ],
  keysPerQuery: { indexed: 2000, unindexed: 30_000 },
  rowsAsText,
  outputVariable: (name) => `@kinset_${name}`,
  analyze: 'ANALYZE TABLE',
  zonelessMoments: { are: ({ type }) => /^timestamp/.test(type.declared), inUtc: `SET ${IN_UTC}` },
  rowLock: ' FOR UPDATE',
  byIndex: (name) => `FORCE INDEX (${quote(name)})`,
  defaultRow: '() VALUES ()',
  keepGivenNumbers: '',
  // Nearly everything else commits by itself, or may: a procedure can hold any statement.
  outsideTransaction:
    /^(?!(SELECT|WITH|VALUES|TABLE|INSERT|UPDATE|DELETE|REPLACE|SHOW|DESC|DESCRIBE|EXPLAIN|USE|DO|SAVEPOINT|RELEASE|ROLLBACK|(CREATE|DROP) TEMPORARY|SET(?!.*\b(AUTOCOMMIT|PASSWORD|STATEMENT|GLOBAL|ROLE|TRANSACTION)\b))\b)/,
  hasTablesWithoutRollback: true,
  explain: 'EXPLAIN FORMAT=TRADITIONAL',
  planLines: (columns, rows) =>
    rows.map((row) =>
      columns.flatMap(({ name, index }) => (row[index] ? `${name}=${valueText(row[index])}` : [])).join(' '),
    ),
};
