import type { Catalog } from '../../core/catalog';
import { Cancelled, KinsetError } from '../../core/errors';
import { columnsIn, Refusal, type Result } from '../../core/expression';
import type { Table } from '../../core/table';
import type { Task } from '../../core/task';
import { valueAt, type Row, type Value } from '../../core/value';
import type { Source } from '../../sources/source';
import { planColumns, type ColumnPlan, type TablePairing } from './column-plan';
import { restorer } from './map-input';
import { MapRun } from './map-run';
import { evaluateColumns } from './mapper';
import type { Destinations } from './table-plan';

/** Among so many rows, those are shown that have a value. */
const ROWS_READ = 20;

export interface Sample {
  /** Nothing if the entry reads no column. */
  before: Value | undefined;
  after: Result;
}

export interface Preview {
  plan: ColumnPlan;
  samples: Sample[];
}

/** The two sides of a map that is being edited, and what its entries would do to the first rows. */
export class MapBench {
  private readonly rows = new Map<Table, Row[]>();

  constructor(
    readonly source: Source,
    readonly catalog: Catalog,
    /** The tables that a table map starts with. */
    readonly tables: readonly Table[],
    readonly destination: Source | undefined,
    readonly destinations: Destinations | undefined,
  ) {}

  private async firstRows(table: Table, task: Task): Promise<Row[]> {
    const known = this.rows.get(table);
    if (known || !this.catalog.tables.includes(table)) return known ?? [];
    const page = await this.source.page({ table }, { range: {}, limit: ROWS_READ }, task.signal);
    const rows = restorer(table, this.source.description)(page.map(({ values }) => values));
    this.rows.set(table, rows);
    return rows;
  }

  /** An exit is not run, since it has the user's rights and may have effects of its own. */
  async preview(pairing: TablePairing, task: Task): Promise<Preview[]> {
    const { source, destination = source } = this;
    const run = new MapRun({
      task,
      names: { source: source.name, target: destination.name },
      places: [destination, source],
      settings: {},
      isPreview: true,
    });
    const [plans, rows] = [await planColumns(run, pairing), await this.firstRows(pairing.from, task)];
    const runnable = plans.map((plan) =>
      /\bEXIT\s+\w/i.test(plan.text ?? '') ? { ...plan, expression: undefined } : plan,
    );
    const evaluate = (some: readonly ColumnPlan[]): Promise<(readonly Result[])[] | Refusal> =>
      evaluateColumns(run, pairing.to, some, rows).catch((error: unknown) => {
        if (error instanceof KinsetError && !(error instanceof Cancelled)) return new Refusal(error.message);
        throw error;
      });
    const all = await evaluate(runnable);
    const previews: Preview[] = [];
    for (const [index, plan] of runnable.entries()) {
      // One entry that fails must not hide what the others do.
      const own =
        all instanceof Refusal
          ? plan.status === 'LuaPROC'
            ? all
            : await evaluate([plan])
          : [all[index] ?? []];
      const results = own instanceof Refusal ? [own] : (own[0] ?? []);
      const shown = plan.replaces ?? (plan.expression && columnsIn(plan.expression)[0]);
      const samples = results.map((after, row) => ({
        before: shown && valueAt(rows[row] ?? [], shown.index),
        after,
      }));
      previews.push({
        plan: plans[index] ?? plan,
        samples: samples.toSorted((a, b) => Number(a.before === null) - Number(b.before === null)),
      });
    }
    return previews;
  }
}
