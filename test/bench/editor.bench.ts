import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { connect } from '../support/databases';
import { InTerminal, openKinset, startKinset } from '../support/in-terminal';
import { median, peakMegabytes, report, reportRatio, sampleAt, timeKey, timeMoves } from './measure';

const [SMALL, LARGE] = [0.25, 520];

test('first rows on screen, against VisiData', async () => {
  expect(spawnSync('vd', ['--version']).status, 'Install VisiData: apt-get install visidata').toBe(0);
  const path = sampleAt(LARGE);
  const db = connect(path);
  console.log(`DETAILS has ${db.value('SELECT count(*) FROM DETAILS')} rows.`);
  const starters = {
    kinset: () => startKinset(['browse', path, 'DETAILS']),
    visidata: () =>
      new InTerminal('vd', ['--motd-url=', '+:DETAILS:0:0', path], {
        env: { HOME: process.env.KINSET_HOME },
      }),
  };
  const times = { kinset: [], visidata: [] };
  for (let round = 0; round < 3; round++) {
    for (const [name, start] of Object.entries(starters)) {
      const began = performance.now();
      const app = start();
      await app.until((screen) => /\b1001\b.*\b[A-Z]{2}\d{3}\b/.test(screen), 200_000);
      times[name].push(performance.now() - began);
      expect(app.exit).toBeUndefined();
      app.pty.kill('SIGKILL');
      await app.exited;
    }
  }
  reportRatio('first rows, to VisiData', median(times.kinset), median(times.visidata), 0.75);
});

test('moves on 2 million rows against 1,000, memory, and bytes for a typed character', async () => {
  const small = await timeMoves(await openKinset(['edit', sampleAt(SMALL), 'DETAILS']), 'ORDERS');
  const app = await openKinset(['edit', sampleAt(LARGE), 'DETAILS']);
  const large = await timeMoves(app, 'ORDERS');
  for (const name of Object.keys(small)) reportRatio(`${name}, large to small`, large[name], small[name], 2);
  report('peak MB resident, both processes', peakMegabytes(app.pty.pid), 200);

  await app.expectText(/of 2,\d{3},\d{3}/);
  await app.prepare('');
  let most = 0;
  for (const [index, character] of Array.from('typing').entries()) {
    const before = app.output.length;
    app.send(character);
    await app.until(() => app.lines[1].includes('typing'.slice(0, index + 1)) && app.cursor.x === 15 + index);
    most = Math.max(most, Buffer.byteLength(app.output.slice(before)));
  }
  report('bytes for a typed character', most, 100);

  await app.prepare('WHERE length(hex(zeroblob(9000 + ITEM_QUANTITY))) > 0; SORT ITEM_QUANTITY D');
  await timeKey(app, '\r', (screen) => screen.includes('Sorting'));
  report(
    'ms for Ctrl-C to stop a sort',
    await timeKey(app, '\x03', (screen) => screen.includes('Stopped')),
    1000,
  );
});
