import { pad, textWidth } from './text-width';

/** Groups digits by three. Intl would do, but takes 20 ms to start. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** `1 row`, `2,500 rows`. */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${grouped(count)} ${count === 1 ? noun : plural}`;
}

/** `a`, `a or b`, `a, b or c`. */
export function listed(words: readonly string[], conjunction = 'and'): string {
  return words.length < 2
    ? words.join('')
    : `${words.slice(0, -1).join(', ')} ${conjunction} ${words.at(-1) ?? ''}`;
}

/** The user's text in quotes, short enough for a message. */
export function excerpt(text: string): string {
  return `"${text.length > 42 ? `${text.slice(0, 41)}…` : text}"`;
}

export function sentence(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1) + (/[.?!]$/.test(text) ? '' : '.');
}

/** Local time as `2026-03-01 14:05:09.250`. */
export function localTimestamp(now = new Date()): string {
  const local = new Date(now.getTime() - now.getTimezoneOffset() * 60_000);
  return local.toISOString().slice(0, 23).replace('T', ' ');
}

/** A table of text whose first column is names, and whose others are figures. */
export function figureLines(rows: readonly (readonly string[])[]): string[] {
  const widths = (rows[0] ?? []).map((_, place) =>
    Math.max(...rows.map((cells) => textWidth(cells[place] ?? ''))),
  );
  return rows.map((cells) =>
    cells.map((cell, place) => pad(cell, widths[place] ?? 0, place === 0 ? 'left' : 'right')).join('  '),
  );
}
