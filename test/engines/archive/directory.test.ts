import { copyFileSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, test, vi } from 'vitest';
import { unwatchedTask } from '../../../src/core/task';
import { saveEntry } from '../../../src/directory/archive-entries';
import { definitionNamed } from '../../../src/directory/definitions';
import { readLanguage } from '../../../src/directory/transfer/read-language';
import { statementText } from '../../../src/directory/transfer/write-language';
import { changeCollection, checkedUnion } from '../../../src/engines/archive/collections';
import { indexPath } from '../../../src/engines/archive/dense-index';
import {
  changeEntry,
  dropEntry,
  entriesMatching,
  entryOf,
  importArchive,
  register,
} from '../../../src/engines/archive/registry';
import { searchArchives } from '../../../src/engines/archive/search';
import { logMatching } from '../../../src/engines/archive/usage';
import { openTarget } from '../../../src/engines/connections/connections';
import { archived, restored } from '../../support/archives';
import { cleanUp } from '../../support/clean-up';
import { newDatabase, scratchPath } from '../../support/databases';
import { databaseOn, TEAMS } from '../../support/engines';
import { open } from '../../support/in-memory';
import { runKinset } from '../../support/in-terminal';
import { access, kinsetJson } from '../../support/subsets';

const SALES = `CREATE TABLE sale (id INTEGER PRIMARY KEY, item CHAR(5), day DATE, note TEXT);
  INSERT INTO sale VALUES (205, 'AA001', '1998-02-28', NULL), (3000, 'CH006', '1998-03-01', ''), (3001, 'CH006', '1999-01-01', ''), (3398, 'ZZ009', '1999-12-31', printf('%300s', 'x'))`;

const archives = (...args) => runKinset(['archives', ...args]);

async function searched(where, settings, filter = {}) {
  const files = await searchArchives(
    entriesMatching(filter),
    { table: 'sale', where, ...settings },
    unwatchedTask(),
  );
  return files.map(({ result, rows, wasOpened }) => [result, rows, wasOpened].join(' '));
}

test('a dense index answers without the file, and a range only says no', async () => {
  access([
    {
      name: 'sale',
      columns: [
        { name: 'item', index: 'dense' },
        { name: 'id', index: 'sparse' },
        { name: 'note', index: 'dense' },
      ],
    },
  ]);
  const { report } = await archived(newDatabase(SALES), undefined, undefined, {
    definition: 'TEST',
    deletion: undefined,
  });
  expect(report.warnings).toEqual([
    'sale.note can have no dense index: it has a value of more than 254 bytes.',
  ]);
  const answers = {
    "item = 'CH006'": 'found 2 false',
    "item EQ 'CH007'": 'not found 0 false',
    "item = 'ch006'": 'not found 0 false',
    "NOT (item LIKE 'CH%' OR item IN ('AA001'))": 'found 1 false',
    "item = 'CH007' AND id > 0": 'not found 0 false',
    "item = 'CH006' AND id > 3000": 'found 1 true',
    'id = 100': 'not found 0 false',
    "day GE '1998_03_01' AND day LT '1999'": 'found 1 true',
    "day > '2000/01'": 'not found 0 false',
    "day = '1998/3'": 'found 1 true',
    "sale.day BETWEEN '1998_03' AND '1998' AND id > 0": 'found 1 true',
    "day IN ('1970', '1998.03') AND day NOT IN ('1971')": 'found 1 true',
  };
  for (const [where, answer] of Object.entries(answers))
    expect([where, ...(await searched(where))]).toEqual([where, answer]);
  expect(await searched("item = 'ch006'", { ignoreCase: true })).toEqual(['found 2 false']);
  expect(await searched('id = 3000', { indexesOnly: true })).toEqual(['unknown 0 false']);
  expect(await searched('id = 100', { indexesOnly: true })).toEqual(['not found 0 false']);
});

test('indexes are updated, results seed a list, and the log tells of it all', async () => {
  const db = newDatabase(SALES);
  const [one, other] = [await archived(db, 'sale', 'id <> 3000'), await archived(db, 'sale', 'id = 3000')];
  const saved = scratchPath('found.txt');
  const { stdout, stderr } = archives('search', 'sale', 'id = 3000', '--rows', '--save', saved);
  expect([stdout, stderr]).toEqual([
    expect.stringMatching(/3000 +CH006/),
    'Searched 2 archives, and opened 2: 1 found, 1 not found.\n',
  ]);
  expect(entriesMatching({ from: saved }).map(({ path }) => path)).toEqual([other.path]);
  expect(archives('update', one.path, '--index', 'sale.id').stdout).toContain(
    'sale.id has a dense index, from 205 to 3398.',
  );
  expect(await searched('id = 3000', {}, { file: one.path })).toEqual(['not found 0 false']);
  expect(archives('update', one.path, '--index', 'sale.note').stderr).toContain('more than 254 bytes');
  archives('update', one.path, '--drop-indexes', 'sale');
  expect(await searched('id = 3000', {}, { file: one.path })).toEqual(['not found 0 true']);
  const { entries } = kinsetJson('archives', 'log', '--file', basename(one.path));
  expect(entries.map(({ use, result }) => `${use} ${result}`)).toEqual([
    'ARCH done',
    'UPDA done',
    'SEAR 0 found',
    'UPDA failed',
    'UPDA done',
    'SEAR 0 found',
  ]);
});

test('a retention ends sooner only on purpose, and guards the indexes too', async () => {
  const { path } = await archived(newDatabase(SALES), 'sale', undefined, {
    retain: '7Y',
    indexes: ['sale.item'],
  });
  expect(archives('update', path, '--drop-indexes', 'sale').stderr).toContain('is retained until');
  await expect(changeEntry(path, { retain: 'none' })).rejects.toThrow('--shorten');
  await changeEntry(path, { retain: 'none', shorten: true });
  await importArchive(path, unwatchedTask());
  const index = indexPath(entryOf(path).id);
  expect(existsSync(index)).toBe(true);
  dropEntry(entryOf(path), true);
  expect([path, index].filter(existsSync)).toEqual([]);
  expect(logMatching({ use: 'RETN' })).toMatchObject([
    { result: 'refused' },
    { result: expect.stringMatching(/^\d{4}-.* to none$/) },
  ]);
});

test.each([
  ['public', true, true],
  ['readonly', true, false],
  ['private', false, false],
])("someone else's %s archive", async (security, mayUse, mayChange) => {
  const db = newDatabase(SALES);
  const file = await archived(db, 'sale', undefined, { security });
  saveEntry({ ...entryOf(file.path), owner: 'someone' });
  // The tests may run as root, who is the administrator.
  const uid = vi.spyOn(process, 'getuid').mockReturnValue(1000);
  cleanUp(() => uid.mockRestore());
  const succeeds = (work) =>
    work.then(
      () => true,
      () => false,
    );
  expect([entriesMatching({}).length > 0, (await restored(file, db)).state === 'done']).toEqual([
    mayUse,
    mayUse,
  ]);
  expect(await succeeds(openTarget({ address: file.path }).then(({ source }) => source.close()))).toBe(
    mayUse,
  );
  expect(await succeeds(changeEntry(file.path, { group: 'mine' }))).toBe(mayChange);
});

test('no row is deleted until the duplicate is whole', async () => {
  const db = newDatabase(SALES);
  const failed = await archived(db, 'sale', undefined, {
    deletion: 'now',
    duplicate: scratchPath('away/copy.ka'),
  });
  expect([failed.summary, db.value('SELECT count(*) FROM sale')]).toEqual([
    expect.stringContaining('no row was deleted'),
    4,
  ]);
  const duplicate = scratchPath('copy.ka');
  const { path, report } = await archived(db, 'sale', undefined, {
    deletion: 'now',
    duplicate,
    registerDuplicate: true,
  });
  expect([
    report.deleted,
    readFileSync(duplicate).equals(readFileSync(path)),
    entryOf(duplicate).forDeletion,
  ]).toEqual([4, true, 4]);
});

test('the entry of a file that has moved away is replaced only on purpose', async () => {
  const db = newDatabase(SALES);
  const { path: output } = await archived(db, 'sale');
  rmSync(output);
  expect((await archived(db, 'sale', undefined, { output })).summary).toContain(
    'replace the entry (--replace)',
  );
  expect((await archived(db, 'sale', undefined, { output, replace: true })).state).toBe('done');
});

test('a collection is its archives as one source', async () => {
  const table = (columns, ...rows) =>
    `CREATE TABLE sale (id INTEGER PRIMARY KEY, ${columns}); INSERT INTO sale VALUES ${rows}`;
  const collection = 'SALES.ALL';
  const old = await archived(
    newDatabase(table('amount DECIMAL(8,2), gone TEXT', "(2, 1.25, 'x')")),
    'sale',
    undefined,
    { collection },
  );
  const later = await archived(
    await databaseOn(
      'PostgreSQL',
      table('amount DECIMAL(10,0), day DATE NOT NULL, code UUID', "(1, 9999999999, '2020-01-01', NULL)"),
    ),
    'sale',
  );
  expect(archives('collect', collection, later.path, '--default-date', '1999-09-09').stderr).toBe(
    'SALES.ALL has 2 archives.\n',
  );
  expect(
    runKinset(['sql', collection, 'SELECT id, amount, gone, day FROM sale', '--to', 'csv']).stdout,
  ).toMatch(/^id,amount,gone,day\r\n2,1.25,x,1999-09-09\r\n1,9999999999(.00)?,,2020-01-01\r\n$/);
  expect(runKinset(['sql', collection, 'DELETE FROM sale', '--commit']).status).toBe(2);

  const same = await archived(newDatabase(table('AMOUNT DECIMAL(10,0)', '(3, 4)')), 'sale');
  expect(
    checkedUnion({ name: 'X', files: [old.path, same.path], defaultDate: '' }).catalog.tables[0].columns[1]
      .type.declared,
  ).toBe('DECIMAL(12,2)');
  const odd = await archived(newDatabase(table('amount TIMESTAMP', "(3, '2020-01-01 00:00:00')")), 'sale');
  expect(archives('collect', collection, odd.path).stderr).toMatch(
    /sale.amount is TIMESTAMP in .*, which does not go with DECIMAL/,
  );

  const { definition } = definitionNamed('collection', collection);
  expect(readLanguage(statementText(definition))).toEqual([{ line: 1, definition }]);
  dropEntry(entryOf(old.path), false);
  expect(definitionNamed('collection', collection).definition.files).toEqual([later.path]);
});

test('a collection takes more archives than SQLite attaches at once', async () => {
  const { path } = await archived(newDatabase(TEAMS), 'team', 'id = 1');
  const copies = Array.from({ length: 12 }, (_, at) => scratchPath(`copy${at}.ka`));
  for (const copy of copies) register((copyFileSync(path, copy), copy));
  changeCollection('MANY', { add: copies });
  expect(
    await (await open({ path: 'MANY' }, { commands: 'BROWSE team; JOIN player' })).window('T2'),
  ).toContain('1 of 24');
});
