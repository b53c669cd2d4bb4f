import { KinsetError } from '../../../core/errors';
import { LENGTH_WORDS } from '../../../core/record-layout';
import { hexOf } from '../../../core/value';
import { grouped } from '../../../core/wording';
import { Cursor, type Framer } from '../cursor';
import type { FileBytes } from '../file-bytes';
import type { Stretch } from './fixed-framing';

// Records, and blocks of records, that each follow four bytes with their length.

export type Variant = (typeof LENGTH_WORDS)[number];

export interface WordForm {
  variant: Variant;
  isBlocked: boolean;
  /** Where in the word its two bytes of length are. Little-endian writers differ on that. */
  at: 0 | 2;
}

export const WORD = 4;
const RECORDS_CHECKED = 200;

export const VARIANT_NAMES: Record<Variant, string> = {
  ibm: 'big-endian, counting the header',
  exclusive: 'big-endian, not counting the header',
  little: 'little-endian, counting the header',
  'little-exclusive': 'little-endian, not counting the header',
};

const uncounted = ({ variant }: WordForm): number => (variant.endsWith('exclusive') ? WORD : 0);
const isLittle = ({ variant }: WordForm): boolean => variant.startsWith('little');

const usualForm = (variant: Variant, isBlocked: boolean): WordForm => ({
  variant,
  isBlocked,
  at: variant.startsWith('little') ? 2 : 0,
});

/** The word for so many bytes of content. */
function lengthWord(form: WordForm, content: number, isBlock = false): Buffer {
  const [word, length] = [Buffer.alloc(WORD), content + WORD - uncounted(form)];
  if (isBlock && form.variant === 'ibm' && length > 0x7fff) word.writeUInt32BE(0x8000_0000 + length);
  else if (length > 0xffff) throw new KinsetError(`A length word cannot hold ${grouped(length)} bytes.`);
  else if (isLittle(form)) word.writeUInt16LE(length, form.at);
  else word.writeUInt16BE(length, form.at);
  return word;
}

export function wordFramer({ start, end }: Stretch, form: WordForm): Framer {
  const [extra, little] = [uncounted(form), isLittle(form)];

  /** How far the word at the cursor's start reaches, itself included. */
  function lengthAt(cursor: Cursor, limit: number, isBlock: boolean): number {
    const [at, name] = [cursor.need(WORD), isBlock ? 'BDW' : 'RDW'];
    const { bytes } = cursor;
    if (cursor.start + WORD > limit) throw cursor.error(`There is no room left for an ${name}.`);
    const isLarge = isBlock && form.variant === 'ibm' && bytes.readUInt8(at) >= 0x80;
    const length =
      extra +
      (isLarge
        ? bytes.readUInt32BE(at) - 0x8000_0000
        : little
          ? bytes.readUInt16LE(at + form.at)
          : bytes.readUInt16BE(at + form.at));
    const spare = isLarge ? 0 : bytes.readUInt16BE(at + 2 - form.at);
    if (spare === 0 && length >= (isBlock ? 2 * WORD : WORD) && cursor.start + length <= limit) return length;
    const problem =
      spare === 0
        ? `gives ${grouped(length)} bytes, where ${grouped(limit - cursor.start)} are left`
        : !little && !isBlock && [0x100, 0x200, 0x300].includes(spare)
          ? 'is that of a spanned record, which kinset does not read'
          : 'should end in two zero bytes';
    throw cursor.error(`The ${name} X'${hexOf(bytes.subarray(at, at + WORD))}' ${problem}.`);
  }

  return {
    start,
    end,
    cut(cursor) {
      if (form.isBlocked && cursor.start >= cursor.blockEnd) {
        cursor.blockStart = cursor.start;
        cursor.blockEnd = cursor.start + lengthAt(cursor, end, true);
        cursor.start += WORD;
      }
      const length = lengthAt(cursor, form.isBlocked ? cursor.blockEnd : end, false);
      cursor.from = cursor.need(length) + WORD;
      cursor.to = cursor.from + length - WORD;
      cursor.end = cursor.start + length;
    },
    frame: (record) => Buffer.concat([lengthWord(form, record.length), record]),
    blockWord: form.isBlocked ? (length) => lengthWord(form, length, true) : undefined,
  };
}

/** How many of the first records a form leads to, and whether its chain holds that far. */
function chainOf(file: FileBytes, stretch: Stretch, form: WordForm): { records: number; holds: boolean } {
  const cursor = new Cursor(file, wordFramer(stretch, form));
  let content = 0;
  try {
    while (cursor.number < RECORDS_CHECKED && cursor.next()) content += cursor.to - cursor.from;
    // Zeros would pass for a chain of empty records.
    return { records: cursor.number, holds: content > 0 };
  } catch (error) {
    if (!(error instanceof KinsetError)) throw error;
    return { records: cursor.number - 1, holds: false };
  }
}

/** The form whose chain holds through the first records, IBM's before others; else the one that gets furthest. */
export function bestForm(
  file: FileBytes,
  stretch: Stretch,
  isBlocked: boolean,
  variant?: Variant,
): { form: WordForm; holds: boolean } {
  const forms = (variant ? [variant] : LENGTH_WORDS).flatMap((each): WordForm[] => {
    const form = usualForm(each, isBlocked);
    return isLittle(form) ? [form, { ...form, at: 0 }] : [form];
  });
  const chains = forms.map((form) => ({ form, ...chainOf(file, stretch, form) }));
  return (
    chains.find(({ holds }) => holds) ??
    chains.reduce((best, chain) => (chain.records > best.records + 1 ? chain : best))
  );
}
