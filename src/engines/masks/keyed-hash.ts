import { textToBytes } from '../../core/raw-text';
import { aes, blocks, viewOf, type BlockCipher } from './block-cipher';

/** 128 bits, as four words. */
export type Digest = readonly [number, number, number, number];

function doubled(block: bigint): bigint {
  return BigInt.asUintN(128, block << 1n) ^ (block >> 127n ? 0x87n : 0n);
}

/** AES-CMAC (NIST SP 800-38B) of many texts at a time, which is several times faster than an HMAC of each. */
export class KeyedHash {
  private readonly cipher: BlockCipher;
  /** What goes into a last block that is whole, and into one that is padded. */
  private readonly subkeys: DataView[];

  constructor(key: Uint8Array) {
    this.cipher = aes(key);
    const zero = this.cipher(blocks(1));
    const first = doubled((zero.getBigUint64(0) << 64n) | zero.getBigUint64(8));
    this.subkeys = [first, doubled(first)].map((subkey) =>
      viewOf(Buffer.from(subkey.toString(16).padStart(32, '0'), 'hex')),
    );
  }

  /** All texts as padded blocks in one buffer, with their subkeys applied, and where each ends. */
  private padded(texts: readonly string[]): { data: DataView; ends: number[] } {
    const bytes = Buffer.alloc(texts.reduce((sum, text) => sum + text.length * 3 + 16, 0));
    const data = viewOf(bytes);
    let start = 0;
    const ends = texts.map((text) => {
      const size = text.isWellFormed() ? bytes.write(text, start) : textToBytes(text).copy(bytes, start);
      const isPadded = size === 0 || size % 16 !== 0;
      if (isPadded) bytes[start + size] = 0x80;
      start += Math.max(1, Math.ceil(size / 16)) * 16;
      const subkey = this.subkeys[Number(isPadded)];
      for (let at = 0; at < 16; at += 4)
        data.setInt32(start - 16 + at, data.getInt32(start - 16 + at) ^ (subkey?.getInt32(at) ?? 0));
      return start;
    });
    return { data, ends };
  }

  of(texts: readonly string[]): Digest[] {
    const { data, ends } = this.padded(texts);
    const places = ends.map((_, index) => (index > 0 ? (ends[index - 1] ?? 0) : 0));
    for (let open = texts.map((_, index) => index); open.length > 0;) {
      const input = blocks(open.length);
      open.forEach((index, lane) => {
        for (let at = 0; at < 16; at += 4)
          input.setInt32(lane * 16 + at, data.getInt32((places[index] ?? 0) + at));
      });
      const output = this.cipher(input);
      // Each result goes into the text's next block, or in the end takes the place of its last.
      open = open.filter((index, lane) => {
        const next = (places[index] ?? 0) + 16;
        const goesOn = next < (ends[index] ?? 0);
        const place = (places[index] = goesOn ? next : next - 16);
        for (let at = 0; at < 16; at += 4)
          data.setInt32(
            place + at,
            output.getInt32(lane * 16 + at) ^ (goesOn ? data.getInt32(place + at) : 0),
          );
        return goesOn;
      });
    }
    return places.map((at) => [
      data.getUint32(at),
      data.getUint32(at + 4),
      data.getUint32(at + 8),
      data.getUint32(at + 12),
    ]);
  }
}

/** A number from 0 to below `count`, from the first 53 bits of a digest. */
export const drawFrom = ([high, low]: Digest, count: number): number =>
  ((high >>> 11) * 2 ** 32 + low) % count;
