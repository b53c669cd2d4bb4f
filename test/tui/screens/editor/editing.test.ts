import { describe, expect, test } from 'vitest';
import { newDatabase } from '../../../support/databases';
import { browse, edit } from '../../../support/in-memory';
import { shop } from '../../../support/shop';

const notes = () =>
  newDatabase(`CREATE TABLE t (id INTEGER PRIMARY KEY, tag TEXT, note VARCHAR(200), amount DECIMAL(5,2));
    INSERT INTO t VALUES (1, 'one', 'RP rp', 1), (2, 'two RP', 'Rp', 2), (3, 'three', '${'abcdefghij'.repeat(10)}', 3)`);

describe('overtyping', () => {
  test('NULL, a stored question mark, empty text and trailing blanks are four values', async () => {
    const db = notes();
    const app = await edit(db, 't');
    for (const [typed, stored] of [
      ['?', null],
      ['?;', '?'],
      ['', ''],
      ['a  ;', 'a  '],
      ['a  ', 'a'],
      ['a;', 'a;'],
    ]) {
      await app.overtype({ row: 'one', column: 'note' }, typed);
      expect(db.value('SELECT note FROM t WHERE id = 1'), typed).toBe(stored);
    }
  });

  test('a value that does not fit stays on screen, and holds every command back until it is mended', async () => {
    const db = notes();
    const app = await edit(db, 't');
    await app.fill({ row: 'one', column: 'note' }, 'fine');
    await app.fill({ row: 'two', column: 'amount' }, '1.234');
    await app.mark('D', { row: 'three' });
    await app.press('F3');
    await app.expectMessage('amount: "1.234" has more decimals than DECIMAL(5,2) holds');
    expect([app.hasEnded, app.cursor.y]).toEqual([false, app.lineOf('two')]);
    expect(db.rows('SELECT note FROM t WHERE id IN (1, 3)').flat()).toHaveLength(2);
    await app.overtype({ row: 'two', column: 'amount' }, '1.2');
    await app.expectMessage('2 rows updated and 1 row deleted');
    expect(db.rows('SELECT note, amount FROM t')).toEqual([
      ['fine', 1],
      ['Rp', 1.2],
    ]);
  });

  test('every digit of a big number is kept when shown, found, used as a key and edited', async () => {
    const big = '12345678901234567890123456789012345678';
    const db = newDatabase(`CREATE TABLE t (id INTEGER PRIMARY KEY, n INTEGER, digits TEXT);
      CREATE TABLE child (id INTEGER REFERENCES t, tag TEXT);
      INSERT INTO t VALUES (9007199254740992, 0, 'x'), (9007199254740993, 0, '${big}');
      INSERT INTO child VALUES (9007199254740992, 'even'), (9007199254740993, 'odd')`);
    const app = await edit(db, 't', {
      options: { columnWidth: 40 },
      commands: 'JOIN child; FIND NUMBER 9007199254740993 IN t.id',
    });
    expect(app.screen).toContain(big);
    expect(app.screen).toMatch(/odd/);
    await app.overtype({ row: big, column: 'n' }, '9223372036854775807');
    expect(db.exact('SELECT n FROM t').flat()).toEqual([0n, 9223372036854775807n]);
    await app.overtype({ row: '9007199254740993', column: 'n' }, '9223372036854775808');
    await app.expectMessage('SQLite would round');
  });

  test('exactly one of two equal rows of a table without a key is hit', async () => {
    const db = newDatabase(`CREATE TABLE t (word TEXT); INSERT INTO t VALUES ('same'), ('same'), ('same')`);
    const app = await edit(db, 't');
    await app.overtype({ row: 'same', column: 'word' }, 'mine');
    await app.lineCommand('D', { row: 'same' });
    expect(db.rows('SELECT word FROM t').flat()).toEqual(['mine', 'same']);
  });

  test('bytes that are not text are protected, stay as they are, and can be changed in hex', async () => {
    const db = newDatabase(
      `CREATE TABLE t (id INTEGER PRIMARY KEY, word TEXT); INSERT INTO t VALUES (1, CAST(X'611B62E9' AS TEXT))`,
    );
    const stored = () => db.value('SELECT hex(word) FROM t');
    const app = await edit(db, 't');
    await app.expectMessage('Some bytes here are not text');
    await app.pointAt({ row: '␛', column: 'word' });
    await app.type('X');
    await app.type('Y');
    await app.expectMessage('HEX ON changes it');
    await app.press('Enter');
    expect(stored()).toBe('581B62E9');
    await app.command('HEX ON');
    await app.pointAt({ row: '␛', column: 'word', below: 1 });
    await app.type('54\r');
    expect(stored()).toBe('584B62E9');
  });

  test('a hex overtype beats a text one', async () => {
    const db = notes();
    const app = await edit(db, 't', { commands: 'HEX ON' });
    await app.pointAt({ row: 'one', column: 'tag', below: 1 });
    await app.type('4');
    await app.overtype({ row: 'one', column: 'tag' }, 'zzz');
    expect(db.value('SELECT tag FROM t')).toBe('One');
  });

  test('CAPS, UC and LC', async () => {
    const db = notes();
    const app = await edit(db, 't', { commands: 'CAPS ON' });
    await app.overtype({ row: 'one', column: 'note' }, 'é');
    await app.lineCommand('LC', { row: 'two' });
    expect(db.rows('SELECT tag, note FROM t WHERE id < 3')).toEqual([
      ['one', 'É'],
      ['two rp', 'rp'],
    ]);
    await app.mark('UUC', { row: 'one' });
    await app.lineCommand('UUC', { row: 'two' });
    expect(db.rows('SELECT tag FROM t').flat()).toEqual(['ONE', 'TWO RP', 'three']);
  });

  test('browse refuses, and says how to edit', async () => {
    const app = await browse(notes(), 't');
    await app.fill({ row: 'one', column: 'tag' }, 'x');
    await app.expectMessage('EDIT opens the table for changes');
    expect(app.lines[22]).not.toContain('Delete');
  });
});

describe('long values', () => {
  test('a cut value is protected; EXPAND edits it in slices, END keeps and CANCEL drops', async () => {
    const db = notes();
    const note = () => db.value('SELECT note FROM t WHERE id = 3');
    const original = note();
    const app = await edit(db, 't');
    await app.fill({ row: 'three', column: 'note' }, 'x');
    await app.expectMessage('EXPAND shows and edits all of it');
    for (const ending of ['CANCEL', 'END']) {
      await app.prepare('EXPAND');
      await app.pointAt({ row: 'three', column: 'note' });
      await app.press('Enter');
      expect(app.screen).toMatch(/Col: 1 +Col: 66/);
      await app.type('X');
      await app.press('F11');
      expect(app.screen).toContain('Col: 67');
      await app.type('Y\r');
      await app.command("CHANGE FIRST bcd '-'");
      expect(note()).toBe(original);
      await app.command(ending);
    }
    expect(note()).toBe(`X-${original.slice(4, 66)}Y${original.slice(67)}`);
  });

  test('EXPAND changes row, and has line commands and an undo of its own', async () => {
    const db = notes();
    const app = await edit(db, 't', { commands: 'EXPAND note' });
    await app.lineCommand('UC', { row: 'RP rp' });
    await app.press('F8');
    await app.lineCommand('LC', { row: ' Rp' });
    await app.command('UNDO');
    await app.command('FIND hij');
    await app.lineCommand('>7', { row: '____ abc' });
    expect(app.screen).toMatch(/____ hijabc[^]*Col: 8 /);
    await app.press('F3');
    expect(db.rows('SELECT note FROM t WHERE id < 3').flat()).toEqual(['RP RP', 'Rp']);
  });

  test('sidelabels edit a value across its lines', async () => {
    const db = notes();
    const app = await edit(db, 't', { options: { sidelabelWidth: 200 } });
    await app.lineCommand('SID', { row: 'three' });
    await app.moveTo(app.line('(101 - 150)').indexOf(':') + 2, app.lineOf('(101 - 150)'));
    await app.type('tail\r');
    expect(db.value('SELECT note FROM t WHERE id = 3')).toBe(`${'abcdefghij'.repeat(10)}tail`);
    expect(app.screen).toContain('Row status: U');
  });
});

describe('new rows', () => {
  test('I opens rows, and those left empty vanish', async () => {
    const db = shop();
    const app = await edit(db, 'CUSTOMERS');
    await app.lineCommand('I4', { row: '07118' });
    await app.type('07121\tFirst\t\t\t\t\t07122\tSecond\r');
    expect([app.flag('07121'), app.flag('07122')]).toEqual(['I', 'I']);
    expect(app.lineOf('07130')).toBe(app.lineOf('07118') + 3);
    expect(db.rows("SELECT CUSTNAME, CITY FROM CUSTOMERS WHERE CUST_ID LIKE '0712%'")).toEqual([
      ['First', ''],
      ['Second', ''],
    ]);
  });

  test('join columns are filled in, defaults apply, and RIGHT keeps the row pending', async () => {
    const db = shop();
    const app = await edit(db, 'CUSTOMERS', {
      options: { nullAsDefault: true },
      commands: 'DOWN 1; JOIN ORDERS',
    });
    await app.lineCommand('I', { row: 'Top' });
    await app.type('5000');
    await app.command('RIGHT ORDER_REMARKS');
    expect(db.value('SELECT count(*) FROM ORDERS')).toBe(19);
    await app.moveTo(7, app.lineOf('Top') + 1);
    await app.type('rush\r');
    expect(db.rows('SELECT * FROM ORDERS WHERE ORDER_ID = 5000')).toEqual([
      [5000, '07053', '1998-01-01', null, null, null, null, 'rush'],
    ]);
  });

  test('by option, missing values are asked for', async () => {
    const db = notes();
    const app = await edit(db, 't', { options: { promptForDefaults: true } });
    await app.lineCommand('I', { row: 'three' });
    await app.type('4\tfour\r');
    await app.type('?\tmany\r');
    await app.expectMessage('"many" is not a number');
    await app.field('amount', '4.5\r');
    expect(db.rows('SELECT * FROM t WHERE id = 4')).toEqual([[4, 'four', null, 4.5]]);
  });

  test('R3 on a unique key gives three E rows, which UNDO ERRORS drops', async () => {
    const app = await edit(shop(), 'ITEMS');
    await app.lineCommand('R3', { row: 'AD005' });
    await app.expectMessage('3 rows refused (E). Another row has the same ITEM_ID');
    expect(app.screen.match(/ E AD005/g)).toHaveLength(3);
    await app.press('F3');
    await app.expectMessage('3 rows flagged E are not saved');
    await app.command('UNDO ERRORS');
    expect(app.screen.match(/^ ___ . AD005/gm)).toEqual([' ___   AD005']);
  });

  test('blocks repeat and copy', async () => {
    const db = newDatabase(`CREATE TABLE t (word TEXT); INSERT INTO t VALUES ('aa'), ('bb'), ('cc')`);
    const app = await edit(db, 't');
    const shown = () => app.screen.match(/(?<= )(aa|bb|cc)$/gm).join(' ');
    await app.mark('RR2', { row: / aa$/ });
    await app.lineCommand('RR3', { row: / bb$/ });
    await app.expectMessage('The numbers at the two ends of the block differ');
    await app.lineCommand('RR', { row: / bb$/ });
    expect(shown()).toBe('aa bb aa bb aa bb cc');
    await app.lineCommand('C', { row: / cc$/ });
    await app.expectMessage('Type A (after) or B (before)');
    await app.lineCommand('A', { row: 'Top' });
    await app.mark('C2', { row: / aa$/ });
    await app.lineCommand('B', { row: 'Bottom' });
    expect(shown()).toBe('cc aa bb aa bb aa bb cc aa bb');
    expect(db.value('SELECT count(*) FROM t')).toBe(10);
    await app.mark('UUA', { row: / cc$/ });
    await app.lineCommand('UUA', { row: / bb$/ });
    expect(db.value('SELECT count(*) FROM t')).toBe(9);
  });
});

describe('CHANGE and DELETE', () => {
  test('C"..." matches case, in every text column, and in excluded rows too', async () => {
    const db = notes();
    const app = await edit(db, 't', { commands: "X ALL; CHANGE C'RP' RS ALL" });
    expect(db.rows('SELECT tag, note FROM t WHERE id < 3')).toEqual([
      ['one', 'RS rp'],
      ['two RS', 'Rp'],
    ]);
    await app.press('F5');
    await app.expectMessage('The last search was a CHANGE');
  });

  test('RCHANGE goes on behind the last change, and a result that does not fit changes nothing', async () => {
    const db = notes();
    const app = await edit(db, 't', { commands: 'CHANGE rp rprp IN note' });
    await app.press('F6', 'F6');
    expect(db.rows('SELECT note FROM t WHERE id < 3').flat()).toEqual(['rprp rprp', 'rprp']);
    await app.command(`CHANGE ALL a ${'z'.repeat(20)}`);
    await app.expectMessage('Nothing was changed. note: 290 characters do not fit VARCHAR(200)');
    await app.command('CHANGE NUMBER 2 NULL IN amount FIRST; CHANGE NULL NUMBER 7 ALL');
    expect(db.rows('SELECT amount FROM t').flat()).toEqual([1, 7, 3]);
  });

  test('deleted rows stay flagged until they are hidden', async () => {
    const db = notes();
    const app = await edit(db, 't', { commands: 'DELETE ALL rp' });
    expect([app.flag('one'), app.flag('two'), db.value('SELECT count(*) FROM t')]).toEqual(['D', 'D', 1]);
    await app.command('HIDE; FIND FIRST one');
    await app.expectMessage('not found');
    await app.command('SHOW DELETES; TOP');
    await app.lineCommand('U', { row: 'two' });
    expect(db.rows('SELECT id FROM t').flat()).toEqual([2, 3]);
  });
});
