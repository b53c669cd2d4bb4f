import { randomBytes } from 'node:crypto';
import mysql from 'mysql2/promise';
import pg from 'pg';
import { describe, inject, TestRunner } from 'vitest';
import { openSource } from '../../src/sources/open-source';
import { cleanUp } from './clean-up';
import { newDatabase } from './databases';
import { lacks, MYSQL } from './programs';

export const SERVERS = ['PostgreSQL', 'MariaDB'];
export const ENGINES = ['SQLite', ...SERVERS];

/** What kinset calls the server that stands for an engine. */
export const nameOf = (engine) => (engine === 'MariaDB' && MYSQL ? 'MySQL' : engine);

/** The same tests on each engine. Those for a server skip where it is not installed. */
export function onEach(engines, body) {
  for (const engine of engines) describe.skipIf(lacks(engine))(engine, () => body(engine));
}

/** A connection of the test's own, through the plain driver. Every value comes as the server's text. */
export async function connectServer(url) {
  if (url.startsWith('postgres')) {
    const client = new pg.Client({ connectionString: url, types: { getTypeParser: () => String } }).on(
      'error',
      () => undefined,
    );
    await client.connect();
    cleanUp(() => client.end());
    return {
      path: url,
      client,
      run: (text) => client.query(text),
      rows: async (text) => (await client.query({ text, rowMode: 'array' })).rows,
    };
  }
  const typeCast = (field) => field.string('utf8');
  const client = await mysql.createConnection({
    uri: url,
    allowPublicKeyRetrieval: true,
    multipleStatements: true,
    rowsAsArray: true,
    typeCast,
  });
  client.on('error', () => undefined);
  cleanUp(() => client.destroy());
  return {
    path: url,
    run: (text) => client.query(text),
    rows: async (text) => (await client.query(text))[0],
  };
}

export function withTextRows(db) {
  return {
    ...db,
    rows: async (select) =>
      db.exact(select).map((row) => row.map((value) => (value === null ? null : String(value)))),
  };
}

/** A new database on an engine. `rows` gives text on all of them, and `path` is what kinset opens. */
export async function databaseOn(engine, script, ownServerUrl) {
  if (engine === 'SQLite') return withTextRows(newDatabase(script ?? ''));
  if (lacks(engine)) TestRunner.getCurrentTest().context.skip(`${engine} is not installed`);
  const serverUrl = ownServerUrl ?? inject('urls')[engine];
  const name = `test_${randomBytes(6).toString('hex')}`;
  await (
    await connectServer(`${serverUrl}/${engine === 'PostgreSQL' ? 'postgres' : ''}`)
  ).run(`CREATE DATABASE ${name}`);
  const db = await connectServer(`${serverUrl}/${name}`);
  if (MYSQL && engine === 'MariaDB') await db.run("SET sql_mode = 'STRICT_TRANS_TABLES'");
  if (script) await db.run(script);
  return { ...db, name };
}

export async function sourceOf({ path }, options) {
  const source = await openSource(path, options);
  cleanUp(() => source.close());
  return source;
}

/** The numbers from 1 to `count`, as the column n of a table called numbers. */
export function series(engine, count) {
  if (engine === 'PostgreSQL') return `generate_series(1, ${count}) AS numbers(n)`;
  if (nameOf(engine) === 'MariaDB') return `(SELECT seq AS n FROM seq_1_to_${count}) AS numbers`;
  return `(WITH RECURSIVE up(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM up WHERE n < ${count}) SELECT n FROM up) AS numbers`;
}

/** Two related tables in SQL that every engine reads alike. */
export const TEAMS = `
  CREATE TABLE team (id INTEGER NOT NULL PRIMARY KEY, name VARCHAR(20) NOT NULL UNIQUE, city VARCHAR(20));
  CREATE TABLE player (team_id INTEGER NOT NULL, shirt INTEGER NOT NULL, fee DECIMAL(7,2), PRIMARY KEY (team_id, shirt),
    CONSTRAINT plays_for FOREIGN KEY (team_id) REFERENCES team (id), CONSTRAINT fee_paid CHECK (fee >= 0));
  INSERT INTO team VALUES (1, 'Otters', 'Bergen'), (2, 'Herons', 'Ürümqi'), (3, 'Moles', NULL);
  INSERT INTO player VALUES (1, 71, 10.5), (1, 72, 20.25), (2, 73, 30.75);`;
