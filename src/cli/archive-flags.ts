// Flags that the archive's commands share.
import { resolve } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { KinsetError } from '../core/errors';
import type { Adjustment } from '../engines/definitions/adjustments';
import type { Selection } from '../engines/subset/extract-request';
import type { SelectionFlags } from './extract';
import {
  addProcessFlags,
  assignments,
  discardLimitFlag,
  positiveNumber,
  repeated,
  wholeNumber,
} from './flags';

export const RESTART_HELP = 'go on with the last such job on this file, or retry the rows that it left';

export interface BatchFlags {
  overrides?: string;
  commitMinutes?: number;
  actions?: 'run' | 'skip';
  detailed?: boolean;
}

/** Some rows of an archive, or changes to a definition for one run. */
export interface ChoiceFlags extends Pick<
  SelectionFlags,
  'start' | 'where' | 'var' | 'rowList' | 'withCriteria'
> {
  tableWhere?: Record<string, string>;
  whole?: Record<string, string>;
  deleteTable?: Record<string, string>;
}

function between(least: number, most: number): (text: string) => number {
  return (text) => {
    if (wholeNumber(text) < least || Number(text) > most)
      throw new InvalidArgumentError(`It must be from ${least} to ${most}.`);
    return Number(text);
  };
}

export function switches(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  if (!/.=[YN]$/i.test(text)) throw new InvalidArgumentError('It needs a table, then =Y or =N.');
  return assignments(text, earlier);
}

export const actionCommitFlag = (): Option =>
  new Option(
    '--action-commit <rows>',
    'commit the actions that run while it is written after so many rows (default: at the end)',
  ).argParser(between(1, 65_535));

export const actionsFlag = (): Option =>
  new Option(
    '--actions <choice>',
    "what to do with the SQL in the archive's own actions, if it has any",
  ).choices(['run', 'skip']);

export const securityFlag = (): Option =>
  new Option(
    '--security <level>',
    'who besides you may change its entry (public), only use it (readonly, the default), or neither',
  ).choices(['public', 'readonly', 'private']);

export const indexFlag = (): Option =>
  new Option(
    '--index <table.column>',
    'give a column a dense index, or with =sparse or =none another kind (repeatable)',
  ).argParser(repeated);

export const tableWhereFlag = (): Option =>
  new Option('--table-where <table=sql>', 'a condition on any of the tables (repeatable)').argParser(
    assignments,
  );

export function addBatchFlags(command: Command): Command {
  return command
    .option('--commit-minutes <minutes>', 'commit by time, and not by rows', between(1, 1440))
    .option('--overrides <file>', 'keywords that change this run, such as ARCHIVE_DSN and VAR')
    .option('--restart', RESTART_HELP);
}

export function addDeletingFlags(command: Command): Command {
  command
    .option('--commit-every <rows>', 'how many rows one transaction deletes (default: 5000)', positiveNumber)
    .option('--lock-tables', 'keep others from changing each table, and commit only at its end')
    .option('--pause <ms>', 'how long to wait after each transaction', wholeNumber)
    .option('--time-limit <seconds>', 'stop deleting after this long; a restart goes on', wholeNumber)
    .option(
      '--method <table=method>',
      "find a table's rows by scan, key, or key:N at a time (repeatable)",
      assignments,
    )
    .option('--detailed', 'list the criteria, actions and indexes in the report')
    .addOption(discardLimitFlag());
  return addProcessFlags(addBatchFlags(command));
}

export function addChoiceFlags(command: Command): Command {
  return command
    .option('--start <table>', 'only rows of this table, their children, and the parents that they need')
    .option('--where <sql>', "the condition on the start table, in SQLite's SQL")
    .addOption(tableWhereFlag())
    .option(
      '--whole <table=Y|N>',
      'whether a table comes whole, as a reference table does (repeatable)',
      switches,
    )
    .option(
      '--var <name=value>',
      'a value for :name in a condition or an action, as SQL text (repeatable)',
      assignments,
    )
    .option(
      '--row-list <file>',
      "start from the rows whose keys are in this file, written as 1, 'a'; 2, 'b';",
    )
    .option('--with-criteria', 'with a row list, also take the rows that meet the condition');
}

export function adjustmentsFrom({
  tableWhere = {},
  whole = {},
  deleteTable = {},
}: ChoiceFlags): Adjustment[] | undefined {
  const all = [
    ...Object.entries(tableWhere).map(([table, where]) => ({ table, where })),
    ...Object.entries(whole).map(([table, flag]) => ({ table, reference: /y/i.test(flag) })),
    ...Object.entries(deleteTable).map(([table, flag]) => ({ table, deleteAfterArchive: /y/i.test(flag) })),
  ];
  return all.length > 0 ? all : undefined;
}

export function choiceFrom(flags: ChoiceFlags): Selection {
  const { start, where, rowList, withCriteria } = flags;
  if (where !== undefined && rowList !== undefined && !withCriteria)
    throw new KinsetError('--row-list takes the place of --where. --with-criteria takes the rows of both.');
  if (where !== undefined && start === undefined)
    throw new KinsetError('--where needs the table that it is about: --start TABLE.');
  return {
    start,
    where,
    variables: flags.var,
    rowList: rowList && resolve(rowList),
    withCriteria,
    adjustments: adjustmentsFrom(flags),
  };
}
