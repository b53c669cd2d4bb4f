import type { EditRow } from '../../../engines/editor/edit-row';
import type { Segment } from '../../../engines/editor/gap';
import type { Line } from '../../../engines/editor/lines';
import type { TableWindow } from '../../../engines/editor/window';
import type { Canvas } from '../../dialog/canvas';
import type { FieldInput } from '../../dialog/field-input';
import { LINE_FIELD_WIDTH, type TypedLineCommand } from '../../dialog/line-commands';

/** What a line command is typed on: a row, the marker of excluded rows, or the top or bottom of a window. */
export interface LinePlace {
  window: TableWindow;
  line: Line | 'top' | 'bottom';
}

export function rowAt({ line }: LinePlace): EditRow | undefined {
  return typeof line === 'string' ? undefined : line.row;
}

/** The fields for line commands. A command that is waiting for its other half outlasts scrolling. */
export class LineFields {
  private places = new Map<string, LinePlace>();
  private readonly numbers = new WeakMap<Segment, number>();
  private lastNumber = 0;

  constructor(private readonly input: FieldInput) {}

  reset(): void {
    this.places = new Map([...this.places].filter(([id]) => this.input.edits.has(id)));
  }

  place(id: string | undefined): LinePlace | undefined {
    return this.places.get(id ?? '');
  }

  idOf(window: TableWindow, line: Segment | 'top' | 'bottom'): string {
    if (typeof line === 'string') return `line:${window.id}:${line}`;
    if (!this.numbers.has(line)) this.numbers.set(line, ++this.lastNumber);
    return `line:${window.id}:${this.numbers.get(line) ?? 0}`;
  }

  draw(canvas: Canvas, x: number, y: number, place: LinePlace): void {
    const { window, line } = place;
    const id = this.idOf(window, typeof line === 'string' ? line : line.first);
    this.places.set(id, place);
    canvas.field({
      id,
      x,
      y,
      width: LINE_FIELD_WIDTH,
      value: '',
      style: 'input',
      filler: typeof line === 'string' ? '*' : '_',
      outOfTheWay: line === 'bottom' || (line === 'top' && window.lines.current !== undefined),
    });
  }

  /** Where a line is in its window; nothing if it has left, as when the window was fetched again. */
  private indexOf({ window, line }: LinePlace): number | undefined {
    if (typeof line === 'string') return line === 'top' ? -1 : Infinity;
    const index = window.set.segments.indexOf(line.first);
    return index < 0 ? undefined : index;
  }

  /** The typed line commands of some windows, from the top. Those whose line has left are dropped. */
  typed(windows: readonly TableWindow[]): TypedLineCommand<LinePlace>[] {
    const entries = [...this.places].flatMap(([field, place]) => {
      const text = this.input.edits.get(field)?.trim();
      const index = text && windows.includes(place.window) ? this.indexOf(place) : undefined;
      if (text && index !== undefined) return [{ field, text, place, index }];
      this.input.take(field);
      return [];
    });
    for (const { place } of entries) {
      const row = rowAt(place);
      if (row) row.pinned = true;
    }
    return entries.sort((a, b) => a.place.window.level - b.place.window.level || a.index - b.index);
  }
}
