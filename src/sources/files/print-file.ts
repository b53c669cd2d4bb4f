import { setImmediate as nextTurn } from 'node:timers/promises';
import { KinsetError } from '../../core/errors';
import type { Reading } from '../../core/record-layout';
import { codePage, fieldCodePage, type CodePage } from './code-pages';
import { Cursor, type Framer } from './cursor';
import { textEncoding } from './delimited/text-encoding';
import { FileBytes } from './file-bytes';
import { detectedEncoding, marksOf } from './fixed/fixed-file';
import { fixedFramer } from './framing/fixed-framing';
import { bestForm, wordFramer } from './framing/length-words';
import { LF } from './framing/line-framing';
import { firstEnding, lineFramer, withoutEndMark } from './framing/line-framing';

const [LINES_PER_BATCH, TAB_STOP] = [2000, 8];

export type PrintReading = Pick<Reading, 'encoding' | 'framing' | 'recordLength' | 'rdw'>;

/** A line as it stands on paper: tabs are blanks, and a form feed takes no room. */
function asPrinted(line: string): string {
  if (!/[\t\f]/.test(line)) return line;
  return line
    .replaceAll('\f', '')
    .split('\t')
    .reduce((left, right) => left.padEnd(left.length + TAB_STOP - (left.length % TAB_STOP)) + right);
}

function framing(
  file: FileBytes,
  { encoding, framing: how, recordLength, rdw }: PrintReading,
): { framer: Framer; page: CodePage } {
  const whole = { start: 0, end: file.size };
  if (recordLength !== undefined || (how && how !== 'lines')) {
    const page = fieldCodePage(encoding ?? detectedEncoding(file.read(0, 1 << 16), file.name));
    if (how === 'rdw' || how === 'bdw')
      return { page, framer: wordFramer(whole, bestForm(file, whole, how === 'bdw', rdw).form) };
    if (recordLength === undefined)
      throw new KinsetError(`Without a layout, the records of ${file.name} need a recordLength.`);
    return { page, framer: fixedFramer(file, whole, recordLength) };
  }
  const given = encoding === undefined || /^utf-?16$/i.test(encoding) ? undefined : codePage(encoding);
  const { page, start } = given?.isEbcdic ? { page: given, start: 0 } : textEncoding(file, encoding);
  const ending = firstEnding(file.read(0, 1 << 16), marksOf(page)) ?? Buffer.of(LF);
  return { page, framer: lineFramer(file, withoutEndMark(file, { start, end: file.size }), ending) };
}

/** The lines of a printed report, in batches. */
export async function* printedLines(
  path: string,
  reading: PrintReading,
  isOnPaper = true,
): AsyncGenerator<string[]> {
  const file = await FileBytes.open(path);
  try {
    const { framer, page } = framing(file, reading);
    framer.check?.();
    let lines: string[] = [];
    for (const cursor = new Cursor(file, framer); cursor.next();) {
      const line = page.slice(cursor.bytes, cursor.from, cursor.to);
      if (lines.push(isOnPaper ? asPrinted(line) : line) < LINES_PER_BATCH) continue;
      yield lines;
      lines = [];
      await nextTurn();
    }
    yield lines;
  } finally {
    file.close();
  }
}
