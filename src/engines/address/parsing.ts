// Taking lines apart, by rules that suit English and most western European addresses.
import { formattedCode, hasPattern } from './countries';
import type { LastLine } from './matcher';

const words = (text: string): RegExp => new RegExp(`^(${text.replaceAll(' ', '|')})\\.?$`, 'i');
const DIRECTION = words('N S E W NE NW SE SW north south east west');
const TYPE = words(
  'st street ave avenue av rd road blvd boulevard dr drive ln lane ct court pl place way pkwy parkway hwy highway ter terrace cir circle sq square rue rua via calle avenida allee allée chemin piazza praça weg platz straße strasse',
);
const GRAMMAR = words("de du des la le les del della da do dos das di den der van von of the l' d'");
const TITLE = words('mr mrs ms miss dr prof sir dame rev herr frau m mme mlle sr sra srta');

export const PARTS = [
  'house',
  'leadingDirection',
  'streetName',
  'streetType',
  'trailingDirection',
  'unitKeyword',
  'unitNumber',
  'boxKeyword',
  'boxNumber',
  'grammar',
  'extra',
] as const;

export function parseStreet(line: string): Record<(typeof PARTS)[number], string> {
  let rest = ` ${line} `;
  const cut = (pattern: RegExp): string[] => {
    const [whole = '', ...groups] = pattern.exec(rest) ?? [];
    if (whole !== '') rest = rest.replace(whole, ' ');
    return groups;
  };
  const [boxKeyword = '', boxNumber = ''] = cut(
    /[ ,](P\.? ?O\.? Box|Box|Postfach|Postbus|B\.?P\.?|Apartado) *(\d\w*)/i,
  );
  const [unitKeyword = '', unitNumber = ''] = cut(
    /[ ,](#|(?:apt|apartment|suite|ste|unit|flat|floor|fl|room|rm)\b\.?) *#?([\w-]+)/i,
  );
  const [house = ''] = /^[ ,]*\d/.test(rest)
    ? cut(/^[ ,]*(\d+[a-z]?(?:[-/]\d+)?)[ ,]/i)
    : cut(/[ ,](\d+[a-z]{0,2}(?:[-/]\d+)?)(?= *(?:,|$))/i);
  const [street = '', ...extra] = rest
    .split(',')
    .map((part) => part.trim())
    .filter(Boolean);
  const all = street.split(/\s+/).filter(Boolean);
  const take = (at: number, pattern: RegExp): string =>
    all.length > 1 && pattern.test(all.at(at) ?? '') ? all.splice(at, 1).join() : '';
  const [trailingDirection, lastType] = [take(-1, DIRECTION), take(-1, TYPE)];
  const [leadingDirection, streetType] = [take(0, DIRECTION), lastType || take(0, TYPE)];
  const grammar = [take(0, GRAMMAR), take(0, GRAMMAR)].join(' ').trim();
  return {
    house,
    leadingDirection,
    streetName: all.join(' '),
    streetType,
    trailingDirection,
    unitKeyword,
    unitNumber,
    boxKeyword,
    boxNumber,
    grammar,
    extra: extra.join(', '),
  };
}

export function splitName(name: string): Record<'title' | 'firstName' | 'lastName', string> {
  const all = name
    .replace(/^([^,]+), *(.+)$/, '$2 $1')
    .split(/\s+/)
    .filter(Boolean);
  const title = all.length > 1 && TITLE.test(all[0] ?? '') ? (all.shift() ?? '') : '';
  const particle = all.findIndex((word, at) => at > 0 && GRAMMAR.test(word));
  const last = particle > 0 ? particle : all.length - 1;
  return { title, firstName: all.slice(0, last).join(' '), lastName: all.slice(last).join(' ') };
}

/** A city with perhaps its state and its code, at either end. */
export function splitLastLine(line: string, iso: string, isState: (text: string) => boolean): LastLine {
  const all = line
    .split(/(?<=,)|\s+/)
    .map((word) => word.trim())
    .filter(Boolean);
  const isCode = (some: string[]): boolean =>
    some.length < all.length &&
    /\d/.test(some.join('')) &&
    (some.length === 1 || (hasPattern(iso) && formattedCode(iso, some.join(' ')) !== undefined));
  const ends = [
    [-2, 2],
    [0, 2],
    [-1, 1],
    [0, 1],
  ] as const;
  const [from, count] = ends.find(([at, length]) => isCode(all.slice(at).slice(0, length))) ?? [0, 0];
  const code = all.splice(from, count).join(' ').replace(/,$/, '');
  const text = all.join(' ').replace(/,$/, '');
  const comma = text.lastIndexOf(',');
  if (comma > 0) return { code, city: text.slice(0, comma).trim(), state: text.slice(comma + 1).trim() };
  const length = [3, 2, 1].find((last) => all.length > last && isState(all.slice(-last).join(' '))) ?? 0;
  return { code, state: all.splice(all.length - length).join(' '), city: all.join(' ') };
}
