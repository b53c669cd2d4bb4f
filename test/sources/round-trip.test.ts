import { expect, test } from 'vitest';
import { unwatchedTask } from '../../src/core/task';
import { valueText } from '../../src/core/value';
import { columnStatistics } from '../../src/engines/editor/statistics';
import { databaseOn, ENGINES, onEach, sourceOf } from '../support/engines';
import { MYSQL } from '../support/programs';
import { runKinset } from '../support/in-terminal';

const DIGITS = '12345678901234567890123456789012345678';
const JSON_TEXT = '{"n": 123456789012345678901234567890.10}';
const same = (...texts) => texts.map((text) => [`'${text}'`, text]);
const numeric = (...texts) => texts.map((text) => [text, text]);

/** For each type, pairs of a literal and the text that kinset must have for it. Bytes are given as a Buffer. */
const TYPES = {
  SQLite: {
    INTEGER: numeric('-9223372036854775808', '9223372036854775807'),
    REAL: [...numeric('0.1', '1.7976931348623157e+308', '5e-324'), ['9e999', 'Infinity']],
    TEXT: same('', ' ', '😀é', DIGITS),
    'DECIMAL(15,2)': numeric('9999999999999.99'),
    TIMESTAMP: same('2024-03-10 02:30:00.000001+05:45'),
    BLOB: [
      ["x'00ff'", Buffer.from([0, 255])],
      ["x''", Buffer.alloc(0)],
    ],
  },
  PostgreSQL: {
    smallint: same('-32768', '32767'),
    integer: same('-2147483648', '2147483647'),
    bigint: same('-9223372036854775808', '9223372036854775807'),
    'numeric(38,0)': same(DIGITS, `-${DIGITS}`),
    numeric: same('1.10', `0.${DIGITS}`, 'NaN', 'Infinity', '-Infinity'),
    real: same('0.1', '3.4028235e+38', '1e-45', 'NaN'),
    'double precision': [
      ...same('0.30000000000000004', '1.7976931348623157e+308', '5e-324', '-Infinity', 'NaN'),
      ["'-0'", '0'],
    ],
    money: same('$92,233,720,368,547,758.07'),
    boolean: same('true', 'false'),
    'char(4)': same('a😀  '),
    'varchar(3)': same('', ' ', '😀😀😀'),
    text: same('a\\b\n'),
    name: same('n'),
    '"char"': same('c'),
    bytea: [
      ["'\\x00ff'", Buffer.from([0, 255])],
      ["''", Buffer.alloc(0)],
    ],
    date: same('4713-01-01 BC', '5874897-12-31', 'infinity'),
    time: same('24:00:00', '00:00:00.000001'),
    timetz: same('23:59:59.999999+15:59'),
    timestamp: same('2024-03-10 02:30:00.000001', '294276-12-31 23:59:59.999999', '-infinity'),
    timestamptz: [["'2024-11-03 01:30:00.999999-04'", '2024-11-03 05:30:00.999999+00']],
    interval: same('-178000000 years', '1 mon -1 days +00:00:00.000001'),
    'bit(3)': same('101'),
    varbit: same('', '1'.repeat(70)),
    json: same(JSON_TEXT, '[1,  2]'),
    jsonb: same(JSON_TEXT),
    jsonpath: same('$."a"'),
    uuid: same('ffffffff-ffff-ffff-ffff-ffffffffffff'),
    inet: same('192.0.2.1', '2001:db8::1/64'),
    cidr: same('192.0.2.0/24'),
    macaddr: same('00:00:5e:00:53:01'),
    macaddr8: same('00:00:5e:ff:fe:00:53:01'),
    point: same('(0.1,-2)'),
    line: same('{1,2,3}'),
    lseg: same('[(0,0),(1,1)]'),
    box: same('(1,1),(0,0)'),
    path: same('[(0,0),(1,1)]'),
    polygon: same('((0,0),(1,1),(1,0))'),
    circle: same('<(0,0),1>'),
    xml: same('<a>é</a>'),
    tsvector: [["'a:1'", "'a':1"]],
    tsquery: [["'a&b'", "'a' & 'b'"]],
    int8range: same('empty', '[1,9223372036854775807)'),
    datemultirange: same('{[2020-01-01,)}'),
    oid: same('4294967295'),
    pg_lsn: same('FFFFFFFF/FFFFFFFF'),
    'text[]': same('{{NULL,"NULL"},{"a b",""}}'),
    'json[]': same('{1,2}'),
    mood: same('glum', 'fine'),
    'mood[]': same('{fine,glum}'),
    cents: same('1.50'),
  },
  MariaDB: {
    tinyint: numeric('-128', '127'),
    'smallint unsigned': numeric('65535'),
    mediumint: numeric('-8388608'),
    'int unsigned': numeric('4294967295'),
    bigint: numeric('-9223372036854775808', '9223372036854775806', '9223372036854775807'),
    'bigint unsigned': numeric('18446744073709551614', '18446744073709551615'),
    'decimal(38,0)': numeric(DIGITS, DIGITS.replace(/8$/, '9')),
    'decimal(65,30)': numeric(`-${DIGITS.slice(0, 35)}.${DIGITS.slice(0, 30)}`),
    float: numeric('0.1', '1.2345678', '3.402823e+38'),
    double: numeric('0.30000000000000004', '1.7976931348623157e+308', '5e-324'),
    'bit(1)': numeric('1'),
    'bit(64)': [['~0', '18446744073709551615']],
    boolean: numeric('1'),
    year: numeric('1901', '2155'),
    date: same('0000-00-00', '2020-00-00', '9999-12-31'),
    'datetime(6)': same(
      '0000-00-00 00:00:00.000000',
      '2024-03-10 02:30:00.000001',
      '9999-12-31 23:59:59.999999',
    ),
    datetime: same('0000-00-00 00:00:00', '2020-01-01 00:00:00'),
    'timestamp(6) NULL': same('2038-01-18 03:14:07.999999'),
    'time(6)': same('-838:59:59.000000', '00:00:00.000001'),
    time: same('00:00:00', '100:00:01'),
    'char(4)': same('a😀'),
    'varchar(3)': same('', ' ', '😀😀😀'),
    'varchar(3) CHARACTER SET latin1': same('é€'),
    longtext: same('😀'),
    'binary(2)': [["x'00ff'", Buffer.from([0, 255])]],
    blob: [
      ["x'00ff27'", Buffer.from([0, 255, 39])],
      ["x''", Buffer.alloc(0)],
    ],
    "enum('z','a')": same('z', 'a'),
    "set('z','a')": same('', 'z,a'),
    ...(MYSQL
      ? { json: same('{"a": [1, 9007199254740993]}') }
      : {
          json: same(JSON_TEXT),
          uuid: same('123e4567-e89b-12d3-a456-426655440000'),
          inet6: same('2001:db8::1'),
        }),
    point: [['POINT(0, 0)', Buffer.from(`000000000101000000${'00'.repeat(16)}`, 'hex')]],
  },
};

const PREAMBLES = {
  PostgreSQL: "CREATE TYPE mood AS ENUM ('glum', 'fine'); CREATE DOMAIN cents AS numeric(5,2);",
};

onEach(ENGINES, (engine) => {
  test('every type reads exactly, is found again, sorts, and is written back as it was', async () => {
    const types = Object.entries(TYPES[engine]);
    const tables = types.map(
      (
        [type, values],
        index,
      ) => `CREATE TABLE t${index} (v ${type}); CREATE TABLE k${index} (id INTEGER PRIMARY KEY, v ${type});
      ${[...values, ['NULL']].map(([literal], id) => `INSERT INTO t${index} VALUES (${literal}); INSERT INTO k${index} VALUES (${id}, ${literal});`).join('')}`,
    );
    const db = await databaseOn(engine, (PREAMBLES[engine] ?? '') + tables.join(''));
    const source = await sourceOf(db);
    const catalog = await source.catalog();
    const stored = async (name) =>
      (await db.rows(`SELECT ${engine === 'PostgreSQL' ? 'v' : 'hex(v), v'} FROM ${name}`))
        .map(String)
        .sort();

    for (const [index, [type, values]] of types.entries()) {
      const [keyless, keyed] = [catalog.table(`t${index}`), catalog.table(`k${index}`)];
      const column = keyed.columns[1];
      const read = async (table) =>
        (await source.page({ table }, { range: {}, limit: 99 })).map((row) => row.values);
      const shown = (await read(keyed))
        .slice(0, -1)
        .map(([, value]) => (value instanceof Uint8Array ? Buffer.from(value) : valueText(value)));
      expect.soft(shown, type).toEqual(values.map(([, text]) => text));

      const [before, rows] = [await stored(keyless.name), await read(keyless)];
      const rewrite = async () => {
        for (const row of rows) await source.delete(keyless, row);
        for (const row of rows) await source.insert(keyless, new Map([[keyless.columns[0], row[0]]]));
      };
      await expect.soft(source.atomically(rewrite), type).resolves.toBeUndefined();
      await source.commit();
      expect.soft(await stored(keyless.name), type).toEqual(before);

      const query = { table: keyed, sort: [{ column, descending: false }] };
      let seen = 0;
      for (
        let range = {}, row;
        seen < 99 && ([row] = await source.page(query, { range, limit: 1 })).length > 0;
        seen++
      ) {
        range = { from: { position: row.position, inclusive: false } };
      }
      expect.soft(seen, `paging by ${type}`).toBe(values.length + 1);
      expect.soft((await columnStatistics(source, query, column, unwatchedTask())).nulls, type).toBe(1);
    }
  });

  test("times do not depend on the client's time zone", async () => {
    const db = await databaseOn(
      engine,
      `CREATE TABLE t (id INTEGER PRIMARY KEY, at ${engine === 'MariaDB' ? 'DATETIME' : 'TIMESTAMP'}(6));
      INSERT INTO t VALUES (1, '2024-03-10 02:30:00.000001')`,
    );
    const env = { TZ: 'America/New_York' };
    expect(
      runKinset(['edit', db.path, 't', '--batch', '--command', 'CHANGE 02:30 02:31'], { env }).status,
    ).toBe(0);
    expect(await db.rows('SELECT at FROM t')).toEqual([['2024-03-10 02:31:00.000001']]);
    expect(runKinset(['sql', db.path, 'SELECT at FROM t', '--to', 'jsonl'], { env }).stdout).toBe(
      '{"at":"2024-03-10 02:31:00.000001"}\n',
    );
  });
});
