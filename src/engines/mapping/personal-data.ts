import { isNumeric, isTemporal } from '../../core/column-type';
import type { Column, Table } from '../../core/table';
import type { Row } from '../../core/value';
import { cardProblem } from '../masks/card-numbers';

export const SAMPLED_ROWS = 500;

interface Sign {
  kind: string;
  /** Tested on the column's words, in small letters with blanks between. */
  name?: RegExp;
  /** Tested on each sampled text. */
  value?: (text: string) => boolean;
  /** The share of sampled values that must pass, if not half. */
  share?: number;
  /** The types that it can have besides text. */
  also?: readonly string[];
}

const EMAIL = /[^\s@<>()]{1,64}@[\p{L}\d-]{1,63}(\.[\p{L}\d-]{2,63})+/u;
const matching =
  (pattern: RegExp) =>
  (text: string): boolean =>
    text.length < 200 && pattern.test(text);
const words = (pattern: string): RegExp => new RegExp(`(^| )(${pattern})( \\d+)?( |$)`);

/** The first that fits counts. */
const SIGNS: Sign[] = [
  {
    kind: 'e-mail',
    name: words('e ?mail|emailaddress|courriel|correo'),
    value: matching(new RegExp(`^${EMAIL.source}$`, 'u')),
  },
  {
    kind: 'IP address',
    name: words('ip|ipv[46]|mac address'),
    value: matching(/^((25[0-5]|2[0-4]\d|1?\d?\d)(\.|$)){4}$/),
  },
  {
    kind: 'national ID',
    also: ['number'],
    name: words(
      'ssn|social security|national (id|insurance)|nino|tax (id|number|no)|passport|drivers? licen[cs]e|licen[cs]e (no|number)',
    ),
    value: matching(/^\d{3}-\d\d-\d{4}$/),
  },
  {
    kind: 'card number',
    also: ['number'],
    name: /(^| )(credit ?card|card|cc) (number|num|no|nbr)$|^(ccn|pan|credit ?card)$/,
    value: (text) => /^[2-6]/.test(text) && !cardProblem(text.replace(/[- ]/g, '')),
  },
  { kind: 'secret', also: ['binary'], name: words('password|passwd|pwd|cvv|cvc|pin|secret|api key|token') },
  {
    kind: 'account number',
    also: ['number'],
    name: words('iban|bank account|account (number|num|no)|routing number'),
    value: matching(/^[A-Z]{2}\d\d ?([A-Z\d] ?){11,30}$/),
  },
  {
    kind: 'phone',
    also: ['number'],
    name: words('phone|telephone|tel|fax|mobile|cell ?phone|msisdn|telefon[oe]?'),
    value: matching(/^(\+\d[\d ().-]{7,20}\d|\(?\d{3}\)?[ .-]\d{3}[ .-]\d{4})$/),
  },
  {
    kind: 'birth date',
    also: ['date', 'number'],
    name: words('birth ?(date|day|dt)?|dob|born|geburtsdatum|naissance'),
  },
  { kind: 'first name', name: words('(first|given|middle|christian) ?name|forename|fname|vorname|prenom') },
  { kind: 'last name', name: words('(last|family) ?name|maiden|surname|lname|nachname|apellido') },
  { kind: 'user name', name: words('user ?name|login|nick ?name') },
  {
    kind: 'name',
    name: words(
      '(full|cust|customer|client|contact|employee|emp|person|patient|holder|member|owner|recipient) ?name|in care of',
    ),
  },
  { kind: 'company', name: /(^| )(company|employer)( name)?$/ },
  { kind: 'postal code', also: ['number'], name: words('zip|zip ?code|post(al)? ?code|plz') },
  { kind: 'city', name: /(^| )(city|town|locality)( name)?$/ },
  {
    kind: 'street',
    name: /^(?!.*\b(web|url|mac|ip|type)\b).*\b(address|addr|street|strasse)( line)?( \d)?$/,
    value: matching(
      /^\d{1,5} .{2,40} (st|street|ave|avenue|rd|road|way|lane|ln|drive|dr|blvd|boulevard|court|place)\.?$/i,
    ),
  },
  {
    kind: 'text with e-mail',
    value: (text) => text.includes('@') && EMAIL.test(text.slice(0, 10_000)),
    share: 0.02,
  },
];

const PEOPLE =
  /(^| )(customer|client|employee|person|people|user|staff|patient|member|contact|student|applicant|guest|emp|cust|pers|usr)s?$/;

const wordsOf = (name: string): string =>
  name
    .replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{L})(?=\d)|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, ' ')
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim()
    .toLowerCase()
    .replace(/\bnm$/, 'name');

export interface Personal {
  kind: string;
  /** What gave it away. */
  evidence: string;
}

export function sampledTexts(column: Column, rows: readonly Row[]): string[] {
  return rows.slice(0, SAMPLED_ROWS).flatMap((row) => {
    const value = row[column.index];
    return (typeof value === 'string' || typeof value === 'bigint') && String(value).trim() !== ''
      ? String(value).trim()
      : [];
  });
}

/** Judges a column by its name, and by the first of some rows. */
export function personalKind(table: Table, column: Column, rows: readonly Row[]): Personal | undefined {
  const { type } = column;
  const name = wordsOf(column.name).replace(
    /^name$/,
    PEOPLE.test(wordsOf(table.name)) ? 'full name' : 'name',
  );
  const form = isNumeric(type) ? 'number' : isTemporal(type) ? 'date' : type.kind;
  // A count of such things, a flag, or the number of a row elsewhere.
  const isAboutOne =
    /(^| )(has|is) | (count|type|verified|flag|status)$/.test(name) ||
    (form === 'number' && /(?<!national|tax) id$/.test(name));
  const texts = isTemporal(type) ? [] : sampledTexts(column, rows);
  for (const { kind, name: pattern, value, share = 0.5, also } of SIGNS) {
    if (form !== 'text' && form !== 'any' && !also?.includes(form)) continue;
    const passing = value ? texts.filter(value).length : 0;
    const byValues = passing > 0 && passing >= share * texts.length && `${passing} of ${texts.length} values`;
    const evidence = [!isAboutOne && pattern?.test(name) && 'its name', byValues]
      .filter(Boolean)
      .join(', and ');
    if (evidence) return { kind, evidence };
  }
  return undefined;
}
