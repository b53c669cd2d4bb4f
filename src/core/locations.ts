import { existsSync } from 'node:fs';
import { homedir, userInfo } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

let packageRoot: string | undefined;

/** A file that ships with kinset, whether this code runs from src/ or from the bundle. */
export function shippedPath(...parts: string[]): string {
  if (packageRoot === undefined) {
    packageRoot = dirname(fileURLToPath(import.meta.url));
    while (!existsSync(join(packageRoot, 'package.json'))) packageRoot = dirname(packageRoot);
  }
  return join(packageRoot, ...parts);
}

/** A file in the folder that holds the user's own state. */
export function homePath(...parts: string[]): string {
  const { KINSET_HOME, XDG_DATA_HOME } = process.env;
  return resolve(
    KINSET_HOME || join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'kinset'),
    ...parts,
  );
}

/** A path typed on a panel, where no shell expands `~`. */
export function typedPath(path: string): string {
  return resolve(path.replace(/^~(?=\/|$)/, homedir()));
}

export function loginName(): string {
  try {
    return userInfo().username;
  } catch {
    // A container may run under a user number that has no name.
    return `uid ${process.getuid?.() ?? 'unknown'}`;
  }
}
