/** A whole number of any size as 32-bit words, the lowest first. Masks use it where a bigint would be several times slower. */
export type Words = number[];

const WORD = 2 ** 32;

/** A word times a factor up to this is exact in a float. */
export const MOST_FACTOR = 2 ** 21;

export function multiplyAdd(words: Words, factor: number, addend: number): void {
  let carry = addend;
  for (let at = 0; at < words.length; at++) {
    const product = (words[at] ?? 0) * factor + carry;
    carry = Math.floor(product / WORD);
    words[at] = product - carry * WORD;
  }
  if (carry > 0) words.push(carry);
}

/** Returns the remainder. */
export function divide(words: Words, divisor: number): number {
  let rest = 0;
  for (let at = words.length - 1; at >= 0; at--) {
    const part = rest * WORD + (words[at] ?? 0);
    const quotient = Math.floor(part / divisor);
    words[at] = quotient;
    rest = part - quotient * divisor;
  }
  return rest;
}

export function isLess(a: Words, b: Words): boolean {
  for (let at = Math.max(a.length, b.length) - 1; at >= 0; at--) {
    const difference = (a[at] ?? 0) - (b[at] ?? 0);
    if (difference !== 0) return difference < 0;
  }
  return false;
}

/** How many bits it takes to write every number below this one. */
export function bitsBelow(words: Words): number {
  const top = words.length - 1;
  const lead = (words[top] ?? 0) - Number(words.every((word, at) => at === top || word === 0));
  return top * 32 + 32 - Math.clz32(lead);
}

export function wordsOf(number: bigint): Words {
  const words = [];
  for (let rest = number; rest > 0n; rest >>= 32n) words.push(Number(rest & 0xffffffffn));
  return words;
}

export function bigintOf(words: Iterable<number>): bigint {
  return [...words].reduceRight((sum, word) => (sum << 32n) + BigInt(word), 0n);
}
