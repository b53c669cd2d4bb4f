import { spawnSync } from 'node:child_process';
import { closeSync, openSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileError, KinsetError } from '../../core/errors';
import { isGzipped, leadingBytes } from '../../core/output-file';
import { scratchFolder } from '../../core/scratch-folder';

/** zlib streams only asynchronously, and the readers of an archive do not wait. */
const GUNZIP = `stream.pipeline(process.stdin, zlib.createGunzip(), process.stdout, (error) => {
  if (error) { fs.writeSync(2, error.message); process.exit(1); }
})`;

const copies = new Map<string, { stamp: string; copy: string; remove: () => void }>();

export class DamagedGzip extends KinsetError {}

function unpack(path: string, copy: string): void {
  const [input, output] = [openSync(path, 'r'), openSync(copy, 'wx', 0o600)];
  const { status, stderr } = spawnSync(process.execPath, ['-e', GUNZIP], {
    stdio: [input, output, 'pipe'],
    encoding: 'utf8',
  });
  for (const descriptor of [input, output]) closeSync(descriptor);
  if (status === 0) return;
  throw /^E[A-Z]+:/.test(stderr)
    ? new KinsetError(`Cannot unpack ${path} into ${copy}: ${stderr}.`)
    : new DamagedGzip(`${path} is a damaged gzip file: ${stderr}.`);
}

/** Where SQLite can read a file. For a gzipped archive that is a private copy, which goes with the process. */
export function plainPath(path: string): string {
  try {
    if (!isGzipped(leadingBytes(path))) return path;
    const { size, mtimeMs } = statSync(path);
    const [stamp, known] = [`${size}/${mtimeMs}`, copies.get(path)];
    if (known?.stamp === stamp) return known.copy;
    known?.remove();
    const { path: folder, remove } = scratchFolder();
    const copy = join(folder, 'archive');
    unpack(path, copy);
    copies.set(path, { stamp, copy, remove });
    return copy;
  } catch (error) {
    throw error instanceof KinsetError ? error : fileError('open', path, error);
  }
}
