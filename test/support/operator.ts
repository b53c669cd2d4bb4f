import { expect, vi } from 'vitest';
import { textWidth } from '../../src/core/text-width';

export const KEYS = {
  Enter: '\r',
  Tab: '\t',
  ShiftTab: '\x1b[Z',
  Home: '\x1b[H',
  End: '\x1b[F',
  Up: '\x1b[A',
  Down: '\x1b[B',
  Right: '\x1b[C',
  Left: '\x1b[D',
  Insert: '\x1b[2~',
  Delete: '\x1b[3~',
  Backspace: '\x7f',
  PageUp: '\x1b[5~',
  PageDown: '\x1b[6~',
  Escape: '\x1b',
  CtrlC: '\x03',
  CtrlK: '\x0b',
  CtrlU: '\x15',
  F1: '\x1bOP',
  F2: '\x1bOQ',
  F3: '\x1bOR',
  F4: '\x1bOS',
  ...Object.fromEntries(
    [15, 17, 18, 19, 20, 21, 23, 24].map((code, index) => [`F${index + 5}`, `\x1b[${code}~`]),
  ),
};

/**
 * A person at the keyboard, who sees only the screen. A subclass supplies `lines`, `cursor`, `send`, and `settle`,
 * which waits until every key so far has been dealt with.
 */
export class Operator {
  get screen() {
    return this.lines.join('\n');
  }

  /** The last two lines, where messages go. */
  get message() {
    return this.lines
      .slice(-2)
      .map((line) => line.trim())
      .join(' ');
  }

  async type(text) {
    this.send(text);
    await this.settle();
  }

  async press(...names) {
    for (const name of names) await this.type(KEYS[name]);
  }

  /** Types a command without sending it. */
  async prepare(text) {
    await this.type(KEYS.Home + KEYS.CtrlU + text);
  }

  async command(text) {
    await this.prepare(text);
    await this.press('Enter');
  }

  /** The number of the first line below the command line that holds some text. */
  lineOf(text, from = 2) {
    const matches = (line) => (typeof text === 'string' ? line.includes(text) : text.test(line));
    const y = this.lines.findIndex((line, index) => index >= from && matches(line));
    if (y < 0) throw new Error(`No line has ${text}:\n${this.screen}`);
    return y;
  }

  line(text) {
    return this.lines[this.lineOf(text)];
  }

  /** The line that names a window, such as `ORDERS (T2) ═ 1 of 3`. */
  window(tag) {
    return this.line(`(${tag}) ═`)
      .replace(/═+/g, '=')
      .replace(/^ Cmd F = /, '');
  }

  flag(row) {
    return this.line(row).charAt(5).trim();
  }

  /** Goes by way of the title line, where no field can hold the cursor up. */
  async moveTo(x, y) {
    const from = this.cursor;
    await this.type(KEYS.Up.repeat(from.y));
    const across = x - this.cursor.x;
    await this.type((across < 0 ? KEYS.Left : KEYS.Right).repeat(Math.abs(across)) + KEYS.Down.repeat(y));
  }

  /** Puts the cursor on a row, under the last letter of a column's heading. */
  async pointAt({ row, column, below = 0 }) {
    const y = this.lineOf(row);
    const heading = new RegExp(`(?<= )${column}(?= |$)`);
    const line = this.lines.slice(0, y).findLast((each) => heading.test(each));
    if (!line) throw new Error(`No heading ${column}:\n${this.screen}`);
    await this.moveTo(textWidth(line.slice(0, heading.exec(line).index)), y + below);
  }

  /** Replaces a value without sending it. */
  async fill(cell, text) {
    await this.pointAt(cell);
    await this.type(KEYS.CtrlU + text);
  }

  async overtype(cell, text) {
    await this.fill(cell, text);
    await this.press('Enter');
  }

  /** Types a line command without sending it. */
  async mark(command, { row }) {
    const y = this.lineOf(
      row,
      this.lines.findLastIndex((line) => /(Command|Option) ===>/.test(line.slice(0, 40))) + 1,
    );
    const x = [/(?<=[►◄] )\S/, /(?<=│ )\S/, /\S/]
      .map((start) => this.lines[y].search(start))
      .find((at) => at >= 0);
    await this.moveTo(x, y);
    await this.type(KEYS.CtrlU + command);
  }

  async lineCommand(command, place) {
    await this.mark(command, place);
    await this.press('Enter');
  }

  pick(row) {
    return this.lineCommand('S', { row: new RegExp(`___ ${row}( |$)`) });
  }

  /** Sets a labelled field of a form. */
  async field(label, text) {
    const y = this.lineOf(new RegExp(`${label} *===>`));
    await this.moveTo(this.lines[y].indexOf('===>') + 5, y);
    await this.type(KEYS.CtrlU + text);
  }

  async expectText(text) {
    await vi.waitFor(() => expect(this.screen).toMatch(text), { timeout: 20_000, interval: 5 });
  }

  async expectMessage(text) {
    await vi.waitFor(() => expect(this.message).toMatch(text), { timeout: 20_000, interval: 5 });
  }
}
