import { codeOf, KinsetError, messageOf } from '../../core/errors';
import type { Column } from '../../core/table';
import type { Row } from '../../core/value';
import { sentence } from '../../core/wording';
import type { Completion } from '../source';
import type { Sql } from '../sql/fragment';

export interface RowSink {
  columns(columns: Column[]): void;
  row(row: Row): void;
}

/** One open socket to a server, as its driver offers it. It takes one statement at a time. */
export interface Wire {
  /** The product, such as MariaDB. */
  readonly engine: string;
  readonly inTransaction: boolean;
  /** Why the socket is dead, once it is. */
  readonly failure: string | undefined;
  /** Whether a failed statement spoils the whole transaction, unless a savepoint was set before it. */
  readonly errorsSpoilTransaction: boolean;
  readonly isSpoilt?: boolean;
  /** It rejects with a DatabaseError, and `inTransaction` is up to date when it settles. */
  send(statement: Sql, sink?: RowSink, withWarnings?: boolean): Promise<Completion>;
  prepare(statement: Sql): Promise<Column[]>;
  /** Stops and starts the flow of rows. */
  pause(): void;
  resume(): void;
  /** Asks the server, over another socket, to stop the running statement. */
  cancel(): Promise<void>;
  close(): void;
}

/** The server did not accept the password, or wanted one. */
export class PasswordRefused extends KinsetError {}

const NETWORK_PROBLEMS: Record<string, string> = {
  ECONNREFUSED: 'the connection was refused. Is the server running, and on that port',
  ENOTFOUND: 'there is no such host',
  EAI_AGAIN: 'the name of the host cannot be looked up',
  ETIMEDOUT: 'it does not answer',
  EHOSTUNREACH: 'the host cannot be reached',
  ENETUNREACH: 'the network cannot be reached',
  ECONNRESET: 'it closed the connection',
  ENOENT: 'no server has its socket there',
};

export function connectionError(place: string, error: unknown): KinsetError {
  if (error instanceof KinsetError) return error;
  const problem = NETWORK_PROBLEMS[codeOf(error) ?? ''] ?? messageOf(error);
  return new KinsetError(
    sentence(`Cannot connect to ${place}: ${problem}${codeOf(error) === 'ECONNREFUSED' ? '?' : ''}`),
  );
}
