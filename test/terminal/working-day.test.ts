import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { fill } from '../support/control-tours';
import { connect, scratchPath } from '../support/databases';
import { databaseOn, TEAMS } from '../support/engines';
import { open } from '../support/in-memory';
import { KINSET } from '../support/in-terminal';
import { define } from '../support/subsets';

test('the script of a working day runs as the guide has it', async () => {
  const [db, folder] = [await databaseOn('PostgreSQL'), mkdtempSync(scratchPath('day'))];
  const [, script] = /```sh\n([^]*?)```/.exec(readFileSync('docs/working-day.md', 'utf8'));
  const env = { ...process.env, SHOP: db.path, KINSET_MASK_KEY: 'a secret for one working day' };
  const { status, stderr } = spawnSync(
    'sh',
    ['-c', `kinset() { "${process.execPath}" "${KINSET}" "$@"; }\n${script}`],
    { cwd: folder, env, encoding: 'utf8' },
  );
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/Different: [^]*Deleted [1-9][^]*verified 1 file[^]* 0 failed/),
  ]);
  const phones = connect(join(folder, 'test.sqlite')).rows('SELECT phone_number FROM customers').flat();
  expect([
    phones.length > 0,
    (await db.rows('SELECT "PHONE_NUMBER" FROM "CUSTOMERS"'))
      .flat()
      .filter((phone) => phone && phones.includes(phone)),
  ]).toEqual([true, []]);
}, 120_000);

test('the same day can be spent on panels', async () => {
  vi.stubEnv('KINSET_MASK_KEY', 'a secret for one working day');
  const db = await databaseOn(
    'PostgreSQL',
    `${TEAMS} ALTER TABLE player ADD email VARCHAR(40) DEFAULT 'someone@example.com'`,
  );
  const [extract, copy, before, fees] = ['day.kx', 'day.sqlite', 'before.sqlite', 'fees.csv'].map(
    scratchPath,
  );
  const app = await open(db);
  const process = async (option, values, text) => {
    await app.command(`=${option}`);
    await fill(app, values);
    await app.expectText(text);
  };
  await process('5', { Name: 'REDS', 'Start table': 'team' }, 'REDS');
  await app.command('END');
  await process('7.1', { 'Access definition': 'REDS', File: extract }, 'Extracted');
  await app.command('=SCAN');
  await app.press('F3', 'Enter');
  await process('7.2', { Destination: copy, 'Table map': 'MASKS', 'Create tables': 'Y' }, 'Inserted');
  expect(connect(copy).rows('SELECT DISTINCT email FROM player')).toEqual([
    [expect.not.stringContaining('someone')],
  ]);
  copyFileSync(copy, before);
  await app.command(`=CONNECT ${copy}; EDIT player`);
  await app.overtype({ row: ' 71 ', column: 'fee' }, '9');
  await process(`CONNECT ${db.path}; 8.2`, { Source: before }, 'Different: ');
  await process(
    '7.4',
    { Source: db.path, Table: 'player', 'Table map': '', Format: 'C', 'File or folder': fees },
    'Converted',
  );
  await process(
    '9.1',
    { 'Start table': 'team', Where: 'id = 1', File: scratchPath('day.ka'), 'Delete the rows': 'Y' },
    'will be deleted',
  );
  await app.type('DELETE\r');
  await app.expectText('and verified it. Deleted 3');
  await process('9.2', {}, '3 inserted');
  const sources = [
    { open: fees, items: { filed: 'fee' } },
    { table: 'player', items: { stored: 'fee' } },
  ].map((each) => ({ ...each, key: ['team_id'] }));
  define({
    kind: 'reconciliation',
    name: 'FEES',
    sources,
    rules: [{ name: 'same', check: 'filed = stored' }],
  });
  await process('R.2', { Reconciliation: 'FEES' }, ' 0 failed');
  vi.unstubAllEnvs();
});
