import * as z from 'zod/mini';
import { SECURITY } from '../../directory/schema-parts';
import { targetSchema } from '../mapping/map-settings';
import { extractRequestSchema, selectionSchema } from '../subset/extract-request';

export const USUAL_BATCH = 5000;

/** What an archive defines besides its tables, unless it is told not to. */
export const OPTIONAL_OBJECTS = [
  'relationships',
  'indexes',
  'views',
  'triggers',
  'types',
  'functions',
] as const;

const pacing = {
  commitEvery: z.optional(z.int()),
  commitMinutes: z.optional(z.int()),
  lockTables: z.optional(z.boolean()),
  /** In milliseconds, after each commit. */
  pause: z.optional(z.int()),
  /** In seconds of deleting. */
  timeLimit: z.optional(z.int()),
  discardLimit: z.optional(z.int()),
};

const deleting = {
  ...pacing,
  /** How to find a table's rows: `scan`, `key`, or `key:` and how many keys to ask for at once. */
  methods: z.optional(z.record(z.string(), z.string())),
  detailed: z.optional(z.boolean()),
  /** The file of keywords that has been applied to it. */
  overrides: z.optional(z.string()),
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
  without: z.optional(z.array(z.enum(OPTIONAL_OBJECTS))),
  indexes: z.optional(z.array(z.string())),
  security: z.optional(z.enum(SECURITY)),
  collection: z.optional(z.string()),
  duplicate: z.optional(z.string()),
  registerDuplicate: z.optional(z.boolean()),
  /** After how many rows the actions that run while it is written are committed. */
  actionCommit: z.optional(z.int()),
  unknown: z.optional(z.enum(['fail', 'allow'])),
  /** The source is an archive, of which these rows are taken. The new one is not registered. */
  subset: z.optional(selectionSchema),
  ...deleting,
});

export const deleteRequestSchema = z.object({
  kind: z.literal('delete'),
  file: z.string(),
  database: targetSchema,
  /** Tables whose rows stay, though they are marked. */
  keep: z.optional(z.array(z.string())),
  actions: z.optional(z.enum(['run', 'skip'])),
  ...deleting,
  /** Without it, this is a dry run. */
  control: z.optional(z.string()),
});

export type ArchiveRequest = z.infer<typeof archiveRequestSchema>;
export type DeleteRequest = z.infer<typeof deleteRequestSchema>;
export type Pacing = Pick<DeleteRequest, keyof typeof pacing>;

export const pacingOf = ({
  commitEvery,
  commitMinutes,
  lockTables,
  pause,
  timeLimit,
  discardLimit,
}: Pacing): Pacing => ({
  ...{ commitEvery, commitMinutes, lockTables },
  ...{ pause, timeLimit, discardLimit },
});

/** The delete that follows an archive at once. Its actions are those of the user's own definition. */
export function deletionAfter(request: ArchiveRequest): DeleteRequest | undefined {
  const { deletion, output: file, database, control, methods, detailed } = request;
  if (deletion !== 'now' || file === undefined) return undefined;
  return { kind: 'delete', file, database, control, methods, detailed, actions: 'run', ...pacingOf(request) };
}
