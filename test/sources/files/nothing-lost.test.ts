import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { scratchPath } from '../../support/databases';
import { runKinset } from '../../support/in-terminal';
import { converted, dataWith, described, layoutWith, readAll, rowsOf } from '../../support/records';
import { fileWith } from '../../support/subsets';

const PAIR = '01 R. 05 A PIC X(4). 05 B PIC X(4).';
const NAMES = '01 R. 05 N PIC 9. 05 NM PIC X(5) OCCURS 0 TO 3 DEPENDING ON N. 05 TL PIC X(2).';
const KINDS =
  '01 R. 05 T PIC X. 05 BODY PIC X(6). 05 P REDEFINES BODY. 10 PNAME PIC X(6). 05 C REDEFINES BODY. 10 CNAME PIC X(6).';
const textIn = (path) => readFileSync(path, 'utf8');
const commit = (address, statement) => runKinset(['sql', address, '--commit', statement]);

describe('SQL on a file', () => {
  test('keeps long decimals, finds them, and refuses to reckon with them', () => {
    const path = fileWith('v\n12345678901234567.12\n-5.00\n', 'long.csv');
    commit(path, 'UPDATE long SET v = -12345678901234567.13 WHERE v = 12345678901234567.12');
    expect(textIn(path)).toBe('v\n-12345678901234567.13\n-5.00\n');
    expect(commit(path, 'UPDATE long SET v = v + 0.01').stderr).toContain('reckons with 15 digits');
    expect(textIn(path)).toBe('v\n-12345678901234567.13\n-5.00\n');
  });

  test('adds amounts as a person would', () => {
    const path = fileWith('v\n0.10\n0.20\n', 'cents.csv');
    expect(runKinset(['sql', path, 'SELECT sum(v) s FROM cents', '--to', 'csv']).stdout).toMatch(
      /^0\.3\r?$/m,
    );
    commit(path, 'UPDATE cents SET v = v + 0.20');
    expect(textIn(path)).toBe('v\n0.30\n0.40\n');
  });

  test('a trial fails where the commit would', () => {
    const address = described(dataWith('12\n'), { copybook: '01 R. 05 N PIC 99.' });
    expect(runKinset(['sql', address, 'UPDATE r SET n = -5']).stderr).toContain('has no sign');
    expect(runKinset(['sql', address, 'SELECT * FROM other']).stderr).toContain('There is only R.');
  });

  test('refuses a row that would not be read again', () => {
    expect(commit(fileWith('x\n1\n', 'one.csv'), 'INSERT INTO one VALUES (NULL)').stderr).toContain(
      'empty line',
    );
    const lines = described(dataWith('AAAABBBB\nCCCCDDDD\n'), { copybook: PAIR });
    expect(commit(lines, "UPDATE r SET a = 'x' || char(10)").stderr).toContain('line ending inside');
  });

  test('changes only the type of a record', () => {
    const path = dataWith('PALICE ');
    commit(described(path, { copybook: KINDS, when: ['P:T=P', 'C:T=C'] }), "UPDATE r SET t = 'C'");
    expect(textIn(path)).toBe('CALICE ');
  });
});

test('a header and a trailer are lines, even if their bytes would leave whole records', async () => {
  const path = dataWith('HDR 20240101\n', 'AAAABBBB\n'.repeat(3), 'TRL 00003\n');
  expect(await rowsOf(path, { copybook: PAIR, fileHeader: 1, fileTrailer: 1 })).toEqual(
    Array(3).fill(['AAAA', 'BBBB']),
  );
});

test('a character that two fields share is invalid', async () => {
  await expect(rowsOf(dataWith('JOSÉBBBB\nCCCCDDDD\n'), { copybook: PAIR })).rejects.toThrow(
    'whole character',
  );
});

test('a header that could be a title is asked about, and added zeros are told of', async () => {
  await expect(rowsOf(fileWith('name,\nAlice,x\nBob,y\n', 'doubt.csv'))).rejects.toThrow('--header-line');
  const { notices } = await readAll(fileWith('ver,x\n1.1,a\n1.10,b\n', 'versions.csv'));
  expect(notices.join()).toContain('ver as numbers that all get 2 decimals');
});

describe('records that are written again', () => {
  const padded = () => described(dataWith('1ALICEBOBBYCAROLZZ2DAVIDEMILYFRANKYY'), { copybook: NAMES });

  test('have tight arrays in a framing that has those', async () => {
    const { text } = await converted(padded(), { format: 'fixed', records: { framing: 'lines' } });
    expect(text).toBe('1ALICEZZ\n2DAVIDEMILYYY\n');
  });

  test('keep nothing of a masked field that is unused or invalid', () => {
    const maps = [1, 2, 3].flatMap((each) => ['--map', `NM_${each}=MASK(NM_${each})`]);
    expect(runKinset(['convert', padded(), ...maps, '--to', 'fixed']).stdout).toMatch(
      /^1\w{5} {10}ZZ2\w{10} {5}YY$/,
    );
    const invalid = described(dataWith('A1234X'), {
      copybook: '01 R. 05 S PIC X. 05 N PIC 9(5).',
      onInvalid: 'null',
    });
    expect(runKinset(['convert', invalid, '--map', 'N=MASK(N)', '--to', 'fixed']).stdout).toBe('A     ');
  });
});

test('bytes that fields share are minded in an extract too', () => {
  const [address, file] = [described(dataWith('PALICE '), { copybook: KINDS }), scratchPath('kinds.kx')];
  runKinset(['extract', address, '--start', 'R', '-o', file]);
  const mapped = (entry) => runKinset(['convert', file, '--map', entry, '--to', 'csv']);
  expect(mapped('PNAME=MASK(PNAME)')).toMatchObject({ status: 2, stdout: '' });
  expect(mapped('PNAME=NULL').stderr).toContain('shares its bytes with BODY and CNAME');
});

test('no output replaces a file that is read', () => {
  const [path, layout] = [dataWith('AAAABBBB'), layoutWith(PAIR)];
  const commands = [
    ['extract', '--start', 'R'],
    ['sql', 'SELECT 1'],
    ['convert', '--to', 'csv'],
    ['convert', '--to', 'sqlite'],
  ];
  for (const [command, ...rest] of commands)
    for (const output of [path, layout])
      expect(
        runKinset([command, path, ...rest, '--layout', layout, '-o', output, '--replace']).stderr,
      ).toContain('is the source');
  expect([textIn(path), textIn(layout)]).toEqual(['AAAABBBB', PAIR]);
});
