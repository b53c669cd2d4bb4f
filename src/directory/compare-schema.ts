import * as z from 'zod/mini';
import { matchSchema, tablePairSchema } from './map-schemas';
import { flag, header, listOf, name, oneOf, text, whole } from './schema-parts';

const compareSideSchema = z.strictObject({
  /** Any source. Blank is the database that is open or, for source 2, that of source 1. */
  open: text,
  schema: text,
  /** Only the rows that this access definition takes. */
  access: text,
  /** Only this table. */
  table: text,
  where: text,
  rowLimit: whole(1),
});

const compareLinkSchema = z.strictObject({
  name,
  parent: text,
  child: text,
  status: oneOf('select', 'unselect'),
  source: z.optional(z.literal([1, 2])),
});

const sideOrBlank = z.prefault(compareSideSchema, {});

export const compareSchema = z.strictObject({
  kind: z.literal('compare'),
  name,
  ...header,
  source1: sideOrBlank,
  source2: sideOrBlank,
  /** Tables that only source 2 has are of no interest. */
  sameTables: flag(false),
  /** For every table that has no setting of its own. */
  match: z.optional(matchSchema),
  columnMapId: text,
  /** A table that is not listed pairs with the one of its name. */
  tables: listOf(tablePairSchema),
  /** One that is not listed is followed. */
  relationships: listOf(compareLinkSchema),
  keepEqual: flag(false),
  output: text,
});

export type CompareDefinition = z.infer<typeof compareSchema>;
export type CompareSide = z.infer<typeof compareSideSchema>;
