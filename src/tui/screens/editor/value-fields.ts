import { isNumeric } from '../../../core/column-type';
import { KinsetError } from '../../../core/errors';
import type { Column } from '../../../core/table';
import { clip, pad } from '../../../core/text-width';
import type { Value } from '../../../core/value';
import type { EditRow } from '../../../engines/editor/edit-row';
import type { RowRef } from '../../../engines/editor/editing';
import type { Canvas } from '../../dialog/canvas';
import type { FieldInput } from '../../dialog/field-input';
import type { Style } from '../../dialog/theme';
import { ShownValue, typedValue, type Piece, type PieceEdit } from './shown-value';
import type { EditorView } from './view';

export interface ValueSpot extends RowRef {
  shown: ShownValue;
  piece: Piece;
  part: 'text' | 'high' | 'low';
}

export interface TypedRow extends RowRef {
  values: Map<Column, Value>;
}

export interface PiecePlace {
  x: number;
  y: number;
  width: number;
  /** The rest of the value has no field, so this piece takes no typing. */
  isCut?: boolean;
  /** A later piece has the ellipsis that marks the cut. */
  hidesEllipsis?: boolean;
  /** Where numbers go to the right of their column. */
  aligned?: boolean;
}

const CUT = 'The value is longer than its field, and so is protected. EXPAND shows and edits all of it.';
const SPACED = 'Some of these characters take several bytes. Type over the hex digits, or use HEX OFF.';

export function valueFieldId(
  row: EditRow,
  column: Column,
  start = 0,
  part: ValueSpot['part'] = 'text',
): string {
  return `cell:${row.id}:${column.index}:${start}:${part}`;
}

function styleOf({ window, row }: RowRef, { value, column }: ShownValue): Style {
  if (row.isDeleted) return 'deleted';
  if (row.draft) return 'input';
  if (row.isChanged(column)) return row.unsaved?.has(column) ? 'error' : 'changed';
  if (value === null) return 'null';
  return window.table.primaryKey.includes(column) ? 'key' : 'value';
}

/** The fields that show rows' values: it draws them, and turns what was typed in them back into values. */
export class ValueFields {
  private spots = new Map<string, ValueSpot>();

  constructor(
    private readonly view: EditorView,
    private readonly input: FieldInput,
  ) {}

  /** Forgets the last drawing, but for fields that hold typing. */
  reset(): void {
    this.spots = new Map([...this.spots].filter(([id]) => this.input.edits.has(id)));
  }

  spot(id: string | undefined): ValueSpot | undefined {
    return this.spots.get(id ?? '');
  }

  /** The field that shows a position of a value, and how far into the field that is. */
  locate(row: EditRow, column: Column, offset: number): { id: string; before: string } | undefined {
    const spots = [...this.spots].filter(
      ([, spot]) => spot.row === row && spot.shown.column === column && spot.part === 'text',
    );
    const [id, spot] = spots.findLast(([, { piece }]) => piece.start <= offset) ?? [];
    if (id === undefined || !spot) return undefined;
    return { id, before: offset < spot.piece.end ? spot.piece.text.slice(0, offset - spot.piece.start) : '' };
  }

  draw(
    canvas: Canvas,
    ref: RowRef,
    shown: ShownValue,
    piece: Piece,
    { x, y, width, isCut, hidesEllipsis, aligned }: PiecePlace,
  ): void {
    const { column } = shown;
    const protection = this.view.protection(ref, column) ?? (isCut ? CUT : undefined);
    const alignment = aligned && isNumeric(column.type) && !ref.row.draft ? 'right' : 'left';
    const add = (
      part: ValueSpot['part'],
      line: number,
      value: string,
      style: Style,
      reason = protection,
    ): void => {
      const id = valueFieldId(ref.row, column, piece.start, part);
      if (!this.input.edits.has(id)) this.spots.set(id, { ...ref, shown, piece, part });
      canvas.field({ id, x, y: y + line, width, value, style, alignment, protection: reason });
    };
    const text = isCut && !hidesEllipsis ? pad(clip(`${piece.text}  `, width), width) : piece.text;
    const { style = styleOf(ref, shown), mark } =
      (ref.row.stored && this.view.emphasis?.(ref.row.stored, column)) ?? {};
    if (mark && piece.start === 0) canvas.write(x - 1, y, mark, style);
    add('text', 0, text, style, protection ?? (piece.digits?.textIsSpaced ? SPACED : undefined));
    if (!piece.digits) return;
    add('high', 1, piece.digits.high, 'label');
    add('low', 2, piece.digits.low, 'label');
  }

  /** Everything typed, as values by row. A fault names its field, and leaves all the typing in place. */
  read(): TypedRow[] {
    const cells = new Map<string, { id: string; spot: ValueSpot; edits: Map<number, PieceEdit> }>();
    for (const [id, text] of this.input.edits) {
      const spot = this.spots.get(id);
      if (!spot) continue;
      const key = valueFieldId(spot.row, spot.shown.column);
      const cell = cells.get(key) ?? { id, spot, edits: new Map<number, PieceEdit>() };
      cell.edits.set(spot.piece.start, {
        ...cell.edits.get(spot.piece.start),
        piece: spot.piece,
        [spot.part]: text,
      });
      cells.set(key, cell);
    }
    const rows = new Map<EditRow, TypedRow>();
    for (const { id, spot, edits } of cells.values()) {
      const { window, row, shown } = spot;
      const value = this.typedIn(id, shown, [...edits.values()]);
      if (value === undefined || value === shown.value) continue;
      const typed = rows.get(row) ?? { window, row, values: new Map<Column, Value>() };
      typed.values.set(shown.column, value);
      rows.set(row, typed);
    }
    return [...rows.values()].sort((a, b) => a.window.level - b.window.level);
  }

  private typedIn(field: string, { value, column }: ShownValue, edits: PieceEdit[]): Value | undefined {
    const { notation, session } = this.view;
    try {
      return typedValue(session.source, new ShownValue(value, column, notation), edits, notation);
    } catch (error) {
      if (!(error instanceof KinsetError)) throw error;
      throw new KinsetError(`${column.name}: ${error.message} RESET drops the typing.`, {
        detail: error.detail,
        field,
      });
    }
  }
}
