import { resolve } from 'node:path';
import type { Command } from 'commander';
import { KinsetError } from '../core/errors';
import { checkOutputPath } from '../core/output-file';
import type { ExtractRequest } from '../engines/subset/extract-request';
import { SqliteProcess } from '../sources/sqlite/child-process';
import { addProcessFlags, assignments, replaceFlag, SOURCE_HELP, type ProcessFlags } from './flags';
import { addMapFlags, mapSettingsFrom, type MapFlags } from './map-flags';

/** What extract and archive share. */
export interface SelectionFlags extends ProcessFlags {
  start?: string;
  where?: string;
  definition?: string;
  var?: Record<string, string>;
  rowList?: string;
  withCriteria?: boolean;
  rebuild?: boolean;
  output?: string;
  replace?: boolean;
}

export function checkSelection({ start, definition, output, dryRun }: SelectionFlags): void {
  if (start === undefined && definition === undefined)
    throw new KinsetError('Say where to begin: --start TABLE or --definition NAME.');
  if (output === undefined && !dryRun)
    throw new KinsetError('Name the file to write with -o FILE, or only count the rows with --dry-run.');
}

export function selectionFrom(flags: SelectionFlags): Omit<ExtractRequest, 'kind' | 'database'> {
  const { start, where, definition, withCriteria, rebuild, replace, dryRun } = flags;
  const [output, rowList] = [dryRun ? undefined : flags.output, flags.rowList].map((path) =>
    path === undefined ? path : resolve(path),
  );
  return { definition, start, where, variables: flags.var, rowList, withCriteria, rebuild, output, replace };
}

async function extract(address: string, flags: SelectionFlags & MapFlags): Promise<void> {
  checkSelection(flags);
  if (flags.output !== undefined) checkOutputPath(flags.output, flags.replace ?? false);
  SqliteProcess.keepSpare();
  const { databaseFrom, runRequest } = await import('./run-process');
  const { database, access } = databaseFrom(address, flags);
  const maps = await mapSettingsFrom(flags);
  const control = maps && !flags.dryRun ? (await import('../engines/jobs/jobs')).newControlPath() : undefined;
  await runRequest({ kind: 'extract', database, ...selectionFrom(flags), maps, control }, access, flags);
}

export function addSelectionFlags(command: Command): Command {
  return command
    .option(
      '--start <table>',
      'take rows of this table, their children, and the parents that all of them need',
    )
    .option('--where <sql>', 'the condition on the start table')
    .option(
      '--definition <name>',
      'take what an access definition describes; --start and --where then override its own',
    )
    .option(
      '--var <name=value>',
      "a value for one of the definition's variables, as SQL text (repeatable)",
      assignments,
    )
    .option(
      '--row-list <file>',
      "start from the rows whose keys are in this file, written as 1, 'a'; 2, 'b';",
    )
    .option('--with-criteria', "with a row list, also take the rows that meet the start table's criteria")
    .option('--rebuild', 'follow a foreign key that has changed since the definition was saved');
}

export function addExtractCommand(program: Command): void {
  const command = program
    .command('extract')
    .description('cut a set of related rows into a file; it only reads the source')
    .argument('<source>', SOURCE_HELP);
  addSelectionFlags(command)
    .option('-o, --output <file>', 'the extract file')
    .addOption(replaceFlag())
    .option('--exit-with-code', "make the report's return code the exit status");
  addProcessFlags(addMapFlags(command)).action(extract);
}
