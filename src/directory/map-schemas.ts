import * as z from 'zod/mini';
import { actionSchema, flag, header, listOf, name, oneOf, text } from './schema-parts';

/** A destination column that is not listed takes the source's column of its name. */
const columnEntries = listOf(
  z.strictObject({
    name,
    /** An expression. Blank gives the column no value. */
    from: z.string(),
  }),
);

export const columnMapSchema = z.strictObject({
  kind: z.literal('column-map'),
  name,
  ...header,
  /** The tables that it was made for, though it serves any that have its columns. */
  source: text,
  destination: text,
  /** The extract that has the source table, and the database that has the destination, if not the one that is open. */
  file: text,
  database: text,
  validate: flag(true),
  columns: columnEntries,
});

export const tablePairSchema = z.strictObject({
  name,
  /** Blank is the source's name. */
  destination: text,
  skip: flag(false),
  columnMap: text,
  /** A local column map, in place of a named one. */
  columns: columnEntries,
  mode: z.optional(z.enum(['insert', 'update', 'both'])),
  deleteFirst: z.optional(z.boolean()),
  method: oneOf('auto', 'key', 'scan'),
  actions: listOf(actionSchema),
  legacy: z.optional(z.record(z.string(), z.string())),
});

export const tableMapSchema = z.strictObject({
  kind: z.literal('table-map'),
  name,
  ...header,
  rules: oneOf('move', 'compare'),
  /** Where its list of tables came from. With neither, from the database that is open. */
  file: text,
  access: text,
  sourceSchema: text,
  /** The database that it was edited against. */
  database: text,
  /** For destinations without one; blank is that of the connection. */
  schema: text,
  /** Goes before the name of a column map that has no dot. */
  columnMapId: text,
  tables: z.array(tablePairSchema).check(z.minLength(1)),
});

export type ColumnMap = z.infer<typeof columnMapSchema>;
export type ColumnMapEntry = ColumnMap['columns'][number];
export type TableMap = z.infer<typeof tableMapSchema>;
export type TablePair = z.infer<typeof tablePairSchema>;
