import { KinsetError } from '../../core/errors';
import { escapeRegExp } from '../../core/names';
import { storedColumns, type Column, type Table } from '../../core/table';
import { valueAt, type Row, type Value } from '../../core/value';
import { grouped, listed } from '../../core/wording';
import { DatabaseError } from '../database-error';
import type { Execution } from '../source';
import type { Connection, Outcome } from '../sql/connection';
import { joined, raw, sql, type Sql } from '../sql/fragment';
import { tokenize } from '../sql/tokens';
import { isRawText, SqliteConnection } from '../sqlite/connection';
import { quote } from '../sqlite/dialect';
import { storedValue } from '../sqlite/storage';
import type { FileSet, FileTable } from './file-tables';
import { withExactNumbers, withTidyResults } from './typed-sql';

// Criteria, sorts, joins and changes need SQL. So a table is copied to a nameless SQLite database when a statement first
// names it, with each row under the number of its record. Triggers note which rows change; a commit writes those back.

const MOST_COLUMNS = 1999;

/** `is_gone`: the file's own record is deleted. `is_new`: the row is not that record. `image`: the record as the editor left it. */
const JOURNAL = [
  `CREATE TABLE IF NOT EXISTS kinset_changes (place INTEGER, record INTEGER, is_gone INTEGER DEFAULT 0, is_new INTEGER DEFAULT 0,
     image BLOB, PRIMARY KEY (record, place))`,
  'CREATE TABLE IF NOT EXISTS kinset_unsaved (place INTEGER PRIMARY KEY)',
];

function triggers(name: string, place: number): string[] {
  const noting = (row: string, flag: string, otherwise: string): string =>
    `INSERT INTO kinset_changes (place, record, is_gone, is_new) VALUES (${place}, ${row}._rowid_, ${flag}) ON CONFLICT DO ${otherwise};
     INSERT INTO kinset_unsaved VALUES (${place}) ON CONFLICT DO NOTHING;`;
  return Object.entries({
    INSERT: noting('new', '0, 1', 'UPDATE SET is_new = 1, image = NULL'),
    UPDATE: `SELECT RAISE(ABORT, 'a record keeps its number') WHERE new._rowid_ <> old._rowid_; ${noting('new', '0, 0', 'NOTHING')}`,
    DELETE: noting('old', '1, 0', 'UPDATE SET is_gone = is_gone OR NOT is_new, is_new = 0, image = NULL'),
  }).map(
    ([event, body]) => `CREATE TRIGGER kinset_${place}_${event} AFTER ${event} ON ${name} BEGIN ${body} END`,
  );
}

const storedRow = (columns: readonly Column[], row: Row): Value[] =>
  columns.map(({ type }, index) => storedValue(valueAt(row, index), type));

/** A connection on which a source's files are tables. */
export class Staging implements Connection {
  readonly sqlite: SqliteConnection;
  hasRunTypedSql = false;
  /** Each table that was copied, with the generation of its file at the time. */
  private readonly copies = new Map<FileTable, number>();
  private readonly mentions: Map<FileTable, RegExp>;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    readonly files: FileSet,
    name: string,
    private readonly save: (isTrial: boolean) => Promise<void>,
  ) {
    this.sqlite = new SqliteConnection('', false, `the working copy of ${name}`);
    this.mentions = new Map(
      files.tables.map((table) => [
        table,
        new RegExp(`(?<!\\w)${escapeRegExp(quote(table.label).slice(1, -1))}(?!\\w)`, 'i'),
      ]),
    );
  }

  get inTransaction(): boolean {
    return this.sqlite.inTransaction;
  }

  get lostTransactions(): number {
    return this.sqlite.lostTransactions;
  }

  hasCopy(table: FileTable): boolean {
    return this.copies.get(table) === table.generation;
  }

  placeOf(table: FileTable): number {
    return this.files.tables.indexOf(table);
  }

  provide(table: FileTable, signal?: AbortSignal): Promise<void> {
    const turn = this.queue.then(async () => {
      // A rollback takes a copy that was made in its transaction, and a killed process takes them all.
      const names = (
        await this.sqlite.read(
          sql`SELECT name FROM sqlite_schema WHERE name IN (${table.label}, 'kinset_changes')`,
        )
      ).flat();
      if (this.hasCopy(table) && names.includes(table.label)) return;
      // Without the journal, only the files themselves have what was committed.
      if (names.length === 0) this.files.forget(({ wasRewritten }) => wasRewritten);
      await this.copy(table, signal);
    });
    this.queue = turn.catch(() => undefined);
    return turn;
  }

  /** Loads rows that have the values of some columns. */
  async load(
    table: Table,
    columns: readonly Column[],
    rows: readonly Row[],
    signal?: AbortSignal,
  ): Promise<void> {
    const into = `INSERT INTO ${quote(table.label)} (${columns.map(({ name }) => quote(name)).join()})`;
    const values = rows.flatMap((row) => storedRow(columns, row));
    if (!values.some(isRawText)) {
      await this.sqlite.load(
        { into, columns: columns.map(() => ({ storage: 'text', scale: undefined })) },
        values,
        signal,
      );
      return;
    }
    for (const row of rows)
      await this.sqlite.write(
        sql`${raw(into)} VALUES (${joined(storedRow(columns, row).map((value) => sql`${value}`))})`,
      );
  }

  private async copy(source: FileTable, signal?: AbortSignal): Promise<void> {
    const [records, table] = [await source.records(), await source.table()];
    const { columns, label } = table;
    if (columns.length > MOST_COLUMNS)
      throw new KinsetError(
        `${label} has ${grouped(columns.length)} columns. Criteria, sorts and changes need at most ${grouped(MOST_COLUMNS)}.`,
      );
    const run = async (...statements: string[]): Promise<void> => {
      for (const statement of statements) await this.sqlite.write(raw(statement));
    };
    const [name, place] = [quote(label), this.placeOf(source)];
    const definitions = columns.map(
      ({ name: column, type }) => `${quote(column)} ${type.declared}${type.fixed ? ' COLLATE RTRIM' : ''}`,
    );
    await run('SAVEPOINT kinset_copy', ...JOURNAL);
    try {
      await run(
        `DROP TABLE IF EXISTS ${name}`,
        `DELETE FROM kinset_changes WHERE place = ${place}`,
        `CREATE TABLE ${name} (${definitions.join()})`,
      );
      let storing = Promise.resolve();
      // One batch is stored while the next is decoded.
      for await (const rows of records.rows(signal)) {
        await storing;
        storing = this.load(table, storedColumns(table), rows);
        storing.catch(() => undefined);
      }
      await storing;
      await run(...triggers(name, place));
    } catch (error) {
      if (this.inTransaction) await run('ROLLBACK TO kinset_copy');
      throw error;
    } finally {
      if (this.inTransaction) await run('RELEASE kinset_copy');
    }
    this.copies.set(source, source.generation);
  }

  private async provideFor(statement: Sql, signal?: AbortSignal): Promise<void> {
    const { text } = statement.render(() => '?');
    if (/^(SAVEPOINT|RELEASE|ROLLBACK|PRAGMA|BEGIN)\b/.test(text)) return;
    for (const [table, mention] of this.mentions)
      if (mention.test(text) && isNamedAsTable(text, table.label)) await this.provide(table, signal);
  }

  async read(statement: Sql, signal?: AbortSignal): Promise<Row[]> {
    await this.provideFor(statement, signal);
    return this.sqlite.read(statement, signal);
  }

  async *stream(statement: Sql, signal?: AbortSignal): AsyncGenerator<Row[]> {
    await this.provideFor(statement, signal);
    yield* this.sqlite.stream(statement, signal);
  }

  async write(statement: Sql, signal?: AbortSignal): Promise<Outcome> {
    refuseDefinitions(statement);
    await this.provideFor(statement, signal);
    return this.sqlite.write(statement, signal);
  }

  async execute(statement: Sql, signal?: AbortSignal): Promise<Execution> {
    refuseDefinitions(statement);
    await this.provideFor(statement, signal);
    this.hasRunTypedSql = true;
    const tables = await Promise.all(Array.from(this.copies.keys(), (each) => each.table()));
    try {
      return withTidyResults(await this.sqlite.execute(withExactNumbers(statement, tables), signal));
    } catch (error) {
      if (!(error instanceof DatabaseError && error.message.startsWith('No such table'))) throw error;
      const labels = this.files.tables.map(({ label }) => (label.includes('.') ? quote(label) : label));
      throw new DatabaseError(`${error.message} There is only ${listed(labels.slice(0, 12))}.`, error.facts);
    }
  }

  async prepare(statement: Sql): Promise<unknown> {
    await this.provideFor(statement);
    return this.sqlite.prepare(statement);
  }

  begin(): Promise<void> {
    return this.sqlite.begin();
  }

  /** If the files cannot be written, the transaction stays open. */
  async commit(): Promise<void> {
    if (this.copies.size > 0) await this.save(false);
    await this.sqlite.commit();
  }

  async checkCommit(): Promise<void> {
    if (this.copies.size > 0) await this.save(true);
  }

  rollback(): Promise<void> {
    return this.sqlite.rollback();
  }

  abandon(): void {
    this.sqlite.abandon();
  }

  close(): Promise<void> {
    return this.sqlite.close();
  }
}

/** A column or a word of SQL may have a table's name too, and copying a file for that would be slow. */
function isNamedAsTable(text: string, label: string): boolean {
  const tokens = tokenize(text);
  const from = tokens.findIndex((token) => token.kind === 'word' && /^(FROM|INTO|UPDATE)$/i.test(token.text));
  return tokens.some(
    (token, index) =>
      index > from &&
      token.text.toLowerCase() === label.toLowerCase() &&
      /^(FROM|JOIN|INTO|UPDATE|IN|ABORT|IGNORE|REPLACE|FAIL|[,(.])$/i.test(tokens[index - 1]?.text ?? ''),
  );
}

/** What they made would be gone with the working copy. */
function refuseDefinitions(statement: Sql): void {
  const [first] = tokenize(statement.render(() => '?').text.slice(0, 2000));
  if (first && /^(CREATE|DROP|ALTER|ATTACH|VACUUM)$/i.test(first.text))
    throw new DatabaseError(
      `A record file has only the tables of its layout, so ${first.text.toUpperCase()} cannot be used. kinset convert writes new files.`,
      { refusal: 'other', native: '' },
    );
}
