import type { Kind } from '../records/language/functions';
import { kindOf } from '../records/language/terms';

// What names mean while a source is read: its fields, its columns, and the job's variables.
import { basename } from 'node:path';
import { leadingDate } from '../../core/calendar';
import { atPlace, itemNamed, type Place } from '../../core/definition-fault';
import { itemAt, KinsetError } from '../../core/errors';
import { Refusal, type Present, type Result } from '../../core/expression';
import { named, sameName, unknownName } from '../../core/names';
import { namesOf, type Column } from '../../core/table';
import { valueText, type Row } from '../../core/value';
import { excerpt } from '../../core/wording';
import type { ExtractedField, Reconciliation, SourceDefinition } from '../../directory/reconciliation-schema';
import { withoutTrailing } from '../records/language/functions';
import type { Names } from '../records/language/parser';
import { literal, rawCall, type Term } from '../records/language/terms';
import type { HostValue } from '../sql/host-variables';
import {
  amountIn,
  dateOrder,
  printedDate,
  printedNumber,
  printedTime,
  type NumberStyle,
} from './printed-values';
import { onText, unreadable } from './syntax';

export interface JobVariable {
  name: string;
  kind: Kind;
  value: string | null;
}

/** Where the reading of a source is. Expressions look here for all that is not in the row. */
export class RecordState {
  row: Row = [];
  number = 0;
  /** Where `found` last found its text, from 0. */
  match = 0;
  path = '';
}

export const SKIP_RECORD = new Refusal('It is skipped.', true);
const OTHERWISE = ['keep', 'skip', 'stop'];

export function variablesOf(
  { variables = {} }: Reconciliation,
  given: Readonly<Record<string, string>> = {},
): JobVariable[] {
  const all = Object.entries(variables).map(([name, value]): JobVariable => ({
    name,
    value,
    kind: amountIn(value) === value ? 'N' : 'C',
  }));
  for (const [name, text] of Object.entries(given)) {
    const variable = itemNamed(all, name.replace(/^:/, ''), 'variable');
    variable.value = variable.kind === 'N' ? (amountIn(text) ?? null) : text;
    if (variable.value === null)
      throw new KinsetError(`The variable ${name} is a number, and ${excerpt(text)} is not.`);
  }
  return all;
}

export function hostValueOf(variables: readonly JobVariable[], name: string): HostValue {
  const { kind, value } = itemNamed(variables, name, 'variable');
  return value === null ? { kind: 'null' } : { kind: kind === 'N' ? 'number' : 'text', text: value };
}

export function columnTerm(column: Column, style: NumberStyle = {}): Term {
  const { type, name } = column;
  const kind = type.kind === 'boolean' ? 'L' : kindOf(type);
  const scale = type.scale ?? 0;
  const readers: Record<Kind, (value: Present) => Result> = {
    N(value) {
      if (typeof value === 'bigint' && scale <= 0) return String(value);
      const text = valueText(value, scale);
      return amountIn(text) ?? amountIn(text, style) ?? unreadable(name, text, 'a number');
    },
    C: (value) => (type.fixed ? withoutTrailing(valueText(value)) : valueText(value)),
    D: (value) =>
      leadingDate(valueText(value))
        ? valueText(value).slice(0, 10)
        : unreadable(name, valueText(value), 'a date'),
    L: (value) => String(/^[1ty]/i.test(valueText(value))),
  };
  const read = readers[kind];
  const term = rawCall(kind, [{ op: 'column', column, type }], (value) =>
    value === null || value instanceof Refusal ? value : read(value),
  );
  return { ...term, label: name, isUntyped: type.kind === 'any' };
}

function fieldTermOf(
  name: string,
  field: ExtractedField,
  columns: readonly Column[],
  state: RecordState,
  style: NumberStyle,
): Term {
  const { column: which = 1, at, length = Infinity, from, type = 'text', decimals, format } = field;
  const column = typeof which === 'string' ? itemNamed(columns, which, 'column') : columns[which - 1];
  if (!column) throw new KinsetError(`There is no column ${which}: the source has ${columns.length}.`);
  if (at !== undefined && at < 1 && from !== 'match') throw new KinsetError('The first position is 1.');
  const order = type === 'date' ? dateOrder(format) : '';
  const readers: Record<typeof type, [Kind, (text: string) => Result]> = {
    text: ['C', withoutTrailing],
    number: [
      'N',
      (text) => printedNumber(text, { ...style, decimals }) ?? unreadable(name, text, 'a number'),
    ],
    date: [
      'D',
      (text) =>
        text.trim() === ''
          ? null
          : (printedDate(text, order) ?? unreadable(name, text, `a date as ${order}`)),
    ],
    time: [
      'N',
      (text) => (text.trim() === '' ? null : (printedTime(text) ?? unreadable(name, text, 'a time'))),
    ],
  };
  const [kind, read] = readers[type];
  const term = rawCall(kind, [{ op: 'column', column, type: column.type }], (value) => {
    if (value === null || value instanceof Refusal) return value;
    const [text, start] = [
      valueText(value, column.type.scale),
      Math.max(0, (at ?? 1) - 1 + (from === 'match' ? state.match : 0)),
    ];
    return read(text.slice(start, start + length));
  });
  return { ...term, label: name };
}

function translation({ tables = {} }: Reconciliation, [value, table, otherwise]: Term[]): Term {
  const literalOf = (term: Term | undefined): string =>
    term?.expression.op === 'literal' ? valueText(term.expression.value) : '';
  const { name, values } = itemNamed(
    Object.entries(tables).map(([own, each]) => ({ ...each, name: own })),
    literalOf(table),
    'table',
  );
  if (!values || !value)
    throw new KinsetError(`${name} has no values of its own. A lookup reads a table that has a source.`);
  const [pairs, action] = [new Map(Object.entries(values)), otherwise ? otherwise.label : 'stop'];
  return rawCall('C', [value.expression, (otherwise ?? value).expression], (text, usual) => {
    if (typeof text !== 'string') return text;
    const found = pairs.get(text.trim());
    if (found !== undefined || action === 'keep') return found ?? text;
    return action === 'skip'
      ? SKIP_RECORD
      : action === 'stop'
        ? new Refusal(
            `${value.label ?? 'A value'} holds ${excerpt(text)}, which is not in the table ${name}.`,
          )
        : usual;
  });
}

export interface RecordScope {
  definition: Reconciliation;
  source: Partial<SourceDefinition>;
  place: Place;
  columns: readonly Column[];
  variables: JobVariable[];
  state: RecordState;
}

export function recordNames({ definition, source, place, columns, variables, state }: RecordScope): Names {
  const fields = Object.entries(source.fields ?? {}).map(([name, field]) => ({
    name,
    term: atPlace([...place, 'fields', name], () => fieldTermOf(name, field, columns, state, source)),
  }));
  const ofState = (kind: Kind, read: () => string | null) => (): Term => rawCall(kind, [], read);
  const found = ([part]: Term[]): Term =>
    onText('L', part ?? literal('C', ''), (text) => {
      const at = valueText(state.row[0] ?? '').indexOf(text);
      if (at >= 0) state.match = at;
      return String(at >= 0);
    });
  return {
    named(name) {
      const [[field], [column], [variable]] = [
        named(fields, name),
        named(columns, name),
        named(variables, name),
      ];
      if (field ?? column) return field?.term ?? columnTerm(itemAt(named(columns, name), 0), source);
      if (variable) return { ...ofState(variable.kind, () => variable.value)(), label: variable.name };
      const tables = Object.keys(definition.tables ?? {});
      if ([...OTHERWISE, ...tables].some((word) => sameName(word, name)))
        return { ...literal('C', name), label: name.toLowerCase(), isKeyword: true };
      throw unknownName(
        `There is no field or variable ${name}.`,
        name,
        namesOf([...fields, ...columns, ...variables]),
      );
    },
    ofRecord: {
      recno: ofState('N', () => String(state.number)),
      path: ofState('C', () => state.path),
      filename: ofState('C', () => basename(state.path)),
    },
    calls: {
      found: { takes: 'C', make: found },
      field: {
        takes: 'N',
        make: ([number]) =>
          fieldTermOf(
            'A field',
            { column: Number(number?.expression.op === 'literal' ? number.expression.value : 0) },
            columns,
            state,
            source,
          ),
      },
      translate: {
        takes: 'CCc',
        make: ([value, ...rest]) =>
          translation(
            definition,
            value
              ? [value, ...rest.map((term) => (term.isKeyword ? term : { ...term, label: undefined }))]
              : [],
          ),
      },
    },
  };
}
