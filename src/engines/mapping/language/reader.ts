import { KinsetError } from '../../../core/errors';

/** A fault in an expression, and the place where it is, from 0. */
export class ExpressionError extends KinsetError {
  constructor(
    readonly problem: string,
    readonly at: number,
  ) {
    super(problem);
  }
}

const SHOWN = 30;

/** The fault with its position, and the line that has it over a mark at that place. */
export function pointedAt(
  text: string,
  { problem, at }: ExpressionError,
): { sentence: string; picture: string } {
  const lines = text.slice(0, at).split('\n');
  const before = Array.from(lines.at(-1) ?? '');
  const place = `${lines.length > 1 ? `line ${lines.length}, ` : ''}position ${before.length + 1}`;
  const lead = (before.length > SHOWN ? '...' : '') + before.slice(-SHOWN).join('');
  const rest = /.*/.exec(text.slice(at))?.[0] ?? '';
  return {
    sentence: `${place}: ${problem}`,
    picture: `  ${lead}${rest.slice(0, SHOWN + 6)}${rest.length > SHOWN + 6 ? '...' : ''}\n  ${' '.repeat(Array.from(lead).length)}^`,
  };
}

const WORD = /[\p{L}_$#@][\p{L}\p{M}\p{N}_$#@]*/uy;
const NUMBER = /[+-]?(?:\d+\.?\d*|\.\d+)(?![\p{L}_])/uy;

/** Takes an expression apart from the left. It knows where it is, so that each fault can be pointed at. */
export class Reader {
  constructor(
    readonly text: string,
    private place = 0,
    private readonly end = text.length,
  ) {}

  /** Where the next thing starts. */
  get at(): number {
    while (this.place < this.end && /\s/.test(this.text.charAt(this.place))) this.place++;
    return this.place;
  }

  get isAtEnd(): boolean {
    return this.at >= this.end;
  }

  /** What a sticky pattern matches next, without taking it. */
  sees(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    return pattern.exec(this.text.slice(0, this.end))?.[0];
  }

  take(pattern: RegExp): string | undefined {
    const found = this.sees(pattern);
    this.place += found?.length ?? 0;
    return found;
  }

  takes(symbol: string): boolean {
    const isNext = !this.isAtEnd && this.text.startsWith(symbol, this.at);
    if (isNext) this.place += symbol.length;
    return isNext;
  }

  need(symbol: string): void {
    if (!this.takes(symbol)) throw this.expected(symbol === ',' ? 'a comma' : symbol);
  }

  /** Takes one of some words, in any case, if `after` follows it; and then that too. */
  keyword<Word extends string>(words: readonly Word[], after = ''): Word | undefined {
    const [start, next] = [this.place, this.take(WORD)?.toUpperCase()];
    const word = words.find((each) => each.toUpperCase() === next);
    if (word !== undefined && (after === '' || this.takes(after))) return word;
    this.place = start;
    return undefined;
  }

  word(): string | undefined {
    return this.take(WORD);
  }

  /** Text between a pair of these quotes, where two of them stand for one. */
  quoted(quote: '"' | "'"): string | undefined {
    const start = this.at;
    if (!this.takes(quote)) return undefined;
    const inner = new RegExp(`((?:[^${quote}]|${quote}${quote})*)${quote}`, 'y');
    inner.lastIndex = this.place;
    const [whole, text = ''] = inner.exec(this.text.slice(0, this.end)) ?? [];
    if (whole === undefined) throw this.fault('This quote is never closed.', start);
    this.place += whole.length;
    return text.replaceAll(quote + quote, quote);
  }

  name(what: string): string {
    const name = this.quoted('"') ?? this.word();
    if (name === undefined) throw this.expected(what);
    return name;
  }

  number(): string | undefined {
    return this.take(NUMBER);
  }

  whole(least?: number, most?: number): bigint {
    const at = this.at;
    const text = this.take(/[+-]?\d+(?![\p{L}_.\d])/uy);
    if (text === undefined) throw this.expected('a whole number');
    const number = BigInt(text);
    if (number < (least ?? -Infinity) || number > (most ?? Infinity))
      throw this.fault(
        `It must be ${most === undefined ? `at least ${least ?? 0}` : `from ${least ?? 0} to ${most}`}.`,
        at,
      );
    return number;
  }

  /** Items with commas between, in brackets. */
  list<T>(item: () => T): T[] {
    this.need('(');
    const items = [item()];
    while (this.takes(',')) items.push(item());
    this.need(')');
    return items;
  }

  /** A reader of only a stretch of the same text. */
  within(start: number, end: number): Reader {
    return new Reader(this.text, start, end);
  }

  done(): void {
    if (!this.isAtEnd) throw this.expected('the end');
  }

  fault(problem: string, at = this.at): ExpressionError {
    return new ExpressionError(problem, at);
  }

  expected(what: string): ExpressionError {
    const next = this.isAtEnd ? undefined : this.sees(/[\p{L}\p{N}_]{1,30}|./suy);
    return this.fault(`Expected ${what}${next === undefined ? ' at the end' : `, not ${next}`}.`);
  }

  /** Lays any failure of some work at a place. */
  blaming<T>(at: number, work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw this.placed(at, error);
    }
  }

  placed(at: number, error: unknown): unknown {
    return error instanceof KinsetError && error.constructor === KinsetError
      ? this.fault(error.message, at)
      : error;
  }
}
