import type { Column, Table } from '../core/table';
import type { Row } from '../core/value';

export interface SortKey {
  column: Column;
  descending: boolean;
  /** It only breaks ties, so any order that an index can give will do. */
  isTie?: boolean;
}

/** The user's own SQL: a predicate for each of some columns, and a WHERE clause. */
export interface Criteria {
  /** Each is the text that follows the column's name, such as `= 'MA'`. */
  predicates: readonly { column: Column; text: string }[];
  combine: 'AND' | 'OR';
  where: string;
  /** Another name for the table, for the WHERE clause to use. */
  correlation?: string | undefined;
  dates?: { all: readonly DateCriterion[]; combine: 'AND' | 'OR' } | undefined;
  /** `combine` also joins the predicates to the dates and the WHERE clause, which AND does otherwise. */
  combinesAll?: boolean | undefined;
}

/** A column holds a date before this one, which is YYYY-MM-DD. Text and numbers need a format. */
export interface DateCriterion {
  column: Column;
  before: string;
  format?: string | undefined;
  /** A two-digit year from this one up is 19xx. */
  pivot?: number | undefined;
}

export const NO_CRITERIA: Criteria = { predicates: [], combine: 'AND', where: '' };

/** The rows whose columns equal one of the keys. A NULL in a key equals nothing. */
export interface KeyMatch {
  columns: readonly Column[];
  keys: readonly Row[];
}

/** Some rows of one table, in an order. The table's identity always breaks ties. */
export interface Query {
  table: Table;
  match?: KeyMatch | undefined;
  criteria?: Criteria | undefined;
  sort?: readonly SortKey[] | undefined;
  /** Not the rows of the tables that inherit from it. */
  withoutHeirs?: boolean | undefined;
  /** Rows to leave out, by the values of their identity columns. */
  except?: readonly Row[] | undefined;
}

/** A row's place in the order of a query. Only the source that gave it can read it. */
export type Position = Row;

export interface Bound {
  position: Position;
  inclusive: boolean;
}

/** A stretch of a query's order; a missing bound is that end of it. */
export interface Range {
  from?: Bound | undefined;
  to?: Bound | undefined;
}

export interface PageRequest {
  range: Range;
  /** Read from the end of the range towards its start. */
  backward?: boolean;
  limit: number;
  skip?: number;
}

export interface PlacedRow {
  values: Row;
  position: Position;
}

/** A coarse test that the database applies while searching. It may pass rows that do not match, never fail one that does. */
export type Probe = { columns: readonly Column[] } & (
  { kind: 'text'; text: string; matchCase: boolean } | { kind: 'number'; digits: string } | { kind: 'null' }
);

export interface ProbedRow extends PlacedRow {
  /** How many rows of the range were passed over before this one, since the previous result. */
  skipped: number;
}
