import * as z from 'zod/mini';
import { tableMapSchema } from '../../directory/map-schemas';

export const targetSchema = z.object({ address: z.string(), schema: z.optional(z.string()) });

/** The part of a request that says how rows are changed on their way. */
export const mapSettingsSchema = z.object({
  tableMap: z.optional(z.string()),
  /** A table map that was never saved. */
  localMap: z.optional(tableMapSchema),
  /** Each is TABLE.COLUMN=EXPRESSION, and goes before what the table map says. */
  entries: z.optional(z.array(z.string())),
  /** The table map may name tables that the source lacks. */
  partial: z.optional(z.boolean()),
  /** A database with lookup tables, and with the destination tables of a file that is written. */
  reference: z.optional(targetSchema),
  /** What AGE entries leave open, as `YEARS=1, RULE=NEXTWORKDAY`. */
  aging: z.optional(z.string()),
  /** Which columns are aged: by default those with an AGE entry. */
  ages: z.optional(z.enum(['all', 'none'])),
  /** The report lists each column's entry. */
  detailed: z.optional(z.boolean()),
});

export type MapSettings = z.infer<typeof mapSettingsSchema>;

/** Nothing for settings that change nothing, so that such a process takes its short way. */
export function unlessIdle(settings: MapSettings): MapSettings | undefined {
  const { tableMap, localMap, entries = [], ages } = settings;
  return tableMap !== undefined || localMap || entries.length > 0 || ages === 'all' ? settings : undefined;
}
