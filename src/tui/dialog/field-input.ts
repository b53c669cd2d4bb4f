import { clip, graphemes, graphemeWidth, isUnprintable, pad } from '../../core/text-width';
import type { Point, Size } from '../terminal/display';
import type { KeyName } from '../terminal/keys';
import type { Canvas, Field } from './canvas';

export const COMMAND_FIELD = 'command';

/** A place in a field's text, counted in graphemes. It may lie beyond the text's end. */
interface Caret {
  id: string;
  index: number;
}

const OUTSIDE_FIELDS =
  'The cursor is not in an input field. Tab goes to the next one, Home to the command line.';
const UNPRINTABLE =
  'That stands for a byte that is not text. HEX ON changes it; Ctrl-K erases it with the rest.';

function widthOf(cells: readonly string[], from: number, to: number): number {
  let width = 0;
  for (let index = from; index < to; index++) width += graphemeWidth(cells[index] ?? ' ');
  return width;
}

/** Block-mode typing on one panel: the cursor, and what has been typed over its fields since they were last read. */
export class FieldInput {
  readonly edits = new Map<string, string>();
  private fields: readonly Field[] = [];
  private size: Size = { width: 0, height: 0 };
  private place: Caret | Point = { id: COMMAND_FIELD, index: 0 };
  /** The first grapheme in view of the field that the cursor is in. */
  private offset = 0;
  private lastVertical: { x: number; place: Caret | Point } | undefined;
  private wanted: { id: string; index: number | 'end' } | undefined;

  /** Takes the fields of a fresh drawing. The cursor stays with its field, or else goes to the command line. */
  arrange(fields: readonly Field[], size: Size): void {
    this.fields = fields.toSorted((a, b) => a.y - b.y || a.x - b.x);
    this.size = size;
    const { wanted, place } = this;
    this.wanted = undefined;
    const field = this.fields.find(({ id }) => id === wanted?.id);
    if (wanted && field) this.enter(field, wanted.index);
    else if (wanted || ('id' in place ? !this.current : place.x >= size.width || place.y >= size.height))
      this.home();
    else if ('id' in place && this.current) this.moveCaret(this.current, place.index);
  }

  /** Asks for the cursor to be in a field when the panel is next drawn. */
  focus(id: string, index: number | 'end' = 0): void {
    this.wanted = { id, index };
  }

  get hasFocusRequest(): boolean {
    return this.wanted !== undefined;
  }

  /** What was typed in a field, which then counts as read. */
  take(id: string): string | undefined {
    const text = this.edits.get(id);
    this.edits.delete(id);
    return text;
  }

  get current(): Field | undefined {
    const { place } = this;
    return 'id' in place ? this.fields.find(({ id }) => id === place.id) : undefined;
  }

  get cursor(): Point {
    const { place, current } = this;
    if (!('id' in place)) return place;
    if (!current) return { x: 0, y: 0 };
    const x = current.x + widthOf(this.cellsOf(current), this.offset, place.index);
    return { x: Math.min(x, this.size.width - 1), y: current.y };
  }

  /** The current field's text before the cursor, without the blanks that align it. */
  get textBeforeCursor(): string {
    const { current } = this;
    const text = current ? this.cellsOf(current).slice(0, this.index).join('') : '';
    return current?.alignment === 'right' ? text.trimStart() : text;
  }

  private get index(): number {
    return 'id' in this.place ? this.place.index : 0;
  }

  private cellsOf(field: Field): string[] {
    const text = this.edits.get(field.id) ?? field.value;
    return graphemes(
      field.alignment === 'right' && !this.edits.has(field.id) ? pad(text, field.width, 'right') : text,
    );
  }

  paint(canvas: Canvas): void {
    const { current } = this;
    for (const field of this.fields) {
      const cells = this.cellsOf(field).slice(field === current ? this.offset : 0);
      const style = this.edits.has(field.id) ? 'typed' : field.style;
      const line = canvas.part({ ...field, height: 1 });
      const showsExtent = style === 'input' || style === 'typed';
      line.fill(0, field.filler ?? ' ', field.filler ? 'quiet' : showsExtent ? style : 'text');
      const shown = field.secret ? '*'.repeat(cells.length) : cells.join('').trimEnd();
      const lead = shown.length - shown.replace(/^ +/, '').length;
      const rest = shown.slice(lead);
      // While the cursor is elsewhere, text that goes on past the field says so.
      line.write(lead, 0, field === current || field.filler ? rest : clip(rest, field.width - lead), style);
    }
  }

  home(): void {
    const field = this.fields.find(({ id }) => id === COMMAND_FIELD);
    if (field) this.enter(field, 0);
  }

  private enter(field: Field, index: number | 'end'): void {
    const cells = this.cellsOf(field);
    const start = field.alignment === 'right' ? cells.findIndex((cell) => cell !== ' ') : 0;
    this.moveCaret(
      field,
      index === 'end' ? cells.findLastIndex((cell) => cell !== ' ') + 1 : Math.max(start, 0) + index,
    );
  }

  private moveCaret(field: Field, index: number): void {
    if (field.id !== this.current?.id) this.offset = 0;
    this.place = { id: field.id, index };
    const cells = this.cellsOf(field);
    // The cursor may rest just past a full field; only more text makes the field scroll.
    const reach = index < cells.length ? index + 1 : index;
    this.offset = widthOf(cells, 0, reach) <= field.width ? 0 : Math.min(this.offset, index);
    while (widthOf(cells, this.offset, reach) > field.width) this.offset++;
  }

  moveTo({ x, y }: Point): void {
    const { width, height } = this.size;
    const point = { x: (x + width) % width, y: (y + height) % height };
    const field = this.fields.find(
      (each) => each.y === point.y && point.x >= each.x && point.x < each.x + each.width,
    );
    if (!field) {
      this.place = point;
      return;
    }
    const cells = this.cellsOf(field);
    let index = 0;
    while (widthOf(cells, 0, index + 1) <= point.x - field.x) index++;
    this.offset = 0;
    this.moveCaret(field, index);
  }

  private step(by: 1 | -1): void {
    const { current, index, cursor } = this;
    const staysInside = current && (by < 0 ? index > 0 : index < this.cellsOf(current).length - 1);
    if (staysInside) this.moveCaret(current, index + by);
    else if (current && by > 0)
      this.moveTo({ ...cursor, x: cursor.x + graphemeWidth(this.cellsOf(current)[index] ?? ' ') });
    else this.moveTo({ ...cursor, x: cursor.x + by });
  }

  private tab(forward: boolean): void {
    const from = this.current ?? this.cursor;
    const open = this.fields.filter((field) => !field.protection && !field.outOfTheWay);
    const apart = (field: Field): number => field.y - from.y || field.x - from.x;
    const next = forward
      ? open.find((field) => apart(field) > 0)
      : open.findLast((field) => apart(field) < 0);
    const field = next ?? open.at(forward ? 0 : -1);
    if (field) this.enter(field, 0);
  }

  /** Applies a change to the current field's graphemes. Returns why it could not, if so. */
  private change(edit: (cells: string[], index: number) => number | string): string | undefined {
    const field = this.current;
    if (!field || field.protection) return field?.protection ?? OUTSIDE_FIELDS;
    const cells = this.cellsOf(field);
    while (cells.length < this.index) cells.push(' ');
    let index = edit(cells, this.index);
    if (typeof index === 'string') return index;
    for (
      ;
      field.alignment === 'right' && cells.length > field.width && cells[0] === ' ' && index > 0;
      index--
    ) {
      cells.shift();
    }
    this.edits.set(field.id, cells.join(''));
    this.moveCaret(field, index);
    return undefined;
  }

  /** Types text at the cursor. Returns why it could not, if so. */
  type(text: string, inserting: boolean): string | undefined {
    return this.change((cells, index) => {
      const before = cells.slice(0, index).join('');
      // A combining mark joins the character before it, so the count is taken over the whole.
      const typed = graphemes(before + text);
      const count = typed.length - index;
      if (!inserting && cells.slice(index, index + count).some(isUnprintable)) return UNPRINTABLE;
      const rest = cells.slice(inserting ? index : index + count);
      cells.length = 0;
      for (const cell of [...typed, ...rest]) cells.push(cell);
      return typed.length;
    });
  }

  private erase(offset: 0 | -1): string | undefined {
    return this.change((cells, index) => {
      if (index + offset < 0) return index;
      if (isUnprintable(cells[index + offset] ?? ' ')) return UNPRINTABLE;
      cells.splice(index + offset, 1);
      return index + offset;
    });
  }

  /** Handles a key that moves the cursor or erases. Returns why it could not, if so. */
  press(name: KeyName): string | undefined {
    const { cursor, current } = this;
    // A wide character on the way must not shift the cursor for good.
    const x = this.lastVertical?.place === this.place ? this.lastVertical.x : cursor.x;
    if (name === 'up' || name === 'down') {
      this.moveTo({ x, y: cursor.y + (name === 'up' ? -1 : 1) });
      this.lastVertical = { x, place: this.place };
    } else if (name === 'left' || name === 'right') this.step(name === 'left' ? -1 : 1);
    else if (name === 'tab' || name === 'shift-tab') this.tab(name === 'tab');
    else if (name === 'home') this.home();
    else if (name === 'end' && current) this.enter(current, 'end');
    else if (name === 'backspace' || name === 'delete') return this.erase(name === 'delete' ? 0 : -1);
    else if (name === 'ctrl-k') return this.change((cells, index) => (cells.length = index));
    else if (name === 'ctrl-u') return this.change((cells) => (cells.length = 0));
    return undefined;
  }
}
