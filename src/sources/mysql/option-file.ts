import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

/** The settings for clients in the user's .my.cnf, such as user and password. */
export function clientOptions(): Partial<Record<string, string>> {
  const options: Record<string, string> = {};
  let text: string;
  try {
    text = readFileSync(join(homedir(), '.my.cnf'), 'utf8');
  } catch {
    return options;
  }
  let group = '';
  for (const line of text.split('\n').map((each) => each.trim())) {
    group = /^\[(.*)]/.exec(line)?.[1] ?? group;
    const [, name, , quoted, plain] = /^([\w-]+)\s*=\s*(?:(["'])(.*)\2|([^#]*))/.exec(line) ?? [];
    if (name && /^client(-mariadb|-server)?$/.test(group)) options[name] = quoted ?? plain?.trim() ?? '';
  }
  return options;
}
