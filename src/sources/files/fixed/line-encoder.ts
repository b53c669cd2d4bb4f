import { isNumeric } from '../../../core/column-type';
import { hexOf, valueText, type Value } from '../../../core/value';
import type { CodePage } from '../code-pages';
import { INVALID, type Codec } from '../codecs/codec';
import { MINUS, signedDigits } from '../codecs/decimal-codecs';
import { FAILED, put, QUOTE, type LineEncoder, type LineStyle } from '../line-style';
import type { Shape } from './shape';
import type { Slot } from './slots';

// A field that is out of the ordinary goes through its codec.

/** Writes a field at `at` and returns its end, or FAILED. */
type FieldEncoder = (bytes: Buffer, from: number, into: Buffer, at: number) => number;

const HYPHEN = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const BAD = 0x80;

/** Digits are written after room for a sign and a zero. This moves them up, without leading zeros and with their point. */
function finishNumber(into: Buffer, start: number, end: number, scale: number, isNegative: boolean): number {
  const point = end - scale;
  let from = start + 3;
  while (from < end && into[from] === ZERO) from++;
  let at = start;
  if (isNegative && from < end) into[at++] = HYPHEN;
  if (from >= point) into[at++] = ZERO;
  while (from < point) into[at++] = into[from++] ?? 0;
  if (scale > 0) into[at++] = POINT;
  for (from = point; from < end;) into[at++] = into[from++] ?? 0;
  return at;
}

function textEncoder(length: number, blank: number, plain: Uint8Array, isJson: boolean): FieldEncoder {
  return (bytes, from, into, start) => {
    let end = from + length;
    for (let byte; end > from && ((byte = bytes[end - 1]) === blank || byte === 0);) end--;
    const isQuoted = isJson || end === from;
    let at = start;
    let seen = 0;
    if (isQuoted) into[at++] = QUOTE;
    for (let index = from; index < end; index++) seen |= into[at++] = plain[bytes[index] ?? 0] ?? 0;
    if (isQuoted) into[at++] = QUOTE;
    return seen < BAD ? at : FAILED;
  };
}

function zonedEncoder(
  { field: { sign, scale = 0 }, length }: Slot,
  { ascii }: CodePage,
  signed: Int8Array,
): FieldEncoder {
  const digitOf = ascii.map((code) => (code >= ZERO && code < ZERO + 10 ? code : BAD));
  const lastOf =
    sign === 'trailing' ? signed : Int8Array.from(digitOf, (code) => (code === BAD ? -1 : code - ZERO));
  const zero = digitOf.indexOf(ZERO);
  return (bytes, from, into, start) => {
    const end = from + length - 1;
    const point = from + length - scale;
    const last = lastOf[bytes[end] ?? 0] ?? -1;
    let index = from;
    while (index < end && bytes[index] === zero) index++;
    if (last < 0 || (last === MINUS && index === end)) return FAILED;
    let at = start;
    let seen = 0;
    if (last >= MINUS) into[at++] = HYPHEN;
    if (index >= point) into[at++] = ZERO;
    for (index = Math.min(index, point); index <= end; index++) {
      if (index === point) into[at++] = POINT;
      seen |= into[at++] = index === end ? ZERO + (last & 15) : (digitOf[bytes[index] ?? 0] ?? 0);
    }
    return seen < BAD ? at : FAILED;
  };
}

function packedEncoder({ field: { sign, scale = 0, precision }, length }: Slot): FieldEncoder {
  const spare = 2 * length - 1 - (precision ?? 2 * length - 1);
  const mayBeNegative = sign === 'trailing';
  return (bytes, from, into, start) => {
    const end = from + length - 1;
    const mark = (bytes[end] ?? 0) & 15;
    if (
      spare > 1 ||
      (spare === 1 && (bytes[from] ?? 0) > 15) ||
      !(mark === 0xc || mark === 0xf || (mark === 0xd && mayBeNegative))
    )
      return FAILED;
    let at = start + 3;
    let seen = 0;
    for (let index = from; index <= end; index++) {
      const byte = bytes[index] ?? 0;
      const low = index < end ? byte & 15 : 0;
      seen |= ((byte >> 4) + 6) | (low + 6);
      into[at++] = ZERO + (byte >> 4);
      into[at++] = ZERO + low;
    }
    return seen < 16 ? finishNumber(into, start, at - 1, scale, mark === 0xd) : FAILED;
  };
}

function binaryEncoder({ field: { sign = 'none', scale = 0 }, length }: Slot): FieldEncoder {
  const isSigned = sign !== 'none';
  return (bytes, from, into, start) => {
    let number = bytes[from] ?? 0;
    if (isSigned && number >= 0x80) number -= 0x100;
    for (let index = 1; index < length; index++) number = number * 0x100 + (bytes[from + index] ?? 0);
    const size = Math.abs(number);
    if (size > 0x7fff_ffff) return FAILED;
    let count = 1;
    for (let limit = 10; limit <= size; limit *= 10) count++;
    if (number < 0) into[start] = HYPHEN;
    const first = start + Number(number < 0);
    const end = first + Math.max(count, scale + 1) + Number(scale > 0);
    for (let at = end - 1, left = size | 0; at >= first; at--) {
      if (scale > 0 && at === end - 1 - scale) into[at--] = POINT;
      into[at] = ZERO + (left % 10);
      left = (left / 10) | 0;
    }
    return end;
  };
}

export function fixedEncoder(shape: Shape, style: LineStyle): LineEncoder | undefined {
  const { page, littleEndian, codecOf } = shape.options;
  if (!shape.isPlain || codecOf) return undefined;
  const { marks, nothing, isJson } = style;
  const plain = page.ascii.map((code) => (style.isPlain(code) ? code : 0xff));
  const quickly = shape.shown.map((slot): FieldEncoder => {
    const { type, form, scale = 0, sign = 'none', precision = slot.length } = slot.field;
    if (form && form !== 'native') return () => FAILED;
    if (type === 'CHR') return textEncoder(slot.length, page.blank, plain, isJson);
    if (scale < 0 || (type !== 'BIN' && scale > precision) || (sign !== 'none' && sign !== 'trailing'))
      return () => FAILED;
    if (type === 'NUM') return zonedEncoder(slot, page, signedDigits(page));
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
