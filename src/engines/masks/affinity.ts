import { createHash } from 'node:crypto';
import { integerRange, type ColumnType } from '../../core/column-type';
import type { Present } from '../../core/expression';
import { textToBytes } from '../../core/raw-text';
import { shortestFloat, valueText } from '../../core/value';
import { ASCII, ASCII_DIGITS, ASCII_LETTERS } from './alphabets';
import { Cipher, type Later } from './cipher';
import { maskFloat, maskInteger, maskNumberText } from './number-mask';
import { maskCharacters, type DigitMask } from './text-mask';

/** A span, counted from 1, that is kept or else filled with some text. */
export interface Copy {
  start: number;
  length: number;
  filler: string | undefined;
}

export interface AffinityOptions {
  key: Buffer;
  /** Not one-to-one. */
  hashes: boolean;
  /** Letters and digits are masked apart, each by plain FF1. */
  keepsPartsApart: boolean;
  rule: 'numeric' | 'binary' | 'scaled' | undefined;
  upperCase: boolean;
  remove: string;
  trimsRight: boolean;
  length: number | undefined;
  copies: readonly Copy[];
  prefixWhenEqual: string;
}

const FLOAT_LAYOUTS = { 32: { size: 32n, mantissa: 23n }, 64: { size: 64n, mantissa: 52n } };

function repeatedTo(text: string, length: number): string[] {
  const characters = Array.from(text);
  return characters.length === 0
    ? []
    : Array.from({ length }, (_, at) => characters[at % characters.length] ?? '');
}

/** Masks A to Z, a to z and the digits, each among its own kind, and copies all else. */
export class Affinity {
  private readonly cipher: Cipher;

  constructor(
    private readonly options: AffinityOptions,
    private readonly type: ColumnType,
    private readonly isNumber: boolean,
  ) {
    this.cipher = new Cipher(options.key);
  }

  readonly mask = (value: Present): Later<Present> => {
    const { rule, hashes, copies, length } = this.options;
    if (rule === 'binary' || rule === 'scaled') return this.maskBits(value, rule);
    const isPlainNumber = this.isNumber && !hashes && copies.length === 0 && length === undefined;
    if (isPlainNumber && typeof value === 'bigint') return maskInteger(this.cipher, value);
    if (isPlainNumber && typeof value === 'number') return maskFloat(this.cipher, value);
    const given = valueText(value);
    const later =
      (isPlainNumber ? maskNumberText(this.cipher, given) : undefined) ?? this.maskSpans(this.cleaned(given));
    return () => {
      const masked = later();
      return masked === given && given.trim() !== '' ? this.options.prefixWhenEqual + masked : masked;
    };
  };

  private cleaned(given: string): string {
    const { upperCase, remove, trimsRight, length } = this.options;
    let text = upperCase ? given.toUpperCase() : given;
    if (remove !== '')
      text = Array.from(text, (character) => (remove.includes(character) ? '' : character)).join('');
    if (trimsRight) text = text.replace(/ +$/, '');
    return length === undefined ? text : repeatedTo(text, length).join('');
  }

  private maskSpans(text: string): Later<string> {
    const { copies } = this.options;
    if (copies.length === 0) return this.maskText(text);
    const characters = Array.from(text);
    const kept = new Map<number, string>();
    for (const { start, length, filler } of copies) {
      const span = characters.slice(start - 1, start - 1 + length);
      (filler === undefined ? span : repeatedTo(filler, span.length)).forEach((character, at) =>
        kept.set(start - 1 + at, character),
      );
    }
    const later = this.maskText(characters.map((character, at) => (kept.has(at) ? ' ' : character)).join(''));
    return () => Array.from(later(), (character, at) => kept.get(at) ?? character).join('');
  }

  private maskText(text: string): Later<string> {
    const { cipher, options } = this;
    if (options.hashes) return maskCharacters(text, ASCII, this.hashed(text));
    if (options.rule === 'numeric')
      return maskNumberText(cipher, text) ?? this.maskParts(text, this.maskNumbersIn(text));
    if (!options.keepsPartsApart)
      return maskCharacters(text, ASCII, (digits, radixes) => cipher.digits(digits, radixes));
    return this.maskParts(text, maskCharacters(text, ASCII_DIGITS, this.inOwnRadix));
  }

  private readonly inOwnRadix: DigitMask = (digits, radixes) =>
    this.cipher.digits(digits, radixes, undefined, true);

  private maskNumbersIn(text: string): Later<string> {
    const pieces = text
      .split(/(\d+)/)
      .map((piece, index) => (index % 2 === 1 && maskNumberText(this.cipher, piece)) || (() => piece));
    return () => pieces.map((piece) => piece()).join('');
  }

  private maskParts(text: string, withDigitsMasked: Later<string>): Later<string> {
    const withLettersMasked = maskCharacters(text, ASCII_LETTERS, this.inOwnRadix);
    return () => {
      const digits = withDigitsMasked();
      return withLettersMasked().replace(/\d/g, (_, at: number) => digits.charAt(at));
    };
  }

  private hashed(text: string): DigitMask {
    return (digits, radixes) => {
      const stream = createHash('shake256', { outputLength: digits.length * 4 })
        .update(this.options.key)
        .update(textToBytes(text))
        .digest();
      return () => radixes.map((radix, at) => stream.readUInt32BE(at * 4) % radix);
    };
  }

  private maskBits(value: Present, rule: 'binary' | 'scaled'): Later<Present> {
    const { cipher, type } = this;
    if (typeof value === 'number') return this.maskFloatBits(value, rule);
    if (typeof value !== 'bigint') return this.maskText(valueText(value));
    if (rule === 'scaled') return maskInteger(cipher, value);
    const { least, size } = integerRange(type);
    const later = cipher.number(value - least, size, 'bits');
    return () => least + later();
  }

  /** Scaled changes only the mantissa. Binary gives any finite float. */
  private maskFloatBits(value: number, rule: 'binary' | 'scaled'): Later<number> {
    if (!Number.isFinite(value) || (value === 0 && rule === 'scaled')) return () => value;
    const isShort = this.type.bits === 32;
    const { size, mantissa } = FLOAT_LAYOUTS[isShort ? 32 : 64];
    const view = new DataView(new ArrayBuffer(8));
    if (isShort) view.setFloat32(4, value);
    else view.setFloat64(0, value);
    const [bits, domain] = [view.getBigUint64(0), 2n ** (rule === 'scaled' ? mantissa : size)];
    const later = this.cipher.number(bits % domain, domain, 'float');
    const read = (masked: bigint): number => {
      view.setBigUint64(0, bits - (bits % domain) + masked);
      const number = isShort ? shortestFloat(view.getFloat32(4)) : view.getFloat64(0);
      return Number.isFinite(number) ? number : read(this.cipher.number(masked, domain, 'float')());
    };
    return () => read(later());
  }
}
