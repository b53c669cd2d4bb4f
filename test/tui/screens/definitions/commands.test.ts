import { expect, test } from 'vitest';
import { definitionNamed, storedDefinitions } from '../../../../src/directory/definitions';
import { open } from '../../../support/in-memory';
import { shop } from '../../../support/shop';
import { access, extracted, relate } from '../../../support/subsets';

const saved = () => definitionNamed('access', 'TEST').definition;

async function editing(db) {
  const app = await open(db, { commands: '5' });
  await app.type('TEST\r');
  return app;
}

test('commands set a column of the table list, and show a table’s criteria whole', async () => {
  const dated = { name: 'ORDER_DATE', before: { years: 2 } };
  access([{ name: 'ORDERS', where: 'FREIGHT > 1', columns: [dated] }, 'CUSTOMERS', 'ITEMS']);
  const app = await editing(shop());
  await app.command('DAA YES; REF YES; STATUS ORDERS');
  expect(app.screen).toMatch(/SQL +FREIGHT > 1[^]*ARC +ORDER_DATE .*2 years/);
  await app.command('END; ARCHIVE; CLEAR; IDX S; END; COLUMNS; DISPLAY OFF; ZOOM FREIGHT');
  await app.type('y');
  await app.field('Label', 'Carriage\r');
  await app.command('END; END');
  const { tables } = saved();
  expect(tables.map((table) => [table.reference, table.deleteAfterArchive])).toEqual([
    [false, true],
    [true, true],
    [true, true],
  ]);
  expect(tables[0].columns.filter(({ hidden }) => !hidden)).toMatchObject([
    { name: 'FREIGHT', label: 'Carriage' },
  ]);
  expect(tables[0].columns.filter(({ before, index }) => before ?? index !== 'sparse')).toEqual([]);
});

test('a relationship is made from within a definition, and deleted from its own panel', async () => {
  const db = shop('CREATE TABLE MEMO (ITEM_ID CHAR(5))');
  access(['ITEMS', 'DETAILS', 'MEMO']);
  const app = await editing(db);
  await app.command('RELATIONSHIPS; UNSELECT ALL; CREATE RELATIONSHIP');
  await app.type('ITEMS\tMEMO\tNOTED\r');
  await app.press('F3');
  expect([app.line('NOTED'), app.line('DETAILS')]).toEqual([
    expect.stringContaining('NEW'),
    expect.stringContaining('UNSEL'),
  ]);
  await app.command('CANCEL; CANCEL; =6.2');
  await app.lineCommand('S', { row: 'NOTED' });
  await app.command('CLEAR CHILD');
  expect(app.line('ITEM_ID')).toContain('REQUIRED');
  await app.command('DELETE');
  await app.press('Enter');
  expect(storedDefinitions('relationship')).toEqual([]);
});

test('start rows are selected by a value', async () => {
  const db = shop();
  access(['CUSTOMERS', 'ORDERS']);
  const app = await editing(db);
  await app.command(
    'POINT; JOIN ORDERS; SELECT RELATED ALL IN STATE MA; UNSELECT RELATED FIRST IN STATE MA; UNSELECT RELATED IN STATE MA',
  );
  await app.press('F3', 'Enter', 'F3');
  const wanted = db.rows("SELECT CUST_ID FROM CUSTOMERS WHERE STATE = 'MA' ORDER BY 1").flat();
  expect((await extracted(db)).ids('CUSTOMERS')).toEqual(wanted.slice(2));
});

test('EXPAND shows a name that its list cuts, and REFRESH finds a new table', async () => {
  const [db, long] = [shop(), `R${'_AND_MORE'.repeat(5)}_END`];
  relate(long, 'main.CUSTOMERS', 'main.ITEMS', 'CUSTNAME = DESCRIPTION');
  const app = await open(db, { commands: '6.2' });
  expect(app.screen).not.toContain('_END');
  await app.command('EXPAND %_END');
  expect(app.screen.replace(/[\s│]/g, '')).toContain(long);
  db.run('CREATE TABLE LATE (a)');
  await app.command('END; REFRESH DIRECTORY');
  await app.expectMessage(
    `Read ${db.value("SELECT count(*) FROM sqlite_schema WHERE type IN ('table', 'view')")} tables`,
  );
});

test('a command without a name is for the table under the cursor, and REFRESH serves the open definition', async () => {
  const db = shop();
  access([
    { name: 'ORDERS', where: 'FREIGHT > 1' },
    { name: 'CUSTOMERS', where: "STATE = 'MA'" },
  ]);
  const app = await editing(db);
  await app.prepare('ALL');
  await app.moveTo(1, app.lineOf('___ CUSTOMERS'));
  await app.press('Enter');
  db.run('CREATE TABLE LATE (ORDER_ID INTEGER REFERENCES ORDERS)');
  await app.command('REFRESH DIRECTORY; GET TABLES LATE RELATED; END');
  expect(saved().tables.map(({ name, where }) => [name, where])).toEqual([
    ['ORDERS', 'FREIGHT > 1'],
    ['LATE', ''],
    ['CUSTOMERS', ''],
  ]);
  await app.command('=BROWSE START CUSTOMERS TEST');
  expect(app.window('T1')).toContain('CUSTOMERS');
  await app.command('BROWSE TABLE ITEMS SQL');
  await app.command('=6');
  expect(app.lines[0]).toContain('Definitions');
});
