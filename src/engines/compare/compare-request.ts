import * as z from 'zod/mini';
import { compareSchema } from '../../directory/compare-schema';
import { targetSchema } from '../mapping/map-settings';

const [text, flag] = [z.optional(z.string()), z.optional(z.boolean())];

export const ROW_KINDS = [
  'direct',
  'related',
  'unmatched',
  'orphan',
  'duplicate',
  'equal',
  'unused',
] as const;
const REPORT_FORMATS = ['column', 'side-diff', 'side-all', 'csv'] as const;

export const reportSettingsSchema = z.object({
  /** Without one it goes to standard output. */
  file: text,
  format: z.optional(z.enum(REPORT_FORMATS)),
  type: z.optional(z.enum(['both', 'summary', 'detail'])),
  table: text,
  /** Without any kind of row, all rows. `unused` adds the columns that are not compared. */
  rows: z.optional(z.array(z.enum(ROW_KINDS))),
  lines: z.optional(z.int().check(z.gte(0), z.lte(99))),
  /** Lines are as long as they need to be. */
  extend: flag,
  /** Where they wrap otherwise, if not at the width of a page. */
  width: z.optional(z.int()),
  /** For CSV: a file of its own for some tables. */
  files: z.optional(z.record(z.string(), z.string())),
  csv: z.optional(
    z.object({
      ...{ quote: text, escape: text, delimiter: text, header: flag, headerDelimiter: text, labels: flag },
      ...{
        beginLabel: text,
        endLabel: text,
        keyLabel: text,
        linkLabel: text,
        changedLabel: text,
        equalLabel: text,
      },
    }),
  ),
});

/** Paths are absolute, since a job may be run again from anywhere. */
export const compareRequestSchema = z.object({
  kind: z.literal('compare'),
  /** Source 1, as the definition has it too. */
  database: targetSchema,
  definition: compareSchema,
  output: text,
  patch: text,
  report: z.optional(reportSettingsSchema),
  replace: flag,
  /** Only pairs the tables and columns. */
  dryRun: flag,
  control: z.optional(z.undefined()),
  maps: z.optional(z.undefined()),
});

export type CompareRequest = z.infer<typeof compareRequestSchema>;
export type ReportSettings = z.infer<typeof reportSettingsSchema>;
export type RowKind = (typeof ROW_KINDS)[number];
