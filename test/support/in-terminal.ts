import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import xterm from '@xterm/headless';
import { spawn } from 'node-pty';
import { cleanUp } from './clean-up';
import { KEYS, Operator } from './operator';

export const KINSET = fileURLToPath(new URL('../../dist/kinset.cjs', import.meta.url));

/** Every frame ends by placing the cursor. */
const FRAME_END = /\d+H(.\[\?25h)?$/;

/** A program on a pseudo-terminal, seen through a terminal emulator. */
export class InTerminal extends Operator {
  output = '';
  exit = undefined;
  #watchers = new Set();
  #tail = '';
  #isWhole = false;

  constructor(command, args, { env = {}, columns = 80, rows = 24 } = {}) {
    super();
    this.terminal = new xterm.Terminal({ cols: columns, rows, allowProposedApi: true });
    const environment = { ...process.env, LC_ALL: 'C.UTF-8', NO_COLOR: '', ...env };
    this.pty = spawn(command, args, {
      name: env.TERM ?? 'xterm-256color',
      cols: columns,
      rows,
      env: environment,
    });
    const look = () => this.#watchers.forEach((watcher) => watcher());
    this.pty.onData((data) => {
      this.output += data;
      this.terminal.write(data, () => {
        this.#isWhole = FRAME_END.test((this.#tail = (this.#tail + data).slice(-20)));
        look();
      });
    });
    this.exited = new Promise((resolve) => {
      this.pty.onExit((exit) => this.terminal.write('', () => resolve((this.exit = exit), look())));
    });
    cleanUp(async () => {
      if (!this.exit) this.pty.kill('SIGKILL');
      await this.exited;
    });
  }

  get lines() {
    const { active } = this.terminal.buffer;
    return Array.from({ length: this.terminal.rows }, (_, y) =>
      active
        .getLine(active.baseY + y)
        .translateToString()
        .trimEnd(),
    );
  }

  get cursor() {
    const { cursorX, cursorY } = this.terminal.buffer.active;
    return { x: cursorX, y: cursorY };
  }

  send(text) {
    this.pty.write(text);
  }

  /** Resolves as soon as the screen passes a test, or the program has ended. */
  until(test, patienceMs = 15_000) {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(
        () => reject(new Error(`Waited in vain for ${test}:\n${this.screen}`)),
        patienceMs,
      );
      const watcher = () => {
        if (!this.exit && !test(this.screen)) return;
        this.#watchers.delete(watcher);
        clearTimeout(timer);
        resolve();
      };
      this.#watchers.add(watcher);
      watcher();
    });
  }

  /** Keys are dealt with in order, so once Insert has shown its mark and taken it away, all before it are done. */
  async settle() {
    for (const shown of [true, false]) {
      if (!this.exit) this.send(KEYS.Insert);
      await this.until(() => this.#isWhole && this.lines[0].includes(' Insert ') === shown);
    }
  }

  async resize(columns, rows) {
    this.terminal.resize(columns, rows);
    this.pty.resize(columns, rows);
  }
}

export function startKinset(args, options) {
  return new InTerminal(process.execPath, [KINSET, ...args], options);
}

export async function openKinset(args, options) {
  const app = startKinset(args, options);
  await app.expectText(/(Command|Option) ===>/);
  await app.settle();
  return app;
}

/** Runs kinset as a script would, with no terminal. */
export function runKinset(args, { env, input } = {}) {
  return spawnSync(process.execPath, [KINSET, ...args], {
    encoding: 'utf8',
    input,
    env: { ...process.env, ...env },
  });
}
