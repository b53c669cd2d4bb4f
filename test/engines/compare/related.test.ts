import { describe, expect, test } from 'vitest';
import { fileAddress } from '../../../src/core/file-address';
import { compared } from '../../support/comparisons';
import { newDatabase } from '../../support/databases';
import { databaseOn, ENGINES, onEach, series } from '../../support/engines';
import { dataWith, layoutWith } from '../../support/records';
import { access, define, extracted, relate } from '../../support/subsets';

const UNCHECKED = {
  SQLite: 'PRAGMA foreign_keys = OFF;',
  PostgreSQL: 'SET session_replication_role = replica;',
  MariaDB: 'SET foreign_key_checks = 0;',
};

/** Person n reports to n / 2. Order n is person n's, and line n is order n's. */
const firm = (engine, size, change = '') =>
  databaseOn(
    engine,
    `${UNCHECKED[engine]}
     CREATE TABLE person (id INTEGER PRIMARY KEY, boss INTEGER, name VARCHAR(9), FOREIGN KEY (boss) REFERENCES person (id));
     CREATE TABLE orders (id INTEGER PRIMARY KEY, person INTEGER, FOREIGN KEY (person) REFERENCES person (id));
     CREATE TABLE line (id INTEGER PRIMARY KEY, order_id INTEGER, amount INTEGER, FOREIGN KEY (order_id) REFERENCES orders (id));
     INSERT INTO person SELECT n, NULLIF((n - n % 2) / 2, 0), 'x' FROM ${series(engine, size)};
     INSERT INTO orders SELECT n, n FROM ${series(engine, size)};
     INSERT INTO line SELECT n, n, 1 FROM ${series(engine, size)};
     UPDATE line SET order_id = NULL WHERE id = 19; UPDATE line SET order_id = 0 WHERE id = 20; ${change}`,
  );

const FLAGGED = "instr(kinset_flags, 'C')";

onEach(ENGINES, (engine) => {
  // The larger size goes through a sieve, so that its ancestors and orphans must be fetched.
  test.each([20, 10_020])('with %i rows, a change marks every ancestor and no child', async (size) => {
    const change = `UPDATE line SET amount = 2 WHERE id = 12; UPDATE person SET name = 'y' WHERE id = 3;
      UPDATE line SET order_id = 4 WHERE id = 2; DELETE FROM orders WHERE id = 5`;
    const { lines, of } = await compared(await firm(engine, size), await firm(engine, size, change));
    expect(lines('line', 'id', FLAGGED)).toEqual([
      'DU 1 2',
      'DU 2 2',
      'U 12 5',
      'D 1 12',
      'D 2 12',
      'U 12 20',
    ]);
    expect(lines('orders', 'id', FLAGGED)).toEqual(['R 12 2', 'R 12 4', '1 5', 'R 12 12']);
    expect(lines('person', 'id', FLAGGED)).toEqual([
      'R 12 1',
      'R 12 2',
      'DR 1 3',
      'DR 2 3',
      'R 12 4',
      'R 12 5',
      'R 12 6',
      'R 12 12',
    ]);
    expect([of('line').orphans, of('orders').related, of('person').related, of('person').equal]).toEqual([
      3,
      3,
      7,
      size - 1,
    ]);
  });
});

test('large tables of two engines, and an extract, mark the same rows', async () => {
  const [one, other] = [
    await firm('SQLite', 10_020),
    await firm('PostgreSQL', 10_020, 'UPDATE line SET amount = 2 WHERE id = 4'),
  ];
  access(['line', 'orders', 'person'].map((name, at) => ({ name, reference: at > 0 })));
  for (const first of [one, await extracted(one)])
    expect((await compared(first, other)).lines('person', 'id', FLAGGED)).toEqual([
      'R 12 1',
      'R 12 2',
      'R 12 4',
    ]);
});

test('a cycle ends, and a relationship that is left out or has an ignored column marks nothing', async () => {
  const ring = 'UPDATE person SET boss = 4 WHERE id = 1;';
  const sides = [
    await firm('SQLite', 20, ring),
    await firm('SQLite', 20, `${ring} UPDATE line SET amount = 2 WHERE id = 2`),
  ];
  expect((await compared(...sides)).of('person').related).toBe(3);
  const ignoring = await compared(...sides, { match: { ignore: ['orders.person'] } });
  expect([ignoring.of('orders').related, ignoring.of('person').related]).toEqual([1, 0]);
  expect(ignoring.warnings.join()).toContain('has a column that is not compared');
  expect((await compared(...sides, { source1: { table: 'person' } })).first.related).toBe(0);
});

test('all rows of source 2 show the orphans that an access definition leaves out', async () => {
  const db = await firm('SQLite', 20);
  access([{ name: 'orders', where: 'id < 3' }, 'line']);
  const alike = await compared(db, db, { source1: { access: 'TEST' }, source2: { access: 'TEST' } });
  expect([alike.isEqual, alike.of('line').total2]).toEqual([true, 2]);
  const all = await compared(db, db, { source1: { access: 'TEST' } });
  expect([all.of('line'), all.onlyIn2]).toMatchObject([{ equal: 2, only2: 18, orphans: 1 }, []]);
});

test('digits in text are related to a number', async () => {
  const rows = (value) =>
    newDatabase(`CREATE TABLE p (code CHAR(5) PRIMARY KEY); CREATE TABLE c (id INTEGER PRIMARY KEY, code DECIMAL(2), v);
      INSERT INTO p VALUES ('00043'), ('00044'); INSERT INTO c VALUES (1, 43, ${value})`);
  relate('PC', 'main.p', 'main.c', 'code = code');
  expect((await compared(rows(1), rows(2))).lines('p', 'code')).toEqual(['R 12 00043', '12 00044']);
});

describe('twin parents', () => {
  test('are paired by their values, and their children follow them whatever their suffixes', async () => {
    const rows = (parents, children) =>
      newDatabase(`CREATE TABLE b (kv TEXT, FOP_UNIQUE_SUFFIX TEXT, name TEXT); CREATE TABLE c (kv TEXT, us_b TEXT, kc TEXT, v TEXT);
        INSERT INTO b VALUES ${parents}; INSERT INTO c VALUES ${children}`);
    define({ kind: 'key', table: 'main.b', columns: ['kv'] });
    define({ kind: 'key', table: 'main.c', columns: ['kv', 'us_b', 'kc'] });
    relate('BC', 'main.b', 'main.c', 'kv = kv', 'FOP_UNIQUE_SUFFIX = us_b');
    const { lines } = await compared(
      rows("('A', '00', 'red'), ('A', '01', 'blue')", "('A', '00', 'x', 'r'), ('A', '01', 'x', 'b')"),
      rows(
        "('A', '00', 'new'), ('A', '01', 'blue'), ('A', '02', 'red')",
        "('A', '00', 'x', 'r'), ('A', '01', 'x', 'B'), ('A', '02', 'x', 'r')",
      ),
      { tables: [{ name: 'b', match: { property: 'non-unique' } }] },
    );
    expect(lines('b', 'name').sort()).toEqual(['12 red', 'R 12 blue', 'R 2 new']);
    expect(lines('c', 'v')).toEqual(['12 r', 'D 1 b', 'D 2 B', '2 r']);
  });

  test('in an unloaded file get surrogate keys from the order of its records', async () => {
    const layout = layoutWith(`01 R. 05 T PIC X. 05 SALES. 10 SALES-ID PIC X(6). 10 FILLER PIC X.
      05 CUST REDEFINES SALES. 10 CUST-ID PIC X(5). 05 SHIPT REDEFINES SALES. 10 PLACE PIC X(7).
      05 SHIPI REDEFINES SALES. 10 SHIPI-ID PIC X(6). 10 NOTE PIC X.`);
    const file = (...records) => ({
      path: fileAddress(dataWith(['SSALES1', 'CCUST1', ...records].join('\n'), '\n'), {
        ...{ layout: [layout], split: true, framing: 'lines' },
        when: ['SALES:T=S', 'CUST:T=C', 'SHIPT:T=T', 'SHIPI:T=I'],
      }),
    });
    const [north, south] = [
      ['TNORTH', 'ISHIPI4n'],
      (last) => ['TSOUTH', 'ISHIPI3a', 'ISHIPI4a', 'ISHIPI4b', `ISHIPI4${last}`],
    ];
    const tables = [
      { name: 'SALES', match: { key: ['SALES_ID'] } },
      { name: 'CUST', match: { key: ['CUST_ID'], within: 'SALES' } },
      { name: 'SHIPT', match: { within: 'CUST' } },
      { name: 'SHIPI', match: { key: ['SHIPI_ID'], property: 'non-unique', within: 'SHIPT' } },
    ];
    const { lines, of } = await compared(file(...north, ...south('c')), file(...south('d'), ...north), {
      tables,
    });
    expect(of('SHIPI')).toMatchObject({
      key: ['FOP_SURKEY(1:15)', 'SHIPI_ID'],
      equal: 4,
      changed: 1,
      only1: 0,
    });
    expect(lines('SHIPI', `coalesce("1:FOP_SURKEY", "2:FOP_SURKEY")`, FLAGGED)).toEqual([
      'D 1 SALES1CUST10001SHIPI40002',
      'D 2 SALES1CUST10000SHIPI40002',
    ]);
    expect([lines('SHIPT', 'PLACE', FLAGGED), of('SALES').related]).toEqual([['R 12 SOUTH'], 1]);
  });
});
