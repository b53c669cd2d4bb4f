import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { gunzipSync } from 'node:zlib';
import { from as copyFrom } from 'pg-copy-streams';
import { expect } from 'vitest';
import { copyOfPublic, publicPath } from './databases';
import { databaseOn, withTextRows } from './engines';
import { runKinset } from './in-terminal';

const text = (file) => readFileSync(publicPath(file), 'utf8');
const unzipped = (file) => String(gunzipSync(readFileSync(publicPath(file))));

/** The dumps are loaded by kinset itself, which tries the splitter on real scripts. */
function load(db, script) {
  const { status, stderr } = runKinset(
    ['sql', db.path, '--file', '-', '--commit', '--continue-on-warnings'],
    { input: script },
  );
  expect(status, stderr).toBeLessThan(2);
}

export async function chinookOn(engine) {
  if (engine === 'SQLite') return withTextRows(copyOfPublic('chinook/chinook.sqlite'));
  const db = await databaseOn(engine);
  const dump = text(`chinook/chinook.${engine === 'PostgreSQL' ? 'postgres' : 'mysql'}.sql`);
  load(db, dump.replace(/^[^]*?\n(\\c chinook|USE `Chinook`);/, ''));
  return db;
}

/** On PostgreSQL it is pagila. */
export async function sakilaOn(engine, { withRows = true } = {}) {
  if (engine === 'SQLite') return withTextRows(copyOfPublic('sakila/sakila.sqlite'));
  const db = await databaseOn(engine);
  if (engine === 'MariaDB') {
    const own = (script) =>
      script.replace(/^(DROP SCHEMA IF EXISTS|CREATE SCHEMA|USE) sakila;/gm, '').replaceAll('sakila.', '');
    load(db, own(text('sakila/sakila.mysql.schema.sql')));
    if (withRows) await db.run(own(unzipped('sakila/sakila.mysql.data.sql.gz')));
    return db;
  }
  load(db, text('sakila/pagila.postgres.schema.sql'));
  await db.run('SET session_replication_role = replica');
  for (const [, statement, rows] of withRows
    ? unzipped('sakila/pagila.postgres.data.sql.gz').matchAll(/^(COPY .*);\n([^]*?)^\\\.$/gm)
    : []) {
    await pipeline(Readable.from([rows]), db.client.query(copyFrom(statement)));
  }
  await db.run('RESET session_replication_role');
  return db;
}
