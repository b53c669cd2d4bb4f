import * as z from 'zod/mini';
import { targetSchema } from '../mapping/map-settings';
import { extractRequestSchema } from '../subset/extract-request';

export const USUAL_BATCH = 5000;

const pacing = {
  commitEvery: z.optional(z.int()),
  /** In milliseconds, after each commit. */
  pause: z.optional(z.int()),
  /** In seconds of deleting. */
  timeLimit: z.optional(z.int()),
  discardLimit: z.optional(z.int()),
};

export const archiveRequestSchema = z.extend(extractRequestSchema, {
  kind: z.literal('archive'),
  /** Without it, only an access definition marks rows for deletion, and they stay for now. */
  deletion: z.optional(z.enum(['now', 'later'])),
  group: z.optional(z.string()),
  description: z.optional(z.string()),
  /** As `7Y`. */
  retain: z.optional(z.string()),
  /** With more rows than this, nothing is archived. */
  rowLimit: z.optional(z.int()),
  ...pacing,
});

export const deleteRequestSchema = z.object({
  kind: z.literal('delete'),
  file: z.string(),
  database: targetSchema,
  /** Tables whose rows stay, though they are marked. */
  keep: z.optional(z.array(z.string())),
  ...pacing,
  /** Without it, this is a dry run. */
  control: z.optional(z.string()),
});

export type ArchiveRequest = z.infer<typeof archiveRequestSchema>;
export type DeleteRequest = z.infer<typeof deleteRequestSchema>;
export type Pacing = Pick<DeleteRequest, keyof typeof pacing>;

export const pacingOf = ({ commitEvery, pause, timeLimit, discardLimit }: Pacing): Pacing => ({
  commitEvery,
  pause,
  timeLimit,
  discardLimit,
});

/** The delete that follows an archive at once. */
export function deletionAfter(request: ArchiveRequest): DeleteRequest | undefined {
  const { deletion, output: file, database, control } = request;
  if (deletion !== 'now' || file === undefined) return undefined;
  return { kind: 'delete', file, database, control, ...pacingOf(request) };
}
