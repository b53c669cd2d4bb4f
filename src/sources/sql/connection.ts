import type { Row } from '../../core/value';
import type { Execution } from '../source';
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
  readonly lostTransactions: number;
  read(statement: Sql, signal?: AbortSignal): Promise<Row[]>;
  stream(statement: Sql, signal?: AbortSignal): AsyncIterable<Row[]>;
  /** In a transaction, the caller must have a savepoint to go back to if this or `execute` fails. */
  write(statement: Sql, signal?: AbortSignal): Promise<Outcome>;
  /** Runs SQL that the user typed. Stopping it may cost the transaction; leaving rows unread does not, if `mayBeGivenUp`. */
  execute(statement: Sql, signal?: AbortSignal, mayBeGivenUp?: boolean): Promise<Execution>;
  /** Has the database check a statement, without running it. */
  prepare(statement: Sql): Promise<unknown>;
  begin(): Promise<void>;
  commit(): Promise<void>;
  /** Where a commit has checks of its own: makes them, and commits nothing. */
  checkCommit?(): Promise<void>;
  rollback(): Promise<void>;
  abandon(): void;
  close(): Promise<void>;
}
