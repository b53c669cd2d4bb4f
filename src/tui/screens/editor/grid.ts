import { isNumeric } from '../../../core/column-type';
import { clip, hasUnprintable, pad, textWidth, type Alignment } from '../../../core/text-width';
import { counted, grouped } from '../../../core/wording';
import type { EditRow } from '../../../engines/editor/edit-row';
import type { Line } from '../../../engines/editor/lines';
import type { TableWindow } from '../../../engines/editor/window';
import type { Canvas, Span } from '../../dialog/canvas';
import { attributesOf, FIRST_COLUMN, type Slot } from './column-layout';
import type { LineFields } from './line-fields';
import { ShownValue } from './shown-value';
import type { ValueFields } from './value-fields';
import type { EditorView, Pane } from './view';

/** What the drawing of windows needs, and what it leaves behind for finding the cursor. */
export interface Drawing {
  view: EditorView;
  values: ValueFields;
  lineFields: LineFields;
  /** By screen line. */
  drawnLines: Map<number, { line: Line; number: number }>;
  /** Set when a value on screen has bytes that are not text. */
  sawUnprintable: boolean;
}

const FLAG_COLUMN = 5;
const LONGEST_NAME = 22;

/** `7 of 19`, with dots for what is still being counted. */
export function positionText({ lines, set }: TableWindow): string {
  const { top, total } = lines.numbering;
  if (total === 0) return 'No rows';
  return `${top === undefined ? '…' : grouped(top)} of ${total === undefined ? '…' : grouped(total)}${set.limited ? '+' : ''}`;
}

/** The line that names a window and says where it stands. */
export function drawInformation(
  canvas: Canvas,
  view: EditorView,
  window: TableWindow,
  x: number,
  notes: readonly string[],
): void {
  const states = [
    window.settings.isFiltered && 'Filtered',
    window.isStacked && 'Stacked',
    view.zoomed && view.session.chain.length > 1 && 'Zoomed',
  ].filter((state) => typeof state === 'string');
  const spans = [...states, ...notes].flatMap((text): Span[] => [
    [` ${text} `, 'label'],
    ['═', 'rule'],
  ]);
  const width = spans.reduce((sum, [text]) => sum + textWidth(text), 0);
  const name = clip(
    window.settings.title ?? window.table.label,
    Math.max(Math.min(LONGEST_NAME, canvas.width - width - x - 9), canvas.width - width - x - 14),
  );
  canvas.write(x, 0, '═'.repeat(canvas.width), 'rule');
  canvas.write(x + 2, 0, ` ${name} (${window.tag}) `, 'strong');
  canvas.spans(canvas.width - width, 0, spans);
}

export function drawFlag(canvas: Canvas, x: number, y: number, { flag }: EditRow): void {
  canvas.write(x, y, flag, flag === 'E' ? 'error' : 'changed');
}

export function drawMarker(canvas: Canvas, x: number, y: number, line: Line): void {
  canvas.write(x, y, '- '.repeat(canvas.width), 'quiet');
  canvas.writeRight(y, ` ${counted(line.count, 'line')} excluded `, 'label');
}

function drawHeadings(
  canvas: Canvas,
  view: EditorView,
  { window, hasRule, headerHeight }: Pane,
  slots: readonly Slot[],
): void {
  const layout = view.layout(window);
  const more = [layout.skipped > 0 && '<<', 'More', layout.hasMoreRight && '>>'].filter(Boolean).join(' ');
  canvas.write(1, 0, 'Cmd F', 'heading');
  drawInformation(canvas, view, window, FIRST_COLUMN, [
    positionText(window),
    ...(more === 'More' ? [] : [more]),
  ]);
  for (const { column, x, width, isLocked } of slots) {
    const aligned = (text: string, alignment?: Alignment): string =>
      pad(clip(text, width), width, alignment ?? (isNumeric(column.type) ? 'right' : 'left'));
    canvas.write(
      x,
      1,
      aligned(window.settings.heading(column), window.settings.of(column)?.alignment),
      'heading',
    );
    if (view.options.attributes) canvas.write(x, 2, aligned(attributesOf(column)), 'quiet');
    const [plain, cut] = isLocked ? ['+', '.'] : ['-', '='];
    if (hasRule)
      canvas.write(x, headerHeight - 1, (layout.mayBeCut(column) ? cut : plain).repeat(width), 'rule');
  }
}

function drawRow(
  canvas: Canvas,
  drawing: Drawing,
  window: TableWindow,
  row: EditRow,
  y: number,
  slots: readonly Slot[],
): void {
  const { picks } = drawing.view.session;
  drawFlag(canvas, FLAG_COLUMN, y, row);
  if (picks?.table === window.table && row.stored && picks.has(row.stored))
    canvas.write(FLAG_COLUMN, y, 'S', 'changed');
  for (const { column, x, width } of slots) {
    const shown = new ShownValue(row.value(column), column, drawing.view.notation, width);
    const piece = shown.piece(0, width);
    const isCut = shown.continuesAfter(piece);
    drawing.sawUnprintable ||= !isCut && hasUnprintable(piece.text);
    drawing.values.draw(canvas, { window, row }, shown, piece, { x, y, width, isCut, aligned: true });
  }
}

function drawEdge(
  canvas: Canvas,
  { view, lineFields }: Drawing,
  window: TableWindow,
  y: number,
  edge: 'top' | 'bottom',
): void {
  const label = edge === 'top' ? ' Top ' : ' Bottom ';
  canvas.write(1, y, '*'.repeat(canvas.width - 2), 'quiet');
  canvas.write(Math.floor((canvas.width - label.length) / 2), y, label, 'quiet');
  if (!view.readOnlyReason) lineFields.draw(canvas, 1, y, { window, line: edge });
}

/** Draws one window as columns. */
export function drawPane(screen: Canvas, drawing: Drawing, pane: Pane): void {
  const { view, lineFields } = drawing;
  const { window, isOpen, height } = pane;
  const canvas = screen.part({ x: 0, y: pane.y, width: screen.width, height });
  const { slots } = view.layout(window);
  drawHeadings(canvas, view, pane, slots);
  const { lines, reachesEnd } = window.lines.page(view.pageOf(window).shown);
  let y = pane.headerHeight;
  if ((isOpen || lines.length === 0) && window.lines.atStart && height - y > Number(isOpen))
    drawEdge(canvas, drawing, window, y++, 'top');
  for (const [number, line] of lines.entries()) {
    lineFields.draw(canvas, 1, y, { window, line });
    if (line.row) drawRow(canvas, drawing, window, line.row, y, slots);
    else drawMarker(canvas, FLAG_COLUMN, y, line);
    for (let left = line.row ? view.rowHeight : 1; left > 0; left--)
      drawing.drawnLines.set(pane.y + y++, { line, number });
  }
  if (isOpen && reachesEnd) drawEdge(canvas, drawing, window, y, 'bottom');
}
