import { Decimal } from 'decimal.js';
import { isNumeric } from '../../core/column-type';
import { parseDecimal } from '../../core/parse-value';
import type { Column } from '../../core/table';
import type { Task } from '../../core/task';
import { valueText, type Value } from '../../core/value';
import type { Query } from '../../sources/query';
import type { ColumnSummary, Frequency, SourceReader } from '../../sources/source';

export interface Bucket {
  /** The bucket holds values from `from` up to, but not including, `to`. */
  from: string;
  to: string;
  count: number;
}

export type Distribution =
  { kind: 'histogram'; buckets: Bucket[] } | { kind: 'common values'; values: Frequency[] };

export interface ColumnStatistics extends ColumnSummary {
  distribution: Distribution;
}

const MOST_BARS = 8;
const Exact = Decimal.clone({ precision: 100 });

function numberIn(value: Value): Decimal | undefined {
  const number = value === null ? undefined : parseDecimal(valueText(value));
  return number && new Exact(number);
}

/** Round edges, 1, 2 or 5 times a power of ten apart, that enclose a range in few enough buckets. */
function bucketEdges(minimum: Decimal, maximum: Decimal): Decimal[] {
  for (let power = maximum.minus(minimum).div(MOST_BARS).e; ; power++) {
    for (const factor of [1, 2, 5]) {
      const step = new Exact(`${factor}e${power}`);
      const first = minimum.div(step).floor();
      const buckets = maximum.div(step).floor().minus(first).toNumber() + 1;
      if (buckets <= MOST_BARS)
        return Array.from({ length: buckets + 1 }, (_, index) => first.plus(index).times(step));
    }
  }
}

/** Figures for one column over the rows of a query: a histogram for numbers, else the commonest values. */
export async function columnStatistics(
  source: SourceReader,
  query: Query,
  column: Column,
  task: Task,
): Promise<ColumnStatistics> {
  task.progress(`Summing up ${column.name}`);
  const summary = await source.summarize(query, column, task.signal);
  const [minimum, maximum] = [numberIn(summary.minimum), numberIn(summary.maximum)];
  if (!isNumeric(column.type) || !minimum || !maximum || summary.distinct <= MOST_BARS) {
    const values = await source.commonValues(query, column, MOST_BARS, task.signal);
    return { ...summary, distribution: { kind: 'common values', values } };
  }
  const edges = bucketEdges(minimum, maximum).map((edge) =>
    Math.abs(edge.e) > 30 ? edge.toString() : edge.toFixed(),
  );
  const below = [
    0,
    ...(await source.countBelow(query, column, edges.slice(1, -1), task.signal)),
    summary.rows - summary.nulls,
  ];
  const buckets = edges.slice(1).map((to, index) => ({
    from: edges[index] ?? '',
    to,
    count: (below[index + 1] ?? 0) - (below[index] ?? 0),
  }));
  return { ...summary, distribution: { kind: 'histogram', buckets } };
}
