import { Option, type Command } from 'commander';
import { addLimitFlags, addOutputFlags, jsonFlag, positiveNumber, repeated } from './flags';
import { lazyAction } from './lazy-action';

const tools = () => import('./utility-actions');

const endingFlag = (flag: string, help: string): Option =>
  new Option(flag, help).choices(['crlf', 'lf', 'cr', 'none']);

const columns = (command: Command): Command =>
  command
    .option('--start <column>', 'the first column, from 1', positiveNumber)
    .option('--end <column>', 'the last column', positiveNumber);

const FIND = ['--find <text>', "exact text, or bytes as x'0C'"] as const;

const TOOLS: Record<string, [description: string, flags?: (command: Command) => Command]> = {
  test: ["tell a file's size, line ending and number of records, and whether they fit"],
  eol: ['add, change or remove line endings'],
  copy: [
    'copy a range of records',
    (command) =>
      command
        .option('--first <record>', 'the first, from 1', positiveNumber)
        .option('--last <record>', 'the last', positiveNumber),
  ],
  select: [
    'copy the records that have a text in some columns',
    (command) => columns(command.option(...FIND)),
  ],
  replace: [
    'replace a text in some columns, which keep their width',
    (command) => columns(command.option(...FIND).option('--text <text>', 'what takes its place')),
  ],
  resize: [
    'pad records with blanks, or cut them',
    (command) => command.option('--length <bytes>', 'the new record length', positiveNumber),
  ],
  overlay: [
    'overwrite some columns of every record',
    (command) => columns(command.option('--text <text>', 'what they get, padded or cut to fit')),
  ],
};

function addStepFlags(command: Command): Command {
  return addLimitFlags(command)
    .option('--before <move>', "first move bytes: FROM:LENGTH=TO, 'text'=TO or x'hex'=TO", repeated)
    .option('--after <move>', 'the same, last', repeated)
    .option(
      '--sequence <segment>',
      'check that records rise by START:LENGTH, with :P if it is packed',
      repeated,
    )
    .addOption(
      new Option('--on-break <action>', 'for a record out of sequence (default: end)').choices([
        'end',
        'drop',
        'keep',
        'stop-checking',
      ]),
    )
    .option(
      '--input-exit <exit>',
      'a module to call after each read, and perhaps its parameter after a blank',
    )
    .option('--output-exit <exit>', 'one to call before each write')
    .option('--parameters <file>', 'take moves, the sequence and exits from parameter records')
    .option('--save <name>', 'save all this for kinset records run, and write nothing');
}

export function addRecordTools(group: Command): void {
  for (const [tool, [description, own = (command: Command) => command]] of Object.entries(TOOLS)) {
    const command = group
      .command(tool)
      .description(description)
      .argument('<file>', 'any file of records; it needs no layout')
      .option(
        '--record-length <bytes>',
        'without the line ending (default: the file is lines of text)',
        positiveNumber,
      )
      .addOption(endingFlag('--from <ending>', 'the line ending that it has (default: found out)'))
      .option('--encoding <name>', 'of its text (default: Latin-1, UTF-8 or EBCDIC 037, by its bytes)');
    if (tool !== 'test')
      own(command).addOption(endingFlag('--to <ending>', 'the line ending to write (default: the same)'));
    (tool === 'test'
      ? addStepFlags(command).addOption(jsonFlag())
      : addOutputFlags(addStepFlags(command))
    ).action(async (path: string, flags: object) => (await tools()).recordTool(path, { ...flags, tool }));
  }
  addOutputFlags(
    group
      .command('run')
      .description('run saved settings or, with no name, list them')
      .argument('[name]', 'what --save called them')
      .argument('[file]', 'another input'),
  ).action(lazyAction(async () => (await tools()).savedTool));
}

export function addReportCommand(program: Command): void {
  const command = program
    .command('report')
    .description('print records as a report with pages')
    .argument('<definition>', "a report's name, a YAML file, or a file of parameter records")
    .argument('[input]', 'the file of records (default: that of the definition)')
    .option('--encoding <name>', 'of the input')
    .option('--check', 'check the definition and list it, and read no record');
  addOutputFlags(command).action(lazyAction(async () => (await tools()).report));
}
