import { KinsetError } from '../../core/errors';
import { isZero, magnitude, minus, orderOf, plus, quotient, times, toDecimals } from '../../core/exact';
import { Refusal, type Result } from '../../core/expression';
import { valueText } from '../../core/value';
import { excerpt, localTimestamp } from '../../core/wording';
import { BY_ZERO, FUNCTIONS, type FunctionDefinition, type Kind } from '../records/language/functions';
import { parseTerm, type Names, type Syntax } from '../records/language/parser';
import { COMPARISONS, KIND_WORDS, operation, rawCall, type Term } from '../records/language/terms';
import { byText } from './keys';
import {
  amountIn,
  dateOrder,
  daysSince1600,
  printedDate,
  printedNumber,
  printedTime,
  type NumberStyle,
} from './printed-values';

// A reconciliation's expressions: SQL's words over the terms and functions of the filter language.

const ARITHMETIC: Record<string, (a: string, b: string) => string | Refusal> = {
  '+': plus,
  '-': minus,
  '*': times,
  '/': (a, b) => (isZero(b) ? BY_ZERO : quotient(a, b)),
};
const SPELLINGS: Record<string, string> = {
  '==': '=',
  '!=': '<>',
  '≠': '<>',
  '≤': '<=',
  '≥': '>=',
  '×': '*',
  AND: '.AND.',
  OR: '.OR.',
};

export const unreadable = (name: string, text: string, what: string): Refusal =>
  new Refusal(`${name} holds ${excerpt(text)}, which is not ${what}.`);

/** A call whose operands are all text already. NULL gives NULL. */
export function onText(kind: Kind, { expression }: Term, apply: (text: string) => Result): Term {
  return rawCall(kind, [expression], (value) => (typeof value === 'string' ? apply(value) : value));
}

/** Text becomes a number or a date where one is wanted, and a number becomes text. */
function converted(term: Term, kind: Kind, style: NumberStyle = {}): Term | undefined {
  const name = term.label ?? 'A value';
  if (term.kind === kind) return term;
  if (kind === 'C') return term.kind === 'L' ? undefined : { ...term, kind };
  if (term.kind !== 'C' || kind === 'L') return undefined;
  const read = (text: string): Result =>
    kind === 'N'
      ? (amountIn(text, style) ?? unreadable(name, text, 'a number'))
      : text.trim() === ''
        ? null
        : (printedDate(text, 'YMD') ?? unreadable(name, text, 'a date'));
  const constant = term.expression.op === 'literal' ? read(valueText(term.expression.value)) : undefined;
  if (constant instanceof Refusal) throw new KinsetError(constant.reason);
  return onText(kind, term, read);
}

function combined(left: Term, given: string, right: Term, style: NumberStyle): Term | undefined {
  const operator = SPELLINGS[given] ?? given;
  const [calculate, holds] = [ARITHMETIC[operator], COMPARISONS[operator]];
  if (!calculate && !holds && operator !== '||') return operation(left, operator, right);
  const kinds = [left.kind, right.kind];
  const isDates = kinds.includes('D') && (holds !== undefined || !kinds.includes('N'));
  const kind = operator === '||' ? 'C' : isDates ? 'D' : calculate || kinds.includes('N') ? 'N' : left.kind;
  if (calculate && kinds.includes('D') && !isDates) return operation(left, operator, right);
  const [a, b] = [converted(left, kind, style), converted(right, kind, style)];
  if (!a || !b) return undefined;
  const onBoth = (result: Kind, apply: (x: string, y: string) => Result): Term =>
    rawCall(result, [a.expression, b.expression], (x, y) =>
      typeof x !== 'string' ? x : typeof y !== 'string' ? y : apply(x, y),
    );
  if (operator === '||') return onBoth('C', (x, y) => x + y);
  if (!holds) return kind === 'N' && calculate ? onBoth('N', calculate) : operation(a, operator, b);
  const loosely = (x: string, y: string): number =>
    amountIn(x) === x && amountIn(y) === y ? orderOf(x, y) : byText(x, y);
  const order = kind === 'N' ? orderOf : left.isUntyped || right.isUntyped ? loosely : byText;
  return {
    ...onBoth('L', (x, y) => (holds(order(x, y)) ? 'true' : 'false')),
    compared: { left: a, operator, right: b },
  };
}

const places = (text: string): number => Math.max(0, Math.min(30, Math.trunc(Number(text))));

function functionsFor(style: NumberStyle): Record<string, FunctionDefinition> {
  const define = (takes: string, gives: Kind, apply: FunctionDefinition['apply']): FunctionDefinition => ({
    takes,
    gives,
    apply,
  });
  return {
    // Unlike number, val would take a mistyped amount for zero.
    ...Object.fromEntries(Object.entries(FUNCTIONS).filter(([name]) => name !== 'val')),
    abs: define('N', 'N', magnitude),
    min: define('NN', 'N', (a, b) => (orderOf(a, b) <= 0 ? a : b)),
    max: define('NN', 'N', (a, b) => (orderOf(a, b) >= 0 ? a : b)),
    round: define('Nn', 'N', (number, decimals = '0') => toDecimals(number, places(decimals))),
    truncate: define('Nn', 'N', (number, decimals = '0') => toDecimals(number, places(decimals), 'truncate')),
    number: define('N', 'N', (number) => number),
    digits: define(
      'Cn',
      'N',
      (text, decimals = '0') =>
        printedNumber(text, { ...style, decimals: places(decimals) }) ??
        unreadable('A value', text, 'a number'),
    ),
    text: define('C', 'C', (text) => text),
    trim: define('C', 'C', (text) => text.trim()),
    zerofill: define('CN', 'C', (text, length) => text.trim().padStart(Math.min(999, Number(length)), '0')),
    todate: define(
      'Cc',
      'D',
      (text, format) => printedDate(text, dateOrder(format)) ?? unreadable('A value', text, 'a date'),
    ),
    totime: define('C', 'N', (text) => printedTime(text) ?? unreadable('A value', text, 'a time')),
    days: define('D', 'N', daysSince1600),
    weekday: define('D', 'N', (date) => ((daysSince1600(date) + 6) % 7) + 1),
    clock: define('', 'N', () => printedTime(localTimestamp()) ?? '0'),
    numeric: define('C', 'L', (text) => /^\d+$/.test(text)),
    alphabetic: define('C', 'L', (text) => /^[\p{L} ]+$/u.test(text)),
    contains: define('CC', 'L', (text, part) => text.includes(part)),
    starts: define('CC', 'L', (text, part) => text.startsWith(part)),
  };
}

export function parseExpression(text: string, names: Names, wanted?: Kind, style: NumberStyle = {}): Term {
  const syntax: Syntax = {
    token:
      /"[^"]*"?|'(?:[^']|'')*'?|\d+(?:\.\d+)?|\.\d+|[\p{L}_][\p{L}\d_]*(?:\.[\p{L}_][\p{L}\d_]*)?|<>|[<>!=]=|\|\||\S/gu,
    levels: [
      ['OR'],
      ['AND'],
      ['NOT'],
      ['=', '==', '<>', '!=', '≠', '<', '<=', '≤', '>', '>=', '≥'],
      ['||'],
      ['+', '-'],
      ['*', '×', '/'],
    ],
    not: 'NOT',
    isLikeSql: true,
    functions: functionsFor(style),
    operation: (left, operator, right) => combined(left, operator, right, style),
    converted: (term, kind) => converted(term, kind, style),
  };
  const isNull = ([term]: Term[]): Term =>
    rawCall('L', term ? [term.expression] : [], (value) =>
      value instanceof Refusal ? value : String(value === null),
    );
  const term = parseTerm(
    text,
    { ...names, calls: { isnull: { takes: '?', make: isNull }, ...names.calls } },
    syntax,
  );
  const result = wanted ? converted(term, wanted, style) : term;
  if (!result)
    throw new KinsetError(
      `It gives ${KIND_WORDS[term.kind]}, and ${KIND_WORDS[wanted ?? 'C']} is wanted here.`,
    );
  return result;
}
