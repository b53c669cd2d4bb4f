import type { Catalog } from '../../core/catalog';
import { KinsetError } from '../../core/errors';
import { sameName, unknownName } from '../../core/names';
import type { Table } from '../../core/table';
import { excerpt } from '../../core/wording';
import { definitionNamed, findDefinition } from '../../directory/definitions';
import {
  tablePairSchema,
  type ColumnMap,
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

export function columnMapOf(map: TableMap, { columnMap }: TablePair): ColumnMap | undefined {
  return columnMap === ''
    ? undefined
    : definitionNamed('column-map', columnMapName(map, columnMap)).definition;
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

export function rulesFor(
  { catalog, tables, name: source }: MapInput,
  settings: MapSettings,
  map: TableMap | undefined,
): Map<Table, TableRule> {
  const rules = new Map<Table, TableRule>();
  for (const pair of map?.tables ?? []) {
    const table = sourceTable(catalog, pair.name, map?.sourceSchema);
    if (table && rules.has(table))
      throw new KinsetError(`The table map lists ${table.label} twice.`, { field: 'tableMap' });
    if (table)
      rules.set(table, {
        ...pair,
        columns: (map && columnMapOf(map, pair)?.columns) ?? pair.columns,
        overrides: [],
      });
    else if (!settings.partial) {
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
  return rules;
}
