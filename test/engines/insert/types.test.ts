import { expect, test } from 'vitest';
import { newDatabase } from '../../support/databases';
import { databaseOn, onEach, SERVERS } from '../../support/engines';
import { extracted, inserted } from '../../support/subsets';

const ODD = {
  PostgreSQL: {
    setUp: `CREATE TYPE mood AS ENUM ('sad', 'o''k'); CREATE DOMAIN year AS int CHECK (VALUE > 1900); CREATE TYPE spot AS (x int, m mood);`,
    columns: [
      ['mood[]', `'{sad,o''k}'`],
      ['year', '2006'],
      ['spot', `'(1,sad)'`],
      ['jsonb', `'{"a": [1, "\\t"]}'`],
      ['int4range', `'[1,5)'`],
      ['bytea', `'\\x00ff5c'`],
      ['timestamp', `'infinity'`],
      ['timestamp', `'2020-02-29 23:59:59.123456'`],
      ['float8', `'NaN'`],
      ['float8', `'-0'`],
      ['real', '0.1'],
      ['numeric', '1.10'],
      ['numeric(5,2)', `'NaN'`],
      ['numeric(38,10)', '1234567890123456789012345678.0123456789'],
      ['bigint', '9007199254740993'],
      ['text', `E'a\\\\N\\tb\\r\\n😀'`],
      ['text', `''`],
      ['char(3)', `'ab '`],
      ['interval', `'1 mon 2 days'`],
    ],
  },
  MariaDB: {
    setUp: "SET sql_mode = '';",
    columns: [
      ['date', `'0000-00-00'`],
      ['datetime(6)', `'2020-02-29 23:59:59.123456'`],
      ['bigint unsigned', '18446744073709551615'],
      ["enum('a','b')", `'b'`],
      ["set('a','b')", `'a,b'`],
      ['year', '2006'],
      ['time', `'838:59:59'`],
      ['decimal(38,10)', '1234567890123456789012345678.0123456789'],
      ['double', '0.1'],
      ['varchar(9)', `'😀\\\\ '`],
      ['tinyint', '-128'],
    ],
  },
};

onEach(SERVERS, (engine) => {
  const { setUp, columns } = ODD[engine];
  const table = `${setUp} CREATE TABLE odd (id int PRIMARY KEY, ${columns.map(([type], index) => `c${index} ${type}`).join()});`;
  const filled = () =>
    databaseOn(
      engine,
      `${table} INSERT INTO odd VALUES (1, ${columns.map(([, value]) => value).join()}); INSERT INTO odd (id) VALUES (2)`,
    );
  const all = (db) => db.rows('SELECT * FROM odd ORDER BY id');

  test("odd values come back in the server's own text, in a table that is created or one that is there", async () => {
    const db = await filled();
    const file = await extracted(db, { start: 'odd' });
    for (const [copy, settings] of [
      [await databaseOn(engine), { create: true }],
      [await databaseOn(engine, table), {}],
    ]) {
      expect((await inserted(file, copy, settings)).lines.slice(4).join()).toMatch(/^(Created .*)?$/);
      expect(await all(copy)).toEqual(await all(db));
    }
  });

  onEach(['SQLite', ...SERVERS.filter((other) => other !== engine)], (other) => {
    test('they survive a visit to another engine, and the report says which types changed', async () => {
      const [db, away, back] = [await filled(), await databaseOn(other), await databaseOn(engine, table)];
      const there = await inserted(await extracted(db, { start: 'odd' }), away, { create: true });
      expect([there.state, there.report.warnings.join()]).toEqual([
        'done',
        expect.stringMatching(/odd\.c\d+ is (long)?text, not (mood\[\]|enum)/i),
      ]);
      expect((await inserted(await extracted(away, { start: 'odd' }), back)).state).toBe('done');
      // Outside PostgreSQL a number has no scale of its own, and zero has no sign.
      const plain = (rows) =>
        rows.map((row) => row.map((value) => value?.replace(/^1\.10*$/, '1.1').replace(/^-0$/, '0')));
      expect(plain(await all(back))).toEqual(plain(await all(db)));
    });
  });

  test("SQLite's columns get the types that their values need, with their defaults", async () => {
    const lite =
      newDatabase(`CREATE TABLE t (code TEXT PRIMARY KEY, short VARCHAR(2) DEFAULT 'it''s', n INTEGER DEFAULT -1, price DECIMAL(3,1), day DATE, at TIMESTAMP DEFAULT CURRENT_TIMESTAMP,
        loose, yes BOOLEAN NOT NULL DEFAULT 1, odd TEXT DEFAULT (hex(1)), CHECK (n <> 0), CHECK (length(code) > 0));
      CREATE INDEX by_n ON t (n, short); CREATE INDEX some ON t (n) WHERE n > 1;
      INSERT INTO t VALUES ('a', 'too long', 1.5, 123.25, 'soon', '2020-01-02 03:04:05.25', 7, 0, NULL), ('A', NULL, 2, NULL, NULL, NULL, 8, 1, NULL), ('a ', NULL, 3, NULL, NULL, NULL, 9, 1, NULL)`);
    const db = await databaseOn(engine);
    const { state, report } = await inserted(await extracted(lite, { start: 't' }), db, { create: true });
    expect([state, report.created]).toEqual(['done', ['table t', 'index by_n']]);
    expect(report.warnings.map((text) => /^\S+( is without its \w+)?/.exec(text)[0])).toEqual([
      't is without its check',
      't.short',
      't.n',
      't.price',
      't.day',
      't.odd',
      't is without its index',
    ]);
    await db.run("INSERT INTO t (code) VALUES ('new')");
    await expect(db.run("INSERT INTO t (code, n) VALUES ('zero', 0)")).rejects.toThrow(/t_check/);
    const [old, fresh] = await db.rows(
      "SELECT short, n + 0e0, price, day, at, loose FROM t WHERE code IN ('a', 'new') ORDER BY code",
    );
    expect([old, fresh.slice(0, 2)]).toEqual([
      ['too long', '1.5', '123.25', 'soon', '2020-01-02 03:04:05.25', '7'],
      ["it's", '-1'],
    ]);
  });
});

onEach(['MariaDB'], () => {
  test('a time with a zone goes into MariaDB as UTC', async () => {
    const db = await databaseOn(
      'PostgreSQL',
      "CREATE TABLE t (at timestamptz); INSERT INTO t VALUES ('2020-01-01 00:10:00.000001+00')",
    );
    await db.run(`ALTER DATABASE ${db.name} SET timezone = 'America/St_Johns'`);
    const copy = await databaseOn('MariaDB');
    expect(
      (await inserted(await extracted(db, { start: 't' }), copy, { create: true })).report.warnings,
    ).toEqual([expect.stringContaining('in UTC')]);
    expect(await copy.rows('SELECT at FROM t')).toEqual([['2020-01-01 00:10:00.000001']]);
  });
});

onEach(SERVERS, (engine) => {
  test("a server's defaults are built anew in SQLite", async () => {
    const columns =
      "a VARCHAR(9) DEFAULT 'it''s', b VARCHAR(9) DEFAULT 'NULL', c DECIMAL(4,1) DEFAULT 1.5, d DATE DEFAULT '2020-02-29', e TEXT DEFAULT ('x')";
    const db = await databaseOn(engine, `CREATE TABLE t (id INTEGER PRIMARY KEY, ${columns})`);
    const copy = await databaseOn('SQLite');
    await inserted(await extracted(db, { start: 't' }), copy, { create: true });
    copy.run('INSERT INTO t (id) VALUES (1)');
    expect(await copy.rows('SELECT * FROM t')).toEqual([['1', "it's", 'NULL', '1.5', '2020-02-29', 'x']]);
  });
});
