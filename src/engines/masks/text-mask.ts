import type { Alphabets } from './alphabets';
import type { Later } from './cipher';

/** Gives other digits for some, each below its radix. */
export type DigitMask = (digits: number[], radixes: number[]) => Later<number[]>;

const CODES_PER_CALL = 8192;

function textOf(codes: number[], isWide: boolean): string {
  if (!isWide && codes.length <= CODES_PER_CALL) return String.fromCharCode.apply(null, codes);
  let text = '';
  for (let at = 0; at < codes.length; at += CODES_PER_CALL)
    text += String.fromCodePoint(...codes.slice(at, at + CODES_PER_CALL));
  return text;
}

/**
 * Replaces each character that is in an alphabet by another of that alphabet, and leaves the rest. Neither case nor
 * what is left has any part in the result, so values that a database takes for equal stay so.
 */
export function maskCharacters(
  text: string,
  { list, numbers, places }: Alphabets,
  mask: DigitMask,
): Later<string> {
  const codes: number[] = [];
  const digits: number[] = [];
  const radixes: number[] = [];
  for (let at = 0; at < text.length; at++) {
    const code = text.codePointAt(at) ?? 0;
    if (code > 0xffff) at++;
    codes.push(code);
    const number = code < numbers.length ? (numbers[code] ?? 0) : 0;
    if (number === 0) continue;
    digits.push(places[code] ?? 0);
    radixes.push(list[number]?.length ?? 1);
  }
  if (digits.length === 0) return () => text;
  const later = mask(digits, radixes);
  return () => {
    const masked = later();
    for (let at = 0, next = 0; at < codes.length; at++) {
      const code = codes[at] ?? 0;
      const number = code < numbers.length ? (numbers[code] ?? 0) : 0;
      if (number !== 0) codes[at] = list[number]?.[masked[next++] ?? 0] ?? code;
    }
    return textOf(codes, codes.length < text.length);
  };
}
