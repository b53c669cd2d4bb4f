import { TEXT } from '../../core/calls';
import { itemNamed } from '../../core/definition-fault';
import { blamingField, KinsetError, withoutUndefined } from '../../core/errors';
import { named } from '../../core/names';
import { namesOf, type Column } from '../../core/table';
import type { Row } from '../../core/value';
import { excerpt, listed } from '../../core/wording';
import { plainText } from '../text-formats/row-format';
import type { AddressSettings } from './address-settings';
import { RESULTS, type Checked, type GivenAddress } from './checker';
import { folded } from './spelling';

const USUAL_NAMES = {
  ...{
    street: /^(street|addr|address)(line)?[12]?$/,
    city: /^(city|town)$/,
    state: /^(state|province|region)$/,
  },
  ...{
    code: /^(postalcode|postcode|zip|zipcode)$/,
    country: /^country(code)?$/,
    name: /^(name|fullname|custname|firstname|lastname)$/,
    firm: /^(firm|company)$/,
  },
};
const USUAL_POSTS = [
  'checked_city=city',
  'checked_state=state',
  'checked_code=code',
  'checked_country=iso',
  'address_status=status',
  'address_reason=reason',
  'label=label',
];
const ALLOWED_OPTIONS: Record<string, string> = { name: 'XBI', parts: 'XB', codes: 'S' };

/** Where no column of an address is named, those with the usual names are taken. */
export function withUsualColumns(settings: AddressSettings, columns: readonly Column[]): AddressSettings {
  const { street, city, state, code, cityState, lastLine, block } = settings;
  if ((street ?? city ?? state ?? code ?? cityState ?? lastLine ?? block) !== undefined) return settings;
  const found = Object.entries(USUAL_NAMES).map(([part, pattern]) => {
    const names = namesOf(columns).filter((name) => pattern.test(folded(name)));
    return [part, part === 'street' || part === 'name' ? names : names[0]] as const;
  });
  const usual: AddressSettings = Object.fromEntries(found);
  if ((usual.city ?? usual.code) === undefined)
    throw new KinsetError(
      `Say which columns hold the address (--city, --code and so on). There are ${listed(namesOf(columns).slice(0, 12))}.`,
      { field: 'city' },
    );
  return { ...usual, ...withoutUndefined(settings) };
}

/** Reads addresses out of rows, and posts results beside or over their columns. */
export class AddressColumns {
  readonly output: Column[];
  readonly read: (row: Row) => GivenAddress;
  readonly isConfirmed: (row: Row) => boolean;
  private readonly posts: { index: number; result: string; option: string }[];

  constructor(
    private readonly columns: readonly Column[],
    settings: AddressSettings,
  ) {
    const one = (part: 'firm' | 'house' | 'city' | 'state' | 'code' | 'country' | 'cityState' | 'lastLine') =>
      this.reader(settings[part], part);
    const several = (part: 'name' | 'street' | 'block') => {
      const readers = (settings[part] ?? []).map((name) => this.reader(name, part));
      return (row: Row): string[] => readers.map((read) => read(row)).filter(Boolean);
    };
    const [firm, house, city, state, code, country] = [
      one('firm'),
      one('house'),
      one('city'),
      one('state'),
      one('code'),
      one('country'),
    ];
    const [lastLine, name, street, block] = [
      one(settings.lastLine === undefined ? 'cityState' : 'lastLine'),
      several('name'),
      several('street'),
      several('block'),
    ];
    this.read = (row) => ({
      name: name(row).join(' '),
      firm: firm(row),
      house: house(row),
      street: street(row),
      city: city(row),
      state: state(row),
      code: code(row),
      country: country(row),
      lastLine: lastLine(row),
      block: block(row),
    });
    const rules = (settings.confirm ?? []).map((text) => this.rule(text));
    this.isConfirmed = (row) => rules.some((holds) => holds(row));
    this.output = [...columns];
    const options = blamingField('unmatched', () => optionsIn(settings.unmatched ?? []));
    this.posts = (settings.post ?? USUAL_POSTS).map((text) =>
      blamingField('post', () => this.post(text, options, settings)),
    );
  }

  private reader(name: string | undefined, field: string): (row: Row) => string {
    if (name === undefined) return () => '';
    const column = blamingField(field, () => itemNamed(this.columns, name, 'column'));
    return (row) =>
      plainText(row[column.index] ?? '', column)
        .replace(/\s+/g, ' ')
        .trim();
  }

  private rule(text: string): (row: Row) => boolean {
    const [, name, operator, list = ''] = /^(.+?)(=|<>)(.*)$/s.exec(text) ?? [];
    if (name === undefined)
      throw new KinsetError(`${excerpt(text)} is not COLUMN=A|B or COLUMN<>A|B.`, { field: 'confirm' });
    const [read, values] = [this.reader(name, 'confirm'), list.split('|').map((each) => each.trim())];
    return (row) => values.includes(read(row)) === (operator === '=');
  }

  private post(
    text: string,
    options: Readonly<Record<string, string>>,
    { parse, splitName }: AddressSettings,
  ): AddressColumns['posts'][number] {
    const [target = '', wanted = target] = text.split('=').map((each) => each.trim());
    const { name: result, group } = itemNamed(
      Object.entries(RESULTS).flatMap(([own, names]) => names.map((name) => ({ name, group: own }))),
      wanted,
      'result',
    );
    if (group === 'parts' && !parse) throw new KinsetError(`${result} needs --parse.`);
    if (/^(title|\w+Name)$/.test(result) && group === 'name' && !splitName)
      throw new KinsetError(`${result} needs --split-name.`);
    const { index = this.output.length, name = target } = named(this.output, target)[0] ?? {};
    this.output[index] = { name, index, type: TEXT, nullable: true };
    return { index, result, option: options[group] ?? (group === 'codes' || group === 'label' ? 'S' : 'X') };
  }

  posted(row: Row, { isMatched, results, uncorrected }: Checked): Row {
    const values = this.output.map(({ index }) =>
      index < this.columns.length ? (row[index] ?? null) : null,
    );
    for (const { index, result, option } of this.posts)
      if (isMatched || option !== 'X')
        values[index] =
          (isMatched || option === 'S' ? results[result] : option === 'I' ? uncorrected()[result] : '') ?? '';
    return values;
  }
}

function optionsIn(texts: readonly string[]): Record<string, string> {
  const groups = Object.keys(RESULTS).map((name) => ({ name }));
  return Object.fromEntries(
    texts.map((text) => {
      const [given = '', option = ''] = text
        .toUpperCase()
        .split('=')
        .map((each) => each.trim());
      const { name } = itemNamed(groups, given, 'group of results');
      const allowed = Array.from(ALLOWED_OPTIONS[name] ?? 'XBIS');
      if (!allowed.includes(option))
        throw new KinsetError(`For ${name}, an unmatched record gets ${listed(allowed, 'or')}.`);
      return [name, option];
    }),
  );
}
