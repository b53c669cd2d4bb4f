import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync, statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { connect, newDatabase, scratchPath } from '../support/databases';
import { KINSET, runKinset } from '../support/in-terminal';
import { define, extracted, fileWith, kinsetJson } from '../support/subsets';

const shop = (freight, price, more = '') =>
  newDatabase(`
    CREATE TABLE ORDERS (ORDER_ID INTEGER PRIMARY KEY, CUST_ID CHAR(5), FREIGHT_CHARGES DECIMAL(4,2));
    CREATE TABLE DETAILS (ORDER_ID INTEGER REFERENCES ORDERS, ITEM_ID CHAR(5), ITEM_QUANTITY INTEGER, DETAIL_UNIT_PRICE DECIMAL(4,2), PRIMARY KEY (ORDER_ID, ITEM_ID));
    INSERT INTO ORDERS VALUES (11, '00026', ${freight}), (12, '=1+1', NULL); INSERT INTO DETAILS VALUES (11, 'DR011', 1, ${price}); ${more}`);
const shops = (more) => [shop(9.22, 20).path, shop(9.23, 30, more).path];
const compare = (...args) => runKinset(['compare', ...args]);
const textIn = (path) => readFileSync(path, 'utf8');

test('the exit status and the JSON say whether the two are equal', () => {
  const [one, other] = shops();
  expect(compare(one, one)).toMatchObject({ status: 0, stderr: 'Equal: 3 rows in 2 tables.\n' });
  expect(kinsetJson('compare', one, other)).toMatchObject({
    status: 1,
    tables: [
      {
        name: 'DETAILS',
        equal: 0,
        changed: 1,
        only1: 0,
        only2: 0,
        duplicates: 0,
        related: 0,
        orphans: 0,
        changedColumns: { DETAIL_UNIT_PRICE: 1 },
      },
      { name: 'ORDERS', equal: 1, changed: 1, related: 1 },
    ],
  });
  expect(compare(one, other, '--ignore', 'freight_charges,DETAILS.DetailUnitPrice').status).toBe(0);
  expect(compare(one, other, '--table', 'ORDERS', '--where', 'ORDER_ID > 11').status).toBe(0);
});

test('names pair loosely, and what is left over is told', () => {
  const one = newDatabase(
    'CREATE TABLE InvoiceLine (LineId INTEGER PRIMARY KEY, Old, Qty); CREATE TABLE Gone (x); CREATE TABLE A (x PRIMARY KEY)',
  );
  const other = newDatabase(
    'CREATE TABLE invoice_line (line_id INTEGER PRIMARY KEY, amount); CREATE TABLE B (x PRIMARY KEY)',
  );
  expect(kinsetJson('compare', one.path, other.path)).toMatchObject({
    ...{
      status: 1,
      onlyIn1: ['A', 'Gone'],
      onlyIn2: ['B'],
      tables: [{ name2: 'invoice_line', key: ['LineId'] }],
    },
    warnings: [
      expect.stringContaining('only source 1 has Old and Qty'),
      expect.stringContaining('only source 2 has amount'),
    ],
  });
  const mapped = ['--pair', 'A=B', '--pair', 'Gone=', '--column', 'Qty=amount', '--ignore', 'Old'];
  expect(kinsetJson('compare', one.path, other.path, ...mapped)).toMatchObject({ status: 0, warnings: [] });
});

test.each([
  [['--key', 'ORDR_ID', '--table', 'ORDERS'], 'Did you mean ORDER_ID?'],
  [['--ignore', 'ORDER_ID'], 'Name a match key (--key)'],
  [['--ignore', 'nothing'], 'No table has a column nothing'],
  [['--pair', 'ORDERS=ORDRS'], 'Did you mean ORDERS?'],
  [['--tolerance', 'CUST_ID=1'], 'Only numbers and times'],
  [['--required', '80', '--acceptable', '70'], 'cannot be below'],
  [['--row-limit', '2'], 'more than the limit of 2 rows'],
  [['--where', 'x'], '--table'],
  [['--layout2', 'x.cpy'], '--layout2 is for a record file'],
  [['extra'], 'too many arguments'],
])('%j is refused', (flags, message) => {
  expect(compare(...shops(), ...flags)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

test('with two primary keys that both fit, it asks which', () => {
  const keyed = (key) => newDatabase(`CREATE TABLE t (a, b, PRIMARY KEY (${key}))`).path;
  expect(compare(keyed('a'), keyed('b')).stderr).toContain(
    'has the key a in source 1 and b in source 2. Say which',
  );
});

test('a map that changes values is refused', () => {
  define({
    kind: 'table-map',
    name: 'M',
    tables: [{ name: 'ORDERS', columns: [{ name: 'CUST_ID', from: 'MASK(CUST_ID)' }] }],
  });
  expect(compare(...shops(), '--table-map', 'M').stderr).toContain('only pairs columns');
});

describe('the compare file', () => {
  test('is private, outlasts its sources, and replaces only its like', () => {
    const [[one, other], path, notes] = [shops(), scratchPath('kept.kc'), fileWith('mine')];
    expect(compare(one, other, '-o', notes, '--replace').stderr).toContain('is not a compare file');
    expect(compare(one, other, '-o', one, '--replace').stderr).toContain('is the source');
    const { stdout } = compare(one, other, '-o', path);
    expect(compare(one, other, '-o', path).stderr).toContain('exists');
    for (const each of [one, other]) rmSync(each);
    expect([compare(path), statSync(path).mode & 0o777]).toMatchObject([{ status: 1, stdout }, 0o600]);
  });

  test('of a newer format is refused', () => {
    const path = scratchPath('newer.kc');
    compare(...shops(), '-o', path);
    connect(path).run('PRAGMA user_version = 2');
    expect(compare(path).stderr).toContain('is in format 2, and this kinset reads up to 1');
  });
});

describe('reports', () => {
  const more =
    "ALTER TABLE ORDERS ADD NOTE TEXT; INSERT INTO ORDERS VALUES (13, 'x', 1, printf('%.60c', 'n'))";
  const detail = (...flags) =>
    compare(...shops(more), '--report-table', 'orders', '--report-type', 'detail', '--lines', '0', ...flags)
      .stdout.replace(/^[^]*2:ORDERS\n\n/, '')
      .split('\n');

  test('in columns, keys come first and > marks what differs', () => {
    expect(detail('--rows', 'direct,equal')).toEqual([
      'Chg Src  ORDER_ID  CUST_ID  FREIGHT_CHARGES',
      '--- ---  ++++++++  -------  ---------------',
      'DR  1          11  00026   >           9.22',
      'DR  2          11  00026   >           9.23',
      '    12         12  =1+1                NULL',
      '',
    ]);
    expect(detail('--rows', 'unmatched,unused', '--extend')[0]).toMatch(/FREIGHT_CHARGES {2}2:NOTE$/);
  });

  test('with sidelabels, an unmatched row has all its columns in pieces of 50', () => {
    expect(
      detail('--format', 'side-diff', '--rows', 'direct,unmatched,unused').map((line) =>
        line.replace(/^-+ /, '').replace(/ +/g, ' '),
      ),
    ).toEqual([
      ...[
        'Column name Src Data',
        'Source: 1/2 Changes: DR',
        'ORDER_ID KEY 11',
        'FREIGHT_CHARGES 1 9.22',
        ' 2 9.23',
        '2:NOTE 2 NULL',
      ],
      ...[
        'Source: 2 Changes:',
        'ORDER_ID KEY 13',
        'CUST_ID 2 x',
        'FREIGHT_CHARGES 2 1.00',
        `2:NOTE 2 ${'n'.repeat(50)}`,
        ` ${'n'.repeat(10)}`,
        '',
      ],
    ]);
    expect(detail('--format', 'side-all', '--rows', 'direct').join()).toMatch(/CUST_ID +12 +00026/);
  });

  test('a page has its title and no more than its lines', () => {
    const pages = compare(...shops(), '--lines', '12').stdout.split('\f');
    expect(pages.length).toBeGreaterThan(3);
    for (const [index, page] of pages.entries())
      expect([page.split('\n').length <= 13, /Page (\d+)/.exec(page)[1]]).toEqual([true, String(index + 1)]);
  });

  test('CSV guards what a spreadsheet would run', () => {
    expect(compare(...shops(), '--format', 'csv', '--rows', 'equal').stdout).toBe(
      `"  ","12",12,"'=1+1",\r\n`,
    );
  });
});

describe('a saved definition', () => {
  const FLAGS = [
    '--key',
    'ORDERS.CUST_ID',
    '--match',
    'DETAILS=non-unique',
    '--required',
    '40',
    '--tolerance',
    'FREIGHT_CHARGES=0.01',
    '--row-limit2',
    '9',
  ];

  test('runs again, comes back from both forms of export, and a job shows a command that does the same', () => {
    const sources = shops();
    const { tables } = kinsetJson('compare', ...sources, ...FLAGS);
    compare(...sources, ...FLAGS, '--save', 'NIGHT');
    for (const name of ['night.yaml', 'night.txt']) {
      runKinset(['definitions', 'export', 'NIGHT', '--delete', '-o', scratchPath(name)]);
      expect(runKinset(['definitions', 'import', scratchPath(name)]).status).toBe(0);
    }
    const again = kinsetJson('compare', '--definition', 'NIGHT');
    expect(again.tables).toEqual(tables);
    const [command] = /kinset compare[^]*?\n\n/.exec(runKinset(['jobs', 'show', String(again.job)]).stdout);
    const { stdout } = spawnSync(
      'sh',
      ['-c', `${process.execPath} ${KINSET} ${command.slice(7).trim()} --json`],
      { encoding: 'utf8' },
    );
    expect(JSON.parse(stdout).tables).toEqual(tables);
  });

  test('is imported as a mainframe exports it', async () => {
    const [before, now] = [await extracted(shop(9.22, 20), { start: 'ORDERS' }), shop(9.23, 30)];
    const statement = `CREATE CD A.B.C OWNER ME SRC1TYP EXTR '${before.path}' SRC2TYP LOCALAD (START ORDERS TABLE (ORDERS) TABLE (DETAILS))
      TM (VALRULES C SRCCID OLD DESTCID NEW (ORDERS = ORDERS MATCH_KEY_PROPERTY M MATCH_METHOD ANY SOFT_MATCH_ENABLED Y PERCENT_REQUIRED 75, DETAILS = NOT-SPECIFIED));`;
    expect(runKinset(['definitions', 'import', fileWith(statement)]).status).toBe(0);
    expect(kinsetJson('compare', before.path, now.path, '--definition', 'A.B.C').tables).toMatchObject([
      { name: 'ORDERS', equal: 1, only1: 1, only2: 1 },
    ]);
  });
});

describe('the COMPARE statement', () => {
  const batch = (text) => compare('--batch', fileWith(text, 'night.ctl'), '--replace');

  test('takes overrides, and writes labelled CSV', () => {
    const [one, other] = shops();
    compare(one, one, '--save', 'G.U.N');
    const { status } = batch(`COMPARE COMPARE_FILE (DSNAME night.kc UNIT SYSDA)
      COMPARE_DEFINITION G.U.N SOURCE_FILE_OVERRIDE_2 ${other} MAX_EXTRACT_ROWS_1 100
      REPORT_MODE YES REPORT_FILE (DSNAME all.csv) REPORT_FORMAT EXTERNAL ROW_DISPLAY (DIRECT, RELATED) TABLE (FOPDEMO.DETAILS,details.csv)
      STRING_DELIMITER '''' GENERATE_HEADER YES BEGIN_LABEL FOPDEMO.$table MATCH_KEY_LABEL 'M' REL_KEY_LABEL 'R'
      USE_DATA_LABELS YES CHANGE_DATA_LABEL '>' EQUAL_DATA_LABEL '='`);
    expect([status, ...textIn(scratchPath('details.csv')).split('\r\n')]).toEqual([
      1,
      "FOPDEMO.DETAILS,'Chg','Src',MR'ORDER_ID',M'ITEM_ID','ITEM_QUANTITY','DETAIL_UNIT_PRICE'",
      "' D ','1 ',=11,='DR011',=1,>20.00",
      "' D ','2 ',=11,='DR011',=1,>30.00",
      '',
    ]);
    expect(textIn(scratchPath('all.csv'))).toContain("' DR ','1 ',=11,='00026',>9.22");
    batch(
      'COMPARE COMPARE_FILE (DSNAME night.kc) REPORT_MODE ONLY REPORT_FILE (DSNAME sum.txt) REPORT_TYPE SUMMARY',
    );
    expect(textIn(scratchPath('sum.txt'))).toMatch(/Related changes +1\n/);
  });

  test('defines a comparison in place, and replaces a column of a key', () => {
    const [one, other] = shops();
    batch(`COMPARE COMPARE_FILE (DSNAME own.kc) COMPARE_DEFINITION_DEFINE (SRC1TYP EXTR '${one}' SRC2TYP EXTR '${other}');
      MATCH_KEY (FOPDEMO.DETAILS,ITEM_ID,DETAIL_UNIT_PRICE)`);
    expect(kinsetJson('compare', scratchPath('own.kc')).tables[0]).toMatchObject({
      key: ['ORDER_ID', 'DETAIL_UNIT_PRICE'],
      only1: 1,
      only2: 1,
    });
  });

  test.each([
    ['COMPARE COMPARE_FILE (DSNAME x)\n MAX_EXTRACT_ROWS_1 5', 'line 2: COMPARE_DEFINITION must come before'],
    ['COMPARE COMPARE_FILE (DSNAME x) REPORT_MODE ONLY', 'needs REPORT_FILE'],
    ['COMPARE\n\n REPORT_LINES 100', 'line 3: expected a whole number up to 99'],
    ['COMPARE COMPARE_FILE (x)', 'expected (DSNAME file)'],
    ['', 'expected COMPARE'],
  ])('%j is refused', (text, message) => {
    expect(batch(text)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });
});
