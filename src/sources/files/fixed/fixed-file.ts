import { isUtf8 } from 'node:buffer';
import { KinsetError } from '../../../core/errors';
import { unknownName } from '../../../core/names';
import type { Field, Reading } from '../../../core/record-layout';
import { valueText } from '../../../core/value';
import { counted } from '../../../core/wording';
import { fieldCodePage, type CodePage } from '../code-pages';
import { INVALID } from '../codecs/codec';
import { spanOf, type Framer, type Span } from '../cursor';
import type { FileBytes } from '../file-bytes';
import { fixedFramer, measuredFramer, type Stretch } from '../framing/fixed-framing';
import { bestForm, VARIANT_NAMES, wordFramer } from '../framing/length-words';
import { CR, firstEnding, LF, lineFramer, withoutEndMark, withoutLines } from '../framing/line-framing';
import { isEndOfRecord } from '../layouts/format-file';
import { UNHEEDED, type RecordFile, type RecordFormat } from '../record-file';
import { fieldTree } from './field-tree';
import { fixedEncoder } from './line-encoder';
import { Shape } from './shape';

const SAMPLE = 1 << 16;
const [EBCDIC_NL, EBCDIC_LF] = [0x15, 0x25];

export interface FixedLayout {
  fields: readonly Field[];
  /** It is by the rules of format files. */
  isFlat?: boolean | undefined;
}

export const hasTightArrays = ({ occurs, framing = 'fixed', lengthField }: Reading): boolean =>
  occurs ? occurs === 'tight' : framing !== 'fixed' || lengthField !== undefined;

export function shapeOf({ fields, isFlat }: FixedLayout, reading: Reading): Shape {
  const { encoding = 'cp037', recordPrefix: prefix } = reading;
  return new Shape(fields, {
    ...reading,
    page: fieldCodePage(encoding),
    isFlat,
    isTight: hasTightArrays(reading),
    prefix,
  });
}

/** Blanks, digits and letters are on one side of a line in ASCII, and on the other in EBCDIC. */
export function detectedEncoding(sample: Buffer, name: string): string {
  let [ascii, ebcdic] = [0, 0];
  for (const byte of sample) {
    if (byte === 0x40 || (byte >= 0x81 && byte <= 0xf9 && (byte & 15) <= 9 && byte >> 4 !== 0xb)) ebcdic++;
    else if (byte >= 0x20 && byte <= 0x7a) ascii++;
  }
  const text = sample.subarray(0, sample.findLastIndex((byte) => byte < 0x80) + 1);
  if (sample.length === 0) return 'latin1';
  if (isUtf8(text) && ascii > 0 && !sample.includes(0))
    return text.some((byte) => byte >= 0x80) ? 'utf-8' : 'latin1';
  if (ebcdic > 2 * ascii) return 'cp037';
  if (ascii > 2 * ebcdic) return 'latin1';
  throw new KinsetError(
    `${name} could be in EBCDIC or in ASCII. Say which: --encoding cp037 or --encoding latin1.`,
    { field: 'encoding' },
  );
}

/** The line ending that follows every so many bytes, if one does. */
function regularEnding(
  sample: Buffer,
  size: number,
  length: number,
  marks: readonly number[],
): Buffer | undefined {
  return marks
    .flatMap((mark) => (mark === CR ? [Buffer.of(CR)] : [Buffer.of(CR, mark), Buffer.of(mark)]))
    .find((ending) => {
      const stride = length + ending.length;
      for (let at = stride; at <= sample.length; at += stride)
        if (!ending.equals(sample.subarray(at - ending.length, at))) return false;
      return size % stride === 0 && sample.length >= stride;
    });
}

export const marksOf = ({ isEbcdic }: CodePage): number[] =>
  isEbcdic ? [EBCDIC_NL, EBCDIC_LF, LF] : [LF, CR];

const areAllText = (fields: readonly Field[]): boolean =>
  fields.every(({ type }) => !['DEC', 'BIN', 'FLT', 'OTH'].includes(type));

/** A header and a trailer count lines if the file has those, so that must be settled first. */
function hasLinesBetween(file: FileBytes, start: number, { fields }: FixedLayout, reading: Reading): boolean {
  const { fileHeader, fileTrailer, encoding = '', recordLength, lengthField, recordPrefix = 0 } = reading;
  if (!(fileHeader || fileTrailer) || recordLength !== undefined || lengthField !== undefined) return false;
  const [marks, head] = [marksOf(fieldCodePage(encoding)), file.read(start, SAMPLE)];
  const mark = firstEnding(head, marks)?.at(-1);
  if (mark === undefined || fields.some(isEndOfRecord)) return false;
  const inner = withoutLines(file, { start, end: file.size }, mark, fileHeader, fileTrailer);
  const size = inner.end - inner.start;
  const sample = file.read(inner.start, Math.min(SAMPLE, size));
  return (
    regularEnding(sample, size, recordPrefix + fieldTree(fields).length, marks) !== undefined ||
    (size > 0 && areAllText(fields) && !head.includes(0))
  );
}

function detectedFraming(
  file: FileBytes,
  stretch: Stretch,
  sample: Buffer,
  { fields }: FixedLayout,
  reading: Reading,
): NonNullable<Reading['framing']> {
  const { recordLength, recordPrefix = 0, lengthField, rdw, encoding = '' } = reading;
  if (recordLength !== undefined || lengthField !== undefined || fields.some(isEndOfRecord)) return 'fixed';
  const [size, length, page] = [
    stretch.end - stretch.start,
    recordPrefix + fieldTree(fields).length,
    fieldCodePage(encoding),
  ];
  const isWhole = size % length === 0;
  // A file of whole records may start with a binary field that only looks like a length.
  const mayHaveWords =
    rdw !== undefined ||
    !isWhole ||
    !['BIN', 'OTH'].includes(fields.find(({ type }) => type !== 'GRP')?.type ?? '');
  if (mayHaveWords && bestForm(file, stretch, true, rdw).holds) return 'bdw';
  if (rdw !== undefined || (mayHaveWords && bestForm(file, stretch, false).holds)) return 'rdw';
  if (regularEnding(sample, size, length, marksOf(page))) return 'lines';
  const isAllText = areAllText(fields);
  const endsLine = size > 0 && marksOf(page).includes(file.read(stretch.end - 1, 1)[0] ?? 0);
  const hasLines = firstEnding(sample, marksOf(page)) !== undefined && !sample.includes(0);
  return hasLines && (endsLine || (isAllText && !isWhole && !page.isEbcdic)) && (isAllText || !isWhole)
    ? 'lines'
    : 'fixed';
}

/** `FIELD`, `FIELD+4` or `FIELD-2`. */
function lengthByField(shape: Shape, lengthField: string): (head: Span) => number {
  const [, short = '', added = '0'] = /^(.*?)\s*([+-]\s*\d+)?$/.exec(lengthField) ?? [];
  const whole = shape.slotNamed(lengthField);
  const slot = whole ?? shape.slotNamed(short);
  if (!slot)
    throw unknownName(
      `The layout has no field ${short}.`,
      short,
      shape.fields.map(({ name }) => name),
    );
  return ({ bytes, from, to }) => {
    const value = from + slot.offset + slot.length > to ? null : slot.codec.read(bytes, from + slot.offset);
    if (value === null || value === INVALID || !/^\d+$/.test(valueText(value)))
      throw new KinsetError(`${slot.label} holds no length.`);
    return Number(value) + (whole ? 0 : Number(added.replace(/\s/g, '')));
  };
}

interface Framed {
  framer: Framer;
  how: string;
  /** Makes a record fit the framing, or throws. */
  fit?: (record: Buffer) => Buffer;
  rdw?: Reading['rdw'];
}

function paddingTo(length: number, { blank }: CodePage): (record: Buffer) => Buffer {
  return (record) => {
    if (record.subarray(length).some((byte) => byte !== blank))
      throw new KinsetError(`The record would be longer than ${counted(length, 'byte')}.`);
    return record.length >= length
      ? record.subarray(0, length)
      : Buffer.concat([record, Buffer.alloc(length - record.length, blank)]);
  };
}

function framedByLines(
  file: FileBytes,
  shape: Shape,
  { fileHeader, fileTrailer }: Reading,
  topOffset: number,
): Framed {
  const { page } = shape.options;
  const hasMark = file.read(topOffset, 3).toString('hex') === 'efbbbf';
  const all = withoutEndMark(file, { start: topOffset + (hasMark ? 3 : 0), end: file.size });
  const head = file.read(all.start, Math.max(SAMPLE, 2 * shape.length + 4));
  const found =
    regularEnding(head, all.end - all.start, shape.length, marksOf(page)) ??
    firstEnding(head, marksOf(page)) ??
    Buffer.of(page.isEbcdic ? EBCDIC_NL : LF);
  const stretch = withoutLines(file, all, found.at(-1) ?? LF, fileHeader, fileTrailer);
  const sample = file.read(stretch.start, Math.min(head.length, stretch.end - stretch.start));
  // Then a packed field may hold the byte of a line ending, and any line can be found by its number.
  const regular =
    shape.placement.isFixed &&
    regularEnding(sample, stretch.end - stretch.start, shape.length, marksOf(page));

  const fit = (record: Buffer): Buffer => {
    if (record.includes(found.at(-1) ?? LF))
      throw new KinsetError('The record would have a line ending inside it.');
    return record;
  };
  if (!regular) return { framer: lineFramer(file, stretch, found), how: 'lines', fit };
  return {
    framer: fixedFramer(file, stretch, shape.length, regular),
    how: `lines of ${counted(shape.length, 'byte')}`,
    ...(areAllText(shape.fields) ? { fit } : {}),
  };
}

function framed(file: FileBytes, stretch: Stretch, shape: Shape, reading: Reading): Framed {
  const { framing, recordLength, lengthField, rdw } = reading;
  if (framing === 'rdw' || framing === 'bdw') {
    const { form, holds } = bestForm(file, stretch, framing === 'bdw', rdw);
    const other =
      holds || stretch.start === stretch.end
        ? undefined
        : [framing === 'bdw', framing !== 'bdw']
            .map((isBlocked) => bestForm(file, stretch, isBlocked))
            .find((each) => each.holds)?.form;
    const check = (): void => {
      if (!other) return;
      throw new KinsetError(
        `The length words of ${file.name} are not as given, but ${VARIANT_NAMES[other.variant]}: use --framing ${other.isBlocked ? 'bdw' : 'rdw'} --rdw ${other.variant}.`,
      );
    };
    return {
      framer: { ...wordFramer(stretch, form), check },
      how: `${framing.toUpperCase()} (${VARIANT_NAMES[form.variant]})`,
      rdw: form.variant,
    };
  }
  const isSelfDelimiting = recordLength === undefined && shape.placement.isTight && !shape.placement.isFixed;
  if (lengthField === undefined && !isSelfDelimiting) {
    const length = recordLength ?? shape.length;
    const hasEndMark =
      (stretch.end - stretch.start) % length === 1 && file.read(stretch.end - 1, 1)[0] === 0x1a;
    const framer = fixedFramer(file, { ...stretch, end: stretch.end - Number(hasEndMark) }, length);
    return {
      framer,
      how: `fixed records of ${counted(length, 'byte')}`,
      fit: paddingTo(length, shape.options.page),
    };
  }
  const invalid = (problem: string): never => {
    throw new KinsetError(problem);
  };
  const measure =
    lengthField === undefined
      ? (head: Span) => shape.measure(head, { ...UNHEEDED, invalid })
      : lengthByField(shape, lengthField);
  return {
    framer: measuredFramer(stretch, shape.length, measure),
    how: `records as long as ${lengthField ?? 'their counts'} says`.replace('counts says', 'counts say'),
    fit: (record) => paddingTo(measure(spanOf(record)), shape.options.page)(record),
  };
}

export function openFixed(
  file: FileBytes,
  layout: FixedLayout,
  given: Reading,
  topOffset = 0,
): RecordFile & { shape: Shape } {
  const { fileHeader = 0, fileTrailer = 0 } = given;
  const [start, end] = [topOffset + fileHeader, file.size - fileTrailer];
  if (start > end && file.size > 0 && given.framing !== 'lines')
    throw new KinsetError(
      `${file.name} has ${counted(file.size, 'byte')}, which is less than its header and trailer.`,
    );
  const stretch = start > end ? { start: 0, end: 0 } : { start, end };
  const sample = file.read(stretch.start, Math.min(SAMPLE, stretch.end - stretch.start));
  const encoding = fieldCodePage(given.encoding ?? detectedEncoding(sample, file.name)).name;
  const framing =
    given.framing ??
    (hasLinesBetween(file, Math.min(topOffset, file.size), layout, { ...given, encoding })
      ? 'lines'
      : detectedFraming(file, stretch, sample, layout, { ...given, encoding }));
  const reading = { ...given, encoding, framing };
  const shape = shapeOf(layout, reading);
  const { framer, how, fit, rdw } =
    framing === 'lines'
      ? framedByLines(file, shape, reading, Math.min(topOffset, file.size))
      : framed(file, stretch, shape, reading);
  const format: RecordFormat = {
    ...{
      columns: shape.columns,
      structure: shape.structure,
      decode: shape.decode.bind(shape),
      inspect: shape.inspect.bind(shape),
    },
    encode(row, before) {
      const record = shape.encode(row, before);
      return record === before ? record : (fit?.(record) ?? record);
    },
  };
  return {
    ...{ bytes: file, framer, format, shape, reading: { ...reading, rdw }, how: `${encoding}, ${how}` },
    isNotable:
      given.encoding === undefined ||
      (given.framing === undefined && framing !== 'fixed') ||
      (rdw !== undefined && rdw !== (given.rdw ?? 'ibm')),
    skips:
      framing === 'lines' && framer.stride === undefined
        ? ({ from, to }, faults) => {
            if (from === to) faults.note('empty');
            return from === to;
          }
        : undefined,
    lineEncoder: (style) => fixedEncoder(shape, style),
  };
}
