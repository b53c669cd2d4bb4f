import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { newDatabase } from '../../support/databases';
import { databaseOn, onEach, TEAMS } from '../../support/engines';
import { converted, mapped, mappedRows, textOf } from '../../support/maps';
import { define } from '../../support/subsets';

const MASK_NAMES = ['team.name=MASK(name)'];

test('a full-text index of a masked column is left out', async () => {
  const db = newDatabase(
    `${TEAMS} CREATE VIRTUAL TABLE search USING fts5(name); INSERT INTO search SELECT name FROM team`,
  );
  const { report, path } = await converted(db, MASK_NAMES);
  expect(report.tables.map(({ name }) => name)).toEqual(['player', 'team']);
  expect(report.warnings).toContainEqual(expect.stringContaining('virtual table search is left out'));
  expect(readFileSync(path, 'latin1')).not.toMatch(/otters/i);
});

test('a view is refused under maps that are only for tables', async () => {
  const db = newDatabase(`${TEAMS} CREATE VIEW names AS SELECT upper(name) AS shout FROM team`);
  await expect(mappedRows(db, 'names', MASK_NAMES)).rejects.toThrow(
    'names may show what the maps hide in team',
  );
  expect(await mappedRows(db, 'names', ['names.shout=MASK(shout)'])).toHaveLength(3);
});

test('personal columns are warned of even if the maps are for other tables', async () => {
  define({
    kind: 'table-map',
    name: 'FEES',
    tables: [{ name: 'player', columns: [{ name: 'fee', from: '1' }] }],
  });
  const { report } = await textOf(newDatabase(TEAMS), { table: 'team', maps: { tableMap: 'FEES' } });
  expect(report).toMatchObject({
    unmasked: ['team.city'],
    warnings: expect.arrayContaining(['The maps change no column of team.']),
  });
});

test('a key that is left out, or whose table is, is not passed over in silence', async () => {
  const db = newDatabase(TEAMS);
  expect((await converted(db, ['team.id='], { format: 'csv' })).report.warnings).toContain(
    'team.id is left out, but player.team_id still has its values.',
  );
  define({
    kind: 'table-map',
    name: 'IDS',
    tables: [{ name: 'team', columns: [{ name: 'id', from: 'MASK(id)' }] }, { name: 'player' }],
  });
  const file = await converted(db, [], { format: 'extract', table: 'player' });
  const { report } = await textOf(file, { maps: { tableMap: 'IDS', partial: true } });
  expect(report.findings).toEqual([expect.stringMatching(/^player.team_id keeps its values/)]);
});

test('a table map names the column map that it misses', async () => {
  define({ kind: 'table-map', name: 'ALL', tables: [{ name: 'team', columnMap: 'GONE' }] });
  await expect(converted(newDatabase(TEAMS), [], { maps: { tableMap: 'ALL' } })).rejects.toThrow(
    'In the table map ALL, for team: There is no column map GONE',
  );
});

test('MASK gives a UUID or a date the same result however it is written or stored', async () => {
  const uuid = '1b4e28ba-2fa1-41d2-883f-0016d3cca427';
  const [plain, braced, bare] = await mapped('MASK(v)', [
    uuid,
    `{${uuid.toUpperCase()}}`,
    uuid.replaceAll('-', ''),
  ]);
  expect([braced, bare]).toEqual([`{${plain.toUpperCase()}}`, plain.replaceAll('-', '')]);
  expect(await mapped('MASK(v)', ['1980-05-17'], { type: 'TEXT' })).toEqual(
    await mapped('MASK(v)', ['1980-05-17'], { type: 'DATE' }),
  );
  const codes = Array.from({ length: 400 }, (_, n) => `${1000 + n}-77-88`);
  expect(
    (await mapped('MASK(v)', codes)).filter((code) => /-(0[1-9]|1[0-2])-(0[1-9]|1\d|2[0-8])$/.test(code)),
  ).toEqual([]);
});

onEach(['PostgreSQL'], (engine) => {
  test('an heir has its rows written once, and masked as its base is', async () => {
    const db = await databaseOn(
      engine,
      `CREATE TABLE person (name TEXT); CREATE TABLE clerk (desk INT) INHERITS (person);
      INSERT INTO person VALUES ('Otter'); INSERT INTO clerk VALUES ('Heron', 4)`,
    );
    const { report, path } = await converted(db, ['person.name=MASK(name)'], { format: 'csv' });
    expect(report.rows).toBe(2);
    expect(
      readdirSync(path)
        .map((name) => readFileSync(`${path}/${name}`))
        .join(),
    ).not.toMatch(/Otter|Heron/);
  });

  test('a moment is masked alike in every time zone', async () => {
    const db = await databaseOn(
      engine,
      `CREATE TABLE t (at TIMESTAMPTZ); INSERT INTO t VALUES ('2020-12-31 23:30+00')`,
    );
    const [before] = await mappedRows(db, 't', ['at=MASK(at)']);
    await db.run(`ALTER DATABASE ${db.name} SET timezone = 'Asia/Tokyo'`);
    expect((await mappedRows(db, 't', ['at=MASK(at)']))[0]).toEqual(before);
    expect(before.at).toMatch(/^2020-..-.. 23:30:00\+00$/);
  });
});

onEach(['MariaDB'], (engine) => {
  test('a child that spells its key with other accents still follows it', async () => {
    const db = await databaseOn(
      engine,
      `CREATE TABLE town (name VARCHAR(20) PRIMARY KEY) COLLATE utf8mb4_general_ci;
      CREATE TABLE shop (id INT PRIMARY KEY, town VARCHAR(20), FOREIGN KEY (town) REFERENCES town (name)) COLLATE utf8mb4_general_ci;
      INSERT INTO town VALUES ('San José'); INSERT INTO shop VALUES (1, 'SAN JOSE')`,
    );
    const out = await converted(db, ['town.name=MASK(name)']);
    expect(out.rows(`SELECT count(*) FROM shop JOIN town ON town = name WHERE name NOT LIKE 'San%'`)).toEqual(
      [[1]],
    );
  });

  test.each([
    ['YEAR', 'year'],
    ['JSON', 'JSON'],
  ])('MASK refuses %s, whose format it cannot keep', async (type, shown) => {
    const db = await databaseOn(engine, `CREATE TABLE t (v ${type})`);
    await expect(mappedRows(db, 't', ['v=MASK(v)'])).rejects.toThrow(
      new RegExp(`cannot keep the format of ${shown}`, 'i'),
    );
  });
});
