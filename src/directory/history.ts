// What reconciliations have stored: a row for each key and cycle of an entity.
import { LAST_CYCLE_ID, type CycleId } from '../core/cycle-id';
import { KinsetError } from '../core/errors';
import { named } from '../core/names';
import { reading, writing } from './database';
import type { ItemDefinition } from './reconciliation-schema';

export interface HistoryRow {
  key: string;
  cycle: CycleId;
  items: Record<string, string>;
  note: string;
  job: string;
  code: number;
  firstRun: string;
  lastRun: string;
  reruns: number;
  isAdjusted: boolean;
}

/** What the jobs of an entity share. */
export interface Entity {
  name: string;
  /** It goes up with each change to its history. */
  revision: number;
  key: string[];
  items: Record<string, ItemDefinition['type']>;
}

type StoredRow = [string, number, string, string, string, number, string, string, number, number];

const COLUMNS = 'key, cycle, items, note, job, code, first_run, last_run, reruns, adjusted';
const ROWS_PER_READ = 2000;

function rowOf([
  key,
  cycle,
  items,
  note,
  job,
  code,
  firstRun,
  lastRun,
  reruns,
  adjusted,
]: StoredRow): HistoryRow {
  return {
    key,
    cycle,
    items: JSON.parse(items) as HistoryRow['items'],
    note,
    job,
    code,
    firstRun,
    lastRun,
    reruns,
    isAdjusted: adjusted === 1,
  };
}

export function entities(): Entity[] {
  const rows = reading((database) =>
    database
      .prepare<[], [string, number, string]>('SELECT name, revision, shape FROM entities ORDER BY name')
      .raw()
      .all(),
  );
  return (rows ?? []).map(([name, revision, shape]) => ({
    name,
    revision,
    ...(JSON.parse(shape) as Pick<Entity, 'key' | 'items'>),
  }));
}

export const findEntity = (name: string): Entity | undefined => named(entities(), name)[0];

/** Gives some work a way to get each key's rows, the newest first. The directory is locked against changes meanwhile. */
export function withHistoryOf(entity: string, work: (rowsOf: (key: string) => HistoryRow[]) => void): void {
  const isRead = reading((database) => {
    const select = database
      .prepare<[string, string], StoredRow>(
        `SELECT ${COLUMNS} FROM history WHERE entity = ? AND key = ? ORDER BY cycle DESC`,
      )
      .raw();
    database.transaction(() => work((key) => select.all(entity, key).map(rowOf)))();
    return true;
  });
  if (!isRead) work(() => []);
}

/** By key, and then by cycle. No lock is held between batches. */
export function* historyRows(entity: string, [first, last] = [0, LAST_CYCLE_ID]): Generator<HistoryRow> {
  const select = `SELECT ${COLUMNS} FROM history WHERE entity = ? AND (key, cycle) > (?, ?) AND cycle BETWEEN ? AND ? ORDER BY key, cycle LIMIT ${ROWS_PER_READ}`;
  for (let after: Pick<HistoryRow, 'key' | 'cycle'> | undefined = { key: '', cycle: -1 }; after;) {
    const { key, cycle } = after;
    const rows: HistoryRow[] = (
      reading((database) =>
        database.prepare<unknown[], StoredRow>(select).raw().all(entity, key, cycle, first, last),
      ) ?? []
    ).map(rowOf);
    yield* rows;
    after = rows[ROWS_PER_READ - 1];
  }
}

export function cyclesOf(
  entity: string,
): { cycle: CycleId; keys: number; failed: number; code: number; lastRun: string }[] {
  const select = `SELECT cycle, count(*) AS keys, sum(code > 0) AS failed, max(code) AS code, max(last_run) AS lastRun
    FROM history WHERE entity = ? GROUP BY cycle ORDER BY cycle`;
  return (
    reading((database) =>
      database.prepare<[string], ReturnType<typeof cyclesOf>[number]>(select).all(entity),
    ) ?? []
  );
}

export interface HistoryWriter {
  put(row: HistoryRow): void;
  remove(key: string, cycle: CycleId): void;
  /** Keeps only so many of a key's newest cycles. */
  prune(key: string, keep: number): number;
}

/** One transaction. It is refused if the history is no longer that of the entity's revision. */
export function changeHistory<T>(
  { name, revision, key, items }: Entity,
  work: (writer: HistoryWriter) => T,
): T {
  return writing((database) => {
    if ((findEntity(name)?.revision ?? 0) !== revision)
      throw new KinsetError(
        `Someone else changed the history of ${name} meanwhile, so nothing was stored. Run it again.`,
      );
    database
      .prepare('INSERT OR REPLACE INTO entities VALUES (?, ?, ?)')
      .run(name, revision + 1, JSON.stringify({ key, items }));
    const put = database.prepare(
      `INSERT OR REPLACE INTO history (entity, ${COLUMNS}) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
    );
    const remove = database.prepare('DELETE FROM history WHERE entity = ? AND key = ? AND cycle = ?');
    const prune = database.prepare(`DELETE FROM history WHERE entity = @name AND key = @key
      AND cycle <= (SELECT cycle FROM history WHERE entity = @name AND key = @key ORDER BY cycle DESC LIMIT 1 OFFSET @keep)`);
    return work({
      put: (row) =>
        put.run(
          name,
          row.key,
          row.cycle,
          JSON.stringify(row.items),
          row.note,
          row.job,
          row.code,
          row.firstRun,
          row.lastRun,
          row.reruns,
          Number(row.isAdjusted),
        ),
      remove: (...which) => remove.run(name, ...which),
      prune: (own, keep) => prune.run({ name, key: own, keep: BigInt(keep) }).changes,
    });
  });
}
