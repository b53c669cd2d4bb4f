import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { archived, contentsOf, restored } from '../../support/archives';
import { cleanUp } from '../../support/clean-up';
import { compared } from '../../support/comparisons';
import { scratchPath } from '../../support/databases';
import { databaseOn, onEach } from '../../support/engines';
import { runKinset } from '../../support/in-terminal';
import { startMariadb } from '../../support/server-processes';
import { extracted, inserted } from '../../support/subsets';

// What a server's settings, or a user's lack of privileges, could do to rows unnoticed.

const NOW = { deletion: 'now' };
const family = (rule) => `CREATE TABLE parent (id INTEGER PRIMARY KEY, secret TEXT);
  CREATE TABLE child (id INTEGER PRIMARY KEY, up INTEGER, FOREIGN KEY (up) REFERENCES parent (id) ON DELETE ${rule});
  INSERT INTO parent VALUES (1, 'a'), (2, 'b'); INSERT INTO child VALUES (1, 1);`;

async function asUser(db, ...grants) {
  const user = `u${db.name}`;
  await db.run(`CREATE USER ${user} ${db.client ? 'PASSWORD' : 'IDENTIFIED BY'} 'x'`);
  for (const grant of grants) await db.run(`GRANT ${grant} TO ${user}`);
  return { path: db.path.replace(/\/\/[^@]*/, `//${user}:x`) };
}

onEach(['MariaDB'], (engine) => {
  test.each([
    ['CASCADE', 2],
    ['SET NULL', 2],
    ['RESTRICT', 1],
  ])('a child that the user cannot see stays as it is, under ON DELETE %s', async (rule, gone) => {
    const db = await databaseOn(engine, family(rule));
    const { report } = await archived(await asUser(db, 'ALL ON parent'), 'parent', 'true', NOW);
    expect(report).toMatchObject({
      deleted: gone,
      withheld: 2 - gone,
      warnings: [expect.stringContaining('may not see every table')],
    });
    expect(await contentsOf(db, 'child')).toEqual(['child 1,1']);
  });

  test('no row is deleted that the archive would not hold whole', async () => {
    const db = await databaseOn(
      engine,
      `${family('CASCADE')} CREATE TABLE old (id INTEGER PRIMARY KEY, name VARCHAR(9) CHARACTER SET cp932); INSERT INTO old VALUES (1, 0xED40)`,
    );
    const user = await asUser(db, 'SELECT (id), DELETE ON parent');
    expect((await archived(user, 'parent', 'id = 2', NOW)).summary).toContain(
      'columns that this user may not read',
    );
    expect((await archived(db, 'old', 'true', NOW)).summary).toContain('name has cp932 text');
    expect(await contentsOf(db, 'parent', 'old')).toHaveLength(3);
  });

  test("moments stay what they were in any zone, and the server's limit on rows is not kinset's", async () => {
    const server = await startMariadb();
    cleanUp(() => server.remove());
    const table = "SET time_zone = '+00:00'; CREATE TABLE t (id INTEGER PRIMARY KEY, at TIMESTAMP NULL);";
    const rows = "INSERT INTO t VALUES (1, '2021-06-01 12:00:00'), (2, NULL), (3, NULL)";
    const [db, twin] = [
      await databaseOn(engine, table + rows, server.url),
      await databaseOn(engine, table + rows),
    ];
    await db.run("SET GLOBAL time_zone = '+05:00', GLOBAL sql_select_limit = 2");
    const archive = await archived(db, 't', 'true', NOW);
    await db.run("SET GLOBAL time_zone = '-03:00'");
    await restored(archive, db);
    expect((await compared(twin, db)).first).toMatchObject({ equal: 3, changed: 0 });
    await twin.run("UPDATE t SET at = '2022-01-01 00:00:00' WHERE id = 2");
    const patch = scratchPath('zone.sql');
    expect(runKinset(['compare', twin.path, db.path, '--patch', patch]).stderr).toContain(
      "not in the server's zone, -03:00",
    );
    expect(runKinset(['sql', db.path, '--file', patch, '--commit']).status, readFileSync(patch, 'utf8')).toBe(
      0,
    );
    expect(await contentsOf(db, 't')).toEqual(await contentsOf(twin, 't'));
  });
});

onEach(['PostgreSQL'], (engine) => {
  test('intervals and arrays come back under other settings, and a rule is named', async () => {
    const db = await databaseOn(
      engine,
      `CREATE TABLE t (id INTEGER PRIMARY KEY, span INTERVAL, list TEXT[]); INSERT INTO t VALUES (1, '-1 day -2 hours', ARRAY[NULL, 'NULL']);
      CREATE RULE noting AS ON DELETE TO t DO ALSO NOTIFY gone`,
    );
    const before = await contentsOf(db, 't');
    await db.run(`ALTER DATABASE ${db.name} SET IntervalStyle = sql_standard`);
    const archive = await archived(db, 't', 'true', NOW);
    expect(archive.report.warnings.join()).toContain('noting');
    await db.run(`ALTER DATABASE ${db.name} RESET ALL; ALTER DATABASE ${db.name} SET array_nulls = off`);
    await restored(archive, db);
    expect(await contentsOf(db, 't')).toEqual(before);
  });

  test('a time without a zone is inserted as it is compared, in UTC', async () => {
    const source = await databaseOn(
      'SQLite',
      "CREATE TABLE t (id INTEGER PRIMARY KEY, at TIMESTAMP); INSERT INTO t VALUES (1, '2021-06-01 12:00:00'), (2, '2021-06-02')",
    );
    const db = await databaseOn(engine, 'CREATE TABLE t (id INTEGER PRIMARY KEY, at TIMESTAMPTZ)');
    await db.run(`ALTER DATABASE ${db.name} SET timezone = 'America/New_York'`);
    await inserted(await extracted(source, { start: 't' }), db);
    expect(await contentsOf(db, 't')).toEqual(['t 1,2021-06-01 12:00:00+00', 't 2,2021-06-02 00:00:00+00']);
  });

  test('emptying never cascades into rows that a policy hides', async () => {
    const db = await databaseOn(engine, `${family('CASCADE')} ALTER TABLE child ENABLE ROW LEVEL SECURITY`);
    const file = await extracted(await databaseOn('SQLite', 'CREATE TABLE parent (id INTEGER PRIMARY KEY)'), {
      start: 'parent',
    });
    const { summary } = await inserted(file, await asUser(db, 'ALL ON parent, child'), { deleteFirst: true });
    expect([summary, await contentsOf(db, 'child')]).toEqual([
      expect.stringContaining('that a policy hides'),
      ['child 1,1'],
    ]);
  });

  test('a restore whose rows a trigger drops has findings', async () => {
    const db = await databaseOn(engine, family('CASCADE'));
    const archive = await archived(db, 'parent', 'id = 2', NOW);
    await db.run(`CREATE FUNCTION drops() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';
      CREATE TRIGGER drops BEFORE INSERT ON parent FOR EACH ROW EXECUTE FUNCTION drops()`);
    expect((await restored(archive, db)).state).toBe('findings');
  });
});

test('rows with NULL in their primary key come back beside others of that kind', async () => {
  const db = await databaseOn(
    'SQLite',
    "CREATE TABLE t (k TEXT PRIMARY KEY, x); INSERT INTO t VALUES (NULL, 1), (NULL, 2), (NULL, 1), ('a', 1)",
  );
  const before = await contentsOf(db, 't');
  const archive = await archived(db, 't', 'x = 1', NOW);
  for (let time = 0; time < 2; time++) await restored(archive, db);
  expect(await contentsOf(db, 't')).toEqual(before);
});
