import { cmac } from '@noble/ciphers/aes.js';
import { FF1 } from '@noble/ciphers/ff1.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Cipher, enciphered } from '../../../src/engines/masks/cipher';
import { Ff1 } from '../../../src/engines/masks/ff1';
import { KeyedHash } from '../../../src/engines/masks/keyed-hash';
import { bigintOf, wordsOf } from '../../../src/engines/masks/words';

const KEY = Buffer.from('2B7E151628AED2A6ABF7158809CF4F3CEF4359D8D580AA4F7F036D6F04FC6A94', 'hex');
const spelled = (digits, radix) => digits.reduce((sum, digit) => sum * BigInt(radix) + BigInt(digit), 0n);
const numerals = (digits, radix, tweak) => ({
  value: wordsOf(spelled(digits, radix)),
  length: digits.length,
  tweak: Buffer.from(tweak).toString('latin1'),
});

const INPUTS = [
  [10, '', '0123456789'],
  [10, '39383736353433323130', '0123456789'],
  [36, '3737373770717273373737', '0123456789abcdefghi'],
];

test.each([
  [128, ['2433477484', '6124200773', 'a9tv40mll9kdu509eum']],
  [192, ['2830668132', '2496655549', 'xbj3kv35jrawxv32ysr']],
  [256, ['6657667009', '1001623463', 'xs8a0azh2avyalyzuwd']],
])("FF1 gives NIST's published samples for AES-%i", (bits, expected) => {
  const results = INPUTS.map(([radix, tweak, text]) => {
    const digits = Array.from(text, (character) => parseInt(character, 36));
    const item = numerals(digits, radix, Buffer.from(tweak, 'hex'));
    new Ff1(KEY.subarray(0, bits / 8), radix).encrypt([item]);
    return bigintOf(item.value).toString(radix).padStart(text.length, '0');
  });
  expect(results).toEqual(expected);
});

test.each([2, 10, 26])(
  'FF1 in radix %i agrees with another implementation, for mixed lengths in one batch',
  (radix) => {
    const digits = fc.array(fc.nat(radix - 1), {
      minLength: 20,
      maxLength: radix === 2 ? 900 : 130,
      size: 'max',
    });
    const cases = fc.sample(fc.tuple(digits, fc.uint8Array({ maxLength: 40 })), { seed: 5, numRuns: 300 });
    const items = cases.map(([some, tweak]) => numerals(some, radix, tweak));
    new Ff1(KEY, radix).encrypt(items);
    expect(items.map(({ value }) => bigintOf(value))).toEqual(
      cases.map(([some, tweak]) => spelled(FF1(radix, KEY, tweak).encrypt(some), radix)),
    );
  },
);

test('digits in their own radix are plain FF1', () => {
  expect(
    new Cipher(KEY).digits([0, 1, 2, 3, 4, 5, 6, 7, 8, 9], Array(10).fill(10), undefined, true)().join(''),
  ).toBe('6657667009');
});

test('the keyed hash is AES-CMAC', () => {
  const texts = [
    '',
    'a'.repeat(16),
    'a'.repeat(32),
    ...fc.sample(fc.string({ unit: 'binary', maxLength: 60 }), { seed: 5, numRuns: 200 }),
  ];
  const hex = (digest) => digest.map((word) => word.toString(16).padStart(8, '0')).join('');
  expect(new KeyedHash(KEY).of(texts).map(hex)).toEqual(
    texts.map((text) => Buffer.from(cmac(Buffer.from(text), KEY)).toString('hex')),
  );
});

test.each([2, 9, 366, 999_999])('a domain of %i is permuted, and no value stays', (size) => {
  const cipher = new Cipher(KEY);
  for (const tweak of [undefined, 'other']) {
    const results = Uint32Array.from({ length: size }, (_, value) =>
      Number(cipher.number(BigInt(value), BigInt(size), tweak)()),
    );
    expect(results.some((result, value) => result === value)).toBe(false);
    expect(results.sort().every((result, value) => result === value)).toBe(true);
  }
});

test('a domain that is large enough for FF1 is permuted too', () => {
  const [cipher, size] = [new Cipher(KEY), 1_000_003];
  const seen = new Uint8Array(size);
  for (let start = 0; start < size; start += 5000) {
    const values = Array.from({ length: Math.min(5000, size - start) }, (_, at) => BigInt(start + at));
    for (const result of enciphered(values, (value) => cipher.number(value, BigInt(size))))
      seen[Number(result)]++;
  }
  expect(seen.every((count) => count === 1)).toBe(true);
});
