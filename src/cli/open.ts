import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { Cancelled, KinsetError } from '../core/errors';
import { fileAddress, flagName } from '../core/file-address';
import { isDatabase } from '../core/output-file';
import { legacyMeant, openTarget, type Opened } from '../engines/connections/connections';
import { isUrl } from '../sources/server/address';
import type { OpenOptions } from '../sources/source';
import { fileOptionsIn } from './file-flags';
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

/** A source's address with what the flags say of its file. */
export function addressWith(address: string, flags: SourceFlags): string {
  const options = fileOptionsIn(flags);
  const [first] = Object.keys(options);
  if (first !== undefined && (isUrl(address) || isDatabase(address) || legacyMeant(address).length > 0))
    throw new KinsetError(`--${flagName(first)} is for a record file that is named by its path.`);
  return fileAddress(address, options);
}

export function openFromShell(address: string, flags: SourceFlags, options: OpenOptions): Promise<Opened> {
  const { schema, allowProduction } = flags;
  hideArguments(address);
  return openTarget(
    { address: addressWith(address, flags), schema, allowProduction },
    { askPassword, notify: tell, ...options },
  );
}
