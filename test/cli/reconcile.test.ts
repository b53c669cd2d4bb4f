import { spawn } from 'node:child_process';
import { mkdtempSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, test, vi } from 'vitest';
import { directoryPath } from '../../src/directory/database';
import { historyRows } from '../../src/directory/history';
import { copyOfPublic, lacksPublicData, publicPath, scratchPath } from '../support/databases';
import { databaseOn } from '../support/engines';
import { KINSET, runKinset } from '../support/in-terminal';
import { balanced, csv } from '../support/reconciling';
import { fileWith, kinsetJson } from '../support/subsets';

const BILLING = `kind: reconciliation
name: billing
sources:
  - open: summary.csv
    key: [phone]
    items: { billed: amount }
  - open: calls.sqlite
    table: calls
    key: [caller]
    items: { called: minutes * rate }
rules:
  - { name: totals agree, check: billed = called, code: 1000 }
`;

function billing(change = (text) => text, summary = '7088200252,36.51\n3123625227,0.25\n4126384664,28.03') {
  const folder = mkdtempSync(scratchPath('billing'));
  const calls = {
    7088200252: [2.31, 5.11, 12.97, 16.12],
    7088514698: [4.31, 23.13],
    2013457623: [3.11],
    2157483927: [22.99],
    3123525227: [0.25],
    4126834644: [28.03],
  };
  const rows = Object.entries(calls).flatMap(([caller, rates]) =>
    rates.map((rate) => `('${caller}', 1, ${rate})`),
  );
  new Database(join(folder, 'calls.sqlite'))
    .exec(`CREATE TABLE calls (caller TEXT, minutes INTEGER, rate REAL); INSERT INTO calls VALUES ${rows}`)
    .close();
  writeFileSync(join(folder, 'summary.csv'), `phone,amount\n${summary}\n`);
  writeFileSync(join(folder, 'billing.yaml'), change(BILLING));
  return join(folder, 'billing.yaml');
}

test('the short definition runs from its file, or by its name once imported', () => {
  const file = billing();
  expect(kinsetJson('reconcile', file)).toMatchObject({ keys: 8, balanced: 1, failed: 7, returnCode: 1000 });
  expect(
    [[], ['--exit-with-code'], ['--mode', 'zero'], ['--bypass'], ['--check']].map(
      (flags) => runKinset(['reconcile', file, ...flags]).status,
    ),
  ).toEqual([1, 232, 0, 0, 0]);
  expect(runKinset(['definitions', 'import', file]).status).toBe(0);
  const { stdout, stderr } = runKinset([
    'reconcile',
    'billing',
    '--report',
    'recap',
    '--open',
    `1=${csv('phone,amount; 2013457623,3.11')}`,
  ]);
  expect([stdout, stderr]).toEqual([
    expect.stringMatching(/2013457623 .* IN BALANCE/),
    expect.stringContaining('6 keys, 1 balanced, 5 failed'),
  ]);
  expect(runKinset(['reconcile', '--sources']).stdout).toMatch(/calls\.sqlite: calls +billing/);
  const { job } = kinsetJson('reconcile', 'billing', '--detach');
  expect(kinsetJson('jobs', 'wait', String(job))).toMatchObject({ keys: 8 });
});

test.each([
  ['rules:', 'rulse:', /line 1[12]: .*rulse. Did you mean rules\?/],
  ['billed = called', 'biled = called', /line 12: .*no item biled. Did you mean billed\?/],
  ['minutes *', 'minute *', /line 10: .*minute. Did you mean minutes\?/],
  ['table: calls', 'table: call', /line 7: .*Did you mean calls\?/],
  ['code: 1000', 'code: 10', /line 12: /],
])('%s written as %s is refused with its line', (right, wrong, message) => {
  const { status, stderr } = runKinset([
    'reconcile',
    billing((text) => text.replace(right, wrong)),
    '--exit-with-code',
  ]);
  expect([status, stderr]).toEqual([16, expect.stringMatching(message)]);
});

test('an amount that cannot be read is never zero', () => {
  const { status, stderr } = runKinset(['reconcile', billing(undefined, '1,2\n3,4O.5')]);
  expect([status, stderr]).toEqual([
    2,
    expect.stringMatching(/summary\.csv, line 3: amount holds .4O\.5., which is not a number/),
  ]);
});

test('a site can bypass every job', () => {
  const env = { KINSET_SITE: fileWith('reconcile: { bypass: true }') };
  expect(runKinset(['reconcile', billing()], { env })).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('bypassed'),
  });
});

test('a run that is killed while it stores leaves no history', async () => {
  const rows = Array.from({ length: 60_000 }, (_, at) => `${at},1`).join('\n');
  const file = billing((text) => `${text}history: { store: all }\n`, rows);
  runKinset(['reconcile', billing()]);
  const child = spawn(process.execPath, [KINSET, 'reconcile', file], { stdio: 'ignore' });
  const ended = new Promise((resolve) => child.on('exit', (_, signal) => resolve(signal)));
  const size = () =>
    ['', '-wal'].reduce(
      (sum, end) => sum + (statSync(directoryPath() + end, { throwIfNoEntry: false })?.size ?? 0),
      0,
    );
  await vi.waitUntil(() => size() > 1_000_000, { interval: 2, timeout: 30_000 });
  child.kill('SIGKILL');
  expect([await ended, [...historyRows('billing')]]).toEqual(['SIGKILL', []]);
});

test.skipIf(lacksPublicData)("Chinook's invoices balance exactly, until one quantity changes", async () => {
  const db = copyOfPublic('chinook/chinook.sqlite');
  const side = (table, items) => ({ open: db.path, table, key: ['InvoiceId'], items });
  const job = {
    sources: [side('Invoice', { total: 'Total' }), side('InvoiceLine', { lines: 'UnitPrice * Quantity' })],
    rules: [{ name: 'adds up', check: 'total = lines' }],
  };
  expect(await balanced(job)).toMatchObject({ keys: 412, balanced: 412 });
  db.run('UPDATE InvoiceLine SET Quantity = 2 WHERE InvoiceLineId = 650');
  expect((await balanced(job)).levels[0]).toMatchObject({
    failed: 1,
    firstFailures: [{ key: '121', why: 'adds up is off by -0.99' }],
  });
});

test.skipIf(lacksPublicData)('an EBCDIC file balances against its rows in PostgreSQL', async () => {
  const [open, layout] = [
    'carddemo/ebcdic/AWS.M2.CARDDEMO.DALYTRAN.PS',
    'carddemo/copybooks/CVTRA06Y.cpy',
  ].map(publicPath);
  const [db, extract] = [await databaseOn('PostgreSQL', 'SELECT 1'), scratchPath('daily.kx')];
  runKinset(['convert', open, '--layout', layout, '--to', 'extract', '-o', extract]);
  expect(runKinset(['insert', extract, db.path, '--create']).status).toBe(0);
  const side = (name, more) => ({ key: ['DALYTRAN_CARD_NUM'], items: { [name]: 'DALYTRAN_AMT' }, ...more });
  const { failed, levels } = await balanced({
    sources: [side('file', { open, layout }), side('rows', { open: db.path })],
    rules: [{ name: 'same', check: 'file = rows' }],
  });
  expect([failed, levels[0].totals.file.all, levels[0].totals.rows.all]).toEqual([
    0,
    '104801.54',
    '104801.54',
  ]);
});

test('a dry run prints the reports that name no file', () => {
  const { stdout, stderr } = runKinset(['reconcile', billing(), '--dry-run', '--report', 'recap']);
  expect(stdout + stderr).toMatch(/7088200252 .* IN BALANCE/);
});
