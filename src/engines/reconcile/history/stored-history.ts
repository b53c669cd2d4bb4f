// Looking at an entity's history, and changing it by hand.
import { cycleIn, cycleRange, cycleText, type CycleId } from '../../../core/cycle-id';
import { itemNamed } from '../../../core/definition-fault';
import { KinsetError } from '../../../core/errors';
import { periodTest, type Period } from '../../../core/filters';
import { matchesPattern, sameName, unknownName } from '../../../core/names';
import { namesOf } from '../../../core/table';
import { excerpt, grouped, listed } from '../../../core/wording';
import { checkName, findDefinition } from '../../../directory/definitions';
import {
  changeHistory,
  cyclesOf,
  entities,
  findEntity,
  historyRows,
  withHistoryOf,
  type Entity,
  type HistoryRow,
} from '../../../directory/history';
import { SqliteBuilder } from '../../../sources/sqlite/builder';
import { TERM_TYPES } from '../../records/language/terms';
import { csvFormat, rowFormat, type TextFormat } from '../../text-formats/row-format';
import { textTable } from '../../text-formats/text-table';
import { isKeyLike, keyShown, SEGMENT_MARK, segmentOf } from '../keys';
import { KINDS_OF_ITEMS, type ItemType } from '../model';
import { amountIn, printedDate, printedTime } from '../printed-values';
import { plainValue } from '../reports/formats';
import { createTable, sqlTypeOf } from '../reports/results-database';
import { storedItem } from '../run-history';

export interface HistoryFilter
  extends Period, Partial<Record<'key' | 'job' | 'from' | 'through', string | undefined>> {
  /** A return code, or `failed` for any above 0. */
  code?: string | undefined;
}

/** By its own name, or by that of one of its jobs. */
export function entityNamed(name: string): Entity {
  const own = findDefinition('reconciliation', name)?.definition.entity;
  const entity = findEntity(name) ?? findEntity(own ?? '');
  if (!entity) throw unknownName(`No history is stored for ${name}.`, name, namesOf(entities()));
  return entity;
}

export function* rowsMatching(
  { name }: Entity,
  { key, job = '', from, through, code, ...period }: HistoryFilter,
): Generator<HistoryRow> {
  if (code && !/^(\d+|failed)$/i.test(code))
    throw new KinsetError('A code is a number, or the word failed.', { field: 'code' });
  const isInPeriod = periodTest(period);
  const hasCode = (row: HistoryRow): boolean =>
    !code || (/^\d/.test(code) ? row.code === Number(code) : row.code > 0);
  for (const row of historyRows(name, cycleRange(from, through)))
    if (
      (!key || isKeyLike(row.key, key)) &&
      (job === '' || matchesPattern(row.job, job)) &&
      hasCode(row) &&
      isInPeriod(row.lastRun)
    )
      yield row;
}

/** The columns in which history is shown and exported, and a row's values in them. */
export function historyTable({ key, items }: Entity): {
  columns: (readonly [string, ItemType])[];
  valuesOf: (row: HistoryRow) => (string | null)[];
} {
  const own = Object.entries(items).map(([name, type = 'amount']) => [name, type] as const);
  const facts = ['Note', 'Job', 'First run', 'Last run'].map((name) => [name, 'text'] as const);
  return {
    columns: [
      ...key.map((name) => [name, 'text'] as const),
      ['Cycle', 'text'],
      ['RC', 'count'],
      ...own,
      ...facts,
      ['Reruns', 'count'],
      ['Adjusted', 'text'],
    ],
    valuesOf: (row) => [
      ...key.map((_, at) => row.key.split(SEGMENT_MARK)[at] ?? ''),
      ...[cycleText(row.cycle), String(row.code)],
      ...own.map(([name, type]) => {
        const value = storedItem(row, name);
        return value && plainValue(value, type);
      }),
      ...[row.note, row.job, row.firstRun, row.lastRun, String(row.reruns), row.isAdjusted ? 'Y' : 'N'],
    ],
  };
}

export function* historyText(
  entity: Entity,
  filter: HistoryFilter,
  format: 'table' | TextFormat,
): Generator<string> {
  const { columns: own, valuesOf } = historyTable(entity);
  const columns = own.map(([name, type], index) => ({
    name,
    index,
    nullable: true,
    type: TERM_TYPES[type === 'amount' || type === 'count' ? 'N' : 'C'],
  }));
  const rows = rowsMatching(entity, filter);
  const first: HistoryRow[] = [];
  for (let step; first.length < 1000 && !(step = rows.next()).done;) first.push(step.value);
  const { header, line } =
    format === 'table'
      ? textTable(columns, first.map(valuesOf))
      : format === 'csv'
        ? csvFormat(columns, { spreadsheet: true })
        : rowFormat(format, columns);
  yield header + first.map((row) => line(valuesOf(row))).join('');
  for (const row of rows) yield line(valuesOf(row));
}

/** A SQLite database of some rows, to browse. Returns how many it has. */
export function writeHistoryDatabase(entity: Entity, filter: HistoryFilter, path: string): number {
  const [builder, { columns, valuesOf }] = [new SqliteBuilder(path), historyTable(entity)];
  try {
    createTable(
      builder,
      'history',
      columns.map(([name, type]) => [name, sqlTypeOf(type)]),
    );
    for (const row of rowsMatching(entity, filter)) builder.add('history', valuesOf(row));
    builder.run('COMMIT');
    return builder.rowCounts.get('history') ?? 0;
  } finally {
    builder.close();
  }
}

function each(rows: Iterable<HistoryRow>, act: (row: HistoryRow) => void): number {
  let count = 0;
  for (const row of rows) {
    act(row);
    count++;
  }
  return count;
}

export function deleteHistory(entity: Entity, filter: HistoryFilter, dryRun = false): number {
  if (dryRun) return each(rowsMatching(entity, filter), () => undefined);
  return changeHistory(entity, (writer) =>
    each(rowsMatching(entity, filter), ({ key, cycle }) => writer.remove(key, cycle)),
  );
}

/** Gives one row other values, and marks it as adjusted. A blank removes a value. */
export function correctHistory(
  entity: Entity,
  key: string,
  cycle: string,
  values: Readonly<Record<string, string>>,
): HistoryRow {
  const id = cycleText(cycleIn(cycle));
  const [row, second] = rowsMatching(entity, { key, from: id, through: id });
  if (!row || second)
    throw new KinsetError(
      `${entity.name} has ${row ? 'more than one' : 'no'} row for ${key} in the cycle ${id}.`,
    );
  const known = Object.entries(entity.items).map(([name, type = 'amount']) => ({ name, type }));
  const items = new Map(Object.entries(row.items));
  for (const [given, text] of Object.entries(values)) {
    const { name, type } = itemNamed(known, given, 'item');
    const value = {
      amount: amountIn,
      count: amountIn,
      time: printedTime,
      text: segmentOf,
      date: (date: string) => printedDate(date, 'YMD'),
    }[type](text);
    if (text.trim() === '') items.delete(name);
    else if (value === undefined) throw new KinsetError(`${excerpt(text)} is no ${type}.`, { field: given });
    else items.set(name, value);
  }
  const corrected = { ...row, items: Object.fromEntries(items), isAdjusted: true };
  changeHistory(entity, (writer) => writer.put(corrected));
  return corrected;
}

/** All or nothing. Without `replace`, a row that is there already is an error. */
export function putRows(
  shape: Pick<Entity, 'key' | 'items'>,
  name: string,
  rows: Iterable<HistoryRow>,
  replace: boolean,
): number {
  const old = findEntity(name);
  if (old && old.key.length !== shape.key.length)
    throw new KinsetError(
      `The keys of ${old.name} are of ${listed(old.key)}, and these of ${listed(shape.key)}.`,
    );
  const unlike = Object.entries(shape.items).find(
    ([item, type = 'amount']) => KINDS_OF_ITEMS[old?.items[item] ?? type] !== KINDS_OF_ITEMS[type],
  );
  if (unlike) throw new KinsetError(`In ${name}, ${unlike[0]} is of another type.`);
  const entity = {
    name: checkName(name),
    revision: 0,
    key: shape.key,
    ...old,
    items: { ...old?.items, ...shape.items },
  };
  return changeHistory(entity, (writer) => {
    let count = 0;
    withHistoryOf(entity.name, (rowsOf) => {
      count = each(rows, (row) => {
        if (!replace && rowsOf(row.key).some(({ cycle }) => cycle === row.cycle))
          throw new KinsetError(
            `${entity.name} has ${keyShown(row.key)} in the cycle ${cycleText(row.cycle)} already, so nothing was added. Ask to replace such rows (--replace).`,
          );
        writer.put(row);
      });
    });
    return count;
  });
}

export function copyHistory(entity: Entity, filter: HistoryFilter, to: string, replace: boolean): number {
  if (sameName(to, entity.name)) throw new KinsetError('A copy needs another entity.');
  return putRows(entity, to, rowsMatching(entity, filter), replace);
}

/** One key's values of an item, the oldest first. */
export function itemHistory(
  { name }: Entity,
  key: string,
  item: string,
): { cycle: CycleId; value: string }[] {
  let rows: HistoryRow[] = [];
  withHistoryOf(name, (rowsOf) => (rows = rowsOf(key)));
  return rows.toReversed().flatMap((row) => {
    const value = storedItem(row, item);
    return value === null ? [] : { cycle: row.cycle, value };
  });
}
export function entitySummary({ name }: Entity): Record<string, string> {
  const cycles = cyclesOf(name);
  const { cycle, keys = 0, failed = 0 } = cycles.at(-1) ?? {};
  return {
    name,
    cycles: grouped(cycles.length),
    newest: cycle ? cycleText(cycle) : '',
    keys: grouped(keys),
    failed: grouped(failed),
  };
}
