import { isNumeric } from '../../core/column-type';
import type { Column } from '../../core/table';
import { hexOf, valueAt, valueText, type Row, type Value } from '../../core/value';

export type TextFormat = 'csv' | 'jsonl';

export interface RowFormat {
  header: string;
  line: (row: Row) => string;
}

const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i;

function plainText(value: NonNullable<Value>, { type }: Column): string {
  if (value instanceof Uint8Array) return `\\x${hexOf(value).toLowerCase()}`;
  return typeof value === 'string' && type.fixed ? value.replace(/ +$/, '') : valueText(value, type.scale);
}

/** Empty text is quoted, which is what tells it from NULL. */
function csvField(text: string): string {
  return text === '' || /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function jsonValue(value: Value, column: Column): string {
  if (value === null) return 'null';
  const text = plainText(value, column);
  if (column.type.kind === 'boolean' && (value === 'true' || value === 'false')) return value;
  const isNumber = typeof value === 'string' ? isNumeric(column.type) : !(value instanceof Uint8Array);
  return isNumber && JSON_NUMBER.test(text) ? text : JSON.stringify(text);
}

/** RFC 4180 CSV with a header, or one flat JSON object a line. Numbers keep their digits; bytes are `\x` and hex. */
export function rowFormat(format: TextFormat, columns: readonly Column[]): RowFormat {
  if (format === 'csv') {
    const field = (value: Value, column: Column): string =>
      value === null ? '' : csvField(plainText(value, column));
    return {
      header: `${columns.map((column) => csvField(column.name)).join(',')}\r\n`,
      line: (row) => `${columns.map((column) => field(valueAt(row, column.index), column)).join(',')}\r\n`,
    };
  }
  const members = columns.map((column) => ({ column, key: `${JSON.stringify(column.name)}:` }));
  return {
    header: '',
    line: (row) =>
      `{${members.map(({ column, key }) => key + jsonValue(valueAt(row, column.index), column)).join(',')}}\n`,
  };
}
