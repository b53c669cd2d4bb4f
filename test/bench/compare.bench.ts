import { expect, test } from 'vitest';
import { cleanUp } from '../support/clean-up';
import { scratchPath } from '../support/databases';
import { databaseOn, series } from '../support/engines';
import { KINSET } from '../support/in-terminal';
import { startPostgres } from '../support/server-processes';
import { measured, measuredTo, median, report, reportRatio } from './measure';

const [ROUNDS, ROWS] = [3, 3_000_000];

/** One row in a thousand differs, spread evenly: of each ten of those, eight are changed, one is gone and one is new. */
async function payments(engine, rows, isChanged, serverUrl) {
  const [amount, id] = isChanged
    ? ['CASE WHEN n % 1000 = 0 AND n % 10000 > 1000 THEN 1 ELSE 0 END', 'n % 10000 <> 0']
    : ['0', 'n % 10000 <> 1000'];
  const db = await databaseOn(
    engine,
    `${engine === 'SQLite' ? 'PRAGMA journal_mode = OFF;' : ''}
    CREATE TABLE payment (id INTEGER PRIMARY KEY, customer INTEGER NOT NULL, paid TIMESTAMP NOT NULL, amount DECIMAL(9,2) NOT NULL, note VARCHAR(40));
    INSERT INTO payment SELECT n, n % 99991, '2024-01-01 12:00:00', (n % 90000 + 100 * ${amount}) / 100.0, 'Payment number ' || n
      FROM ${series(engine, rows)} WHERE ${id};
    ANALYZE`,
    serverUrl,
  );
  if (engine === 'PostgreSQL') await db.run('VACUUM');
  return db;
}

async function compare(one, other, rows) {
  const run = await measuredTo(
    1,
    process.execPath,
    KINSET,
    'compare',
    one.path,
    other.path,
    '-o',
    scratchPath('bench.kc'),
    '--replace',
    '--json',
  );
  const tenth = rows / 10_000;
  expect(JSON.parse(run.output).tables[0]).toMatchObject({
    equal: rows - 10 * tenth,
    changed: 8 * tenth,
    only1: tenth,
    only2: tenth,
  });
  return run;
}

function exportOf({ path }, file) {
  if (path.startsWith('postgres'))
    return `psql -Xq '${path}' -c "\\copy (SELECT * FROM payment ORDER BY id) TO '${file}'"`;
  return `sqlite3 -tabs '${path}' "SELECT id, customer, paid, printf('%.2f', amount), note FROM payment ORDER BY id" > '${file}'`;
}

async function exportAndDiff(one, other) {
  const [a, b] = [scratchPath('a.txt'), scratchPath('b.txt')];
  const run = await measured(
    'sh',
    '-c',
    `${exportOf(one, a)} && ${exportOf(other, b)} && diff '${a}' '${b}' | grep -c '^[<>]'`,
  );
  expect(Number(run.output)).toBe((18 * ROWS) / 10_000);
  return run;
}

const sqldiff = (one, other) => measured('sqldiff', '--primarykey', one.path, other.path);

test.each([
  ['SQLite', 'SQLite', 0.75, sqldiff],
  ['PostgreSQL', 'PostgreSQL', 1, exportAndDiff],
  ['PostgreSQL', 'SQLite', 2, exportAndDiff],
])('%s with %s', async (first, second, most, peer) => {
  const server = first === 'PostgreSQL' ? await startPostgres() : undefined;
  cleanUp(() => server?.stop());
  const pair = (rows) =>
    Promise.all([payments(first, rows, false, server?.url), payments(second, rows, true, server?.url)]);
  const [name, sides, ours, theirs] = [`Compare ${first} with ${second}`, await pair(ROWS), [], []];
  for (let round = 0; round < ROUNDS; round++) {
    ours.push(await compare(...sides, ROWS));
    theirs.push(await peer(...sides));
  }
  reportRatio(name, median(ours.map(({ ms }) => ms)), median(theirs.map(({ ms }) => ms)), most);
  const megabytes = Math.max(...ours.map((run) => run.megabytes));
  report(`${name}, peak MB resident`, megabytes, 400);
  const large = await compare(...(await pair(10 * ROWS)), 10 * ROWS);
  report(
    `${name}, memory at ten times the rows`,
    large.megabytes / megabytes,
    1.5,
    `${large.megabytes.toFixed(0)} MB in ${(large.ms / 1000).toFixed(1)} s`,
  );
});
