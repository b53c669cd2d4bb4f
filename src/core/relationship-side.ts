import type { ColumnType } from './column-type';
import { itemAt, KinsetError } from './errors';
import { asColumn, type Expression } from './expression';
import { named } from './names';
import { columnNamed, type Column, type Table } from './table';
import { excerpt } from './wording';

// One side of a relationship: a column, a literal, SUBSTR of a column, or several of these joined by CONCAT or ||.

const TOKEN =
  /[xX]?'(?:[^']|'')*'|"(?:[^"]|"")*"|\|\||[+-]?\d+(?:\.\d+)?(?![\p{L}_\d])|[\p{L}\p{N}_$#@-]+|\S/gu;

function textType(length: number | undefined, fixed: boolean | undefined): ColumnType {
  return { kind: 'text', declared: 'text', length, fixed: fixed && length !== undefined };
}

export function literal(token: string): Expression | undefined {
  if (/^'.*'$/s.test(token)) {
    const value = token.slice(1, -1).replaceAll("''", "'");
    return { op: 'literal', value, type: textType(Array.from(value).length, false) };
  }
  if (/^x'.*'$/is.test(token)) {
    if (!/^x'([\da-f]{2})*'$/i.test(token)) throw new KinsetError(`${token} is not pairs of hex digits.`);
    return {
      op: 'literal',
      value: Buffer.from(token.slice(2, -1), 'hex'),
      type: { kind: 'binary', declared: 'binary' },
    };
  }
  if (!/^[+-]?\d+(\.\d+)?$/.test(token)) return undefined;
  const scale = token.split('.')[1]?.length;
  return scale
    ? { op: 'literal', value: token, type: { kind: 'decimal', declared: 'decimal', scale } }
    : { op: 'literal', value: BigInt(token), type: { kind: 'integer', declared: 'integer' } };
}

/** Engines differ on whether CHAR keeps its blanks inside an expression, so they are put back. */
function asOperand(expression: Expression, what: string): Expression {
  const { type } = expression;
  if (!['text', 'binary', 'any'].includes(type.kind))
    throw new KinsetError(`${what} takes text or bytes, not ${type.declared}.`);
  if (expression.op !== 'column') return expression;
  if (type.verbatim) return { op: 'text', of: expression, type: textType(undefined, false) };
  return type.fixed && type.length ? { op: 'padded', of: expression, length: type.length, type } : expression;
}

function concatenation(parts: readonly Expression[]): Expression {
  if (parts.some((part) => part.op === 'literal' && part.value === ''))
    throw new KinsetError('An empty string cannot be concatenated.');
  const operands = parts.map((part) => asOperand(part, 'CONCAT'));
  const binary = operands.filter(({ type }) => type.kind === 'binary').length;
  if (binary > 0 && binary < operands.length) throw new KinsetError('CONCAT cannot join text to bytes.');
  const length = operands.reduce((sum, { type }) => sum + (type.length ?? NaN), 0) || undefined;
  const type =
    binary > 0
      ? { kind: 'binary' as const, declared: 'binary' }
      : textType(length, itemAt(operands, -1).type.fixed);
  return { op: 'concat', parts: operands, type };
}

export function substringOf(column: Expression, start: number, length: number | undefined): Expression {
  const of = asOperand(column, 'SUBSTR');
  const most = of.type.length;
  if (most !== undefined && start + (length ?? 1) - 1 > most)
    throw new KinsetError(`SUBSTR reaches past the ${most} characters of its column.`);
  const size = length ?? (most === undefined ? undefined : most - start + 1);
  const type = of.type.kind === 'binary' ? of.type : textType(size, of.type.fixed);
  return { op: 'substring', of, start, length, type };
}

class SideParser {
  private readonly tokens: string[];

  constructor(
    private readonly text: string,
    private readonly table: Table,
  ) {
    this.tokens = text.match(TOKEN) ?? [];
  }

  side(): Expression {
    const parts = [this.term()];
    while (this.takes(/^(\|\||CONCAT)$/i)) parts.push(this.term());
    if (this.tokens.length > 0) throw this.expected('CONCAT or the end');
    return parts.length === 1 ? itemAt(parts, 0) : concatenation(parts);
  }

  private takes(pattern: RegExp): string | undefined {
    return pattern.test(this.tokens[0] ?? '') ? this.tokens.shift() : undefined;
  }

  private expected(what: string): KinsetError {
    const [next] = this.tokens;
    return new KinsetError(
      `${excerpt(this.text)}: expected ${what} ${next ? `before ${next}` : 'at the end'}.`,
    );
  }

  private need(pattern: RegExp, what: string): string {
    const token = this.takes(pattern);
    if (token === undefined) throw this.expected(what);
    return token;
  }

  private term(): Expression {
    if (this.takes(/^NULL$/i))
      throw new KinsetError('NULL matches nothing, so a relationship cannot have it.');
    if (this.tokens[1] === '(' && this.takes(/^SUBSTR(ING)?$/i)) return this.substring();
    const constant = literal(this.tokens[0] ?? '');
    if (!constant) return this.column();
    this.tokens.shift();
    return constant;
  }

  private column(): Expression {
    const token = this.need(/^("[^]+"|[\p{L}\p{N}_$#@])/u, 'a column or a literal');
    const column = columnNamed(
      this.table,
      token.startsWith('"') ? token.slice(1, -1).replaceAll('""', '"') : token,
    );
    return { op: 'column', column, type: column.type };
  }

  private substring(): Expression {
    this.need(/^\($/, '(');
    const column = this.column();
    this.need(/^,$/, 'a comma');
    const position = (): number => Number(this.need(/^[1-9]\d{0,8}$/, 'a number from 1'));
    const start = position();
    const length = this.takes(/^,$/) ? position() : undefined;
    this.need(/^\)$/, ')');
    return substringOf(column, start, length);
  }
}

/** A column's name stands for the column whatever characters it has; anything else is read as an expression. */
export function parseSide(text: string, table: Table): Column {
  const [column, other] = named(table.columns, text.trim());
  return column && !other ? column : asColumn(new SideParser(text, table).side(), text.trim());
}
