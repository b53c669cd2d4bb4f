import { createHmac, randomInt } from 'node:crypto';
import { isPresent, TEXT } from '../../../core/calls';
import { Refusal, type Expression, type Result } from '../../../core/expression';
import { textToBytes } from '../../../core/raw-text';
import type { Column } from '../../../core/table';
import { valueText } from '../../../core/value';
import { valueOf } from './scope';

const PROVIDERS = [
  'gmail.com',
  'outlook.com',
  'yahoo.com',
  'icloud.com',
  'aol.com',
  'proton.me',
  'gmx.com',
  'zoho.com',
];
const HASHED_USER_LENGTH = 12;

export const randomProvider = (): string => PROVIDERS[randomInt(PROVIDERS.length)] ?? '';

export interface EmailForm {
  /** The original address. Without one, every row gets an address. */
  from: Column | undefined;
  names: readonly Expression[];
  /** Gives the new address, from the original and the names. */
  address: (original: { user: string; domain: string }, names: string[]) => string;
  letterCase?: 'upper' | 'lower' | undefined;
  /** An invalid value is copied, and this is told. */
  onKept?: (() => void) | undefined;
  varies: boolean;
}

export function emailCall({ from, names, address, letterCase, onKept, varies }: EmailForm): Expression {
  const resultOf = (given: Result, parts: readonly Result[]): Result => {
    if (!isPresent(given)) return given;
    const text = valueText(given).trim();
    if (text === '') return '';
    const at = text.lastIndexOf('@');
    if (at < 0 || text.length < 3) {
      onKept?.();
      return onKept ? given : new Refusal('It is not an e-mail address.');
    }
    const words = parts.map((part) => (isPresent(part) ? valueText(part).replace(/\s/g, '') : ''));
    const made = address({ user: text.slice(0, at), domain: text.slice(at + 1) }, words);
    return letterCase === 'upper' ? made.toUpperCase() : letterCase === 'lower' ? made.toLowerCase() : made;
  };
  return {
    op: 'call',
    type: TEXT,
    varies,
    operands: [from ? valueOf(from) : { op: 'literal', value: 'any@any', type: TEXT }, ...names],
    apply: ([originals = [], ...parts]) =>
      originals.map((given, row) =>
        resultOf(
          given,
          parts.map((part) => part[row] ?? null),
        ),
      ),
  };
}

export interface Composition {
  prefix: string | undefined;
  separator: string;
  usesInitial: boolean;
  domain: (original: string) => string;
}

/** Two names are joined. One name or a prefix gets a number, which counts from 1. */
export function composedAddress({
  prefix = 'email',
  separator,
  usesInitial,
  domain,
}: Composition): EmailForm['address'] {
  let count = 0;
  return (original, [name = '', second = '']) => {
    const first = usesInitial ? (Array.from(name)[0] ?? '') : name;
    const user =
      first !== '' && second !== '' ? first + separator + second : `${first || second || prefix}${++count}`;
    return `${user}@${domain(original.domain)}`;
  };
}

export function hashedAddress(key: Buffer, domains: 'KEEP' | 'REG' | 'UNREG'): EmailForm['address'] {
  const digest = (text: string): bigint =>
    BigInt(`0x${createHmac('sha256', key).update(textToBytes(text.toLowerCase())).digest('hex')}`);
  const letters = (text: string, length: number): string => digest(text).toString(36).slice(-length);
  return ({ user, domain }) => {
    const host =
      domains === 'KEEP'
        ? domain
        : domains === 'REG'
          ? PROVIDERS[Number(digest(domain) % BigInt(PROVIDERS.length))]
          : `${letters(domain, 8)}.example`;
    return `${letters(`${user}@${domain}`, HASHED_USER_LENGTH)}@${host ?? ''}`;
  };
}
