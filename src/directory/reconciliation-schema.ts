// docs/reconcile.md explains each setting.

import * as z from 'zod/mini';
import { fileOptionsSchema } from '../core/record-layout';
import { header, many, maybe, name, scalar, switched, whole, words } from './schema-parts';

const choice = <const T extends readonly [string, ...string[]]>(...values: T) => maybe(z.enum(values));
const byName = <T extends z.ZodMiniType>(value: T) => maybe(z.record(z.string(), value));
const oneOrMore = z.union([scalar, z.array(scalar)]);
const code = whole(50, 3999);

export const CODE_MODES = ['set', 'zero', 'abort'] as const;
export const KEY_FILTERS = ['all', 'failed', 'balanced', 'none'] as const;
export const ITEM_TYPES = ['amount', 'count', 'text', 'date', 'time'] as const;
const MERGES = [
  'sum-replace',
  'sum-add',
  'first',
  'first-nonzero',
  'last',
  'min',
  'max',
  'must-differ',
  'must-exceed',
  'must-be-less',
] as const;
export const REPORT_KINDS = [
  'control',
  'recap',
  'results',
  'columns',
  'layout',
  'extracted',
  'sorted',
  'accumulated',
  'history',
  'trace',
] as const;

const precision = { decimals: whole(0, 30), rounding: choice('round', 'truncate') };

/** The first so many segments of a key, or its first so many characters. */
const prefixShape = { segments: whole(1, 999), length: whole(1, 9999) };

const opening = {
  ...fileOptionsSchema.shape,
  layout: maybe(oneOrMore),
  when: maybe(scalar),
  redefines: many(z.string()),
  open: maybe(oneOrMore),
  schema: words,
  table: words,
  where: words,
  query: words,
};

const fieldSchema = z.strictObject({
  /** A column's name, or its number from 1. */
  column: maybe(z.union([z.string(), z.int()])),
  at: maybe(z.int()),
  length: whole(1),
  from: choice('start', 'match'),
  type: choice('text', 'number', 'date', 'time'),
  decimals: whole(0, 30),
  format: words,
});

const actionShape = {
  move: whole(1, 9999),
  reformat: many(
    z.strictObject({
      at: z.int().check(z.gte(1), z.lte(32_767)),
      length: whole(1, 32_767),
      from: maybe(scalar),
      numeric: switched,
    }),
  ),
  set: byName(scalar),
  lookup: maybe(
    z.strictObject({
      table: name,
      match: byName(scalar),
      when: maybe(scalar),
      set: z.record(z.string(), scalar),
      all: switched,
      otherwise: maybe(z.union([z.enum(['stop', 'keep', 'skip']), z.record(z.string(), scalar)])),
    }),
  ),
  key: maybe(z.union([oneOrMore, z.record(z.string(), scalar)])),
  items: byName(scalar),
  note: maybe(scalar),
  cycle: maybe(scalar),
};

const actionSchema = z.strictObject(actionShape);

export type RecordAction = z.infer<typeof actionSchema>;

export interface Group extends RecordAction {
  when?: string | undefined;
  do?: RecordAction[] | undefined;
  groups?: Group[] | undefined;
}

const groupShape = { when: maybe(scalar), ...actionShape, do: many(actionSchema) };
const groupSchema: z.ZodMiniType<Group> = z.lazy(() =>
  z.strictObject({ ...groupShape, groups: many(groupSchema) }),
);

const sourceSchema = z.strictObject({
  name: words,
  ...opening,
  report: switched,
  history: maybe(z.union([z.boolean(), z.literal('all')])),
  negative: words,
  fields: byName(fieldSchema),
  keys: choice('before', 'after'),
  begin: maybe(z.union([scalar, z.strictObject({ when: scalar, move: whole(1, 9999) })])),
  end: maybe(scalar),
  ...groupShape,
  groups: many(groupSchema),
  decides: maybe(z.union([z.boolean(), z.strictObject(prefixShape)])),
  keep: choice('default', 'matched', 'unmatched'),
  empty: code,
});

const tableSchema = z.strictObject({
  values: byName(scalar),
  ...opening,
  columns: byName(scalar),
  refresh: choice('once', 'each'),
});

const itemSchema = z.strictObject({
  label: words,
  type: choice(...ITEM_TYPES),
  ...precision,
  missing: choice('zero', 'skip', 'fail'),
  each: choice('sum', 'first', 'last'),
  merge: choice(...MERGES),
  calculate: maybe(scalar),
  conditional: switched,
  history: words,
  cycle: whole(-998, 0),
  mask: maybe(scalar),
});

const ruleSchema = z.strictObject({
  name,
  check: maybe(scalar),
  if: maybe(scalar),
  code,
  abort: switched,
  tolerance: maybe(scalar),
  ...precision,
  inactive: switched,
  activate: many(name),
  calculate: many(name),
  suspense: maybe(z.union([z.enum(['add', 'delete', 'print']), z.array(z.enum(['add', 'delete', 'print']))])),
});

const reportSchema = z.strictObject({
  kind: z.enum(REPORT_KINDS),
  keys: choice(...KEY_FILTERS),
  file: words,
  replace: switched,
  title: words,
  format: choice('csv', 'fixed', 'jsonl'),
  delimiter: words,
  heading: switched,
  columns: many(
    z.union([name, z.strictObject({ value: name, heading: words, width: whole(1, 9999), total: switched })]),
  ),
  ...{
    header: many(scalar),
    pageHeader: many(scalar),
    detail: many(scalar),
    subtotal: many(scalar),
    footer: many(scalar),
  },
  breaks: many(z.strictObject(prefixShape)),
  pageLength: whole(5, 9999),
});

const historySchema = z.strictObject({
  store: choice(...KEY_FILTERS),
  keep: whole(1, 9999),
  mask: maybe(scalar),
  priorCycles: switched,
});

/** What each level has of its own. */
const judging = {
  ...prefixShape,
  items: byName(z.nullable(itemSchema)),
  rules: many(ruleSchema),
  messages: byName(oneOrMore),
  history: maybe(z.nullable(historySchema)),
  reports: many(reportSchema),
};

const formatsSchema = z.strictObject({
  currency: words,
  currencyAfter: words,
  thousands: words,
  point: words,
  negative: choice('leading', 'trailing', 'CR', 'parentheses'),
  date: words,
  time: choice('24h', '12h'),
});

export const reconciliationSchema = z.strictObject({
  kind: z.literal('reconciliation'),
  name,
  ...header,
  entity: words,
  key: many(name),
  ...precision,
  variables: byName(scalar),
  tables: byName(tableSchema),
  sources: z.array(sourceSchema).check(z.minLength(1)),
  match: maybe(z.strictObject({ items: byName(name), disorder: choice('stop', 'warn') })),
  ...judging,
  levels: many(
    z.strictObject({
      name,
      ...judging,
      inherit: switched,
      codes: maybe(z.tuple([z.int(), z.int()])),
      eachKey: switched,
      onlyFailed: switched,
    }),
  ),
  tolerance: maybe(z.strictObject({ item: words, over: scalar, code })),
  noKeys: code,
  suspense: switched,
  cycle: choice('clock'),
  mode: choice(...CODE_MODES),
  order: choice('ascending', 'descending', 'unsorted'),
  formats: maybe(formatsSchema),
});

const range = maybe(z.tuple([z.int().check(z.lte(0)), z.int().check(z.lte(0))]));

export const analysisSchema = z.strictObject({
  kind: z.literal('analysis'),
  name,
  ...header,
  entity: name,
  items: many(name),
  cycleTable: words,
  cycles: z._default(z.int().check(z.gte(1), z.lte(999)), 3),
  current: maybe(z.union([z.enum(['newest', 'today']), z.strictObject({ key: scalar })])),
  from: maybe(scalar),
  through: maybe(scalar),
  levels: maybe(z.array(z.strictObject(prefixShape)).check(z.maxLength(10))),
  columns: many(
    z.strictObject({
      name,
      cycle: whole(-998, 0),
      constant: maybe(scalar),
      ...{ average: range, percentage: range, variance: range, deviation: range },
      sample: switched,
      ...precision,
    }),
  ),
  rules: many(
    z.strictObject({
      threshold: maybe(scalar),
      operator: choice('<', '<=', '=', '<>', '>=', '>'),
      fluctuation: maybe(scalar),
      ...{ lower: maybe(scalar), upper: maybe(scalar), code: maybe(scalar), message: words },
    }),
  ),
  missing: switched,
  formats: maybe(formatsSchema),
});

export const cycleTableSchema = z.strictObject({
  kind: z.literal('cycle-table'),
  name,
  ...header,
  cycles: z.array(z.int().check(z.gte(1), z.lte(99_999_999))).check(
    z.minLength(1),
    z.refine(
      (cycles) => cycles.every((cycle, at) => cycle > (cycles[at - 1] ?? 0)),
      'each must be higher than the one before',
    ),
  ),
});

export type Reconciliation = z.infer<typeof reconciliationSchema>;
export type SourceDefinition = z.infer<typeof sourceSchema>;
export type TableDefinition = z.infer<typeof tableSchema>;
export type Opening = Pick<SourceDefinition, keyof typeof opening>;
export type ExtractedField = z.infer<typeof fieldSchema>;
export type ItemDefinition = z.infer<typeof itemSchema>;
export type RuleDefinition = z.infer<typeof ruleSchema>;
export type ReportDefinition = z.infer<typeof reportSchema>;
export type LevelDefinition = NonNullable<Reconciliation['levels']>[number];
export type Formats = z.infer<typeof formatsSchema>;
export type KeyFilter = (typeof KEY_FILTERS)[number];
export type Prefix = Pick<Reconciliation, 'segments' | 'length'>;
export type Analysis = z.infer<typeof analysisSchema>;
