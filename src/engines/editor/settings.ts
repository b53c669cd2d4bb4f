import type { Column, Table } from '../../core/table';
import type { Alignment } from '../../core/text-width';
import type { TableEntry } from '../../directory/definition-schemas';
import { NO_CRITERIA, type Criteria, type SortKey } from '../../sources/query';

/** The options that change what a session does, as opposed to how it looks. */
export interface EditorSettings {
  autocommit: boolean;
  showDeleted: boolean;
  /** The most rows to fetch from a table; 0 is no limit. */
  fetchLimit: number;
  confirmDeletes: boolean;
  promptForDefaults: boolean;
  nullAsDefault: boolean;
  autoSwitch: boolean;
  selfJoinCriteria: boolean;
  joinViews: boolean;
  audit: boolean;
}

export interface ColumnSettings {
  column: Column;
  hidden: boolean;
  /** A heading in place of the name. */
  label: string;
  writeProtected: boolean;
  /** Of the heading, if not as the values are. */
  alignment?: Alignment | undefined;
}

/** What the user has set for one table. It lasts for the session, even while the table is not joined. */
export class TableSettings {
  /** What to call the table, if not by its name. */
  title: string | undefined;
  criteria: Criteria = NO_CRITERIA;
  sort: readonly SortKey[] = [];
  /** The most that an access definition lets a session do. */
  access: TableEntry['access'] = 'delete';
  /** Every column, in display order. */
  columns: readonly ColumnSettings[];
  /** In the order they were locked. */
  locked: readonly Column[] = [];

  constructor(table: Table) {
    this.columns = table.columns.map((column) => ({
      column,
      hidden: false,
      label: '',
      writeProtected: false,
    }));
  }

  /** The columns that are not hidden, locked ones first. */
  get shown(): Column[] {
    const visible = this.columns.filter(({ hidden }) => !hidden).map(({ column }) => column);
    const locked = this.locked.filter((column) => visible.includes(column));
    return [...locked, ...visible.filter((column) => !locked.includes(column))];
  }

  get isFiltered(): boolean {
    const { predicates, where, dates } = this.criteria;
    return predicates.length > 0 || where.trim() !== '' || (dates?.all.length ?? 0) > 0;
  }

  heading(column: Column): string {
    return this.of(column)?.label || column.name;
  }

  of(column: Column): ColumnSettings | undefined {
    return this.columns.find((settings) => settings.column === column);
  }
}
