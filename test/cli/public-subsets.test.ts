import { describe, expect, test } from 'vitest';
import { copyOfPublic, lacksPublicData, newDatabase, scratchPath } from '../support/databases';
import { databaseOn, ENGINES, onEach, SERVERS } from '../support/engines';
import { chinookOn, sakilaOn } from '../support/public-databases';
import { lacks } from '../support/programs';
import { extracted, inserted, kinsetJson } from '../support/subsets';

const SAKILA = {
  customer: 10,
  rental: 278,
  payment: 278,
  inventory: 275,
  film: 241,
  language: 1,
  address: 14,
  city: 12,
  country: 11,
  staff: 2,
  store: 2,
};
const TEN_CUSTOMERS = { start: 'customer', where: 'customer_id<=10' };
const ORPHAN =
  "INSERT INTO city (city_id, city, country_id, last_update) VALUES (9999, 'x', 9999, '2020-01-01')";

/** A table's rows as text in which the engines agree. The picture is compared by its size and checksum elsewhere. */
async function comparable(db, table, among = '') {
  const rows = await db.rows(`SELECT * FROM ${table} ${among} ORDER BY 1`);
  const plain = (value) =>
    value?.length > 9000 ? 'picture' : value?.replace(/^(\d+\.\d*?)0*$/, '$1').replace(/^(\d+)\.$/, '$1');
  return rows.map((row) => row.map(plain));
}

async function expectSameRows(source, copy, file, tables = Object.keys(SAKILA)) {
  for (const table of tables) {
    const among = `WHERE ${table}_id IN (${file.ids(table).join()})`;
    expect(await comparable(copy, table), table).toEqual(await comparable(source, table, among));
  }
}

const FOREIGN_KEYS = `SELECT m.name || '.' || f."from" || ' ' || f."table" FROM sqlite_schema AS m, pragma_foreign_key_list(m.name) AS f`;

function withoutForeignKeys(original, clauses) {
  const db = newDatabase(`ATTACH '${original.path}' AS old`);
  for (const [name, ddl] of original.rows(
    "SELECT name, sql FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%'",
  ))
    db.run(`${ddl.replace(clauses, '')}; INSERT INTO main.${name} SELECT * FROM old.${name}`);
  return db;
}

function discovered(db) {
  const { proposals } = kinsetJson('definitions', 'discover', db.path, '--accept');
  return proposals.map(({ child, childColumns, parent }) => `${child}.${childColumns} ${parent}`).sort();
}

describe.skipIf(lacksPublicData)('subsets of public databases (set KINSET_TEST_DATA)', () => {
  onEach(ENGINES, (engine) => {
    test("Chinook's Brazilian customers are 590 rows", async () => {
      const { status, rows, tables } = kinsetJson(
        'extract',
        (await chinookOn(engine)).path,
        '--start',
        'Customer',
        '--where',
        "Country='Brazil'",
        '-o',
        scratchPath('brazil.kx'),
      );
      const counts = tables
        .filter((table) => table.rows > 0)
        .map((table) => [table.name.toLowerCase().replace('_', ''), table.rows]);
      expect([status, rows, Object.fromEntries(counts)]).toEqual([
        0,
        590,
        {
          customer: 5,
          invoice: 35,
          invoiceline: 190,
          track: 190,
          album: 89,
          artist: 60,
          genre: 13,
          mediatype: 3,
          employee: 5,
        },
      ]);
    });

    test('ten customers of Sakila load into an empty database, with their keys in force and every value equal', async () => {
      const [source, copy] = [await sakilaOn('SQLite'), await databaseOn(engine)];
      const file = await extracted(source, TEN_CUSTOMERS);
      expect(file.counts).toEqual(SAKILA);
      expect(kinsetJson('insert', file.path, copy.path, '--create')).toMatchObject({
        status: 0,
        inserted: 1124,
      });
      await expectSameRows(source, copy, file);
      const hex = engine === 'PostgreSQL' ? "upper(encode(picture, 'hex'))" : 'hex(picture)';
      expect(await copy.rows(`SELECT ${hex} FROM staff WHERE staff_id = 1`)).toEqual(
        await source.rows('SELECT hex(picture) FROM staff WHERE staff_id = 1'),
      );
      await expect(async () => copy.run(ORPHAN)).rejects.toThrow(/foreign key/i);
      expect(kinsetJson('definitions', 'check', copy.path).relationships).toHaveLength(22);
    });

    test("an extract of the engine's own Sakila loads into an emptied one, whose constraints exist", async () => {
      const source = await sakilaOn(engine);
      const file = await extracted(source, TEN_CUSTOMERS);
      const copy = engine === 'SQLite' ? source : await sakilaOn(engine, { withRows: false });
      const { state, report } = await inserted(file, copy, { deleteFirst: engine === 'SQLite' });
      expect([state, report.inserted, await copy.rows('SELECT count(*) FROM payment')]).toEqual([
        'done',
        file.report.rows,
        [['278']],
      ]);
      expect(report.tables.find(({ name }) => name === 'film').triggers).not.toEqual([]);
    });
  });

  onEach(SERVERS, (engine) => {
    test(
      "an extract of the server's Sakila is built anew on every engine",
      { timeout: 120_000 },
      async () => {
        const source = await sakilaOn(engine);
        const file = await extracted(source, TEN_CUSTOMERS);
        expect(file.counts).toMatchObject({ customer: 10, rental: 278, payment: 278 });
        for (const other of ENGINES.filter((each) => !lacks(each))) {
          const copy = await databaseOn(other);
          const { state, report, summary } = await inserted(file, copy, {
            create: true,
            extras: other === engine ? ['triggers', 'views'] : [],
          });
          expect([state, report?.findings, report?.inserted], `${other}: ${summary}`).toEqual([
            'done',
            [],
            file.report.rows,
          ]);
          if (other === engine) await expectSameRows(source, copy, file);
          for (const select of [
            'SELECT round(sum(amount) * 100) FROM payment WHERE customer_id <= 10',
            `SELECT title, rating, special_features, rental_rate FROM film WHERE film_id = ${file.ids('film')[0]}`,
          ])
            expect(await copy.rows(select), other).toEqual(await source.rows(select));
          await expect(async () => copy.run(ORPHAN)).rejects.toThrow(/foreign key/i);
        }
      },
    );
  });

  test("without its foreign keys, Sakila's are discovered, and one that it does not declare", () => {
    const db = copyOfPublic('sakila/sakila.sqlite');
    const declared = db.rows(FOREIGN_KEYS).flat();
    const bare = withoutForeignKeys(db, /,\s*CONSTRAINT \w+ FOREIGN KEY[^]*(?=\)$)/);
    expect([declared.length, discovered(bare)]).toEqual([22, [...declared, 'film_text.film_id film'].sort()]);
  });

  test("without its foreign keys, Chinook's are discovered, and none is made up", () => {
    const original = copyOfPublic('chinook/chinook.sqlite');
    const [db, declared] = [
      withoutForeignKeys(original, /,\s*FOREIGN KEY[^]*(?=\)$)/),
      original.rows(FOREIGN_KEYS).flat(),
    ];
    expect(discovered(db)).toEqual(declared.sort());
    expect([
      declared.length,
      kinsetJson('extract', db.path, '--start', 'Customer', '--where', "Country='Brazil'", '--dry-run').rows,
    ]).toEqual([11, 590]);
  });
});
