import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { Option, type Command } from 'commander';
import { KinsetError } from '../core/errors';
import { isDatabase } from '../core/output-file';
import type { ConvertRequest } from '../engines/convert/convert-request';
import { SqliteProcess } from '../sources/sqlite/child-process';
import {
  addLimitFlags,
  addProcessFlags,
  assignments,
  discardLimitFlag,
  repeated,
  replaceFlag,
  SOURCE_HELP,
  type ProcessFlags,
} from './flags';
import { addMapFlags, mapSettingsFrom, type MapFlags } from './map-flags';

interface ConvertFlags
  extends
    ProcessFlags,
    MapFlags,
    Pick<
      ConvertRequest,
      'table' | 'where' | 'output' | 'replace' | 'discardLimit' | 'sort' | 'combine' | 'nested' | 'filter'
    >,
    NonNullable<ConvertRequest['limits']>,
    NonNullable<ConvertRequest['csv']> {
  to: ConvertRequest['format'];
  file?: Record<string, string>;
  header: boolean;
  toLayout?: string[];
  toRecord?: string;
  toWhen?: string[];
  toEncoding?: string;
  toFraming?: ProcessFlags['framing'];
}

const character = (text: string): string => (/^(\\t|tab)$/i.test(text) ? '\t' : text);

async function convert(address: string, flags: ConvertFlags): Promise<void> {
  const { table, where, to: format, replace, dryRun, discardLimit, sort, combine, file = {} } = flags;
  const { delimiter, quote, escape, spreadsheet, headerDelimiter, labels, beginLabel, endLabel } = flags;
  const { nested, filter, skip, sample, nth, skipNth, limit } = flags;
  if (isDatabase(address) || where !== undefined || format === 'sqlite' || format === 'extract')
    SqliteProcess.keepSpare();
  const [{ databaseFrom, runRequest, runToStandardOutput }, { newControlPath }] = await Promise.all([
    import('./run-process'),
    import('../engines/jobs/jobs'),
  ]);
  const { database, access } = databaseFrom(address, flags);
  const output =
    flags.output === undefined
      ? format === 'extract' && replace
        ? database.address
        : undefined
      : flags.output === '-'
        ? undefined
        : resolve(flags.output);
  const request: ConvertRequest = {
    ...{
      kind: 'convert',
      database,
      table,
      where,
      format,
      output,
      replace,
      dryRun,
      discardLimit,
      sort,
      combine,
    },
    files: Object.fromEntries(Object.entries(file).map(([name, path]) => [name, resolve(path)])),
    csv: {
      delimiter,
      quote,
      escape,
      spreadsheet,
      noHeader: !flags.header,
      headerDelimiter,
      labels,
      beginLabel,
      endLabel,
    },
    ...{ nested, filter, limits: { skip, sample, nth, skipNth, limit } },
    records: {
      layout: flags.toLayout?.map((name) => (existsSync(name) ? resolve(name) : name)),
      ...{ record: flags.toRecord, when: flags.toWhen, encoding: flags.toEncoding, framing: flags.toFraming },
    },
    maps: await mapSettingsFrom(flags, false),
  };
  if (dryRun || output !== undefined || flags.file || ['sqlite', 'extract', 'dbase'].includes(format))
    return runRequest({ ...request, control: dryRun ? undefined : newControlPath() }, access, flags);
  if (flags.detach ?? flags.json)
    throw new KinsetError(`--${flags.json ? 'json' : 'detach'} needs a file for the rows: -o PATH.`);
  await runToStandardOutput(request, access);
}

export function addConvertCommand(program: Command): void {
  const command = program
    .command('convert')
    .description(
      'write tables in another format, and mask or reshape them on the way; it only reads the source',
    )
    .argument('<source>', `${SOURCE_HELP}; also an extract, a folder of CSV files, or - for standard input`)
    .addOption(
      new Option('--to <format>', 'the format')
        .choices(['csv', 'jsonl', 'sqlite', 'extract', 'fixed', 'dbase'])
        .makeOptionMandatory(),
    )
    .option('--table <table>', 'only this table or view (default: all tables)')
    .option('--where <sql>', 'only the rows of that table that meet this condition')
    .option(
      '--filter <expression>',
      'the same in the language of flat files, such as \'left(ZIP,3) = "546"\'',
    );
  addLimitFlags(command)
    .option(
      '-o, --output <path>',
      "the file, or for several tables of text a folder (default: standard output; with --replace, an extract's own place)",
    )
    .addOption(replaceFlag());
  addMapFlags(command)
    .addOption(discardLimitFlag())
    .option('--sort', "put an extract's rows in the order of their keys")
    .option('--file <table=path>', 'for text: a file of its own for one table (repeatable)', assignments)
    .option('--combine', 'for text: all tables one after the other, in one file')
    .option(
      '--delimiter <character>',
      'for csv: what stands between fields; tab is a tab (default: a comma)',
      character,
    )
    .option('--quote <character>', 'for csv: what encloses a field that needs it (default: ")')
    .option(
      '--escape <character>',
      'for csv: what goes before a quote inside a field (default: another quote)',
    )
    .option(
      '--spreadsheet',
      'for csv: put an apostrophe before text that a spreadsheet would run as a formula',
    )
    .option('--no-header', 'for csv: leave the header out')
    .option('--header-delimiter <character>', 'for csv: what stands between headings', character)
    .option('--labels', "for csv: head each column with its label in an extract's access definition")
    .option(
      '--begin-label <text>',
      "for csv: a heading before the first, in which $table is the table's name",
    )
    .option('--end-label <text>', 'for csv: a heading after the last')
    .option('--nested', "for jsonl: keep a copybook's groups and arrays")
    .option(
      '--to-layout <layout>',
      "for fixed: a copybook, format file or legacy table (default: the source's, else one is worked out)",
      repeated,
    )
    .option('--to-record <name>', 'for fixed: which level 1 record of that copybook')
    .option('--to-when <choice>', 'for fixed: when each of its redefinitions applies (repeatable)', repeated)
    .option('--to-encoding <name>', "for fixed and dbase: the code page (default: the source's)")
    .addOption(
      new Option('--to-framing <framing>', "for fixed: the framing (default: the source's)").choices([
        'fixed',
        'lines',
        'rdw',
        'bdw',
      ]),
    );
  addProcessFlags(command).action(convert);
}
