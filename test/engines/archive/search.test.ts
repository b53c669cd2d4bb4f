import { copyFileSync, existsSync, rmSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { verdictOn } from '../../../src/engines/archive/range-check';
import { entryOf } from '../../../src/engines/archive/registry';
import { retainedUntil } from '../../../src/engines/archive/retention';
import { archived } from '../../support/archives';
import { connect, newDatabase, scratchPath } from '../../support/databases';
import { series, TEAMS } from '../../support/engines';
import { runKinset } from '../../support/in-terminal';
import { kinsetJson } from '../../support/subsets';

const mayMatch = (table, condition) => verdictOn(table, condition) !== 'no';

test('a search of many archives opens only those that can match', async () => {
  const db = newDatabase(
    `CREATE TABLE sale (id INTEGER PRIMARY KEY); INSERT INTO sale SELECT n * 10 FROM ${series('SQLite', 100)}`,
  );
  const { path } = await archived(db, 'sale', 'id > 990');
  const copies = Array.from({ length: 98 }, (_, at) => scratchPath(`copy${at}.ka`));
  for (const copy of copies) copyFileSync(path, copy);
  expect(runKinset(['archives', 'import', ...copies]).status).toBe(0);
  const wanted = await archived(db, 'sale', 'id BETWEEN 205 AND 398');
  const opened = (where) => {
    const { status, files } = kinsetJson('archives', 'search', 'sale', where);
    expect(files).toHaveLength(100);
    return [status, ...files.filter(({ wasOpened }) => wasOpened).map(({ file, rows }) => [file, rows])];
  };
  expect(opened('id = 300')).toEqual([0, [wanted.path, 1]]);
  expect(opened('id = 301')).toEqual([1, [wanted.path, 0]]);
  expect(opened('id = 100')).toEqual([1]);
});

test('the ranges never rule out a file that has a match', async () => {
  const db = newDatabase(
    `CREATE TABLE t (n INTEGER, s TEXT, day DATE, folded TEXT COLLATE NOCASE, padded TEXT COLLATE RTRIM, mixed);
     INSERT INTO t VALUES (3, 'b', '2020-02-01', 'B', 'b ', 3), (5, 'd', '2020-03-01', 'd', 'd', 'b'), (NULL, 'c', NULL, 'c', 'c', 5)`,
  );
  const { path } = await archived(db, 't');
  const [[table], file] = [entryOf(path).tables, connect(path)];
  const column = fc.constantFrom('n', '"s"', 'day', 'folded', 'padded', 'mixed');
  const literal = fc.constantFrom(
    '2',
    '3',
    '5.0',
    '-6',
    "'3'",
    "'b'",
    "'b '",
    "'D'",
    "'e'",
    "'2021'",
    "'2020-03-01'",
  );
  const joining = (...parts) =>
    fc
      .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
      .map((words) => words.join(' '));
  const { condition } = fc.letrec((tie) => ({
    condition: fc.oneof(
      { maxDepth: 3 },
      joining(column, fc.constantFrom('=', '<', '<=', '>', '>=', '<>'), literal),
      joining(column, fc.constantFrom('BETWEEN', 'NOT BETWEEN'), literal, 'AND', literal),
      joining(column, fc.constantFrom('IN (', 'NOT IN ('), literal, ',', literal, ')'),
      joining(column, fc.constantFrom('IS NULL', 'IS NOT NULL')),
      joining(tie('condition'), fc.constantFrom('AND', 'OR', 'AND NOT', '='), tie('condition')),
      joining(fc.constantFrom('(', 'NOT ('), tie('condition'), ')'),
    ),
  }));
  fc.assert(
    fc.property(
      condition,
      (where) => mayMatch(table, where) || file.rows(`SELECT 1 FROM t WHERE ${where}`).length === 0,
    ),
    { seed: 8, numRuns: 5000 },
  );
  const ruledOut = ["day < '2020-02-01'", "n = 4 AND (s IS NULL OR s IN ('a', 'e'))", 'n BETWEEN 6 AND 7'];
  expect(ruledOut.filter((where) => mayMatch(table, where))).toEqual([]);
});

test('a search tells of files that it could not use, and refuses a wrong condition', async () => {
  const db = newDatabase(TEAMS);
  const [, gone] = [await archived(db, 'team', 'id = 1'), await archived(db, 'team')];
  rmSync(gone.path);
  const results = (table, where) =>
    kinsetJson('archives', 'search', table, where).files.map(({ result }) => result);
  expect(results('TEAM', "name LIKE 'ot%'")).toEqual(['found', 'not processed']);
  expect(results('team', 'colour = 1')).toEqual(['skipped', 'not processed']);
  expect(results('coach', 'id = 1')).toEqual(['skipped', 'skipped']);
  expect(runKinset(['archives', 'search', 'team', 'id = = 1']).status).toBe(2);
});

test('the list is filtered, and retention keeps a file and its entry', async () => {
  const db = newDatabase(TEAMS);
  const kept = await archived(db, 'team', undefined, { group: 'LAW', retain: '7Y', deletion: undefined });
  const free = await archived(db, 'team', undefined, { description: 'Only a trial' });
  const listed = (...flags) => kinsetJson('archives', 'list', ...flags).archives.map(({ file }) => file);
  expect([
    listed('--group', 'l%'),
    listed('--description', 'trial'),
    listed('--until', '2000-01-01'),
  ]).toEqual([[kept.path], [free.path], []]);
  expect(runKinset(['archives', 'drop', kept.path]).stderr).toContain('is retained until');
  expect(runKinset(['archive', db.path, '--start', 'team', '-o', kept.path, '--replace']).stderr).toContain(
    'is retained until',
  );
  runKinset(['archives', 'drop', free.path]);
  expect([listed(), existsSync(free.path)]).toEqual([[kept.path], true]);
  runKinset(['archives', 'import', free.path]);
  runKinset(['archives', 'drop', free.path, '--with-file']);
  expect([listed(), existsSync(free.path)]).toEqual([[kept.path], false]);
});

test.each([
  ['2D', '2024-03-02'],
  ['1y', '2025-03-01'],
  ['2030/01/31', '2030-01-31'],
  ...['10000D', '28Y', 'PERM', '1999.366', '1999/12/31'].map((text) => [text, 'forever']),
])('a retention of %s from a leap day lasts until %s', (text, until) => {
  expect(retainedUntil(text, '2024-02-29')).toBe(until);
});
