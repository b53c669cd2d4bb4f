import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { scratchPath } from '../../../support/databases';
import { edit } from '../../../support/in-memory';
import { shop } from '../../../support/shop';

const customer = (db, id = '00284') =>
  db.rows(`SELECT ADDRESS, CITY FROM CUSTOMERS WHERE CUST_ID = '${id}'`)[0];
const freight = (db) => db.value('SELECT FREIGHT FROM ORDERS WHERE ORDER_ID = 205');

describe('commit and undo', () => {
  test('ROLLBACK drops what is typed, and not what was committed', async () => {
    const db = shop();
    const app = await edit(db, 'CUSTOMERS');
    await app.overtype({ row: '00284', column: 'ADDRESS' }, 'New St');
    await app.fill({ row: '00284', column: 'CITY' }, 'Miami');
    await app.command('ROLLBACK');
    expect(customer(db)).toEqual(['New St', 'Tampa']);
    expect(app.line('00284')).toMatch(/New St +Tampa/);
  });

  test('UNDO crosses commits, a step at a time or all at once', async () => {
    const db = shop();
    const app = await edit(db, 'CUSTOMERS');
    await app.overtype({ row: '00284', column: 'ADDRESS' }, 'New St');
    await app.overtype({ row: '00284', column: 'CITY' }, 'Miami');
    await app.command('BOTTOM; UNDO');
    expect(customer(db)).toEqual(['New St', 'Tampa']);
    await app.command('UNDO ALL');
    expect(customer(db)).toEqual(['1 Harbor Way', 'Tampa']);
  });

  test.each([
    [true, 'UNDO ALL', 5],
    [false, 'ROLLBACK', 1.25],
  ])(
    'with autocommit %s, %s after moving on leaves the order at %d',
    async (autocommit, command, expected) => {
      const db = shop();
      const app = await edit(db, 'CUSTOMERS', { options: { autocommit }, commands: 'JOIN ORDERS' });
      await app.fill({ row: 'Reel Deals', column: 'CITY' }, 'Miami');
      await app.overtype({ row: ' 205 ', column: 'FREIGHT' }, '5');
      await app.command(`DOWN T1; ${command}; TOP T1`);
      expect([customer(db)[1], freight(db), app.flag('Reel Deals'), app.flag(' 205 ')]).toEqual([
        'Tampa',
        expected,
        '',
        '',
      ]);
    },
  );

  test.each([
    ['END', 'Miami'],
    ['=X', 'Miami'],
    ['CANCEL', 'Tampa'],
    ['COMMIT; CANCEL', 'Miami'],
    ['JOIN ORDERS; JOIN SHIP_TO FROM T1; SWITCH; CANCEL', 'Miami'],
    ['BROWSE ITEMS; END; CANCEL', 'Tampa'],
    ['BROWSE ITEMS; CANCEL; END', 'Miami'],
  ])('without autocommit, %s leaves the city as %s', async (commands, city) => {
    const db = shop();
    const app = await edit(db, 'CUSTOMERS', { commands: 'AUTOCOMMIT OFF' });
    await app.overtype({ row: '00284', column: 'CITY' }, 'Miami');
    expect(customer(db)[1]).toBe('Tampa');
    await app.command(commands);
    expect([app.hasEnded, customer(db)[1]]).toEqual([true, city]);
  });

  test('RESTART asks what to do with uncommitted changes', async () => {
    const db = shop();
    const app = await edit(db, 'CUSTOMERS', {
      commands: 'AUTOCOMMIT OFF; JOIN ORDERS; CHANGE Tampa Miami IN CITY; RESTART START ITEMS',
    });
    await app.command('ROLLBACK');
    expect([app.window('T1').split(' ')[0], customer(db)[1]]).toEqual(['ITEMS', 'Tampa']);
  });

  test('a nested session gives the outer one back as it was', async () => {
    const app = await edit(shop(), 'CUSTOMERS', { commands: 'CHANGE Tampa Miami; EDIT TABLE ITEMS' });
    expect(app.window('T1')).toContain('ITEMS');
    await app.press('F3');
    expect(app.flag('Miami')).toBe('U');
  });
});

describe('refusals', () => {
  test('an E row keeps what was typed, and HELP gives the constraint', async () => {
    const db = shop();
    const app = await edit(db, 'ORDERS');
    await app.overtype({ row: ' 205 ', column: 'FREIGHT' }, '-1');
    expect([app.flag(' 205 '), freight(db)]).toEqual(['E', 1.25]);
    expect(app.line(' 205 ')).toContain('-1.00');
    await app.press('F1');
    expect(app.screen).toMatch(/FREIGHT_PAID[^]*CHECK \(FREIGHT >= 0\)/);
    await app.press('Escape');
    await app.overtype({ row: ' 205 ', column: 'FREIGHT' }, '2');
    expect([app.flag(' 205 '), freight(db)]).toEqual(['U', 2]);
  });

  test('RESTRICT flags the parent, and RETRY deletes it once its children are gone', async () => {
    const db = shop();
    const app = await edit(db, 'CUSTOMERS', { commands: 'DOWN 4; JOIN ORDERS' });
    await app.lineCommand('D', { row: 'Shop 7118' });
    await app.expectMessage('3 rows of ORDERS still refer to this row');
    await app.lineCommand('D3', { row: '1120' });
    expect(app.flag('Shop 7118')).toBe('E');
    await app.command('RETRY');
    expect(app.flag('Shop 7118')).toBe('D');
    expect(db.value('SELECT CUST_ID FROM SHIP_TO WHERE SHIP_ID = 1')).toBe(null);
  });

  test('a cascade is confirmed first, and shows in the window below', async () => {
    const db = shop();
    const app = await edit(db, 'ORDERS', { commands: 'DOWN 6; JOIN DETAILS' });
    await app.lineCommand('D', { row: ' 211 00284' });
    expect(app.screen).toMatch(/12 rows of DETAILS will be deleted[^]*UNDO restores only what you deleted/);
    await app.press('F3');
    expect(db.value('SELECT count(*) FROM DETAILS')).toBe(12);
    await app.lineCommand('D', { row: ' 211 00284' });
    await app.press('Enter');
    expect([db.value('SELECT count(*) FROM DETAILS'), app.flag('AD005')]).toEqual([0, 'D']);
  });
});

describe('nothing goes silently', () => {
  test('a refused row that leaves with its window is told of', async () => {
    const app = await edit(shop(), 'CUSTOMERS', { commands: 'JOIN ORDERS' });
    await app.overtype({ row: ' 205 ', column: 'FREIGHT' }, '-1');
    await app.command('DOWN T1');
    await app.expectMessage('1 row flagged E left the window');
  });

  test('deleting excluded rows is confirmed, and part of a value cannot become NULL', async () => {
    const db = shop();
    const app = await edit(db, 'SHIP_TO', { commands: 'CHANGE twice NULL' });
    await app.expectMessage('Only a whole value can become NULL');
    await app.command('X ALL');
    await app.lineCommand('D', { row: 'excluded' });
    expect(app.screen).toContain('Delete 2 rows of SHIP_TO?');
    await app.press('Escape');
    expect(db.value('SELECT count(INSTRUCTIONS) FROM SHIP_TO')).toBe(2);
  });

  test('no export goes over a database, and Esc in EXPAND writes nothing', async () => {
    const db = shop();
    const app = await edit(db, 'CUSTOMERS');
    for (const command of [
      `EXPORT ${db.path} REPLACE`,
      `REPORT ${db.path}-journal`,
      `SHOW SQL; OUTPUT ${db.path}`,
    ]) {
      await app.command(command);
      await app.expectMessage(/SQLite\s+database/);
    }
    await app.command('END; EXPAND CITY');
    await app.type('ZZ\r');
    await app.press('Escape');
    expect(customer(db)[1]).toBe('Tampa');
  });

  test('a commit that a deferred key refuses can be mended by UNDO', async () => {
    const db = shop(
      `CREATE TABLE LATE (ID INTEGER PRIMARY KEY, ITEM_ID REFERENCES ITEMS DEFERRABLE INITIALLY DEFERRED); INSERT INTO LATE VALUES (1, 'AD005')`,
    );
    const app = await edit(db, 'LATE', { commands: 'CHANGE AD005 NONE' });
    await app.expectMessage('Not committed');
    await app.command('UNDO');
    expect([app.lines[0].includes('autocommit'), db.value('SELECT ITEM_ID FROM LATE')]).toEqual([
      true,
      'AD005',
    ]);
  });
});

describe('conflicts', () => {
  async function inConflict(
    theirs = "UPDATE CUSTOMERS SET ADDRESS = 'Theirs' WHERE CUST_ID IN ('07053', '07101')",
  ) {
    const db = shop();
    const app = await edit(db, 'CUSTOMERS');
    db.run(theirs);
    for (const row of ['07053', '07101', '07103']) await app.fill({ row, column: 'CITY' }, 'Mine');
    await app.press('Enter');
    const cities = () => ['07053', '07101', '07103'].map((id) => customer(db, id)?.[1]);
    return { db, app, cities };
  }

  test('END keeps their values, and Enter overwrites only what the user changed', async () => {
    const { db, app, cities } = await inConflict();
    expect(app.screen).toMatch(/CUST_ID +'07053'[^]*was '7053 Main St', is now 'Theirs'/);
    await app.press('F3', 'Enter');
    expect(cities()).toEqual(['Boston', 'Mine', 'Mine']);
    expect([customer(db, '07101')[0], app.line('07053')]).toEqual([
      'Theirs',
      expect.stringContaining('Theirs'),
    ]);
  });

  test.each([
    ['ALL', ['Mine', 'Mine', 'Mine']],
    ['CANCEL', ['Boston', 'Boston', 'Mine']],
    ['QUIT', ['Boston', 'Boston', 'Boston']],
  ])('%s answers for all of them', async (answer, expected) => {
    const { app, cities } = await inConflict();
    await app.command(answer);
    expect([cities(), app.hasEnded]).toEqual([expected, answer === 'QUIT']);
  });

  test('overwriting puts a deleted row back', async () => {
    const { app, cities } = await inConflict("DELETE FROM CUSTOMERS WHERE CUST_ID = '07101'");
    expect(app.screen).toContain('Someone else has deleted this row');
    await app.press('Enter');
    expect(cities()).toEqual(['Mine', 'Mine', 'Mine']);
  });

  test('a second change during the prompt allows only QUIT', async () => {
    const { db, app } = await inConflict();
    db.run("UPDATE CUSTOMERS SET ADDRESS = 'Again' WHERE CUST_ID = '07053'");
    await app.press('Enter', 'F3');
    await app.expectMessage('only QUIT is possible');
    await app.command('QUIT');
    expect(customer(db, '07053')).toEqual(['Again', 'Boston']);
  });

  test('deleting a row that is gone is silent, and one that changed asks', async () => {
    const db = shop();
    const app = await edit(db, 'CUSTOMERS');
    db.run(
      "DELETE FROM CUSTOMERS WHERE CUST_ID = '07101'; UPDATE CUSTOMERS SET CITY = 'X' WHERE CUST_ID = '07103'",
    );
    await app.lineCommand('D2', { row: '07101' });
    expect(app.screen).toMatch(/'07103'[^]*deletes it all the same/);
    await app.press('Enter');
    expect([app.flag('07101'), app.flag('07103'), customer(db, '07103')]).toEqual(['D', 'D', undefined]);
  });
});

describe('the audit trail', () => {
  const trail = (db) => db.rows('SELECT TYPE, ACTION, TBNAME, IMAGE FROM kinset_audit');

  test('records a header and the images, in the transaction of the change', async () => {
    const db = shop();
    const app = await edit(db, 'SHIP_TO', {
      options: { audit: true },
      commands: 'CHANGE twice once; DELETE dock',
    });
    await app.command('AUTOCOMMIT OFF; UNDO; CANCEL');
    expect(trail(db)).toEqual([
      ['HDR', 'UPD', 'SHIP_TO', 'SHIP_ID, CUST_ID, INSTRUCTIONS'],
      ['BEF', 'UPD', 'SHIP_TO', "1, '07118', 'Ring twice'"],
      ['AFT', 'UPD', 'SHIP_TO', "1, '07118', 'Ring once'"],
      ['BEF', 'DEL', 'SHIP_TO', "2, '07053', 'Leave at the dock'"],
    ]);
  });

  test('can be forced by the site, and its failure ends the session with nothing changed', async () => {
    writeFileSync((process.env.KINSET_SITE = scratchPath('site.yaml')), 'audit: on\n');
    const db = shop('CREATE TABLE kinset_audit (other)');
    const app = await edit(db, 'CUSTOMERS', { commands: 'CHANGE Tampa Miami' });
    expect([app.hasEnded, customer(db)[1]]).toEqual([true, 'Tampa']);
  });
});
