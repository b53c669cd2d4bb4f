import type { Cipher, Later } from './cipher';

/** Where the integer types of some engine end. A number never crosses one, so it fits whatever its original fitted. */
const TYPE_BITS = [7n, 8n, 15n, 16n, 23n, 24n, 31n, 32n, 63n, 64n];

const edgesByLength = new Map<number, bigint[]>();

/** The starts of the bands of numbers with so many digits, and the end of the last. A negative one can be one larger. */
function edgesOf(length: number, isNegative: boolean): bigint[] {
  const id = isNegative ? -length : length;
  const known = edgesByLength.get(id);
  if (known) return known;
  const [first, end] = [10n ** BigInt(length - 1), 10n ** BigInt(length)];
  const limits = TYPE_BITS.map((bits) => 2n ** bits + BigInt(isNegative));
  const edges = [first, ...limits.filter((limit) => limit > first && limit < end), end];
  edgesByLength.set(id, edges);
  return edges;
}

/** Another number with the same sign and as many digits, whatever the type of its column. Zero stays. */
export function maskInteger(cipher: Cipher, value: bigint, tweak?: string): Later<bigint> {
  if (value === 0n) return () => value;
  const size = value < 0n ? -value : value;
  const edges = edgesOf(String(size).length, value < 0n);
  const next = edges.findIndex((edge) => edge > size);
  const [start = 0n, end = 0n] = [edges[next - 1], edges[next]];
  const later = cipher.number(size - start, end - start, tweak);
  return () => (value < 0n ? -(start + later()) : start + later());
}

const NUMBER = /^(\s*[+-]?0*)(\d*)(?:\.(\d*?)(0*))?(e[+-]?\d+)?(\s*)$/i;
const reversed = (digits: string): string => Array.from(digits).reverse().join('');

/** The same for a number in text, whose outer zeros and exponent stay. Nothing if it is no number. */
export function maskNumberText(cipher: Cipher, text: string): Later<string> | undefined {
  const [, lead, whole = '', fraction, zeros = '', exponent = '', blanks = ''] = NUMBER.exec(text) ?? [];
  if (lead === undefined || !/^[^e]*\d/i.test(text)) return undefined;
  const sign = lead.includes('-') ? -1n : 1n;
  const wholePart = whole ? maskInteger(cipher, BigInt(whole) * sign) : undefined;
  // Read backwards, a fraction has no zero in front, as a whole number has none.
  const fractionPart = fraction
    ? maskInteger(cipher, BigInt(reversed(fraction)), `after ${whole}`)
    : undefined;
  return () => {
    const decimals =
      fraction === undefined ? '' : `.${fractionPart ? reversed(String(fractionPart())) : ''}${zeros}`;
    return `${lead}${wholePart ? String(wholePart() * sign) : ''}${decimals}${exponent}${blanks}`;
  };
}

export function maskFloat(cipher: Cipher, value: number): Later<number> {
  const later = maskNumberText(
    cipher,
    Number.isInteger(value) && Math.abs(value) < 1e21 ? BigInt(value).toString() : String(value),
  );
  return later ? () => Number(later()) : () => value;
}
