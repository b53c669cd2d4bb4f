import { KinsetError } from '../../core/errors';
import { named, sameName } from '../../core/names';
import { columnNamed, type Relationship, type Table } from '../../core/table';
import { listed } from '../../core/wording';
import type { AccessDefinition, PathEntry, TableEntry } from '../../directory/definition-schemas';
import { isActive, pathsOf, type Path } from './access-paths';
import { startEntry, tableOf } from './access-tables';
import type { RelatedCatalog } from './related-catalog';

export interface PlannedTable {
  table: Table;
  entry: TableEntry;
}

export interface Route {
  relationship: Relationship;
  entry: PathEntry;
}

/** An access definition as it applies to one database. */
export interface Plan {
  definition: AccessDefinition;
  catalog: RelatedCatalog;
  start: PlannedTable;
  tables: PlannedTable[];
  /** The relationships that are followed. */
  routes: Route[];
  paths: Path[];
  warnings: string[];
}

export function checkGroup({ group }: AccessDefinition, { table, entry }: PlannedTable): void {
  if (!group) return;
  columnNamed(table, group.column);
  if (group.rows === 0 && group.values === 0)
    throw new KinsetError('Group selection needs a limit on the rows, the values or both.');
  if (entry.everyNth)
    throw new KinsetError(`Group selection cannot be combined with taking every Nth row of ${table.label}.`);
}

function drift({ table, entry }: PlannedTable): string[] {
  return entry.columns.flatMap(({ name, type }) => {
    const [column] = named(table.columns, name);
    if (!column) return `${table.label} no longer has the column ${name}.`;
    const hasChanged = type !== '' && !sameName(type, column.type.declared);
    return hasChanged ? `${table.label}.${name} was ${type} and is now ${column.type.declared}.` : [];
  });
}

/** Rows would be taken twice. */
export function checkDistinct(tables: readonly Table[]): void {
  const seen = new Map<string, Table>();
  for (const table of tables) {
    for (const label of table.baseTables?.length ? table.baseTables : [table.label]) {
      const other = seen.get(label);
      if (other === table) throw new KinsetError(`${table.label} is listed twice.`);
      if (other)
        throw new KinsetError(
          `${other.label} and ${table.label} both show rows of ${label}. List only one of them.`,
        );
      seen.set(label, table);
    }
  }
}

/** It throws where the definition cannot be used, and warns of what has changed since it was saved. */
export function planOf(catalog: RelatedCatalog, original: AccessDefinition): Plan {
  const definition = structuredClone(original);
  const first = startEntry(catalog, definition);
  const warnings: string[] = [];
  const tables = definition.tables.flatMap((entry) => {
    const table = tableOf(catalog, definition, entry);
    const problem = table ? table.unusableReason : `${entry.name} is not in this database.`;
    if (problem && entry === first)
      throw new KinsetError(`The start table of ${definition.name} cannot be used. ${problem}`);
    if (problem) warnings.push(`${problem} It is left out.`);
    return table && !problem ? [{ table, entry }] : [];
  });
  const start = tables.find(({ entry }) => entry === first);
  if (!start)
    throw new KinsetError(
      definition.start
        ? `The start table ${definition.start} is not in this database.`
        : `${definition.name} has no tables.`,
    );
  if (start.entry.reference)
    throw new KinsetError(`${start.table.label} is the start table, so it cannot be a reference table.`);
  checkGroup(definition, start);
  warnings.push(...tables.flatMap(drift));

  const listedTables = new Set(tables.map(({ table }) => table));
  for (const { kind, message } of catalog.misfits.filter((misfit) =>
    misfit.tables.every((table) => listedTables.has(table)),
  )) {
    if (kind === 'key') throw new KinsetError(message);
    warnings.push(message);
  }
  const paths = pathsOf(catalog, definition);
  const namesWith = (status: Path['status']): string[] =>
    paths.filter((path) => path.status === status).map(({ entry }) => entry.name);
  const [fresh, unknown] = [namesWith('new'), namesWith('unknown')];
  if (fresh.length > 0)
    warnings.push(`New to the definition, and ${definition.useNew ? '' : 'not '}followed: ${listed(fresh)}.`);
  if (unknown.length > 0)
    warnings.push(`In the definition, but unknown in this database: ${listed(unknown)}.`);
  const routes = paths.flatMap((path) => {
    const { relationship, entry } = path;
    return relationship &&
      isActive(path, definition) &&
      listedTables.has(relationship.parent) &&
      listedTables.has(relationship.child)
      ? [{ relationship, entry }]
      : [];
  });
  return { definition, catalog, start, tables, routes, paths, warnings };
}
