import { createHash } from 'node:crypto';
import { Domain } from './domain';
import { Ff1, type Numerals } from './ff1';
import { SmallPermutations } from './small-permutation';
import { bigintOf, bitsBelow, isLess, wordsOf, type Words } from './words';

/** The least domain that NIST allows FF1. */
const LEAST_DOMAIN = 1_000_000;
/** Reading digits as one number takes time by the square of their count. */
const MOST_DIGITS = 128;

/** A value that waits for the cipher, and can be read once that has run. */
export type Later<T> = () => T;

interface Walk extends Numerals {
  size: Words;
}

/**
 * Keyed permutations of any finite domain. A large one goes through FF1 in radix 2, again and again until the result is
 * inside it. Values are handed in one by one, and all are enciphered together when the first result is read.
 */
export class Cipher {
  private readonly small: SmallPermutations;
  private readonly byRadix = new Map<number, { ff1: Ff1; waiting: Walk[] }>();
  private isBehind = false;

  constructor(private readonly key: Uint8Array) {
    this.small = new SmallPermutations(key);
  }

  private enqueue(walk: Walk, radix = 2): void {
    const queue = this.byRadix.get(radix) ?? { ff1: new Ff1(this.key, radix), waiting: [] };
    this.byRadix.set(radix, queue);
    queue.waiting.push(walk);
    this.isBehind = true;
  }

  private catchUp(): void {
    if (!this.isBehind) return;
    this.isBehind = false;
    for (const queue of this.byRadix.values()) {
      while (queue.waiting.length > 0) {
        queue.ff1.encrypt(queue.waiting);
        queue.waiting = queue.waiting.filter(({ value, size }) => !isLess(value, size));
      }
    }
  }

  /** Another number from 0 to below `size`. */
  number(value: bigint, size: bigint, tweak?: string): Later<bigint> {
    if (size < LEAST_DOMAIN) return () => BigInt(this.small.apply(Number(value), Number(size), tweak));
    const limit = wordsOf(size);
    const walk = { value: wordsOf(value), size: limit, length: bitsBelow(limit), tweak };
    this.enqueue(walk);
    return () => {
      this.catchUp();
      return bigintOf(walk.value);
    };
  }

  /** Other digits, each below its own radix. With `inOwnRadix`, where all have the same, it is plain FF1 in that. */
  digits(digits: number[], radixes: readonly number[], tweak?: string, inOwnRadix = false): Later<number[]> {
    if (digits.length > MOST_DIGITS) return this.inPieces(digits, radixes, tweak);
    const domain = new Domain(radixes);
    const later = this.within(domain, domain.rank(digits), tweak, inOwnRadix);
    return () => domain.unrank(later(), digits);
  }

  /** Another of a domain's numbers. */
  within({ size, bits, radixes }: Domain, value: Words, tweak?: string, inOwnRadix = false): Later<Words> {
    const [count = 1] = size;
    if (size.length === 1 && count < LEAST_DOMAIN)
      return () => [this.small.apply(value[0] ?? 0, count, tweak)];
    const walk = { value, size, length: inOwnRadix ? radixes.length : bits, tweak };
    this.enqueue(walk, inOwnRadix ? radixes[0] : 2);
    return () => {
      this.catchUp();
      return walk.value;
    };
  }

  /** Pieces of even length, each with a digest of those before it for its tweak. */
  private inPieces(digits: readonly number[], radixes: readonly number[], tweak = ''): Later<number[]> {
    const count = Math.ceil(digits.length / MOST_DIGITS);
    const edge = (piece: number): number => Math.floor((piece * digits.length) / count);
    let chained = tweak;
    const pieces = Array.from({ length: count }, (_, piece) => {
      const [some, own] = [digits.slice(edge(piece), edge(piece + 1)), chained];
      chained = createHash('sha256').update(`${own} ${some.join()}`).digest().toString('latin1', 0, 16);
      return this.digits(some, radixes.slice(edge(piece), edge(piece + 1)), own);
    });
    return () => pieces.flatMap((piece) => piece());
  }
}

/** Hands all values to the cipher before it reads any result. */
export function enciphered<In, Out>(values: readonly In[], start: (value: In) => Later<Out>): Out[] {
  return values.map(start).map((later) => later());
}
