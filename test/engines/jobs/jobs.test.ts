import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { allJobs, job } from '../../../src/engines/jobs/jobs';
import { cleanUp } from '../../support/clean-up';
import { newDatabase, scratchPath } from '../../support/databases';
import { databaseOn, ENGINES, onEach, series, TEAMS } from '../../support/engines';
import { KINSET, openKinset, runKinset } from '../../support/in-terminal';
import { PASSWORD } from '../../support/server-processes';
import { extracted, kinsetJson } from '../../support/subsets';

const ENDLESS =
  '(WITH RECURSIVE up(n) AS (SELECT id UNION ALL SELECT n FROM up) SELECT count(*) FROM up) > 0';
const until = (read) => expect.poll(read, { timeout: 30_000, interval: 10 });
const partFiles = () => readdirSync(process.env.KINSET_HOME).filter((name) => name.endsWith('.part'));

function start(...args) {
  const child = spawn(process.execPath, [KINSET, ...args], { stdio: 'ignore' });
  const ended = once(child, 'exit');
  cleanUp(() => child.kill('SIGKILL'));
  return { kill: (signal = 'SIGKILL') => child.kill(signal) && ended };
}

/** Holds the control file at a moment when it has an intent, so that the commit can happen but not be noted. */
async function catchIntent(path) {
  await until(() => existsSync(path) && readFileSync(path).length > 0).toBe(true);
  const control = new Database(path, { timeout: 0 });
  for (; ; await delay(0)) {
    try {
      control.exec('BEGIN IMMEDIATE');
      const { intent } = JSON.parse(control.prepare('SELECT facts FROM run').pluck().get());
      if (intent) return { intent, release: () => control.close() };
    } catch {
      // The job is writing to it.
    }
    if (control.inTransaction) control.exec('ROLLBACK');
  }
}

onEach(ENGINES, (engine) => {
  test.each([
    ['with a key', 'n INTEGER PRIMARY KEY, same INTEGER', 'n'],
    ['of equal rows without a key', 'n INTEGER, same INTEGER', '7'],
  ])('kill -9 at any moment of an insert %s loses no row and doubles none', async (_, columns, value) => {
    const table = `CREATE TABLE t (${columns});`;
    const file = await extracted(
      newDatabase(`${table} INSERT INTO t SELECT ${value}, 1 FROM ${series('SQLite', 12_000)}`),
      { start: 't' },
    );
    const db = await databaseOn(engine, table);
    const count = async () => Number((await db.rows('SELECT count(*) FROM t'))[0][0]);
    const insert = ['insert', file.path, db.path, '--commit-every', '20'];

    let run = start(...insert);
    await until(() => allJobs().length).toBe(1);
    const { intent, release } = await catchIntent(job(1).request.control);
    await until(count).toBe(intent.work[0].upTo);
    await run.kill();
    release();
    expect(job(1)).toMatchObject({ state: 'interrupted', pending: 'restart' });
    if (value === '7') expect(runKinset(insert).stderr).toContain('would double rows of t');

    for (let round = 0; round < 3; round++) {
      const before = await count();
      run = start(...insert, '--restart');
      await until(count).toBeGreaterThan(before);
      await run.kill();
    }
    expect(await count()).toBeLessThan(12_000);
    expect(kinsetJson(...insert.slice(0, -1), '5000', '--restart')).toMatchObject({
      status: 0,
      job: 1,
      inserted: 12_000,
      discarded: 0,
    });
    expect(await count()).toBe(12_000);
  });
});

test('an intent whose commit never took place is done again', async () => {
  const table = 'CREATE TABLE t (n INTEGER);';
  const file = await extracted(newDatabase(`${table} INSERT INTO t VALUES (7), (7)`), { start: 't' });
  const db = newDatabase(`${table} INSERT INTO t VALUES (7)`);
  // A reader lets the rows be written, but not committed.
  db.run('BEGIN; SELECT * FROM t');
  const { status, stopped } = kinsetJson('insert', file.path, db.path);
  db.run('COMMIT');
  expect([status, stopped]).toEqual([2, expect.stringContaining('locked')]);
  expect([kinsetJson('jobs', 'restart', '1').inserted, db.value('SELECT count(*) FROM t')]).toEqual([2, 3]);
});

test('kill -9 during an extract leaves no file under its name, and the old one is kept', async () => {
  const db = await databaseOn('PostgreSQL', TEAMS);
  const output = scratchPath('cut.kx');
  const slowly = async (...more) => {
    const run = start(
      'extract',
      db.path,
      '--start',
      'team',
      '--where',
      `pg_sleep(2 + ${more.length}) IS NOT NULL`,
      '-o',
      output,
      ...more,
    );
    await until(() =>
      db.rows(
        `SELECT 1 FROM pg_stat_activity WHERE wait_event = 'PgSleep' AND query LIKE '%2 + ${more.length}%' AND datname = '${db.name}'`,
      ),
    ).toHaveLength(1);
    expect(partFiles()).toHaveLength(1);
    await run.kill();
    await until(partFiles).toEqual([]);
  };
  await slowly();
  expect(existsSync(output)).toBe(false);
  runKinset(['extract', db.path, '--start', 'team', '-o', output]);
  const before = readFileSync(output);
  await slowly('--replace');
  expect(readFileSync(output).equals(before)).toBe(true);
});

test('a job started from a panel finishes after its terminal is killed, and its password is stored nowhere', async () => {
  const db = await databaseOn('PostgreSQL', `${TEAMS} SELECT pg_advisory_lock(1)`);
  const app = await openKinset([db.path]);
  await app.command('7.1');
  await app.field('Start table', 'team');
  await app.field('Where', 'pg_advisory_lock(1) IS NOT NULL');
  await app.field('File', scratchPath('cut.kx'));
  await app.press('Enter');
  await app.expectText('Reading team');
  app.pty.kill('SIGKILL');
  await app.exited;
  await db.run('SELECT pg_advisory_unlock(1)');
  expect(kinsetJson('jobs', 'wait', '1')).toMatchObject({ status: 0, rows: 6 });
  for (const name of readdirSync(process.env.KINSET_HOME))
    expect(readFileSync(scratchPath(name), 'latin1'), name).not.toContain(PASSWORD);
});

test('a detached job can be cancelled, and Ctrl-C stops one in the foreground; neither leaves a file', async () => {
  const extract = [
    'extract',
    newDatabase(TEAMS).path,
    '--start',
    'team',
    '--where',
    ENDLESS,
    '-o',
    scratchPath('cut.kx'),
  ];
  expect(kinsetJson(...extract, '--detach').job).toBe(1);
  await until(() => job(1).progress?.label).toBe('Reading team');
  expect(runKinset(['jobs', 'drop', '1']).stderr).toContain('Cancel it first');
  expect(runKinset(['jobs', 'cancel', '1']).stderr).toContain('cancelled');

  const run = start(...extract);
  await until(() => allJobs()[1]?.progress?.label).toBe('Reading team');
  expect(await run.kill('SIGINT')).toEqual([2, null]);
  expect([
    kinsetJson('jobs').jobs.map(({ state }) => state),
    partFiles(),
    existsSync(scratchPath('cut.kx')),
  ]).toEqual([['cancelled', 'cancelled'], [], false]);
});

test('the commands refuse what would destroy something, with status 2 and nothing changed', async () => {
  const [db, other] = [newDatabase(TEAMS), newDatabase(TEAMS)];
  const file = await extracted(db, { start: 'team' });
  runKinset(['connections', 'add', 'live', other.path, '--production']);
  const extract = ['extract', db.path, '--start', 'team', '-o'];
  for (const [args, message] of [
    [[...extract, file.path], 'exists'],
    [[...extract, db.path, '--replace'], 'is the source'],
    [[...extract, other.path, '--replace'], 'is a database and not an extract'],
    [[...extract, `${other.path}-wal`, '--replace'], 'is part of a SQLite database'],
    [['insert', 'postgres://ops:secret@127.0.0.1/db', file.path], 'The extract file comes first'],
    [['extract', db.path, '--start', 'taem', '--dry-run'], 'Did you mean team?'],
    [
      ['extract', db.path, '--start', 'team', '--where', 'nope = 1', '--dry-run'],
      'In the criteria of team: No such column',
    ],
    [['insert', db.path, scratchPath('new.sqlite'), '--create'], 'is not an extract file'],
    [['insert', file.path, scratchPath('new.sqlite')], 'no such file'],
    [['insert', file.path, 'live', '--delete-first'], 'marked as production'],
    [['insert', file.path, db.path, '--delete-first', '--row-limit', '5'], 'more than the limit of 5'],
  ]) {
    const { status, stderr } = runKinset(args);
    expect([status, stderr], args.join(' ')).toEqual([2, expect.stringContaining(message)]);
  }
  expect([
    other.value('SELECT count(*) FROM player'),
    existsSync(scratchPath('new.sqlite')),
    allJobs(),
  ]).toEqual([3, false, []]);
  const outcome = kinsetJson('insert', file.path, 'live', '--allow-production');
  expect(outcome).toMatchObject({
    status: 1,
    discarded: 6,
    file: realpathSync(file.path),
  });
  expect(runKinset(['jobs', 'discards', String(outcome.job)]).stdout).toMatch(
    /^team {2}id=1 {2}EXISTS {2}team has a row with this id already/,
  );
  expect(runKinset(['jobs', 'retry', String(outcome.job)]).stderr).toContain('marked as production');
});

test('finding no rows is return code 4, which is the exit status only on request', () => {
  const none = ['extract', newDatabase(TEAMS).path, '--start', 'team', '--where', 'id = 0', '--dry-run'];
  expect([kinsetJson(...none), kinsetJson(...none, '--exit-with-code').status]).toMatchObject([
    { status: 0, returnCode: 4, dryRun: true },
    4,
  ]);
});
