import type { Catalog } from '../../core/catalog';
import { sameName } from '../../core/names';
import { namesOf, type Relationship, type Table } from '../../core/table';
import { pathEntrySchema, type AccessDefinition, type PathEntry } from '../../directory/definition-schemas';
import { addRelatedTables, addTable, newAccessDefinition, tableOf, type Reach } from './access-tables';
import { entryName } from './table-names';

/** A line of an access definition's relationships, as it stands against the database. */
export interface Path {
  entry: PathEntry;
  relationship: Relationship | undefined;
  status: PathEntry['status'];
  /** It matches other columns than when the definition was saved. */
  hasChanged: boolean;
}

const STATUS_ORDER = ['new', 'select', 'unselect', 'unknown'];

function matchText({ parentColumns, childColumns }: Relationship): string {
  return `${namesOf(parentColumns).join(', ')} = ${namesOf(childColumns).join(', ')}`;
}

/** The relationships among the tables that are traversed, and the entries that match none. */
export function pathsOf(catalog: Catalog, definition: AccessDefinition): Path[] {
  const resolve = (name: string): Table | undefined => tableOf(catalog, definition, { name });
  const tablesWhere = (reference: boolean) =>
    new Set(
      definition.tables.filter((entry) => entry.reference === reference).map(({ name }) => resolve(name)),
    );
  const [traversed, references] = [tablesWhere(false), tablesWhere(true)];
  const unmatched = new Set(definition.relationships);
  const paths = catalog.relationships
    .filter(({ parent, child }) => traversed.has(parent) && traversed.has(child))
    .map((relationship): Path => {
      const { name, parent, child, origin } = relationship;
      const known = [...unmatched].find(
        (entry) =>
          sameName(entry.name, name) && resolve(entry.parent) === parent && resolve(entry.child) === child,
      );
      if (known) unmatched.delete(known);
      const [parentName, childName] = [parent, child].map((table) =>
        entryName(catalog, table, definition.schema),
      );
      const entry =
        known ??
        pathEntrySchema.parse({
          name,
          parent: parentName,
          child: childName,
          status: 'new',
          origin: origin === 'directory' ? origin : 'database',
        });
      const hasChanged = entry.columns !== '' && !sameName(entry.columns, matchText(relationship));
      return {
        entry,
        relationship,
        hasChanged,
        status: hasChanged || entry.status === 'unknown' ? 'new' : entry.status,
      };
    });
  const isDormant = ({ parent, child }: PathEntry): boolean =>
    [parent, child].some((name) => resolve(name) && references.has(resolve(name)));
  for (const entry of unmatched)
    if (!isDormant(entry))
      paths.push({ entry, relationship: undefined, status: 'unknown', hasChanged: false });
  return paths.sort((a, b) => STATUS_ORDER.indexOf(a.status) - STATUS_ORDER.indexOf(b.status));
}

export function isActive({ status }: Path, { useNew }: AccessDefinition): boolean {
  return status === 'select' || (status === 'new' && useNew);
}

/** Writes a path into the definition. An unknown one is left as it is, for when its relationship comes back. */
export function recordPath(definition: AccessDefinition, path: Path, status = path.status): void {
  const { entry, relationship } = path;
  if (!relationship) return;
  Object.assign(entry, { status, columns: matchText(relationship) });
  Object.assign(path, { status, hasChanged: false });
  if (!definition.relationships.includes(entry)) definition.relationships.push(entry);
}

/** What was new when the definition was last saved is not new any more. */
export function settleNewPaths(definition: AccessDefinition): void {
  for (const entry of definition.relationships)
    if (entry.status === 'new') entry.status = definition.useNew ? 'select' : 'unselect';
}

/** A table with those that are related to it, and every relationship among them selected. */
export function definitionFrom(
  catalog: Catalog,
  name: string,
  start: Table,
  where = '',
  reach: Reach = {},
): AccessDefinition {
  const definition = newAccessDefinition(name);
  const entry = Object.assign(addTable(catalog, definition, start), { where });
  definition.start = entry.name;
  addRelatedTables(catalog, definition, entry, { ...reach, levels: reach.levels ?? Infinity });
  for (const path of pathsOf(catalog, definition)) recordPath(definition, path, 'select');
  return definition;
}
