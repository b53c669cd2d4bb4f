import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { zeroFilled } from '../../core/calendar';
import type { Catalog } from '../../core/catalog';
import { blamingField, itemAt, KinsetError } from '../../core/errors';
import { loginName, typedPath } from '../../core/locations';
import { unknownName } from '../../core/names';
import { shellWord } from '../../core/shell-word';
import type { Table } from '../../core/table';
import { readTextFile } from '../../core/text-file';
import { withStandIns } from '../../core/text-width';
import { listed, localTimestamp } from '../../core/wording';
import type { Procedure } from '../../directory/utility-schemas';
import { isUrl, parseAddress } from '../../sources/server/address';
import type { Source } from '../../sources/source';
import type { Dialect } from '../../sources/sql/dialect';
import { upkeepOf } from '../../sources/upkeep';
import type { Target } from '../connections/connections';
import { objectName, type UpkeepObject } from './objects';
import { rowsOfQuery } from './server-state';
import { filledShell, filledSql, templatesOf, variablesIn, type Filling, type Template } from './templates';

/** Codes that have no template of their own, and others' second names. */
export const OWN_CODES: Record<string, string> = {
  MP: 'Log a message',
  CP: 'Run commands',
  US: 'Run a template of your own',
};
const SAME_AS: Record<string, string> = { PS: 'RS', UC: 'RS', RT: 'ST' };
const AUTOMATIC = [
  'DBNAME',
  'TSNAME',
  'IXNAME',
  'DATE',
  'TIME',
  'USERID',
  'STEPNAME',
  'INCR',
  'TABLE',
  'QUOTED',
  'INDEX',
  'LABEL',
  'ORPHANS',
  'FILE',
  'CLIENT',
  'DUMPER',
  'LOADER',
  'SOURCE',
];

export interface Upkeeping {
  source: Source;
  /** As the user named it. */
  target: Target;
  objects: readonly UpkeepObject[];
  procedures: readonly Procedure[];
  allowProduction?: boolean | undefined;
  now?: Date;
}

interface Utility extends Template {
  code: string;
  variables: Readonly<Record<string, string>>;
}

interface Action {
  utility: Utility;
  object?: UpkeepObject | undefined;
  text: string;
}

function utilityOf(
  typed: string,
  { messages, commands, template, variables = {} }: Procedure,
  templates: Record<string, Template>,
): Utility {
  const code = SAME_AS[typed.toUpperCase()] ?? typed.toUpperCase();
  const lines = (all: readonly string[], lead: string, what: string): Template => {
    const stray = all.flatMap(variablesIn).find((name) => !AUTOMATIC.includes(name));
    if (all.length === 0 || stray)
      throw new KinsetError(
        stray
          ? `${code} expands only automatic variables, and %${stray} is none.`
          : `${code} needs its ${what}.`,
        { field: what },
      );
    const table = all.map((line) => `${lead} '${line.replaceAll("'", String.raw`'\''`)}'`).join('\n');
    return { name: OWN_CODES[code] ?? '', shell: true, onlyReads: true, table, index: table };
  };
  if (code === 'US' && !template) throw new KinsetError('US needs a template file.', { field: 'template' });
  const text = code === 'US' ? readTextFile(typedPath(template ?? '')).trimEnd() : '';
  const own: Record<string, () => Template> = {
    MP: () => lines(messages, "printf '%%s\\n'", 'messages'),
    CP: () => lines(commands, 'kinset maintain command %SOURCE --', 'commands'),
    US: () => ({
      name: basename(template ?? ''),
      shell: !/\.sql$/i.test(template ?? ''),
      table: text,
      index: variablesIn(text).some((name) => /^I(XNAME|NDEX)$/.test(name)) ? text : undefined,
    }),
  };
  const found = own[code]?.() ?? templates[code];
  if (!found)
    throw unknownName(
      `There is no utility ${typed}. There are ${listed([...Object.keys(templates), ...Object.keys(OWN_CODES)])}.`,
      typed,
      [],
    );
  return { ...found, code, variables };
}

export function utilitiesOf({ source, procedures }: Pick<Upkeeping, 'source' | 'procedures'>): Utility[] {
  const templates = templatesOf(upkeepOf(source).family);
  if (procedures.some(({ codes }) => codes.length > 10))
    throw new KinsetError('A procedure has at most ten utilities.', { field: 'codes' });
  return procedures.flatMap((procedure) =>
    procedure.codes.map((code) => blamingField('codes', () => utilityOf(code, procedure, templates))),
  );
}

/** The variables that have no value yet. */
export const openVariables = (utilities: readonly Utility[]): string[] => [
  ...new Set(
    utilities.flatMap(({ table, index, database, variables }) =>
      variablesIn([table, index, database].join(' ')).filter(
        (name) => !AUTOMATIC.includes(name) && !(name in variables),
      ),
    ),
  ),
];

/** SQL shares one step. With a utility in shell among them, each has a step for each object. One for the whole database parts them. */
function stepsOf(utilities: readonly Utility[], objects: readonly UpkeepObject[]): Action[][] {
  const steps: Action[][] = [];
  let waiting: Utility[] = [];
  const flush = (): void => {
    const actions = objects.flatMap((object) =>
      waiting.flatMap((utility) => {
        const text = object.index === undefined ? utility.table : utility.index;
        return text === undefined ? [] : { utility, object, text };
      }),
    );
    steps.push(
      ...(waiting.some(({ shell, code }) => shell ?? code === 'US')
        ? actions.map((action) => [action])
        : [actions]),
    );
    waiting = [];
  };
  for (const utility of utilities) {
    if (utility.table ?? utility.index) waiting.push(utility);
    if (utility.database === undefined) continue;
    flush();
    steps.push([{ utility, text: utility.database }]);
  }
  flush();
  return steps.filter((step) => step.length > 0);
}

function orphanQueries(catalog: Catalog, table: Table, dialect: Dialect): string {
  const queries = catalog.referencesFrom(table).map(({ name, parent, parentColumns, childColumns }) => {
    const own = childColumns.map((column) => `c.${dialect.quote(column.name)}`);
    const equal = parentColumns
      .map((column, at) => `p.${dialect.quote(column.name)} = ${itemAt(own, at)}`)
      .join(' AND ');
    return `SELECT ${dialect.literal(name)} AS relationship, count(*) AS orphans FROM ${dialect.tableName(table)} c
  WHERE ${own.map((term) => `${term} IS NOT NULL`).join(' AND ')} AND NOT EXISTS (SELECT 1 FROM ${dialect.tableName(parent)} p WHERE ${equal})`;
  });
  return queries.join(';\n');
}

/** A name that is safe as a part of a file's, and that no other name gives. */
function fileNamePart(name: string): string {
  const safe = name.replace(/[^\w-]/g, '_').slice(0, 80);
  return safe === name ? name : `${safe}-${createHash('sha256').update(name).digest('hex').slice(0, 8)}`;
}

/** A shell script that holds no password. Its exit status is 1 if a check has found something, and 2 if a step failed. */
export async function upkeepScript(
  upkeeping: Upkeeping,
): Promise<{ script: string; steps: number; destroys: boolean; skipped: string[] }> {
  const { source, target, objects, allowProduction, now } = upkeeping;
  const [upkeep, { dialect }, catalog, all] = [
    upkeepOf(source),
    source.session,
    await source.catalog(),
    utilitiesOf(upkeeping),
  ];
  const installed =
    upkeep.extensions && all.some(({ needs }) => needs)
      ? (await rowsOfQuery(source, upkeep.extensions)).flat()
      : [];
  const utilities = all.filter(({ needs }) => needs === undefined || installed.includes(needs));
  const skipped = all
    .filter((each) => !utilities.includes(each))
    .map(({ code, needs = '' }) => `${code} is left out, since ${needs} is not installed.`);
  const [open] = openVariables(utilities);
  if (open) throw new KinsetError(`%${open} needs a value (--var ${open}=VALUE).`);
  if (source.readOnlyReason && !utilities.every(({ onlyReads }) => onlyReads))
    throw new KinsetError(source.readOnlyReason);
  const steps = stepsOf(utilities, objects);
  if (steps.length === 0)
    throw new KinsetError(skipped[0] ?? 'No utility suits the objects that are chosen.');
  const [date = '', time = ''] = localTimestamp(now).slice(2, 19).replace(/[-:]/g, '').split(' ');
  const database = isUrl(source.address)
    ? (parseAddress(source.address).database ?? catalog.defaultSchema)
    : basename(source.address).replace(/\.[^.]*$/, '');
  const reach = [
    target.address,
    ...(target.schema ? ['--schema', target.schema] : []),
    ...(allowProduction ? ['--allow-production'] : []),
  ]
    .map(shellWord)
    .join(' ');
  const lineOf = ({ utility, object, text }: Action, step: string): string => {
    const { table, index = '' } = object ?? {};
    const qualified = (name: string): string => dialect.tableName({ ...table, name } as Table);
    const inSql = (code: string): Filling => (utility.shell ? code : { code });
    const values: Record<string, Filling> = {
      ...{
        ...utility.variables,
        DBNAME: database,
        TSNAME: table?.name ?? '',
        IXNAME: index,
        LABEL: table?.label ?? '',
        DATE: date,
        TIME: time,
        USERID: loginName(),
        STEPNAME: step,
      },
      ...{
        INCR: String(object ? objects.indexOf(object) + 1 : 0),
        FILE: [database, ...(table ? [table.label] : [])].map(fileNamePart).join('.'),
      },
      ...(table && {
        TABLE: inSql(dialect.tableName(table)),
        QUOTED: inSql(dialect.literal(dialect.tableName(table))),
        INDEX: inSql(qualified(index)),
        ORPHANS: inSql(orphanQueries(catalog, table, dialect)),
      }),
      ...{
        DUMPER: { code: upkeep.programs?.DUMPER ?? '' },
        LOADER: { code: upkeep.programs?.LOADER ?? '' },
        SOURCE: utility.shell ? { code: reach } : target.address,
        CLIENT: utility.shell ? { code: upkeep.clientWords(source.address).map(shellWord).join(' ') } : '',
      },
    };
    const valueOf = (name: string): Filling => values[name] ?? '';
    const statement = utility.shell ? '' : filledSql(text, valueOf, dialect).trim();
    return utility.shell ? filledShell(text.trimEnd(), valueOf) : statement && `sql ${shellWord(statement)}`;
  };
  const body = steps.flatMap((actions, at) => {
    const name = `UTIL${zeroFilled(at + 1, 4)}`;
    const [codes, { object }] = [
      [...new Set(actions.map(({ utility }) => utility.code))].join(' '),
      itemAt(actions, 0),
    ];
    const title = `== ${name}: ${codes}${object && actions.every((each) => each.object === object) ? `, ${withStandIns(objectName(object))}` : ''}`;
    return [
      '',
      `printf '%s\\n' ${shellWord(title)}`,
      ...actions.map((action) => lineOf(action, name)).filter(Boolean),
    ];
  });
  const head = [
    ...[
      '#!/bin/sh',
      ...skipped.map((line) => `# ${line}`),
      'set -e; umask 077',
      `cd ${shellWord(process.cwd())}`,
      'found=0 ended=',
      `trap '[ "$ended" ] || exit 2' EXIT`,
    ],
    `sql() { kinset maintain step ${reach} -- "$1" || { [ $? = 1 ] && found=1; }; }`,
  ];
  return {
    script: [...head, ...body, '', 'ended=1', 'exit $found', ''].join('\n'),
    steps: steps.length,
    destroys: utilities.some(({ destroys }) => destroys),
    skipped,
  };
}
