import type { ColumnType } from './column-type';
import { itemAt, KinsetError } from './errors';
import { named, unknownName } from './names';
import { valueAt, type Row } from './value';

export interface Column {
  name: string;
  /** Its place in the table, and of its value in a row. */
  index: number;
  type: ColumnType;
  nullable: boolean;
  /** The default as SQL text. */
  defaultValue?: string | undefined;
  /** The database numbers new rows here unless given a value. */
  autoNumbered?: boolean | undefined;
  /** The database works the value out, and takes none. */
  computed?: boolean | undefined;
  /** The database sets it anew on every update. */
  selfUpdating?: boolean | undefined;
}

export interface Index {
  name: string;
  unique: boolean;
  /** Column names; an indexed expression is null. */
  columns: readonly (string | null)[];
}

export interface Constraint {
  name: string;
  kind: 'primary key' | 'unique' | 'foreign key' | 'check';
  columns: readonly string[];
  text: string;
}

export interface Table {
  schema: string;
  name: string;
  /** The name to show and type: with the schema only outside the default one. */
  label: string;
  kind: 'table' | 'view' | 'materialized view';
  columns: readonly Column[];
  primaryKey: readonly Column[];
  /** The engine's own row address (rowid), read as one more value after the columns where the key is not enough. */
  locator?: Column | undefined;
  /** The columns that single out a row. With none, rows are paged by number and matched whole. */
  identity: readonly Column[];
  indexes: readonly Index[];
  constraints: readonly Constraint[];
  triggers: readonly string[];
  /** Why its rows cannot be changed, if they cannot. */
  readOnlyReason?: string | undefined;
  /** What to know before changing it: that a change cannot be rolled back. */
  caution?: string | undefined;
  /** Why it cannot even be read, such as a view on a table that is gone. */
  unusableReason?: string | undefined;
}

export type ReferentialAction = 'no action' | 'restrict' | 'cascade' | 'set null' | 'set default';

export interface Relationship {
  name: string;
  parent: Table;
  parentColumns: readonly Column[];
  child: Table;
  childColumns: readonly Column[];
  onDelete: ReferentialAction;
  onUpdate: ReferentialAction;
  /** A declared foreign key, or one that a view inherits from the table behind it. */
  origin: 'foreign key' | 'view';
}

/** A relationship followed in one direction. */
export interface Link {
  relationship: Relationship;
  /** What the far table is to the near one. */
  role: 'parent' | 'child';
  table: Table;
  nearColumns: readonly Column[];
  farColumns: readonly Column[];
}

export function linkTo(role: Link['role'], relationship: Relationship): Link {
  const { parent, child, parentColumns, childColumns } = relationship;
  return role === 'parent'
    ? { relationship, role, table: parent, nearColumns: childColumns, farColumns: parentColumns }
    : { relationship, role, table: child, nearColumns: parentColumns, farColumns: childColumns };
}

/** Every value that a row of the table holds: its columns, then its locator. */
export function storedColumns(table: Table): readonly Column[] {
  return table.locator ? [...table.columns, table.locator] : table.columns;
}

export function valuesOf(row: Row, columns: readonly Column[]): Row {
  return columns.map((column) => valueAt(row, column.index));
}

export function namesOf(items: readonly { name: string }[]): string[] {
  return items.map((item) => item.name);
}

export function columnNamed(table: Table, name: string): Column {
  const matches = named(table.columns, name);
  if (matches.length === 0) {
    throw unknownName(`${table.label} has no column ${name}.`, name, namesOf(table.columns));
  }
  if (matches.length > 1)
    throw new KinsetError(`${table.label} has several columns ${name}. Type the exact case.`);
  return itemAt(matches, 0);
}
