import { nameText, slashedText, type Words } from './words';

// The keywords of the CREATE language, each with the setting that it stands for. Reading and writing both go by these.

export type Settings = Record<string, unknown>;

export interface Keyword {
  /** The first is the one that is written. */
  spellings: readonly string[];
  /** A dot leads into a group of settings. */
  setting: string;
  read(words: Words): unknown;
  /** Nothing leaves the keyword out. */
  write(value: unknown): string | undefined;
}

const keyword = (
  spellings: string,
  setting: string,
  read: Keyword['read'],
  write: Keyword['write'],
): Keyword => ({ spellings: spellings.split(' '), setting, read, write });
const unlessBlank = (write: (text: string) => string) => (value: unknown) =>
  typeof value === 'string' && value !== '' ? write(value) : undefined;

const name = (spellings: string, setting: string) =>
  keyword(spellings, setting, (words) => words.take('a name', 'word', 'string'), unlessBlank(nameText));
const text = (spellings: string, setting: string) =>
  keyword(spellings, setting, (words) => words.take('//text//', 'text'), unlessBlank(slashedText));
const quoted = (spellings: string, setting: string) =>
  keyword(
    spellings,
    setting,
    (words) => words.take('a value in quotes', 'string', 'word'),
    unlessBlank((value) => `'${value.replaceAll("'", "''")}'`),
  );

function number(spellings: string, setting: string, named: Record<string, number | undefined> = {}): Keyword {
  const read = (words: Words): number | undefined => {
    const word = words.keyword;
    if (!Object.hasOwn(named, word) && !/^\d+$/.test(word)) throw words.expected('a whole number');
    words.skip();
    return Object.hasOwn(named, word) ? named[word] : Number(word);
  };
  const write = (value: unknown) =>
    Object.keys(named).find((word) => /^[A-Z]/.test(word) && named[word] === value) ??
    (typeof value === 'number' ? String(value) : undefined);
  return keyword(spellings, setting, read, write);
}

function code(spellings: string, setting: string, codes: Record<string, unknown>): Keyword {
  const read = (words: Words): unknown => {
    const word = words.keyword;
    if (!Object.hasOwn(codes, word)) throw words.expected(Object.keys(codes).join(' or '));
    words.skip();
    return codes[word];
  };
  return keyword(spellings, setting, read, (value) =>
    Object.keys(codes).find((word) => codes[word] === value),
  );
}

const yesNo = (spellings: string, setting: string) => code(spellings, setting, { Y: true, N: false });
/** It says nothing that the rest does not. */
const ignored = (spellings: string) =>
  keyword(
    spellings,
    '',
    (words) => words.name('a value'),
    () => undefined,
  );

export const HEADER = [
  text('DESCRIPTION', 'description'),
  code('SECURITY', 'security', { PUBLIC: 'public', READONLY: 'readonly', PRIVATE: 'private' }),
  name('OWNER', 'owner'),
  keyword(
    'MODIFIED',
    'modified',
    (words) => {
      if (!/^\d{4}(-\d\d){3}\.\d\d\.\d\d/.test(words.keyword))
        throw words.expected('a time such as 2026-03-01-14.05.09');
      return words.name().replace(/^(.{10})-(..)\.(..)\.(..).*/, '$1 $2:$3:$4');
    },
    unlessBlank((time) => time.replace(' ', '-').replaceAll(':', '.')),
  ),
];

export const RELATIONSHIP = [
  ...HEADER,
  name('CHI CHILD', 'child'),
  name('PAR PARENT', 'parent'),
  name('EXIT', 'exit'),
];

export const ACCESS = [
  ...HEADER,
  name('DEFCID', 'schema'),
  name('START', 'start'),
  yesNo('ADDTBLS ADTBLS', 'mayAddTables'),
  yesNo('MODCRIT', 'mayChangeCriteria'),
  code('BEGINDISP', 'beginWith', { D: 'data', S: 'selection', Q: 'sql', A: 'definition' }),
  code('ADCHGS', 'keepChanges', { P: true, T: false }),
  yesNo('USENEW', 'useNew'),
  yesNo('APPLYSELFREF', 'selfJoinCriteria'),
  name('EXPIREVALUE', 'expires'),
  name('ROWLIST', 'rowList'),
  name('GRPCOL', 'group.column'),
  number('GRPROWS', 'group.rows', { '*': 0 }),
  number('GRPVALS', 'group.values', { '*': 0 }),
];

const AND_OR = { A: 'and', O: 'or' };

const LEGACY = [
  name('LEGTYPE LEGTTYPE', 'legacy.type'),
  ...['DSN', 'PSB', 'PCB', 'SEG'].map((part) => name(`LEG${part}`, `legacy.${part.toLowerCase()}`)),
];

export const TABLE = [
  code('ACCESS', 'access', { S: 'select', U: 'update', I: 'insert', D: 'delete' }),
  yesNo('REF', 'reference'),
  number('EXTRFREQ EXTFREQ', 'everyNth', { 0: undefined }),
  number('EXTRLIMIT', 'rowLimit', { 0: undefined }),
  code('PREDOP', 'combine', AND_OR),
  text('SQL', 'where'),
  name('CORRELNAME', 'correlation'),
  yesNo('COLFLAG', 'arranged'),
  ignored('ARCIXTAB'),
  yesNo('ARCDAA', 'deleteAfterArchive'),
  code('ARCOP ARCOPI', 'combineDates', AND_OR),
  ...LEGACY,
];

/** These two have a second code after the first. */
export const ALIGNMENT = code('', 'alignment', { L: 'left', R: 'right', C: 'center' });
export const DIRECTION = code('', 'descending', { A: false, D: true });

export const COLUMN = [
  code('DISP', 'hidden', { Y: false, N: true }),
  code('ACCESS', 'readOnly', { S: true, U: false }),
  code('HEADING', 'heading', { N: 'name', L: 'label' }),
  text('LABEL', 'label'),
  number('SORT', 'sort'),
  text('PRED', 'predicate'),
  code('ARCIXCOL', 'index', { N: 'none', S: 'sparse', D: 'dense' }),
  quoted('ARCFMT', 'before.format'),
  quoted('ARCDATE', 'before.date'),
  number('ARCPIVOT', 'before.pivot'),
  number('ARCYRS', 'before.years'),
  number('ARCMOS', 'before.months'),
  number('ARCWKS', 'before.weeks'),
  number('ARCDAYS', 'before.days'),
];

const METHODS = { K: 'key', S: 'scan' };

export const PATH = [
  code('STATUS', 'status', { NEW: 'new', SEL: 'select', UNSEL: 'unselect', UNK: 'unknown' }),
  yesNo('Q1', 'q1'),
  yesNo('Q2', 'q2'),
  number('CHILDLIMIT', 'childLimit', { NOCHILDREN: 0, UNLIMITED: undefined }),
  code('TYPE', 'origin', {
    DB2: 'database',
    OPT: 'directory',
    PST: 'directory',
    FOP: 'directory',
    IMS: 'directory',
  }),
  ignored('DUPRELS'),
  code('PAR_ACCESS', 'parentAccess', METHODS),
  number('PAR_KEYLIMIT', 'parentKeys'),
  code('CHI_ACCESS', 'childAccess', METHODS),
  number('CHI_KEYLIMIT', 'childKeys'),
  name('PAR', 'parent'),
  name('CHI CHILD', 'child'),
];

export const COLUMN_MAP = [
  ...HEADER,
  name('EXTDSN', 'file'),
  name('DATABASE', 'database'),
  name('SRC', 'source'),
  name('DEST', 'destination'),
  code('VAL', 'validate', { ON: true, OFF: false }),
];

export const TABLE_MAP = [
  ...HEADER,
  code('VALRULES', 'rules', { M: 'move', C: 'compare' }),
  name('SRCCID', 'sourceSchema'),
  name('DESTCID', 'schema'),
  name('COLMAPID', 'columnMapId'),
  name('SRCEXT', 'file'),
  name('SRCAD', 'access'),
  name('DATABASE DESTEXT', 'database'),
  ignored('DESTAD SRCTYPE DESTTYPE'),
];

const names = (spellings: string, setting: string) =>
  keyword(
    spellings,
    setting,
    (words) => words.list(() => words.name('a column')),
    (value) =>
      Array.isArray(value) && value.length > 0
        ? `(${(value as string[]).map(nameText).join(', ')})`
        : undefined,
  );

function assignments(spellings: string, setting: string): Keyword {
  const pair = (words: Words): [string, string] => {
    const column = words.name('a column');
    words.need('=');
    return [column, words.name('a value')];
  };
  const write = (value: unknown): string | undefined => {
    const pairs = Object.entries((value ?? {}) as Record<string, string>).map((each) =>
      each.map(nameText).join(' = '),
    );
    return pairs.length > 0 ? `(${pairs.join(', ')})` : undefined;
  };
  return keyword(spellings, setting, (words) => Object.fromEntries(words.list(() => pair(words))), write);
}

const MATCH = [
  ignored('MATCH_KEY USER_MATCH_KEY MATCH_METHOD'),
  names('KEY_COLUMNS', 'match.key'),
  code('MATCH_KEY_PROPERTY', 'match.property', { U: 'unique', M: 'non-unique', N: 'none', '?': 'unknown' }),
  yesNo('SOFT_MATCH_ENABLED', 'match.soft'),
  number('PERCENT_REQUIRED', 'match.required'),
  number('PERCENT_ACCEPTABLE', 'match.acceptable'),
  number('MAXIMUM_ATTEMPTS', 'match.attempts'),
  names('IGNORE_COLUMNS', 'match.ignore'),
  assignments('PAIR_COLUMNS', 'match.pairs'),
  assignments('TOLERANCES', 'match.tolerances'),
  assignments('COMPARE_AS', 'match.as'),
  name('WITHIN', 'match.within'),
];

export const COMPARISON = [
  ...HEADER,
  ...[1, 2].flatMap((side) => [
    name(`SRC${side}OPEN`, `source${side}.open`),
    name(`SRC${side}CID`, `source${side}.schema`),
    name(`SRC${side}TABLE`, `source${side}.table`),
    text(`SRC${side}SQL`, `source${side}.where`),
    number(`SRC${side}LIMIT`, `source${side}.rowLimit`),
  ]),
  yesNo('SAMETABLES', 'sameTables'),
  yesNo('KEEPEQUAL', 'keepEqual'),
  ...MATCH,
  name('CMPDSN', 'output'),
];

export const COMPARE_LINK = [
  code('STATUS', 'status', { SEL: 'select', UNSEL: 'unselect', REF: 'unselect' }),
  code('SOURCE', 'source', { 1: 1, 2: 2 }),
  ignored('TYPE'),
  name('PAR PARENT', 'parent'),
  name('CHI CHILD', 'child'),
];

export const TABLE_PAIR = [
  ...MATCH,
  ignored('KEY_LIMIT LEGEXIT'),
  name('CM', 'columnMap'),
  ...LEGACY,
  code('PROCESSMODE', 'mode', { I: 'insert', U: 'update', B: 'both' }),
  yesNo('DELETEFLAG', 'deleteFirst'),
  code('ACM ACCESS_METHOD', 'method', METHODS),
];

export const VARIABLE = [ignored('VALUELEN'), text('VALUE', 'default'), text('PROMPT', 'prompt')];

export const LEGACY_TABLE = [
  ...HEADER,
  code('LANGUAGE', 'language', { C: 'cobol', P: 'pli' }),
  text('CRIT', 'criteria'),
  ignored('LEGTYPE LEGTTYPE'),
  name('DBDNAME', 'mainframe.dbd'),
  name('SEGNAME', 'mainframe.segment'),
  name('LEGDSN', 'file'),
  name('LEGEXIT', 'mainframe.exit'),
  number('SBCS_CCSID', 'ccsid', { 0: undefined }),
  ignored('MBCS_CCSID DBCS_CCSID DETECT_ISO'),
  text('MORE', 'more'),
];

export const FIELD = [
  name('TYPE', 'typeName'),
  number('LEVEL', 'level'),
  number('LENGTH', 'length'),
  name('COLNAME', 'column'),
  number('PRECISION', 'precision', { 0: undefined }),
  number('SCALE', 'scale', { 0: undefined }),
  yesNo('SYNC', 'synchronized'),
  number('BOUNDARY', 'boundary'),
  yesNo('SIGNED', 'signed'),
  text('PICTURE', 'picture'),
  number('OCCURSFROM', 'occursFrom', { 0: undefined }),
  number('OCCURSTO', 'occurs', { 0: undefined }),
  name('OCCURSNAME', 'dependingOn'),
  name('REDEFNAME', 'redefines'),
  text('MORE', 'more'),
];

export const COLLECTION = [
  ...HEADER,
  keyword(
    'DEFDATE',
    'defaultDate',
    (words) => words.take('a date', 'word', 'string').replaceAll('/', '-'),
    unlessBlank((date) => date.replaceAll('-', '/')),
  ),
  names('FILES', 'files'),
];
