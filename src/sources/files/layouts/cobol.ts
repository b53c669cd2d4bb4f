import { KinsetError } from '../../../core/errors';
import { LIMITS, type Field } from '../../../core/record-layout';
import { grouped } from '../../../core/wording';
import { cobolTokens, SOURCE_FORMS } from './cobol-text';
import { storedField, usageNamed, type Entry } from './cobol-usage';
import { LayoutError, Tokens, type Layout, type Position } from './layout';

const CLAUSES =
  /^(PIC(TURE)?|USAGE|REDEFINES|OCCURS|SIGN|LEADING|TRAILING|SYNC(HRONI[SZ]ED)?|JUST(IFIED)?|BLANK|VALUES?|EXTERNAL|GLOBAL|VOLATILE|IS|ASCENDING|DESCENDING|INDEXED|DEPENDING|GROUP-USAGE|\.)$/;
const NAME = /^(?=.*\p{L})[\p{L}\d:#@$_()-]{1,200}$/u;
const FIGURATIVE: Record<string, string> = {
  SPACE: '',
  ZERO: '0',
  ZEROE: '0',
  'LOW-VALUE': '',
  NULL: '',
  'HIGH-VALUE': '\x9f',
  QUOTE: '"',
};

const startsClause = (word: string): boolean => CLAUSES.test(word) || usageNamed(word) !== undefined;

const endsEntry = ({ word, isDone }: Tokens): boolean => word === '.' || isDone;

function nameIn(tokens: Tokens, what: string): string {
  if (!NAME.test(tokens.word) || startsClause(tokens.word)) throw tokens.unexpected(what);
  return tokens.take(what).written;
}

/** `A OF B` becomes `B.A`. */
function qualifiedName(tokens: Tokens, what: string): string {
  const names = [nameIn(tokens, what)];
  while (tokens.accept('OF', 'IN')) names.unshift(nameIn(tokens, what));
  return names.join('.');
}

function literal(tokens: Tokens): string {
  tokens.accept('ALL');
  const figurative = FIGURATIVE[tokens.word.replace(/S$/, '')];
  if (figurative === undefined && !/^([+-]?[\d.,]*\d(E[+-]?\d+)?)?$/.test(tokens.word))
    throw tokens.unexpected('a value');
  const { text, written } = tokens.take('a value');
  return figurative ?? (/^X['"]/i.test(written) ? `X'${text}'` : text);
}

function readOccurs(tokens: Tokens, entry: Entry): void {
  const { position } = tokens;
  const first = tokens.whole('a count');
  const last = tokens.accept('TO') ? tokens.whole('a count') : undefined;
  Object.assign(entry, { occurs: last ?? first, occursFrom: last === undefined ? undefined : first });
  if ((last ?? first) > LIMITS.recordBytes)
    throw tokens.error(
      `OCCURS ${last ?? first} is beyond the limit of ${grouped(LIMITS.recordBytes)} bytes for a record.`,
      position,
    );
  if ((last ?? first) < Math.max(first, 1))
    throw tokens.error('OCCURS needs a count of at least 1, and the lower one first.', position);
  tokens.accept('TIMES');
}

function readClause(tokens: Tokens, entry: Entry): void {
  const { position } = tokens;
  if (/^(COMP(UTATIONAL)?-\w|BINARY-\w+)$/.test(tokens.word) && !usageNamed(tokens.word))
    throw tokens.error(`kinset does not read the usage ${tokens.word}.`);
  if (!startsClause(tokens.word))
    throw tokens.unexpected(/^\d\d?$/.test(tokens.word) ? 'a period' : 'a clause or a period');
  const word = tokens.take('').text;
  const skip = (...words: string[]): void => words.forEach((each) => tokens.accept(each));
  if (usageNamed(word)) entry.usage = usageNamed(word);
  else if (word.startsWith('PIC')) {
    skip('IS');
    if (tokens.word === '' || tokens.word === '.') throw tokens.unexpected('a picture');
    entry.pictureAt = tokens.position;
    entry.picture = tokens.take('').text;
  } else if (word === 'USAGE' || word === 'GROUP-USAGE') {
    skip('IS');
    if (!usageNamed(tokens.word)) throw tokens.unexpected('a usage that kinset reads');
  } else if (word === 'REDEFINES') entry.redefines = nameIn(tokens, 'the name of a field');
  else if (word === 'OCCURS') readOccurs(tokens, entry);
  else if (word === 'DEPENDING') {
    if (!entry.occurs) throw tokens.error('DEPENDING ON needs OCCURS before it.', position);
    skip('ON');
    entry.dependingOn = qualifiedName(tokens, 'the name of a count');
  } else if (/^(ASCENDING|DESCENDING|INDEXED)$/.test(word)) {
    skip('KEY', 'IS', 'BY');
    do qualifiedName(tokens, 'a name');
    while (NAME.test(tokens.word) && !startsClause(tokens.word));
  } else if (word === 'LEADING' || word === 'TRAILING') {
    entry.sign = `${word === 'LEADING' ? 'leading' : 'trailing'}${tokens.accept('SEPARATE') ? ' separate' : ''}`;
    skip('CHARACTER');
  } else if (word.startsWith('SYNC') || word.startsWith('JUST')) {
    entry[word.startsWith('SYNC') ? 'isSynchronized' : 'isJustified'] = true;
    skip('LEFT', 'RIGHT');
  } else if (word === 'BLANK') {
    skip('WHEN');
    if (!tokens.accept('ZERO', 'ZEROS', 'ZEROES')) throw tokens.unexpected('ZERO');
  } else if (word.startsWith('VALUE')) {
    skip('IS');
    literal(tokens);
  }
}

function readCondition(tokens: Tokens, owner: Entry | undefined): void {
  if (!owner) throw tokens.error('A level 88 needs a field before it.');
  const name = nameIn(tokens, 'the name of a condition');
  if (!tokens.accept('VALUE', 'VALUES')) throw tokens.unexpected('VALUE');
  tokens.accept('IS', 'ARE');
  const values: string[][] = [];
  do values.push([literal(tokens), ...(tokens.accept('THRU', 'THROUGH') ? [literal(tokens)] : [])]);
  while (!['WHEN', 'FALSE'].includes(tokens.word) && !endsEntry(tokens));
  if (['WHEN', 'SET', 'TO', 'FALSE'].filter((word) => tokens.accept(word)).length > 0) {
    tokens.accept('IS');
    literal(tokens);
  }
  owner.conditions = { ...owner.conditions, [name]: values };
}

function readEntries(tokens: Tokens, mayLackLastPeriod: boolean): Entry[] {
  const entries: Entry[] = [];
  while (!tokens.isDone) {
    const { position } = tokens;
    if (tokens.accept('.')) continue;
    if (tokens.accept('COPY'))
      throw tokens.error('COPY is not followed. Name that copybook too, in its place.', position);
    const level = tokens.whole('a level number');
    if (level === 66) throw tokens.error('Level 66 (RENAMES) is not supported. Leave it out.', position);
    if ((level < 1 || level > 49) && ![77, 78, 88].includes(level))
      throw tokens.error(`${level} is not a level number.`, position);
    if (level === 88) readCondition(tokens, entries.at(-1));
    else {
      const name = startsClause(tokens.word) ? 'FILLER' : nameIn(tokens, 'a name');
      const entry: Entry = { level: level === 77 ? 1 : level, name, position };
      while (!endsEntry(tokens)) readClause(tokens, entry);
      if (level !== 78 && entries.push(entry) > LIMITS.fields)
        throw tokens.error(`A layout has at most ${grouped(LIMITS.fields)} fields.`, position);
    }
    if (!tokens.accept('.') && !(mayLackLastPeriod && endsEntry(tokens))) throw tokens.unexpected('a period');
  }
  return entries;
}

/** The form is the first in which the whole text reads. If none does, the error is that of the one that got furthest. */
function entriesOf(path: string, text: string): Entry[] {
  const failures: LayoutError[] = [];
  const hasLongLines = /^.{72}.*\S/m.test(text);
  for (const form of SOURCE_FORMS) {
    try {
      const tokens = new Tokens(cobolTokens(path, text, form), { path, line: 1, column: 1 });
      const entries = readEntries(tokens, form !== 'fixed' || !hasLongLines);
      if (entries.length > 0) return entries;
    } catch (error) {
      if (!(error instanceof LayoutError)) throw error;
      if (!/fixed form|past column/.test(error.message) || failures.length > 0) failures.push(error);
    }
  }
  const [furthest] = failures
    .filter(({ message }) => !message.endsWith('fixed form.'))
    .sort((a, b) => b.position.line - a.position.line);
  throw furthest ?? new KinsetError(`${path} describes no fields.`, { field: 'layout' });
}

/** Several copybooks follow each other as one. */
export function readCobol(texts: readonly { path: string; text: string }[]): Layout {
  const entries = texts.flatMap(({ path, text }) => entriesOf(path, text));
  const positions = new Map<Field, Position>();
  const groups: Entry[] = [];
  const fields = entries.map((entry, index) => {
    while ((groups.at(-1)?.level ?? 0) >= entry.level) groups.pop();
    const field = storedField(entry, groups.at(-1), (entries[index + 1]?.level ?? 0) > entry.level);
    groups.push(entry);
    positions.set(field, entry.position);
    return field;
  });
  return { language: 'cobol', fields, positions };
}
