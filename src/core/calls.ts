import type { ColumnType } from './column-type';
import { eachRow, Refusal, strictly, type Expression, type Present, type Result } from './expression';

// The usual shapes of a call in an expression. In all of them NULL gives NULL, and a refusal is passed on.

export const TEXT: ColumnType = { kind: 'text', declared: 'text' };
export const INTEGER: ColumnType = { kind: 'integer', declared: 'integer' };
export const UNTYPED: ColumnType = { kind: 'any', declared: '' };

export const isPresent = (result: Result): result is Present =>
  result !== null && !(result instanceof Refusal);

export function callOnRow(
  type: ColumnType,
  operands: readonly Expression[],
  operation: (...values: Present[]) => Result,
  varies = false,
): Expression {
  return {
    op: 'call',
    type,
    operands,
    varies,
    ofRow: strictly(operation),
    apply: (values, { rows }) => eachRow(values, rows.length, operation),
  };
}

/** Replaces the values in a list by what an operation makes of all of them together. */
export async function together(
  given: readonly Result[],
  operation: (values: Present[]) => readonly Result[] | Promise<readonly Result[]>,
): Promise<readonly Result[]> {
  const present = given.filter(isPresent);
  const results = await operation(present);
  let next = 0;
  return present.length === given.length
    ? results
    : given.map((value) => (isPresent(value) ? (results[next++] ?? null) : value));
}

export function callOnColumn(
  type: ColumnType,
  operand: Expression,
  operation: Parameters<typeof together>[1],
  varies = false,
): Expression {
  return {
    op: 'call',
    type,
    operands: [operand],
    varies,
    apply: ([given = []]) => together(given, operation),
  };
}
