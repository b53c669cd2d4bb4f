/** A column's name as it is written in an entry. */
export function nameText(name: string): string {
  const isPlain = /^[\p{L}_][\p{L}\p{N}_]*$/u.test(name) && !/^(NULL|USER|CURRENT_\w+)$/i.test(name);
  return isPlain ? name : `"${name.replaceAll('"', '""')}"`;
}

/** An entry as a report may show it: on one line, and without its secrets. */
export function shownEntry(text: string): string {
  return text
    .replace(/\b(KEY|SEED)(\s*=\s*)("[^"]*"|'[^']*')/gi, '$1$2"..."')
    .replace(/\s*\n\s*/g, ' ')
    .trim();
}

export const isProcedure = (text: string): boolean => /^\s*(--\s*Lua\b|PROC\s+LOCAL\b)/i.test(text);

/** Entries that can read what other columns get come after those. */
export function turnOf(text: string): number {
  if (isProcedure(text) || /\bEXIT\s+\w/i.test(text)) return 2;
  return Number(/\bTRANS\s+EML\b/i.test(text));
}
