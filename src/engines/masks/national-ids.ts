import { zeroFilled } from '../../core/calendar';
import { passesLuhn, withLuhnDigit } from './card-numbers';

/** Some characters of a number that are masked as one. A value stays within the first of the sets that has it. */
export interface Field {
  size: number;
  sets: readonly (readonly string[])[];
}

export interface Country {
  name: string;
  /** The number without separators. A first group is a prefix that is no part of the pattern. */
  form: RegExp;
  /** What is copied and what masked, unless the map says otherwise. */
  pattern: string;
  fields: (id: string) => Field[];
  /** Adds the check characters to the fields. */
  completed: (body: string, prefix: string) => string;
  problem?: (id: string) => string | undefined;
}

const numbers = (first: number, last: number, width: number): string[] =>
  Array.from({ length: last - first + 1 }, (_, index) => zeroFilled(first + index, width));

/** Whatever digits the given sets leave out are one more set. */
function digitField(size: number, ...sets: string[][]): Field {
  const listed = new Set(sets.flat());
  return { size, sets: [...sets, numbers(0, 10 ** size - 1, size).filter((each) => !listed.has(each))] };
}

function letterField(...sets: string[]): Field {
  const rest = Array.from('ABCDEFGHIJKLMNOPQRSTUVWXYZ').filter((letter) => !sets.join('').includes(letter));
  return { size: 1, sets: [...sets.map((set) => Array.from(set)), rest] };
}

const DIGIT = digitField(1);
const TRIPLET = digitField(3, numbers(1, 999, 3));

const CANADIAN_FIELDS = [
  digitField(1, Array.from('12345679'), ['0']),
  digitField(2, numbers(1, 99, 2), ['00']),
  TRIPLET,
  digitField(2, numbers(1, 99, 2), ['00']),
];

const CA: Country = {
  name: 'Canadian SIN',
  form: /^()\d{9}$/,
  pattern: '3C6X',
  fields: () => CANADIAN_FIELDS,
  completed: withLuhnDigit,
  problem(id) {
    if (id.startsWith('8')) return 'It starts with 8.';
    if (/^(...)*000/.test(id)) return 'One of its three parts is 000.';
    return passesLuhn(id) ? undefined : 'Its check digit is wrong.';
  },
};

const FRENCH_FIELDS = [
  digitField(1, ['1', '2'], ['3', '4'], ['7', '8']),
  digitField(2),
  digitField(2, numbers(1, 12, 2)),
  digitField(2, [...numbers(1, 19, 2), ...numbers(21, 95, 2)], ['2A', '2B'], ['97', '98'], ['99']),
  digitField(3, numbers(1, 990, 3)),
  TRIPLET,
];

const FR: Country = {
  name: 'French INSEE number',
  form: /^()\d{5}(?:\d\d|2[AB])\d{8}$/,
  pattern: '15X',
  fields: () => FRENCH_FIELDS,
  completed: (body) =>
    body + zeroFilled(97n - (BigInt(body.replace('2A', '19').replace('2B', '18')) % 97n), 2),
  problem: (id) => (/^.{7}(000|99[1-9])/.test(id) ? 'Its commune is not valid.' : undefined),
};

/** What each digit or letter counts at an odd place of a fiscal code. At an even one it counts its own place. */
const ODD_VALUES = [
  1, 0, 5, 7, 9, 13, 15, 17, 19, 21, 2, 4, 18, 20, 11, 3, 6, 8, 12, 14, 16, 10, 22, 25, 24, 23,
];
const [NAME_LETTER, AFTER_VOWEL] = [letterField('AEIOU'), letterField('AEIOU', 'X')];
const ITALIAN_FIELDS = [
  digitField(2),
  letterField('ABCDEHLMPRST'),
  digitField(2, numbers(1, 28, 2), numbers(29, 31, 2), numbers(41, 68, 2), numbers(69, 71, 2)),
  letterField('ABCDEFGHILM', 'Z'),
  TRIPLET,
];

const IT: Country = {
  name: 'Italian fiscal code',
  form: /^()[A-Z]{6}\d\d[A-Z]\d\d[A-Z]\d{3}[A-Z]$/,
  pattern: '16X',
  // An X after a vowel fills up a short name.
  fields: (id) => [
    ...[0, 1, 2, 3, 4, 5].map((at) =>
      /[AEIOU]/.test(id.slice(at - (at % 3), at)) ? AFTER_VOWEL : NAME_LETTER,
    ),
    ...ITALIAN_FIELDS,
  ],
  completed(body) {
    const places = Array.from(body, (character) => parseInt(character, 36) - (character > '9' ? 10 : 0));
    const sum = places.reduce(
      (total, place, at) => total + (at % 2 === 0 ? (ODD_VALUES[place] ?? 0) : place),
      0,
    );
    return body + String.fromCharCode(65 + (sum % 26));
  },
};

const ES: Country = {
  name: 'Spanish NIF or NIE',
  form: /^([XYZ]?)\d{7,8}[A-Z]$/,
  pattern: '8X',
  fields: (id) => Array<Field>(id.length - 1).fill(DIGIT),
  completed: (body, prefix) =>
    body + 'TRWAGMYFPDXBNJZSQVHLCKE'.charAt(Number(`${Math.max(0, 'XYZ'.indexOf(prefix))}${body}`) % 23),
};

const ISSUED_PREFIXES = Array.from('ABCEGHJKLMNOPRSTWXYZ')
  .flatMap((first) => Array.from('ABCEGHJKLMNPRSTWXYZ', (second) => first + second))
  .filter((prefix) => !['BG', 'GB', 'KN', 'NK', 'NT', 'TN', 'ZZ'].includes(prefix));
const ALL_LETTERS = letterField().sets.flat();
const BRITISH_FIELDS: Field[] = [
  {
    size: 2,
    sets: [
      ISSUED_PREFIXES,
      ALL_LETTERS.flatMap((first) => ALL_LETTERS.map((second) => first + second)).filter(
        (prefix) => !ISSUED_PREFIXES.includes(prefix),
      ),
    ],
  },
  ...Array<Field>(6).fill(DIGIT),
  letterField('ABCD'),
];

const UK: Country = {
  name: 'British National Insurance number',
  form: /^()[A-Z]{2}\d{6}[A-Z]?$/,
  pattern: '9X',
  fields: (id) => BRITISH_FIELDS.slice(0, id.length - 1),
  completed: (body) => body,
};

export const COUNTRIES = { CA, FR, IT, ES, UK };
