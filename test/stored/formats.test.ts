import { copyFileSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { homePath } from '../../src/core/locations';
import { Profile } from '../../src/tui/dialog/profile';
import { restored } from '../support/archives';
import { connect, newDatabase, scratchPath } from '../support/databases';
import { databaseOn } from '../support/engines';
import { runKinset } from '../support/in-terminal';
import { extracted, fileWith, inserted, kinsetJson } from '../support/subsets';

const stored = (name) => readFileSync(new URL(name, import.meta.url), 'utf8');

test('an extract and a directory of the first format still serve', async () => {
  const db = await databaseOn('PostgreSQL');
  expect((await inserted(newDatabase(stored('extract-1.sql')), db, { create: true })).state).toBe('done');
  expect(await db.rows('SELECT * FROM team JOIN player ON team_id = id, note WHERE id = 1')).toEqual([
    [
      '1',
      'red',
      't',
      '1234567890123456789012345678.90',
      '1',
      '10.50',
      '2020-01-02 03:04:05.678',
      '001',
      'first',
    ],
  ]);
  const directory = (process.env.KINSET_DIRECTORY = scratchPath('old.sqlite'));
  connect(directory).run(stored('directory-1.sql'));
  expect((await extracted(db, { definition: 'LEAGUE' })).counts).toEqual({ player: 1, team: 1 });
  expect((await extracted(db, { start: 'note' })).counts).toEqual({ note: 1, team: 1 });
});

test('a directory of the second format keeps its archives, and gains a log', async () => {
  connect((process.env.KINSET_DIRECTORY = scratchPath('old.sqlite'))).run(stored('directory-2.sql'));
  expect(kinsetJson('archives', 'list').archives).toMatchObject([
    { group: 'teams', retainedUntil: 'forever', rows: 2 },
  ]);
  expect(kinsetJson('archives', 'search', 'team', 'id = 3').files).toMatchObject([{ result: 'not found' }]);
  expect(kinsetJson('archives', 'log').entries).toMatchObject([{ use: 'SEAR' }]);
});

test('an archive of the first format is whole, and restores', async () => {
  const [file, db] = [newDatabase(stored('archive-1.sql')), newDatabase('')];
  expect(await restored(file, db, { create: true })).toMatchObject({ state: 'done' });
  expect(db.rows('SELECT name, fee FROM team JOIN player ON team_id = id')).toEqual([['Ürümqi', 10.5]]);
});

test.each([
  ['PRAGMA user_version = 2', 'is in format 2, and this kinset reads up to 1'],
  ['DROP TABLE kinset_columns', 'is damaged: no such table: kinset_columns.'],
  [`UPDATE kinset_tables SET facts = '{'`, 'is damaged: its description of the tables cannot be read.'],
])('after %s, an extract is refused clearly', (change, message) => {
  const file = newDatabase(stored('extract-1.sql') + change);
  for (const args of [
    ['browse', file.path, '--batch'],
    ['insert', file.path, scratchPath('new.sqlite'), '--create'],
  ]) {
    const { status, stderr } = runKinset(args);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  }
});

test('a directory of the fourth format keeps its history and its uses', () => {
  connect((process.env.KINSET_DIRECTORY = scratchPath('old.sqlite'))).run(stored('directory-4.sql'));
  expect(runKinset(['history', 'list', 'sums', '--code', 'failed', '--to', 'csv']).stdout).toContain(
    '\n2,00000001/000,1000,3',
  );
  expect(kinsetJson('control', 'history', 'p').runs).toMatchObject([
    { files: [{ uses: 1, identity: { records: 3 } }] },
  ]);
});

test('the first formats of the other files are read', () => {
  const path = (name) => fileWith(stored(name), name);
  expect(kinsetJson('compare', newDatabase(stored('compare-1.sql')).path).tables).toMatchObject([
    { equal: 1, changed: 1 },
  ]);
  expect(runKinset(['history', 'reload', path('history-1.jsonl')]).stderr).toContain('Reloaded 2 rows');
  expect(runKinset(['definitions', 'import', path('definitions-1.yaml')]).stdout).toContain(
    'Imported 1 reconciliation',
  );
  const env = { KINSET_POSTAL: newDatabase(stored('postal-1.sql')).path };
  expect(runKinset(['address', 'one', '--city', 'Agawam', '--country', 'US'], { env }).stdout).toContain(
    '01001',
  );
  copyFileSync(path('profile-1.yaml'), homePath('profile.yaml'));
  expect(new Profile().options.columnWidth).toBe(9);
});
