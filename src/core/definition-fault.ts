import { Cancelled, KinsetError } from './errors';
import { named, unknownName } from './names';

export type Place = readonly (string | number)[];

/** Something is wrong at one place of a definition. Whoever read that from a file can give the line. */
export class DefinitionFault extends KinsetError {
  constructor(
    readonly place: Place,
    readonly problem: string,
  ) {
    super(`${placeText(place)}: ${problem}`);
  }
}

export const placeText = (place: readonly PropertyKey[]): string =>
  place.map((part) => (typeof part === 'number' ? part + 1 : String(part))).join('.');

export function faultAt(place: Place, error: unknown): unknown {
  const isPlaceless =
    error instanceof KinsetError && !(error instanceof DefinitionFault) && !(error instanceof Cancelled);
  return isPlaceless ? new DefinitionFault(place, error.message) : error;
}

export function atPlace<T>(place: Place, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw faultAt(place, error);
  }
}

/** The item of a name, or an error with the nearest. */
export function itemNamed<T extends { name: string }>(items: readonly T[], name: string, noun: string): T {
  const [item] = named(items, name);
  if (item) return item;
  const names = items.map((each) => each.name);
  const error = unknownName(`There is no ${noun} ${name}.`, name, names);
  if (!error.message.endsWith('?') && names.length > 1)
    error.message += ` There are ${names.slice(0, 15).join(', ')}${names.length > 15 ? ' and more' : ''}.`;
  throw error;
}
