import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { KinsetError } from '../../core/errors';
import type { Display } from '../terminal/display';

/** Hands SQL to the user's own editor, by way of a private file, and returns it as they saved it. */
export async function editExternally(display: Display, text: string): Promise<string> {
  const editor = process.env.VISUAL || process.env.EDITOR || 'vi';
  const folder = mkdtempSync(join(tmpdir(), 'kinset-'));
  const path = join(folder, 'text.sql');
  try {
    writeFileSync(path, `${text}\n`, { mode: 0o600 });
    await display.lend(async () => {
      // The variable may hold arguments, so a shell reads it. The file's name goes in as data.
      const child = spawn('sh', ['-c', `${editor} "$1"`, 'sh', path], { stdio: 'inherit' });
      const [status] = (await once(child, 'exit')) as [number | null];
      if (status === 127)
        throw new KinsetError(`There is no program ${editor}. Set EDITOR to the editor you use.`);
      if (status !== 0) throw new KinsetError(`${editor} ended with an error, so the text is as it was.`);
    });
    return readFileSync(path, 'utf8').trimEnd();
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
