import type { Catalog } from '../../core/catalog';
import { named, sameName } from '../../core/names';
import type { Table } from '../../core/table';

// How definitions name tables. `main`, SQLite's one schema, stands for the default schema of any database.

const GENERIC = '*.';
const indexes = new WeakMap<readonly Table[], Map<string, { name: string; table: Table }[]>>();

export const qualifiedName = ({ schema, name }: Table): string => `${schema}.${name}`;
export const isGeneric = (name: string): boolean => name.startsWith(GENERIC);

/** A table's name without its schema. */
export function baseName(name: string): string {
  return name.slice(name.indexOf('.') + 1);
}

export const genericName = (name: string): string => GENERIC + baseName(name);

function byQualifiedName({ tables }: Catalog, name: string): Table | undefined {
  let index = indexes.get(tables);
  if (!index) {
    indexes.set(tables, (index = new Map<string, { name: string; table: Table }[]>()));
    for (const table of tables) {
      const key = qualifiedName(table).toLowerCase();
      index.set(key, [...(index.get(key) ?? []), { name: qualifiedName(table), table }]);
    }
  }
  const [found, rival] = named(index.get(name.toLowerCase()) ?? [], name);
  return rival ? undefined : found?.table;
}

/** `schema` is for a name without one. A file has no schemas, so there it is left out of account. */
export function findTable(catalog: Catalog, name: string, schema = ''): Table | undefined {
  const { defaultSchema } = catalog;
  const isDefault = schema === '' || sameName(schema, 'main') || defaultSchema === 'main';
  const own = [schema, 'main'].find(
    (prefix) => prefix !== '' && sameName(name.slice(0, prefix.length + 1), `${prefix}.`),
  );
  return (
    byQualifiedName(catalog, name) ??
    byQualifiedName(catalog, `${isDefault ? defaultSchema : schema}.${name}`) ??
    (own && (isDefault || own === 'main')
      ? byQualifiedName(catalog, defaultSchema + name.slice(own.length))
      : undefined)
  );
}

/** The tables that a key's or relationship's name for one fits. */
export function tablesFor(catalog: Catalog, name: string): Table[] {
  if (isGeneric(name)) return catalog.tables.filter((table) => sameName(table.name, baseName(name)));
  const table = findTable(catalog, name);
  return table ? [table] : [];
}

/** The shortest name that finds a table again. */
export function entryName(catalog: Catalog, table: Table, schema: string): string {
  return findTable(catalog, table.name, schema) === table ? table.name : qualifiedName(table);
}
