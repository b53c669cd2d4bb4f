import { isNumeric } from '../../../core/column-type';
import { itemAt } from '../../../core/errors';
import { hexOf, valueText, type Value } from '../../../core/value';
import { INVALID, type Codec } from '../codecs/codec';
import { signedDigits } from '../codecs/decimal-codecs';
import { FAILED, LINE_ROOM, type LineEncoder, type LineStyle } from '../line-style';
import type { Shape } from './shape';
import type { Slot } from './slots';
import { loadKernel } from '../../../core/webassembly';

// kernels/fixed-lines.ts does the work. Its memory has three tables, the fields, their marks, the lines and the records.

interface Kernel {
  setUp(fields: number, blank: number, isJson: boolean): void;
  encode(record: number, first: number, at: number): number;
  stoppedAt(): number;
}

const [OTHER, TEXT, ZONED, PACKED, BINARY] = [0, 1, 2, 3, 4];
const [TABLE, FIELD_WORDS, WINDOW] = [256, 8, 1 << 18];
const BAD = 0xff;

function kindOf({ field, length }: Slot, isLittleEndian: boolean): number {
  const { type, form, scale = 0, sign = 'none', precision = length } = field;
  if (form && form !== 'native') return OTHER;
  if (type === 'CHR') return TEXT;
  if (scale < 0 || (sign !== 'none' && sign !== 'trailing')) return OTHER;
  if (type === 'BIN') return isLittleEndian || length > 8 ? OTHER : BINARY;
  if (scale > Math.min(precision, type === 'NUM' ? length : 2 * length - 1)) return OTHER;
  return type === 'NUM' ? ZONED : type === 'DEC' ? PACKED : OTHER;
}

function loadedKernel({ shown, options, length }: Shape, style: LineStyle) {
  const { page, littleEndian } = options;
  const marksAt = 3 * TABLE + 4 * FIELD_WORDS * style.marks.length;
  const linesAt = marksAt + style.overhead;
  const recordsAt = linesAt + LINE_ROOM;
  const loaded = loadKernel('fixed-lines', recordsAt + length + WINDOW);
  if (!loaded) return undefined;
  const [kernel, memory] = [loaded.exports as Kernel, loaded.memory];
  kernel.setUp(shown.length, page.blank, style.isJson);

  memory.set(page.ascii.map((code) => (style.isPlain(code) ? code : BAD)));
  memory.set(
    page.ascii.map((code) => (code >= 0x30 && code <= 0x39 ? code : BAD)),
    TABLE,
  );
  memory.set(signedDigits(page), 2 * TABLE);
  const fields = new Int32Array(memory.buffer, 3 * TABLE, FIELD_WORDS * style.marks.length);
  let markAt = marksAt;
  for (const [index, mark] of style.marks.entries()) {
    const slot = shown[index];
    fields.set([markAt, mark.length], FIELD_WORDS * (index + 1) - 2);
    markAt += mark.copy(memory, markAt);
    if (!slot) break;
    const digits = 2 * slot.length - 1;
    const { scale = 0, sign = 'none', precision = digits } = slot.field;
    const kind = kindOf(slot, Boolean(littleEndian));
    fields.set(
      [kind, slot.offset, slot.length, scale, Number(sign !== 'none'), digits - precision],
      FIELD_WORDS * index,
    );
  }
  return { kernel, memory, linesAt, recordsAt };
}

export function fixedEncoder(shape: Shape, style: LineStyle): LineEncoder | undefined {
  const loaded = shape.isPlain && !shape.options.codecOf ? loadedKernel(shape, style) : undefined;
  if (!loaded) return undefined;
  const { kernel, memory, linesAt, recordsAt } = loaded;
  const mostBytes = shape.shown.reduce((sum, { length }) => sum + 6 * length + 100, style.overhead);
  const written = (value: Value, { type }: Codec): Buffer => {
    if (value === null) return style.nothing;
    if (value instanceof Uint8Array) return style.text(`\\x${hexOf(value).toLowerCase()}`);
    const isBare =
      type.kind === 'boolean' || (isNumeric(type) && (typeof value !== 'number' || Number.isFinite(value)));
    return isBare ? Buffer.from(valueText(value)) : style.text(valueText(value));
  };
  // The stretch of the file that the kernel has.
  let [loadedFrom, loadedTo] = [0, 0];

  return {
    lines: memory.subarray(linesAt, recordsAt),
    encode({ bytes, from, to, offset, filled }, start, faults) {
      if (to - from !== shape.length || start + mostBytes > LINE_ROOM) return FAILED;
      if (offset + to > loadedTo) {
        loadedFrom = offset + from;
        loadedTo = loadedFrom + bytes.copy(memory, recordsAt, from, Math.min(filled, to + WINDOW));
      }
      const record = recordsAt + offset + from - loadedFrom;
      let blanks = 0;
      let end = kernel.encode(record, 0, linesAt + start);
      while (end < 0) {
        const index = kernel.stoppedAt();
        const { codec, offset: field } = itemAt(shape.shown, index);
        const value = codec.read(bytes, from + field);
        if (value === INVALID) return FAILED;
        if (value === null) blanks++;
        end = kernel.encode(record, index + 1, written(value, codec).copy(memory, -end) - end);
      }
      for (; blanks > 0; blanks--) faults.note('blank');
      return end - linesAt;
    },
  };
}
