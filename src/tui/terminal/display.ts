import type { Key } from './keys';

/** Colours are numbers of the 256-colour palette; a missing one is the terminal's own. */
export interface Look {
  color?: number | undefined;
  background?: number | undefined;
  bold?: boolean | undefined;
  underline?: boolean | undefined;
  inverse?: boolean | undefined;
}

/** One grapheme. The second cell of a wide one has no text. */
export interface Cell {
  text: string;
  look: Look;
}

export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

export interface Frame {
  rows: readonly (readonly Cell[])[];
  cursor: Point;
}

export interface DisplayListener {
  key(key: Key): void;
  resize(): void;
}

/** Somewhere to show frames and get keys from. */
export interface Display {
  readonly size: Size;
  readonly hasColor: boolean;
  /** Whether line-drawing characters can be shown. */
  readonly hasUnicode: boolean;
  listen(listener: DisplayListener): void;
  show(frame: Frame): void;
  /** Draws everything afresh, after something else has written over it. */
  repaint(): void;
  /** Lends the terminal to another program. */
  lend(work: () => Promise<void>): Promise<void>;
}
