import { randomInt } from 'node:crypto';
import { zeroFilled } from '../../core/calendar';
import type { Cipher, Later } from './cipher';

/** The lengths that an issuer gives its numbers. Any other may have from 13 to 19 digits. */
const ISSUERS: [RegExp, number[]][] = [
  [/^3[47]/, [15]],
  [/^4/, [13, 16, 19]],
  [/^(5[1-5]|222[1-9]|22[3-9]|2[3-6]|27[01]|2720)/, [16]],
  [/^(6011|65|35)/, [16, 17, 18, 19]],
];

/** American Express, Discover, Mastercard and Visa. */
const RANDOM_STARTS = [
  { starts: ['34', '37'], length: 15 },
  { starts: ['6011'], length: 16 },
  { starts: ['51', '52', '53', '54', '55'], length: 16 },
  { starts: ['4'], length: 16 },
];

export function withLuhnDigit(digits: string): string {
  let sum = 0;
  for (let at = digits.length - 1, doubles = true; at >= 0; at--, doubles = !doubles) {
    const digit = (digits.charCodeAt(at) - 48) * (doubles ? 2 : 1);
    sum += digit > 9 ? digit - 9 : digit;
  }
  return digits + String((10 - (sum % 10)) % 10);
}

export const passesLuhn = (digits: string): boolean => withLuhnDigit(digits.slice(0, -1)) === digits;

export function cardProblem(text: string, mostDigits = 19): string | undefined {
  if (!/^\d+$/.test(text)) return 'It has more than digits.';
  if (text.length < 13 || text.length > mostDigits)
    return `It does not have from 13 to ${mostDigits} digits.`;
  if (ISSUERS.find(([start]) => start.test(text))?.[1].includes(text.length) === false)
    return 'Its length is wrong for its issuer.';
  return passesLuhn(text) ? undefined : 'Its check digit is wrong.';
}

export function maskCard(cipher: Cipher, card: string, kept = 4): Later<string> {
  const [start, middle] = [card.slice(0, kept), Array.from(card.slice(kept, -1), Number)];
  const later = cipher.digits(
    middle,
    middle.map(() => 10),
    start,
  );
  return () => withLuhnDigit(start + later().join(''));
}

export const randomDigits = (count: number): string =>
  Array.from({ length: count }, () => randomInt(10)).join('');

/** Gives out numbers that differ from each other, counting the accounts of each prefix from 1. */
export class CardIssuer {
  private readonly counts = new Map<string, number>();

  like(card: string): string {
    const [start, id] = [card.slice(0, 4), `${card.slice(0, 4)} ${card.length}`];
    const count = (this.counts.get(id) ?? 0) + 1;
    this.counts.set(id, count);
    return withLuhnDigit(start + zeroFilled(count, card.length - 5));
  }

  random(): string {
    const { starts = [], length = 16 } = RANDOM_STARTS[randomInt(RANDOM_STARTS.length)] ?? {};
    const start = starts[randomInt(starts.length)] ?? '';
    return this.like(start + randomDigits(length - start.length));
  }
}
