import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cleanUp } from '../support/clean-up';
import { scratchPath } from '../support/databases';
import { databaseOn, onEach, series, SERVERS } from '../support/engines';
import { KINSET, openKinset } from '../support/in-terminal';
import { startMariadb, startPostgres } from '../support/server-processes';
import { median, report, reportRatio, timeMoves } from './measure';

async function serverWith(engine, sizes) {
  const server = await (engine === 'PostgreSQL' ? startPostgres : startMariadb)();
  cleanUp(() => server.remove());
  const db = await databaseOn(engine, undefined, server.url);
  for (const [name, rows] of Object.entries(sizes)) {
    await db.run(`CREATE TABLE ${name} (id INTEGER PRIMARY KEY, name VARCHAR(40), amount DECIMAL(9,2), placed TIMESTAMP NULL);
      INSERT INTO ${name} SELECT n, concat('Customer number ', n), n / 100.0, TIMESTAMP '2024-01-01 12:00:00' FROM ${series(engine, rows)};
      ${engine === 'PostgreSQL' ? 'ANALYZE' : 'ANALYZE TABLE'} ${name}`);
  }
  if (engine === 'PostgreSQL') await db.run('VACUUM');
  return db;
}

onEach(SERVERS, (engine) => {
  test('moves on 2 million rows against 1,000', async () => {
    const { path } = await serverWith(engine, { small: 1000, large: 2_000_000 });
    const small = await timeMoves(await openKinset(['edit', path, 'small']));
    const large = await timeMoves(await openKinset(['edit', path, 'large']));
    for (const name of Object.keys(small))
      reportRatio(`${engine} ${name}, large to small`, large[name], small[name], 2);
  });
});

test("a million rows as CSV, against psql's \\copy", async () => {
  const { path } = await serverWith('PostgreSQL', { t: 1_000_000 });
  const commands = {
    kinset: [process.execPath, KINSET, 'sql', path, 'SELECT * FROM t', '--to', 'csv'],
    psql: ['psql', '-X', path, '-c', '\\copy (SELECT * FROM t) TO STDOUT (FORMAT csv, HEADER)'],
  };
  const [times, megabytes] = [{ kinset: [], psql: [] }, []];
  for (let round = 0; round < 7; round++) {
    for (const [name, command] of Object.entries(commands)) {
      const start = performance.now();
      const { status, stderr } = spawnSync(
        'sh',
        ['-c', `env time -f %M "$@" > ${scratchPath(name)}`, 'sh', ...command],
        { encoding: 'utf8' },
      );
      times[name].push(performance.now() - start);
      expect(status, `This needs psql and GNU time. ${stderr}`).toBe(0);
      if (name === 'kinset') megabytes.push(Number(stderr.trim().split('\n').at(-1)) / 1024);
    }
  }
  expect(
    readFileSync(scratchPath('kinset'), 'utf8').replaceAll('\r', '') ===
      readFileSync(scratchPath('psql'), 'utf8'),
  ).toBe(true);
  reportRatio('CSV, to psql', median(times.kinset), median(times.psql), 2);
  report('peak MB resident', Math.max(...megabytes), 300);
});
