import { KinsetError } from '../../../core/errors';
import { unknownName } from '../../../core/names';
import { readTextFile } from '../../../core/text-file';
import { excerpt, listed } from '../../../core/wording';
import type { RecordSettings } from '../../../directory/utility-schemas';

/** One parameter record, whose fields are in fixed columns. */
export class Card {
  constructor(
    private readonly path: string,
    readonly line: number,
    readonly text: string,
  ) {}

  error(problem: string, column = 1): KinsetError {
    return new KinsetError(`${this.path}, line ${this.line}, column ${column}: ${problem}`);
  }

  /** Columns count from 1, and include the last. */
  raw(first: number, last = first): string {
    return this.text.slice(first - 1, last).padEnd(last - first + 1);
  }

  word(first: number, last = first): string {
    return this.raw(first, last).trim();
  }

  number(first: number, last: number): number | undefined {
    const text = this.word(first, last);
    if (!/^\d*$/.test(text)) throw this.error(`${excerpt(text)} is not a number.`, first);
    return Number(text) || undefined;
  }

  needed(first: number, last: number, what: string): number {
    const number = this.number(first, last);
    if (number === undefined) throw this.error(`${what} is missing.`, first);
    return number;
  }

  /** A position in the input has three columns, or starts one earlier. */
  position(first: number): number {
    return this.needed(/\d/.test(this.raw(first - 1)) ? first - 1 : first, first + 2, 'A position');
  }

  oneOf<T>(column: number, meanings: Readonly<Record<string, T>>): T {
    const letter = this.raw(column);
    if (!(letter in meanings))
      throw this.error(
        `It must be ${listed(
          Object.keys(meanings).map((each) => each.trim() || 'blank'),
          'or',
        )}.`,
        column,
      );
    return meanings[letter] as T;
  }
}

/** Hands each record to the reader whose keyword it starts with. A star in the first column starts a comment. */
export function readCards(
  path: string,
  text: string,
  readers: Readonly<Record<string, (card: Card) => unknown>>,
  early: RegExp,
): void {
  const cards = text
    .split(/\r\n?|\n/)
    .flatMap((line, at) => (line.trim() === '' || line.startsWith('*') ? [] : new Card(path, at + 1, line)));
  for (const card of [
    ...cards.filter((each) => early.test(each.text)),
    ...cards.filter((each) => !early.test(each.text)),
  ]) {
    const [, read] = Object.entries(readers).find(([keyword]) => card.text.startsWith(keyword)) ?? [];
    const word = /^\S*/.exec(card.text)?.[0] ?? '';
    if (card.text.includes('\t'))
      throw card.error('A tab has no column. Use blanks.', card.text.indexOf('\t') + 1);
    if (!read)
      throw unknownName(card.error(`${excerpt(word)} is no keyword.`).message, word, Object.keys(readers));
    read(card);
  }
}

/** The records that any job can have: moves, constants, a sequence check, every Nth, and exits. */
export function readJobCards(path: string): Partial<RecordSettings> {
  const settings: Partial<RecordSettings> = {};
  const constants = new Map<string, string>();
  const move = (when: 'before' | 'after') => (card: Card) => {
    const [name, length, to] = [card.word(8, 10), card.needed(12, 13, 'The length'), card.position(15)];
    const constant = constants.get(name);
    if (name.startsWith('C') && constant === undefined)
      throw card.error(`No CONS record defines ${name}.`, 8);
    const source = constant?.startsWith('H')
      ? `x'${constant
          .slice(1)
          .trim()
          .slice(0, length * 2)}'`
      : constant
        ? `'${constant.slice(1).padEnd(length).slice(0, length)}'`
        : `${card.position(8)}:${length}`;
    (settings[when] ??= []).push(`${source}=${to}`);
  };
  const exit = (name: 'inputExit' | 'outputExit') => (card: Card) =>
    (settings[name] = `${card.word(8, 15)} ${card.word(18, 80)}`.trim());
  const readers = {
    ...{
      'MOVE I': move('before'),
      'MOVE O': move('after'),
      EXITIN: exit('inputExit'),
      EXITOP: exit('outputExit'),
    },
    CONS: (card: Card) =>
      constants.set(`C${card.raw(5, 6)}`, card.oneOf(7, { C: 'C', H: 'H' }) + card.raw(8, 42)),
    NTHSEL: (card: Card) =>
      (settings[card.oneOf(12, { I: 'nth', ' ': 'nth', E: 'skipNth' } as const)] = card.needed(
        8,
        10,
        'The number',
      )),
    SEQCHK(card: Card) {
      settings.onBreak = card.oneOf(8, { E: 'end', B: 'drop', C: 'keep', D: 'stop-checking' } as const);
      settings.sequence = [];
      for (let at = 10; card.word(at, at + 2) !== ''; at += 7)
        settings.sequence.push(
          `${card.needed(at, at + 2, 'A position')}:${card.needed(at + 4, at + 5, 'The length')}:${card.oneOf(at + 3, { C: 'C', ' ': 'C', P: 'P' })}`,
        );
    },
  };
  readCards(path, readTextFile(path), readers, /^CONS/);
  return settings;
}
