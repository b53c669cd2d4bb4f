import { itemNamed } from '../../../core/definition-fault';
import { blamingField, itemAt, KinsetError } from '../../../core/errors';
import { isZero, plus, quotient, times, toDecimals } from '../../../core/exact';
import { periodTest } from '../../../core/filters';
import { counted, figureLines } from '../../../core/wording';
import type { Entity, HistoryRow } from '../../../directory/history';
import type { Prefix } from '../../../directory/reconciliation-schema';
import { daysAfter, today } from '../../archive/retention';
import { dateBefore } from '../../definitions/criteria';
import type { Kind } from '../../records/language/functions';
import { keyShown, prefixOf } from '../keys';
import { KINDS_OF_ITEMS } from '../model';
import { formatterFor } from '../reports/formats';
import { storedItem } from '../run-history';
import { rowsMatching } from './stored-history';

export const AGE_UNITS = ['days', 'months', 'years'] as const;

export interface AgingRequest extends Prefix {
  /** The date item, and up to two to add up. */
  date: string;
  items: readonly string[];
  asOf?: string | undefined;
  /** The oldest age of each bucket but the last. */
  buckets?: readonly number[] | undefined;
  unit?: (typeof AGE_UNITS)[number] | undefined;
  key?: string | undefined;
}

export interface Bucket {
  name: string;
  /** Its oldest day. The last has none. */
  from: string | null;
  keys: number;
  totals: string[];
}

export interface AgingReport {
  asOf: string;
  items: string[];
  groups: { prefix: string; buckets: Bucket[] }[];
  total: Bucket[];
  /** Keys without that date, and those whose date is after the day. */
  undated: number;
}

function bucketsFor(
  { buckets = [30, 60, 90, 120], unit = 'days', items }: AgingRequest,
  asOf: string,
): Bucket[] {
  if (
    buckets.length === 0 ||
    buckets.some((age, at) => !Number.isInteger(age) || age > 30_000 || age <= (buckets[at - 1] ?? -1))
  )
    throw new KinsetError('Buckets are rising whole numbers, such as 30,60,90.', { field: 'buckets' });
  const isDays = unit === 'days';
  // A bucket of months ends on the day after that many months ago.
  const starts = buckets.map((age) => daysAfter(dateBefore(asOf, { [unit]: age }), isDays ? 0 : 1));
  const names = buckets.map(
    (age, at) => `${at === 0 ? 0 : (buckets[at - 1] ?? 0) + Number(isDays)}-${age} ${unit}`,
  );
  return [...names, `Over ${itemAt(buckets, -1)} ${unit}`].map((name, at) => ({
    name,
    from: starts[at] ?? null,
    keys: 0,
    totals: items.map(() => '0'),
  }));
}

/** How old the keys in history are, by their newest rows. */
export function aging(entity: Entity, request: AgingRequest): AgingReport {
  const asOf = request.asOf || today();
  blamingField('asOf', () => periodTest({ since: asOf }));
  const ofKind = (kind: Kind, name: string, noun: string): string =>
    itemNamed(
      Object.entries(entity.items).flatMap(([own, type = 'amount']) =>
        KINDS_OF_ITEMS[type] === kind ? { name: own } : [],
      ),
      name,
      noun,
    ).name;
  const [date, items] = [
    blamingField('date', () => ofKind('D', request.date, 'date item')),
    blamingField('items', () => request.items.map((name) => ofKind('N', name, 'amount or count'))),
  ];
  const report: AgingReport = { asOf, items, groups: [], total: bucketsFor(request, asOf), undated: 0 };
  const add = (row: HistoryRow): void => {
    const [day, prefix] = [storedItem(row, date), prefixOf(row.key, request)];
    if (!day || day > asOf) {
      report.undated++;
      return;
    }
    const isGrouped = (request.segments ?? request.length) !== undefined;
    if (isGrouped && report.groups.at(-1)?.prefix !== keyShown(prefix))
      report.groups.push({ prefix: keyShown(prefix), buckets: bucketsFor(request, asOf) });
    for (const buckets of [report.total, report.groups.at(-1)?.buckets ?? []]) {
      const bucket = buckets.find(({ from }) => day >= (from ?? ''));
      if (bucket)
        Object.assign(bucket, {
          keys: bucket.keys + 1,
          totals: bucket.totals.map((sum, at) => plus(sum, storedItem(row, itemAt(items, at)) ?? '0')),
        });
    }
  };
  let last: HistoryRow | undefined;
  for (const row of rowsMatching(entity, { key: request.key })) {
    if (last && last.key !== row.key) add(last);
    last = row;
  }
  if (last) add(last);
  return report;
}

export function agingLines({ asOf, items, groups, total, undated }: AgingReport): string[] {
  const format = formatterFor();
  const table = (title: string, buckets: readonly Bucket[]): string[] => {
    const figuresOf = ({ keys, totals }: Bucket): string[] => [String(keys), ...totals];
    const sums = buckets.map(figuresOf).reduce((a, b) => a.map((sum, at) => plus(sum, itemAt(b, at))));
    const cells = (figures: string[]): string[] =>
      figures.flatMap((figure, at) => [
        format(figure, 'count'),
        isZero(itemAt(sums, at)) ? '' : toDecimals(quotient(times(figure, '100'), itemAt(sums, at)), 1),
      ]);
    return [
      '',
      ...figureLines([
        [title, 'From', ...['Keys', ...items].flatMap((name) => [name, '%'])],
        ...buckets.map((bucket) => [bucket.name, bucket.from ?? '', ...cells(figuresOf(bucket))]),
        ['Total', '', ...cells(sums)],
      ]),
    ];
  };
  return [
    `Ages as of ${asOf}`,
    ...groups.flatMap(({ prefix, buckets }) => table(prefix, buckets)),
    ...table('All keys', total),
    ...(undated > 0 ? ['', `Left out: ${counted(undated, 'key')} with no date, or a later one.`] : []),
  ];
}
