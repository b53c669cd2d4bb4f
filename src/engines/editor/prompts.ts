import { KinsetError } from '../../core/errors';
import type { Column, Table } from '../../core/table';
import type { Row } from '../../core/value';
import type { Changes } from '../../sources/source';
import type { DeleteEffect } from './delete-effects';

export interface Conflict {
  table: Table;
  action: 'update' | 'delete' | 'undo';
  /** The row as the user last saw it. */
  seen: Row;
  /** The row as it is now; nothing if it was deleted. */
  current: Row | undefined;
  /** It changed once more while the user was being asked, and the only way on is to quit. */
  volatile: boolean;
}

export type Resolution = 'overwrite' | 'skip' | 'overwrite all' | 'skip all' | 'quit';

export interface DeleteRequest {
  table: Table;
  rows: number;
  effects: readonly DeleteEffect[];
}

/** The questions that editing may have to put to the user. */
export interface EditorPrompts {
  resolveConflict(conflict: Conflict): Promise<Resolution>;
  confirmDelete(request: DeleteRequest): Promise<boolean>;
  /** Values for the columns of a new row that have no default; nothing if the user declines. */
  supplyValues(table: Table, columns: readonly Column[]): Promise<Changes | undefined>;
}

/** The session cannot go on. Its uncommitted changes have been rolled back. */
export class SessionEnded extends KinsetError {}
