import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { matchesPattern } from '../../../src/core/names';
import { addJob, endJob } from '../../../src/directory/job-records';
import { operandsOfCommand, parseServerCommand } from '../../../src/engines/upkeep/commands';
import { allObjects, objectName, objectsLike } from '../../../src/engines/upkeep/objects';
import { upkeepScript } from '../../../src/engines/upkeep/script';
import { serverState } from '../../../src/engines/upkeep/server-state';
import { filledShell } from '../../../src/engines/upkeep/templates';
import { raw } from '../../../src/sources/sql/fragment';
import { connect, newDatabase, scratchPath } from '../../support/databases';
import { databaseOn, ENGINES, onEach, SERVERS, sourceOf, TEAMS } from '../../support/engines';
import { open } from '../../support/in-memory';
import { KINSET, runKinset } from '../../support/in-terminal';
import { define, fileWith, kinsetJson } from '../../support/subsets';

const ODD = `a'; touch x; "b`;
const PARTITIONED =
  '; CREATE TABLE part (a INT PRIMARY KEY) PARTITION BY RANGE (a); CREATE TABLE part1 PARTITION OF part DEFAULT';
const maintain = (...args) => runKinset(['maintain', ...args]);

async function scriptFor(db, procedure, tables = '') {
  const source = await sourceOf(db);
  const objects = objectsLike(await allObjects(source, true), tables, '');
  return upkeepScript({
    source,
    target: { address: source.address },
    objects,
    procedures: [{ messages: [], commands: [], ...procedure }],
    now: new Date('1993-03-22T10:13:35'),
  });
}

test('patterns and operands are read as operators write them', () => {
  expect(
    ['BREK3QSP', 'BR132SP', 'PBRA3ASP', 'B2RE3LS'].map((name) => matchesPattern(name, 'BR*3*S*')),
  ).toEqual([true, true, false, false]);
  expect(operandsOfCommand('UTILID (A) CHECKSUM (62)')).toEqual(operandsOfCommand('UTILID(A)CHECKSUM(62)'));
  expect(() => parseServerCommand('-DIS THREAD USERD(x)')).toThrow('Did you mean USERID?');
});

test('SQL shares a step, a command takes one for each object, and variables are filled in', async () => {
  const db = newDatabase(TEAMS);
  const steps = async (codes) =>
    Array.from(
      (await scriptFor(db, { codes, commands: ['-DIS UTIL'] })).script.matchAll(/UTIL\d{4}: (\w+)/g),
      ([, code]) => code,
    );
  expect([await steps(['RS']), await steps(['RS', 'CP'])]).toEqual([['RS'], ['RS', 'CP', 'RS', 'CP']]);
  const named = connect(scratchPath('DSN8D71A.sqlite'));
  named.run('CREATE TABLE ACT (a)');
  const template = fileWith('echo BACKUP.%DBNAME.%TSNAME.D%DATE.T%TIME %WHY');
  await expect(scriptFor(named, { codes: ['US'], template })).rejects.toThrow('%WHY needs a value');
  expect((await scriptFor(named, { codes: ['US'], template, variables: { WHY: 'x y' } })).script).toContain(
    "echo BACKUP.DSN8D71A.ACT.D930322.T101335 'x y'",
  );
});

test('a value stays one word wherever it stands in a template of shell', () => {
  const values = fc.sample(fc.string({ unit: fc.constantFrom(...'a \'"`$\\;#(*\n%=~'), minLength: 1 }), {
    seed: 10,
    numRuns: 60,
  });
  const script = values
    .map((value) => filledShell(`printf '%%s\\0' %A "it's %A" 'a "%A"' # it's %A`, () => value))
    .join('\n');
  expect(execFileSync('sh', ['-c', script], { encoding: 'utf8' })).toBe(
    values.map((value) => `${value}\0it's ${value}\0a "${value}"\0`).join(''),
  );
});

test('a catalog map lists from its shadows, and restart records are removed', async () => {
  const db = newDatabase(TEAMS);
  define({ kind: 'catalog-map', name: 'DEFAULT', tables: '=' });
  const tables = async (usesMap) =>
    objectsLike(await allObjects(await sourceOf(db), usesMap), '', '').map(objectName);
  expect(await tables(true)).toEqual(['player', 'team']);
  maintain('shadow', db.path);
  db.run("DELETE FROM kinset_tables WHERE table_name = 'team'");
  expect([await tables(true), await tables(false)]).toEqual([
    ['player'],
    ['kinset_tables', 'player', 'team'],
  ]);
  endJob(addJob({ kind: 'post', database: { address: 'night.job' } }, process.pid), 'failed');
  expect(maintain('command', db.path, '-DISPLAY', 'UTILITY(n*)', 'SUMMARY').stdout).toMatch(
    /1 +post +\w+ +failed\n/,
  );
  expect(maintain('command', db.path, '-TERM UTILITY UTYPE(post)').stdout).toContain('of 1 job');
});

onEach(ENGINES, (engine) => {
  test('a script keeps an odd name a name, finds orphans, and its backup restores', async () => {
    const name = engine === 'MariaDB' ? `\`${ODD}\`` : `"${ODD.replace('"', '""')}"`;
    const schema = `${TEAMS} CREATE TABLE ${name} (id INTEGER PRIMARY KEY, up INTEGER, FOREIGN KEY (up) REFERENCES team (id)); INSERT INTO ${name} VALUES (1, 1)${engine === 'PostgreSQL' ? PARTITIONED : ''}`;
    const [db, twin, folder] = [
      await databaseOn(engine, schema),
      await databaseOn(engine, schema),
      mkdtempSync(scratchPath('upkeep')),
    ];
    const run = (...flags) =>
      spawnSync(
        process.execPath,
        [KINSET, 'maintain', 'script', db.path, '--run', '--tables', 'a%', ...flags],
        { cwd: folder, encoding: 'utf8' },
      );
    const all = run('--utility', 'RS,RO,CK,CD,ST,QU,IC', '--indexes', '%');
    expect([all.status, all.stderr]).toEqual([0, expect.stringContaining('Ran')]);
    expect(run('--utility', 'MP,UN', '--message', 'Now %TSNAME').stdout).toContain(`Now ${ODD}\n`);
    const [backup, ...others] = readdirSync(folder).sort();
    expect([backup, others]).toEqual([
      expect.stringMatching(/^BACKUP\./),
      [expect.stringMatching(/^UNLOAD\./)],
    ]);
    const lax = {
      SQLite: 'PRAGMA foreign_keys = OFF',
      PostgreSQL: 'SET session_replication_role = replica',
      MariaDB: 'SET foreign_key_checks = 0',
    };
    await db.run(`${lax[engine]}; UPDATE ${name} SET up = 99`);
    expect([
      run('--utility', 'CD').status,
      run('--utility', 'RC', '--var', `BACKUP=${backup}`).stderr,
    ]).toEqual([1, expect.stringContaining('--yes')]);
    const cut = fileWith(readFileSync(join(folder, backup)).subarray(0, -900));
    expect(run('--utility', 'RC', '--var', `BACKUP=${cut}`, '--yes').status).toBe(2);
    expect(run('--utility', 'RC', '--var', `BACKUP=${backup}`, '--yes').status).toBe(0);
    expect(runKinset(['compare', db.path, twin.path]).status).toBe(0);
    expect(kinsetJson('maintain', 'sizes', db.path).sizes.map(({ table }) => table)).toContain(ODD);
  });
});

onEach(SERVERS, (engine) => {
  test('a client that blocks another is on the lock list, and is cancelled from it', async () => {
    const db = await databaseOn(engine, TEAMS);
    const [blocker, waiter, watcher] = [await sourceOf(db), await sourceOf(db), await sourceOf(db)];
    const update = async ({ session: { connection } }, text) =>
      connection
        .begin()
        .then(() => connection.write(raw(`UPDATE player SET fee = ${text} WHERE shirt = 71`)));
    await update(blocker, '1');
    const waiting = update(waiter, '4242');
    const wait = await vi.waitUntil(
      async () =>
        (await serverState(watcher, 'lockWaits')).find(({ statement }) => statement.includes('4242')),
      { interval: 200, timeout: 4000 },
    );
    const app = await open(db, { commands: 'U.L' });
    await app.lineCommand('C', { row: new RegExp(` ${wait.waiting} .* ${wait.blocker} .*idle in`) });
    await app.expectText('End the session?');
    await app.press('Enter');
    await app.expectText('Ended session');
    expect((await waiting).changed).toBe(1);
  });
});
