import { setImmediate as nextTurn } from 'node:timers/promises';
import { UNTYPED } from '../../../core/calls';
import { KinsetError, throwIfCancelled } from '../../../core/errors';
import { Refusal, type Batch, type Result } from '../../../core/expression';
import { loginName } from '../../../core/locations';
import { named } from '../../../core/names';
import type { Column, Table } from '../../../core/table';
import { valueAt, valueText, type Row, type Value } from '../../../core/value';
import { sentence } from '../../../core/wording';
import type { Reader } from '../language/reader';
import { valueOf, type Entry, type Scope } from '../language/scope';
import { fromLua, Sandbox } from './sandbox';

const MOST_PARAMETERS = 8;
const ROWS_PER_CALL = 250;

/** A Lua number cannot be trusted to hold these. */
function isInexact({ type }: Column): boolean {
  return (
    type.kind === 'decimal' ||
    type.kind === 'float' ||
    (type.bits ?? 0) >= 64 ||
    /bigint/i.test(type.declared)
  );
}

function tableFacts({ name, schema, columns }: Table, current: Column | undefined): object {
  const places = (nameOf: (column: Column) => string) =>
    columns.map((column) => [nameOf(column), column.index + 1] as const);
  return {
    ...{ name, schema, current: current ? current.index + 1 : 0 },
    places: Object.fromEntries([
      ...places((column) => column.name.toLowerCase()),
      ...places((column) => column.name),
    ]),
    columns: columns.map((column) => ({
      ...{ name: column.name, place: column.index + 1, nullable: column.nullable },
      type: column.type.declared.replace(/\s*\(.*\)/, '').toUpperCase(),
      length: column.type.length ?? column.type.precision ?? 0,
      isBinary: column.type.kind === 'binary',
      isInexact: isInexact(column),
    })),
  };
}

function valuesForLua(row: Row, { columns }: Table): Value[] {
  return columns.map((column) => {
    const value = valueAt(row, column.index);
    if (value === null || value instanceof Uint8Array) return null;
    return isInexact(column) ? valueText(value, column.type.scale) : value;
  });
}

function valueFromLua(kind: string, text: string): Value {
  if (kind === 'nil') return null;
  if (kind === 'float') return Number(text.replace('inf', 'Infinity'));
  return kind === 'integer' ? BigInt(text) : fromLua(text);
}

/** One state serves every table that has this code on this column, so its globals last for the run. */
async function sandboxFor(
  code: string,
  { run, from, to, column }: Scope,
): Promise<{ sandbox: Sandbox; isLoaded: boolean }> {
  return run.shared(`lua ${column.name} ${code}`, async () => {
    const { startedAt, databaseUser, names } = run;
    const sandbox = await Sandbox.start((line) => run.printed.push(line));
    const times = { date: startedAt.slice(0, 10), time: startedAt.slice(11, 19), timestamp: startedAt };
    const facts = {
      ...times,
      ...names,
      userid: loginName(),
      sqlid: databaseUser,
      schemas: { source: from.schema, target: to.schema },
    };
    sandbox.perform('define', code, /\bfunction\s+cm_\w+|\bcm_transform\s*=/.test(code), facts);
    return { sandbox, isLoaded: false };
  });
}

/** Reads `--Lua` or `PROC LOCAL ('parameter', ...)`, and the code that follows. */
export async function procedureEntry(reader: Reader, scope: Scope): Promise<Entry> {
  const { run, from, to, column } = scope;
  const isProc = reader.take(/PROC\s+LOCAL/iy) !== undefined;
  if (!isProc) reader.take(/--\s*Lua/iy);
  const parameters = isProc && reader.sees(/\(\s*'/y) ? reader.list(() => reader.quoted("'") ?? '') : [];
  if (parameters.length > MOST_PARAMETERS)
    throw reader.fault(`A procedure takes at most ${MOST_PARAMETERS} parameters.`);
  if (reader.isAtEnd) throw reader.expected('Lua code');
  const start = reader.at;
  // Lua then counts its lines as the entry does.
  const code = reader.text.slice(0, start).replace(/[^\n]/g, '') + reader.text.slice(start);
  const shared = await sandboxFor(code, scope).catch((error: unknown) => {
    if (!(error instanceof KinsetError)) throw error;
    const [, line = '1', problem = error.message] = /Lua:(\d+): (.*)/s.exec(error.message) ?? [];
    const lineStart = reader.text
      .split('\n')
      .slice(0, Number(line) - 1)
      .join('\n').length;
    throw reader.fault(`Lua: ${problem}.`, Math.max(start, lineStart + 1));
  });
  const perform: Sandbox['perform'] = (...given) => {
    try {
      return shared.sandbox.perform(...given);
    } catch (error) {
      if (!(error instanceof KinsetError)) throw error;
      throw new KinsetError(
        sentence(
          `The Lua for ${to.label}.${column.name} failed: ${error.message.replace(/host:\d+: /g, '').replace(/^Lua:(\d+)/, 'line $1')}`,
        ),
      );
    }
  };

  const place = {
    column: column.name,
    source: tableFacts(from, named(from.columns, column.name)[0]),
    target: tableFacts(to, column),
  };
  let isStarted = false;
  const begin = (): void => {
    if (!shared.isLoaded) {
      shared.isLoaded = true;
      perform('hook', 'cm_load');
      run.atEnd(() => perform('hook', 'cm_unload'));
    }
    if (!isStarted) perform('hook', 'cm_starttable', place);
    isStarted = true;
  };
  run.atEnd(() => {
    begin();
    perform('hook', 'cm_endtable', place);
  }, from);

  const assigned = new WeakMap<Batch, Map<Column, Map<number, Result>>>();
  const apply = async (_: unknown, batch: Batch): Promise<Result[]> => {
    begin();
    const [results, others] = [new Array<Result>(), new Map<Column, Map<number, Result>>()];
    assigned.set(batch, others);
    for (let at = 0; at < batch.rows.length; at += ROWS_PER_CALL) {
      await nextTurn();
      throwIfCancelled(run.task.signal);
      const rows = batch.rows.slice(at, at + ROWS_PER_CALL).map((row) => valuesForLua(row, from));
      for (const sets of perform('rows', place, parameters, rows)) {
        const row = results.push(sets ? null : new Refusal('The Lua code rejected it.', true)) - 1;
        for (const [position, kind, text] of sets ?? []) {
          const target = to.columns[position - 1] ?? column;
          if (target === column) results[row] = valueFromLua(kind, text);
          else
            others.set(
              target,
              (others.get(target) ?? new Map<number, Result>()).set(row, valueFromLua(kind, text)),
            );
        }
      }
    }
    return results;
  };
  return {
    expression: { op: 'call', type: UNTYPED, operands: from.columns.map(valueOf), varies: true, apply },
    status: 'LuaPROC',
    assignments: (batch) => assigned.get(batch) ?? new Map(),
  };
}
