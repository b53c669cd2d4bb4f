import { readFileSync } from 'node:fs';
import type { Command } from 'commander';
import { shippedPath } from '../core/locations';

/** The command that some words after kinset name, and the words that follow it. */
export function commandAt(program: Command, words: readonly string[]): { command: Command; rest: string[] } {
  const own = program.commands.find((each) => each.name() === words[0]);
  return own ? commandAt(own, words.slice(1)) : { command: program, rest: [...words] };
}

/** A command's own or, for one that only groups others, those of its first three. */
export function examplesOf(command: Command): string[] {
  let program = command;
  while (program.parent) program = program.parent;
  const all = readFileSync(shippedPath('profiles', 'examples.txt'), 'utf8').trim().split('\n');
  const own = all.filter((line) => commandAt(program, line.split(' ').slice(1)).command === command);
  return own.length > 0 ? own : command.commands.slice(0, 3).flatMap((each) => examplesOf(each).slice(0, 1));
}

export const examplesText = (command: Command): string =>
  `\nExamples:\n${examplesOf(command)
    .map((line) => `  ${line}`)
    .join('\n')}`;
