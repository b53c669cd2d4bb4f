import type { KinsetError } from '../../core/errors';
import type { Column } from '../../core/table';
import { sameRow, valueAt, type Row, type Value } from '../../core/value';
import type { Position } from '../../sources/query';
import type { Changes } from '../../sources/source';

/** One change that reached the database. An insert has no `before`, and a delete no `after`. */
export interface Step {
  /** Orders steps across all rows and windows. */
  sequence: number;
  interaction: number;
  before: Row | undefined;
  after: Row | undefined;
  /** The columns that an update set. */
  columns: readonly Column[];
}

export type Write =
  { kind: 'insert'; values: Changes } | { kind: 'update'; values: Changes } | { kind: 'delete' };

/** An undo takes a row back to how it was before a step. */
export type Operation = Write | { kind: 'undo'; step: Step };

export interface Failure {
  operation: Operation;
  error: KinsetError;
  interaction: number;
}

/** A row that is open for typing and has not been sent yet. */
export interface Draft {
  values: Map<Column, Value>;
  /** False while it holds nothing but its join columns; it then vanishes instead of being inserted. */
  wanted: boolean;
}

export type RowFlag = '' | 'I' | 'U' | 'D' | 'E';

let lastId = 0;

/** A row of a window, with all that has happened to it since it was fetched. */
export class EditRow {
  readonly id = ++lastId;
  excluded = false;
  /** Something outside the fetch set refers to this row, so it must stay in memory. */
  pinned = false;
  readonly history: Step[] = [];
  failure: Failure | undefined;
  draft: Draft | undefined;
  private current: Row | undefined;
  private lastStored: Row | undefined;

  /** A row that the user adds has neither fetched values nor a position. */
  constructor(
    readonly fetched?: Row,
    readonly position?: Position,
  ) {
    this.current = this.lastStored = fetched;
  }

  /** The row as the database last had it; nothing if it is deleted or not yet inserted. */
  get stored(): Row | undefined {
    return this.current;
  }

  set stored(values: Row | undefined) {
    this.current = values && this.fetched && sameRow(values, this.fetched) ? this.fetched : values;
    this.lastStored = this.current ?? this.lastStored;
  }

  /** As `stored`, but a deleted row keeps its last values. */
  get lastKnown(): Row | undefined {
    return this.lastStored;
  }

  get isDeleted(): boolean {
    return this.current === undefined && this.lastStored !== undefined;
  }

  /** Whether fetching it again would give back all that is known about it. */
  get isUntouched(): boolean {
    return this.current === this.fetched && !!this.fetched && !this.failure && this.history.length === 0;
  }

  /** Values that were typed and are not in the database: those of a draft, or of a refused change. */
  get unsaved(): Changes | undefined {
    const operation = this.failure?.operation;
    return this.draft?.values ?? (operation && 'values' in operation ? operation.values : undefined);
  }

  /** What to show in a column; nothing where a new row has no value yet. */
  value(column: Column): Value | undefined {
    const typed = this.unsaved?.get(column);
    return typed === undefined ? this.lastStored && valueAt(this.lastStored, column.index) : typed;
  }

  isChanged(column: Column): boolean {
    return this.unsaved?.has(column) === true || this.history.some((step) => step.columns.includes(column));
  }

  get flag(): RowFlag {
    if (this.failure) return 'E';
    if (this.isDeleted) return 'D';
    const last = this.history.at(-1);
    if (!last) return '';
    return last.before ? 'U' : 'I';
  }
}
