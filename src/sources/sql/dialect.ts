import type { Column, Table } from '../../core/table';
import type { Row, Value } from '../../core/value';
import type { Probe, Query } from '../query';
import type { OwnTable } from '../source';
import type { Sql } from './fragment';
import type { Lexicon } from './tokens';

export interface TextFunctions {
  /** NULL if any part is. */
  concat(parts: readonly Sql[], areBytes?: boolean): Sql;
  of(value: Sql): Sql;
  isDigits(text: Sql): Sql;
  toNumber(digits: Sql): Sql;
}

/** What lets two servers of one kind find the rows that differ without sending the others. */
export interface Checksums {
  /** A whole number of about 60 bits that depends on the exact values of some columns. */
  digest(columns: readonly Column[], seed: number): Sql;
  /** The number of the range of some width that a whole number is in. */
  range(term: Sql, width: bigint): Sql;
  /** Settings for the query that sums each range. */
  summing?: { before: string; after: string };
}

/**
 * Lets a server lock some rows and spell them as one text, in the order of a key, with commas between all values. NULL is N,
 * text follows its length in bytes and a colon, bytes are hex, and a truth is 0 or 1.
 */
export interface RowsAsText {
  /** Nothing for a type whose text could hide a change. */
  field(column: Column): Sql | undefined;
  select(fields: readonly Sql[], from: Sql, key: Column): Sql;
}

/** The few places where one engine's SQL differs from the next. */
export interface Dialect {
  lexicon: Lexicon;
  /** Whether NULL comes before every value in a rising order. */
  nullsFirst: boolean;
  quote: (name: string) => string;
  /** A name as a person would write it: quoted only if it has to be. */
  readableName(name: string): string;
  tableName(table: Table): string;
  /** A column in a form that sorts as it compares. */
  comparable(column: Column): string;
  /** A column in a form that has a minimum and can be grouped. */
  summable(column: Column): string;
  /** A value bound so that it compares with, or is stored in, the column exactly. */
  bind(column: Column, value: Value): Sql;
  /** A decimal, to compare with a column of any numeric type. */
  number(digits: string): Sql;
  /** Text as a literal, for a script that a person will run. */
  literal(text: string): string;
  /** Any value as it stands in such a script. */
  spelled(value: Value): string;
  /** What lets such a script load rows that refer to each other, and what ends that. */
  cycles: { putOff: string; resume?: string };
  checksums?: Checksums;
  rowsAsText?: RowsAsText;
  /** Where a procedure answers in variables, and not in a row: the one for a name. */
  outputVariable?(name: string): string;
  /** What goes before a table's name to renew its statistics. */
  analyze: string;
  /** Equality in which NULL equals NULL. With `toTheByte`, no collation makes different values equal. */
  same(column: Column, value: Value, toTheByte: boolean): Sql;
  probe(column: Column, probe: Exclude<Probe, { kind: 'null' }>): Sql;
  /** A condition that is always true and lets a running query be stopped, where the engine has no other way. */
  stopCheck?(query: Query): Sql;
  ownType(column: OwnTable['columns'][number]): string;
  /** A column holds only values of its type, and CHAR ignores trailing blanks. */
  enforcesTypes: boolean;
  text: TextFunctions;
  /** A column's term in a form that sorts by its value, where what is stored does not. */
  byValue?(column: Column, term: Sql): Sql;
  /** The user's condition, adjusted to how the table's values are stored. */
  adjusted?(condition: string, table: Table): string;

  /** Starts a transaction in which every read sees the same moment. */
  snapshot: readonly string[];
  /** The terms equal one of many keys, where the engine has a better way than a list. */
  among?(terms: readonly Sql[], columns: readonly Column[], keys: readonly Row[]): Sql;
  /** How many keys to ask for at once. Without an index each query scans the table, so fewer and larger are better. */
  keysPerQuery: { indexed: number; unindexed: number };

  /** Columns whose text is in the session's time zone without saying so, and the statement that makes that UTC. */
  zonelessMoments?: { are: (column: Column) => boolean; inUtc: string };

  /** What follows a SELECT to lock its rows. */
  rowLock: string;
  /** Where a lock is on an entry of one index, and not on the row: what follows a table's alias to go by that index. */
  byIndex?: (name: string) => string;
  /** What follows the table's name to insert a row of only defaults. */
  defaultRow: string;
  /** What goes before VALUES so that a column that the engine numbers takes a given value. */
  keepGivenNumbers: string;
  /** Words after INSERT or UPDATE that keep the statement to the one row. */
  writeModifier?(table: Table): Sql;
  /** A condition that holds for just one of the rows that meet another, where UPDATE and DELETE have no LIMIT. */
  oneOf?(table: Sql, condition: Sql): Sql;

  /** Statements, by their first words in capitals, that need no transaction, and those that cannot be in one. */
  onlyReads?: RegExp;
  outsideTransaction: RegExp;
  hasTablesWithoutRollback?: boolean;
  /** Makes the checks that are put off until a commit. */
  checkDeferred?: string;
  explain: string;
  planLines(columns: readonly Column[], rows: readonly Row[]): string[];
}
