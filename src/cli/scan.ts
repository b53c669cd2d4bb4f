import type { Command } from 'commander';
import { addSourceFlags, jsonFlag, replaceFlag, SOURCE_HELP } from './flags';
import { lazyAction } from './lazy-action';

export function addScanCommand(program: Command): void {
  const command = program
    .command('scan')
    .description(
      'find the columns that look personal, by name and by sampled values, and draft a map that masks them',
    )
    .argument('<source>', `${SOURCE_HELP}, or an extract`)
    .option('--table <pattern>', 'only this table, or those that match')
    .option('--save <name>', 'save the draft as a table map')
    .option('-o, --output <file>', 'write the draft to a file, to edit and import')
    .option('--check', 'exit with status 1 if any column looks personal')
    .addOption(replaceFlag())
    .addOption(jsonFlag());
  addSourceFlags(command).action(lazyAction(async () => (await import('./scan-action')).runScan));
}
