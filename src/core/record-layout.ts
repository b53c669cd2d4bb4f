import * as z from 'zod/mini';
import { KinsetError } from './errors';

/** Each sits far above real use, so that a slip or a hostile copybook is refused before it costs anything. */
export const LIMITS = { recordBytes: 16_777_216, columns: 32_767, fields: 32_767, nesting: 64, digits: 38 };

/** Group, text, number as characters, packed, binary, float, raw bytes, date and logical. */
const FIELD_TYPES = ['GRP', 'CHR', 'NUM', 'DEC', 'BIN', 'FLT', 'OTH', 'DAT', 'LOG'] as const;
const SIGNS = ['none', 'trailing', 'leading', 'trailing separate', 'leading separate'] as const;

/** In the place of a count's name: as many elements as the record has room for. */
export const MAX_OCCURS = 'MAX_OCCURS';

const whole = (least: number, most: number) => z.optional(z.int().check(z.gte(least), z.lte(most)));
const [text, flag] = [z.optional(z.string()), z.optional(z.boolean())];

export const fieldSchema = z.strictObject({
  level: z.int().check(z.gte(1), z.lte(255)),
  name: z.string().check(z.minLength(1), z.maxLength(200)),
  /** Where it is not the name with `_` for `-`. */
  column: text,
  type: z.enum(FIELD_TYPES),
  /** Bytes of one element. A group's follows from its fields. */
  length: whole(0, LIMITS.recordBytes),
  /** The digits that are stored, and how many places the point stands from their end. */
  precision: whole(1, 255),
  scale: whole(-LIMITS.digits, 2 * LIMITS.digits),
  sign: z.optional(z.enum(SIGNS)),
  /** A NUM is zoned, unless it is edited by its picture or simply written out. A CHR may be UTF-16, or follow its length. */
  form: z.optional(z.enum(['edited', 'written', 'national', 'varying', 'justified', 'native', 'ieee'])),
  picture: text,
  occurs: whole(1, LIMITS.recordBytes),
  occursFrom: whole(0, LIMITS.recordBytes),
  dependingOn: text,
  /** It starts at a multiple of this. */
  boundary: z.optional(z.literal([1, 2, 4, 8])),
  redefines: text,
  /** For one of several redefinitions: `FIELD=VALUE,VALUE`, or the name of a condition. */
  when: text,
  /** It takes up its bytes and gives no column, as FILLER does. */
  hidden: flag,
  /** Names for some of its values: COBOL's level 88. A pair is a range. */
  conditions: z.optional(z.record(z.string(), z.array(z.array(z.string())))),
});

export type Field = z.infer<typeof fieldSchema>;

export const FRAMINGS = ['fixed', 'lines', 'rdw', 'bdw'] as const;
const FILE_FORMATS = ['fixed', 'csv', 'jsonl', 'dbase'] as const;
export const LENGTH_WORDS = ['ibm', 'exclusive', 'little', 'little-exclusive'] as const;

/** How a file's bytes become records and values. What is left out is detected, or has its usual value. */
export const readingSchema = z.strictObject({
  from: z.optional(z.enum(FILE_FORMATS)),
  encoding: text,
  framing: z.optional(z.enum(FRAMINGS)),
  rdw: z.optional(z.enum(LENGTH_WORDS)),
  recordLength: whole(1, LIMITS.recordBytes),
  recordPrefix: whole(0, LIMITS.recordBytes),
  lengthField: text,
  fileHeader: whole(0, Number.MAX_SAFE_INTEGER),
  fileTrailer: whole(0, Number.MAX_SAFE_INTEGER),
  occurs: z.optional(z.enum(['padded', 'tight'])),
  floats: z.optional(z.enum(['host', 'ieee'])),
  littleEndian: z.optional(z.enum(['native', 'all'])),
  overpunch: z.optional(z.enum(['ibm', 'ascii'])),
  separator: text,
  headerLine: whole(0, 1_000_000),
  decimal: z.optional(z.enum(['point', 'comma'])),
  allText: flag,
  deleted: flag,
  onInvalid: z.optional(z.enum(['stop', 'null', 'discard'])),
});

export type Reading = z.infer<typeof readingSchema>;

/** What describes a file that is opened by its path. */
export const fileOptionsSchema = z.extend(readingSchema, {
  layout: z.optional(z.array(z.string())),
  def: text,
  record: text,
  when: z.optional(z.array(z.string())),
  split: flag,
});

export type FileOptions = z.infer<typeof fileOptionsSchema>;

export const isFiller = ({ name }: Field): boolean => /^(FILLER|\*)$/i.test(name);

/** Something is wrong with one field of a layout. */
export class FieldError extends KinsetError {
  constructor(
    readonly at: Field,
    problem: string,
  ) {
    super(`${at.name} ${problem}`);
  }
}
