import { expect, test } from 'vitest';
import { Cancelled } from '../../src/core/errors';
import { NO_CRITERIA } from '../../src/sources/query';
import { databaseOn, ENGINES, onEach, series, sourceOf, TEAMS } from '../support/engines';
import { edit } from '../support/in-memory';

const names = (columns) => columns.map(({ name }) => name);

async function all(batches) {
  const rows = [];
  for await (const batch of batches) rows.push(...batch);
  return rows;
}

onEach(ENGINES, (engine) => {
  test('the catalog has keys, relationships to any unique key, computed columns and views', async () => {
    const db = await databaseOn(
      engine,
      `${TEAMS} CREATE TABLE goal (shirt INTEGER, team_id INTEGER, against VARCHAR(20), minute INTEGER,
        seconds INTEGER GENERATED ALWAYS AS (minute * 60) STORED,
        FOREIGN KEY (team_id, shirt) REFERENCES player (team_id, shirt) ON DELETE CASCADE, FOREIGN KEY (against) REFERENCES team (name));
      CREATE VIEW wages AS SELECT p.team_id AS club, fee * 2 AS twice FROM player p`,
    );
    const catalog = await (await sourceOf(db)).catalog();
    const links = (name) =>
      catalog
        .links(catalog.table(name))
        .map(
          (link) => `${link.role} ${link.table.label} ${names(link.nearColumns)}=${names(link.farColumns)}`,
        )
        .sort();
    expect(links('goal')).toEqual(['parent player team_id,shirt=team_id,shirt', 'parent team against=name']);
    expect(links('wages')).toEqual(['parent team club=id']);
    expect(catalog.referencesTo(catalog.table('player'))[0].onDelete).toBe('cascade');
    expect(names(catalog.table('PLAYER').primaryKey)).toEqual(['team_id', 'shirt']);
    expect(catalog.table('player').columns[2]).toMatchObject({
      nullable: true,
      type: { kind: 'decimal', precision: 7, scale: 2 },
    });
    expect(names(catalog.table('goal').columns.filter(({ computed }) => computed))).toEqual(['seconds']);
    expect(catalog.table('wages').readOnlyReason).toContain('view');
  });

  test('pages follow on from each other in both directions, through NULLs and ties', async () => {
    const db = await databaseOn(
      engine,
      `CREATE TABLE t (id INTEGER PRIMARY KEY, a INTEGER); INSERT INTO t SELECT n, NULLIF(n % 4, 0) FROM ${series(engine, 50)}`,
    );
    const source = await sourceOf(db);
    const table = (await source.catalog()).table('t');
    for (const [descending, backward] of [
      [false, false],
      [true, false],
      [false, true],
      [true, true],
    ]) {
      const query = { table, sort: [{ column: table.columns[1], descending }] };
      const ids = [];
      for (
        let range = {}, page;
        (page = await source.page(query, { range, backward, limit: 7 })).length > 0;
      ) {
        ids.push(...page.map(({ values }) => String(values[0])));
        range = { [backward ? 'to' : 'from']: { position: page.at(-1).position, inclusive: false } };
      }
      expect(backward ? ids.reverse() : ids).toEqual(
        (await db.rows(`SELECT id FROM t ORDER BY a ${descending ? 'DESC' : ''}, id`)).flat(),
      );
    }
  });

  test('a bulk load is exact, and a stream can be interleaved or given up', async () => {
    const db = await databaseOn(engine, 'CREATE TABLE t (id INTEGER PRIMARY KEY, note VARCHAR(30))');
    const source = await sourceOf(db);
    const table = (await source.catalog()).table('t');
    const rows = Array.from({ length: 20_000 }, (_, n) => [
      BigInt(n),
      [null, '', '\\N', "a\tb\r\n'😀\\"][n % 4],
    ]);
    await source.bulk.begin();
    const batches = [rows.slice(0, 9), rows.slice(9)];
    expect(await source.bulk.load({ table, columns: table.columns, batches })).toBe(20_000);
    for await (const batch of source.stream({ table })) {
      expect([batch[0], await source.count({ table })]).toEqual([rows[0], 20_000]);
      break;
    }
    await source.commit();
    expect(await all(source.stream({ table }))).toEqual(rows);
  });

  test('a slow query stops on request, and the transaction stands', async () => {
    const db = await databaseOn(
      engine,
      `CREATE TABLE t (id INTEGER PRIMARY KEY); INSERT INTO t SELECT n FROM ${series(engine, 30_000)}`,
    );
    const source = await sourceOf(db);
    const table = (await source.catalog()).table('t');
    await source.atomically(() => source.delete(table, [1n]));
    const criteria = { ...NO_CRITERIA, where: '(SELECT count(*) FROM t u WHERE u.id % 7 + t.id > 3) < 0' };
    await expect(source.count({ table, criteria }, {}, AbortSignal.timeout(100))).rejects.toBeInstanceOf(
      Cancelled,
    );
    await expect(source.count({ table, criteria: { ...NO_CRITERIA, where: 'nothing = 1' } })).rejects.toThrow(
      /nothing/,
    );
    await source.commit();
    expect(await db.rows('SELECT count(*) FROM t')).toEqual([['29999']]);
  });

  test('the editor joins, finds, changes, inserts, deletes and undoes', async () => {
    const db = await databaseOn(engine, TEAMS);
    const players = () => db.rows('SELECT * FROM player ORDER BY 1, 2');
    const original = await players();
    const app = await edit(db, 'team', {
      commands: 'JOIN player; FIND üRÜ IN city; FIND FIRST NUMBER 30.75 IN fee',
    });
    expect([app.window('T1'), app.message]).toEqual([
      expect.stringContaining('2 of 3'),
      expect.stringContaining('30.75 is found'),
    ]);
    await app.overtype({ row: ' 73 ', column: 'fee' }, '0.25');
    await app.lineCommand('I', { row: ' 73 ' });
    await app.type('74\t1.75\r');
    await app.lineCommand('D', { row: ' 73 ' });
    expect((await players()).slice(2)).toEqual([['2', '74', '1.75']]);
    await app.command('UNDO ALL; STATS fee');
    expect(await players()).toEqual(original);
    expect(app.screen).toContain('Maximum 30.75');
  });

  test('a refused row is flagged, and the rest of the transaction goes on', async () => {
    const db = await databaseOn(engine, TEAMS);
    const app = await edit(db, 'player', { options: { audit: true }, commands: 'AUTOCOMMIT OFF' });
    await app.fill({ row: ' 71 ', column: 'fee' }, '1.25');
    await app.fill({ row: ' 72 ', column: 'fee' }, '-1');
    await app.overtype({ row: ' 73 ', column: 'team_id' }, '9');
    expect([' 71 ', ' 72 ', ' 73 '].map((row) => app.flag(row))).toEqual(['U', 'E', 'E']);
    await app.press('F1');
    expect(app.screen).toMatch(/fee_paid[^]*CHECK/);
    await app.press('Escape');
    await app.command('UNDO ERRORS');
    await app.overtype({ row: ' 73 ', column: 'team_id' }, '9');
    await app.expectMessage('team has no row with id 9');
    await app.overtype({ row: ' 73 ', column: 'team_id' }, '3');
    await app.command('COMMIT');
    expect(await db.rows('SELECT team_id, fee FROM player ORDER BY shirt')).toEqual([
      ['1', '1.25'],
      ['1', '20.25'],
      ['3', '30.75'],
    ]);
    expect(await db.rows('SELECT count(*) FROM kinset_audit')).toEqual([['5']]);
  });

  test('two clients editing one row meet the lock, and then the conflict prompt', async () => {
    const db = await databaseOn(engine, TEAMS);
    const [first, second] = [
      await edit(db, 'team', { commands: 'AUTOCOMMIT OFF' }),
      await edit(db, 'team', { options: { autocommit: true } }),
    ];
    await first.overtype({ row: 'Otters', column: 'city' }, 'Oslo');
    await second.overtype({ row: 'Otters', column: 'city' }, 'Lund');
    await second.expectMessage('is locked by another');
    await first.command('COMMIT');
    await second.command('RETRY');
    expect(second.screen).toContain("was 'Bergen', is now 'Oslo'");
    await second.press('Enter');
    expect(await db.rows('SELECT city FROM team WHERE id = 1')).toEqual([['Lund']]);
  });

  test('in a table without a key, exactly the row that was typed over changes', async () => {
    const db = await databaseOn(
      engine,
      `CREATE TABLE t (word VARCHAR(9), n INTEGER); INSERT INTO t VALUES ('SAME', 1), ('same', 1), ('same', 1)`,
    );
    const words = async () => (await db.rows('SELECT word, n FROM t')).map(String).sort();
    const app = await edit(db, 't');
    await app.overtype({ row: 'same', column: 'n' }, '2');
    await app.lineCommand('D', { row: /same +1/ });
    expect(await words()).toEqual(['SAME,1', 'same,2']);
    await app.command('UNDO ALL');
    expect(await words()).toEqual(['SAME,1', 'same,1', 'same,1']);
  });

  test('names with capitals, blanks, quotes and reserved words work', async () => {
    const quoted = (name) => (engine === 'MariaDB' ? `\`${name}\`` : `"${name.replaceAll('"', '""')}"`);
    const db = await databaseOn(
      engine,
      `CREATE TABLE ${quoted('Order "x"')} (${quoted('select')} INTEGER PRIMARY KEY, ${quoted('a?b')} VARCHAR(9));
      INSERT INTO ${quoted('Order "x"')} VALUES (1, 'old')`,
    );
    await edit(db, 'order "X"', { commands: 'SORT a?b D; CHANGE old new' });
    expect(await db.rows(`SELECT * FROM ${quoted('Order "x"')}`)).toEqual([['1', 'new']]);
  });
});
