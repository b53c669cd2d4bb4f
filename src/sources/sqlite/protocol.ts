import type { Row, Value } from '../../core/value';
import type { Storage } from './storage';

// The messages between a SQLite connection and the child process that holds it.

/** Where many rows go: an INSERT up to its VALUES, and how each column keeps its values. */
export interface BulkTarget {
  into: string;
  columns: { storage: Storage; scale: number | undefined }[];
}

export type Request = { id: number } &
  /** The rows come as one list of values, or as whole lines of PostgreSQL's COPY text. */
  (
    | { op: 'load'; target: BulkTarget; rows: Value[] | Uint8Array }
    /** Has a file removed if the parent goes away in the middle of a transaction. */
    | { op: 'own'; path: string }
    | { op: 'open'; path: string; readOnly: boolean; lockWaitMs: number }
    | { op: 'read' | 'write' | 'open cursor' | 'execute'; text: string; values: Value[] }
    | { op: 'fetch' | 'close cursor'; cursor: number }
    /** One row a result column: its name, its declared type, and the table and column behind it. */
    | { op: 'describe'; text: string }
  );

export interface Failure {
  code: string;
  message: string;
}

export interface Reply {
  rows: Row[];
  changed: number;
  inTransaction: boolean;
  failure?: Failure;
}

/** The SQL function that generated queries call; it throws once the running request is to stop. */
export const STOP_CHECK = 'kinset_go_on';
export const STOPPED = 'KINSET_STOPPED';

/** The descriptor, in the child, of a nameless file in which the parent writes the id of a request to stop. */
export const STOP_FILE_DESCRIPTOR = 4;
