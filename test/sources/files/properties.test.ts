import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { KinsetError } from '../../../src/core/errors';
import { RecordScope } from '../../../src/engines/records/record-scope';
import { readJobFile } from '../../../src/engines/records/job/job-file';
import { shapeOf } from '../../../src/sources/files/fixed/fixed-file';
import { readDefinitionFile } from '../../../src/sources/files/layouts/definition-file';
import { readLayout } from '../../../src/sources/files/layouts/read-layout';
import { openSource } from '../../../src/sources/open-source';
import { scratchPath } from '../../support/databases';
import { converted, described, ebcdic, hex, layoutWith } from '../../support/records';
import { fileWith } from '../../support/subsets';

const seed = 20_261_223;

const number = (digits, scale, isSigned) =>
  fc
    .bigInt({ min: isSigned ? 1n - 10n ** BigInt(digits) : 0n, max: 10n ** BigInt(digits) - 1n })
    .map((value) => {
      const text = String(value < 0n ? -value : value).padStart(scale + 1, '0');
      return (value < 0n ? '-' : '') + (scale > 0 ? `${text.slice(0, -scale)}.${text.slice(-scale)}` : text);
    });

/** A clause, the bytes that it takes by COBOL's rules, and its values. */
const elementary = fc.oneof(
  fc.integer({ min: 1, max: 12 }).map((size) => ({
    clause: `PIC X(${size})`,
    size,
    values: fc
      .stringMatching(new RegExp(`^[a-zA-Z,"é][a-z ,"ü]{0,${size - 1}}$`))
      .map((text) => text.trimEnd()),
  })),
  fc
    .tuple(
      fc.integer({ min: 1, max: 18 }),
      fc.integer({ min: 0, max: 6 }),
      fc.boolean(),
      fc.constantFrom('', 'COMP-3', 'COMP', 'COMP-5', 'SIGN LEADING', 'SIGN TRAILING SEPARATE'),
    )
    .map(([digits, wanted, signed, usage]) => {
      const [scale, isSigned] = [Math.min(wanted, digits - 1), signed || usage.startsWith('SIGN')];
      const size =
        usage === 'COMP-3'
          ? (digits >> 1) + 1
          : usage.startsWith('COMP')
            ? digits < 5
              ? 2
              : digits < 10
                ? 4
                : 8
            : digits + Number(usage.endsWith('SEPARATE'));
      return {
        clause: `PIC ${isSigned ? 'S' : ''}9(${digits - scale})${scale ? `V9(${scale})` : ''} ${usage}`,
        size,
        values: number(digits, scale, isSigned),
      };
    }),
  fc.constant({ clause: 'PIC -ZZ,ZZ9.99', size: 10, values: number(7, 2, true) }),
  fc.constant({ clause: 'COMP-2', size: 8, values: fc.integer().map((value) => String(value / 64)) }),
);

const layoutAndRows = fc
  .array(fc.tuple(fc.array(elementary, { minLength: 1, maxLength: 3 }), fc.integer({ min: 1, max: 3 })), {
    minLength: 1,
    maxLength: 4,
  })
  .chain((groups) => {
    const copybook = groups
      .map(
        ([fields, times], group) =>
          `05 G${group} OCCURS ${times}.\n${fields.map(({ clause }, index) => `10 F${group}-${index} ${clause}.\n`).join('')}`,
      )
      .join('');
    const cells = groups.flatMap(([fields, times], group) =>
      Array.from({ length: times }, (_, time) =>
        fields.map((field, index) => ({ ...field, name: `F${group}_${index}_${time + 1}` })),
      ).flat(),
    );
    return fc.record({
      copybook: fc.constant(`01 R.\n${copybook}`),
      cells: fc.constant(cells),
      rows: fc.array(fc.tuple(...cells.map(({ values }) => values)), { minLength: 1, maxLength: 6 }),
    });
  });

test('random values come back from random layouts, in any code page and framing', async () => {
  const property = fc.asyncProperty(
    layoutAndRows,
    fc.constantFrom('cp037', 'cp1141', 'latin1'),
    fc.constantFrom('fixed', 'rdw', 'bdw'),
    async ({ copybook, cells, rows }, encoding, framing) => {
      const line = (row) =>
        `${row.map((cell) => (/[",]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join()}\r\n`;
      const [csv, layout] = [
        [cells.map(({ name }) => name), ...rows].map(line).join(''),
        [layoutWith(copybook)],
      ];
      const source = described(fileWith(csv, 'rows.csv'), { allText: true, separator: ',', headerLine: 1 });
      const { bytes } = await converted(source, { format: 'fixed', records: { layout, encoding, framing } });
      const size = cells.reduce((sum, cell) => sum + cell.size, 0);
      expect(bytes.length).toBe(
        rows.length * (size + (framing === 'fixed' ? 0 : 4)) + (framing === 'bdw' ? 4 : 0),
      );
      const address = described(fileWith(bytes, 'records.dat'), { layout, encoding, framing });
      expect((await converted(address, { format: 'csv' })).text).toBe(csv);
      // A filter makes each value go through its codec, where a plain conversion takes the short way.
      expect((await converted(address, { format: 'csv', filter: '.T.' })).text).toBe(csv);
    },
  );
  await fc.assert(property, { seed, numRuns: 120 });
});

test.each(['csv', 'jsonl'])('the short way to %s and the usual one agree on random CSV', async (format) => {
  const texts = fc.constantFrom('', '""', 'a', ' é ', '"x,""y""\n"', 'back\\slash', 'a"b', '\t', '😀');
  const row = fc.tuple(
    texts,
    fc.constantFrom('', '1', '"-20"'),
    fc.constantFrom('', '1.50', '-0.00', '2', '3.1', '-0.25'),
    fc.constantFrom('""', '2020-02-29'),
    fc.constantFrom('0.5', '10', '-0.125'),
  );
  const text = `a,b,c,d,e\n${fc.sample(row, { seed, numRuns: 500 }).join('\n')}\n`;
  for (const bytes of [Buffer.from(text), Buffer.from(text.replaceAll('😀', 'ü'), 'latin1')]) {
    const path = fileWith(bytes, 'rows.csv');
    expect((await converted(path, { format })).text).toBe(
      (await converted(path, { format, filter: '.T.' })).text,
    );
  }
});

test.each(['csv', 'jsonl'])('the short way to %s and the codecs agree on random bytes', async (format) => {
  const copybook =
    '01 R. 05 A PIC S9(2)V9. 05 B PIC 99. 05 C PIC S9(2) COMP-3. 05 D PIC V999 COMP-3. 05 E PIC S9(10)V9 COMP. 05 F PIC X(3). 05 G COMP-1. 05 H INDEX.';
  const bytes = fc.array(
    fc.constantFrom(0, 0x01, 0x0c, 0x0d, 0x1f, 0x40, 0x6b, 0x7f, 0x99, 0xc1, 0xd0, 0xf0, 0xf5, 0xff),
    { minLength: 28_000, maxLength: 28_000 },
  );
  const address = described(fileWith(Buffer.from(fc.sample(bytes, { seed, numRuns: 1 })[0]), 'noise.dat'), {
    copybook,
    encoding: 'cp037',
    framing: 'fixed',
    onInvalid: 'null',
  });
  const [short, long] = [
    await converted(address, { format }),
    await converted(address, { format, filter: '.T.' }),
  ];
  expect([short.text, short.report.records]).toEqual([long.text, long.report.records]);
});

/** A good sample with a few of its bytes changed, dropped or repeated. */
function damaged(sample, pieces) {
  const edit = fc.tuple(
    fc.nat(),
    fc.nat(8),
    fc.oneof(fc.constantFrom('', ...pieces), fc.uint8Array({ maxLength: 3 })),
  );
  return fc.array(edit, { minLength: 1, maxLength: 4 }).map((edits) =>
    edits.reduce((bytes, [place, dropped, piece]) => {
      const at = place % (bytes.length + 1);
      return Buffer.concat([
        bytes.subarray(0, at),
        Buffer.from(piece),
        bytes.subarray(at + (dropped > 4 ? Buffer.from(piece).length : dropped)),
      ]);
    }, Buffer.from(sample)),
  );
}

async function fuzz(sample, pieces, read, numRuns = 600) {
  let refused = 0;
  const property = fc.asyncProperty(damaged(sample, pieces), async (bytes) => {
    try {
      await read(bytes);
    } catch (error) {
      if (!(error instanceof KinsetError)) throw error;
      expect(error.message).not.toMatch(/undefined|NaN|\[object/);
      refused++;
    }
  });
  await read(Buffer.from(sample));
  await fc.assert(property, { seed, numRuns });
  expect(refused).toBeGreaterThan(0);
}

const NUMBERS = ['0', '999999999', '-1', '40', '('];
const asLayout = (extension) => (bytes) => {
  const shape = shapeOf(readLayout([fileWith(bytes, `fuzz.${extension}`)]), {});
  const record = {
    bytes: Buffer.alloc(Math.min(shape.length, 1000), 0xf1),
    from: 0,
    to: Math.min(shape.length, 1000),
  };
  shape.inspect(record);
  shape.encode([]);
};

async function readWhole(address) {
  const source = await openSource(address);
  try {
    for await (const rows of source.stream({ table: (await source.catalog()).tables[0] }))
      expect(rows).not.toHaveLength(0);
  } finally {
    await source.close();
  }
}

test.each([
  [
    'cpy',
    "       01 R.\n         05 N PIC S9(4) COMP SYNC.\n         88 NONE VALUE 0 THRU 1.\n         05 T OCCURS 1 TO 3 DEPENDING ON N.\n           10 A PIC -$$,$$9.99.\n           10 B REDEFINES A PIC X(4) VALUE 'a''b'.\n         05 P PIC SVPP9 COMP-3.\n",
    ['.', ' OCCURS 9 ', ' REDEFINES T ', "'", '\n      -', 'P', 'V', '05'],
  ],
  [
    'pli',
    "DCL 1 R, 2 N FIXED BIN(15), 2 T(3 REFER(N), 0:1), 3 (A, B) PIC '(2)9V9T', 2 U UNION, 3 C CHAR(2) VAR, 3 D BIT(3), 2 F FLOAT DEC(6); /* end */",
    [',', ';', ')', '/*', "'", '3', ' UNION'],
  ],
  [
    'fmt',
    'TOPOFFSET,2\nA,5,C\nB,3,P,5\nC,8,D,mm/dd/yy\nD,6,N,2\nFILLER1,2\nEOR,2,B\n',
    [',', '\n', 'y', 'L'],
  ],
])('a damaged .%s gives only clear errors', (extension, sample, pieces) =>
  fuzz(sample, [...pieces, ...NUMBERS], asLayout(extension), 1500),
);

test.each([
  ['csv', 'Title\na;b;c\n1,5;"x ""y""";2020-01-02\n2;;\n', ['"', ';', ',', '\n', '\r', '\xff\xfe', '\0']],
  ['jsonl', '{"a":1.5,"b":"x\\"","c":[{"d":null}]}\n{"a":2e3}\n', ['"', '{', '}', '\\', ',', '\n', '1e999']],
])('a damaged .%s gives only clear errors', (extension, sample, pieces) =>
  fuzz(sample, pieces, (bytes) => readWhole(fileWith(bytes, `fuzz.${extension}`))),
);

test('a damaged .dmt, and damaged length words, give only clear errors', async () => {
  const data = fileWith('"a",1.5~b,2~', 'fuzz.txt');
  await fuzz(
    'Record Delimiter = 126\nField Delimiter = 044\nA,3\nB,,N,1\n',
    ['=', ' 0', '\n', ...NUMBERS],
    (bytes) => readWhole(described(data, { layout: [fileWith(bytes, 'fuzz.dmt')] })),
  );
  const layout = [layoutWith('01 R. 05 N PIC 9. 05 T PIC X OCCURS 3 DEPENDING ON N.')];
  const blocks = Buffer.concat([hex('00110000 00060000'), ebcdic('1a'), hex('00070000'), ebcdic('2bc')]);
  await fuzz(blocks, ['\0', '\0\0\0\0', '\x04'], (bytes) =>
    readWhole(described(fileWith(bytes, 'fuzz.dat'), { layout, encoding: 'cp037' })),
  );
});

test('a damaged dBASE file or memo file gives only clear errors', async () => {
  await converted(fileWith('a,b,c\nx,1.5,2020-01-02\ny,,\n', 'small.csv'), {
    format: 'dbase',
    output: scratchPath('small.dbf'),
  });
  const pieces = ['\0', '\xff', '\r', 'M', 'T', 'I', 'B', 'V', '0', 'L', 'F'];
  await fuzz(
    readFileSync(scratchPath('small.dbf')),
    pieces,
    (bytes) => readWhole(fileWith(bytes, 'fuzz.dbf')),
    1500,
  );
  const header = hex(
    `30 000101 01000000 4100 0500 ${'00'.repeat(20)} 4d${'00'.repeat(10)} 4d 00000000 04 ${'00'.repeat(15)} 0d`,
  );
  const table = fileWith(Buffer.concat([header, hex('20 01000000')]), 'memo.dbf');
  await fuzz(
    hex('00000002 0000 0008 00000001 00000002 6869'),
    ['\xff', '\0'],
    (bytes) => (fileWith(bytes, 'memo.fpt'), readWhole(table)),
  );
});

test('a damaged expression, definition or job gives only clear errors', async () => {
  const scope = new RecordScope([{ name: 'A', index: 0, type: { kind: 'text', declared: 'text' } }]);
  const source =
    'iif(val(A) / 2 > 1.5 .AND. !empty(A), str(round(-3, 1), 8, 2) & space(2), dtoc(ctod("1/2/03") + 9)) $ substr(A, 2)';
  await fuzz(
    source,
    ['(', ')', ',', '"', '.', '*', ...NUMBERS],
    (bytes) => scope.values(scope.filter(String(bytes)), [scope.rowFor(['77'], 1)], 'input'),
    1500,
  );
  await fuzz(
    'Database Type = ASCII\n* a remark\nPW.X = A & "b"\n',
    ['=', '"', '\n'],
    (bytes) => new RecordScope(scope.columns, readDefinitionFile(fileWith(bytes, 'fuzz.def'))),
  );
  await fuzz(readFileSync('profiles/sample-files/returns.job'), ['=', 'END\n', '(', '\n'], (bytes) =>
    readJobFile(fileWith(bytes, 'fuzz.job')),
  );
});
