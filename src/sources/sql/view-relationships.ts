import type { Column, Relationship, Table } from '../../core/table';

export interface ViewOrigins {
  view: Table;
  /** For each of the view's columns, the table (by label) and column that it shows unchanged, if any. */
  origins: readonly { table: string; column: string }[];
}

function shownBy(
  { view, origins }: ViewOrigins,
  table: Table,
  columns: readonly Column[],
): Column[] | undefined {
  const shown = columns.flatMap(
    (column) =>
      view.columns[
        origins.findIndex((origin) => origin.table === table.label && origin.column === column.name)
      ] ?? [],
  );
  return shown.length === columns.length ? shown : undefined;
}

export function noteBaseTables(views: readonly ViewOrigins[]): void {
  for (const { view, origins } of views)
    view.baseTables = [...new Set(origins.map(({ table }) => table))].filter(Boolean);
}

/** A view that shows all the columns on one side of a foreign key can be joined in that table's place. */
export function inheritedRelationships(
  views: readonly ViewOrigins[],
  declared: readonly Relationship[],
): Relationship[] {
  return views.flatMap((derived) =>
    declared.flatMap((relationship): Relationship[] => {
      const childColumns = shownBy(derived, relationship.child, relationship.childColumns);
      const parentColumns = shownBy(derived, relationship.parent, relationship.parentColumns);
      const inherited = { ...relationship, origin: 'view' } as const;
      return [
        ...(childColumns ? [{ ...inherited, child: derived.view, childColumns }] : []),
        ...(parentColumns ? [{ ...inherited, parent: derived.view, parentColumns }] : []),
      ];
    }),
  );
}
