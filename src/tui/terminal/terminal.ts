import { createScreen, type BlessedScreen } from './blessed-screen';
import type { Display, DisplayListener, Frame, Look, Size } from './display';
import { KeyDecoder } from './keys';

const DEFAULT_COLOR = 0x1ff;
const ENTER_MODES = '\x1b[?2004h\x1b[?7l';
const LEAVE_MODES = '\x1b[?2004l\x1b[?7h';
const SHOW_CURSOR = '\x1b[?25h';
const HIDE_CURSOR = '\x1b[?25l';

function colorCount({ TERM = '', COLORTERM, NO_COLOR }: NodeJS.ProcessEnv): number {
  if (NO_COLOR || /^(vt\d|dumb$|$)|-m$|-mono$/.test(TERM)) return 0;
  return COLORTERM || /256|direct|kitty|alacritty|foot|ghostty|wezterm|putty/.test(TERM) ? 256 : 8;
}

function attributeOf({ color, background, bold, underline, inverse }: Look): number {
  const flags = (bold ? 1 : 0) | (underline ? 2 : 0) | (inverse ? 8 : 0);
  return (flags << 18) | ((color ?? DEFAULT_COLOR) << 9) | (background ?? DEFAULT_COLOR);
}

/** The user's own terminal, in full-screen mode. */
export class Terminal implements Display {
  readonly hasColor = colorCount(process.env) > 0;
  readonly hasUnicode = /utf-?8/i.test(process.env.LC_ALL || process.env.LC_CTYPE || process.env.LANG || '');
  private readonly screen: BlessedScreen = createScreen(process.stdout);
  private frame: Frame | undefined;
  private cursorShown = false;
  private held = false;
  private closed = false;

  constructor() {
    this.screen.tput.colors = colorCount(process.env);
    this.take();
  }

  get size(): Size {
    return { width: process.stdout.columns, height: process.stdout.rows };
  }

  get isLent(): boolean {
    return !this.held;
  }

  listen(listener: DisplayListener): void {
    const decoder = new KeyDecoder((key) => listener.key(key), process.env.TERM);
    process.stdin.on('data', (bytes: Buffer) => decoder.feed(bytes));
    process.stdout.on('resize', () => listener.resize());
  }

  show(frame: Frame): void {
    this.frame = frame;
    if (!this.held) return;
    const { lines, olines, program } = this.screen;

    lines.forEach((line, y) => {
      line.dirty = false;
      line.forEach((slot, x) => {
        const { text, look } = frame.rows[y]?.[x] ?? { text: ' ', look: {} };
        const attribute = attributeOf(look);
        // Terminals disagree on the width of emoji, so after one the cursor is put where the next cell is.
        const isWide = frame.rows[y]?.[x + 1]?.text === '';
        const sent = isWide || text.length > 1 ? `${text}\x1b[${y + 1};${x + (isWide ? 3 : 2)}H` : text;
        if (slot[0] === attribute && slot[1] === sent) return;
        [slot[0], slot[1], line.dirty] = [attribute, sent, true];
        // blessed would step over an unchanged second half. And a terminal that draws the parts of an emoji one by
        // one spills over further cells, so those are sent again too.
        const stale = text.length > 2 ? line.length : Number(isWide);
        for (const cell of olines[y]?.slice(x + 1, x + 1 + stale) ?? []) cell[1] = '\0';
      });
    });
    // Hiding the cursor stops it flickering across a full redraw, and is not worth its bytes for a typed letter.
    const hides = lines.filter(({ dirty }) => dirty).length > 2 || !this.cursorShown;
    if (hides) program._write(HIDE_CURSOR);
    this.screen.draw(0, lines.length - 1);
    program._write(`\x1b[${frame.cursor.y + 1};${frame.cursor.x + 1}H${hides ? SHOW_CURSOR : ''}`);
    program.flush();
    this.cursorShown = true;
  }

  repaint(): void {
    this.screen.realloc();
    if (this.frame) this.show(this.frame);
  }

  async lend(work: () => Promise<void>): Promise<void> {
    this.release();
    try {
      await work();
    } finally {
      this.screen.enter();
      this.take();
      this.repaint();
    }
  }

  /** Puts the terminal back as it was found. After a hang-up there is nothing left to put back. */
  close(): void {
    if (this.closed) return;
    this.closed = true;
    try {
      this.release();
      this.screen.destroy();
    } catch {
      // The terminal is gone.
    }
  }

  private take(): void {
    process.stdin.setRawMode(true).resume();
    this.screen.program._write(ENTER_MODES);
    [this.held, this.cursorShown] = [true, false];
  }

  private release(): void {
    this.held = false;
    this.screen.program._write(LEAVE_MODES);
    this.screen.leave();
    process.stdin.setRawMode(false).pause();
  }
}
