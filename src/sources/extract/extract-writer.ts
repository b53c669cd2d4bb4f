import { itemAt } from '../../core/errors';
import { expressionOf } from '../../core/expression';
import { keyFor, type Column, type Link, type Table } from '../../core/table';
import type { Row } from '../../core/value';
import type { Source } from '../source';
import { anyOf, joined, NOTHING, raw, sql, whereAll, type Sql } from '../sql/fragment';
import { restoredValue } from '../sqlite/storage';
import { Candidates } from './candidates';
import { attachedCopier, StreamingCopier, type Copier, type KeySet, type Selection } from './copier';
import { ExtractBuilder, plainTarget } from './extract-builder';
import { ROW_NUMBER } from './format';
import type { StoredTable } from './stored-table';

/** Rows of a table in the file, by their numbers. */
export interface RowRange {
  first: number;
  last: number;
}

const ROWS_PER_READ = 5000;

function within(ranges: readonly RowRange[]): Sql {
  return anyOf(ranges.map(({ first, last }) => raw(`candidate.${ROW_NUMBER} BETWEEN ${first} AND ${last}`)));
}

/** An extract that is also the memory of the traversal: the keys for each step are read from the rows that are in it. */
export class ExtractWriter extends ExtractBuilder {
  /** Told how many rows the running query has given so far. */
  onProgress: (rows: number) => void = () => undefined;
  private readonly waiting = new Map<Table, Candidates>();
  private readonly copiers = new Map<Source, Copier>();

  constructor(
    private readonly source: Source,
    paths: { temporary: string; shown: string } | undefined,
    signal: AbortSignal,
  ) {
    super(paths, paths?.shown ?? source.name, signal);
  }

  /** A legacy table comes from its file, whatever the other tables come from. */
  private copierFor(table: Table): Copier {
    const part = this.source.partFor?.(table) ?? this.source;
    const copier =
      (part.handOver && this.copiers.get(this.source)) ??
      this.copiers.get(part) ??
      new StreamingCopier(this.file, part, this.signal, (rows) => this.onProgress(rows));
    this.copiers.set(part, copier);
    return copier;
  }

  protected override async open(): Promise<void> {
    const { file, source, signal } = this;
    if (source.handOver)
      this.copiers.set(source, await attachedCopier(file, source, source.handOver(), signal));
    await super.open();
  }

  rowCount(table: Table): number {
    return this.storedOf(table).rowCount;
  }

  async candidates(table: Table): Promise<Candidates> {
    const candidates =
      this.waiting.get(table) ??
      (await Candidates.create(this.file, this.copierFor(table), this.storedOf(table), this.signal));
    this.waiting.set(table, candidates);
    return candidates;
  }

  /** Adds the selected rows that are not in the file yet, and returns how many. */
  async take(table: Table, selection: Selection): Promise<number> {
    const [stored, copier] = [this.storedOf(table), this.copierFor(table)];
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
        collation === far.type.collation || near.table.file || link.table.file
          ? undefined
          : (collation ?? 'BINARY'),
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
    const target = plainTarget(`INSERT INTO ${list}`, columns.length);
    for await (const keys of batches) {
      const values = keys
        .flat()
        .map((value) => (typeof value === 'bigint' && value >= 2n ** 63n ? String(value) : value));
      await this.file.load(target, values, this.signal);
    }
    // The plus takes the column's lack of a type away, so that the far column's type decides how they compare.
    return { columns, select: raw(`SELECT ${columns.map((_, index) => `+k${index}`).join()} FROM ${list}`) };
  }
}
