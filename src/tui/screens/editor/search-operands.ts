import { KinsetError } from '../../../core/errors';
import { parseDecimal } from '../../../core/parse-value';
import { hexOf } from '../../../core/value';
import { excerpt } from '../../../core/wording';
import type { Term } from '../../../engines/editor/matching';
import type { Search } from '../../../engines/editor/search';
import type { Operand, Operands } from '../../dialog/operands';

export type Direction = 'NEXt' | 'PREv' | 'FIRst' | 'LASt';

/** The operands of FIND, CHANGE, EXCLUDE, ONLY and DELETE. */
export interface SearchRequest {
  direction: Direction;
  all: boolean;
  excluded?: boolean;
  deleted?: boolean;
  columnName?: string;
  flag?: string | undefined;
  /** What to look for and, for CHANGE, what to put in its place. */
  terms: (Term | 'errors')[];
}

/** In the place of a value, where only a flag is looked for. */
export const FLAG_ALONE: Term = { kind: 'text', text: '', matchCase: true };

type TermKind = 'CHAr' | 'HEX' | 'NUMber' | 'FLOat';

function termOf(kind: TermKind, { text, prefix }: Operand, hexIsOn: boolean): Term {
  if (kind === 'HEX' || prefix === 'X') {
    if (!hexIsOn) throw new KinsetError('A hex value needs the hex display. Type HEX ON first.');
    if (!/^([\da-f]{2})*$/i.test(text))
      throw new KinsetError(`${excerpt(text)} is not an even number of hex digits.`);
    return { kind: 'hex', bytes: Buffer.from(text, 'hex') };
  }
  if (kind === 'CHAr') return { kind: 'text', text, matchCase: prefix === 'C' };
  if (!parseDecimal(text)) throw new KinsetError(`${excerpt(text)} is not a number.`);
  return { kind: 'number', digits: text };
}

export function parseSearch(
  operands: Operands,
  hexIsOn: boolean,
  flags: readonly string[] = [],
): SearchRequest {
  const request: SearchRequest = { direction: 'NEXt', all: false, terms: [] };
  const required = (what: string): Operand => {
    const operand = operands.next();
    if (!operand) throw operands.error(`${what} is missing. A keyword is looked for in quotes.`);
    return operand;
  };
  while (!operands.isEmpty) {
    if (!request.flag && (request.flag = operands.leadingKeyword(...flags))) continue;
    const word = operands.leadingKeyword(
      'NEXt',
      'PREv',
      'FIRst',
      'LASt',
      'ALL',
      'EX',
      'X',
      'NX',
      'DEL',
      'NDel',
      'IN',
      'NULl',
      'ERRors',
      'CHAr',
      'HEX',
      'NUMber',
      'FLOat',
    );
    const [first] = request.terms;
    if (word === 'ALL') request.all = true;
    else if (word === 'EX' || word === 'X' || word === 'NX') request.excluded = word !== 'NX';
    else if (word === 'DEL' || word === 'NDel') request.deleted = word === 'DEL';
    else if (word === 'IN') request.columnName = required('The column after IN').text;
    else if (word === 'NULl' || word === 'ERRors')
      request.terms.push(word === 'NULl' ? { kind: 'null' } : 'errors');
    else if (word === 'NEXt' || word === 'PREv' || word === 'FIRst' || word === 'LASt')
      request.direction = word;
    else {
      // A replacement is of the same kind as what it replaces.
      const inherited =
        typeof first === 'object' && (first.kind === 'hex' ? 'HEX' : first.kind === 'number' && 'NUMber');
      request.terms.push(termOf(word ?? (inherited || 'CHAr'), required('The value'), hexIsOn));
    }
  }
  return request;
}

/** The one thing to look for. */
export function soleTerm({ terms, flag }: SearchRequest, operands: Operands): Term | 'errors' {
  const [term] = terms;
  if (!term && flag) return FLAG_ALONE;
  if (!term || isEmpty(term))
    throw operands.error('Say what to look for. A keyword is looked for in quotes.');
  if (terms.length > 1) throw operands.error('Give one value, in quotes if it has blanks.');
  return term;
}

/** What to look for, and what replaces it. */
export function changeTerms({ terms }: SearchRequest, operands: Operands): [Term, Term] {
  const [term, replacement] = terms;
  if (typeof term !== 'object' || typeof replacement !== 'object' || terms.length > 2 || isEmpty(term)) {
    throw operands.error('Give two values, in quotes if they have blanks or are keywords such as X.');
  }
  return [term, replacement];
}

function isEmpty(term: Term | 'errors'): boolean {
  return (
    term !== 'errors' &&
    ((term.kind === 'text' && term.text === '') || (term.kind === 'hex' && term.bytes.length === 0))
  );
}

export function describeSearch({ term, flag, columns }: Search): string {
  if (!flag) return describeTerm(term);
  return columns[0] === flag.column ? flag.name : `${describeTerm(term)} with ${flag.name}`;
}

export function describeTerm(term: Term | 'errors'): string {
  if (term === 'errors') return 'A row flagged E';
  if (term.kind === 'hex') return `X'${hexOf(term.bytes)}'`;
  if (term.kind === 'null') return 'NULL';
  return term.kind === 'text' ? excerpt(term.text) : term.digits;
}
