import { KinsetError } from '../../../core/errors';
import type { Field } from '../../../core/record-layout';

export interface Position {
  path: string;
  line: number;
  column: number;
}

/** The marks of a delimited file, as text in its code page. Empty turns one off. */
export interface Delimiters {
  record?: string | undefined;
  field?: string | undefined;
  quote?: string | undefined;
}

/** What a copybook or a format file says. It may have several records, each starting at its lowest level. */
export interface Layout {
  language: 'cobol' | 'pli' | 'fmt' | 'ebc' | 'dmt';
  fields: Field[];
  /** Where each field was written, for messages. */
  positions: Map<Field, Position>;
  /** Bytes before the first record. */
  topOffset?: number | undefined;
  delimiters?: Delimiters | undefined;
}

export class LayoutError extends KinsetError {
  constructor(
    readonly position: Position,
    problem: string,
  ) {
    super(`${position.path}, line ${position.line}, column ${position.column}: ${problem}`, {
      field: 'layout',
    });
  }
}

export interface Token extends Position {
  /** A word is in capitals, and a literal has no quotes. */
  text: string;
  written: string;
  isLiteral: boolean;
}

/** The words of a copybook, read in turn. */
export class Tokens {
  private at = 0;

  constructor(
    private readonly all: readonly Token[],
    private readonly end: Position,
  ) {}

  get isDone(): boolean {
    return this.at >= this.all.length;
  }

  get position(): Position {
    return this.all[this.at] ?? this.all.at(-1) ?? this.end;
  }

  /** The next word, or nothing for a literal and at the end. */
  get word(): string {
    const token = this.all[this.at];
    return token && !token.isLiteral ? token.text : '';
  }

  take(what: string): Token {
    const token = this.all[this.at];
    if (!token) throw this.error(`The text ends where ${what} should be.`);
    this.at++;
    return token;
  }

  /** Takes the next word if it is one of these. */
  accept(...words: string[]): string | undefined {
    return words.includes(this.word) ? this.take('').text : undefined;
  }

  expect(word: string): void {
    if (!this.accept(word)) throw this.unexpected(word);
  }

  whole(what: string): number {
    if (!/^\d+$/.test(this.word)) throw this.unexpected(what);
    return Number(this.take(what).text);
  }

  unexpected(what: string): LayoutError {
    const token = this.all[this.at];
    return this.error(
      token
        ? `${token.written.slice(0, 40)} stands where ${what} should be.`
        : `The text ends where ${what} should be.`,
    );
  }

  error(problem: string, position = this.position): LayoutError {
    return new LayoutError(position, problem);
  }

  /** Gives a failure of `work` its place. */
  placing<T>(position: Position, work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw error instanceof KinsetError && !(error instanceof LayoutError)
        ? this.error(error.message, position)
        : error;
    }
  }
}
