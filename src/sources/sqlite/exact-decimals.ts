import { named } from '../../core/names';
import { parseDecimal } from '../../core/parse-value';
import type { Table } from '../../core/table';
import { valueText, type Value } from '../../core/value';
import { isSymbol, tokenize, type Token } from '../sql/tokens';

// A decimal that neither an INTEGER nor a REAL can hold is stored as text, in a column that converts nothing.
// SQLite puts all text after all numbers, so kinset compares such columns through a function of its own.

export const DECIMAL_ORDER = 'kinset_decimal_order';

/** BLOB in a type's name is what keeps SQLite from turning long digits into a rounded REAL. */
export const WIDE_DECIMAL = 'DECIMAL BLOB';

const EXPONENT_BIAS = 500_000;
const NOT_FINITE: Record<string, string> = { '-Infinity': 'A', Infinity: 'Q' };

/** Text that sorts as the number does. */
export function decimalOrder(value: Value): string | null {
  if (value === null) return null;
  const text = valueText(value);
  const number = parseDecimal(text);
  if (!number) return NOT_FINITE[text] ?? `R${text}`;
  if (number.isZero()) return 'O';
  const digits = number
    .abs()
    .toExponential()
    .replace(/\.|e.*/g, '');
  if (number.isPositive()) return `P${EXPONENT_BIAS + number.e}${digits}`;
  return `N${EXPONENT_BIAS - number.e}${digits.replace(/\d/g, (digit) => String(9 - Number(digit)))}~`;
}

const NUMBER = String.raw`(?:'[^']*'|(?:[+-]\s*)?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)`;
const OPERAND = `(?:${NUMBER}|"(?:[^"]|"")+"|[a-z_]\\w*)`;
const OPERATOR = '(?:<>|[<>!=]=|[<>=])';
const ENDS = String.raw`(?=\s*(?:$|\)|,|(?:AND|OR|THEN)\b))`;
const STARTS = String.raw`(?:^|\(|\b(?:AND|OR|NOT|WHEN|WHERE))\s*`;
const COMPARED_AFTER = new RegExp(
  String.raw`^\s*(?:${OPERATOR}\s*${OPERAND}|(?:NOT\s+)?(?:BETWEEN\s+${OPERAND}\s+AND\s+${OPERAND}|IN\s*\(\s*${OPERAND}(?:\s*,\s*${OPERAND})*\s*\)))${ENDS}`,
  'i',
);
const COMPARED_BEFORE = new RegExp(String.raw`(?<=${STARTS})${OPERAND}\s*${OPERATOR}\s*$`, 'i');

function ordered(comparison: string): string {
  return comparison.replace(new RegExp(OPERAND, 'gi'), (operand) => {
    if (/^(NOT|BETWEEN|AND|IN)$/i.test(operand)) return operand;
    return `${DECIMAL_ORDER}(${/^[\d.+-]/.test(operand) ? `'${operand.replace(/\s/g, '')}'` : operand})`;
  });
}

/** Makes a condition's plain comparisons of wide decimals exact. In arithmetic, SQLite's floats apply. */
export function withExactDecimals(condition: string, table: Table): string {
  if (!table.columns.some(({ type }) => type.numbersAsText)) return condition;
  const isWide = ({ kind, text }: Token): boolean =>
    (kind === 'word' || kind === 'name') && named(table.columns, text)[0]?.type.numbersAsText === true;
  const tokens = tokenize(condition);
  let [result, done] = ['', 0];
  for (const [index, token] of tokens.entries()) {
    if (token.start < done || !isWide(token)) continue;
    const start = isSymbol(tokens[index - 1], '.') ? (tokens[index - 2]?.start ?? 0) : token.start;
    const [head, tail] = [condition.slice(done, start), condition.slice(token.end)];
    const column = `${DECIMAL_ORDER}(${condition.slice(start, token.end)})`;
    const after = new RegExp(`${STARTS}$`, 'i').test(head) ? COMPARED_AFTER.exec(tail)?.[0] : undefined;
    const before = new RegExp(`^${ENDS}`, 'i').test(tail) ? COMPARED_BEFORE.exec(head)?.[0] : undefined;
    if (after) result += head + column + ordered(after);
    else if (before) result += head.slice(0, -before.length) + ordered(before) + column;
    else continue;
    done = token.end + (after?.length ?? 0);
  }
  return result + condition.slice(done);
}
