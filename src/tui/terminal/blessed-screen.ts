import { PassThrough, type Writable } from 'node:stream';
import { loadModule } from '../../core/load-module';

export type BlessedCell = [attribute: number, text: string];
export type BlessedLine = BlessedCell[] & { dirty: boolean };

/** The parts of blessed's Screen that kinset uses, most of which its published types leave out. */
export interface BlessedScreen {
  lines: BlessedLine[];
  olines: BlessedLine[];
  tput: { colors: number; brokenACS: boolean };
  /** `_write` shares the buffer that `draw` writes to; `write` would overtake it. */
  program: { _write(text: string): void; flush(): void };
  draw(first: number, last: number): void;
  realloc(): void;
  enter(): void;
  leave(): void;
  destroy(): void;
  append(widget: unknown): void;
}

/**
 * A screen that only buffers and diffs. It always speaks xterm, by blessed's own copy of that description: every
 * terminal in use understands the few sequences needed, and blessed cannot read today's terminfo files.
 */
export function createScreen(output: Writable): BlessedScreen {
  const Screen = loadModule('blessed/lib/widgets/screen') as new (options: object) => BlessedScreen;
  const terminal = loadModule.resolve('blessed/usr/xterm');
  // Inside tmux, blessed would run it once just to learn its version.
  const { TMUX } = process.env;
  delete process.env.TMUX;
  try {
    const screen = new Screen({ input: new PassThrough(), output, terminal, forceUnicode: true });
    screen.tput.brokenACS = true;
    return screen;
  } finally {
    if (TMUX !== undefined) process.env.TMUX = TMUX;
  }
}
