import { isUtf8 } from 'node:buffer';
import type { Column } from '../../../core/table';
import type { CodePage } from '../code-pages';
import { FAILED, LINE_ROOM, put, QUOTE, type LineEncoder, type LineStyle } from '../line-style';
import { BARE, DOUBLED, type Splitter } from './splitter';

const [MINUS, POINT, ZERO] = [0x2d, 0x2e, 0x30];
const [TEXT, DATE, NUMBER] = [0, 1, 2];

/** For a file whose every value has been seen to be of its column's type, so that a number needs no reading. */
export function delimitedEncoder(
  columns: readonly Column[],
  splitter: Splitter,
  page: CodePage,
  style: LineStyle,
): LineEncoder {
  const { marks, nothing, isJson, overhead } = style;
  const sorts = Uint8Array.from(columns, ({ type: { kind } }) =>
    kind === 'text' ? TEXT : kind === 'date' ? DATE : NUMBER,
  );
  const scales = Int32Array.from(columns, ({ type }) => type.scale ?? 0);
  const isOdd = Uint8Array.from({ length: 256 }, (_, byte) =>
    Number(byte < 0x80 ? !style.isPlain(byte) : page.units !== undefined),
  );
  const { starts, ends, kinds } = splitter;
  const into = Buffer.allocUnsafe(LINE_ROOM);
  return {
    lines: into,
    encode(record, start) {
      const { bytes, from, to } = record;
      const { count, isAscii } = splitter.at(record);
      if (count !== sorts.length || start + overhead + 6 * (to - from) > into.length) return FAILED;
      if (!isAscii && !page.units && !isUtf8(bytes.subarray(from, to))) return FAILED;
      let at = start;
      for (let index = 0; index < count; index++) {
        const sort = sorts[index];
        const inset = kinds[index] === BARE ? 0 : 1;
        const first = (starts[index] ?? 0) + inset;
        const end = (ends[index] ?? 0) - inset;
        const scale = scales[index] ?? 0;
        at = put(marks[index], into, at);
        if (first === end && (inset === 0 || sort !== TEXT)) {
          at = put(nothing, into, at);
          continue;
        }
        if (
          sort === NUMBER &&
          ((scale > 0 && (end - scale <= first || bytes[end - scale - 1] !== POINT)) ||
            (bytes[first] === MINUS && bytes[first + 1] === ZERO))
        )
          return FAILED;
        const valueAt = at;
        const isQuoted = sort !== NUMBER && (isJson || first === end);
        let odd = 0;
        if (isQuoted) into[at++] = QUOTE;
        for (let place = first; place < end; place++) odd |= isOdd[(into[at++] = bytes[place] ?? 0)] ?? 0;
        if (isQuoted) into[at++] = QUOTE;
        if (odd === 0) continue;
        const text = page.slice(bytes, first, end);
        at =
          valueAt +
          style.text(kinds[index] === DOUBLED ? text.replaceAll('""', '"') : text).copy(into, valueAt);
      }
      return put(marks[count], into, at);
    },
  };
}
