import { expect, test } from 'vitest';
import { definitionNamed, findDefinition } from '../../../../src/directory/definitions';
import { connect, newDatabase, scratchPath } from '../../../support/databases';
import { open } from '../../../support/in-memory';
import '../../../support/maps';
import { define } from '../../../support/subsets';

const people = () =>
  newDatabase(`CREATE TABLE person (id INTEGER PRIMARY KEY, email VARCHAR(40), city VARCHAR(20), note TEXT);
    CREATE TABLE client (id INTEGER PRIMARY KEY, mail VARCHAR(40), city VARCHAR(20));
    CREATE TABLE visit (id INTEGER PRIMARY KEY, person_id INTEGER REFERENCES person);
    INSERT INTO person VALUES (41, 'otter@example.com', 'Bergen', 'plain'); INSERT INTO visit VALUES (1, 41)`);
const entryOf = (map, column) =>
  definitionNamed('column-map', map).definition.columns.find(({ name }) => name === column).from;
const NOTES = {
  kind: 'column-map',
  name: 'NOTES',
  source: 'person',
  destination: 'person',
  columns: [{ name: 'note', from: 'NULL' }],
};

async function columnMap() {
  const app = await open(people(), { commands: '6.3' });
  await app.type('ONE\rperson\r');
  return app;
}

test('the column map editor shows a row before and after, and saves on END', async () => {
  const app = await columnMap();
  await app.lineCommand('M', { row: ' city ' });
  expect(app.screen).toMatch(/Bergen +\S* *(?!Bergen)[A-Z][a-z]{5}\b/);
  await app.command('END');
  expect(entryOf('ONE', 'city')).toBe('MASK(city)');
});

test('a faulty entry is pointed at, and is not saved', async () => {
  const app = await columnMap();
  await app.command('EXPAND note');
  await app.type(`${'\x15'}SUBSTR(note, x)`);
  await app.press('F3');
  await app.expectMessage(/position 14/);
  await app.command('CANCEL; CANCEL');
  expect(findDefinition('column-map', 'ONE')).toBeUndefined();
});

test('a column map is saved after only its tables were changed', async () => {
  define({ ...NOTES, columns: [] });
  const app = await open(people(), { commands: '6.3' });
  await app.type('NOTES\r');
  await app.command('CHANGE TABLE');
  await app.field('Destination table', 'client\r');
  await app.command('DELETE UNKNOWN; END');
  expect(definitionNamed('column-map', 'NOTES').definition.destination).toBe('client');
});

test('SCAN masks a table that has a named column map, and leaves that map as it is', async () => {
  define(NOTES);
  define({ kind: 'table-map', name: 'ALL', tables: [{ name: 'person', columnMap: 'NOTES' }] });
  const app = await open(people(), { commands: '6.4' });
  await app.type('ALL\r');
  await app.command('SCAN; END');
  await app.expectMessage('with the entries of NOTES');
  await app.command('SCAN');
  await app.expectMessage('has an entry already');
  await app.command('END');
  expect(
    definitionNamed('table-map', 'ALL').definition.tables.find(({ name }) => name === 'person').columns,
  ).toEqual([
    { name: 'email', from: 'FAKE(email)' },
    { name: 'city', from: 'FAKE(city)' },
    { name: 'note', from: 'NULL' },
  ]);
  expect(definitionNamed('column-map', 'NOTES').definition.columns).toEqual(NOTES.columns);
});

test('SCAN follows a column to its new name', async () => {
  const columns = [{ name: 'mail', from: 'email' }];
  define({
    kind: 'table-map',
    name: 'ALL',
    tables: [
      { name: 'person', destination: 'client', columns },
      { name: 'client', skip: true },
    ],
  });
  const app = await open(people(), { commands: '6.4' });
  await app.type('ALL\r');
  await app.command('SCAN; END; END');
  expect(
    definitionNamed('table-map', 'ALL').definition.tables.find(({ name }) => name === 'person').columns,
  ).toContainEqual({ name: 'mail', from: 'FAKE(email, email)' });
});

test('the scan list refuses a faulty mask, and is still there after its name is declined', async () => {
  const app = await open(people(), { commands: '6.S' });
  await app.overtype({ row: 'person.city', column: 'Mask' }, 'FAKE(town)');
  await app.expectMessage('person.city, position 6');
  await app.overtype({ row: 'person.city', column: 'Mask' }, 'NULL');
  await app.press('F3', 'Escape');
  expect(app.line('person.city')).toContain('NULL');
});

test('a masked copy is made from the convert panel, whose LOCAL map outlasts it', async () => {
  const [app, output] = [await open(people(), { commands: '7.4' }), scratchPath('copy.sqlite')];
  await app.command('SCAN; END; =7.4');
  await app.field('Table map', 'LOCAL');
  await app.field('File or folder', `${output}\r`);
  await app.expectText('Converted 2 rows');
  expect(connect(output).rows(`SELECT id, email LIKE 'otter%', note FROM person`)).toEqual([
    [41, 0, 'plain'],
  ]);
  await app.command('=7.4');
  expect(app.line('Table map')).toContain('LOCAL');
});

test('deleting a column map names the table maps that need it', async () => {
  define(NOTES);
  define({ kind: 'table-map', name: 'ALL', tables: [{ name: 'person', columnMap: 'NOTES' }] });
  const app = await open(people(), { commands: '6.3' });
  await app.press('Enter');
  await app.lineCommand('D', { row: 'NOTES' });
  expect(app.screen.replace(/[\s│]+/g, ' ')).toContain('The table map ALL cannot run without NOTES');
});
