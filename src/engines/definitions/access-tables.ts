import type { Catalog } from '../../core/catalog';
import { KinsetError } from '../../core/errors';
import { matchesPattern, named, sameName } from '../../core/names';
import type { Column, Link, Table } from '../../core/table';
import {
  accessSchema,
  columnEntrySchema,
  tableEntrySchema,
  type AccessDefinition,
  type ColumnEntry,
  type TableEntry,
} from '../../directory/definition-schemas';
import { baseName, entryName, findTable } from './table-names';

// The list of tables in an access definition. These functions change the definition that they are given.

export function newAccessDefinition(name: string): AccessDefinition {
  return { ...accessSchema.parse({ kind: 'access', name, tables: [{ name: '?' }] }), tables: [] };
}

export function tableOf(
  catalog: Catalog,
  definition: AccessDefinition,
  { name }: { name: string },
): Table | undefined {
  return findTable(catalog, name, definition.schema);
}

export function entryFor(
  catalog: Catalog,
  definition: AccessDefinition,
  table: Table,
): TableEntry | undefined {
  return definition.tables.find((entry) => tableOf(catalog, definition, entry) === table);
}

export function addTable(catalog: Catalog, definition: AccessDefinition, table: Table): TableEntry {
  const known = entryFor(catalog, definition, table);
  if (known) return known;
  const entry = tableEntrySchema.parse({ name: entryName(catalog, table, definition.schema) });
  definition.tables.push(entry);
  return entry;
}

/** It is the first unless one is named, and is added if it is not listed. */
export function startEntry(catalog: Catalog, definition: AccessDefinition): TableEntry | undefined {
  const { start, tables } = definition;
  if (start === '') return tables[0];
  const table = tableOf(catalog, definition, { name: start });
  return table ? addTable(catalog, definition, table) : named(tables, start)[0];
}

/** The row list and the groups were those of the old start table. */
export function changeStart(catalog: Catalog, definition: AccessDefinition, name: string): void {
  const old = startEntry(catalog, definition);
  const entry = addTable(catalog, definition, tableOf(catalog, definition, { name }) ?? catalog.table(name));
  definition.start = entry.name;
  if (old && entry !== old) Object.assign(definition, { group: undefined, rowList: '' });
}

export function removeTable(catalog: Catalog, definition: AccessDefinition, entry: TableEntry): void {
  const isIt = namesEntry(catalog, definition, entry);
  if (entry === startEntry(catalog, definition))
    Object.assign(definition, { start: '', group: undefined, rowList: '' });
  definition.tables = definition.tables.filter((other) => other !== entry);
  definition.relationships = definition.relationships.filter(
    ({ parent, child }) => !isIt(parent) && !isIt(child),
  );
}

function namesEntry(
  catalog: Catalog,
  definition: AccessDefinition,
  entry: TableEntry,
): (name: string) => boolean {
  const table = tableOf(catalog, definition, entry);
  return (name) => (table ? tableOf(catalog, definition, { name }) === table : sameName(name, entry.name));
}

/** Another schema keeps the table's criteria and relationships; another table has no use for them. */
export function renameTable(
  catalog: Catalog,
  definition: AccessDefinition,
  entry: TableEntry,
  name: string,
): void {
  const isIt = namesEntry(catalog, definition, entry);
  if (isIt(definition.start)) definition.start = name;
  if (!sameName(baseName(name), baseName(entry.name))) {
    definition.relationships = definition.relationships.filter(
      ({ parent, child }) => !isIt(parent) && !isIt(child),
    );
    Object.assign(entry, { where: '', correlation: '', columns: [], arranged: false, actions: [] });
  }
  for (const path of definition.relationships) {
    Object.assign(path, {
      parent: isIt(path.parent) ? name : path.parent,
      child: isIt(path.child) ? name : path.child,
    });
  }
  entry.name = name;
}

export function columnEntry(entry: TableEntry, column: Column): ColumnEntry {
  const [known] = named(entry.columns, column.name);
  const found = known ?? columnEntrySchema.parse({ name: column.name });
  if (!known) entry.columns.push(found);
  found.type = column.type.declared;
  return found;
}

/** Drops the entries of columns about which nothing is said. */
export function tidyColumns(entry: TableEntry): void {
  const isBare = (column: ColumnEntry): boolean =>
    Object.entries(columnEntrySchema.parse({ name: column.name, type: column.type })).every(
      ([key, usual]) => column[key as keyof ColumnEntry] === usual,
    ) &&
    !column.before &&
    !column.sort;
  if (!entry.arranged) entry.columns = entry.columns.filter((column) => !isBare(column));
}

export function clearCriteria(entry: TableEntry): void {
  entry.where = '';
  for (const column of entry.columns) Object.assign(column, { predicate: '', before: undefined });
  tidyColumns(entry);
}

export function tableStatus(table: Table | undefined, entry: TableEntry): string[] {
  if (!table) return ['UNKNOWN'];
  if (table.unusableReason) return ['VIEWERR'];
  const { columns } = entry;
  const flags = {
    SEL: columns.some(({ predicate }) => predicate),
    SQL: entry.where !== '',
    COL: entry.arranged || columns.some(({ hidden, sort, readOnly }) => hidden || readOnly || sort),
    ARC: columns.some(({ before, index }) => before ?? index !== 'none'),
    ACT: entry.actions.length > 0,
  };
  return Object.entries(flags).flatMap(([name, isSet]) => (isSet ? name : []));
}

export interface Reach {
  levels?: number | undefined;
  role?: Link['role'] | undefined;
  origin?: 'database' | 'directory' | undefined;
  pattern?: string | undefined;
}

/** The tables within some steps of one, the nearest first. A view is left by its keys, but never arrived at. */
export function relatedTables(
  catalog: Catalog,
  from: Table,
  { levels = 1, role, origin, pattern = '' }: Reach,
): Table[] {
  const isFollowed = ({ relationship, role: linkRole, table }: Link): boolean =>
    (!role || role === linkRole) &&
    (!origin || (origin === 'directory') === (relationship.origin === 'directory')) &&
    (relationship.origin !== 'view' || table.kind === 'table') &&
    !from.baseTables?.includes(table.label) &&
    [table.label, table.name].some((name) => matchesPattern(name, pattern));
  const found = new Set([from]);
  for (let [level, frontier] = [0, [from]]; level < levels && frontier.length > 0; level++) {
    const links = frontier.flatMap((table) => catalog.links(table).filter(isFollowed));
    frontier = [...new Set(links.map(({ table }) => table))].filter((table) => !found.has(table));
    for (const table of frontier) found.add(table);
  }
  return [...found].slice(1);
}

/** Returns the entries that are new. */
export function addRelatedTables(
  catalog: Catalog,
  definition: AccessDefinition,
  entry: TableEntry,
  reach: Reach,
): TableEntry[] {
  const table = tableOf(catalog, definition, entry);
  if (!table) throw new KinsetError(`${entry.name} is not in this database.`);
  if (entry.reference)
    throw new KinsetError(`${entry.name} is a reference table, whose relationships are not followed.`);
  const listed = new Set(definition.tables.map((each) => tableOf(catalog, definition, each)));
  const added = relatedTables(catalog, table, reach)
    .filter((other) => !listed.has(other))
    .map((other) => tableEntrySchema.parse({ name: entryName(catalog, other, definition.schema) }));
  definition.tables.splice(definition.tables.indexOf(entry) + 1, 0, ...added);
  return added;
}
