import { Option, type Command } from 'commander';
import type { HostLanguage } from '../engines/sql/embedded-source';
import {
  addSourceFlags,
  dryRunFlag,
  jsonFlag,
  replaceFlag,
  SOURCE_HELP,
  wholeNumber,
  type SourceFlags,
} from './flags';

export interface SqlFlags extends SourceFlags {
  file?: string;
  embedded?: string;
  lines?: string;
  language?: HostLanguage;
  quote?: boolean;
  comma?: boolean;
  commit?: boolean;
  to?: 'csv' | 'jsonl';
  output?: string;
  replace?: boolean;
  set: string[];
  limit: number;
  continueOnErrors?: boolean;
  continueOnWarnings?: boolean;
  check?: boolean;
  explain?: boolean;
  log?: boolean;
  json?: boolean;
  dryRun?: boolean;
}

export function addSqlCommand(program: Command): void {
  addSourceFlags(program.command('sql'))
    .description('run SQL in one transaction, and roll it back unless --commit is given')
    .argument('<source>', SOURCE_HELP)
    .argument('[statement]', 'one or more statements, with ; between them')
    .option('-f, --file <file>', 'take the statements from a file; - is standard input')
    .option('--embedded <program>', "take a program's first EXEC SQL statement; with --check, all")
    .option('--lines <first[-last]>', 'or those on these lines of it')
    .addOption(
      new Option('--language <language>', 'its language (default: found out)').choices([
        'COB',
        'PLI',
        'C',
        'FOR',
        'ASM',
      ]),
    )
    .option('--quote', 'its SQL has text in double quotes')
    .option('--comma', 'its SQL has decimal commas')
    .option('--commit', 'keep the changes, unless an error stops the script')
    .addOption(
      new Option('--to <format>', 'print rows as data instead of as a table').choices(['csv', 'jsonl']),
    )
    .option('-o, --output <file>', 'write the rows to a file')
    .addOption(replaceFlag())
    .addOption(
      new Option('--set <name=value>', 'the value of a host variable such as :name; repeatable')
        .argParser((value: string, earlier: string[]) => [...earlier, value])
        .default([], 'none'),
    )
    .option('--limit <rows>', 'the most rows of each SELECT; 0 is no limit', wholeNumber, 0)
    .option('--continue-on-errors', 'undo just the statement that failed, and go on')
    .option('--continue-on-warnings', 'go on when a change brings a warning, instead of rolling back')
    .addOption(
      new Option('--check', 'have the database check each statement, and run none').conflicts([
        'commit',
        'explain',
      ]),
    )
    .addOption(new Option('--explain', "print each statement's plan, and run none").conflicts('commit'))
    .option('--log', 'list every statement with its outcome, not only those that failed')
    .addOption(dryRunFlag())
    .addOption(jsonFlag())
    .action(async (address: string, statement: string | undefined, flags: SqlFlags) => {
      await (await import('./run-sql')).runSql(address, statement, flags);
    });
}
