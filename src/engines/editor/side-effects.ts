import type { Catalog } from '../../core/catalog';
import type { Table } from '../../core/table';
import { sameValue, valueAt, type Row } from '../../core/value';
import { actsOnChildren } from './delete-effects';
import type { EditRow } from './edit-row';
import type { Session } from './session';

const MOST_REREADS = 300;

/** Whether changing a row of the table can change other rows. */
export function hasSideEffects(catalog: Catalog, table: Table): boolean {
  const cascades = catalog
    .referencesTo(table)
    .some(
      (relationship) =>
        actsOnChildren(relationship) || !['no action', 'restrict'].includes(relationship.onUpdate),
    );
  return cascades || table.triggers.length > 0;
}

/** Taking on a change to a value that the user set would hide it from the conflict check when that is undone. */
function overridesUser(row: EditRow, stored: Row, fresh: Row): boolean {
  return row.history.some((step) =>
    step.columns.some(({ index }) => !sameValue(valueAt(stored, index), valueAt(fresh, index))),
  );
}

/** Reads again the rows in view and those with flags, and forgets the rest so that they are read when reached. */
export async function showSideEffects({ chain, source }: Session, pageSize: number): Promise<void> {
  for (const { table, lines, set } of chain) {
    if (table.identity.length === 0) continue;
    set.forget(pageSize, 1);
    const inView = lines.page(pageSize).lines.flatMap(({ row }) => row ?? []);
    for (const row of [...new Set([...inView, ...set.rows])].slice(0, MOST_REREADS)) {
      const { stored } = row;
      if (!stored) continue;
      const fresh = await source.reread(table, stored);
      if (fresh && overridesUser(row, stored, fresh)) continue;
      row.stored = fresh;
      if (fresh) continue;
      row.history.length = 0;
      row.failure = undefined;
    }
  }
}
