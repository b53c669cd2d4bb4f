// docs/record-tools.md and upkeep.md explain each setting.

import * as z from 'zod/mini';
import { header, many, maybe, name, scalar, switched, whole, words } from './schema-parts';

const MOST_BYTES = 1 << 20;
const position = whole(1, MOST_BYTES);

export const RECORD_TOOLS = ['test', 'eol', 'copy', 'select', 'replace', 'resize', 'overlay'] as const;
export const ENDING_NAMES = ['crlf', 'lf', 'cr', 'none'] as const;
const ON_BREAK = ['end', 'drop', 'keep', 'stop-checking'] as const;

/** How a file without a layout is cut into records, and which of them are read. */
const plainReading = {
  recordLength: position,
  from: maybe(z.enum(ENDING_NAMES)),
  encoding: words,
  ...{ skip: whole(0), sample: maybe(scalar), nth: whole(1), skipNth: whole(1), limit: whole(0) },
  inputExit: words,
};

/** Each has the name of its flag. */
export const recordSettingsSchema = z.strictObject({
  tool: z.enum(RECORD_TOOLS),
  ...plainReading,
  to: maybe(z.enum(ENDING_NAMES)),
  ...{ first: whole(1), last: whole(1), start: position, end: position, length: position },
  ...{ find: maybe(scalar), text: maybe(scalar), before: many(z.string()), after: many(z.string()) },
  ...{ sequence: many(z.string()), onBreak: maybe(z.enum(ON_BREAK)), outputExit: words },
});

export const recordToolSchema = z.extend(recordSettingsSchema, {
  kind: z.literal('record-tool'),
  name,
  ...header,
  open: z.string(),
  output: words,
});

const place = { at: position, length: position, field: words };
const marginLines = many(z.strictObject({ text: maybe(scalar), right: maybe(scalar), space: whole(0, 2) }));
const piece = { ...place, text: maybe(scalar) };

export const reportDefinitionSchema = z.strictObject({
  kind: z.literal('report'),
  name,
  ...header,
  ...{ open: words, table: words, where: words, layout: words, ...plainReading },
  ...{
    title: maybe(scalar),
    date: maybe(scalar),
    headers: marginLines,
    headings: marginLines,
    footers: marginLines,
  },
  ...{ pageLength: whole(25, 255), pageLimit: whole(1), pageNumbers: switched, mixedCase: switched },
  key: maybe(z.strictObject({ ...place, values: many(scalar), nonBlank: switched })),
  reason: maybe(z.strictObject({ at: position, field: words, column: whole(1, 113) })),
  changes: many(z.strictObject({ ...place, otherAt: position, otherField: words })),
  parts: z.array(
    z.strictObject({
      ...{
        column: z.int().check(z.gte(1), z.lte(132)),
        width: z.int().check(z.gte(1), z.lte(132)),
        ...piece,
        packed: whole(1, 16),
      },
      join: many(z.strictObject({ ...piece, noZeros: switched, needsBefore: switched })),
      print: switched,
    }),
  ),
});

export const procedureSchema = z.strictObject({
  kind: z.literal('procedure'),
  name,
  ...header,
  codes: z.array(z.string()).check(z.minLength(1), z.maxLength(10)),
  messages: z._default(z.array(z.string()).check(z.maxLength(2)), []),
  commands: z._default(z.array(z.string()).check(z.maxLength(10)), []),
  template: words,
  variables: maybe(z.record(z.string(), scalar)),
});

/** Its name is a user's, or DEFAULT. */
export const catalogMapSchema = z.strictObject({
  kind: z.literal('catalog-map'),
  name,
  ...header,
  users: words,
  schema: words,
  tables: words,
  indexes: words,
});

export type RecordSettings = z.infer<typeof recordSettingsSchema>;
export type PlainReading = Pick<RecordSettings, keyof typeof plainReading>;
export type PrintedReport = z.infer<typeof reportDefinitionSchema>;
export type Procedure = Omit<z.infer<typeof procedureSchema>, 'kind' | 'name' | keyof typeof header>;
