import { LayoutError, type Token } from './layout';

/** Columns 8 to 72; the same without the right margin; or the whole line. */
export const SOURCE_FORMS = ['fixed', 'wide', 'free'] as const;
export type SourceForm = (typeof SOURCE_FORMS)[number];

const [INDICATOR, MARGIN, TAB] = [6, 72, 8];
const WORD = /\*>.*|[XNZG]?'(?:[^']|'')*('|$)|[XNZG]?"(?:[^"]|"")*("|$)|(?:[^\s.,;]|[.,;](?!\s|$))+|\./gi;

function withoutTabs(line: string): string {
  return line
    .split('\t')
    .reduce((done, piece) => done.padEnd((Math.floor(done.length / TAB) + 1) * TAB) + piece);
}

/** A line's program text, in its own columns. Nothing for a comment. */
function programText(line: string, form: SourceForm, fail: (problem: string) => never): string | undefined {
  if (/^\s*(\*|>>|\$SET\b)/i.test(line) || /^\d{6}[*/]/.test(line)) return undefined;
  if (form === 'free') return line;
  const indicator = line.charAt(INDICATOR) || ' ';
  if (/[*/$]/.test(indicator)) return undefined;
  if (!/[ Dd-]/.test(indicator) || !/^(\S*\s*|\s+\d{3,})$/.test(line.slice(0, INDICATOR)))
    fail('This line is not in fixed form.');
  return /d/i.test(indicator)
    ? undefined
    : ' '.repeat(INDICATOR + 1) + line.slice(INDICATOR + 1, form === 'fixed' ? MARGIN : undefined);
}

export function cobolTokens(path: string, source: string, form: SourceForm): Token[] {
  const tokens: Token[] = [];
  let open: Token | undefined;
  for (const [index, raw] of source.split(/\r\n|\r|\n/).entries()) {
    const line = withoutTabs(raw);
    const fail = (problem: string, column = INDICATOR + 1): never => {
      throw new LayoutError({ path, line: index + 1, column }, problem);
    };
    const text = programText(line, form, fail);
    if (text === undefined || text.trim() === '') continue;
    let continued = form !== 'free' && line[INDICATOR] === '-' ? tokens.at(-1) : undefined;
    if (open && !continued) break;
    for (const { 0: written, 1: single, 2: double, index: at } of text.matchAll(WORD)) {
      if (written.startsWith('*>')) break;
      const closing = single ?? double;
      const quote = /['"]/.exec(written)?.[0] ?? '';
      const content =
        closing === undefined
          ? written.toUpperCase()
          : written
              .slice(written.indexOf(quote) + 1, closing ? -1 : undefined)
              .replaceAll(quote + quote, quote);
      const token = {
        path,
        line: index + 1,
        column: at + 1,
        written,
        text: content,
        isLiteral: closing !== undefined,
      };
      const joins =
        continued && (continued.isLiteral ? continued === open : !token.isLiteral && written !== '.')
          ? continued
          : undefined;
      if (joins) Object.assign(joins, { text: joins.text + content, written: joins.written + written });
      else tokens.push(token);
      open = closing === '' ? (joins ?? token) : undefined;
      continued = undefined;
    }
    // Had the margin cut a word in two, its first half might pass for whole.
    if (
      form === 'fixed' &&
      !open &&
      /^[^\s.]\S/.test(line.slice(MARGIN - 1)) &&
      !/^\S{8}\s*$/.test(line.slice(MARGIN)) &&
      !/\*>/.test(text)
    )
      fail('This line runs past column 72.', MARGIN);
  }
  if (open) throw new LayoutError(open, 'This literal is not closed.');
  return tokens.filter(({ text, isLiteral }) => isLiteral || !/^(EJECT|SKIP[123])$/.test(text));
}
