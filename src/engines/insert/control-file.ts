import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import Database from 'better-sqlite3';
import { codeOf, fileError, KinsetError, messageOf } from '../../core/errors';
import type { Creation } from '../create/create';

/** The letters KNSC. */
const APPLICATION_ID = 0x4b4e5343;
const VERSION = 1;

export type DiscardStatus =
  'EXISTS' | 'NOT FOUND' | 'RI ERROR' | 'DB ERROR' | 'CONV ERROR' | 'DUP PK' | 'MISMATCH' | 'SKIPPED';

/** The fault is in the file, so another try would end the same way. */
const FINAL: DiscardStatus[] = ['CONV ERROR', 'DUP PK'];

export interface Discard {
  row: number;
  status: DiscardStatus;
  reason: string;
  /** The one whose value could not be converted. */
  column?: string | undefined;
}

export interface Counts {
  inserted: number;
  updated: number;
  /** Rows that a trigger dropped without an error. */
  ignored: number;
  /** By column. */
  altered: Record<string, number>;
  /** For a delete: the rows that went, and those that were gone already. */
  deleted?: number | undefined;
  absent?: number | undefined;
}

/** What one commit does to one table. */
export interface TableWork extends Counts {
  table: string;
  /** The last row that has now had its turn; nothing in a retry. */
  upTo?: number | undefined;
  retried: number[];
  discards: Discard[];
}

/** How to tell afterwards whether a commit took place. With none of it, the work can be done again without harm. */
export interface Evidence {
  transaction?: string | undefined;
  /** An inserted or deleted row, and how many rows were equal to it, and in its table, just before the commit. */
  witness?: { table: string; row: number; equal: number; total?: number | undefined } | undefined;
}

export interface Intent {
  work: TableWork[];
  evidence: Evidence;
}

/** What a run has settled, apart from its rows. */
export interface RunFacts {
  fingerprint: string;
  /** The objects to create that are still to come, before the rows and after. */
  before: Creation[];
  after: Creation[];
  created: string[];
  /** By table, once they have been emptied. */
  deleted?: Record<string, number> | undefined;
  warnings: string[];
  findings: string[];
  /** The actions before a table's first row, and after its last, that have run. */
  acted?: string[] | undefined;
  intent?: Intent | undefined;
}

const SCHEMA = `PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${VERSION};
  CREATE TABLE run (facts TEXT NOT NULL);
  CREATE TABLE commits (unit INTEGER NOT NULL, table_name TEXT NOT NULL, up_to INTEGER, retried TEXT NOT NULL, counts TEXT NOT NULL);
  CREATE TABLE discards (table_name TEXT, row_number INTEGER, status TEXT NOT NULL, reason TEXT NOT NULL, column_name TEXT,
    PRIMARY KEY (table_name, row_number)) WITHOUT ROWID`;

export const noCounts = (): Counts => ({ inserted: 0, updated: 0, ignored: 0, altered: {} });

export function addCounts(sum: Counts, more: Counts): Counts {
  sum.inserted += more.inserted;
  sum.updated += more.updated;
  sum.ignored += more.ignored;
  for (const name of ['deleted', 'absent'] as const)
    if (more[name]) sum[name] = (sum[name] ?? 0) + more[name];
  for (const [column, count] of Object.entries(more.altered))
    sum.altered[column] = (sum.altered[column] ?? 0) + count;
  return sum;
}

/**
 * What became of each row of an insert or a delete. A commit in the destination and a note of it here cannot be one step, so
 * each commit is first written down as an intent, which a restart settles by its evidence.
 */
export class ControlFile {
  readonly facts: RunFacts;
  private readonly database: Database.Database;

  /** `fresh` starts a new file. */
  constructor(
    readonly path: string,
    fresh?: RunFacts,
  ) {
    if (!fresh && !existsSync(path))
      throw new KinsetError(
        `The job has no record of rows: it never got as far as those, or ${path} is gone.`,
      );
    this.database = this.using(() => {
      if (fresh) mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
      if (fresh) writeFileSync(path, '', { mode: 0o600 });
      return new Database(path, { timeout: 15_000 });
    });
    const { database } = this;
    if (fresh)
      this.using(
        database.transaction(() =>
          database.exec(SCHEMA).prepare('INSERT INTO run VALUES (?)').run(JSON.stringify(fresh)),
        ),
      );
    const version = this.using(() => Number(database.pragma('user_version', { simple: true })));
    if (version > VERSION)
      throw new KinsetError(
        `${path} is in format ${version}, and this kinset reads up to ${VERSION}. Upgrade kinset.`,
      );
    this.facts = this.using(
      () => JSON.parse(database.prepare<[], string>('SELECT facts FROM run').pluck().get() ?? '') as RunFacts,
    );
  }

  /** A file that a run left before it had written anything into it counts as none. */
  static exists(path: string): boolean {
    if (!existsSync(path)) return false;
    const database = new Database(path);
    try {
      return database.pragma('user_version', { simple: true }) !== 0;
    } finally {
      database.close();
    }
  }

  private using<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (codeOf(error)?.startsWith('SQLITE'))
        throw new KinsetError(`Cannot use the control file ${this.path}: ${messageOf(error)}.`);
      throw fileError('use the control file', this.path, error);
    }
  }

  update(changes: Partial<RunFacts>): void {
    Object.assign(this.facts, changes);
    this.using(() => this.database.prepare('UPDATE run SET facts = ?').run(JSON.stringify(this.facts)));
  }

  /** Makes the intent a fact, or forgets it. */
  settle(wasCommitted: boolean): void {
    const { database } = this;
    const settle = database.transaction(() => {
      const unit = database.prepare('SELECT coalesce(max(unit), 0) + 1 FROM commits').pluck().get();
      const forget = database.prepare('DELETE FROM discards WHERE table_name = ? AND row_number = ?');
      const discard = database.prepare('INSERT OR REPLACE INTO discards VALUES (?, ?, ?, ?, ?)');
      for (const { table, upTo, retried, discards, ...counts } of wasCommitted
        ? (this.facts.intent?.work ?? [])
        : []) {
        database
          .prepare('INSERT INTO commits VALUES (?, ?, ?, ?, ?)')
          .run(unit, table, upTo ?? null, JSON.stringify(retried), JSON.stringify(counts));
        for (const row of retried) forget.run(table, row);
        for (const { row, status, reason, column } of discards)
          discard.run(table, row, status, reason, column ?? null);
      }
      this.update({ intent: undefined });
    });
    this.using(() => settle.immediate());
  }

  private select<T>(text: string, ...values: (string | number)[]): T[] {
    return this.using(() => this.database.prepare<unknown[], T>(text).all(...values));
  }

  commitsOf(table: string): { unit: number; upTo: number | null; retried: number[]; counts: Counts }[] {
    const rows = this.select<{ unit: number; upTo: number | null; retried: string; counts: string }>(
      'SELECT unit, up_to AS upTo, retried, counts FROM commits WHERE table_name = ? ORDER BY unit',
      table,
    );
    return rows.map((row) => ({
      ...row,
      retried: JSON.parse(row.retried) as number[],
      counts: JSON.parse(row.counts) as Counts,
    }));
  }

  /** The last row that has had its turn. */
  reached(table: string): number {
    return (
      this.select<{ row: number }>(
        'SELECT coalesce(max(up_to), 0) AS row FROM commits WHERE table_name = ?',
        table,
      )[0]?.row ?? 0
    );
  }

  countsOf(table: string): Counts {
    return this.commitsOf(table).reduce((sum, { counts }) => addCounts(sum, counts), noCounts());
  }

  discardsOf(table: string, first: number, last: number, limit = -1): Discard[] {
    const select = `SELECT row_number AS row, status, reason, column_name AS "column" FROM discards
      WHERE table_name = ? AND row_number BETWEEN ? AND ? ORDER BY 1 LIMIT ${limit}`;
    return this.select(select, table, first, last);
  }

  retriable(table: string): number[] {
    const select = `SELECT row_number AS row FROM discards WHERE table_name = ? AND status NOT IN (${FINAL.map(() => '?').join()}) ORDER BY 1`;
    return this.select<{ row: number }>(select, table, ...FINAL).map(({ row }) => row);
  }

  /** For each status: how many rows, and the reason of the first. */
  discardSummary(
    table: string,
  ): { status: DiscardStatus; rows: number; example: string; canRetry: boolean }[] {
    const select =
      'SELECT status, count(*) AS rows, reason AS example, min(row_number) FROM discards WHERE table_name = ? GROUP BY status ORDER BY 4';
    return this.select<{ status: DiscardStatus; rows: number; example: string }>(select, table).map(
      ({ status, rows, example }) => ({ status, rows, example, canRetry: !FINAL.includes(status) }),
    );
  }

  close(): void {
    this.database.close();
  }
}
