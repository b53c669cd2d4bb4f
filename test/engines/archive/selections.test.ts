import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { unwatchedTask } from '../../../src/core/task';
import { findEntry } from '../../../src/directory/archive-entries';
import { definitionNamed } from '../../../src/directory/definitions';
import { fileReport } from '../../../src/engines/archive/file-report';
import { offlineDelete } from '../../../src/engines/archive/offline-delete';
import { commandLines } from '../../../src/engines/jobs/shell-command';
import { archived, contentsOf, deleted, restored } from '../../support/archives';
import { connect, newDatabase, scratchPath } from '../../support/databases';
import { databaseOn, ENGINES, onEach, series, TEAMS } from '../../support/engines';
import { runKinset } from '../../support/in-terminal';
import { textOf } from '../../support/maps';
import { access, define, fileWith, inserted, kinsetJson, runAgain } from '../../support/subsets';

const ORDERS = `CREATE TABLE CUSTOMERS (CUST_ID CHAR(5) PRIMARY KEY); CREATE TABLE ITEMS (ITEM_ID INTEGER PRIMARY KEY);
  CREATE TABLE ORDERS (ORDER_ID INTEGER PRIMARY KEY, CUST_ID CHAR(5) REFERENCES CUSTOMERS, SHIPPED CHAR(8));
  CREATE TABLE DETAILS (ORDER_ID INTEGER REFERENCES ORDERS, ITEM_ID INTEGER REFERENCES ITEMS, QUANTITY INTEGER, PRIMARY KEY (ORDER_ID, ITEM_ID));
  CREATE TABLE RATES (RATE INTEGER PRIMARY KEY); INSERT INTO RATES VALUES (1), (2); CREATE INDEX BY_CUSTOMER ON ORDERS (CUST_ID);
  INSERT INTO CUSTOMERS VALUES ('00411'), ('88001'), ('88002');
  INSERT INTO ITEMS SELECT n - 1 FROM ${series('SQLite', 30)};
  INSERT INTO ORDERS SELECT n, iif(n > 16, '00411', '8800' || (1 + n % 2)), '98/01/' || (n + 10) FROM ${series('SQLite', 19)};
  INSERT INTO DETAILS SELECT 1 + n % 16, n % 25, n FROM ${series('SQLite', 34)};`;

const TABLES = ['CUSTOMERS', 'ORDERS', 'DETAILS', 'ITEMS'];
const countsOf = ({ tables }, figure = 'rows') =>
  Object.fromEntries(tables.map((table) => [table.name, table[figure]]));

function defineOrders(orders = {}, others = [], settings = {}) {
  access(
    [
      { name: 'ORDERS', deleteAfterArchive: true, ...orders },
      'CUSTOMERS',
      { name: 'DETAILS', deleteAfterArchive: true },
      'ITEMS',
      ...others,
    ],
    settings,
  );
}

async function ordersArchive(settings, others) {
  const db = await databaseOn('SQLite', ORDERS);
  defineOrders({}, others);
  return { db, file: await archived(db, undefined, undefined, { definition: 'TEST', ...settings }) };
}

test('a definition deletes from its DAA tables, and keeps an edited row', async () => {
  const { db, file } = await ordersArchive();
  expect(countsOf(file.report, 'selected')).toEqual({ ORDERS: 19, CUSTOMERS: 0, DETAILS: 34, ITEMS: 0 });
  await db.run("UPDATE ORDERS SET SHIPPED = '' WHERE ORDER_ID = 19");
  const { id, report } = await deleted(file, db);
  expect(report).toMatchObject({
    deleted: 52,
    withheld: 1,
    notFound: 0,
    tables: expect.arrayContaining([
      expect.objectContaining({ reasons: [expect.objectContaining({ status: 'MISMATCH' })] }),
    ]),
  });
  await db.run("UPDATE ORDERS SET SHIPPED = '98/01/29'");
  expect((await runAgain(id)).report).toMatchObject({ deleted: 53, withheld: 0 });
  expect(await db.rows('SELECT (SELECT count(*) FROM CUSTOMERS), count(*) FROM ITEMS')).toEqual([
    ['3', '30'],
  ]);
});

test('a subset is a whole archive with every table, and is not registered', async () => {
  const { file } = await ordersArchive({}, [{ name: 'RATES', reference: true }]);
  const output = scratchPath('subset.ka');
  const subset = (...more) => kinsetJson('archives', 'subset', file.path, '-o', output, ...more);
  expect(subset('--start', 'ORDERS').stderr).toContain('needs criteria');
  const report = subset(
    '--start',
    'ORDERS',
    '--where',
    'CUST_ID > :least',
    '--var',
    "least='88000'",
    '--whole',
    'RATES=N',
  );
  expect([report.rows, report.firstPass, countsOf(report)]).toEqual([
    77,
    16,
    { ORDERS: 16, DETAILS: 34, ITEMS: 25, CUSTOMERS: 2, RATES: 0 },
  ]);
  expect([runKinset(['archives', 'verify', output]).status, findEntry(output)]).toEqual([0, undefined]);
});

test('a selective restore takes reference tables whole, criteria on any table, and listed rows', async () => {
  const { file } = await ordersArchive({}, [{ name: 'RATES', reference: true }]);
  const restore = (name, ...more) =>
    countsOf(kinsetJson('restore', file.path, scratchPath(name), '--create', ...more), 'inserted');
  expect(
    restore('a.sqlite', '--row-list', fileWith('2; 17;'), '--table-where', 'DETAILS=QUANTITY > 1'),
  ).toEqual({ ORDERS: 2, CUSTOMERS: 2, DETAILS: 2, ITEMS: 2, RATES: 2 });
  const subset = scratchPath('kept.ka');
  const overrides = fileWith(
    `* one customer\nRESTORE_START_TABLE CUSTOMERS\nRESTORE_SEL CUSTOMERS CUST_ID = :who\nVAR :who '00411'\nRESTORE_SQL ORDERS AND\n  ORDER_ID > 17\nRESTORE_SQL RATES AND RATE = 2\nSUBSET_DSN ${subset}`,
  );
  expect(restore('b.sqlite', '--overrides', overrides)).toEqual({
    ORDERS: 2,
    CUSTOMERS: 1,
    DETAILS: 0,
    ITEMS: 0,
    RATES: 1,
  });
  expect(kinsetJson('archives', 'verify', subset)).toMatchObject({ isWhole: true, rows: 4 });
});

test('rows whose keys are all there are updated only in a mode that says so', async () => {
  const db = await databaseOn(
    'SQLite',
    `CREATE TABLE t (id INTEGER PRIMARY KEY, v); INSERT INTO t SELECT n, n FROM ${series('SQLite', 9)}`,
  );
  const file = await archived(db, 't');
  expect((await restored(file, db, { mode: 'both' })).report).toMatchObject({
    inserted: 0,
    updated: 9,
    discarded: 0,
  });
  expect((await restored(file, db)).report).toMatchObject({ inserted: 0, present: 9, discarded: 0 });
});

onEach(ENGINES, (engine) => {
  test('a restore goes through maps, and leaves what is there alone', async () => {
    const file = await archived(await databaseOn('SQLite', TEAMS), 'team');
    const db = await databaseOn(
      engine,
      "CREATE TABLE club (id INTEGER PRIMARY KEY, title VARCHAR(20)); INSERT INTO club VALUES (1, 'Otters'), (2, 'Other')",
    );
    define({
      kind: 'table-map',
      name: 'CLUBS',
      tables: [
        { name: 'team', destination: 'club', columns: [{ name: 'title', from: 'name' }] },
        { name: 'player', skip: true },
      ],
    });
    const { report } = await restored(file, db, { maps: { tableMap: 'CLUBS' } });
    expect(report).toMatchObject({
      inserted: 1,
      present: 2,
      findings: expect.arrayContaining([expect.stringContaining('id=2 differs in title')]),
    });
    expect(await contentsOf(db, 'club')).toEqual(['club 1,Otters', 'club 2,Other', 'club 3,Moles']);
  });

  test('a load wants empty tables, unless it appends or replaces', async () => {
    const db = await databaseOn(engine, TEAMS);
    const [before, file] = [await contentsOf(db, 'team', 'player'), await archived(db, 'team')];
    await db.run("DELETE FROM player; UPDATE team SET city = 'Oslo'");
    expect((await inserted(file, db, { load: 'empty' })).summary).toContain('team is not empty');
    expect((await inserted(file, db, { load: 'append' })).report).toMatchObject({
      inserted: 3,
      discarded: 3,
    });
    expect((await inserted(file, db, { load: 'replace' })).report).toMatchObject({ inserted: 6, deleted: 6 });
    expect(await contentsOf(db, 'team', 'player')).toEqual(before);
  });
});

test('a table map cannot have a restore empty a table', async () => {
  const db = await databaseOn('SQLite', TEAMS);
  define({ kind: 'table-map', name: 'EMPTY', tables: [{ name: 'player', deleteFirst: true }] });
  expect((await restored(await archived(db, 'team'), db, { maps: { tableMap: 'EMPTY' } })).summary).toContain(
    'a restore never does',
  );
});

test('overrides change one run of a definition', async () => {
  const db = await databaseOn(
    'SQLite',
    `${ORDERS} UPDATE ORDERS SET SHIPPED = CASE ORDER_ID WHEN 1 THEN '98/02/28' WHEN 2 THEN '55/01/01' WHEN 3 THEN '54/12/31' ELSE '98/03/01' END`,
  );
  defineOrders({
    where: '1 = 0',
    columns: [{ name: 'SHIPPED', before: { years: 200, format: 'YY/MM/DD', pivot: 55 } }],
  });
  const output = scratchPath('named.ka');
  const run = (text, ...more) =>
    kinsetJson(
      'archive',
      db.path,
      '--definition',
      'TEST',
      '--delete',
      '--overrides',
      fileWith(`ARCHIVE_DSN ${output}\n${text}`),
      ...more,
    );
  expect(run('SQL ORDRES').stderr).toMatch(
    /line 2, SQL: There is no table or view ORDRES. Did you mean ORDERS/,
  );
  expect(run('ARCHIVE_DATE_DAY ORDERS CUST_ID 5').stderr).toContain('has no date criterion');
  expect(run('COMIT_COUNT 5').stderr).toMatch(/line 2: .* Did you mean COMMIT_COUNT/);
  expect(run('COMPARE_ROW N').stderr).toContain('deletes no row without comparing');
  const report = run(
    'ARCHIVE_DATE_EXPLICIT ORDERS SHIPPED 1998-03-01\nSQL ORDERS\nARCHIVE_DEFER_DELETE Y',
    '--delete-table',
    'ORDERS=N',
    '--without',
    'indexes',
    '--detailed',
  );
  expect(report).toMatchObject({
    deletion: 'later',
    selected: 5,
    details: ['Criteria of ORDERS: SHIPPED before 1998-03-01, as YY/MM/DD'],
  });
  expect(
    connect(output).rows(
      "SELECT ORDER_ID FROM ORDERS UNION ALL SELECT name FROM kinset_objects WHERE kind = 'index'",
    ),
  ).toEqual([[1], [2]]);
  expect(definitionNamed('access', 'TEST').definition.tables[0]).toMatchObject({
    where: '1 = 0',
    deleteAfterArchive: true,
  });
});

test('the reports of a file', async () => {
  const { file } = await ordersArchive();
  const report = (kind) => [...fileReport(file.path, kind)].join('');
  expect(report('summary')).toMatch(/ORDERS +19 +19\n[^]*Total +81 +53\n$/);
  expect(report('definition')).toContain('deleteAfterArchive: true');
  const listed = (kind) => TABLES.filter((table) => report(kind).includes(`\n\n${table}\n`));
  expect([listed('deleted'), listed('all')]).toEqual([['ORDERS', 'DETAILS'], TABLES]);
});

test.each([
  ['row', ['2,Herons,Oslo', '3,Moles,'], 1],
  ['checksum', ['2,Herons,Oslo', '3,Moles,'], 1],
  ['key', ['3,Moles,'], 0],
])('an unload is split by %s', async (match, kept, status) => {
  const db = await databaseOn('SQLite', TEAMS);
  const file = await archived(db, 'team', 'id < 3');
  await db.run("UPDATE team SET city = 'Oslo' WHERE id = 2");
  const [{ text }, delta, discard] = [
    await textOf(db, { table: 'team' }),
    scratchPath('delta.csv'),
    scratchPath('discard.csv'),
  ];
  const unload = fileWith(text, 'team.csv');
  expect(
    kinsetJson(
      'archives',
      'split',
      unload,
      file.path,
      '--table',
      'team',
      '--delta',
      delta,
      '--discard',
      discard,
      '--match',
      match,
    ),
  ).toMatchObject({ status, rows: 3 });
  const lines = (path) => readFileSync(path, 'utf8').split('\r\n').slice(1, -1);
  expect([lines(delta), [...lines(discard), ...lines(delta)]]).toEqual([kept, lines(unload)]);
});

test('each archived row without a key takes one like it from an unload', async () => {
  const db = await databaseOn(
    'SQLite',
    "CREATE TABLE t (a DECIMAL(5,2), b BLOB, c TEXT); INSERT INTO t VALUES (1.5, x'00', ''), (1.5, x'00', '')",
  );
  const file = await archived(db, 't');
  await db.run("INSERT INTO t VALUES (1.5, x'00', ''), (1.5, x'00', NULL)");
  const request = {
    unload: fileWith((await textOf(db, { table: 't' })).text, 't.csv'),
    table: 't',
    archives: [file.path],
    match: 'row',
    delta: 'a',
    discard: 'b',
    dryRun: true,
  };
  expect(await offlineDelete(request, unwatchedTask())).toMatchObject({ discarded: 2, kept: 2, notFound: 0 });
});

test('the shell command of a request has its choices', () => {
  const request = { kind: 'insert', file: '/a.ka', database: { address: '/b.sqlite' }, mode: 'insert' };
  const adjustments = [{ table: 'T', where: 'a = 1', reference: false }];
  expect(commandLines({ ...request, restore: { adjustments, actions: 'skip' } }).join('')).toBe(
    "kinset restore /a.ka /b.sqlite \\  --table-where 'T=a = 1' \\  --whole T=N \\  --actions skip",
  );
  expect(commandLines({ ...request, load: 'append' }).join('')).toBe(
    'kinset archives load /a.ka /b.sqlite \\  --existing append',
  );
});
test('overrides neither hasten a delete nor replace each other, and a mapped key takes no other row', () => {
  const [db, output] = [newDatabase(TEAMS), scratchPath('guarded.ka')];
  const archive = (lines) =>
    runKinset([
      'archive',
      db.path,
      '--start',
      'team',
      '--where',
      'id = 1',
      '-o',
      output,
      '--defer-delete',
      '--overrides',
      fileWith(lines),
    ]).stderr;
  expect(archive('ARCHIVE_DEFER_DELETE N')).toContain('Only --delete deletes at once');
  expect(archive('SQL team id = 1\nSQL TEAM id > 0')).toContain('line 2, SQL: Line 1 sets this too');
  archive('* nothing');
  expect(runKinset(['restore', output, db.path, '--map', 'team.id=id+1']).stderr).toContain(
    'the key id=2, which another row has',
  );
});
