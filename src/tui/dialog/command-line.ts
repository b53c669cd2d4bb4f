import { abbreviates } from '../../core/abbreviation';
import { KinsetError } from '../../core/errors';
import { unknownName } from '../../core/names';
import { Operands } from './operands';
import { commandName, type CommandDefinition } from './panel-definition';

export interface ParsedCommand {
  command: CommandDefinition;
  operands: Operands;
}

function usageOf(command: CommandDefinition): string {
  return [commandName(command), command.operands].filter(Boolean).join(' ');
}

export function findCommand(
  commands: readonly CommandDefinition[],
  text: string,
): CommandDefinition | undefined {
  const [word = ''] = text.trim().split(/\s/);
  return commands.find((command) =>
    [command.name, ...command.aliases].some((name) => abbreviates(word, name)),
  );
}

export function parseCommand(
  commands: readonly CommandDefinition[],
  text: string,
): ParsedCommand | undefined {
  const command = findCommand(commands, text);
  return command && { command, operands: new Operands(text.replace(/^\s*\S+\s*/, ''), usageOf(command)) };
}

export function unknownCommand(
  commands: readonly CommandDefinition[],
  text: string,
  lineCommands: readonly { name: string }[],
): Error {
  const [word = ''] = text.split(/[\s:]/);
  if (lineCommands.some(({ name }) => name === text.toUpperCase())) {
    return new KinsetError(
      `${text.toUpperCase()} is a line command. Type it in the field at the left of a line.`,
    );
  }
  const error = unknownName(
    `${word.toUpperCase().slice(0, 30)} is not a command here.`,
    word,
    commands.map(commandName),
  );
  if (!error.message.endsWith('?')) error.message += ' HELP COMMANDS lists them.';
  return error;
}

/** The line with its last word completed as far as the candidates agree, and those candidates. */
export function complete(
  line: string,
  commands: readonly CommandDefinition[],
  names: () => readonly string[],
): { line: string; candidates: string[] } {
  const current = line.slice(line.lastIndexOf(';') + 1).trimStart();
  const word = /[^\s(,]*$/.exec(current)?.[0] ?? '';
  const keywords = findCommand(commands, current)?.operands?.match(/\b[A-Z]\w*/g) ?? [];
  const choices =
    word === current
      ? commands.map(commandName)
      : [...keywords.map((name) => name.toUpperCase()), ...names()];
  const candidates = [...new Set(choices)].filter((choice) =>
    choice.toLowerCase().startsWith(word.toLowerCase()),
  );
  let shared = candidates[0] ?? word;
  for (const candidate of candidates) {
    while (!candidate.toLowerCase().startsWith(shared.toLowerCase())) shared = shared.slice(0, -1);
  }
  if (candidates.length === 1) shared = /\s/.test(shared) ? `"${shared}" ` : `${shared} `;
  return { line: line.slice(0, line.length - word.length) + shared, candidates };
}
