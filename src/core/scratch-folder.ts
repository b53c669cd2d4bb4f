import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const folders = new Set<string>();

process.once('exit', () => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

/** A private folder that goes when it is removed, or with the process. */
export function scratchFolder(): { path: string; remove: () => void } {
  const path = mkdtempSync(join(tmpdir(), 'kinset-'));
  folders.add(path);
  return {
    path,
    remove: () => {
      if (folders.delete(path)) rmSync(path, { recursive: true, force: true });
    },
  };
}
