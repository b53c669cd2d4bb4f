import { KinsetError } from '../../../core/errors';
import { LIMITS } from '../../../core/record-layout';
import { grouped } from '../../../core/wording';
import type { Cursor, Framer, Span } from '../cursor';
import type { FileBytes } from '../file-bytes';
import type { Stretch } from '../framing/fixed-framing';
import { CR, LF, lineWriting } from '../framing/line-framing';

export const NONE = -1;
export const [BARE, QUOTED, DOUBLED] = [0, 1, 2];
const SPACE = 0x20;

export interface Marks {
  separator: number;
  quote: number;
  /** Without one, any line ending. If it is empty, a record is `fieldCount` fields. */
  recordEnd?: Buffer | undefined;
  fieldCount?: number | undefined;
  /** Blanks before an opening quote do not count. */
  skipsBlanks?: boolean | undefined;
  /** Nor do those before any other field. */
  isSpaced?: boolean | undefined;
}

export class BadQuote extends KinsetError {}

/** Finds the fields of one delimited record, as offsets. Editing needs those, and no parser of strings gives them. */
export class Splitter {
  count = 0;
  /** Each field with its quotes. */
  readonly starts = new Int32Array(LIMITS.columns + 1);
  readonly ends = new Int32Array(LIMITS.columns + 1);
  readonly kinds = new Uint8Array(LIMITS.columns + 1);
  isAscii = true;
  /** Where the record ends, and where the next begins. */
  to = 0;
  next = 0;
  private last: Cursor | undefined;
  private readonly stops = new Uint8Array(256);

  constructor(readonly marks: Marks) {
    const { separator, recordEnd } = marks;
    for (const byte of [separator, ...(recordEnd?.subarray(0, 1) ?? [CR, LF])])
      if (byte !== NONE) this.stops[byte] = 1;
  }

  /** How many bytes at a place end a record. */
  private endingAt(bytes: Buffer, at: number, limit: number): number {
    const { recordEnd } = this.marks;
    if (recordEnd)
      return at + recordEnd.length <= limit && recordEnd.compare(bytes, at, at + recordEnd.length) === 0
        ? recordEnd.length
        : 0;
    return bytes[at] === LF ? 1 : bytes[at] !== CR ? 0 : at + 1 < limit && bytes[at + 1] === LF ? 2 : 1;
  }

  /** Returns false if the record may go on past `limit`, which is not so if that `isEnd`. */
  split(bytes: Buffer, from: number, limit: number, isEnd: boolean): boolean {
    const { starts, ends, kinds, stops } = this;
    const { separator, quote, skipsBlanks, isSpaced, recordEnd, fieldCount } = this.marks;
    let [at, count, seen] = [from, 0, 0];
    this.last = undefined;
    for (;;) {
      let start = at;
      if (skipsBlanks && separator !== SPACE) while (start < limit && bytes[start] === SPACE) start++;
      if (isSpaced) at = start;
      if (start < limit && bytes[start] === quote) {
        kinds[count] = QUOTED;
        for (at = start + 1; ; at += 2) {
          for (let byte; at < limit && (byte = bytes[at] ?? 0) !== quote; at++) seen |= byte;
          if (at >= limit && isEnd)
            throw new BadQuote(`The quote that opens field ${count + 1} is never closed.`);
          if (at + 1 >= limit || bytes[at + 1] !== quote || separator === NONE) break;
          kinds[count] = DOUBLED;
        }
        ends[count] = ++at;
        while (at < limit && bytes[at] === SPACE && separator !== SPACE) at++;
      } else {
        kinds[count] = BARE;
        for (start = at; ; at++) {
          for (let byte; at < limit && stops[(byte = bytes[at] ?? 0)] === 0; at++) seen |= byte;
          if (!recordEnd || at >= limit || bytes[at] === separator || this.endingAt(bytes, at, limit) > 0)
            break;
        }
        ends[count] = at;
      }
      starts[count++] = start;
      if (!isEnd && at + 8 >= limit) return false;
      const isSeparator = at < limit && bytes[at] === separator;
      const isFull = count === fieldCount && recordEnd?.length === 0;
      const ending = at >= limit || isSeparator ? 0 : this.endingAt(bytes, at, limit);
      if (at >= limit || ending > 0 || isFull) {
        this.count = count;
        this.to = at;
        this.next = at + ending + Number(isSeparator);
        this.isAscii = seen < 0x80;
        return true;
      }
      if (!isSeparator && (separator !== NONE || bytes[at] !== quote))
        throw new BadQuote(
          `Field ${count} goes on after its closing quote. A quote inside a field must be doubled.`,
        );
      if (count >= LIMITS.columns) throw new BadQuote(`It has more than ${grouped(LIMITS.columns)} fields.`);
      at += Number(isSeparator);
    }
  }

  /** Has the fields of a record at hand. Those of the one that was just cut still are. */
  at(record: Span): this {
    if (record !== this.last) this.split(record.bytes, record.from, record.to, true);
    return this;
  }

  /** A line with nothing on it but separators and blanks. */
  isEmpty({ bytes }: Span): boolean {
    for (let index = 0; index < this.count; index++)
      for (let at = this.starts[index] ?? 0; at < (this.ends[index] ?? 0); at++)
        if (bytes[at] !== SPACE) return false;
    return true;
  }

  framer(file: FileBytes, stretch: Stretch, ending: Buffer): Framer {
    const cut = (cursor: Cursor): void => {
      try {
        for (
          cursor.from = cursor.need(1);
          !this.split(cursor.bytes, cursor.from, cursor.filled, cursor.seesEnd);
        )
          cursor.from = cursor.need(2 * (cursor.filled - cursor.from) + 1);
      } catch (error) {
        throw error instanceof BadQuote
          ? new BadQuote(`${file.name}, line ${grouped(file.lineAt(cursor.start))}: ${error.message}`)
          : error;
      }
      cursor.to = this.to;
      cursor.end = cursor.offset + this.next;
      this.last = cursor;
    };
    return { ...stretch, ...lineWriting(file, stretch, ending), cut };
  }
}
