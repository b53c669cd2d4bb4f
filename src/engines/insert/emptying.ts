import type { Catalog } from '../../core/catalog';
import { KinsetError } from '../../core/errors';
import { namesOf, type Table } from '../../core/table';
import type { Task } from '../../core/task';
import { NO_CRITERIA } from '../../sources/query';
import type { Source } from '../../sources/source';
import { parentsFirst } from './load-order';

/** A table outside the file would lose its rows to a cascade, or its parents. */
export async function checkEmptying(
  source: Source,
  catalog: Catalog,
  tables: readonly Table[],
  task: Task,
): Promise<void> {
  for (const table of tables) {
    const dependent = table.heirs?.[0] ?? (await source.bulk.unlistedChild?.(table));
    if (dependent !== undefined)
      throw new KinsetError(
        `${table.label} cannot be emptied: that would reach the rows of ${dependent}, which is not being loaded.`,
      );
  }
  for (const { name, parent, child, childColumns, onDelete } of tables.flatMap((table) =>
    catalog.referencesTo(table),
  )) {
    if (child.hasRowSecurity && onDelete !== 'no action' && onDelete !== 'restrict')
      throw new KinsetError(
        `${parent.label} cannot be emptied: ${name} could change rows of ${child.label} that a policy hides.`,
      );
    if (tables.includes(child)) continue;
    const criteria = {
      ...NO_CRITERIA,
      predicates: childColumns.map((column) => ({ column, text: 'IS NOT NULL' })),
    };
    if ((await source.page({ table: child, criteria }, { range: {}, limit: 1 }, task.signal)).length === 0)
      continue;
    throw new KinsetError(
      `${parent.label} cannot be emptied: rows of ${child.label}, which is not being loaded, refer to it by ${namesOf(childColumns).join(', ')} (${name}).`,
    );
  }
}

/** Deletes all their rows in one transaction, children first, and returns how many of each. */
export async function emptyTables(
  source: Source,
  catalog: Catalog,
  tables: readonly Table[],
  task: Task,
): Promise<Record<string, number>> {
  if (tables.length === 0) return {};
  task.progress('Emptying the tables');
  const groups = parentsFirst(catalog, tables).reverse();
  const hasCycle = groups.some(({ cycle }) => cycle.length > 0);
  await source.bulk.begin(
    { putOff: hasCycle ? tables.flatMap((table) => catalog.referencesTo(table)) : [] },
    task.signal,
  );
  const rows: Record<string, number> = {};
  for (const table of tables) rows[table.label] = await source.count({ table }, {}, task.signal);
  await source.bulk.empty(
    groups.map((group) => group.tables),
    task.signal,
  );
  for (const table of tables) {
    if ((await source.count({ table }, {}, task.signal)) > 0)
      throw new KinsetError(`A policy or a trigger kept rows in ${table.label}, so no table was emptied.`);
  }
  await source.bulk.verify(task.signal);
  await source.bulk.end('commit');
  return rows;
}
