import { parseDecimal } from '../../../core/parse-value';
import type { Field } from '../../../core/record-layout';
import { shortestFloat, valueText, type Value } from '../../../core/value';
import { decimalText, decimalType, fileType, misfit, storedDigits, type Codec } from './codec';

function unscaled(value: NonNullable<Value>, scale: number): bigint {
  if (typeof value === 'bigint' && scale === 0) return value;
  const { digits, isNegative } = storedDigits(value, scale);
  return BigInt(digits) * (isNegative ? -1n : 1n);
}

export function binaryCodec({ length = 0, scale = 0, sign = 'none' }: Field, isLittle: boolean): Codec {
  const [bits, isSigned] = [8 * length, sign !== 'none'];
  const [least, size] = [isSigned ? -(2n ** BigInt(bits - 1)) : 0n, 2n ** BigInt(bits)];
  const isInteger = scale === 0 && bits + Number(!isSigned) <= 64;
  const holding = [16, 32, 64].find((each) => each >= bits + Number(!isSigned));
  const integerAt = (bytes: Buffer, at: number): bigint => {
    if (length <= 6 && isLittle)
      return BigInt(isSigned ? bytes.readIntLE(at, length) : bytes.readUIntLE(at, length));
    if (length <= 6) return BigInt(isSigned ? bytes.readIntBE(at, length) : bytes.readUIntBE(at, length));
    const own = Buffer.from(bytes.subarray(at, at + length));
    const unsigned = BigInt(`0x${(isLittle ? own.reverse() : own).toString('hex')}`);
    return isSigned ? BigInt.asIntN(bits, unsigned) : unsigned;
  };
  return {
    // The bytes may hold more digits than the picture has, and programs do use them.
    type: isInteger
      ? fileType({ kind: 'integer', bits: holding })
      : decimalType(String(least + size - 1n).length, scale),
    expects: 'a binary number',
    isText: false,
    read(bytes, at) {
      const number = integerAt(bytes, at);
      return isInteger ? number : decimalText(String(number < 0n ? -number : number), number < 0n, scale);
    },
    write(value, bytes, at) {
      const number = unscaled(value ?? 0n, scale);
      if (number < least || number >= least + size)
        throw misfit(
          value ?? '',
          `is out of range for ${isSigned ? '' : 'an unsigned '}binary field of ${length} bytes`,
        );
      if (length <= 6)
        return void bytes[isLittle ? 'writeUIntLE' : 'writeUIntBE'](
          Number(BigInt.asUintN(bits, number)),
          at,
          length,
        );
      const own = Buffer.from(
        BigInt.asUintN(bits, number)
          .toString(16)
          .padStart(2 * length, '0'),
        'hex',
      );
      (isLittle ? own.reverse() : own).copy(bytes, at);
    },
  };
}

function floatOf(value: Value): number {
  if (value === null || typeof value === 'number') return value ?? 0;
  const text = valueText(value).trim();
  const number = /^(NaN|-?Infinity)$/.test(text) ? Number(text) : parseDecimal(text)?.toNumber();
  if (number === undefined) throw misfit(value, 'is not a number');
  return number;
}

export function ieeeCodec({ length = 0 }: Field, isLittle: boolean): Codec {
  const view = (bytes: Buffer, at: number): DataView =>
    new DataView(bytes.buffer, bytes.byteOffset + at, length);
  return {
    type: fileType({ kind: 'float', bits: 8 * length }),
    expects: 'a float',
    isText: false,
    read: (bytes, at) =>
      length === 4
        ? shortestFloat(view(bytes, at).getFloat32(0, isLittle))
        : view(bytes, at).getFloat64(0, isLittle),
    write(value, bytes, at) {
      const number = floatOf(value);
      if (length === 8) return view(bytes, at).setFloat64(0, number, isLittle);
      if (Number.isFinite(number) && !Number.isFinite(Math.fround(number)))
        throw misfit(number, 'is too large for a float of 4 bytes');
      view(bytes, at).setFloat32(0, number, isLittle);
    },
  };
}

/** The sign, a power of 16 biased by 64, and a fraction. Nothing if it is out of range. */
function hostBits(number: number, fractionBits: number): bigint | undefined {
  const size = Math.abs(number);
  if (!Number.isFinite(size)) return undefined;
  if (size < 16 ** -65) return 0n;
  let exponent = Math.floor(Math.log2(size) / 4) - 1;
  const fraction = (): number => Math.round((size / 16 ** exponent) * 2 ** fractionBits);
  while (fraction() >= 2 ** fractionBits) exponent++;
  if (exponent > 63) return undefined;
  return (BigInt((number < 0 ? 0x80 : 0) + exponent + 64) << BigInt(fractionBits)) + BigInt(fraction());
}

/** IBM's hexadecimal floats. The long form has up to three bits more than a double, which are rounded. */
export function hostFloatCodec({ length = 0 }: Field): Codec {
  const fractionBits = 8 * length - 8;
  return {
    type: fileType({ kind: 'float', bits: 64 }),
    expects: 'a float',
    isText: false,
    read(bytes, at) {
      const [head, bits] = [bytes.readUInt8(at), BigInt(`0x${bytes.toString('hex', at, at + length)}`)];
      const size =
        (Number(BigInt.asUintN(fractionBits, bits)) / 2 ** fractionBits) * 16 ** ((head & 0x7f) - 64);
      const exact = head >= 0x80 && size > 0 ? -size : size;
      for (let digits = 1; length === 4 && digits < 10; digits++) {
        const short = Number(exact.toPrecision(digits));
        if (hostBits(short, fractionBits) === bits) return short;
      }
      return exact;
    },
    write(value, bytes, at) {
      const bits = hostBits(floatOf(value), fractionBits);
      if (bits === undefined) throw misfit(value ?? '', 'is out of range for a host float');
      bytes.write(bits.toString(16).padStart(2 * length, '0'), at, 'hex');
    },
  };
}
