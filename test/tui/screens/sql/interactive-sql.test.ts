import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratchPath } from '../../../support/databases';
import { databaseOn, ENGINES, onEach, series, TEAMS } from '../../../support/engines';
import { open } from '../../../support/in-memory';
import { runKinset } from '../../../support/in-terminal';

async function withSql(engine, text) {
  const db = await databaseOn(engine, TEAMS);
  const app = await open(db, { commands: 'S' });
  await app.type(text.replaceAll('\n', '\r'));
  return { db, app };
}

onEach(ENGINES, (engine) => {
  test('each SELECT shows in the grid, END runs on, and the default is to roll back', async () => {
    const { db, app } = await withSql(
      engine,
      'SELECT shirt, fee\nFROM player;\nDELETE FROM player;\nSELECT count(*) AS remaining FROM player',
    );
    await app.press('F3', 'Enter');
    expect(app.window('T1')).toContain('1 of 3');
    await app.command(`WHERE fee > 9; SORT fee D; QPRINT ${scratchPath('all.txt')}`);
    expect(readFileSync(scratchPath('all.txt'), 'utf8')).toMatch(/73 +30\.75\n +72 +20\.25\n +71 +10\.50\n$/);
    await app.press('F3');
    expect(app.screen).toMatch(/remaining[^]*___ +0\n/);
    await app.press('F3');
    await app.expectMessage('3 statements ran. Rolled back');
    expect(await db.rows('SELECT count(*) FROM player')).toEqual([['3']]);

    await app.field('At the end', 'c\r');
    await app.command('CANCEL');
    expect(app.screen).toMatch(/Rolled back[^]*Stopped/);
    await app.command('END; S; END; END');
    await app.expectMessage('Committed');
    expect(await db.rows('SELECT count(*) FROM player')).toEqual([['0']]);
  });

  test('host variables are asked for, and the prompt comes back filled in', async () => {
    const { db, app } = await withSql(
      engine,
      'UPDATE team SET city = :city :missing WHERE id = :id OR id = :id',
    );
    await app.command('RUN COMMIT');
    expect(app.screen).toContain('>Repeated<');
    await app.type('a  ;\r');
    await app.expectMessage(':id needs a value');
    await app.type('1\r');
    expect(app.line(':city')).toContain('a  ;');
    await app.field(':city', '?\t\x152\t\x153\r');
    expect((await db.rows('SELECT city FROM team ORDER BY id')).flat()).toEqual(['a  ', null, null]);
  });

  test('PREPARE names the fault, and EXPLAIN leaves notes that MD keeps', async () => {
    const { app } = await withSql(engine, 'SELECT * FROM nowhere WHERE fee > :least');
    await app.command('PREPARE');
    await app.expectMessage(/Line 1: .*nowhere.*\((SQLSTATE 42|SQLITE_ERROR)/);
    await app.press('F1');
    expect(app.screen).toContain('WHERE fee > ?');
    await app.press('Escape');
    await app.command('CLEAR');
    await app.type('SELECT * FROM player');
    await app.command('EXPLAIN; EXPLAIN');
    expect(app.screen.match(/^ ==== .*player/gm)).toHaveLength(1);
    await app.lineCommand('MD', { row: /^ ==== / });
    await app.command('RESET');
    expect(app.screen).toMatch(/^ ____ -- .*player/m);
  });

  test('Ctrl-C while rows come in offers the rows so far', async () => {
    const endless =
      engine === 'PostgreSQL'
        ? '(SELECT generate_series(1, 2000000000) AS n) AS numbers'
        : `(SELECT 1 FROM ${series(engine, 50_000)}) AS others, ${series(engine, 50_000)}`;
    const { app } = await withSql(engine, `SELECT n FROM ${endless}`);
    await app.prepare('RUN');
    app.send('\r');
    await app.expectMessage('Fetching rows');
    await app.press('CtrlC');
    await app.expectText(/rows have come so far/);
    await app.command('BROWSE');
    await app.expectMessage('more were left unread');
  });
});

test('files, history, saved settings and a batch script', async () => {
  const path = scratchPath('my.sql');
  writeFileSync(path, '\ufeffDELETE FROM player\r\nWHERE shirt = :shirt');
  const { db, app } = await withSql('SQLite', 'SELECT 42 AS answer');
  await app.command(`RUN; PPRINT ${scratchPath('page.txt')}; END; IMPORT ${path}`);
  expect(readFileSync(scratchPath('page.txt'), 'utf8')).toBe('answer\n------\n    42\n');
  await app.lineCommand('R', { row: 'WHERE' });
  await app.lineCommand('D', { row: 'WHERE' });
  expect(readFileSync(path, 'utf8')).toContain('\r\n');
  await app.command('EXPORT; END');
  expect(readFileSync(path, 'utf8')).toBe('DELETE FROM player\nWHERE shirt = :shirt\n');

  await app.field('At the end', 'c');
  await app.command('SAVE; B');
  await app.type(`72\r${scratchPath('batch.sql')}\r`);
  expect(readFileSync(scratchPath('batch.sql'), 'utf8')).toContain('WHERE shirt = 72;');
  expect(runKinset(['sql', db.path, '--file', scratchPath('batch.sql'), '--commit']).status).toBe(0);
  expect((await db.rows('SELECT shirt FROM player')).join()).toBe('71,73');
  await app.command('BP');
  await app.type(`73\r${scratchPath('job.sql')}\r`);
  await app.expectText('Ran 1 step');
  expect((await db.rows('SELECT shirt FROM player')).join()).toBe('71');

  const next = await open(db, { commands: 'ISQL; HISTORY' });
  await next.pick('SELECT 42');
  expect([next.lines[0], next.screen]).toEqual([
    expect.stringContaining('commits'),
    expect.stringContaining('SELECT 42 AS answer'),
  ]);
});
