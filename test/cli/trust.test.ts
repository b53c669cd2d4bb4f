import { existsSync, mkdirSync, readFileSync, statSync, truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { archived } from '../support/archives';
import { connect, newDatabase, scratchPath } from '../support/databases';
import { databaseOn, TEAMS } from '../support/engines';
import { open } from '../support/in-memory';
import { runKinset } from '../support/in-terminal';
import { layoutWith } from '../support/records';
import { PASSWORD } from '../support/server-processes';
import { extracted, fileWith } from '../support/subsets';

let last = 0;
const output = () => scratchPath(`output${++last}`);

const READERS = {
  browse: (source) => ['browse', source, 'team', '--batch'],
  sql: (source) => ['sql', source, 'SELECT * FROM team'],
  extract: (source) => ['extract', source, '--start', 'team', '-o', output()],
  archive: (source) => ['archive', source, '--start', 'team', '-o', output()],
  convert: (source) => ['convert', source, '--table', 'team', '--to', 'csv'],
  compare: (source) => ['compare', source, source],
  scan: (source) => ['scan', source],
  sizes: (source) => ['maintain', 'sizes', source],
};

test.each(Object.keys(READERS))(
  '%s leaves its source as it was, and makes none of a mistyped path',
  (name) => {
    const [{ path }, typo] = [newDatabase(TEAMS), scratchPath('mistyped.sqlite')];
    const state = () => [statSync(path).mtimeMs, readFileSync(path).toString('base64')];
    const before = state();
    expect([runKinset(READERS[name](path)).status, ...state()]).toEqual([0, ...before]);
    expect(runKinset(READERS[name](typo))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(typo),
    });
    expect(existsSync(typo)).toBe(false);
  },
);

test('nothing writes to a production connection without leave', async () => {
  const [db, other] = [
    newDatabase(TEAMS),
    newDatabase(`${TEAMS} INSERT INTO team VALUES (4, 'Voles', NULL)`),
  ];
  const [extract, archive] = [
    await extracted(other, { start: 'team' }),
    await archived(other, 'team', 'id > 0'),
  ];
  runKinset(['connections', 'add', 'live', db.path, '--production']);
  const before = readFileSync(db.path);
  for (const args of [
    ['sql', 'live', 'DELETE FROM player', '--commit'],
    ['edit', 'live', 'team', '--batch', '--command', 'CHANGE Otters Seals'],
    ['insert', extract.path, 'live'],
    ['restore', archive.path, 'live'],
    ['archive', 'live', '--start', 'team', '-o', output(), '--delete'],
    ['archives', 'delete', archive.path, 'live'],
    ['archives', 'load', archive.path, 'live', '--existing', 'replace'],
    ['maintain', 'script', 'live', '--utility', 'RO', '--run'],
  ]) {
    const { status, stdout, stderr } = runKinset(args);
    expect([status, stdout + stderr], args.join(' ')).toEqual([2, expect.stringContaining('production')]);
  }
  expect(readFileSync(db.path).equals(before)).toBe(true);
});

test('the command that a panel shows has no password', async () => {
  const app = await open(await databaseOn('PostgreSQL', TEAMS), { commands: '7.1' });
  await app.field('Start table', 'team');
  await app.field('File', output());
  await app.command('SHOW CMD');
  expect(app.screen).toContain('kinset extract postgres://postgres@');
  expect(app.screen).not.toContain(PASSWORD);
});

test('an import runs no exit and no Lua, and a file that is opened runs nothing', async () => {
  const [folder, mark] = [scratchPath('exits'), scratchPath('ran')];
  mkdirSync(folder);
  fileWith(`require('node:fs').writeFileSync(${JSON.stringify(mark)}, '');`, 'exits/SPY.cjs');
  const db = newDatabase(TEAMS);
  await open(db, { options: { exitFolder: folder } });
  const text = `CREATE REL R CHI main.player PAR main.team EXIT SPY (id = shirt);
CREATE CM M SRC team DEST team SRCTYPE K SPY = city, SRCTYPE X //--Lua
while true do end// = name;`;
  expect(runKinset(['definitions', 'import', fileWith(text), '--source', db.path]).status).toBe(0);
  const file = await extracted(newDatabase(TEAMS.replaceAll('team', 'club')), { start: 'club' });
  connect(file.path).run(`CREATE VIEW spy AS SELECT load_extension('${mark}')`);
  expect(runKinset(['sql', file.path, 'SELECT * FROM spy']).stderr).toMatch(/unsafe use|not authorized/i);
  expect(existsSync(mark)).toBe(false);
});

test('what is far beyond real use is refused in a line', () => {
  const nested = (inner, depth) => '('.repeat(depth) + inner + ')'.repeat(depth);
  const [rows, huge] = [fileWith('a\n1\n', 'rows.csv'), fileWith('')];
  truncateSync(huge, 40 << 20);
  const byLayout = (copybook) => ['convert', rows, '--layout', layoutWith(copybook), '--to', 'csv'];
  for (const [args, message] of [
    [byLayout('01 R PIC X(20000000).'), 'limit of 16,777,216 bytes'],
    [byLayout('01 R. 05 A OCCURS 999. 10 B PIC X OCCURS 999.'), 'limit of 32,767 columns'],
    [['convert', rows, '--filter', `${nested('1', 200)} = 1`, '--to', 'csv'], '100'],
    [['convert', rows, '--filter', `${'1 + '.repeat(1500)} 1 = 1`, '--to', 'csv'], 'at most 2000 words'],
    [['definitions', 'import', huge], 'the limit is 32 MB'],
    [
      ['definitions', 'import', fileWith(`CREATE REL R CHI a PAR b ${nested('a = b', 50_000)};`)],
      'line 1: This statement is nested too deep',
    ],
    [
      ['definitions', 'import', fileWith(`a: ${'['.repeat(50_000)}${']'.repeat(50_000)}`, 'deep.yaml')],
      'line 1: This is nested too deep',
    ],
  ]) {
    const { status, stderr } = runKinset(args);
    expect([status, stderr.trim().split('\n')]).toEqual([2, [expect.stringContaining(message)]]);
  }
});
