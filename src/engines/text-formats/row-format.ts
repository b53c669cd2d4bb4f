import { isNumeric } from '../../core/column-type';
import { KinsetError } from '../../core/errors';
import { escapeRegExp } from '../../core/names';
import type { Column } from '../../core/table';
import { hexOf, valueAt, valueText, type Row, type Value } from '../../core/value';

export type TextFormat = 'csv' | 'jsonl';

export interface RowFormat {
  header: string;
  line: (row: Row) => string;
}

/** Each departs from RFC 4180. */
export interface CsvOptions {
  delimiter?: string | undefined;
  quote?: string | undefined;
  /** Goes before a quote inside a field, in place of a second quote. */
  escape?: string | undefined;
  headerDelimiter?: string | undefined;
  /** In place of the columns' names. With none there is no header. */
  headings?: readonly string[] | undefined;
  /** Text that a spreadsheet would take for a formula gets an apostrophe before it. */
  spreadsheet?: boolean | undefined;
}

const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i;
const FORMULA = /^(?![+-]?\d+(\.\d+)?(e[+-]?\d+)?$)[=+\-@\t\r]/i;

export function plainText(value: NonNullable<Value>, { type }: Column): string {
  if (typeof value === 'string') return type.fixed ? value.replace(/ +$/, '') : value;
  return value instanceof Uint8Array ? `\\x${hexOf(value).toLowerCase()}` : valueText(value, type.scale);
}

export function checkCsvOptions({
  delimiter = ',',
  quote = '"',
  escape = quote,
  headerDelimiter = delimiter,
}: CsvOptions): void {
  for (const [field, mark] of Object.entries({ delimiter, quote, escape, headerDelimiter })) {
    const name = field.replace('rD', 'r d');
    if (!/^[^\r\n\p{L}\p{N}]$/u.test(mark))
      throw new KinsetError(`The ${name} must be one character, and neither a letter nor a digit.`, {
        field,
      });
    if (field.endsWith('imiter') && [quote, escape].includes(mark))
      throw new KinsetError(`The ${name} must differ from the quote and the escape.`, { field });
  }
}

const guarded = (text: string, { spreadsheet }: CsvOptions): string =>
  spreadsheet && FORMULA.test(text) ? `'${text}` : text;

/** Puts any text in quotes. */
export function quoter(options: CsvOptions): (text: string) => string {
  const { quote = '"', escape = quote } = options;
  const escaped = new RegExp([quote, escape].map(escapeRegExp).join('|'), 'g');
  return (text) => quote + guarded(text, options).replace(escaped, (mark) => escape + mark) + quote;
}

/** Empty text is quoted, which is what tells it from NULL. */
function fieldWriter(delimiter: string, options: CsvOptions): (text: string) => string {
  const { quote = '"', escape = quote } = options;
  const special = new RegExp(
    `[\\r\\n]|${[...new Set([delimiter, quote, escape])].map(escapeRegExp).join('|')}`,
  );
  const quoted = quoter(options);
  return (given) => {
    const text = guarded(given, options);
    return text === '' || special.test(text) ? quoted(given) : text;
  };
}

export function csvFormat(columns: readonly Column[], options: CsvOptions = {}): RowFormat {
  const {
    delimiter = ',',
    headerDelimiter = delimiter,
    headings = columns.map(({ name }) => name),
  } = options;
  const field = fieldWriter(delimiter, options);
  const mayBeInNumber = /[-+.]/.test(delimiter);
  return {
    header:
      headings.length > 0
        ? `${headings.map(fieldWriter(headerDelimiter, options)).join(headerDelimiter)}\r\n`
        : '',
    line(row) {
      let [line, separator] = ['', ''];
      for (const column of columns) {
        const value = row[column.index] ?? null;
        const text = value === null ? '' : plainText(value, column);
        line +=
          separator +
          (value === null || (typeof value !== 'string' && typeof value !== 'object' && !mayBeInNumber)
            ? text
            : field(text));
        separator = delimiter;
      }
      return `${line}\r\n`;
    },
  };
}

export function jsonValue(value: Value, column: Column): string {
  if (value === null) return 'null';
  const text = plainText(value, column);
  if (column.type.kind === 'boolean' && (value === 'true' || value === 'false')) return value;
  const isNumber = typeof value === 'string' ? isNumeric(column.type) : !(value instanceof Uint8Array);
  return isNumber && JSON_NUMBER.test(text) ? text : JSON.stringify(text);
}

/** RFC 4180 CSV with a header, or one flat JSON object a line. Numbers keep their digits; bytes are `\x` and hex. */
export function rowFormat(format: TextFormat, columns: readonly Column[]): RowFormat {
  if (format === 'csv') return csvFormat(columns);
  const members = columns.map((column) => ({ column, key: `${JSON.stringify(column.name)}:` }));
  return {
    header: '',
    line: (row) =>
      `{${members.map(({ column, key }) => key + jsonValue(valueAt(row, column.index), column)).join(',')}}\n`,
  };
}
