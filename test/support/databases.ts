import { chmodSync, copyFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { cleanUp } from './clean-up';

let lastNumber = 0;

export function scratchPath(name) {
  return join(process.env.KINSET_HOME, name);
}

/** A connection of the test's own, to set a database up and to check on it. */
export function connect(path) {
  const database = new Database(path);
  cleanUp(() => database.close());
  return {
    path,
    run: (script) => void database.exec(script),
    rows: (select) => database.prepare(select).raw().all(),
    value: (select) => database.prepare(select).pluck().get(),
    exact: (select) => database.prepare(select).safeIntegers().raw().all(),
  };
}

export function newDatabase(script) {
  const database = connect(scratchPath(`test${++lastNumber}.sqlite`));
  database.run(script);
  return database;
}

/** SQL that gives the numbers from 1 to `count`, as the column n of the table numbers. */
export function numbers(count) {
  return `WITH RECURSIVE numbers(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < ${count})`;
}

const publicData = process.env.KINSET_TEST_DATA;

export const lacksPublicData = !publicData || !existsSync(join(publicData, 'chinook'));

export function publicPath(file) {
  return join(publicData, file);
}

export function copyOfPublic(file) {
  const path = scratchPath(file.split('/').at(-1));
  copyFileSync(publicPath(file), path);
  chmodSync(path, 0o600);
  return connect(path);
}
