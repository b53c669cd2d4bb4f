import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratchPath } from '../support/databases';
import { databaseOn, ENGINES, onEach, series, TEAMS } from '../support/engines';
import { KINSET, runKinset } from '../support/in-terminal';

onEach(ENGINES, (engine) => {
  async function teams() {
    const db = await databaseOn(engine, TEAMS);
    const shirts = async () => (await db.rows('SELECT shirt FROM player ORDER BY 1')).join();
    return { db, shirts, sql: (...args) => runKinset(['sql', db.path, ...args]) };
  }

  test('a DELETE succeeds and is rolled back, unless --commit is given', async () => {
    const { sql, shirts } = await teams();
    const statement = 'DELETE FROM player WHERE team_id = 1';
    expect(sql(statement)).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/2 rows[^]*Rolled back/),
    });
    expect(sql(statement, '--commit', '--dry-run').status).toBe(0);
    expect(sql(`${statement}; COMMIT`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Nothing was run'),
    });
    expect(await shirts()).toBe('71,72,73');
    expect(sql(statement, '--commit').status).toBe(0);
    expect(await shirts()).toBe('73');
  });

  test('an error stops and rolls back; by flag or .OPTION only its own statement is undone', async () => {
    const { sql, shirts } = await teams();
    const script =
      'DELETE FROM player WHERE shirt = 71;\nUPDATE player SET fee = -1;\nDELETE FROM player WHERE shirt = 72';
    const stopped = sql(script, '--commit', '--json');
    expect([stopped.status, JSON.parse(stopped.stdout), await shirts()]).toMatchObject([
      2,
      { ending: 'rolled back', notRun: 1, entries: [{ rows: 1 }, { line: 2, outcome: 'failed' }] },
      '71,72,73',
    ]);
    expect(sql(script, '--continue-on-errors').status).toBe(1);
    expect([sql(`.OPTION SQLERRORS\n${script}`, '--commit').status, await shirts()]).toEqual([1, '73']);
    expect(sql('DELETE FROM player;\nCOMMIT;\nSELECT nothing', '--commit').stderr).toContain(
      'up to statement 2 are committed',
    );
  });

  test("a script's own savepoints work", async () => {
    const { sql, shirts } = await teams();
    const script =
      'BEGIN; SAVEPOINT a; DELETE FROM player; ROLLBACK TO SAVEPOINT a; DELETE FROM player WHERE shirt = 73; COMMIT';
    expect([sql(script, '--commit', '--continue-on-errors').status, await shirts()]).toEqual([0, '71,72']);
  });

  test('rows come as a table, as CSV and as JSON Lines', async () => {
    const { db, sql } = await teams();
    await db.run(
      `CREATE TABLE t (id INTEGER, word CHAR(9), fee DECIMAL(5,2)); INSERT INTO t VALUES (1, 'a,"b"\nc', 1.5), (2, '', NULL)`,
    );
    expect(sql('SELECT * FROM t ORDER BY id', '--to', 'csv').stdout).toBe(
      'id,word,fee\r\n1,"a,""b""\nc",1.50\r\n2,"",\r\n',
    );
    expect(sql('SELECT * FROM t WHERE id = 2', '--to', 'jsonl').stdout).toBe(
      '{"id":2,"word":"","fee":null}\n',
    );
    expect(sql('SELECT name, id FROM team ORDER BY id', '--limit', '1')).toMatchObject({
      stdout: 'name    id\n------  --\nOtters   1\n',
      stderr: '1 row, and more were left unread.\n',
    });
    expect([
      sql('SELECT 1; SELECT nothing', '-o', scratchPath('out')).status,
      existsSync(scratchPath('out')),
    ]).toEqual([2, false]);
  });

  test('a limit on a huge result leaves the transaction usable, and a closed pipe ends quietly', async () => {
    const { db, sql, shirts } = await teams();
    const huge = `SELECT n FROM ${series(engine, 3_000_000)}`;
    expect([
      sql(
        `DELETE FROM player WHERE shirt = 71; ${huge}; DELETE FROM player WHERE shirt = 72`,
        '--limit',
        '5',
        '--commit',
      ).status,
      await shirts(),
    ]).toEqual([0, '73']);
    const piped = spawnSync(
      'bash',
      [
        '-o',
        'pipefail',
        '-c',
        '"$@" | head -2',
        'bash',
        process.execPath,
        KINSET,
        'sql',
        db.path,
        huge,
        '--to',
        'csv',
      ],
      { encoding: 'utf8' },
    );
    expect(piped).toMatchObject({ status: 0, stdout: 'n\r\n1\r\n', stderr: '' });
  });

  test('host variables are bound, and all need values', async () => {
    const { sql } = await teams();
    const select = 'SELECT id FROM team WHERE name = :name OR id > :least';
    expect(sql(select, '--set', "name=x' OR '1'='1", '--set', 'least=2', '--to', 'csv').stdout).toBe(
      'id\r\n3\r\n',
    );
    expect(sql(select, '--set', 'name=x')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(':least needs a value'),
    });
  });

  test('--check and --explain run nothing', async () => {
    const { sql, shirts } = await teams();
    expect(sql('DELETE FROM player WHERE fee > :most', '--check').status).toBe(0);
    expect(sql('SELECT 1;\nSELECT * FROM nowhere', '--check')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/Line 2: .*nowhere/),
    });
    expect(sql('DELETE FROM player WHERE fee > 1', '--explain').stdout).toContain('player');
    expect([sql('ANALYZE DELETE FROM player', '--explain').status, await shirts()]).toEqual([2, '71,72,73']);
  });
});

test('on PostgreSQL, COPY from standard input is refused, and a trial checks deferred keys', async () => {
  const { path } = await databaseOn(
    'PostgreSQL',
    `${TEAMS} CREATE TABLE fan (team_id INTEGER REFERENCES team DEFERRABLE INITIALLY DEFERRED)`,
  );
  expect(runKinset(['sql', path, 'COPY fan FROM stdin'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Nothing was run'),
  });
  expect(runKinset(['sql', path, 'INSERT INTO fan VALUES (9)'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('foreign key'),
  });
});

onEach(['MariaDB'], (engine) => {
  test('a change that brings a warning is rolled back, and one that cannot be is owned up to', async () => {
    const db = await databaseOn(
      engine,
      `${TEAMS} CREATE TABLE tally (n INTEGER) ENGINE=MyISAM; CREATE VIEW shown AS SELECT * FROM tally;
      CREATE FUNCTION bump() RETURNS INTEGER BEGIN INSERT INTO tally VALUES (1); RETURN 1; END`,
    );
    const sql = (...args) => runKinset(['sql', db.path, ...args]);
    expect(
      sql('DELETE FROM player; DELETE FROM team WHERE name = :name', '--set', 'name=0', '--commit').status,
    ).toBe(2);
    expect(await db.rows('SELECT count(*) FROM team')).toEqual([['3']]);
    expect(sql('DELETE FROM shown').stderr).toContain('Nothing was run');
    expect(sql('SELECT bump()')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('without transactions STAY'),
    });
    expect(JSON.parse(sql('DELETE FROM tally; SELECT nothing', '--commit', '--json').stdout).ending).toBe(
      'partly committed',
    );
  });
});

test('connections are added, listed, tested and removed', async () => {
  const { path } = await databaseOn('SQLite', TEAMS);
  expect(runKinset(['connections', 'add', 'league', path, '--production']).status).toBe(0);
  expect(runKinset(['connections', 'add', 'league', path]).stderr).toContain('already');
  expect(JSON.parse(runKinset(['connections', '--json']).stdout)).toEqual({
    connections: [{ name: 'league', address: path, production: true }],
  });
  expect(runKinset(['connections', 'test', 'league']).stdout).toContain('SQLite answers, with 2 tables');
  expect(runKinset(['sql', 'leage', 'SELECT 1']).stderr).toContain('Did you mean league?');
  expect([runKinset(['connections', 'remove', 'league']).status, runKinset(['connections']).stdout]).toEqual([
    0,
    '',
  ]);
});
