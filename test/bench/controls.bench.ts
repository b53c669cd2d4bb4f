import { execFileSync } from 'node:child_process';
import { closeSync, openSync, readFileSync, rmSync, writeSync } from 'node:fs';
import { expect, test } from 'vitest';
import { publicPath, scratchPath } from '../support/databases';
import { KINSET, runKinset } from '../support/in-terminal';
import { fileWith } from '../support/subsets';
import { measured, measuredTo, median, report, reportRatio } from './measure';

const ROUNDS = 3;

function writeLines(path, count, header, lineOf) {
  const file = openSync(path, 'w');
  writeSync(file, header);
  for (let first = 0; first < count; first += 50_000)
    writeSync(file, Array.from({ length: 50_000 }, (_, at) => lineOf(first + at)).join(''));
  closeSync(file);
  return path;
}

/** Each side has a row for each account, in an order of its own. One in a thousand differs. */
function ledgers(rows) {
  const side = (name, step, slip) =>
    writeLines(scratchPath(`${name}.csv`), rows, 'account,amount\n', (at) => {
      const account = (at * step) % rows;
      return `A${1e8 + account},${(account % 9973) + (account % 1000 === 0 ? slip : 0)}.${10 + (account % 89)}\n`;
    });
  const [ours, theirs] = [side('ours', 7919, 0), side('theirs', 104_729, 1)];
  const sources = Object.entries({ ours, theirs }).map(([name, open]) => ({
    open,
    key: ['account'],
    items: { [name]: 'amount' },
  }));
  const job = fileWith(
    JSON.stringify({
      kind: 'reconciliation',
      name: 'ledgers',
      sources,
      rules: [{ name: 'agree', check: 'ours = theirs' }],
    }),
    'ledgers.yaml',
  );
  const total = (table) => `(SELECT account, sum(amount) AS amount FROM ${table} GROUP BY account)`;
  return {
    async own() {
      const run = await measuredTo(1, process.execPath, KINSET, 'reconcile', job, '--json');
      expect(JSON.parse(run.output)).toMatchObject({ keys: rows, failed: rows / 1000 });
      return run;
    },
    async peer() {
      const run = await measured(
        'sqlite3',
        ':memory:',
        `.import --csv ${ours} a`,
        `.import --csv ${theirs} b`,
        `SELECT count(*) FROM ${total('a')} x LEFT JOIN ${total('b')} y USING (account) WHERE x.amount IS NOT y.amount`,
      );
      expect(Number(run.output)).toBe(rows / 1000);
      return run;
    },
  };
}

async function race(name, { own, peer }, most) {
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) rounds.push([await own(), await peer()]);
  reportRatio(name, ...[0, 1].map((side) => median(rounds.map((runs) => runs[side].ms))), most);
  return rounds[0][0];
}

test('reconciling two CSV files', async () => {
  const { megabytes } = await race(
    'reconcile 1,000,000 rows a side, against the sqlite3 shell',
    ledgers(1_000_000),
    2,
  );
  report('its megabytes', megabytes, 400);
  report('its megabytes at ten times the rows', (await ledgers(10_000_000).own()).megabytes, 400);
});

test('capturing a large file', async () => {
  const path = writeLines(
    scratchPath('large.txt'),
    10_000_000,
    '',
    (at) => `${String(at).padEnd(99, '.')}\n`,
  );
  await race(
    'capture 1 GB, against sha256sum',
    {
      own: () => measured(process.execPath, KINSET, 'control', 'capture', 'bench', `out=${path}`),
      peer: () => measured('sha256sum', path),
    },
    1.3,
  );
});
test('adding line endings', async () => {
  const [path, copy] = [
    writeLines(scratchPath('fixed.dat'), 3_000_000, '', (at) => String(at).padEnd(350, '.')),
    scratchPath('copy.dat'),
  ];
  const afresh =
    (...command) =>
    () => (rmSync(copy, { force: true }), execFileSync('sync'), measured(...command, copy));
  const own = afresh(
    process.execPath,
    KINSET,
    'records',
    'eol',
    path,
    '--record-length',
    '350',
    '--to',
    'crlf',
    '-o',
  );
  await race(
    'add line endings to 1 GB, against cp and sync',
    { own, peer: afresh('sh', '-c', 'cp "$0" "$1" && sync "$1"', path) },
    3,
  );
  report(
    'its megabytes',
    (await race('add line endings to 1 GB, against cp', { own, peer: afresh('cp', path) }, 3)).megabytes,
    200,
  );
});

test('checking addresses', async () => {
  const places = readFileSync(publicPath('postal/US.txt'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split('\t'));
  const addresses = (count) =>
    writeLines(scratchPath('addresses.csv'), count, 'name,street,city,state,zip,country\n', (at) => {
      const [, code, city, , state] = places[(at * 7919) % places.length];
      return `Customer ${at},${at % 900} Main Street,${city},${state},${code},US\n`;
    });
  const kinset = (...args) =>
    measured(process.execPath, KINSET, ...args, '-o', scratchPath('checked.csv'), '--replace');
  const path = addresses(100_000);
  runKinset(['address', 'load', publicPath('postal/US.txt')]);
  await race(
    'check 100,000 addresses, against converting them',
    { own: () => kinset('address', 'check', path), peer: () => kinset('convert', path, '--to', 'csv') },
    10,
  );
  const { megabytes } = await kinset('address', 'check', addresses(1_000_000));
  report('its megabytes at ten times the rows', megabytes, 400);
});
