import { createHash } from 'node:crypto';
import Database from 'better-sqlite3';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { contentsOf as contentsOfTable } from '../../../src/sources/archive/content-hash';
import { archived, deleted } from '../../support/archives';
import { databaseOn, onEach, series, SERVERS } from '../../support/engines';

const COLUMNS = {
  PostgreSQL: {
    integer: ['1', '-1', 'NULL'],
    'numeric(9,2)': ['0', "'NaN'", '0.01'],
    'numeric(30,17)': ['0.30000000000000004', '0.3'],
    text: ["'N'", 'NULL', "''", "'é,1:'", "'e,1:'"],
    'varchar(9)': ["'a'", "'a '", "'A'"],
    bytea: ["''", 'NULL', "'\\x00'"],
    boolean: ['true', 'false', 'NULL'],
    timestamptz: ["'2020-01-01 00:00:00+00'", "'2020-01-01 00:00:00.000001+00'"],
    real: ['1.0000001', '1.0000002'],
  },
  MariaDB: {
    'BIGINT UNSIGNED': ['18446744073709551615', '18446744073709551614'],
    'DECIMAL(9,2)': ['0', '0.01', 'NULL'],
    TEXT: ["'N'", 'NULL', "''", "'é,1:'", "'e,1:'"],
    'VARCHAR(9) CHARACTER SET latin1': ["'a'", "'a '", "'A'", "'ä'"],
    'VARBINARY(9)': ["''", 'NULL', "X'00'"],
    'BIT(8)': ['1', '49'],
    'DATETIME(6)': ["'2020-01-01 00:00:00'", "'2020-01-01 00:00:00.000001'"],
    FLOAT: ['1.0000001', '1.0000002'],
  },
};

onEach(SERVERS, (engine) => {
  test.each(Object.entries(COLUMNS[engine]))(
    'a stretch with the least change to a %s keeps that row',
    async (type, values) => {
      const pairs = values.flatMap((then) => values.map((now) => [then, now]));
      const db = await databaseOn(
        engine,
        `CREATE TABLE t (id INTEGER PRIMARY KEY, v ${type}); INSERT INTO t VALUES ${pairs.map(([then], id) => `(${id}, ${then})`)}`,
      );
      const file = await archived(db, 't');
      await db.run(pairs.map(([, now], id) => `UPDATE t SET v = ${now} WHERE id = ${id}`).join(';'));
      await deleted(file, db, { commitEvery: 1 });
      expect((await db.rows('SELECT id FROM t ORDER BY 1')).map(Number)).toEqual(
        pairs.flatMap(([then, now], id) => (then === now ? [] : id)),
      );
    },
  );

  test.each([
    [{}],
    [{ lockTables: true }],
    [{ methods: { t: 'scan' } }],
    [{ methods: { t: 'key:700' }, commitMinutes: 1 }],
  ])('rows between the archived keys stay, with %j', async (settings) => {
    const db = await databaseOn(
      engine,
      `CREATE TABLE t (id INTEGER PRIMARY KEY); INSERT INTO t SELECT n * 2 FROM ${series(engine, 2500)}`,
    );
    const file = await archived(db, 't');
    await db.run('INSERT INTO t VALUES (3), (4001)');
    expect((await deleted(file, db, settings)).report.deleted).toBe(2500);
    expect(await db.rows('SELECT id FROM t ORDER BY 1')).toEqual([['3'], ['4001']]);
  });
});

test('a seal is the hash that the format describes, whatever the values', async () => {
  const value = fc.oneof(
    fc.constant(null),
    fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
    fc.double({ noNaN: true }),
    fc.string({ unit: 'binary', maxLength: 3 }),
    fc.string(),
    fc.uint8Array({ maxLength: 3 }),
  );
  const spelled = (each) => {
    if (typeof each === 'number')
      return `F${Buffer.from(new Float64Array([each]).buffer)
        .reverse()
        .toString('hex')}`;
    if (typeof each === 'string') return `T${each.length}:${each}`;
    return each === null
      ? 'N'
      : typeof each === 'bigint'
        ? `I${each};`
        : `B${Buffer.from(each).toString('hex')};`;
  };
  fc.assert(
    fc.property(fc.array(value, { maxLength: 3 }), (values) => {
      const database = new Database(':memory:').defaultSafeIntegers().exec('CREATE TABLE t (v)');
      for (const each of values) database.prepare('INSERT INTO t VALUES (?)').run([each]);
      const steps = contentsOfTable(database, 't');
      let step = steps.next();
      while (!step.done) step = steps.next();
      const text = ['CREATE TABLE t (v)', ...values.flatMap((each, at) => [BigInt(at + 1), each])]
        .map(spelled)
        .join('');
      expect(step.value).toEqual({
        rows: values.length,
        hash: createHash('sha256').update(text).digest('hex'),
      });
    }),
    { seed: 8, numRuns: 300 },
  );
});
