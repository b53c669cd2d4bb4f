import { expect, test } from 'vitest';
import { definitionNamed } from '../../../src/directory/definitions';
import { relatedTables } from '../../../src/engines/definitions/access-tables';
import { planOf } from '../../../src/engines/definitions/plan';
import { relatedCatalog } from '../../../src/engines/definitions/related-catalog';
import { indentLines, indexReport, stepLines } from '../../../src/engines/definitions/steps';
import { databaseOn, ENGINES, onEach, series, sourceOf } from '../../support/engines';
import { browse } from '../../support/in-memory';
import { access, extracted, fileWith, relate } from '../../support/subsets';

const SHOP = `
  CREATE TABLE customers (id CHAR(1) NOT NULL PRIMARY KEY, state CHAR(2));
  CREATE TABLE items (id CHAR(5) NOT NULL PRIMARY KEY);
  CREATE TABLE orders (id INTEGER NOT NULL PRIMARY KEY, customer CHAR(1), CONSTRAINT rco FOREIGN KEY (customer) REFERENCES customers (id));
  CREATE TABLE details (id INTEGER NOT NULL PRIMARY KEY, order_id INTEGER, item CHAR(5),
    CONSTRAINT rod FOREIGN KEY (order_id) REFERENCES orders (id), CONSTRAINT rid FOREIGN KEY (item) REFERENCES items (id));
  CREATE TABLE ship_to (id INTEGER, customer CHAR(1));
  INSERT INTO customers VALUES ('A', 'NY'), ('B', 'MA'), ('C', 'NY'), ('D', NULL);
  INSERT INTO items VALUES ('CH001'), ('CH002'), ('CH003'), ('CH004'), ('CH005');
  INSERT INTO orders VALUES (1, 'B'), (2, 'B'), (3, 'B'), (4, 'A'), (5, 'C'), (6, 'D');
  INSERT INTO details VALUES (11, 1, 'CH001'), (12, 1, 'CH002'), (21, 2, 'CH004'), (41, 4, 'CH002'), (42, 4, 'CH003'), (51, 5, 'CH003'), (61, 6, 'CH005');
  INSERT INTO ship_to VALUES (1, 'A'), (2, 'B'), (3, 'B');`;

const ENDS = {
  rco: ['customers', 'orders'],
  rod: ['orders', 'details'],
  rid: ['items', 'details'],
  rcst: ['customers', 'ship_to'],
  member: ['department', 'employee'],
  manager: ['employee', 'department'],
};

/** A setting is Q1 and Q2 as two letters, or UNSEL. */
const paths = (settings, more = {}) =>
  Object.entries(settings).map(([name, setting]) => ({
    name,
    parent: ENDS[name][0],
    child: ENDS[name][1],
    ...(setting === 'UNSEL' ? { status: 'unselect' } : { q1: setting[0] === 'Y', q2: setting[1] === 'Y' }),
    ...more[name],
  }));

const COMPANY = `
  CREATE TABLE department (dept_id CHAR(1) NOT NULL PRIMARY KEY, manager INTEGER);
  CREATE TABLE employee (emp_id INTEGER NOT NULL PRIMARY KEY, dept_id CHAR(1));
  INSERT INTO department VALUES ('A', 1), ('B', 2), ('C', 3), ('D', 4), ('E', 5), ('F', 9);
  INSERT INTO employee VALUES ${[...'AAAABBCCDDDEEFF'].map((department, index) => `(${index + 1}, '${department}')`).join()};`;

onEach(ENGINES, (engine) => {
  async function shopSubset(start, settings, more) {
    const others = ['customers', 'orders', 'details', 'items', 'ship_to'].filter(
      (name) => name !== (start.name ?? start),
    );
    const db = await databaseOn(engine, SHOP);
    relate('rcst', 'customers', 'ship_to', 'id = customer');
    access([start, ...others], {
      relationships: paths({ rco: 'YN', rod: 'YN', rid: 'YN', rcst: 'YN', ...settings }),
      ...more,
    });
    const file = await extracted(db);
    return Object.fromEntries(Object.keys(file.counts).map((table) => [table, file.ids(table).join(' ')]));
  }

  test("customers bring their orders, details and those details' items, but no other details", async () => {
    expect(await shopSubset({ name: 'customers', where: "state = 'MA'" })).toEqual({
      customers: 'B',
      orders: '1 2 3',
      details: '11 12 21',
      items: 'CH001 CH002 CH004',
      ship_to: '2 3',
    });
  });

  test("with Q2, one listed order brings its customer's other orders", async () => {
    expect(await shopSubset('orders', { rco: 'YY' }, { rowList: fileWith('2;') })).toMatchObject({
      customers: 'B',
      orders: '1 2 3',
    });
  });

  test("an item brings its details, their orders and those orders' other details, but no further orders", async () => {
    expect(await shopSubset('items', { rod: 'YY' }, { rowList: fileWith("'CH001';") })).toEqual({
      items: 'CH001 CH002',
      details: '11 12',
      orders: '1',
      customers: 'B',
    });
  });

  test('with Q2 on both sides, items, details and orders repeat until nothing is new', async () => {
    expect(
      await shopSubset('items', { rod: 'YY', rid: 'YY', rco: 'UNSEL' }, { rowList: fileWith("'CH001';") }),
    ).toEqual({ items: 'CH001 CH002 CH003', details: '11 12 41 42 51', orders: '1 4 5' });
  });

  test("Q2 is read on the relationship that is descended: an order brings its customer's addresses, and no other order", async () => {
    expect(await shopSubset({ name: 'orders', where: 'id = 3' }, { rcst: 'YY' })).toEqual({
      orders: '3',
      customers: 'B',
      ship_to: '2 3',
    });
  });

  test('a row list may match on columns that are not unique', async () => {
    const rowList = fileWith("COLUMN-LIST\nitem\nEND-COLUMN-LIST\n'CH001'; 'CH0' '02';");
    expect((await shopSubset('details', {}, { rowList })).details).toBe('11 12 41');
  });

  test.each([
    ['NN', 'NN', {}, 'D F; 9 10 11 14 15'],
    ['NN', 'YN', {}, 'D F; 4 9 10 11 14 15'],
    ['NN', 'YY', {}, 'D F; 4 9 10 11 14 15'],
    ['YN', 'YY', {}, 'A D F; 1 4 9 10 11 14 15'],
    ['NN', 'UNSEL', {}, 'D; 9 10 11'],
    ['NN', 'NN', { department: "dept_id = 'D'" }, 'D; 9 10 11'],
    ['NN', 'YN', { employee: 'emp_id > 9' }, 'D; 4 10 11'],
    ['NN', 'YN', { childLimit: 1 }, 'D F; 4 9 14'],
  ])(
    'a cycle with member %s, manager %s and %j gives %s',
    async (member, manager, { department, employee, childLimit }, expected) => {
      const db = await databaseOn(engine, COMPANY);
      relate('member', 'department', 'employee', 'dept_id = dept_id');
      relate('manager', 'employee', 'department', 'emp_id = manager');
      const tables = [
        { name: 'department', where: department },
        { name: 'employee', where: employee },
      ];
      access(tables, {
        relationships: paths({ member, manager }, { member: { childLimit } }),
        rowList: department ? '' : fileWith("'D';"),
      });
      const file = await extracted(db);
      expect(`${file.ids('department').join(' ')}; ${file.ids('employee').join(' ')}`).toBe(expected);
    },
  );

  test('a literal on one side chooses the rows that a relationship is for, in an extract and in the editor', async () => {
    const db = await databaseOn(
      engine,
      `CREATE TABLE staff (id INTEGER PRIMARY KEY, age INTEGER, gender CHAR(1)); CREATE TABLE rates (rate DECIMAL(3,2), age INTEGER);
      INSERT INTO staff VALUES (1, 38, 'F'), (2, 40, 'M'); INSERT INTO rates VALUES (.25, 38), (.43, 40)`,
    );
    relate('rated', 'staff', 'rates', "gender = 'F'", 'age = age');
    expect((await extracted(db, { start: 'staff' })).ids('rates')).toEqual([0.25]);
    expect((await extracted(db, { start: 'rates' })).ids('staff')).toEqual([1]);
    const app = await browse(db, 'staff', { commands: 'JOIN rates' });
    expect(app.screen).toContain('0.25');
    await app.command('DOWN 1 T1');
    expect(app.window('T2')).toMatch(/no rows/i);
  });

  test('a concatenation and substrings relate the same rows, in both directions', async () => {
    const db = await databaseOn(
      engine,
      `CREATE TABLE split (id INTEGER PRIMARY KEY, zip1 CHAR(5), zip2 CHAR(4)); CREATE TABLE whole (id INTEGER PRIMARY KEY, zip CHAR(9));
      INSERT INTO split VALUES (1, '08540', '1234'), (2, '085', '77'), (3, '99999', NULL), (4, '11111', '2222');
      INSERT INTO whole VALUES (1, '085401234'), (2, '085  77'), (3, '99999'), (4, '08577')`,
    );
    for (const pairs of [
      ['zip1 CONCAT zip2 = zip'],
      ['zip1 || zip2 = zip'],
      ['zip1 = SUBSTR(zip,1,5)', 'zip2 = SUBSTR(zip, 6)'],
    ]) {
      relate('zips', 'split', 'whole', ...pairs);
      expect((await extracted(db, { start: 'split' })).ids('whole'), pairs[0]).toEqual([1, 2]);
      expect((await extracted(db, { start: 'whole' })).ids('split'), pairs[0]).toEqual([1, 2]);
      expect((await browse(db, 'split', { commands: 'DOWN 1; JOIN whole' })).screen).toContain('085  77');
    }
  });

  test('a number matches text only as digits padded with zeros', async () => {
    const db = await databaseOn(
      engine,
      `CREATE TABLE numbers (n DECIMAL(2) PRIMARY KEY); CREATE TABLE codes (id INTEGER PRIMARY KEY, code CHAR(5));
      INSERT INTO numbers VALUES (43), (7); INSERT INTO codes VALUES (1, '00043'), (2, '43'), (3, '7'), (4, 'x0007')`,
    );
    relate('coded', 'numbers', 'codes', 'n = code');
    expect((await extracted(db, { start: 'numbers' })).ids('codes')).toEqual([1]);
    expect((await extracted(db, { start: 'codes' })).ids('numbers')).toEqual([43]);
    const source = await sourceOf(db);
    expect(await source.countOrphans((await relatedCatalog(source)).relationships[0])).toBe(3);
  });

  test('group selection takes the first rows of the lowest values', async () => {
    const db = await databaseOn(
      engine,
      `CREATE TABLE customers (id INTEGER PRIMARY KEY, state INTEGER); INSERT INTO customers SELECT n, NULLIF(n % 20, 0) FROM ${series(engine, 400)}`,
    );
    access(['customers'], { group: { column: 'state', values: 10, rows: 5 } });
    const expected = Array.from({ length: 100 }, (_, index) => index + 1).filter(
      (n) => n % 20 >= 1 && n % 20 <= 10,
    );
    expect((await extracted(db)).ids('customers')).toEqual(expected);
  });

  test('dates in text are read by their format and pivot', async () => {
    const db = await databaseOn(
      engine,
      `CREATE TABLE t (id INTEGER PRIMARY KEY, shipped CHAR(8), day INTEGER, placed DATE);
      INSERT INTO t VALUES (1, '98/02/28', 98059, '1998-02-28'), (2, '55/01/01', 55001, '1955-01-01'), (3, '98/03/01', 98060, '1998-03-01'), (4, '54/12/31', 4001, '2954-12-31'), (5, '', 0, NULL)`,
    );
    for (const [name, format] of [
      ['shipped', 'YY/MM/DD'],
      ['day', 'YYDDD'],
      ['placed', undefined],
    ]) {
      access([{ name: 't', columns: [{ name, before: { date: '1998-03-01', format, pivot: 55 } }] }]);
      expect((await extracted(db)).ids('t'), name).toEqual([1, 2]);
    }
    access([{ name: 't', columns: [{ name: 'placed', before: { years: 1, days: 3 } }] }]);
    expect((await extracted(db)).ids('t')).toEqual([1, 2, 3]);
  });

  test('every access method gives the same rows', async () => {
    for (const [method, keys] of [
      ['key', 1],
      ['key', 2],
      ['scan', undefined],
    ]) {
      const own = { parentAccess: method, childAccess: method, parentKeys: keys, childKeys: keys };
      const relationships = paths({ rco: 'YN', rod: 'YN', rid: 'YN' }, { rco: own, rod: own, rid: own });
      expect(
        await shopSubset({ name: 'customers', where: "state = 'NY'" }, {}, { relationships, useNew: false }),
      ).toEqual({ customers: 'A C', orders: '4 5', details: '41 42 51', items: 'CH002 CH003' });
    }
  });
});

async function shopPlan(tables) {
  const catalog = await relatedCatalog(await sourceOf(await databaseOn('SQLite', SHOP)));
  access(tables);
  return planOf(catalog, definitionNamed('access', 'TEST').definition);
}

test('the steps name parents before children, and what is left out', async () => {
  const plan = await shopPlan([{ name: 'orders', where: 'id = 1' }, 'details', 'customers', 'ship_to']);
  expect(stepLines(plan).join('\n')).toMatch(
    /^Step 1: orders\n.*its criteria.\nStep 2: customers\n {2}parents of the orders rows of step 1, by rco\nStep 3: details\n {2}children of the orders rows of step 1, by rod\n\nTables that no step reaches:\n {2}ship_to$/,
  );
  expect(
    indexReport(plan)
      .map(({ route, parent, child }) => [route.entry.name, parent, child])
      .sort(),
  ).toEqual([
    ['rco', 'full', 'not analyzed'],
    ['rod', 'not analyzed', 'none'],
  ]);
  expect(indentLines(plan).map((line) => line.slice(5, 30).trimEnd())).toEqual([
    'orders',
    '  C:details',
    '  P:customers',
    'ship_to',
  ]);
});

test('related tables are found by level and direction', async () => {
  const { catalog } = await shopPlan(['orders']);
  const related = (name, role) =>
    relatedTables(catalog, catalog.table(name), { levels: 2, role }).map(({ label }) => label);
  expect(related('customers', 'child')).toEqual(['orders', 'details']);
  expect(related('details', 'parent')).toEqual(['orders', 'items', 'customers']);
});
