import * as z from 'zod/mini';
import { TYPE_KINDS } from '../../core/column-type';

// A compare file is a SQLite database. docs/file-formats.md describes its tables.

export const COMPARISON_VERSION = 1;

/** Each line starts with these, and its values follow. */
export const LINE_COLUMNS = ['Chg', 'Src', 'kinset_flags', 'kinset_changed'] as const;
export const [CHG, SRC, FLAGS, CHANGED, FIRST_VALUE] = [0, 1, 2, 3, LINE_COLUMNS.length];

/** The letters in kinset_flags. A line has every one that is true of it. */
export const FLAG_LETTERS = {
  S1: '1',
  S2: '2',
  'S1*': 'a',
  'S2*': 'b',
  S12: 'e',
  S1Unmatched: 'x',
  S2Unmatched: 'y',
  UNMatched: 'M',
  Dir: 'D',
  Rel: 'R',
  DR: 'B',
  CHG: 'C',
  NCOM: 'C',
  COMmon: 'n',
  NCHG: 'n',
  DUP: 'P',
  ORPhans: 'O',
  RKD: 'K',
  UNUsual: 'U',
} as const;

export type Flag = keyof typeof FLAG_LETTERS;

const [text, count, optionalText] = [z.string(), z.int(), z.optional(z.string())];
const bothSides = <T extends z.ZodMiniType>(item: T) => z.tuple([item, item]);

const columnSchema = z.object({
  /** In the file. */
  name: text,
  names: bothSides(z.nullable(text)),
  declared: bothSides(z.nullable(text)),
  status: z.enum(['MATCH', 'COMPARE', 'NOTUSED']),
  /** One that holds the values of both sides. */
  type: z.object({
    kind: z.enum(TYPE_KINDS),
    declared: text,
    ...{ length: z.optional(count), precision: z.optional(count), scale: z.optional(count) },
    ...{ fixed: z.optional(z.boolean()), numbersAsText: z.optional(z.boolean()) },
  }),
  label: optionalText,
  isLink: z.boolean(),
  changes: count,
  /** How it was compared, where that is not exactly. */
  note: optionalText,
});

const countsSchema = z.object({
  total: bothSides(count),
  equal: count,
  changed: count,
  unmatched: bothSides(count),
  duplicates: bothSides(count),
  duplicateKeys: count,
  /** Null where no relationship could give any. */
  related: z.nullable(count),
  orphans: z.nullable(bothSides(count)),
});

const tableSchema = z.object({
  name: text,
  labels: bothSides(text),
  columns: z.array(columnSchema),
  /** They follow the values, and join the lines of related tables. */
  linkColumns: z.array(text),
  counts: countsSchema,
  hasEqualRows: z.boolean(),
  match: z.object({
    property: z.enum(['unique', 'non-unique', 'none']),
    soft: z.boolean(),
    ...{ required: count, acceptable: count, attempts: count },
  }),
});

const linkSchema = z.object({
  ...{ name: text, parent: text, child: text, origin: text, source: z.literal([1, 2]) },
  /** Without them it was not followed. */
  by: z.optional(z.object({ parent: text, child: text })),
});

export const comparisonSchema = z.object({
  created: text,
  user: text,
  sources: bothSides(z.object({ name: text, engine: text, selection: text })),
  tables: z.array(tableSchema),
  relationships: z.array(linkSchema),
  /** The tables that only one source has. */
  unpaired: bothSides(z.array(text)),
  findings: z.array(text),
  warnings: z.array(text),
});

export type Comparison = z.infer<typeof comparisonSchema>;
export type ComparedTable = z.infer<typeof tableSchema>;
export type ComparedColumn = z.infer<typeof columnSchema>;
export type Counts = z.infer<typeof countsSchema>;
