import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { definitionNamed } from '../../../../src/directory/definitions';
import { lacksPublicData, newDatabase, publicPath, scratchPath } from '../../../support/databases';
import { browse, edit, open } from '../../../support/in-memory';
import { runKinset } from '../../../support/in-terminal';
import { dataWith, described, ebcdic, hex, hexIn, layoutWith } from '../../../support/records';
import { access, fileWith, relate } from '../../../support/subsets';

const COPYBOOK =
  "01 STOCK. 05 ITEM PIC X(4). 88 IS-TEA VALUE 'Tea'. 05 FILLER PIC X. 05 PRICE PIC S9(3)V99 COMP-3.";
const stockFile = (second = '00200D') =>
  dataWith(ebcdic('Tea !'), hex('00150F'), ebcdic('Milk?'), hex(second));
const stock = (path) => ({ path: described(path, { copybook: COPYBOOK, encoding: 'cp037' }) });

test('a record file is sorted, searched and changed like any table, and UNDO brings its bytes back', async () => {
  const path = stockFile();
  const [before, app] = [hexIn(path), await edit(stock(path), '')];
  await app.command('SORT PRICE');
  expect(app.lineOf('Milk')).toBeLessThan(app.lineOf('Tea'));
  await app.overtype({ row: 'Tea', column: 'PRICE' }, '12.5');
  expect([app.message, hexIn(path)]).toEqual([
    expect.stringContaining('1 row updated'),
    before.replace('00150F', '01250C'),
  ]);
  await app.lineCommand('D', { row: 'Milk' });
  await app.command('UNDO ALL');
  expect(hexIn(path)).toBe(before);
  await app.lineCommand('I', { row: 'Milk' });
  await app.type('Rum\r');
  expect(hexIn(path)).toBe(`${before}D9A4944040` + '00000C');
});

test("HEX shows, finds and takes bytes in the file's code page", async () => {
  const path = stockFile();
  const app = await edit(stock(path), '');
  await app.command('HEX ON');
  const y = app.lineOf('Tea');
  expect(app.lines.slice(y + 1, y + 3).map((line) => line.trim())).toEqual(['E88', '351']);
  await app.moveTo(app.lines[y + 2].indexOf('351'), y + 2);
  await app.type('2\r');
  await app.command("CHANGE X'8993' X'9693' ALL");
  expect(readFileSync(path).subarray(0, 12)).toEqual(
    Buffer.concat([ebcdic('Sea !'), hex('00150F'), ebcdic('Molk')]),
  );
});

test('the layout panel shows offset, hex and value, and opens by itself on a record that does not decode', async () => {
  const good = await browse(stock(stockFile()), '');
  await good.command('LAYOUT');
  expect([good.line(' ITEM '), good.line(' PRICE ')]).toEqual([
    expect.stringMatching(/ITEM +0 +4 +E3858140 +Tea += IS-TEA/),
    expect.stringMatching(/PRICE +5 +3 +00150F +1.50/),
  ]);
  await good.press('F11');
  expect(good.screen).toContain('Record 2, 8 bytes at byte 8');

  const app = await open(stock(stockFile('0A200D')));
  await app.command('BROWSE STOCK');
  expect([app.line(' PRICE '), app.message]).toEqual([
    expect.stringMatching(/0A200D +!! not a packed decimal/),
    expect.stringContaining('1 field does not decode'),
  ]);
});

test('kinset records layout shows the same, and exits with 1 for a field that does not decode', () => {
  const { status, stdout } = runKinset([
    'records',
    'layout',
    stockFile('0A200D'),
    '--layout',
    layoutWith(COPYBOOK),
    '--encoding',
    'cp037',
    '--invalid',
  ]);
  expect([status, stdout]).toEqual([
    1,
    expect.stringMatching(/Record 2,[^]*PRICE +DEC S9\(3\)V99 +5 +3 +0A200D +!! not a packed decimal/),
  ]);
});

test('option D asks for the copybook of a file that needs one', async () => {
  const app = await open(newDatabase(''), { commands: 'D' });
  await app.type(`${stockFile()}\r`);
  await app.field('Copybooks', layoutWith(COPYBOOK));
  await app.field('Code page', 'cp037\r');
  await app.command('BROWSE');
  expect(app.line('Milk')).toContain('-2.00');
});

test('a legacy table is made from a copybook, edited, given criteria and saved', async () => {
  const app = await open(newDatabase('CREATE TABLE t (a)'), { commands: '6.6; NEW MF.STOCK' });
  await app.field('File', stockFile());
  await app.field('Copybooks', `${layoutWith(`01 OTHER PIC X. ${COPYBOOK}`)}\r`);
  await app.pick('STOCK');
  expect(app.line(/___ 1 +STOCK/)).toMatch(/GRP +8 /);
  await app.overtype({ row: ' PRICE ', column: 'Len' }, '4');
  expect(app.message).toContain('EDIT turns full editing on');
  await app.command('RESET');
  await app.overtype({ row: ' PRICE ', column: 'Column' }, 'COST');
  await app.command('EDIT');
  await app.overtype({ row: ' ITEM ', column: 'Len' }, ' ');
  await app.command('END');
  expect(app.message).toContain('ITEM needs a length');
  await app.prepare('');
  await app.overtype({ row: ' ITEM ', column: 'Len' }, '4');
  await app.command('ONLY PRI');
  expect(app.screen).not.toContain('FILLER');
  await app.command('SHOW; CRITERIA');
  await app.type('COST > 0');
  await app.command('END; VERIFY');
  expect(app.message).toContain('2 columns, in 8 bytes');
  await app.command('END; END; BROWSE STOCK');
  expect([app.window('T1'), app.line('Tea')]).toEqual([
    expect.stringContaining('MF.STOCK (T1) = 1 of 1'),
    expect.stringContaining('1.50'),
  ]);
});

test('a legacy table is typed in without a copybook, and an access definition asks for its file', async () => {
  const app = await open(newDatabase('CREATE TABLE t (a)'), { commands: '6.6; NEW MF.A' });
  await app.press('Enter');
  await app.lineCommand('I', { row: 'FIELD-1' });
  await app.lineCommand('Z', { row: 'FIELD-2' });
  await app.field('Type', 'dec');
  await app.field('Length', '2\r');
  await app.command('SAVE MF.B; END; END');
  expect(definitionNamed('legacy', 'MF.B').definition.fields.at(-1)).toMatchObject({
    level: 5,
    type: 'DEC',
    length: 2,
  });
  access(['MF.A', 'MF.B']);
  await app.command('=5');
  await app.type('TEST\r');
  await app.command('END');
  expect(app.line('MF.B')).toContain('MISSING');
  await app.field('Folder', scratchPath(''));
  await app.fill({ row: 'MF.A', column: 'File' }, 'stock.dat');
  await app.overtype({ row: 'MF.B', column: 'File' }, '=');
  await app.command('END');
  expect(definitionNamed('access', 'TEST').definition.tables.map(({ legacy }) => legacy.dsn)).toEqual([
    scratchPath('stock.dat'),
    scratchPath('stock.dat'),
  ]);
});

test('a file joins a database table, and both are changed in one session', async () => {
  const [db, path] = [
    newDatabase(
      "CREATE TABLE item (name TEXT PRIMARY KEY, shelf INTEGER); INSERT INTO item VALUES ('Milk', 41)",
    ),
    stockFile(),
  ];
  runKinset([
    'definitions',
    'legacy',
    'MF.STOCK',
    path,
    '--layout',
    layoutWith(COPYBOOK),
    '--encoding',
    'cp037',
  ]);
  relate('STOCKED', 'main.item', 'MF.STOCK', 'name = ITEM');
  const app = await edit(db, 'item', { commands: 'AUTOCOMMIT OFF; JOIN STOCK' });
  await app.overtype({ row: '-2.00', column: 'PRICE' }, '3');
  await app.overtype({ row: ' 41', column: 'shelf' }, '42');
  expect(hexIn(path)).toMatch(/00200D$/);
  await app.command('COMMIT');
  expect([hexIn(path).slice(-6), db.value('SELECT shelf FROM item')]).toEqual(['00300C', 42]);
});

test.skipIf(lacksPublicData)(
  "CardDemo's customers, cross-references, cards and transactions join on screen",
  async () => {
    for (const [name, file, copybook] of [
      ['CUSTOMERS', 'CUSTDATA', 'CVCUS01Y'],
      ['XREF', 'CARDXREF', 'CVACT03Y'],
      ['CARDS', 'CARDDATA', 'CVACT02Y'],
      ['TRANS', 'DALYTRAN', 'CVTRA06Y'],
    ])
      runKinset([
        'definitions',
        'legacy',
        `CARD.${name}`,
        publicPath(`carddemo/ebcdic/AWS.M2.CARDDEMO.${file}.PS`),
        '--layout',
        publicPath(`carddemo/copybooks/${copybook}.cpy`),
      ]);
    relate('OF_CUSTOMER', 'CARD.CUSTOMERS', 'CARD.XREF', 'CUST_ID = XREF_CUST_ID');
    relate('OF_CARD', 'CARD.CARDS', 'CARD.XREF', 'CARD_NUM = XREF_CARD_NUM');
    relate('PAID_BY', 'CARD.CARDS', 'CARD.TRANS', 'CARD_NUM = DALYTRAN_CARD_NUM');
    const lines = (name) => readFileSync(publicPath(`carddemo/ascii/${name}.txt`), 'latin1').split('\n');
    const card = lines('cardxref')
      .find((line) => line.slice(16, 25) === '000000001')
      .slice(0, 16);
    const app = await browse({ path: 'CARD' }, 'CUSTOMERS', {
      commands: 'JOIN XREF; JOIN CARDS; JOIN TRANS',
    });
    expect(app.screen.split(card)).toHaveLength(3);
    expect(app.window('T4')).toContain(
      `1 of ${lines('dailytran').filter((line) => line.includes(card)).length}`,
    );
  },
);

test('ROLLBACK reads a file again that someone else has changed, unless its columns are others', async () => {
  const path = fileWith('id,name\n1,Otters\n', 'teams.csv');
  const app = await edit({ path }, 'teams');
  writeFileSync(path, 'id,name\n1,Herons\n2,Moles\n');
  await app.command('ROLLBACK');
  await app.overtype({ row: 'Moles', column: 'name' }, 'Voles');
  expect(readFileSync(path, 'utf8')).toBe('id,name\n1,Herons\n2,Voles\n');
  writeFileSync(path, 'name,id\nHerons,1\n');
  await app.command('ROLLBACK');
  await app.expectMessage('has other columns than when it was opened');
});
