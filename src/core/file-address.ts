import { fileURLToPath, pathToFileURL } from 'node:url';
import { KinsetError } from './errors';
import { typedPath } from './locations';
import { unknownName } from './names';
import { fileOptionsSchema, type FileOptions } from './record-layout';

// A record file and how to read it, as one `file:` URL. So it can be saved, remembered and handed to a job like any address.

export const STANDARD_INPUT = '-';

const LISTS = ['layout', 'when'];
const SWITCHES = ['split', 'allText', 'deleted'];
const NUMBERS = ['recordLength', 'recordPrefix', 'fileHeader', 'fileTrailer', 'headerLine'];

export const FILE_OPTION_NAMES = Object.keys(fileOptionsSchema.shape) as (keyof FileOptions)[];

export const isNumberOption = (name: string): boolean => NUMBERS.includes(name);

export const flagName = (option: string): string =>
  option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);

export const isFileUrl = (address: string): boolean => address.startsWith('file:///');

export function checkedFileOptions(given: Readonly<Record<string, unknown>>): FileOptions {
  const { data, error } = fileOptionsSchema.safeParse(given);
  if (data) return data;
  const field = String(error.issues[0]?.path[0]);
  throw new KinsetError(`${String(given[field])} is not a value for ${flagName(field)}.`, { field });
}

export function parseFileAddress(address: string): { path: string; options: FileOptions } {
  if (!isFileUrl(address)) return { path: address, options: {} };
  const url = new URL(address);
  const given: Record<string, unknown> = {};
  for (const [key, value] of url.searchParams) {
    const name = FILE_OPTION_NAMES.find((each) => flagName(each) === key);
    if (!name) throw unknownName(`A file has no option ${key}.`, key, FILE_OPTION_NAMES.map(flagName));
    if (LISTS.includes(name)) given[name] = url.searchParams.getAll(key);
    else given[name] = SWITCHES.includes(name) ? true : NUMBERS.includes(name) ? Number(value) : value;
  }
  try {
    const path = fileURLToPath(url);
    return { path: path === '/dev/stdin' ? STANDARD_INPUT : path, options: checkedFileOptions(given) };
  } catch (error) {
    throw error instanceof KinsetError ? error : new KinsetError(`${address} is not a file's URL.`);
  }
}

/** Adds options to an address. With none, it stays as it is. */
export function fileAddress(address: string, added: FileOptions): string {
  const given = FILE_OPTION_NAMES.filter((name) => added[name] !== undefined && added[name] !== false);
  if (given.length === 0) return address;
  const { path, options } = parseFileAddress(address);
  const all = checkedFileOptions({
    ...options,
    ...Object.fromEntries(given.map((name) => [name, added[name]])),
  });
  const pairs = Object.entries(all).flatMap(([name, value]) =>
    [value].flat().map((each) => {
      const text = name === 'layout' || name === 'def' ? typedPath(String(each)) : String(each);
      return `${flagName(name)}=${encodeURIComponent(text).replaceAll('%2F', '/')}`;
    }),
  );
  return `${pathToFileURL(path === STANDARD_INPUT ? '/dev/stdin' : typedPath(path)).href}?${pairs.join('&')}`;
}

export const pathOf = (address: string): string => parseFileAddress(address).path;
