import { describe, expect, test } from 'vitest';
import { compared } from '../support/comparisons';
import { lacksPublicData, publicPath, scratchPath } from '../support/databases';
import { databaseOn, ENGINES } from '../support/engines';
import { openKinset, runKinset } from '../support/in-terminal';
import { chinookOn } from '../support/public-databases';
import { inserted, kinsetJson } from '../support/subsets';

describe.skipIf(lacksPublicData)('CardDemo', () => {
  const twins = (ebcdic, ascii, copybook, ...flags) =>
    kinsetJson(
      'compare',
      publicPath(`carddemo/ebcdic/AWS.M2.CARDDEMO.${ebcdic}.PS`),
      publicPath(`carddemo/ascii/${ascii}.txt`),
      '--layout',
      publicPath(`carddemo/copybooks/${copybook}.cpy`),
      ...flags,
    );

  test('the account twins differ in one zip code, and the customer twins in nothing', () => {
    const report = scratchPath('accounts.csv');
    expect(
      twins(
        'ACCTDATA',
        'acctdata',
        'CVACT01Y',
        '--key',
        'ACCT_ID',
        '-o',
        scratchPath('accounts.kc'),
        '--report',
        report,
      ).tables,
    ).toEqual([
      expect.objectContaining({
        equal: 49,
        changed: 1,
        only1: 0,
        only2: 0,
        changedColumns: { ACCT_ADDR_ZIP: 1 },
      }),
    ]);
    expect(
      runKinset(['compare', scratchPath('accounts.kc'), '--format', 'side-diff', '--rows', 'direct']).stdout,
    ).toMatch(/ACCT_ID +KEY 49\nACCT_ADDR_ZIP +1 /);
    expect(
      twins('CUSTDATA', 'custdata', 'CVCUS01Y', '--encoding', 'cp037', '--encoding2', 'latin1'),
    ).toMatchObject({ status: 0, tables: [{ equal: 50 }] });
  });
});

const pairsOf = (items) =>
  items.flatMap((one) => items.flatMap((other) => (one === other ? [] : [[one, other]])));

describe.skipIf(lacksPublicData)('Chinook', { timeout: 180_000 }, () => {
  test('copied by kinset, it is equal in all six directions', async () => {
    const [original, file] = [await chinookOn('SQLite'), { path: scratchPath('chinook.kx') }];
    runKinset(['convert', original.path, '--to', 'extract', '-o', file.path]);
    const copies = [original, await databaseOn('PostgreSQL'), await databaseOn('MariaDB')];
    for (const copy of copies.slice(1)) await inserted(file, copy, { create: true });
    for (const [one, other] of pairsOf(copies)) {
      const { isEqual, tables } = await compared(one, other);
      expect([isEqual, tables.length, tables.reduce((sum, { equal }) => sum + equal, 0)]).toEqual([
        true,
        11,
        15_607,
      ]);
    }
  });

  test('the published ones differ in just what direct queries show', async () => {
    const published = [];
    for (const engine of ENGINES) published.push({ engine, ...(await chinookOn(engine)) });
    const seen = [];
    for (const [one, other] of pairsOf(published).filter(([a, b]) => a.engine > b.engine)) {
      const { tables, findings } = await compared(one, other);
      expect([tables.length, findings]).toEqual([11, []]);
      for (const { name, name2, changed, changedColumns, only1, only2 } of tables) {
        const [ones, others] = [
          await one.rows(`SELECT * FROM ${name} ORDER BY 1, 2`),
          await other.rows(`SELECT * FROM ${name2} ORDER BY 1, 2`),
        ];
        const apart = ones
          .map((row, at) => row.filter((value, place) => value !== others[at][place]).length)
          .filter(Boolean);
        const total = (counts) => counts.reduce((sum, count) => sum + count, 0);
        expect([changed, total(Object.values(changedColumns)), only1, only2], name).toEqual([
          apart.length,
          total(apart),
          0,
          0,
        ]);
        if (changed > 0) seen.push(`${one.engine} ${other.engine} ${name} ${JSON.stringify(changedColumns)}`);
      }
    }
    // PostgreSQL's script trims the blank after Edinburgh, and MariaDB's reads a backslash as an escape.
    expect(seen.filter((text) => text.startsWith('SQLite'))).toEqual([
      'SQLite PostgreSQL Customer {"City":1}',
      'SQLite PostgreSQL Invoice {"BillingCity":7}',
      'SQLite MariaDB Track {"Name":4}',
    ]);
  });

  test('one changed line marks its ancestors, and the terminal leads from the summary to its value', async () => {
    const [before, after] = [{ path: publicPath('chinook/chinook.sqlite') }, await chinookOn('SQLite')];
    after.run('UPDATE InvoiceLine SET Quantity = 7 WHERE InvoiceLineId = 650');
    const { tables, path } = await compared(before, after);
    expect(
      Object.fromEntries(tables.filter(({ related }) => related).map(({ name, related }) => [name, related])),
    ).toEqual({
      ...{ Invoice: 1, Customer: 1, Employee: 3, Track: 1, Album: 1, Artist: 1, Genre: 1, MediaType: 1 },
    });
    const app = await openKinset(['browse', path]);
    await app.expectText('Different: 1 row changed.');
    await app.lineCommand('C', { row: ' Customer ' });
    await app.lineCommand('I', { row: 'Gonçalves' });
    await app.expectMessage('Changed below it: InvoiceLine (1 row).');
    await app.command('JOIN Invoice; ONLY REL; JOIN InvoiceLine');
    expect([
      app.line('R   12        121'),
      app.line(/D {3}1 +650 .*> +1\b/),
      app.line(/D {3}2 +650 .*> +7\b/),
    ]).not.toContain(undefined);
  });
});
