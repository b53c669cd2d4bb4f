import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { expect, test } from 'vitest';
import { cleanUp } from '../../support/clean-up';
import { compared } from '../../support/comparisons';
import { databaseOn, onEach, series, SERVERS } from '../../support/engines';

/** The same database through a relay that keeps what the server sends. */
async function overheard({ path }) {
  const [url, heard] = [new URL(path), []];
  const relay = createServer((client) => {
    const server = connect(Number(new URL(path).port), url.hostname);
    client.on('error', () => undefined).pipe(server);
    server
      .on('error', () => undefined)
      .on('data', (bytes) => heard.push(bytes))
      .pipe(client);
  }).listen(0, '127.0.0.1');
  await once(relay, 'listening');
  cleanUp(() => void relay.close());
  url.port = relay.address().port;
  return { path: `${url.href}?sslmode=disable`, heard };
}

onEach(SERVERS, (engine) => {
  test('equal rows do not cross the network', async () => {
    const rows = (change) =>
      databaseOn(
        engine,
        `CREATE TABLE t (id INTEGER PRIMARY KEY, note VARCHAR(20)); INSERT INTO t SELECT n, concat('row-', n, '.') FROM ${series(engine, 30_000)}; ${change}`,
      );
    const one = await overheard(await rows(''));
    const { first } = await compared(one, await rows("UPDATE t SET note = 'x' WHERE id IN (5, 20000)"));
    expect(first).toMatchObject({ equal: 29_998, changed: 2 });
    // One more row shows that the table is large.
    expect(String(Buffer.concat(one.heard)).match(/row-\d+\./g)).toEqual([
      'row-10001.',
      'row-5.',
      'row-20000.',
    ]);
  });
});
