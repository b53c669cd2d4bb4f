import { KinsetError } from '../core/errors';
import { startApplication, type Launch } from './application';
import type { Message } from './dialog/chrome';
import { SMALLEST } from './dialog/desk';
import { Profile } from './dialog/profile';
import { Terminal } from './terminal/terminal';

const SIGNAL_NUMBERS = { SIGHUP: 1, SIGINT: 2, SIGQUIT: 3, SIGTERM: 15 };

function checkTerminal(): void {
  const { stdin, stdout, env } = process;
  if (!stdin.isTTY || !stdout.isTTY || env.TERM === 'dumb') {
    throw new KinsetError(
      'The full-screen workbench needs a terminal. Over SSH use ssh -t; in a script use --batch.',
    );
  }
  if (stdout.columns < SMALLEST.width || stdout.rows < SMALLEST.height) {
    throw new KinsetError(
      `This window is ${stdout.columns}x${stdout.rows}, and kinset needs at least ${SMALLEST.width}x${SMALLEST.height}.`,
    );
  }
}

/**
 * Runs the workbench on the user's terminal, and returns any message that came as the last panel closed. However
 * the process ends, the terminal is restored; closing its connections rolls back what was not committed.
 */
export async function runFullScreen(launching: Promise<Launch>): Promise<Message | undefined> {
  const profile = new Profile();
  const launch = await launching;
  checkTerminal();
  const terminal = new Terminal();
  process.prependOnceListener('exit', () => terminal.close());
  // While another program has the terminal, Ctrl-C is meant for it.
  for (const [signal, number] of Object.entries(SIGNAL_NUMBERS)) {
    process.on(signal, () => (signal === 'SIGINT' && terminal.isLent) || process.exit(128 + number));
  }
  for (const stream of [process.stdin, process.stdout])
    stream.on('error', () => process.exit(128 + SIGNAL_NUMBERS.SIGHUP));
  process.stdin.on('end', () => process.exit(128 + SIGNAL_NUMBERS.SIGHUP));
  let unseen: Message | undefined;
  try {
    await startApplication(terminal, profile, launch, {
      message: (message) => (unseen = message),
      idle: () => (unseen = undefined),
    }).ended;
    return unseen;
  } finally {
    terminal.close();
  }
}
