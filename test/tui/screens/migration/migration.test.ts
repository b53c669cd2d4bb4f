import { execSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { storedDefinitions } from '../../../../src/directory/definitions';
import { connect, newDatabase, scratchPath } from '../../../support/databases';
import { databaseOn, ENGINES, onEach, SERVERS, TEAMS } from '../../../support/engines';
import { open } from '../../../support/in-memory';
import { KINSET, runKinset } from '../../../support/in-terminal';
import { shop } from '../../../support/shop';
import { access, extracted, relate } from '../../../support/subsets';

test('an extract is counted, shown as a command, run as a job, browsed and loaded', async () => {
  access([{ name: 'CUSTOMERS', where: 'STATE = :state' }, 'ORDERS'], {
    variables: [{ name: 'state', prompt: 'Which state' }],
  });
  const app = await open(shop(), { commands: '7.1' });
  await app.type('%\r');
  await app.expectMessage('Name the file');
  await app.type(scratchPath("it's.kx"));
  await app.command('COUNT');
  await app.press('Enter');
  await app.type("'FL'\r");
  expect(app.line('Total')).toContain('17');
  await app.command('END; SHOW CMD');
  await app.press('Enter');
  execSync(app.lines.slice(2, -2).join('\n').replace('kinset', `${process.execPath} ${KINSET}`), {
    stdio: 'ignore',
  });
  expect(connect(scratchPath("it's.kx")).value('SELECT count(*) FROM ORDERS')).toBe(16);

  await app.press('F3');
  await app.field('Replace it', 'y');
  await app.press('Enter', 'Enter');
  expect(app.line('ORDERS')).toContain('16  children of CUSTOMERS, by RCO');
  await app.command('BROWSE; CUSTOMERS; JOIN');
  expect(app.window('T2')).toContain('1 of 16');
  await app.command('=7.2');
  await app.type(`${scratchPath('copy.sqlite')}\r`);
  await app.expectText('17 inserted');
  await app.command('=J');
  expect(app.screen).toMatch(/3 +insert +done[^]*2 +extract +done/);
});

test('discards are browsed and retried, and emptying or changing production needs a word', async () => {
  const [file, db] = [
    await extracted(newDatabase(TEAMS), { start: 'team' }),
    newDatabase(`${TEAMS} DELETE FROM player; DELETE FROM team WHERE id > 1`),
  ];
  runKinset(['connections', 'add', 'live', db.path, '--production']);
  const app = await open(shop(), { commands: '7.2' });
  await app.type(`${file.path}\r`);
  await app.press('Enter');
  await app.expectMessage('marked as production');
  await app.type('y');
  await app.command('TABLES');
  await app.overtype({ row: 'player', column: 'Mode' }, 's');
  await app.press('Enter');
  await app.command('BROWSE');
  expect(app.line('EXISTS')).toMatch(/X +EXISTS.*Otters/);
  db.run('DELETE FROM team WHERE id = 1');
  await app.command('=7.R');
  await app.lineCommand('S', { row: 'RETRY' });
  await app.field('Allow production', 'y');
  await app.press('Enter');
  await app.expectText('3 inserted.');

  await app.command('=7.2');
  await app.field('Delete first', 'y');
  await app.field('Allow production', 'y');
  await app.press('Enter');
  await app.expectText(/ALL rows of team in[^]*player: skip/);
  await app.press('Escape');
  expect(db.value('SELECT count(*) FROM team')).toBe(3);
});

onEach(ENGINES, (engine) => {
  test('Create lists how each object stands, and builds, renames, moves and drops them', async () => {
    const file = await extracted(newDatabase(`${TEAMS} CREATE INDEX by_fee ON player (fee)`), {
      start: 'team',
    });
    const db = await databaseOn(engine);
    const app = await open(shop(), { commands: '7.3' });
    const status = (name) => /[A-Z]{5,}/.exec(app.line(name))[0];
    await app.type(`${file.path}\t${db.path}\r`);
    await app.overtype({ row: 'by_fee', column: 'Name' }, 'fees');
    await app.lineCommand('CR', { row: 'fees' });
    expect(status('fees')).toBe('PENDING');
    await app.lineCommand('OPT', { row: 'plays_for' });
    await app.lineCommand('CR', { row: '___ player' });
    expect(['fees', '___ player', '___ team '].map(status)).toEqual(['CREATED', 'CREATED', 'SELECT']);
    await app.command('CREATE ALL');
    expect(app.screen).toMatch(/CREATE TABLE .team./);
    await app.command('RUN');
    await db.run('INSERT INTO player VALUES (9, 1, 1)');
    expect(runKinset(['definitions', 'check', db.path]).stdout).toMatch(/plays_for .* 1\n/);
    await app.command('DROP CREATED');
    await app.expectText('ALL rows');
    await app.press('Enter');
    expect(status('___ player')).toBe('SELECT');
  });
});

test('kinset create writes the SQL, or runs it', async () => {
  const [file, db] = [
    await extracted(newDatabase(TEAMS), { start: 'team' }),
    await databaseOn('PostgreSQL', 'CREATE TABLE team (id bigint PRIMARY KEY)'),
  ];
  const { stdout } = runKinset(['create', file.path, db.path, '--ddl', '-', '--all']);
  expect(stdout).toMatch(
    /CREATE TABLE "team"[^]*"fee" numeric\(7,2\)[^]*CHECK \("fee" >= 0\)[^]*ALTER TABLE "player" ADD CONSTRAINT "plays_for"/,
  );
  const { status, stdout: made } = runKinset(['create', file.path, db.path]);
  expect([status, made]).toEqual([
    1,
    expect.stringMatching(
      /^table player\nrelationship plays_for\nThe index team_name_key could not be created/,
    ),
  ]);
});

test("dropping never reaches another table's rows, nor the directory's earlier entries", async () => {
  const db = shop();
  relate('named', 'main.CUSTOMERS', 'main.ITEMS', 'CUSTNAME = DESCRIPTION');
  const file = await extracted(db, { start: 'CUSTOMERS' });
  const app = await open(db, { commands: '7.3' });
  await app.type(`${file.path}\t${db.path}\r`);
  await app.command('LOCATE ORDERS');
  await app.lineCommand('DR', { row: '___ ORDERS ' });
  await app.press('Enter');
  await app.expectMessage('while DETAILS refers to it');
  expect(db.value('SELECT count(*) FROM DETAILS')).toBe(12);
  await app.command('DROP ALL');
  await app.press('Enter');
  expect([db.rows('SELECT name FROM sqlite_schema'), storedDefinitions('relationship').length]).toEqual([
    [],
    1,
  ]);
});

onEach(SERVERS, (engine) => {
  test('what is created can be narrowed down and granted', async () => {
    const [file, db] = [await extracted(newDatabase(TEAMS), { start: 'team' }), await databaseOn(engine)];
    const user = `${db.name}_User`;
    await db.run(`CREATE USER ${engine === 'PostgreSQL' ? `"${user}"` : user}`);
    const granted = async () =>
      (
        await db.rows(
          `SELECT table_name, privilege_type FROM information_schema.table_privileges WHERE grantee LIKE '%${user}%' ORDER BY 1, 2`,
        )
      ).join(' ');
    const app = await open(shop(), { commands: '7.3' });
    await app.type(`${file.path}\t${db.path}\r`);
    await app.command('UNSELECT ALL; SHOW TABLES; SELECT ALL');
    expect(app.screen.match(/___ \w+ +\w+/g).map((line) => line.split(/ +/).slice(1).join())).toEqual([
      'team,SELECT',
      'player,SELECT',
    ]);
    await app.command(`CREATE ALL; RUN; GRANT SELECT TO ${user}; RUN`);
    expect(await granted()).toBe('player,SELECT team,SELECT');
    expect(runKinset(['create', file.path, db.path, '--grant', `insert to ${user}`]).stdout).toContain(
      'grant on team',
    );
    expect(await granted()).toBe('player,INSERT player,SELECT team,INSERT team,SELECT');
  });
});
