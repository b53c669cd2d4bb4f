import { AsyncLocalStorage } from 'node:async_hooks';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type Database from 'better-sqlite3';
import { codeOf, fileError, KinsetError, messageOf } from '../core/errors';
import { homePath } from '../core/locations';
import { loadModule } from '../core/load-module';

/** The letters KNSD. */
const APPLICATION_ID = 0x4b4e5344;
const LOCK_WAIT_MS = 15_000;

/** Each step takes the directory from the version of its place in the list to the next. */
const MIGRATIONS = [
  `CREATE TABLE definitions (kind TEXT NOT NULL, name TEXT NOT NULL, revision INTEGER NOT NULL, body TEXT NOT NULL,
     PRIMARY KEY (kind, name));
   CREATE TABLE jobs (id INTEGER PRIMARY KEY AUTOINCREMENT, state TEXT NOT NULL, owner TEXT NOT NULL, request TEXT NOT NULL,
     process TEXT, started TEXT NOT NULL, ended TEXT, progress TEXT, outcome TEXT, stop_wanted INTEGER NOT NULL DEFAULT 0)`,
  'CREATE TABLE archives (path TEXT PRIMARY KEY, body TEXT NOT NULL)',
  `CREATE TABLE archive_log (id INTEGER PRIMARY KEY, use TEXT NOT NULL, user TEXT NOT NULL, mode TEXT NOT NULL,
     file TEXT NOT NULL, started TEXT NOT NULL, ended TEXT, result TEXT)`,
  `CREATE TABLE entities (name TEXT PRIMARY KEY COLLATE NOCASE, revision INTEGER NOT NULL, shape TEXT NOT NULL);
   CREATE TABLE history (entity TEXT, key TEXT, cycle INTEGER, items TEXT NOT NULL, note TEXT NOT NULL, job TEXT NOT NULL,
     code INTEGER NOT NULL, first_run TEXT NOT NULL, last_run TEXT NOT NULL, reruns INTEGER NOT NULL, adjusted INTEGER NOT NULL,
     PRIMARY KEY (entity, key, cycle)) WITHOUT ROWID;
   CREATE TABLE step_runs (serial INTEGER PRIMARY KEY AUTOINCREMENT, step TEXT NOT NULL COLLATE NOCASE, phase TEXT NOT NULL,
     cycle INTEGER NOT NULL, body TEXT NOT NULL, UNIQUE (step, phase, cycle));
   CREATE TABLE step_files (sha256 TEXT, serial INTEGER, item TEXT, PRIMARY KEY (sha256, serial, item)) WITHOUT ROWID;
   CREATE INDEX files_by_run ON step_files (serial);
   CREATE TABLE file_uses (file TEXT, user TEXT COLLATE NOCASE, cycle INTEGER, item TEXT, used TEXT NOT NULL,
     PRIMARY KEY (file, user, cycle, item)) WITHOUT ROWID;
   CREATE INDEX uses_by_user ON file_uses (user, cycle);
   CREATE TABLE job_starts (job TEXT PRIMARY KEY COLLATE NOCASE, serial INTEGER NOT NULL)`,
];

let current: { path: string; database: Database.Database } | undefined;

const standIn = new AsyncLocalStorage<string>();

/** `--directory` sets the variable, so that jobs inherit it. */
export function sharedDirectoryPath(): string | undefined {
  return (
    standIn.getStore() ?? (process.env.KINSET_DIRECTORY ? resolve(process.env.KINSET_DIRECTORY) : undefined)
  );
}

/** Gives some work a new, empty directory. The other half of a split screen keeps the real one. */
export function withFreshDirectory<T>(path: string, work: () => Promise<T>): Promise<T> {
  current?.database.close();
  current = undefined;
  rmSync(path, { force: true });
  return standIn.run(path, work);
}

export function directoryPath(): string {
  return sharedDirectoryPath() ?? homePath('directory.sqlite');
}

function create(path: string): void {
  try {
    if (!sharedDirectoryPath()) mkdirSync(homePath(), { recursive: true, mode: 0o700 });
    // Who may use a shared one is for its folder and the umask to say.
    writeFileSync(path, '', { flag: 'wx', mode: sharedDirectoryPath() ? 0o666 : 0o600 });
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw fileError('create the directory', path, error);
  }
}

function migrate(database: Database.Database, path: string): void {
  const version = (): number => Number(database.pragma('user_version', { simple: true }));
  database.transaction(() => {
    const isEmpty = database.prepare('SELECT 1 FROM sqlite_schema').get() === undefined;
    if (!isEmpty && database.pragma('application_id', { simple: true }) !== APPLICATION_ID)
      throw new KinsetError(`${path} is a database, but not a kinset directory.`);
  })();
  if (version() > MIGRATIONS.length)
    throw new KinsetError(
      `${path} is in format ${version()}, and this kinset reads up to ${MIGRATIONS.length}. Upgrade kinset.`,
    );
  if (version() === MIGRATIONS.length) return;
  const upgrade = database.transaction(() => {
    for (const step of MIGRATIONS.slice(version())) database.exec(step);
    database.exec(`PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${MIGRATIONS.length}`);
  });
  upgrade.immediate();
}

function connection(path: string): Database.Database {
  if (current?.path === path) return current.database;
  current?.database.close();
  current = undefined;
  // Loaded late, since most sessions never need it in this process.
  const Driver = loadModule('better-sqlite3') as typeof Database;
  // It keeps the rollback journal: WAL would need every reader to have write access, and does not work over NFS.
  const database = new Driver(path, { timeout: LOCK_WAIT_MS, fileMustExist: true });
  try {
    // What is deleted may have been typed in error, as a password can be.
    database.pragma('secure_delete = ON');
    migrate(database, path);
  } catch (error) {
    database.close();
    throw error;
  }
  current = { path, database };
  return database;
}

function explained<T>(work: (path: string) => T): T {
  const path = directoryPath();
  try {
    return work(path);
  } catch (error) {
    const code = codeOf(error);
    if (!code?.startsWith('SQLITE')) throw error;
    if (code.startsWith('SQLITE_BUSY'))
      throw new KinsetError(`The directory ${path} is locked by someone else. Try again.`);
    if (code.startsWith('SQLITE_READONLY'))
      throw new KinsetError(`You may not change the directory ${path}, or its folder.`);
    throw new KinsetError(`Cannot use the directory ${path}: ${messageOf(error)}.`);
  }
}

/** Gives nothing while there is no directory. */
export function reading<T>(work: (database: Database.Database) => T): T | undefined {
  return explained((path) => (existsSync(path) ? work(connection(path)) : undefined));
}

/** One transaction, in which nobody else writes. Calls may nest. */
export function writing<T>(work: (database: Database.Database) => T): T {
  return explained((path) => {
    if (!existsSync(path)) create(path);
    const database = connection(path);
    return database.transaction(() => work(database)).immediate();
  });
}
