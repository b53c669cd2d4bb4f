import { mkdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { iconv } from '../../../src/sources/files/code-pages';
import { scratchPath } from '../../support/databases';
import { converted, readAll, rowsOf } from '../../support/records';
import { fileWith } from '../../support/subsets';

const csv = (data) => fileWith(data, 'people.csv');
const asJson = async (data) => (await converted(csv(data), { format: 'jsonl' })).text;

const CLEAN =
  'zip,name,amount,born\n00123,Zoë,1234.50,2001-02-03\n04567,"Müller, J",-0.25,\n89012,€ Ltd,7.00,1999-12-31\n';
const GERMAN =
  'zip;name;amount;born\n00123;Zoë;1.234,50;2001-02-03\n04567;Müller, J;-0,25;\n89012;€ Ltd;7,00;1999-12-31\n';
const EXPECTED = `{"zip":"00123","name":"Zoë","amount":1234.50,"born":"2001-02-03"}
{"zip":"04567","name":"Müller, J","amount":-0.25,"born":null}
{"zip":"89012","name":"€ Ltd","amount":7.00,"born":"1999-12-31"}\n`;

describe('a CSV gives the same rows', () => {
  test.each([
    ['clean', CLEAN],
    ['with a byte-order mark', `\ufeff${CLEAN}`],
    ['in UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
    ['in big-endian UTF-16 without a mark', Buffer.from(CLEAN, 'utf16le').swap16()],
    ['in Windows-1252', iconv().encode(CLEAN, 'windows-1252')],
    ['with semicolons and decimal commas', GERMAN],
    ['with tabs', GERMAN.replaceAll(';', '\t')],
    ['with a line that names the separator', `sep=;\r\n${GERMAN}`],
    ['with a separator at the end of each line', CLEAN.replaceAll('\n', ',\n')],
    ['with a blank after each separator', CLEAN.replace(/,(?! )/g, ', ')],
    ['with CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['with CR', CLEAN.replaceAll('\n', '\r')],
    ['without a last line ending', CLEAN.trimEnd()],
    ['with empty rows', `\n${CLEAN.replace('\n04', '\n\n,,,\n04')},,,\n\n`],
    ['with a title', `Customers by region\n\n${CLEAN}`],
    [
      'with a title that has a comma, and a second line',
      `Customers, March 2026\nPrinted on Monday\n${CLEAN}`,
    ],
    ['with a title in the first of its cells', `Customers;;;\n;;;\n${GERMAN}`],
    [
      'with every field in quotes',
      CLEAN.replace('"Müller, J"', '#')
        .replace(/[^,\n]+/g, '"$&"')
        .replace('#', 'Müller, J'),
    ],
    [
      'with all of that',
      iconv().encode(`\ufeffKunden\r\n\r\n${GERMAN.replaceAll('\n', '\r\n')};;;\r\n`, 'utf-16le'),
    ],
  ])('%s', async (_, data) => expect(await asJson(data)).toBe(EXPECTED));
});

test.each([
  ['a,b;c\n1,2;3\n', 'could be separated by commas or by semicolons'],
  ['a\tb\nx\t1,234\ny\t5,678\n', 'the comma in b could mark decimals or thousands'],
  ['a;b\n1.234;1,5\n', 'the point in a could mark decimals or thousands'],
  ['price\n1,5\n2,5\n', 'Say where its header is'],
  [
    iconv().encode('имя,город\nИванов,Москва\nПетрова,Казань\n', 'cp1251'),
    /is not UTF-8, and could be .*windows-1251/,
  ],
  [
    Buffer.concat([Buffer.from('a,b\nZoë,1\n'), Buffer.from('Zoë,2\n', 'latin1')]),
    'partly UTF-8, but line 3 is not',
  ],
  ['a,b\n1,2\n3,"x\n4,5\n', 'line 3: The quote that opens field 2 is never closed'],
  ['a,b\n1,"x"y\n', 'line 2: Field 2 goes on after its closing quote'],
  ['a,b\n"x\ny",2\n1,2\n3,4,5\n', 'record 3 in line 5: It has 3 fields, and the table has 2'],
  ['', 'is empty'],
  [Buffer.from('\ufeffa,b\n1,2', 'utf16le').subarray(0, -1), 'is cut short'],
])('%j is refused with its cause', (data, message) => expect(rowsOf(csv(data))).rejects.toThrow(message));

test('flags settle what is in doubt', async () => {
  expect(await rowsOf(csv('a,b;c\n1,2;3\n'), { separator: ';' })).toEqual([['1.2', '3']]);
  expect(await rowsOf(csv('a\tb\nx\t1,234\n'), { decimal: 'point' })).toEqual([['x', '1,234']]);
  expect(await rowsOf(csv('a,b\nc,d\n'), { headerLine: 0 })).toHaveLength(2);
  expect(await readAll(csv('x,y\n2020,2025\n1.0,2\n'), { headerLine: 2, allText: true })).toMatchObject({
    names: ['2020', '2025'],
    rows: [['1.0', '2']],
  });
});

test('a type is that of all values, and no digit is lost', async () => {
  const rows = Array.from(
    { length: 3000 },
    (_, index) => `${index + 1},${index}.5,123456789012345678901234567890,${index}`,
  );
  const lines = (
    await asJson(`late,mixed,huge,Late,\n${rows.join(',\n')},\n00123,0.125,1,-9007199254740993,x\n`)
  ).split('\n');
  expect(lines[0]).toBe(
    '{"late":"1","mixed":0.5,"huge":123456789012345678901234567890,"Late_2":0,"column_5":null}',
  );
  expect(lines[3000]).toBe(
    '{"late":"00123","mixed":0.125,"huge":1,"Late_2":-9007199254740993,"column_5":"x"}',
  );
});

test('a word among numbers makes their column text, and that is said', async () => {
  expect((await readAll(csv('n\n1\nn/a\n'))).notices).toEqual([
    expect.stringContaining('n as text, since it has "n/a" among numbers'),
  ]);
});

test('a CSV that kinset wrote reads back with its NULLs and its empty text', async () => {
  const text = 'a,b\r\n"",1\r\n,2\r\n"x ""y""\r\nz",\r\n';
  expect((await converted(csv(text), { format: 'csv' })).text).toBe(text);
});

test('JSON Lines have the columns of all their lines, with exact numbers', async () => {
  const path = fileWith(
    '{"id": 12345678901234567890, "ok": true, "n": 1.50}\n\n{"n": 2.25, "tags": ["a", {"b": "}"}], "id": 2, "x": 1e3, "t": "\\u00e9\\""}\n',
    'things.jsonl',
  );
  expect((await converted(path, { format: 'csv' })).text).toBe(
    'id,ok,n,tags,x,t\r\n12345678901234567890,true,1.50,,,\r\n2,,2.25,"[""a"", {""b"": ""}""}]",1000,"é"""\r\n',
  );
  await expect(rowsOf(fileWith('{"a":1}\n{"a":\n', 'cut.jsonl'))).rejects.toThrow(
    'cut.jsonl, line 2: It is not JSON',
  );
});

test('a folder of files is a source of several tables', async () => {
  mkdirSync(scratchPath('shop'));
  fileWith('id\n1\n2\n', 'shop/orders.csv');
  fileWith('{"id":1}\n', 'shop/items.jsonl');
  const { report } = await converted(scratchPath('shop'), {
    format: 'sqlite',
    output: scratchPath('shop.sqlite'),
  });
  expect(report.tables.map(({ name, rows }) => [name, rows])).toEqual([
    ['items', 1],
    ['orders', 2],
  ]);
});
