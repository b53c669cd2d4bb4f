import type { Column } from '../../../core/table';
import { withStandIns } from '../../../core/text-width';
import { hexOf, valueText, type Row, type Value } from '../../../core/value';
import { hasFlag, type ComparisonFile } from '../../../sources/comparison/comparison-file';
import {
  FIRST_VALUE,
  type ComparedColumn,
  type ComparedTable,
  type Flag,
} from '../../../sources/comparison/format';
import type { ReportSettings, RowKind } from '../compare-request';

export type ReportColumn = ComparedColumn & Pick<Column, 'index'>;

/** What a report shows of one table. */
export interface ReportRows {
  table: ComparedTable;
  columns: ReportColumn[];
  lines: () => Generator<Row>;
}

const FLAG_OF: Partial<Record<RowKind, Flag>> = {
  ...{ direct: 'Dir', related: 'Rel', unmatched: 'UNMatched' },
  ...{ orphan: 'ORPhans', duplicate: 'DUP', equal: 'S12' },
};

export function reportRows(
  file: ComparisonFile,
  table: ComparedTable,
  { rows = [] }: ReportSettings,
): ReportRows {
  const flags = rows.flatMap((kind) => FLAG_OF[kind] ?? []);
  return {
    table,
    columns: table.columns
      .map((column, place) => ({ ...column, index: FIRST_VALUE + place }))
      .filter(({ status }) => status !== 'NOTUSED' || rows.includes('unused')),
    *lines() {
      for (const line of file.lines(table))
        if (flags.length === 0 || flags.some((flag) => hasFlag(line, flag))) yield line;
    },
  };
}

export function plainText(value: NonNullable<Value>, { type }: ReportColumn): string {
  if (value instanceof Uint8Array) return `\\x${hexOf(value).toLowerCase()}`;
  return type.fixed && typeof value === 'string'
    ? value.replace(/(?<! ) +$/, '')
    : valueText(value, type.scale);
}

/** For a person, who could not otherwise tell NULL, blanks at the end, or 1 from '1'. A column of the other source is blank. */
export function printedText(line: Row, column: ReportColumn, source: string): string {
  const value = line[column.index] ?? null;
  if (value === null) return source.length === 1 && column.names[Number(source) - 1] === null ? '' : 'NULL';
  const text = plainText(value, column);
  const seemsNumber = column.type.kind === 'any' && typeof value === 'string' && /^-?[\d.]+$/.test(text);
  return withStandIns(seemsNumber || /^(NULL)?$| $/.test(text) ? `'${text}'` : text);
}
