import { readdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { Profile } from '../../../src/tui/dialog/profile';
import { cleanUp } from '../../support/clean-up';
import { newDatabase } from '../../support/databases';
import { databaseOn, ENGINES, onEach, series, SERVERS, TEAMS } from '../../support/engines';
import { browse } from '../../support/in-memory';
import { runKinset } from '../../support/in-terminal';
import { PASSWORD, startPostgres } from '../../support/server-processes';
import { access, define, extracted, fileWith, inserted, relate } from '../../support/subsets';

onEach(ENGINES, (engine) => {
  test('children may point at different unique keys, and a key with a NULL fetches no parent', async () => {
    const db = await databaseOn(
      engine,
      `
      CREATE TABLE parent (id INTEGER PRIMARY KEY, a INTEGER NOT NULL, b INTEGER NOT NULL, UNIQUE (b, a));
      CREATE TABLE child (id INTEGER PRIMARY KEY, parent_id INTEGER, x INTEGER, y INTEGER,
        FOREIGN KEY (parent_id) REFERENCES parent (id), FOREIGN KEY (y, x) REFERENCES parent (b, a));
      INSERT INTO parent VALUES (1, 1, 2), (2, 2, 1), (3, 3, 3), (4, 4, 4);
      INSERT INTO child VALUES (1, NULL, 1, 2), (2, 3, NULL, 4), (3, NULL, 2, NULL)`,
    );
    const file = await extracted(db, { start: 'child' });
    expect([file.ids('child'), file.ids('parent')]).toEqual([
      [1, 2, 3],
      [1, 3],
    ]);
  });

  test('a type column gives one relationship for each table that it can name', async () => {
    const db = await databaseOn(
      engine,
      `
      CREATE TABLE post (id INTEGER PRIMARY KEY); CREATE TABLE photo (id INTEGER PRIMARY KEY); CREATE TABLE remark (id INTEGER PRIMARY KEY, kind VARCHAR(9), target INTEGER);
      INSERT INTO post VALUES (1), (2); INSERT INTO photo VALUES (1), (2); INSERT INTO remark VALUES (1, 'post', 1), (2, 'photo', 2), (3, 'photo', 1), (4, 'photo', 9)`,
    );
    for (const table of ['post', 'photo'])
      relate(`on_${table}`, table, 'remark', `'${table}' = kind`, 'id = target');
    const file = await extracted(db, { start: 'remark', where: 'id < 3' });
    expect([file.ids('post'), file.ids('photo')]).toEqual([[1], [2]]);
    expect((await extracted(db, { start: 'photo', where: 'id = 1' })).ids('remark')).toEqual([3]);
    const { status, stdout } = runKinset(['definitions', 'check', db.path]);
    expect([status, stdout]).toEqual([1, expect.stringMatching(/on_photo .* 1\non_post .* 0\n/)]);
  });

  test('a table without a key keeps its duplicates, even when two paths lead to them', async () => {
    const db = await databaseOn(
      engine,
      `
      CREATE TABLE account (id INTEGER PRIMARY KEY); CREATE TABLE transfer (payer INTEGER, payee INTEGER, note TEXT, FOREIGN KEY (payer) REFERENCES account (id), FOREIGN KEY (payee) REFERENCES account (id));
      INSERT INTO account VALUES (1), (2), (3); INSERT INTO transfer VALUES (1, 1, NULL), (1, 1, NULL), (2, 1, 'x'), (2, 1, 'x'), (2, 1, 'x'), (2, 3, 'y')`,
    );
    const file = await extracted(db, { start: 'account', where: 'id = 1' });
    expect(file.ids('transfer')).toEqual([1, 1, 2, 2, 2]);
    const copy = await databaseOn(engine);
    await inserted(file, copy, { create: true });
    expect(await copy.rows('SELECT count(*) FROM transfer')).toEqual([['5']]);
  });

  test('the report says why a table is empty, and what a limit or a row list left out', async () => {
    const db = await databaseOn(
      engine,
      `${TEAMS} CREATE TABLE lone (id INTEGER); CREATE TABLE rule (id INTEGER PRIMARY KEY); INSERT INTO rule VALUES (1), (2), (3), (4), (5), (6)`,
    );
    access(
      [
        'team',
        { name: 'player', where: 'fee > 99' },
        'lone',
        { name: 'rule', reference: true, everyNth: 2, rowLimit: 2 },
        'gone',
      ],
      { rowList: fileWith('1; 77;\n') },
    );
    const { report, ids } = await extracted(db);
    expect(Object.fromEntries(report.tables.map(({ name, why }) => [name, why]))).toEqual({
      player: expect.stringContaining('filtered out'),
      lone: expect.stringContaining('not reached'),
    });
    expect([ids('rule'), report.keysNotFound, report.warnings[0]]).toEqual([
      [2, 4],
      ['77'],
      'gone is not in this database. It is left out.',
    ]);

    access(['player', { name: 'team', rowLimit: 1 }]);
    expect((await extracted(db)).report.findings).toEqual([
      expect.stringMatching(/team kept out at least 1 row, whose children have no parent/),
    ]);
  });

  test('many keys are asked for in several queries', async () => {
    const db = await databaseOn(
      engine,
      `CREATE TABLE p (id VARCHAR(9) PRIMARY KEY); CREATE TABLE c (id INTEGER PRIMARY KEY, p VARCHAR(9), FOREIGN KEY (p) REFERENCES p (id));
      INSERT INTO p SELECT concat('k', n) FROM ${series(engine, 5000)};
      INSERT INTO c SELECT n, concat(${engine === 'MariaDB' ? "IF(n > 5000, 'K', 'k')" : "'k'"}, n % 5000 + 1) FROM ${series(engine, 10_000)}`,
    );
    expect((await extracted(db, { start: 'c' })).counts).toEqual({ c: 10_000, p: 5000 });
  });
});

onEach(SERVERS, (engine) => {
  test('a user who may only read gets all tables as of one moment', async () => {
    const db = await databaseOn(engine, TEAMS);
    const [user, isPostgres] = [`reader_${db.name}`, engine === 'PostgreSQL'];
    await db.run(
      isPostgres
        ? `CREATE ROLE ${user} LOGIN PASSWORD '${PASSWORD}'; ALTER ROLE ${user} SET default_transaction_read_only = on; REVOKE TEMPORARY ON DATABASE ${db.name} FROM PUBLIC; GRANT SELECT ON team, player TO ${user}`
        : `CREATE USER ${user} IDENTIFIED BY '${PASSWORD}'; GRANT SELECT ON ${db.name}.* TO ${user}`,
    );
    // The start table's query waits for a lock, and meanwhile the children change.
    const [lock, unlock, waiting] = isPostgres
      ? [
          'pg_advisory_lock(1)',
          'pg_advisory_unlock(1)',
          "SELECT 1 FROM pg_locks WHERE locktype = 'advisory' AND NOT granted",
        ]
      : [
          `GET_LOCK('${user}', 20)`,
          `RELEASE_LOCK('${user}')`,
          "SELECT 1 FROM information_schema.processlist WHERE state = 'User lock'",
        ];
    await db.run(`SELECT ${lock}`);
    const reader = { path: db.path.replace(/\/\/\w+:/, `//${user}:`) };
    const running = extracted(reader, {
      start: 'team',
      where: isPostgres ? `${lock}::text IS NOT NULL` : `${lock} + id > 0`,
    });
    await expect.poll(() => db.rows(waiting), { timeout: 10_000 }).toHaveLength(1);
    await db.run(`DELETE FROM player; SELECT ${unlock}`);
    expect((await running).counts).toEqual({ team: 3, player: 3 });
  });
});

test('a table that postgres_fdw spreads over three servers is one table, with each row once', async () => {
  const db = await databaseOn(
    'PostgreSQL',
    `CREATE EXTENSION postgres_fdw; CREATE TABLE customer (id int PRIMARY KEY); INSERT INTO customer SELECT generate_series(1, 30);
    CREATE TABLE sale (id int NOT NULL, customer_id int, note text) PARTITION BY HASH (id)`,
  );
  const servers = await Promise.all([0, 1, 2].map(() => startPostgres()));
  for (const [number, server] of servers.entries()) {
    cleanUp(() => server.remove());
    const shard = await databaseOn(
      'PostgreSQL',
      'CREATE TABLE part (id int PRIMARY KEY, customer_id int, note text)',
      server.url,
    );
    const { hostname, port, username } = new URL(server.url);
    await db.run(`CREATE SERVER s${number} FOREIGN DATA WRAPPER postgres_fdw OPTIONS (host '${hostname}', port '${port}', dbname '${shard.name}');
      CREATE USER MAPPING FOR CURRENT_USER SERVER s${number} OPTIONS (user '${username}', password '${PASSWORD}');
      CREATE FOREIGN TABLE sale${number} PARTITION OF sale FOR VALUES WITH (MODULUS 3, REMAINDER ${number}) SERVER s${number} OPTIONS (table_name 'part')`);
  }
  await db.run("INSERT INTO sale SELECT n, n % 30 + 1, 'sale ' || n FROM generate_series(1, 900) AS n");
  relate('bought', 'customer', 'sale', 'id = customer_id');
  const file = await extracted(db, { start: 'customer', where: 'id <= 10' });
  expect(file.report.tables.map(({ name }) => name)).toEqual(['customer', 'sale']);
  expect(file.ids('sale')).toEqual(
    Array.from({ length: 900 }, (_, index) => index + 1).filter((n) => n % 30 < 10),
  );
  expect((await extracted(db, { start: 'sale', where: 'id <= 3' })).ids('customer')).toEqual([2, 3, 4]);
});

test('awkward names survive the file and come back, and one name in two schemas is two tables', async () => {
  const tables = `CREATE SCHEMA other; CREATE TABLE "Foo" (id int PRIMARY KEY, "ID" int, "_rowid_" text, "a ""b" text);
    CREATE TABLE foo ("select" int PRIMARY KEY REFERENCES "Foo"); CREATE TABLE other.foo (id int REFERENCES public.foo); CREATE TABLE kinset_rows (id int REFERENCES foo);`;
  const db = await databaseOn(
    'PostgreSQL',
    `${tables} INSERT INTO "Foo" VALUES (1, 2, 'r', 'q'); INSERT INTO foo VALUES (1); INSERT INTO other.foo VALUES (1), (1); INSERT INTO kinset_rows VALUES (1)`,
  );
  const file = await extracted(db, { start: 'Foo' });
  expect(file.counts).toEqual({ Foo: 1, foo: 1, 'other.foo': 2, kinset_rows: 1 });
  for (const [copy, settings] of [
    [await databaseOn('PostgreSQL'), { create: true }],
    [await databaseOn('PostgreSQL', tables), {}],
  ]) {
    expect((await inserted(file, copy, settings)).state).toBe('done');
    expect(
      await copy.rows(
        'SELECT "Foo".*, foo.*, (SELECT count(*) FROM other.foo), (SELECT id FROM kinset_rows) FROM "Foo", foo',
      ),
    ).toEqual([['1', '2', 'r', 'q', '1', '2', '1']]);
  }
  const lite = await databaseOn('SQLite');
  expect((await inserted(file, lite, { create: true })).state).toBe('done');
  expect(
    await lite.rows('SELECT "ID~2", "select", (SELECT count(*) FROM "other.foo") FROM Foo, "foo~2"'),
  ).toEqual([['2', '1', '2']]);
});

test('an extract is a private SQLite file that the browser opens, with exact criteria and sorts on long decimals', async () => {
  const values = [
    '-12345678901234567890.5',
    '-3',
    '9.5',
    '100',
    '12345678901234567890.1',
    '12345678901234567890.2',
  ];
  const db = await databaseOn(
    'PostgreSQL',
    `${TEAMS} CREATE TABLE debt (id int PRIMARY KEY, team_id int REFERENCES team, amount numeric(38,1));
    INSERT INTO debt VALUES ${values
      .toReversed()
      .map((value, index) => `(${index}, 1, ${value})`)
      .join()}`,
  );
  const file = await extracted(db, { start: 'team' });
  expect([
    statSync(file.path).mode & 0o777,
    readdirSync(dirname(file.path)).filter((name) => name.endsWith('.part')),
  ]).toEqual([0o600, []]);
  const app = await browse(file, 'debt', { options: { columnWidth: 30 }, commands: 'SORT amount' });
  const amounts = () => app.screen.match(/-?\d+\.\d$/gm).map((text) => text.replace(/\.0$/, ''));
  expect(amounts()).toEqual(values);
  for (const [where, expected] of [
    ['amount > 12345678901234567890.1', values.slice(5)],
    ['amount < 10 AND id >= 0', values.slice(0, 3)],
    ['debt.amount BETWEEN -5 AND 1e2', values.slice(1, 4)],
    ['(0 > amount)', values.slice(0, 2)],
    ["amount IN (12345678901234567890.20, '9.5')", [values[2], values[5]]],
  ]) {
    await app.command(`WHERE ${where}`);
    expect(amounts(), where).toEqual(expected);
  }
  await app.command('JOIN team');
  expect(app.screen).toContain('Otters');
  await app.command('EDIT team');
  await app.expectMessage('is an extract, which cannot be changed');
  expect((await extracted(file, { start: 'debt', where: 'amount < 0' })).counts).toEqual({
    debt: 2,
    team: 1,
  });
});

test('variables are SQL text with defaults, and one without a value is an error', async () => {
  const db = newDatabase(TEAMS);
  access([{ name: 'team', where: "t.id > :least AND name <> ':least' -- :remark", correlation: 't' }], {
    variables: [{ name: 'least', default: '2' }, { name: 'unused' }],
  });
  await expect(extracted(db)).rejects.toThrow(':unused has no default');
  expect((await extracted(db, { definition: 'TEST', variables: { unused: '0' } })).ids('team')).toEqual([3]);
  expect(
    (await extracted(db, { definition: 'TEST', variables: { unused: '0', LEAST: '1' } })).ids('team'),
  ).toEqual([2, 3]);
  await expect(extracted(db, { definition: 'TEST', variables: { last: '1' } })).rejects.toThrow(
    'no variable :last. Did you mean least?',
  );
});

test('a row list may be joined by the rows that meet the criteria, and its faults have their line', async () => {
  const db = newDatabase(TEAMS);
  access([{ name: 'player', where: 'fee > 30' }]);
  const listed = (text, withCriteria) =>
    extracted(db, { definition: 'TEST', rowList: fileWith(text), withCriteria });
  expect((await listed('1, 71;')).counts).toEqual({ player: 1 });
  expect((await listed('1, 71; 2, 73', true)).counts).toEqual({ player: 2 });
  await expect(listed('1, 71;\n1,72;')).rejects.toThrow(/line 2: each row must have 2 values/);
  await expect(listed("1, 71;\n\n1, 'x';")).rejects.toThrow(/line 3: "x" is not a number/);
});

test('schema drift is an error where it would change the rows, and a warning elsewhere', async () => {
  const db = newDatabase(`${TEAMS} CREATE VIEW teams AS SELECT * FROM team`);
  const path = { name: 'plays_for', parent: 'team', child: 'player' };
  access(
    [
      {
        name: 'team',
        columns: [
          { name: 'coach', hidden: true },
          { name: 'city', type: 'TEXT' },
        ],
      },
      'player',
    ],
    { relationships: [{ ...path, name: 'old' }] },
  );
  expect((await extracted(db)).report.warnings).toEqual([
    'team no longer has the column coach.',
    'team.city was TEXT and is now VARCHAR(20).',
    'New to the definition, and followed: plays_for.',
    'In the definition, but unknown in this database: old.',
  ]);
  access([{ name: 'team', columns: [{ name: 'coach', predicate: '= 1' }] }]);
  await expect(extracted(db)).rejects.toThrow('use the column coach, which it no longer has');
  access(['team', 'player'], { relationships: [{ ...path, columns: 'name = team_name' }] });
  await expect(extracted(db)).rejects.toThrow('plays_for changed in the database');
  expect((await extracted(db, { definition: 'TEST', rebuild: true })).counts.player).toBe(3);
  access(['team', 'teams']);
  await expect(extracted(db)).rejects.toThrow('both show rows of team');
});

test("an exit turns one side's values into the other's, and runs only from the profile's folder", async () => {
  const db =
    newDatabase(`CREATE TABLE part (id INTEGER PRIMARY KEY, maker TEXT, number INTEGER); CREATE TABLE stock (id INTEGER PRIMARY KEY, code TEXT);
    INSERT INTO part VALUES (1, 'ab', 7), (2, 'cd', 8), (3, 'skip', 9); INSERT INTO stock VALUES (1, 'AB-7'), (2, 'CD-8'), (3, 'SKIP-9')`);
  const module = fileWith(
    `export const toChild = ([maker, number]) => (maker === 'skip' ? 4 : [maker.toUpperCase() + '-' + number]);
     export const toParent = ([code]) => (code.startsWith('SKIP') ? 8 : [code.slice(0, 2).toLowerCase(), Number(code.slice(3))]);`,
    'codes.mjs',
  );
  define({
    kind: 'relationship',
    name: 'coded',
    parent: 'part',
    child: 'stock',
    exit: 'codes.mjs',
    match: [{ parent: 'maker', child: 'code' }, { parent: 'number' }],
  });
  await expect(extracted(db, { start: 'part' })).rejects.toThrow('your profile names no exitFolder');
  new Profile().setOptions({ exitFolder: dirname(module) });
  expect((await extracted(db, { start: 'part' })).ids('stock')).toEqual([1, 2]);
  expect((await extracted(db, { start: 'stock', where: 'id = 2' })).ids('part')).toEqual([2]);
  await expect(extracted(db, { start: 'stock' })).rejects.toThrow(
    'toParent in the exit codes.mjs stopped the process',
  );
  expect((await browse(db, 'stock', { commands: 'JOIN part' })).screen).toMatch(/1 ab +7/);
});

test("SQLite's own oddities are kept: collations, bytes that are not UTF-8, and UTF-16 files", async () => {
  for (const encoding of ['UTF-8', 'UTF-16le']) {
    const db =
      newDatabase(`PRAGMA encoding = '${encoding}'; CREATE TABLE p (id TEXT COLLATE NOCASE PRIMARY KEY, odd); CREATE TABLE c (id INTEGER PRIMARY KEY, p TEXT REFERENCES p);
      INSERT INTO p VALUES ('abc', ${encoding === 'UTF-8' ? "CAST(x'e9ff' AS TEXT)" : "'é'"}), ('z', 1); INSERT INTO c VALUES (1, 'abc'), (2, 'ABC'), (3, 'z')`);
    const file = await extracted(db, { start: 'p', where: "id = 'abc'" });
    expect(file.ids('c'), encoding).toEqual([1, 2]);
    const copy = newDatabase('');
    expect((await inserted(file, copy, { create: true })).state).toBe('done');
    expect(copy.rows('SELECT hex(odd), typeof(odd) FROM p')).toEqual([
      [encoding === 'UTF-8' ? 'E9FF' : 'C3A9', 'text'],
    ]);
  }
});
