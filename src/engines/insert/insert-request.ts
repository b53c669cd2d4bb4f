import * as z from 'zod/mini';
import type { Table } from '../../core/table';
import { mapSettingsSchema, targetSchema } from '../mapping/map-settings';
import { selectionSchema } from '../subset/extract-request';

const MODES = ['insert', 'update', 'both'] as const;
export const USUAL_COMMIT_INTERVAL = 50_000;

export const insertRequestSchema = z.object({
  kind: z.literal('insert'),
  file: z.string(),
  database: targetSchema,
  mode: z.enum(MODES),
  /** Exceptions to the mode, by table. */
  tableModes: z.optional(z.record(z.string(), z.enum([...MODES, 'skip']))),
  create: z.optional(z.boolean()),
  extras: z.optional(z.array(z.enum(['triggers', 'views', 'definitions']))),
  deleteFirst: z.optional(z.boolean()),
  /** Exceptions to that, and how to find the rows that are there already, by the file's name for a table. */
  tableDeletes: z.optional(z.record(z.string(), z.boolean())),
  tableMethods: z.optional(z.record(z.string(), z.enum(['auto', 'key', 'scan']))),
  maps: z.optional(mapSettingsSchema),
  /** The file is an archive, of which the rows that the destination has are left alone. */
  restore: z.optional(
    z.extend(selectionSchema, {
      /** Where the selected rows are kept, as an archive of their own. */
      subset: z.optional(z.string()),
      actions: z.optional(z.enum(['run', 'skip'])),
      /** Whether tables that the destination lacks are passed over. */
      unknown: z.optional(z.enum(['fail', 'allow'])),
    }),
  ),
  /** The file is an archive, all of whose rows are inserted. This is what the tables must be, or what becomes of their rows. */
  load: z.optional(z.enum(['empty', 'append', 'replace'])),
  detailed: z.optional(z.boolean()),
  /** The file of keywords that has been applied to it. */
  overrides: z.optional(z.string()),
  commitMinutes: z.optional(z.int()),
  commitEvery: z.optional(z.int()),
  discardLimit: z.optional(z.int()),
  /** A file with more rows than this is refused. */
  rowLimit: z.optional(z.int()),
  lockTables: z.optional(z.boolean()),
  /** Where the run's progress and discards are kept. Without it, this is a dry run. */
  control: z.optional(z.string()),
});

export type InsertRequest = z.infer<typeof insertRequestSchema>;
export type Mode = InsertRequest['mode'];

const mappedFilePath = (control: string): string => `${control}.mapped`;

/** The file whose rows go into the destination as they are. */
export function loadedFile({
  file,
  maps,
  restore,
  control,
}: Pick<InsertRequest, 'file' | 'maps' | 'restore' | 'control'>): string {
  return (maps ?? restore) && control !== undefined ? mappedFilePath(control) : file;
}

export function isEmptied({ deleteFirst = false, tableDeletes }: InsertRequest, { label }: Table): boolean {
  return tableDeletes?.[label] ?? deleteFirst;
}
