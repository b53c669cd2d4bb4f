import Database from 'better-sqlite3';
import { codeOf, messageOf } from '../../core/errors';
import type { Row } from '../../core/value';
import { quote } from './dialect';
import { sqliteError } from './errors';

/** Fills a new SQLite file that nobody else can see yet, so it needs no journal, lock or child process. */
export class SqliteBuilder {
  readonly rowCounts = new Map<string, number>();
  private readonly database: Database.Database;
  private readonly inserts = new Map<string, Database.Statement>();

  constructor(private readonly path: string) {
    this.database = new Database(path);
    this.run('PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF; PRAGMA foreign_keys = OFF; BEGIN');
  }

  run(script: string): void {
    this.attempt(() => this.database.exec(script));
  }

  add(table: string, row: Row): void {
    const insert =
      this.inserts.get(table) ??
      this.database.prepare(`INSERT INTO ${quote(table)} VALUES (${row.map(() => '?').join()})`);
    this.inserts.set(table, insert);
    this.attempt(() => insert.run(row));
    this.rowCounts.set(table, (this.rowCounts.get(table) ?? 0) + 1);
  }

  finish(): void {
    this.run('ANALYZE; COMMIT');
    this.close();
  }

  close(): void {
    this.database.close();
  }

  private attempt(work: () => unknown): void {
    try {
      work();
    } catch (error) {
      throw sqliteError({ code: codeOf(error) ?? 'SQLITE_ERROR', message: messageOf(error) }, this.path);
    }
  }
}
