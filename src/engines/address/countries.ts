import type * as IsoCountries from 'i18n-iso-countries';
import type * as PostcodeValidator from 'postcode-validator';
import { KinsetError } from '../../core/errors';
import { loadModule } from '../../core/load-module';
import { excerpt } from '../../core/wording';
import { compact, folded } from './spelling';

const LOCALES = { EN: 'en', FR: 'fr', GR: 'de', SP: 'es' } as const;

export type Language = keyof typeof LOCALES;

/** Where a code has a separator: so many characters from its start or, if negative, from its end. */
const SPACING: Record<string, readonly [at: number, separator: string]> = {
  ...{
    CA: [3, ' '],
    GB: [-3, ' '],
    GG: [-3, ' '],
    IM: [-3, ' '],
    JE: [-3, ' '],
    NL: [4, ' '],
    IE: [3, ' '],
    MT: [3, ' '],
  },
  ...{
    SE: [3, ' '],
    CZ: [3, ' '],
    SK: [3, ' '],
    GR: [3, ' '],
    US: [5, '-'],
    BR: [5, '-'],
    PL: [2, '-'],
    PT: [4, '-'],
    JP: [3, '-'],
  },
};

const library = loadModule('i18n-iso-countries/index') as typeof IsoCountries;
const validator = loadModule('postcode-validator') as typeof PostcodeValidator;
for (const locale of Object.values(LOCALES))
  library.registerLocale(loadModule(`i18n-iso-countries/langs/${locale}.json`) as IsoCountries.LocaleData);

const CODES = new Map([
  ...Object.values(LOCALES).flatMap((locale) =>
    Object.entries(library.getNames(locale, { select: 'all' })).flatMap(([iso, names]) =>
      names.map((name) => [folded(name), iso] as const),
    ),
  ),
  ...Object.entries(library.getAlpha2Codes()).flatMap(([iso, three]) =>
    [iso, three].map((code) => [folded(code), iso] as const),
  ),
]);

export const isoCodeOf = (text: string): string | undefined => CODES.get(folded(text));

export function isoCodeIn(text: string): string {
  const iso = isoCodeOf(text);
  if (!iso) throw new KinsetError(`${excerpt(text)} is no country. Give its name or its ISO code.`);
  return iso;
}

/** The usual one, which is the shortest that is no abbreviation. */
export function countryName(iso: string, language: Language): string {
  const names = library.getName(iso, LOCALES[language], { select: 'all' }) ?? [iso];
  return (
    names.find(
      (name) =>
        name !== name.toUpperCase() &&
        !name.includes(',') &&
        names.every((other) => other === name || other === other.toUpperCase() || !name.includes(other)),
    ) ??
    names[0] ??
    iso
  );
}

export const hasPattern = (iso: string): boolean => validator.postcodeValidatorExistsForCountry(iso);

/** The code as its country writes it. Nothing if it cannot be one of that country's. */
export function formattedCode(iso: string, text: string): string | undefined {
  const [bare, [at, separator]] = [compact(text), SPACING[iso] ?? [Infinity, '']];
  const spaced = bare.length > Math.abs(at) ? bare.slice(0, at) + separator + bare.slice(at) : bare;
  if (!hasPattern(iso)) return text.trim();
  return bare === ''
    ? undefined
    : [spaced, text.trim().toUpperCase(), bare].find((each) => validator.postcodeValidator(each, iso));
}
