import type { Cursor, Framer } from '../cursor';
import type { FileBytes } from '../file-bytes';
import type { Stretch } from './fixed-framing';

export const [CR, LF] = [0x0d, 0x0a];
const SAMPLE = 1 << 16;
const NOTHING = Buffer.alloc(0);

/** The first line's ending. `marks` are the bytes that may end one, the likeliest first. */
export function firstEnding(sample: Buffer, marks: readonly number[] = [LF, CR]): Buffer | undefined {
  const mark = marks.find((each) => sample.includes(each));
  if (mark === undefined) return undefined;
  return mark !== CR && sample[sample.indexOf(mark) - 1] === CR ? Buffer.of(CR, mark) : Buffer.of(mark);
}

/** What a line-based framer does when it writes: an old line keeps its ending, and a new one gets the usual. */
export function lineWriting(
  file: FileBytes,
  { start, end }: Stretch,
  ending: Buffer,
): Pick<Framer, 'frame' | 'closing'> {
  const endingOf = (old: Cursor): Buffer => old.bytes.subarray(old.to, old.end - old.offset);
  return {
    frame: (record, old) => Buffer.concat([record, old ? endingOf(old) : ending]),
    closing: () =>
      end === start || [CR, LF, ending.at(-1)].includes(file.read(end - 1, 1)[0]) ? NOTHING : ending,
  };
}

/** Lines that end in the last byte of `ending`, with or without a CR before it. */
export function lineFramer(file: FileBytes, stretch: Stretch, ending: Buffer): Framer {
  const mark = ending.at(-1) ?? LF;
  return {
    ...stretch,
    ...lineWriting(file, stretch, ending),
    cut(cursor) {
      for (let wanted = 1; ; wanted = 2 * (cursor.filled - cursor.from) + 1) {
        cursor.from = cursor.need(wanted);
        const found = cursor.bytes.indexOf(mark, cursor.from);
        const isFound = found >= 0 && found < cursor.filled;
        if (!isFound && !cursor.seesEnd) continue;
        cursor.to = isFound ? found : cursor.filled;
        cursor.end = cursor.offset + cursor.to + Number(isFound);
        if (isFound && cursor.to > cursor.from && cursor.bytes[cursor.to - 1] === CR) cursor.to--;
        return;
      }
    },
  };
}

/** What is left of a stretch without some lines at its start and at its end. */
export function withoutLines(file: FileBytes, stretch: Stretch, mark: number, first = 0, last = 0): Stretch {
  let { start, end } = stretch;
  for (let left = first; left > 0 && start < end;) {
    const found = file.read(start, Math.min(SAMPLE, end - start)).indexOf(mark);
    start = Math.min(end, start + (found < 0 ? SAMPLE : found + 1));
    if (found >= 0) left--;
  }
  for (let left = last; left > 0 && start < end; left--) {
    const from = Math.max(start, end - SAMPLE);
    end = from + file.read(from, end - from - 1).lastIndexOf(mark) + 1;
  }
  return { start, end };
}

/** DOS programs may put Ctrl-Z after the last line. */
export function withoutEndMark(file: FileBytes, { start, end }: Stretch): Stretch {
  const [before, last] = end - start > 1 ? file.read(end - 2, 2) : [];
  return { start, end: last === 0x1a && (before === LF || before === CR) ? end - 1 : end };
}
