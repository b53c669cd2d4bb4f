import { Option, type Command } from 'commander';
import {
  assignments,
  detachFlag,
  dryRunFlag,
  jsonFlag,
  positiveNumber,
  repeated,
  replaceFlag,
} from './flags';
import { lazyAction } from './lazy-action';

const actions = () => import('./reconcile-actions');
const choice = (flag: string, help: string, values: readonly string[]): Option =>
  new Option(flag, help).choices(values);
const KEYS = ['all', 'failed', 'balanced', 'none'];

export const exitWithCodeFlag = (): Option =>
  new Option(
    '--exit-with-code',
    'exit with the last eight bits of the return code, and with 16 for an error',
  );

function addHistoryCommand(program: Command): void {
  const history = program
    .command('history')
    .description('look at what reconciliations have stored, and maintain it');
  const entity = (name: string, description: string): Command =>
    history.command(name).description(description).argument('<entity>', 'an entity, or one of its jobs');
  const filtered = (command: Command): Command =>
    command
      .option('--key <pattern>', 'only such keys; % stands for any text')
      .option('--job <pattern>', 'only rows that such a job stored')
      .option('--from <cycle>', 'the first cycle')
      .option('--through <cycle>', 'the last cycle')
      .option('--code <code>', 'only this return code, or with failed any above 0')
      .option('--since <date>', 'last run on or after this day')
      .option('--until <date>', 'last run on or before this day');
  const output = (command: Command): Command =>
    command.option('-o, --output <file>', 'write to this file').addOption(replaceFlag());
  const replacing = '--replace';
  const commands = {
    list: output(
      filtered(
        history
          .command('list')
          .description("list an entity's rows or, with none, the entities")
          .argument('[entity]', 'an entity, or one of its jobs'),
      ),
    ).addOption(choice('--to <format>', 'export them', ['csv', 'jsonl'])),
    remove: filtered(entity('delete', 'delete rows'))
      .option('--all', 'with no filter, delete them all')
      .addOption(dryRunFlag()),
    correct: entity('correct', 'give one row other values, and mark it as adjusted')
      .argument('<key>', 'its key')
      .argument('<cycle>', 'its cycle')
      .argument('<values...>', 'each is ITEM=VALUE', assignments),
    copy: filtered(entity('copy', 'copy rows to another entity').argument('<to>', 'that entity')).option(
      replacing,
      'overwrite the rows that it has',
    ),
    unload: output(filtered(entity('unload', 'write rows in the form that reload reads'))),
    reload: history
      .command('reload')
      .description('store unloaded rows, all or none')
      .argument('<file>', 'what unload wrote')
      .option('--into <entity>', 'another entity than their own')
      .option(replacing, 'overwrite the rows that it has'),
    age: entity('aging', 'count and add up the keys by their ages')
      .requiredOption('--date <item>', 'the date from which a key ages')
      .option('--item <item>', 'an amount to add up', repeated)
      .option('--as-of <date>', 'the day to count to (default: today)')
      .option('--buckets <ages>', 'the oldest age of each bucket (default: 30,60,90,120)')
      .addOption(choice('--unit <unit>', 'of the ages (default: days)', ['days', 'months', 'years']))
      .option('--segments <count>', 'a table for each key prefix of so many segments', positiveNumber)
      .option('--length <count>', 'or of so many characters', positiveNumber)
      .option('--key <pattern>', 'only such keys')
      .addOption(jsonFlag()),
    analyse: output(
      history
        .command('analysis')
        .description('run a history analysis; the exit status is 1 if it flags anything')
        .argument('<analysis>', 'its name, or a YAML file'),
    )
      .option('--cycle <cycle>', 'the current cycle')
      .option('--from <key>', 'the first key')
      .option('--through <key>', 'the last key')
      .addOption(jsonFlag()),
  };
  for (const [name, command] of Object.entries(commands))
    command.action(
      lazyAction(async () => (await import('./history-actions'))[name as keyof typeof commands]),
    );
}

export function addReconcileCommands(program: Command): void {
  program
    .command('reconcile')
    .description(
      'balance sources against each other, key by key; the exit status is 1 if a key is out of balance',
    )
    .argument('[job]', "a reconciliation's name, or a YAML file")
    .option('--cycle <cycle>', 'up to 8 digits or a date, and perhaps /RUN')
    .option('--open <source=path>', 'what a source opens in this run, by its name or number', repeated)
    .option('--database <source>', 'what the sources open that name nothing')
    .option('--schema <name>', 'its default schema')
    .option('--var <name=value>', 'the first value of a variable', assignments)
    .addOption(choice('--store <keys>', 'which keys go to history', KEYS))
    .addOption(
      choice('--on-invalid <action>', 'for a record that a file cannot decode: null or discard goes on', [
        'null',
        'discard',
      ]),
    )
    .option('--back-out', 'subtract what the same run once added to history')
    .option(
      '--report <kind>',
      "in place of the job's reports: control, recap, results, columns, layout, extracted, sorted, accumulated, history, trace or none",
      repeated,
    )
    .addOption(choice('--keys <keys>', 'which keys the reports have', KEYS))
    .addOption(
      choice('--mode <mode>', 'what a return code does: zero only reports it, and abort gives status 2', [
        'set',
        'zero',
        'abort',
      ]),
    )
    .addOption(choice('--order <order>', 'of the keys', ['ascending', 'descending', 'unsorted']))
    .option('--bypass', 'do nothing, with return code 0')
    .option('--check', 'check the definition against its sources, and read no record')
    .option('--sources', 'list what each stored job opens')
    .option('-o, --output <file>', 'write the results of all keys to a SQLite file')
    .addOption(replaceFlag())
    .addOption(exitWithCodeFlag())
    .addOption(dryRunFlag())
    .addOption(detachFlag())
    .addOption(jsonFlag())
    .action(lazyAction(async () => (await actions()).reconcile));
  addHistoryCommand(program);
}
