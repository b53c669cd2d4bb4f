import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, inject, test } from 'vitest';
import { cleanUp } from '../support/clean-up';
import { scratchPath } from '../support/databases';
import {
  connectServer,
  databaseOn,
  nameOf,
  onEach,
  SERVERS,
  sourceOf,
  TEAMS,
  series,
} from '../support/engines';
import { edit, open } from '../support/in-memory';
import { openKinset, runKinset, startKinset } from '../support/in-terminal';
import { freePort, PASSWORD, startMariadb, startPostgres } from '../support/server-processes';
import { shop } from '../support/shop';

const withoutPassword = (url) => url.replace(`:${PASSWORD}`, '');
const select = (address, more) => runKinset(['sql', address, 'SELECT 1'], more);
const refused = (text) => ({ status: 2, stdout: '', stderr: expect.stringMatching(text) });

function everythingStored() {
  return readdirSync(process.env.KINSET_HOME, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => readFileSync(`${entry.parentPath}/${entry.name}`, 'latin1'))
    .join();
}

onEach(SERVERS, (engine) => {
  const isPostgres = engine === 'PostgreSQL';
  async function ownServer(options) {
    const server = await (isPostgres ? startPostgres : startMariadb)(options);
    cleanUp(() => server.remove());
    return server;
  }

  test('a wrong or missing password, a closed port and an unknown database each name the cause', async () => {
    const { path } = await databaseOn(engine);
    const wrong = select(path.replace(PASSWORD, 'mistaken'));
    expect(wrong).toMatchObject(refused(/refused the password for \w+/));
    expect(wrong.stderr).not.toContain('mistaken');
    expect(select(withoutPassword(path), { env: { HOME: process.env.KINSET_HOME } })).toMatchObject(
      refused(/wants a password/),
    );
    expect(select(path.replace(/:\d+\//, `:${await freePort()}/`))).toMatchObject(
      refused(/127\.0\.0\.1:\d+: the connection was refused/),
    );
    expect(select(`${path}x`)).toMatchObject(refused(/database .test_\w+x./));
    expect(select(path.replace(PASSWORD, `${PASSWORD}/#`)).stderr).toMatch(/^(?!.*pw-).*not a valid URL/);
  });

  test('a password comes from the usual variable or file, or from a prompt, and is stored nowhere', async () => {
    const db = await databaseOn(engine, TEAMS);
    const address = withoutPassword(db.path);
    const env = { HOME: process.env.KINSET_HOME };
    const prompted = startKinset(['edit', address, 'team'], { env });
    await prompted.expectText('Password for');
    prompted.send(`${PASSWORD}\r`);
    await prompted.expectText('Otters');
    const app = await openKinset([db.path]);
    await app.command(`ISQL SELECT 1 AS "password ${PASSWORD}"; RUN`);
    await app.command('=S; CLEAR; =X');
    await app.exited;
    const again = await openKinset([], { env });
    await again.type(`${PASSWORD}\r`);
    await again.command('BROWSE team');
    expect(again.screen).toContain('Otters');
    expect(everythingStored()).toContain(address);
    expect(everythingStored() + prompted.output + again.output).not.toContain(PASSWORD);
    expect(runKinset(['connections', 'add', 'mine', db.path])).toMatchObject(
      refused(/^(?!.*pw-).*never saved/),
    );

    expect(select(address, { env: { [isPostgres ? 'PGPASSWORD' : 'MYSQL_PWD']: PASSWORD } }).status).toBe(0);
    const [file, text] = isPostgres
      ? ['.pgpass', `*:*:*:postgres:${PASSWORD}\n`]
      : ['.my.cnf', `[client]\npassword="${PASSWORD}"\n`];
    writeFileSync(scratchPath(file), text, { mode: 0o600 });
    expect(select(address, { env }).status).toBe(0);
  });

  test('a role with SELECT only can browse and export, and is told why it cannot change', async () => {
    const db = await databaseOn(engine, TEAMS);
    const role = `r${db.name}`;
    await db.run(
      isPostgres
        ? `CREATE ROLE ${role} LOGIN PASSWORD 'x'; GRANT SELECT ON team, player TO ${role}`
        : `CREATE USER ${role} IDENTIFIED BY 'x'; GRANT SELECT ON ${db.name}.* TO ${role}`,
    );
    const app = await edit({ path: db.path.replace(/\/\/.*@/, `//${role}:x@`) }, 'team', {
      commands: `JOIN player; EXPORT ${scratchPath('out.csv')}`,
    });
    await app.expectMessage('2 rows exported');
    await app.command('CHANGE Otters Seals IN name');
    await app.expectMessage(
      /no permission to change team|Permission is missing: (UPDATE|SELECT with locking)/,
    );
  });

  test('a server that stops in the middle of an edit: the message is true, and the session goes on afterwards', async () => {
    const server = await ownServer();
    const db = await databaseOn(engine, TEAMS, server.url);
    const app = await edit(db, 'team', { commands: 'CHANGE Bergen Kept; AUTOCOMMIT OFF; CHANGE Moles Lost' });
    await server.stop();
    await app.command('COMMIT');
    await app.expectMessage(
      new RegExp(`connection to ${nameOf(engine)} was lost.*uncommitted changes were rolled back`),
    );
    await app.command('RESORT');
    await app.expectMessage('connection was refused');
    await server.start();
    await app.command('TOP');
    expect(app.screen).toMatch(/Kept[^]*Moles/);

    await app.command('AUTOCOMMIT ON');
    await server.stop();
    await app.overtype({ row: 'Moles', column: 'city' }, 'Later');
    expect(app.flag('Later')).toBe('E');
    await server.start();
    await app.command('RETRY');
    await app.expectMessage('is open again');
    expect((await (await connectServer(db.path)).rows('SELECT city FROM team ORDER BY id')).flat()).toEqual([
      'Kept',
      'Ürümqi',
      'Later',
    ]);
  });

  test('a session that is killed with uncommitted changes says so, although it reconnects at once', async () => {
    const db = await databaseOn(engine, TEAMS);
    const app = await edit(db, 'team', { commands: 'AUTOCOMMIT OFF; CHANGE Moles Voles' });
    const others = isPostgres
      ? 'SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()'
      : 'SELECT id FROM information_schema.processlist WHERE db = database() AND id <> connection_id()';
    for (const [id] of await db.rows(others))
      await db.run(isPostgres ? `SELECT pg_terminate_backend(${id}, 5000)` : `KILL ${id}`);
    await app.press('F3');
    await app.expectMessage(/was lost.*were rolled\s+back/);
    expect([app.hasEnded, app.flag('Moles')]).toEqual([false, '']);
  });

  test('TLS options are honoured', async () => {
    const plain = await databaseOn(engine);
    // MySQL makes a certificate for itself.
    if (nameOf(engine) !== 'MySQL')
      expect(select(`${plain.path}?sslmode=require`)).toMatchObject(refused(/does not support (SSL|secure)/));
    const server = await ownServer({ tls: true });
    const { path } = await databaseOn(engine, undefined, server.url);
    const cipher = isPostgres
      ? 'SELECT cipher FROM pg_stat_ssl WHERE pid = pg_backend_pid()'
      : "SHOW STATUS LIKE 'Ssl_cipher'";
    expect(runKinset(['sql', path, cipher]).stdout).toContain('TLS_');
    expect(select(`${path}?sslmode=verify-ca`)).toMatchObject(refused(/self.signed/));
    const root = `sslrootcert=${server.certificate}`;
    expect(select(`${path}?sslmode=verify-ca&${root}`).status).toBe(0);
    expect(select(`${path}?sslmode=verify-full&${root}`)).toMatchObject(refused(/does not match/));
    expect(select(`${path.replace('127.0.0.1', 'localhost')}?sslmode=verify-full&${root}`).status).toBe(0);
  });

  test('a statement timeout in the URL ends a slow statement', async () => {
    const { path } = await databaseOn(engine);
    const slow = isPostgres
      ? 'SELECT pg_sleep(30)'
      : `SELECT sum(sin(a.n + numbers.n)) FROM (SELECT n FROM ${series(engine, 90_000)}) AS a, ${series(engine, 90_000)}`;
    expect(runKinset(['sql', `${path}?statement_timeout=100`, slow])).toMatchObject(
      refused(/statement.(execution )?time/),
    );
  });

  test('a catalog of 2,000 tables takes a handful of queries', async () => {
    const db = await databaseOn(
      engine,
      Array.from(
        { length: 2000 },
        (_, n) => `CREATE TABLE t${n} (id INTEGER PRIMARY KEY)${isPostgres ? '' : ' ENGINE=MEMORY'};`,
      ).join(''),
    );
    const source = await sourceOf(db);
    const { connection } = source.session;
    let queries = 0;
    const read = connection.read.bind(connection);
    connection.read = (...request) => (queries++, read(...request));
    expect((await source.catalog()).tables).toHaveLength(2000);
    expect(queries).toBeLessThanOrEqual(10);
  });

  test('identity values survive an undo, and the main menu switches schema', async () => {
    const db = await databaseOn(
      engine,
      `CREATE TABLE t (id INTEGER ${isPostgres ? 'GENERATED ALWAYS AS IDENTITY' : 'AUTO_INCREMENT'} PRIMARY KEY, word VARCHAR(9));
      INSERT INTO t (word) VALUES ('one')`,
    );
    const other = `o${db.name}`;
    await db.run(
      `CREATE SCHEMA ${other}; CREATE TABLE ${other}.t (word VARCHAR(9)); INSERT INTO ${other}.t VALUES ('yonder')`,
    );
    const app = await edit(db, 't', { commands: 'DELETE one; UNDO' });
    await app.lineCommand('I', { row: 'one' });
    await app.type('\ttwo\r');
    expect(await db.rows('SELECT * FROM t ORDER BY id')).toEqual([
      ['1', 'one'],
      ['2', 'two'],
    ]);
    await app.command(`=SCHEMA o${db.name.slice(0, 12)}%`);
    await app.pick(other);
    await app.command('BROWSE t');
    expect(app.screen).toContain('yonder');
  });

  test('a production connection is marked, and read-only until the user says otherwise', async () => {
    const db = await databaseOn(engine, TEAMS);
    const app = await open(shop(), { commands: '0.5; NEW' });
    await app.type(`live\t${withoutPassword(db.path)}`);
    await app.field('Production', 'y');
    await sourceOf(db);
    await app.command('TEST');
    await app.expectMessage(`${nameOf(engine)} answers, with 2 tables`);
    await app.press('Enter');
    await app.lineCommand('O', { row: '___ live' });
    await app.command('EDIT team; CHANGE Moles Voles');
    await app.expectMessage('live is marked as production');
    expect([app.lines[0], app.display.frame.rows[0][0].look.background]).toEqual([
      expect.stringContaining('live · PRODUCTION'),
      124,
    ]);

    const update = ['sql', db.path, "UPDATE team SET city = 'Lund' WHERE id = 3"];
    expect(runKinset([...update, '--commit'])).toMatchObject(refused(/marked as production/));
    expect(runKinset([...update.with(1, db.path.replace('127.0.0.1', 'localhost')), '--commit']).status).toBe(
      2,
    );
    expect(runKinset(update)).toMatchObject(refused(/read-only/));
    expect(runKinset([...update, '--commit', '--allow-production']).status).toBe(0);
    await app.command('=ALLOW');
    await app.press('Enter');
    await app.command('EDIT team; CHANGE Moles Voles');
    expect(await db.rows('SELECT name, city FROM team WHERE id = 3')).toEqual([['Voles', 'Lund']]);
  });
});

test('a link that drops during a commit leaves it in doubt, and says so', async () => {
  const db = await databaseOn(
    'PostgreSQL',
    `${TEAMS} CREATE FUNCTION hang_up() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN PERFORM pg_terminate_backend(pg_backend_pid()); RETURN NULL; END $$;
    CREATE CONSTRAINT TRIGGER at_commit AFTER UPDATE ON team INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION hang_up()`,
  );
  const app = await edit(db, 'team', { commands: 'CHANGE Moles Voles' });
  await app.expectMessage('lost during the commit. The changes may or may not be saved');
  expect(app.flag('Moles')).toBe('');
});

test('a DBA can see the application name on PostgreSQL', async () => {
  const select = 'SELECT application_name FROM pg_stat_activity WHERE pid = pg_backend_pid()';
  expect(runKinset(['sql', `${inject('urls').PostgreSQL}/postgres`, select, '--to', 'csv']).stdout).toBe(
    'application_name\r\nkinset\r\n',
  );
});

onEach(['MariaDB'], (engine) => {
  test('a table without transactions brings a warning, and SQL that would have to roll it back is refused', async () => {
    const db = await databaseOn(
      engine,
      'CREATE TABLE t (id INTEGER PRIMARY KEY) ENGINE=MyISAM; INSERT INTO t VALUES (1)',
    );
    await (await edit(db, 't')).expectMessage('MyISAM table, which has no transactions');
    for (const statement of [
      'DELETE FROM t',
      'DROP TABLE t',
      '/*!50001 DROP TABLE t */',
      'CALL anything()',
    ]) {
      expect(runKinset(['sql', db.path, statement]), statement).toMatchObject(
        refused(/runs only when you choose to commit/),
      );
    }
    expect(await db.rows('SELECT * FROM t')).toEqual([['1']]);
  });
});
