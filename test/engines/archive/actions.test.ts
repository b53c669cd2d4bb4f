import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { EVENTS, isRowEvent } from '../../../src/engines/actions/events';
import { archived, deleted, restored } from '../../support/archives';
import { connect, newDatabase } from '../../support/databases';
import { databaseOn, ENGINES, onEach, SERVERS, TEAMS } from '../../support/engines';
import { runKinset } from '../../support/in-terminal';
import { access, define, kinsetJson } from '../../support/subsets';

const LOG = 'CREATE TABLE log (what VARCHAR(200));';

const acting = (actions) =>
  Object.entries(actions).map(([event, sql]) => ({ event, sharing: 'NOT_SHARED', sql }));
const note = (text) => `INSERT INTO log VALUES (CONCAT(${text}))`;
const text = (name) => `CAST(:${name} AS CHAR(14))`;
const logOf = async (db) => (await db.rows('SELECT what FROM log')).map(([what]) => what.replaceAll(' ', ''));

function league(player, team = {}, settings = {}) {
  access(
    [
      { name: 'team', where: 'id = 1', deleteAfterArchive: true, actions: acting(team) },
      { name: 'player', deleteAfterArchive: true, actions: acting(player) },
    ],
    settings,
  );
  return { definition: 'TEST', deletion: 'now' };
}

const run = (db, settings) => archived(db, undefined, undefined, settings);

onEach(ENGINES, (engine) => {
  test('each event has its turn, with the row and the counts', async () => {
    const db = await databaseOn(engine, TEAMS + LOG);
    const counts = `${text('FOP_ACTION')}, '/', ${text('FOP_TBL_ROWS_PROCESSED')}`;
    const actions = Object.fromEntries(
      EVENTS.map((event) => [
        event.name,
        note(isRowEvent(event) ? `${counts}, '/', ${text('shirt')}` : counts),
      ]),
    );
    const file = await run(db, league(actions));
    expect(await restored(file, db, { restore: { actions: 'run' } })).toMatchObject({ state: 'done' });
    const phase = (first) => [
      `${first}/0`,
      `${first + 2}/0/71`,
      `${first + 3}/1/71`,
      `${first + 2}/1/72`,
      `${first + 3}/2/72`,
      `${first + 4}/2`,
    ];
    expect(await logOf(db)).toEqual([0, 5, 11].flatMap(phase));
  });

  test('nothing is left of the action before a row that is withheld', async () => {
    const db = await databaseOn(engine, TEAMS + LOG);
    const actions = {
      BEFORE_DEL_ROW: note(`'before', ${text('shirt')}`),
      AFTER_DEL_ROW: note(`'after', ${text('shirt')}`),
    };
    const file = await run(db, { ...league(actions), deletion: 'later' });
    expect(file.summary).toContain('deferred');
    await db.run('UPDATE player SET fee = 1 WHERE shirt = 71');
    expect((await deleted(file, db, { actions: 'run' })).report).toMatchObject({ deleted: 1, withheld: 2 });
    expect(await logOf(db)).toEqual(['before72', 'after72']);
  });

  test('rows that refer to each other have their actions once', async () => {
    const db = await databaseOn(
      engine,
      `CREATE TABLE node (id INTEGER PRIMARY KEY, next INTEGER, FOREIGN KEY (next) REFERENCES node (id)); ${LOG}
       INSERT INTO node VALUES (1, NULL), (2, 1), (3, 2); UPDATE node SET next = 2 WHERE id = 1`,
    );
    const events = EVENTS.filter((event) => isRowEvent(event) && event.phase !== 'EXT');
    access([
      {
        name: 'node',
        deleteAfterArchive: true,
        actions: acting(
          Object.fromEntries(events.map(({ name, code }) => [name, note(`'${code}/', ${text('id')}`)])),
        ),
      },
    ]);
    const file = await run(db, { definition: 'TEST', deletion: 'now' });
    expect(file.report.deleted).toBe(3);
    await restored(file, db, { restore: { actions: 'run' } });
    expect((await logOf(db)).sort()).toEqual(
      [7, 8, 13, 14].flatMap((code) => [1, 2, 3].map((id) => `${code}/${id}`)).sort(),
    );
  });
});

const PROCEDURES = {
  PostgreSQL: `CREATE PROCEDURE judge(shirt integer, wanted integer, INOUT code integer, INOUT why text) LANGUAGE plpgsql AS $$
    BEGIN INSERT INTO log VALUES (shirt); code := CASE shirt WHEN 71 THEN wanted WHEN 72 THEN 2 * (wanted = 3)::int END; why := 'not today'; END $$`,
  MariaDB: `CREATE PROCEDURE judge(shirt INTEGER, wanted INTEGER, OUT code INTEGER, OUT why VARCHAR(80))
    BEGIN INSERT INTO log VALUES (shirt); SET code = CASE shirt WHEN 71 THEN wanted WHEN 72 THEN 2 * (wanted = 3) END, why = 'not today'; END`,
};

onEach(SERVERS, (engine) => {
  test.each([
    [0, 'done', ['71', '72'], []],
    [1, 'findings', ['71', '72'], ['71']],
    [2, 'failed', [], ['71', '72']],
    [3, 'failed', ['71'], ['72']],
    [4, 'findings', ['72'], ['71']],
  ])("a procedure's return code %i", async (code, state, log, left) => {
    const db = await databaseOn(engine, TEAMS + LOG + PROCEDURES[engine]);
    const call = 'CALL judge(:shirt, :wanted, :FOP_RETURN_CODE, :FOP_RETURN_MESSAGE)';
    const outcome = await run(
      db,
      league({ BEFORE_DEL_ROW: call }, {}, { variables: [{ name: 'wanted', default: String(code) }] }),
    );
    expect([outcome.state, await logOf(db)]).toEqual([state, log]);
    expect((await db.rows('SELECT shirt FROM player WHERE team_id = 1 ORDER BY 1')).flat()).toEqual(left);
    expect(outcome.summary.includes('stopped the run: not today.')).toBe(state === 'failed');
  });
});

test('a row that an action skips stays out of the archive, and in the database', async () => {
  const db = await databaseOn('SQLite', TEAMS);
  const file = await run(db, league({ BEFORE_EXT_ROW: 'SELECT :shirt = 71 AS fop_return_code' }));
  expect(file.report).toMatchObject({
    rows: 2,
    selected: 2,
    deleted: 1,
    withheld: 1,
    findings: [expect.stringContaining('1 row of player stayed out')],
  });
  expect(connect(file.path).rows('SELECT shirt FROM player')).toEqual([[72]]);
  expect(await db.rows('SELECT shirt FROM player WHERE team_id = 1')).toEqual([['71']]);
});

test("an archive's SQL runs only when the user says so, and a table map's takes its place", async () => {
  const db = await databaseOn('SQLite', TEAMS + LOG);
  const file = await run(db, {
    ...league({ AFTER_REST_ROW: note("'file'") }, { AFTER_DEL_LAST_ROW: note("'gone'") }),
    deletion: 'later',
  });
  const refusal = runKinset(['archives', 'delete', file.path, db.path]);
  expect([refusal.status, refusal.stderr]).toEqual([
    2,
    expect.stringMatching(/--actions run[^]*team, after the last row is deleted: INSERT/),
  ]);
  expect(kinsetJson('archives', 'delete', file.path, db.path, '--actions', 'skip').deleted).toBe(3);
  expect((await restored(file, db)).summary).toContain('has SQL of its own');
  define({
    kind: 'table-map',
    name: 'OWN',
    tables: [
      {
        name: 'player',
        actions: acting({ AFTER_REST_ROW: '', BEFORE_REST_ROW: note(':FOP_DSTTBL_NAME, :shirt') }),
      },
    ],
  });
  expect(kinsetJson('restore', file.path, db.path, '--table-map', 'OWN').inserted).toBe(3);
  expect(await logOf(db)).toEqual(['player71', 'player72']);
});

test.each([
  [{ BEFORE_DEL_ROW: 'DELETE FROM log WHERE what = :shirts' }, 'Did you mean shirt?'],
  [{ AFTER_DEL_LAST_ROW: note(':shirt') }, 'this event has no row'],
  [{ BEFORE_DEL_ROW: 'DELETE FROM nowhere' }, 'The action of player before each row is deleted: '],
  [{ BEFORE_EXT_ROW: 'COMMIT' }, "end kinset's transaction"],
  [{ BEFORE_EXT_ROW: 'SELECT 1; SELECT 2' }, 'one statement'],
  [{ BEFORE_DEL_ROWS: 'SELECT 1' }, 'Did you mean BEFORE_DEL_ROW?'],
])('a faulty action is refused before there is a file: %j', async (actions, message) => {
  const { summary, path } = await run(await databaseOn('SQLite', TEAMS + LOG), league(actions));
  expect([summary, existsSync(path)]).toEqual([expect.stringContaining(message), false]);
});
test('a parent that an action keeps out of the archive keeps its children too', async () => {
  const db = newDatabase(TEAMS);
  const { report } = await run(db, league({}, { BEFORE_EXT_ROW: 'SELECT 1 AS FOP_RETURN_CODE' }));
  expect([report.findings.at(-1), db.rows('SELECT count(*) FROM player WHERE shirt IN (71, 72)')]).toEqual([
    'So did 2 descendants of those rows.',
    [[2]],
  ]);
});

test('a row that an action takes back in a table that refers to itself is withheld', async () => {
  const db = newDatabase(
    'CREATE TABLE node (id INTEGER PRIMARY KEY, up INTEGER REFERENCES node); INSERT INTO node VALUES (1, NULL), (2, 1), (3, NULL)',
  );
  access([
    {
      name: 'node',
      deleteAfterArchive: true,
      actions: acting({ AFTER_DEL_ROW: 'SELECT 4 * (:id = 2) AS FOP_RETURN_CODE' }),
    },
  ]);
  expect([
    (await run(db, { definition: 'TEST', deletion: 'now' })).state,
    db.rows('SELECT id FROM node'),
  ]).toEqual(['findings', [[1], [2]]]);
});
