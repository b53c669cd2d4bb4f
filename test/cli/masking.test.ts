import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { connect, lacksPublicData, newDatabase, publicPath, scratchPath } from '../support/databases';
import { ENGINES, onEach, TEAMS } from '../support/engines';
import { runKinset } from '../support/in-terminal';
import { converted } from '../support/maps';
import { chinookOn, sakilaOn } from '../support/public-databases';
import { define, fileWith, kinsetJson } from '../support/subsets';

describe.skipIf(lacksPublicData)('public data', () => {
  const chinook = () => publicPath('chinook/chinook.sqlite');

  test('a masked Chinook has its keys, its totals and none of its addresses, and the key decides the result', async () => {
    const original = await chinookOn('SQLite');
    const maps = [
      'Customer.CustomerId=PROP(SEQ(10000,5))',
      'Customer.Email=MASK(Email)',
      'Customer.LastName=FAKE(last_name)',
    ];
    const [first, again, other] = ['one', 'one', 'two'].map((key, index) => {
      const args = [
        'convert',
        chinook(),
        '--to',
        'sqlite',
        '-o',
        scratchPath(`out${index}`),
        ...maps.flatMap((map) => ['--map', map]),
      ];
      const { status, stdout } = runKinset(args, { env: { KINSET_MASK_KEY: key } });
      expect([status, stdout]).toEqual([
        0,
        expect.stringMatching(/not masked: .*Employee\.Email.*Customer\.Phone/),
      ]);
      return connect(scratchPath(`out${index}`));
    });
    expect([
      first.value(
        "SELECT count(*) FROM sqlite_schema, pragma_foreign_key_list(sqlite_schema.name) WHERE type = 'table'",
      ),
      first.rows('PRAGMA foreign_key_check'),
    ]).toEqual([11, []]);
    const totals =
      'SELECT FirstName, Address, round(sum(Total), 2) FROM Customer JOIN Invoice USING (CustomerId) GROUP BY CustomerId ORDER BY CustomerId';
    expect([first.exact(totals), first.rows('SELECT min(CustomerId), max(CustomerId) FROM Invoice')]).toEqual(
      [original.exact(totals), [[10000, 10290]]],
    );
    const bytes = readFileSync(first.path);
    expect(original.exact('SELECT Email FROM Customer').filter(([mail]) => bytes.includes(mail))).toEqual([]);
    const people = (db) => db.rows('SELECT LastName, Email FROM Customer ORDER BY CustomerId');
    expect(people(again)).toEqual(people(first));
    expect(people(other).filter(([, mail], index) => mail === people(first)[index][1])).toEqual([]);
  });

  test('PROP on Employee keeps the reporting tree', async () => {
    const original = await chinookOn('SQLite');
    const out = await converted(original, ['Employee.EmployeeId=PROP(RAND(1000,2000000000))']);
    const tree = `SELECT e.Email, boss.Email, (SELECT count(*) FROM Customer WHERE SupportRepId = e.EmployeeId) FROM Employee e LEFT JOIN Employee boss ON boss.EmployeeId = e.ReportsTo ORDER BY 1`;
    expect([out.exact(tree), out.value('SELECT count(*) FROM Employee WHERE EmployeeId < 1000')]).toEqual([
      original.exact(tree),
      0,
    ]);
  });

  onEach(ENGINES, (engine) => {
    test("a scan finds Chinook's people, and its draft leaves nothing to warn of", async () => {
      const db = await chinookOn(engine);
      const found = kinsetJson('scan', db.path, '--save', 'MASKS').columns.map(({ table, column }) =>
        `${table}.${column}`.replaceAll('_', '').toLowerCase(),
      );
      const personal = ['firstname', 'lastname', 'address', 'city', 'postalcode', 'phone', 'fax', 'email'];
      expect(found.toSorted()).toEqual(
        [
          ...[...personal, 'company'].map((name) => `customer.${name}`),
          ...[...personal, 'birthdate'].map((name) => `employee.${name}`),
          'invoice.billingaddress',
          'invoice.billingcity',
          'invoice.billingpostalcode',
        ].sort(),
      );
      expect(
        kinsetJson(
          'convert',
          db.path,
          '--table-map',
          'MASKS',
          '--to',
          'extract',
          '-o',
          scratchPath('masked.kx'),
        ),
      ).toMatchObject({ status: 0, converted: 15_607, unmasked: [] });
    });

    test('Sakila converts whole, with every key of its cycle masked', async () => {
      const out = await converted(await sakilaOn(engine), [
        'store.store_id=MASK(store_id)',
        'staff.staff_id=SEQ(20,1)',
        'customer.customer_id=MASK(customer_id)',
      ]);
      expect([
        out.report.discarded,
        out.rows('PRAGMA foreign_key_check'),
        out.rows('SELECT count(DISTINCT staff_id), min(staff_id) >= 20 FROM rental')[0],
      ]).toEqual([0, [], [2, 1]]);
    });
  });
});

test('a scan goes by values where names say nothing, and masks keys one-to-one', () => {
  const db =
    newDatabase(`CREATE TABLE t (c1, c2, c3, c4, c5 TEXT, c6, login TEXT UNIQUE, address_id INTEGER, email_count INTEGER, title);
    INSERT INTO t SELECT 'a' || key || '@x.org', '4111111111111111', '123-45-678' || key, '10.0.0.' || key, value, 'write to b@y.org today', 'u' || key, 1, 1, 'Dune'
    FROM json_each('["Mary", "John", "Linda", "Robert", "Susan", "Zzyzx"]')`);
  const { status, columns } = kinsetJson('scan', db.path, '--check', '-o', scratchPath('draft.yaml'));
  expect([
    status,
    columns.map(({ column, kind, expression }) => `${column}, ${kind}, ${expression}`),
  ]).toEqual([
    1,
    [
      'c1, e-mail, FAKE(email)',
      'c2, card number, TRANS CCN',
      'c3, national ID, MASK(c3)',
      'c4, IP address, MASK(c4)',
      'c5, first name, FAKE(first_name)',
      'c6, text with e-mail, MASK(c6)',
      'login, user name, MASK(login)',
    ],
  ]);
  expect(runKinset(['definitions', 'import', scratchPath('draft.yaml')]).stdout).toMatch(
    'Imported 1 table map',
  );
});

test("the sample's maps run clean", () => {
  runKinset(['sample', '-o', scratchPath('sample.sqlite')]);
  runKinset(['definitions', 'import', 'profiles/sample-definitions.yaml']);
  expect(
    kinsetJson(
      'convert',
      scratchPath('sample.sqlite'),
      '--table-map',
      'SAMPLE.MASKS',
      '--to',
      'sqlite',
      '-o',
      scratchPath('out'),
    ),
  ).toMatchObject({ status: 0, discarded: 0, findings: [] });
});

test('a table map is built and checked at the shell, and shown in a job', () => {
  const { path } = newDatabase(TEAMS);
  const map = (...flags) => runKinset(['definitions', 'map', path, 'M', ...flags]);
  expect(map('--map', 'team.name=MASK(name)', '--to', 'team=club', '--to', 'player=').status).toBe(0);
  expect([map('--map', 'team.city=MASK(').stderr, map('--map', 'team.city=NULL').status]).toEqual([
    expect.stringContaining('position 6'),
    0,
  ]);
  expect(kinsetJson('definitions', 'show', 'M').definitions[0].tables).toEqual([
    {
      name: 'team',
      destination: 'club',
      columns: [
        { name: 'name', from: 'MASK(name)' },
        { name: 'city', from: 'NULL' },
      ],
    },
    { name: 'player', skip: true },
  ]);
  const { job, tables } = kinsetJson(
    'convert',
    path,
    '--table-map',
    'M',
    '--map',
    "club.city='x y'",
    '--to',
    'csv',
    '-o',
    scratchPath('all'),
  );
  expect([
    tables.map(({ destination }) => destination),
    runKinset(['jobs', 'show', String(job)]).stdout,
  ]).toEqual([['club'], expect.stringContaining(`--table-map M \\\n  --map "club.city='x y'"`)]);
});

test.each(['yaml', 'create'])('maps come back whole from the %s form, with what they rely on', (format) => {
  const texts = [
    '',
    'NULL',
    'USER',
    'c4',
    '\'a, b\' || "odd name"',
    'TRANS PRO=AFF, MTD=REP, SEED="a;b", FLDDEF1=(NAME=a, DT=CHAR)',
    '--Lua\n-- note\nreturn 7 // 2',
  ];
  const columns = texts.map((from, index) => ({ name: `c${index + 1}`, from }));
  define({
    kind: 'column-map',
    name: 'A.COLS',
    source: 's',
    destination: 'odd table',
    validate: false,
    file: '/data/cut.kx',
    columns,
  });
  define({
    kind: 'table-map',
    name: 'A.ALL',
    schema: 'test',
    columnMapId: 'A',
    tables: [
      { name: 's', destination: 'd', columnMap: 'COLS', mode: 'both', deleteFirst: false, method: 'scan' },
      { name: 'gone', skip: true },
      { name: 'l', columns },
    ],
  });
  const shown = () => kinsetJson('definitions', 'show').definitions;
  const before = shown();
  expect(
    kinsetJson(
      'definitions',
      'export',
      'A.ALL',
      '--subordinates',
      '--format',
      format,
      '-o',
      scratchPath('maps'),
    ).exported,
  ).toBe(2);
  process.env.KINSET_DIRECTORY = scratchPath('other.sqlite');
  expect([
    runKinset(['definitions', 'import', scratchPath('maps'), '--owner', 'file']).status,
    shown(),
  ]).toEqual([0, before]);
});

test('CREATE CM and CREATE TM are read with bare expressions and codes', () => {
  const path = fileWith(`CREATE CM X.ONE OWNER ops MODIFIED 2026-01-02-03.04.05 SRC a.t DEST b.t VAL ON
  SRCTYPE M = ID, SRCTYPE X SUBSTR(NAME,1,3) || 'x' = NAME, SRCTYPE E = DAY, SRCTYPE J = NOTE, SRCTYPE K STAMP = CODE,
  SRCTYPE X TRANS PRO=CCN, FLDDEF1=(NAME=CARD, DT=CHAR) = CARD;
CREATE TM X.ALL VALRULES M SRCCID a DESTCID b SRCTYPE X (t = t CM X.ONE PROCESSMODE U, u = NOT-SPECIFIED);
CREATE CM X.BAD SRC t DEST t VAL ON
  SRCTYPE X NAME;`);
  expect(runKinset(['definitions', 'import', path, '--continue']).stdout).toMatch(
    /Line 6 +failed +Expected SRCTYPE/,
  );
  const [columnMap, tableMap] = kinsetJson('definitions', 'show').definitions;
  expect(columnMap.columns.map(({ from }) => from.replaceAll(' ', ''))).toEqual([
    'ID',
    "SUBSTR(NAME,1,3)||'x'",
    'CURRENTDATE',
    '',
    'EXITSTAMP',
    'TRANSPRO=CCN,FLDDEF1=(NAME=CARD,DT=CHAR)',
  ]);
  expect(tableMap).toMatchObject({
    sourceSchema: 'a',
    schema: 'b',
    tables: [
      { name: 't', columnMap: 'X.ONE', mode: 'update' },
      { name: 'u', skip: true },
    ],
  });
});
