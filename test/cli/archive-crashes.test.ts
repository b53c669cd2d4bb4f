import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { unwatchedTask } from '../../src/core/task';
import { verifyArchive } from '../../src/engines/archive/verify';
import { allJobs } from '../../src/engines/jobs/jobs';
import { contentsOf } from '../support/archives';
import { connect, scratchPath } from '../support/databases';
import { databaseOn, ENGINES, onEach, series, withTextRows } from '../support/engines';
import { KINSET } from '../support/in-terminal';

/** On each engine. More take longer than a routine run should. */
const KILLS = Number(process.env.KINSET_TEST_KILLS ?? 6);
const TABLES = ['sale', 'line', 'tag'];

const schema = (engine) => `
  CREATE TABLE sale (id INTEGER NOT NULL PRIMARY KEY, above INTEGER, FOREIGN KEY (above) REFERENCES sale (id));
  CREATE TABLE line (id INTEGER NOT NULL PRIMARY KEY, sale INTEGER, FOREIGN KEY (sale) REFERENCES sale (id) ON DELETE CASCADE);
  CREATE TABLE tag (sale INTEGER, word VARCHAR(9), FOREIGN KEY (sale) REFERENCES sale (id));
  INSERT INTO sale SELECT n, CASE WHEN n < 20 THEN 1 END FROM ${series(engine, 150)};
  INSERT INTO line SELECT n, n % 150 + 1 FROM ${series(engine, 300)};
  INSERT INTO tag SELECT n % 40 * 3 + 1, 'twin' FROM ${series(engine, 120)};`;

/** Returns how long it ran, or nothing if it was killed. */
async function run(args, killAfter) {
  const startedAt = performance.now();
  const child = spawn(process.execPath, [KINSET, ...args], { detached: true, stdio: 'ignore' });
  const timer = killAfter && setTimeout(() => process.kill(-child.pid, 'SIGKILL'), killAfter);
  const [status, signal] = await once(child, 'exit');
  clearTimeout(timer);
  expect(status ?? 0).toBe(0);
  return signal ? undefined : performance.now() - startedAt;
}

onEach(ENGINES, (engine) => {
  test(
    'wherever kill -9 strikes, no row is lost, and a restart ends as an unbroken run does',
    { timeout: 900_000 },
    async () => {
      const db = await databaseOn(engine, schema(engine));
      const commands = (file) =>
        [
          ['archive', db.path, '--start', 'sale', '--where', 'id <= 100', '-o', file, '--delete'],
          ['restore', file, db.path],
        ].map((command) => [...command, '--commit-every', '25']);
      const original = await contentsOf(db, ...TABLES);
      const unbroken = [];
      for (const command of commands(scratchPath('unbroken.ka')))
        unbroken.push({
          time: await run(command),
          rows: await contentsOf(db, ...TABLES),
          report: allJobs().at(-1).outcome.report,
        });
      expect(unbroken[1].rows).toEqual(original);

      const moments = fc.sample(fc.noBias(fc.integer({ min: 30, max: 99 })), {
        seed: 8,
        numRuns: KILLS * 10,
      });
      for (let [kills, round] = [0, 0]; kills < KILLS; round++) {
        const file = scratchPath(`round${round}.ka`);
        for (const [phase, command] of commands(file).entries()) {
          const { time, rows, report } = unbroken[phase];
          const earlier = allJobs().length;
          const next = () => (allJobs().length > earlier ? [...command, '--restart'] : command);
          const hasEnded = () => allJobs()[earlier]?.state === 'done';
          for (let tries = 0; !hasEnded(); tries++) {
            if (await run(next(), tries < 3 ? (time * moments.pop()) / 100 : 0)) continue;
            kills++;
            const kept = await contentsOf(db, ...TABLES);
            if (existsSync(file))
              expect((await verifyArchive(file, unwatchedTask())).report.isWhole).toBe(true);
            const inFile = existsSync(file) ? await contentsOf(withTextRows(connect(file)), ...TABLES) : [];
            expect(new Set([...kept, ...inFile])).toEqual(new Set(original));
          }
          expect(await contentsOf(db, ...TABLES)).toEqual(rows);
          if (phase === 0)
            expect(allJobs().at(-1).outcome.report).toMatchObject({ deleted: report.deleted, notFound: 0 });
        }
      }
    },
  );
});
