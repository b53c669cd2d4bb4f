import { KinsetError } from '../../core/errors';
import type { Column, Table } from '../../core/table';
import type { Row, Value } from '../../core/value';
import type { Execution } from '../source';
import { Sql } from '../sql/fragment';
import { isWord, tokenize } from '../sql/tokens';
import { withExactDecimals } from '../sqlite/exact-decimals';

// SQLite reckons in floats, and the fields of a record are exact decimals. This keeps the difference out of the file.

const SURE_DIGITS = 15;
const NUMBER_OR_QUOTED = /'[^']*'|"[^"]*"|(?:(?<=[=(,]\s*)-\s*)?(?<![\w.])\d+(?:\.\d+)?(?![\w.])/g;

const withoutNoise = (number: number): number => Number(number.toPrecision(SURE_DIGITS));

/** As text, a long number keeps its digits on its way into a column. */
function withLongNumbersQuoted(text: string): string {
  const end = tokenize(text).find((token) => isWord(token, 'WHERE'))?.start ?? text.length;
  const isLong = (number: string): boolean =>
    !/^['"]/.test(number) && number.replace(/\D/g, '').length > (number.includes('.') ? SURE_DIGITS : 18);
  const head = text.slice(0, end);
  return (
    head.replace(NUMBER_OR_QUOTED, (each) => (isLong(each) ? `'${each.replace(/\s/g, '')}'` : each)) +
    text.slice(end)
  );
}

export function withExactNumbers(statement: Sql, tables: readonly Table[]): Sql {
  const wide = tables.filter(({ columns }) => columns.some(({ type }) => type.numbersAsText));
  if (wide.length === 0) return statement;
  return new Sql(
    statement.parts.map((part) => {
      if (typeof part !== 'string') return part;
      const text = wide.reduce(withExactDecimals, part);
      return /^\s*(INSERT|UPDATE)\b/i.test(text) ? withLongNumbersQuoted(text) : text;
    }),
  );
}

/** A sum of amounts is shown without the error that floats give its last digits. */
export function withTidyResults(execution: Execution): Execution {
  const computed = execution.columns?.filter(({ type }) => type.declared === '') ?? [];
  async function* batches(): AsyncGenerator<Row[]> {
    for await (const rows of execution.batches)
      yield rows.map((row) =>
        row.map((value, index) =>
          typeof value === 'number' && computed.some((column) => column.index === index)
            ? withoutNoise(value)
            : value,
        ),
      );
  }
  return computed.length > 0 ? { ...execution, batches: batches() } : execution;
}

/** What a float that SQL worked out stands for in a decimal field. */
export function reckoned(value: Value, { name, type: { kind, scale } }: Column): Value {
  if (typeof value !== 'number' || kind !== 'decimal' || scale === undefined) return value;
  if (Math.abs(value) < 10 ** (SURE_DIGITS - scale)) return withoutNoise(value);
  throw new KinsetError(
    `${name}: SQL reckons with ${SURE_DIGITS} digits, and this result needs more. Give the value itself.`,
  );
}
