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

const listActions = () => import('./archive-list-actions');
const listAction = (name: keyof Awaited<ReturnType<typeof listActions>>) =>
  lazyAction(async () => (await listActions())[name]);

function addFilterFlags(command: Command): Command {
  return command
    .option('--file <text>', 'only archives whose path has this; in any filter, % stands for any text')
    .option('--description <text>', 'whose description has this')
    .option('--group <name>', 'of this group')
    .option('--user <name>', 'that this user registered')
    .option('--table <table>', 'that have this table')
    .option('--column <column>', 'that have this column')
    .option('--since <date>', 'written on this day or later, as YYYY-MM-DD')
    .option('--until <date>', 'written on this day or earlier')
    .addOption(jsonFlag());
}

function addDirectoryCommands(archives: Command): void {
  addFilterFlags(
    archives.command('list', { isDefault: true }).description('list the archives in the directory'),
  ).action(listAction('list'));
  addFilterFlags(
    archives
      .command('search')
      .description(
        'find the archives that have some rows; the exit status is 1 if none has, or one could not be read',
      )
      .argument('<table>', 'a table')
      .argument('<condition>', "in SQLite's SQL"),
  ).action(listAction('search'));
  archives
    .command('import')
    .description('verify archives from elsewhere, and put them in the directory')
    .argument('<files...>', 'archive files')
    .action(listAction('importFiles'));
  archives
    .command('drop')
    .description('take an archive out of the directory, unless it is retained')
    .argument('<file>', 'an archive file')
    .option('--with-file', 'remove the file too')
    .action(listAction('drop'));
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
    .option('--retain <period>', 'keep kinset from removing or replacing it: 30D, 7Y, a date or PERM')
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

  const archives = program
    .command('archives')
    .description('list, search and check archives, or do a deferred delete');
  addDirectoryCommands(archives);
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
