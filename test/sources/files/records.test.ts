import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { scratchPath } from '../../support/databases';
import { runKinset } from '../../support/in-terminal';
import {
  converted,
  dataWith,
  described,
  ebcdic,
  fileSource,
  hex,
  layoutWith,
  readAll,
  rowsOf,
} from '../../support/records';
import { fileWith } from '../../support/subsets';

const HOST = { encoding: 'cp037', framing: 'fixed' };
const one = async (picture, bytes, options = HOST) =>
  (await rowsOf(dataWith(bytes), { copybook: `01 F ${picture}.`, ...options }))[0][0];

describe('a field', () => {
  const copybook = '01 R. 05 ID PIC 99. 05 AMOUNT PIC S9(3)V99 COMP-3. 05 N PIC S9(4) COMP.';
  const bytes = hex('F0F1 12345C 0000  F0F2 1A345C 4040  4040 000000 0001');

  test('that is invalid stops the run with its record, name, offset and hex', () => {
    const { status, stderr } = runKinset([
      'convert',
      dataWith(bytes),
      '--layout',
      layoutWith(copybook),
      '--encoding',
      'cp037',
      '--to',
      'csv',
      '-o',
      scratchPath('out.csv'),
    ]);
    expect([status, stderr]).toEqual([
      2,
      expect.stringContaining("record 2: AMOUNT at offset 2 holds X'1A345C', which is not a packed decimal."),
    ]);
  });

  test('that is invalid can be NULL or be left out, and a blank one is NULL, and all are counted', async () => {
    const run = (onInvalid, format = 'csv') =>
      converted(described(dataWith(bytes), { copybook, ...HOST, onInvalid }), { format });
    const [nulls, discards] = [await run('null'), await run('discard')];
    expect([nulls.text, nulls.state, nulls.report.records[0]]).toMatchObject([
      'ID,AMOUNT,N\r\n1,123.45,0\r\n2,,16448\r\n,,1\r\n',
      'findings',
      { invalid: 1, blank: 2 },
    ]);
    expect([discards.text, discards.report.records[0]]).toMatchObject([
      'ID,AMOUNT,N\r\n1,123.45,0\r\n,,1\r\n',
      { discarded: 1, blank: 2 },
    ]);
    expect((await run('null', 'fixed')).bytes).toEqual(bytes);
  });

  test.each([
    ['PIC S9(3)', '12}', '-120'],
    ['PIC S9(3)', '12I', '129'],
    ['PIC S9(3)', '12r', '-122'],
    ['PIC S9V99 SIGN LEADING', 'J05', '-1.05'],
    ['PIC S99 LEADING SEPARATE', '-07', '-7'],
    ['PIC S99 TRAILING SEPARATE', '00-', '0'],
    ['PIC 99PPP', '12', '12000'],
    ['PIC VPP99', '12', '0.0012'],
    ['PIC $Z,ZZ9.99CR', '$1,234.50CR', '-1234.50'],
    ['PIC 99/99', '12/31', '12/31'],
  ])('%s of %j in ASCII is %s', async (picture, text, value) =>
    expect(await one(picture, text, { encoding: 'latin1' })).toBe(value),
  );

  test.each([
    ['COMP-1', 'C276A000', '-118.625'],
    ['COMP-1', '4019999A', '0.1'],
    ['COMP-2', '413243F6A8885A30', '3.141592653589793'],
    ['COMP-2', '0000000000000000', '0'],
    ['PIC S9(18) COMP', '8000000000000000', '-9223372036854775808'],
    ['PIC 9(18) COMP-5', 'FFFFFFFFFFFFFFFF', '18446744073709551615'],
    ['PIC S9(29)V99 COMP-3', '9999999999999999999999999999999D', '-99999999999999999999999999999.99'],
    ['PIC N(2)', '041600E9', 'Жé'],
  ])('%s of %s on the host is %s', async (picture, digits, value) =>
    expect(await one(picture, hex(digits))).toBe(value),
  );

  test.each([
    ['PIC 9(3)', 'F1F2D3'],
    ['PIC S9(3)', 'F140F3'],
    ['PIC S9(3) COMP-3', '1234'],
    ['PIC S9(2) COMP-3', '123C'],
  ])('%s of %s is invalid', (picture, digits) =>
    expect(one(picture, hex(digits))).rejects.toThrow(`holds X'${digits}'`),
  );
});

describe('an array that depends on a count', () => {
  const copybook = '01 R. 05 N PIC 9. 05 T PIC X OCCURS 0 TO 3 DEPENDING ON N. 05 Z PIC X.';
  const rows = [
    ['1', 'a', null, null, 'y'],
    ['2', 'b', 'c', null, 'z'],
  ];

  test('may be padded or tight, and goes from one to the other', async () => {
    expect(await rowsOf(dataWith('1a..y2bc.z'), { copybook })).toEqual(rows);
    expect(await rowsOf(dataWith('1ay2bcz'), { copybook, occurs: 'tight' })).toEqual(rows);
    expect(await rowsOf(dataWith('1ay 2bcz'), { copybook, occurs: 'tight', recordLength: 4 })).toEqual(rows);
    expect(await rowsOf(dataWith('1ay\n2bcz\n'), { copybook })).toEqual(rows);
    const csv = fileWith('N,T_1,T_2,T_3,Z\n1,a,,,y\n2,b,c,,z\n', 'rows.csv');
    const written = (framing) =>
      converted(csv, { format: 'fixed', records: { layout: [layoutWith(copybook)], framing } });
    expect([(await written('fixed')).text, (await written('rdw')).text]).toEqual([
      '1a  y2bc z',
      '\0\x07\0\x001ay\0\x08\0\x002bcz',
    ]);
  });

  test('refuses a count that is too large, and can take it from the length of the record', async () => {
    await expect(rowsOf(dataWith('7abcz'), { copybook })).rejects.toThrow(
      "N at offset 0 holds X'37', which is not a count for T, from 0 to 3",
    );
    expect(
      await rowsOf(dataWith('xa\nyabc\n'), {
        copybook: '01 R. 05 K PIC X. 05 T PIC X OCCURS 3 DEPENDING ON MAX_OCCURS.',
      }),
    ).toEqual([
      ['x', 'a', null, null],
      ['y', 'a', 'b', 'c'],
    ]);
  });
});

test('a redefinition applies by a value or a condition, and is NULL elsewhere', async () => {
  const copybook =
    "01 R. 05 K PIC X. 88 IS-SUM VALUE 'S' THRU 'T'. 05 REST PIC X(3). 05 NAME REDEFINES REST PIC X(3). 05 SUM REDEFINES REST PIC 999.";
  const path = dataWith('NAnnT012?zzz');
  expect(await rowsOf(path, { copybook })).toEqual([
    ['N', 'Ann', 'Ann', null],
    ['T', '012', '012', '12'],
    ['?', 'zzz', 'zzz', null],
  ]);
  const when = ['NAME:K=N', 'SUM:IS-SUM'];
  const { text, report } = await converted(described(path, { copybook, when }), {
    format: 'jsonl',
    nested: true,
  });
  expect([text, report.records[0].notApplying]).toEqual([
    '{"K":"N","NAME":"Ann"}\n{"K":"T","SUM":12}\n{"K":"?","REST":"zzz"}\n',
    6,
  ]);
  await expect(rowsOf(dataWith('S0x2'), { copybook, when })).rejects.toThrow('SUM at offset 1');
});

describe('framing', () => {
  const [copybook, rows] = ['01 R. 05 T PIC X(5).', [['ab'], ['cdefg'], ['h']]];
  const worded = (word) => dataWith(...rows.flatMap(([text]) => [word(text.length), ebcdic(text)]));

  test.each([
    ['ibm', (length) => [0, length + 4, 0, 0], 'big-endian, counting the header'],
    ['exclusive', (length) => [0, length, 0, 0], 'big-endian, not counting the header'],
    ['little', (length) => [0, 0, length + 4, 0], 'little-endian, counting the header'],
    ['little-exclusive', (length) => [length, 0, 0, 0], 'little-endian, not counting the header'],
  ])('by length words of the %s kind is found, and named', async (variant, word, name) => {
    const found = await readAll(worded(word), { copybook, encoding: 'cp037' });
    expect([found.rows, found.notices]).toEqual([rows, [expect.stringContaining(name)]]);
    const wrong = variant === 'ibm' ? 'little' : 'ibm';
    await expect(
      rowsOf(worded(word), { copybook, encoding: 'cp037', framing: 'rdw', rdw: wrong }),
    ).rejects.toThrow(`--rdw ${variant}.`);
  });

  test('by blocks is read and written', async () => {
    const bytes = Buffer.concat([
      hex('00130000 00060000'),
      ebcdic('ab'),
      hex('00090000'),
      ebcdic('cdefg'),
      hex('80000009 00050000'),
      ebcdic('h'),
    ]);
    const address = described(dataWith(bytes), { copybook, encoding: 'cp037' });
    expect(await rowsOf(address)).toEqual(rows);
    const many = fileWith(`T\n${'abcde\n'.repeat(4000)}`, 'many.csv');
    const written = await converted(many, {
      format: 'fixed',
      records: { layout: [layoutWith(copybook)], framing: 'bdw' },
    });
    expect([written.bytes.readUInt16BE(0), written.bytes.length]).toEqual([4 + 3110 * 9, 8 + 4000 * 9]);
    expect(await rowsOf(dataWith(written.bytes), { copybook })).toHaveLength(4000);
  });

  test('names the place where a chain breaks, and a spanned record', async () => {
    const options = { copybook, encoding: 'cp037', framing: 'rdw', rdw: 'ibm' };
    await expect(rowsOf(dataWith(hex('00050000 81 00630000 82')), options)).rejects.toThrow(
      "record 2 at byte 5: The RDW X'00630000' gives 99 bytes, where 5 are left",
    );
    await expect(rowsOf(dataWith(hex('00050100 81')), options)).rejects.toThrow('spanned record');
  });

  test.each([
    ['LF', 'ab\ncdefg\nh'],
    ['CRLF and Ctrl-Z', 'ab\r\ncdefg\r\n\r\nh\r\n\x1a'],
    ['CR', 'ab\rcdefg\rh\r'],
    ['EBCDIC NL', ebcdic('ab\x85cdefg\x85h\x85')],
  ])('by lines may have %s', async (_, data) =>
    expect(await rowsOf(dataWith(data), { copybook, framing: 'lines' })).toEqual(rows),
  );

  test('by lines of one length lets a packed field hold a line feed', async () => {
    const path = dataWith(hex('61 010d 0a 62 0a0a 0a'));
    expect(
      await rowsOf(path, { copybook: '01 R. 05 T PIC X. 05 N PIC S9(4) COMP.', encoding: 'latin1' }),
    ).toEqual([
      ['a', '269'],
      ['b', '2570'],
    ]);
  });

  test('passes over a header and a trailer: lines in a file of lines, else bytes', async () => {
    expect(
      await rowsOf(dataWith('HEAD\nab\ncdefg\nh\nTAIL 3\n'), {
        copybook,
        framing: 'lines',
        fileHeader: 1,
        fileTrailer: 1,
      }),
    ).toEqual(rows);
    expect(await rowsOf(dataWith('HDab   cdefgh    T'), { copybook, fileHeader: 2, fileTrailer: 1 })).toEqual(
      rows,
    );
  });

  test('that is fixed gives the size, the length and those that would fit', async () => {
    await expect(rowsOf(dataWith(ebcdic('x'.repeat(21))), { copybook })).rejects.toThrow(
      'has 21 bytes, which is no multiple of the record length 5. Lengths that would fit: 3, 7 or 21.',
    );
  });
});

test('standard input and gzip files are read', () => {
  const [input, layout] = [gzipSync(ebcdic('AB12CD34')), layoutWith('01 R. 05 T PIC XX. 05 N PIC 99.')];
  expect(runKinset(['convert', '-', '--layout', layout, '--to', 'csv'], { input }).stdout).toBe(
    'T,N\r\nAB,12\r\nCD,34\r\n',
  );
  expect(
    runKinset(['convert', '-', '--to', 'jsonl', '--where', 'n > 1'], { input: 'n\n1\n2\n' }).stdout,
  ).toBe('{"n":2}\n');
  expect(
    runKinset([
      'sql',
      fileWith(gzipSync('n\n1\n2\n'), 'nums.csv.gz'),
      'SELECT sum(n) AS total FROM nums',
      '--to',
      'csv',
    ]).stdout,
  ).toBe('total\r\n3\r\n');
  expect(runKinset(['convert', fileWith(input.subarray(0, 15), 'cut.csv.gz'), '--to', 'csv']).stderr).toMatch(
    /cut.csv.gz is a damaged gzip file/,
  );
});

test.each([
  [
    'fixed records',
    (numbers) =>
      described(dataWith(numbers.map((n) => String(n).padStart(5, '0')).join('')), {
        copybook: '01 N PIC 9(5).',
      }),
  ],
  [
    'lines, some of them empty',
    (numbers) =>
      fileWith(`n\n${numbers.map((n) => (n % 7 ? `${n}\n` : `${n}\n\n`)).join('')}`, 'numbers.csv'),
  ],
])('pages of %s come straight from the file, and equal those of a sort', async (_, make) => {
  const { source, table } = await fileSource(make(Array.from({ length: 5000 }, (__, index) => index + 1)));
  const bound = (number, inclusive) => ({ position: [BigInt(number)], inclusive });
  const requests = [
    { range: {}, limit: 3, skip: 2047 },
    { range: {}, limit: 1500, backward: true, skip: 10 },
    { range: { from: bound(1024, false), to: bound(3000, true) }, limit: 5000, backward: true },
  ];
  const answers = async () =>
    Promise.all([
      ...requests.map((request) => source.page({ table }, request)),
      source.count({ table }, requests[2].range),
      source.count({ table }),
    ]);
  const direct = await answers();
  await source.count({ table, sort: [{ column: table.columns[0], descending: true }] });
  expect([direct[0].map(({ values }) => Number(values[0])), direct.at(-1)]).toEqual([
    [2048, 2049, 2050],
    5000,
  ]);
  expect(await answers()).toEqual(direct);
});
