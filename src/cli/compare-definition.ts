import { resolve } from 'node:path';
import { KinsetError } from '../core/errors';
import { fileAddress, FILE_OPTION_NAMES, flagName } from '../core/file-address';
import type { FileOptions } from '../core/record-layout';
import { firstProblem } from '../core/yaml-file';
import type { CompareDefinition } from '../directory/compare-schema';
import { matchSchema, type MatchSettings } from '../directory/map-schemas';
import { reportSettingsSchema, ROW_KINDS, type ReportSettings } from '../engines/compare/compare-request';
import { applyTableMap, entryFor } from '../engines/compare/definition';
import { legacyMeant } from '../engines/connections/connections';
import { describesItself } from '../sources/files/file-description';
import { isRecordFile } from '../sources/open-source';
import { fileOptionsIn } from './file-flags';
import type { ProcessFlags } from './flags';

// What the flags of kinset compare say, as a definition and as the settings of a report.

const LISTS = [
  ...(['key', 'ignore', 'tolerance', 'as', 'column', 'match', 'soft', 'required', 'acceptable'] as const),
  ...(['attempts', 'within', 'skipRelationship'] as const),
];
const TEXTS = [
  ...(['table', 'table2', 'where', 'where2', 'access', 'access2', 'schema2', 'definition', 'save'] as const),
  ...(['tableMap', 'output', 'patch'] as const),
];
type Lists = (typeof LISTS)[number];
type Texts = (typeof TEXTS)[number] | 'batch';

/** Those that mean nothing to a report on a compare file. */
export const COMPARING_FLAGS = [
  ...LISTS,
  ...TEXTS,
  'sameTables',
  'keepEqual',
  'rowLimit',
  'rowLimit2',
] as const;

export interface CompareFlags
  extends
    ProcessFlags,
    Partial<Record<Lists, string[]> & Record<Texts | 'report' | 'reportTable' | 'rows', string>>,
    Partial<
      Record<'pair' | 'columnMap' | 'file', Record<string, string>> &
        Record<'sameTables' | 'keepEqual' | 'replace', boolean>
    >,
    Pick<ReportSettings, 'format' | 'lines' | 'extend'>,
    NonNullable<ReportSettings['csv']> {
  rowLimit?: number;
  rowLimit2?: number;
  reportType?: ReportSettings['type'];
}

type Operands = readonly [string | undefined, string | undefined];

/** Flags for record files apply to each source that is one, unless source 2 has its own. */
function withFileFlags(addresses: readonly [string, string], flags: CompareFlags): string[] {
  const shared = fileOptionsIn(flags);
  const own: FileOptions = Object.fromEntries(
    Object.entries(flags).flatMap(([name, value]) =>
      FILE_OPTION_NAMES.some((each) => `${each}2` === name) ? [[name.slice(0, -1), value]] : [],
    ),
  );
  const isFile = addresses.map(
    (address) => address !== '' && legacyMeant(address).length === 0 && isRecordFile(address),
  );
  // A copybook is not for a CSV file that is compared with the records that it describes.
  const takes = addresses.map(
    (address, side) =>
      isFile[side] && !(shared.layout && describesItself(address) && !addresses.every(describesItself)),
  );
  const stray =
    (takes.includes(true) ? undefined : Object.keys(shared)[0]) ??
    (isFile[1] ? undefined : Object.keys(own)[0]?.concat('2'));
  if (stray) throw new KinsetError(`--${flagName(stray)} is for a record file that is named by its path.`);
  return addresses.map((address, side) =>
    fileAddress(address, { ...(takes[side] ? shared : {}), ...(side === 1 ? own : {}) }),
  );
}

const split = (lists: readonly string[] | undefined): string[] | undefined =>
  lists?.flatMap((list) => list.split(',').map((name) => name.trim())).filter(Boolean);

function assigned(flag: string, lists: readonly string[] | undefined): Record<string, string> {
  return Object.fromEntries(
    (split(lists) ?? []).map((text) => {
      const [, name, value] = /^(.+)=([^=]+)$/.exec(text) ?? [];
      if (name === undefined || value === undefined)
        throw new KinsetError(`--${flag} takes a column, = and a value, not ${text}.`);
      return [name.trim(), value.trim()];
    }),
  );
}

function setMatch(
  holder: { match?: MatchSettings | undefined },
  flag: string,
  settings: Record<string, unknown>,
): void {
  const result = matchSchema.safeParse({ ...holder.match, ...settings });
  if (!result.success)
    throw new KinsetError(`--${flag} cannot be used so: ${firstProblem(result)?.text ?? ''}.`);
  holder.match = result.data;
}

const OPTIONS: [Lists, keyof MatchSettings, (text: string) => unknown][] = [
  ['match', 'property', String],
  ['soft', 'soft', (text) => ({ on: true, off: false })[text] ?? text],
  ['required', 'required', Number],
  ['acceptable', 'acceptable', Number],
  ['attempts', 'attempts', Number],
  ['within', 'within', String],
];

function applyMatchFlags(definition: CompareDefinition, flags: CompareFlags): void {
  const { ignore = [], tolerances, as, pairs } = definition.match ?? {};
  if (flags.key) setMatch(definition, 'key', { key: split(flags.key) });
  if (flags.ignore) setMatch(definition, 'ignore', { ignore: [...ignore, ...(split(flags.ignore) ?? [])] });
  if (flags.tolerance)
    setMatch(definition, 'tolerance', {
      tolerances: { ...tolerances, ...assigned('tolerance', flags.tolerance) },
    });
  if (flags.as) setMatch(definition, 'as', { as: { ...as, ...assigned('as', flags.as) } });
  if (flags.column)
    setMatch(definition, 'column', { pairs: { ...pairs, ...assigned('column', flags.column) } });
  for (const [flag, setting, read] of OPTIONS) {
    for (const text of flags[flag] ?? []) {
      const [, table, value = text] = /^(.+)=([^=]*)$/.exec(text) ?? [];
      if (flag === 'within' && table === undefined) throw new KinsetError('--within takes TABLE=PARENT.');
      setMatch(table === undefined ? definition : entryFor(definition, table), flag, {
        [setting]: read(value),
      });
    }
  }
}

export function applyFlags(
  definition: CompareDefinition,
  [first, second]: Operands,
  flags: CompareFlags,
): void {
  const { source1, source2 } = definition;
  const given = (settings: object): object =>
    Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
  const {
    table,
    table2,
    where,
    where2 = where,
    schema,
    schema2 = schema,
    access,
    access2,
    rowLimit,
    rowLimit2,
    sameTables,
    keepEqual,
  } = flags;
  const [open1, open2] = withFileFlags([first ?? source1.open, second ?? source2.open], flags);
  Object.assign(source1, given({ open: open1, schema, access, table, where, rowLimit }));
  Object.assign(
    source2,
    given({
      open: open2,
      schema: schema2,
      access: access2,
      table: table2,
      where: where2,
      rowLimit: rowLimit2,
    }),
  );
  Object.assign(definition, given({ sameTables, keepEqual }));
  if (flags.tableMap !== undefined) applyTableMap(definition, flags.tableMap);
  for (const [name, destination] of Object.entries(flags.pair ?? {}))
    Object.assign(entryFor(definition, name), { destination, skip: destination === '' });
  for (const [name, columnMap] of Object.entries(flags.columnMap ?? {}))
    entryFor(definition, name).columnMap = columnMap;
  for (const text of flags.skipRelationship ?? []) {
    const [, child = '', name = text] = /^(.+?)=(.+)$/.exec(text) ?? [];
    definition.relationships.push({ name, child, parent: '', status: 'unselect' });
  }
  applyMatchFlags(definition, flags);
}

/** Nothing if no flag speaks of a report. */
export function reportFrom(flags: CompareFlags): ReportSettings | undefined {
  const { report, format, reportType: type, reportTable: table, lines, extend, file } = flags;
  const [rows, csv] = [
    split(flags.rows === undefined ? undefined : [flags.rows]),
    reportSettingsSchema.shape.csv.parse(flags) ?? {},
  ];
  const files = file && Object.fromEntries(Object.entries(file).map(([name, path]) => [name, resolve(path)]));
  if (
    [report, format, type, table, lines, extend, files, rows, ...Object.values(csv)].every(
      (value) => value === undefined,
    )
  )
    return undefined;
  const unknown = rows?.find((kind) => !ROW_KINDS.some((each) => each === kind));
  if (unknown !== undefined)
    throw new KinsetError(`--rows takes some of ${ROW_KINDS.join(', ')}, not ${unknown}.`);
  if ((lines ?? 0) > 99) throw new KinsetError('A page has at most 99 lines.');
  const path = report === undefined || report === '-' ? undefined : resolve(report);
  return reportSettingsSchema.parse({
    file: path,
    format: format ?? (/\.csv$/i.test(path ?? '') ? 'csv' : undefined),
    type,
    table,
    rows,
    lines,
    extend,
    files,
    csv,
  });
}
