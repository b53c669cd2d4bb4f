import * as z from 'zod/mini';
import { accessSchema } from '../../directory/definition-schemas';
import { adjustmentSchema } from '../definitions/adjustments';
import { mapSettingsSchema, targetSchema } from '../mapping/map-settings';

/** Paths are absolute, since a job may be run again from anywhere. */
export const extractRequestSchema = z.object({
  kind: z.literal('extract'),
  database: targetSchema,
  /** With a definition, `start` and `where` override its own. */
  definition: z.optional(z.string()),
  /** One that was never saved. */
  localDefinition: z.optional(accessSchema),
  adjustments: z.optional(z.array(adjustmentSchema)),
  /** In place of the definition's own. */
  defaultSchema: z.optional(z.string()),
  start: z.optional(z.string()),
  where: z.optional(z.string()),
  variables: z.optional(z.record(z.string(), z.string())),
  rowList: z.optional(z.string()),
  withCriteria: z.optional(z.boolean()),
  /** Follow a foreign key that has changed since the definition was saved, in place of refusing to. */
  rebuild: z.optional(z.boolean()),
  /** Without one, the rows are only counted. */
  output: z.optional(z.string()),
  replace: z.optional(z.boolean()),
  maps: z.optional(mapSettingsSchema),
  /** Where the record of the rows that the maps discard goes. */
  control: z.optional(z.string()),
});

export type ExtractRequest = z.infer<typeof extractRequestSchema>;

/** Some rows of an archive. */
export const selectionSchema = z.pick(extractRequestSchema, {
  start: true,
  where: true,
  variables: true,
  rowList: true,
  withCriteria: true,
  adjustments: true,
});

export type Selection = z.infer<typeof selectionSchema>;
