import ALPHABETS from './alphabets.json';

// The sets within which a character is masked. They come from Unicode 17 and never change, whatever Node knows later.
// Each holds the letters, marks or digits of one script and one length in UTF-8; the everyday letters of a language have
// a set to themselves, so that a result stays inside its code page. Code points that Unicode 17 leaves free have sets
// too, so a script that is added later is hidden as well.
//
// In the file, a-b is a range and a~b every other code point of it. The capitals of a set follow its slash, in the same order.

const CODE_POINTS = 0x40000;

/** The characters of a set in one case. */
export type Alphabet = readonly number[];

export interface Alphabets {
  list: Alphabet[];
  /** For each code point: the number of its alphabet in the list, or 0 if it is in none, and its place in that. */
  numbers: Uint16Array;
  places: Uint32Array;
}

function expanded(ranges: string): number[] {
  const codes: number[] = [];
  for (const range of ranges.split(' ')) {
    const [first = 0, last = first] = range.split(/[-~]/).map((hex) => parseInt(hex, 16));
    for (let code = first; code <= last; code += range.includes('~') ? 2 : 1) codes.push(code);
  }
  return codes;
}

function indexed(sets: readonly string[], codePoints: number): Alphabets {
  const list = [[], ...sets.flatMap((set) => set.split('/').map(expanded))];
  const [numbers, places] = [new Uint16Array(codePoints), new Uint32Array(codePoints)];
  list.forEach((codes, number) =>
    codes.forEach((code, place) => {
      numbers[code] = number;
      places[code] = place;
    }),
  );
  return { list, numbers, places };
}

export const ASCII_DIGITS = indexed(['30-39'], 0x80);
export const ASCII_LETTERS = indexed(['61-7a/41-5a'], 0x80);
export const ASCII = indexed(['30-39', '61-7a/41-5a'], 0x80);

let all: Alphabets | undefined;

export const everyScript = (): Alphabets => (all ??= indexed(ALPHABETS, CODE_POINTS));
