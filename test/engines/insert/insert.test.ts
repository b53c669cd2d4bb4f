import { expect, test } from 'vitest';
import { rowResults } from '../../../src/engines/insert/row-results';
import { job } from '../../../src/engines/jobs/jobs';
import { newDatabase } from '../../support/databases';
import { databaseOn, ENGINES, onEach, series, TEAMS } from '../../support/engines';
import { define, extracted, inserted, runAgain } from '../../support/subsets';

const EMPTY_TEAMS = TEAMS.replace(/INSERT[^]*/, '');
const teams = () => extracted(newDatabase(TEAMS), { start: 'team' });
const figures = ({ report }) => [report.inserted, report.updated, report.discarded];
const statuses = (id, all = false) =>
  Array.from(
    rowResults(job(id).request, all),
    ({ table, values, status }) => `${table.name} ${values[0]} ${status}`,
  );

/** A cycle in which neither side may be NULL, beside a table with two references to itself. */
function cycles(engine, check = '') {
  const later = engine !== 'SQLite';
  return `CREATE TABLE shop (id INTEGER NOT NULL PRIMARY KEY, boss INTEGER NOT NULL ${later ? '' : 'REFERENCES clerk (id)'});
    CREATE TABLE clerk (id INTEGER NOT NULL PRIMARY KEY, shop INTEGER NOT NULL, mentor INTEGER, deputy INTEGER, ${check}
      FOREIGN KEY (shop) REFERENCES shop (id), FOREIGN KEY (mentor) REFERENCES clerk (id), FOREIGN KEY (deputy) REFERENCES clerk (id));
    ${later ? 'ALTER TABLE shop ADD FOREIGN KEY (boss) REFERENCES clerk (id);' : ''}`;
}
const clerks = () =>
  extracted(
    newDatabase(`${cycles('SQLite')} PRAGMA foreign_keys = OFF; INSERT INTO shop VALUES (1, 2), (2, 3), (3, 5);
      INSERT INTO clerk VALUES (1, 1, 2, 1), (2, 1, 1, NULL), (3, 2, NULL, 1), (4, 2, 3, NULL), (5, 3, NULL, NULL), (6, 1, 4, NULL)`),
    { start: 'shop' },
  );

onEach(ENGINES, (engine) => {
  test('each mode does what it says with a key that is there and one that is not', async () => {
    const file = await teams();
    for (const [mode, expected, names] of [
      ['insert', [2, 0, 1], 'Old Herons Moles'],
      ['update', [0, 1, 2], 'Otters'],
      ['both', [2, 1, 0], 'Otters Herons Moles'],
    ]) {
      const db = await databaseOn(engine, `${EMPTY_TEAMS} INSERT INTO team VALUES (1, 'Old', NULL)`);
      expect(figures(await inserted(file, db, { mode, tableModes: { player: 'skip' } })), mode).toEqual(
        expected,
      );
      expect((await db.rows('SELECT name FROM team ORDER BY id')).join(' ')).toBe(names);
    }
  });

  test('a refused row is discarded with its reason, takes its children along, and goes in on a retry', async () => {
    const db = await databaseOn(engine, `${EMPTY_TEAMS} INSERT INTO team VALUES (9, 'Herons', NULL)`);
    const outcome = await inserted(await teams(), db);
    expect([outcome.state, figures(outcome), statuses(outcome.id)]).toEqual([
      'findings',
      [4, 0, 2],
      ['team 2 DB ERROR', 'player 2 RI ERROR'],
    ]);
    await db.run('DELETE FROM team WHERE id = 9');
    expect(figures(await runAgain(outcome.id))).toEqual([6, 0, 0]);
    expect(statuses(outcome.id, true).map((text) => text.replace(/.* OK: /, ''))).toEqual([
      '1',
      '3',
      '1',
      '2',
      '2',
      '4',
    ]);
    await expect(runAgain(outcome.id)).rejects.toThrow('nothing left to do');
  });

  test('the run stops at the row that reaches the discard limit, and a restart goes on after it', async () => {
    const file = await extracted(
      newDatabase(
        `CREATE TABLE t (id INTEGER PRIMARY KEY); INSERT INTO t SELECT n FROM ${series('SQLite', 100)}`,
      ),
      { start: 't' },
    );
    const db = await databaseOn(engine, 'CREATE TABLE t (id INTEGER PRIMARY KEY, CHECK (id % 10 <> 0))');
    const outcome = await inserted(file, db, { discardLimit: 3, commitEvery: 25 });
    expect([outcome.summary, await db.rows('SELECT count(*), max(id) FROM t')]).toEqual([
      expect.stringContaining('limit of 3 discards'),
      [['27', '29']],
    ]);
    expect(statuses(outcome.id, true).slice(28, 31)).toEqual([
      't 29 OK: 2',
      't 30 DB ERROR',
      't 31 UNPROCESSED',
    ]);
    expect(figures(await runAgain(outcome.id, { discardLimit: 0 }))).toEqual([90, 0, 10]);
  });

  test('interlocking cycles load whole, with the keys in force afterwards, and can be refreshed', async () => {
    const [file, db] = [await clerks(), await databaseOn(engine, cycles(engine))];
    expect(figures(await inserted(file, db, { commitEvery: 1 }))).toEqual([9, 0, 0]);
    await db.run('UPDATE clerk SET deputy = 5');
    expect(figures(await inserted(file, db, { mode: 'both', lockTables: true }))).toEqual([0, 9, 0]);
    await db.run('INSERT INTO clerk VALUES (7, 1, NULL, NULL)');
    const refresh = await inserted(file, db, { deleteFirst: true });
    expect([
      refresh.report.deleted,
      figures(refresh),
      await db.rows('SELECT count(*), sum(deputy) FROM clerk'),
    ]).toEqual([10, [9, 0, 0], [['6', '2']]]);
  });

  test('in a cycle, a refused row costs only the rows that need it', async () => {
    const db = await databaseOn(engine, cycles(engine, 'CHECK (id <> 3),'));
    const outcome = await inserted(await clerks(), db);
    expect(statuses(outcome.id).sort()).toEqual([
      'clerk 3 DB ERROR',
      'clerk 4 RI ERROR',
      'clerk 6 RI ERROR',
      'shop 2 RI ERROR',
    ]);
    expect((await db.rows('SELECT id FROM clerk ORDER BY 1')).join()).toBe('1,2,5');
  });

  test('emptying is refused while a table outside the file depends on the rows', async () => {
    const db = await databaseOn(
      engine,
      `${TEAMS} CREATE TABLE fan (team_id INTEGER, FOREIGN KEY (team_id) REFERENCES team (id) ON DELETE CASCADE); INSERT INTO fan VALUES (3)`,
    );
    const file = await teams();
    expect((await inserted(file, db, { deleteFirst: true })).summary).toContain(
      'rows of fan, which is not being loaded',
    );
    await db.run('UPDATE fan SET team_id = NULL');
    expect(figures(await inserted(file, db, { deleteFirst: true }))).toEqual([6, 0, 0]);
  });

  test('computed columns are left out, identity values are kept, and new rows are numbered past them', async () => {
    const id = {
      SQLite: 'INTEGER PRIMARY KEY AUTOINCREMENT',
      PostgreSQL: 'int GENERATED ALWAYS AS IDENTITY PRIMARY KEY',
      MariaDB: 'int AUTO_INCREMENT PRIMARY KEY',
    }[engine];
    const db = await databaseOn(
      engine,
      `CREATE TABLE t (id ${id}, n INTEGER DEFAULT 7, twice INTEGER GENERATED ALWAYS AS (n * 2) STORED); INSERT INTO t (n) VALUES (1), (2), (3)`,
    );
    const [file, copy] = [await extracted(db, { start: 't', where: 'n > 1' }), await databaseOn(engine)];
    expect((await inserted(file, copy, { create: true })).state).toBe('done');
    await copy.run('INSERT INTO t (n) VALUES (4)');
    expect((await copy.rows('SELECT * FROM t ORDER BY id')).join(' ')).toBe('2,2,4 3,3,6 4,4,8');
  });

  test('rows that share a key of the directory replace the rows that have it, one for one', async () => {
    const table = 'CREATE TABLE t (k INTEGER, v VARCHAR(9));';
    define({ kind: 'key', table: 't', columns: ['k'] });
    const file = await extracted(
      newDatabase(
        `${table} INSERT INTO t VALUES (1, 'a'), (2, 'c'), (1, 'b'), (2, 'd'), (2, 'e'), (3, 'f'), (4, 'g'), (4, 'h')`,
      ),
      { start: 't' },
    );
    const db = await databaseOn(
      engine,
      `${table} INSERT INTO t VALUES (1, 'old'), (2, 'old'), (2, 'old'), (3, 'old'), (3, 'old')`,
    );
    const outcome = await inserted(file, db, { mode: 'both', commitEvery: 2 });
    expect([figures(outcome), statuses(outcome.id)]).toEqual([[3, 4, 1], ['t 1 DUP PK']]);
    expect((await db.rows('SELECT * FROM t ORDER BY 1, 2')).join(' ')).toBe(
      '1,a 2,c 2,d 2,e 3,f 3,old 4,g 4,h',
    );
  });

  test("a destination's triggers fire and are named; a source's are created only on request, after the rows", async () => {
    const trigger = {
      SQLite: 'CREATE TRIGGER noted AFTER INSERT ON team BEGIN UPDATE team SET city = NULL; END',
      PostgreSQL: `CREATE FUNCTION blank() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.city = NULL; RETURN NEW; END'; CREATE TRIGGER noted BEFORE INSERT ON team FOR EACH ROW EXECUTE FUNCTION blank()`,
      MariaDB: 'CREATE TRIGGER noted BEFORE INSERT ON team FOR EACH ROW SET NEW.city = NULL',
    }[engine];
    const db = await databaseOn(
      engine,
      `${TEAMS} CREATE VIEW cities AS SELECT city FROM team WHERE city IS NOT NULL; ${trigger}`,
    );
    const [file, plain, full] = [
      await extracted(db, { start: 'team' }),
      await databaseOn(engine),
      await databaseOn(engine),
    ];
    expect((await inserted(file, plain, { create: true })).report.created.join()).not.toMatch(
      /view|trigger|function/,
    );
    expect(
      (await inserted(file, full, { create: true, extras: ['triggers', 'views'] })).report.findings,
    ).toEqual([]);
    expect(await full.rows('SELECT count(*) FROM cities')).toEqual([['2']]);
    expect((await inserted(file, full, { deleteFirst: true })).lines).toContain(
      'team has triggers, which were in force: noted.',
    );
    expect(await full.rows('SELECT count(*) FROM cities')).toEqual([['0']]);
  });

  test('a dry run counts what would happen, and changes nothing', async () => {
    const db = await databaseOn(
      engine,
      "CREATE TABLE team (id INTEGER PRIMARY KEY, name VARCHAR(20)); INSERT INTO team VALUES (1, 'Old')",
    );
    const outcome = await inserted(await teams(), db, { create: true, mode: 'both', control: undefined });
    expect([figures(outcome), outcome.report.created[0], outcome.report.findings[0]]).toEqual([
      [5, 1, 0],
      'table player',
      expect.stringContaining('no column for city'),
    ]);
    expect(await db.rows('SELECT * FROM team')).toEqual([['1', 'Old']]);
  });
});

test('a value that a column cannot take is discarded and marked, and one that loses digits is counted', async () => {
  const file = await extracted(
    newDatabase(`CREATE TABLE t (id INTEGER PRIMARY KEY, n INTEGER, price DECIMAL(5,2), at TIMESTAMP);
    INSERT INTO t VALUES (1, 'many', 1, NULL), (2, 2, 1.005, '2020-01-01 10:00:00.5'), (3, NULL, 1, NULL), (4, 4, 1.5, '2020-01-01 10:00:00.000')`),
    { start: 't' },
  );
  const outcome = await inserted(
    file,
    await databaseOn(
      'PostgreSQL',
      'CREATE TABLE t (id int, n int NOT NULL, price numeric(5,2), at timestamp(0))',
    ),
  );
  expect(
    Array.from(rowResults(job(outcome.id).request, false), ({ status, values }) => [status, values[1]]),
  ).toEqual([
    ['CONV ERROR', '>many'],
    ['CONV ERROR', '>NULL'],
  ]);
  expect([outcome.canRetry, outcome.report.findings]).toEqual([
    false,
    ['t.price changed 1 value to fit its type.', 't.at changed 1 value to fit its type.'],
  ]);
});

test("an orphan is discarded even where SQLite's key is checked only by the commit", async () => {
  const tables =
    'CREATE TABLE p (id INTEGER PRIMARY KEY); CREATE TABLE c (id INTEGER PRIMARY KEY, p REFERENCES p DEFERRABLE INITIALLY DEFERRED);';
  const file = await extracted(
    newDatabase(
      `${tables} PRAGMA foreign_keys = OFF; INSERT INTO p VALUES (1); INSERT INTO c VALUES (1, 1), (2, 2)`,
    ),
    { start: 'c' },
  );
  expect(statuses((await inserted(file, newDatabase(tables))).id)).toEqual(['c 2 RI ERROR']);
  const { state, report } = await inserted(file, await databaseOn('PostgreSQL'), { create: true });
  expect([state, report.findings]).toEqual([
    'findings',
    [expect.stringMatching(/foreign key c_p_fkey could not be created. Key \(p\)=\(2\) is not present/)],
  ]);
});

test('a sequence that cannot be advanced is reported', async () => {
  const db = await databaseOn(
    'PostgreSQL',
    "CREATE SEQUENCE few MAXVALUE 2; CREATE TABLE team (id int DEFAULT nextval('few'), name text, city text)",
  );
  expect((await inserted(await teams(), db, { tableModes: { player: 'skip' } })).report.findings).toEqual([
    expect.stringMatching(/sequence few was not advanced.*out of bounds/),
  ]);
});

test('a job whose file has been replaced cannot go on', async () => {
  const [file, db] = [await teams(), newDatabase(TEAMS)];
  const { id } = await inserted(file, db);
  await extracted(db, { start: 'team', output: file.path, replace: true }).catch(() => undefined);
  expect((await runAgain(id)).summary).toContain('has changed since the job began');
});
