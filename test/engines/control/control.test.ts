import { utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { cycleIn, cycleText } from '../../../src/core/cycle-id';
import { unwatchedTask } from '../../../src/core/task';
import { markStart, stepRuns } from '../../../src/directory/step-runs';
import { control } from '../../../src/engines/control/control';
import { nextCycle } from '../../../src/engines/control/cycles';
import { deleteRuns } from '../../../src/engines/control/step-history';
import { crossReference } from '../../../src/engines/control/steps';
import { define, fileWith } from '../../support/subsets';

const run = (phase, step, bindings = [], more = {}) =>
  control({ phase, step, bindings, ...more }, unwatchedTask());
const failed = async (...args) => (await run('verify', ...args)).failed;
const step = (name, parts) => define({ kind: 'step', name, ...parts });
const daysAgo = (path, days) => utimesSync(path, new Date(), new Date(Date.now() - days * 86_400_000));
const next = (rule, reference) => cycleText(nextCycle(rule, reference && cycleIn(reference), '2011-02-15'));

test('cycles come from the date, a file or a table', () => {
  expect([
    next({ by: 'date' }),
    next({ by: 'ordinal' }),
    next({ by: 'date', run: 'next' }),
    next({ by: 'date', run: 'next' }, '20110215/001'),
  ]).toEqual(['20110215/000', '02011046/000', '20110215/001', '20110215/002']);
  const byFile = (cycle) =>
    ['zero', 'next', 'last']
      .map((each) => next({ by: 'file', run: each, file: fileWith(`CYCLE NUMBER = ${cycle}\n`) }, '1101/003'))
      .join();
  expect(() => byFile('00001031')).toThrow('lower than 1101');
  expect([byFile('00001101'), byFile(''), byFile('00001102')]).toEqual([
    ...Array(2).fill('00001101/000,00001101/004,00001101/999'),
    '00001102/000,00001102/001,00001102/999',
  ]);
  define({
    kind: 'cycle-table',
    name: 'JAN',
    cycles: Array.from({ length: 31 }, (_, day) => 20110101 + day),
  });
  const byTable = (each, reference) => next({ by: 'table', table: 'JAN', run: each }, reference);
  expect([
    byTable('zero'),
    byTable('zero', '20110101'),
    byTable('next', '20110101/003'),
    byTable('next', '20110101/999'),
  ]).toEqual(['20110101/000', '20110102/000', '20110101/004', '20110102/001']);
  expect(() => byTable('zero', '20110131')).toThrow('no cycle after');
  expect(() => next({ by: 'date', run: 'next' }, '20110215/999')).toThrow('999 runs');
});

test('two jobs pass a transaction file and a master from cycle to cycle', async () => {
  const limits = { maxUses: 1, maxCycles: 1, maxDays: 3 };
  step('JOBX', {
    cycle: { by: 'date', run: 'next' },
    outputs: [
      { name: 'VALIDTRN', ...limits },
      { name: 'INVLDTRN', ...limits },
    ],
  });
  step('JOBY', {
    cycle: { reference: 'JOBX' },
    outputs: [{ name: 'NEWMSTR', ...limits }],
    inputs: [
      { name: 'UPDTTRNS', from: 'JOBX', item: 'VALIDTRN' },
      { name: 'OLDMSTR', from: 'JOBY', item: 'NEWMSTR', relative: -1 },
    ],
  });
  const [first, second, master] = ['one', 'two', 'master'].map((text) => fileWith(text));
  await run('capture', 'JOBX', [`VALIDTRN=${first}`, `INVLDTRN=${fileWith('')}`]);
  await run('capture', 'JOBY', [`NEWMSTR=${master}`]);
  const { cycle } = await run('capture', 'JOBX', [`VALIDTRN=${second}`, `INVLDTRN=${fileWith('')}`]);
  const inputs = [`UPDTTRNS=${second}`, `OLDMSTR=${master}`];
  const report = await run('verify', 'JOBY', inputs);
  expect(report).toMatchObject({ cycle, returnCode: 0, aged: [] });
  expect(
    report.files.map(({ checks }) =>
      checks.filter(({ number }) => number >= 360 && number <= 370).map(({ actual }) => actual),
    ),
  ).toEqual(Array(2).fill(['1', '0', '0']));
  expect((await run('capture', 'JOBY', [`NEWMSTR=${fileWith('new')}`])).cycle).toBe(cycle);
  expect(await run('verify', 'JOBY', inputs)).toMatchObject({ failed: ['rerun'], returnCode: 3380 });
  expect(await run('verify', 'JOBY', inputs, { rerun: true })).toMatchObject({ failed: [], reruns: 2 });
  await expect(run('capture', 'JOBY', [], { cycle: '5' })).rejects.toThrow('Delete the later history first');
  expect(crossReference().map(({ item, consumers }) => `${item}: ${consumers}`)).toEqual([
    'INVLDTRN: ',
    'VALIDTRN: JOBY UPDTTRNS',
    'NEWMSTR: JOBY OLDMSTR',
  ]);
});

test('a wrong, altered, stale or missing file fails by name, and uses nothing', async () => {
  const [a, b, from] = [fileWith('aaaa\n'), fileWith('bb\nb\n'), { from: 'p' }];
  for (const path of [a, b]) utimesSync(path, 1e9, 1e9);
  await run('capture', 'p', [`a=${a}`, `b=${b}`], { maxUses: 3 });
  const swapped = await run('verify', 'c', [`a=${b}`], from);
  expect([
    swapped.failed,
    swapped.returnCode,
    swapped.files[0].checks.find(({ check }) => check === 'uses').actual,
  ]).toEqual([['name', 'content', 'creator', 'records'], 3355, '0']);
  writeFileSync(a, 'aaab\n');
  utimesSync(a, 1e9, 1e9);
  expect([
    await failed('c', [`a=${a}`], from),
    await failed('c', [`a=${a}.gone`], from),
    await failed('c', [`z=${a}`], from),
  ]).toEqual([['content'], ['found'], ['history']]);
  daysAgo(b, 3);
  expect(await failed('c', [`b=${b}`], from)).toContain('date');
  await run('capture', 'p', [`b=${b}`], { maxDays: 2 });
  expect(await failed('c', [`b=${b}`], from)).toEqual(['day-age']);
});

test('an old capture fails by its cycles, and is listed while nobody has used it', async () => {
  const paths = ['1', '2', '3'].map((text) => fileWith(text));
  for (const path of paths) await run('capture', 'p', [`a=${path}`], { maxCycles: 1, maxDays: 1 });
  const old = await run('verify', 'c', [`a=${paths[0]}`], { from: 'p', relative: -2 });
  expect([old.failed, old.aged]).toMatchObject([['cycle-age'], [{ path: paths[0], cycles: 2, days: 0 }]]);
  const queue = { from: 'p', anchor: 'oldest-unused', checks: { 'cycle-age': 'ignore' } };
  const results = [];
  for (const at of [1, 0, 1, 2, 2]) results.push((await failed('q', [`a=${paths[at]}`], queue))[0]);
  expect(results).toEqual(['name', undefined, undefined, undefined, 'history']);
});

test('a list has its order and its size, and a pattern its generations', async () => {
  const [one, two] = ['gen.9', 'gen.10'].map((name) => fileWith(name, name));
  await run('capture', 'p', [`a=${join(dirname(one), 'gen.*')}`]);
  const given = (...paths) =>
    failed(
      'c',
      paths.map((path) => `a=${path}`),
      { from: 'p' },
    );
  expect([await given(one, two), await given(two, one), await given(one)]).toEqual([
    [],
    ['sequence'],
    ['list-size'],
  ]);
  expect(
    (await run('capture', 'g', [`a=${join(dirname(one), 'gen.*')}`], { generation: -1 })).files,
  ).toMatchObject([{ path: one }]);
});

test('options come from the run, the item, the step and the site, in that order', async () => {
  vi.stubEnv(
    'KINSET_SITE',
    fileWith(
      'control: { checks: { date: report, time: report, reused: fail }, messages: { reused: { code: 77, text: Seen } }, undefinedStep: warn }',
    ),
  );
  const path = fileWith('x');
  step('c', {
    aliases: ['night.c'],
    checks: { time: 'ignore', name: 'report' },
    inputs: [{ name: 'a', path, from: 'p', checks: { name: 'fail', uses: 'report' } }],
  });
  expect((await run('capture', 'p', [`a=${path}`])).checks[0]).toMatchObject({ number: 401, code: 0 });
  const { files } = await run('verify', 'night.c', [], { checks: { uses: 'fail' } });
  const setBy = Object.fromEntries(files[0].checks.map((each) => [each.check, each.setBy]));
  expect([setBy.uses, setBy.name, setBy.time, setBy.date, setBy.found]).toEqual([
    'run',
    'item',
    undefined,
    'site',
    'default',
  ]);
  expect(await run('verify', 'c')).toMatchObject({ failed: ['reused'], returnCode: 77, step: 'c' });
  vi.unstubAllEnvs();
});

test('an input is skipped unless its producer has run since a reference step', async () => {
  const path = fileWith('x');
  step('c', { inputs: [{ name: 'a', path, from: 'p', ifNewerThan: { step: 'c', relative: -1 } }] });
  const skipped = async (cycle) => (await run('verify', 'c', [], { cycle })).files[0].skipped;
  expect(await skipped('1')).toContain('captured none');
  await run('capture', 'p', [`a=${path}`], { cycle: '2' });
  expect([await skipped('3'), await skipped('4')]).toEqual([undefined, 'p has not run since c.']);
});

test('a restart without the start step is a rerun, and only so many cycles are kept', async () => {
  step('night.load', { autoRerun: true, keep: 2, outputs: [{ name: 'a', path: fileWith('x') }] });
  const runs = [];
  for (const starts of [true, false, true, true]) {
    if (starts) markStart('night');
    runs.push((await run('capture', 'night.load')).cycle.slice(-1));
  }
  expect([
    runs.join(''),
    stepRuns('night.load').length,
    deleteRuns('night.load', cycleText(stepRuns('night.load')[0].cycle)),
  ]).toEqual(['1123', 2, 1]);
});
