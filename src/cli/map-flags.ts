import { Option, type Command } from 'commander';
import { KinsetError } from '../core/errors';
import type { MapSettings } from '../engines/mapping/map-settings';
import { repeated } from './flags';

export interface MapFlags {
  tableMap?: string;
  map?: string[];
  partialMap?: boolean;
  reference?: string;
  age?: string;
  ageColumns?: 'mapped' | 'all' | 'none';
  detailed?: boolean;
}

export const entryFlag = (): Option =>
  new Option(
    '--map <table.column=expression>',
    "what a destination column gets, such as 'Customer.Email=MASK(Email)' (repeatable)",
  ).argParser(repeated);

export function addMapFlags(command: Command): Command {
  return command
    .option('--table-map <name>', 'pair the tables, and change their columns, as a saved table map says')
    .addOption(entryFlag())
    .option('--partial-map', 'allow the table map to name tables that the source does not have')
    .option(
      '--reference <source>',
      'a database with lookup tables and, for a file, with the tables to take their shape from',
    )
    .option('--age <settings>', "what AGE entries leave open, such as 'YEARS=1, RULE=NEXTWORKDAY'")
    .addOption(
      new Option(
        '--age-columns <which>',
        'age the columns that have an AGE entry (the default), all dates, or none',
      ).choices(['mapped', 'all', 'none']),
    )
    .option('--detailed', "list each column's entry in the report");
}

/** Nothing if the flags change no row. */
export async function mapSettingsFrom(flags: MapFlags, needsMap = true): Promise<MapSettings | undefined> {
  const {
    tableMap,
    map: entries,
    partialMap: partial,
    reference: address,
    age: aging,
    ageColumns,
    detailed,
  } = flags;
  const ages = ageColumns === 'mapped' ? undefined : ageColumns;
  if (tableMap === undefined && !entries && ages !== 'all') {
    if (aging !== undefined)
      throw new KinsetError('--age needs an AGE entry in a map, or --age-columns all.');
    if (partial) throw new KinsetError('--partial-map needs --table-map.');
    if (needsMap && (address !== undefined || detailed))
      throw new KinsetError(`--${detailed ? 'detailed' : 'reference'} needs --map or --table-map.`);
    if (address === undefined && !detailed) return undefined;
  }
  if (address === undefined) return { tableMap, entries, partial, aging, ages, detailed };
  // Opening it now asks for its password, if it needs one, which this process then knows.
  const { source, target } = await (
    await import('./open')
  ).openFromShell(address, {}, { readOnlyReason: 'A map only reads it.', readsCatalogLater: true });
  await source.close();
  return { tableMap, entries, partial, aging, ages, detailed, reference: { address: target.address } };
}
