import { Catalog } from '../../core/catalog';
import { KinsetError } from '../../core/errors';
import { columnsIn, expressionOf } from '../../core/expression';
import { areCompatible } from '../../core/matching-sides';
import { sameName } from '../../core/names';
import { parseSide } from '../../core/relationship-side';
import { columnNamed, type Column, type Relationship, type Table } from '../../core/table';
import {
  fullName,
  type KeyDefinition,
  type RelationshipDefinition,
} from '../../directory/definition-schemas';
import { mayUse, storedDefinitions } from '../../directory/definitions';
import { preferences } from '../../directory/preferences';
import type { Source } from '../../sources/source';
import { relationshipExit } from './exits';
import { isGeneric, tablesFor } from './table-names';

/** A definition that names tables of the database, but no longer fits them. */
export interface Misfit {
  kind: 'key' | 'relationship';
  tables: Table[];
  message: string;
}

/** A database's catalog with the directory's keys and relationships added. */
export class RelatedCatalog extends Catalog {
  misfits: readonly Misfit[] = [];
}

export function keyColumns({ columns }: Pick<KeyDefinition, 'columns'>, table: Table): Column[] {
  const key = columns.map((name) => columnNamed(table, name));
  const twice = key.find((column, index) => key.indexOf(column) !== index);
  if (twice) throw new KinsetError(`${twice.name} is in the key twice.`);
  return key;
}

const isConstant = (side: Column): boolean => columnsIn(expressionOf(side)).length === 0;

export function checkPair(parent: Column, child: Column): void {
  if (isConstant(parent) && isConstant(child))
    throw new KinsetError(`${parent.name} = ${child.name} compares two constants.`);
  if (!areCompatible(parent, child))
    throw new KinsetError(
      `${parent.name} (${parent.type.declared}) cannot be matched with ${child.name} (${child.type.declared}).`,
    );
}

/** Throws if the definition does not fit the two tables. */
export function buildRelationship(
  { name, match, exit }: RelationshipDefinition,
  parent: Table,
  child: Table,
): Relationship {
  const relationship = {
    name,
    parent,
    child,
    onDelete: 'no action',
    onUpdate: 'no action',
    origin: 'directory',
  } as const;
  if (exit) {
    const side = (role: 'parent' | 'child'): Column[] =>
      match.flatMap((pair) => (pair[role] ? columnNamed(relationship[role], pair[role]) : []));
    const [parentColumns, childColumns] = [side('parent'), side('child')];
    if (parentColumns.length === 0 || childColumns.length === 0)
      throw new KinsetError('Each side needs at least one column.');
    return {
      ...relationship,
      parentColumns,
      childColumns,
      exit: relationshipExit(exit, { parent: parentColumns.length, child: childColumns.length }),
    };
  }
  const pairs = match.map((pair) => {
    if (!pair.parent || !pair.child)
      throw new KinsetError(`${pair.parent || pair.child} has nothing to match on the other side.`);
    const sides = [parseSide(pair.parent, parent), parseSide(pair.child, child)] as const;
    checkPair(...sides);
    return sides;
  });
  if (pairs.every((sides) => sides.some(isConstant)))
    throw new KinsetError('At least one pair must have a column on both sides.');
  return {
    ...relationship,
    parentColumns: pairs.map(([side]) => side),
    childColumns: pairs.map(([, side]) => side),
  };
}

/** The pairs of tables that a relationship is between, in this database. */
function tablePairs(catalog: Catalog, definition: RelationshipDefinition): { parent: Table; child: Table }[] {
  const pairs = tablesFor(catalog, definition.parent).flatMap((parent) =>
    tablesFor(catalog, definition.child).map((child) => ({ parent, child })),
  );
  if (!isGeneric(definition.child) || pairs.length === 0) return pairs;
  const { ignoreGeneric } = preferences();
  return pairs.filter(
    ({ parent, child }) =>
      ignoreGeneric === 'never' || (ignoreGeneric === 'across' && parent.schema === child.schema),
  );
}

/** Explicit ones first, since they take precedence. */
function usable<K extends 'key' | 'relationship'>(kind: K) {
  const all = storedDefinitions(kind).filter(({ definition }) => mayUse(definition));
  return all
    .toSorted((a, b) => Number(isGeneric(a.name)) - Number(isGeneric(b.name)))
    .map(({ definition }) => definition);
}

export async function relatedCatalog(source: Source): Promise<RelatedCatalog> {
  const catalog = await source.catalog();
  const keys = new Map(
    catalog.tables.flatMap((table) =>
      catalog.keyOf(table).length > 0 ? [[table, catalog.keyOf(table)] as const] : [],
    ),
  );
  const relationships = [...catalog.relationships];
  const misfits: Misfit[] = [];
  const fitting = (
    definition: KeyDefinition | RelationshipDefinition,
    tables: Table[],
    add: () => unknown,
  ): void => {
    try {
      add();
    } catch (error) {
      if (!(error instanceof KinsetError)) throw error;
      misfits.push({
        kind: definition.kind,
        tables,
        message: `The ${definition.kind} ${fullName(definition)} cannot be used: ${error.message}`,
      });
    }
  };
  const describesItself = source.description ?? source.comparison;
  for (const definition of describesItself ? [] : usable('key')) {
    for (const table of tablesFor(catalog, definition.table)) {
      if (!keys.has(table))
        fitting(definition, [table], () => keys.set(table, keyColumns(definition, table)));
    }
  }
  for (const definition of describesItself ? [] : usable('relationship')) {
    for (const { parent, child } of tablePairs(catalog, definition)) {
      const isTaken = relationships.some(
        (other) => other.child === child && other.parent === parent && sameName(other.name, definition.name),
      );
      if (!isTaken)
        fitting(definition, [parent, child], () =>
          relationships.push(buildRelationship(definition, parent, child)),
        );
    }
  }
  return Object.assign(new RelatedCatalog(catalog.tables, relationships, catalog.defaultSchema, keys), {
    misfits,
  });
}
