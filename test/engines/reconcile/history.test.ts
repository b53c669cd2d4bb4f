import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cycleText } from '../../../src/core/cycle-id';
import { historyRows } from '../../../src/directory/history';
import { analysisSchema } from '../../../src/directory/reconciliation-schema';
import { Analyser } from '../../../src/engines/reconcile/history/analysis';
import { scratchPath } from '../../support/databases';
import { runKinset } from '../../support/in-terminal';
import { amounts, balanced, csv } from '../../support/reconciling';
import { fileWith, kinsetJson } from '../../support/subsets';

const history = (...args) => runKinset(['history', ...args]);
const stored = (name = 'job') =>
  Array.from(
    historyRows(name),
    ({ key, cycle, items, reruns }) => `${key} ${cycleText(cycle)} ${Object.values(items).join()} ${reruns}`,
  );
const store = (rows, cycle, more = {}, settings = {}) =>
  balanced({ sources: [amounts('a', rows)], history: {}, ...more }, { cycle, ...settings });

test('cycles are stored, read back, repeated and pruned', async () => {
  const job = {
    history: { keep: 2 },
    items: { before: { history: 'a', missing: 'skip' }, when: { history: 'cycle' } },
    rules: [{ name: 'grows', check: 'a > before' }],
  };
  expect((await store('x,1', '1', job)).levels[0].rules[0].skipped).toBe(1);
  expect((await store('x,5', '2/003', job)).column('before')).toEqual({ x: '1' });
  await store('x,6', '2/003', job);
  const { returnCode, column } = await store('x,4', '7', job);
  expect([returnCode, column('when').x, stored()]).toEqual([
    1000,
    '00000002/003',
    ['x 00000002/003 6 1', 'x 00000007/000 4 0'],
  ]);
  await expect(store('w,1; x,1', '3', job)).rejects.toThrow(
    'which is after 00000003/000. Nothing was stored',
  );
  expect(stored()).toHaveLength(2);
});

test('a load adds to history, is backed out, and is guarded', async () => {
  const adding = { items: { a: { merge: 'sum-add' } } };
  await store('x,5', '1', adding);
  expect((await store('x,2', '1', adding)).column('a')).toEqual({ x: '7' });
  expect((await store('x,2', '1', adding, { backOut: true })).column('a')).toEqual({ x: '5' });
  await expect(store('x,5', '1', { items: { a: { merge: 'must-differ' } } })).rejects.toThrow(
    'must differ from the stored 5',
  );
});

test('a mask shapes the stored key', async () => {
  await store('1234567890123,1', '1', { history: { mask: 'PAYROLL******' } });
  expect(stored()).toEqual(['PAYROLL890123 00000001/000 1 0']);
});

test('suspense carries keys until they clear, and ages them', async () => {
  const day = (rows) =>
    balanced({
      ...{ suspense: true, key: ['k'], items: { on: { type: 'date', merge: 'first' } } },
      sources: [
        { history: true },
        { open: csv(`k,a,b,on; ${rows}`), key: ['k'], items: { a: 'a', b: 'b', on: '"on"' } },
      ],
      rules: [
        { name: 'same', check: 'a = b', inactive: true },
        { name: 'open', if: 'NOT same', suspense: 'add' },
        { name: 'clear', if: 'same', suspense: 'delete' },
      ],
    });
  const dates = ['2010-02-03', '2010-02-02', '2010-01-04', '2009-12-05', '2009-11-05', '2009-11-04'];
  await day(
    `gone,3,0,2010-01-01; even,1,1,2010-01-01; ${dates.map((date, at) => `${at},10,0,${date}`).join('; ')}`,
  );
  expect((await day('gone,0,3,2010-03-01')).history.deleted).toBe(1);
  const { total } = kinsetJson(
    'history',
    'aging',
    'job',
    '--date',
    'on',
    '--item',
    'a',
    '--as-of',
    '2010-03-05',
  );
  expect(total.map(({ from, keys, totals }) => `${from} ${keys} ${totals}`)).toEqual([
    '2010-02-03 1 10',
    '2010-01-04 2 20',
    '2009-12-05 1 10',
    '2009-11-05 1 10',
    'null 1 10',
  ]);
});

const analysed = (settings) => [
  ...new Analyser(analysisSchema.parse({ kind: 'analysis', name: 'a', entity: 'job', ...settings })).run()
    .rows,
];

test('levels of an analysis add keys and items together', async () => {
  const rows =
    '3124149617,20,40,60; 3124141628,50,10,44; 7085051800,10,20,300; 7085051801,40,600,92; 7085967164,5,47,100';
  await balanced({
    sources: [{ open: csv(`k,a,b,c; ${rows}`), key: ['k'], items: { a: 'a', b: 'b', c: 'c' } }],
    history: {},
  });
  const sums = analysed({ cycles: 1, levels: [{}, { length: 6 }, { length: 3 }] }).filter(
    ({ level }) => level > 1,
  );
  expect(sums.map(({ key, values }) => `${key} ${values}`)).toEqual([
    '312414 224',
    '708505 1062',
    '708596 152',
    '312 224',
    '708 1214',
  ]);
});

test('an analysis has statistics, and flags values', async () => {
  const series = [1345, 1301, 1368, 1322, 1310, 1370, 1318, 1350, 1303, 1299];
  for (const [at, value] of series.entries())
    await store(`v,${value}${at > 6 ? `; f,${[3, 27, 15][at - 7]}` : ''}`, String(at + 1));
  const columns = [
    { variance: [-9, 0] },
    { variance: [-9, 0], sample: true },
    ...[false, true].map((sample) => ({ deviation: [-9, 0], sample, decimals: 3, rounding: 'truncate' })),
  ];
  const [lacking, whole] = analysed({
    cycles: 10,
    missing: true,
    columns: columns.map((column, at) => ({ name: `c${at}`, ...column })),
  });
  expect([whole.figures, lacking.messages[0]]).toEqual([
    ['678.84', '754.27', '26.054', '27.463'],
    expect.stringContaining('No value is stored for 1, 2'),
  ]);
  const [{ figures, flags }] = analysed({
    columns: [{ name: 'mean', average: [-2, 0] }],
    rules: [{ threshold: 'mean', operator: '>=' }],
  });
  expect([figures, flags]).toEqual([['15.00'], ['', '*', '*']]);
});

test('history is listed, corrected, copied, unloaded, deleted and reloaded', async () => {
  await store('x,1; y,2', '1');
  await store('x,3', '2');
  expect(history('correct', 'job', 'y', '1', 'a=2.50').status).toBe(0);
  expect(history('list', 'job', '--key', 'y', '--to', 'csv').stdout).toMatch(
    /\ny,00000001\/000,0,2\.50,.*,Y/,
  );
  expect(history('copy', 'job', 'twin', '--from', '2').stderr).toContain('Copied 1 row');
  const [before, file] = [stored(), scratchPath('job.unload')];
  history('unload', 'job', '-o', file);
  expect([
    history('delete', 'job').status,
    history('delete', 'job', '--key', '%', '--through', '1').stderr,
  ]).toEqual([2, 'Deleted 2 rows.\n']);
  expect(history('reload', file).stderr).toContain('already, so nothing was added');
  expect(
    history('reload', fileWith(readFileSync(file, 'utf8').replace(/.*\n$/, '')), '--replace').stderr,
  ).toContain('cut short');
  history('reload', file, '--replace');
  expect(stored()).toEqual(before);
});
