import * as z from 'zod/mini';
import { actionSchema, flag, header, listOf, name, oneOf, text, whole } from './schema-parts';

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

const MATCH_PROPERTIES = ['unknown', 'unique', 'non-unique', 'none'] as const;

/** How a comparison pairs and compares rows. A column goes by its name in either source, which its table's may lead. */
export const matchSchema = z.strictObject({
  key: z.optional(z.array(name)),
  property: z.optional(z.enum(MATCH_PROPERTIES)),
  soft: z.optional(z.boolean()),
  required: whole(1, 100),
  acceptable: whole(1, 100),
  attempts: whole(0, 999_999),
  ignore: z.optional(z.array(name)),
  /** Columns of source 1, and their partners. */
  pairs: z.optional(z.record(z.string(), z.string())),
  tolerances: z.optional(z.record(z.string(), z.coerce.string())),
  as: z.optional(z.record(z.string(), z.enum(['text', 'number', 'time']))),
  /** In a file of several kinds of record: the table whose last record before it is a record's parent. */
  within: z.optional(name),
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
  match: z.optional(matchSchema),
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
export type MatchSettings = z.infer<typeof matchSchema>;
