import { parseFileAddress } from '../../core/file-address';
import type { CompareSide } from '../../directory/compare-schema';
import type { MatchSettings, TablePair } from '../../directory/map-schemas';
import type { CompareRequest, ReportSettings } from './compare-request';

// A request as the flags of kinset compare, by their names in camel case.

type Flags = Record<string, string | number | boolean | readonly string[] | undefined>;

const pairs = (values: Readonly<Record<string, string>> = {}): string[] =>
  Object.entries(values).map((pair) => pair.join('='));

function matchFlags(table: string | undefined, match: MatchSettings = {}): Record<string, string[]> {
  const own = (names: readonly string[] = []): string[] =>
    names.map((name) => (table === undefined ? name : `${table}.${name}`));
  const option = (value: string | number | undefined): string[] =>
    value === undefined ? [] : [table === undefined ? String(value) : `${table}=${value}`];
  const {
    key,
    ignore,
    tolerances,
    as,
    pairs: renames,
    property,
    soft,
    required,
    acceptable,
    attempts,
    within,
  } = match;
  return {
    ...{
      key: own(key),
      ignore: own(ignore),
      tolerance: own(pairs(tolerances)),
      as: own(pairs(as)),
      column: own(pairs(renames)),
    },
    ...{
      match: option(property),
      soft: option(soft === undefined ? soft : soft ? 'on' : 'off'),
      within: option(within),
    },
    ...{ required: option(required), acceptable: option(acceptable), attempts: option(attempts) },
  };
}

function entryFlags({
  name,
  destination,
  skip,
  columnMap,
  columns,
  match,
}: TablePair): Record<string, string[]> {
  const renames = columns.flatMap(({ name: to, from }) =>
    from.trim() === '' ? [] : [[from.replace(/^"(.*)"$/, '$1'), to] as const],
  );
  const ignore = [
    ...(match?.ignore ?? []),
    ...columns.flatMap(({ name: to, from }) => (from.trim() === '' ? to : [])),
  ];
  return {
    pair: skip || destination ? [`${name}=${skip ? '' : destination}`] : [],
    columnMap: columnMap ? [`${name}=${columnMap}`] : [],
    ...matchFlags(name, { ...match, ignore, pairs: { ...match?.pairs, ...Object.fromEntries(renames) } }),
  };
}

function reportFlags({
  file = '-',
  format,
  type,
  table,
  rows,
  lines,
  extend,
  files,
  csv,
}: ReportSettings): Flags {
  return {
    report: file,
    format,
    reportType: type,
    reportTable: table,
    rows: rows?.join(),
    lines: lines?.toString(),
    extend,
    file: pairs(files),
    ...csv,
  };
}

/** The sources as operands, and the flags. A file that is read in its own way goes by its address. */
export function compareCommand({ definition, output, patch, report, replace }: CompareRequest): {
  operands: string[];
  flags: Flags;
} {
  const { source1, source2, match, tables, relationships, sameTables, keepEqual } = definition;
  const ofSide = ({ schema, access, table, where, rowLimit }: CompareSide): Flags => ({
    schema,
    access,
    table,
    where,
    rowLimit,
  });
  const lists: Record<string, string[]> = matchFlags(undefined, match);
  for (const entry of tables)
    for (const [name, values] of Object.entries(entryFlags(entry))) (lists[name] ??= []).push(...values);
  const second = Object.entries(ofSide(source2)).map(([name, value]): [string, Flags[string]] => {
    // These two would otherwise apply to both sources.
    const isShared = name === 'where' || name === 'schema';
    return [`${name}2`, isShared && value === '' && ofSide(source1)[name] ? [''] : value];
  });
  return {
    operands: [source1, source2].map(({ open }) =>
      Object.keys(parseFileAddress(open).options).length > 0 ? open : parseFileAddress(open).path,
    ),
    flags: {
      ...{ ...ofSide(source1), ...Object.fromEntries(second), ...lists, sameTables, keepEqual },
      skipRelationship: relationships.flatMap(({ name, child, status }) =>
        status === 'unselect' ? [child, name].filter(Boolean).join('=') : [],
      ),
      ...{ output, patch, ...(report && reportFlags(report)), replace },
    },
  };
}
