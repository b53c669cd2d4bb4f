import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { newDatabase, scratchPath } from '../support/databases';
import { series } from '../support/engines';
import { KINSET } from '../support/in-terminal';
import { measured, median, report, reportRatio } from './measure';

const [ROWS, ROUNDS] = [1_000_000, 5];
const MASKS = ['email=MASK(email)', 'last_name=FAKE(last_name)', 'phone=MASK(phone)'].flatMap((mask) => [
  '--map',
  mask,
]);

function people(rows) {
  const db = newDatabase(`
    CREATE TABLE person (id INTEGER PRIMARY KEY, first_name VARCHAR(30), last_name VARCHAR(30), email VARCHAR(60),
      phone VARCHAR(20), born DATE, balance DECIMAL(9,2));
    INSERT INTO person SELECT n, 'First' || n % 5003, 'Last' || n, 'person' || n || '@example.com', printf('%03d-555-%04d', 200 + n / 10000, n % 10000),
      date('1950-01-01', '+' || n % 20000 || ' days'), n % 900000 / 100.0 FROM ${series('SQLite', rows)}`);
  const output = scratchPath('person.csv');
  const convert = (...more) =>
    measured(
      process.execPath,
      KINSET,
      'convert',
      db.path,
      '--table',
      'person',
      '--to',
      'csv',
      '-o',
      output,
      '--replace',
      '--json',
      ...more,
    );
  return { db, output, convert };
}

test(
  'a conversion to CSV, against the sqlite3 shell and with three masks',
  { timeout: 600_000 },
  async () => {
    const { db, output, convert } = people(ROWS);
    const runs = { shell: [], plain: [], masked: [] };
    for (let round = 0; round < ROUNDS; round++) {
      runs.shell.push(
        await measured(
          'sqlite3',
          '-csv',
          '-header',
          db.path,
          `.output ${scratchPath('shell.csv')}`,
          'SELECT * FROM person',
        ),
      );
      runs.plain.push(await convert());
      runs.masked.push(await convert(...MASKS));
    }
    expect(JSON.parse(runs.masked[0].output)).toMatchObject({ converted: ROWS, changedColumns: 3 });
    expect(readFileSync(output, 'latin1')).not.toContain('@example.com');
    const time = (name) => median(runs[name].map(({ ms }) => ms));
    reportRatio('convert to CSV, against the sqlite3 shell', time('plain'), time('shell'), 2);
    reportRatio('convert with three masks, against none', time('masked'), time('plain'), 6);
    report(
      'convert, peak MB resident',
      Math.max(...[...runs.plain, ...runs.masked].map(({ megabytes }) => megabytes)),
      400,
    );
  },
);

test('three masks at ten times the rows', async () => {
  const { output, megabytes } = await people(10 * ROWS).convert(...MASKS);
  expect(JSON.parse(output)).toMatchObject({ converted: 10 * ROWS });
  report('convert at ten times the rows, peak MB resident', megabytes, 400);
});
