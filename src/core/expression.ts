import type { ColumnType } from './column-type';
import type { Column } from './table';
import { valueAt, valueBytes, valueText, type Row, type Value } from './value';

/** A typed calculation on one row. Unless it has a call, it can also be written as SQL, with the same result. */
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
  | {
      op: 'call';
      operands: readonly Expression[];
      apply: (
        operands: (readonly Result[])[],
        batch: Batch,
      ) => readonly Result[] | Promise<readonly Result[]>;
      /** The same for one row, where the call need not wait. */
      ofRow?: ((...operands: Result[]) => Result) | undefined;
      /** The same operands may give another result the next time. */
      varies?: boolean | undefined;
    }
);

export type Evaluator = (row: Row) => Value;

/** Why a calculation has no value for one row. Its reason never quotes the row, which may be what is to be hidden. */
export class Refusal {
  constructor(
    readonly reason: string,
    /** The user's own code turned the row down. */
    readonly isDeliberate = false,
  ) {}
}

export type Result = Value | Refusal;
export type Present = NonNullable<Value>;

type Operation = (...operands: Present[]) => Value;
type Operator = Exclude<Expression, { op: 'column' | 'call' }>;

function characters(value: Present, start: number, length = Infinity): string {
  return Array.from(valueText(value))
    .slice(start, start + length)
    .join('');
}

const trimmed = (value: Present): string => valueText(value).replace(/ +$/, '');

function operandsOf(expression: Expression): readonly Expression[] {
  if (expression.op === 'column' || expression.op === 'literal') return [];
  if (expression.op === 'call') return expression.operands;
  return expression.op === 'concat' ? expression.parts : [expression.of];
}

function operationOf(expression: Operator): Operation {
  switch (expression.op) {
    case 'literal':
      return () => expression.value;
    case 'substring': {
      const { start, length = Infinity } = expression;
      return (value) =>
        value instanceof Uint8Array
          ? value.subarray(start - 1, start - 1 + length)
          : characters(value, start - 1, length);
    }
    case 'concat':
      return expression.type.kind === 'binary'
        ? (...values) => Buffer.concat(values.map(valueBytes))
        : (...values) => values.map((value) => valueText(value)).join('');
    case 'padded':
      return (value) => characters(valueText(value) + ' '.repeat(expression.length), 0, expression.length);
    case 'trimmed':
      return trimmed;
    case 'text':
      return (value) => valueText(value, expression.of.type.scale);
    case 'digits':
      return (value) => {
        const text = valueText(value);
        return /^\d+$/.test(text) && text.length <= expression.length
          ? text.padStart(expression.length, '0')
          : null;
      };
    case 'number':
      return (value) => {
        const text = trimmed(value);
        return /^\d+$/.test(text) && text.length === (expression.length ?? text.length) ? BigInt(text) : null;
      };
  }
}

/** Turns an expression into a function of one row. NULL in any operand gives NULL. */
function compile(expression: Expression): Evaluator {
  if (expression.op === 'column') return (row) => valueAt(row, expression.column.index);
  if (expression.op === 'literal') return () => expression.value;
  if (expression.op === 'call') throw new Error('A call is evaluated only in a batch');
  const [operation, operands] = [operationOf(expression), operandsOf(expression).map(compile)];
  return (row) => {
    const values = operands.map((operand) => operand(row));
    return values.every((value) => value !== null) ? operation(...values) : null;
  };
}

/** A refusal among the operands, or else a NULL, is the result. */
export function strictly(operation: (...values: Present[]) => Result): (...operands: Result[]) => Result {
  return (...operands) =>
    operands.find((each) => each instanceof Refusal) ??
    (operands.includes(null) ? null : operation(...(operands as Present[])));
}

/** As `compile`, for work that cannot be done in batches because each row changes what the next one means. */
export function compileRow(expression: Expression): (row: Row) => Result {
  if (expression.op === 'column' || expression.op === 'literal') return compile(expression);
  const operation = expression.op === 'call' ? expression.ofRow : strictly(operationOf(expression));
  if (!operation) throw new Error('This call is evaluated only in a batch');
  const operands = operandsOf(expression).map(compileRow);
  const [first, second, third] = operands;
  if (first && !third)
    return second ? (row) => operation(first(row), second(row)) : (row) => operation(first(row));
  return (row) => operation(...operands.map((operand) => operand(row)));
}

/** Applies an operation to each row's operands. A refusal among them, or else a NULL, is that row's result. */
export function eachRow(
  operands: readonly (readonly Result[])[],
  size: number,
  operation: (...values: Present[]) => Result,
): Result[] {
  const results: Result[] = [];
  const values: Present[] = [];
  for (let row = 0; row < size; row++) {
    let lack: Refusal | null | undefined;
    for (let index = 0; index < operands.length; index++) {
      const value = operands[index]?.[row] ?? null;
      if (value === null || value instanceof Refusal) lack ??= value;
      else values[index] = value;
    }
    results.push(lack === undefined ? operation(...values) : lack);
  }
  return results;
}

/** Evaluates expressions for many rows at once, as ciphers and lookups need. Each is worked out only once. */
export class Batch {
  private readonly known = new Map<Expression, readonly Result[]>();

  constructor(readonly rows: readonly Row[]) {}

  async resultsOf(expression: Expression): Promise<readonly Result[]> {
    const results = this.known.get(expression) ?? (await this.evaluate(expression));
    this.known.set(expression, results);
    return results;
  }

  private async evaluate(expression: Expression): Promise<readonly Result[]> {
    if (expression.op === 'column') return this.rows.map((row) => valueAt(row, expression.column.index));
    const operands = [];
    for (const operand of operandsOf(expression)) operands.push(await this.resultsOf(operand));
    return expression.op === 'call'
      ? expression.apply(operands, this)
      : eachRow(operands, this.rows.length, operationOf(expression));
  }
}

/** An expression and all that are inside it. */
export function partsOf(expression: Expression): Expression[] {
  return [expression, ...operandsOf(expression).flatMap(partsOf)];
}

/** The columns that an expression reads. */
export function columnsIn(expression: Expression): Column[] {
  return partsOf(expression).flatMap((part) => (part.op === 'column' ? part.column : []));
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
