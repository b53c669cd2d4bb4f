import { appendFileSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { shapeOf } from '../../src/sources/files/fixed/fixed-file';
import { readLayout } from '../../src/sources/files/layouts/read-layout';
import { scratchPath } from '../support/databases';
import { InTerminal, KINSET } from '../support/in-terminal';
import { layoutWith } from '../support/records';
import { measured, median, peakMegabytes, report, reportRatio, timeKey } from './measure';

const [ROUNDS, MEGABYTE_OF_RECORDS] = [7, 10_000];
const COPYBOOK = `01 SALE. 05 ID PIC 9(9) COMP. 05 ACCOUNT PIC 9(11). 05 NAME PIC X(25). 05 CITY PIC X(20). 05 DAY PIC X(10).
  05 AMOUNT PIC S9(9)V99 COMP-3. 05 TAX PIC S9(5)V99 COMP-3. 05 BALANCE PIC S9(7)V99. 05 QUANTITY PIC S9(4) COMP. 05 STATE PIC X. 05 FILLER PIC X(8).`;

const sale = (n) =>
  [
    ...[
      n,
      (n * 7_919_003) % 1e11,
      `Customer number ${n}`,
      ['Troy', 'La Crosse', 'Springfield'][n % 3],
      `2025-0${1 + (n % 9)}-1${n % 10}`,
    ],
    ...[
      `${((n * 7919) % 200_000) - 50_000}.${10 + (n % 90)}`,
      `${n % 999}.25`,
      `${(n * 31) % 90_000}.00`,
      n % 500,
      'AXC'[n % 3],
    ],
  ].map(String);

function repeated(name, head, piece, times) {
  writeFileSync(scratchPath(name), head);
  for (let time = 0; time < times; time++) appendFileSync(scratchPath(name), piece);
  return scratchPath(name);
}

function sales(megabytes) {
  const layout = layoutWith(COPYBOOK);
  const shape = shapeOf(readLayout([layout]), { encoding: 'cp037' });
  const piece = Buffer.concat(Array.from({ length: MEGABYTE_OF_RECORDS }, (_, n) => shape.encode(sale(n))));
  return [
    repeated(`sales-${megabytes}.dat`, '', piece, megabytes),
    '--layout',
    layout,
    '--encoding',
    'cp037',
  ];
}

/** Both write to a file by way of standard output. */
const toFile = (name, ...command) => measured('sh', '-c', 'exec "$@" > "$0"', scratchPath(name), ...command);

async function megabytesToConvert(...args) {
  const run = await measured(
    'sh',
    '-c',
    'exec "$@" > /dev/null',
    'sh',
    process.execPath,
    KINSET,
    'convert',
    ...args,
  );
  return run.megabytes;
}

async function race(ours, theirs) {
  const runs = { ours: [], theirs: [] };
  for (let round = 0; round < ROUNDS; round++) {
    runs.theirs.push(await toFile('theirs', ...theirs));
    runs.ours.push(await toFile('ours', process.execPath, KINSET, 'convert', ...ours));
  }
  const [time, peer] = [runs.ours, runs.theirs].map((each) => median(each.map(({ ms }) => ms)));
  return { time, peer, megabytes: Math.max(...runs.ours.map(({ megabytes }) => megabytes)) };
}

test('EBCDIC records to CSV, against iconv', { timeout: 600_000 }, async () => {
  const source = sales(100);
  const { time, peer } = await race(
    [...source, '--to', 'csv'],
    ['iconv', '-f', 'IBM037', '-t', 'UTF-8', source[0]],
  );
  expect([
    statSync(source[0]).size,
    readFileSync(scratchPath('ours'), 'latin1').split('\r\n').at(-2),
  ]).toEqual([1e8, sale(MEGABYTE_OF_RECORDS - 1).join()]);
  reportRatio('100 MB of EBCDIC to CSV, against iconv', time, peer, 3);
  const megabytes = await megabytesToConvert(...sales(1000), '--to', 'csv');
  report('1 GB of EBCDIC to CSV, peak MB resident', megabytes, 300);
});

test('CSV to JSON Lines, against Miller', { timeout: 600_000 }, async () => {
  const piece = Array.from({ length: MEGABYTE_OF_RECORDS }, (_, n) => `${sale(n).join()}\n`).join('');
  const file = (pieces) =>
    repeated(
      `sales-${pieces}.csv`,
      'id,account,name,city,day,amount,tax,balance,quantity,state\n',
      piece,
      pieces,
    );
  const path = file(100);
  const { time, peer, megabytes } = await race(
    [path, '--to', 'jsonl'],
    ['mlr', '--icsv', '--ojsonl', 'cat', path],
  );
  const [ours, theirs] = ['ours', 'theirs'].map((name) =>
    readFileSync(scratchPath(name), 'latin1').split('\n').at(-2),
  );
  expect(JSON.parse(ours)).toEqual(JSON.parse(theirs));
  reportRatio('A million rows of CSV to JSON Lines, against Miller', time, peer, 1.5);
  report('CSV to JSON Lines, peak MB resident', megabytes, 300);
  report('The same at ten times the rows', await megabytesToConvert(file(1000), '--to', 'jsonl'), 300);
});

test('the first screen and BOTTOM of 1 GB, against 1 MB', { timeout: 600_000 }, async () => {
  const runs = [sales(1000), sales(1)].map((source) => ({ source, first: [], bottom: [], megabytes: 0 }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const run of runs) {
      const start = performance.now();
      const app = new InTerminal(process.execPath, [KINSET, 'browse', ...run.source]);
      await app.until((screen) => screen.includes('Customer number 9'));
      run.first.push(performance.now() - start);
      await app.prepare('BOTTOM');
      run.bottom.push(await timeKey(app, '\r', (screen) => screen.includes('Customer number 9999')));
      run.megabytes = Math.max(run.megabytes, peakMegabytes(app.pty.pid));
      app.pty.kill();
    }
  }
  const [large, small] = runs;
  reportRatio('First screen of 1 GB, against 1 MB', median(large.first), median(small.first), 2);
  reportRatio('BOTTOM of 1 GB, against 1 MB', median(large.bottom), median(small.bottom), 2);
  report('Browsing 1 GB, peak MB resident', large.megabytes, 300);
});
