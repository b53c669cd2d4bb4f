import { randomUUID } from 'node:crypto';
import { itemAt } from '../../core/errors';
import { namesOf, overlapping, type Column, type Relationship, type Table } from '../../core/table';
import type { Row } from '../../core/value';
import type { Blueprint } from '../blueprint';
import type { OWN_TABLES } from './format';
import type { StoredTable } from './stored-table';

/** Rows that were taken in one step, for one reason. */
export interface TakenRows<By = Pick<Relationship, 'name'>> {
  table: Table;
  first: number;
  last: number;
  /** They are there only because rows that were taken refer to them. */
  onlyAsParent: boolean;
  relationship: By | undefined;
}

/** All that an extract says about its rows. */
export interface Contents {
  /** Who made it, when, from what and by which definition. */
  facts: Record<string, string>;
  blueprint: Blueprint;
  relationships: readonly Relationship[];
  taken: readonly TakenRows[];
}

/** The rows of kinset's own tables. Every name in them is the one that it has in the file, unless it says `source`. */
export function descriptionOf(
  { facts, blueprint, relationships, taken }: Contents,
  storedOf: (table: Table) => StoredTable,
  tables: readonly StoredTable[],
): Record<keyof typeof OWN_TABLES, Row[]> {
  const { engine, enforcesTypes, objects } = blueprint;
  const nameByLabel = new Map(tables.map(({ table, name }) => [table.label, name]));
  const sides = (table: Table, columns: readonly Column[]): string[] =>
    columns.map(({ name, index, derived }) => (derived ? name : itemAt(storedOf(table).columnNames, index)));
  return {
    kinset_file: Object.entries({
      kind: 'extract',
      id: randomUUID(),
      engine,
      enforces_types: String(enforcesTypes),
      ...facts,
    }),
    kinset_tables: tables.map(({ table, name, key, rowCount, columnNames }) => {
      const stored = (column: string | null): string | null =>
        columnNames[namesOf(table.columns).indexOf(column ?? '')] ?? column;
      const tableFacts = {
        key: sides(table, key),
        keyIsDeclared: table.primaryKey.length > 0,
        indexes: table.indexes.map((index) => ({ ...index, columns: index.columns.map(stored) })),
        constraints: table.constraints,
      };
      return [
        name,
        table.name,
        table.label === table.name ? null : table.schema,
        BigInt(rowCount),
        JSON.stringify(tableFacts),
      ];
    }),
    kinset_columns: tables.flatMap(({ table, name, columnNames }) =>
      table.columns.map((column) => {
        const { index, type, nullable, defaultValue, autoNumbered, computed, selfUpdating } = column;
        const others = namesOf(overlapping(table, column));
        const overlaps = others.length > 0 ? others : undefined;
        return [
          name,
          itemAt(columnNames, index),
          column.name,
          type.declared,
          JSON.stringify({ type, nullable, defaultValue, autoNumbered, computed, selfUpdating, overlaps }),
        ];
      }),
    ),
    kinset_relationships: relationships.map(
      ({ name, parent, child, parentColumns, childColumns, onDelete, onUpdate, origin, exit }) => [
        name,
        storedOf(parent).name,
        storedOf(child).name,
        JSON.stringify({
          parent: sides(parent, parentColumns),
          child: sides(child, childColumns),
          onDelete,
          onUpdate,
          origin,
          exit: exit?.name,
        }),
      ],
    ),
    kinset_objects: objects
      .filter((object) => object.tables.length > 0 && object.tables.every((label) => nameByLabel.has(label)))
      .map(({ kind, name, definition, tables: labels, isOptional }) => [
        kind,
        name,
        definition,
        JSON.stringify({ tables: labels.map((label) => nameByLabel.get(label)), isOptional }),
      ]),
    kinset_rows: taken.map(({ table, first, last, onlyAsParent, relationship }) => [
      storedOf(table).name,
      BigInt(first),
      BigInt(last),
      BigInt(onlyAsParent),
      relationship?.name ?? null,
    ]),
  };
}
