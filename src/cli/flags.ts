import { Option } from 'commander';

// Flags that several commands share, so that each is spelled and described once.

export const jsonFlag = (): Option => new Option('--json', 'print the report as one JSON object');
export const dryRunFlag = (): Option => new Option('--dry-run', 'say what would be done, and do nothing');
export const replaceFlag = (): Option =>
  new Option('--replace', 'allow an existing output to be overwritten');
export const readOnlyFlag = (): Option =>
  new Option('--read-only', 'open every database so that nothing can be changed');
