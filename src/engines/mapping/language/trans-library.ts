import { callOnRow, UNTYPED } from '../../../core/calls';
import { isNumeric } from '../../../core/column-type';
import { Refusal, type Expression } from '../../../core/expression';
import { named } from '../../../core/names';
import type { Column } from '../../../core/table';
import { CardIssuer, cardProblem, maskCard } from '../../masks/card-numbers';
import {
  LAST_AREAS,
  maskSsn,
  ssnDigits,
  SsnIssuer,
  ssnProblem,
  withDashes,
} from '../../masks/social-security';
import { composedAddress, emailCall, randomProvider } from './email-addresses';
import { holdsIdentifier, identifierCall } from './identifiers';
import { providerCall } from './providers';
import type { Reader } from './reader';
import type { Entry, Scope } from './scope';

const RULES = {
  SSN: { flags: 'nrivm-', length: 9 },
  CCN: { flags: 'nr', length: 13 },
  EML: { flags: 'n._ilu', length: 3 },
};
type Name = keyof typeof RULES;

const LONGEST_LITERAL = 31;

/** The quoted arguments of one of the library's functions. Its faults carry the function's own codes. */
class Arguments {
  readonly flags: string;

  constructor(
    private readonly name: Name,
    readonly reader: Reader,
    readonly scope: Scope,
  ) {
    const at = reader.at;
    // Flags follow the equals sign, at once or singly after blanks.
    this.flags = (reader.take(/=[^\s",]*(?:\s+[^\s",](?=\s|$))*/y) ?? '').replace(/[=\s]/g, '').toLowerCase();
    const unknown = Array.from(this.flags).find((flag) => !RULES[name].flags.includes(flag));
    if (unknown)
      throw this.fault(
        1,
        `${unknown} is not one of the flags ${Array.from(RULES[name].flags).join(' ')}.`,
        at,
      );
    if (!holdsIdentifier(scope.column.type, RULES[name].length, name !== 'EML'))
      throw this.fault(4, `${scope.column.type.declared} cannot hold the result.`, at);
  }

  fault(code: number, problem: string, at = this.reader.at): Error {
    return this.reader.fault(`${problem} (${this.name}${String(code).padStart(2, '0')})`, at);
  }

  has(flag: string): boolean {
    return this.flags.includes(flag);
  }

  source(
    given = this.reader.sees(/preserve\s*=/iy) ? undefined : this.reader.word(),
    at = this.reader.at - (given?.length ?? 0),
  ): Column {
    const { from, column } = this.scope;
    const [found] = named(from.columns, given ?? column.name);
    if (!found) throw this.fault(2, `${from.label} has no column ${given ?? column.name}.`, at);
    if (!holdsIdentifier(found.type, RULES[this.name].length, this.name !== 'EML'))
      throw this.fault(3, `${found.name} is ${found.type.declared}, which cannot hold such a value.`, at);
    return found;
  }

  literal(code: number): string | undefined {
    const [at, text] = [this.reader.at, this.reader.quoted('"')];
    if (text && text.length > LONGEST_LITERAL)
      throw this.fault(code, `A literal has at most ${LONGEST_LITERAL} characters.`, at);
    return text;
  }
}

function ssn(given: Arguments): Expression {
  const { run, column } = given.scope;
  const hasRoom = !isNumeric(column.type) && (column.type.length ?? Infinity) >= 11;
  const written = (digits: string | Refusal, wasDashed: boolean): string | Refusal =>
    typeof digits === 'string' && hasRoom && (wasDashed || given.has('-')) ? withDashes(digits) : digits;
  const issuer = new SsnIssuer(given.has('m') ? LAST_AREAS.all : LAST_AREAS.classic);
  if (given.has('n')) {
    given.reader.word();
    return callOnRow(UNTYPED, [], () => written(issuer.next(), false), true);
  }
  const cipher = given.has('r') ? undefined : run.key().cipher('ssn');
  return identifierCall({
    ...{ from: given.source(), to: column.type, digits: 9, varies: !cipher },
    ...{ keepsInvalid: given.has('i'), onKept: run.counter(given.scope, 'kept') },
    mask(text) {
      const digits = /[. ]/.test(text) ? undefined : ssnDigits(text);
      const problem = digits === undefined ? 'It is not nine digits.' : ssnProblem(digits, given.has('v'));
      if (digits === undefined || problem) return new Refusal(problem ?? '');
      const later = cipher ? maskSsn(cipher, digits) : () => issuer.next(digits);
      return () => written(later(), text.includes('-'));
    },
  });
}

function ccn(given: Arguments): Expression {
  const { reader, scope } = given;
  const issuer = new CardIssuer();
  if (given.has('n') && given.has('r')) throw given.fault(1, 'The flags n and r exclude each other.');
  if (given.has('n') && !holdsIdentifier(scope.column.type, 16))
    throw given.fault(4, 'A random number needs room for 16 digits.');
  if (given.has('n')) {
    reader.take(/.*/y);
    return callOnRow(UNTYPED, [], () => issuer.random(), true);
  }
  const from = given.source();
  const cipher = given.has('r') ? undefined : scope.run.key().cipher('card');
  return identifierCall({
    ...{ from, to: scope.column.type, varies: !cipher },
    ...{
      keepsInvalid: reader.take(/preserve\s*=\s*invalid/iy) !== undefined,
      onKept: scope.run.counter(scope, 'kept'),
    },
    mask(text) {
      const problem = cardProblem(text);
      if (problem) return new Refusal(problem);
      return cipher ? maskCard(cipher, text) : () => issuer.like(text);
    },
  });
}

function eml(given: Arguments): Expression {
  const { reader, scope } = given;
  const domain = given.literal(9);
  const sourceName = domain === undefined && !reader.takes(',') ? reader.word() : undefined;
  const needsSource = sourceName !== undefined || (domain === undefined && !given.has('n'));
  const from =
    needsSource || named(scope.from.columns, scope.column.name).length > 0
      ? given.source(sourceName ?? scope.column.name)
      : undefined;
  reader.takes(',');
  const prefix = given.literal(10);
  const names: Expression[] = [];
  while (prefix === undefined && names.length < 2 && !reader.isAtEnd) {
    const [at, name] = [reader.at, reader.name('a column of the destination')];
    const [column] = named(scope.to.columns, name);
    const written = column && scope.written.get(column);
    if (!written)
      throw given.fault(11 + 2 * names.length, `${scope.to.label} gets no value for a column ${name}.`, at);
    names.push(written);
  }
  const address = composedAddress({
    prefix,
    separator: given.has('.') ? '.' : given.has('_') ? '_' : '',
    usesInitial: given.has('i'),
    domain: (original) => (given.has('n') ? randomProvider() : (domain ?? original)),
  });
  return emailCall({
    from,
    names,
    address,
    letterCase: given.has('u') ? 'upper' : given.has('l') ? 'lower' : undefined,
    varies: true,
  });
}

/** Reads what follows the word TRANS. */
export function transCall(reader: Reader, scope: Scope): Entry {
  const name = reader.keyword(['SSN', 'CCN', 'EML']);
  if (!name && reader.sees(/PRO\w*\s*=/iy)) return providerCall(reader, scope);
  if (!name) throw reader.expected('SSN, CCN, EML or PRO=');
  const start = reader.at;
  const quoted = reader.take(/'[^']*'/y);
  if (quoted === undefined && reader.sees(/'/y)) throw reader.fault('This quote is never closed.');
  const given = new Arguments(
    name,
    quoted ? reader.within(start + 1, start + quoted.length - 1) : reader.within(start, start),
    scope,
  );
  const expression = { SSN: ssn, CCN: ccn, EML: eml }[name](given);
  if (!given.reader.isAtEnd) throw given.fault(1, 'This is not one of its arguments.');
  return { expression, status: 'TRANSFM', isOneToOne: name !== 'EML' };
}
