import { resolve } from 'node:path';
import { Option, type Command } from 'commander';
import { KinsetError } from '../core/errors';
import type { InsertRequest } from '../engines/insert/insert-request';
import {
  addCommitFlags,
  addProcessFlags,
  assignments,
  DESTINATION_HELP,
  extrasFlag,
  positiveNumber,
  type CommitFlags,
  type ProcessFlags,
} from './flags';
import { addMapFlags, mapSettingsFrom, type MapFlags } from './map-flags';

interface InsertFlags extends ProcessFlags, CommitFlags, MapFlags {
  mode: InsertRequest['mode'];
  tableMode?: Record<string, string>;
  create?: boolean;
  with?: InsertRequest['extras'];
  deleteFirst?: boolean;
  rowLimit?: number;
  lockTables?: boolean;
  restart?: boolean;
}

const MODES = ['insert', 'update', 'both'];

async function insert(path: string, address: string, flags: InsertFlags): Promise<void> {
  const {
    mode,
    create,
    deleteFirst,
    commitEvery,
    discardLimit,
    rowLimit,
    lockTables,
    tableMode = {},
  } = flags;
  if (path.includes('://')) throw new KinsetError('The extract file comes first, and then the destination.');
  const wrong = Object.entries(tableMode).find(([, each]) => ![...MODES, 'skip'].includes(each));
  if (wrong) throw new KinsetError(`The mode of ${wrong[0]} must be insert, update, both or skip.`);
  if (flags.with && !create)
    throw new KinsetError('--with adds to what --create builds, so it needs --create.');
  const [{ databaseFrom, runAsJob, runRequest }, { newControlPath, pendingInsert, refuseIfInterrupted }] =
    await Promise.all([import('./run-process'), import('../engines/jobs/jobs')]);
  const { database, access } = databaseFrom(address, flags);
  const file = resolve(path);
  if (flags.restart) {
    const id = pendingInsert(file, database)?.id;
    if (id === undefined || flags.dryRun)
      throw new KinsetError(
        flags.dryRun
          ? 'A restart has no dry run.'
          : `No insert of ${path} into that database has anything left to do.`,
      );
    return runAsJob({ id, changes: { commitEvery, discardLimit } }, access, flags);
  }
  const tableModes = tableMode as InsertRequest['tableModes'];
  const settings = {
    mode,
    tableModes,
    create,
    extras: flags.with,
    deleteFirst,
    commitEvery,
    discardLimit,
    rowLimit,
    lockTables,
  };
  const request: InsertRequest = {
    kind: 'insert',
    file,
    database,
    ...settings,
    maps: await mapSettingsFrom(flags),
    control: flags.dryRun ? undefined : newControlPath(),
  };
  refuseIfInterrupted(request);
  await runRequest(request, access, flags);
}

export function addInsertCommand(program: Command): void {
  const command = program
    .command('insert')
    .description('load an extract into a database, parents first')
    .argument('<file>', 'an extract file')
    .argument('<destination>', DESTINATION_HELP)
    .addOption(
      new Option('--mode <mode>', 'insert new rows, update those whose key is there, or both')
        .choices(MODES)
        .default('insert'),
    )
    .option('--table-mode <table=mode>', 'another mode for one table, or skip (repeatable)', assignments)
    .option('--create', 'build the tables that are missing, with their keys, defaults and indexes')
    .addOption(extrasFlag())
    .option('--delete-first', "first delete ALL rows of the destination's tables that the file has")
    .option('--row-limit <rows>', 'refuse a file with more rows', positiveNumber)
    .option(
      '--lock-tables',
      'keep others from changing each table while it loads, and commit only at its end',
    )
    .option('--restart', 'go on with the last insert of this file into this database, or retry its discards');
  addProcessFlags(addCommitFlags(addMapFlags(command))).action(insert);
}
