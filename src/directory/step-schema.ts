// docs/file-control.md explains each setting.

import * as z from 'zod/mini';
import { fileOptionsSchema } from '../core/record-layout';
import { header, listOf, maybe, name, switched, whole, words } from './schema-parts';

export const CHECK_NAMES = [
  'history',
  'present',
  'name',
  'sequence',
  'list-size',
  'date',
  'time',
  'content',
  'reused',
  'creator',
  'command',
  'records',
  'uses',
  'cycle-age',
  'day-age',
  'found',
  'rerun',
] as const;
export const CHECK_LEVELS = ['ignore', 'report', 'fail'] as const;
export const STEP_MODES = ['set', 'report', 'abort'] as const;

const checks = maybe(z.partialRecord(z.enum(CHECK_NAMES), z.enum(CHECK_LEVELS)));

/** What a site, a step and a run can each set. */
export const controlOptions = {
  checks,
  messages: maybe(
    z.partialRecord(
      z.enum([...CHECK_NAMES, 'undefined']),
      z.strictObject({ code: whole(0, 4095), text: words, advice: words }),
    ),
  ),
  report: maybe(z.enum(['exceptions', 'all', 'expanded'])),
  keep: whole(1, 999),
  store: switched,
  autoRerun: switched,
};

const item = {
  name,
  /** A path or a pattern, or a list of them. */
  path: maybe(z.union([z.string(), z.array(z.string())])),
  /** Of the files that a pattern matches: 0 is the last by name, -1 the one before. */
  generation: whole(-9999, 0),
  ...{ layout: words, encoding: words, framing: fileOptionsSchema.shape.framing },
  checks,
};

const origin = { from: name, item: words, relative: whole(-99, 0) };

const outputSchema = z.strictObject({ ...item, maxUses: whole(0), maxCycles: whole(0), maxDays: whole(0) });

const inputSchema = z.strictObject({
  ...item,
  ...origin,
  anchor: maybe(z.enum(['cycle', 'newest', 'oldest-unused', 'newest-unused'])),
  /** Further captures, whose files follow in the list. */
  then: maybe(z.array(z.strictObject(origin))),
  ifNewerThan: maybe(z.strictObject({ step: name, relative: whole(-99, 0), orLater: switched })),
});

export const stepSchema = z.strictObject({
  kind: z.literal('step'),
  name,
  ...header,
  aliases: listOf(name),
  cycle: maybe(
    z.strictObject({
      by: maybe(z.enum(['date', 'ordinal', 'file', 'table'])),
      run: maybe(z.enum(['zero', 'next', 'last'])),
      ...{ reference: words, file: words, table: words },
    }),
  ),
  mode: maybe(z.enum(STEP_MODES)),
  ...controlOptions,
  inputs: listOf(inputSchema),
  outputs: listOf(outputSchema),
});

export type StepDefinition = z.infer<typeof stepSchema>;
export type StepInput = z.infer<typeof inputSchema>;
export type StepOutput = z.infer<typeof outputSchema>;
export type CheckName = (typeof CHECK_NAMES)[number];
export type CheckLevel = (typeof CHECK_LEVELS)[number];
