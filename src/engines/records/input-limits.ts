import * as z from 'zod/mini';
import { KinsetError } from '../../core/errors';

const count = z.optional(z.int().check(z.gte(0)));

/** Which records are read. They apply in this order, each to what the one before has left. */
export const limitsSchema = z.object({
  skip: count,
  /** A fraction in its digits, such as 0.25. */
  sample: z.optional(z.string()),
  nth: count,
  skipNth: count,
  limit: count,
});

export type Limits = z.infer<typeof limitsSchema>;

function ratioOf(text: string): [bigint, bigint] | undefined {
  const [, whole, fraction = ''] = /^(\d{0,15})(?:\.(\d{1,15}))?$/.exec(text) ?? [];
  return whole === undefined || whole + fraction === ''
    ? undefined
    : [BigInt(whole + fraction), 10n ** BigInt(fraction.length)];
}

/** Takes the record at which the share of those seen passes a whole number, so they are evenly spread. */
function evenly(part: bigint, of: bigint): () => boolean {
  let seen = 0n;
  return () => (++seen * part) / of > ((seen - 1n) * part) / of;
}

/** Every so many, which need not be a whole number. */
export function everyNth(text: string): () => boolean {
  const [top = 0n, bottom = 1n] = ratioOf(text) ?? [];
  if (top < bottom) throw new KinsetError(`${text} is not a number of at least 1.`);
  return evenly(bottom, top);
}

export class Limiter {
  private readonly tests: (() => boolean)[] = [];
  private left: number;

  constructor({ skip = 0, sample, nth, skipNth, limit }: Limits) {
    let skipped = 0;
    this.left = limit || Infinity;
    this.tests.push(() => skipped++ >= skip);
    if (sample !== undefined) {
      const [top = 0n, bottom = 1n] = ratioOf(sample) ?? [];
      if (top === 0n || top > bottom)
        throw new KinsetError('The sample is a fraction above 0 and up to 1, such as 0.1.', {
          field: 'sample',
        });
      this.tests.push(evenly(top, bottom));
    }
    if (nth) this.tests.push(everyNth(String(nth)));
    const isNth = skipNth ? everyNth(String(skipNth)) : undefined;
    if (isNth) this.tests.push(() => !isNth());
  }

  get isDone(): boolean {
    return this.left === 0;
  }

  /** Asked once for each record, in turn. */
  takes(): boolean {
    return this.left > 0 && this.tests.every((test) => test()) && this.left-- > 0;
  }
}
