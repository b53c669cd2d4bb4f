import { aes, blocks, viewOf, type BlockCipher } from './block-cipher';
import { bigintOf, wordsOf, type Words } from './words';

// FF1 of NIST SP 800-38G, under that standard's names, for many values at a time: each round is one call of AES.

/** A string of `length` numerals, as the number that it spells. */
export interface Numerals {
  value: Words;
  length: number;
  /** Bytes, a character each. */
  tweak?: string | undefined;
}

/** What values of one length and tweak have in common. */
interface Shape {
  u: number;
  v: number;
  b: number;
  /** The state of the PRF after all of P and Q that is the same in each round, as four words. */
  start: number[];
}

const ROUNDS = 10;
const MOST_SHAPES = 20_000;

const lowBits = (count: number): number => (count >= 32 ? -1 : count <= 0 ? 0 : (1 << count) - 1);

/** The 32 bits of a number from a place on. */
function bitsAt(words: ArrayLike<number>, place: number, start = 0, end = words.length): number {
  const [at, shift] = [start + (place >> 5), place & 31];
  const low = at >= start && at < end ? (words[at] ?? 0) >>> shift : 0;
  const hasHigh = shift > 0 && at + 1 >= start && at + 1 < end;
  return hasHigh ? low | ((words[at + 1] ?? 0) << (32 - shift)) : low;
}

export class Ff1 {
  private readonly cipher: BlockCipher;
  private readonly shapes = new Map<string | number, Shape>();

  constructor(
    key: Uint8Array,
    private readonly radix: number,
  ) {
    this.cipher = aes(key);
  }

  private shapeOf({ length: n, tweak = '' }: Numerals): Shape {
    const id = tweak === '' ? n : `${n} ${tweak}`;
    const known = this.shapes.get(id);
    if (known) return known;
    const [u, v] = [n >> 1, n - (n >> 1)];
    const b = Math.ceil((BigInt(this.radix) ** BigInt(v) - 1n).toString(2).length / 8);
    const text = Buffer.alloc(16 + Math.ceil((tweak.length + b + 1) / 16) * 16);
    text.set([1, 2, 1, this.radix >> 16, this.radix >> 8, this.radix, ROUNDS, u]);
    text.writeUInt32BE(n, 8);
    text.writeUInt32BE(tweak.length, 12);
    text.write(tweak, 16, 'latin1');
    const lastFixed = text.length - Math.ceil((b + 1) / 16) * 16;
    let state = viewOf(text.subarray(0, 16));
    for (let at = 16; at <= lastFixed; at += 16) {
      state = this.cipher(state);
      for (let word = 0; word < 16; word += 4)
        state.setInt32(word, state.getInt32(word) ^ text.readInt32BE(at + word));
    }
    const shape = { u, v, b, start: [0, 4, 8, 12].map((word) => state.getInt32(word)) };
    if (this.shapes.size >= MOST_SHAPES) this.shapes.clear();
    this.shapes.set(id, shape);
    return shape;
  }

  /** Gives each its new value. */
  encrypt(all: readonly Numerals[]): void {
    const groups = new Map<number, Lanes>();
    for (const numerals of all) {
      const shape = this.shapeOf(numerals);
      const [width, depth] = [Math.ceil(shape.b / 4), Math.ceil((shape.b + 1) / 16)];
      const lanes = groups.get(width + depth) ?? new Lanes(this.cipher, this.radix, width, depth);
      groups.set(width + depth, lanes);
      lanes.items.push(numerals);
      lanes.shapes.push(shape);
    }
    for (const lanes of groups.values()) lanes.run();
  }
}

/** Values that go through the rounds side by side. Each half has `width` words, and the end of Q has `depth` blocks. */
class Lanes {
  readonly items: Numerals[] = [];
  readonly shapes: Shape[] = [];

  constructor(
    private readonly cipher: BlockCipher,
    private readonly radix: number,
    private readonly width: number,
    private readonly depth: number,
  ) {}

  run(): void {
    const size = this.items.length * this.width;
    let [a, b] = [new Uint32Array(size), new Uint32Array(size)];
    const [y, input] = [new Uint32Array(size + this.items.length), blocks(this.items.length)];
    this.split(a, b);
    for (let round = 0; round < ROUNDS; round++) {
      this.stretch(this.prf(round, b, input), input, y);
      if (this.radix === 2) this.addBits(round, a, y);
      else this.addNumerals(round, a, y);
      [a, b] = [b, a];
    }
    this.join(a, b);
  }

  private power(exponent: number): bigint {
    return BigInt(this.radix) ** BigInt(exponent);
  }

  private split(a: Uint32Array, b: Uint32Array): void {
    const { width } = this;
    this.shapes.forEach(({ v }, lane) => {
      const value = this.items[lane]?.value ?? [];
      if (this.radix !== 2) {
        a.set(wordsOf(bigintOf(value) / this.power(v)), lane * width);
        b.set(wordsOf(bigintOf(value) % this.power(v)), lane * width);
        return;
      }
      for (let word = 0; word < width; word++) {
        a[lane * width + word] = bitsAt(value, v + word * 32);
        b[lane * width + word] = bitsAt(value, word * 32) & lowBits(v - word * 32);
      }
    });
  }

  private join(a: Uint32Array, b: Uint32Array): void {
    const { width } = this;
    this.items.forEach((item, lane) => {
      const [start, end, v] = [lane * width, (lane + 1) * width, this.shapes[lane]?.v ?? 0];
      if (this.radix !== 2) {
        item.value = wordsOf(
          bigintOf(a.subarray(start, end)) * this.power(v) + bigintOf(b.subarray(start, end)),
        );
        return;
      }
      for (let place = 0; place < item.length; place += 32)
        item.value[place >> 5] = (bitsAt(b, place, start, end) | bitsAt(a, place - v, start, end)) >>> 0;
    });
  }

  /** R, from the end of Q: the round's number, and then B. */
  private prf(round: number, half: Uint32Array, input: DataView): DataView {
    const { width, depth, shapes } = this;
    let state = input;
    for (let block = 0; block < depth; block++) {
      for (let lane = 0; lane < shapes.length; lane++) {
        const { b, start } = shapes[lane] as Shape;
        for (let word = 0; word < 4; word++) {
          const [fromEnd, at] = [(depth - block) * 4 - 1 - word, lane * 16 + word * 4];
          let bits = block === 0 ? (start[word] ?? 0) : state.getInt32(at);
          if (fromEnd < width) bits ^= half[lane * width + fromEnd] ?? 0;
          if (fromEnd === b >> 2) bits ^= round << ((b & 3) * 8);
          input.setInt32(at, bits);
        }
      }
      state = this.cipher(input);
    }
    return state;
  }

  /** y, which is one word longer than a half. */
  private stretch(r: DataView, input: DataView, y: Uint32Array): void {
    const [size, count] = [this.width + 1, this.items.length];
    for (let block = 0; block * 4 < size; block++) {
      for (let at = 0; block > 0 && at < count * 16; at += 4)
        input.setInt32(at, r.getInt32(at) ^ (at % 16 === 12 ? block : 0));
      const s = block === 0 ? r : this.cipher(input);
      for (let word = 0; word < 4 && block * 4 + word < size; word++) {
        for (let lane = 0; lane < count; lane++)
          y[lane * size + size - 1 - block * 4 - word] = s.getInt32(lane * 16 + word * 4);
      }
    }
  }

  private addBits(round: number, half: Uint32Array, y: Uint32Array): void {
    const { width, shapes } = this;
    for (let lane = 0; lane < shapes.length; lane++) {
      const { u, v } = shapes[lane] as Shape;
      for (let word = 0, carry = 0; word < width; word++) {
        const at = lane * width + word;
        const sum = (half[at] ?? 0) + (y[at + lane] ?? 0) + carry;
        carry = sum > 0xffffffff ? 1 : 0;
        half[at] = sum & lowBits((round % 2 === 0 ? u : v) - word * 32);
      }
    }
  }

  private addNumerals(round: number, half: Uint32Array, y: Uint32Array): void {
    const { width } = this;
    this.shapes.forEach(({ u, v }, lane) => {
      const own = half.subarray(lane * width, (lane + 1) * width);
      const sum = bigintOf(own) + bigintOf(y.subarray(lane * (width + 1), (lane + 1) * (width + 1)));
      own.fill(0).set(wordsOf(sum % this.power(round % 2 === 0 ? u : v)));
    });
  }
}
