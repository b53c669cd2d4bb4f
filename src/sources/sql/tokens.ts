export interface Token {
  kind: 'word' | 'name' | 'string' | 'symbol';
  /** The token without its quotes. */
  text: string;
  start: number;
  end: number;
  /** A quote was opened and never closed. */
  unclosed?: boolean;
}

/** How an engine quotes and comments. */
export interface Lexicon {
  /** Each opening quote, with its closing one. */
  quotes: Readonly<Record<string, string>>;
  /** Blanks, or one comment. It is sticky. */
  skipped: RegExp;
  /** A string in a form of the engine's own, such as a dollar quote. It is sticky, and group `close` is its end. */
  special?: RegExp;
  nestsComments?: boolean;
}

export const SQLITE_LEXICON: Lexicon = {
  quotes: { "'": "'", '"': '"', '`': '`', '[': ']' },
  skipped: /\s+|--[^\n]*|\/\*[^]*?(\*\/|$)/y,
};

const WORD = /[\w$\u0080-\uffff]+/y;

function matchAt(pattern: RegExp, text: string, start: number): RegExpExecArray | null {
  pattern.lastIndex = start;
  return pattern.exec(text);
}

function quoted(text: string, start: number, closer: string): Token {
  const kind = closer === "'" ? 'string' : 'name';
  let close = text.indexOf(closer, start + 1);
  while (close >= 0 && closer !== ']' && text[close + 1] === closer) close = text.indexOf(closer, close + 2);
  if (close < 0) return { kind, text: text.slice(start + 1), start, end: text.length, unclosed: true };
  return {
    kind,
    text: text.slice(start + 1, close).replaceAll(closer + closer, closer),
    start,
    end: close + 1,
  };
}

function afterNestedComment(text: string, start: number): number {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = start;
  for (let depth = 0, mark; (mark = marks.exec(text));) {
    depth += mark[0] === '/*' ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  return text.length;
}

/** The first token at or after a place. */
export function tokenAt(text: string, from: number, lexicon: Lexicon): Token | undefined {
  let start = from;
  for (;;) {
    if (lexicon.nestsComments && text.startsWith('/*', start)) start = afterNestedComment(text, start);
    else if (matchAt(lexicon.skipped, text, start)) start = lexicon.skipped.lastIndex;
    else break;
  }
  if (start >= text.length) return undefined;
  const special = lexicon.special && matchAt(lexicon.special, text, start);
  if (special) {
    return {
      kind: 'string',
      text: special[0],
      start,
      end: start + special[0].length,
      unclosed: !special.groups?.close,
    };
  }
  const closer = lexicon.quotes[text.charAt(start)];
  if (closer) return quoted(text, start, closer);
  const word = matchAt(WORD, text, start)?.[0];
  const plain = word ?? text.charAt(start);
  return { kind: word ? 'word' : 'symbol', text: plain, start, end: start + plain.length };
}

/** Splits SQL just far enough to tell code from quotes and comments. */
export function tokenize(text: string, lexicon = SQLITE_LEXICON): Token[] {
  const tokens: Token[] = [];
  for (let token = tokenAt(text, 0, lexicon); token; token = tokenAt(text, token.end, lexicon))
    tokens.push(token);
  return tokens;
}

export function isSymbol(token: Token | undefined, symbol: string): boolean {
  return token?.kind === 'symbol' && token.text === symbol;
}

export function isWord(token: Token | undefined, word: string): boolean {
  return token?.kind === 'word' && token.text.toUpperCase() === word;
}
