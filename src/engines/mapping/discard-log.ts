import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import Database from 'better-sqlite3';
import { fileError, KinsetError } from '../../core/errors';

/** The letters KNSL. */
const APPLICATION_ID = 0x4b4e534c;
const VERSION = 1;

/** A row that a map did not let through. It is known by its number and its new key, and by no other value. */
export interface MapDiscard {
  table: string;
  row: number;
  key: string;
  status: string;
  reason: string;
}

export const discardLogPath = (control: string): string => `${control}.discards`;

/** A SQLite file that is made when the first row is discarded. */
export class DiscardLog {
  private writer: { database: Database.Database; add: Database.Statement } | undefined;

  constructor(private readonly path: string) {
    rmSync(path, { force: true });
  }

  add({ table, row, key, status, reason }: MapDiscard): void {
    try {
      (this.writer ??= this.create()).add.run(table, row, key, status, reason);
    } catch (error) {
      throw fileError('write', this.path, error);
    }
  }

  private create(): NonNullable<DiscardLog['writer']> {
    mkdirSync(dirname(this.path), { recursive: true, mode: 0o700 });
    writeFileSync(this.path, '', { mode: 0o600 });
    const database = new Database(this.path)
      .exec(`PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${VERSION};
      CREATE TABLE discards ("Table" TEXT, "Row" INTEGER, "Key" TEXT, Status TEXT, Reason TEXT); BEGIN`);
    return { database, add: database.prepare('INSERT INTO discards VALUES (?, ?, ?, ?, ?)') };
  }

  close(): void {
    this.writer?.database.exec('COMMIT').close();
    this.writer = undefined;
  }
}

export function* loggedDiscards(path: string): Generator<MapDiscard> {
  if (!existsSync(path)) return;
  const database = new Database(path, { readonly: true });
  try {
    const version = Number(database.pragma('user_version', { simple: true }));
    if (version > VERSION)
      throw new KinsetError(
        `${path} is in format ${version}, and this kinset reads up to ${VERSION}. Upgrade kinset.`,
      );
    const select =
      'SELECT "Table" AS "table", "Row" AS "row", "Key" AS "key", Status AS status, Reason AS reason FROM discards ORDER BY rowid';
    yield* database.prepare<[], MapDiscard>(select).iterate();
  } finally {
    database.close();
  }
}
