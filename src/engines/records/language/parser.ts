import { KinsetError } from '../../../core/errors';
import { digitsOf, exactOf, negated } from '../../../core/exact';
import { unknownName } from '../../../core/names';
import { counted } from '../../../core/wording';
import { Decimal, FUNCTIONS, type FunctionDefinition, type Kind } from './functions';
import { call, choice, KIND_WORDS, literal, operation, type Term } from './terms';

/** What names mean. `named` throws for one that means nothing. */
export interface Names {
  named(name: string): Term;
  /** The functions without operands that speak of the record. */
  ofRecord: Readonly<Record<string, () => Term>>;
  /** Functions that look at their operands' terms, and not only at their values. */
  calls?: Readonly<Record<string, { takes: string; make: (operands: Term[]) => Term }>> | undefined;
}

/** What sets one language apart from another that has the same terms. */
export interface Syntax {
  token: RegExp;
  /** Operators, the loosest first. */
  levels: readonly (readonly string[])[];
  not: string;
  /** Names can be in double quotes, numbers keep their scale, and there are IN and BETWEEN. */
  isLikeSql?: boolean;
  functions: Readonly<Record<string, FunctionDefinition>>;
  operation: (left: Term, operator: string, right: Term) => Term | undefined;
  converted?: (term: Term, kind: Kind) => Term | undefined;
}

const TOKEN =
  /"[^"]*"?|'[^']*'?|\.(?:AND|OR|NOT|T|F)\.|\d+(?:\.(?!(?:AND|OR)\.)\d*)?|\.\d+|(?:(?:DB|PW|AP)\.|USER[.:])?[\p{L}_][\p{L}\d_]*|<>|<=|>=|\S/giu;
const LEVELS = [
  ['.OR.'],
  ['.AND.'],
  ['.NOT.', '!'],
  ['=', '<>', '<', '<=', '>', '>=', '$'],
  ['+', '-', '&'],
  ['*', '/'],
];
const DBASE: Syntax = { token: TOKEN, levels: LEVELS, not: '.NOT.', functions: FUNCTIONS, operation };
const [DEEPEST, MOST_TOKENS] = [100, 2000];

class Parser {
  private readonly tokens: { text: string; at: number }[];
  private next = 0;
  private depth = 0;

  constructor(
    private readonly source: string,
    private readonly names: Names,
    private readonly syntax: Syntax,
  ) {
    this.tokens = Array.from(source.matchAll(syntax.token), ({ 0: text, index }) => ({ text, at: index }));
  }

  private fail(problem: string, token = this.next): never {
    throw new KinsetError(`At character ${(this.tokens[token]?.at ?? this.source.length) + 1}: ${problem}`);
  }

  private accept(...words: string[]): string | undefined {
    const word = this.tokens[this.next]?.text.toUpperCase() ?? '';
    if (!words.includes(word)) return undefined;
    this.next++;
    return word;
  }

  private unexpected(what: string): never {
    const text = this.tokens[this.next]?.text;
    return this.fail(
      text === undefined
        ? `It ends where ${what} should be.`
        : `${text.slice(0, 40)} stands where ${what} should be.`,
    );
  }

  whole(): Term {
    if (this.tokens.length > MOST_TOKENS)
      this.fail(`An expression has at most ${MOST_TOKENS} words and signs.`, MOST_TOKENS);
    const term = this.level(0);
    return this.next < this.tokens.length ? this.unexpected('an operator') : term;
  }

  private of(kind: Kind, what: string, read: () => Term): Term {
    const start = this.next;
    const term = this.nested(read);
    const fitted = term.kind === kind ? term : this.syntax.converted?.(term, kind);
    return (
      fitted ?? this.fail(`${what} needs ${KIND_WORDS[kind]}, and this is ${KIND_WORDS[term.kind]}.`, start)
    );
  }

  private nested(read: () => Term): Term {
    if (++this.depth > DEEPEST) this.fail(`It is nested more than ${DEEPEST} deep.`);
    const term = read();
    this.depth--;
    return term;
  }

  private joined(left: Term, operator: string, right: Term, at: number): Term {
    const problem = `The types do not go together: ${operator} cannot take ${KIND_WORDS[left.kind]} and ${KIND_WORDS[right.kind]}.`;
    return this.syntax.operation(left, operator, right) ?? this.fail(problem, at);
  }

  /** What follows a term if that is tested with IN or BETWEEN. */
  private membership(left: Term, operand: () => Term): Term {
    const [at, isNegated, word] = [this.next, this.accept('NOT'), this.accept('IN', 'BETWEEN')];
    if (!word) return isNegated ? this.unexpected('IN or BETWEEN') : left;
    if (word === 'IN' && !this.accept('(')) this.unexpected('an opening bracket');
    let term = this.joined(left, word === 'IN' ? '=' : '>=', operand(), at);
    while (word === 'IN' && this.accept(','))
      term = this.joined(term, 'OR', this.joined(left, '=', operand(), at), at);
    if (!this.accept(word === 'IN' ? ')' : 'AND'))
      this.unexpected(word === 'IN' ? 'a comma or a closing bracket' : 'AND');
    if (word === 'BETWEEN') term = this.joined(term, 'AND', this.joined(left, '<=', operand(), at), at);
    return isNegated ? call('L', [term], (value) => value !== 'true') : term;
  }

  private level(index: number): Term {
    const { levels, not, isLikeSql } = this.syntax;
    const operators = levels[index];
    if (!operators) return this.primary();
    if (operators.includes(not))
      return this.accept(...operators)
        ? call('L', [this.of('L', not, () => this.level(index))], (value) => value !== 'true')
        : this.level(index + 1);
    let left = this.level(index + 1);
    for (let operator; (operator = this.accept(...operators));) {
      const at = this.next - 1;
      left = this.joined(left, operator, this.level(index + 1), at);
    }
    return isLikeSql && operators.includes('=') ? this.membership(left, () => this.level(index + 1)) : left;
  }

  private primary(): Term {
    if (this.accept('-'))
      return call('N', [this.of('N', 'A minus', () => this.primary())], (number) =>
        this.syntax.isLikeSql ? negated(number) : Decimal.sub(0, number),
      );
    if (this.accept('(')) {
      const inner = this.nested(() => this.level(0));
      return this.accept(')') ? inner : this.unexpected('a closing bracket');
    }
    const text = this.tokens[this.next]?.text ?? '';
    if (!/^(["'\p{L}_\d]|\.\d|\.[TF]\.)/iu.test(text)) this.unexpected('a value');
    if (/^["']/.test(text) && (text.length < 2 || !text.endsWith(text.charAt(0))))
      this.fail('This text has no closing quote.');
    const at = this.next++;
    const { isLikeSql } = this.syntax;
    if (!isLikeSql && /^["']/.test(text)) return literal('C', text.slice(1, -1));
    if (text.startsWith("'")) return literal('C', text.slice(1, -1).replaceAll("''", "'"));
    if (/^\.?\d/.test(text))
      return literal('N', isLikeSql ? digitsOf(exactOf(text)) : new Decimal(text).toFixed());
    if (text.startsWith('.')) return literal('L', String(/t/i.test(text)));
    if (this.accept('(')) return this.called(text.toLowerCase(), at);
    try {
      return this.names.named(text.replace(/^"(.*)"$/s, '$1'));
    } catch (error) {
      if (!(error instanceof KinsetError)) throw error;
      return this.fail(error.message, at);
    }
  }

  private called(name: string, at: number): Term {
    const [{ ofRecord, calls = {} }, { functions }] = [this.names, this.syntax];
    const known = ['iif', ...Object.keys({ ...functions, ...ofRecord, ...calls })];
    if (!known.includes(name))
      this.fail(unknownName(`There is no function ${name}.`, name, known).message, at);
    const [definition, special] = [functions[name], calls[name]];
    const takes = (special ?? definition)?.takes ?? (name === 'iif' ? 'L??' : '');
    const operands: Term[] = [];
    if (!this.accept(')')) {
      do {
        const kind = takes.charAt(operands.length).toUpperCase();
        operands.push(
          kind in KIND_WORDS
            ? this.of(kind as Kind, name, () => this.level(0))
            : this.nested(() => this.level(0)),
        );
      } while (this.accept(','));
      if (!this.accept(')')) this.unexpected('a comma or a closing bracket');
    }
    const least = takes.replace(/[a-z]/g, '').length;
    if (operands.length < least || operands.length > takes.length)
      this.fail(
        `${name} takes ${least < takes.length ? `${least} to ` : ''}${counted(takes.length, 'operand')}.`,
        at,
      );
    const [test, yes, no] = operands;
    if (special) return special.make(operands);
    if (definition) return call(definition.gives, operands, definition.apply);
    return test && yes && no ? choice(test, yes, no) : (ofRecord[name]?.() ?? this.unexpected('a function'));
  }
}

export const parseTerm = (source: string, names: Names, syntax = DBASE): Term =>
  new Parser(source, names, syntax).whole();
