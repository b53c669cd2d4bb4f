import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { codePage, iconv } from '../../../src/sources/files/code-pages';
import PAGES from '../../../src/sources/files/ebcdic-pages.json';
import { shapeOf } from '../../../src/sources/files/fixed/fixed-file';
import { readLayout } from '../../../src/sources/files/layouts/read-layout';
import { dataWith, ebcdic, hex, layoutWith, readAll, rowsOf } from '../../support/records';

const shape = (text, extension, reading = {}) => shapeOf(readLayout([layoutWith(text, extension)]), reading);
const places = ({ shown }) => shown.map(({ column, offset, length }) => `${column.name} ${offset} ${length}`);

test.each(Object.keys(PAGES))("%s is as the system's iconv has it", (name) => {
  const bytes = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
  const text = String(
    execFileSync('iconv', ['-f', name.replace('cp', 'IBM'), '-t', 'UTF-8'], { input: bytes }),
  );
  expect([codePage(name).decode(bytes), iconv().decode(bytes, name)]).toEqual([text, text]);
  expect(codePage(name.replace('cp', 'IBM-')).encode(text).equals(bytes)).toBe(true);
});

test('a record that GnuCOBOL wrote has the same size, values and bytes here', async () => {
  const own = (name) => fileURLToPath(new URL(`gnucobol/${name}`, import.meta.url));
  const bytes = hex(readFileSync(own('kinds.hex'), 'utf8'));
  const moved = Array.from(
    readFileSync(own('write.cob'), 'utf8').matchAll(/MOVE '?([-\d.a-z]+)'? TO/g),
    ([, value]) => value,
  );
  const reading = { encoding: 'latin1', framing: 'fixed', littleEndian: 'native' };
  const [row] = await rowsOf(dataWith(bytes), { ...reading, layout: [own('kinds.cpy')] });
  expect(row.map((value) => (value.includes('.') ? value.replace(/\.?0+$/, '') : value))).toEqual(moved);
  expect(
    shapeOf(readLayout([own('kinds.cpy')]), reading)
      .encode(moved)
      .toString('hex'),
  ).toBe(bytes.toString('hex'));
});

describe('a copybook', () => {
  const PLACES = ['ID 0 4', 'NAME 4 10', 'AMOUNT 14 4'];
  const card = (number, text) => `${number}${text}`.padEnd(72) + 'PAYROLL1';
  test.each([
    ['in free form', '01 R.\n05 ID PIC 9(4). 05 NAME PIC X(10). *> a remark\n05 AMOUNT PIC S9(5)V99 COMP-3.'],
    [
      'with sequence numbers and text beyond the margin',
      [
        ' 01  R.',
        '*  ID PIC X.',
        '     05 ID PIC 9(4).',
        '     05 NAME PIC X(10).',
        '     05 AMOUNT PIC S9(5)V99 COMP-3.',
      ]
        .map((text, index) => card(`00${index}100`, text))
        .join('\r\n'),
    ],
    [
      'with tabs',
      '\t01\tR.\n\t\t05\tID\tPIC 9999.\n\t\t05\tNAME\tPICTURE IS X(10).\n\t\t05\tAMOUNT\tUSAGE IS PACKED-DECIMAL PIC S9(5)V9(2).',
    ],
    [
      'without a level 1, in small letters',
      '           05 ID pic 9(4).\n           05 NAME pic x(10) value spaces.\n           05 AMOUNT pic s9(5)v99 computational-3.\n',
    ],
    [
      'with continued lines',
      `       01  R.\n           05 ID PIC 9(4).\n           05 NA\n      -    ME PIC X(10) VALUE 'a. literal that goes on\n      -    'and on'.\n           05 AMOUNT PIC S9(5)V99 COMP-3.`,
    ],
    [
      'with lines past column 72',
      `       01  R.\n           05 ID PIC 9(4).\n           05 NAME PIC X(10).\n           05 AMOUNT PIC S9(5)V99${' '.repeat(40)}COMP-3.`,
    ],
    [
      'with conditions, a usage on the group, and no last period',
      '01 R. 05 ID PIC 9(4). 88 LOW VALUES 1 THRU 9, 20. 05 NAME PIC X(10).\n05 G COMP-3. 10 AMOUNT PIC S9(5)V99',
    ],
    [
      'in cards of EBCDIC',
      ebcdic(
        ['01 R.', '  05 ID PIC 9(4).', '  05 NAME PIC X(10).', '  05 AMOUNT PIC S9(5)V99 COMP-3.']
          .map((line) => `       ${line}`.padEnd(80))
          .join(''),
      ),
    ],
    [
      'in UTF-16',
      Buffer.from('\ufeff01 R. 05 ID PIC 9(4). 05 NAME PIC X(10). 05 AMOUNT PIC S9(5)V99 COMP-3.', 'utf16le'),
    ],
  ])('%s', (_, text) => expect(places(shape(text))).toEqual(PLACES));

  test('in several parts is one', () => {
    const parts = ['01 R. 05 ID PIC 9(4).', '05 NAME PIC X(10).', '05 AMOUNT PIC S9(5)V99 COMP-3.'].map(
      (text) => layoutWith(text),
    );
    expect(places(shapeOf(readLayout(parts), {}))).toEqual(PLACES);
  });

  test('names the elements of arrays with the innermost subscript first', () => {
    const { length, columns } = shape(
      '01 R. 05 ID PIC X(2). 05 INFO OCCURS 4. 10 NAME PIC X(8). 10 RATE PIC X(3) OCCURS 3.',
    );
    expect([length, ...columns.slice(0, 7).map(({ name }) => name)]).toEqual([
      70,
      'ID',
      'NAME_1',
      'RATE_1_1',
      'RATE_2_1',
      'RATE_3_1',
      'NAME_2',
      'RATE_1_2',
    ]);
  });

  test('gives types, and names that differ', () => {
    const { length, columns } = shape(
      '01 ITEMS. 5 ITEM-ID PIC X(5). 5 A. 6 T PIC X(72). 5 B. 6 T PIC X(14). 5 RATING PIC X(4). 5 PRICE PIC S9(3)V99 COMP-3. 5 ON-HAND PIC S9(9) COMP.',
    );
    expect([length, ...columns.map(({ name, type }) => `${name} ${type.declared}`)]).toEqual([
      102,
      'ITEM_ID CHAR(5)',
      'T CHAR(72)',
      'B_T CHAR(14)',
      'RATING CHAR(4)',
      'PRICE DECIMAL(5,2)',
      'ON_HAND INTEGER',
    ]);
  });

  test('with several records needs a choice, and a level 1 that redefines another lies over it', async () => {
    const [path, copybook] = [
      dataWith('12ab'),
      '01 SALES. 05 A PIC X(4). 01 ORDERS. 05 B PIC 99. 05 C PIC XX.',
    ];
    await expect(rowsOf(path, { copybook })).rejects.toThrow('several records: SALES and ORDERS');
    expect(await rowsOf(path, { copybook, record: 'orders' })).toEqual([['12', 'ab']]);
    expect(await rowsOf(path, { copybook: copybook.replace('ORDERS', 'ORDERS REDEFINES SALES') })).toEqual([
      ['12ab', '12', 'ab'],
    ]);
  });

  test.each([
    ['01 R.\n  05 A PIC X(4)\n  05 B PIC X.', 'line 3, column 3: 05 stands where a period should be'],
    ['       01 R.\n         05 A PIC Q(4).', 'line 2, column 19: The picture Q(4) cannot have Q'],
    ['01 R.\n05 A PIC X.\n66 B RENAMES A.', 'line 3, column 1: Level 66'],
    [
      '01 R.\n05 A PIC X.\n05 B PIC X.\n05 C REDEFINES A PIC X.',
      'line 4, column 1: C redefines A, which is not the field before it',
    ],
    [
      '01 R.\n05 A PIC X OCCURS 3 DEPENDING ON N.',
      'line 2, column 1: A depends on N, which is not a field before it',
    ],
    ['01 R.\n05 A PIC X(3) COMP-3.', 'A packed field cannot have the picture X(3)'],
    ['01 R.\n05 A.', 'line 2, column 1: A has neither a picture nor fields below it'],
    ['01 R.\n05 A PIC X OCCURS 999999999.', 'line 2, column 19: OCCURS 999999999 is beyond the limit'],
    [
      '01 R. 05 A OCCURS 9999. 10 B OCCURS 9999. 15 C PIC X OCCURS 9999.',
      'longer than the limit of 16,777,216 bytes',
    ],
    ['01 R. 05 A OCCURS 999. 10 C PIC X OCCURS 999.', 'more than the limit of 32,767 columns'],
    ['01 R. 05 A PIC X(999999999999).', 'longer than the limit'],
    ['      * nothing\n', 'describes no fields'],
  ])('%j is refused', (copybook, message) =>
    expect(readAll(dataWith('x'), { copybook })).rejects.toThrow(message),
  );
});

describe('a PL/I declaration', () => {
  const pli = (text) => places(shape(text, 'pli'));

  test('has text, packed, binary, float and picture fields, arrays and unions', () => {
    expect(
      pli(`/* An order */ DCL 1 ORDER UNALIGNED BASED(P), 2 ID CHAR(5) INIT('a,b'), 2 (NET, TAX) FIXED DEC(7,2), 2 N FIXED BIN(15), 2 BIG BIN FIXED(63),
        2 RATE FLOAT DEC(16), 2 NOTE CHAR(8) VARYING, 2 QTY PIC '(3)9V9T', 2 GRID(0:1,2) CHAR(1), 2 U UNION, 3 A CHAR(2), 3 B PIC '99', 2 (F, G) BIT(4);`),
    ).toEqual([
      'ID 0 5',
      'NET 5 4',
      'TAX 9 4',
      'N 13 2',
      'BIG 15 8',
      'RATE 23 8',
      'NOTE 31 10',
      'QTY 41 5',
      'GRID_1_1 46 1',
      'GRID_2_1 47 1',
      'GRID_1_2 48 1',
      'GRID_2_2 49 1',
      'A 50 2',
      'B 50 2',
      'F 52 1',
    ]);
  });

  test('is aligned by pairs, so that what comes first needs no padding after it', () => {
    expect(
      pli('DCL 1 S, 2 A CHAR(1), 2 B FIXED BIN(31), 2 C CHAR(1), 2 D FIXED BIN(15), 2 E FLOAT BIN(53);'),
    ).toEqual(['A 0 1', 'B 1 4', 'C 5 1', 'D 7 2', 'E 9 8']);
    expect(pli('DCL 1 S, 2 T(2), 3 B FIXED BIN(31), 3 C CHAR(1), 2 Z CHAR(1);')).toEqual([
      'B_1 0 4',
      'C_1 4 1',
      'B_2 8 4',
      'C_2 12 1',
      'Z 16 1',
    ]);
  });

  test('takes a count from REFER, and names the place of an error', async () => {
    const layout = [
      layoutWith('DCL 1 S UNAL, 2 N FIXED BIN(15), 2 T(3 REFER(N)) CHAR(1), 2 V CHAR(3) VAR;', 'pli'),
    ];
    expect(
      await rowsOf(dataWith(hex('0002'), ebcdic('ab'), hex('0002'), ebcdic('xy?')), {
        layout,
        encoding: 'cp037',
        occurs: 'tight',
      }),
    ).toEqual([['2', 'a', 'b', null, 'xy']]);
    expect(() => pli('DCL 1 S,\n  2 A CHAR(1) LIKE B;')).toThrow('line 2, column 15: LIKE stands where');
  });
});

describe('a format file', () => {
  test('has a header, packed and date fields, filler and a line ending', async () => {
    const layout = [
      layoutWith(
        'TopOffset, 4\nName, 5\nFiller1, 2\nAccount, 3, P\nDue, 11, D, dd/mmm/yyyy\nOld, 8, d\nPaid, 1, L\nSum, 6, N, 2\nEOR, 2, B',
        'fmt',
      ),
    ];
    const path = dataWith(
      'HEAD',
      'A\x01n  ..',
      hex('12345d'),
      '20/Jul/200410/04/04y  1.50\r\n',
      'Bo   ..',
      hex('00000f'),
      '31/Feb/2004        ?      \r\n',
    );
    expect(await rowsOf(path, { layout })).toEqual([
      ['A n', '-12345', '2004-07-20', '2004-10-04', 'true', '1.50'],
      ['Bo', '0', null, null, 'false', null],
    ]);
  });

  test('gives a packed field all the digits that fit', () => {
    expect(
      readLayout([layoutWith('ACCOUNT,8,P\nACCT_NUM,7,P', 'fmt')]).fields.map(({ precision }) => precision),
    ).toEqual([15, 13]);
  });

  test.each([
    [
      'Name, 10\nPhone, c\nN,,N,1',
      ' "a ""b""", "c,d",1.5\r\ne\n',
      [
        ['a "b"', 'c,d', '1.5'],
        ['e', null, null],
      ],
    ],
    ['Field Delimiter = 009\nField Framing Character =\nA,2\nB', 'abc\t"d\n', [['ab', '"d']]],
    [
      'A\nB\nRecord Delimiter =',
      'a,b,c,"d\n",',
      [
        ['a', 'b'],
        ['c', 'd\n'],
      ],
    ],
    [
      'A\nB\nField Delimiter =\nRecord Delimiter = 126 126',
      '"a""b"~~"c~" "d"',
      [
        ['a', 'b'],
        ['c~', 'd'],
      ],
    ],
  ])('%j describes a delimited file', async (text, data, rows) =>
    expect(await rowsOf(dataWith(data), { layout: [layoutWith(text, 'dmt')] })).toEqual(rows),
  );

  test.each([
    ['fmt', 'A,1\nHIRE,9,D,dd/mmm/yyyy', 'line 2, column 1: The picture dd/mmm/yyyy needs 11 bytes'],
    ['fmt', 'A,1\na,2', 'There is a field a already'],
    ['dmt', 'A,2,P', 'no packed, binary, filler or EOR fields'],
    [
      'dmt',
      'A\nRecord Delimiter =\nField Delimiter =\nField Framing Character =',
      'all three delimiters off',
    ],
    ['dmt', 'A', 'It has 2 fields, and the table has 1'],
  ])('a %s of %j is refused', (extension, text, message) =>
    expect(rowsOf(dataWith('a,b'), { layout: [layoutWith(text, extension)] })).rejects.toThrow(message),
  );
});
