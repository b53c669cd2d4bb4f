import { constants } from 'node:fs';
import { open, type FileHandle } from 'node:fs/promises';
import { alignedBytes } from '../../../core/webassembly';

const [BLOCK, SECTOR] = [4 << 20, 4096];
const LONGEST_ENDING = 2;

/**
 * Fills one block while the other is being written. Whole sectors go straight to the disk where the file system allows:
 * the file must reach it anyway, and a large one would push everything else out of the cache.
 */
export class BlockWriter {
  private block = alignedBytes(BLOCK);
  private spare = alignedBytes(BLOCK);
  private filled = 0;
  private position = 0;
  private writing: Promise<unknown> = Promise.resolve();

  private constructor(
    private readonly cached: FileHandle,
    private readonly direct: FileHandle | undefined,
    private readonly ending: Buffer,
  ) {}

  static async open(path: string, ending: Buffer): Promise<BlockWriter> {
    const direct = await open(path, constants.O_WRONLY | constants.O_DIRECT).catch(() => undefined);
    return new BlockWriter(await open(path, constants.O_WRONLY), direct, ending);
  }

  hasRoom(length: number): boolean {
    return this.filled + length + LONGEST_ENDING <= this.block.length;
  }

  add(bytes: Buffer, from: number, to: number, ending = this.ending): void {
    this.filled += bytes.copy(this.block, this.filled, from, to);
    for (let at = 0; at < ending.length; at++) this.block[this.filled++] = ending[at] ?? 0;
  }

  /** What the direct way refuses or leaves takes the usual one, which tells of any real failure. */
  private async write(bytes: Buffer, position: number, direct?: FileHandle): Promise<void> {
    let done =
      (await direct?.write(bytes, 0, bytes.length, position).catch(() => undefined))?.bytesWritten ?? 0;
    while (done < bytes.length)
      done += (await this.cached.write(bytes, done, bytes.length - done, position + done)).bytesWritten;
  }

  /** Makes room for a record of some length. */
  async flush(length: number): Promise<void> {
    await this.writing;
    const [full, whole, room] = [
      this.block,
      this.filled - (this.filled % SECTOR),
      SECTOR + length + LONGEST_ENDING,
    ];
    this.writing = this.write(full.subarray(0, whole), this.position, this.direct);
    // Its failure is met at the next flush.
    this.writing.catch(() => undefined);
    [this.block, this.spare] = [room > this.spare.length ? alignedBytes(room) : this.spare, full];
    this.filled = full.copy(this.block, 0, whole, this.filled);
    this.position += whole;
  }

  async end(): Promise<void> {
    await this.flush(0);
    await this.writing;
    await this.write(this.block.subarray(0, this.filled), this.position);
  }

  async close(): Promise<void> {
    await this.writing.catch(() => undefined);
    await Promise.all([this.cached.close(), this.direct?.close()]);
  }
}
