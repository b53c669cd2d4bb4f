import { KinsetError } from '../../../core/errors';
import type { Column } from '../../../core/table';
import { sameValue, type Value } from '../../../core/value';
import { counted, excerpt } from '../../../core/wording';
import type { CodePage } from '../code-pages';
import { INVALID } from '../codecs/codec';
import type { Notation } from '../codecs/notations';
import { spanOf, type Span } from '../cursor';
import {
  UNHEEDED,
  uniqueNamer,
  type Draft,
  type Faults,
  type FieldView,
  type RecordFormat,
} from '../record-file';
import { BARE, DOUBLED, NONE, type Splitter } from './splitter';

export interface DelimitedField {
  name: string;
  notation: Notation;
  /** Characters beyond this are dropped. */
  most?: number | undefined;
}

export const columnsOf = (fields: readonly DelimitedField[], charset?: CodePage): Column[] => {
  const unique = uniqueNamer();
  return fields.map(({ name, notation: { type } }, index) => ({
    ...{ name: unique(name || `column_${index + 1}`), index, type, nullable: true },
    charset: type.kind === 'text' ? charset : undefined,
  }));
};

/** Records whose fields stand between separators. */
export class DelimitedFormat implements RecordFormat {
  readonly columns: Column[];
  private readonly quote: string;

  constructor(
    private readonly fields: readonly DelimitedField[],
    private readonly splitter: Splitter,
    private readonly page: CodePage,
    /** With `isFlat`, all text is written in quotes, and empty text is not told from NULL. */
    private readonly style: { isFlat?: boolean; charset?: CodePage } = {},
  ) {
    this.columns = columnsOf(fields, style.charset ?? page);
    this.quote = splitter.marks.quote === NONE ? '' : page.decode(Buffer.of(splitter.marks.quote));
  }

  texts(record: Span): string[] {
    const { count, starts, ends, kinds, isAscii } = this.splitter.at(record);
    const { bytes, from, to } = record;
    const line = isAscii ? bytes.toString('latin1', from, to) : undefined;
    const texts: string[] = [];
    for (let index = 0; index < count; index++) {
      const inset = kinds[index] === BARE ? 0 : 1;
      const start = (starts[index] ?? 0) + inset;
      const end = (ends[index] ?? 0) - inset;
      const text =
        line === undefined ? this.page.slice(bytes, start, end) : line.slice(start - from, end - from);
      texts.push(kinds[index] === DOUBLED ? text.replaceAll(this.quote + this.quote, this.quote) : text);
    }
    return texts;
  }

  decode(record: Span, faults: Faults): Value[] {
    const { fields, splitter, style } = this;
    const row: Value[] = this.texts(record);
    if (row.length !== fields.length) {
      if (row.length < fields.length) faults.note('short');
      else if (style.isFlat || row.slice(fields.length).some((text) => text !== ''))
        faults.invalid(`It has ${counted(row.length, 'field')}, and the table has ${fields.length}.`);
      while (row.length < fields.length) row.push(null);
      row.length = fields.length;
    }
    for (let index = 0; index < fields.length; index++) {
      const [field, given] = [fields[index], row[index]];
      if (!field || typeof given !== 'string') continue;
      const { notation, most } = field;
      const text =
        most !== undefined && given.length > most ? Array.from(given).slice(0, most).join('') : given;
      if (text !== given) faults.note('cut');
      if (notation.type.kind === 'text') {
        row[index] = text === '' && splitter.kinds[index] === BARE && !style.isFlat ? null : text;
        continue;
      }
      const bare = style.isFlat ? text.trim() : text;
      const value = bare === '' ? null : notation.parse(bare);
      if (value === INVALID)
        faults.invalid(`${field.name} holds ${excerpt(text)}, which is not ${notation.expects}.`);
      row[index] = value === INVALID ? null : value;
    }
    return row;
  }

  private written(
    value: Value,
    { name, notation, most = Infinity }: DelimitedField,
    wasQuoted: boolean,
  ): Buffer {
    const { quote, page, style } = this;
    const { separator, recordEnd } = this.splitter.marks;
    try {
      const text = value === null ? '' : notation.format(value);
      if (text.length > most && Array.from(text).length > most)
        throw new KinsetError(`${excerpt(text)} is longer than ${most}.`);
      const [bytes, isText] = [page.encode(text), notation.type.kind === 'text'];
      const needsQuotes =
        bytes.includes(separator === NONE ? '\r' : separator) ||
        (recordEnd?.length ? bytes.includes(recordEnd) : /[\r\n]/.test(text));
      if (quote === '' && needsQuotes)
        throw new KinsetError(`${excerpt(text)} has a delimiter in it, and the file has no quotes.`);
      const wantsQuotes = style.isFlat
        ? isText || separator === NONE
        : value !== null && (wasQuoted || text === '');
      return quote !== '' && (needsQuotes || wantsQuotes || text.includes(quote))
        ? page.encode(quote + text.replaceAll(quote, quote + quote) + quote)
        : bytes;
    } catch (error) {
      throw error instanceof KinsetError ? new KinsetError(`${name}: ${error.message}`) : error;
    }
  }

  encode(row: Draft, before?: Buffer): Buffer {
    const old = before && this.decode(spanOf(before), UNHEEDED);
    const isKept = (index: number): boolean =>
      old !== undefined && (row[index] === undefined || sameValue(row[index], old[index] ?? null));
    if (before && this.fields.every((_, index) => isKept(index))) return before;
    const { starts, ends, kinds, marks } = this.splitter;
    const count = before ? this.splitter.count : 0;
    const separator = marks.separator === NONE ? Buffer.alloc(0) : Buffer.of(marks.separator);
    const pieces = this.fields.flatMap((field, index) => {
      const old = before && index < count ? before : undefined;
      const gap = old?.subarray(ends[index - 1] ?? 0, starts[index]) ?? separator.subarray(0, index);
      return [
        gap,
        old && isKept(index)
          ? old.subarray(starts[index], ends[index])
          : this.written(row[index] ?? null, field, old !== undefined && kinds[index] !== BARE),
      ];
    });
    return Buffer.concat([
      ...pieces,
      ...(before && count >= this.fields.length ? [before.subarray(ends[this.fields.length - 1])] : []),
    ]);
  }

  inspect(record: Span): FieldView[] {
    const row = this.decode(record, UNHEEDED);
    const [texts, { starts, ends }] = [this.texts(record), this.splitter];
    return Array.from({ length: Math.max(texts.length, row.length) }, (_, index): FieldView => {
      const [column, text, value] = [this.columns[index], texts[index], row[index] ?? null];
      const [start = record.to, end = record.to] = text === undefined ? [] : [starts[index], ends[index]];
      return {
        ...{
          name: column?.name ?? `(field ${index + 1})`,
          type: column?.type.declared.replace(' BLOB', '') ?? '',
          value,
        },
        ...{ offset: start - record.from, bytes: Buffer.from(record.bytes.subarray(start, end)) },
        state:
          text === undefined
            ? 'missing'
            : value !== null
              ? 'value'
              : text.trim() === ''
                ? 'blank'
                : 'invalid',
        remark: value === null ? (this.fields[index]?.notation.expects ?? 'under a heading') : '',
      };
    });
  }
}
