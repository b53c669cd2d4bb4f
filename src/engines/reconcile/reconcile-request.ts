import * as z from 'zod/mini';
import {
  CODE_MODES,
  KEY_FILTERS,
  reconciliationSchema,
  REPORT_KINDS,
} from '../../directory/reconciliation-schema';
import { targetSchema } from '../mapping/map-settings';

export const reconcileRequestSchema = z.object({
  kind: z.literal('reconcile'),
  /** With absolute paths, and without passwords. */
  definition: reconciliationSchema,
  /** The YAML file that it came from, if it is not in the directory. */
  file: z.optional(z.string()),
  /** For the sources that name nothing to open. Its address is blank if there is none. */
  database: targetSchema,
  /** What some sources open in this run, by their names. It has been applied to the definition. */
  opens: z.optional(z.array(z.string())),
  variables: z.optional(z.record(z.string(), z.string())),
  cycle: z.optional(z.string()),
  store: z.optional(z.enum(KEY_FILTERS)),
  backOut: z.optional(z.boolean()),
  /** Kinds of report to print, in place of the definition's. */
  reports: z.optional(z.array(z.enum([...REPORT_KINDS, 'none']))),
  keys: z.optional(z.enum(KEY_FILTERS)),
  mode: z.optional(z.enum(CODE_MODES)),
  order: reconciliationSchema.shape.order,
  bypass: z.optional(z.boolean()),
  /** A database of the results for all keys. */
  output: z.optional(z.string()),
  replace: z.optional(z.boolean()),
  /** The start of the names of the job's own files. Without it, this is a dry run. */
  control: z.optional(z.string()),
  maps: z.optional(z.undefined()),
});

export type ReconcileRequest = z.infer<typeof reconcileRequestSchema>;

export const resultsPath = ({ output, control = '' }: ReconcileRequest): string =>
  output ?? `${control}.results`;
export const spoolPath = ({ control = '' }: ReconcileRequest): string => `${control}.report`;

/** All that it may open. */
export function addressesIn({ definition, database }: ReconcileRequest): string[] {
  return [
    database.address,
    ...[...definition.sources, ...Object.values(definition.tables ?? {})].flatMap(({ open = [] }) => open),
  ].filter(Boolean);
}
