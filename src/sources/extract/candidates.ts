import type { Column } from '../../core/table';
import { joined, raw, sql, type Sql } from '../sql/fragment';
import type { SqliteConnection } from '../sqlite/connection';
import { quote } from '../sqlite/dialect';
import type { Copier, Selection } from './copier';
import { ROW_NUMBER } from './format';
import type { StoredTable } from './stored-table';

const ROW = raw(ROW_NUMBER);

/** The numbers of the queries that brought some candidates. */
export interface Arrivals {
  first: number;
  last: number;
}

/** Rows of one table that wait in a temporary table, to be thinned out before they enter the file. */
export class Candidates {
  private readonly stage: Sql;
  private readonly sets = new Map<string, Sql>();
  private lastArrival = 0;
  private isIndexed = false;

  private constructor(
    private readonly file: SqliteConnection,
    private readonly copier: Copier,
    private readonly stored: StoredTable,
    private readonly signal: AbortSignal,
  ) {
    this.stage = raw(`temp.kinset_stage_${stored.number}`);
  }

  static async create(
    file: SqliteConnection,
    copier: Copier,
    stored: StoredTable,
    signal: AbortSignal,
  ): Promise<Candidates> {
    const candidates = new Candidates(file, copier, stored, signal);
    await candidates.run(
      sql`CREATE TABLE ${candidates.stage} (${stored.definitions()}, kinset_arrival INTEGER)`,
    );
    return candidates;
  }

  private async run(statement: Sql): Promise<number> {
    return (await this.file.write(statement, this.signal)).changed;
  }

  get all(): Arrivals {
    return { first: 0, last: this.lastArrival };
  }

  private from({ first, last }: Arrivals): Sql {
    return raw(`kinset_arrival BETWEEN ${first} AND ${last}`);
  }

  /** Drops the rows for which a test on some window functions holds. Returns how many. */
  private dropWhere(windows: Sql, test: string, among: Sql = raw('true')): Promise<number> {
    const numbered = sql`SELECT ${ROW} AS r, ${windows} FROM ${this.stage} WHERE ${among}`;
    return this.run(
      sql`DELETE FROM ${this.stage} WHERE ${ROW} IN (SELECT r FROM (${numbered}) WHERE ${raw(test)})`,
    );
  }

  async add(selection: Selection): Promise<Arrivals> {
    const { stage } = this;
    const first = this.lastArrival + 1;
    await this.copier.copy(this.stored, stage, selection, async (count) => {
      await this.run(sql`UPDATE ${stage} SET kinset_arrival = ${raw(++this.lastArrival)}
        WHERE ${ROW} > (SELECT max(${ROW}) FROM ${stage}) - ${raw(count)}`);
    });
    const arrivals = { first, last: this.lastArrival };
    if (arrivals.last > first && (await this.copier.mayRepeat(this.stored, selection)))
      await this.dropRepeats(arrivals);
    return arrivals;
  }

  /** Equal rows that came together are a keyless table's duplicates, and stay. One that comes again is the same row. */
  async dropRepeats(arrivals: Arrivals): Promise<void> {
    const { stored } = this;
    await this.dropWhere(
      sql`rank() OVER (PARTITION BY ${stored.terms(stored.identity)} ORDER BY kinset_arrival) AS n`,
      'n > 1',
      this.from(arrivals),
    );
  }

  async keepFirstOfEach(columns: readonly Column[], count: number, arrivals: Arrivals): Promise<void> {
    const { stored } = this;
    const groups = joined(columns.map((column) => stored.term(column)));
    await this.dropWhere(
      sql`row_number() OVER (PARTITION BY ${groups} ORDER BY ${stored.order}) AS n`,
      `n > ${count}`,
      this.from(arrivals),
    );
  }

  /** The first rows of each of a column's lowest values. 0 is no limit. */
  async keepGroups(column: Column, values: number, rows: number): Promise<void> {
    const value = this.stored.sortable(column);
    const windows = sql`dense_rank() OVER (ORDER BY ${value} NULLS LAST) AS v, row_number() OVER (PARTITION BY ${value} ORDER BY ${this.stored.order}) AS n`;
    await this.dropWhere(windows, `(${values} AND v > ${values}) OR (${rows} AND n > ${rows})`);
  }

  /** Returns how many were dropped. */
  keepFirst(count: number): Promise<number> {
    return this.dropWhere(sql`row_number() OVER (ORDER BY ${this.stored.order}) AS n`, `n > ${count}`);
  }

  /** Keeps those whose number, counting on from `judged`, is a multiple. The others are never considered again. */
  async keepEveryNth(nth: number, judged: number): Promise<number> {
    const { stage, stored } = this;
    const passedOver = await this.rowSet('passed over');
    await this.run(sql`DELETE FROM ${stage} AS candidate WHERE ${stored.isIn(passedOver)}`);
    const [[count] = []] = await this.file.read(sql`SELECT count(*) FROM ${stage}`, this.signal);
    const number = sql`${raw(judged)} + row_number() OVER (ORDER BY ${stored.order})`;
    const identity = stored.terms(stored.identity);
    await this.run(sql`INSERT INTO ${passedOver} SELECT ${identity}
      FROM (SELECT ${identity}, ${number} AS kinset_arrival FROM ${stage}) WHERE kinset_arrival % ${raw(nth)} <> 0`);
    await this.dropWhere(sql`${number} AS n`, `n % ${nth} <> 0`);
    return judged + Number(count);
  }

  /** A temporary table that remembers rows by their identity. */
  async rowSet(name: string): Promise<Sql> {
    const { stored, sets } = this;
    const known = sets.get(name);
    if (known) return known;
    const table = raw(`kinset_set_${stored.number}_${sets.size}`);
    await this.run(sql`CREATE TEMP TABLE ${table} (${stored.definitions(stored.identity)})`);
    await this.run(sql`CREATE INDEX temp.${table}_key ON ${table} (${stored.terms(stored.indexed)})`);
    sets.set(name, table);
    return table;
  }

  async remember(name: string, arrivals: Arrivals): Promise<void> {
    const { stored } = this;
    await this.run(
      sql`INSERT INTO ${await this.rowSet(name)} SELECT ${stored.terms(stored.identity)} FROM ${this.stage} WHERE ${this.from(arrivals)}`,
    );
  }

  async dropPresent(): Promise<void> {
    const { stored } = this;
    if (stored.rowCount === 0) return;
    // A table that is reached only once, as the largest mostly are, is spared the index.
    if (!this.isIndexed) {
      const table = raw(quote(stored.name));
      await this.run(
        sql`CREATE INDEX kinset_file.${raw(`kinset_key_${stored.number}`)} ON ${table} (${stored.terms(stored.indexed)})`,
      );
    }
    this.isIndexed = true;
    await this.run(sql`DELETE FROM ${this.stage} AS candidate WHERE ${stored.isIn(stored.sql)}`);
  }

  /** Moves what is left of some arrivals into the file, and returns how many rows that is. */
  async admit(arrivals: Arrivals): Promise<number> {
    const { stored, stage } = this;
    const count = await this.run(
      sql`INSERT INTO ${stored.sql} SELECT ${stored.terms()} FROM ${stage} WHERE ${this.from(arrivals)}`,
    );
    stored.rowCount += count;
    return count;
  }

  async clear(): Promise<void> {
    await this.run(sql`DELETE FROM ${this.stage}`);
  }
}
