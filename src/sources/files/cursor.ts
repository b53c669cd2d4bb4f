import { KinsetError } from '../../core/errors';
import { LIMITS } from '../../core/record-layout';
import { grouped } from '../../core/wording';
import type { FileBytes } from './file-bytes';

const [FIRST_WINDOW, WINDOW] = [1 << 16, 1 << 20];

/** One record's bytes, without its framing. */
export interface Span {
  bytes: Buffer;
  from: number;
  to: number;
}

export const spanOf = (bytes: Buffer): Span => ({ bytes, from: 0, to: bytes.length });

/** Where reading can go on: after `number` records. */
export interface Place {
  number: number;
  end: number;
  blockStart?: number;
  blockEnd?: number;
}

/** How a file is cut into records. */
export interface Framer {
  /** The stretch of the file that has records. */
  start: number;
  end: number;
  /** Where every record takes the same room, so that any can be found by its number. */
  stride?: number | undefined;
  /** Throws what is wrong with the file as a whole. */
  check?(): void;
  /** Finds the record at `cursor.start`, and sets the cursor's `from`, `to` and `end`. */
  cut(cursor: Cursor): void;
  /** What goes into the file for a record. `old` is the one that it replaces. */
  frame(record: Buffer, old?: Cursor): Buffer;
  /** What the last record lacks before another can follow it. */
  closing?: (() => Buffer) | undefined;
  /** Records come in blocks, with this before each. */
  blockWord?: ((length: number) => Buffer) | undefined;
}

/** Goes through a file's records. Its bytes are good only until the next step. */
export class Cursor implements Span, Place {
  bytes = Buffer.alloc(0);
  from = 0;
  to = 0;
  /** The record with its framing, in the file. */
  start = 0;
  end: number;
  number: number;
  blockStart: number;
  blockEnd: number;
  /** Where `bytes` begin in the file, and how many of them are filled. */
  offset = 0;
  filled = 0;
  private window = FIRST_WINDOW;

  constructor(
    readonly file: FileBytes,
    private readonly framer: Framer,
    place: Place = { number: 0, end: framer.start },
  ) {
    ({
      number: this.number,
      end: this.end,
      blockStart: this.blockStart = 0,
      blockEnd: this.blockEnd = 0,
    } = place);
  }

  get place(): Place {
    return { number: this.number, end: this.end, blockStart: this.blockStart, blockEnd: this.blockEnd };
  }

  next(): boolean {
    if (this.end >= this.framer.end) return false;
    this.start = this.end;
    this.number++;
    this.framer.cut(this);
    return true;
  }

  /** Has `length` bytes from the record's start at hand, or all that are left. Returns where they are in `bytes`. */
  need(length: number): number {
    const { start, framer } = this;
    if (start + length <= this.offset + this.filled) return start - this.offset;
    if (length > 2 * LIMITS.recordBytes) throw this.tooLong();
    if (this.filled > 0 && this.offset + this.filled >= framer.end) return start - this.offset;
    const size = Math.min(Math.max(length, this.window), framer.end - start);
    if (this.bytes.length < size) this.bytes = Buffer.allocUnsafe(size);
    this.file.readInto(this.bytes, start, size);
    this.offset = start;
    this.filled = size;
    this.window = Math.min(this.window * 4, WINDOW);
    return 0;
  }

  /** Whether the bytes at hand reach to the end of the records. */
  get seesEnd(): boolean {
    return this.offset + this.filled >= this.framer.end;
  }

  /** A copy of the record, which outlasts the next step. */
  copy(): Buffer {
    return Buffer.from(this.bytes.subarray(this.from, this.to));
  }

  private tooLong(): KinsetError {
    return this.error(`It has no end within ${grouped(LIMITS.recordBytes)} bytes.`);
  }

  error(problem: string, detail?: string): KinsetError {
    return new KinsetError(
      `${this.file.name}, record ${grouped(this.number)} at byte ${grouped(this.start)}: ${problem}`,
      { detail },
    );
  }
}
