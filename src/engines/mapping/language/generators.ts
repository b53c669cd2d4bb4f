import { randomBytes, randomInt } from 'node:crypto';
import { callOnRow, INTEGER, TEXT } from '../../../core/calls';
import { integerRange, type ColumnType } from '../../../core/column-type';
import type { Expression } from '../../../core/expression';
import { loginName } from '../../../core/locations';
import type { Reader } from './reader';
import type { Scope } from './scope';

// Values that come from no column: the registers, RAND and SEQ.

const SEQUENCE_END = 2_147_483_648n;
const REGISTER = /(?:CURRENT[ _]+(?:DATE|TIMESTAMP|TIME|SQLID|TSOID)|USER)(?![\p{L}\p{N}_$#@])/iuy;

export function register(
  reader: Reader,
  { run: { startedAt, databaseUser } }: Scope,
): Expression | undefined {
  const name = reader
    .take(REGISTER)
    ?.toUpperCase()
    .replace(/^CURRENT[ _]+/, '');
  if (name === undefined) return undefined;
  const time = {
    DATE: startedAt.slice(0, 10),
    TIME: startedAt.slice(11, 19),
    TIMESTAMP: startedAt.slice(0, 19),
  }[name];
  const kind = name.toLowerCase() as 'date' | 'time' | 'timestamp';
  const value = time ?? (name === 'TSOID' ? loginName() : databaseUser);
  return callOnRow(time ? { kind, declared: kind } : TEXT, [], () => value, true);
}

function boundsOf(type: ColumnType): [bigint, bigint] | undefined {
  if (type.kind === 'integer') {
    const { least, size } = integerRange(type);
    return [least, least + size - 1n];
  }
  if (type.kind !== 'decimal' || type.precision === undefined) return undefined;
  const most = 10n ** BigInt(Math.max(0, type.precision - (type.scale ?? 0))) - 1n;
  return [-most, most];
}

function twoArguments(reader: Reader, { column: { type } }: Scope): [bigint, bigint] {
  const argument = (): bigint => {
    const [at, number, bounds] = [reader.at, reader.whole(), boundsOf(type)];
    if (bounds && (number < bounds[0] || number > bounds[1]))
      throw reader.fault(`${type.declared} holds only ${bounds.join(' to ')}.`, at);
    return number;
  };
  const first = argument();
  reader.need(',');
  const second = argument();
  reader.need(')');
  return [first, second];
}

export function rand(reader: Reader, scope: Scope): Expression {
  const at = reader.at;
  const [low, high] = twoArguments(reader, scope);
  if (low > high) throw reader.fault('The lower bound comes first.', at);
  const size = high - low + 1n;
  const draw = (): bigint =>
    size < 2 ** 47
      ? BigInt(randomInt(Number(size)))
      : BigInt(`0x${randomBytes(String(size).length + 8).toString('hex')}`) % size;
  return callOnRow(INTEGER, [], () => low + draw(), true);
}

export function seq(reader: Reader, scope: Scope): Expression {
  const [start, step] = twoArguments(reader, scope);
  let next = start;
  const take = (): bigint => {
    const value = next;
    next = next + step > SEQUENCE_END && start <= SEQUENCE_END ? start : next + step;
    return value;
  };
  return callOnRow(INTEGER, [], take, true);
}
