import type { ColumnType } from './column-type';
import type { Column } from './table';
import { valueAt, valueBytes, valueText, type Row, type Value } from './value';

/** A typed calculation on one row. It can be evaluated here or written as SQL, with the same result. */
export type Expression = { type: ColumnType } & (
  | { op: 'column'; column: Column }
  | { op: 'literal'; value: NonNullable<Value> }
  | { op: 'substring'; of: Expression; start: number; length: number | undefined }
  | { op: 'concat'; parts: readonly Expression[] }
  /** Filled with blanks to a length, and without trailing blanks. */
  | { op: 'padded'; of: Expression; length: number }
  | { op: 'trimmed' | 'text'; of: Expression }
  /** A whole number with leading zeros up to a length; NULL if it is negative or too long. */
  | { op: 'digits'; of: Expression; length: number }
  /** The number in text that is all digits, and of this length if one is given; else NULL. */
  | { op: 'number'; of: Expression; length: number | undefined }
);

export type Evaluator = (row: Row) => Value;

function unlessNull(of: Expression, apply: (value: NonNullable<Value>) => Value): Evaluator {
  const inner = compile(of);
  return (row) => {
    const value = inner(row);
    return value === null ? null : apply(value);
  };
}

function characters(value: NonNullable<Value>, start: number, length = Infinity): string {
  return Array.from(valueText(value))
    .slice(start, start + length)
    .join('');
}

const trimmed = (value: NonNullable<Value>): string => valueText(value).replace(/ +$/, '');

/** Turns an expression into a function, once for all rows. NULL in any operand gives NULL. */
export function compile(expression: Expression): Evaluator {
  switch (expression.op) {
    case 'column':
      return (row) => valueAt(row, expression.column.index);
    case 'literal':
      return () => expression.value;
    case 'substring': {
      const { start, length = Infinity } = expression;
      return unlessNull(expression.of, (value) =>
        value instanceof Uint8Array
          ? value.subarray(start - 1, start - 1 + length)
          : characters(value, start - 1, length),
      );
    }
    case 'concat': {
      const parts = expression.parts.map(compile);
      return (row) => {
        const values = parts.map((part) => part(row));
        if (!values.every((value) => value !== null)) return null;
        return expression.type.kind === 'binary'
          ? Buffer.concat(values.map(valueBytes))
          : values.map((value) => valueText(value)).join('');
      };
    }
    case 'padded':
      return unlessNull(expression.of, (value) =>
        characters(valueText(value) + ' '.repeat(expression.length), 0, expression.length),
      );
    case 'trimmed':
      return unlessNull(expression.of, trimmed);
    case 'text':
      return unlessNull(expression.of, valueText);
    case 'digits':
      return unlessNull(expression.of, (value) => {
        const text = valueText(value);
        return /^\d+$/.test(text) && text.length <= expression.length
          ? text.padStart(expression.length, '0')
          : null;
      });
    case 'number':
      return unlessNull(expression.of, (value) => {
        const text = trimmed(value);
        return /^\d+$/.test(text) && text.length === (expression.length ?? text.length) ? BigInt(text) : null;
      });
  }
}

/** The columns that an expression reads. */
export function columnsIn(expression: Expression): Column[] {
  if (expression.op === 'column') return [expression.column];
  if (expression.op === 'literal') return [];
  return expression.op === 'concat' ? expression.parts.flatMap(columnsIn) : columnsIn(expression.of);
}

export function expressionOf(column: Column): Expression {
  return column.derived?.expression ?? { op: 'column', column, type: column.type };
}

/** An expression in the guise of a column, so that it can stand wherever a relationship has one. */
export function asColumn(expression: Expression, name: string): Column {
  if (expression.op === 'column') return expression.column;
  const derived = { expression, evaluate: compile(expression) };
  return { name, index: -1, type: expression.type, nullable: true, derived };
}

/** The stored column that a side of a relationship comes down to, if it is no more than that. */
export function plainColumn(column: Column): Column | undefined {
  const expression = expressionOf(column);
  const inner = expression.op === 'trimmed' || expression.op === 'text' ? expression.of : expression;
  return inner.op === 'column' ? inner.column : undefined;
}
