import { describe, expect, test } from 'vitest';
import { copyOfPublic, lacksPublicData } from '../support/databases';
import { openKinset } from '../support/in-terminal';

describe.skipIf(lacksPublicData)('public databases (set KINSET_TEST_DATA)', () => {
  test('Chinook: join four tables, change, insert, delete and undo', async () => {
    const db = copyOfPublic('chinook/chinook.sqlite');
    const lines = () =>
      db.rows('SELECT InvoiceLineId, TrackId, Quantity FROM InvoiceLine WHERE InvoiceId = 121');
    const original = lines();
    const app = await openKinset(['edit', db.path, 'Customer']);
    await app.lineCommand('J', { row: 'Gonçalves' });
    await app.pick('Invoice');
    await app.expectText(/Invoice \(T2\).* 1 of 7/);

    await app.lineCommand('J', { row: / 121 / });
    expect(app.window('T2')).toContain('2 of 7');
    expect(app.window('T3')).toMatch(/InvoiceLine.* 1 of 4/);
    await app.command('JOIN Track');
    expect(app.line('Shout It Out Loud')).toContain('447');
    await app.command('UNJOIN Track');

    await app.overtype({ row: / 650 /, column: 'Quantity' }, '2');
    await app.expectMessage('1 row updated');
    expect(app.flag(/ 650 /)).toBe('U');
    expect(lines()[1]).toEqual([650, 449, 2]);

    await app.lineCommand('I', { row: / 652 / });
    await app.type('9001\t\t7\t0.99\t5\r');
    await app.expectMessage('1 row inserted');
    expect(lines().at(-1)).toEqual([9001, 7, 5]);

    await app.lineCommand('D', { row: / 649 / });
    expect(app.flag(/ 649 /)).toBe('D');
    expect(lines().map(([id]) => id)).toEqual([650, 651, 652, 9001]);

    await app.command('UNDO');
    expect(lines().map(([id]) => id)).toEqual([649, 650, 651, 652, 9001]);
    await app.command('UNDO');
    expect(lines().map(([id]) => id)).toEqual([649, 650, 651, 652]);
    await app.command('UNDO');
    expect(lines()).toEqual(original);

    await app.press('F3');
    expect((await app.exited).exitCode).toBe(0);
  });

  test('Sakila: browse goes round the store-staff cycle, and edit says why it does not', async () => {
    const db = copyOfPublic('sakila/sakila.sqlite');
    const app = await openKinset(['browse', db.path, 'store']);
    await app.command('JOIN staff');
    await app.lineCommand('S', { row: 'PARENT' });
    await app.command('JOIN store');
    await app.lineCommand('S', { row: 'PARENT' });
    expect([app.window('T1'), app.window('T2'), app.window('T3')].map((line) => line.split(' ')[0])).toEqual([
      'store',
      'staff',
      'store',
    ]);
    await app.command('DOWN T1');
    expect(app.screen).toContain('Stephens');

    const editor = await openKinset(['edit', db.path, 'store']);
    await editor.command('JOIN staff');
    await editor.lineCommand('S', { row: 'PARENT' });
    await editor.command('JOIN store');
    await editor.expectMessage('store is open already');
  });

  test('Sakila: a trigger alters the row, the picture stays whole, and undo works', async () => {
    const db = copyOfPublic('sakila/sakila.sqlite');
    const mike = () => db.rows('SELECT first_name, last_update, picture FROM staff WHERE staff_id = 1')[0];
    const [, published, picture] = mike();
    const app = await openKinset(['edit', db.path, 'store']);
    await app.command('JOIN staff');
    await app.lineCommand('S', { row: 'CHILD' });
    expect(app.line('Hillyer')).toContain('PNG');

    await app.overtype({ row: 'Hillyer', column: 'first_name' }, 'Mick');
    const [name, stamp] = mike();
    expect([name, stamp === published]).toEqual(['Mick', false]);
    await app.command('RIGHT last_update');
    expect(app.screen).toContain(stamp);
    await app.command('LEFT MAX');

    await app.lineCommand('RP', { row: 'Hillyer' });
    await app.type('3\r');
    expect(db.value('SELECT picture FROM staff WHERE staff_id = 3').equals(picture)).toBe(true);
    await app.lineCommand('D', { row: / 1 Mick/ });
    await app.expectMessage(/still refers? to this row/);

    await app.command('UNDO ALL');
    expect(app.message).not.toContain('refused');
    expect(db.value('SELECT count(*) FROM staff')).toBe(2);
    expect([mike()[0], mike()[2].length, mike()[2].equals(picture)]).toEqual(['Mike', 36_365, true]);

    await app.command('HEX ON; EXPAND picture');
    expect(app.screen).toContain('36,365 used');
    expect(app.screen).toMatch(/8544.*\n.*90E7/);
  });

  test('Sakila: a view is read-only', async () => {
    const db = copyOfPublic('sakila/sakila.sqlite');
    const app = await openKinset(['edit', db.path, 'customer_list']);
    await app.expectText(/customer_list \(V1\).* 1 of 599/);
    await app.fill({ row: 'MARY SMITH', column: 'name' }, 'X');
    await app.expectMessage('customer_list is a view, and is read-only');
    await app.lineCommand('D', { row: 'MARY SMITH' });
    await app.expectMessage('customer_list is a view, and is read-only');
    expect(db.value('SELECT count(*) FROM customer_list')).toBe(599);
  });
});
