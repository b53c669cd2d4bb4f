import { KinsetError } from './errors';

export function sameName(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}

/** The items of exactly this name or, failing that, of this name in any case. */
export function named<T extends { name: string }>(items: readonly T[], name: string): T[] {
  const exact = items.filter((item) => item.name === name);
  return exact.length > 0 ? exact : items.filter((item) => sameName(item.name, name));
}

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
}

/** `%` and `*` are wild. `_` is common in names, so it is wild only beside them or on request. */
export function isPattern(text: string, underscoreIsWild = false): boolean {
  return text === '' || /[%*]/.test(text) || (underscoreIsWild && text.includes('_'));
}

export function matchesPattern(name: string, pattern: string): boolean {
  const source = pattern.replace(/[%*]+|./gsu, (piece) => {
    if (/[%*]/.test(piece)) return '.*';
    return piece === '_' ? '.' : escapeRegExp(piece);
  });
  return pattern === '' || new RegExp(`^${source}$`, 'isu').test(name);
}

/** Edits between two words, where swapping neighbours counts as one. */
export function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, column) => column)];
  const cost = (row: number, column: number): number => rows[row]?.[column] ?? Infinity;
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    rows.push(row);
    for (let j = 1; j <= b.length; j++) {
      const swap = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? cost(i - 2, j - 2) + 1 : Infinity;
      const replace = cost(i - 1, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1);
      row.push(Math.min(cost(i - 1, j) + 1, cost(i, j - 1) + 1, replace, swap));
    }
  }
  return cost(a.length, b.length);
}

/** The candidate that the user most likely meant, if any is close. */
export function nearest(word: string, candidates: readonly string[]): string | undefined {
  const typed = word.toLowerCase().slice(0, 128);
  let best: string | undefined;
  let bestDistance = Math.floor(typed.length / 3) + 1;
  for (const candidate of candidates) {
    const lower = candidate.toLowerCase();
    const distance = typed.length > 1 && lower.startsWith(typed) ? 0.5 : editDistance(typed, lower);
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

/** An error for a name that does not exist, with the nearest one that does. */
export function unknownName(problem: string, word: string, candidates: readonly string[]): KinsetError {
  const suggestion = nearest(word, candidates);
  return new KinsetError(suggestion ? `${problem} Did you mean ${suggestion}?` : problem);
}
