import { basename } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LineSorter } from '../../../src/core/line-sorter';
import { offerInRotation } from '../../../src/engines/reconcile/extractor';
import {
  daysSince1600,
  printedDate,
  printedNumber,
  printedTime,
} from '../../../src/engines/reconcile/printed-values';
import { databaseOn, ENGINES, onEach, TEAMS } from '../../support/engines';
import { amounts, balanced, csv, printed } from '../../support/reconciling';

const BREAKS = 'A,100; A,110; B,200; A,80; B,80; B,70';

test.each([
  ['sum', ['290/350', '210/200', '80/150', '80/150', '210/200']],
  ['first', ['180/280', '100/200', '80/80', '80/80', '100/200']],
  ['last', ['190/270', '110/200', '80/70', '80/70', '110/200']],
])('the %s of each run of a key is merged in every way', async (each, expected) => {
  const merges = ['sum-replace', 'first', 'last', 'min', 'max'];
  const items = Object.fromEntries(merges.map((merge, at) => [`i${at}`, { each, merge }]));
  const { column } = await balanced({
    sources: [
      amounts('i0', BREAKS, { items: Object.fromEntries(Object.keys(items).map((name) => [name, 'v'])) }),
    ],
    items,
  });
  expect(Object.keys(items).map((name) => Object.values(column(name)).join('/'))).toEqual(expected);
});

test('when keys come after their details, each record starts at the group after the last that passed', () => {
  let start = 0;
  const tried = [[1, 2], [], [3, 4], [1, 3], [4]].map((passing) => {
    const groups = [];
    start = offerInRotation(4, start, (at) => groups.push(at + 1) > 0 && passing.includes(at + 1));
    return groups.join('');
  });
  expect(tried).toEqual(['1234', '3412', '34', '1234', '4']);
});

test('a key after its details takes the values before it', async () => {
  const open = printed(
    'DATE 01/02',
    'AMT  100.00',
    'AMT   25.00',
    'DEPT CHICAGO',
    'DATE 01/03',
    'AMT  155.00',
    'DEPT NEW YORK',
  );
  const fields = { amount: { at: 5, length: 7, type: 'number' }, city: { at: 6 } };
  const groups = [
    { when: "found('AMT')", items: { amount: 'amount' } },
    { when: "found('DEPT')", key: ['city'] },
  ];
  const { column } = await balanced({ sources: [{ open, keys: 'after', fields, groups }] });
  expect(column('amount')).toEqual({ CHICAGO: '125.00', 'NEW YORK': '155.00' });
});

test('numbers, dates and times are read as reports print them', () => {
  expect(
    ['1A2B3C4D', '1 2 3 4', '$1,234.50CR', '12-', '  ', 'N/A'].map((text) => printedNumber(text)),
  ).toEqual(['1234', '1234', '-1234.50', '-12', '0', undefined]);
  expect(printedNumber('1234', { decimals: 2 })).toBe('12.34');
  expect([daysSince1600('1999-12-31'), daysSince1600(printedDate('08/03/06', 'MDY'))]).toEqual([
    145731, 148138,
  ]);
  expect([
    printedDate('79/12/31', 'YMD'),
    printedDate('81/1/2', 'YMD'),
    printedDate('3 FEB 2011', 'DMY'),
    printedDate('11046', 'YD'),
    printedDate('02/30/11', 'MDY'),
  ]).toEqual(['2079-12-31', '1981-01-02', '2011-02-03', '2011-02-15', undefined]);
  expect(printedTime('1:02:03.5 PM')).toBe(String(((13 * 60 + 2) * 60 + 3) * 100 + 50));
});

test('markers, moves, subgroups, reformats and positions from a match', async () => {
  const open = printed(
    'K 1',
    'START',
    'junk',
    'K 2 07/01/29',
    '  x TOTAL 5',
    'NEXT',
    '7',
    'STOP',
    '  x TOTAL 900',
  );
  const fields = {
    id: { at: 3, length: 1 },
    day: { at: 5, length: 8 },
    total: { at: 7, length: 3, from: 'match', type: 'number' },
    alone: { at: 1, type: 'number' },
  };
  const groups = [
    {
      when: "starts(line, 'K')",
      reformat: [{ at: 5, length: 8, numeric: true }],
      key: ['id'],
      items: { day: 'day' },
      note: 'filename()',
    },
    { when: "found('x')", groups: [{ when: "found('TOTAL')", items: { total: 'total' } }] },
    { when: "found('NEXT')", move: 1, items: { total: 'alone' } },
  ];
  const { column } = await balanced({
    sources: [{ open, fields, groups, begin: { when: "found('START')", move: 2 }, end: "found('STOP')" }],
    items: { day: { type: 'text' } },
  });
  expect([column('day'), column('total'), column('note')]).toEqual([
    { 2: '07001029' },
    { 2: '12' },
    { 2: basename(open) },
  ]);
});

test('keys are translated by a table of the job, or looked up in a source', async () => {
  const states = amounts('detail', 'AK,50000; AK,25000; AL,100000; AK,100000; AL,100000; AL,25000', {
    key: ['translate(k, states)'],
  });
  const job = {
    tables: { states: { values: { AK: '01', AL: '02' } } },
    sources: [amounts('total', '01,175000; 02,225000'), states],
    rules: [{ name: 'r', check: 'total = detail' }],
  };
  expect(await balanced(job)).toMatchObject({ keys: 2, balanced: 2, returnCode: 0 });
  await expect(
    balanced({ ...job, sources: [{ ...states, open: csv('k,v; TX,1') }], rules: [] }),
  ).rejects.toThrow(/line 2: k holds .*TX.*not in the table states/);
  const lookup = {
    table: 'rates',
    match: { zone: 'k' },
    when: 'v >= rates.least',
    set: { rate: 'rates.rate' },
    otherwise: { rate: '0' },
  };
  const { column } = await balanced({
    ...{
      variables: { rate: '0' },
      tables: { rates: { open: csv('zone,least,rate; A,10,0.5; A,0,1; B,0,2') } },
    },
    sources: [amounts('fee', 'A,4; A,20; B,3; C,9', { lookup, items: { fee: 'v * rate' } })],
  });
  expect(column('fee')).toEqual({ A: '14.0', B: '6', C: '0' });
});

test('a match keeps the matched keys, or those that are alone or differ', async () => {
  const both = [
    'Alabama',
    'Alaska',
    'Arizona',
    'Arkansas',
    'California',
    'Colorado',
    'Delaware',
    'Florida',
    'Georgia',
    'Illinois',
  ];
  const side = (name, own, keep, odd = []) => ({
    open: csv(
      `state,city; ${[...both, ...own].map((state) => `${state},${odd.includes(state) ? 'x' : 'c'}`).join('; ')}`,
    ),
    key: ['state'],
    items: { [name]: 'city' },
    keep,
  });
  const run = async (left, right, match) =>
    (
      await balanced({
        sources: [
          side('a', ['Indiana', 'Iowa'], left),
          side('b', ['New York', 'Texas'], right, ['Florida', 'Illinois']),
        ],
        items: { a: { type: 'text' }, b: { type: 'text' } },
        match,
      })
    ).order;
  expect(await run('matched', 'default')).toEqual(both);
  expect([await run('unmatched', 'default'), await run('default', 'unmatched')]).toEqual([
    ['Indiana', 'Iowa'],
    ['New York', 'Texas'],
  ]);
  expect(await run('matched', 'default', { items: { a: 'b' } })).toHaveLength(8);
  expect(await run('unmatched', 'default', { items: { a: 'b' } })).toEqual([
    'Florida',
    'Illinois',
    'Indiana',
    'Iowa',
  ]);
  await expect(run('matched', 'unmatched')).rejects.toThrow('One side cannot');
  await expect(
    balanced({ sources: [amounts('a', 'B,1; A,1', { keep: 'matched' }), amounts('b', 'A,1')] }),
  ).rejects.toThrow(/line 3: The key A comes after B/);
});

test('a source that decides keeps only its keys, and the order can be chosen', async () => {
  const sources = [amounts('a', '10,1; 9,1; x,1', { decides: true }), amounts('b', '9,1; 3,1')];
  const orders = await Promise.all(
    ['ascending', 'descending', 'unsorted'].map(async (order) =>
      (await balanced({ sources }, { order })).order.join(),
    ),
  );
  expect(orders).toEqual(['9,10,x', 'x,10,9', '10,9,x']);
});

onEach(ENGINES, (engine) => {
  test('a variable that one source sets is bound in the query of the next', async () => {
    const { path } = await databaseOn(engine, TEAMS);
    const sources = [
      { open: csv('n; 71'), set: { shirt_wanted: 'number(n)' } },
      {
        open: path,
        query: 'SELECT shirt FROM player WHERE shirt = :shirt_wanted',
        key: ['shirt'],
        items: { players: '1' },
      },
    ];
    expect((await balanced({ variables: { shirt_wanted: '0' }, sources })).column('players')).toEqual({
      71: '1',
    });
  });
});

test('lines are sorted alike in memory and when they spill', () => {
  fc.assert(
    fc.property(
      fc.array(
        fc.string({ unit: 'grapheme' }).filter((line) => !line.includes('\n')),
        { maxLength: 300 },
      ),
      fc.boolean(),
      (lines, isDescending) => {
        const sorter = new LineSorter(isDescending, 400);
        for (const line of lines) sorter.add(line);
        expect([...sorter.sorted()].flat()).toEqual(
          isDescending ? lines.toSorted().reverse() : lines.toSorted(),
        );
        sorter.close();
      },
    ),
    { seed: 9, numRuns: 40 },
  );
});
