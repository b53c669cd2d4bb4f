import { readdirSync, readFileSync } from 'node:fs';
import { Decimal } from 'decimal.js';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { lacksPublicData, publicPath, scratchPath } from '../../support/databases';
import { runKinset } from '../../support/in-terminal';
import { converted, described, exactObjects, readAll, rowsOf } from '../../support/records';

const text = (file) => readFileSync(publicPath(file), 'utf8');
const ebcdicFile = (name) => publicPath(`carddemo/ebcdic/AWS.M2.CARDDEMO.${name}`);
const copybook = (name) => [publicPath(`carddemo/copybooks/${name}.cpy`)];

const CARDDEMO = [
  ['ACCTDATA.PS', 'acctdata', 'CVACT01Y', 50],
  ['CARDDATA.PS', 'carddata', 'CVACT02Y', 50],
  ['CARDXREF.PS', 'cardxref', 'CVACT03Y', 50],
  ['CUSTDATA.PS', 'custdata', 'CVCUS01Y', 50],
  ['DALYTRAN.PS', 'dailytran', 'CVTRA06Y', 300],
  ['DALYTRAN.PS.INIT', undefined, 'CVTRA06Y', 1],
  ['DISCGRP.PS', 'discgrp', 'CVTRA02Y', 51],
  ['TCATBALF.PS', 'tcatbal', 'CVTRA01Y', 50],
  ['TRANCATG.PS', 'trancatg', 'CVTRA04Y', 18],
  ['TRANTYPE.PS', 'trantype', 'CVTRA03Y', 7],
  ['USRSEC.PS', undefined, 'CSUSR01Y', 10],
  ['EXPORT.DATA.PS', undefined, 'CVEXPORT', 500],
];

const EXPORT_KINDS = { CUSTOMER: 'C', ACCOUNT: 'A', TRANSACTION: 'T', 'CARD-XREF': 'X', CARD: 'D' };
const exportChoices = Object.entries(EXPORT_KINDS).map(
  ([name, code]) => `EXPORT-${name}-DATA:EXPORT-REC-TYPE=${code}`,
);

describe.skipIf(lacksPublicData)('CardDemo', () => {
  test('the daily transactions sum to the cent, and the ASCII twin gives the same CSV', () => {
    const layout = ['--layout', ...copybook('CVTRA06Y')];
    const { status, stdout, stderr } = runKinset([
      'convert',
      ebcdicFile('DALYTRAN.PS'),
      ...layout,
      '--encoding',
      'cp037',
      '--to',
      'csv',
    ]);
    const amounts = stdout
      .trimEnd()
      .split('\r\n')
      .slice(1)
      .map((line) => /,(-?\d+\.\d\d),/.exec(line)[1]);
    expect([status, stderr, amounts.length, amounts.filter((amount) => amount < 0).length]).toEqual([
      0,
      '',
      300,
      50,
    ]);
    expect(Decimal.sum(...amounts).toFixed()).toBe('104801.54');
    expect(
      runKinset(['convert', publicPath('carddemo/ascii/dailytran.txt'), ...layout, '--to', 'csv']).stdout,
    ).toBe(stdout);
  });

  test.each(CARDDEMO)(
    '%s has its records, and comes back byte for byte',
    async (name, twin, layout, count) => {
      const paths = [ebcdicFile(name), ...(twin ? [publicPath(`carddemo/ascii/${twin}.txt`)] : [])];
      const tables = [];
      for (const [index, path] of paths.entries()) {
        const options = { layout: copybook(layout), encoding: index === 0 ? 'cp037' : undefined };
        tables.push(await rowsOf(path, options));
        expect(tables[index]).toHaveLength(count);
        expect(
          (await converted(described(path, options), { format: 'fixed' })).bytes.equals(readFileSync(path)),
        ).toBe(true);
      }
      const differing = tables[0].flatMap((row, index) =>
        String(row) === String(tables.at(-1)[index]) ? [] : index + 1,
      );
      expect(differing).toEqual({ acctdata: [49], discgrp: [34] }[twin] ?? []);
    },
  );

  test('an ASCII file becomes its EBCDIC twin', async () => {
    const address = described(publicPath('carddemo/ascii/dailytran.txt'), { layout: copybook('CVTRA06Y') });
    const { bytes } = await converted(address, {
      format: 'fixed',
      records: { encoding: 'cp037', framing: 'fixed' },
    });
    expect(bytes.equals(readFileSync(ebcdicFile('DALYTRAN.PS')))).toBe(true);
  });

  test('the export file splits into its five kinds of record', async () => {
    const address = described(ebcdicFile('EXPORT.DATA.PS'), {
      layout: copybook('CVEXPORT'),
      when: exportChoices,
      split: true,
    });
    const { report } = await converted(address, { format: 'csv', output: scratchPath('kinds') });
    expect(report.tables.map(({ name, converted: rows }) => [name, rows])).toEqual([
      ['EXPORT_CUSTOMER_DATA', 50],
      ['EXPORT_ACCOUNT_DATA', 50],
      ['EXPORT_TRANSACTION_DATA', 300],
      ['EXPORT_CARD_XREF_DATA', 50],
      ['EXPORT_CARD_DATA', 50],
    ]);
    const { rows, names } = await readAll(scratchPath('kinds/EXPORT_TRANSACTION_DATA.csv'));
    expect(Decimal.sum(...rows.map((row) => row[names.indexOf('EXP_TRAN_AMT')])).toFixed()).toBe('104801.54');
  });

  test('a mask on a redefinition needs to know when that applies, and then changes no other byte', async () => {
    const [path, layout] = [ebcdicFile('EXPORT.DATA.PS'), copybook('CVEXPORT')];
    const request = { format: 'fixed', maps: { entries: ['EXP_CUST_LAST_NAME=MASK(EXP_CUST_LAST_NAME)'] } };
    await expect(converted(described(path, { layout }), request)).rejects.toThrow(
      /shares its bytes with EXPORT_RECORD_DATA/,
    );
    const [{ bytes }, old] = [
      await converted(described(path, { layout, when: exportChoices }), request),
      readFileSync(path),
    ];
    const changed = [...bytes.keys()].filter((at) => bytes[at] !== old[at]);
    expect(new Set(changed.map((at) => Math.floor(at / 500))).size).toBe(50);
    expect(changed.every((at) => old[at - (at % 500)] === 0xc3 && at % 500 >= 94 && at % 500 < 119)).toBe(
      true,
    );
  });
});

const SEGMENTS = ['STATIC-DETAILS:SEGMENT-ID=C,D', 'CONTACTS:SEGMENT-ID=P'];
const COBRIX = [
  ['test1_expected/test1', 'test1_copybook', 'test1_data'],
  ['test1b_expected/test1b', 'test1_copybook', 'test1_data'],
  ['test1a_expected/test1a', 'test1a_copybook', 'test1_data', { recordPrefix: 2, recordLength: 2202 }],
  ...['', '_trim_both', '_trim_left', '_trim_none', '_trim_right'].map((how) => [
    `test3_expected/test3${how}`,
    'test3_copybook',
    'test3_data',
    {},
    "SIGNATURE = 'S9276511'",
  ]),
  ...['test5', 'test5a'].map((name) => [
    `test5_expected/${name}`,
    'test5_copybook',
    'test5_data',
    { framing: 'rdw' },
  ]),
  ['test5_expected/test5c', 'test5_copybook', 'test5_data', { when: SEGMENTS }],
  ['test5_expected/test5b', 'test5_copybook', 'test5b_data', { framing: 'rdw', rdw: 'exclusive' }],
  ['test5_expected/test5d', 'test5d_copybook', 'test5b_data', { lengthField: 'RECORD-LENGTH+4' }],
  ['test6_expected/test6', 'test6_copybook', 'test6_data', { floats: 'ieee' }],
  ...['cp037', 'cp037_ext', 'cp273', 'cp500', 'cp1140', 'cp1141', 'cp1148'].map((page) => [
    `test9_expected/test9_${page}`,
    'test9_copybook',
    'test9_data',
    { encoding: page.replace('_ext', '') },
  ]),
  [
    'test13_expected/test13a',
    'test13a_file_header_footer',
    'test13a_data',
    { fileHeader: 10, fileTrailer: 12 },
  ],
  ['test14_expected/test14', 'test14_copybook', 'test14_data', { framing: 'rdw', when: SEGMENTS }],
  [
    'test16_expected/test16',
    'test16_fix_len_segments',
    'test16_data',
    { when: ['COMPANY:SEGMENT-ID=C', 'PERSON:SEGMENT-ID=P', 'PO-BOX:SEGMENT-ID=B'] },
  ],
  ['test19_display_num_expected/test19', 'test19_display_num', 'test19_display_num', { onInvalid: 'null' }],
  ['test21_expected/test21', 'test21_copybook', 'test21_data', { occurs: 'tight', encoding: 'latin1' }],
];

/** Without what is only presentation: added members, nulls, padding, and the spelling of numbers. */
function essence(value, scrub) {
  if (typeof value === 'string')
    return (
      scrub(value)
        .replace(/[ \0]+$/, '')
        .replace(/^ +/, '') || undefined
    );
  if (value === null) return undefined;
  if (Array.isArray(value)) return value.map((each) => essence(each, scrub));
  if ('digits' in value) return new Decimal(value.digits).toFixed();
  const own = Object.entries(value).filter(
    ([name]) => !/^(File_Id|Record_Id|Record_Byte_Length|Seg_Id\d)$/.test(name),
  );
  return Object.fromEntries(own.map(([name, each]) => [name, essence(each, scrub)]));
}

describe.skipIf(lacksPublicData)('Cobrix', () => {
  test.each(COBRIX.map((each) => [each[0], each]))(
    '%s',
    async (name, [, layout, folder, options = {}, where]) => {
      const path = publicPath(`cobrix/${folder}/${readdirSync(publicPath(`cobrix/${folder}`))[0]}`);
      const address = described(path, {
        layout: [publicPath(`cobrix/${layout}.cob`)],
        encoding: 'cp037',
        ...options,
      });
      const output = await converted(address, { format: 'jsonl', nested: true, where });
      // Its usual code page has only the characters that all share, and its others have blanks for some or all control characters.
      const scrub = (each) =>
        name.includes('test9')
          ? name.endsWith('cp037')
            ? each.replace(/[\p{Cc}\xa0\xad]/gu, ' ')
            : each.replace(/[\r\n\x7f-\x9f]/g, ' ')
          : each.replace(/[^ -~]/g, ' ');
      let ours = exactObjects(output.text).map((row) => essence(row, scrub));
      const published = exactObjects(text(`cobrix/${name}.txt`)).map((row) =>
        essence(row.RECORD ?? row, scrub),
      );
      if (/test6|test13a/.test(name))
        ours = ours.sort((a, b) =>
          a.ID ? a.ID - b.ID : a.COMPANY_ID.localeCompare(b.COMPANY_ID) || a.AMOUNT - b.AMOUNT,
        );
      // Ten blanks are no number, so they are NULL and not zero.
      if (name.endsWith('test19')) delete published[5].WS_AMOUNT_FRACTION;
      if (published.length !== 60) expect(ours).toHaveLength(published.length);
      for (const [index, row] of published.entries()) {
        // Binary that has more digits than its picture is a number here, and null there.
        const taxpayer = ours[index].STATIC_DETAILS?.TAXPAYER;
        if (taxpayer?.TAXPAYER_NUM >= 2 ** 31) delete taxpayer.TAXPAYER_NUM;
        expect(ours[index], `row ${index + 1}`).toEqual(row);
      }
      expect((await converted(address, { format: 'fixed' })).bytes.equals(readFileSync(path))).toBe(true);
    },
  );

  test('the blank and the invalid numbers of test19 are told apart', async () => {
    const [path, layout] = [
      publicPath('cobrix/test19_display_num/data.dat'),
      [publicPath('cobrix/test19_display_num.cob')],
    ];
    await expect(rowsOf(path, { layout })).rejects.toThrow(
      "record 7: WS-DATE-NUM at offset 0 holds X'C1C2C3C4C5404040'",
    );
    const { report, state } = await converted(described(path, { layout, onInvalid: 'null' }), {
      format: 'csv',
    });
    expect([state, report.records[0]]).toMatchObject(['findings', { blank: 3, invalid: 3 }]);
  });
});

describe.skipIf(lacksPublicData)('dBASE and CSV', () => {
  test.each(['cp1251', 'dbase_03', 'dbase_30', 'dbase_31', 'dbase_83', 'dbase_8b', 'vfp9_30_memo'])(
    '%s.dbf',
    async (name) => {
      const { fields, rows: published } = JSON.parse(text(`dbf/${name}.expected.json`));
      const { rows, names } = await readAll(publicPath(`dbf/${name}.dbf`));
      const comparable = (value, index) => {
        const letter = fields[index][1];
        return value === null
          ? null
          : 'NFIY'.includes(letter)
            ? Number(value)
            : letter === 'T'
              ? value.replace('T', ' ')
              : String(value);
      };
      expect(names.map((each) => each.replace(/^Point_ID_2$/, 'Point_ID'))).toEqual(
        fields.map(([each]) => each),
      );
      expect(rows.map((row) => row.map(comparable))).toEqual(published.map((row) => row.map(comparable)));
    },
  );

  test('the published records of dbase_83 agree, and a deleted record is read on request', async () => {
    const rows = await rowsOf(publicPath('dbf/dbase_83.dbf'));
    for (const index of [0, 9])
      expect(rows[index].slice(5, 9)).toEqual(
        parse(text(`dbf/dbase_83_record_${index}.yml`), { customTags: [], logLevel: 'silent' }).slice(5, 9),
      );
    const address = described(publicPath('dbf/vfp9_30_memo.dbf'), { deleted: true });
    expect((await converted(address, { format: 'jsonl', filter: 'deleted()' })).text).toMatch(
      /^\{"ID":2,.*\n$/,
    );
  });

  test('every case of csv-spectrum', async () => {
    const cases = readdirSync(publicPath('csv')).filter((name) => name.endsWith('.csv'));
    expect(cases).toHaveLength(11);
    for (const name of cases) {
      const { rows, names } = await readAll(publicPath(`csv/${name}`));
      const objects = rows.map((row) =>
        Object.fromEntries(names.map((each, index) => [each, row[index] ?? ''])),
      );
      expect(objects, name).toEqual(JSON.parse(text(`csv/${name.replace('.csv', '.json')}`)));
    }
  });

  test('a postal file has tabs and no header, and its codes keep their zeros', async () => {
    const { rows, notices } = await readAll(publicPath('postal/US.txt'));
    expect([rows.length, rows[0].length, rows.some(([, code]) => code === '00501')]).toEqual([
      41_483,
      12,
      true,
    ]);
    expect(notices).toEqual(['US.txt is read as utf-8, tabs, no header.']);
  });
});
