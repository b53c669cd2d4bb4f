import { civilDate, dayNumber, isoDate, leadingDate } from '../../../core/calendar';
import { callOnRow, TEXT } from '../../../core/calls';
import { isNumeric, type ColumnType } from '../../../core/column-type';
import { Refusal, type Expression, type Result } from '../../../core/expression';
import { parseDecimal } from '../../../core/parse-value';
import type { Column } from '../../../core/table';
import { valueText, type Value } from '../../../core/value';
import {
  BY_ZERO,
  Decimal,
  withoutLeading,
  withoutTrailing,
  type FunctionDefinition,
  type Kind,
} from './functions';

/** An expression of the filter language. `column` is set where it is no more than a field. */
export interface Term {
  kind: Kind;
  expression: Expression;
  column?: Column | undefined;
  /** What a message calls it. */
  label?: string | undefined;
  /** It is text that may well be a number. */
  isUntyped?: boolean | undefined;
  /** It is a word that stands for itself. */
  isKeyword?: boolean | undefined;
  /** Where it is one comparison. */
  compared?: { left: Term; operator: string; right: Term } | undefined;
}

export const KIND_WORDS: Record<Kind, string> = { C: 'text', N: 'a number', L: 'a logical', D: 'a date' };

export const TERM_TYPES: Record<Kind, ColumnType> = {
  C: TEXT,
  N: { kind: 'decimal', declared: 'numeric' },
  L: { kind: 'boolean', declared: 'logical' },
  D: { kind: 'date', declared: 'date' },
};

export const literal = (kind: Kind, value: string): Term => ({
  kind,
  expression: { op: 'literal', type: TERM_TYPES[kind], value },
});

export function call(kind: Kind, operands: readonly Term[], apply: FunctionDefinition['apply']): Term {
  const expression = callOnRow(
    TERM_TYPES[kind],
    operands.map((term) => term.expression),
    (...values) => {
      const result = apply(...values.map((value) => valueText(value)));
      return result instanceof Refusal
        ? result
        : typeof result === 'object'
          ? result.toFixed()
          : String(result);
    },
  );
  return { kind, expression };
}

/** For what must see a NULL, or only one of its operands. */
export function rawCall(
  kind: Kind,
  operands: readonly Expression[],
  apply: (...results: Result[]) => Result,
): Term {
  const each = (results: (readonly Result[])[], size: number): Result[] =>
    Array.from({ length: size }, (_, row) => apply(...results.map((column) => column[row] ?? null)));
  return {
    kind,
    expression: {
      op: 'call',
      type: TERM_TYPES[kind],
      operands,
      ofRow: apply,
      apply: (results, { rows }) => each(results, rows.length),
    },
  };
}

export const kindOf = (type: ColumnType): Kind =>
  isNumeric(type) ? 'N' : type.kind === 'boolean' ? 'L' : type.kind === 'date' ? 'D' : 'C';

export const printable = (bytes: Uint8Array): string =>
  Buffer.from(bytes)
    .toString('latin1')
    .replace(/[^ -~]/g, ' ');

/** The language has no NULL: that is blanks, zero, false or the empty date. Fixed text has its padding. */
export function fieldTerm(column: Column): Term {
  const { type, name } = column;
  const kind = kindOf(type);
  const read = (value: Value): Result => {
    const text = value instanceof Uint8Array ? printable(value) : valueText(value ?? '', type.scale);
    if (kind === 'N')
      return text === '' ? '0' : parseDecimal(text) ? text : new Refusal(`${name} is not a number.`);
    if (kind === 'L') return String(/^[1ty]/i.test(text));
    if (kind === 'D') return leadingDate(text) ? text.slice(0, 10) : '';
    return type.fixed ? text + ' '.repeat(Math.max(0, (type.length ?? 0) - Array.from(text).length)) : text;
  };
  return {
    ...rawCall(kind, [{ op: 'column', column, type }], (value) =>
      value instanceof Refusal ? value : read(value),
    ),
    column,
  };
}

export function asText(term: Term): Term {
  if (term.kind === 'C') return term;
  return call('C', [term], (text) =>
    term.kind === 'L'
      ? text === 'true'
        ? 'T'
        : 'F'
      : term.kind === 'D'
        ? text.replaceAll('-', '').padEnd(8)
        : text,
  );
}

/** Only the branch that is taken can stop the job. Branches of two kinds both become text. */
export function choice(condition: Term, yes: Term, no: Term): Term {
  const branches = yes.kind === no.kind ? [yes, no] : [asText(yes), asText(no)];
  const operands = [condition, ...branches].map(({ expression }) => expression);
  return rawCall(branches[0]?.kind ?? 'C', operands, (test, first, second) =>
    test instanceof Refusal ? test : test === 'true' ? first : second,
  );
}

const days = (date: string): number => dayNumber(leadingDate(date) ?? { year: 1970, month: 1, day: 1 });

function shifted(date: string, by: number): string | Refusal {
  const moved = civilDate(days(date) + Math.trunc(by));
  return date === ''
    ? ''
    : moved.year >= 1 && moved.year <= 9999
      ? isoDate(moved)
      : new Refusal('The date is out of range.');
}

/** By the operator between the kinds of its operands. */
const ARITHMETIC: Record<string, [Kind, FunctionDefinition['apply']]> = {
  'N+N': ['N', (a, b) => Decimal.add(a, b)],
  'N-N': ['N', (a, b) => Decimal.sub(a, b)],
  'N*N': ['N', (a, b) => Decimal.mul(a, b)],
  'N/N': ['N', (a, b) => (new Decimal(b).isZero() ? BY_ZERO : Decimal.div(a, b).toSignificantDigits(40))],
  'C+C': ['C', (a, b) => a + b],
  'C-C': ['C', (a, b) => (withoutTrailing(a) + b).padEnd(a.length + b.length)],
  'C&C': [
    'C',
    (a, b) =>
      [a, b]
        .map((text) => withoutLeading(withoutTrailing(text)))
        .filter(Boolean)
        .join(' '),
  ],
  C$C: ['L', (a, b) => b.includes(a)],
  'D+N': ['D', (date, count) => shifted(date, Number(count))],
  'D-N': ['D', (date, count) => shifted(date, -Number(count))],
  'D-D': ['N', (a, b) => (a === '' || b === '' ? 0 : days(a) - days(b))],
};

export const COMPARISONS: Record<string, (order: number) => boolean> = {
  '=': (order) => order === 0,
  '<>': (order) => order !== 0,
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
};

/** Nothing if the operator does not take those kinds. */
export function operation(left: Term, operator: string, right: Term): Term | undefined {
  if (operator === '.AND.' || operator === '.OR.') {
    if (left.kind !== 'L' || right.kind !== 'L') return undefined;
    return operator === '.AND.'
      ? choice(left, right, literal('L', 'false'))
      : choice(left, literal('L', 'true'), right);
  }
  const holds = COMPARISONS[operator];
  if (holds) {
    const order = (a: string, b: string): number =>
      left.kind === 'N'
        ? new Decimal(a).cmp(b)
        : a === b
          ? 0
          : Buffer.compare(Buffer.from(a), Buffer.from(b));
    return left.kind === right.kind ? call('L', [left, right], (a, b) => holds(order(a, b))) : undefined;
  }
  const [kind, apply] = ARITHMETIC[left.kind + operator + right.kind] ?? [];
  return kind && apply && call(kind, [left, right], apply);
}
