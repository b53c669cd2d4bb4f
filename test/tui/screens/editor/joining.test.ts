import { describe, expect, test } from 'vitest';
import { newDatabase } from '../../../support/databases';
import { browse, edit } from '../../../support/in-memory';
import { shop } from '../../../support/shop';

async function massachusetts() {
  const app = await edit(shop(), 'CUSTOMERS');
  await app.command('SEL');
  await app.fill({ row: 'STATE', column: 'Condition' }, "= 'MA'");
  await app.press('Enter');
  await app.command('SORT');
  await app.fill({ row: 'CUST_ID', column: 'Level' }, '1');
  await app.press('F3');
  return app;
}

async function order211() {
  const app = await browse(shop(), 'ORDERS');
  await app.command('DOWN 6; JOIN DETAILS; JOIN ITEMS');
  return app;
}

describe('JOIN', () => {
  test('criteria and sort, a join on the cursor row, a stack and a switch', async () => {
    const app = await massachusetts();
    expect(app.window('T1')).toContain('1 of 20');
    expect(app.lines.slice(6, 9).map((line) => line.slice(7, 12))).toEqual(['07053', '07101', '07103']);

    await app.prepare('JOIN ORDERS');
    await app.pointAt({ row: '07118', column: 'CITY' });
    await app.press('Enter');
    expect(app.window('T1')).toContain('4 of 20');
    expect(app.screen.match(/\b11\d\d\b/g)).toEqual(['1120', '1123', '1134']);

    await app.command('JOIN SHIP_TO FROM CUSTOMERS');
    expect(app.window('T2')).toMatch(/^SHIP_TO.*Stacked/);
    await app.command('SWITCH');
    expect(app.window('T2')).toMatch(/^ORDERS.*Stacked/);
    await app.command('UNJOIN');
    expect(app.window('T2')).toMatch(/^SHIP_TO \(T2\) = 1 of 1/);
    await app.command('UNJOIN; UNJOIN');
    await app.expectMessage('CUSTOMERS is the start table');
  });

  test('FIND in a middle window moves those below it, and not those above', async () => {
    const app = await order211();
    await app.command('FIND FIRST DR017 IN DETAILS.ITEM_ID');
    expect(app.window('T1')).toContain('7 of 19');
    expect(app.window('T2')).toContain('8 of 12');
    expect(app.screen).toContain('Chariots of Fire');
  });

  test('ZOOM shows one table from its current row, and its position carries back', async () => {
    const app = await order211();
    await app.command('DOWN T2; ZOOM T2');
    expect(app.window('T2')).toContain('Zoomed = 2 of 12');
    const items = app.screen.match(/\b[A-Z]{2}0\d\d\b/g);
    expect([items.length, items[0], items.at(-1)]).toEqual([11, 'CH006', 'DR038']);
    await app.command('JOIN');
    await app.expectMessage('JOIN needs all the windows');
    await app.command('DOWN 6; ZOOM');
    expect(app.screen).toContain('Chariots of Fire');
  });

  test('an excluded current row empties the windows below', async () => {
    const app = await order211();
    await app.lineCommand('X', { row: 'AD005' });
    expect(app.window('T3')).toContain('No rows');
  });

  test('the list offers related tables, all tables or views, and stacks several', async () => {
    const app = await browse(
      shop('CREATE VIEW BIG AS SELECT ORDER_ID, CUST_ID FROM ORDERS WHERE FREIGHT > 9'),
      'CUSTOMERS',
    );
    await app.command('JOIN');
    expect(app.line('___ ORDERS')).toMatch(/CHILD +CUST_ID +foreign key +RCO/);
    await app.lineCommand('I', { row: '___ ORDERS' });
    expect(app.screen).toMatch(/On delete +RESTRICT/);
    await app.press('Escape');
    await app.field('List', '2\r');
    expect(app.line('___ ITEMS')).toContain('not related');
    await app.field('List', '3\r');
    await app.pick('BIG');
    expect(app.window('V2')).toContain('1 of 8');

    await app.command('JOIN FROM T1');
    await app.mark('S', { row: '___ ORDERS' });
    await app.pick('SHIP_TO');
    await app.command('SWITCH');
    await app.pick('ORDERS');
    await app.command('JOIN DETAILS; INDENT');
    expect(app.screen).toMatch(/C:ORDERS +\*T2 +Stkd +RCO[^]* {2}C:DETAILS +\*T3[^]*C:BIG +V2 +Stkd/);
    await app.lineCommand('S', { row: 'C:BIG' });
    await app.command('SWITCH ORDERS; START T2');
    expect(app.screen).not.toContain('(T1)');
    expect(app.window('T3')).toContain('DETAILS');
    await app.command('UNJOIN T2 ALL');
    expect(app.screen).not.toContain('(T2)');
  });

  test('an unknown name can be corrected, and an unrelated table is not joined unasked', async () => {
    const app = await edit(shop(), 'CUSTOMERS');
    await app.command('JOIN ITEMS');
    await app.expectText('Nothing relates CUSTOMERS and ITEMS');
    await app.press('Escape');
    await app.command('JOIN ODRERS');
    await app.expectMessage('Did you mean ORDERS?');
    await app.field('Table', 'ord%\r');
    expect(app.window('T2')).toContain('ORDERS');
  });

  test('a self-reference goes either way, and criteria apply again only by option', async () => {
    const db =
      newDatabase(`CREATE TABLE staff (id INTEGER PRIMARY KEY, name TEXT, boss INTEGER REFERENCES staff);
      INSERT INTO staff VALUES (1, 'top', NULL), (2, 'left', 1), (3, 'right', 1)`);
    for (const [selfJoinCriteria, position] of [
      [true, 'No rows'],
      [false, '1 of 2'],
    ]) {
      const app = await browse(db, 'staff', {
        options: { selfJoinCriteria },
        commands: 'WHERE id = 1; JOIN staff',
      });
      await app.lineCommand('S', { row: 'CHILD' });
      expect(app.window('T2')).toContain(position);
    }
  });

  test('AutoSwitch shows the first stacked table that has rows', async () => {
    const app = await browse(shop(), 'CUSTOMERS', { options: { autoSwitch: true } });
    await app.command('JOIN SHIP_TO; JOIN ORDERS FROM T1; DOWN T1');
    expect(app.window('T2')).toMatch(/^SHIP_TO/);
    expect(app.screen).toContain('Leave at the dock');
  });

  test('upper windows leave the screen when there is no room', async () => {
    const tables = Array.from(
      { length: 8 },
      (_, n) =>
        `CREATE TABLE t${n}x (id INTEGER PRIMARY KEY${n ? ` REFERENCES t${n - 1}x` : ''}); INSERT INTO t${n}x VALUES (1);`,
    );
    const app = await edit(newDatabase(tables.join('')), 't0x');
    await app.command(Array(7).fill('JOIN').join(';'));
    expect(app.screen).toContain('(T8)');
    expect(app.screen).not.toContain('(T1)');
  });

  test('DIAGRAM shows parents and children with their rows, and joins', async () => {
    const app = await browse(shop(), 'ORDERS', { commands: 'DOWN 6; DIAGRAM' });
    expect(app.screen).toMatch(
      /CUSTOMERS +1 row +by CUST_ID[^]*║ ORDERS \(T1\) ║[^]*DETAILS +12 rows +by ORDER_ID +on delete cascade/,
    );
    await app.lineCommand('J', { row: 'DETAILS' });
    expect(app.window('T2')).toContain('1 of 12');
  });

  test('SHOW SQL puts the join first and the criteria after it', async () => {
    const app = await browse(shop(), 'CUSTOMERS', { commands: 'JOIN ORDERS; WHERE FREIGHT > 2; SHOW SQL' });
    expect(app.screen).toMatch(/WHERE CUST_ID = :CUSTOMERS\.CUST_ID\n +AND \(FREIGHT > 2\)/);
  });
});
