import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { archived, contentsOf } from '../support/archives';
import { connect, lacksPublicData, newDatabase, scratchPath } from '../support/databases';
import { databaseOn, ENGINES, onEach, series, TEAMS } from '../support/engines';
import { KINSET, runKinset } from '../support/in-terminal';
import { chinookOn } from '../support/public-databases';
import { kinsetJson } from '../support/subsets';

describe.skipIf(lacksPublicData)('Chinook', () => {
  onEach(ENGINES, (engine) => {
    test(
      'the first year leaves, comes back, and fills a database of another engine',
      { timeout: 120_000 },
      async () => {
        const [db, file] = [await chinookOn(engine), scratchPath('2021.ka')];
        const [invoice, line, date, id] =
          engine === 'PostgreSQL'
            ? ['invoice', 'invoice_line', 'invoice_date', 'invoice_id']
            : ['Invoice', 'InvoiceLine', 'InvoiceDate', 'InvoiceId'];
        const before = await contentsOf(db, invoice, line);
        const report = kinsetJson(
          'archive',
          db.path,
          '--start',
          invoice,
          '--where',
          `${date}<'2022-01-01'`,
          '-o',
          file,
          '--delete',
        );
        expect(report).toMatchObject({ status: 0, rows: 1383, deleted: 83 + 454, withheld: 0 });
        expect(report.tables.find(({ name }) => name === invoice).deleted).toBe(83);
        expect(await contentsOf(db, invoice, line)).toHaveLength(before.length - 83 - 454);
        // The second invoice has four lines.
        expect(
          kinsetJson('restore', file, db.path, '--start', invoice, '--where', `${id} = 2`),
        ).toMatchObject({ status: 0, inserted: 5 });
        expect(kinsetJson('restore', file, db.path)).toMatchObject({
          status: 0,
          inserted: 532,
          present: 851,
        });
        expect(await contentsOf(db, invoice, line)).toEqual(before);

        const empty = await databaseOn(ENGINES[(ENGINES.indexOf(engine) + 1) % ENGINES.length]);
        const { stdout } = runKinset(['restore', file, empty.path, '--create', '--json'], {
          env: { KINSET_HOME: scratchPath('new-home') },
        });
        expect(JSON.parse(stdout)).toMatchObject({ inserted: 1383, discarded: 0, findings: [] });
        expect(runKinset(['compare', file, empty.path]).status).toBe(0);
      },
    );
  });
});

test('verify names the table that is damaged', async () => {
  const db = newDatabase(TEAMS);
  const verdictAfter = async (damage) => {
    const { path } = await archived(db, 'team');
    damage(path);
    const { status, stderr } = runKinset(['archives', 'verify', path]);
    return `${status} ${stderr.replace(path, '').trim()}`;
  };
  const running = (statement) => (path) => connect(path).run(statement);
  expect(await verdictAfter(running('VACUUM'))).toBe('0 is whole: 6 rows in 2 tables.');
  expect(await verdictAfter(running("UPDATE team SET city = '' WHERE id = 3"))).toBe(
    '1 is damaged, in team.',
  );
  expect(await verdictAfter(running('DROP TABLE player'))).toBe('1 is damaged, in player.');
  expect(await verdictAfter(running("DELETE FROM kinset_file WHERE name = 'for_deletion'"))).toBe(
    '1 is damaged, in kinset_file.',
  );
  expect(await verdictAfter((path) => truncateSync(path, 9000))).toMatch(/^1 is damaged/);
  expect(await verdictAfter(running('PRAGMA user_version = 2'))).toMatch(/^2 .*Upgrade kinset/);
});

test('a seal is the hash that the format describes', async () => {
  const { path } = await archived(
    newDatabase("CREATE TABLE t (a, b, c, d, e); INSERT INTO t VALUES (-7, 1.5, 'é', x'0aff', NULL)"),
    't',
  );
  const [[definition, hash]] = connect(path).rows(
    "SELECT sql, sha256 FROM sqlite_schema JOIN kinset_seals USING (name) WHERE name = 't'",
  );
  const text = `T${definition.length}:${definition}I1;I-7;F3ff8000000000000T1:éB0aff;N`;
  expect(hash).toBe(createHash('sha256').update(text).digest('hex'));
});

test('no output takes the place of an archive that has rows for deletion, or of any other file', async () => {
  const db = newDatabase(TEAMS);
  const [{ path }, other] = [await archived(db, 'team'), newDatabase(TEAMS)];
  const bytes = readFileSync(path);
  for (const command of [
    ['archive', db.path, '--start', 'team', '-o', path],
    ['archive', db.path, '--start', 'team', '-o', other.path],
    ['extract', db.path, '--start', 'team', '-o', path],
    ['convert', db.path, '--to', 'sqlite', '-o', path],
  ])
    expect(runKinset([...command, '--replace']).stderr).toMatch(/Choose another name/);
  expect(readFileSync(path).equals(bytes)).toBe(true);
  expect(runKinset(['sql', path, 'SELECT count(*) AS n FROM player', '--to', 'csv']).stdout).toMatch(
    /^n\s+3/,
  );
});

test('a file that cannot be written to its end deletes nothing', async () => {
  const db = await databaseOn(
    'PostgreSQL',
    `CREATE TABLE t (id INTEGER PRIMARY KEY, v TEXT); INSERT INTO t SELECT n, repeat('x', 500) FROM ${series('PostgreSQL', 8000)}`,
  );
  const file = scratchPath('full.ka');
  const command = [process.execPath, KINSET, 'archive', db.path, '--start', 't', '-o', file, '--delete'];
  const { status } = spawnSync('bash', ['-c', 'trap "" XFSZ; ulimit -f 1000; exec "$@"', '-', ...command]);
  expect([status, existsSync(file), await db.rows('SELECT count(*) FROM t')]).toEqual([2, false, [['8000']]]);
});

test('a gzipped archive serves as it did before', async () => {
  const db = newDatabase(TEAMS);
  const { path } = await archived(db, 'team', 'id < 3');
  const [file, packed] = [`${path}.gz`, gzipSync(readFileSync(path))];
  writeFileSync(file, packed);
  expect(runKinset(['archives', 'import', file]).status).toBe(0);
  expect(kinsetJson('archives', 'search', 'player', 'shirt > 71', '--file', '.gz').files).toMatchObject([
    { rows: 2 },
  ]);
  expect(kinsetJson('archives', 'delete', file, db.path)).toMatchObject({ deleted: 5 });
  expect(kinsetJson('restore', file, db.path, '--start', 'team', '--where', 'id = 2')).toMatchObject({
    inserted: 2,
  });
  expect(kinsetJson('restore', file, db.path)).toMatchObject({ inserted: 3 });
  expect(runKinset(['extract', db.path, '--start', 'team', '-o', file, '--replace']).status).toBe(2);
  writeFileSync(file, packed.subarray(0, -20));
  expect(runKinset(['archives', 'verify', file]).status).toBe(1);
});
