import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { examplesOf } from '../../src/cli/examples';
import { buildProgram } from '../../src/cli/program';
import { KINSET, runKinset } from '../support/in-terminal';
import { define } from '../support/subsets';

const walk = (command) => [command, ...command.commands.flatMap(walk)];

test('every command has examples, and takes each of them', async () => {
  for (const example of new Set(
    walk(buildProgram()).flatMap((command) =>
      examplesOf(command).length > 0 ? examplesOf(command) : `${command.name()} has none`,
    ),
  )) {
    const [program, taken] = [buildProgram(), []];
    for (const command of walk(program)) command.action(() => taken.push(example));
    const words = example.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ''));
    await program.parseAsync(words.slice(1), { from: 'user' }).catch((error) => taken.push(error.message));
    expect([words[0], ...taken]).toEqual(['kinset', example]);
  }
  expect(runKinset(['jobs', 'wait', '--help']).stdout).toMatch(
    /\nExamples:\n {2}kinset jobs wait 7 --json\n$/,
  );
});

test('bash completes commands, flags, choices and names', () => {
  define({ kind: 'table-map', name: 'MASKS', tables: [{ name: 't' }] });
  const script = `kinset() { "${process.execPath}" "${KINSET}" "$@"; }; source <(kinset completion bash)
    tab() { COMP_WORDS=(kinset "$@") COMP_CWORD=$#; _kinset; echo "\${COMPREPLY[*]}"; }
    tab re; tab control v; tab convert x --table-; tab convert x --to j; tab insert --table-map ''; tab browse ''`;
  expect(execFileSync('bash', ['-c', script], { encoding: 'utf8' }).split('\n')).toEqual([
    'restore reconcile records report',
    'verify',
    '--table-map',
    'jsonl',
    'MASKS',
    '',
    '',
  ]);
});
