import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loginName } from '../../../src/core/locations';
import { Profile } from '../../../src/tui/dialog/profile';
import { newDatabase, numbers, scratchPath } from '../../support/databases';
import { DISCARDED, mapped, mappedRows, provider } from '../../support/maps';
import { fileWith } from '../../support/subsets';

describe('expressions', () => {
  test.each([
    ["'OPT' CONCAT SUBSTR(v,1,3)", 'VARCHAR(9)', ['12345', null], ['OPT123', null]],
    ["v || '-' || id", 'VARCHAR(9)', ['Ærø'], ['Ærø-1']],
    ["v || '|'", 'CHAR(4)', ['ab'], ['ab']],
    ['SUBSTR("v", 2)', 'TEXT', ['😀bc'], ['bc']],
    ["'it''s'", 'TEXT', ['a'], ["it's"]],
    ['NULL', 'TEXT', ['a'], [null]],
    ['SEQ(2147483640, 5)', 'INTEGER', [0, 0, 0], ['2147483640', '2147483645', '2147483640']],
    ['SEQ(3000000000, -1)', 'INTEGER', [0, 0], ['3000000000', '2999999999']],
    ['v + 7', 'INTEGER', [35, null, 9223372036854775807n], ['42', null, DISCARDED]],
    ['v * 1.1', 'DECIMAL(4,2)', [0.1, 99], ['0.11', DISCARDED]],
    ['-2 / v', 'DECIMAL(4,2)', [3, 0], ['-0.66', DISCARDED]],
    ['v -1', 'INTEGER NOT NULL', [1], ['0']],
    ['v + NULL', 'INTEGER NOT NULL', [1], [DISCARDED]],
    ["'2024-02-29'", 'TIMESTAMP', ['x'], ['2024-02-29 00:00:00']],
    ['NULL', "DATE NOT NULL DEFAULT '2001-02-03'", ['x'], ['2001-02-03']],
    ['current_tsoid', 'TEXT', ['x'], [loginName()]],
  ])('%s into %s', async (entry, type, values, expected) =>
    expect(await mapped(entry, values, { type })).toEqual(expected),
  );

  test('RAND includes both its ends', async () => {
    expect(new Set(await mapped("'FOP' || RAND(100,102)", Array(200).fill('')))).toEqual(
      new Set(['FOP100', 'FOP101', 'FOP102']),
    );
    expect(await mapped('CURRENT DATE', [''], { type: 'DATE' })).toEqual([
      expect.stringMatching(/^\d{4}-\d\d-\d\d$/),
    ]);
  });

  test('AGE can be a column, and values are converted by their types', async () => {
    const db =
      newDatabase(`CREATE TABLE t (AGE INTEGER, at TIMESTAMP, day DATE, clock TIME, digits VARCHAR(3), fee DECIMAL(5,2), whole INTEGER);
      INSERT INTO t VALUES (30, '2024-05-06 07:08:09', NULL, NULL, ' 12', 7.99, NULL), (1000, NULL, NULL, NULL, '1', 1, 1), (1, NULL, NULL, NULL, 'x', 1, 1)`);
    const rows = await mappedRows(db, 't', [
      'AGE=AGE + 7',
      'day=at',
      'clock=at',
      'digits=AGE',
      'whole=fee',
      'at=day',
    ]);
    expect(rows[0]).toEqual({
      AGE: '37',
      at: null,
      day: '2024-05-06',
      clock: '07:08:09',
      digits: '30',
      fee: '7.99',
      whole: '7',
    });
    expect(rows.report).toMatchObject({
      errors: 1,
      findings: expect.arrayContaining(['t.whole: 1 value truncated to fit.']),
    });
    await expect(mappedRows(db, 't', ['digits=fee'])).rejects.toThrow(
      'DECIMAL(5,2) cannot go into VARCHAR(3)',
    );
    await expect(mappedRows(db, 't', ['day=clock'])).rejects.toThrow('TIME cannot go into DATE');
    await expect(mappedRows(db, 't', ['AGE=AGE + RAND(1,99)'])).rejects.toThrow(
      'position 7: Arithmetic takes columns and numbers',
    );
  });

  test('truncated values are counted, and blanks are not', async () => {
    const results = await mapped("v || '  '", ['abcd', 'abcde', 'abcdef', 'abcdefg'], { type: 'VARCHAR(5)' });
    expect([results, results.report.truncated]).toEqual([
      ['abcd ', 'abcde', 'abcde', 'abcde'],
      [{ table: 't', column: 'v', values: 2 }],
    ]);
  });

  test.each([
    ['RAND(0,10000)', 'DECIMAL(6,2)', 'position 8: DECIMAL(6,2) holds only -9999 to 9999.'],
    ['SUBSTR(v,4,3)', 'CHAR(5)', 'position 8: SUBSTR reaches past the 5 characters'],
    ['SUBSTR(v,0)', 'TEXT', 'position 10: It must be at least 1.'],
    ['MSK(v)', 'TEXT', 'position 1: There is no function MSK. Did you mean MASK?'],
    ["v || 'open", 'TEXT', 'position 6: This quote is never closed.'],
    ['MASK(v', 'TEXT', 'position 7: Expected ) at the end.'],
    ['v v', 'TEXT', 'position 3: Expected the end, not v.'],
    ["USER || 'x'", 'TEXT', 'position 6: USER stands alone'],
    ["'x' || USER", 'TEXT', 'position 8: A register cannot be part'],
    ['v * 0', 'INTEGER', 'position 5: Arithmetic takes no constant 0.'],
    ['1 + 2', 'INTEGER', 'position 1: Arithmetic needs at least one column.'],
    ['v + 1 + 2', 'INTEGER', 'position 7: Arithmetic takes one operator.'],
    ['id + 1', 'TEXT', 'Arithmetic needs a numeric destination'],
    ["'abc'", 'INTEGER', 'position 1: It is not a number.'],
    ['NULL', 'TEXT NOT NULL', 'v cannot be NULL.'],
    ['FAKE(pet)', 'TEXT', 'position 6: FAKE makes first_name,'],
    ['MASK(v)', 'BOOLEAN', 'MASK cannot keep the format of BOOLEAN'],
    ['--Lua\nlocal a = 1\nif a then', 'TEXT', "line 3, position 1: Lua: 'end' expected"],
  ])('%s is pointed at', (entry, type, message) =>
    expect(mapped(entry, [1], { type })).rejects.toThrow(message),
  );
});

describe('lookups', () => {
  const script = `CREATE TABLE STATE_LOOKUP (SEQ INTEGER, CODE CHAR(2), NAME VARCHAR(20));
    INSERT INTO STATE_LOOKUP VALUES (1, 'NJ', 'New Jersey'), (2, 'NY', 'New York'), (-2, '', 'Blank'), (-3, '', 'Empty');
    CREATE TABLE many (n INTEGER PRIMARY KEY, name TEXT); ${numbers(5000)} INSERT INTO many SELECT n, 'row ' || n FROM numbers`;
  const looked = (entry, values) => mapped(entry, values, { script });

  test.each([
    ['', ['New Jersey', DISCARDED, DISCARDED, DISCARDED]],
    [', NOCACHE, IGNORE=(v(NULL,SPACES))', ['New Jersey', null, '  ', DISCARDED]],
    [', PRESERVE=(NOT_FOUND)', ['New Jersey', null, '  ', 'XX']],
  ])('LOOKUP%s', async (more, expected) => {
    const own = `${script}; DELETE FROM STATE_LOOKUP WHERE SEQ < 0`;
    expect(
      await mapped(`LOOKUP(v,STATE_LOOKUP(CODE,NAME)${more})`, ['NJ', null, '  ', 'XX'], { script: own }),
    ).toEqual(expected);
  });

  test('RAND_LOOKUP draws from the first rows', async () => {
    const drawn = new Set(await looked('RAND_LOOKUP(many,name,50)', Array(2000).fill('')));
    expect(drawn).toEqual(new Set(Array.from({ length: 50 }, (_, index) => `row ${index + 1}`)));
  });

  test('HASH_LOOKUP has its special rows, TRIM and SEED', async () => {
    expect(await looked('HASH_LOOKUP(STATE_LOOKUP(SEQ,NAME))', [null, '  ', '', 'a'])).toEqual([
      DISCARDED,
      'Blank',
      'Empty',
      expect.stringMatching(/^New/),
    ]);
    const sizeOf = async (middle, values, end = '') =>
      new Set(await looked(`HASH_LOOKUP(v, ${middle}many(n,name)${end})`, values)).size;
    expect([
      await sizeOf('', ['Smith, John', 'Smith John']),
      await sizeOf('TRIM=(,), ', ['Smith, John', 'Smith John']),
    ]).toEqual([2, 1]);
    expect([
      await sizeOf('', ['John', 'JOHN']),
      await sizeOf('TRIM(x\\)\\u), ', ['John', 'JOHN', 'JoXh)n']),
    ]).toEqual([2, 1]);
    const [[plain], [zero], [seeded]] = await Promise.all(
      ['', ', SEED=0', ', SEED=7'].map((end) => looked(`HASH_LOOKUP(many(n,name)${end})`, ['John'])),
    );
    expect([zero === plain, seeded === plain]).toEqual([true, false]);
  });

  test('one lookup fills several columns from one row, which may be in another database', async () => {
    const db = newDatabase(
      `CREATE TABLE t (code TEXT, name TEXT); ${numbers(60)} INSERT INTO t SELECT 'c' || n, iif(n = 1, NULL, 'x') FROM numbers`,
    );
    const reference = { address: newDatabase(script).path };
    for (const entry of [
      'RAND_LOOKUP(STATE_LOOKUP, DEST=(code,name), VALUES=(CODE,NAME), 2, IGNORE=(code(), name(NULL)))',
      'HASH_LOOKUP(code, DEST=(code,name), STATE_LOOKUP(SEQ, VALUES=(CODE,NAME)), PRESERVE=(code(), name(NULL)))',
    ]) {
      const [first, ...rest] = await mappedRows(db, 't', [`name=${entry}`], { reference });
      expect([first.name, new Set(rest.map(({ code, name }) => `${code} ${name}`))]).toEqual([
        null,
        new Set(['NJ New Jersey', 'NY New York']),
      ]);
      await expect(mappedRows(db, 't', [`name=${entry}`, "code='a'"], { reference })).rejects.toThrow(
        'fills code too',
      );
      await expect(mappedRows(db, 't', [`name=${entry}`])).rejects.toThrow(
        'There is no lookup table STATE_LOOKUP',
      );
    }
  });
});

describe('aging', () => {
  test.each([
    [
      'AGE(v, YEARS=1, MONTHS=1, WEEKS=1, DAYS=1)',
      'TIMESTAMP',
      '2020-02-29 10:11:12.345',
      '2021-04-05 10:11:12.345',
    ],
    ['AGE(v, MONTHS=-1)', 'DATE', '2023-03-31', '2023-02-28'],
    ["AGE(v, DATE='2030/032')", 'DATE', '2023-03-31', '2030-02-01'],
    ['AGE(v, DAYS=1, RULE=NEXTWORKDAY)', 'DATE', '2026-12-24', '2026-12-28'],
    // The 15th of February 2026 is a Sunday, and the 31st of January and the 28th of February are Saturdays.
    ['AGE(v, RULE=NEXTPAYDAY, OCCURRENCES=4)', 'DATE', '2026-01-15', '2026-03-13'],
    ["AGE(v, FORMAT='YY*MM*DD', OUTPUT='MMM-DD-CCYY', DAYS=1)", 'TEXT', '65.12.31', 'Jan-01-1966'],
    ["AGE(v, FORMAT='YY*MM*DD', OUTPUT='YYYY*DDD', DAYS=0)", 'TEXT', '64.12.31', '2064.366'],
    ['AGE(v, FORMAT=UYYMMDD, PIVOT=0, YEARS=1)', 'INTEGER', 10228, '20228'],
    ['AGE(v, FORMAT=YYYMMDD, OUTPUT=DDDDDD, DAYS=0)', 'DECIMAL(7)', 1000101, '152385'],
    ['AGE(v, FORMAT=EUR, WEEKS=2)', 'TEXT', '25.12.2024', '08.01.2025'],
    [provider('age, year=1, mon=3'), 'DATE', '2020-01-15', '2021-04-15'],
    [provider('age, day=1'), 'TEXT', '31/12/2020 23:59:58:000001', '01/01/2021 23:59:58:000001'],
    [
      provider('age, yr="2000", srcdf="%DD %MONTH %YY %HH24:%MI", dstdf="%YYYY/MM/DD %HH:%MI %PM"'),
      'TEXT',
      '05 MARCH 65 13:30',
      '2000/03/05 01:30 PM',
    ],
  ])('%s on %s', async (entry, type, value, expected) =>
    expect(await mapped(entry, [value], { type })).toEqual([expected]),
  );

  test('takes what it lacks from the process, and reports each column', async () => {
    const values = ['2020-01-31', null, '0000-00-00', '2020-02-30', '9999-12-31', '2019-06-01'];
    const aged = await mapped('AGE(v)', values, { type: 'DATE', aging: 'months=1' });
    expect(aged).toEqual(['2020-02-29', null, '0000-00-00', DISCARDED, DISCARDED, '2019-07-01']);
    expect(aged.report.aging).toMatchObject([
      { column: 'v', valid: 2, invalid: 2, skipped: 2, earliest: '2019-07-01', latest: '2020-02-29' },
    ]);
    expect(
      await mapped('v', values.slice(0, 4), { type: 'DATE', aging: 'days=1, invalid=keep', ages: 'all' }),
    ).toEqual(['2020-02-01', ...values.slice(1, 4)]);
    expect(await mapped('AGE(v, YEARS=1)', values, { type: 'DATE', ages: 'none' })).toEqual(values);
    await expect(mapped('AGE(v)', values, { type: 'DATE' })).rejects.toThrow('AGE has no amount');
    await expect(mapped('AGE(v, YEARS=1)', values)).rejects.toThrow('AGE needs its format');
    await expect(mapped('AGE(v, YEARS=1581, DAYS=1)', values, { type: 'DATE' })).rejects.toThrow(
      'more than 1581 years',
    );
    await expect(mapped("AGE(v, FORMAT='YY/MM', DAYS=1)", [1], { type: 'INTEGER' })).rejects.toThrow(
      'can have only digits',
    );
  });

  test("a site's rule table adds rules, holidays and formats", async () => {
    mkdirSync(scratchPath('aging-rules'));
    const path = scratchPath('aging-rules/plant.yaml');
    writeFileSync(
      path,
      'holidays: [2026-01-16]\nrules:\n  FORTNIGHT: { every: { days: 14, from: 2026-01-02 }, ifClosed: later }\nformats: { PLANT: DD-MM-YY }\n',
    );
    expect(
      await mapped('AGE(v, TABLE=plant, FORMAT=PLANT, RULE=FORTNIGHT)', ['03-01-26', '20-01-26']),
    ).toEqual(['19-01-26', '30-01-26']);
    writeFileSync(path, 'rules:\n  X: { days: [40] }\n');
    await expect(mapped('AGE(v, TABLE=plant, RULE=X)', [''], { type: 'DATE' })).rejects.toThrow(
      'plant.yaml, line 2',
    );
  });
});

describe('e-mail addresses', () => {
  const people = () =>
    newDatabase(
      `CREATE TABLE t (MAIL TEXT, FIRST_NAME TEXT, LAST_NAME TEXT); INSERT INTO t VALUES ('a@x.org', 'Ann', 'Lee'), ('b@y.org', 'Bo', 'Ek'), ('none', 'Cy', 'Oh')`,
    );
  const fields = 'flddef1=(name=MAIL, dt=varchar)';

  test.each([
    [`TRANS EML '= _ "optim.com" FIRST_NAME LAST_NAME'`, ['Ann_Lee@optim.com', 'Bo_Ek@optim.com']],
    [`TRANS EML ', "OptimUser" '`, ['OptimUser1@x.org', 'OptimUser2@y.org']],
    ["TRANS EML '=.il MAIL FIRST_NAME LAST_NAME'", ['a.lee@x.org', 'b.ek@y.org']],
    ["TRANS EML '=u , LAST_NAME'", ['LEE1@X.ORG', 'EK2@Y.ORG']],
    [`trans pro=eml, wheninv=pre, ${fields}`, ['email1@x.org', 'email2@y.org', 'none']],
    [
      `trans pro=eml, case=low, parts="(2, LAST_NAME)", sep=dot, fcpart1=y, dom="z.org", ${fields}, flddef2=(name=FIRST_NAME, dt=varchar)`,
      ['a.lee@z.org', 'b.ek@z.org'],
    ],
    [
      `trans pro=eml, algo=sha256, seed="7", hashdom=unreg, ${fields}`,
      Array(2).fill(expect.stringMatching(/^[a-z\d]{12}@[a-z\d]{8}\.example$/)),
    ],
  ])('%s', async (entry, expected) =>
    expect((await mappedRows(people(), 't', [`MAIL=${entry}`])).map(({ MAIL }) => MAIL)).toEqual(expected),
  );

  test('are made of the names that the destination gets', async () => {
    const [row] = await mappedRows(people(), 't', [
      "MAIL=TRANS EML '=. , FIRST_NAME LAST_NAME'",
      "FIRST_NAME='N' || RAND(1,999999)",
      'LAST_NAME=FAKE(last_name)',
    ]);
    expect(row.MAIL).toBe(`${row.FIRST_NAME}.${row.LAST_NAME}@x.org`);
  });
});

describe('Lua', () => {
  test('runs a bare chunk for each row, with NULL as nil', async () => {
    const chunk = `--Lua\nlocal v = optim.source.getcolumnvalue()\nif v == nil then optim.target.setcolumnvalue('1') else optim.target.setcolumnvalue(v) end`;
    expect(await mapped(chunk, [null, 'x', 'Ærø "\\\n\0😀'])).toEqual(['1', 'x', 'Ærø "\\\n\0😀']);
    expect(
      await mapped('--Lua return kinset.source.getcolumnvalue() + 1', [9007199254740993n], {
        type: 'INTEGER',
      }),
    ).toEqual(['9007199254740994']);
  });

  test('calls the hooks in turn, passes parameters, sets other columns and rejects rows', async () => {
    const db = newDatabase(
      `CREATE TABLE t (id INTEGER, fee DECIMAL(5,2), note VARCHAR(20)); INSERT INTO t VALUES (1, 1.5, 'a'), (2, 2, 'b'), (3, 3, 'c')`,
    );
    const rows = await mappedRows(db, 't', [
      `note=PROC LOCAL ('p', 'q')
      local function half(n) return n / 2 end
      function cm_load() count = 0; print('load') end
      function cm_starttable() print(optim.source.gettablename(), optim.target.getnumcolumns(), optim.source.getcolumntype(2), optim.target.getcolumnlength()) end
      function cm_transform(a, b)
        count = count + 1
        if count == 2 then return optim.rejectrow() end
        optim.target.setcolumnvalue(a .. b .. optim.source.getcolumnastext('FEE'))
        optim.target.setcolumnvalue('fee', half(optim.source.getcolumnasdouble('fee')))
      end
      function cm_endtable() print('end', count) end
      function cm_unload() optim.print('unload') end`,
    ]);
    expect(rows).toEqual([
      { id: '1', fee: '0.75', note: 'pq1.50' },
      { id: '3', fee: '1.50', note: 'pq3.00' },
    ]);
    expect(rows.report).toMatchObject({
      exitDiscards: 1,
      errors: 0,
      printed: ['load', 't 3 DECIMAL 20', 'end 3', 'unload'],
    });
    await expect(
      mappedRows(db, 't', ["note=--Lua return optim.source.getcolumnvalue('fee')"]),
    ).rejects.toThrow('fee is DECIMAL: use getcolumnasdouble');
    await expect(mappedRows(db, 't', ['note=--Lua\nerror("enough")'])).rejects.toThrow(
      'The Lua for t.note failed: line 2: enough.',
    );
    await expect(
      mappedRows(db, 't', ['note=--Lua function cm_load() end function cm_transform() cm_load() end']),
    ).rejects.toThrow('cm_load is called by kinset');
  });

  test('has no way to files, processes or other code', async () => {
    const names =
      'io os package require module dofile loadfile load debug coroutine getmetatable collectgarbage string.dump perform'.split(
        ' ',
      );
    expect(
      await mapped(
        `--Lua return table.concat({${names.map((name) => `type(${name})`)}, type(("").dump)}, ' ')`,
        [''],
        { type: 'TEXT' },
      ),
    ).toEqual([
      Array(names.length + 1)
        .fill('nil')
        .join(' '),
    ]);
  });

  test.each([
    ['while true do end', 'steps, and was stopped'],
    ['while true do pcall(function() while true do end end) end', 'steps, and was stopped'],
    ['local s = "x" while true do s = s .. s end', 'more than 64 MB'],
    ['return (("a"):rep(60)):find(("a*"):rep(30) .. "b")', '10 seconds, and was stopped'],
  ])('is stopped in: %s', { timeout: 60_000 }, (chunk, message) =>
    expect(mapped(`--Lua ${chunk}`, [''])).rejects.toThrow(message),
  );
});

test('an exit runs only from the folder that the profile names, after the other columns', async () => {
  const module = fileWith(
    `exports.transform = (call) => {
      call.state.column.calls = (call.state.column.calls ?? 0) + 1;
      if (call.source.v === 'skip') return 4;
      if (call.source.v === 'stop') { call.message = 'as told'; return 8; }
      call.value = [call.parameters, call.destination.n, call.rowNumber, call.rowCount, call.destinationTable, call.column].join(' ');
      return 0;
    };
    exports.end = ({ state }) => { process.env.EXIT_CALLS = state.column.calls; };`,
    'stamp.cjs',
  );
  const db = newDatabase(`CREATE TABLE t (v TEXT, n INTEGER); INSERT INTO t VALUES ('a', 1), ('skip', 2)`);
  const run = () => mappedRows(db, 't', ["v='>' || EXIT stamp 'p q'", 'n=n * 10']);
  await expect(run()).rejects.toThrow('your profile names no exitFolder');
  new Profile().setOptions({ exitFolder: dirname(module) });
  const rows = await run();
  expect([rows, rows.report.exitDiscards, process.env.EXIT_CALLS]).toEqual([
    [{ v: ">'p q' 10 1 2 t v", n: '10' }],
    1,
    '2',
  ]);
  db.run(`INSERT INTO t VALUES ('stop', 3)`);
  await expect(run()).rejects.toThrow('The exit stamp stopped the process: as told');
});
