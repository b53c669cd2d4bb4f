import { extname } from 'node:path';
import type { ColumnType } from '../../../core/column-type';
import { KinsetError } from '../../../core/errors';
import type { Field, Reading } from '../../../core/record-layout';
import { counted, excerpt } from '../../../core/wording';
import type { CodePage } from '../code-pages';
import { fileType } from '../codecs/codec';
import {
  dateNotation,
  LOGICAL_NOTATION,
  numberNotation,
  TEXT_NOTATION,
  USUAL_DATE,
} from '../codecs/notations';
import { Cursor, type Framer } from '../cursor';
import type { FileBytes } from '../file-bytes';
import { firstEnding, LF, withoutEndMark, withoutLines } from '../framing/line-framing';
import type { Delimiters } from '../layouts/layout';
import type { RecordFile } from '../record-file';
import { csvLayout, QUOTE, SEPARATORS } from './csv-layout';
import { DelimitedFormat, type DelimitedField } from './delimited-format';
import { delimitedEncoder } from './line-encoder';
import { BARE, NONE, Splitter } from './splitter';
import { textEncoding } from './text-encoding';
import { notationFor, ValueProfile } from './value-types';

const CRLF = Buffer.from('\r\n');
const WIDEST_NUMBER = 38;

export interface KnownColumn {
  name: string;
  type: ColumnType;
}

const skipping =
  (splitter: Splitter): RecordFile['skips'] =>
  (record, faults) => {
    const isEmpty = splitter.at(record).isEmpty(record);
    if (isEmpty) faults.note('empty');
    return isEmpty;
  };

/** Every value counts, since one that a sample missed, such as 00123, would otherwise be changed. */
function profiled(
  file: FileBytes,
  framer: Framer,
  splitter: Splitter,
  width: number,
  mayHaveCommas: boolean,
): ValueProfile[] {
  const profiles = Array.from({ length: width }, () => new ValueProfile(mayHaveCommas));
  const { starts, ends, kinds } = splitter;
  for (const cursor = new Cursor(file, framer); cursor.next();) {
    if (splitter.isEmpty(cursor)) continue;
    for (let index = 0; index < splitter.count; index++) {
      const inset = kinds[index] === BARE ? 0 : 1;
      profiles[index]?.add(cursor.bytes, (starts[index] ?? 0) + inset, (ends[index] ?? 0) - inset);
    }
  }
  return profiles;
}

function decimalMark(
  file: FileBytes,
  profiles: readonly ValueProfile[],
  headings: readonly string[],
  separator: string,
): 'point' | 'comma' {
  const commas = profiles.filter(({ withComma, hasComma }) => withComma.areAll && hasComma);
  const points = profiles.filter(({ withPoint }) => withPoint.areAll && withPoint.hasFraction);
  const [first] = commas;
  if (!first || points.some(({ withComma }) => !withComma.areAll)) return 'point';
  const doubtful =
    points[0] ??
    (separator !== ';' && commas.every(({ withComma }) => withComma.scale === 3) ? first : undefined);
  if (!doubtful) return 'comma';
  const [name, mark] = [
    headings[profiles.indexOf(doubtful)] || `column ${profiles.indexOf(doubtful) + 1}`,
    doubtful === first ? 'comma' : 'point',
  ];
  throw new KinsetError(
    `In ${file.name}, the ${mark} in ${name} could mark decimals or thousands. Give --decimal comma or --decimal point.`,
    { field: 'decimal' },
  );
}

/** A file that describes itself. With `known` columns it is not read through for their types. */
export function openCsv(file: FileBytes, given: Reading, known?: readonly KnownColumn[]): RecordFile {
  const { own, page, start: first } = textEncoding(file, given.encoding);
  const ending = firstEnding(file.read(0, 1 << 16)) ?? CRLF;
  const all = withoutLines(
    file,
    withoutEndMark(file, { start: first, end: file.size }),
    ending.at(-1) ?? LF,
    given.fileHeader,
    given.fileTrailer,
  );
  const isTabbed = /^\.(tsv|tab)$/i.test(extname(file.path.replace(/\.gz$/i, '')));
  const { separator, headings, headerAt, start, titles, isSpaced } = csvLayout(
    file,
    all,
    page,
    given,
    isTabbed ? '\t' : undefined,
  );
  const splitter = new Splitter({
    separator: separator.charCodeAt(0),
    quote: QUOTE,
    skipsBlanks: isSpaced,
    isSpaced,
  });
  const framer = splitter.framer(file, { start, end: all.end }, ending);
  framer.closing = splitter.framer(file, all, ending).closing;

  const mayHaveCommas = given.decimal ? given.decimal === 'comma' : separator !== ',';
  const profiles =
    known || given.allText ? [] : profiled(file, framer, splitter, headings.length, mayHaveCommas);
  const decimal = given.decimal ?? decimalMark(file, profiles, headings, separator);
  // A separator at the end of every line makes no column.
  const isSpare =
    headerAt !== undefined &&
    headings.length > 1 &&
    headings.at(-1) === '' &&
    (known ? known.length < headings.length : profiles.at(-1)?.hasValues === false);
  const fields = headings.slice(0, isSpare ? -1 : undefined).map((name, index) => ({
    name,
    notation: notationFor(
      known?.[index]?.type ?? profiles[index]?.typeOf(decimal) ?? TEXT_NOTATION.type,
      decimal,
    ),
  }));
  const format = new DelimitedFormat(fields, splitter, page, { charset: own });
  const headerLine = headerAt === undefined ? 0 : file.lineAt(headerAt) - (given.fileHeader ?? 0);
  const facts = [
    ...[
      own.name,
      SEPARATORS[separator] ?? `"${separator}" between fields`,
      ...(decimal === 'comma' ? ['decimal commas'] : []),
    ],
    headerLine === 0
      ? 'no header'
      : `the header in line ${headerLine}${titles > 0 ? `, below ${counted(titles, 'line')} of title` : ''}`,
  ];
  const mixed = format.columns.flatMap(({ name, type: { kind, scale }, index }) => {
    const { stray, withPoint, withComma } = profiles[index] ?? {};
    if (stray !== undefined && kind === 'text')
      return `${name} as text, since it has ${excerpt(stray)} among numbers`;
    const numbers = decimal === 'point' ? withPoint : withComma;
    return scale && numbers && numbers.scale === undefined
      ? `${name} as numbers that all get ${counted(scale, 'decimal')}`
      : [];
  });
  const reading = { ...given, from: 'csv' as const, encoding: own.name, separator, headerLine, decimal };
  const usual = { encoding: 'utf-8', separator: isTabbed ? '\t' : ',', headerLine: 1, decimal: 'point' };
  return {
    ...{
      bytes: file,
      framer,
      reading,
      how: [...facts, ...mixed.slice(0, 3)].join(', '),
      skips: skipping(splitter),
    },
    format,
    lineEncoder: (style) =>
      !known && decimal === 'point' ? delimitedEncoder(format.columns, splitter, page, style) : undefined,
    isNotable:
      mixed.length > 0 ||
      Object.entries(usual).some(
        ([name, value]) =>
          given[name as keyof typeof usual] === undefined && reading[name as keyof typeof usual] !== value,
      ),
  };
}

export function describedFields(fields: readonly Field[]): DelimitedField[] {
  return fields.map(({ name, column, type, length: most, scale = 0, picture = USUAL_DATE }) => {
    const text = { ...TEXT_NOTATION, type: fileType({ kind: 'text', length: most }) };
    const notation =
      type === 'NUM'
        ? numberNotation(most ?? WIDEST_NUMBER, scale)
        : type === 'DAT'
          ? dateNotation(picture, true)
          : type === 'LOG'
            ? LOGICAL_NOTATION
            : text;
    return { name: column ?? name, notation, most };
  });
}

/** The records of a .dmt file, and what ends each when it is written. */
function describedFormat(
  fields: readonly Field[],
  { record, field = ',', quote = '"' }: Delimiters,
  page: CodePage,
) {
  const code = (mark: string): number => (mark === '' ? NONE : mark.charCodeAt(0));
  const recordEnd = record === undefined ? undefined : Buffer.from(record, 'latin1');
  const splitter = new Splitter({
    separator: code(field),
    quote: code(quote),
    recordEnd,
    fieldCount: fields.length,
    skipsBlanks: true,
  });
  const ending = record === '' ? Buffer.from(field, 'latin1') : recordEnd;
  return {
    splitter,
    ending,
    format: new DelimitedFormat(describedFields(fields), splitter, page, { isFlat: true }),
  };
}

export function openDescribed(
  file: FileBytes,
  fields: readonly Field[],
  delimiters: Delimiters,
  given: Reading,
  topOffset = 0,
): RecordFile {
  const { own, page, start } = textEncoding(file, given.encoding ?? 'latin1');
  const {
    splitter,
    format,
    ending = firstEnding(file.read(0, 1 << 16)) ?? CRLF,
  } = describedFormat(fields, delimiters, page);
  const all = withoutEndMark(file, { start: Math.min(file.size, start + topOffset), end: file.size });
  const stretch = withoutLines(file, all, ending.at(-1) ?? LF, given.fileHeader, given.fileTrailer);
  const skips: RecordFile['skips'] = ({ from, to }, faults) => {
    if (from === to) faults.note('empty');
    return from === to;
  };
  return {
    bytes: file,
    format,
    skips,
    framer: splitter.framer(file, stretch, ending),
    reading: { ...given, encoding: own.name },
    how: `${own.name}, delimited`,
    isNotable: false,
  };
}
