import type { Catalog } from '../../core/catalog';
import { KinsetError } from '../../core/errors';
import { areCompatible } from '../../core/matching-sides';
import { named, sameName } from '../../core/names';
import { namesOf, type Column, type Relationship, type Table } from '../../core/table';
import { writing } from '../../directory/database';
import {
  keySchema,
  relationshipSchema,
  type KeyDefinition,
  type RelationshipDefinition,
} from '../../directory/definition-schemas';
import { deleteDefinition, saveDefinition, type Stored } from '../../directory/definitions';
import { buildRelationship, keyColumns } from './related-catalog';
import { baseName, genericName, isGeneric, qualifiedName, tablesFor } from './table-names';

export function newKey(table: Table, columns: readonly Column[]): KeyDefinition {
  return {
    ...keySchema.parse({ kind: 'key', table: qualifiedName(table), columns: ['?'] }),
    columns: namesOf(columns),
  };
}

/** A child's column for one of the parent's key: by its name, else the only one of the same type. */
function counterpart(key: Column, parent: Table, child: Table): Column | undefined {
  const others = child.columns.filter((column) => column !== key);
  const byName = [key.name, `${parent.name}_${key.name}`]
    .flatMap((name) => named(others, name))
    .find((column) => areCompatible(key, column));
  const sameType = others.filter(({ type }) => sameName(type.declared, key.type.declared));
  return byName ?? (sameType.length === 1 ? sameType[0] : undefined);
}

/** A relationship by the parent's key, with a blank where the child's column is not evident. */
export function newRelationship(
  catalog: Catalog,
  parent: Table,
  child: Table,
  name = parent.name,
): RelationshipDefinition {
  const match = catalog
    .keyOf(parent)
    .map((key) => ({ parent: key.name, child: counterpart(key, parent, child)?.name ?? '' }));
  const tables = { parent: qualifiedName(parent), child: qualifiedName(child) };
  return { ...relationshipSchema.parse({ kind: 'relationship', name, ...tables, match: [{}] }), match };
}

export function definitionOfRelationship({
  name,
  parent,
  child,
  parentColumns,
  childColumns,
}: Relationship): RelationshipDefinition {
  const match = parentColumns.map((side, index) => ({
    parent: side.name,
    child: childColumns[index]?.name ?? '',
  }));
  return relationshipSchema.parse({
    kind: 'relationship',
    name,
    parent: qualifiedName(parent),
    child: qualifiedName(child),
    match,
  });
}

/** Throws if a definition is wrong for the tables of it that a database has, or clashes with what that declares. */
export function checkAgainst(catalog: Catalog, definition: KeyDefinition | RelationshipDefinition): void {
  if (definition.kind === 'key') {
    const [table] = tablesFor(catalog, definition.table);
    if (!table) return;
    if (table.primaryKey.length > 0 && !isGeneric(definition.table))
      throw new KinsetError(`${table.label} has a primary key in the database.`);
    keyColumns(definition, table);
    return;
  }
  const [[parent], [child]] = [tablesFor(catalog, definition.parent), tablesFor(catalog, definition.child)];
  if (!parent || !child) return;
  if (
    !isGeneric(definition.child) &&
    catalog.referencesFrom(child).some(({ name }) => sameName(name, definition.name))
  )
    throw new KinsetError(
      `${child.label} has a foreign key ${definition.name} in the database. Choose another name.`,
      { field: 'name' },
    );
  buildRelationship(definition, parent, child);
}

export function asGeneric<D extends KeyDefinition | RelationshipDefinition>(definition: D): D {
  if (definition.kind === 'key') return { ...definition, table: genericName(definition.table) };
  const { parent, child } = definition;
  if (!sameName(parent.slice(0, -baseName(parent).length), child.slice(0, -baseName(child).length)))
    throw new KinsetError(
      `${parent} and ${child} are in different schemas, so their relationship cannot be generic.`,
    );
  return { ...definition, parent: genericName(parent), child: genericName(child) };
}

export function makeGeneric(
  { name, definition }: Stored<KeyDefinition | RelationshipDefinition>,
  keepsOriginal: boolean,
): Stored {
  if (isGeneric(name)) throw new KinsetError(`${name} is generic already.`);
  return writing(() => {
    if (!keepsOriginal) deleteDefinition(definition.kind, name);
    return saveDefinition(asGeneric(definition));
  });
}
