import type { Row } from '../../core/value';
import type { Sql } from './fragment';

export interface Outcome {
  rows: Row[];
  /** Rows changed by the statement itself, not by its triggers or cascades. */
  changed: number;
}

/**
 * One session with a database. Statements run in the order they are given. A refusal is a DatabaseError and an
 * aborted signal gives Cancelled; both leave the transaction standing. Anything that does not is TransactionLost.
 */
export interface Connection {
  readonly inTransaction: boolean;
  read(statement: Sql, signal?: AbortSignal): Promise<Row[]>;
  stream(statement: Sql, signal?: AbortSignal): AsyncIterable<Row[]>;
  write(statement: Sql, signal?: AbortSignal): Promise<Outcome>;
  begin(): Promise<void>;
  commit(): Promise<void>;
  rollback(): Promise<void>;
  abandon(): void;
  close(): Promise<void>;
}
