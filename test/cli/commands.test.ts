import { createHash } from 'node:crypto';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { connect, scratchPath } from '../support/databases';
import { runKinset } from '../support/in-terminal';
import { shop } from '../support/shop';

describe('kinset sample', () => {
  test('makes the same whole, private database every time', () => {
    const digests = ['a', 'b'].map((name) => {
      const { status, stdout } = runKinset(['sample', '-o', scratchPath(name), '--scale', '0.5', '--json']);
      expect([status, JSON.parse(stdout).tables]).toEqual([
        0,
        expect.arrayContaining([{ name: 'CUSTOMERS', rows: 100 }]),
      ]);
      return createHash('sha256')
        .update(readFileSync(scratchPath(name)))
        .digest('hex');
    });
    expect(digests[0]).toBe(digests[1]);
    expect(connect(scratchPath('a')).rows('PRAGMA foreign_key_check')).toEqual([]);
    expect(statSync(scratchPath('a')).mode & 0o777).toBe(0o600);
  });

  test('replaces only on request, and a dry run writes nothing', () => {
    const args = ['sample', '-o', scratchPath('a'), '--scale', '0.1'];
    expect([runKinset([...args, '--dry-run']).status, existsSync(scratchPath('a'))]).toEqual([0, false]);
    expect([args, args, [...args, '--replace']].map((each) => runKinset(each).status)).toEqual([0, 2, 0]);
  });
});

describe('--batch', () => {
  const batch = (db, commands, mode = 'edit') =>
    runKinset([mode, db.path, 'ORDERS', '--batch', '--command', commands]);

  test('runs panel commands, prints the screen and commits', () => {
    const db = shop();
    const { status, stdout, stderr } = batch(
      db,
      'AUTOCOMMIT OFF; CHANGE ALL 1997 1999 IN ORDER_DATE; JOIN CUSTOMERS',
    );
    expect([status, stdout]).toEqual([0, expect.stringContaining('Reel Deals')]);
    expect(stderr).toContain('16 rows updated');
    expect(db.value("SELECT count(*) FROM ORDERS WHERE ORDER_DATE LIKE '1999%'")).toBe(16);
    expect(existsSync(scratchPath('profile.yaml'))).toBe(false);
  });

  test('ends with 1 after a warning, and with 2 and a rollback after an error or a question', () => {
    const db = shop();
    expect(batch(db, 'FIND nothing', 'browse').status).toBe(1);
    expect(batch(db, 'AUTOCOMMIT OFF; DELETE 07118; NONSENSE')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('NONSENSE is not a command'),
    });
    expect(batch(db, 'DELETE 211 IN ORDER_ID')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('needs an answer'),
    });
    expect(db.value('SELECT count(*) FROM ORDERS')).toBe(19);
  });
});

test('a mistyped command or flag gets the nearest one', () => {
  expect(runKinset(['brwose', 'x'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Did you mean kinset browse?'),
  });
  expect(runKinset(['sample', '--sacle', '2'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--scale'),
  });
});
