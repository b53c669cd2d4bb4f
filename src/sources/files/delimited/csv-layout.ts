import { KinsetError } from '../../../core/errors';
import type { Reading } from '../../../core/record-layout';
import { listed } from '../../../core/wording';
import type { CodePage } from '../code-pages';
import { Cursor } from '../cursor';
import type { FileBytes } from '../file-bytes';
import type { Stretch } from '../framing/fixed-framing';
import { DelimitedFormat } from './delimited-format';
import { BadQuote, Splitter } from './splitter';

// What separates the fields of a file that nothing describes, and where its header is.

export const SEPARATORS: Record<string, string> = {
  ',': 'commas',
  ';': 'semicolons',
  '\t': 'tabs',
  '|': 'bars',
};
export const QUOTE = 0x22;
const RECORDS_SAMPLED = 200;
const MOST_TITLE_LINES = 20;
const DATA = /^[+-]?\d[\d.,]*$|^\d{4}-\d\d-\d\d/;

interface Line {
  cells: string[];
  start: number;
  end: number;
}

interface Candidate {
  separator: string;
  /** From the first line of the table on, without empty ones. */
  lines: Line[];
  titles: number;
  width: number;
  /** The share of the lines that are that wide. */
  evenness: number;
}

export interface CsvLayout {
  separator: string;
  headings: string[];
  /** Where the header is, if there is one, and where the data begins. */
  headerAt: number | undefined;
  start: number;
  titles: number;
  /** The header has a blank after each separator. */
  isSpaced?: boolean;
}

function separatorNamed(text: string): string {
  const separator = /^(tab|\\t)$/i.test(text) ? '\t' : text;
  if (/^[\t -~]$/.test(separator) && !/["\p{L}\p{N}]/u.test(separator)) return separator;
  throw new KinsetError(
    'The separator must be tab, or one ASCII character that is no letter, digit or quote.',
    { field: 'separator' },
  );
}

function sampled(
  file: FileBytes,
  stretch: Stretch,
  page: CodePage,
  separator: string,
): { lines: Line[]; isBroken: boolean } {
  const splitter = new Splitter({ separator: separator.charCodeAt(0), quote: QUOTE });
  const [format, cursor] = [
    new DelimitedFormat([], splitter, page),
    new Cursor(file, splitter.framer(file, stretch, Buffer.alloc(0))),
  ];
  const lines: Line[] = [];
  try {
    while (lines.length < RECORDS_SAMPLED && cursor.next())
      if (!splitter.isEmpty(cursor))
        lines.push({ cells: format.texts(cursor), start: cursor.start, end: cursor.end });
  } catch (error) {
    if (!(error instanceof BadQuote)) throw error;
    return { lines, isBroken: true };
  }
  return { lines, isBroken: false };
}

function candidate(
  separator: string,
  { lines: all, isBroken }: ReturnType<typeof sampled>,
  mayHaveTitles: boolean,
): Candidate {
  const counts = new Map<number, number>();
  for (const { cells } of all) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  // Among lines of one field, two wider ones at the end are a table under its title.
  const endsWide = all.length <= MOST_TITLE_LINES && all.slice(-2).every(({ cells }) => cells.length > 1);
  const ranked = [...counts]
    .filter(([size]) => size > 1 || !endsWide)
    .sort((a, b) => b[1] - a[1] || b[0] - a[0]);
  const width = ranked[0]?.[0] ?? 0;
  const isTitle = ({ cells }: Line): boolean => {
    const filled = cells.filter((cell) => cell.trim() !== '').length;
    return (
      width > 1 &&
      ((filled === 1 && cells[0] !== '' && !DATA.test(cells[0] ?? '')) ||
        (cells.length < width && (width > 3 || cells.length === 1 || cells[1]?.startsWith(' ') === true)))
    );
  };
  const first = mayHaveTitles ? all.slice(0, MOST_TITLE_LINES + 1).findIndex((line) => !isTitle(line)) : 0;
  const lines = all.slice(Math.max(first, 0));
  const evenness =
    lines.filter(({ cells }) => cells.length === width).length / (lines.length + Number(isBroken) || 1);
  return { separator, lines, titles: Math.max(first, 0), width, evenness };
}

function best(file: FileBytes, candidates: readonly Candidate[]): Candidate {
  const isData = ({ lines: [first] }: Candidate): number =>
    Number(first?.cells.some((cell) => DATA.test(cell)));
  const order = (a: Candidate, b: Candidate): number =>
    Math.round(10 * (b.evenness - a.evenness)) || isData(a) - isData(b) || a.titles - b.titles;
  const splitting = candidates
    .filter(({ width, lines, titles }) => width > 1 && (lines.length > 1 || titles === 0))
    .sort(order);
  const [first, second] = splitting;
  const tied = first && second ? splitting.filter((each) => order(first, each) === 0) : [];
  if (tied.length > 1) {
    const names = tied.map(({ separator }) => SEPARATORS[separator] ?? separator);
    throw new KinsetError(
      `The fields of ${file.name} could be separated by ${listed(names, 'or by')}. Say which (--separator).`,
      { field: 'separator' },
    );
  }
  const single = candidates.filter(({ width }) => width <= 1).sort(order)[0];
  return first ?? single ?? { ...(candidates[0] as Candidate), titles: 0 };
}

/** A header has words where the lines below have numbers, or no numbers at all, or a run of years. */
function hasHeader({ lines: [first, ...rest] }: Candidate, mustShow = false): boolean {
  const cells = first?.cells ?? [];
  const numbers = cells.filter((cell) => DATA.test(cell));
  const headsNumbers = (cell: string, index: number): boolean => {
    const below = rest.map((line) => line.cells[index] ?? '').filter(Boolean);
    return cell !== '' && !DATA.test(cell) && below.length > 0 && below.every((each) => DATA.test(each));
  };
  const areYears =
    numbers.length > 1 &&
    numbers.every((cell, index) => /^(19|20)\d\d$/.test(cell) && Number(cell) === Number(numbers[0]) + index);
  return (numbers.length === 0 && !mustShow) || areYears || cells.some(headsNumbers);
}

export function csvLayout(
  file: FileBytes,
  all: Stretch,
  page: CodePage,
  { separator: given, headerLine }: Reading,
  usual: string | undefined,
): CsvLayout {
  const head = file.read(all.start, 1 << 16).toString('latin1');
  // Excel reads and writes this first line.
  const hint = /^"?sep=([\t -~])"?(\r\n|\r|\n)/i.exec(head);
  const skipped = headerLine
    ? new RegExp(`^(?:[^\\r\\n]*(?:\\r\\n|\\r(?!\\n)|\\n)){${headerLine - 1}}`).exec(head)?.[0]
    : (hint?.[0] ?? '');
  if (skipped === undefined)
    throw new KinsetError(`${file.name} has no line ${headerLine ?? 0} for its header.`, {
      field: 'headerLine',
    });
  const stretch = { ...all, start: all.start + skipped.length };
  const known =
    given === undefined
      ? (hint?.[1] ?? (usual && head.includes(usual) ? usual : undefined))
      : separatorNamed(given);
  const candidates = (known ? [known] : Object.keys(SEPARATORS)).map((each) =>
    candidate(each, sampled(file, stretch, page, each), headerLine === undefined),
  );
  const chosen = best(file, candidates);
  const {
    separator,
    titles,
    width,
    lines: [first],
  } = chosen;
  if (!first) {
    // The first line is broken, and reading it says how.
    const splitter = new Splitter({ separator: separator.charCodeAt(0), quote: QUOTE });
    for (const cursor = new Cursor(file, splitter.framer(file, stretch, Buffer.alloc(0))); cursor.next(););
    throw new KinsetError(`${file.name} is empty, so it has no columns.`);
  }
  // Over two columns of words, a line with one word is as likely a header as a title.
  if (
    width === 2 &&
    titles === 1 &&
    file.lineAt(first.start) === 2 &&
    hasHeader(chosen) &&
    !hasHeader(chosen, true)
  )
    throw new KinsetError(
      `The first line of ${file.name} could be its header or a title. Say where the header is (--header-line), or its --separator.`,
      { field: 'headerLine' },
    );
  if (headerLine === undefined ? hasHeader(chosen) : headerLine > 0)
    return {
      separator,
      titles,
      isSpaced: width > 1 && first.cells.slice(1).every((cell) => cell.startsWith(' ')),
      headings: first.cells.map((cell) =>
        cell.trim().replace(/^"(.*)"$/, (all, inner: string) => (cell.startsWith(' ') ? inner : all)),
      ),
      headerAt: first.start,
      start: first.end,
    };
  if (titles > 0)
    throw new KinsetError(
      `${file.name} has fewer fields in its first line than in line ${file.lineAt(first.start)}, which is data. Say where its header is (--header-line, 0 for none), or its --separator.`,
      { field: 'headerLine' },
    );
  return {
    separator,
    titles,
    headings: Array<string>(Math.max(width, first.cells.length)).fill(''),
    headerAt: undefined,
    start: first.start,
  };
}
