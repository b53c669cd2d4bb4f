import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { shippedPath } from '../core/locations';
import { addConnectionsCommand } from './connections';
import { addSampleCommand } from './sample';
import { addSqlCommand } from './sql';
import { addWorkbenchCommands } from './workbench';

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
  addConnectionsCommand(program);
  addSampleCommand(program);
  return program;
}
