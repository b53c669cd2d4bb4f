import { KinsetError } from '../../core/errors';
import type { Display, DisplayListener, Frame, Size } from './display';
import type { Key } from './keys';

/** A display with no terminal behind it, for runs from a script. */
export class MemoryDisplay implements Display {
  readonly hasColor = true;
  readonly hasUnicode = true;
  frame: Frame = { rows: [], cursor: { x: 0, y: 0 } };
  private listener: DisplayListener | undefined;

  constructor(public size: Size) {}

  get lines(): string[] {
    return this.frame.rows.map((row) => row.reduce((line, cell) => line + cell.text, '').trimEnd());
  }

  listen(listener: DisplayListener): void {
    this.listener = listener;
  }

  press(key: Key): void {
    this.listener?.key(key);
  }

  resize(size: Size): void {
    this.size = size;
    this.listener?.resize();
  }

  show(frame: Frame): void {
    this.frame = frame;
  }

  repaint(): void {
    // Nothing else writes here, so the frame is always whole.
  }

  lend(): Promise<void> {
    return Promise.reject(new KinsetError('That needs a terminal.'));
  }
}
