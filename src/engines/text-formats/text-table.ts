import { isNumeric } from '../../core/column-type';
import type { Column } from '../../core/table';
import { clip, pad, textWidth, withStandIns } from '../../core/text-width';
import { hexOf, valueAt, valueText, type Row } from '../../core/value';
import type { RowFormat } from './row-format';

const WIDEST_PADDING = 60;

/** Texts in columns that are each as wide as their widest. */
export function alignedLines(rows: readonly (readonly string[])[]): string[] {
  const shown = rows.map((cells) => cells.map(withStandIns));
  const widths = (shown[0] ?? []).map((_, index) =>
    shown.reduce((most, cells) => Math.max(most, textWidth(cells[index] ?? '')), 0),
  );
  return shown.map((cells) =>
    cells
      .map((cell, index) => pad(cell, widths[index] ?? 0))
      .join('  ')
      .trimEnd(),
  );
}

/** Aligned columns for a person to read, as wide as some first rows need. Only `mostWidth` ever cuts a value. */
export function textTable(
  columns: readonly Column[],
  sample: readonly Row[],
  mostWidth = Infinity,
): RowFormat {
  const cell = (row: Row, { index, type }: Column): string => {
    const value = valueAt(row, index);
    const text =
      value instanceof Uint8Array
        ? `\\x${hexOf(value).toLowerCase()}`
        : valueText(value ?? 'NULL', type.scale);
    return withStandIns(mostWidth === Infinity || isNumeric(type) ? text : clip(text, mostWidth));
  };
  const widths = columns.map((column) =>
    sample.reduce(
      (most, row) => Math.max(most, Math.min(textWidth(cell(row, column)), WIDEST_PADDING)),
      textWidth(column.name),
    ),
  );
  const alignsRight = columns.map(
    ({ type, index }) => isNumeric(type) || ['bigint', 'number'].includes(typeof sample[0]?.[index]),
  );
  const line = (texts: string[]): string =>
    `${texts
      .map((text, index) => pad(text, widths[index] ?? 0, alignsRight[index] ? 'right' : 'left'))
      .join('  ')
      .trimEnd()}\n`;
  return {
    header:
      line(columns.map(({ name }) => withStandIns(name))) + line(widths.map((width) => '-'.repeat(width))),
    line: (row) => line(columns.map((column) => cell(row, column))),
  };
}
