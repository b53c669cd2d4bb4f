import type { Catalog } from '../../core/catalog';
import { KinsetError } from '../../core/errors';
import { loginName } from '../../core/locations';
import { matchesPattern, named } from '../../core/names';
import { namesOf, type Table } from '../../core/table';
import type { DefinitionOf } from '../../directory/definition-schemas';
import { storedDefinitions } from '../../directory/definitions';
import type { Source } from '../../sources/source';
import { joined, raw, sql } from '../../sources/sql/fragment';
import { rowsOfQuery } from './server-state';

export interface UpkeepObject {
  table: Table;
  index?: string | undefined;
}

export const objectName = ({ table, index }: UpkeepObject): string =>
  index === undefined ? table.label : `${index} on ${table.label}`;

const SHADOWS = {
  tables: ['table_schema', 'table_name'],
  indexes: ['table_schema', 'table_name', 'index_name'],
};

type Shadow = keyof typeof SHADOWS;
type CatalogMap = DefinitionOf<'catalog-map'>;

/** The user's own, else one whose pattern fits the user, else DEFAULT. */
export function ownCatalogMap(): CatalogMap | undefined {
  const all = storedDefinitions('catalog-map').map(({ definition }) => definition);
  return (
    named(all, loginName())[0] ??
    all.find(({ users }) => users && matchesPattern(loginName(), users)) ??
    named(all, 'DEFAULT')[0]
  );
}

/** = is the usual name, and &ACMID the user's. */
function alternateName(
  map: CatalogMap | undefined,
  shadow: Shadow,
): { schema: string | undefined; name: string } | undefined {
  const expanded = (text: string): string => text.replace(/&ACMID/gi, loginName());
  const name = map?.[shadow];
  return name
    ? { schema: map.schema && expanded(map.schema), name: name === '=' ? `kinset_${shadow}` : expanded(name) }
    : undefined;
}

function realObjects({ tables }: Catalog): UpkeepObject[] {
  const own = tables.filter(
    ({ kind, name, file, ofModule }) => kind !== 'view' && !file && !ofModule && !name.startsWith('sqlite_'),
  );
  return own.flatMap((table) => [{ table }, ...table.indexes.map(({ name }) => ({ table, index: name }))]);
}

const rowOf = ({ table, index }: UpkeepObject): string[] => [
  table.schema,
  table.name,
  ...(index === undefined ? [] : [index]),
];

/** All tables and indexes or, where a catalog map names a table or view that is there, those that it lists. */
export async function allObjects(source: Source, usesMap: boolean): Promise<UpkeepObject[]> {
  const [catalog, map, { dialect }] = [
    await source.catalog(),
    usesMap ? ownCatalogMap() : undefined,
    source.session,
  ];
  const listedIn = async (shadow: Shadow): Promise<Set<string> | undefined> => {
    const { schema, name } = alternateName(map, shadow) ?? {};
    const table = name === undefined ? undefined : catalog.find(schema ? `${schema}.${name}` : name);
    return (
      table &&
      new Set(
        (
          await rowsOfQuery(source, `SELECT ${SHADOWS[shadow].join(', ')} FROM ${dialect.tableName(table)}`)
        ).map((row) => row.join('\0')),
      )
    );
  };
  const [tables, indexes] = [await listedIn('tables'), await listedIn('indexes')];
  return realObjects(catalog).filter(
    (each) => (each.index === undefined ? tables : indexes)?.has(rowOf(each).join('\0')) ?? true,
  );
}

/** Indexes are among them only if they have a pattern. */
export const objectsLike = (all: readonly UpkeepObject[], tables: string, indexes: string): UpkeepObject[] =>
  all.filter(
    ({ table, index }) =>
      [table.label, table.name].some((name) => matchesPattern(name, tables)) &&
      (index === undefined || (indexes !== '' && matchesPattern(index, indexes))),
  );

/** An object, the tables that descend from it, and the indexes of them all. */
export function withDependents(
  all: readonly UpkeepObject[],
  { relationships }: Catalog,
  object: UpkeepObject,
): UpkeepObject[] {
  const tables = new Set(object.index === undefined ? [object.table] : []);
  for (const table of tables)
    for (const { parent, child } of relationships) if (parent === table) tables.add(child);
  return [object, ...all.filter((each) => each !== object && tables.has(each.table))];
}

/** Makes the tables that a map names, or renews them, with the catalog as it is now. Returns how many rows they got. */
export async function makeShadows(source: Source, map: CatalogMap): Promise<number> {
  if (source.readOnlyReason) throw new KinsetError(source.readOnlyReason);
  const [{ dialect, connection }, objects] = [source.session, realObjects(await source.catalog())];
  let count = 0;
  for (const [shadow, columns] of Object.entries(SHADOWS) as [Shadow, string[]][]) {
    const { schema, name } = alternateName(map, shadow) ?? {};
    if (name === undefined) continue;
    const table = [...(schema ? [schema] : []), name].map(dialect.quote).join('.');
    const old = (await source.catalog()).find(schema ? `${schema}.${name}` : name);
    if (old && (old.kind !== 'table' || namesOf(old.columns).join() !== columns.join()))
      throw new KinsetError(`${old.label} is not a shadow of the catalog, and is left as it is.`);
    if (!old)
      await rowsOfQuery(
        source,
        `CREATE TABLE ${table} (${columns.map((column) => `${column} VARCHAR(255)`).join(', ')})`,
      );
    const rows = objects.map(rowOf).filter((row) => row.length === columns.length);
    await connection.begin();
    await connection.write(raw(`DELETE FROM ${table}`));
    for (const row of rows)
      await connection.write(
        sql`INSERT INTO ${raw(table)} VALUES (${joined(
          row.map((value) => sql`${value}`),
          ', ',
        )})`,
      );
    await connection.commit();
    count += rows.length;
  }
  source.refreshCatalog();
  return count;
}
