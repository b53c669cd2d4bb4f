import { isNumeric } from '../../../core/column-type';
import { hexOf, valueText, type Value } from '../../../core/value';
import { INVALID, type Codec } from '../codecs/codec';
import { MINUS, signedDigits } from '../codecs/decimal-codecs';
import { FAILED, put, QUOTE, type LineEncoder, type LineStyle } from '../line-style';
import type { Shape } from './shape';
import type { Slot } from './slots';

// A field that is out of the ordinary goes through its codec.

/** Writes a field at `at` and returns its end, or FAILED. */
type FieldEncoder = (bytes: Buffer, from: number, into: Buffer, at: number) => number;

const [HYPHEN, POINT, ZERO] = [0x2d, 0x2e, 0x30];
const digits = new Uint8Array(256);

function putNumber(count: number, scale: number, isNegative: boolean, into: Buffer, start: number): number {
  let first = 0;
  let at = start;
  while (first < count && digits[first] === 0) first++;
  if (isNegative && first < count) into[at++] = HYPHEN;
  const point = count - scale;
  if (first >= point) into[at++] = ZERO;
  for (let index = first; index < point; index++) into[at++] = ZERO + (digits[index] ?? 0);
  if (scale > 0) into[at++] = POINT;
  for (let index = point; index < count; index++) into[at++] = index < 0 ? ZERO : ZERO + (digits[index] ?? 0);
  return at;
}

function textEncoder(length: number, blank: number, plain: Uint8Array, isJson: boolean): FieldEncoder {
  return (bytes, from, into, start) => {
    let end = from + length;
    while (end > from && (bytes[end - 1] === blank || bytes[end - 1] === 0)) end--;
    const isQuoted = isJson || end === from;
    let at = start;
    let seen = 0;
    if (isQuoted) into[at++] = QUOTE;
    for (let index = from; index < end; index++) seen |= into[at++] = plain[bytes[index] ?? 0] ?? 0;
    if (isQuoted) into[at++] = QUOTE;
    return seen < 0x80 ? at : FAILED;
  };
}

function zonedEncoder(
  { field: { sign, scale = 0 }, length }: Slot,
  zero: number,
  signed: Int8Array,
): FieldEncoder {
  const last = length - 1;
  return (bytes, from, into, at) => {
    for (let index = 0; index < last; index++)
      if ((digits[index] = ((bytes[from + index] ?? 0) - zero) & 0xff) > 9) return FAILED;
    const byte = bytes[from + last] ?? 0;
    const digit = sign === 'trailing' ? (signed[byte] ?? -1) : (byte - zero) >>> 0 > 9 ? -1 : byte - zero;
    digits[last] = digit & 15;
    return digit < 0 ? FAILED : putNumber(length, scale, digit >= MINUS, into, at);
  };
}

function packedEncoder({ field: { sign, scale = 0, precision }, length }: Slot): FieldEncoder {
  const count = 2 * length - 1;
  const spare = count - (precision ?? count);
  return (bytes, from, into, at) => {
    for (let index = 0; index < length; index++) {
      const byte = bytes[from + index] ?? 0;
      digits[2 * index] = byte >> 4;
      digits[2 * index + 1] = byte & 15;
      if (byte >= 0xa0 || ((byte & 15) > 9 && index < length - 1)) return FAILED;
    }
    const mark = digits[count];
    const isPlain =
      (mark === 0xc || mark === 0xf || (mark === 0xd && sign === 'trailing')) &&
      (spare === 0 || (spare === 1 && digits[0] === 0));
    return isPlain ? putNumber(count, scale, mark === 0xd, into, at) : FAILED;
  };
}

function binaryEncoder({ field: { sign = 'none', scale = 0 }, length }: Slot): FieldEncoder {
  const isSigned = sign !== 'none';
  return (bytes, from, into, at) => {
    let number = bytes[from] ?? 0;
    if (isSigned && number >= 0x80) number -= 0x100;
    for (let index = 1; index < length; index++) number = number * 0x100 + (bytes[from + index] ?? 0);
    const size = Math.abs(number);
    if (size >= 1e15) return FAILED;
    // Two parts, so that each digit costs an integer division.
    let high = Math.floor(size / 1e8) | 0;
    let low = (size - high * 1e8) | 0;
    const count = high > 0 ? 16 : 8;
    for (let index = count - 1; index >= count - 8; index--, low = (low / 10) | 0) digits[index] = low % 10;
    for (let index = count - 9; index >= 0; index--, high = (high / 10) | 0) digits[index] = high % 10;
    return putNumber(count, scale, number < 0, into, at);
  };
}

export function fixedEncoder(shape: Shape, style: LineStyle): LineEncoder | undefined {
  const { page, littleEndian, codecOf } = shape.options;
  if (!shape.placement.isFixed || codecOf || shape.shown.some(({ undecided }) => undecided.length > 0))
    return undefined;
  const { marks, nothing, isJson } = style;
  const plain = page.ascii.map((code) => (style.isPlain(code) ? code : 0xff));
  const [zero = 0] = page.encode('0');
  const quickly = shape.shown.map((slot): FieldEncoder => {
    const { type, form, scale = 0, sign = 'none' } = slot.field;
    if (form && form !== 'native') return () => FAILED;
    if (type === 'CHR') return textEncoder(slot.length, page.blank, plain, isJson);
    if (scale < 0 || (sign !== 'none' && sign !== 'trailing')) return () => FAILED;
    if (type === 'NUM') return zonedEncoder(slot, zero, signedDigits(page));
    if (type === 'DEC') return packedEncoder(slot);
    return type === 'BIN' && !littleEndian ? binaryEncoder(slot) : () => FAILED;
  });
  const offsets = Int32Array.from(shape.shown, ({ offset }) => offset);
  const mostBytes = shape.shown.reduce((sum, { length }) => sum + 6 * length + 100, style.overhead);
  const written = (value: NonNullable<Value>, { type }: Codec): Buffer => {
    if (value instanceof Uint8Array) return style.text(`\\x${hexOf(value).toLowerCase()}`);
    const isBare =
      type.kind === 'boolean' || (isNumeric(type) && (typeof value !== 'number' || Number.isFinite(value)));
    return isBare ? Buffer.from(valueText(value)) : style.text(valueText(value));
  };
  return {
    encode({ bytes, from, to }, into, start, faults) {
      if (to - from !== shape.length || start + mostBytes > into.length) return FAILED;
      let at = start;
      let blanks = 0;
      for (let index = 0; index < offsets.length; index++) {
        const field = from + (offsets[index] ?? 0);
        at = put(marks[index], into, at);
        const end = quickly[index]?.(bytes, field, into, at) ?? FAILED;
        const codec = end === FAILED ? shape.shown[index]?.codec : undefined;
        if (!codec) {
          at = end;
          continue;
        }
        const value = codec.read(bytes, field);
        if (value === INVALID) return FAILED;
        if (value === null) blanks++;
        at += (value === null ? nothing : written(value, codec)).copy(into, at);
      }
      for (; blanks > 0; blanks--) faults.note('blank');
      return put(marks[offsets.length], into, at);
    },
  };
}
