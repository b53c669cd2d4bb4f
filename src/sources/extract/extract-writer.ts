import type { Catalog } from '../../core/catalog';
import { itemAt } from '../../core/errors';
import { expressionOf } from '../../core/expression';
import { keyFor, type Column, type Link, type Table } from '../../core/table';
import type { Row } from '../../core/value';
import type { Blueprint } from '../blueprint';
import type { Source } from '../source';
import { anyOf, joined, NOTHING, raw, sql, whereAll, type Sql } from '../sql/fragment';
import { SqliteConnection } from '../sqlite/connection';
import { restoredValue } from '../sqlite/storage';
import { Candidates } from './candidates';
import { attachedCopier, StreamingCopier, type Copier, type KeySet, type Selection } from './copier';
import { descriptionOf, type Contents } from './description';
import { EXTRACT_APPLICATION_ID, EXTRACT_VERSION, OWN_TABLES, ROW_NUMBER, storableNames } from './format';
import { StoredTable } from './stored-table';

/** Rows of a table in the file, by their numbers. */
export interface RowRange {
  first: number;
  last: number;
}

const CACHE_KB = 8000;
const ROWS_PER_READ = 5000;

function within(ranges: readonly RowRange[]): Sql {
  return anyOf(ranges.map(({ first, last }) => raw(`candidate.${ROW_NUMBER} BETWEEN ${first} AND ${last}`)));
}

/**
 * An extract in the making, which is also the memory of the traversal: the keys for each step are read from the rows
 * that are in it. Its connection has the file attached and an empty main database, so that a table's bare name in the
 * user's SQL means the source's table.
 */
export class ExtractWriter {
  /** Told how many rows the running query has given so far. */
  onProgress: (rows: number) => void = () => undefined;
  private readonly file: SqliteConnection;
  private readonly stored = new Map<Table, StoredTable>();
  private readonly waiting = new Map<Table, Candidates>();
  private copier: Promise<Copier> | undefined;

  /** Without a path the rows go to a temporary database. */
  constructor(
    private readonly source: Source,
    private readonly paths: { temporary: string; shown: string } | undefined,
    private readonly signal: AbortSignal,
  ) {
    this.file = new SqliteConnection(':memory:', false, paths?.shown ?? source.name);
    this.file.stopsByForce = true;
  }

  private get opened(): Promise<Copier> {
    return (this.copier ??= this.open(this.paths?.temporary));
  }

  private async open(path: string | undefined): Promise<Copier> {
    const { file, source, signal } = this;
    const copier = source.handOver
      ? await attachedCopier(file, source, source.handOver(), signal)
      : new StreamingCopier(file, source, signal, (rows) => this.onProgress(rows));
    await file.write(sql`ATTACH ${path ?? ''} AS kinset_file`);
    // The file is synced once, when it is whole, and thrown away if it is not.
    const settings = ['journal_mode = MEMORY', 'synchronous = OFF', `cache_size = -${CACHE_KB}`];
    const marks = [`application_id = ${EXTRACT_APPLICATION_ID}`, `user_version = ${EXTRACT_VERSION}`];
    for (const setting of [...settings, ...marks]) await file.write(raw(`PRAGMA kinset_file.${setting}`));
    await file.write(raw('BEGIN'));
    if (path) await file.own(path);
    return copier;
  }

  async define(tables: readonly Table[], catalog: Catalog, { enforcesTypes }: Blueprint): Promise<void> {
    await this.opened;
    const names = storableNames(
      tables.map(({ label }) => label),
      /^(kinset|sqlite)_/i,
    );
    for (const [number, table] of tables.entries()) {
      const stored = new StoredTable(
        table,
        itemAt(names, number),
        number,
        catalog.keyOf(table),
        enforcesTypes,
      );
      this.stored.set(table, stored);
      await this.file.write(sql`CREATE TABLE ${stored.sql} (${stored.definitions()})`, this.signal);
    }
  }

  private storedOf(table: Table): StoredTable {
    const stored = this.stored.get(table);
    if (!stored) throw new Error(`${table.label} is not in the extract`);
    return stored;
  }

  rowCount(table: Table): number {
    return this.storedOf(table).rowCount;
  }

  async candidates(table: Table): Promise<Candidates> {
    const candidates =
      this.waiting.get(table) ??
      (await Candidates.create(this.file, await this.opened, this.storedOf(table), this.signal));
    this.waiting.set(table, candidates);
    return candidates;
  }

  /** Adds the selected rows that are not in the file yet, and returns how many. */
  async take(table: Table, selection: Selection): Promise<number> {
    const [stored, copier] = [this.storedOf(table), await this.opened];
    if (stored.rowCount === 0 && !(await copier.mayRepeat(stored, selection))) {
      await copier.copy(stored, stored.sql, selection, (count) => void (stored.rowCount += count));
      return stored.rowCount;
    }
    const candidates = await this.candidates(table);
    const arrivals = await candidates.add(selection);
    await candidates.dropPresent();
    const count = await candidates.admit(arrivals);
    await candidates.clear();
    return count;
  }

  /** What some rows in the file lead to by a link. `except` names a set of rows that lead nowhere. */
  async keysFor(link: Link, ranges: readonly RowRange[], except?: string): Promise<KeySet> {
    const { relationship, role, nearColumns, farColumns } = link;
    const near = this.storedOf(role === 'parent' ? relationship.child : relationship.parent);
    const leftOut =
      except === undefined
        ? NOTHING
        : sql`NOT ${near.isIn(await (await this.candidates(near.table)).rowSet(except))}`;
    const from = (...conditions: Sql[]): Sql =>
      sql`FROM ${near.sql} AS candidate${whereAll([leftOut, ...conditions])}`;
    if (relationship.exit) return this.listedKeys(farColumns, this.keysByExit(link, near, ranges, from));

    const pairs = farColumns.map((far, index) => ({
      far,
      near: near.term(itemAt(nearColumns, index), 'candidate'),
      collation: itemAt(relationship.parentColumns, index).type.collation,
    }));
    // A constant on the far side is a test of the near row, and would only keep the source from using an index.
    const isConstant = ({ far }: { far: Column }): boolean => expressionOf(far).op === 'literal';
    const tests = pairs.filter(isConstant).map((pair) => sql`${pair.near} = ${near.term(pair.far)}`);
    const matched = pairs.filter((pair) => !isConstant(pair));
    return {
      columns: matched.map(({ far }) => far),
      collations: matched.map(({ far, collation }) =>
        collation === far.type.collation ? undefined : (collation ?? 'BINARY'),
      ),
      select: sql`SELECT ${joined(matched.map((pair) => pair.near))} ${from(within(ranges), ...tests)}`,
    };
  }

  private async *keysByExit(
    link: Link,
    near: StoredTable,
    ranges: readonly RowRange[],
    from: (condition: Sql) => Sql,
  ): AsyncGenerator<Row[]> {
    const { enforcesTypes } = this.source.session.dialect;
    for (const { first, last } of ranges) {
      for (let at = first; at <= last; at += ROWS_PER_READ) {
        const some = within([{ first: at, last: Math.min(last, at + ROWS_PER_READ - 1) }]);
        const rows = await this.file.read(sql`SELECT ${near.terms()} ${from(some)}`, this.signal);
        const restored = (row: Row): Row =>
          near.table.columns.map(({ index, type }) => restoredValue(row[index] ?? null, type));
        yield rows.map((row) => keyFor(link, enforcesTypes ? restored(row) : row));
      }
    }
  }

  /** Keys from elsewhere. They last until the next are listed. */
  async listedKeys(
    columns: readonly Column[],
    batches: AsyncIterable<readonly Row[]> | Iterable<readonly Row[]>,
  ): Promise<KeySet> {
    const list = `temp.kinset_listed_${columns.length}`;
    await this.file.write(
      raw(`CREATE TABLE IF NOT EXISTS ${list} (${columns.map((_, index) => `k${index}`).join()})`),
    );
    await this.file.write(raw(`DELETE FROM ${list}`));
    const target = {
      into: `INSERT INTO ${list}`,
      columns: columns.map(() => ({ storage: 'text' as const, scale: undefined })),
    };
    for await (const keys of batches) {
      const values = keys
        .flat()
        .map((value) => (typeof value === 'bigint' && value >= 2n ** 63n ? String(value) : value));
      await this.file.load(target, values, this.signal);
    }
    // The plus takes the column's lack of a type away, so that the far column's type decides how they compare.
    return { columns, select: raw(`SELECT ${columns.map((_, index) => `+k${index}`).join()} FROM ${list}`) };
  }

  /** Writes kinset's own tables, and commits. */
  async finish(contents: Contents): Promise<void> {
    const rows = descriptionOf(contents, (table) => this.storedOf(table), [...this.stored.values()]);
    for (const [name, columns] of Object.entries(OWN_TABLES)) {
      const own = rows[name as keyof typeof OWN_TABLES];
      await this.file.write(raw(`CREATE TABLE kinset_file.${name} (${columns})`));
      const target = {
        into: `INSERT INTO kinset_file.${name}`,
        columns: (own[0] ?? []).map(() => ({ storage: 'text' as const, scale: undefined })),
      };
      if (own.length > 0) await this.file.load(target, own.flat());
    }
    await this.file.write(raw('COMMIT'), this.signal);
  }

  close(): Promise<void> {
    return this.file.close();
  }
}
