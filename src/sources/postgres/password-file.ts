import { readFileSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

/** The password in the user's .pgpass. As in libpq, a file that others can read is ignored. */
export function passwordFromFile(
  wanted: readonly [host: string, port: string, database: string, user: string],
): string | undefined {
  const path = process.env.PGPASSFILE || join(homedir(), '.pgpass');
  let text: string;
  try {
    text = statSync(path).mode & 0o077 ? '' : readFileSync(path, 'utf8');
  } catch {
    return undefined;
  }
  for (const line of text.split(/\r?\n/)) {
    const fields = Array.from(`${line}:`.matchAll(/((?:[^:\\]|\\.)*):/g), ([, field = '']) =>
      field.replace(/\\(.)/g, '$1'),
    );
    if (wanted.every((part, index) => fields[index] === '*' || fields[index] === part)) return fields[4];
  }
  return undefined;
}
