import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { archived, contentsOf, deleted, restored } from '../../support/archives';
import { connect } from '../../support/databases';
import { databaseOn, ENGINES, onEach, series } from '../../support/engines';
import { runKinset } from '../../support/in-terminal';
import { access, relate, runAgain } from '../../support/subsets';

const shop = (action = 'CASCADE') => `
  CREATE TABLE customer (id INTEGER NOT NULL PRIMARY KEY);
  CREATE TABLE sale (id INTEGER NOT NULL PRIMARY KEY, customer INTEGER, note VARCHAR(9), FOREIGN KEY (customer) REFERENCES customer (id));
  CREATE TABLE line (id INTEGER NOT NULL PRIMARY KEY, sale INTEGER, price DECIMAL(7,2), FOREIGN KEY (sale) REFERENCES sale (id) ON DELETE ${action});
  INSERT INTO customer VALUES (1); INSERT INTO sale VALUES (1, 1, 'a'), (2, 1, 'b'), (3, 1, NULL), (4, 1, 'd'), (9, 1, 'new');
  INSERT INTO line VALUES (1, 1, 1.5), (2, 2, 2), (3, 3, NULL), (4, 4, 4), (9, 9, 9);`;
const ids = async (db, table) => (await db.rows(`SELECT id FROM ${table} ORDER BY 1`)).flat().join();

onEach(ENGINES, (engine) => {
  test.each(['CASCADE', 'SET NULL', 'RESTRICT'])(
    'what changes after the archive survives ON DELETE %s',
    async (action) => {
      const db = await databaseOn(engine, shop(action));
      const archive = await archived(db, 'sale', 'id < 9');
      await db.run(
        "UPDATE sale SET note = 'A' WHERE id = 1; UPDATE line SET price = 3 WHERE id = 2; INSERT INTO line VALUES (5, 3, 5)",
      );
      const { id, state, report } = await deleted(archive, db);
      expect([state, report]).toMatchObject(['findings', { rows: 9, selected: 8, deleted: 4, withheld: 4 }]);
      expect(report.tables.find(({ name }) => name === 'sale').reasons).toMatchObject([
        { status: 'MISMATCH', rows: 1, example: 'note changed after it was archived.' },
        { status: 'RI ERROR', rows: 2, example: expect.stringContaining('A row of line that stays') },
      ]);
      expect([await ids(db, 'customer'), await ids(db, 'sale')]).toEqual(['1', '1,2,3,9']);
      expect((await db.rows('SELECT id, sale FROM line ORDER BY 1')).join(' ')).toBe('2,2 5,3 9,9');
      await db.run('DELETE FROM line WHERE id = 5');
      expect((await runAgain(id)).report).toMatchObject({ deleted: 5, withheld: 3 });
    },
  );

  test('of rows without a key, as many go and come back as were archived', async () => {
    const db = await databaseOn(
      engine,
      "CREATE TABLE tag (word VARCHAR(9), n INTEGER); INSERT INTO tag VALUES ('a', 1), ('a', 1), (NULL, 1), ('z', 2)",
    );
    const archive = await archived(db, 'tag', 'n = 1');
    await db.run("INSERT INTO tag VALUES ('A', 1), ('a', 1)");
    expect((await deleted(archive, db, { commitEvery: 1 })).report).toMatchObject({
      deleted: 3,
      withheld: 0,
    });
    expect(await contentsOf(db, 'tag')).toEqual(['tag A,1', 'tag a,1', 'tag z,2']);
    expect((await restored(archive, db)).report).toMatchObject({ inserted: 2, present: 1 });
    expect((await restored(archive, db, { mode: 'both' })).report).toMatchObject({ inserted: 0, present: 3 });
    expect((await deleted(archive, db)).summary).toContain('another delete could take their twins');
  });

  test('a cycle goes as a whole, unless one of its rows has to stay', async () => {
    const db = await databaseOn(
      engine,
      `CREATE TABLE node (id INTEGER NOT NULL PRIMARY KEY, above INTEGER, FOREIGN KEY (above) REFERENCES node (id) ON DELETE CASCADE);
       INSERT INTO node VALUES (1, NULL), (2, 1), (3, 2), (4, NULL), (5, 4), (6, 5), (7, 7), (8, 1);
       UPDATE node SET above = id + 2 WHERE above IS NULL`,
    );
    const [before, archive] = [await contentsOf(db, 'node'), await archived(db, 'node')];
    await db.run('INSERT INTO node VALUES (9, 5)');
    expect((await deleted(archive, db, { commitEvery: 2 })).report).toMatchObject({
      deleted: 5,
      withheld: 3,
    });
    expect(await ids(db, 'node')).toBe('4,5,6,9');
    await restored(archive, db);
    expect(await contentsOf(db, 'node')).toEqual([...before, 'node 9,5']);
  });

  test('19 and 34 rows are 53 deleted, in steps that a time limit parts', async () => {
    const db = await databaseOn(
      engine,
      `${shop()} DELETE FROM line; DELETE FROM sale; INSERT INTO sale SELECT n, 1, 'x' FROM ${series(engine, 19)};
       INSERT INTO line SELECT n, n % 19 + 1, 1 FROM ${series(engine, 34)}`,
    );
    const first = await archived(db, 'sale', undefined, {
      deletion: 'now',
      commitEvery: 30,
      pause: 1000,
      timeLimit: 1,
    });
    expect(first).toMatchObject({ state: 'failed', report: { deleted: 30 } });
    expect((await runAgain(first.id, { pause: 0, timeLimit: 0 })).report).toMatchObject({
      deleted: 53,
      withheld: 0,
      notFound: 0,
    });
    expect((await deleted(first, db)).report).toMatchObject({ deleted: 0, notFound: 53 });
  });
});

onEach(['PostgreSQL', 'MariaDB'], (engine) => {
  const BY_ANOTHER_KEY = `CREATE TABLE sale (id INTEGER PRIMARY KEY, code INTEGER NOT NULL UNIQUE);
    CREATE TABLE line (id INTEGER PRIMARY KEY, code INTEGER, n INTEGER, FOREIGN KEY (code) REFERENCES sale (code) ON DELETE CASCADE);
    INSERT INTO sale VALUES (1, 1), (2, 2); INSERT INTO line VALUES (1, 1, 0), (2, 2, 0), (3, 2, 0), (4, 2, 0), (9, 2, 0)`;

  test.each([
    ['its primary key', shop()],
    ['another key', BY_ANOTHER_KEY],
  ])(
    'a child that is not yet committed when the delete begins keeps its parent, by %s',
    async (_, script) => {
      const db = await databaseOn(engine, script);
      const archive = await archived(db, 'sale', 'id = 1');
      await db.run('DELETE FROM line WHERE id = 1');
      await db.run('BEGIN; INSERT INTO line VALUES (5, 1, 5)');
      const deleting = deleted(archive, db, { keep: ['line'] });
      const waiting =
        engine === 'PostgreSQL'
          ? 'pg_locks WHERE NOT granted'
          : "information_schema.innodb_trx WHERE trx_state = 'LOCK WAIT'";
      await expect
        .poll(async () => (await db.rows(`SELECT 1 FROM ${waiting}`)).length, {
          timeout: 20_000,
          interval: 200,
        })
        .toBeGreaterThan(0);
      await db.run('COMMIT');
      expect((await deleting).report).toMatchObject({ deleted: 0, withheld: 1 });
      expect(await ids(db, 'line')).toBe('2,3,4,5,9');
    },
  );
});

test('a definition deletes only from its marked tables', async () => {
  const db = await databaseOn('SQLite', shop());
  access([
    { name: 'sale', deleteAfterArchive: true, where: 'id < 3' },
    { name: 'line', deleteAfterArchive: true },
    'customer',
  ]);
  const { report } = await archived(db, undefined, undefined, { definition: 'TEST', deletion: 'now' });
  expect(report).toMatchObject({ rows: 5, deleted: 4 });
  expect([await ids(db, 'customer'), await ids(db, 'sale')]).toEqual(['1', '3,4,9']);
});

test("the directory's relationships withhold rows too, and so does a trigger", async () => {
  const db = await databaseOn('SQLite', `${shop()} CREATE TABLE memo (sale INTEGER)`);
  const archive = await archived(db, 'sale', 'id < 9');
  relate('ABOUT', 'sale', 'memo', 'id = sale');
  await db.run(
    'INSERT INTO memo VALUES (1); CREATE TRIGGER keep BEFORE DELETE ON sale WHEN old.id = 2 BEGIN SELECT RAISE(IGNORE); END',
  );
  expect((await deleted(archive, db)).report).toMatchObject({ deleted: 6, withheld: 2 });
  expect(await ids(db, 'sale')).toBe('1,2,9');
});

test('nothing is deleted by a file that is damaged, unmarked, too large or short of a column', async () => {
  const db = await databaseOn('SQLite', shop());
  const [damaged, outdated] = [await archived(db, 'sale'), await archived(db, 'sale')];
  connect(damaged.path).run('UPDATE line SET price = 1.51 WHERE id = 1');
  for (const use of [deleted, restored])
    expect((await use(damaged, db)).summary).toMatch(/is damaged.*line: its contents have changed/);
  expect(
    (await deleted(await archived(db, 'sale', undefined, { deletion: undefined }), db)).summary,
  ).toContain('was archived for deletion');
  const tooLarge = await archived(db, 'sale', undefined, { deletion: 'now', rowLimit: 10 });
  expect([tooLarge.state, existsSync(tooLarge.path)]).toEqual(['failed', false]);
  await db.run('ALTER TABLE sale ADD paid INTEGER');
  expect((await deleted(outdated, db)).summary).toContain('The archive lacks paid of sale');
  expect(await ids(db, 'line')).toBe('1,2,3,4,9');
});

test('a restore tells of a changed row only if that was for deletion, and updates only on request', async () => {
  const db = await databaseOn('SQLite', `${shop()} ALTER TABLE customer ADD name TEXT`);
  const archive = await archived(db, 'sale', 'id < 9');
  await db.run("UPDATE customer SET name = 'x'");
  expect(await restored(archive, db)).toMatchObject({ state: 'done', report: { inserted: 0, present: 9 } });
  await db.run("UPDATE sale SET note = 'x' WHERE id = 2");
  expect(await restored(archive, db)).toMatchObject({
    state: 'findings',
    report: { findings: [expect.stringContaining('id=2 differs in note')] },
  });
  expect((await restored(archive, db, { mode: 'both' })).report).toMatchObject({
    inserted: 0,
    updated: 9,
    discarded: 0,
  });
  expect(await db.rows('SELECT note FROM sale WHERE id = 2')).toEqual([['b']]);
});

test('values of any kind are seen to be unchanged, and come back as they were', async () => {
  const db = await databaseOn(
    'PostgreSQL',
    `CREATE TABLE odd (j JSON, a INT[], f FLOAT4, d NUMERIC, b BYTEA, t TIMESTAMPTZ, c CHAR(4), ok BOOLEAN, r INT4RANGE);
     INSERT INTO odd VALUES ('{"a":  1}', '{1,NULL}', 0.1, 12345678901234567890.123456789, '\\x00ff', 'infinity', 'a', true, '[1,5)'),
       (NULL, '{}', 'NaN', 'NaN', '', '2020-01-01 01:02:03.456+02', '', false, 'empty')`,
  );
  const before = await contentsOf(db, 'odd');
  const archive = await archived(db, 'odd', undefined, { deletion: 'now' });
  expect(archive.report).toMatchObject({ deleted: 2 });
  await restored(archive, db);
  expect(await contentsOf(db, 'odd')).toEqual(before);
});

test.each([
  ['', 'TEXT', "1), ('1'", "'1'"],
  ['TEXT', '', "'1'", '1'],
])('a child of another type keeps its parent (%s and %s)', async (parentType, childType, parents, child) => {
  const db = await databaseOn(
    'SQLite',
    `CREATE TABLE p (id ${parentType} PRIMARY KEY); CREATE TABLE c (p ${childType} REFERENCES p ON DELETE CASCADE); INSERT INTO p VALUES (${parents})`,
  );
  const archive = await archived(db, 'p', 'id = 1');
  await db.run(`INSERT INTO c VALUES (${child})`);
  expect((await deleted(archive, db)).report).toMatchObject({ deleted: 0, withheld: 1 });
});

test("two tables that need each other go together and come back, with the sample's legacy table beside them", async () => {
  expect(runKinset(['sample']).status).toBe(0);
  const db = await databaseOn(
    'PostgreSQL',
    `CREATE TABLE a (id INT PRIMARY KEY, b INT NOT NULL); CREATE TABLE b (id INT PRIMARY KEY, a INT NOT NULL REFERENCES a);
     INSERT INTO a VALUES (1, 1), (2, 2); INSERT INTO b VALUES (1, 1), (2, 2); ALTER TABLE a ADD FOREIGN KEY (b) REFERENCES b`,
  );
  const archive = await archived(db, 'a', 'id = 1', { deletion: 'now' });
  expect(archive.lines).toContainEqual(expect.stringMatching(/^Total +2 +2 +2 +0 +0$/));
  expect((await restored(archive, db)).report).toMatchObject({ inserted: 2 });
});
