import { Malformed } from './statement';

export interface Word {
  kind: 'word' | 'text' | 'string' | 'symbol';
  /** Without its quotes or slashes. */
  text: string;
  /** As it was written. */
  raw: string;
  line: number;
}

const WORD =
  /\s*(?:(?<string>[xX]?'(?:[^']|'')*')|(?<symbol>\|\||[(),;=])|(?<word>(?:"(?:[^"]|"")*"|`[^`]*`|\[[^\]]*\]|[^\s(),;='"|])+)|(?<other>\S))/y;
const isComment = (line: string): boolean => /^\s*--/.test(line);

function unquoted(word: string): string {
  return word.replace(
    /"((?:[^"]|"")*)"|`([^`]*)`|\[([^\]]+)\]/g,
    (_, a?: string, b?: string, c?: string) => a?.replaceAll('""', '"') ?? b ?? c ?? '',
  );
}

/** Splits some lines into words. `firstLine` is the number of the first. */
export function wordsOf(lines: readonly string[], firstLine: number): Word[] {
  const words: Word[] = [];
  const left = lines
    .map((text, index) => ({ text, line: firstLine + index }))
    .filter(({ text }) => !isComment(text));

  /** Text between double slashes. It goes on without a break where one line ends in slashes and the next starts with them. */
  const slashed = (start: string, line: number): { text: string; rest: string; line: number } => {
    for (let [text, rest, at] = ['', start, line]; ;) {
      const close = /\/{2,}/.exec(rest) ?? /\/(?=\s*$)/.exec(rest);
      const end = close ? close.index + close[0].length : 0;
      const goesOn = close && rest.slice(end).trim() === '' && /^\s*\//.test(left[0]?.text ?? '');
      const piece = rest.slice(0, end).replace(/\/\/?$/, '');
      if (close && close[0].length > 1 && !goesOn)
        return { text: text + piece, rest: rest.slice(end), line: at };
      const next = left.shift();
      if (!next) throw new Malformed(line, 'the text that starts with // is never closed');
      text += goesOn ? piece : `${rest}\n`;
      [rest, at] = [goesOn ? next.text.replace(/^\s*\/\/?/, '') : next.text, next.line];
    }
  };

  for (let current = left.shift(); current; current = left.shift()) {
    for (let { text: rest, line } = current; rest.trim() !== '' && !isComment(rest);) {
      if (/^\s*\/\//.test(rest)) {
        const found = slashed(rest.trimStart().slice(2), line);
        words.push({ kind: 'text', text: found.text, raw: '//', line });
        ({ rest, line } = found);
        continue;
      }
      WORD.lastIndex = 0;
      const { string, symbol, word, other = '' } = WORD.exec(rest)?.groups ?? {};
      if (/['"]/.test(other)) throw new Malformed(line, 'a quote is never closed');
      if (string)
        words.push({ kind: 'string', text: string.slice(1, -1).replaceAll("''", "'"), raw: string, line });
      else
        words.push({
          kind: word ? 'word' : 'symbol',
          text: word ? unquoted(word) : (symbol ?? other),
          raw: word ?? symbol ?? other,
          line,
        });
      rest = rest.slice(WORD.lastIndex);
    }
  }
  return words;
}

/** The words of one statement, to be taken in turn. */
export class Words {
  private at = 0;

  constructor(private readonly words: readonly Word[]) {}

  get next(): Word | undefined {
    return this.words[this.at];
  }

  get line(): number {
    return (this.next ?? this.words.at(-1))?.line ?? 1;
  }

  /** The next word in capitals, as written, so that a quoted name is never a keyword. */
  get keyword(): string {
    return this.next?.raw.toUpperCase() ?? '';
  }

  expected(what: string): Malformed {
    return new Malformed(
      this.line,
      `expected ${what}, ${this.next ? `not ${this.next.raw.slice(0, 40)}` : 'but the statement ends'}`,
    );
  }

  takes(...keywords: string[]): boolean {
    if (!keywords.every((keyword, index) => this.words[this.at + index]?.raw.toUpperCase() === keyword))
      return false;
    this.at += keywords.length;
    return true;
  }

  need(keyword: string): void {
    if (!this.takes(keyword)) throw this.expected(keyword);
  }

  take(what: string, ...kinds: Word['kind'][]): string {
    const { next } = this;
    if (!next || !kinds.includes(next.kind)) throw this.expected(what);
    this.at++;
    return next.text;
  }

  name(what = 'a name'): string {
    return this.take(what, 'word');
  }

  /** The words up to a comma or closing bracket of this level, or up to the end. */
  item(): Word[] {
    const start = this.at;
    for (let depth = 0; this.next && (depth > 0 || ![',', ')'].includes(this.keyword)); this.at++)
      depth += Number(this.keyword === '(') - Number(this.keyword === ')');
    return this.words.slice(start, this.at);
  }

  list<T>(item: () => T): T[] {
    this.need('(');
    const items = [item()];
    while (this.takes(',')) items.push(item());
    this.need(')');
    return items;
  }

  skip(): void {
    this.at++;
  }
}

export function nameText(name: string): string {
  return /^[\p{L}\p{N}_*$#@.:~/+-]+$/u.test(name) && !/^(--|\/\/)/.test(name)
    ? name
    : `"${name.replaceAll('"', '""')}"`;
}

/** A break goes wherever the text's own slashes would pass for one, or a line for a comment or a new statement. */
export function slashedText(text: string): string {
  const pieces = text.split(/(?<=\/)(?=\/)|(?<=\/ *)(?=\n)|(?<=\n)(?=\s*(?:--|\/)|(?:CREATE|ALTER)\b)/i);
  return `//${pieces.join('//\n    //')}//`;
}
