import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { Cancelled } from '../core/errors';
import { openTarget, type Opened } from '../engines/connections/connections';
import type { OpenOptions } from '../sources/source';
import type { SourceFlags } from './flags';
import { tell } from './output';

/** Asks on the terminal, without echo. With no terminal there is nobody to ask. */
export async function askPassword(place: string): Promise<string | undefined> {
  if (!process.stdin.isTTY || !process.stderr.isTTY) return undefined;
  const silent = new Writable({ write: (_chunk, _encoding, done) => done() });
  const reader = createInterface({ input: process.stdin, output: silent, terminal: true });
  process.stderr.write(`Password for ${place}: `);
  try {
    return await reader.question('');
  } catch {
    throw new Cancelled('No password was given.');
  } finally {
    reader.close();
    process.stderr.write('\n');
  }
}

/** Other users can read a process's arguments. */
export function hideArguments(address: string): void {
  if (/:\/\/[^/]*:[^/]*@|password=/i.test(address)) process.title = 'kinset';
}

export function openFromShell(
  address: string,
  { schema, allowProduction }: SourceFlags,
  options: OpenOptions,
): Promise<Opened> {
  hideArguments(address);
  return openTarget({ address, schema, allowProduction }, { askPassword, notify: tell, ...options });
}
