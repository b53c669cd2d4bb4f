import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { connect, newDatabase, scratchPath } from '../../support/databases';
import { databaseOn, ENGINES, onEach } from '../../support/engines';
import { runKinset } from '../../support/in-terminal';
import { converted, dataWith, described, ebcdic, hex, layoutWith, rowsOf } from '../../support/records';
import { access, define, extracted, fileWith, inserted, kinsetJson, relate } from '../../support/subsets';

const ORDERS = '01 ORDER-REC. 05 KIND PIC X. 05 CUST-ID PIC 9(3). 05 AMOUNT PIC S9(3)V99 COMP-3.';
const CUSTOMERS =
  "CREATE TABLE customer (id INTEGER PRIMARY KEY, name VARCHAR(9)); INSERT INTO customer VALUES (1, 'Ann'), (2, 'Bob')";
const order = (id, amount) => Buffer.concat([ebcdic(`O00${id}`), hex(amount)]);
const ordersFile = () =>
  dataWith(order(1, '01050C'), order(2, '00200D'), ebcdic('TAIL 03'), order(1, '99999C'), order(9, '00100C'));

function legacy(name, ...args) {
  const { status, stderr } = runKinset(['definitions', 'legacy', name, ...args, '--replace']);
  expect(status, stderr).toBe(0);
}

function orders(...file) {
  legacy(
    'MF.ORDERS',
    ...file,
    '--layout',
    layoutWith(ORDERS),
    '--encoding',
    'cp037',
    '--criteria',
    "KIND = 'O' -- not the trailer",
  );
  relate('PLACED_BY', 'main.customer', 'MF.ORDERS', 'id = CUST_ID');
}

onEach(ENGINES, (engine) => {
  test('an extract goes from a database into a file and back, and loads anywhere', async () => {
    const db = await databaseOn(engine, CUSTOMERS);
    orders(ordersFile());
    const down = await extracted(db, { start: 'customer', where: 'id = 1' });
    expect([down.counts, down.report.warnings]).toEqual([
      { customer: 1, 'MF.ORDERS': 2 },
      [expect.stringContaining('1 record is in no table')],
    ]);
    expect(
      (await extracted(db, { start: 'ORDERS', where: 'AMOUNT < 0' })).rows('SELECT name FROM customer'),
    ).toEqual([['Bob']]);
    const copy = await databaseOn(engine === 'MariaDB' ? 'PostgreSQL' : engine);
    expect((await inserted(down, copy, { create: true })).state).toBe('done');
    expect(
      await copy.rows(`SELECT max("AMOUNT") FROM ${engine === 'SQLite' ? '"MF.ORDERS"' : '"MF"."ORDERS"'}`),
    ).toEqual([['999.99']]);
    expect(kinsetJson('definitions', 'check', db.path).relationships).toMatchObject([
      { name: 'PLACED_BY', orphans: 1 },
    ]);
  });

  test('a masked key is the same in a file and in a database', async () => {
    const db = await databaseOn(engine, `CREATE TABLE t (id INTEGER); INSERT INTO t VALUES (123), (7)`);
    const masked = async (address) =>
      (await converted(address, { format: 'csv', maps: { entries: ['id=MASK(id)'] } })).text;
    expect(await masked(described(dataWith('123007'), { copybook: '01 id PIC 999.' }))).toBe(
      await masked(db.path),
    );
  });

  test('a table map sends one table to a file and another to the database', async () => {
    const source = newDatabase(
      `${CUSTOMERS}; CREATE TABLE sale (KIND, CUST_ID REFERENCES customer, AMOUNT DECIMAL); INSERT INTO sale VALUES ('O', 1, 2.5), ('O', 1, 1000), ('X', 2, 1)`,
    );
    const [usual, file] = [ordersFile(), await extracted(source, { start: 'customer' })];
    const [before, db] = [readFileSync(usual), await databaseOn(engine, CUSTOMERS.split(';')[0])];
    orders(usual);
    const map = (more) =>
      define({
        kind: 'table-map',
        name: 'OUT',
        tables: [{ name: 'sale', destination: 'MF.ORDERS', ...more }],
      });
    map({});
    expect((await inserted(file, db, { maps: { tableMap: 'OUT' } })).summary).toContain(
      'MF.ORDERS is MISSING',
    );
    map({ legacy: { dsn: scratchPath('new.dat') } });
    expect(await inserted(file, db, { maps: { tableMap: 'OUT' } })).toMatchObject({
      state: 'findings',
      discarded: 2,
    });
    expect([
      readFileSync(scratchPath('new.dat')),
      readFileSync(usual),
      await db.rows('SELECT count(*) FROM customer'),
    ]).toEqual([order(1, '00250C'), before, [['2']]]);
  });
});

test('a legacy table is a source by its name, and stays out of a conversion of all tables', async () => {
  orders(ordersFile());
  expect((await converted('MF.ORDERS', { format: 'csv', where: 'AMOUNT > 10.49' })).text).toBe(
    'KIND,CUST_ID,AMOUNT\r\nO,1,10.50\r\nO,1,999.99\r\n',
  );
  expect(runKinset(['sql', 'MF', 'SELECT count(*) AS n FROM orders', '--to', 'jsonl']).stdout).toBe(
    '{"n":4}\n',
  );
  const { report } = await converted(newDatabase(CUSTOMERS).path, { format: 'csv', dryRun: true });
  expect(report.tables.map(({ name }) => name)).toEqual(['customer']);
});

test('one without a file needs one wherever it is used', async () => {
  const db = newDatabase(CUSTOMERS);
  orders();
  await expect(converted('MF.ORDERS', { format: 'csv' })).rejects.toThrow('has no file');
  const create = (...more) =>
    runKinset(['definitions', 'create', db.path, 'TEST', '--start', 'customer', ...more]);
  expect(create().stderr).toContain('there is none for MF.ORDERS');
  expect(create('--legacy-file', `MF.ORDERS=${ordersFile()}`).status).toBe(0);
  expect((await extracted(db)).counts).toEqual({ customer: 2, 'MF.ORDERS': 3 });
  access(['customer', { name: 'MF.ORDERS', legacy: { dsn: dataWith(order(2, '00001C')) } }]);
  expect((await extracted(db)).counts).toEqual({ customer: 2, 'MF.ORDERS': 1 });
});

test('tables of several kinds share a file, and each changes only its own records', () => {
  const [path, layout] = [
    dataWith('HabcD123D456?zzz'),
    layoutWith('01 R. 05 K PIC X. 05 HEAD. 10 T PIC X(3). 05 LINE REDEFINES HEAD. 10 N PIC 999.'),
  ];
  legacy('MIX', path, '--layout', layout, '--split', '--when', 'HEAD:K=H', '--when', 'LINE:K=D');
  const sql = (statement) => runKinset(['sql', 'MIX', statement, '--commit']);
  expect(
    sql("UPDATE HEAD SET T = 'x'; DELETE FROM LINE WHERE N = 123; INSERT INTO HEAD VALUES ('H', 'new')")
      .status,
  ).toBe(0);
  expect(readFileSync(path, 'latin1')).toBe('Hx  D456?zzzHnew');
  expect(sql("UPDATE LINE SET K = 'H'").stderr).toContain("would not meet the table's criteria");
  legacy('MIX.ALL', path, '--layout', layout, '--criteria', "K <> '?'");
  expect(kinsetJson('convert', 'MIX.LINE', '--to', 'csv', '--dry-run').records).toMatchObject([
    { unclaimed: 1, contested: 3 },
  ]);
});

test('legacy tables are exported, imported, copied and deleted like other definitions', async () => {
  legacy('MF.PRICES', fileWith('item;price\nTea;1,50\n', 'prices.csv'));
  orders(ordersFile());
  const definitions = (...args) => runKinset(['definitions', ...args]);
  expect(definitions('export', '--kind', 'legacy', '-o', scratchPath('all.yaml'), '--delete').status).toBe(0);
  expect(definitions('import', scratchPath('all.yaml')).stdout).toContain('Imported 2 legacy tables');
  definitions('copy', 'MF.PRICES', 'COPY');
  expect(await rowsOf('COPY')).toEqual([['Tea', '1.50']]);
  fileWith('item;cost\nTea;1,50\n', 'prices.csv');
  await expect(rowsOf('COPY')).rejects.toThrow('does not have the columns of the legacy table');
  expect(definitions('export', 'COPY', '--format', 'create').stdout).toMatch(
    /^CREATE LT COPY [^]*MORE .*"columns"/,
  );
});

test('a database table becomes fixed records or a dBASE file that describe themselves', async () => {
  const db =
    newDatabase(`CREATE TABLE t (id INTEGER, a_long_name_1 VARCHAR(4), a_long_name_2 TEXT, price DECIMAL(7,2), born DATE, ok BOOLEAN);
    INSERT INTO t VALUES (1, 'é', 'xy', -12.5, '2001-02-03', 1), (20, NULL, '', NULL, NULL, 0)`);
  const rows = [
    ['1', 'é', 'xy', '-12.50', '2001-02-03', 'true'],
    ['20', '', '', null, null, 'false'],
  ];
  await converted(db.path, {
    format: 'fixed',
    output: scratchPath('host.dat'),
    records: { encoding: 'cp037' },
  });
  expect([
    readFileSync(scratchPath('host.dat')).subarray(0, 23),
    await rowsOf(scratchPath('host.dat')),
  ]).toEqual([ebcdic(' 1é   xy-12.5020010203T'), rows]);
  const { report } = await converted(db.path, { format: 'dbase', output: scratchPath('t.dbf') });
  expect([await rowsOf(scratchPath('t.dbf')), report.warnings]).toEqual([
    rows,
    ['In the file for t, a_long_name_1 is a_long_nam and a_long_name_2 is a_long_n_2.'],
  ]);
  await converted(scratchPath('t.dbf'), { format: 'sqlite', output: scratchPath('back.sqlite') });
  expect(connect(scratchPath('back.sqlite')).rows('SELECT ID, PRICE, OK FROM t')).toEqual([
    [1, -12.5, 1],
    [20, null, 0],
  ]);
});

test('what does not fit a layout is counted or refused, and the source is never the output', async () => {
  const [path, output] = [fileWith('name,amount,extra\nAnnabel,1.239,x\n', 'in.csv'), scratchPath('out.dat')];
  const to = (copybook, more) =>
    converted(path, { format: 'fixed', records: { layout: [layoutWith(copybook)] }, ...more });
  const { text, report } = await to('01 R. 05 NAME PIC X(3). 05 AMOUNT PIC 9V99. 05 N PIC 9.');
  expect([text, report.findings]).toEqual([
    'Ann1230',
    [
      expect.stringContaining('no field for extra'),
      'In in, NAME: 1 value cut to fit.',
      'In in, AMOUNT: 1 value cut to 2 decimals.',
    ],
  ]);
  await expect(to('01 AMOUNT PIC V999.', { output })).rejects.toThrow(
    'in, row 1, AMOUNT: "1.239" needs more than 3 digits',
  );
  expect(existsSync(output)).toBe(false);
  await expect(converted(path, { format: 'csv', output: path, replace: true })).rejects.toThrow(
    'is the source',
  );
});

test('a column that a map leaves out does not keep its old bytes', async () => {
  const address = described(dataWith('Ann123..'), {
    copybook: '01 R. 05 NAME PIC X(3). 05 N PIC 999. 05 FILLER PIC XX.',
  });
  expect((await converted(address, { format: 'fixed', maps: { entries: ['NAME='] } })).text).toBe('   123..');
});
