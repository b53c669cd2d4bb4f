import { itemAt } from '../../core/errors';
import type { Column, Table } from '../../core/table';
import type { Row, Value } from '../../core/value';
import type { Blueprint } from '../blueprint';
import { joined, raw, sql } from '../sql/fragment';
import { isRawText, SqliteConnection } from '../sqlite/connection';
import type { BulkTarget } from '../sqlite/protocol';
import { descriptionOf, type Contents } from './description';
import { EXTRACT_APPLICATION_ID, EXTRACT_VERSION, OWN_TABLES, ROW_NUMBER, storableNames } from './format';
import { StoredTable } from './stored-table';

const CACHE_KB = 8000;

/** For values that are in the form in which they are stored. */
export function plainTarget(into: string, width: number): BulkTarget {
  return { into, columns: Array.from({ length: width }, () => ({ storage: 'text', scale: undefined })) };
}

/**
 * An extract in the making. Its connection has the file attached and an empty main database, so that a table's bare name
 * in the user's SQL means the source's table.
 */
export class ExtractBuilder {
  protected readonly file: SqliteConnection;
  private readonly stored = new Map<Table, StoredTable>();
  private storing: Promise<unknown> = Promise.resolve();

  /** Without a path the rows go to a temporary database. */
  constructor(
    private readonly paths: { temporary: string } | undefined,
    shownName: string,
    protected readonly signal: AbortSignal,
  ) {
    this.file = new SqliteConnection(':memory:', false, shownName);
    this.file.stopsByForce = true;
  }

  protected async open(): Promise<void> {
    const { file, paths } = this;
    await file.write(sql`ATTACH ${paths?.temporary ?? ''} AS kinset_file`);
    // The file is synced once, when it is whole, and thrown away if it is not.
    const settings = ['journal_mode = MEMORY', 'synchronous = OFF', `cache_size = -${CACHE_KB}`];
    const marks = [`application_id = ${EXTRACT_APPLICATION_ID}`, `user_version = ${EXTRACT_VERSION}`];
    for (const setting of [...settings, ...marks]) await file.write(raw(`PRAGMA kinset_file.${setting}`));
    await file.write(raw('BEGIN'));
    if (paths) await file.own(paths.temporary);
  }

  async define(
    tables: readonly Table[],
    keyOf: (table: Table) => readonly Column[],
    { enforcesTypes }: Blueprint,
  ): Promise<void> {
    await this.open();
    const names = storableNames(
      tables.map(({ label }) => label),
      /^(kinset|sqlite)_/i,
    );
    for (const [number, table] of tables.entries()) {
      const stored = new StoredTable(table, itemAt(names, number), number, keyOf(table), enforcesTypes);
      this.stored.set(table, stored);
      await this.file.write(sql`CREATE TABLE ${stored.sql} (${stored.definitions()})`, this.signal);
    }
  }

  protected storedOf(table: Table): StoredTable {
    const stored = this.stored.get(table);
    if (!stored) throw new Error(`${table.label} is not in the extract`);
    return stored;
  }

  nameOf(table: Table): string {
    return this.storedOf(table).name;
  }

  /** Adds rows under their numbers. One batch is stored while the caller makes the next. */
  async append(table: Table, rows: readonly Row[], numbers: readonly number[]): Promise<void> {
    const [stored, width] = [this.storedOf(table), table.columns.length];
    const into = sql`INSERT INTO ${stored.sql} (${stored.terms()}, ${raw(ROW_NUMBER)})`;
    const values: Value[] = [];
    for (const [at, row] of rows.entries()) {
      const start = values.length;
      let hasRawText = false;
      for (let index = 0; index < width; index++)
        hasRawText = isRawText((values[start + index] = row[index] ?? null)) || hasRawText;
      values.push(numbers[at] ?? null);
      if (hasRawText)
        await this.file.write(
          sql`${into} VALUES (${joined(values.splice(start).map((value) => sql`${value}`))})`,
          this.signal,
        );
    }
    stored.rowCount += rows.length;
    await this.storing;
    this.storing = this.file.load(plainTarget(into.render(() => '').text, width + 1), values, this.signal);
    this.storing.catch(() => undefined);
  }

  /** The rows that a table has so far, as they are stored. Each ends in its number. */
  rows(table: Table): AsyncIterable<Row[]> {
    const [stored, number] = [this.storedOf(table), raw(ROW_NUMBER)];
    return this.file.stream(
      sql`SELECT ${stored.terms()}, ${number} FROM ${stored.sql} ORDER BY ${number}`,
      this.signal,
    );
  }

  /** Writes kinset's own tables, and commits. */
  async finish(contents: Contents): Promise<void> {
    await this.storing;
    const rows = descriptionOf(contents, (table) => this.storedOf(table), [...this.stored.values()]);
    for (const [name, columns] of Object.entries(OWN_TABLES)) {
      const own = rows[name as keyof typeof OWN_TABLES];
      await this.file.write(raw(`CREATE TABLE kinset_file.${name} (${columns})`));
      if (own[0])
        await this.file.load(plainTarget(`INSERT INTO kinset_file.${name}`, own[0].length), own.flat());
    }
    await this.file.write(raw('COMMIT'), this.signal);
  }

  close(): Promise<void> {
    return this.file.close();
  }
}
