import { InvalidArgumentError, Option, type Command } from 'commander';

// Flags that several commands share, so that each is spelled and described once.

export const SOURCE_HELP = 'a saved connection, a postgres://, mysql:// or mariadb:// URL, or a SQLite file';

export interface SourceFlags {
  schema?: string;
  allowProduction?: boolean;
}

export function addSourceFlags(command: Command): Command {
  return command
    .option('--schema <name>', 'the default schema, on a server')
    .option('--allow-production', 'allow changes to a database that is marked as production');
}

export function wholeNumber(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

export const jsonFlag = (): Option => new Option('--json', 'print the report as one JSON object');
export const dryRunFlag = (): Option => new Option('--dry-run', 'say what would be done, and change nothing');
export const replaceFlag = (): Option =>
  new Option('--replace', 'allow an existing output to be overwritten');
export const readOnlyFlag = (): Option =>
  new Option('--read-only', 'open every database so that nothing can be changed');
