import { Decimal } from 'decimal.js';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { numberForm } from '../../../src/engines/compare/value-forms';
import { ComparisonFile } from '../../../src/sources/comparison/comparison-file';
import { compared } from '../../support/comparisons';
import { newDatabase } from '../../support/databases';
import { databaseOn, onEach, series, SERVERS } from '../../support/engines';
import { fileWith } from '../../support/subsets';

const script = (type, values) =>
  `CREATE TABLE t (id INTEGER PRIMARY KEY, v ${type}); INSERT INTO t VALUES ${values.map((value, index) => `(${index + 1}, ${value})`)}`;
const column = (engine, type, ...values) => databaseOn(engine, script(type, values));
const changedIds = ({ lines }) => lines('t', 'id', "Src = '1'").map((line) => Number(line.split(' ').at(-1)));

test('numbers have one form each, and forms sort as they do', () => {
  const number = fc
    .tuple(fc.bigInt(-(10n ** 25n), 10n ** 25n), fc.nat(25))
    .map(([digits, scale]) => new Decimal(`${digits}e-${scale}`));
  const property = fc.property(number, number, (a, b) => {
    const [one, other] = [numberForm(a.toFixed()), numberForm(b.toFixed(30))];
    expect(Number(one > other) - Number(one < other)).toBe(a.cmp(b));
  });
  fc.assert(property, { seed: 7, numRuns: 500 });
});

test('NULL equals NULL and nothing else, in a key too', async () => {
  const rows = (values) => newDatabase(`CREATE TABLE t (k TEXT UNIQUE, v); INSERT INTO t VALUES ${values}`);
  const result = await compared(
    rows("(NULL, NULL), ('', NULL), ('a', 0), ('b', '')"),
    rows("(NULL, NULL), ('', ''), ('a', NULL), ('b', ' ')"),
    { match: { key: ['k'] } },
  );
  expect(result.first).toMatchObject({ equal: 1, changed: 3, only1: 0, only2: 0 });
});

test('decimals of two sizes are shown in one that holds both', async () => {
  const { path, first } = await compared(
    await column('SQLite', 'DECIMAL(4,2)', 0.25),
    await column('SQLite', 'DECIMAL(4,4)', 0.25),
  );
  expect([first.equal, new ComparisonFile(path).comparison.tables[0].columns[1].type.declared]).toEqual([
    1,
    'DECIMAL(6,4)',
  ]);
});

test('tolerances are by column, and exact at their edge', async () => {
  const amounts = [
    await column('SQLite', 'DECIMAL(9,2)', 1.1, 1.1, 200, 'NULL'),
    await column('SQLite', 'DECIMAL(9,2)', 1.11, 1.12, 202, 0),
  ];
  expect(changedIds(await compared(...amounts, { match: { tolerances: { v: '0.01' } } }))).toEqual([2, 3, 4]);
  expect(changedIds(await compared(...amounts, { match: { tolerances: { 't.v': '1%' } } }))).toEqual([2, 4]);
  const midnight = "'2024-03-01 00:00:00'";
  const times = [
    await column('SQLite', 'TIMESTAMP', midnight, midnight),
    await column('SQLite', 'TIMESTAMP', "'2024-02-29T23:59:58'", "'2024-03-01 00:00:02.001'"),
  ];
  const result = await compared(...times, { match: { tolerances: { v: '2s' } } });
  expect([changedIds(result), result.warnings]).toEqual([[2], ['t.v is compared within 2s.']]);
});

test('types that cannot be compared are refused, with two ways on', async () => {
  const sides = [await column('SQLite', 'TEXT', "'7'", "'08'"), await column('SQLite', 'INTEGER', 7, 8)];
  await expect(compared(...sides)).rejects.toThrow(
    't.v is TEXT in source 1 and INTEGER in source 2, which cannot be compared. Leave it out (--ignore v)',
  );
  expect(changedIds(await compared(...sides, { match: { as: { v: 'text' } } }))).toEqual([2]);
  expect((await compared(...sides, { match: { as: { v: 'number' } } })).isEqual).toBe(true);
  expect((await compared(...sides, { match: { ignore: ['v'] } })).first.notCompared).toEqual(['1:v', '2:v']);
  await expect(
    compared(await column('SQLite', 'DATE', 'NULL'), await column('SQLite', 'TIME', 'NULL')),
  ).rejects.toThrow('cannot be compared');
});

test("a CSV file's detected types give way to declared ones", async () => {
  const file = { path: fileWith('id,v\n1,7\n2,8\n', 't.csv') };
  expect(changedIds(await compared(file, await column('SQLite', 'TEXT', "'7'", "'08'")))).toEqual([2]);
});

describe('across engines', () => {
  test.each([
    [
      'PostgreSQL',
      'NUMERIC(9,3)',
      ['1.100', '-0', '1.001'],
      'SQLite',
      'DECIMAL(9,2)',
      ['1.1', '0', '1'],
      [3],
    ],
    [
      'PostgreSQL',
      'NUMERIC',
      ['9007199254740993', '1e-20'],
      'SQLite',
      'INTEGER',
      ['9007199254740992', '0'],
      [1, 2],
    ],
    ['PostgreSQL', 'BOOLEAN', ['true', 'false', 'true'], 'MariaDB', 'BOOLEAN', [1, 0, 2], [3]],
    [
      'PostgreSQL',
      'DATE',
      ["'2024-02-29'", "'2024-02-29'"],
      'SQLite',
      'TEXT',
      ["'2024-02-29 00:00:00'", "'29.2.2024'"],
      [2],
    ],
    [
      'PostgreSQL',
      'TIMESTAMPTZ',
      ["'2024-01-01 12:00:00+02'"],
      'MariaDB',
      'DATETIME(6)',
      ["'2024-01-01 10:00:00'"],
      [],
    ],
    ['PostgreSQL', 'CHAR(5)', ["'a'", "'a'"], 'MariaDB', 'VARCHAR(5)', ["'a '", "'A'"], [2]],
    ['PostgreSQL', 'TEXT', ["'a'"], 'MariaDB', 'VARCHAR(5)', ["'a '"], [1]],
    ['MariaDB', 'BINARY(4)', ["X'01'", "X'01'"], 'SQLite', 'BLOB', ["X'01'", "X'0001'"], [2]],
    ['MariaDB', 'FLOAT', [0.1], 'PostgreSQL', 'DOUBLE PRECISION', [0.1], []],
  ])('%s %s %j with %s %s', async (engine, type, values, otherEngine, otherType, others, changed) => {
    expect(
      changedIds(
        await compared(
          await column(engine, type, ...values),
          await column(otherEngine, otherType, ...others),
        ),
      ),
    ).toEqual(changed);
  });

  test('fractions of a second count at the lesser precision, and the report says so', async () => {
    const fine = await column('PostgreSQL', 'TIMESTAMP', ...Array(3).fill("'2024-01-01 23:59:59.9996'"));
    const coarse = await column(
      'MariaDB',
      'DATETIME(3)',
      "'2024-01-01 23:59:59.999'",
      "'2024-01-02 00:00:00'",
      "'2024-01-01 23:59:59.998'",
    );
    const result = await compared(fine, coarse);
    expect([changedIds(result), result.warnings]).toEqual([
      [3],
      ['t.v is compared to 3 decimals of a second.'],
    ]);
  });

  test('engines that sort case, accents and hyphens in their own ways agree', async () => {
    const words = (engine) =>
      databaseOn(
        engine,
        `CREATE TABLE t (k VARCHAR(20) NOT NULL PRIMARY KEY);
         INSERT INTO t SELECT concat(CASE n % 5 WHEN 0 THEN 'a-' WHEN 1 THEN 'B' WHEN 2 THEN 'é' WHEN 3 THEN 'Z' ELSE '_' END, n) FROM ${series(engine, 60_000)}`,
      );
    expect((await compared(await words('MariaDB'), await words('SQLite'))).first).toMatchObject({
      equal: 60_000,
      only1: 0,
      only2: 0,
    });
  });
});

onEach(SERVERS, (engine) => {
  const big = (key, change) =>
    databaseOn(
      engine,
      `CREATE TABLE t (id ${key} NOT NULL PRIMARY KEY, big BIGINT, amount DECIMAL(9,2), word VARCHAR(9), other VARCHAR(9), ratio REAL, seen TIMESTAMP(6) NULL);
       INSERT INTO t SELECT n, 1, 5, 'a', NULL, 1234567, '2024-01-01 00:00:00' FROM ${series(engine, 11_000)}; ${change}`,
    );

  test.each(['INTEGER', 'VARCHAR(9)'])(
    'checksums over a key of type %s miss no small change',
    async (key) => {
      const changes = [
        'big = 4294967296',
        'amount = -5',
        "word = 'A'",
        "word = 'a '",
        "word = NULL, other = 'a'",
        "other = ''",
        'ratio = 1234568',
        "seen = '2024-01-01 00:00:00.000001'",
        'big = NULL',
      ];
      const updates = changes.map(
        (change, index) => `UPDATE t SET ${change} WHERE id = '${1000 * index + 500}';`,
      );
      const { first } = await compared(
        await big(key, ''),
        await big(key, `${updates.join('')} UPDATE t SET id = '-3' WHERE id = '3'`),
      );
      expect(first).toMatchObject({
        equal: 10_990,
        changed: 9,
        only1: 1,
        only2: 1,
        total1: 11_000,
        total2: 11_000,
      });
    },
  );
});

test('keys that only their blanks keep apart are duplicates, in a large table too', async () => {
  const filled = (type, suffix) =>
    `CREATE TABLE t (id ${type} PRIMARY KEY); INSERT INTO t SELECT n || '${suffix}' FROM generate_series(1, 12000) AS n;`;
  const one = await databaseOn('PostgreSQL', filled('CHAR(8)', ''));
  const other = await databaseOn('PostgreSQL', `${filled('VARCHAR(8)', ' ')} INSERT INTO t VALUES ('1')`);
  expect((await compared(one, other)).first).toMatchObject({ only2: 1, duplicates: 3 });
});

test('a date is compared with a timestamp only on request', async () => {
  const holding = (type) =>
    databaseOn(
      'PostgreSQL',
      `CREATE TABLE t (id INT PRIMARY KEY, d ${type}); INSERT INTO t VALUES (1, '2020-01-01')`,
    );
  const [one, other] = [await holding('DATE'), await holding('TIMESTAMP')];
  await expect(compared(one, other)).rejects.toThrow('--as d=time');
  expect((await compared(one, other, { match: { as: { d: 'time' } } })).isEqual).toBe(true);
});
