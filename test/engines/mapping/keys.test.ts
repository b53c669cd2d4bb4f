import { expect, test } from 'vitest';
import { newDatabase } from '../../support/databases';
import { databaseOn, ENGINES, onEach, TEAMS } from '../../support/engines';
import { converted, mapped, mappedRows } from '../../support/maps';
import { relate } from '../../support/subsets';

const GOALS = `${TEAMS} CREATE TABLE goal (minute INTEGER NOT NULL, team INTEGER, shirt INTEGER, FOREIGN KEY (team, shirt) REFERENCES player (team_id, shirt));
  INSERT INTO goal VALUES (5, 1, 72), (9, 2, 73), (11, NULL, NULL)`;
const SCORERS = `SELECT minute, name, fee FROM goal JOIN player ON team = team_id AND goal.shirt = player.shirt JOIN team ON id = team_id ORDER BY 1`;
const AS_THEY_WERE = [
  [5, 'Otters', 20.25],
  [9, 'Herons', 30.75],
];

onEach(ENGINES, (engine) => {
  test.each([
    ['team.id=MASK(id)'],
    ['team.id=SEQ(10000,5)'],
    ['team.id=PROP(RAND(100,2000000000))'],
    ['team.id=id + 100'],
    ["team.id=--Lua return 1000 * #optim.source.getcolumnvalue('name') + optim.source.getcolumnvalue()"],
    ['goal.team=PROP(SEQ(70,1))'],
    ['player.team_id=MASK(team_id)'],
  ])('%s reaches every column that holds the key', async (entry) => {
    const out = await converted(await databaseOn(engine, GOALS), [entry, 'player.shirt=MASK(shirt)']);
    expect([out.state, out.rows(SCORERS), out.rows('PRAGMA foreign_key_check')]).toEqual([
      'done',
      AS_THEY_WERE,
      [],
    ]);
    expect(
      out.rows(`SELECT 1 FROM team WHERE (id, name) IN (VALUES (1, 'Otters'), (2, 'Herons'), (3, 'Moles'))`),
    ).toEqual([]);
    expect(out.rows('SELECT team FROM goal WHERE minute = 11')).toEqual([[null]]);
  });
});

test('PROP numbers the keys in their order, names its source column, and serves a table that is converted alone', async () => {
  const db = newDatabase(TEAMS);
  expect(
    (await converted(db, ['team.id=PROP(SEQ(10000,5),id)'])).rows('SELECT id FROM team ORDER BY 1').flat(),
  ).toEqual([10000, 10005, 10010]);
  expect((await mappedRows(db, 'player', ['team.id=PROP(SEQ(10000,5))'])).map((row) => row.team_id)).toEqual([
    '10000',
    '10000',
    '10005',
  ]);
});

test('a cycle and a reference to itself hold', async () => {
  const db =
    newDatabase(`PRAGMA foreign_keys = OFF; CREATE TABLE shop (code TEXT PRIMARY KEY, boss INTEGER NOT NULL REFERENCES clerk);
    CREATE TABLE clerk (id INTEGER PRIMARY KEY, name, shop TEXT NOT NULL REFERENCES shop, mentor INTEGER REFERENCES clerk);
    INSERT INTO shop VALUES ('Øst', 2); INSERT INTO clerk VALUES (1, 'a', 'Øst', 2), (2, 'b', 'Øst', NULL)`);
  const out = await converted(db, ['clerk.id=PROP(SEQ(50,1))', 'shop.code=MASK(code)']);
  const [[code]] = out.rows('SELECT code FROM shop');
  expect([code === 'Øst', out.rows('SELECT * FROM clerk, shop')]).toEqual([
    false,
    [
      [50, 'a', code, 51, code, 51],
      [51, 'b', code, null, code, 51],
    ],
  ]);
});

test('an orphan does not keep its old key', async () => {
  const db = newDatabase(`PRAGMA foreign_keys = OFF; ${TEAMS} INSERT INTO player VALUES (777777, 1, 1)`);
  const lastKey = async (entry) => (await mappedRows(db, 'player', [entry])).map((row) => row.team_id).at(-1);
  expect([await lastKey('team.id=MASK(id)'), await lastKey('team.id=SEQ(1,1)')]).toEqual([
    (await mapped('MASK(v)', [777777], { type: 'INTEGER' }))[0],
    '4',
  ]);
  expect(
    (await mappedRows(db, 'player', ["team.id=--Lua return 7 + optim.source.getcolumnvalue('id')"])).report
      .tables[0].discards,
  ).toMatchObject([{ rows: 1, example: 'team_id: No row of team gives it a new key.' }]);
});

test('a duplicate new key, and any other discard, takes the related rows with it', async () => {
  const db = newDatabase(GOALS);
  const counts = ({ report }) =>
    Object.fromEntries(
      report.tables.map(({ name, converted: rows, discards }) => [
        name,
        [rows, ...discards.map(({ status }) => status)],
      ]),
    );
  expect(counts(await converted(db, ['team.id=PROP(7)'], { format: 'extract' }))).toEqual({
    team: [1, 'CONV ERROR'],
    player: [2, 'RI ERROR'],
    goal: [2, 'RI ERROR'],
  });
  const rejecting = "team.city=--Lua if optim.source.getcolumnvalue() == 'Bergen' then optim.rejectrow() end";
  expect(counts(await converted(db, [rejecting], { format: 'csv' }))).toEqual({
    team: [2, 'EXIT'],
    player: [1, 'RI ERROR'],
    goal: [2, 'RI ERROR'],
  });
});

test("the directory's relationships carry too: across types, by a type column, or not at all with a warning", async () => {
  const db =
    newDatabase(`CREATE TABLE part (id DECIMAL(2) PRIMARY KEY); CREATE TABLE tool (id INTEGER PRIMARY KEY);
    CREATE TABLE stock (code CHAR(5)); CREATE TABLE note (kind TEXT, about INTEGER); CREATE TABLE bin (label VARCHAR(9));
    INSERT INTO part VALUES (43); INSERT INTO tool VALUES (43); INSERT INTO stock VALUES ('00043'); INSERT INTO note VALUES ('P', 43), ('T', 43), ('X', 43)`);
  relate('stocked', 'main.part', 'main.stock', 'id = code');
  relate('on_part', 'main.part', 'main.note', 'id = about', "'P' = kind");
  relate('on_tool', 'main.tool', 'main.note', 'id = about', "'T' = kind");
  relate('binned', 'main.stock', 'main.bin', 'code = SUBSTR(label, 1, 5)');
  const out = await converted(db, ['part.id=SEQ(7,1)', 'tool.id=SEQ(900,1)']);
  expect([out.rows('SELECT * FROM stock'), out.rows('SELECT * FROM note')]).toEqual([
    [['00007']],
    [
      ['P', 7],
      ['T', 900],
      ['X', 43],
    ],
  ]);
  expect(out.report.warnings).toContain(
    'stock.code changes, and the relationship binned with bin cannot follow it.',
  );
});

test('entries that disagree about a key are refused, or warned of', async () => {
  const db = newDatabase(TEAMS);
  await expect(converted(db, ['team.id=PROP(SEQ(1,1))', 'player.team_id=PROP(SEQ(1,1))'])).rejects.toThrow(
    'both have PROP',
  );
  expect((await converted(db, ['team.id=MASK(id)', 'player.team_id=MASK(team_id)'])).report).toMatchObject({
    discarded: 0,
    warnings: [expect.stringContaining('team.city')],
  });
  expect((await converted(db, ['team.id=SEQ(9,1)', 'player.team_id=9'])).report.warnings).toContain(
    'player.team_id has an entry of its own, so it may no longer match team.id.',
  );
});
