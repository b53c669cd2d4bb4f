import { keyFor, type Column, type Link, type Table } from '../../core/table';
import type { Row } from '../../core/value';
import { ACCESS_RIGHTS } from '../../directory/definition-schemas';
import type { EditRow } from './edit-row';
import type { FetchSet } from './fetch-set';
import type { Lines } from './lines';
import type { TableSettings } from './settings';

export interface Join {
  anchor: TableWindow;
  link: Link;
}

let lastId = 0;

/** One table in the tree of joins, and the rows that it shows. */
export class TableWindow {
  readonly id = ++lastId;
  /** The tables joined to this one. The first is the visible one. */
  stack: TableWindow[] = [];
  /** The anchor's row that the lines belong to, with its join values; nothing while they are out of date. */
  fetchedFor: { row: EditRow | undefined; key: Row | undefined } | undefined;

  constructor(
    readonly table: Table,
    readonly settings: TableSettings,
    public lines: Lines,
    readonly join?: Join,
  ) {}

  get set(): FetchSet {
    return this.lines.set;
  }

  get level(): number {
    return this.join ? this.join.anchor.level + 1 : 1;
  }

  /** `T2`, or `V2` for a view. */
  get tag(): string {
    return `${this.table.kind === 'table' ? 'T' : 'V'}${this.level}`;
  }

  get currentRow(): EditRow | undefined {
    return this.lines.current?.row;
  }

  get isStacked(): boolean {
    return (this.join?.anchor.stack.length ?? 0) > 1;
  }

  get ancestors(): TableWindow[] {
    return this.join ? [...this.join.anchor.ancestors, this.join.anchor] : [];
  }

  /** This window and all below it, hidden ones too, each before its own stack. */
  get subtree(): TableWindow[] {
    return [this, ...this.stack.flatMap((window) => window.subtree)];
  }

  /** The values in the anchor's current row that this window's rows must match. */
  get joinKey(): Row | undefined {
    const { join } = this;
    const values = join?.anchor.currentRow?.lastKnown;
    return join && values && keyFor(join.link, values);
  }

  get readOnlyReason(): string | undefined {
    return this.table.readOnlyReason ?? this.set.readOnlyReason ?? this.forbids('update');
  }

  /** Why the access definition does not allow a kind of change, if it does not. */
  forbids(change: 'update' | 'insert' | 'delete'): string | undefined {
    const isAllowed = ACCESS_RIGHTS.indexOf(this.settings.access) <= ACCESS_RIGHTS.indexOf(change);
    return isAllowed
      ? undefined
      : `The access definition does not allow you to ${change} rows of ${this.table.label}.`;
  }

  /** Why a column of this window cannot be changed in any row. */
  protection(column: Column): string | undefined {
    if (this.readOnlyReason) return this.readOnlyReason;
    if (column.computed) return `${column.name} is computed by the database.`;
    if (this.settings.of(column)?.writeProtected)
      return `${column.name} is write-protected. COLUMNS changes that.`;
    return undefined;
  }
}
