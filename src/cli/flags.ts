import { InvalidArgumentError, Option, type Command } from 'commander';
import type { FileOptions } from '../core/record-layout';
import { addFileFlags } from './file-flags';

// Flags that several commands share, so that each is spelled and described once.

export const SOURCE_HELP =
  'a saved connection, a postgres://, mysql:// or mariadb:// URL, a legacy table, a record file or a SQLite file';

export const DESTINATION_HELP = `${SOURCE_HELP}, which is made if tables are to be created`;

export interface SourceFlags extends FileOptions {
  schema?: string;
  allowProduction?: boolean;
}

export function addSourceFlags(command: Command): Command {
  return addFileFlags(
    command.option('--schema <name>', 'the default schema, on a server').addOption(productionFlag()),
  );
}

export interface ProcessFlags extends SourceFlags {
  json?: boolean;
  dryRun?: boolean;
  detach?: boolean;
  exitWithCode?: boolean;
  /** With that, the status of a process that could not be done. */
  errorCode?: number;
}

export function addProcessFlags(command: Command): Command {
  return addSourceFlags(command).addOption(dryRunFlag()).addOption(detachFlag()).addOption(jsonFlag());
}

export interface CommitFlags {
  commitEvery?: number;
  discardLimit?: number;
}

export function addCommitFlags(command: Command): Command {
  return command
    .option('--commit-every <rows>', 'how many rows go into one transaction (default: 50000)', positiveNumber)
    .addOption(discardLimitFlag());
}

export const discardLimitFlag = (): Option =>
  new Option(
    '--discard-limit <rows>',
    'stop when this many rows have been discarded; 0 is no limit',
  ).argParser(wholeNumber);

export const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];

export function positiveNumber(text: string): number {
  if (wholeNumber(text) === 0) throw new InvalidArgumentError('It must be at least 1.');
  return Number(text);
}

/** Gathers a repeated NAME=VALUE. */
export function assignments(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const equals = text.indexOf('=');
  if (equals < 1) throw new InvalidArgumentError('It needs a name, then = and a value.');
  return { ...earlier, [text.slice(0, equals)]: text.slice(equals + 1) };
}

export function extrasFlag(): Option {
  return new Option(
    '--with <extras>',
    "also create triggers, views or definitions (the directory's keys and relationships), with commas between",
  ).argParser((text) => {
    const extras = text.split(',');
    if (!extras.every((extra) => ['triggers', 'views', 'definitions'].includes(extra)))
      throw new InvalidArgumentError('Choose from triggers, views and definitions.');
    return extras;
  });
}

export function wholeNumber(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

export const productionFlag = (): Option =>
  new Option('--allow-production', 'allow changes to a database that is marked as production');
export const detachFlag = (): Option =>
  new Option('--detach', 'run it in the background, where it outlives this terminal');
export const jsonFlag = (): Option => new Option('--json', 'print the report as one JSON object');
export const dryRunFlag = (): Option => new Option('--dry-run', 'say what would be done, and change nothing');
export const replaceFlag = (): Option =>
  new Option('--replace', 'allow an existing output to be overwritten');
export const readOnlyFlag = (): Option =>
  new Option('--read-only', 'open every database so that nothing can be changed');
export function addLimitFlags(command: Command): Command {
  return command
    .option('--skip <rows>', 'pass over so many rows first', wholeNumber)
    .option('--sample <fraction>', 'then take this share of them, evenly spread')
    .option('--nth <n>', 'then take every nth', positiveNumber)
    .option('--skip-nth <n>', 'then leave every nth out', positiveNumber)
    .option('--limit <rows>', 'then read at most so many', positiveNumber);
}

export const addOutputFlags = (command: Command): Command =>
  command
    .option('-o, --output <file>', 'the file to write')
    .addOption(replaceFlag())
    .addOption(dryRunFlag())
    .addOption(detachFlag())
    .addOption(jsonFlag());
