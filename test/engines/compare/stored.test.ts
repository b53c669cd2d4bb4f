import { expect, test } from 'vitest';
import { storedTable, unlikeRowids } from '../../../src/sources/sqlite/stored-rows';
import { compared } from '../../support/comparisons';
import { newDatabase } from '../../support/databases';
import { series, sourceOf } from '../../support/engines';

const ROWS = 12_000;
const TABLE = 'CREATE TABLE t (id INTEGER PRIMARY KEY, a TEXT, b REAL);';

/** The rowids run from negative ones to those of nine bytes, and go in out of order so that the pages are scattered. */
const filled = (pragmas, changes = '', table = TABLE) =>
  newDatabase(`${pragmas} ${table} CREATE INDEX by_b ON t (b);
    INSERT INTO t (id, a, b) SELECT (n - 100) * n * n * n * 400, printf('%.*c', n % 90, 'x'), n / 4.0 FROM ${series('SQLite', ROWS)} ORDER BY n * 7919 % 12007;
    ${changes}`);

async function unlike(...databases) {
  const stored = [];
  for (const db of databases) {
    const source = await sourceOf(db, { readOnlyReason: 'It only reads.' });
    await source.holdSnapshot();
    stored.push(await storedTable(source, (await source.catalog()).table('t')));
  }
  return stored.includes(undefined) ? undefined : unlikeRowids(stored, ROWS, new AbortController().signal);
}

const CHANGES = `UPDATE t SET a = a || '.' WHERE b % 97 = 1; UPDATE t SET b = b + 0.125 WHERE b % 89 = 2; DELETE FROM t WHERE b BETWEEN 700 AND 900 OR b > 2990;
  INSERT INTO t VALUES (-9223372036854775807, 'first', 0), (7, NULL, NULL), (9223372036854775807, 'last', 0);`;

test.each([512, 4096, 65_536])('pages of %i bytes give the rowids that a query finds', async (size) => {
  const [one, other] = [
    filled(''),
    filled(`PRAGMA page_size = ${size}; PRAGMA auto_vacuum = FULL;`, CHANGES),
  ];
  const found = await unlike(one, other);
  one.run(`ATTACH '${other.path}' AS o`);
  const wanted = one
    .exact(
      `SELECT id FROM (SELECT * FROM main.t EXCEPT SELECT * FROM o.t)
    UNION SELECT id FROM (SELECT * FROM o.t EXCEPT SELECT * FROM main.t) ORDER BY 1`,
    )
    .flat();
  expect(found.rowids).toEqual(wanted);
  expect(found.equal).toBe(
    one.value('SELECT count(*) FROM (SELECT * FROM main.t INTERSECT SELECT * FROM o.t)'),
  );
  expect((await compared(one, other)).first).toMatchObject({ equal: found.equal, only2: 3 });
});

test('a record that goes on in other pages is looked at whole', async () => {
  const long = (end) => `UPDATE t SET a = printf('%.9000c', 'x') || iif(b = 1, '${end}', '') WHERE b <= 2`;
  expect((await compared(filled('', long('a')), filled('', long('b')))).first).toMatchObject({
    equal: ROWS - 1,
    changed: 1,
  });
});

test('the same bytes are other values under another default', async () => {
  const [one, other] = [1, 2].map((value) => filled('', `ALTER TABLE t ADD c INTEGER DEFAULT ${value}`));
  expect((await compared(one, other)).first).toMatchObject({ equal: 0, changed: ROWS });
});

test('changes that wait in a write-ahead log, and keys that are no rowids, are left to SQLite', async () => {
  const [plain, logged] = [filled(''), filled('', 'PRAGMA journal_mode = WAL')];
  expect(await unlike(plain, logged)).toMatchObject({ equal: ROWS });
  logged.run("UPDATE t SET a = 'new' WHERE b = 1");
  expect(await unlike(plain, logged)).toBeUndefined();
  expect((await compared(plain, logged)).first).toMatchObject({ equal: ROWS - 1, changed: 1 });
  for (const table of [
    TABLE.replace('INTEGER', 'INT'),
    TABLE.replace(';', ' WITHOUT ROWID;'),
    TABLE.replace('KEY', 'KEY DESC'),
  ])
    expect(await unlike(plain, filled('', '', table))).toBeUndefined();
});
