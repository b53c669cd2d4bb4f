export interface Token {
  kind: 'word' | 'name' | 'string' | 'symbol';
  /** The token without its quotes. */
  text: string;
  start: number;
  end: number;
  /** A quote was opened and never closed. */
  unclosed?: boolean;
}

const CLOSERS: Record<string, string> = { "'": "'", '"': '"', '`': '`', '[': ']' };
const SKIPPED = /\s+|--[^\n]*|\/\*[^]*?(\*\/|$)/y;
const WORD = /[\w$\u0080-\uffff]+/y;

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

/** Splits SQL just far enough to tell code from quotes and comments. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  for (let start = 0; start < text.length;) {
    SKIPPED.lastIndex = WORD.lastIndex = start;
    if (SKIPPED.test(text)) {
      start = SKIPPED.lastIndex;
      continue;
    }
    const closer = CLOSERS[text.charAt(start)];
    const word = WORD.exec(text)?.[0];
    const plain = word ?? text.charAt(start);
    const token: Token = closer
      ? quoted(text, start, closer)
      : { kind: word ? 'word' : 'symbol', text: plain, start, end: start + plain.length };
    tokens.push(token);
    start = token.end;
  }
  return tokens;
}

export function isSymbol(token: Token | undefined, symbol: string): boolean {
  return token?.kind === 'symbol' && token.text === symbol;
}

export function isWord(token: Token | undefined, word: string): boolean {
  return token?.kind === 'word' && token.text.toUpperCase() === word;
}
