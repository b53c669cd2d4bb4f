import { declaredWidth } from '../../../core/column-type';
import type { Column } from '../../../core/table';
import { clip, hasUnprintable, pad, textWidth } from '../../../core/text-width';
import type { TableWindow } from '../../../engines/editor/window';
import type { Canvas } from '../../dialog/canvas';
import { attributesOf } from './column-layout';
import { drawFlag, drawInformation, drawMarker, positionText, type Drawing } from './grid';
import { ShownValue, type Piece } from './shown-value';
import type { EditorView } from './view';

const SLICE = 50;
const HEADER_HEIGHT = 2;

/** One slice of one column's value. */
export interface LabelLine {
  column: Column;
  shown: ShownValue;
  piece: Piece;
  /** How many positions of the value come before it. */
  from: number;
  width: number;
  isCut: boolean;
}

function linesOf(view: EditorView, window: TableWindow, column: Column): LabelLine[] {
  const limit = view.options.sidelabelWidth;
  const shown = new ShownValue(window.currentRow?.value(column), column, view.notation, limit);
  const roomToGrow = (Math.floor(shown.width / SLICE) + 1) * SLICE;
  const total = Math.min(limit, Math.max(declaredWidth(column.type) ?? roomToGrow, shown.width));
  const lines: LabelLine[] = [];
  for (let from = 0; from < total; from += SLICE) {
    const width = Math.min(SLICE, total - from);
    lines.push({
      column,
      shown,
      piece: shown.piece(lines.at(-1)?.piece.end ?? 0, width),
      from,
      width,
      isCut: false,
    });
  }
  const last = lines.at(-1);
  if (last && shown.continuesAfter(last.piece)) for (const line of lines) line.isCut = true;
  return lines;
}

/** One row shown down the screen, a column a line. LEFT and RIGHT page through the lines that are not locked. */
export class Sidelabels {
  readonly scrolling: LabelLine[];
  readonly pageSize: number;
  private readonly locked: LabelLine[];

  constructor(
    private readonly view: EditorView,
    private readonly window: TableWindow,
  ) {
    const layout = view.layout(window);
    const room = Math.max(1, Math.floor((view.size.height - HEADER_HEIGHT) / view.rowHeight));
    this.locked = layout.locked.flatMap((column) => linesOf(view, window, column)).slice(0, room - 1);
    this.scrolling = layout.scrolling.flatMap((column) => linesOf(view, window, column));
    this.pageSize = room - this.locked.length;
    layout.skippedLines = Math.max(0, Math.min(layout.skippedLines, this.scrolling.length - 1));
  }

  private get page(): LabelLine[] {
    const { skippedLines } = this.view.layout(this.window);
    return [...this.locked, ...this.scrolling.slice(skippedLines, skippedLines + this.pageSize)];
  }

  columnAt(y: number): Column | undefined {
    return this.page[Math.floor((y - HEADER_HEIGHT) / this.view.rowHeight)]?.column;
  }

  reveal(column: Column, offset = 0): void {
    const holds = (line: LabelLine): boolean => line.column === column && line.piece.start <= offset;
    const line = [...this.locked, ...this.scrolling].findLast(holds);
    if (line && !this.page.includes(line))
      this.view.layout(this.window).skippedLines = this.scrolling.indexOf(line);
  }

  draw(canvas: Canvas, drawing: Drawing): void {
    const { view, window, page } = this;
    const { skippedLines } = view.layout(window);
    const more = [
      skippedLines > 0 && '<<',
      'More',
      skippedLines + this.pageSize < this.scrolling.length && '>>',
    ];
    const position = positionText(window).replace(/^(?!No)/, 'Row ');
    drawInformation(canvas, view, window, 1, [
      position,
      ...(more[0] || more[2] ? [more.filter(Boolean).join(' ')] : []),
    ]);
    const line = window.lines.current;
    const x = canvas.write(1, 1, 'Line command ===> ', 'label');
    drawing.lineFields.draw(canvas, x, 1, { window, line: line ?? 'top' });
    if (!line) return;
    for (let y = 1; y < canvas.height; y++) drawing.drawnLines.set(y, { line, number: 0 });
    const { row } = line;
    if (!row) return drawMarker(canvas, 1, HEADER_HEIGHT, line);
    drawFlag(canvas, canvas.write(x + 7, 1, 'Row status: ', 'label'), 1, row);
    const { shown: columns } = window.settings;
    const first = columns.indexOf(
      (this.scrolling[skippedLines] ?? page[0])?.column ?? (columns[0] as Column),
    );
    canvas.writeRight(1, `Column ${first + 1} of ${columns.length} `, 'label');

    const labels = page.map((each) => this.labelOf(each));
    const widest = Math.max(
      ...[...columns.map((column) => window.settings.heading(column)), ...labels].map(textWidth),
    );
    const labelWidth = Math.min(widest, canvas.width - SLICE - 5);
    page.forEach((each, index) => {
      const { column, shown, piece, from, width, isCut } = each;
      const y = HEADER_HEIGHT + index * view.rowHeight;
      const isLast = page[index + 1]?.column !== column;
      canvas.write(
        1,
        y,
        pad(clip(labels[index] ?? '', labelWidth), labelWidth, from ? 'right' : 'left'),
        from ? 'quiet' : 'heading',
      );
      canvas.write(labelWidth + 1, y, ` ${from ? ':' : this.markOf(column)} `, 'rule');
      drawing.sawUnprintable ||= !isCut && hasUnprintable(piece.text);
      const place = {
        x: labelWidth + 4,
        y,
        width,
        isCut,
        hidesEllipsis: !isLast || !shown.continuesAfter(piece),
      };
      drawing.values.draw(canvas, { window, row }, shown, piece, place);
    });
  }

  private labelOf({ column, from, width }: LabelLine): string {
    if (from > 0) return `(${from + 1} - ${from + width})`;
    const heading = this.window.settings.heading(column);
    return this.view.options.attributes ? `${heading} ${attributesOf(column)}` : heading;
  }

  private markOf(column: Column): string {
    const layout = this.view.layout(this.window);
    if (layout.locked.includes(column)) return '+';
    return layout.mayBeCut(column, this.view.options.sidelabelWidth) ? '=' : ':';
  }
}
