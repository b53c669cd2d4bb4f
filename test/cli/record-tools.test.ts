import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { homePath } from '../../src/core/locations';
import { unwatchedTask } from '../../src/core/task';
import { runRecordTool } from '../../src/engines/records/tools/record-tool';
import { lacksPublicData, publicPath, scratchPath } from '../support/databases';
import { KINSET, runKinset } from '../support/in-terminal';
import { dataWith, layoutWith } from '../support/records';
import { fileWith } from '../support/subsets';

let last = 0;

/** What a tool writes, as Latin-1, or else what it says. */
function tool(name, input, ...flags) {
  const [path, output] = [
    typeof input === 'string' ? fileWith(Buffer.from(input, 'latin1')) : input.path,
    scratchPath(`written${++last}`),
  ];
  const { stderr, stdout, status } = runKinset(['records', name, path, ...flags, '-o', output]);
  return status === 2
    ? stderr
    : readFileSync(output, 'latin1') + (status === 1 ? ` ! ${stdout.trim().split('\n').at(-1)}` : '');
}

const [TEXT, FOUR] = ['ab1 \r\ncb2 \r\nbb3b\r\n', ['--record-length', '4']];

test.each([
  ['eol', ['--to', 'cr'], 'ab1 \rcb2 \rbb3b\r'],
  ['copy', ['--first', '2', '--last', '2', '--to', 'none'], 'cb2 '],
  ['select', ['--find', 'b', '--start', '3'], 'bb3b\r\n'],
  ['replace', ['--find', 'b', '--text', '', '--end', '3', '--to', 'none'], 'a1  c2  3  b'],
  ['replace', ['--find', "x'61'", '--text', 'XY', '--to', 'none'], 'XYb1cb2 bb3b'],
  ['resize', ['--length', '3', '--to', 'none'], 'ab1cb2bb3 ! More than blanks was cut off, 1 time.'],
  ['overlay', ['--start', '2', '--end', '3', '--text', 'Z', '--to', 'lf'], 'aZ  \ncZ  \nbZ b\n'],
  ['copy', ['--before', '3:1=1', '--after', "x'21'=4", '--skip', '1', '--to', 'none'], '2b2!3b3!'],
  ['overlay', ['--start', '4', '--text', 'ZZ'], 'kinset: Column 5 is beyond the record length 4.\n'],
])('%s %j', (name, flags, expected) => {
  expect(tool(name, TEXT, ...FOUR, ...flags)).toBe(expected);
});

test('a break in the sequence ends the input, or is dropped, kept, or the last to be looked for', async () => {
  const path = fileWith(Buffer.from('1d2c2c1c3c0c', 'hex'));
  const run = async (onBreak) => {
    const { written, breaks } = await runRecordTool(
      path,
      { tool: 'copy', recordLength: 1, sequence: ['1:1:P'], onBreak },
      {},
      unwatchedTask(),
    );
    return [written, breaks];
  };
  expect(await Promise.all(['end', 'drop', 'keep', 'stop-checking'].map(run))).toEqual([
    [3, 1],
    [4, 2],
    [6, 2],
    [6, 1],
  ]);
});

test('parameter records give moves and exits, and settings can be saved', () => {
  const exit = fileWith(
    'exports.record = (bytes, parameter) => (bytes.includes(parameter) ? null : bytes);',
    'dropping.cjs',
  );
  mkdirSync(homePath(), { recursive: true });
  writeFileSync(homePath('profile.yaml'), `options: { exitFolder: ${dirname(exit)} }`);
  const deck = fileWith('MOVE O C01 02 001\nCONS01H2A2B\nEXITIN dropping  cb\n');
  expect(tool('copy', TEXT, ...FOUR, '--parameters', deck)).toBe('*+1 \r\n*+3b\r\n');
  const output = scratchPath('saved.txt');
  runKinset(['records', 'eol', fileWith(TEXT), '--to', 'lf', '-o', output, '--save', 'UNIX']);
  expect([
    runKinset(['records', 'run']).stdout,
    runKinset(['records', 'run', 'UNIX']).status,
    readFileSync(output, 'utf8'),
  ]).toEqual([expect.stringContaining('UNIX'), 0, 'ab1 \ncb2 \nbb3b\n']);
});

test('any bytes survive gaining and losing their line endings', async () => {
  const records = fc.integer({ min: 3, max: 9 }).chain((length) =>
    fc.array(fc.array(fc.constantFrom(0x0d, 0x0a, 0, 0x40), { minLength: length, maxLength: length }), {
      minLength: 1,
    }),
  );
  await fc.assert(
    fc.asyncProperty(records, async (all) => {
      const [bytes, recordLength, there, back] = [
        Buffer.from(all.flat()),
        all[0].length,
        scratchPath('there'),
        scratchPath('back'),
      ];
      await runRecordTool(
        fileWith(bytes),
        { tool: 'eol', recordLength, from: 'none', to: 'crlf' },
        { output: there, replace: true },
        unwatchedTask(),
      );
      await runRecordTool(
        there,
        { tool: 'eol', recordLength, to: 'none' },
        { output: back, replace: true },
        unwatchedTask(),
      );
      expect(readFileSync(back)).toEqual(bytes);
    }),
    { seed: 10, numRuns: 30 },
  );
});

test.skipIf(lacksPublicData)('an EBCDIC file with binary fields does too, and is guarded', () => {
  const path = publicPath(
    `carddemo/ebcdic/${readdirSync(publicPath('carddemo/ebcdic')).find((name) => name.includes('EXPORT'))}`,
  );
  const bytes = readFileSync(path, 'latin1');
  const added = tool('eol', { path }, '--record-length', '500', '--to', 'crlf');
  expect([
    /\r/.test(bytes),
    /\n/.test(bytes),
    added.length,
    tool('eol', added, '--record-length', '500', '--to', 'none') === bytes,
  ]).toEqual([true, true, 500 * 502, true]);
  expect(tool('eol', { path }, '--record-length', '501', '--to', 'lf')).toMatch(
    /250000 bytes, which is no multiple of the record length 501. Lengths that would fit: .*\b500\b/,
  );
  expect(tool('eol', added, '--record-length', '499', '--to', 'lf')).toContain('500');
  const copy = fileWith(TEXT);
  expect(runKinset(['records', 'eol', copy, '--to', 'lf', '-o', copy, '--replace']).stderr).toContain(
    'no tool overwrites',
  );
});

test('lines keep their own endings', () => {
  expect(tool('replace', 'ab\nb\r\nc', '--find', 'b', '--text', 'xy', '--end', '9')).toBe('axy\nxy\r\nc');
});

test.each(['unlimited', '4000000'])(
  'a file of several blocks comes out whole, with ulimit -v %s',
  (limit) => {
    const records = Array.from({ length: 30_000 }, (_, number) => String(number).padStart(349, '0'));
    const [path, output] = [dataWith(records.join('')), scratchPath(`ended-${limit}.dat`)];
    const kinset = (...args) =>
      execFileSync('sh', ['-c', `ulimit -v ${limit}; exec "$@"`, 'sh', process.execPath, KINSET, ...args], {
        stdio: 'pipe',
      });
    kinset('records', 'eol', path, '--record-length', '349', '--to', 'lf', '-o', output);
    expect(readFileSync(output, 'latin1') === `${records.join('\n')}\n`).toBe(true);
    const layout = layoutWith('01 R. 05 FILLER PIC X(344). 05 N PIC 9(5).');
    expect(
      String(kinset('convert', output, '--layout', layout, '--to', 'csv'))
        .split('\r\n')
        .slice(1, -1),
    ).toEqual(records.map((_, number) => String(number)));
  },
);
