import { KinsetError } from '../../../core/errors';
import { nearest } from '../../../core/names';
import { listed } from '../../../core/wording';
import { abbreviates } from '../../../core/abbreviation';
import type { Reader } from './reader';

export interface Parameter {
  name: string;
  /** Without its quotes. */
  text: string;
  isQuoted: boolean;
  nameAt: number;
  at: number;
  end: number;
}

const GROUP = String.raw`\((?:"[^"]*"|'[^']*'|[^()"'])*\)`;
const BARE = new RegExp(String.raw`[^\s,()"']*(?:\s*${GROUP}(?:\s*,?\s*${GROUP})*)?`, 'y');

/**
 * NAME=value, with commas between and in any order. Each is asked for by its spellings, whose capitals are the shortest
 * abbreviation; `done` refuses those that nobody asked for.
 */
export class Parameters {
  private readonly given: Parameter[] = [];
  private readonly taken = new Set<Parameter>();
  private readonly known: string[] = [];

  constructor(
    readonly reader: Reader,
    startsWithComma = false,
  ) {
    for (let isFirst = !startsWithComma && !reader.isAtEnd; isFirst || reader.takes(','); isFirst = false) {
      const nameAt = reader.at;
      const name = reader.word()?.toUpperCase();
      if (name === undefined) throw reader.expected('a parameter');
      reader.need('=');
      const at = reader.at;
      const quoted = reader.quoted('"') ?? reader.quoted("'");
      const text = quoted ?? reader.take(BARE);
      if (text === undefined || (text === '' && quoted === undefined))
        throw reader.expected(`a value for ${name}`);
      this.given.push({ name, text, isQuoted: quoted !== undefined, nameAt, at, end: at + text.length });
    }
  }

  get(spellings: string): Parameter | undefined {
    const keywords = spellings.split(' ');
    this.known.push(...keywords.map((keyword) => keyword.toUpperCase()));
    const [found, again] = this.given.filter(({ name }) =>
      keywords.some((keyword) => abbreviates(name, keyword)),
    );
    if (again) throw this.reader.fault(`${again.name} is given twice.`, again.nameAt);
    if (found) this.taken.add(found);
    return found;
  }

  fault(parameter: Parameter | undefined, problem: string): KinsetError {
    return this.reader.fault(problem, parameter?.at);
  }

  text(spellings: string, longest = Infinity): string | undefined {
    const found = this.get(spellings);
    if (found && found.text.length > longest)
      throw this.fault(found, `${found.name} has at most ${longest} characters.`);
    return found?.text;
  }

  /** Returns the choice as it is given here. */
  choice<Choice extends string>(spellings: string, ...choices: Choice[]): Choice | undefined {
    const found = this.get(spellings);
    const choice = found && choices.find((each) => abbreviates(found.text, each));
    if (found && choice === undefined)
      throw this.fault(
        found,
        `${found.name} is ${listed(
          choices.map((each) => each.toUpperCase()),
          'or',
        )}.`,
      );
    return choice;
  }

  isOn(spellings: string, usual = false): boolean {
    const choice = this.choice(spellings, 'Yes', 'No');
    return choice ? choice === 'Yes' : usual;
  }

  whole(spellings: string, least: number, most: number): number | undefined {
    const found = this.get(spellings);
    if (
      found &&
      !(/^[+-]?\d+$/.test(found.text) && Number(found.text) >= least && Number(found.text) <= most)
    )
      throw this.fault(found, `${found.name} is a whole number from ${least} to ${most}.`);
    return found && Number(found.text);
  }

  /** A reader of a value that has parts. */
  inside({ at, end, isQuoted }: Parameter): Reader {
    return this.reader.within(at + Number(isQuoted), end + Number(isQuoted));
  }

  /** Refuses each of some parameters, if it is there. */
  exclude(spellings: readonly string[], when: string): void {
    for (const each of spellings) {
      const found = this.get(each);
      if (found) throw this.reader.fault(`${found.name} cannot be used ${when}.`, found.nameAt);
    }
  }

  done(): void {
    const extra = this.given.find((each) => !this.taken.has(each));
    const meant = extra && nearest(extra.name, this.known);
    if (extra)
      throw this.reader.fault(
        `There is no parameter ${extra.name} here.${meant ? ` Did you mean ${meant}?` : ''}`,
        extra.nameAt,
      );
  }
}
