import * as z from 'zod/mini';
import { FRAMINGS } from '../../core/record-layout';
import { mapSettingsSchema, targetSchema } from '../mapping/map-settings';
import { limitsSchema } from '../records/input-limits';

const FORMATS = ['csv', 'jsonl', 'sqlite', 'extract', 'fixed', 'dbase'] as const;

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
  /** For JSON: a record's groups and arrays stay so. */
  nested: flag,
  /** In the language of flat files. It applies after the limits. */
  filter: text,
  limits: z.optional(limitsSchema),
  /** For fixed records and dBASE. What is left out is as in the source. */
  records: z.optional(
    z.object({
      ...{ layout: z.optional(z.array(z.string())), record: text, when: z.optional(z.array(z.string())) },
      ...{ encoding: text, framing: z.optional(z.enum(FRAMINGS)) },
    }),
  ),
  /** Where the record of discards goes. */
  control: text,
});

export type ConvertRequest = z.infer<typeof convertRequestSchema>;
export type Format = ConvertRequest['format'];

/** It holds one table, so several need a file each. */
export const isOneTable = (format: Format): boolean => format !== 'sqlite' && format !== 'extract';
