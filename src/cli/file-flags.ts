import { InvalidArgumentError, Option, type Command } from 'commander';
import { FILE_OPTION_NAMES } from '../core/file-address';
import type { FileOptions } from '../core/record-layout';

// How a record file is read. Every command that takes a source takes all of these, and its help shows the first few.

const MAIN_FLAGS = 4;

const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];

function count(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

const fileFlags = (): Option[] => [
  new Option(
    '--layout <file>',
    "a record file's copybook, or its .fmt, .ebc or .dmt file (repeatable)",
  ).argParser(repeated),
  new Option('--encoding <name>', 'its code page, such as cp037 or windows-1252 (default: detected)'),
  new Option('--framing <framing>', 'how its records are set apart (default: detected)').choices([
    'fixed',
    'lines',
    'rdw',
    'bdw',
  ]),
  new Option(
    '--on-invalid <action>',
    'for a field that does not decode (default: stop); kinset records layout --help has more flags',
  ).choices(['stop', 'null', 'discard']),
  new Option('--from <format>', 'its format, where neither its name nor its bytes say').choices([
    'fixed',
    'csv',
    'jsonl',
    'dbase',
  ]),
  new Option('--record <name>', "which of a copybook's level 1 records it has"),
  new Option(
    '--when <choice>',
    'when a redefinition applies: BRANCH:FIELD=A,B or BRANCH:CONDITION (repeatable)',
  ).argParser(repeated),
  new Option('--split', 'make a table of each redefinition that has a --when'),
  new Option('--def <file>', 'its .def file, if that is not beside it'),
  new Option(
    '--rdw <variant>',
    "the byte order of length words, and whether they count themselves (default: ibm's, unless only another fits)",
  ).choices(['ibm', 'exclusive', 'little', 'little-exclusive']),
  new Option('--record-length <bytes>', "the length of a fixed record, if it is not the layout's").argParser(
    count,
  ),
  new Option('--record-prefix <bytes>', 'bytes in each record before its first field').argParser(count),
  new Option('--length-field <field>', "the field that has each record's length, as FIELD or FIELD+4"),
  new Option('--file-header <size>', 'bytes to pass over at its start; in a file of lines, lines').argParser(
    count,
  ),
  new Option('--file-trailer <size>', 'the same at its end').argParser(count),
  new Option(
    '--occurs <storage>',
    'whether the unused elements of an array take room (default: padded in fixed records, else tight)',
  ).choices(['padded', 'tight']),
  new Option(
    '--floats <format>',
    'the format of COMP-1 and COMP-2 (default: host in EBCDIC, else ieee)',
  ).choices(['host', 'ieee']),
  new Option(
    '--little-endian <fields>',
    'which binary fields have their low byte first: COMP-5 and floats, or all',
  ).choices(['native', 'all']),
  new Option(
    '--overpunch <style>',
    'how a signed digit is written outside EBCDIC: ibm as { and }, ascii as 0 and p',
  ).choices(['ibm', 'ascii']),
  new Option(
    '--separator <character>',
    'what stands between the fields of a CSV; tab is a tab (default: detected)',
  ),
  new Option(
    '--header-line <number>',
    'the line that has its header; 0 is none (default: detected)',
  ).argParser(count),
  new Option('--decimal <mark>', 'its decimal mark (default: detected)').choices(['point', 'comma']),
  new Option('--all-text', 'detect no types: every column is text'),
  new Option('--deleted', 'also read the records that are marked as deleted'),
];

export function addFileFlags(command: Command, showsAll = false): Command {
  fileFlags().forEach((flag, index) => command.addOption(flag.hideHelp(!showsAll && index >= MAIN_FLAGS)));
  return command;
}

/** The same flags with a 2 after them, for a second source. */
export function addSecondFileFlags(command: Command): Command {
  for (const [index, flag] of fileFlags().entries()) {
    const second = new Option(
      flag.flags.replace(/^\S+/, '$&2'),
      `the same as ${flag.long ?? ''}, for source 2 alone`,
    );
    Object.assign(second, { parseArg: flag.parseArg, argChoices: flag.argChoices });
    command.addOption(second.hideHelp(index >= MAIN_FLAGS - 1));
  }
  return command;
}

export const fileOptionsIn = (flags: FileOptions): FileOptions =>
  Object.fromEntries(
    FILE_OPTION_NAMES.flatMap((name) => (flags[name] === undefined ? [] : [[name, flags[name]]])),
  );
