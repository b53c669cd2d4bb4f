import { KinsetError } from '../../../core/errors';
import { counted, grouped, listed } from '../../../core/wording';
import type { Framer, Span } from '../cursor';
import type { FileBytes } from '../file-bytes';
import { Undecodable } from '../undecodable';

export interface Stretch {
  start: number;
  end: number;
}

const MOST_SUGGESTIONS = 6;

/** The record lengths that divide a size, those nearest to the one that was tried. */
export function lengthsThatFit(size: number, tried: number): number[] {
  const divisors = new Set<number>();
  for (let length = 1; length * length <= size; length++)
    if (size % length === 0) divisors.add(length).add(size / length);
  return [...divisors]
    .filter((length) => length > 1 || size === 1)
    .sort((a, b) => Math.abs(a - tried) - Math.abs(b - tried))
    .slice(0, MOST_SUGGESTIONS)
    .sort((a, b) => a - b);
}

/** Records of one length, each perhaps followed by the same line ending. */
export function fixedFramer(
  file: FileBytes,
  { start, end }: Stretch,
  length: number,
  ending: Buffer = Buffer.alloc(0),
): Framer {
  const stride = length + ending.length;
  return {
    start,
    end,
    stride,
    check() {
      const size = end - start;
      if (size % stride === 0) return;
      throw new Undecodable(
        `${file.name} has ${size} bytes, which is no multiple of the record length ${stride}. Lengths that would fit: ${listed(lengthsThatFit(size, stride).map(String), 'or')}.`,
        1,
        `${counted(Math.floor(size / stride), 'whole record')} would leave ${counted(size % stride, 'byte')}. Check the layout, or give --record-length, --framing, --file-header or --file-trailer.`,
      );
    },
    cut(cursor) {
      cursor.from = cursor.need(stride);
      cursor.to = Math.min(cursor.from + length, cursor.filled);
      cursor.end = cursor.start + stride;
      if (ending.length > 0 && cursor.bytes[cursor.from + stride - 1] !== ending.at(-1))
        throw cursor.error(`Unlike those before, it has no line ending after ${counted(length, 'byte')}.`);
    },
    frame: (record) => (ending.length > 0 ? Buffer.concat([record, ending]) : record),
  };
}

/** Records that tell their own length: by a field, or by the counts of their arrays. */
export function measuredFramer(
  { start, end }: Stretch,
  longest: number,
  measure: (head: Span) => number,
): Framer {
  return {
    start,
    end,
    cut(cursor) {
      const from = cursor.need(longest);
      let length;
      try {
        length = measure({ bytes: cursor.bytes, from, to: cursor.filled });
      } catch (error) {
        throw error instanceof KinsetError ? cursor.error(error.message) : error;
      }
      if (length < 1 || cursor.start + length > end)
        throw cursor.error(
          `It would be ${grouped(length)} bytes long, and the file has ${grouped(end - cursor.start)} left.`,
        );
      cursor.from = cursor.need(length);
      cursor.to = cursor.from + length;
      cursor.end = cursor.start + length;
    },
    frame: (record) => record,
  };
}
