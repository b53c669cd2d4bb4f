import { declaredWidth, isNumeric } from '../../core/column-type';
import type { Column } from '../../core/table';
import { clip, pad, textWidth, withStandIns, type Alignment } from '../../core/text-width';
import { valueAt, valueText, type Row } from '../../core/value';
import type { TableWindow } from './window';

export interface ReportSettings {
  title: string;
  /** 0 is one unbroken page. */
  linesPerPage: number;
  /** 0 is no limit. */
  rowsPerTable: number;
  /** 0 is as wide as the widest row. */
  lineWidth: number;
  /** Columns that overflow the line go onto further lines, instead of being left out. */
  wrap: boolean;
  columnWidth: number;
  pagePerStartRow: boolean;
  linesBetweenLevels: number;
  linesBetweenRows: number;
  columnGap: number;
  indent: number;
  omitTableNames: boolean;
  omitLowerHeadings: boolean;
  omitRepeatedHeadings: boolean;
  includeStacked: boolean;
  nullMark: string;
}

interface Slot {
  column: Column;
  heading: string;
  width: number;
  alignment: Alignment;
}

const USUAL_WIDTHS: Record<string, number> = { integer: 10, boolean: 5, date: 10, time: 8, timestamp: 19 };

/** How one window's rows are printed: which columns go on which line, and how wide. */
export class ReportLayout {
  /** How many values did not fit their column. */
  cutValues = 0;
  readonly droppedColumns: Column[] = [];
  private readonly lines: Slot[][] = [[]];
  private readonly margin: string;

  constructor(
    private readonly window: TableWindow,
    depth: number,
    private readonly settings: ReportSettings,
  ) {
    const lineWidth = settings.lineWidth || Infinity;
    this.margin = ' '.repeat(Math.min(depth * settings.indent, lineWidth / 2));
    const room = lineWidth - this.margin.length;
    let used = 0;
    for (const column of window.settings.shown) {
      const heading = withStandIns(window.settings.heading(column));
      const natural = declaredWidth(column.type) ?? USUAL_WIDTHS[column.type.kind] ?? Infinity;
      const width = Math.min(Math.max(textWidth(heading), Math.min(natural, settings.columnWidth)), room);
      const overflows = used + width > room;
      if (!settings.wrap && (overflows || this.droppedColumns.length > 0)) {
        this.droppedColumns.push(column);
        continue;
      }
      if (overflows) this.lines.push([]);
      this.lines
        .at(-1)
        ?.push({ column, heading, width, alignment: isNumeric(column.type) ? 'right' : 'left' });
      used = (overflows ? 0 : used) + width + settings.columnGap;
    }
  }

  private print(textOf: (slot: Slot) => string): string[] {
    const gap = ' '.repeat(this.settings.columnGap);
    return this.lines.map((slots) =>
      (this.margin + slots.map((slot) => pad(textOf(slot), slot.width, slot.alignment)).join(gap)).trimEnd(),
    );
  }

  headings(): string[] {
    const rules = this.print(({ width }) => '-'.repeat(width));
    const names = this.print(({ heading, width }) => clip(heading, width)).flatMap((line, index) => [
      line,
      rules[index] ?? '',
    ]);
    const title = `${this.margin}${withStandIns(this.window.table.label)} (${this.window.tag})`;
    return this.settings.omitTableNames ? names : [title, ...names];
  }

  row(row: Row): string[] {
    return this.print(({ column, width }) => {
      const value = valueAt(row, column.index);
      if (value === null) return this.settings.nullMark;
      const text = valueText(value, column.type.scale);
      // A number with digits missing would be a wrong number, so it pushes its neighbours along instead.
      const shown = isNumeric(column.type) ? text : clip(text, width);
      if (shown !== text) this.cutValues++;
      return withStandIns(shown);
    });
  }
}
