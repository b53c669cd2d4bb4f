import { isPresent, UNTYPED } from '../../../core/calls';
import { KinsetError, messageOf } from '../../../core/errors';
import { Refusal, type Expression, type Result } from '../../../core/expression';
import type { Column } from '../../../core/table';
import type { Value } from '../../../core/value';
import { EXIT_CODES, exitPath, exitValue, loadExit } from '../../definitions/exits';
import type { Reader } from './reader';
import { valueOf, type Scope } from './scope';

/** What the user's `transform` is given. It sets `value`, and may leave a `message`. */
interface ExitCall {
  source: Record<string, Value>;
  destination: Record<string, Value>;
  sourceTable: string;
  destinationTable: string;
  column: string;
  parameters: string;
  rowNumber: number;
  rowCount: number;
  state: Record<'run' | 'table' | 'column', object>;
  value?: unknown;
  message?: unknown;
}

/** The module is loaded when a row first needs it, so that editing a map runs nothing. */
export function exitCall(reader: Reader, { run, from, to, column, written }: Scope): Expression {
  const name = reader.take(/\w[\w.-]*/y) ?? '';
  const parameters = reader.take(/'[^']*'/y) ?? '';
  if (!run.isPreview) exitPath(name);
  const state = {
    run: run.shared('exit state', () => ({})),
    table: run.shared(`exit state of ${from.label}`, () => ({})),
    column: {},
  };
  const fixed = {
    sourceTable: from.label,
    destinationTable: to.label,
    column: column.name,
    parameters,
    state,
  };
  const invoke = (exported: string, given: object): unknown => {
    try {
      const work = run.shared(`exit ${name}`, () => loadExit(name))[exported];
      if (typeof work === 'function') return (work as (call: object) => unknown)(given);
      if (exported !== 'end') throw new KinsetError(`The exit ${name} exports no function ${exported}.`);
      return undefined;
    } catch (error) {
      if (error instanceof KinsetError) throw error;
      throw new KinsetError(
        `${exported} in the exit ${name} failed: ${messageOf(error).split('\n')[0] ?? ''}`,
      );
    }
  };
  const resultOf = (call: ExitCall): Result => {
    const code = invoke('transform', call) ?? EXIT_CODES.done;
    const message = typeof call.message === 'string' ? call.message : undefined;
    if (code === EXIT_CODES.skip) return new Refusal(message ?? `The exit ${name} turned it down.`, true);
    if (code === EXIT_CODES.abort)
      throw new KinsetError(`The exit ${name} stopped the process${message ? `: ${message}` : '.'}`);
    const value = exitValue(call.value ?? null);
    if (code !== EXIT_CODES.done || value === undefined)
      throw new KinsetError(
        `The exit ${name} must set value to text, a number, bytes or null, and return 0, 4 or 8.`,
      );
    return value;
  };
  const others = [...written.keys()];
  let rowNumber = 0;
  run.atEnd(() => rowNumber > 0 && invoke('end', fixed));
  return {
    op: 'call',
    type: UNTYPED,
    varies: true,
    operands: [...from.columns.map(valueOf), ...written.values()],
    apply(operands, { rows }) {
      const named = (columns: readonly Column[], first: number, row: number): Record<string, Value> =>
        Object.fromEntries(
          columns.map((each, index) => {
            const value = operands[first + index]?.[row] ?? null;
            return [each.name, isPresent(value) ? value : null];
          }),
        );
      return rows.map((_, row) => {
        const [source, destination] = [named(from.columns, 0, row), named(others, from.columns.length, row)];
        return resultOf({
          ...fixed,
          source,
          destination,
          rowNumber: ++rowNumber,
          rowCount: run.rowCounts.get(from) ?? 0,
        });
      });
    },
  };
}
