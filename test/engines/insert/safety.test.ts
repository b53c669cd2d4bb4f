import { expect, test } from 'vitest';
import { newDatabase } from '../../support/databases';
import { databaseOn, onEach, series, SERVERS } from '../../support/engines';
import { PASSWORD } from '../../support/server-processes';
import { extracted, inserted, kinsetJson } from '../../support/subsets';

const TABLE = 'CREATE TABLE t (id INTEGER PRIMARY KEY, v VARCHAR(9));';
const fileOf = (script) => extracted(newDatabase(script), { start: 't' });
const twoRows = () => fileOf(`${TABLE} INSERT INTO t VALUES (1, 'new'), (2, 'new')`);

test("with a schema named, a table of another schema, which may be the source's own, is not touched", async () => {
  const db = await databaseOn(
    'PostgreSQL',
    `${TABLE} CREATE SCHEMA scratch; CREATE SCHEMA sales; CREATE TABLE sales.o (t int REFERENCES t);
    INSERT INTO t VALUES (1), (2); INSERT INTO sales.o VALUES (1), (2)`,
  );
  const file = await extracted(db, { start: 't', where: 'id = 1' });
  const insert = ['insert', file.path, db.path, '--schema', 'scratch', '--create', '--delete-first'];
  expect(kinsetJson(...insert).stderr).toContain('sales.o would be changed outside it');
  expect([
    kinsetJson(...insert, '--table-mode', 'sales.o=skip').inserted,
    await db.rows('SELECT count(*) FROM sales.o'),
  ]).toEqual([1, [['2']]]);
});

test('emptying never reaches a table that inherits, and an extract says that it takes such rows', async () => {
  const db = await databaseOn(
    'PostgreSQL',
    `${TABLE} CREATE TABLE old (extra text) INHERITS (t); INSERT INTO old VALUES (5, 'keep', 'me')`,
  );
  expect((await inserted(await twoRows(), db, { deleteFirst: true })).summary).toContain(
    'would reach the rows of old',
  );
  expect((await extracted(db, { start: 't' })).report.warnings).toEqual([
    expect.stringContaining('includes the rows of old'),
  ]);
});

test('row-level security is heeded, and what it hinders is reported', async () => {
  const db = await databaseOn(
    'PostgreSQL',
    `${TABLE} INSERT INTO t VALUES (2, 'old'); ALTER TABLE t ENABLE ROW LEVEL SECURITY;
    CREATE POLICY reads ON t FOR SELECT USING (true); CREATE POLICY adds ON t FOR INSERT WITH CHECK (id = 1)`,
  );
  await db.run(`CREATE ROLE app_${db.name} LOGIN PASSWORD '${PASSWORD}'; GRANT ALL ON t TO app_${db.name}`);
  const [file, app] = [await twoRows(), { path: db.path.replace(/\/\/\w+:/, `//app_${db.name}:`) }];
  expect((await inserted(file, app, { deleteFirst: true })).summary).toContain(
    'kept rows in t, so no table was emptied',
  );
  expect((await inserted(file, app, { mode: 'both' })).report).toMatchObject({
    inserted: 1,
    updated: 0,
    discarded: 1,
  });
  expect((await extracted(app, { start: 't' })).report.warnings).toEqual([
    expect.stringContaining('row-level security'),
  ]);
});

onEach(['MariaDB'], (engine) => {
  test('emptying never cascades into another database', async () => {
    const db = await databaseOn(engine, `${TABLE} INSERT INTO t VALUES (7, NULL)`);
    const other = await databaseOn(
      engine,
      `CREATE TABLE kid (t int, FOREIGN KEY (t) REFERENCES ${db.name}.t (id) ON DELETE CASCADE); INSERT INTO kid VALUES (7)`,
    );
    expect((await inserted(await twoRows(), db, { deleteFirst: true })).summary).toContain(
      `${other.name}.kid`,
    );
  });

  test('keys that the destination takes for one do not overwrite each other', async () => {
    const table = 'CREATE TABLE t (k VARCHAR(5) NOT NULL PRIMARY KEY, v INTEGER);';
    const db = await databaseOn(engine, `${table} INSERT INTO t VALUES ('a', 0)`);
    const { report } = await inserted(
      await fileOf(`${table} INSERT INTO t VALUES ('a', 1), ('A', 2), ('a ', 3)`),
      db,
      { mode: 'both' },
    );
    expect([report.updated, report.tables[0].discards]).toMatchObject([1, [{ status: 'DUP PK', rows: 2 }]]);
  });

  test('more statements than the server keeps prepared can be run, into a table without transactions', async () => {
    const db = await databaseOn(
      engine,
      `CREATE TABLE t (id INTEGER PRIMARY KEY, v VARCHAR(9)); INSERT INTO t SELECT n, NULL FROM ${series(engine, 17_000)}; CREATE TABLE m (id int, CHECK (id <> 2)) ENGINE=MyISAM`,
    );
    const file = await fileOf(
      `${TABLE} CREATE TABLE m (id INTEGER REFERENCES t); INSERT INTO t SELECT n, 'x' FROM ${series('SQLite', 17_000)}; INSERT INTO m VALUES (1), (2), (3)`,
    );
    expect((await inserted(file, db, { mode: 'both' })).report).toMatchObject({
      updated: 17_000,
      inserted: 2,
      discarded: 1,
    });
    expect(await db.rows('SELECT id FROM m')).toEqual([['1'], ['3']]);
  });
});

onEach(SERVERS, (engine) => {
  test('a server is not left to guess at a date, or to cut blanks unseen', async () => {
    const file = await fileOf(
      "CREATE TABLE t (day TEXT, v TEXT); INSERT INTO t VALUES ('now', NULL), ('01/02/03', NULL), ('2020-01-01', 'ab     '), (NULL, 'abcd')",
    );
    const { report } = await inserted(
      file,
      await databaseOn(engine, 'CREATE TABLE t (day DATE, v VARCHAR(3))'),
    );
    expect([report.tables[0].discards, report.findings]).toMatchObject([
      [
        { status: 'CONV ERROR', rows: 2 },
        { status: 'DB ERROR', rows: 1 },
      ],
      ['t.v changed 1 value to fit its type.'],
    ]);
  });
});

test("text that SQLite's column would turn into another number is counted", async () => {
  const file = await fileOf(
    "CREATE TABLE t (v TEXT); INSERT INTO t VALUES ('007'), ('12345678901234567890123'), ('8'), ('x')",
  );
  expect((await inserted(file, newDatabase('CREATE TABLE t (v INTEGER)'))).report.findings).toEqual([
    't.v changed 2 values to fit its type.',
  ]);
});

test('--restart does not go back to a job that a later one has overtaken', async () => {
  const [file, db] = [await twoRows(), newDatabase(`${TABLE} INSERT INTO t VALUES (1, 'old')`)];
  for (const more of [[], ['--delete-first']]) kinsetJson('insert', file.path, db.path, ...more);
  expect(kinsetJson('insert', file.path, db.path, '--restart').stderr).toContain('has anything left to do');
});
