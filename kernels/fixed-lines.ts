// AssemblyScript: a fixed record to a line of CSV or JSON, byte by byte. src/sources/files/fixed/line-encoder.ts lays
// out the memory, and takes each field that is out of the ordinary.

enum Kind {
  Other,
  Text,
  Zoned,
  Packed,
  Binary,
}

/** There is one more than there are fields, for the mark that ends the line. */
@unmanaged
class Field {
  kind: i32;
  offset: i32;
  length: i32;
  scale: i32;
  isSigned: i32;
  /** The half bytes of a packed field that hold no digit. */
  spare: i32;
  mark: usize;
  markLength: i32;
}

// Tables of 256 bytes. BAD is set where a byte is not what the table is for.
const PLAIN_TEXT: usize = 0;
const DIGITS: usize = 256;
const SIGNED_DIGITS: usize = 512;
const FIELDS: usize = 768;

const BAD = 0x80;
/** In SIGNED_DIGITS, added to the digit. */
const MINUS = 16;
const QUOTE = 0x22;
const HYPHEN = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
/** No line is at address 0. */
const FAILED: usize = 0;

let count = 0;
let blank = 0;
let quotesAll = false;
let stopped = 0;

export function setUp(fields: i32, blankByte: i32, isJson: bool): void {
  count = fields;
  blank = blankByte;
  quotesAll = isJson;
}

/** The field at which `encode` last gave up. */
export function stoppedAt(): i32 {
  return stopped;
}

function byteAt(address: usize): i32 {
  return load<u8>(address);
}

function text(from: usize, length: i32, at: usize): usize {
  let end = from + length;
  while (end >= from + 4 && load<i32>(end - 4) == blank * 0x01010101) end -= 4;
  while (end > from && (byteAt(end - 1) == blank || byteAt(end - 1) == 0)) end--;
  const isQuoted = quotesAll || end == from;
  let seen = 0;
  if (isQuoted) store<u8>(at++, QUOTE);
  while (from < end) {
    const code = byteAt(PLAIN_TEXT + byteAt(from++));
    store<u8>(at++, code);
    seen |= code;
  }
  if (isQuoted) store<u8>(at++, QUOTE);
  return seen & BAD ? FAILED : at;
}

/** Room for a sign, a zero and a point, after which a number's digits are first written. */
const ROOM = 3;

/** Moves the digits up to `at`, without leading zeros and with their point. */
function number(at: usize, end: usize, scale: i32, isNegative: bool): usize {
  const point = end - scale;
  let from = at + ROOM;
  while (from < end && byteAt(from) == ZERO) from++;
  if (isNegative && from < end) store<u8>(at++, HYPHEN);
  if (from >= point) store<u8>(at++, ZERO);
  while (from < point) store<u8>(at++, byteAt(from++));
  if (scale > 0) store<u8>(at++, POINT);
  for (from = point; from < end; from++) store<u8>(at++, byteAt(from));
  return at;
}

function zoned(from: usize, field: Field, start: usize): usize {
  const last = from + field.length - 1;
  let at = start + ROOM;
  let seen = 0;
  while (from < last) {
    const digit = byteAt(DIGITS + byteAt(from++));
    store<u8>(at++, digit);
    seen |= digit;
  }
  const digit = byteAt((field.isSigned ? SIGNED_DIGITS : DIGITS) + byteAt(last));
  store<u8>(at++, ZERO + (digit & 15));
  return (seen | digit) & BAD
    ? FAILED
    : number(start, at, field.scale, field.isSigned != 0 && (digit & MINUS) != 0);
}

function packed(from: usize, field: Field, start: usize): usize {
  const last = from + field.length - 1;
  const sign = byteAt(last) & 15;
  if (field.spare > 1 || (field.spare == 1 && byteAt(from) > 15)) return FAILED;
  if (sign != 0xc && sign != 0xf && !(sign == 0xd && field.isSigned)) return FAILED;
  let at = start + ROOM;
  // Six more than a digit is still under 16.
  let seen = (byteAt(last) >> 4) + 6;
  for (; from < last; at += 2) {
    const byte = byteAt(from++);
    seen |= ((byte >> 4) + 6) | ((byte & 15) + 6);
    store<u16>(at, 0x3030 | (byte >> 4) | ((byte & 15) << 8));
  }
  store<u8>(at++, ZERO + (byteAt(last) >> 4));
  return seen < 16 ? number(start, at, field.scale, sign == 0xd) : FAILED;
}

function binary(from: usize, field: Field, start: usize): usize {
  let value: i64 = field.isSigned ? load<i8>(from) : byteAt(from);
  for (let index = 1; index < field.length; index++) value = (value << 8) | byteAt(from + index);
  const isNegative = field.isSigned != 0 && value < 0;
  let left = <u64>(isNegative ? -value : value);
  let digits = 1;
  for (let limit: u64 = 10; digits < 20 && limit <= left; limit *= 10) digits++;
  const end = start + ROOM + max(digits, field.scale);
  for (let at = end; at > start + ROOM; left /= 10) store<u8>(--at, ZERO + <i32>(left % 10));
  return number(start, end, field.scale, isNegative);
}

/** Writes a record's fields from the `first`, and returns the line's end; or, negated, where a field is to go that it cannot write. */
export function encode(record: usize, first: i32, at: usize): i32 {
  for (let index = first; index <= count; index++) {
    const field = changetype<Field>(FIELDS + index * offsetof<Field>());
    for (let done = 0; done < field.markLength; done++) store<u8>(at++, byteAt(field.mark + done));
    if (index == count) break;
    const from = record + field.offset;
    let end = FAILED;
    if (field.kind == Kind.Text) end = text(from, field.length, at);
    else if (field.kind == Kind.Zoned) end = zoned(from, field, at);
    else if (field.kind == Kind.Packed) end = packed(from, field, at);
    else if (field.kind == Kind.Binary) end = binary(from, field, at);
    if (end == FAILED) {
      stopped = index;
      return -(<i32>at);
    }
    at = end;
  }
  return <i32>at;
}
