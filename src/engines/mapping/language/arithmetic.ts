import { Decimal } from 'decimal.js';
import { callOnRow, INTEGER } from '../../../core/calls';
import type { ColumnType } from '../../../core/column-type';
import { Refusal, type Expression, type Present, type Result } from '../../../core/expression';
import { parseDecimal } from '../../../core/parse-value';
import { valueText } from '../../../core/value';

export type Operator = '+' | '-' | '*' | '/';

const Exact = Decimal.clone({ precision: 1000, rounding: Decimal.ROUND_DOWN });
const Quotient = Decimal.clone({ precision: 100, rounding: Decimal.ROUND_DOWN });
/** Where the destination sets no scale. */
const QUOTIENT_DECIMALS = 20;

const ON_INTEGERS = {
  '+': (a: bigint, b: bigint) => a + b,
  '-': (a: bigint, b: bigint) => a - b,
  '*': (a: bigint, b: bigint) => a * b,
};
const ON_DECIMALS = { '+': 'add', '-': 'sub', '*': 'mul' } as const;

/** Exact, with a float read as its shortest decimal. */
export function arithmetic(
  left: Expression,
  operator: Operator,
  right: Expression,
  destination: ColumnType,
): Expression {
  const isWhole = operator !== '/' && left.type.kind === 'integer' && right.type.kind === 'integer';
  const decimals = Math.max(QUOTIENT_DECIMALS, (destination.scale ?? 0) + 1);
  const calculate = (a: Present, b: Present): Result => {
    if (typeof a === 'bigint' && typeof b === 'bigint' && operator !== '/')
      return ON_INTEGERS[operator](a, b);
    const [x, y] = [parseDecimal(valueText(a).trim()), parseDecimal(valueText(b).trim())];
    if (!x || !y) return new Refusal('An operand is not a number.');
    if (operator !== '/') return Exact[ON_DECIMALS[operator]](x, y).toFixed();
    if (y.isZero()) return new Refusal('It divides by zero.');
    const quotient = Quotient.div(x, y);
    return (destination.kind === 'float' ? quotient : quotient.toDecimalPlaces(decimals)).toFixed();
  };
  return callOnRow(
    isWhole ? { ...INTEGER, bits: 128 } : { kind: 'decimal', declared: 'decimal' },
    [left, right],
    calculate,
  );
}
