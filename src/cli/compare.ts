import { Option, type Command } from 'commander';
import { isDatabase } from '../core/output-file';
import { SqliteProcess } from '../sources/sqlite/child-process';
import type { CompareFlags } from './compare-definition';
import { addSecondFileFlags } from './file-flags';
import {
  addProcessFlags,
  assignments,
  positiveNumber,
  repeated,
  replaceFlag,
  SOURCE_HELP,
  wholeNumber,
} from './flags';

const character = (text: string): string => (/^(\\t|tab)$/i.test(text) ? '\t' : text);

function addSelectionFlags(command: Command): Command {
  return command
    .option('--table <table>', 'only this table (default: all tables, paired by name)')
    .option('--table2 <table>', 'its partner in source 2, if that has another name')
    .option('--where <sql>', 'only its rows that meet this condition, in both sources')
    .option('--where2 <sql>', 'another condition for source 2')
    .option('--access <name>', 'in source 1, only the rows that this access definition takes')
    .option('--access2 <name>', 'the same for source 2')
    .option('--same-tables', 'tables that only source 2 has are no finding')
    .option('--row-limit <rows>', 'compare nothing if source 1 has more rows', positiveNumber)
    .option('--row-limit2 <rows>', 'the same for source 2', positiveNumber)
    .option('--schema2 <name>', 'another default schema for source 2')
    .option('--definition <name>', 'run a compare definition; operands and flags override its own')
    .option('--save <name>', 'save all this as a compare definition, and compare nothing')
    .option('--batch <file>', 'run the COMPARE statement in this file');
}

function addMatchFlags(command: Command): Command {
  return command
    .option(
      '--key <columns>',
      'the columns that pair rows; each may be TABLE.COLUMN (default: the primary key)',
      repeated,
    )
    .option('--ignore <columns>', 'columns that are not compared', repeated)
    .option(
      '--tolerance <column=amount>',
      'how far values may be apart: 0.01, 1%, 500ms, 2s, 5m, 1h or 1d',
      repeated,
    )
    .option('--as <column=kind>', 'compare two columns of unlike types as text, number or time', repeated)
    .option('--column <column=column2>', 'pair two columns of unlike names', repeated)
    .option('--pair <table=table2>', 'pair two tables of unlike names; TABLE= leaves one out', assignments)
    .option('--table-map <name>', 'pair tables and columns by a table map')
    .option('--column-map <table=name>', "pair a table's columns by a column map", assignments)
    .option(
      '--match <property>',
      'unique, non-unique or none; this and the next four take TABLE= before the value (default: by the data)',
      repeated,
    )
    .option(
      '--soft <switch>',
      'on or off: pair rows that are alike, where no unique key does (default: on)',
      repeated,
    )
    .option('--required <percent>', 'how many columns must be equal for that (default: 50)', repeated)
    .option('--acceptable <percent>', "what ends a row's search (default: 100)", repeated)
    .option('--attempts <count>', 'the most pairs to try for one key; 0 is no limit', repeated)
    .option(
      '--within <table=parent>',
      'in one file, each record of a table belongs to the last one of another before it',
      repeated,
    )
    .option(
      '--skip-relationship <name>',
      'mark no related change or orphan by it; CHILD=NAME if several have the name',
      repeated,
    );
}

function addReportFlags(command: Command): Command {
  return command
    .option('--report <file>', 'write a report of the rows; - is standard output')
    .addOption(
      new Option('--format <format>', 'its format (default: column)').choices([
        'column',
        'side-diff',
        'side-all',
        'csv',
      ]),
    )
    .addOption(
      new Option('--report-type <type>', 'what it has (default: both)').choices([
        'both',
        'summary',
        'detail',
      ]),
    )
    .option('--report-table <table>', 'only this table')
    .option(
      '--rows <kinds>',
      'some of direct, related, unmatched, orphan, duplicate and equal; unused adds the columns that are not compared (default: all rows)',
    )
    .option('--lines <count>', 'lines on a page, up to 99; 0 is no pages (default: 57)', wholeNumber)
    .option('--extend', 'let its lines be longer than 132')
    .option('--file <table=path>', 'for csv: a file of its own for one table', assignments)
    .option('--header', 'for csv: start each table with its headings')
    .option('--delimiter <character>', 'for csv: what stands between fields', character)
    .option('--header-delimiter <character>', 'for csv: what stands between headings', character)
    .option('--quote <character>', 'for csv: what encloses text')
    .option('--escape <character>', 'for csv: what goes before a quote inside text')
    .option('--labels', "for csv: head each column with its label in source 1's access definition")
    .option(
      '--begin-label <text>',
      "for csv: a heading before the first, in which $table is the table's name",
    )
    .option('--end-label <text>', 'for csv: a heading after the last')
    .option('--key-label <character>', 'for csv: what goes before the heading of a key column')
    .option('--link-label <character>', "for csv: the same for a relationship's column")
    .option('--changed-label <character>', 'for csv: what goes before a value that differs')
    .option('--equal-label <character>', 'for csv: what goes before any other');
}

export function addCompareCommand(program: Command): void {
  const command = program
    .command('compare')
    .description(
      'find what differs between two sets of related data; the exit status is 0 if they are equal, and 1 for a difference or a finding',
    )
    .argument('[source1]', `${SOURCE_HELP}; or, alone, a compare file to report on`)
    .argument('[source2]', 'the other source');
  addMatchFlags(addSelectionFlags(command))
    .option('-o, --output <file>', 'the compare file, which kinset browse opens')
    .option('--keep-equal', 'keep the equal rows of large tables in it too')
    .option('--patch <file>', 'write the SQL that makes source 2 equal to source 1')
    .addOption(replaceFlag());
  addSecondFileFlags(addProcessFlags(addReportFlags(command))).action(
    async (first: string | undefined, second: string | undefined, flags: CompareFlags) => {
      if (second !== undefined)
        for (const each of [first ?? '', second]) if (isDatabase(each)) SqliteProcess.keepSpare();
      await (await import('./compare-action')).runCompare([first, second], flags);
    },
  );
}
