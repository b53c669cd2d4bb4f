import { blamingField, itemAt } from '../../core/errors';
import { alignedLines } from '../text-formats/text-table';
import { LANGUAGES, type AddressSettings, type SOUGHT } from './address-settings';
import { countryName, isoCodeIn, isoCodeOf } from './countries';
import { labelLines } from './labels';
import { Matcher, recordStatus, STATUS, type LastLine } from './matcher';
import { parseStreet, PARTS, splitLastLine, splitName } from './parsing';
import { REASONS } from './reasons';
import type { PostalData } from './reference';
import { mixedCase, withoutDiacritics } from './spelling';

/** An address as it was given. What is not known is empty. */
export interface GivenAddress
  extends LastLine, Record<'name' | 'firm' | 'house' | 'country' | 'lastLine', string> {
  street: string[];
  block: string[];
}

const LABEL_LINES = Array.from({ length: 9 }, (_, at) => `label${at + 1}`);

const PART_STATUSES = (['code', 'city', 'state', 'pair'] as const).map(
  (part) => [part, `${part}Status`] as const,
);

/** What can be posted, by the group whose option says what an unmatched record gets. */
export const RESULTS = {
  name: ['name', 'title', 'firstName', 'lastName', 'firm'],
  street: ['street'],
  code: ['code'],
  city: ['city', 'state'],
  country: ['country', 'iso', ...LANGUAGES.map((language) => `country${language}`)],
  label: ['label', ...LABEL_LINES],
  parts: [...PARTS, ...PARTS.map((part) => `${part}Status`)],
  codes: [
    'status',
    'countryStatus',
    'codeStatus',
    'cityStatus',
    'stateStatus',
    'pairStatus',
    'streetStatus',
    'extraStatus',
    'reason',
    'reasonText',
    'confirmation',
    'category',
  ],
};

/** By the names above. */
export type AddressResults = Record<string, string>;

export interface Checked {
  isMatched: boolean;
  results: AddressResults;
  /** The results as they would be without any correction. */
  uncorrected: () => AddressResults;
}

export const NO_ADDRESS: GivenAddress = {
  name: '',
  firm: '',
  house: '',
  street: [],
  city: '',
  state: '',
  code: '',
  country: '',
  lastLine: '',
  block: [],
};

export class AddressChecker {
  private readonly matcher: Matcher;
  private readonly usualCountry: string | undefined;
  private readonly only: string[];
  private readonly countryResults = new Map<string, AddressResults>();

  constructor(
    private readonly data: PostalData,
    private readonly settings: AddressSettings,
    hasStates = true,
  ) {
    const { defaultCountry, only = [], first = false } = settings;
    this.matcher = new Matcher(data, { takesFirst: first, hasStates });
    this.usualCountry =
      defaultCountry === undefined
        ? undefined
        : blamingField('defaultCountry', () => isoCodeIn(defaultCountry));
    this.only = blamingField('only', () => only.map(isoCodeIn));
  }

  /** Fills in what the fields lack from the last line and from the block, whose lines are used from the bottom. */
  private completed(given: GivenAddress): { address: GivenAddress; iso: string | undefined } {
    const [address, lines, seeks] = [
      { ...given },
      given.block.filter(Boolean),
      (part: (typeof SOUGHT)[number]): boolean => this.settings.seek?.includes(part) ?? true,
    ];
    if (lines.length > 1 && isoCodeOf(itemAt(lines, -1)) && (lines.pop() ?? '') !== '' && seeks('country'))
      address.country ||= given.block.findLast(Boolean) ?? '';
    const iso = address.country === '' ? this.usualCountry : isoCodeOf(address.country);
    const split = (line: string): LastLine =>
      splitLastLine(line, iso ?? '', (text) =>
        this.data.has(iso ?? '') ? this.data.isState(iso ?? '', text) : /^[A-Z]{2}$/.test(text),
      );
    const [own, inBlock] = [
      given.lastLine && split(given.lastLine),
      lines.length > 0 && split(lines.pop() ?? ''),
    ];
    for (const part of ['code', 'city', 'state'] as const)
      address[part] ||= (own && own[part]) || (inBlock && seeks(part) ? inBlock[part] : '');
    if (seeks('street') && address.street.length === 0) {
      address.street = lines.splice(
        Math.max(
          0,
          lines.findIndex((line) => /\d/.test(line)),
        ),
      );
      // What stands above the street is the addressee.
      if (address.name + address.firm === '')
        [address.name, address.firm] = [lines[0] ?? '', lines.slice(1).join(', ')];
    }
    address.code = address.code.replace(new RegExp(`^${iso ?? '$'}-(?=\\d)`, 'i'), '');
    if (this.settings.joinStreet) address.street = [address.street.join(' ')];
    return { address, iso };
  }

  private styled(text: string, isCode = false): string {
    const { upper, diacritics = 'remove' } = this.settings;
    const plain =
      diacritics === 'keep'
        ? text
        : diacritics === 'remove'
          ? withoutDiacritics(text)
          : text.replace(/[^\0-\xff]/gu, withoutDiacritics);
    return upper ? plain.toUpperCase() : isCode ? plain : mixedCase(plain);
  }

  private namesOfCountry(iso: string): AddressResults {
    const own = this.countryResults.get(iso) ?? {
      iso,
      ...Object.fromEntries(
        LANGUAGES.map((language) => [`country${language}`, this.styled(countryName(iso, language))]),
      ),
    };
    this.countryResults.set(iso, own);
    return own;
  }

  private resultsFor(
    address: GivenAddress,
    { city, state, code }: LastLine,
    iso: string | undefined,
  ): AddressResults {
    const { language = 'EN', parse, splitName: splits } = this.settings;
    const [name, street, names] = [
      this.styled(address.name),
      address.street.map((line) => this.styled(line)),
      iso ? this.namesOfCountry(iso) : {},
    ];
    const country = names[`country${language}`] ?? address.country;
    const results: AddressResults = {
      name,
      firm: address.firm,
      street: street.join(', '),
      code,
      city: this.styled(city),
      state: this.styled(state, state.length <= 3),
      country,
    };
    const parts = {
      road: street.at(-1) ?? '',
      houseNumber: address.house,
      city: results.city ?? '',
      state: results.state ?? '',
      postcode: code,
    };
    const lines = labelLines(iso ?? 'US', [name, address.firm, ...street.slice(0, -1)], parts, country);
    for (const [at, line] of LABEL_LINES.entries()) results[line] = lines[at] ?? '';
    results.label = lines.join('\n');
    for (const [part, text] of parse
      ? Object.entries(parseStreet(`${address.house} ${street.join(', ')}`))
      : [])
      Object.assign(results, {
        [part]: text,
        [`${part}Status`]: text === '' ? '5' : /house|Number|Name/.test(part) ? '1' : '3',
      });
    return Object.assign(results, names, splits && splitName(name));
  }

  /** With `isConfirmed`, a rule of the user's takes the place of the match. */
  check(given: GivenAddress, isConfirmed = false): Checked {
    const { address, iso } = this.completed(given);
    const skips = isConfirmed || this.settings.labelOnly === true;
    const refusal = skips ? '' : !iso ? 'C' : this.only.length > 0 && !this.only.includes(iso) ? 'S' : '';
    const match = iso && !refusal && !skips ? this.matcher.match(iso, address) : undefined;
    const status = refusal ? STATUS.indeterminate : match ? recordStatus(match) : STATUS.confirmed;
    const [isMatched, results, reason] = [
      status <= STATUS.corrected,
      this.resultsFor(address, match ?? address, iso),
      refusal || (match?.reason ?? ''),
    ];
    for (const [part, name] of PART_STATUSES) results[name] = String(match?.statuses[part] ?? STATUS.noData);
    results.status = String(status);
    results.countryStatus = String(refusal || !iso ? STATUS.indeterminate : STATUS.confirmed);
    results.streetStatus = results.extraStatus = String(STATUS.noData);
    results.reason = reason;
    results.reasonText = REASONS[reason] ?? '';
    results.category = match?.category ?? '';
    results.confirmation = isConfirmed ? 'U' : !isMatched || !match ? '' : match.category === 'B' ? 'D' : 'F';
    const { name, firm, city, state, code, country } = address;
    return {
      isMatched,
      results,
      uncorrected: () => ({
        ...this.resultsFor(address, address, iso),
        name,
        firm,
        city,
        state,
        code,
        country,
        street: address.street.join(', '),
      }),
    };
  }
}

const STATUS_WORDS = [
  '',
  'confirmed',
  'corrected',
  'indeterminate',
  'reformatted',
  'no data',
  'several match',
];

/** One address and what came of it, for a person. */
export function checkedLines({ results }: Checked): string[] {
  const status = (name: string): string =>
    `${results[name] ?? ''} ${STATUS_WORDS[Number(results[name])] ?? ''}`;
  const parts = Object.entries({
    Country: 'country',
    Code: 'code',
    City: 'city',
    State: 'state',
    Street: 'street',
  }).map(([label, name]) => [label, status(`${name}Status`), results[name] ?? '']);
  const parsed = [...PARTS, 'title', 'firstName', 'lastName'].flatMap((name) =>
    results[name] ? [[name, '', results[name]]] : [],
  );
  const basis = results.reasonText || (results.category === 'B' ? 'By postal data' : 'By its format alone');
  return [
    ...(results.label ?? '').split('\n'),
    '',
    ...alignedLines([['Record', status('status'), basis], ...parts, ...parsed]),
  ];
}
