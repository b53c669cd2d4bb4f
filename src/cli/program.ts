import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { Command, Option } from 'commander';
import { shippedPath } from '../core/locations';
import { addAddressCommand } from './address';
import { addArchiveCommands } from './archive';
import { addArchivesCommand } from './archives';
import { addCompareCommand } from './compare';
import { addCompletionCommand } from './completion';
import { addConnectionsCommand } from './connections';
import { addControlCommand } from './control';
import { addConvertCommand } from './convert';
import { addCreateCommand } from './create';
import { addDefinitionsCommand } from './definitions';
import { examplesText } from './examples';
import { addExtractCommand } from './extract';
import { addInsertCommand } from './insert';
import { addJobsCommand } from './jobs';
import { addMaintainCommand } from './maintain';
import { tell } from './output';
import { addReconcileCommands } from './reconcile';
import { addReportCommand } from './record-tools';
import { addRecordsCommand } from './records';
import { addSampleCommand } from './sample';
import { addScanCommand } from './scan';
import { addSqlCommand } from './sql';
import { addWorkbenchCommands } from './workbench';

/** Every command takes it, though only the first one's help tells of it. */
function addDirectoryFlag(command: Command): void {
  const flag = new Option(
    '--directory <file>',
    'keep definitions and jobs in this file, to share them; every command takes it',
  );
  command.addOption(flag.hideHelp(command.parent !== null)).on('option:directory', (path: string) => {
    process.env.KINSET_DIRECTORY = resolve(path);
    if (!existsSync(path))
      tell(`There is no directory ${path} yet. It is made when something is first saved in it.`);
  });
  command.commands.forEach(addDirectoryFlag);
}

/** Commands would otherwise inherit the first one's leave to have them. */
function refuseExcessOperands({ commands }: Command): void {
  for (const command of commands) refuseExcessOperands(command.allowExcessArguments(false));
}

export function buildProgram(): Command {
  const { version, description } = JSON.parse(readFileSync(shippedPath('package.json'), 'utf8')) as Record<
    string,
    string
  >;
  const program = new Command('kinset')
    .description(`${description ?? ''}.`)
    .version(version ?? '')
    .enablePositionalOptions()
    .showSuggestionAfterError()
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error: /, 'kinset: ')) })
    .exitOverride();
  addWorkbenchCommands(program);
  addSqlCommand(program);
  addExtractCommand(program);
  addInsertCommand(program);
  addCreateCommand(program);
  addConvertCommand(program);
  addCompareCommand(program);
  addArchiveCommands(program);
  addArchivesCommand(program);
  addReconcileCommands(program);
  addControlCommand(program);
  addScanCommand(program);
  addRecordsCommand(program);
  addReportCommand(program);
  addAddressCommand(program);
  addMaintainCommand(program);
  addDefinitionsCommand(program);
  addJobsCommand(program);
  addConnectionsCommand(program);
  addSampleCommand(program);
  addCompletionCommand(program);
  program.addHelpText('afterAll', ({ command }) => examplesText(command));
  addDirectoryFlag(program);
  refuseExcessOperands(program);
  return program;
}
