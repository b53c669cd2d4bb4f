import { expect, test } from 'vitest';
import { newDatabase } from '../support/databases';
import { runKinset } from '../support/in-terminal';
import { fileWith } from '../support/subsets';

/** A parameter record, from the columns in which its fields start. */
const card = (fields) =>
  Object.entries(fields).reduce((line, [column, text]) => line.padEnd(column - 1) + text, '');

const DECK = [
  { 1: 'FILEDF', 8: 'G1GNAM', 17: 'F', 19: '0020' },
  { 1: 'HEADER', 8: '01/02/03', 19: 'Towns' },
  { 1: 'HEAD1ADAs of MM/DD/YY' },
  { 1: 'UFT1B', 7: 'Foot' },
  { 1: 'CONTRL', 8: '001', 12: '1', 18: 'P' },
  {
    1: 'FORMAT',
    10: '001',
    14: '12',
    17: '002',
    21: '08',
    25: 'C01',
    29: '02',
    33: '010',
    37: '02',
    80: 'P',
  },
  { 1: 'CONSTANT01', 12: ',' },
  { 1: 'UNPK', 8: '003', 12: '05', 15: '012', 19: '02' },
  { 1: 'PAGESZ', 8: '025' },
  { 1: 'SELECT', 8: 'A' },
];

const record = (key, city, state, reason = ' ') =>
  `${key}${city.padEnd(8)}${state.padEnd(2)}\x12\x3d${reason}abcab${reason === ' ' ? 'c' : 'd'}`;
const RECORDS = [
  record('A', ' Troy', 'NY', 'X'),
  record('B', 'Rome', 'NY'),
  ...Array(10).fill(record('A', 'Troy', '')),
];
const report = (deck, ...flags) =>
  runKinset([
    'report',
    fileWith(deck.map(card).join('\n')),
    fileWith(Buffer.from(RECORDS.join(''), 'latin1')),
    ...flags,
  ]);

test('parameter records lay out lines and pages', () => {
  const [first, second, third] = report(DECK)
    .stdout.split('\f')
    .map((page) => page.split('\n').slice(0, -1));
  expect(first.slice(0, 7)).toEqual([
    expect.stringMatching(/^01\/02\/03 +TOWNS +PAGE {3}1$/),
    '',
    'AS OF 01/02/03',
    'TROY, NY',
    '  00123',
    'TROY',
    '  00123',
  ]);
  expect([first[0].length, first.length, first.at(-1), second.length, third]).toEqual([
    132,
    25,
    `${' '.repeat(66)}FOOT`,
    25,
    undefined,
  ]);
});

test('records are selected by reason and by change, and TESTIT reads none', () => {
  const own = (more) => report([...DECK.filter((each) => each[1] !== 'CONTRL'), ...more]).stdout;
  expect(own([{ 1: 'CONTRL', 8: '001', 12: '1', 20: '014', 24: '020', 28: 'N' }]).match(/Troy.*/g)).toEqual([
    'Troy, NY           CITY/CODE CONFLICT',
  ]);
  expect(own([DECK[4], { 1: 'CHANGE', 8: '015', 12: '03', 15: '018' }]).match(/TROY/g)).toHaveLength(1);
  expect(report([...DECK, { 1: 'TESTIT' }])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('recordLength: 20'),
  });
});

test.each([
  [{ 1: 'MOVE', 8: '001', 12: '05', 15: 'C02' }, 'line 11, column 15: No CONSTANT record defines C02'],
  [{ 1: 'MOVE', 8: '001', 12: '05', 15: '018' }, 'Position 22 is beyond the record length 20'],
  [{ 1: 'UNPK', 8: '001', 12: '05', 15: '002', 19: '02' }, 'record 1: Position 2 holds hex 2054'],
  [{ 1: 'SELEKT' }, 'Did you mean SELECT?'],
])('%j is refused', (wrong, message) => {
  expect(report([...DECK, wrong])).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test('a definition in YAML reads the fields of any source', () => {
  const open = newDatabase(
    "CREATE TABLE t (name TEXT, due INTEGER); INSERT INTO t VALUES ('a', 5), ('b', 12345)",
  ).path;
  const parts = [
    { column: 1, width: 3, field: 'name' },
    { column: 5, width: 3, field: 'due' },
  ];
  expect(
    runKinset(['report', fileWith(JSON.stringify({ kind: 'report', name: 'r', open, parts }), 'r.yaml')]),
  ).toMatchObject({
    stdout: expect.stringContaining('\nA     5\nB   ***\n'),
    stderr: expect.stringContaining('1 value did not fit'),
  });
});
