import { civilDate, dayNumber, isoDate, leadingDate, zeroFilled } from '../../../core/calendar';
import { KinsetError } from '../../../core/errors';
import { valueText } from '../../../core/value';
import type { CodePage } from '../code-pages';
import { fileType, INVALID, isEmpty, misfit, type Codec } from '../codecs/codec';
import {
  floatNotation,
  LOGICAL_NOTATION,
  notationCodec,
  numberNotation,
  type Notation,
} from '../codecs/notations';
import type { Descriptor } from './header';

/** The Julian day of 1970-01-01. */
const EPOCH = 2_440_588;
const DAY_MS = 86_400_000;

/** Programs fill a number that overflowed, or is NULL, with stars. */
const orStars = (notation: Notation): Notation => ({
  ...notation,
  parse: (text) => (/^(\*+|\.)$/.test(text) ? null : notation.parse(text.replace(',', '.'))),
});

const LOGICAL: Notation = {
  ...LOGICAL_NOTATION,
  parse: (text) => (text === '?' ? null : /^[TYFN]$/i.test(text) ? LOGICAL_NOTATION.parse(text) : INVALID),
};

const TIMESTAMP: Codec = {
  type: fileType({ kind: 'timestamp' }),
  expects: 'a date and time',
  isText: false,
  read(bytes, at) {
    if (isEmpty(bytes, at, 8, 0x20) || bytes.readInt32LE(at) === 0) return null;
    // FoxPro keeps whole seconds, and its milliseconds are often one short of them.
    const seconds = Math.round(bytes.readInt32LE(at + 4) / 1000);
    const date = civilDate(bytes.readInt32LE(at) - EPOCH + Math.floor(seconds / 86_400));
    if (!(date.year >= 1 && date.year <= 9999) || seconds < 0 || seconds * 1000 > DAY_MS) return INVALID;
    return `${isoDate(date)} ${[Math.floor(seconds / 3600) % 24, Math.floor(seconds / 60) % 60, seconds % 60].map((part) => zeroFilled(part, 2)).join(':')}`;
  },
  write(value, bytes, at) {
    if (value === null) return void bytes.fill(0, at, at + 8);
    const [date, time] = [
      leadingDate(valueText(value)),
      /^.{10}(?:[ T]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?)?$/.exec(valueText(value)),
    ];
    if (!date || !time) throw misfit(value, 'is not a time as YYYY-MM-DD HH:MM:SS');
    const [, hours = 0, minutes = 0, seconds = 0] = time;
    bytes.writeInt32LE(dayNumber(date) + EPOCH, at);
    bytes.writeInt32LE(((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000, at + 4);
  },
};

export function memoCodec(
  length: number,
  page: CodePage | undefined,
  memoAt: (block: number) => Buffer | undefined,
): Codec {
  return {
    type: fileType({ kind: page ? 'text' : 'binary' }),
    expects: 'the number of a block in the memo file',
    isText: false,
    read(bytes, at) {
      const block = isEmpty(bytes, at, length, 0x20)
        ? 0
        : length === 4
          ? bytes.readUInt32LE(at)
          : Number(bytes.toString('latin1', at, at + length));
      if (block === 0) return null;
      const memo = Number.isInteger(block) && block > 0 ? memoAt(block) : undefined;
      return memo ? (page?.decode(memo) ?? memo) : INVALID;
    },
    write(value, bytes, at) {
      if (value !== null && value !== '')
        throw new KinsetError('A memo can be read or cleared, but not written.');
      bytes.fill(length === 4 ? 0 : 0x20, at, at + length);
    },
  };
}

/** For the types that a layout's fields have no name for. */
export function ownCodec({ letter, length, decimals }: Descriptor, page: CodePage): Codec | undefined {
  if (letter === 'T' && length === 8) return TIMESTAMP;
  if (letter === 'F') return notationCodec(orStars(floatNotation(length)), length, page);
  if (letter === 'N') return notationCodec(orStars(numberNotation(length, decimals)), length, page);
  return letter === 'L' ? notationCodec(LOGICAL, length, page) : undefined;
}
