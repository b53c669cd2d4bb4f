import { expect, test } from 'vitest';
import { cleanUp } from '../support/clean-up';
import { scratchPath } from '../support/databases';
import { databaseOn, series } from '../support/engines';
import { KINSET } from '../support/in-terminal';
import { startMariadb } from '../support/server-processes';
import { measured, median, report, reportRatio } from './measure';

const [ROUNDS, OLD] = [3, "paid < '2022-01-01'"];

const payments = (serverUrl, rows = 400_000) =>
  databaseOn(
    'MariaDB',
    `CREATE TABLE payment (id INTEGER PRIMARY KEY, customer INTEGER NOT NULL, paid DATETIME NOT NULL, amount DECIMAL(9,2) NOT NULL, note VARCHAR(40));
     INSERT INTO payment SELECT n, n % 99991, IF(n <= ${rows / 2}, '2021-06-01 12:00:00', '2024-06-01 12:00:00'), n % 90000 / 100, CONCAT('Payment number ', n)
       FROM ${series('MariaDB', rows)}`,
    serverUrl,
  );

const kinset = ({ path }, file) =>
  measured(
    process.execPath,
    KINSET,
    'archive',
    path,
    '--start',
    'payment',
    '--where',
    OLD,
    '-o',
    file,
    '--delete',
    '--json',
  );

function ptArchiver({ path, name }, file) {
  const { hostname, port, username, password } = new URL(path);
  const source = `h=${hostname},P=${port},u=${username},p=${password},D=${name},t=payment`;
  const flags = '--no-version-check --no-check-charset --bulk-delete --limit 1000 --commit-each'.split(' ');
  return measured('pt-archiver', ...flags, '--source', source, '--where', OLD, '--file', file);
}

test('archive and delete half of a MariaDB table', async () => {
  const server = await startMariadb();
  cleanUp(() => server.stop());
  const [ours, theirs] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    for (const [archive, runs] of [
      [kinset, ours],
      [ptArchiver, theirs],
    ]) {
      const db = await payments(server.url);
      runs.push(await archive(db, scratchPath(`${archive.name}${round}`)));
      expect(await db.rows('SELECT count(*) FROM payment')).toEqual([['200000']]);
    }
  }
  const time = (runs) => median(runs.map(({ ms }) => ms));
  reportRatio('Archive and delete from MariaDB', time(ours), time(theirs), 1);
  report(
    'Archive and delete from MariaDB, peak MB resident',
    Math.max(...ours.map(({ megabytes }) => megabytes)),
    400,
  );
});

test('the same at ten times the rows', async () => {
  const server = await startMariadb();
  cleanUp(() => server.stop());
  const db = await payments(server.url, 4_000_000);
  const { megabytes } = await kinset(db, scratchPath('large'));
  expect(await db.rows('SELECT count(*) FROM payment')).toEqual([['2000000']]);
  report('Archive and delete at ten times the rows, peak MB resident', megabytes, 400);
});
