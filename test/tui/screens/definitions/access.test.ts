import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { definitionNamed, storedDefinitions } from '../../../../src/directory/definitions';
import { scratchPath } from '../../../support/databases';
import { browse, edit, open } from '../../../support/in-memory';
import { runKinset } from '../../../support/in-terminal';
import { shop } from '../../../support/shop';
import { access, extracted, fileWith } from '../../../support/subsets';

const saved = (name = 'TEST') => definitionNamed('access', name).definition;
const listed = (app) => app.screen.match(/(?<=___ )\w+/g);

async function editing(db, name = 'TEST') {
  const app = await open(db, { commands: '5' });
  await app.type(`${name}\r`);
  return app;
}

test('a definition is built from its start table, with criteria and paths, and an extract goes by it', async () => {
  const db = shop();
  const app = await editing(db);
  await app.type('orders\r');
  await app.lineCommand('GC', { row: '___ ORDERS' });
  await app.command('GET TABLES RELATED TO DETAILS ALL PARENT');
  expect(listed(app)).toEqual(['ORDERS', 'DETAILS', 'ITEMS', 'CUSTOMERS']);
  await app.lineCommand('SEL', { row: '___ ORDERS' });
  await app.type('= :order\r');
  await app.expectMessage('Added the variable :order');
  await app.command('VARIABLES');
  await app.fill({ row: '___ order', column: 'Default' }, '211');
  await app.command('END; RELATIONSHIPS');
  await app.fill({ row: / ORDERS +DETAILS/, column: 'Limit' }, '2');
  await app.lineCommand('U', { row: ' RCO ' });
  await app.command(`SHOW STEPS; OUTPUT ${scratchPath('steps')}; END; END`);
  expect([app.line('___ ORDERS'), readFileSync(scratchPath('steps'), 'utf8')]).toEqual([
    expect.stringContaining('SEL'),
    expect.stringMatching(/at most 2 each[^]*not traversed:\n {2}RCO/),
  ]);
  await app.press('F3');
  const { counts, report } = await extracted(db);
  expect([counts, report.warnings]).toEqual([
    { ORDERS: 1, DETAILS: 2, ITEMS: 2 },
    ['No path leads to CUSTOMERS.'],
  ]);
});

test('the table list refuses what cannot be, CANCEL keeps nothing, and an emptied definition is deleted', async () => {
  access(['CUSTOMERS', { name: 'ORDERS', where: 'FREIGHT > 1' }], {
    relationships: [{ name: 'RCO', parent: 'CUSTOMERS', child: 'ORDERS', q2: true }],
  });
  const app = await editing(shop());
  await app.overtype({ row: '___ CUSTOMERS', column: 'Ref' }, 'y');
  await app.expectMessage('start table cannot be a reference table');
  await app.command('RESET');
  await app.overtype({ row: /___$/, column: 'Table' }, 'orders');
  await app.expectMessage('ORDERS is in the list already');
  await app.overtype({ row: '___ orders', column: 'Table' }, 'I%');
  await app.press('Enter');
  await app.overtype({ row: '___ ORDERS', column: 'Table' }, 'ship_to');
  expect([listed(app), app.line('SHIP_TO')]).toEqual([
    ['CUSTOMERS', 'SHIP_TO', 'ITEMS'],
    expect.not.stringContaining('SQL'),
  ]);
  await app.command('SQL');
  await app.type('NOPE = 1');
  await app.press('F3');
  await app.expectMessage('No such column');
  await app.command('CANCEL; CANCEL');
  expect(saved().tables.map(({ name }) => name)).toEqual(['CUSTOMERS', 'ORDERS']);

  await app.press('Enter');
  await app.lineCommand('D2', { row: '___ CUSTOMERS' });
  await app.press('F3', 'Enter');
  expect(storedDefinitions('access')).toEqual([]);
});

test('groups, dates and parameters are set on their panels, and a change by someone else is not lost unasked', async () => {
  const db = shop();
  access(['ORDERS']);
  const app = await editing(db);
  await app.command('GROUP');
  await app.type('cust_id\r');
  await app.expectMessage('needs a limit');
  await app.field('Rows for each', '2');
  await app.command('END; ARCHIVE');
  await app.lineCommand('DC', { row: 'ORDER_DATE ' });
  await app.type('1998-01-01\r');
  await app.command('END; PARAMETERS');
  await app.field('Tables may be added', 'n');
  await app.press('Enter');
  access(['ITEMS']);
  await app.press('F3');
  await app.expectText('saved by someone else');
  await app.press('Enter');
  expect([saved().mayAddTables, (await extracted(db)).ids('ORDERS')]).toEqual([false, [205, 206]]);
});

test('point and shoot lists the rows that are selected, and asks about those that have gone', async () => {
  const db = shop();
  access([{ name: 'ORDERS', where: 'ORDER_ID < 1000' }], { rowList: fileWith('205; 999;') });
  const app = await editing(db);
  await app.command('POINT');
  await app.expectText('no longer has 1 listed row: 999');
  await app.press('Enter');
  await app.mark('SSR', { row: ' 207 ' });
  await app.lineCommand('SSR', { row: ' 209 ' });
  await app.lineCommand('UR', { row: ' 208 ' });
  expect([' 205 ', ' 206 ', ' 207 ', ' 208 '].map((row) => app.flag(row))).toEqual(['S', '', 'S', '']);
  await app.command('JOIN CUSTOMERS');
  await app.lineCommand('SR', { row: 'Reel Deals' });
  await app.expectMessage('Only rows of the start table');
  await app.press('F3', 'Enter', 'F3');
  expect((await extracted(db)).ids('ORDERS')).toEqual([205, 207, 209]);
});

test('the list copies, renames, describes and deletes', async () => {
  access(['ORDERS']);
  const app = await editing(shop(), '');
  for (const [command, row, name] of [
    ['C', 'TEST', 'ONE'],
    ['R', 'TEST', 'TWO'],
    ['AT', 'TWO', 'Second'],
  ]) {
    await app.lineCommand(command, { row });
    await app.press('CtrlU');
    await app.type(`${name}\r`);
  }
  await app.lineCommand('D', { row: 'ONE' });
  await app.press('Enter');
  expect([listed(app), saved('two').description]).toEqual([['TWO'], 'Second']);
});

test('a session by a definition has its criteria, columns and rights, joins its tables, and asks before adding another', async () => {
  const db = shop();
  const columns = [
    { name: 'FREIGHT', sort: 1, descending: true, heading: 'label', label: 'Cost' },
    { name: 'ORDER_ID', readOnly: true },
    { name: 'CUST_ID', hidden: true },
  ];
  access(
    [
      { name: 'ORDERS', where: 'ORDER_ID <= 211', access: 'update', arranged: true, columns },
      'DETAILS',
      { name: 'ITEMS', access: 'select' },
    ],
    { keepChanges: true },
  );
  const app = await open(db, { commands: 'EDIT AD test' });
  expect([app.lines[3].trim(), app.window('T1'), app.line('___')]).toEqual([
    'Cost ORDER_ID',
    expect.stringMatching(/Filtered.*1 of 7/),
    expect.stringContaining('211'),
  ]);
  await app.lineCommand('D', { row: ' 211' });
  await app.expectMessage('does not allow you to delete rows of ORDERS');
  await app.command('RESET; DELETE NUMBER 210');
  await app.expectMessage('does not allow you to delete');
  await app.command('BROWSE AD TEST');
  await app.expectMessage('is open in a session below');
  await app.command('JOIN ALL');
  expect(app.screen).toMatch(/DETAILS \(T2\)[^]*ITEMS \(T3\)/);
  await app.command('JOIN ALL');
  await app.expectMessage('UNJOIN');
  await app.command('JOIN CUSTOMERS FROM T1');
  await app.expectText('CUSTOMERS is not in TEST');
  await app.press('Enter', 'F3', 'Escape');
  expect(app.screen).toContain('CUSTOMERS (T2)');
  await app.press('F3', 'Enter');
  expect(saved().tables.map(({ name, access: rights }) => `${name} ${rights}`)).toEqual([
    'ORDERS update',
    'DETAILS delete',
    'ITEMS select',
    'CUSTOMERS delete',
  ]);
});

test('a definition can forbid criteria and additions, and one with variables is not opened', async () => {
  const db = shop();
  access(['ORDERS', 'DETAILS'], { mayAddTables: false, mayChangeCriteria: false });
  const run = (commands) =>
    runKinset(['browse', db.path, '--definition', 'TEST', '--batch', '--command', commands]);
  expect(run('JOIN').stdout).toContain('DETAILS (T2)');
  expect(run('WHERE 1').stderr).toContain('does not allow its criteria');
  expect(run('JOIN NEW CUSTOMERS').stderr).toContain('does not allow tables to be added');
  access(['ORDERS'], { variables: [{ name: 'x' }] });
  expect(run('TOP').stderr).toContain('has variables');
});

test('CREATE AD saves what a session has joined, and JOIN ALL brings back what was unjoined', async () => {
  const db = shop();
  const app = await browse(db, 'CUSTOMERS', {
    commands: "WHERE STATE = 'FL'; JOIN ORDERS; JOIN DETAILS; UNJOIN T2; JOIN ALL; CREATE AD FLORIDA",
  });
  expect(app.screen).toContain('DETAILS (T3)');
  await app.press('F3', 'Enter');
  expect((await extracted(db, { definition: 'FLORIDA' })).counts).toEqual({
    CUSTOMERS: 1,
    ORDERS: 16,
    DETAILS: 12,
  });
});

test('joining an unrelated table defines a relationship, prefilled from the key, which new rows then follow', async () => {
  const db = shop(
    "CREATE TABLE NOTES (WHO CHAR(5), SAID TEXT); INSERT INTO NOTES VALUES ('00284', 'Pays late'), ('99999', 'Nobody')",
  );
  const app = await edit(db, 'NOTES', { commands: 'JOIN CUSTOMERS' });
  await app.press('F3');
  expect(app.line('___ CUST_ID')).toMatch(/WHO/);
  await app.command('CHECK');
  await app.expectMessage('1 row of NOTES has no parent');
  await app.press('F3');
  expect(app.screen).toContain('Reel Deals');

  const next = await edit(db, 'CUSTOMERS', { commands: 'JOIN NOTES' });
  await next.lineCommand('I', { row: 'Pays late' });
  await next.type('Moved\r');
  expect(db.value("SELECT WHO FROM NOTES WHERE SAID = 'Moved'")).toBe('00284');
});

test('a key is chosen column by column or from a unique index, and can be made generic', async () => {
  const app = await open(shop('CREATE TABLE NOTES (A, B, C); CREATE UNIQUE INDEX BY_C ON NOTES (C)'), {
    commands: '6.1; NEW notes',
  });
  for (const row of ['___ B', '___ A']) await app.lineCommand('S', { row });
  await app.press('F3');
  expect(app.line('main.NOTES')).toContain('B, A');
  await app.command('SELECT main.NOTES; LIST UNIQUE INDEX');
  await app.press('Enter');
  await app.command('GENERIC');
  await app.press('Enter');
  expect(storedDefinitions('key').map(({ name, definition }) => [name, definition.columns])).toEqual([
    ['*.NOTES', ['C']],
  ]);
  await app.lineCommand('D', { row: 'main.ORDERS' });
  await app.expectMessage('declared in the database');
});

test('what is only tried out leaves the saved definition as it was', async () => {
  const db = shop();
  access([{ name: 'ORDERS', where: 'FREIGHT > 0' }, 'CUSTOMERS'], { keepChanges: true });
  const app = await editing(db);
  for (const [row, ending] of [
    [' 205 ', 'END'],
    [' 206 ', 'CANCEL'],
  ]) {
    await app.command('POINT');
    await app.lineCommand('SR', { row });
    await app.press('F3', 'F3', 'F3', 'Enter');
    await app.overtype({ row: '___ ORDERS', column: 'Table' }, 'XRDERS');
    await app.expectMessage('Did you mean ORDERS?');
    await app.command('RESET');
    expect(app.line('___ ORDERS')).toContain('SQL/LIST');
    await app.command(ending);
    await app.press('Enter');
  }
  await app.command('=3');
  await app.type('TEST\tCUSTOMERS\r');
  await app.press('F3', 'Enter');
  expect((await extracted(db)).ids('ORDERS')).toEqual([205]);
});
