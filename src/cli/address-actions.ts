import { resolve } from 'node:path';
import { withStandIns } from '../core/text-width';
import { addressSettingsSchema, type AddressSettings } from '../engines/address/address-settings';
import { AddressChecker, checkedLines, NO_ADDRESS, type GivenAddress } from '../engines/address/checker';
import { ADDRESS_LIMITS } from '../engines/address/reasons';
import { loadedLines, withPostal } from '../engines/address/reference';
import type { ProcessFlags } from './flags';
import { EXIT, printLines, tell } from './output';
import { databaseFrom } from './run-process';
import { runUtilityRequest, settingsFrom, type WritingFlags } from './utility-actions';

export async function load(
  path: string | undefined,
  flags: ProcessFlags & { countries?: string[] },
): Promise<void> {
  if (path !== undefined)
    return runUtilityRequest(
      { database: { address: resolve(path) }, work: { tool: 'postal', countries: flags.countries ?? [] } },
      {},
      flags,
    );
  const { countries } = withPostal((data) => ({ countries: data.countries }));
  if (countries.length === 0 && !flags.json)
    return tell('No postal data is loaded. GeoNames publishes a file for each country.');
  printLines(flags.json ? [JSON.stringify({ countries })] : loadedLines(countries));
}

export function check(address: string, flags: WritingFlags): Promise<void> {
  const { database, access } = databaseFrom(address, flags);
  return runUtilityRequest(
    { database, work: { tool: 'address', settings: settingsFrom(addressSettingsSchema, flags) } },
    access,
    flags,
  );
}

export function one({
  name = [],
  json,
  ...flags
}: Partial<Omit<GivenAddress, 'name'>> & Pick<AddressSettings, 'name'> & ProcessFlags): void {
  const checked = withPostal((data) =>
    new AddressChecker(data, settingsFrom(addressSettingsSchema, flags)).check({
      ...NO_ADDRESS,
      ...flags,
      name: name.join(' '),
    }),
  );
  printLines(json ? [JSON.stringify(checked.results)] : checkedLines(checked).map(withStandIns));
  if (!json) tell(ADDRESS_LIMITS);
  process.exitCode = checked.isMatched ? EXIT.done : EXIT.findings;
}
