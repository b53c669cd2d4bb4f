import { abbreviates } from '../../core/abbreviation';
import { KinsetError } from '../../core/errors';
import { excerpt } from '../../core/wording';

export interface Operand {
  text: string;
  quoted: boolean;
  /** The letter before the quote in `C'..'` or `X'..'`. */
  prefix?: string | undefined;
}

const OPERAND = /([CXcx])?(?:'((?:[^']|'')*)'|"((?:[^"]|"")*)")(?=\s|$)|\S+/g;

/** Splits a command line at each `;` outside quotes. An apostrophe inside a word, as in O'Neil, is no quote. */
export function splitChain(line: string): string[] {
  const commands = line.match(/(?:(?<!\w)[CXcx]?'(?:[^']|'')*'|(?<!\w)[CXcx]?"[^"]*"|[^;])+/g) ?? [];
  return commands.map((command) => command.trim()).filter(Boolean);
}

/** The words after a command. A handler takes those it knows, in any order; `done` refuses the rest. */
export class Operands {
  private readonly left: Operand[];

  constructor(
    readonly text: string,
    private readonly usage = '',
  ) {
    this.left = Array.from(text.matchAll(OPERAND), ([whole, prefix, single, double]) => {
      const inner = single?.replaceAll("''", "'") ?? double?.replaceAll('""', '"');
      return { text: inner ?? whole, quoted: inner !== undefined, prefix: prefix?.toUpperCase() };
    });
  }

  get isEmpty(): boolean {
    return this.left.length === 0;
  }

  private indexOf(keywords: readonly string[]): number {
    return this.left.findIndex(
      ({ text, quoted }) => !quoted && keywords.some((word) => abbreviates(text, word)),
    );
  }

  /** Takes the first of some keywords, wherever it stands, and returns it as it is given here. */
  keyword<Keyword extends string>(...keywords: Keyword[]): Keyword | undefined {
    const index = this.indexOf(keywords);
    const [found] = index < 0 ? [] : this.left.splice(index, 1);
    return found && keywords.find((keyword) => abbreviates(found.text, keyword));
  }

  /** As `keyword`, but only if it stands next. */
  leadingKeyword<Keyword extends string>(...keywords: Keyword[]): Keyword | undefined {
    return this.indexOf(keywords) === 0 ? this.keyword(...keywords) : undefined;
  }

  /** Takes a keyword and returns the operand after it. */
  after(keyword: string, what: string): string | undefined {
    const index = this.indexOf([keyword]);
    if (index < 0) return undefined;
    const [, value] = this.left.splice(index, 2);
    if (!value) throw this.error(`${keyword.toUpperCase()} needs ${what} after it.`);
    return value.text;
  }

  /** Takes an operand of only digits. */
  number(): number | undefined {
    const index = this.left.findIndex(({ text, quoted }) => !quoted && /^\d+$/.test(text));
    return index < 0 ? undefined : Number(this.left.splice(index, 1)[0]?.text);
  }

  /** Takes ON or OFF; with neither, the opposite of what holds now. */
  onOrOff(now: boolean): boolean {
    const keyword = this.keyword('ON', 'OFF', 'Yes', 'No');
    this.done();
    return keyword ? keyword === 'ON' || keyword === 'Yes' : !now;
  }

  /** Takes YES or NO, of which one must be there. */
  yesOrNo(): boolean {
    if (this.isEmpty) throw this.error('Say YES or NO.');
    return this.onOrOff(false);
  }

  next(): Operand | undefined {
    const operand = this.left.shift();
    if (
      operand &&
      !operand.quoted &&
      /^[CXcx]?["']/.test(operand.text) &&
      !/^[CXcx]'\w*$/.test(operand.text)
    ) {
      throw this.error(`The quote in ${operand.text} is never closed.`);
    }
    return operand;
  }

  /** Takes the one operand that may be left. */
  last(): string | undefined {
    const operand = this.next();
    this.done();
    return operand?.text;
  }

  done(): void {
    const [extra] = this.left;
    if (extra) throw this.error(`${excerpt(extra.text)} is not expected here.`);
  }

  error(problem: string): KinsetError {
    return new KinsetError(`${problem} Use ${this.usage}`);
  }
}
