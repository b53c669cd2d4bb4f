import * as z from 'zod/mini';
import { compareSchema } from './compare-schema';
import { imsSchema, legacySchema } from './legacy-schema';
import { columnMapSchema, tableMapSchema } from './map-schemas';
import { analysisSchema, cycleTableSchema, reconciliationSchema } from './reconciliation-schema';
import { actionSchema, flag, header, listOf, name, oneOf, text, whole } from './schema-parts';
import { stepSchema } from './step-schema';
import {
  catalogMapSchema,
  procedureSchema,
  recordToolSchema,
  reportDefinitionSchema,
} from './utility-schemas';

export const MOST_KEY_COLUMNS = 64;

export const keySchema = z.strictObject({
  kind: z.literal('key'),
  /** `schema.table`, with * as the schema of a generic one. */
  table: name,
  ...header,
  columns: z.array(name).check(z.minLength(1), z.maxLength(MOST_KEY_COLUMNS)),
});

export const relationshipSchema = z.strictObject({
  kind: z.literal('relationship'),
  name,
  ...header,
  parent: name,
  child: name,
  /** With an exit, one side of a pair may be empty. */
  match: z
    .array(z.strictObject({ parent: text, child: text }))
    .check(z.minLength(1), z.maxLength(MOST_KEY_COLUMNS)),
  exit: text,
});

export const dateSchema = z.strictObject({
  date: z.optional(z.string().check(z.regex(/^\d{4}-\d\d-\d\d$/, 'expected YYYY-MM-DD'))),
  years: whole(0, 1581),
  months: whole(0, 30_000),
  weeks: whole(0, 30_000),
  days: whole(0, 99_999),
  format: z.optional(z.string()),
  pivot: whole(0, 99),
});

export const columnEntrySchema = z.strictObject({
  name,
  /** As it was when the entry was saved, to notice a change. */
  type: text,
  predicate: text,
  before: z.optional(dateSchema),
  index: oneOf('none', 'sparse', 'dense'),
  hidden: flag(false),
  readOnly: flag(false),
  heading: oneOf('name', 'label'),
  label: text,
  alignment: oneOf('auto', 'left', 'right', 'center'),
  sort: whole(1, 64),
  descending: flag(false),
});

export const ACCESS_RIGHTS = ['delete', 'insert', 'update', 'select'] as const;

export const tableEntrySchema = z.strictObject({
  name,
  reference: flag(false),
  access: oneOf(...ACCESS_RIGHTS),
  everyNth: whole(1, 65_535),
  rowLimit: whole(1),
  deleteAfterArchive: flag(false),
  combine: oneOf('and', 'or'),
  combineDates: oneOf('and', 'or'),
  where: text,
  correlation: z._default(z.string().check(z.regex(/^([A-Za-z]\w*)?$/, 'expected a plain name')), ''),
  /** The columns are listed in the order in which to show them. */
  arranged: flag(false),
  columns: listOf(columnEntrySchema),

  actions: listOf(actionSchema),
  /** For a legacy table, `dsn` is its file here. */
  legacy: z.optional(z.record(z.string(), z.string())),
});

const accessMethod = oneOf('auto', 'key', 'scan');

export const pathEntrySchema = z.strictObject({
  name,
  parent: name,
  child: name,
  status: oneOf('select', 'unselect', 'new', 'unknown'),
  q1: flag(true),
  q2: flag(false),
  childLimit: whole(0),
  origin: oneOf('database', 'directory'),
  /** What it matched when the entry was saved, to notice a change. */
  columns: text,
  parentAccess: accessMethod,
  parentKeys: whole(1, 1000),
  childAccess: accessMethod,
  childKeys: whole(1, 1000),
});

const variableSchema = z.strictObject({
  name: z.string().check(z.regex(/^[A-Za-z_]\w*$/, 'expected a plain name')),
  /** SQL text, so a string has its quotes. */
  default: text,
  prompt: text,
});

export const accessSchema = z.strictObject({
  kind: z.literal('access'),
  name,
  ...header,
  /** For table names without one; blank is that of the connection. */
  schema: text,
  start: text,
  tables: z.array(tableEntrySchema).check(z.minLength(1)),
  relationships: listOf(pathEntrySchema),
  variables: listOf(variableSchema),
  rowList: text,
  /** 0 is no limit. */
  group: z.optional(
    z.strictObject({
      column: name,
      rows: z._default(z.int().check(z.gte(0)), 0),
      values: z._default(z.int().check(z.gte(0)), 0),
    }),
  ),
  useNew: flag(true),
  mayAddTables: flag(true),
  mayChangeCriteria: flag(true),
  selfJoinCriteria: flag(true),
  beginWith: oneOf('data', 'selection', 'sql', 'definition'),
  keepChanges: flag(false),
  expires: text,
});

export const collectionSchema = z.strictObject({
  kind: z.literal('collection'),
  name,
  ...header,
  /** For a date column that cannot be NULL, in the rows of an archive that lacks it. */
  defaultDate: text,
  /** The paths of registered archives, in the order in which they are read. */
  files: listOf(z.string()),
});

export const definitionSchema = z.discriminatedUnion('kind', [
  collectionSchema,
  reconciliationSchema,
  analysisSchema,
  cycleTableSchema,
  stepSchema,
  recordToolSchema,
  reportDefinitionSchema,
  procedureSchema,
  catalogMapSchema,
  keySchema,
  relationshipSchema,
  accessSchema,
  columnMapSchema,
  tableMapSchema,
  legacySchema,
  imsSchema,
  compareSchema,
]);
export const SCHEMAS = {
  key: keySchema,
  relationship: relationshipSchema,
  access: accessSchema,
  'column-map': columnMapSchema,
  'table-map': tableMapSchema,
  legacy: legacySchema,
  ims: imsSchema,
  compare: compareSchema,
  collection: collectionSchema,
  reconciliation: reconciliationSchema,
  analysis: analysisSchema,
  'cycle-table': cycleTableSchema,
  step: stepSchema,
  'record-tool': recordToolSchema,
  report: reportDefinitionSchema,
  procedure: procedureSchema,
  'catalog-map': catalogMapSchema,
};

export type KeyDefinition = z.infer<typeof keySchema>;
export type RelationshipDefinition = z.infer<typeof relationshipSchema>;
export type AccessDefinition = z.infer<typeof accessSchema>;
export type Collection = z.infer<typeof collectionSchema>;
export type TableEntry = z.infer<typeof tableEntrySchema>;
export type ColumnEntry = z.infer<typeof columnEntrySchema>;
export type PathEntry = z.infer<typeof pathEntrySchema>;
export type Variable = z.infer<typeof variableSchema>;
export type Definition = z.infer<typeof definitionSchema>;
export type Kind = Definition['kind'];
export type DefinitionOf<K extends Kind> = Extract<Definition, { kind: K }>;

export const KINDS = [
  'legacy',
  'key',
  'relationship',
  'access',
  'column-map',
  'table-map',
  'compare',
  'collection',
  'cycle-table',
  'reconciliation',
  'analysis',
  'step',
  'record-tool',
  'report',
  'procedure',
  'catalog-map',
  'ims',
] as const;
export const KIND_NAMES: Record<Kind, string> = {
  key: 'primary key',
  relationship: 'relationship',
  access: 'access definition',
  'column-map': 'column map',
  'table-map': 'table map',
  legacy: 'legacy table',
  compare: 'compare definition',
  collection: 'collection',
  reconciliation: 'reconciliation',
  analysis: 'history analysis',
  'cycle-table': 'cycle table',
  step: 'control step',
  'record-tool': 'saved record tool',
  report: 'report',
  procedure: 'procedure',
  'catalog-map': 'catalog map',
  ims: 'IMS definition',
};

export const pluralOf = (kind: Kind): string => `${KIND_NAMES[kind]}s`.replace(/iss$/, 'es');

/** Keys and relationships take their names from tables. All else is named by the user. */
export const isOfTable = (kind: Kind): kind is 'key' | 'relationship' =>
  kind === 'key' || kind === 'relationship';

export const belongsToTable = (
  definition: Definition,
): definition is KeyDefinition | RelationshipDefinition => isOfTable(definition.kind);

/** What it is listed and found under. A relationship's name need be unique only for its child. */
export function fullName(definition: Definition): string {
  if (definition.kind === 'key') return definition.table;
  return definition.kind === 'relationship' ? `${definition.child}.${definition.name}` : definition.name;
}

function pruned(value: unknown, schema: z.core.$ZodType): unknown {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  if (value === undefined) return undefined;
  switch (def.type) {
    case 'default':
    case 'prefault':
      return JSON.stringify(value) === JSON.stringify(def.defaultValue)
        ? undefined
        : pruned(value, def.innerType);
    case 'optional':
      return pruned(value, def.innerType);
    case 'array':
      return (value as unknown[]).map((item) => pruned(item, def.element));
    case 'object':
      return Object.fromEntries(
        Object.entries(def.shape)
          .map(([key, field]) => [key, pruned((value as Record<string, unknown>)[key], field)] as const)
          .filter(([, kept]) => kept !== undefined),
      );
    default:
      return value;
  }
}

/** A definition with its settings in one order, and without those that are as usual. */
export function essentials(definition: Definition): object {
  return pruned(definition, SCHEMAS[definition.kind]) as object;
}
