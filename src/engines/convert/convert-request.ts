import * as z from 'zod/mini';
import { mapSettingsSchema, targetSchema } from '../mapping/map-settings';

export const FORMATS = ['csv', 'jsonl', 'sqlite', 'extract'] as const;

const [text, flag] = [z.optional(z.string()), z.optional(z.boolean())];

export const convertRequestSchema = z.object({
  kind: z.literal('convert'),
  database: targetSchema,
  /** Without one, all tables. */
  table: text,
  where: text,
  format: z.enum(FORMATS),
  /** Without one, text goes to standard output. */
  output: text,
  replace: flag,
  dryRun: flag,
  maps: z.optional(mapSettingsSchema),
  discardLimit: z.optional(z.int()),
  /** An extract's rows go in key order, as those of a database always do. */
  sort: flag,
  /** For text: the files of some tables, and whether all others share one. */
  files: z.optional(z.record(z.string(), z.string())),
  combine: flag,
  csv: z.optional(
    z.object({
      ...{ delimiter: text, quote: text, escape: text, spreadsheet: flag },
      ...{ noHeader: flag, headerDelimiter: text, labels: flag, beginLabel: text, endLabel: text },
    }),
  ),
  /** Where the record of discards goes. */
  control: text,
});

export type ConvertRequest = z.infer<typeof convertRequestSchema>;
export type Format = ConvertRequest['format'];

export const isText = (format: Format): format is 'csv' | 'jsonl' => format === 'csv' || format === 'jsonl';
