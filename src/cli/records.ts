import type { Command } from 'commander';
import { addFileFlags } from './file-flags';
import { detachFlag, dryRunFlag, jsonFlag, positiveNumber } from './flags';
import { lazyAction } from './lazy-action';
import { addRecordTools } from './record-tools';

export function addRecordsCommand(program: Command): void {
  const group = program
    .command('records')
    .description('look into record files, change their bytes, and run conversion jobs on them');
  addRecordTools(group);
  const layout = group
    .command('layout')
    .description("show a record field by field: offset, hex and value. It marks the fields that don't decode")
    .argument('<source>', 'a record file or a legacy table')
    .argument('[table]', 'which table, if it has several')
    .option('-n, --number <record>', 'which record (default: the first)', positiveNumber)
    .option('--invalid', 'the first record from there on that has an invalid field');
  addFileFlags(layout, true)
    .addOption(jsonFlag())
    .action(lazyAction(async () => (await import('./record-actions')).layout));
  group
    .command('post')
    .description('run a conversion job: filter some flat files, and post their fields to others')
    .argument('<job>', 'the job file')
    .addOption(dryRunFlag())
    .addOption(detachFlag())
    .addOption(jsonFlag())
    .action(lazyAction(async () => (await import('./record-actions')).post));
}
