import { isAscii, isUtf8 } from 'node:buffer';
import { KinsetError } from '../../../core/errors';
import { listed } from '../../../core/wording';
import { ENDING_NAMES, type PlainReading } from '../../../directory/utility-schemas';
import { fieldCodePage, type CodePage } from '../../../sources/files/code-pages';
import { Cursor, type Framer } from '../../../sources/files/cursor';
import { FileBytes } from '../../../sources/files/file-bytes';
import { marksOf } from '../../../sources/files/fixed/fixed-file';
import { fixedFramer, lengthsThatFit } from '../../../sources/files/framing/fixed-framing';
import { CR, firstEnding, LF, lineFramer } from '../../../sources/files/framing/line-framing';

type EndingName = (typeof ENDING_NAMES)[number];

export const ENDINGS: Record<EndingName, Buffer> = {
  crlf: Buffer.of(CR, LF),
  lf: Buffer.of(LF),
  cr: Buffer.of(CR),
  none: Buffer.alloc(0),
};
const EBCDIC_ENDINGS = [Buffer.of(0x15), Buffer.of(0x25), Buffer.of(CR, 0x25)];
const [SAMPLE_BYTES, SAMPLE_RECORDS] = [1 << 16, 50];

export const endingName = (ending: Buffer): string =>
  ENDING_NAMES.find((name) => ENDINGS[name].equals(ending)) ?? `hex ${ending.toString('hex')}`;

/** A file's records as bytes, with no layout: of one length, or lines. */
export class PlainFile {
  readonly page: CodePage;
  readonly ending: Buffer;
  readonly framer: Framer;
  readonly warnings: string[] = [];

  private constructor(
    readonly bytes: FileBytes,
    readonly length: number | undefined,
    { from, encoding }: PlainReading,
  ) {
    const [sample, whole] = [bytes.read(0, SAMPLE_BYTES), { start: 0, end: bytes.size }];
    this.page = fieldCodePage(encoding ?? likelyEncoding(sample));
    if (length === undefined) {
      const ending = from ? ENDINGS[from] : firstEnding(sample, marksOf(this.page));
      // A packed or binary field can hold the bytes of a line ending.
      if (bytes.size > 0 && (!ending?.length || (!from && (sample.includes(0) || this.page.isEbcdic))))
        throw new KinsetError(
          `${bytes.name} is not plain lines of text, so give its record length. Its ${bytes.size} bytes would fit ${listed(lengthsThatFit(bytes.size, 200).map(String), 'or')}.`,
          { field: 'recordLength' },
        );
      this.framer = lineFramer(bytes, whole, (this.ending = ending ?? ENDINGS.lf));
      return;
    }
    const candidates = [ENDINGS.crlf, ENDINGS.lf, ENDINGS.cr, ...(this.page.isEbcdic ? EBCDIC_ENDINGS : [])];
    const found = candidates.filter((ending) => this.hasAfter(length, ending));
    const fits = (ending: Buffer): boolean => bytes.size % (length + ending.length) === 0;
    this.ending = from
      ? ENDINGS[from]
      : (found.find(fits) ?? (fits(ENDINGS.none) ? undefined : found[0]) ?? ENDINGS.none);
    this.checkSize(length, sample);
    this.framer = fixedFramer(bytes, whole, length, this.ending);
    const inside =
      from || this.ending.length > 0
        ? undefined
        : candidates.find((ending) => bytes.size > length && this.hasAfter(length - ending.length, ending));
    if (inside)
      this.warnings.push(
        `Each record ends in ${endingName(inside)}, which is kept as data. If it is a line ending, the record length is ${length - inside.length}.`,
      );
  }

  static async open(path: string, reading: PlainReading): Promise<PlainFile> {
    const bytes = await FileBytes.open(path);
    try {
      return new PlainFile(bytes, reading.recordLength, reading);
    } catch (error) {
      bytes.close();
      throw error;
    }
  }

  private hasAfter(length: number, ending: Buffer): boolean {
    const stride = length + ending.length;
    const count = Math.min(SAMPLE_RECORDS, Math.floor(this.bytes.size / stride));
    return (
      count > 0 &&
      Array.from({ length: count }, (_, at) => at * stride + length).every((at) =>
        this.bytes.read(at, ending.length).equals(ending),
      )
    );
  }

  private checkSize(length: number, sample: Buffer): void {
    const [{ size, name }, extra] = [this.bytes, this.ending.length];
    if (size % (length + extra) === 0) return;
    const ending = firstEnding(sample);
    const line = ending ? sample.indexOf(ending) : 0;
    const isRegular = ending && line > 0 && line !== length && this.hasAfter(line, ending);
    const lengths = isRegular
      ? `${line}, with ${endingName(ending)}`
      : listed(
          lengthsThatFit(size, length + extra)
            .filter((each) => each > extra)
            .map((each) => String(each - extra)),
          'or',
        );
    const stride =
      extra > 0
        ? `${length + extra}, the record length ${length} and its ${endingName(this.ending)}`
        : `the record length ${length}`;
    throw new KinsetError(
      `${name} has ${size} bytes, which is no multiple of ${stride}. Lengths that would fit: ${lengths}.`,
      { field: 'recordLength' },
    );
  }

  cursor(): Cursor {
    return new Cursor(this.bytes, this.framer);
  }

  /** Bytes that are not text are dots, so that each byte has one column. */
  shown(record: Buffer): string {
    return Array.from(record, (_, at) =>
      this.page.slice(record, at, at + 1).replace(/^[^\x20-\x7e\xa1-\xac\xae-\xff]+$/, '·'),
    ).join('');
  }
}

function likelyEncoding(sample: Buffer): string {
  const count = (test: (byte: number) => boolean): number =>
    sample.reduce((sum, byte) => sum + Number(test(byte)), 0);
  const [ebcdic, ascii] = [
    count((byte) => byte === 0x40 || (byte >= 0xf0 && byte <= 0xf9)),
    count((byte) => byte === 0x20 || (byte >= 0x30 && byte <= 0x39)),
  ];
  return ebcdic > ascii && !(isUtf8(sample) && ascii > 0)
    ? 'cp037'
    : isAscii(sample) || !isUtf8(sample)
      ? 'latin1'
      : 'utf-8';
}

/** The digits and the sign of a packed field, or nothing if it is not one. */
export function unpacked(bytes: Buffer): { digits: string; isNegative: boolean } | undefined {
  const [, digits, sign = ''] = /^(\d+)([a-f])$/.exec(bytes.toString('hex')) ?? [];
  return digits === undefined ? undefined : { digits, isNegative: /[bd]/.test(sign) };
}
