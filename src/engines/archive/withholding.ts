import type { Catalog } from '../../core/catalog';
import { valuesOf, type Table } from '../../core/table';
import type { Row } from '../../core/value';
import { referredColumns, type RowRemover } from '../../sources/sql/row-remover';
import { keyText, untypedForm } from '../compare/value-forms';
import { referrersOf } from './delete-checks';

/** A row that is locked, and is as it was archived. */
export interface Doomed {
  number: number;
  live: Row;
  /** Why it stays after all. */
  reason?: string;
}

const nameOf = (values: Row): string =>
  keyText(values.map((value) => (value === null ? null : untypedForm(value))));

function byValues(rows: readonly Doomed[], columns: Table['columns']): Map<string, Doomed[]> {
  const groups = new Map<string, Doomed[]>();
  for (const row of rows) {
    const name = nameOf(valuesOf(row.live, columns));
    if (!groups.get(name)?.push(row)) groups.set(name, [row]);
  }
  return groups;
}

/**
 * Gives a reason to each row that another refers to. If the rows `goTogether`, only a row that stays counts, and each
 * that is withheld then keeps its own parents.
 */
export async function withholdReferred(
  remover: RowRemover,
  catalog: Catalog,
  doomed: ReadonlyMap<Table, readonly Doomed[]>,
  goTogether: boolean,
): Promise<void> {
  const identified = new Map(
    Array.from(goTogether ? doomed : [], ([table, rows]) => [
      table,
      byValues(table.identity.length > 0 ? rows : [], table.identity),
    ]),
  );
  const parentsOf = new Map<Doomed, [Doomed, string][]>();
  const kept: [Doomed, string][] = [];
  for (const [table, rows] of doomed) {
    const lives = rows.map(({ live }) => live);
    for (const relationship of referrersOf(catalog, table)) {
      const columns = referredColumns(relationship);
      const reason = `A row of ${relationship.child.label} that stays refers to it (${relationship.name}).`;
      let parents: Map<string, Doomed[]> | undefined;
      for await (const references of remover.references(relationship, lives, goTogether)) {
        for (const reference of references) {
          parents ??= byValues(rows, columns);
          const [child] =
            identified.get(relationship.child)?.get(nameOf(reference.slice(columns.length))) ?? [];
          if (child && !parentsOf.has(child)) parentsOf.set(child, []);
          for (const parent of parents.get(nameOf(reference.slice(0, columns.length))) ?? [])
            ((child && parentsOf.get(child)) ?? kept).push([parent, reason]);
        }
      }
    }
  }
  for (const [row, reason] of kept) {
    if (row.reason !== undefined) continue;
    row.reason = reason;
    for (const parent of parentsOf.get(row) ?? []) kept.push(parent);
  }
}
