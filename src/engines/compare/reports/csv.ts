import { isNumeric } from '../../../core/column-type';
import { KinsetError } from '../../../core/errors';
import { valueText } from '../../../core/value';
import { isChangedIn } from '../../../sources/comparison/comparison-file';
import { CHG, SRC } from '../../../sources/comparison/format';
import { checkCsvOptions, quoter } from '../../text-formats/row-format';
import type { ReportSettings } from '../compare-request';
import { plainText, type ReportRows } from './report-rows';

type CsvSettings = NonNullable<ReportSettings['csv']>;

export function checkCsvSettings(settings: CsvSettings): void {
  checkCsvOptions(settings);
  for (const field of ['keyLabel', 'linkLabel', 'changedLabel', 'equalLabel'] as const)
    if (Array.from(settings[field] ?? '').length > 1)
      throw new KinsetError('A label for a column or a value is one character.', { field });
}

/** Text is always in quotes and numbers never, and a label goes before the quote. */
export function* csvReport({ table, columns, lines }: ReportRows, settings: CsvSettings): Generator<string> {
  const { delimiter = ',', headerDelimiter = ',', header, labels, beginLabel, endLabel } = settings;
  const { keyLabel = '', linkLabel = '', changedLabel = '', equalLabel = '' } = settings;
  const quoted = quoter({ ...settings, spreadsheet: true });
  if (header) {
    const [begin, end] = [beginLabel, endLabel].map((label) => {
      const text = label?.replace(/\$table/gi, () => table.labels[0]);
      return !text
        ? []
        : [
            /^[\p{L}\p{N}_][\p{L}\p{N}_.: ]*$/u.test(text) && !text.includes(headerDelimiter)
              ? text
              : quoted(text),
          ];
    });
    const headings = columns.map(
      ({ name, label = name, status, isLink }) =>
        (status === 'MATCH' ? keyLabel : '') + (isLink ? linkLabel : '') + quoted(labels ? label : name),
    );
    yield `${[...(begin ?? []), quoted('Chg'), quoted('Src'), ...headings, ...(end ?? [])].join(headerDelimiter)}\r\n`;
  }
  for (const line of lines()) {
    const cells = columns.map((column) => {
      const value = line[column.index] ?? null;
      const text = value === null ? '' : plainText(value, column);
      const isNumber =
        (typeof value !== 'string' || isNumeric(column.type)) &&
        /^-?[\d.]+(e[+-]?\d+)?$/.test(text) &&
        !text.includes(delimiter);
      return (
        (isChangedIn(line, column) ? changedLabel : equalLabel) +
        (value === null || isNumber ? text : quoted(text))
      );
    });
    yield `${[quoted(` ${valueText(line[CHG] ?? '')} `), quoted(valueText(line[SRC] ?? '').padEnd(2)), ...cells].join(delimiter)}\r\n`;
  }
}
