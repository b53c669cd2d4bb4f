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

/** What insert and restore share. */
export interface LoadFlags extends ProcessFlags, CommitFlags {
  mode: InsertRequest['mode'];
  tableMode?: Record<string, string>;
  create?: boolean;
  with?: InsertRequest['extras'];
  rowLimit?: number;
  lockTables?: boolean;
  restart?: boolean;
}

const MODES = ['insert', 'update', 'both'];

export function loadSettingsFrom(
  path: string,
  flags: LoadFlags,
  kind: 'extract' | 'archive',
): Omit<InsertRequest, 'database'> {
  const { mode, create, commitEvery, discardLimit, rowLimit, lockTables, tableMode = {} } = flags;
  if (path.includes('://')) throw new KinsetError(`The ${kind} file comes first, and then the destination.`);
  const wrong = Object.entries(tableMode).find(([, each]) => ![...MODES, 'skip'].includes(each));
  if (wrong) throw new KinsetError(`The mode of ${wrong[0]} must be insert, update, both or skip.`);
  if (flags.with && !create)
    throw new KinsetError('--with adds to what --create builds, so it needs --create.');
  return {
    ...{ kind: 'insert', file: resolve(path), mode, tableModes: tableMode as InsertRequest['tableModes'] },
    ...{ create, extras: flags.with, commitEvery, discardLimit, rowLimit, lockTables },
  };
}

async function insert(
  path: string,
  address: string,
  flags: LoadFlags & MapFlags & { deleteFirst?: boolean },
): Promise<void> {
  const settings = loadSettingsFrom(path, flags, 'extract');
  const [{ databaseFrom, runOrRestart }, { newControlPath, refuseIfInterrupted }] = await Promise.all([
    import('./run-process'),
    import('../engines/jobs/jobs'),
  ]);
  const { database, access } = databaseFrom(address, flags);
  const request: InsertRequest = {
    ...settings,
    database,
    deleteFirst: flags.deleteFirst,
    maps: await mapSettingsFrom(flags),
    control: flags.dryRun ? undefined : newControlPath(),
  };
  if (!flags.restart) refuseIfInterrupted(request);
  await runOrRestart(request, access, flags);
}

export function addLoadFlags(command: Command): Command {
  return command
    .addOption(
      new Option('--mode <mode>', 'insert new rows, update those whose key is there, or both')
        .choices(MODES)
        .default('insert'),
    )
    .option('--table-mode <table=mode>', 'another mode for one table, or skip (repeatable)', assignments)
    .option('--create', 'build the tables that are missing, with their keys, defaults and indexes')
    .addOption(extrasFlag())
    .option('--row-limit <rows>', 'refuse a file with more rows', positiveNumber)
    .option(
      '--lock-tables',
      'keep others from changing each table while it loads, and commit only at its end',
    );
}

export function addInsertCommand(program: Command): void {
  const command = program
    .command('insert')
    .description('load an extract into a database, parents first')
    .argument('<file>', 'an extract file')
    .argument('<destination>', DESTINATION_HELP);
  addLoadFlags(command)
    .option('--delete-first', "first delete ALL rows of the destination's tables that the file has")
    .option('--restart', 'go on with the last insert of this file into this database, or retry its discards');
  addProcessFlags(addCommitFlags(addMapFlags(command))).action(insert);
}
