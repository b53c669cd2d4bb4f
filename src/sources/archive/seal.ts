import { setImmediate as nextTurn } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { codeOf, KinsetError, messageOf, throwIfCancelled } from '../../core/errors';
import { ARCHIVE_APPLICATION_ID } from '../../core/output-file';
import type { Task } from '../../core/task';
import { counted } from '../../core/wording';
import { checkVersion, OWN_TABLES, readHeader } from '../extract/format';
import { contentsOf, type Contents } from './content-hash';
import { DamagedGzip, plainPath } from './gzipped';

// An archive is an extract with a row count and a hash for each of its tables, kinset's own included.

const SEALS = 'kinset_seals';

export interface CheckedTable {
  name: string;
  /** As it was sealed. */
  rows: number;
  damage: string | null;
}

const tablesIn = (database: Database.Database): string[] =>
  database
    .prepare<[], string>(`SELECT name FROM sqlite_schema WHERE type = 'table' AND name <> '${SEALS}'`)
    .pluck()
    .all();

async function read(database: Database.Database, table: string, verb: string, task: Task): Promise<Contents> {
  const steps: Iterator<number, Contents | undefined> = contentsOf(database, table);
  try {
    for (;;) {
      const step = steps.next();
      if (step.done) return step.value as Contents;
      task.progress(`${verb} ${table}`, step.value);
      await nextTurn();
      throwIfCancelled(task.signal);
    }
  } finally {
    steps.return?.();
  }
}

const isSqliteFault = (error: unknown): boolean => codeOf(error)?.startsWith('SQLITE') === true;

interface Paths {
  temporary: string;
  shown: string;
}

const objectsOf = (kinds: string): string => `DELETE FROM kinset_objects WHERE kind IN (${kinds})`;

const REMOVALS: Record<string, string> = {
  relationships: 'DELETE FROM kinset_relationships',
  indexes: `${objectsOf("'index'")}; UPDATE kinset_tables SET facts = json_set(facts, '$.indexes', json('[]'))`,
  ...{
    views: objectsOf("'view'"),
    triggers: objectsOf("'trigger'"),
    types: objectsOf("'type'"),
    functions: objectsOf("'function'"),
  },
};

const writeError = (error: unknown, { shown }: Paths): unknown =>
  isSqliteFault(error) ? new KinsetError(`Cannot write ${shown}: ${messageOf(error)}.`) : error;

/** Gives an extract that has no name yet an archive's facts, and takes some kinds of definition out. */
export function label(paths: Paths, facts: Record<string, string>, without: readonly string[]): void {
  const database = new Database(paths.temporary);
  try {
    database.exec(
      [
        'PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF',
        ...without.map((kind) => REMOVALS[kind]),
      ].join(';'),
    );
    for (const fact of Object.entries({ ...facts, kind: 'archive' }))
      database.prepare('INSERT OR REPLACE INTO kinset_file VALUES (?, ?)').run(fact);
  } catch (error) {
    throw writeError(error, paths);
  } finally {
    database.close();
  }
}

/** Turns it into an archive. */
export async function seal(paths: Paths, task: Task): Promise<void> {
  const database = new Database(paths.temporary).defaultSafeIntegers(true);
  try {
    database.exec(`PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF;
      PRAGMA application_id = ${ARCHIVE_APPLICATION_ID};
      CREATE TABLE ${SEALS} (name TEXT PRIMARY KEY, row_count INTEGER NOT NULL, sha256 TEXT NOT NULL)`);
    for (const table of tablesIn(database)) {
      const { rows, hash } = await read(database, table, 'Sealing', task);
      database.prepare(`INSERT INTO ${SEALS} VALUES (?, ?, ?)`).run(table, rows, hash);
    }
  } catch (error) {
    throw writeError(error, paths);
  } finally {
    database.close();
  }
}

async function damageTo(database: Database.Database, name: string, sealed: Contents, task: Task) {
  try {
    const { rows, hash } = await read(database, name, 'Verifying', task);
    if (rows !== sealed.rows) return `it has ${counted(rows, 'row')}, and was sealed with ${sealed.rows}`;
    return hash === sealed.hash ? null : 'its contents have changed';
  } catch (error) {
    if (isSqliteFault(error)) return `it cannot be read (${messageOf(error)})`;
    throw error;
  }
}

/** Reads the whole file. kinset's own tables are in the result only if they are damaged. */
export async function checkSeals(path: string, task: Task): Promise<CheckedTable[]> {
  const header = readHeader(path);
  if (!header.isArchive) throw new KinsetError(`${path} is not an archive. kinset archive makes one.`);
  checkVersion(path, header);
  let database: Database.Database | undefined;
  try {
    database = new Database(plainPath(path), { readonly: true }).defaultSafeIntegers(true);
    const seals = database
      .prepare<[], [string, bigint, string]>(`SELECT * FROM ${SEALS} ORDER BY rowid`)
      .raw()
      .all();
    const checked: CheckedTable[] = tablesIn(database)
      .filter((table) => !seals.some(([name]) => name === table))
      .map((name) => ({ name, rows: 0, damage: 'it has no seal' }));
    for (const [name, count, hash] of seals) {
      const rows = Number(count);
      checked.push({ name, rows, damage: await damageTo(database, name, { rows, hash }, task) });
    }
    return checked.filter(({ name, damage }) => damage !== null || !Object.hasOwn(OWN_TABLES, name));
  } catch (error) {
    if (!isSqliteFault(error) && !(error instanceof DamagedGzip)) throw error;
    return [{ name: SEALS, rows: 0, damage: `it cannot be read (${messageOf(error)})` }];
  } finally {
    database?.close();
  }
}

export const damageLines = (tables: readonly CheckedTable[]): string[] =>
  tables.flatMap(({ name, damage }) => (damage === null ? [] : `${name}: ${damage}.`));

export async function refuseIfDamaged(path: string, task: Task): Promise<void> {
  const damage = damageLines(await checkSeals(path, task));
  if (damage.length > 0) throw new KinsetError(`${path} is damaged, so it is not used. ${damage.join(' ')}`);
}
