import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { unwatchedTask } from '../../../src/core/task';
import { runProcess } from '../../../src/engines/jobs/processes';
import { scratchPath } from '../../support/databases';
import { converted, ebcdic, hex, rowsOf } from '../../support/records';
import { fileWith, kinsetJson } from '../../support/subsets';

const read = (name) => readFileSync(scratchPath(name), 'latin1');
const block = (title, ...lines) => `BEGIN  ${title} =====\n${lines.join('\n')}\nEND\n`;
const input = (name, ...lines) =>
  block('Input File', `Input File Name (path & file name)... = ${name}`, ...lines);
const create = (name, type, ...lines) =>
  block(
    'Create File for Output',
    `Output File (location & file name)... = ${name}`,
    `File Type (See NOTE)..... = ${type}`,
    ...lines,
  );
const post = (name, ...lines) => block('Post to Output File', `Output File = ${name}`, ...lines);
const [ALL, clone] = [
  'Copy Input Data to Output File (Y/N).. = yes',
  (name) => `Rec Format to Clone = ${name}`,
];
const run = (...blocks) =>
  runProcess(
    { kind: 'post', database: { address: fileWith(blocks.join(''), 'work.job') } },
    {},
    unwatchedTask(),
  );

function people() {
  fileWith('Name,6\nCity,6\nZip,3,P\nHired,8,D,yyyymmdd\nGone,1\nEOR,1,B', 'people.fmt');
  fileWith(
    'Database Type = ASCII\n* Aliases\nName Format = FML\nLast_Line = City & Zip\nUSER:Day = DB.Hired\nPW.Delete = Gone',
    'people.def',
  );
  const record = (text, zip, rest) => [Buffer.from(text), hex(zip), Buffer.from(`${rest}\n`)];
  fileWith(
    Buffer.concat([
      ...record('Ann   Troy  ', '01234c', '20040720 '),
      ...record('Bob   Rome  ', '54601c', '        *'),
      ...record('Cy    Bath  ', '99999c', '19991231 '),
    ]),
    'people.dat',
  );
}

test('a cloned layout gets new fields before its line ending, its header, and files that describe it', async () => {
  fileWith('TOPOFFSET,3\nFiller1,30,C\nName,85\nEOR,2,B', 'in.fmt');
  fileWith(`HDR${'f'.repeat(30)}${'Ann'.padEnd(85)}\r\n`, 'in.dat');
  const fields = ['ZIP4, 4, c', 'DPBC, 2, c', 'CART, 4, c'].map(
    (field) => `Field (name,length,type[,misc])..... = ${field}`,
  );
  await run(
    input('in.dat'),
    create('out.dat', 'ASCII', clone('in.dat'), ...fields),
    post('out.dat', ALL, 'Copy (source,destination) = left("123456", 4), ZIP4'),
  );
  const record = read('out.dat').slice(3);
  expect([
    read('out.dat').slice(0, 6),
    record.length,
    record.indexOf('1234') + 1,
    record.indexOf('\r\n') + 1,
  ]).toEqual(['HDRfff', 127, 116, 126]);
  expect([read('out.def'), read('out.fmt')]).toEqual([
    'Database Type = ASCII\n',
    'TOPOFFSET,3\nFiller1,30,C\nName,85,C\nZIP4,4,C\nDPBC,2,C\nCART,4,C\nEOR,2,B\n',
  ]);
});

test('one input feeds outputs of every type, without the records that are marked as deleted', async () => {
  people();
  const { report } = await run(
    input('people.dat'),
    create(
      'a.txt',
      'delimited',
      'Field = Line, 20',
      'Field = Hired, 11, D, dd/mmm/yyyy',
      'Field = Zip,,N',
      'Field = Day,4',
    ),
    post('a.txt', ALL, 'Copy = PW.Last_Line, Line', 'Copy = PW.Day, Day'),
    create('b.dat', 'EBCDIC', 'Field = Name, 3', 'Field = Code, 2, P'),
    post('b.dat', ALL, '+ Output Filter (to 512 chars) = Zip > 2000', 'Copy = str(recno(), 3), Code'),
    create('c.dbf', 'dBASE3', clone('people.dat'), 'Field = Old, 1, L'),
    post('c.dbf', ALL, 'Copy = iif(year(Hired) < 2000, .T., .F.), Old'),
  );
  expect(read('a.txt')).toBe(
    '"Troy 01234",20/Jul/2004,1234,"2004"\r\n"Bath 99999",31/Dec/1999,99999,"1999"\r\n',
  );
  expect(readFileSync(scratchPath('b.dat'))).toEqual(Buffer.concat([ebcdic('Cy '), hex('003c')]));
  expect(read('c.dbf').slice(32 * 7 + 1)).toBe(
    ' Ann   Troy    123420040720 F Cy    Bath   9999919991231 T\x1a',
  );
  expect([report.outputs.map(({ written }) => written), report.warnings]).toEqual([
    [2, 1, 2],
    [expect.stringContaining('1 field is only blanks'), 'In a.txt, Day: 2 values cut to fit.'],
  ]);
  expect([await rowsOf(scratchPath('b.dat')), (await rowsOf(scratchPath('a.txt')))[0][1]]).toEqual([
    [['Cy', '3']],
    '2004-07-20',
  ]);
});

test('unlike inputs feed one output through their aliases, and a missing one is blank', async () => {
  people();
  fileWith('town,code\nYork,77\n', 'others.csv');
  fileWith('Database Type = delimited\nLast_Line = town + "/" + code', 'others.def');
  const copies = ['Copy = PW.Last_Line, Line', 'Copy = PW.Day, Day', 'Copy = AP.NewLine, EOR'];
  const { report } = await run(
    input('others.csv'),
    input('people.dat', 'Starting Record Number = 3'),
    create('all.dat', 'ASCII', 'Field = Line,11', 'Field = Day,8', 'Field = EOR,1,B'),
    post('all.dat', ...copies),
  );
  expect([read('all.dat'), report.warnings]).toEqual([
    'York/77            \nBath 99999 19991231\n',
    ['others.csv has no PW.Day, which is blank for its records.'],
  ]);
});

test('an output is appended to or replaced, with a limit, every Nth record and its own delimiters', async () => {
  fileWith(`n\n${Array.from({ length: 10 }, (_, index) => `${index + 1}\n`).join('')}`, 'numbers.csv');
  fileWith('Record Delimiter = 124\nn,2,N', 'out.dmt');
  const job = (...lines) =>
    run(
      input('numbers.csv'),
      create('out.txt', 'delimited', clone('numbers.csv')),
      post('out.txt', ALL, ...lines),
    );
  await job('Nth Select (1.0 - ???) = 2.5');
  await expect(job()).rejects.toThrow('Set Existing File to APPEND or REPLACE');
  await job('Existing File (APPEND/REPLACE) = append', 'Maximum Number of Records to Output = 2');
  expect(read('out.txt')).toBe('3|5|8|10|1|2|');
  await job('Existing File = replace', 'Output Filter = n = 7');
  expect(read('out.txt')).toBe('7|');
});

test('results go back into a fixed input, but not into a delimited one', async () => {
  people();
  const before = read('people.dat');
  await run(
    input('people.dat', 'Input Filter = Name <> "Ann   "', 'Include Deleted Records = Y'),
    post('people.dat', 'Copy = iif(deleted(), "gone", upper(City)), City'),
  );
  expect(read('people.dat')).toBe(before.replace('Rome', 'gone').replace('Bath', 'BATH'));
  fileWith('a\nx\n', 'plain.csv');
  await expect(run(input('plain.csv'), post('plain.csv', 'Copy = "y", a'))).rejects.toThrow(
    'cannot be posted back',
  );
});

test.each([
  [['Field = Zip, 4, N'], [ALL], /people.dat, record 3, for out.dbf: ZIP: "99999" needs more than 4 places/],
  [['Field = Paid, 1, L'], ['Copy = Gone, Paid'], /line 11, column 1: PAID is a logical field/],
  [['Field = Name, 255'], [ALL], /dBASE III allows a length of up to 254/],
  [['Field = Zip, 3, N, 2'], [ALL], /a digit before the point/],
  [['Field = Name, 9'], ['Copy = 1 / (Zip - 1234), Name'], /people.dat, record 1: It divides by zero/],
  [['Field = Name, 9'], ['Cpy = 1, Name'], /Cpy is not a label of this block. Did you mean Copy\?/],
  [[clone('filled.dat')], [ALL], /FILLER1 is a binary field/],
])('%j with %j is refused, and nothing is written', async (fields, postings, message) => {
  people();
  fileWith('Name,1\nFILLER1,1', 'filled.fmt');
  fileWith('ab', 'filled.dat');
  await expect(
    run(input('people.dat'), create('out.dbf', 'dBASE3', ...fields), post('out.dbf', ...postings)),
  ).rejects.toThrow(message);
  expect(['out.dbf', 'out.def'].some((name) => existsSync(scratchPath(name)))).toBe(false);
});

test("a job's default format serves a file that has none, from the command line too", () => {
  fileWith('A,2', 'usual.fmt');
  fileWith('A,1\nB,1', 'own.fmt');
  for (const name of ['bare.dat', 'own.dat']) fileWith('ab', name);
  const blocks = [
    block('Auxiliary Files', 'Default ASCII FMT = usual.fmt'),
    input('bare.dat'),
    input('own.dat'),
    create('out.dat', 'ASCII', 'Field = A,3'),
    post('out.dat', ALL),
  ];
  const job = fileWith(blocks.join(''), 'work.job');
  expect([
    kinsetJson('records', 'post', job, '--dry-run').outputs[0].written,
    existsSync(scratchPath('out.dat')),
  ]).toEqual([2, false]);
  expect([kinsetJson('records', 'post', job), read('out.dat')]).toMatchObject([
    { status: 0, job: 1 },
    'ab a  ',
  ]);
});

test('a conversion skips, samples, takes every Nth and stops, in that order, and then filters', async () => {
  const path = fileWith(
    `n\n${Array.from({ length: 100 }, (_, index) => `${index + 1}\n`).join('')}`,
    'numbers.csv',
  );
  const taken = async (limits, filter) =>
    (await converted(path, { format: 'csv', limits, filter })).text.split('\r\n').slice(1, -1).map(Number);
  expect(await taken({ skip: 10, sample: '.5', nth: 3, limit: 4 })).toEqual([16, 22, 28, 34]);
  expect(await taken({ skipNth: 2, limit: 4 }, 'recno() > 1')).toEqual([3, 5, 7]);
});
