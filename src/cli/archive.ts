import { Option, type Command } from 'commander';
import { addSelectionFlags } from './extract';
import {
  addCommitFlags,
  addProcessFlags,
  DESTINATION_HELP,
  discardLimitFlag,
  jsonFlag,
  positiveNumber,
  repeated,
  SOURCE_HELP,
  wholeNumber,
} from './flags';
import { addLoadFlags } from './insert';
import { lazyAction } from './lazy-action';

const actions = () => import('./archive-actions');
const action = (name: keyof Awaited<ReturnType<typeof actions>>) =>
  lazyAction(async () => (await actions())[name]);

const RESTART_HELP = 'go on with the last such job on this file, or retry the rows that it left';

function addPacingFlags(command: Command): Command {
  return addProcessFlags(
    command
      .option(
        '--commit-every <rows>',
        'how many rows one transaction deletes (default and most: 5000)',
        positiveNumber,
      )
      .option('--pause <ms>', 'how long to wait after each transaction', wholeNumber)
      .option('--time-limit <seconds>', 'stop deleting after this long; a restart goes on', wholeNumber)
      .addOption(discardLimitFlag())
      .option('--restart', RESTART_HELP),
  );
}

export function addArchiveCommands(program: Command): void {
  const archive = program
    .command('archive')
    .description('write related rows to a sealed file, verify it, and only then delete them if asked')
    .argument('<source>', SOURCE_HELP);
  addSelectionFlags(archive)
    .option('-o, --output <file>', 'the archive file')
    .option('--replace', 'allow an archive to be overwritten, unless it has rows for deletion')
    .option(
      '--delete',
      "delete the start rows and their descendants, or the rows of a definition's DAA tables",
    )
    .addOption(new Option('--defer-delete', 'mark those rows for kinset archives delete').conflicts('delete'))
    .option('--row-limit <rows>', 'archive nothing if there are more rows', positiveNumber)
    .option('--group <name>', 'a label to keep in the file')
    .option('--description <text>', 'a line to keep in the file');
  addPacingFlags(archive).action(action('archive'));

  const restore = program
    .command('restore')
    .description('verify an archive, and put back those of its rows that a database lacks')
    .argument('<file>', 'an archive file')
    .argument('<destination>', DESTINATION_HELP)
    .option('--start <table>', 'only rows of this table, their children, and the parents that they need')
    .option('--where <sql>', "the condition on the start table, in SQLite's SQL");
  addProcessFlags(addCommitFlags(addLoadFlags(restore).option('--restart', RESTART_HELP))).action(
    action('restore'),
  );

  const archives = program.command('archives').description('check an archive, or do its deferred delete');
  archives
    .command('verify')
    .description('read all of an archive and check it against its seals; the exit status is 0 if it is whole')
    .argument('<file>', 'an archive file')
    .addOption(jsonFlag())
    .action(action('verify'));
  addPacingFlags(
    archives
      .command('delete')
      .description('verify an archive, and delete the rows that it has marked from the database')
      .argument('<file>', 'an archive file')
      .argument('<source>', 'the database that it came from')
      .option('--keep <table>', "leave this table's rows where they are (repeatable)", repeated),
  ).action(action('deleteRows'));
}
