import { isDeepStrictEqual } from 'node:util';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rowFormat } from '../../../src/engines/text-formats/row-format';
import { textToBytes } from '../../../src/core/raw-text';
import { connect, newDatabase, numbers, scratchPath } from '../../support/databases';
import { databaseOn, ENGINES, onEach, sourceOf, TEAMS } from '../../support/engines';
import { runKinset } from '../../support/in-terminal';
import { converted, textOf } from '../../support/maps';
import { access, extracted, inserted, kinsetJson } from '../../support/subsets';

onEach(ENGINES, (engine) => {
  test('every format holds the same rows, from a database and from its extract', async () => {
    const db = await databaseOn(
      engine,
      `${TEAMS} CREATE VIEW names AS SELECT name FROM team; UPDATE team SET city = 'a,"b"' WHERE id = 1`,
    );
    for (const source of [db, await converted(db, [], { format: 'extract' })]) {
      const folder = (await converted(source, [], { format: 'csv' })).path;
      expect(readdirSync(folder)).toEqual(['player.csv', 'team.csv']);
      expect(readFileSync(`${folder}/team.csv`, 'utf8')).toBe(
        'id,name,city\r\n1,Otters,"a,""b"""\r\n2,Herons,Ürümqi\r\n3,Moles,\r\n',
      );
      expect((await textOf(source, { table: 'player', where: 'shirt < 73', format: 'jsonl' })).text).toBe(
        '{"team_id":1,"shirt":71,"fee":10.50}\n{"team_id":1,"shirt":72,"fee":20.25}\n',
      );
      const out = await converted(source, []);
      expect(out.rows('SELECT name, fee FROM team JOIN player ON id = team_id')).toEqual([
        ['Otters', 10.5],
        ['Otters', 20.25],
        ['Herons', 30.75],
      ]);
      expect(() => out.run('INSERT INTO player VALUES (9, 9, 9)')).toThrow('FOREIGN KEY');
      expect([statSync(out.path).mode & 0o777, statSync(`${folder}/team.csv`).mode & 0o777]).toEqual([
        0o600, 0o600,
      ]);
    }
    expect((await textOf(db, { table: 'names', where: "name = 'Moles'" })).text).toBe('name\r\nMoles\r\n');
  });
});

test('rows that SQLite packs are those that it gives one by one, whatever they hold', async () => {
  const bytes = (array) => `x'${Buffer.from(array).toString('hex')}'`;
  const usual = fc.oneof(
    fc.constantFrom('NULL', "''", "' a '", '0', '0.0', '-0.01', "'a' || char(0) || 'b'", "'1'"),
    fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(String),
    fc.integer({ min: -9_999_999, max: 9_999_999 }).map((cents) => String(cents / 100)),
    fc.double({ min: 1e-12, max: 1e14, noNaN: true }).map(String),
    fc.stringMatching(/^[a-zÆ😀 ,"\n\r]*$/u).map((text) => `'${text}'`),
    fc.uint8Array().map(bytes),
    fc.uint8Array({ min: 8 }).map((array) => `CAST(${bytes(array)} AS TEXT)`),
  );
  const odd = fc.oneof(
    usual,
    fc.constantFrom('-0.0', '1e999', '1e300', "'a' || char(2) || 'b'", 'char(1)', 'zeroblob(20000)'),
  );
  const tables = [
    ['a, b DECIMAL(9,2), c TEXT, d BLOB', usual],
    ['a REAL, b CHAR(4), c INTEGER, d DATE', odd],
    ['a, b DECIMAL(9,2), c TEXT, d BLOB', odd],
  ];
  for (const [columns, value] of tables) {
    const rows = fc.sample(fc.tuple(value, value, value, value), { seed: 3, numRuns: 700 });
    const db = newDatabase(`CREATE TABLE t (k TEXT, n INTEGER, ${columns}, PRIMARY KEY (k, n));
      INSERT INTO t VALUES ${rows.map((row, index) => `(${index % 5 === 0 ? 'NULL' : `'k${index % 7}'`}, ${index % 9 === 0 ? 'NULL' : index}, ${row})`)}`);
    const source = await sourceOf(db);
    const table = (await source.catalog()).table('t');
    const all = async () => {
      const read = [];
      for await (const batch of source.stream({ table })) read.push(...batch);
      return read;
    };
    const oneByOne = await all();
    await source.holdSnapshot();
    expect(isDeepStrictEqual(await all(), oneByOne)).toBe(true);
    const { header, line } = rowFormat('csv', table.columns);
    expect((await textOf(db, { table: 't' })).bytes.toString('latin1')).toBe(
      textToBytes(header + oneByOne.map(line).join('')).toString('latin1'),
    );
    expect(
      (await converted(db, [])).exact(
        'SELECT quote(a), quote(b), hex(c), quote(d) FROM t ORDER BY k, n, rowid',
      ),
    ).toEqual(db.exact('SELECT quote(a), quote(b), hex(c), quote(d) FROM t ORDER BY k, n, rowid'));
  }
});

test('CSV takes other delimiters, headers and labels, and guards formulas on request', async () => {
  const db = newDatabase(
    `CREATE TABLE t (a TEXT, b INTEGER); INSERT INTO t VALUES ('=1+1', -5), ('it''s;\\', NULL), ('', 1); CREATE TABLE u (c); INSERT INTO u VALUES (1)`,
  );
  const csv = (...flags) => runKinset(['convert', db.path, '--to', 'csv', ...flags]).stdout.split('\r\n');
  expect(csv('--table', 't')).toEqual(['a,b', '=1+1,-5', "it's;\\,", '"",1', '']);
  expect(csv('--table', 't', '--delimiter', ';', '--quote', "'", '--escape', '\\', '--no-header')).toEqual([
    '=1+1;-5',
    "'it\\'s;\\\\';",
    "'';1",
    '',
  ]);
  expect(csv('--table', 't', '--spreadsheet', '--delimiter', 'tab')[1]).toBe("'=1+1\t-5");
  expect(
    csv('--combine', '--begin-label', '[$table]', '--end-label', 'END', '--header-delimiter', '|').filter(
      (line) => line.includes('|'),
    ),
  ).toEqual(['[t]|a|b|END', '[u]|c|END']);
  access([{ name: 't', columns: [{ name: 'b', label: 'The amount' }] }]);
  expect((await textOf(await extracted(db), { csv: { labels: true } })).text).toMatch(/^a,The amount\r\n/);
  expect(
    kinsetJson(
      'convert',
      db.path,
      '--to',
      'jsonl',
      '-o',
      scratchPath('all'),
      '--file',
      `u=${scratchPath('own.txt')}`,
    ).files,
  ).toEqual([scratchPath('all/t.jsonl'), scratchPath('own.txt')]);
});

test('an extract keeps why each row was taken, is sorted on request, and is replaced only by a whole one', async () => {
  const file = await extracted(
    newDatabase(`CREATE TABLE t (code TEXT PRIMARY KEY, v); INSERT INTO t VALUES ('b', 'x'), ('a', 'y')`),
    { start: 't', where: "v <> ''" },
  );
  expect([(await textOf(file)).text, (await textOf(file, { sort: true })).text]).toEqual([
    'code,v\r\nb,x\r\na,y\r\n',
    'code,v\r\na,y\r\nb,x\r\n',
  ]);
  const inPlace = (entry) =>
    runKinset(['convert', file.path, '--to', 'extract', '--replace', '--map', entry]).status;
  const [before, taken] = [readFileSync(file.path), file.rows('SELECT * FROM kinset_rows')];
  expect([inPlace('v=--Lua error("no")'), readFileSync(file.path).equals(before), inPlace("v='z'")]).toEqual([
    2,
    true,
    0,
  ]);
  const copy = newDatabase('');
  await inserted(file, copy, { create: true });
  expect([copy.rows('SELECT v FROM t'), connect(file.path).rows('SELECT * FROM kinset_rows')]).toEqual([
    [['z'], ['z']],
    taken,
  ]);
});

test('discards are listed, stop a run at their limit, and a dry run only counts them', () => {
  const db = newDatabase(
    `CREATE TABLE t (id INTEGER PRIMARY KEY, v INTEGER CHECK (v < 50)); ${numbers(9)} INSERT INTO t SELECT n, n % 3 FROM numbers`,
  );
  const run = (...flags) =>
    kinsetJson(
      'convert',
      db.path,
      '--to',
      'sqlite',
      '-o',
      scratchPath('out'),
      '--map',
      't.v=60 / v',
      ...flags,
    );
  expect([
    run('--dry-run').errors,
    run('--discard-limit', '2').stderr,
    existsSync(scratchPath('out')),
  ]).toEqual([3, expect.stringContaining('limit of 2 discards, at row 6 of t'), false]);
  const { status, job, converted: rows, tables } = run('--detailed');
  expect([status, rows, tables[0].columns[1]]).toEqual([1, 3, { name: 'v', from: '60 / v', status: 'EXPR' }]);
  expect(
    kinsetJson('jobs', 'discards', String(job)).rows.map(({ key, status: why }) => `${key} ${why}`),
  ).toEqual([3, 6, 9].map((id) => `id=${id} CONV ERROR`).concat([1, 4, 7].map((id) => `id=${id} DB ERROR`)));
  expect(readdirSync(scratchPath('')).filter((name) => name.startsWith('out'))).toEqual(['out']);
});

test('a folder tells when its files have two keys', async () => {
  const [db, output] = [newDatabase(TEAMS), scratchPath('folder')];
  await converted(db, ['team.id=MASK(id)'], { format: 'csv', output });
  process.env.KINSET_MASK_KEY = 'another';
  const warned = async (table) =>
    (
      await converted(db, ['team.id=MASK(id)'], { format: 'csv', output, table, replace: true })
    ).report.warnings.some((text) => text.includes('another key'));
  expect([await warned('team'), await warned('player')]).toEqual([true, false]);
});

test.each([
  [['--to', 'csv'], 'There are 2 tables. Name one (--table), or a folder'],
  [['--to', 'sqlite'], 'Name the file to write'],
  [['--to', 'sqlite', '-o', 'SOURCE', '--replace'], 'is the source'],
  [['--to', 'csv', '--table', 'team', '-o', 'SOURCE', '--replace'], 'text would destroy it'],
  [['--to', 'csv', '--where', '1 = 1'], 'A condition is on one table'],
  [['--to', 'csv', '--table', 'team', '--where', 'nosuch = 1'], 'In the condition'],
  [['--to', 'jsonl', '--table', 'team', '--delimiter', ';'], 'only for csv'],
  [['--to', 'csv', '--table', 'team', '--delimiter', '"'], 'must differ from the quote'],
  [
    ['--to', 'csv', '--table', 'team', '--map', 'taem.id=1'],
    'names no table of the source. Did you mean team?',
  ],
  [['--to', 'csv', '--table', 'team', '--map', 'team.nosuch=1'], 'team has no column nosuch'],
  [['--to', 'csv', '--table', 'team', '--map', 'id'], 'is not TABLE.COLUMN=EXPRESSION'],
  [
    ['--to', 'csv', '--table', 'team', '--map', 'team.name=MASK(nmae)'],
    'team.name, position 6: team has no column nmae. Did you mean name?\n  MASK(nmae)\n       ^\n',
  ],
  [['--to', 'csv', '--table', 'team', '--age', 'years=1'], '--age needs an AGE entry'],
])('convert %j is refused, and writes nothing', (flags, message) => {
  const { path } = newDatabase(TEAMS);
  const { status, stdout, stderr } = runKinset([
    'convert',
    path,
    ...flags.map((flag) => (flag === 'SOURCE' ? path : flag)),
  ]);
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringContaining(message)]);
});
