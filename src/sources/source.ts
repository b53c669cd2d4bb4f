import type { Catalog } from '../core/catalog';
import type { Column, Relationship, Table } from '../core/table';
import type { Row, Value } from '../core/value';
import type { Blueprint } from './blueprint';
import type { Comparison } from './comparison/format';
import type { Description } from './extract/read-description';
import type { RecordTable } from './files/record-table';
import type { PageRequest, PlacedRow, Probe, ProbedRow, Query, Range } from './query';
import type { BulkWriter } from './sql/bulk-writer';
import type { Connection } from './sql/connection';
import type { Dialect } from './sql/dialect';
import type { Sql } from './sql/fragment';
import type { TableDialect } from './sql/table-dialect';

export type Changes = ReadonlyMap<Column, Value>;

export interface RowEstimate {
  rows: number;
  exact: boolean;
}

export interface ColumnSummary {
  rows: number;
  nulls: number;
  distinct: number;
  minimum: Value;
  maximum: Value;
}

export interface Frequency {
  value: Value;
  count: number;
}

/** A table that kinset keeps in the user's database, in terms that every engine has. */
export interface OwnTable {
  name: string;
  columns: readonly { name: string; type: 'text' | 'integer' | 'timestamp'; length?: number }[];
}

/** Reads hold no lock or cursor once they return, and see this source's own uncommitted changes. */
export interface SourceReader {
  catalog(): Promise<Catalog>;
  /** Forgets the catalog, so that the next use sees tables as they are now. */
  refreshCatalog(): void;
  estimateRows(tables: readonly Table[], signal?: AbortSignal): Promise<Map<Table, RowEstimate>>;

  /** Has the database check a query's criteria, without running it. */
  check(query: Query): Promise<void>;
  /** The query as SQL for a person, with `parameters` in place of the values that it matches. */
  describe(query: Query, parameters?: readonly string[]): string;
  page(query: Query, request: PageRequest, signal?: AbortSignal): Promise<PlacedRow[]>;
  search(query: Query, request: PageRequest, probe: Probe, signal?: AbortSignal): Promise<ProbedRow[]>;
  count(query: Query, range?: Range, signal?: AbortSignal): Promise<number>;
  /** All rows of a query from one snapshot, in batches. */
  stream(query: Query, signal?: AbortSignal): AsyncIterable<Row[]>;

  /** How many rows have each of some keys, as the database compares them. NULL equals NULL here. */
  countMatches(
    table: Table,
    columns: readonly Column[],
    keys: readonly Row[],
    signal?: AbortSignal,
  ): Promise<number[]>;
  /** The children that refer to a parent which is not there. */
  countOrphans(relationship: Relationship, signal?: AbortSignal): Promise<number>;
  /** The distinct values of some columns in a table's first rows, leaving out those with a NULL. */
  sampleValues(table: Table, columns: readonly Column[], rows: number, signal?: AbortSignal): Promise<Row[]>;

  summarize(query: Query, column: Column, signal?: AbortSignal): Promise<ColumnSummary>;
  commonValues(query: Query, column: Column, limit: number, signal?: AbortSignal): Promise<Frequency[]>;
  /** How many values are below each of some rising numbers. */
  countBelow(query: Query, column: Column, edges: readonly string[], signal?: AbortSignal): Promise<number[]>;

  /** The row with the same identity as it stands now, or nothing if it is gone. */
  reread(table: Table, row: Row): Promise<Row | undefined>;
}

/** Row writes belong inside `atomically`. Each hits exactly one row and returns it as triggers left it. */
export interface SourceWriter {
  /** Why nothing can be written, if that is so. */
  readonly readOnlyReason: string | undefined;
  /** Whether there are changes that are neither committed nor rolled back. */
  readonly hasUncommitted: boolean;

  /** How often a transaction has gone without being asked to, as when a connection dropped. */
  readonly lostTransactions: number;

  /** Turns text into the value that the column would store, and refuses what it would alter. */
  valueFor(column: Column, text: string, previous?: Value): Value;

  /** Runs work in the open transaction, starting one if need be. If it fails, only its own changes are undone. */
  atomically<T>(work: () => Promise<T>, signal?: AbortSignal): Promise<T>;
  /** As `reread`, and keeps others from changing the row until the transaction ends. */
  lockRow(table: Table, row: Row): Promise<Row | undefined>;
  insert(table: Table, values: Changes): Promise<Row>;
  update(table: Table, row: Row, changes: Changes): Promise<Row>;
  delete(table: Table, row: Row): Promise<void>;
  readonly bulk: BulkWriter;
  readonly tableDialect: TableDialect;
  /** Makes sure that one of kinset's own tables exists. Call it outside a transaction. */
  provideTable(table: OwnTable): Promise<void>;
  append(table: OwnTable, rows: readonly Row[]): Promise<void>;

  commit(): Promise<void>;
  rollback(): Promise<void>;
}

export interface Completion {
  changed?: number | undefined;
  warnings: string[];
}

/** A running statement. It has columns if it gives rows, and these must be read or given up before it completes. */
export interface Execution {
  columns: Column[] | undefined;
  batches: AsyncIterable<Row[]>;
  completion(): Promise<Completion>;
}

/** The way in for SQL that the user typed. */
export interface SqlSession {
  connection: Connection;
  dialect: Dialect;
}

export interface CsvSink {
  heading: (columns: readonly Column[]) => void;
  write: (bytes: Uint8Array) => void;
}

export interface LineSink {
  write: (bytes: Uint8Array, rowsSoFar?: number) => void;
  format: (rows: readonly Row[]) => Uint8Array;
}

/** Anything that holds tables. Every engine is written once, against this. */
export interface Source extends SourceReader, SourceWriter {
  readonly session: SqlSession;
  /** Where the engine can write a SELECT's rows as CSV itself, which is several times faster. Returns how many. */
  readonly selectAsCsv?:
    ((select: string, sink: CsvSink, signal?: AbortSignal) => Promise<number>) | undefined;
  /** The same for a query, without a header. Any rows that it cannot write itself go to the sink's `format`. */
  readonly queryAsCsv?: ((query: Query, sink: LineSink, signal?: AbortSignal) => Promise<number>) | undefined;
  /** Where the engine can give a SELECT's rows as COPY text, which needs no parsing on the way to a file. */
  selectAsCopyText?(
    select: Sql,
    take: (lines: Uint8Array) => Promise<void>,
    signal?: AbortSignal,
  ): Promise<void>;
  /** Where another SQLite connection can read it directly: gives that its path, and the use of its idle process. */
  readonly handOver?: (() => string) | undefined;
  /** Where some tables are in another source, whose SQL session is its own. */
  partFor?(table: Table): Source;
  /** For a table in a record file: its records as they were when it was opened. */
  recordsOf?(table: Table): Promise<RecordTable> | undefined;
  /** Gives a legacy table another file. Returns what takes that back. */
  readonly bindFile?: (table: Table, path: string, mayBeMissing?: boolean) => () => void;
  /** From now until a rollback, every read sees the same moment. */
  holdSnapshot(): Promise<void>;
  blueprint(tables: readonly Table[]): Promise<Blueprint>;
  /** If it is an extract, whose relationships and keys are those that it holds: the directory adds none. */
  readonly description?: Description;
  /** If it is a compare file, whose tables are the lines of the comparison. */
  readonly comparison?: Comparison;
  /** The schemas that it could be opened in. */
  schemas(): Promise<string[]>;
  /** What `openSource` takes to open it again. It holds no password. */
  readonly address: string;
  /** A short name for titles. */
  readonly name: string;
  readonly engine: string;
  /** Ends a statement that will not stop when asked, at the price of the open transaction. */
  abandon(): void;
  /** Rolls back whatever is not committed. */
  close(): Promise<void>;
}

export interface OpenOptions {
  /** Opens it so that nothing can be written, and gives this as the reason. */
  readOnlyReason?: string | undefined;
  /** Leaves the server's own SQL modes as they are, and reads no catalog until one is asked for. */
  forScripts?: boolean | undefined;
  readsCatalogLater?: boolean | undefined;
  /** Its rows go elsewhere or come from there, so the text of a moment must mean the same on any server. */
  carriesRows?: boolean | undefined;
  /** For a URL that has none. */
  password?: string | undefined;
  /** Nothing means that the user gives none. */
  askPassword?: ((place: string) => Promise<string | undefined>) | undefined;
  /** Tells of something that needs no answer, such as a reconnect. */
  notify?: ((text: string) => void) | undefined;
}
