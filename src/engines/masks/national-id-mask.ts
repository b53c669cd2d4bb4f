import { KinsetError } from '../../core/errors';
import { Refusal } from '../../core/expression';
import type { Cipher, Later } from './cipher';
import { COUNTRIES, type Country } from './national-ids';
import { maskSsn, ssnDigits, ssnProblem } from './social-security';

export const COUNTRY_CODES = ['US', 'CA', 'FR', 'IT', 'ES', 'UK'] as const;
export type CountryCode = (typeof COUNTRY_CODES)[number];

/** With each C and X spelled out, the patterns that a country allows. Check characters are always worked out anew. */
const LEGAL: Record<CountryCode, RegExp> = {
  US: /^(CCC|XXX)X{6}$/,
  CA: /^(CCC|XXX)X{6}$/,
  FR: /^[CX](CC|XX){2}(C{5}|CCXXX|X{5})X{5}$/,
  IT: /^(?!C{15})(C{6}|X{6})(C{5}|X{5})(C{4}|X{4})X$/,
  ES: /^X{8}$/,
  UK: /^(CC|XX)X{6}[CX]$/,
};

const SEPARATORS = /[-. ]/g;

/** A pattern such as `3C-2X-4X`, with a C or an X for each character. */
function spelledOut(code: CountryCode, pattern: string): string {
  const meant = pattern
    .toUpperCase()
    .replace(/^1X4C8X$/, '1X4C10X')
    .replace(/^1X4C6X(.)2X$/, '1X4C8X$12X');
  const spelled = meant.replace(/(\d{1,2})([CX])/g, (_, count: string, letter: string) =>
    letter.repeat(Number(count)),
  );
  if (LEGAL[code].test(spelled.replace(SEPARATORS, ''))) return spelled;
  const example = code === 'US' ? '3C-2X-4X' : COUNTRIES[code].pattern;
  throw new KinsetError(`${pattern} is not a format for ${code}, as ${example} is.`);
}

/** Puts characters into the places of a layout that are not separators. Any that are over go in front. */
function laidOut(id: string, layout: string): string {
  let next = Math.max(0, id.length - layout.replace(SEPARATORS, '').length);
  const over = id.slice(0, next);
  return (over + layout.replace(/[^-. ]/g, () => id.charAt(next++))).replace(/[-. ]+$/, '');
}

function maskFields(
  cipher: Cipher,
  country: Country,
  id: string,
  prefix: string,
  marks: string,
): Later<string> {
  let at = 0;
  const parts = country.fields(id).map(({ size, sets }) => {
    const [text, isCopied] = [id.slice(at, at + size), marks.charAt(at) === 'C'];
    at += size;
    const set = (!isCopied && sets.find((each) => each.includes(text))) || [text];
    return { set, place: set.indexOf(text) };
  });
  const copied = parts.flatMap(({ set }) => (set.length === 1 ? set : [])).join();
  const later = cipher.digits(
    parts.map(({ place }) => place),
    parts.map(({ set }) => set.length),
    copied,
  );
  return () =>
    country.completed(
      later()
        .map((place, index) => parts[index]?.set[place])
        .join(''),
      prefix,
    );
}

export interface NationalIdOptions {
  code: CountryCode;
  /** Without one, the result has the separators of its original. */
  pattern: string | undefined;
  validates: boolean;
}

export function nationalIdMask(
  cipher: Cipher,
  { code, pattern, validates }: NationalIdOptions,
): (text: string) => Later<string> | Refusal {
  const layout = pattern === undefined ? undefined : spelledOut(code, pattern);
  const marks = (layout ?? spelledOut(code, code === 'US' ? '3C6X' : COUNTRIES[code].pattern)).replace(
    SEPARATORS,
    '',
  );
  return (text) => {
    if (code === 'US') {
      const digits = ssnDigits(text);
      const problem =
        digits === undefined ? 'It is not a Social Security number.' : validates && ssnProblem(digits, true);
      if (problem) return new Refusal(problem);
      const later = maskSsn(cipher, digits ?? '', marks.startsWith('X'));
      return () => laidOut(later(), layout ?? text);
    }
    const country = COUNTRIES[code];
    const bare = text.replace(SEPARATORS, '').toUpperCase();
    const prefix = country.form.exec(bare)?.[1];
    if (prefix === undefined) return new Refusal(`It is not in the form of a ${country.name}.`);
    const id = bare.slice(prefix.length);
    const body = id.slice(
      0,
      country.fields(id).reduce((sum, { size }) => sum + size, 0),
    );
    const problem =
      country.problem?.(id) ?? (country.completed(body, prefix) !== id && 'Its check is wrong.');
    if (validates && problem) return new Refusal(problem);
    const later = maskFields(cipher, country, id, prefix, marks);
    const afterPrefix = prefix && (layout?.match(SEPARATORS)?.[0] ?? '');
    return () =>
      layout === undefined
        ? laidOut(prefix + later(), text)
        : prefix + afterPrefix + laidOut(later(), layout);
  };
}
