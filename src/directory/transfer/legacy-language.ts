import { isDeepStrictEqual } from 'node:util';
import type { Field } from '../../core/record-layout';
import type { ImsDefinition, LegacyDefinition } from '../legacy-schema';
import { clauses, filled, readSettings } from './clauses';
import * as keywords from './keywords';
import type { Settings } from './keywords';
import { Malformed } from './statement';
import { nameText, slashedText, type Words } from './words';

// CREATE LT, ED and RD. A setting that has no keyword travels as JSON after MORE.

/** The names that are read, the one that is written, and what they stand for. */
const TYPE_NAMES: [RegExp, string, Field['type']][] = [
  [/^LTTYPE_GROUP$/, 'LTTYPE_GROUP', 'GRP'],
  [/^(CHAR(ACTER)?|VARCHAR|DATE|TIME|TIMESTAMP\w*)$/, 'CHAR', 'CHR'],
  [/^LTTYPE_NUM$/, 'LTTYPE_NUM', 'NUM'],
  [/^(DEC(IMAL)?|NUMERIC)$/, 'DECIMAL', 'DEC'],
  [/^(INT(EGER)?|SHORT|SMALLINT|BIGINT|LTTYPE_LARGEINT)$/, 'INTEGER', 'BIN'],
  [/^(FLOAT|REAL|DOUBLE)$/, 'FLOAT', 'FLT'],
  [/^(LTTYPE_OTHER|(VAR)?(BINARY|GRAPHIC))$/, 'LTTYPE_OTHER', 'OTH'],
];
/** The name of a condition, which takes no room in the record. */
const CONDITION = 'LTTYPE_VALUE';
const OTHER_CCSIDS: Record<number, string> = { 367: 'ascii', 819: 'latin1', 1208: 'utf-8' };
const IMS_KEYWORDS = {
  ED: /^(SYSLIB[1-3]|DBDLIB[1-4]|DFSVSAMP_(DSN|MEM)|IMSID|IMSAGN)$/,
  RD: /^(PSBNAME|PCBNBR|DSNPREFIX|IDNAME|USE_DBRC|USE_IEFRDE?R|DBTYPE|DDGROUP)$/,
};
const BINARY_NAMES: Record<number, string> = { 2: 'SHORT', 4: 'INTEGER' };

/** In the JSON, null takes a setting away. */
function withMore(settings: Settings, line: number): Settings {
  const { more = '{}', ...rest } = settings;
  try {
    const all = Object.entries({ ...rest, ...(JSON.parse(String(more)) as Settings) });
    return Object.fromEntries(all.filter(([, value]) => value !== null && value !== undefined));
  } catch {
    throw new Malformed(line, 'what follows MORE is not JSON');
  }
}

/** What `wanted` has otherwise than `said`, or nothing. */
function moreClause(wanted: object, said: Settings): string[] {
  const whole = JSON.parse(JSON.stringify(wanted)) as Settings;
  const changes = Object.keys({ ...whole, ...said })
    .filter((setting) => !isDeepStrictEqual(whole[setting], said[setting]))
    .map((setting) => [setting, whole[setting] ?? null]);
  return changes.length > 0 ? [`MORE ${slashedText(JSON.stringify(Object.fromEntries(changes)))}`] : [];
}

function fieldOf({ typeName, signed, synchronized, ...settings }: Settings, line: number): Settings {
  const name = String(typeName).toUpperCase();
  const type = TYPE_NAMES.find(([spellings]) => spellings.test(name))?.[2];
  if (!type)
    throw new Malformed(
      line,
      `${String(settings.name)} has ${typeName ? `the unknown TYPE ${name}` : 'no TYPE'}`,
    );
  const picture = typeof settings.picture === 'string' ? settings.picture.toUpperCase() : undefined;
  const isNumber = ['NUM', 'DEC', 'BIN'].includes(type);
  const isSigned = Boolean(signed ?? (picture === undefined ? type !== 'NUM' : picture.startsWith('S')));
  const isEdited = type === 'NUM' && /[^9SVP]/.test(picture?.replace(/\(\d+\)/g, '') ?? '');
  const isAligned = synchronized === true && (type === 'BIN' || type === 'FLT');
  const implied = {
    type,
    sign: isNumber && isSigned ? 'trailing' : undefined,
    form: isEdited ? 'edited' : name === 'VARCHAR' ? 'varying' : undefined,
    boundary: settings.boundary ?? (isAligned ? (settings.length === 2 ? 2 : 4) : undefined),
    length: type === 'GRP' ? undefined : settings.length,
  };
  return withMore({ ...settings, ...implied }, line);
}

function tableOf({ ccsid, ...settings }: Settings, line: number): Settings {
  const reading =
    typeof ccsid === 'number'
      ? { encoding: OTHER_CCSIDS[ccsid] ?? `cp${String(ccsid).padStart(3, '0')}` }
      : undefined;
  return withMore({ ...settings, reading }, line);
}

export function readLegacyTable(words: Words): Settings {
  const [{ line }, fields] = [words, new Array<Settings>()];
  const readsField = (): boolean => {
    if (!words.takes('FIELD', '(')) return false;
    const [{ line: own }, field] = [words, readSettings(words, keywords.FIELD, { name: words.name() })];
    words.need(')');
    if (String(field.typeName).toUpperCase() !== CONDITION) fields.push(fieldOf(field, own));
    return true;
  };
  const table = { kind: 'legacy', name: words.name(), fields };
  return tableOf(readSettings(words, keywords.LEGACY_TABLE, table, readsField), line);
}

function fieldText(field: Field): string {
  const { name, type, level, length, column, precision, scale, boundary, sign, picture } = field;
  const usual = TYPE_NAMES.find((entry) => entry[2] === type)?.[1] ?? 'CHAR';
  const said = {
    ...{ name, level, length, column, boundary, picture: picture || undefined },
    typeName: type === 'BIN' ? (BINARY_NAMES[length ?? 0] ?? 'LTTYPE_LARGEINT') : usual,
    ...{ precision, scale: scale && scale > 0 ? scale : undefined },
    signed: ['NUM', 'DEC', 'BIN'].includes(type) ? (sign ?? 'none') !== 'none' : undefined,
    ...{ occursFrom: field.occursFrom || undefined, occurs: field.occurs },
    ...{ dependingOn: field.dependingOn, redefines: field.redefines },
  };
  const pieces = [...clauses(keywords.FIELD, said), ...moreClause(field, fieldOf(said, 0))];
  return `${filled(2, [`FIELD (${nameText(name)}`, ...pieces])})`;
}

export function legacyTableText(table: LegacyDefinition): string {
  const { beside, reading, language, topOffset, delimiters, columns } = table;
  const digits = /^cp(\d{3}|[1-9]\d{3,4})$/.exec(reading.encoding ?? '')?.[1];
  const ccsid = digits === undefined ? undefined : Number(digits);
  const rest = {
    ...{ beside: beside || undefined, topOffset, delimiters },
    reading: JSON.stringify(reading) === '{}' ? undefined : reading,
    language: language === 'cobol' || language === 'pli' ? undefined : language,
    columns: columns.length > 0 ? columns : undefined,
  };
  const head = [
    `CREATE LT ${nameText(table.name)}`,
    ...clauses(keywords.LEGACY_TABLE, { ...table, ccsid }),
    `LEGTYPE ${table.mainframe?.dbd ? 'I' : 'D'}`,
    ...moreClause(rest, tableOf({ ccsid }, 0)),
  ];
  return [filled(0, head), ...table.fields.map(fieldText)].join('\n');
}

/** Their clauses are kept word for word. */
export function readImsDefinition(words: Words, statement: ImsDefinition['statement']): Settings {
  const kept = new Array<string>();
  const keepsClause = (): boolean => {
    if (!IMS_KEYWORDS[statement].test(words.keyword)) return false;
    const keyword = words.name();
    if (!words.takes('(')) return kept.push(`${keyword} ${nameText(words.name('a value'))}`) > 0;
    const inside = words.item().map(({ raw }) => raw);
    while (words.takes(',')) inside.push(',', ...words.item().map(({ raw }) => raw));
    words.need(')');
    return kept.push(`${keyword} (${inside.join(' ')})`) > 0;
  };
  // So the two kinds never share a name.
  if (words.keyword.includes('.') !== (statement === 'RD'))
    throw words.expected(statement === 'RD' ? 'ENVIRONMENT.DBD' : 'a name without a dot');
  const definition = { kind: 'ims', statement, name: words.name(), clauses: kept };
  return readSettings(words, keywords.HEADER, definition, keepsClause);
}

export const imsText = (definition: ImsDefinition): string =>
  filled(0, [
    `CREATE ${definition.statement} ${nameText(definition.name)}`,
    ...clauses(keywords.HEADER, definition),
    ...definition.clauses,
  ]);
