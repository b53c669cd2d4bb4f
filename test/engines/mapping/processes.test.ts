import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { discardsOf } from '../../../src/engines/jobs/discards';
import { dropJob, job } from '../../../src/engines/jobs/jobs';
import { newDatabase, numbers, scratchPath } from '../../support/databases';
import { databaseOn, ENGINES, onEach, TEAMS } from '../../support/engines';
import { converted, mapped } from '../../support/maps';
import { define, extracted, inserted, runAgain } from '../../support/subsets';

const CLUBS = `CREATE TABLE club (number INTEGER NOT NULL PRIMARY KEY, title VARCHAR(5) NOT NULL, city VARCHAR(20) DEFAULT 'none', league VARCHAR(9) NOT NULL);
  CREATE TABLE player (team_id INTEGER NOT NULL, shirt INTEGER NOT NULL, fee DECIMAL(6,1), PRIMARY KEY (team_id, shirt), FOREIGN KEY (team_id) REFERENCES club (number));`;
const entries = (texts) => Object.entries(texts).map(([name, from]) => ({ name, from }));
const teams = (engine = 'SQLite') => databaseOn(engine, TEAMS).then((db) => extracted(db, { start: 'team' }));

function clubsMap(number, team = {}, player = {}) {
  define({
    kind: 'column-map',
    name: 'T.CLUB',
    destination: 'club',
    columns: entries({ number, title: 'name', city: '', league: "'north'" }),
  });
  define({
    kind: 'table-map',
    name: 'CLUBS',
    columnMapId: 'T',
    tables: [
      { name: 'team', destination: 'club', columnMap: 'CLUB', ...team },
      { name: 'player', ...player },
    ],
  });
  return { maps: { tableMap: 'CLUBS' } };
}

function everyStoredByte(except) {
  const files = readdirSync(scratchPath(''), { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const paths = files
    .map(({ parentPath, name }) => `${parentPath}/${name}`)
    .filter((path) => !except.includes(path));
  return paths.map((path) => readFileSync(path, 'latin1')).join();
}

onEach(ENGINES, (engine) => {
  test('an insert fits another schema, and gives new keys that the destination lacks', async () => {
    const db = await databaseOn(engine, `${CLUBS} INSERT INTO club VALUES (11, 'Old', 'x', 'south')`);
    const { report, id } = await inserted(await teams(), db, clubsMap('PROP(SEQ(10,1), id)'));
    expect(await db.rows('SELECT * FROM club ORDER BY 1')).toEqual([
      ['10', 'Otter', 'none', 'north'],
      ['11', 'Old', 'x', 'south'],
      ['12', 'Moles', 'none', 'north'],
    ]);
    expect(await db.rows('SELECT team_id, shirt FROM player ORDER BY 2')).toEqual([
      ['10', '71'],
      ['10', '72'],
    ]);
    expect(report).toMatchObject({
      rows: 6,
      inserted: 4,
      discarded: 2,
      findings: expect.arrayContaining(['club.title: 2 values truncated to fit.']),
    });
    expect(
      Array.from(discardsOf(job(id).request, false), ({ table, row, status }) => [table, row, status]),
    ).toEqual([
      ['team', 2, 'CONV ERROR'],
      ['player', 3, 'RI ERROR'],
    ]);
    expect(readdirSync(scratchPath('jobs')).filter((name) => name.endsWith('mapped'))).toEqual([]);
    dropJob(id);
    expect(readdirSync(scratchPath('jobs'))).toEqual([]);
  });

  test('renamed tables are created, and a mask updates the rows that it inserted', async () => {
    const [file, db] = [await teams(engine), await databaseOn(engine)];
    define({
      kind: 'table-map',
      name: 'M',
      tables: [
        { name: 'team', destination: 'team_copy', columns: entries({ id: 'MASK(id)', name: 'MASK(name)' }) },
      ],
    });
    await expect(inserted(file, db, { maps: { tableMap: 'M' } })).resolves.toMatchObject({
      summary: expect.stringContaining('has no table team_copy'),
    });
    expect((await inserted(file, db, { maps: { tableMap: 'M' }, create: true })).report).toMatchObject({
      inserted: 6,
      discarded: 0,
    });
    await expect(
      Promise.resolve().then(() =>
        db.run(`${engine === 'SQLite' ? 'PRAGMA foreign_keys = ON;' : ''} DELETE FROM team_copy`),
      ),
    ).rejects.toThrow(/foreign key/i);
    await db.run("UPDATE team_copy SET city = 'kept'");
    expect(
      (await inserted(file, db, { maps: { tableMap: 'M', entries: ['team_copy.city='] }, mode: 'update' }))
        .report,
    ).toMatchObject({ updated: 6, discarded: 0 });
    expect(
      await db.rows(
        "SELECT count(*) FROM team_copy JOIN player ON id = team_id WHERE city = 'kept' AND name NOT IN ('Otters', 'Herons')",
      ),
    ).toEqual([['3']]);
    expect(
      (
        await inserted(file, db, {
          maps: { entries: ['team.id=PROP(SEQ(1,1))'] },
          mode: 'both',
          create: true,
        })
      ).summary,
    ).toMatch('which no update could find');
  });

  test('mixing the outputs of two keys gives a warning, until the old rows are gone', async () => {
    const [source, db] = [newDatabase(TEAMS), await databaseOn(engine)];
    const masked = () => extracted(source, { start: 'team', maps: { entries: ['team.id=MASK(id)'] } });
    const warnings = async (file, settings) =>
      (await inserted(file, db, { create: true, ...settings })).report.warnings.filter((text) =>
        text.includes('another key'),
      );
    const first = await masked();
    expect([await warnings(first), await warnings(first)]).toEqual([[], []]);
    process.env.KINSET_MASK_KEY = 'another';
    const second = await masked();
    expect(await warnings(second)).toEqual([
      expect.stringContaining(
        `${first.report.maps.keyFingerprint}, not ${second.report.maps.keyFingerprint}`,
      ),
    ]);
    expect([await warnings(second, { deleteFirst: true }), await warnings(second)]).toEqual([[], []]);
    expect((await converted(first, ['team.name=MASK(name)'])).report.warnings[0]).toMatch('another key');
  });

  test('a masked extract holds no original, in its criteria, its discards or anywhere beside it', async () => {
    const db = await databaseOn(
      engine,
      `CREATE TABLE person (mail VARCHAR(40) NOT NULL PRIMARY KEY, ssn VARCHAR(11), surname VARCHAR(20), loud VARCHAR(20) GENERATED ALWAYS AS (upper(surname)) STORED);
      CREATE TABLE visit (mail VARCHAR(40), FOREIGN KEY (mail) REFERENCES person (mail));
      INSERT INTO person (mail, ssn, surname) VALUES ('secret1@x.org', '123-45-6789', 'Secretname'), ('secret2@x.org', 'secretssn', 'Secretname');
      INSERT INTO visit VALUES ('secret1@x.org'), ('secret2@x.org')`,
    );
    const maps = {
      entries: ['person.mail=MASK(mail)', 'person.ssn=TRANS SSN', 'person.surname=FAKE(last_name)'],
    };
    const file = await extracted(db, {
      start: 'person',
      where: "mail LIKE 'secret%'",
      maps,
      control: scratchPath('jobs/a.control'),
    });
    expect(file.rows('SELECT loud FROM person JOIN visit USING (mail)')).toEqual([[null]]);
    expect(file.report.maps).toMatchObject({
      discarded: 2,
      warnings: [expect.stringContaining('person.loud is computed')],
    });
    const out = await converted(db, maps.entries);
    expect(out.rows('SELECT loud = upper(surname) FROM person')).toEqual([[engine === 'SQLite' ? 1 : null]]);
    expect(everyStoredByte([db.path]) + JSON.stringify([file.report, out.report])).not.toMatch(
      /secret|123-45-6789/i,
    );
    expect(readdirSync(scratchPath('')).filter((name) => name.endsWith('.part'))).toEqual([]);
  });
});

describe('a mapped insert', () => {
  test('restarts and retries with the values that it began with', async () => {
    const source = newDatabase(
      `CREATE TABLE t (id INTEGER PRIMARY KEY, n INTEGER, r INTEGER); ${numbers(30)} INSERT INTO t SELECT n, 0, 0 FROM numbers`,
    );
    const db = newDatabase('CREATE TABLE t (id INTEGER PRIMARY KEY, n INTEGER CHECK (n <> 110), r INTEGER)');
    const maps = { entries: ['t.n=SEQ(101,1)', 't.r=RAND(1,1000000000)'] };
    const { id, state } = await inserted(await extracted(source, { start: 't' }), db, {
      maps,
      discardLimit: 1,
      commitEvery: 4,
    });
    expect([state, (await runAgain(id, { discardLimit: 0 })).report.inserted]).toEqual(['failed', 29]);
    db.run(
      'PRAGMA foreign_keys = OFF; ALTER TABLE t RENAME TO old; CREATE TABLE t (id INTEGER PRIMARY KEY, n INTEGER, r INTEGER); INSERT INTO t SELECT * FROM old',
    );
    expect((await runAgain(id)).state).toBe('done');
    expect(db.rows('SELECT count(*), sum(n = id + 100) FROM t')).toEqual([[30, 30]]);
    expect(readdirSync(scratchPath('jobs')).filter((name) => name.endsWith('mapped'))).toEqual([]);
  });

  test("takes each table's mode, deletion and access method from the map, and skips tables", async () => {
    const db = newDatabase(
      `${CLUBS} INSERT INTO club VALUES (1, 'Old', 'x', 'south'), (9, 'Stay', 'x', 'south'); INSERT INTO player VALUES (9, 1, 1)`,
    );
    const { report } = await inserted(
      await teams(),
      db,
      clubsMap('id', { mode: 'both', method: 'scan' }, { deleteFirst: true }),
    );
    expect(report).toMatchObject({ inserted: 5, updated: 1, deletedFrom: { player: 1 } });
    expect(db.rows('SELECT title, city FROM club ORDER BY number')).toEqual([
      ['Otter', 'x'],
      ['Heron', 'none'],
      ['Moles', 'none'],
      ['Stay', 'x'],
    ]);
    expect(
      (
        await inserted(await teams(), newDatabase(CLUBS), clubsMap('id', {}, { skip: true }))
      ).report.tables.map(({ name }) => name),
    ).toEqual(['club']);
  });

  test.each([
    [[{ name: 'taem' }], 'names taem, which extract', 'Did you mean team?'],
    [[{ name: 'team', columns: entries({ nmae: 'NULL' }) }], 'team has no column nmae', 'Did you mean name?'],
    [[{ name: 'team', destination: 'player' }], 'No table may be a destination twice'],
    [[{ name: 'team', columnMap: 'GONE' }], 'There is no column map GONE'],
    [[{ name: 'team', columns: entries({ name: '' }) }], 'team needs a value for name'],
  ])('is refused before any row is written: %j', async (tables, ...messages) => {
    const db = newDatabase(TEAMS.replace(/INSERT.*/g, ''));
    define({ kind: 'table-map', name: 'BAD', tables });
    const { state, summary } = await inserted(await teams(), db, { maps: { tableMap: 'BAD' } });
    for (const message of messages) expect(summary).toContain(message);
    expect([state, db.value('SELECT count(*) FROM team')]).toEqual(['failed', 0]);
  });

  test('takes a map for more tables only when told to', async () => {
    define({
      kind: 'table-map',
      name: 'WIDE',
      tables: [{ name: 'coach' }, { name: 'team', columns: entries({ city: 'MASK(city)' }) }],
    });
    const db = newDatabase('');
    expect(
      (await inserted(await teams(), db, { create: true, maps: { tableMap: 'WIDE', partial: true } })).state,
    ).toBe('done');
    expect(db.value('SELECT city FROM team WHERE id = 1')).toBe((await mapped('MASK(v)', ['Bergen']))[0]);
  });
});
