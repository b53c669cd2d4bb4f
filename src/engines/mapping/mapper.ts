import { setImmediate as nextTurn } from 'node:timers/promises';
import { isPresent, UNTYPED } from '../../core/calls';
import { KinsetError, throwIfCancelled } from '../../core/errors';
import { Batch, Refusal, type Result } from '../../core/expression';
import type { Table } from '../../core/table';
import { valueLiteral, type Row, type Value } from '../../core/value';
import { counted } from '../../core/wording';
import { numberOf } from '../../sources/extract/extract-file';
import { parentsFirst } from '../insert/load-order';
import { fitter, type ColumnPlan } from './column-plan';
import type { DiscardLog, MapDiscard } from './discard-log';
import { LostParents } from './lost-parents';
import type { MapInput } from './map-input';
import type { MapPlan } from './map-plan';
import type { MapRun } from './map-run';
import { personalKind } from './personal-data';
import type { TablePlan } from './table-plan';

/** Rows with a value for each column that gets one, and the numbers that they had. A row may have more values after those. */
export interface MappedRows {
  rows: readonly Row[];
  numbers: readonly number[];
}

export interface TableCounts {
  rows: number;
  discards: { status: string; rows: number; example: string }[];
}

export interface MapperOptions {
  log?: DiscardLog | undefined;
  discardLimit?: number | undefined;
  /** How many rows there are in all, if that is known. */
  total?: number | undefined;
}

export const usedColumns = ({ columns }: TablePlan): ColumnPlan[] =>
  columns.filter(({ expression }) => expression);

/** Its rows come out just as they went in. */
export const isCopy = ({ from, columns }: TablePlan): boolean =>
  columns.length === from.columns.length &&
  columns.every(({ expression }, index) => expression?.op === 'column' && expression.column.index === index);

/** Each used column's results for a batch, with what procedures have put into other columns than their own. */
export async function evaluateColumns(
  run: MapRun,
  to: Table,
  columns: readonly ColumnPlan[],
  rows: readonly Row[],
): Promise<(readonly Result[])[]> {
  const batch = new Batch(rows);
  const results: (readonly Result[])[] = [];
  for (const { expression } of columns) results.push(expression ? await batch.resultsOf(expression) : []);
  for (const [column, values] of columns.flatMap(({ entry }) => [...(entry?.assignments?.(batch) ?? [])])) {
    const place = columns.findIndex((plan) => plan.to.index === column.index && plan.expression);
    const plan = columns[place];
    if (!plan)
      throw new KinsetError(
        `Lua sets ${to.label}.${column.name}, which the map leaves out. Give it an entry, such as NULL.`,
      );
    const fit = run.shared(`fit ${to.label}.${column.name}`, () =>
      fitter({ run, to, column }, { op: 'literal', value: '', type: UNTYPED }),
    );
    results[place] = rows.map((_, row) =>
      values.has(row) ? (fit ?? ((same) => same))(values.get(row) ?? null) : (results[place]?.[row] ?? null),
    );
    plan.isChanged = true;
  }
  return results;
}

/** Takes the rows of each table through its maps. */
export class Mapper {
  readonly counts = new Map<TablePlan, TableCounts>();
  /** Columns that look personal and are copied as they are. */
  readonly unmasked: string[] = [];
  readonly findings: string[] = [];
  private readonly lost: LostParents;
  private readonly finished = new Set<Table>();
  private discarded = 0;
  private done = 0;

  constructor(
    readonly run: MapRun,
    readonly input: MapInput,
    readonly plan: MapPlan,
    private readonly options: MapperOptions = {},
  ) {
    this.lost = new LostParents(
      input.catalog,
      plan.tables.map(({ from }) => from),
    );
    for (const table of plan.tables) this.counts.set(table, { rows: 0, discards: [] });
  }

  /** Gives each table its turn, parents first. */
  async eachTable(
    write: (table: TablePlan, batches: AsyncIterable<MappedRows>) => Promise<void>,
  ): Promise<void> {
    const { input, plan, run } = this;
    for (const table of [...plan.tables, ...plan.carriers.map(({ set }) => set.table)])
      if (table.columns.some(({ text }) => /\bEXIT\b/i.test(text ?? '')))
        run.rowCounts.set(table.from, await input.count(table.from));
    for (const carrier of plan.carriers.filter(({ needsTable }) => needsTable)) {
      const { table } = carrier.set.origin;
      let done = 0;
      for await (const rows of input.rows(table)) {
        await this.pause(`New keys for ${table.label}`, (done += rows.length));
        await carrier.learn(rows);
      }
    }
    const order = parentsFirst(
      input.catalog,
      plan.tables.map(({ from }) => from),
      this.lost.relationships,
    ).flatMap(({ tables }) => tables);
    for (const table of order.flatMap((from) => plan.tables.find((each) => each.from === from) ?? [])) {
      await write(table, this.batchesOf(table));
      run.end(table.from);
      this.noteOrphans(table);
    }
    run.end();
  }

  /** Reading a file never waits, so a signal or a timer would not get its turn. */
  private async pause(label: string, done: number, total?: number): Promise<void> {
    await nextTurn();
    throwIfCancelled(this.run.task.signal);
    this.run.task.progress(label, done, total === undefined ? total : Math.max(total, done));
  }

  /** For a table whose rows went past the mapper, since no map changes them. */
  noteCopied(table: TablePlan, rowsSoFar: number): void {
    const counts = this.counts.get(table) ?? { rows: 0 };
    this.done += rowsSoFar - counts.rows;
    counts.rows = rowsSoFar;
    this.run.task.progress(
      `Converting ${table.from.label}`,
      this.done,
      this.options.total && Math.max(this.options.total, this.done),
    );
  }

  private async *batchesOf(table: TablePlan): AsyncGenerator<MappedRows> {
    const { input } = this;
    const { from } = table;
    const columns = usedColumns(table);
    const copies = isCopy(table);
    const counts = this.counts.get(table) ?? { rows: 0, discards: [] };
    const lostParent = this.lost.testFor(from, !copies || this.discarded > 0);
    for await (const rows of input.rows(from)) {
      await this.pause(`Converting ${from.label}`, (this.done += rows.length), this.options.total);
      const first = counts.rows + 1;
      const numbers = rows.map((row, at) => (input.isNumbered ? numberOf(row) : first + at));
      counts.rows += rows.length;
      if (copies && !lostParent) yield { rows, numbers };
      else yield await this.mapped(table, columns, { rows, numbers }, lostParent);
      if (first === 1) this.noteUnmasked(table, rows);
    }
  }

  private async mapped(
    table: TablePlan,
    columns: readonly ColumnPlan[],
    given: MappedRows,
    lostParent: ReturnType<LostParents['testFor']>,
  ): Promise<MappedRows> {
    const results = await evaluateColumns(this.run, table.to, columns, given.rows);
    const [rows, numbers] = [new Array<Row>(), new Array<number>()];
    for (const [at, row] of given.rows.entries()) {
      const values = results.map((column) => column[at] ?? null);
      const number = given.numbers[at] ?? 0;
      const refused = values.findIndex((value) => value instanceof Refusal);
      const [refusal, relationship] = [refused < 0 ? null : values[refused], lostParent?.(row)];
      if (!(refusal instanceof Refusal) && !relationship) {
        rows.push(values as Value[]);
        numbers.push(number);
        continue;
      }
      const key = this.input.catalog.keyOf(table.from).flatMap((column) => {
        const place = columns.findIndex(({ replaces }) => replaces === column);
        const value = values[place] ?? null;
        return isPresent(value) ? `${columns[place]?.to.name ?? ''}=${valueLiteral(value)}` : [];
      });
      const why =
        refusal instanceof Refusal && !relationship
          ? {
              status: refusal.isDeliberate ? 'EXIT' : 'CONV ERROR',
              reason: `${columns[refused]?.to.name ?? ''}: ${refusal.reason}`,
            }
          : {
              status: 'RI ERROR',
              reason: `Its parent in ${relationship?.parent.label ?? ''} was discarded (${relationship?.name ?? ''}).`,
            };
      this.lost.add(table.from, row);
      this.discard(table, { table: table.from.label, row: number, key: key.join(', '), ...why });
    }
    return { rows, numbers };
  }

  discard(table: TablePlan, discard: MapDiscard): void {
    const { status, reason, row } = discard;
    const { log, discardLimit } = this.options;
    const { discards = [] } = this.counts.get(table) ?? {};
    const same = discards.find((each) => each.status === status);
    if (same) same.rows++;
    else discards.push({ status, rows: 1, example: reason });
    log?.add(discard);
    if (++this.discarded === discardLimit)
      throw new KinsetError(
        `Stopped at the limit of ${counted(discardLimit, 'discard')}, at row ${row} of ${table.from.label}. ${reason}`,
      );
  }

  /** In a cycle, a child may be written before its parent is discarded. */
  private noteOrphans(table: TablePlan): void {
    this.finished.add(table.from);
    const children = this.lost.relationships.filter(
      ({ parent, child }) => parent === table.from && this.finished.has(child),
    );
    if (!this.counts.get(table)?.discards.length) return;
    for (const { child, name } of children)
      this.findings.push(
        `Rows of ${child.label} that came before a discarded row of ${table.from.label} may refer to it (${name}).`,
      );
  }

  private noteUnmasked({ from, columns }: TablePlan, rows: readonly Row[]): void {
    if (!this.plan.isMasking) return;
    for (const { entry, isChanged } of columns) {
      const column = entry?.expression.op === 'column' && !isChanged ? entry.expression.column : undefined;
      if (column && personalKind(from, column, rows)) this.unmasked.push(`${from.label}.${column.name}`);
    }
  }

  async close(): Promise<void> {
    this.options.log?.close();
    for (const carrier of this.plan.carriers) carrier.close();
    await this.run.close();
  }
}
