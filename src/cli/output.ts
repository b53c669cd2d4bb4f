import { closeSync, openSync, readSync, writeSync } from 'node:fs';
import { isatty } from 'node:tty';
import { codeOf, fileError } from '../core/errors';
import type { Task } from '../core/task';
import { withStandIns } from '../core/text-width';
import { grouped } from '../core/wording';

export const EXIT = { done: 0, findings: 1, failed: 2 } as const;

const PROGRESS_EVERY_MS = 200;
const STOP_WITHIN_MS = 5000;
const CLEAR_LINE = '\r\x1b[K';

let showsProgress = false;

/** A message for the person at the shell. It goes to standard error, and no byte in it can act on their terminal. */
export function tell(text: string): void {
  try {
    writeSync(2, `${showsProgress ? CLEAR_LINE : ''}${text.split('\n').map(withStandIns).join('\n')}\n`);
  } catch {
    // There is nobody left to tell.
  }
  showsProgress = false;
}

const pause = new Int32Array(new SharedArrayBuffer(4));

/**
 * Writes data to standard output, and waits for a slow reader so that nothing piles up. When the reader has gone,
 * the program ends quietly, unless it `mustFinish`.
 */
export function printData(bytes: Uint8Array, mustFinish = false): void {
  // On a terminal, data must not be able to act.
  const data = isatty(1)
    ? Buffer.from(Buffer.from(bytes).toString().split(/\r?\n/).map(withStandIns).join('\n'))
    : bytes;
  for (let at = 0; at < data.length;) {
    try {
      at += writeSync(1, data, at);
    } catch (error) {
      if (codeOf(error) === 'EPIPE' && mustFinish) return;
      if (codeOf(error) === 'EPIPE') process.exit(EXIT.done);
      if (codeOf(error) !== 'EAGAIN') throw fileError('write', 'standard output', error);
      Atomics.wait(pause, 0, 0, 0.2);
    }
  }
}

/** A report. The work behind it is done, so a reader that has gone changes nothing. */
export function printLines(lines: readonly string[]): void {
  if (lines.length > 0) printData(Buffer.from(`${lines.join('\n')}\n`), true);
}

export function printFile(path: string): void {
  const [file, block] = [openSync(path, 'r'), Buffer.alloc(1 << 16)];
  for (let length; (length = readSync(file, block)) > 0;) printData(block.subarray(0, length), true);
  closeSync(file);
  printLines(['']);
}

/** Runs work that Ctrl-C stops cleanly, with a progress line if standard error is a terminal. */
export async function watched<T>(work: (task: Task) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const giveUp = (): never => {
    tell('kinset: Stopped by force. What was not committed is rolled back.');
    process.exit(EXIT.failed);
  };
  const stop = (): void => {
    if (controller.signal.aborted) giveUp();
    controller.abort();
    setTimeout(giveUp, STOP_WITHIN_MS).unref();
  };
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'];
  let nextAt = performance.now() + PROGRESS_EVERY_MS;
  const progress: Task['progress'] = (label, done, total) => {
    if (!process.stderr.isTTY || performance.now() < nextAt) return;
    nextAt = performance.now() + PROGRESS_EVERY_MS;
    const amount = done === undefined ? '' : total ? `${Math.floor((done / total) * 100)}%` : grouped(done);
    process.stderr.write(`${CLEAR_LINE}${withStandIns(label)} ${amount}`);
    showsProgress = true;
  };
  for (const signal of signals) process.on(signal, stop);
  try {
    return await work({ signal: controller.signal, progress });
  } finally {
    for (const signal of signals) process.off(signal, stop);
    if (showsProgress) process.stderr.write(CLEAR_LINE);
    showsProgress = false;
  }
}
