import { zeroFilled } from '../../core/calendar';
import type { Digest, KeyedHash } from './keyed-hash';

export const FAKE_KINDS = [
  'first_name',
  'last_name',
  'name',
  'email',
  'phone',
  'street',
  'city',
  'company',
] as const;
export type FakeKind = (typeof FAKE_KINDS)[number];

export type WordLists = Record<'firstNames' | 'lastNames' | 'cities', readonly string[]>;

/** Nobody can register these domains. */
const EXAMPLE_DOMAINS = ['example.com', 'example.net', 'example.org'];
const STREET_KINDS = ['Street', 'Avenue', 'Road', 'Lane', 'Drive', 'Way', 'Court', 'Place'];
const COMPANY_KINDS = ['Inc', 'LLC', 'Ltd', 'Group', 'Partners', 'Holdings', 'Supply', 'Systems'];

/** The order of these lists decides every result, so package.json pins Faker to one version. */
export async function wordLists(): Promise<WordLists> {
  const { person, location } = (await import('@faker-js/faker/locale/en')).faker.rawDefinitions;
  return {
    firstNames: [...(person?.first_name?.female ?? []), ...(person?.first_name?.male ?? [])],
    lastNames: person?.last_name?.generic ?? [],
    cities: location?.city_name ?? [],
  };
}

const oneOf = (words: readonly string[], draw: number): string => words[draw % words.length] ?? '';

/** The domain and then the number are the last to give way, since they keep it an address, and its own. */
function email(name: string, number: number, domain: string, room: number): string {
  const tail = `${number}@${domain}`;
  if (room >= tail.length) return name.slice(0, room - tail.length) + tail;
  return room > domain.length + 1
    ? tail.slice(-room)
    : `${name.replace('.', '').slice(0, Math.max(1, room - 5))}@x.ex`;
}

function invented(kind: FakeKind, lists: WordLists, [a, b, c, d]: Digest, room: number): string {
  const [first, last] = [oneOf(lists.firstNames, a), oneOf(lists.lastNames, b)];
  switch (kind) {
    case 'first_name':
      return first;
    case 'last_name':
      return last;
    case 'name':
      return `${first} ${last}`;
    case 'email':
      return email(
        `${first}.${last}`.toLowerCase().replace(/[^a-z.]/g, ''),
        c % 1_000_000,
        oneOf(EXAMPLE_DOMAINS, d),
        room,
      );
    case 'phone':
      // 555-0100 to 555-0199 are kept for fiction.
      return [String(201 + (a % 789)), '555', `01${zeroFilled(b % 100, 2)}`].join(room < 12 ? '' : '-');
    case 'street':
      return `${1 + (a % 9999)} ${last} ${oneOf(STREET_KINDS, c)}`;
    case 'city':
      return oneOf(lists.cities, a);
    case 'company':
      return `${last}${c % 3 === 0 ? `-${oneOf(lists.lastNames, a)}` : ''} ${oneOf(COMPANY_KINDS, d)}`;
  }
}

/** Believable values, each chosen by its original without regard to case or outer blanks, and never the original itself. */
export function fake(
  kind: FakeKind,
  lists: WordLists,
  hash: KeyedHash,
  originals: readonly string[],
  room: number,
): string[] {
  const plain = originals.map((text) => text.trim().toLowerCase());
  return hash.of(plain).map((digest, index) => {
    const [original = '', seed = ''] = [originals[index], plain[index]];
    if (seed === '') return original;
    let text = invented(kind, lists, digest, room);
    for (let step = 1; text.length === seed.length && text.toLowerCase() === seed; step++)
      text = invented(kind, lists, [digest[0] + step, digest[1] + step, digest[2], digest[3]], room);
    if (text.length > room) text = text.slice(0, room).trimEnd();
    return original === original.toUpperCase() && /\p{Lu}.*\p{Lu}/u.test(original)
      ? text.toUpperCase()
      : text;
  });
}
