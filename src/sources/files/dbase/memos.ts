import { LIMITS } from '../../../core/record-layout';
import type { FileBytes } from '../file-bytes';
import { END_OF_FILE } from './header';

const [BLOCK, BLOCK_HEAD] = [512, 8];

/** Gives the bytes of the memo that starts in a block, or nothing if the file has none there. */
export function memoReader(file: FileBytes, isFoxPro: boolean): (block: number) => Buffer | undefined {
  const head = Buffer.concat([file.read(0, BLOCK)], BLOCK);
  const isThree = !isFoxPro && head[16] === 3;
  const blockSize = (isFoxPro ? head.readUInt16BE(6) : isThree ? BLOCK : head.readUInt16LE(20)) || BLOCK;
  return (block) => {
    const start = block * blockSize;
    if (start >= file.size) return undefined;
    const first = Buffer.concat([file.read(start, BLOCK_HEAD)], BLOCK_HEAD);
    if (isFoxPro || first.toString('hex', 0, 4) === 'ffff0800') {
      const length = isFoxPro ? first.readUInt32BE(4) : first.readUInt32LE(4) - BLOCK_HEAD;
      return length < 0 || length > 4 * LIMITS.recordBytes || start + BLOCK_HEAD + length > file.size
        ? undefined
        : file.read(start + BLOCK_HEAD, length);
    }
    for (let length = BLOCK; length <= 4 * LIMITS.recordBytes; length *= 4) {
      const bytes = file.read(start, length);
      if (bytes.includes(END_OF_FILE)) return bytes.subarray(0, bytes.indexOf(END_OF_FILE));
      if (bytes.length < length) return bytes;
    }
    return undefined;
  };
}
