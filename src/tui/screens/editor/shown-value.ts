import { isCharacter, isNumeric } from '../../../core/column-type';
import { KinsetError } from '../../../core/errors';
import { bytesToText } from '../../../core/raw-text';
import { storedBytes, type Charset, type Column } from '../../../core/table';
import { fitting, graphemes, graphemeWidth, textWidth } from '../../../core/text-width';
import { hexOf, valueText, type Value } from '../../../core/value';
import type { Source } from '../../../sources/source';

/** How values are written on screen, and read back from it. */
export interface Notation {
  nullMark: string;
  delimiter: string;
  hex: boolean;
  caps: boolean;
}

/** The part of a value that one field shows. `start` and `end` count bytes if it has `digits`, else text. */
export interface Piece {
  start: number;
  end: number;
  text: string;
  digits?: { high: string; low: string; textIsSpaced: boolean };
}

export interface PieceEdit {
  piece: Piece;
  text?: string;
  high?: string;
  low?: string;
}

/** Whether text would lose its end, or be read as NULL, if it were typed without the delimiter. */
function needsDelimiter(text: string, { nullMark, delimiter }: Notation): boolean {
  let end = text.length;
  while (text[end - 1] === delimiter) end--;
  return text[end - 1] === ' ' || (end === 1 && text.startsWith(nullMark));
}

function nibbles(bytes: Uint8Array, which: 0 | 1): string {
  return Array.from(hexOf(bytes))
    .filter((_, index) => index % 2 === which)
    .join('');
}

/** Each character over the first of its bytes. */
function spacedText(bytes: Uint8Array, column: Column): string {
  return graphemes(column.charset?.decode(bytes) ?? bytesToText(bytes, 'utf8'))
    .map(
      (grapheme) =>
        grapheme + ' '.repeat(Math.max(0, storedBytes(grapheme, column).length - graphemeWidth(grapheme))),
    )
    .join('');
}

/** A value as the editor shows it. A new row's column that has no value yet is blank. */
export class ShownValue {
  readonly text: string;
  readonly bytes: Uint8Array | undefined;

  /** Only the first `most` positions have to be right, which spares the work on the rest of a huge value. */
  constructor(
    readonly value: Value | undefined,
    readonly column: Column,
    notation: Notation,
    most = Infinity,
  ) {
    const start = value instanceof Uint8Array ? value.subarray(0, most + 1) : value;
    const head = typeof start === 'string' ? start.slice(0, (most + 1) * 16) : start;
    let text = head === null ? notation.nullMark : valueText(head ?? '', column.type.scale);
    if (column.type.fixed) text = text.replace(/(?<! ) +$/, '');
    this.text = head !== null && needsDelimiter(text, notation) ? text + notation.delimiter : text;
    const isText =
      typeof head === 'string' || head instanceof Uint8Array || head === null || head === undefined;
    this.bytes =
      notation.hex && isCharacter(column.type) && isText ? storedBytes(head ?? '', column) : undefined;
  }

  get width(): number {
    return this.bytes
      ? Math.max(this.bytes.length, Math.min(this.text.length, this.bytes.length + 1))
      : textWidth(this.text);
  }

  /** Whether anything follows a piece. */
  continuesAfter({ end }: Piece): boolean {
    return end < (this.bytes ?? this.text).length;
  }

  piece(start: number, width: number): Piece {
    if (!this.bytes) {
      const text = fitting(this.text.slice(start), width);
      return {
        start,
        end: start + text.length + (start + text.length < this.text.length ? 0 : width - textWidth(text)),
        text,
      };
    }
    const bytes = this.bytes.subarray(start, start + width);
    const textIsSpaced =
      !(this.value instanceof Uint8Array) &&
      (this.column.charset
        ? this.bytes.length > (this.value ?? '').toString().length
        : this.bytes.some((byte) => byte > 0x7f));
    const text = textIsSpaced ? spacedText(bytes, this.column) : this.text.slice(start, start + width);
    return {
      start,
      end: start + width,
      text,
      digits: { high: nibbles(bytes, 0), low: nibbles(bytes, 1), textIsSpaced },
    };
  }
}

function typedBytes({ piece, high, low }: PieceEdit): Buffer {
  const [highs, lows] = [
    (high ?? piece.digits?.high ?? '').trimEnd(),
    (low ?? piece.digits?.low ?? '').trimEnd(),
  ];
  if (highs.length !== lows.length || !/^[\da-f]*$/i.test(highs + lows)) {
    throw new KinsetError('Each byte needs two hex digits, 0 to 9 or A to F, one above the other.');
  }
  return Buffer.from(Array.from(highs, (digit, index) => digit + lows.charAt(index)).join(''), 'hex');
}

function withHexEdits(bytes: Uint8Array, edits: readonly PieceEdit[], charset: Charset | undefined): string {
  let result = Buffer.from(bytes);
  for (const edit of edits) {
    const { start, end } = edit.piece;
    const gap = Buffer.alloc(Math.max(0, start - result.length), charset?.encode(' ') ?? ' ');
    result = Buffer.concat([result.subarray(0, start), gap, typedBytes(edit), result.subarray(end)]);
  }
  return charset?.decode(result) ?? bytesToText(result, 'utf8');
}

function withTextEdits(text: string, edits: readonly PieceEdit[]): string {
  return edits.reduce(
    (result, { piece, text: typed = piece.text }) =>
      result.slice(0, piece.start).padEnd(piece.start) + typed + result.slice(piece.end),
    text,
  );
}

/** The value that results from typing over pieces of a shown one. Hex digits win over text. */
export function typedValue(
  source: Source,
  shown: ShownValue,
  typed: readonly PieceEdit[],
  notation: Notation,
): Value | undefined {
  const { column, value: previous, bytes } = shown;
  // From the back, so that a piece that changes length does not move the others.
  const edits = typed.toSorted((a, b) => b.piece.start - a.piece.start);
  const hexEdits = edits.filter(({ high, low }) => high !== undefined || low !== undefined);
  if (bytes && hexEdits.length > 0)
    return source.valueFor(column, withHexEdits(bytes, hexEdits, column.charset), previous);

  let text = withTextEdits(shown.text, edits).replace(/(?<! ) +$/, '');
  if (isNumeric(column.type)) text = text.trimStart();
  if (text === shown.text) return previous;
  if (text === notation.nullMark) return null;
  if (text === '' && !isCharacter(column.type)) {
    throw new KinsetError(`Type a value${column.nullable ? `, or ${notation.nullMark} for NULL` : ''}.`);
  }
  if (text.endsWith(notation.delimiter) && needsDelimiter(text.slice(0, -1), notation))
    text = text.slice(0, -1);
  return source.valueFor(
    column,
    notation.caps && column.type.kind === 'text' && !column.type.verbatim ? text.toUpperCase() : text,
    previous,
  );
}
