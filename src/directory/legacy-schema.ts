import * as z from 'zod/mini';
import { fieldSchema, LIMITS, readingSchema } from '../core/record-layout';
import { header, listOf, name, oneOf, text, whole, words } from './schema-parts';

const mark = z.optional(z.string().check(z.maxLength(8)));

/** One record layout over a file, which is then a table like any other. */
export const legacySchema = z.strictObject({
  kind: z.literal('legacy'),
  /** `creator.name`. The creator stands where a database has its schema. */
  name,
  ...header,
  /** Its usual file. A relative path starts from the folder of the directory. */
  file: text,
  /** Names or patterns of the sources that it appears in, with commas between. Blank is all. */
  beside: text,
  criteria: text,
  reading: z.prefault(readingSchema, {}),
  language: oneOf('cobol', 'pli', 'fmt', 'ebc', 'dmt'),
  topOffset: whole(0),
  delimiters: z.optional(z.strictObject({ record: mark, field: mark, quote: mark })),
  fields: z._default(z.array(fieldSchema).check(z.maxLength(LIMITS.fields)), () => []),
  /** In place of fields, for a file that describes itself: its columns as they were found. */
  columns: listOf(z.strictObject({ name: z.string(), type: z.string() })),
  /** Kept for the way back, and not acted on. */
  mainframe: z.optional(z.strictObject({ dbd: words, segment: words, exit: words })),
});

/** An environment or a retrieval definition. It is imported and exported again, and never run. */
export const imsSchema = z.strictObject({
  kind: z.literal('ims'),
  name,
  ...header,
  statement: z.enum(['ED', 'RD']),
  clauses: listOf(z.string()),
});

export type ImsDefinition = z.infer<typeof imsSchema>;

export type LegacyDefinition = z.infer<typeof legacySchema>;
