import { Option, type Command } from 'commander';
import { archiveAction } from './archive';
import {
  actionsFlag,
  addChoiceFlags,
  addDeletingFlags,
  indexFlag,
  RESTART_HELP,
  securityFlag,
} from './archive-flags';
import {
  addCommitFlags,
  addProcessFlags,
  DESTINATION_HELP,
  detachFlag,
  dryRunFlag,
  jsonFlag,
  repeated,
  replaceFlag,
} from './flags';
import { lazyAction } from './lazy-action';
import { addMapFlags } from './map-flags';

const listActions = () => import('./archive-list-actions');
const listAction = (name: keyof Awaited<ReturnType<typeof listActions>>) =>
  lazyAction(async () => (await listActions())[name]);

const FILE = ['<file>', 'an archive file'] as const;

function addPeriodFlags(command: Command): Command {
  return command
    .option('--file <text>', 'only archives whose path has this; in any filter, % stands for any text')
    .option('--user <name>', 'of this user')
    .option('--since <date>', 'from this day on, as YYYY-MM-DD')
    .option('--until <date>', 'up to this day')
    .addOption(jsonFlag());
}

function addFilterFlags(command: Command): Command {
  return addPeriodFlags(command)
    .option('--description <text>', 'whose description has this')
    .option('--group <name>', 'of this group')
    .option('--table <table>', 'that have this table')
    .option('--column <column>', 'that have this column')
    .option('--collection <name>', 'in this collection')
    .option('--from <file>', 'that a search has saved in this file');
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
      .argument('<condition>', "in SQLite's SQL")
      .option('--ignore-case', 'take capital and small ASCII letters for equal')
      .option('--indexes-only', 'open no archive, and call those unknown of which the indexes cannot tell')
      .addOption(new Option('--rows', 'print the rows that are found').conflicts(['indexesOnly', 'json']))
      .option('--save <file>', 'write the paths of those that have, or may have, such rows')
      .addOption(replaceFlag()),
  ).action(listAction('search'));
  archives
    .command('import')
    .description('verify archives from elsewhere, and put them in the directory')
    .argument('<files...>', 'archive files')
    .addOption(indexFlag())
    .addOption(securityFlag())
    .action(listAction('importFiles'));
  archives
    .command('update')
    .description("change an archive's indexes or its entry, and show them")
    .argument(...FILE)
    .addOption(indexFlag())
    .option('--drop-indexes <table>', "drop all of a table's indexes (repeatable)", repeated)
    .option('--group <name>', 'its label')
    .option('--description <text>', 'what it is')
    .addOption(securityFlag())
    .option('--retain <period>', 'its retention from today: 30D, 7Y, a date, PERM or none')
    .option('--shorten', 'allow the retention to end sooner')
    .action(listAction('update'));
  archives
    .command('drop')
    .description('take an archive out of the directory and its collections, unless it is retained')
    .argument(...FILE)
    .option('--with-file', 'remove the file too')
    .action(listAction('drop'));
  archives
    .command('collect')
    .description('make or change a collection: archives that its name opens as one source')
    .argument('<name>', 'a collection')
    .argument('[files...]', 'registered archives to add, in their order')
    .option('--remove', 'take those files out instead')
    .option('--default-date <date>', 'for a date column that an archive lacks, and that cannot be NULL')
    .option('--description <text>', 'what it is')
    .action(listAction('collect'));
  addPeriodFlags(archives.command('log').description('list what was done with archives'))
    .option('--use <kind>', 'only ARCH, SEAR, REST, BROW, DELE, SUBS, LOAD, CONV, IMPO, UPDA, RETN or DROP')
    .addOption(new Option('--mode <mode>', 'only what was run from there').choices(['shell', 'panel', 'job']))
    .action(listAction('log'));
}

export function addArchivesCommand(program: Command): void {
  const archives = program.command('archives').description('list, search, check and work with archives');
  addDirectoryCommands(archives);
  archives
    .command('verify')
    .description('read all of an archive and check it against its seals; the exit status is 0 if it is whole')
    .argument(...FILE)
    .addOption(jsonFlag())
    .action(archiveAction('verify'));
  archives
    .command('report')
    .description('print an archive as text')
    .argument(...FILE)
    .addOption(
      new Option('--show <what>', 'its counts, its access definition, the rows for deletion, or all rows')
        .choices(['summary', 'definition', 'deleted', 'all'])
        .default('summary'),
    )
    .option('-o, --output <file>', 'write it to a file')
    .addOption(replaceFlag())
    .action(archiveAction('report'));
  addDeletingFlags(
    archives
      .command('delete')
      .description('verify an archive, and delete the rows that it has marked from the database')
      .argument(...FILE)
      .argument('<source>', 'the database that it came from')
      .option('--keep <table>', "leave this table's rows where they are (repeatable)", repeated)
      .addOption(actionsFlag()),
  ).action(archiveAction('deleteRows'));
  addChoiceFlags(
    archives
      .command('subset')
      .description("write some of an archive's rows to a new one, which is not registered")
      .argument(...FILE),
  )
    .option('-o, --output <file>', 'the new archive')
    .addOption(replaceFlag())
    .addOption(dryRunFlag())
    .addOption(detachFlag())
    .addOption(jsonFlag())
    .action(archiveAction('subset'));
  const load = archives
    .command('load')
    .description(
      "verify an archive, insert all its rows by the fastest way, and renew the tables' statistics",
    )
    .argument(...FILE)
    .argument('<destination>', DESTINATION_HELP)
    .addOption(
      new Option('--existing <rows>', 'whether tables that have rows are refused, added to, or first emptied')
        .choices(['refuse', 'append', 'replace'])
        .default('refuse'),
    )
    .option('--create', 'build the tables that are missing')
    .option('--restart', RESTART_HELP);
  addProcessFlags(addCommitFlags(addMapFlags(load))).action(archiveAction('load'));
  archives
    .command('split')
    .description(
      "delete offline: split a table's unload into the rows that archives have marked, and the rest",
    )
    .argument('<unload>', 'a CSV file with a header, as kinset convert writes it')
    .argument('<files...>', 'archive files')
    .requiredOption('--table <table>', 'the table that was unloaded')
    .requiredOption('--delta <file>', 'for the rows that stay')
    .requiredOption('--discard <file>', 'for the rows that go')
    .addOption(
      new Option('--match <by>', 'all values, a hash of them, or the key alone')
        .choices(['row', 'checksum', 'key'])
        .default('row'),
    )
    .addOption(replaceFlag())
    .addOption(dryRunFlag())
    .addOption(jsonFlag())
    .action(archiveAction('split'));
}
