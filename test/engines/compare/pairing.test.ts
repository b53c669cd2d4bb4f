import { describe, expect, test } from 'vitest';
import { ComparisonFile } from '../../../src/sources/comparison/comparison-file';
import { compared } from '../../support/comparisons';
import { newDatabase } from '../../support/databases';
import { series } from '../../support/engines';
import { fileWith } from '../../support/subsets';

const table = (columns, rows) => newDatabase(`CREATE TABLE t (${columns}); INSERT INTO t ${rows}`);
const many = (columns, select, count) => table(columns, `SELECT ${select} FROM ${series('SQLite', count)}`);

describe('soft matching', () => {
  const shipments = (...rows) =>
    table(
      'k TEXT, class TEXT, kind TEXT, day TEXT, who TEXT',
      `VALUES ${rows.map((row) => `('${row.split(' ').join("','")}')`)}`,
    );
  const run = async (match) =>
    (
      await compared(
        shipments(
          'SHIPI3 1st LETTER 12.04.27 BOB',
          'SHIPI4 2nd PACKAGE 12.03.02 JOHN',
          'SHIPI4 1st PACKAGE 09.04.27 PHIL',
          'SHIPI4 1st PACKAGE 08.04.27 MIKE',
        ),
        shipments(
          'SHIPI3 1st PACKAGE 12.04.27 PETER',
          'SHIPI4 1st PACKAGE 08.04.27 FRANK',
          'SHIPI4 2nd PACKAGE 12.03.02 JOHN',
          'SHIPI4 1st LETTER 11.04.29 BOB',
        ),
        { match: { key: ['k'], property: 'non-unique', ...match } },
      )
    ).lines('t', 'who');

  test('turned off, it pairs only identical rows and lone ones', async () => {
    expect(await run({ soft: false })).toEqual([
      'D 1 BOB',
      'D 2 PETER',
      '12 JOHN',
      '1 PHIL',
      '1 MIKE',
      '2 FRANK',
      '2 BOB',
    ]);
  });

  test('at 75% even a lone pair must be that alike', async () => {
    expect(await run({ required: 75 })).toEqual([
      '1 BOB',
      '2 PETER',
      '12 JOHN',
      'D 1 MIKE',
      'D 2 FRANK',
      '1 PHIL',
      '2 BOB',
    ]);
  });

  test('at 50% the best score goes first', async () => {
    expect(await run({})).toEqual([
      'D 1 BOB',
      'D 2 PETER',
      '12 JOHN',
      'D 1 MIKE',
      'D 2 FRANK',
      '1 PHIL',
      '2 BOB',
    ]);
  });

  test('an acceptable score ends the search, and so does the limit on attempts', async () => {
    const expected = ['D 1 PHIL', 'D 2 FRANK', '1 MIKE', '2 BOB'];
    expect((await run({ acceptable: 50 })).slice(3)).toEqual(expected);
    expect((await run({ attempts: 2 })).slice(3)).toEqual(expected);
  });

  test.each([[['k']], [[]]])(
    '100,000 rows with the key %j end, and it says where it stopped',
    async (key) => {
      const { first, warnings } = await compared(
        many('k, a, b, c', '1, n, n, n', 100_000),
        many('k, a, b, c', '1, n, n, -n', 100_000),
        { match: { key } },
      );
      expect(first.changed).toBeGreaterThan(500);
      expect([first.changed + first.only1, first.changed + first.only2]).toEqual([100_000, 100_000]);
      expect(warnings.join()).toMatch(
        /soft matching stopped.* after [\d,]+ attempts, at row [\d,]+ of the 100,000/,
      );
    },
  );
});

describe('a unique key', () => {
  const keys = (...values) =>
    table('k INTEGER, v TEXT', `VALUES ${values.map((value) => `(${value}, 'x')`)}`);
  const unique = { match: { key: ['k'], property: 'unique' } };

  test('brackets all rows of a key that occurs twice', async () => {
    const { lines, first } = await compared(keys(1, 2, 3, 4, 6, 6), keys(1, 2, 4, 5, 6), unique);
    expect(lines('t', 'k')).toEqual(['12 1', '12 2', '1 3', '12 4', '2 5', '/ 1 6', '| 1 6', '\\ 2 6']);
    expect(first).toMatchObject({ equal: 3, only1: 3, only2: 2, duplicates: 3 });
  });

  test('gives totals that add up, and two lines for each change', async () => {
    const { first, lines } = await compared(
      many('k, v', 'n, 0', 703),
      many('k, v', 'n + 10 * (n > 702), n <= 12', 704),
      unique,
    );
    expect(first).toMatchObject({ equal: 690, changed: 12, only1: 1, only2: 2, total1: 703, total2: 704 });
    expect(lines('t', 'k')).toHaveLength(717);
  });

  test('counts duplicates among the unmatched', async () => {
    const one = many('k, v', 'iif(n <= 494, n, iif(n = 495, 1000, 0)), 0', 503);
    const other = many('k, v', 'iif(n <= 494, n, iif(n <= 501, 2000 + n, 0)), n <= 4', 526);
    const { first, path } = await compared(one, other, unique);
    expect(first).toMatchObject({ equal: 490, changed: 4, only1: 9, only2: 32 });
    expect(new ComparisonFile(path).comparison.tables[0].counts.duplicates).toEqual([8, 25]);
  });

  test.each([5, 12_000])('the same duplicates in both sources of %i rows are reported', async (count) => {
    const rows = () => many('k, v', 'max(n, 2), 0', count);
    const { first, state, findings } = await compared(rows(), rows(), { match: { key: ['k'] } });
    expect([first.duplicates, first.equal, state]).toEqual([4, count, 'findings']);
    expect(findings.join()).toContain('1 key occurs more than once');
  });
});

test('large files in any order, with a key or none, give the same counts', async () => {
  const numbers = Array.from({ length: 45_000 }, (_, index) => (index * 7919) % 45_000);
  const csv = (name, rows) => ({ path: fileWith(`k,a,b\n${rows.join('\n')}\n`, name) });
  const one = csv(
    'one.csv',
    numbers.map((n) => `${n},x${n},y`),
  );
  const changed = numbers
    .filter((n) => n % 1000 !== 1)
    .map((n) => `${n},x${n},${n % 1000 === 2 ? 'z' : 'y'}`);
  for (const other of [csv('same.csv', changed), csv('reversed.csv', changed.toReversed())])
    for (const key of [['k'], []])
      expect((await compared(one, other, { match: { key } })).first).toMatchObject({
        equal: 44_910,
        changed: 45,
        only1: 45,
        only2: 0,
      });
});

test('a large table keeps only the rows that differ, unless all are asked for', async () => {
  const sides = [
    many('k INTEGER PRIMARY KEY, v', 'n, 0', 10_001),
    many('k INTEGER PRIMARY KEY, v', 'n, n = 7', 10_001),
  ];
  expect((await compared(...sides)).lines('t', 'k, v')).toEqual(['D 1 7 0', 'D 2 7 1']);
  expect((await compared(...sides, { keepEqual: true })).lines('t', 'k')).toHaveLength(10_002);
});
