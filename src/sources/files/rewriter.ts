import type { Cursor, Framer } from './cursor';
import { WORD } from './framing/length-words';
import type { RecordFile } from './record-file';

const FLUSH_AT = 1 << 18;
/** The usual size on z/OS, which fills half a track. */
const BLOCK_BYTES = 27_998;

/** Gathers small pieces into large writes. */
class Buffered {
  private readonly bytes = Buffer.allocUnsafe(FLUSH_AT);
  private size = 0;

  constructor(private readonly sink: (bytes: Buffer) => void) {}

  write(piece: Buffer): void {
    if (this.size + piece.length > FLUSH_AT) this.flush();
    if (piece.length > FLUSH_AT) this.sink(piece);
    else this.size += piece.copy(this.bytes, this.size);
  }

  flush(): void {
    if (this.size > 0) this.sink(this.bytes.subarray(0, this.size));
    this.size = 0;
  }
}

/** Writes new records, in blocks where the framing has those. */
class Appender {
  private block: Buffer[] = [];
  private size = 0;

  constructor(
    private readonly framer: Pick<Framer, 'frame' | 'blockWord'>,
    private readonly out: Buffered,
  ) {}

  add(record: Buffer): void {
    const framed = this.framer.frame(record);
    if (WORD + this.size + framed.length > BLOCK_BYTES) this.endBlock();
    this.addFramed(framed);
  }

  addFramed(framed: Buffer): void {
    if (!this.framer.blockWord) return this.out.write(framed);
    this.block.push(framed);
    this.size += framed.length;
  }

  endBlock(): void {
    if (this.size > 0 && this.framer.blockWord)
      for (const piece of [this.framer.blockWord(this.size), ...this.block]) this.out.write(piece);
    [this.block, this.size] = [[], 0];
  }
}

/** Writes a file again with some records changed, left out or added. Every other byte is copied. */
export class Rewriter {
  private readonly out: Buffered;
  private readonly appender: Appender;
  /** How much of the old file is dealt with, and the end of the block that this is in. */
  private done = 0;
  private blockEnd = 0;
  private isAppending = false;
  private hasLostEnd = false;

  constructor(
    private readonly file: RecordFile,
    sink: (bytes: Buffer) => void,
    added = 0,
  ) {
    this.out = new Buffered(sink);
    this.appender = new Appender(file.framer, this.out);
    const head = file.head?.(added);
    if (head) this.out.write(head);
    this.done = head?.length ?? 0;
  }

  private copyTo(offset: number): void {
    for (const chunk of this.file.bytes.chunks(this.done, offset)) {
      if (this.blockEnd > 0) this.appender.addFramed(chunk);
      else this.out.write(chunk);
    }
    this.done = Math.max(this.done, offset);
  }

  private leaveBlock(): void {
    if (this.blockEnd > 0) this.copyTo(this.blockEnd);
    this.appender.endBlock();
    this.blockEnd = 0;
  }

  /** In the order of the file. With no record, the old one is left out. */
  replace(old: Cursor, record: Buffer | undefined): void {
    const { framer } = this.file;
    if (framer.blockWord && old.blockEnd !== this.blockEnd) {
      this.leaveBlock();
      this.copyTo(old.blockStart);
      [this.done, this.blockEnd] = [old.blockStart + WORD, old.blockEnd];
    }
    this.copyTo(old.start);
    if (record) this.appender.addFramed(framer.frame(record, old));
    this.done = old.end;
    this.hasLostEnd = !record && old.end >= framer.end;
  }

  append(record: Buffer): void {
    const { framer } = this.file;
    if (!this.isAppending) {
      this.leaveBlock();
      this.copyTo(framer.end);
      if (framer.closing && !this.hasLostEnd) this.out.write(framer.closing());
      this.isAppending = true;
    }
    this.appender.add(record);
  }

  finish(): void {
    this.leaveBlock();
    this.copyTo(this.file.bytes.size);
    this.out.flush();
  }
}
