import { CommanderError } from 'commander';
import { codeOf, KinsetError, messageOf } from '../core/errors';
import { EXIT, tell } from './output';
import { buildProgram } from './program';

function fail(error: unknown): never {
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? EXIT.done : EXIT.failed);
  const text =
    error instanceof KinsetError
      ? error.message + (error.isDetailPart ? `\n${error.detail ?? ''}` : '')
      : `Internal error: ${messageOf(error)}. KINSET_DEBUG=1 shows where.`;
  // As an exit listener, it speaks only after the terminal has been put back.
  process.once('exit', () => {
    tell(`kinset: ${text}`);
    if (process.env.KINSET_DEBUG) console.error(error);
  });
  process.exit(EXIT.failed);
}

process.on('uncaughtException', fail).on('unhandledRejection', fail);
process.stdout.on('error', (error) =>
  codeOf(error) === 'EPIPE' ? process.exit(EXIT.done) : process.stdout.isTTY || fail(error),
);

void buildProgram().parseAsync().catch(fail);
