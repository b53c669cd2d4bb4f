import * as z from 'zod/mini';
import type { Catalog } from '../../core/catalog';
import { KinsetError } from '../../core/errors';
import { columnNamed, type Table } from '../../core/table';
import { dateSchema, type AccessDefinition } from '../../directory/definition-schemas';
import { columnEntry, entryFor, tableOf } from './access-tables';

/** A change to one table or column of an access definition, for one run. */
export const adjustmentSchema = z.object({
  table: z.string(),
  /** Where it was written, if that was in a file. */
  place: z.optional(z.string()),
  where: z.optional(z.string()),
  correlation: z.optional(z.string()),
  combine: z.optional(z.enum(['and', 'or'])),
  everyNth: z.optional(z.int()),
  rowLimit: z.optional(z.int()),
  reference: z.optional(z.boolean()),
  deleteAfterArchive: z.optional(z.boolean()),
  column: z.optional(z.string()),
  predicate: z.optional(z.string()),
  before: z.optional(dateSchema),
});

export type Adjustment = z.infer<typeof adjustmentSchema>;

export function adjustedTable(catalog: Catalog, definition: AccessDefinition, name: string): Table {
  return tableOf(catalog, definition, { name }) ?? catalog.table(name);
}

function adjustOne(
  catalog: Catalog,
  definition: AccessDefinition,
  { table: name, column, predicate, before, ...settings }: Omit<Adjustment, 'place'>,
): void {
  const table = adjustedTable(catalog, definition, name);
  const entry = entryFor(catalog, definition, table);
  if (!entry) throw new KinsetError(`${table.label} is not among the tables of ${definition.name}.`);
  Object.assign(
    entry,
    Object.fromEntries(Object.entries<unknown>(settings).filter(([, value]) => value !== undefined)),
  );
  if (column === undefined) return;
  const own = columnEntry(entry, columnNamed(table, column));
  own.predicate = predicate ?? own.predicate;
  if (!before) return;
  if (!own.before) throw new KinsetError(`${table.label}.${own.name} has no date criterion to change.`);
  // One part of an age leaves the others as they are.
  const { format, pivot } = own.before;
  own.before =
    before.date === undefined ? { ...own.before, date: undefined, ...before } : { format, pivot, ...before };
}

export function adjust(
  catalog: Catalog,
  definition: AccessDefinition,
  adjustments: readonly Adjustment[] = [],
): void {
  for (const { place, ...adjustment } of adjustments) {
    try {
      adjustOne(catalog, definition, adjustment);
    } catch (error) {
      throw place && error instanceof KinsetError ? new KinsetError(`${place}: ${error.message}`) : error;
    }
  }
}
