import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratchPath } from '../support/databases';
import { KINSET, runKinset } from '../support/in-terminal';
import { fileWith, kinsetJson } from '../support/subsets';

const kinset = (...args) => runKinset(['control', ...args]);

test('steps need no definition, and a failure names its check', () => {
  const item = `out=${fileWith('a\nb\n')}`;
  expect(kinset('capture', 'billing.export', item, '--max-uses', '1').stdout).toContain(
    createHash('sha256').update('a\nb\n').digest('hex'),
  );
  const verify = (...flags) => kinset('verify', 'ledger.load', item, '--from', 'billing.export', ...flags);
  expect([verify('--dry-run').status, verify().status]).toEqual([0, 0]);
  expect(verify('--report', 'expanded')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/FAILED uses \(360\)[^]*advice/),
    stderr: expect.stringContaining('Return code 3360'),
  });
  expect(
    [
      ['--exit-with-code'],
      ['--mode', 'report'],
      ['--mode', 'abort'],
      ['--cycle', 'x'],
      ['--cycle', 'x', '--mode', 'zero'],
      ['--check', 'all=report'],
    ].map((flags) => verify(...flags).status),
  ).toEqual([3360 % 256, 0, 2, 2, 0, 0]);
  expect(kinset('history', 'billing', '--detail').stdout).toContain('2 of 1, last by ledger.load');
  expect(kinset('uses').stdout).toMatch(/billing.export +out +ledger.load out/);
  const drafted = fileWith(kinset('draft', 'next.step', '--input', item).stdout, 'draft.yaml');
  expect(runKinset(['definitions', 'import', drafted]).status).toBe(0);
  expect(kinset('script', 'next.step').stdout).toContain('kinset control verify next.step || exit');
});

test('twenty steps that verify at once count their uses exactly', async () => {
  const item = `out=${fileWith('a')}`;
  kinset('capture', 'p', item, '--max-uses', '13');
  const statusOf = (at) =>
    new Promise((resolve) =>
      spawn(process.execPath, [KINSET, 'control', 'verify', `c${at % 10}`, item, '--from', 'p'], {
        stdio: 'ignore',
      }).on('exit', resolve),
    );
  const statuses = await Promise.all(Array.from({ length: 20 }, (_, at) => statusOf(at)));
  expect(statuses.toSorted()).toEqual([...Array(13).fill(0), ...Array(7).fill(1)]);
  expect(kinsetJson('control', 'history', 'p').runs[0].files[0].uses).toBe(13);
});

test('run verifies, runs and captures, even after a failure of the command', () => {
  const [input, output] = [fileWith('a'), scratchPath('written')];
  kinset('capture', 'p', `in=${input}`, '--max-uses', '1');
  const run = (script) =>
    kinset(
      'run',
      'c',
      '--input',
      `in=${input}`,
      '--from',
      'p',
      '--output',
      `out=${output}`,
      '--',
      'sh',
      '-c',
      script,
    );
  expect(run(`echo 1 | tee ${output}; exit 7`)).toMatchObject({ status: 7, stdout: '1\n' });
  expect(kinset('verify', 'd', `out=${output}`, '--from', 'c')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('FAILED command (345)'),
  });
  expect([run(`echo 2 > ${output}`).status, readFileSync(output, 'utf8')]).toEqual([1, '1\n']);
  const once = () =>
    kinset('run', 'w', '--cycle', '1', '--output', `out=${output}`, '--', 'sh', '-c', `echo 3 >> ${output}`)
      .status;
  expect([once(), once(), readFileSync(output, 'utf8')]).toEqual([0, 1, '1\n3\n']);
});
