import type { ColumnType } from './column-type';
import { itemAt, KinsetError } from './errors';
import type { Evaluator, Expression } from './expression';
import { matchingForms } from './matching-sides';
import { named, unknownName } from './names';
import { valueAt, valueBytes, type Row, type Value } from './value';

/** How text is stored in a file. `encode` throws for a character that it lacks. */
export interface Charset {
  name: string;
  encode(text: string): Buffer;
  decode(bytes: Uint8Array): string;
}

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
  /** Where its text is not stored as UTF-8. */
  charset?: Charset | undefined;
  /** In an extract of a record file: the columns that show some of the same bytes. */
  overlaps?: readonly string[] | undefined;
  /** It is not stored, but stands for an expression on one side of a relationship. */
  derived?: { expression: Expression; evaluate: Evaluator } | undefined;
}

export interface Index {
  name: string;
  unique: boolean;
  /** Column names; an indexed expression is null. */
  columns: readonly (string | null)[];
  /** It is more than a plain ordered list of all rows: partial, full-text or the like. */
  special?: boolean | undefined;
}

export interface Constraint {
  name: string;
  kind: 'primary key' | 'unique' | 'foreign key' | 'check';
  columns: readonly string[];
  text: string;
}

/** A column, a group or an array of a record. An array's count is a column, or shows only by the NULLs at its end. */
export type Nest = { name: string; isConditional: boolean } & (
  | { column: Column }
  | { members: readonly Nest[] }
  | { elements: readonly Nest[]; count: Column | 'varies' | undefined }
);

export interface RecordStructure {
  nesting: readonly Nest[];
  /** The columns that show some of the same bytes in the same record. */
  overlapping(column: Column): Column[];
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
  /** For a view: the labels of the tables whose columns it shows. */
  baseTables?: readonly string[] | undefined;
  /** Policies decide which of its rows this user sees and changes. */
  hasRowSecurity?: boolean | undefined;
  /** The tables that inherit from it, whose rows count among its own. */
  heirs?: readonly string[] | undefined;
  /** In SQLite: a module makes its rows, or keeps its own data in it, as a full-text index does. */
  ofModule?: 'virtual' | 'shadow' | undefined;
  /** Its rows are the records of a file. A guest is a legacy table that stands beside the source's own. */
  file?:
    | {
        path: string | undefined;
        isLegacy: boolean;
        isGuest: boolean;
        structure: RecordStructure | undefined;
      }
    | undefined;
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
  /** A declared foreign key, one that a view inherits from the table behind it, or one from kinset's directory. */
  origin: 'foreign key' | 'view' | 'directory';
  /** The user's code, which turns one side's values into those to look for on the other. Nothing means none. */
  exit?: { name: string; lookUp: (role: Link['role'], values: Row) => Row | undefined } | undefined;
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
  const link =
    role === 'parent'
      ? { relationship, role, table: parent, nearColumns: childColumns, farColumns: parentColumns }
      : { relationship, role, table: child, nearColumns: parentColumns, farColumns: childColumns };
  if (relationship.origin !== 'directory' || relationship.exit) return link;
  const forms = link.nearColumns.map((near, index) => matchingForms(near, itemAt(link.farColumns, index)));
  return { ...link, nearColumns: forms.map(({ near }) => near), farColumns: forms.map(({ far }) => far) };
}

/** What the far columns must equal in the rows that are related to a row. */
export function keyFor({ relationship: { exit }, role, nearColumns, farColumns }: Link, row: Row): Row {
  const values = valuesOf(row, nearColumns);
  return exit ? (exit.lookUp(role, values) ?? farColumns.map(() => null)) : values;
}

/** Whether the database keeps two rows from having the same values in some columns. */
export function isUnique(table: Table, columns: readonly Column[]): boolean {
  const names: (string | null)[] = namesOf(columns.filter(({ derived }) => !derived));
  const keys = table.indexes
    .filter(({ unique, special }) => unique && !special)
    .map((index) => index.columns);
  return [namesOf(table.primaryKey), ...keys].some(
    (key) => key.length > 0 && key.every((name) => names.includes(name)),
  );
}

/** The stored columns that single out a row: none, if it takes the engine's own row address. */
export function uniqueKey(table: Table): readonly Column[] {
  return table.locator ? [] : table.identity;
}

export type IndexRating = 'full' | 'partial' | 'none';

/** Whether all of some columns lead an index, in any order, or only some do. */
export function indexRating(table: Table, columns: readonly Column[]): IndexRating {
  const names = new Set<string | null>(namesOf(columns));
  const lists = [
    namesOf(table.primaryKey),
    ...table.indexes.filter(({ special }) => !special).map((index) => index.columns),
  ];
  const leading = Math.max(...lists.map((list) => [...list, null].findIndex((name) => !names.has(name))));
  return leading === 0 ? 'none' : leading >= names.size ? 'full' : 'partial';
}

/** Every value that a row of the table holds: its columns, then its locator. */
export function storedColumns(table: Table): readonly Column[] {
  return table.locator ? [...table.columns, table.locator] : table.columns;
}

/** A value's bytes in its column's own code page. */
export function storedBytes(value: NonNullable<Value>, { charset }: Column): Uint8Array {
  try {
    return charset && typeof value === 'string' ? charset.encode(value) : valueBytes(value);
  } catch {
    // Text that is still being typed may have a character that the code page lacks.
    return valueBytes(value);
  }
}

export function valuesOf(row: Row, columns: readonly Column[]): Row {
  return columns.map(({ derived, index }) => (derived ? derived.evaluate(row) : valueAt(row, index)));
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

export function overlapping({ file, columns }: Table, column: Column): Column[] {
  return (
    file?.structure?.overlapping(column) ??
    (column.overlaps ? columns.filter(({ name }) => column.overlaps?.includes(name)) : [])
  );
}
