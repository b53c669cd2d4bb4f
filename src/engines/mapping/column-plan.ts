import { isPresent } from '../../core/calls';
import { isTemporal } from '../../core/column-type';
import { Cancelled, KinsetError } from '../../core/errors';
import { columnsIn, Refusal, type Expression, type Result } from '../../core/expression';
import { named, sameName } from '../../core/names';
import type { Column, Table } from '../../core/table';
import { agedColumn } from './aging/aged-column';
import { ISO_LAYOUT } from './aging/date-layout';
import { areMappable, fitFor } from './fit';
import { turnOf } from './language/entry-text';
import { ExpressionError } from './language/reader';
import { plainEntry, type Entry, type EntryStatus, type Scope } from './language/scope';
import type { MapRun } from './map-run';

export type Status = EntryStatus | 'NOTUSED' | 'REQUIRD' | 'NOT_INS' | 'UNKNOWN' | '*ERROR*';

/** How one destination column gets its values. */
export interface ColumnPlan {
  to: Column;
  /** As the map has it. Nothing if the map does not list the column. */
  text: string | undefined;
  status: Status;
  entry?: Entry | undefined;
  /** The entry's values, made to fit. Nothing if the column gets none. */
  expression?: Expression | undefined;
  /** The source's column whose place it takes. */
  replaces?: Column | undefined;
  /** Its values are not those of a source column. */
  isChanged: boolean;
  problem?: ExpressionError | undefined;
}

export interface TablePairing {
  from: Table;
  to: Table;
  /** The destination is the source under another name, or its own. */
  isAlike: boolean;
  texts: ReadonlyMap<Column, string>;
  agesAll?: boolean | undefined;
}

const NOW = /^\(?(now\b|current_|localtime|(date|time|datetime)\('now')/i;

/** What a column with NULL gets instead, where that can be worked out here. */
function temporalDefault({ type, defaultValue = '' }: Column, now: string): string | undefined {
  if (!isTemporal(type)) return undefined;
  if (NOW.test(defaultValue))
    return type.kind === 'time' ? now.slice(11, 19) : now.slice(0, type.kind === 'date' ? 10 : 19);
  return /^\(?'([^']+)'/.exec(defaultValue)?.[1];
}

/** Makes any result one that a column takes, or a refusal. */
export function fitter(
  { run, to, column }: Pick<Scope, 'run' | 'to' | 'column'>,
  { type }: Expression,
  checksNull = true,
): ((result: Result) => Result) | undefined {
  const fit = fitFor({
    from: type,
    to: column.type,
    onCut: run.counter({ to, column }, 'cut'),
    today: run.startedAt.slice(0, 10),
  });
  const takesNull = column.nullable || column.autoNumbered === true || !checksNull;
  const forNull = takesNull
    ? null
    : (temporalDefault(column, run.startedAt) ?? new Refusal('It cannot be NULL.'));
  if (!fit && takesNull) return undefined;
  return (result) => (result === null ? forNull : fit && isPresent(result) ? fit(result) : result);
}

export function fitted(scope: Pick<Scope, 'run' | 'to' | 'column'>, expression: Expression): Expression {
  const fit = fitter(scope, expression);
  return fit
    ? {
        op: 'call',
        type: scope.column.type,
        operands: [expression],
        apply: ([results = []]) => results.map(fit),
      }
    : expression;
}

function checkEntry({ expression, status }: Entry, scope: Scope): void {
  const { column, run } = scope;
  const fault = (problem: string): ExpressionError => new ExpressionError(problem, 0);
  if (
    status === 'NULL' &&
    !column.nullable &&
    !column.autoNumbered &&
    !temporalDefault(column, run.startedAt)
  )
    throw fault(`${column.name} cannot be NULL.`);
  if (expression.op === 'literal') {
    const result = fitFor({ from: expression.type, to: column.type, onCut: () => undefined, today: '' })?.(
      expression.value,
    );
    if (result instanceof Refusal) throw fault(result.reason);
  } else if (!areMappable(expression.type, column.type))
    throw fault(`${expression.type.declared} cannot go into ${column.type.declared}.`);
}

const isRequired = ({ nullable, defaultValue, autoNumbered, computed }: Column): boolean =>
  !nullable && defaultValue === undefined && !autoNumbered && !computed;

/** The source's column of the same name. */
export function namesake(
  { from, isAlike }: Pick<TablePairing, 'from' | 'isAlike'>,
  to: Column,
): Column | undefined {
  const [found, rival] = isAlike ? [from.columns[to.index]] : named(from.columns, to.name);
  return rival ? undefined : found;
}

class ColumnPlanner {
  readonly plans: ColumnPlan[];
  private readonly written = new Map<Column, Expression>();

  constructor(
    private readonly run: MapRun,
    private readonly pairing: TablePairing,
  ) {
    const { to, texts, isAlike } = pairing;
    this.plans = to.columns.map((column) => ({
      to: column,
      text: texts.get(column),
      status: column.computed && !isAlike ? 'NOT_INS' : isRequired(column) ? 'REQUIRD' : 'NOTUSED',
      isChanged: false,
    }));
  }

  private scopeOf(column: Column): Scope {
    const {
      run,
      pairing: { from, to },
      written,
    } = this;
    return { run, from, to, column, written: new Map(written) };
  }

  async plan(plan: ColumnPlan): Promise<void> {
    const { pairing } = this;
    const { to, text } = plan;
    const [scope, own] = [this.scopeOf(to), namesake(pairing, to)];
    if (plan.entry?.status === 'EXPR' || text?.trim() === '') return;
    try {
      const entry =
        text === undefined
          ? own && plainEntry(own, to)
          : await (await import('./language/entry-parser')).parseEntry(text, scope);
      if (!entry || (plan.status === 'NOT_INS' && entry.expression.op === 'column')) return;
      if (plan.status === 'NOT_INS')
        throw new ExpressionError(`The database works ${to.name} out itself.`, 0);
      if (text !== undefined) checkEntry(entry, scope);
      this.accept(plan, this.agedWithAll(entry, scope));
      for (const [column, expression] of entry.alsoFills ?? []) this.fill(column, expression, to);
    } catch (error) {
      if (!(error instanceof KinsetError) || error instanceof Cancelled) throw error;
      Object.assign(plan, {
        status: '*ERROR*',
        expression: undefined,
        problem: error instanceof ExpressionError ? error : new ExpressionError(error.message, 0),
      });
    }
  }

  private agedWithAll(entry: Entry, scope: Scope): Entry {
    const { expression } = entry;
    const { aging } = this.run;
    if (
      !this.pairing.agesAll ||
      !aging ||
      expression.op !== 'column' ||
      !['date', 'timestamp'].includes(expression.type.kind)
    )
      return entry;
    return {
      expression: agedColumn(scope, expression.column, [ISO_LAYOUT], undefined, aging),
      status: 'EXPR',
    };
  }

  private fill(column: Column, expression: Expression, by: Column): void {
    const other = this.plans[column.index];
    const isTaken = other?.text?.trim() && !sameName(other.text.trim(), column.name);
    if (!other || isTaken || other.isChanged)
      throw new ExpressionError(
        `The lookup of ${by.name} fills ${column.name} too, so that must have no entry of its own.`,
        0,
      );
    checkEntry({ expression, status: 'EXPR' }, this.scopeOf(column));
    this.accept(other, { expression, status: 'EXPR' });
  }

  private accept(plan: ColumnPlan, entry: Entry): void {
    const { to } = plan;
    const { expression: given, propagates } = entry;
    const copied = given.op === 'column' ? given.column : undefined;
    // A column that nobody spoke of is left to the destination, which knows more ways to take it.
    const isLeftAlone =
      copied &&
      (sameName(copied.type.declared, to.type.declared) ||
        this.pairing.texts.size === 0 ||
        !areMappable(copied.type, to.type));
    const expression = isLeftAlone ? given : fitted(this.scopeOf(to), given);
    const read = new Set(columnsIn(given));
    const own = namesake(this.pairing, to);
    const replaces = propagates ?? own ?? (read.size === 1 ? [...read][0] : undefined);
    Object.assign(plan, {
      entry,
      expression,
      replaces,
      status: entry.status,
      isChanged: !copied || copied !== replaces,
    });
    this.written.set(to, expression);
  }
}

/** A plan for each column of the destination. One whose entry is at fault has a `problem`. */
export async function planColumns(run: MapRun, pairing: TablePairing): Promise<ColumnPlan[]> {
  const planner = new ColumnPlanner(run, pairing);
  for (const plan of planner.plans.toSorted((a, b) => turnOf(a.text ?? '') - turnOf(b.text ?? '')))
    await planner.plan(plan);
  return planner.plans;
}
