import { bitsBelow, divide, MOST_FACTOR, multiplyAdd, type Words } from './words';

/** All strings of digits that have these radixes, numbered in their order. */
export class Domain {
  readonly size: Words = [1];
  readonly bits: number;
  /** Digits in runs whose radixes multiply to one factor: where each ends, and that factor. */
  private readonly ends: number[] = [];
  private readonly factors: number[] = [];

  constructor(readonly radixes: readonly number[]) {
    let factor = 1;
    for (let at = 0; at <= radixes.length; at++) {
      const radix = radixes[at] ?? Infinity;
      if (factor * radix > MOST_FACTOR) {
        this.ends.push(at);
        this.factors.push(factor);
        multiplyAdd(this.size, factor, 0);
        factor = 1;
      }
      factor *= radix;
    }
    this.bits = bitsBelow(this.size);
  }

  rank(digits: ArrayLike<number>): Words {
    const { ends, factors, radixes } = this;
    const value = [0];
    for (let run = 0, at = 0; run < ends.length; run++) {
      let part = 0;
      for (const end = ends[run] ?? 0; at < end; at++) part = part * (radixes[at] ?? 1) + (digits[at] ?? 0);
      multiplyAdd(value, factors[run] ?? 1, part);
    }
    return value;
  }

  /** Uses the value up. */
  unrank<Digits extends Record<number, number>>(value: Words, digits: Digits): Digits {
    const { ends, factors, radixes } = this;
    for (let run = ends.length - 1, at = radixes.length - 1; run >= 0; run--) {
      let part = divide(value, factors[run] ?? 1) | 0;
      for (const start = run > 0 ? (ends[run - 1] ?? 0) : 0; at >= start; at--) {
        const radix = radixes[at] ?? 1;
        const rest = (part / radix) | 0;
        digits[at] = part - rest * radix;
        part = rest;
      }
    }
    return digits;
  }
}
