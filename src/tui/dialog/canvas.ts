import {
  graphemes,
  graphemeWidth,
  isUnprintable,
  standIn,
  textWidth,
  type Alignment,
} from '../../core/text-width';
import type { Point, Size } from '../terminal/display';
import type { Style } from './theme';

export interface StyledCell {
  text: string;
  style: Style;
}

export type Span = readonly [text: string, style: Style];

/** A place where the user types, or would if it were not protected. */
export interface Field extends Point {
  id: string;
  width: number;
  value: string;
  style: Style;
  alignment?: Alignment | undefined;
  /** Drawn where the field has no text. */
  filler?: string | undefined;
  /** Why it takes no typing. */
  protection?: string | undefined;
  secret?: boolean | undefined;
  /** Seldom wanted, so Tab passes it by. */
  outOfTheWay?: boolean | undefined;
}

export interface Area extends Point, Size {}

const BLANK: StyledCell = { text: ' ', style: 'text' };

/** A grid of styled cells with input fields on it, or a part of one. Whatever is written is shown, never obeyed. */
export class Canvas {
  private constructor(
    readonly rows: StyledCell[][],
    readonly fields: Field[],
    readonly area: Area,
  ) {}

  static blank({ width, height }: Size): Canvas {
    const rows = Array.from({ length: height }, () => Array<StyledCell>(width).fill(BLANK));
    return new Canvas(rows, [], { x: 0, y: 0, width, height });
  }

  get width(): number {
    return this.area.width;
  }

  get height(): number {
    return this.area.height;
  }

  get text(): string {
    return this.rows.map((row) => row.reduce((line, cell) => line + cell.text, '').trimEnd()).join('\n');
  }

  copy(): Canvas {
    return new Canvas(
      this.rows.map((row) => row.slice()),
      this.fields.slice(),
      this.area,
    );
  }

  part({ x, y, width, height }: Area): Canvas {
    return new Canvas(this.rows, this.fields, { x: this.area.x + x, y: this.area.y + y, width, height });
  }

  line(y: number): Canvas {
    return this.part({ x: 0, y, width: this.width, height: y < this.height ? 1 : 0 });
  }

  /** Writes text as far as it fits, and returns the column after it. */
  write(x: number, y: number, text: string, style: Style = 'text'): number {
    const row = y >= 0 && y < this.height ? this.rows[this.area.y + y] : undefined;
    if (!row) return x;
    for (const grapheme of graphemes(text.slice(0, this.width * 16))) {
      const width = graphemeWidth(grapheme);
      if (x + width > this.width) break;
      const at = this.area.x + x;
      // Half of a wide character cannot stay when the other half is written over.
      if (row[at]?.text === '') row[at - 1] = BLANK;
      if (row[at + width]?.text === '') row[at + width] = BLANK;
      const isStandIn = isUnprintable(grapheme);
      if (x >= 0)
        row[at] = isStandIn ? { text: standIn(grapheme), style: 'warning' } : { text: grapheme, style };
      if (width === 2) row[at + 1] = { text: '', style };
      x += width;
    }
    return x;
  }

  spans(x: number, y: number, spans: readonly Span[]): number {
    return spans.reduce((at, [text, style]) => this.write(at, y, text, style), x);
  }

  /** Writes text so that it ends at the right edge, and returns the column where it starts. */
  writeRight(y: number, text: string, style: Style): number {
    const x = Math.max(0, this.width - textWidth(text));
    this.write(x, y, text, style);
    return x;
  }

  fill(y: number, character: string, style: Style): void {
    this.write(0, y, character.repeat(this.width), style);
  }

  field(field: Field): void {
    const width = Math.min(field.width, this.width - field.x);
    if (field.y < 0 || field.y >= this.height || width < 1) return;
    this.fields.push({ ...field, width, x: this.area.x + field.x, y: this.area.y + field.y });
  }
}
