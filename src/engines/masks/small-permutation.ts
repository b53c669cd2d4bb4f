import { createCipheriv, createHmac } from 'node:crypto';
import { viewOf } from './block-cipher';

const MOST_ENTRIES = 12_000_000;
const MOST_TWEAKS = 20_000;
const DRAWS_PER_READ = 8192;

/** Keyed permutations of domains that are too small for FF1. Each is one cycle, so no value is left as it was. */
export class SmallPermutations {
  private readonly tables = new Map<number, Uint32Array>();
  private readonly shifts = new Map<string, number>();
  private entries = 0;

  constructor(private readonly key: Uint8Array) {}

  private digest(label: string): Buffer {
    return createHmac('sha256', this.key).update(label).digest();
  }

  /** Sattolo's shuffle, with AES in counter mode for its draws. */
  private shuffled(size: number): Uint32Array {
    const stream = createCipheriv('aes-256-ctr', this.digest(`table ${size}`), Buffer.alloc(16));
    const zeros = Buffer.alloc(Math.min(size, DRAWS_PER_READ) * 8);
    const table = new Uint32Array(size).map((_, index) => index);
    for (let last = size - 1; last > 0;) {
      const draws = viewOf(stream.update(zeros));
      for (let at = 0; at < zeros.length && last > 0; at += 8, last--) {
        const other = (draws.getUint16(at) * 2 ** 32 + draws.getUint32(at + 4)) % last;
        const held = table[last] ?? 0;
        table[last] = table[other] ?? 0;
        table[other] = held;
      }
    }
    if ((this.entries += size) > MOST_ENTRIES) {
      this.tables.clear();
      this.entries = size;
    }
    this.tables.set(size, table);
    return table;
  }

  private shiftFor(tweak: string): number {
    if (this.shifts.size >= MOST_TWEAKS) this.shifts.clear();
    const shift = this.shifts.get(tweak) ?? this.digest(`tweak ${tweak}`).readUIntBE(0, 6);
    this.shifts.set(tweak, shift);
    return shift;
  }

  /** A tweak turns the domain before the table is read, and back afterwards. */
  apply(value: number, size: number, tweak?: string): number {
    const table = this.tables.get(size) ?? this.shuffled(size);
    const shift = tweak ? this.shiftFor(tweak) % size : 0;
    return ((table[(value + shift) % size] ?? 0) + size - shift) % size;
  }
}
