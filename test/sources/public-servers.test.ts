import { describe, expect, test } from 'vitest';
import { lacksPublicData } from '../support/databases';
import { onEach, SERVERS } from '../support/engines';
import { edit } from '../support/in-memory';
import { chinookOn, sakilaOn } from '../support/public-databases';

describe.skipIf(lacksPublicData)('public databases on servers (set KINSET_TEST_DATA)', () => {
  onEach(SERVERS, (engine) => {
    test('Chinook is joined and edited', async () => {
      const db = await chinookOn(engine);
      const isPostgres = engine === 'PostgreSQL';
      const [line, id, quantity] = isPostgres
        ? ['invoice_line', 'invoice_line_id', 'quantity']
        : ['InvoiceLine', 'InvoiceLineId', 'Quantity'];
      const app = await edit(db, 'customer', { commands: 'JOIN invoice' });
      expect(app.window('T2')).toContain('1 of 7');
      await app.command(`DOWN 1; JOIN ${line}; JOIN track`);
      expect([app.window('T3'), app.screen]).toEqual([
        expect.stringContaining('1 of 4'),
        expect.stringContaining('Shout It Out Loud'),
      ]);
      await app.overtype({ row: / 649 /, column: quantity }, '3');
      expect(await db.rows(`SELECT ${quantity} FROM ${line} WHERE ${id} = 649`)).toEqual([['3']]);
    });
  });

  test('pagila: payment is one table, and odd types survive an edit beside them', async () => {
    const db = await sakilaOn('PostgreSQL');
    const list = await edit(db, 'pay%');
    expect(list.screen.match(/___ \S+/g)).toEqual(['___ payment']);
    await list.command('payment');
    expect(list.window('T1')).toContain('1 of 16,049');
    await list.command('JOIN customer; CHANGE NUMBER 0.99 1.25 IN payment.amount FIRST');
    expect(await db.rows('SELECT count(*) FROM payment WHERE amount = 1.25')).toEqual([['1']]);

    const odd = () => db.rows('SELECT rating, special_features, fulltext FROM film WHERE film_id = 1');
    const before = await odd();
    const app = await edit(db, 'film', { commands: 'CHANGE NUMBER 86 87 IN length; SIDELABELS; TOP' });
    expect(app.screen).toMatch(
      /length +: 87[^]*rating +. PG\n[^]*\{"Deleted Scenes","Behind the Scenes"\}\n fulltext +. 'academi':1/,
    );
    expect(await odd()).toEqual(before);
    await db.run('REFRESH MATERIALIZED VIEW rental_by_category');
    await (await edit(db, 'rental_by_category')).expectMessage('is a materialized view, and is read-only');
  });

  onEach(['MariaDB'], (engine) => {
    test('Sakila is joined and edited, with its enum, set, year and picture', async () => {
      const db = await sakilaOn(engine);
      const app = await edit(db, 'film', { commands: 'SORT rating D; JOIN film_actor; JOIN actor' });
      expect(app.window('T1')).toContain('1 of 1,000');
      await app.command('RESTART; SORT OFF; CHANGE DINOSAUR NEWT IN title; SIDELABELS');
      expect(app.screen).toMatch(
        /release_year +: 2006[^]*rating +. PG\n special_features +. Deleted Scenes,Behind the Scenes/,
      );
      expect(await db.rows('SELECT title FROM film_text WHERE film_id = 1')).toEqual([['ACADEMY NEWT']]);

      const picture = () =>
        db.rows('SELECT sha2(picture, 256), length(picture) FROM staff WHERE staff_id = 1');
      const before = await picture();
      const staff = await edit(db, 'staff', { commands: 'CHANGE Mike Mick IN first_name; UNDO' });
      expect([staff.message, await picture(), before[0][1]]).toEqual([
        expect.stringContaining('1 row restored'),
        before,
        '36365',
      ]);
    });
  });
});
