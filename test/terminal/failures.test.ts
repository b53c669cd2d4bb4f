import { chmodSync, existsSync, writeFileSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { connect, newDatabase, numbers, scratchPath } from '../support/databases';
import { openKinset, runKinset, startKinset } from '../support/in-terminal';
import { shop } from '../support/shop';

async function refusal(args, options) {
  const app = startKinset(args, options);
  expect((await app.exited).exitCode).toBe(2);
  expect(app.output).not.toMatch(/\n\s+at /);
  return app.output;
}

describe('what cannot start says why', () => {
  test('a missing file, which is not created', async () => {
    const path = scratchPath('typo.sqlite');
    expect(await refusal(['edit', path, 't'])).toContain(`Cannot open ${path}: no such file`);
    expect(existsSync(path)).toBe(false);
  });

  test('a file that is no database', async () => {
    writeFileSync(
      scratchPath('notes.db'),
      'Only some words, but enough of them to be read as a header. '.repeat(9),
    );
    expect(await refusal([scratchPath('notes.db')])).toContain('notes.db is not a SQLite database');
  });

  test('an unknown table, a bad WHERE clause and a small window', async () => {
    const { path } = shop();
    expect(await refusal(['edit', path, 'custmers'])).toContain('Did you mean CUSTOMERS?');
    expect(await refusal(['edit', path, 'ORDERS', '--where', 'FRIGHT > 1'])).toContain(
      'No such column: FRIGHT',
    );
    expect(await refusal([path], { columns: 79 })).toContain(
      'This window is 79x24, and kinset needs at least 80x24',
    );
  });

  test('a run without a terminal', () => {
    const { status, stdout, stderr } = runKinset(['browse', shop().path, 'ORDERS']);
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toContain('needs a terminal');
  });

  test('a database that another program holds exclusively', async () => {
    const db = shop();
    db.run('BEGIN EXCLUSIVE');
    expect(await refusal(['browse', db.path, 'ORDERS'])).toContain('is locked by another program');
  });
});

describe('in the middle of an edit', () => {
  test('a read-only file and --read-only both refuse changes', async () => {
    const db = shop();
    const flagged = await openKinset(['edit', db.path, 'ITEMS', '--read-only']);
    await flagged.command('DELETE ALL Film');
    await flagged.expectMessage('Nothing can be changed after --read-only');
    chmodSync(db.path, 0o400);
    const app = await openKinset(['edit', db.path, 'ITEMS']);
    await app.expectMessage('is read-only: you may not write to it');
    expect(app.lines[0]).toContain('read-only');
  });

  test('a lock flags the row, and RETRY works once it is gone', async () => {
    const db = shop();
    const app = await openKinset(['edit', db.path, 'CUSTOMERS']);
    db.run('BEGIN IMMEDIATE');
    await app.overtype({ row: '00284', column: 'CITY' }, 'Miami');
    await app.expectMessage('is locked by another program');
    db.run('ROLLBACK');
    await app.command('RETRY');
    expect(db.value("SELECT CITY FROM CUSTOMERS WHERE CUST_ID = '00284'")).toBe('Miami');
  });

  test.each(['SIGHUP', 'SIGTERM', 'SIGKILL'])('%s leaves the database whole and unlocked', async (signal) => {
    const db = shop();
    const app = await openKinset(['edit', db.path, 'CUSTOMERS']);
    await app.overtype({ row: '00284', column: 'CITY' }, 'Kept');
    await app.command('AUTOCOMMIT OFF');
    await app.overtype({ row: '07053', column: 'CITY' }, 'Lost');
    expect(app.lines[0]).toContain('uncommitted changes');
    app.pty.kill(signal);
    await app.exited;
    await vi.waitFor(() => expect(existsSync(`${db.path}-journal`)).toBe(false), { timeout: 10_000 });
    const after = connect(db.path);
    after.run('BEGIN EXCLUSIVE; ROLLBACK');
    expect(after.value('PRAGMA integrity_check')).toBe('ok');
    expect(after.rows('SELECT CITY FROM CUSTOMERS ORDER BY CUST_ID LIMIT 2').flat()).toEqual([
      'Kept',
      'Boston',
    ]);
    if (signal !== 'SIGKILL') expect(app.terminal.buffer.active.type).toBe('normal');
  });

  test('Ctrl-C stops a slow sort, and keeps the rows, flags and uncommitted edits', async () => {
    // Working out `slow` for every row would take many minutes; reading one page of them does not.
    const db = newDatabase(`CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT);
      ${numbers(1_000_000)} INSERT INTO t SELECT n, 'row' || n FROM numbers;
      ALTER TABLE t ADD slow AS (length(hex(zeroblob(100000 + id % 7))))`);
    const app = await openKinset(['edit', db.path, 't']);
    await app.command('AUTOCOMMIT OFF');
    await app.overtype({ row: 'row2', column: 'name' }, 'edited');
    await app.prepare('SORT slow D');
    app.send('\r');
    await app.expectMessage('Sorting t');
    app.send('\x03');
    await app.expectMessage('Stopped');
    expect(app.flag('edited')).toBe('U');
    await app.command('COMMIT');
    expect(db.value('SELECT name FROM t WHERE id = 2')).toBe('edited');
  });
});
