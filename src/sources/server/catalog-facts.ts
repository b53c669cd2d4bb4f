import { Catalog } from '../../core/catalog';
import { named } from '../../core/names';
import type { Column, ReferentialAction, Relationship, Table } from '../../core/table';
import { inheritedRelationships, noteBaseTables } from '../sql/view-relationships';

export interface ForeignKeyFacts {
  name: string;
  parent: string;
  childColumns: string[];
  parentColumns: string[];
  onDelete: ReferentialAction;
  onUpdate: ReferentialAction;
}

/** What a server says of one table. `id` is whatever its foreign keys and views call it by. */
export interface TableFacts extends Omit<Table, 'label' | 'primaryKey' | 'identity' | 'locator'> {
  id: string;
  /** The column lists that are unique over the whole table, the primary key first. */
  keys: { columns: string[]; isPrimary: boolean }[];
  foreignKeys: ForeignKeyFacts[];
  /** For a view: the table and column behind each of its columns, where there is one. */
  origins: ({ table: string; column: string } | undefined)[];
  estimate: number | undefined;
}

function columnsOf({ columns }: { columns: readonly Column[] }, names: readonly string[]): Column[] {
  return names.flatMap((name) => named(columns, name).slice(0, 1));
}

function buildTable(facts: TableFacts, defaultSchema: string): Table {
  const { schema, name, kind, columns, indexes, constraints, triggers, caution, unusableReason } = facts;
  const label = schema === defaultSchema ? name : `${schema}.${name}`;
  const keys = facts.keys.toSorted((a, b) => Number(b.isPrimary) - Number(a.isPrimary));
  const identity =
    keys
      .map((key) => columnsOf(facts, key.columns))
      .find((key) => key.length > 0 && key.every(({ nullable }) => !nullable)) ?? [];
  const readOnlyReason = kind === 'table' ? facts.readOnlyReason : `${label} is a ${kind}, and is read-only.`;
  const primaryKey = keys[0]?.isPrimary ? identity : [];
  return {
    schema,
    name,
    label,
    kind,
    columns,
    indexes,
    constraints,
    triggers,
    caution,
    unusableReason,
    readOnlyReason,
    identity,
    primaryKey,
    hasRowSecurity: facts.hasRowSecurity,
    heirs: facts.heirs,
  };
}

export function buildCatalog(
  all: readonly TableFacts[],
  defaultSchema: string,
): { catalog: Catalog; estimates: Map<Table, number> } {
  const entries = all.map((facts) => ({ facts, table: buildTable(facts, defaultSchema) }));
  const byId = new Map(entries.map(({ facts, table }) => [facts.id, table]));
  const declared = entries.flatMap(({ facts, table: child }) => {
    // A key that is declared on several partitions is one relationship.
    const distinct = new Map(
      facts.foreignKeys
        .toReversed()
        .map((key) => [JSON.stringify([key.parent, key.childColumns, key.parentColumns]), key]),
    );
    return [...distinct.values()].reverse().flatMap((key): Relationship[] => {
      const parent = byId.get(key.parent);
      const [childColumns, parentColumns] = [
        columnsOf(child, key.childColumns),
        parent ? columnsOf(parent, key.parentColumns) : [],
      ];
      return parent && parentColumns.length === childColumns.length
        ? [{ ...key, parent, child, childColumns, parentColumns, origin: 'foreign key' }]
        : [];
    });
  });
  const views = entries
    .filter(({ facts }) => facts.origins.some(Boolean))
    .map(({ facts, table }) => ({
      view: table,
      origins: facts.origins.map((origin) => ({
        table: byId.get(origin?.table ?? '')?.label ?? '',
        column: origin?.column ?? '',
      })),
    }));
  noteBaseTables(views);
  const sortKey = ({ label, name }: Table): string => `${label === name ? 0 : 1}${label.toLowerCase()}`;
  const tables = entries.map(({ table }) => table).sort((a, b) => (sortKey(a) < sortKey(b) ? -1 : 1));
  return {
    catalog: new Catalog(tables, [...declared, ...inheritedRelationships(views, declared)], defaultSchema),
    estimates: new Map(
      entries.flatMap(({ facts, table }) =>
        facts.estimate === undefined ? [] : [[table, facts.estimate] as const],
      ),
    ),
  };
}
