import { itemNamed } from '../../../core/definition-fault';
import { KinsetError } from '../../../core/errors';
import { isZero, minus, orderOf, plus, quotient, times, toDecimals } from '../../../core/exact';
import { named } from '../../../core/names';
import { counted, excerpt } from '../../../core/wording';
import type { Analysis } from '../../../directory/reconciliation-schema';
import { Decimal } from '../../records/language/functions';
import { COMPARISONS } from '../../records/language/terms';
import { allowanceIn } from '../model';
import { amountIn } from '../printed-values';

type ColumnOfAnalysis = NonNullable<Analysis['columns']>[number];

/** A value for each cycle, the oldest first. */
export type Series = (string | null)[];

const RANGES = ['average', 'percentage', 'variance', 'deviation'] as const;

function variance(values: readonly string[], isSample: boolean): string | null {
  const [count, sum] = [String(values.length), values.reduce(plus, '0')];
  const spread = minus(
    times(count, values.map((value) => times(value, value)).reduce(plus, '0')),
    times(sum, sum),
  );
  const divisor = times(count, String(values.length - Number(isSample)));
  return isZero(divisor) ? null : quotient(spread, divisor);
}

/** Gives what works a column out. Cycles that a key lacks are left out of a statistic. */
export function columnReader(column: ColumnOfAnalysis, cycles: number): (series: Series) => string | null {
  const { cycle, constant, sample = false, decimals, rounding } = column;
  const [kind, other] = RANGES.filter((each) => column[each]);
  const [from = 0, to = 0] = ((kind && column[kind]) ?? []).toSorted((a, b) => a - b);
  if (other || [kind ?? cycle, constant].filter((each) => each !== undefined).length !== 1)
    throw new KinsetError(
      'A column is one of a cycle, a constant, an average, a percentage, a variance and a deviation.',
    );
  if (Math.min(from, cycle ?? 0) <= -cycles)
    throw new KinsetError(`The analysis has ${counted(cycles, 'cycle')}, so the oldest is ${1 - cycles}.`);
  if (constant !== undefined && amountIn(constant) === undefined)
    throw new KinsetError(`${excerpt(constant)} is not a number.`);
  const raw = (series: Series): string | null => {
    const own = series.at((cycle ?? 0) - 1) ?? null;
    if (!kind) return constant === undefined ? own : (amountIn(constant) ?? null);
    const values = series.slice(from - 1, to === 0 ? undefined : to).filter((value) => value !== null);
    const sum = values.reduce(plus, '0');
    if (kind === 'average') return values.length > 0 ? quotient(sum, String(values.length)) : null;
    if (kind === 'percentage') return own === null || isZero(sum) ? null : quotient(times(own, '100'), sum);
    const spread = variance(values, sample);
    return spread && kind === 'deviation' ? Decimal.sqrt(spread).toFixed(30) : spread;
  };
  const places = decimals ?? (kind && 2);
  return (series) => {
    const value = raw(series);
    return value === null || places === undefined ? value : toDecimals(value, places, rounding);
  };
}

/** Gives what says whether a cycle's value is flagged, beside the values of the columns. */
export function flagTest(
  rule: NonNullable<Analysis['rules']>[number],
  columns: readonly { name: string }[],
): (value: string, figures: Series) => boolean {
  const { threshold, fluctuation, operator = '<', lower, upper } = rule;
  const against = threshold ?? fluctuation;
  if (against === undefined || (threshold !== undefined && fluctuation !== undefined))
    throw new KinsetError('A rule has either a threshold or a fluctuation.');
  if (fluctuation !== undefined && (lower ?? upper) === undefined)
    throw new KinsetError('A fluctuation needs a lower or an upper tolerance.');
  const constant = named(columns, against)[0] ? undefined : amountIn(against);
  const place = constant === undefined ? columns.indexOf(itemNamed(columns, against, 'column')) : -1;
  const [below, above] = [lower, upper].map((text) => (text === undefined ? undefined : allowanceIn(text)));
  return (value, figures) => {
    const base = constant ?? figures[place] ?? null;
    if (base === null) return false;
    if (threshold !== undefined) return COMPARISONS[operator]?.(orderOf(value, base)) ?? false;
    return (
      (below !== undefined && orderOf(value, minus(base, below(base))) < 0) ||
      (above !== undefined && orderOf(value, plus(base, above(base))) > 0)
    );
  };
}
