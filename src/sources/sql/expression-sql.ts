import type { Expression } from '../../core/expression';
import type { Column } from '../../core/table';
import { valueText } from '../../core/value';
import type { Dialect } from './dialect';
import { raw, sql, type Sql } from './fragment';

/** An expression as SQL that gives what the evaluator gives. */
export function expressionSql(dialect: Dialect, expression: Expression, name: (column: Column) => Sql): Sql {
  const { text } = dialect;
  const inner = (of: Expression): Sql => expressionSql(dialect, of, name);
  const repeated = (character: string, count: number): Sql => raw(dialect.literal(character.repeat(count)));
  switch (expression.op) {
    case 'column':
      return name(expression.column);
    case 'call':
      throw new Error('A call has no form in SQL');
    case 'literal': {
      const { type, value } = expression;
      return type.kind === 'text' || type.kind === 'binary'
        ? sql`${value}`
        : dialect.number(valueText(value));
    }
    case 'substring': {
      const { of, start, length } = expression;
      return sql`substr(${inner(of)}, ${raw([start, ...(length === undefined ? [] : [length])].join(', '))})`;
    }
    case 'concat':
      return text.concat(expression.parts.map(inner), expression.type.kind === 'binary');
    case 'padded':
      return sql`substr(${text.concat([inner(expression.of), repeated(' ', expression.length)])}, 1, ${raw(expression.length)})`;
    case 'trimmed': {
      const { of } = expression;
      return of.op === 'column' && of.type.fixed && dialect.enforcesTypes
        ? inner(of)
        : sql`rtrim(${inner(of)})`;
    }
    case 'text':
      return text.of(inner(expression.of));
    case 'digits': {
      const digits = text.of(inner(expression.of));
      const filled = text.concat([repeated('0', expression.length), digits]);
      return sql`CASE WHEN ${text.isDigits(digits)} AND length(${digits}) <= ${raw(expression.length)}
        THEN substr(${filled}, length(${digits}) + 1) END`;
    }
    case 'number': {
      const digits = sql`rtrim(${inner(expression.of)})`;
      const fits =
        expression.length === undefined ? raw('') : sql` AND length(${digits}) = ${raw(expression.length)}`;
      return sql`CASE WHEN ${text.isDigits(digits)}${fits} THEN ${text.toNumber(digits)} END`;
    }
  }
}
