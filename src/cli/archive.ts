import { InvalidArgumentError, Option, type Command } from 'commander';
import { listed } from '../core/wording';
import { SqliteProcess } from '../sources/sqlite/child-process';
import {
  actionCommitFlag,
  actionsFlag,
  addBatchFlags,
  addChoiceFlags,
  addDeletingFlags,
  indexFlag,
  securityFlag,
  switches,
  tableWhereFlag,
} from './archive-flags';
import { addSelectionFlags } from './extract';
import { addCommitFlags, addProcessFlags, DESTINATION_HELP, positiveNumber, SOURCE_HELP } from './flags';
import { addLoadFlags } from './insert';
import { lazyAction } from './lazy-action';
import { addMapFlags } from './map-flags';

const actions = () => import('./archive-actions');
export const archiveAction = (name: keyof Awaited<ReturnType<typeof actions>>) =>
  lazyAction(async () => (await actions())[name]);

const OBJECTS = ['relationships', 'indexes', 'views', 'triggers', 'types', 'functions'];

function objectKinds(text: string): string[] {
  if (!text.split(',').every((kind) => OBJECTS.includes(kind)))
    throw new InvalidArgumentError(`Choose from ${listed(OBJECTS)}.`);
  return text.split(',');
}

export function addArchiveCommands(program: Command): void {
  const archive = program
    .command('archive')
    .description('write related rows to a sealed file, verify it, and only then delete them if asked')
    .argument('<source>', SOURCE_HELP);
  addSelectionFlags(archive)
    .addOption(tableWhereFlag())
    .option('-o, --output <file>', 'the archive file')
    .option('--replace', 'allow an archive to be overwritten, unless it has rows for deletion')
    .option(
      '--delete',
      "delete the start rows and their descendants, or the rows of a definition's DAA tables",
    )
    .addOption(new Option('--defer-delete', 'mark those rows for kinset archives delete').conflicts('delete'))
    .option(
      '--delete-table <table=Y|N>',
      "whether a table's rows are for deletion in this run (repeatable)",
      switches,
    )
    .option('--row-limit <rows>', 'archive nothing if there are more rows', positiveNumber)
    .option(
      '--without <kinds>',
      `do not define these, with commas between: ${OBJECTS.join(', ')}`,
      objectKinds,
    )
    .option('--retain <period>', 'keep kinset from removing or replacing it: 30D, 7Y, a date or PERM')
    .option('--group <name>', 'a label to keep in the file')
    .option('--description <text>', 'a line to keep in the file')
    .option('--collection <name>', 'add it to this collection, which is made if need be')
    .addOption(indexFlag())
    .addOption(securityFlag())
    .option('--duplicate <file>', 'write and verify a second copy before a row is deleted')
    .option('--register-duplicate', 'put that in the directory too')
    .addOption(actionCommitFlag());
  addDeletingFlags(archive)
    .hook('preAction', () => SqliteProcess.keepSpare())
    .action(archiveAction('archive'));

  const restore = program
    .command('restore')
    .description('verify an archive, and put back those of its rows that a database lacks')
    .argument('<file>', 'an archive file')
    .argument('<destination>', DESTINATION_HELP);
  addChoiceFlags(restore)
    .option('--subset <file>', 'keep the selected rows as an archive of their own')
    .addOption(actionsFlag());
  addProcessFlags(addBatchFlags(addCommitFlags(addMapFlags(addLoadFlags(restore))))).action(
    archiveAction('restore'),
  );
}
