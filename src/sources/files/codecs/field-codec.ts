import { KinsetError } from '../../../core/errors';
import { FieldError, LIMITS, type Field, type Reading } from '../../../core/record-layout';
import { listed } from '../../../core/wording';
import type { CodePage } from '../code-pages';
import { readPicture } from '../layouts/picture';
import { binaryCodec, hostFloatCodec, ieeeCodec } from './binary-codecs';
import type { Codec } from './codec';
import { packedCodec, zonedCodec } from './decimal-codecs';
import { editedCodec } from './edited-codec';
import { dateNotation, LOGICAL_NOTATION, notationCodec, numberNotation, USUAL_DATE } from './notations';
import { bytesCodec, nationalCodec, textCodec, varyingCodec } from './text-codecs';

export interface Coding extends Pick<Reading, 'floats' | 'littleEndian' | 'overpunch'> {
  page: CodePage;
  /** The rules of format files: control characters read as blanks, and a bad date as an empty one. */
  isFlat?: boolean | undefined;
}

function checkLength(field: Field): void {
  const { type, length = 0, form, precision, picture, sign = 'none' } = field;
  const needs = (what: string): never => {
    throw new FieldError(field, `needs ${what}.`);
  };
  if (length < 1) needs('a length');
  if (type === 'FLT' && length !== 4 && length !== 8) needs(`a length of ${listed(['4', '8'], 'or')}`);
  if (type === 'BIN' && length > 16) needs('a length of at most 16');
  if (type === 'DEC' && (2 * length - 1 < (precision ?? 1) || 2 * length - 2 > LIMITS.digits))
    needs(`a length of at most ${LIMITS.digits / 2 + 1}, and room for its digits`);
  if (type === 'NUM' && (length > 255 || (form === undefined && sign.endsWith('separate') && length < 2)))
    needs('room for 1 to 255 digits');
  if (form === 'written' && (field.scale ?? 0) < 0) needs('a scale of at least 0');
  if (form === 'national' && length % 2 === 1) needs('an even length');
  if (form === 'varying' && (length < 3 || length > 65_537)) needs('a length of 3 to 65537');
  if (type === 'DAT' && length < (picture ?? USUAL_DATE).length)
    needs(`a length of ${(picture ?? USUAL_DATE).length} for its picture`);
  if (type === 'NUM' && form === 'edited' && readPicture(picture ?? '').length !== length)
    needs('the length of its picture');
}

function codecOf(field: Field, { page, isFlat = false, floats, littleEndian, overpunch }: Coding): Codec {
  const { length = 0, form } = field;
  const isLittle =
    littleEndian === 'all' || (littleEndian === 'native' && (form === 'native' || field.type === 'FLT'));
  switch (field.type) {
    case 'NUM':
      if (form === 'written') return notationCodec(numberNotation(length, field.scale ?? 0), length, page);
      return form === 'edited'
        ? editedCodec({ ...field, ...readPicture(field.picture ?? '') }, page, overpunch)
        : zonedCodec(field, page, overpunch);
    case 'DEC':
      return packedCodec(field, page);
    case 'BIN':
      return binaryCodec(field, isLittle);
    case 'FLT':
      return form !== 'ieee' && (floats ?? (page.isEbcdic ? 'host' : 'ieee')) === 'host'
        ? hostFloatCodec(field)
        : ieeeCodec(field, isLittle);
    case 'DAT':
      return notationCodec(dateNotation(field.picture ?? USUAL_DATE, isFlat), length, page);
    case 'LOG':
      return notationCodec(LOGICAL_NOTATION, length, page, 'false');
    case 'OTH':
      return bytesCodec(field);
    default:
      if (form === 'varying') return varyingCodec(field, page, isLittle);
      return form === 'national' ? nationalCodec(field) : textCodec(field, page, isFlat);
  }
}

export function fieldCodec(field: Field, coding: Coding): Codec {
  try {
    checkLength(field);
    return codecOf(field, coding);
  } catch (error) {
    if (!(error instanceof KinsetError) || error instanceof FieldError) throw error;
    throw new FieldError(field, `cannot be used: ${error.message}`);
  }
}
