import type { Catalog } from '../../core/catalog';
import { KinsetError } from '../../core/errors';
import { sameName, unknownName } from '../../core/names';
import { namesOf, type Table } from '../../core/table';
import { excerpt, listed } from '../../core/wording';
import type { Kind } from '../../directory/definition-schemas';
import { definitionNamed, findDefinition, storedDefinitions } from '../../directory/definitions';
import {
  tablePairSchema,
  type ColumnMapEntry,
  type TableMap,
  type TablePair,
} from '../../directory/map-schemas';
import { findTable } from '../definitions/table-names';
import type { MapInput } from './map-input';
import type { MapSettings } from './map-settings';

/** What the maps say of one source table, with a named column map read into `columns`. */
export interface TableRule extends TablePair {
  /** The entries given for this run, which go before the others. */
  overrides: ColumnMapEntry[];
}

export const newPair = (name: string): TablePair => tablePairSchema.parse({ name });

/** A column map's whole name. */
export function columnMapName({ columnMapId }: Pick<TableMap, 'columnMapId'>, name: string): string {
  const qualified = `${columnMapId}.${name}`;
  return columnMapId === '' ||
    name.includes('.') ||
    (!findDefinition('column-map', qualified) && findDefinition('column-map', name))
    ? name
    : qualified;
}

function entriesOf(map: TableMap, { name, columnMap, columns }: TablePair): ColumnMapEntry[] {
  if (columnMap === '') return columns;
  try {
    return definitionNamed('column-map', columnMapName(map, columnMap)).definition.columns;
  } catch (error) {
    if (!(error instanceof KinsetError)) throw error;
    throw new KinsetError(`In the table map ${map.name}, for ${name}: ${error.message}`, {
      field: 'tableMap',
    });
  }
}

/** What to say before a definition loses its name. Blank if nothing goes by it. */
export function usersWarning(kind: Kind, name: string): string {
  const users = (kind === 'column-map' ? storedDefinitions('table-map') : []).filter(({ definition: map }) =>
    map.tables.some(({ columnMap }) =>
      [columnMap, `${map.columnMapId}.${columnMap}`].some((each) => sameName(each, name)),
    ),
  );
  if (users.length === 0) return '';
  return ` The table ${users.length > 1 ? 'maps' : 'map'} ${listed(namesOf(users))} cannot run without ${name}.`;
}

/** A file's tables have lost their default schema, so a name that has one may still mean them. */
export function sourceTable(catalog: Catalog, name: string, schema = ''): Table | undefined {
  return (
    findTable(catalog, name, schema) ??
    catalog.find(name) ??
    (schema === '' ? undefined : catalog.find(`${schema}.${name}`))
  );
}

export function tableMapOf({ tableMap, localMap }: MapSettings): TableMap | undefined {
  const map =
    localMap ?? (tableMap === undefined ? undefined : definitionNamed('table-map', tableMap).definition);
  if (map?.rules === 'compare')
    throw new KinsetError(`${map.name} is a table map for comparing.`, { field: 'tableMap' });
  return map;
}

/** Splits TABLE.COLUMN=EXPRESSION. A name may have dots, so each is tried for the one between the two. */
export function splitEntry(
  text: string,
  find: (name: string) => Table | undefined,
  catalog: Catalog,
  sole?: Table,
): { table: Table; entry: ColumnMapEntry } {
  const [, left, from = ''] = /^((?:"[^"]*"|[^="])+)=(.*)$/s.exec(text) ?? [];
  if (left === undefined) throw new KinsetError(`${excerpt(text)} is not TABLE.COLUMN=EXPRESSION.`);
  const parts = left.trim().replaceAll('"', '').split('.');
  for (let cut = parts.length - 1; cut > 0; cut--) {
    const table = find(parts.slice(0, cut).join('.'));
    if (table) return { table, entry: { name: parts.slice(cut).join('.'), from } };
  }
  if (parts.length === 1 && sole) return { table: sole, entry: { name: parts.join(), from } };
  if (parts.length === 1)
    throw new KinsetError(`${excerpt(text)} names no table. Write TABLE.COLUMN=EXPRESSION.`);
  const name = parts.slice(0, -1).join('.');
  throw unknownName(
    `The map for ${parts.join('.')} names no table of the source.`,
    name,
    catalog.tables.map(({ label }) => label),
  );
}

/** A table's rows include those of its heirs, so what masks the one must mask the others. */
function passToHeirs(catalog: Catalog, rules: Map<Table, TableRule>, table: Table): void {
  const { columns = [], overrides = [] } = rules.get(table) ?? {};
  for (const heir of (table.heirs ?? []).flatMap((name) => catalog.find(name.replaceAll('"', '')) ?? [])) {
    const own = rules.get(heir) ?? { ...newPair(heir.label), overrides: [] };
    const inherited = [...own.columns, ...overrides, ...columns].filter(
      (entry, at, all) =>
        at < own.columns.length || all.findIndex(({ name }) => sameName(name, entry.name)) === at,
    );
    if (inherited.length > 0) rules.set(heir, { ...own, columns: inherited });
    passToHeirs(catalog, rules, heir);
  }
}

/** `absent` are the rules for tables that the source lacks. */
export function rulesFor(
  { catalog, tables, name: source }: MapInput,
  settings: MapSettings,
  map: TableMap | undefined,
): { rules: Map<Table, TableRule>; absent: TablePair[] } {
  const rules = new Map<Table, TableRule>();
  const absent: TablePair[] = [];
  for (const pair of map?.tables ?? []) {
    const table = sourceTable(catalog, pair.name, map?.sourceSchema);
    if (table && rules.has(table))
      throw new KinsetError(`The table map lists ${table.label} twice.`, { field: 'tableMap' });
    const columns = map ? entriesOf(map, pair) : [];
    if (table) rules.set(table, { ...pair, columns, overrides: [] });
    else if (settings.partial) absent.push({ ...pair, columns });
    else {
      const { message } = unknownName(
        `The table map names ${pair.name}, which ${source} does not have.`,
        pair.name,
        catalog.tables.map(({ label }) => label),
      );
      throw new KinsetError(`${message} If it is meant for more tables than these, say so (--partial-map).`, {
        field: 'partial',
      });
    }
  }
  if (map && rules.size === 0)
    throw new KinsetError(`The table map names no table of ${source}.`, { field: 'tableMap' });
  const find = (name: string): Table | undefined =>
    catalog.find(name) ?? [...rules].find(([, { destination }]) => sameName(destination, name))?.[0];
  for (const text of settings.entries ?? []) {
    const { table, entry } = splitEntry(text, find, catalog, tables.length === 1 ? tables[0] : undefined);
    const rule = rules.get(table) ?? { ...newPair(table.label), overrides: [] };
    rule.overrides.push(entry);
    rules.set(table, rule);
  }
  for (const table of [...rules.keys()]) passToHeirs(catalog, rules, table);
  return { rules, absent };
}
