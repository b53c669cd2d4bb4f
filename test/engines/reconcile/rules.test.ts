import { readFileSync } from 'node:fs';
import { Decimal } from 'decimal.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cycleIn, exitStatusFor } from '../../../src/core/cycle-id';
import {
  digitsOf,
  isZero,
  minus,
  orderOf,
  plus,
  quotient,
  times,
  toDecimals,
  Total,
} from '../../../src/core/exact';
import { printedNumber } from '../../../src/engines/reconcile/printed-values';
import { scratchPath } from '../../support/databases';
import { amounts, balanced, csv } from '../../support/reconciling';

test('exact arithmetic agrees with decimal.js', () => {
  const Wide = Decimal.clone({ precision: 200 });
  const number = fc
    .tuple(fc.bigInt(-(10n ** 32n), 10n ** 32n), fc.integer({ min: 0, max: 12 }))
    .map(([units, scale]) => digitsOf({ units, scale }));
  fc.assert(
    fc.property(number, number, (a, b) => {
      const same = (own, other) => expect(other.eq(own), `${own} ${other}`).toBe(true);
      same(plus(a, b), Wide.add(a, b));
      same(minus(a, b), Wide.sub(a, b));
      same(times(a, b), Wide.mul(a, b));
      same(toDecimals(a, 2), new Wide(a).toDP(2, Decimal.ROUND_HALF_UP));
      if (!isZero(b))
        same(toDecimals(quotient(a, b), 20, 'truncate'), Wide.div(a, b).toDP(20, Decimal.ROUND_DOWN));
      expect(orderOf(a, b)).toBe(new Wide(a).cmp(b));
    }),
    { seed: 9 },
  );
});

test('a total stays exact past what a float holds, and a difference of equals keeps its decimals', () => {
  const Wide = Decimal.clone({ precision: 200 });
  const number = fc
    .tuple(fc.bigInt(-(10n ** 6n), 10n ** 15n), fc.constantFrom(0, 2, 2, 2, 3))
    .map(([units, scale]) => digitsOf({ units, scale }));
  const sum = (numbers) => {
    const total = new Total();
    for (const each of numbers) total.add(each);
    return total.digits;
  };
  fc.assert(
    fc.property(fc.array(number, { maxLength: 60 }), (numbers) => Wide.sum(0, ...numbers).eq(sum(numbers))),
    { seed: 9 },
  );
  expect(sum(Array(1001).fill('99999999999.99'))).toBe('100099999999989.99');
  expect(['7', '-12.50', '0.125'].map((each) => minus(each, each))).toEqual(['0', '0.00', '0.000']);
});

test('calculations, a rule with its variance, and messages', async () => {
  const { column, returnCode, text } = await balanced({
    sources: [amounts('price', 'car,2717.00')],
    items: {
      both: { calculate: 'tax + fee' },
      tax: { calculate: 'price * .15', decimals: 2 },
      fee: { calculate: 'price * .09', decimals: 2 },
      cut: { calculate: 'price / 7', decimals: 3, rounding: 'truncate' },
    },
    rules: [{ name: 'cheap', check: 'price <= 2000.00', code: 1001 }],
    messages: { 0: 'Always', 1001: '{price.name} is {price}' },
    reports: [{ kind: 'control' }],
    formats: { currency: '$', negative: 'parentheses' },
  });
  expect(['tax', 'fee', 'both', 'cut', 'cheap off by'].map((name) => column(name).car)).toEqual([
    '407.55',
    '244.53',
    '652.08',
    '388.142',
    '717.00',
  ]);
  expect([returnCode, exitStatusFor(3000), exitStatusFor(1000), exitStatusFor(1024)]).toEqual([
    1001, 184, 232, 255,
  ]);
  expect(text).toMatch(/price \* \.15[^]*OUT OF BALANCE[^]*Always[^]*price is \$2,717\.00/);
});

test('tolerances, and what a missing item does', async () => {
  const sources = [amounts('a', '1,100.05; 2,101; 3,5'), amounts('b', '1,100; 2,100')];
  const codes = async (rule, b = {}) =>
    Object.values(
      (await balanced({ sources, items: { b }, rules: [{ name: 'r', check: 'a = b', ...rule }] })).column(
        'RC',
      ),
    ).join();
  expect(await codes({ tolerance: '0.05' })).toBe('0,1000,1000');
  expect(await codes({ tolerance: '1%' }, { missing: 'skip' })).toBe('0,0,0');
  expect(await codes({ tolerance: '10' })).toBe('0,0,0');
  expect(await codes({ tolerance: '10' }, { missing: 'fail' })).toBe('0,0,1000');
  await expect(codes({ abort: true })).rejects.toThrow(
    'The rule r ends the run at the key 1, which is off by 0.05',
  );
});

test('conditional rules set codes, activate rules and allow calculations', async () => {
  const sources = [{ open: csv('k,x,y; 1,1,1; 2,1,0; 3,0,1; 4,0,0'), key: ['k'], items: { x: 'x', y: 'y' } }];
  const inactive = [
    { name: 'R1', check: 'x = 1', inactive: true },
    { name: 'R2', check: 'y = 1', inactive: true, code: 60 },
  ];
  const { column } = await balanced({
    ...{ sources, items: { late: { calculate: 'x + 5', conditional: true } } },
    rules: [
      ...inactive,
      { name: 'C', if: 'NOT (R1 OR NOT R2)', code: 3010 },
      { name: 'D', if: 'R1', activate: ['R2'], calculate: ['late'] },
    ],
  });
  expect([column('RC'), column('late')]).toEqual([
    { 1: '0', 2: '60', 3: '3010', 4: '0' },
    { 1: '6', 2: '6', 3: null, 4: null },
  ]);
  await expect(
    balanced({ sources, rules: [...inactive, { name: 'C', if: 'D' }, { name: 'D', if: 'R1' }] }),
  ).rejects.toThrow('does not come before it');
});

test('the job has a tolerance, and codes for an empty source and for no keys', async () => {
  const job = { sources: [amounts('a', '1,-13703580.36')], rules: [{ name: 'r', check: 'a = 0' }] };
  expect((await balanced({ ...job, tolerance: { item: 'a', over: '60%' } })).returnCode).toBe(3999);
  expect((await balanced({ ...job, tolerance: { over: '1' } })).returnCode).toBe(1000);
  expect(
    (await balanced({ sources: [{ ...amounts('a', ''), open: csv('k,v'), empty: 70 }], noKeys: 80 }))
      .findings,
  ).toEqual([expect.stringContaining('is empty. That is return code 70'), expect.stringContaining('80')]);
  expect([
    (await balanced(job, { mode: 'zero' })).state,
    (await balanced(job, { mode: 'abort' })).state,
  ]).toEqual(['done', 'failed']);
});

test('a level drills down into the keys that failed the one before', async () => {
  const side = (name, rows) => ({ open: csv(`r,s,v; ${rows}`), key: ['r', 's'], items: { [name]: 'v' } });
  const job = {
    sources: [side('a', 'N,1,5; N,2,5; S,1,5; S,2,5'), side('b', 'N,1,4; N,2,6; S,1,5; S,2,7')],
    segments: 1,
    rules: [{ name: 'r', check: 'a = b' }],
  };
  const { levels } = await balanced({
    ...job,
    levels: [
      { name: 'shops', onlyFailed: true },
      { name: 'never', codes: [2000, 3000] },
    ],
  });
  expect(
    levels.map(({ keys, hasRun, firstFailures }) => [keys, hasRun, firstFailures.map(({ key }) => key)]),
  ).toEqual([
    [2, true, ['S']],
    [2, true, ['S 2']],
    [0, false, []],
  ]);
});

test('reports in columns, in a layout, as a file, and for debugging', async () => {
  const file = scratchPath('results.csv');
  const { text } = await balanced({
    sources: [amounts('a', 'A1,1000; A2,-2; =B,3')],
    rules: [{ name: 'r', check: 'a > 0' }],
    reports: [
      { kind: 'results', file, columns: ['key', 'a', 'code'] },
      { kind: 'columns', breaks: [{ length: 1 }] },
      {
        kind: 'layout',
        header: ['Job {job}'],
        detail: ['{key:3}|{a:6}|'],
        footer: ['{keys} keys'],
        keys: 'balanced',
      },
      ...['recap', 'extracted', 'trace'].map((kind) => ({ kind })),
    ],
  });
  expect(readFileSync(file, 'utf8').trim().split(/\r?\n/)).toEqual([
    'key,a,RC',
    "'=B,3,0",
    'A1,1000,0',
    'A2,-2,1000',
  ]);
  for (const part of [
    /Total A +998/,
    /Job job\n=B \| +3\|\nA1 \| 1,000\|\n2 keys/,
    /A2 +00000001 +000 +OUT OF BALANCE +1000/,
    /1 A2: a=-2/,
    /key break: A1/,
  ])
    expect(text).toMatch(part);
});
test('a key whose only value is NULL is still judged', async () => {
  const job = {
    sources: [amounts('a', 'x,1; z,')],
    items: { a: { missing: 'fail' } },
    rules: [{ name: 'r', check: 'a < 10' }],
  };
  expect((await balanced(job)).column('RC')).toEqual({ x: '0', z: '1000' });
  expect(['1.2E+03', '1.234,50', '12,50', '2024-01-05', '10 CRT'].map((text) => printedNumber(text))).toEqual(
    ['1200', undefined, undefined, undefined, '10'],
  );
  expect(() => cycleIn('2026-02-30')).toThrow('is no cycle');
});
