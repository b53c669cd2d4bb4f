import { KinsetError } from '../../../core/errors';
import type { Field } from '../../../core/record-layout';
import { LayoutError, type Position } from './layout';
import { readPicture } from './picture';

// How many bytes a COBOL entry takes, and what they hold. The sizes are IBM's.

const USAGES = {
  display: /^(DISPLAY|DISPLAY-1|NATIONAL)$/,
  binary: /^(BINARY|COMP(-[04])?)$/,
  native: /^COMP-5$/,
  packed: /^(COMP-3|PACKED-DECIMAL)$/,
  short: /^(COMP-1|FLOAT-SHORT)$/,
  long: /^(COMP-2|FLOAT-LONG)$/,
  address: /^(INDEX|POINTER|FUNCTION-POINTER)$/,
};

type Usage = keyof typeof USAGES;

export function usageNamed(word: string): Usage | undefined {
  const short = word.replace('COMPUTATIONAL', 'COMP');
  return (Object.keys(USAGES) as Usage[]).find((usage) => USAGES[usage].test(short));
}

/** An entry as it is written. */
export interface Entry extends Omit<Field, 'type'> {
  position: Position;
  pictureAt?: Position;
  usage?: Usage | undefined;
  isSynchronized?: boolean | undefined;
  isJustified?: boolean;
}

function binaryLength(digits: number): number {
  if (digits <= 18) return digits <= 4 ? 2 : digits <= 9 ? 4 : 8;
  return Math.ceil((digits * Math.log2(10) + 1) / 8);
}

function storage(
  { name, usage = 'display', picture, sign, isJustified }: Entry,
  ownsSign: boolean,
): Partial<Field> & Pick<Field, 'type'> {
  if (usage === 'short' || usage === 'long') return { type: 'FLT', length: usage === 'short' ? 4 : 8 };
  if (usage === 'address') return { type: 'OTH', length: 4 };
  if (picture === undefined) throw new KinsetError(`${name} has neither a picture nor fields below it.`);
  const pictured = readPicture(picture);
  const isPlainNumber = pictured.type === 'NUM' && !pictured.form;
  if (usage === 'display') {
    if (!isPlainNumber || !sign || !(pictured.sign ?? ownsSign))
      return isJustified && pictured.type === 'CHR' ? { form: 'justified', ...pictured } : pictured;
    return { ...pictured, sign, length: pictured.length + Number(sign.endsWith('separate')) };
  }
  if (!isPlainNumber)
    throw new KinsetError(
      `A ${usage === 'packed' ? usage : 'binary'} field cannot have the picture ${picture}.`,
    );
  const { precision = 1 } = pictured;
  if (usage === 'packed') return { ...pictured, type: 'DEC', length: Math.floor(precision / 2) + 1 };
  return {
    ...pictured,
    type: 'BIN',
    length: binaryLength(precision),
    form: usage === 'native' ? usage : undefined,
  };
}

/** A group hands its usage, sign and alignment down, so this notes them in the entry too. */
export function storedField(entry: Entry, group: Entry | undefined, isGroup: boolean): Field {
  const ownsSign = entry.sign !== undefined;
  entry.usage ??= group?.usage;
  entry.sign ??= group?.sign;
  entry.isSynchronized ??= group?.isSynchronized;
  const { level, name, picture, occurs, occursFrom, dependingOn, redefines, conditions, position } = entry;
  const common = { level, name, picture, occurs, occursFrom, dependingOn, redefines, conditions };
  if (isGroup && picture !== undefined)
    throw new LayoutError(position, `${name} has a picture, so it cannot have fields below it.`);
  if (isGroup) return { ...common, type: 'GRP' };
  try {
    const stored = storage(entry, ownsSign);
    const isAligned = entry.isSynchronized && ['BIN', 'FLT', 'OTH'].includes(stored.type);
    // A doubleword of binary goes on a fullword, and only a long float on a doubleword.
    const boundary = stored.length === 2 ? 2 : stored.type === 'FLT' && stored.length === 8 ? 8 : 4;
    return { ...common, ...stored, boundary: isAligned ? boundary : undefined };
  } catch (error) {
    throw error instanceof KinsetError ? new LayoutError(entry.pictureAt ?? position, error.message) : error;
  }
}
