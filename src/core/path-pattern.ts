import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { codeOf, fileError } from './errors';
import { escapeRegExp } from './names';

export const isPathPattern = (path: string): boolean => /[*?]/.test(basename(path)) && !existsSync(path);

/** The paths that * and ? in a file's name stand for, by name, with 9 before 10. Hidden and unfinished files are not among them. */
export function pathsMatching(pattern: string): string[] {
  const [folder, name] = [dirname(pattern), basename(pattern)];
  const wanted = new RegExp(`^${escapeRegExp(name).replaceAll('\\*', '.*').replaceAll('\\?', '.')}$`, 'su');
  const sortable = (text: string): string => text.replace(/\d+/g, (digits) => digits.padStart(30, '0'));
  try {
    return readdirSync(folder)
      .filter(
        (each) =>
          wanted.test(each) && !each.endsWith('.part') && (name.startsWith('.') || !each.startsWith('.')),
      )
      .sort((a, b) => (sortable(a) < sortable(b) ? -1 : 1))
      .map((each) => join(folder, each));
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return [];
    throw fileError('read', folder, error);
  }
}
