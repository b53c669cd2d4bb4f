import { KinsetError } from '../../core/errors';
import { sameName, unknownName } from '../../core/names';
import { namesOf, type Table } from '../../core/table';
import { listed } from '../../core/wording';
import type { CompareDefinition } from '../../directory/compare-schema';
import { definitionNamed } from '../../directory/definitions';
import type { ColumnMapEntry, MatchSettings, TablePair } from '../../directory/map-schemas';
import { baseName } from '../definitions/table-names';
import { columnMapName, newPair, sourceTable } from '../mapping/map-rules';
import {
  afterTable,
  looselyNamed,
  pairColumns,
  pairedByName,
  pairNamed,
  type ColumnPair,
} from './column-pairs';
import { linksAmong, type CompareLink } from './links';
import { givenKey, usualKey } from './match-key';
import { both, SIDES, type Both } from './meaning';
import type { Side } from './sides';
import { Hierarchy } from './surrogate-keys';
import { TablePairing } from './table-pair';

/** A table of source 1, what the definition says of it, and its partner if it has one. */
export interface TableMatch {
  entry: TablePair;
  one: Table;
  other: Table | undefined;
}

export interface ComparePlan {
  sides: Both<Side>;
  pairings: TablePairing[];
  /** Those that are followed, and those that are not. */
  links: CompareLink[];
  hierarchy: Hierarchy;
  unpaired: Both<Table[]>;
  findings: string[];
  warnings: string[];
}

export function tableIn({ catalog }: Side, name: string): Table | undefined {
  const labelled = catalog.tables.map((table) => ({ name: table.label, table }));
  // A name from elsewhere may have a schema that this source keeps as its default.
  return (
    sourceTable(catalog, name) ??
    looselyNamed(labelled, name)?.table ??
    looselyNamed(labelled, baseName(name))?.table
  );
}

export function matchTables(sides: Both<Side>, { tables: entries }: CompareDefinition): TableMatch[] {
  const [first, second] = sides;
  const listedFor = new Map(entries.map((entry) => [tableIn(first, entry.name), entry]));
  const named = new Map(
    Array.from(listedFor, ([one, { destination, skip }]) => [
      one,
      destination && !skip ? tableIn(second, destination) : undefined,
    ]),
  );
  const ones = [
    ...new Set([
      ...first.tables,
      ...(first.settings.table === '' ? [...listedFor.keys()].flatMap((each) => each ?? []) : []),
    ]),
  ];
  const open = ones.filter((one) => !listedFor.get(one)?.destination);
  const free = second.tables.filter((other) => ![...named.values()].includes(other));
  const [[sole], [soleOther]] = [open, free];
  const pairs =
    sole && soleOther && ones.length === 1 && second.tables.length === 1
      ? new Map([[sole, soleOther]])
      : pairedByName(open, free, ({ label }) => label);
  return ones.map((one) => {
    const entry = listedFor.get(one) ?? newPair(one.label);
    // A view or a legacy table is a partner only for a table that was asked for.
    const byName =
      ones.length === 1 || one.file?.isGuest ? tableIn(second, first.settings.table || one.label) : undefined;
    return {
      entry,
      one,
      other: named.get(one) ?? (entry.destination ? undefined : (pairs.get(one) ?? byName)),
    };
  });
}

function columnEntries(
  definition: Pick<CompareDefinition, 'columnMapId'>,
  { columnMap, columns }: TablePair,
): ColumnMapEntry[] {
  return columnMap === ''
    ? columns
    : definitionNamed('column-map', columnMapName(definition, columnMap)).definition.columns;
}

/** A table's own settings over those for all tables. The key for all is for those that have its columns. */
function settingsFor(all: MatchSettings = {}, own: MatchSettings = {}): MatchSettings {
  const given = Object.fromEntries(Object.entries<unknown>(own).filter(([, value]) => value !== undefined));
  return {
    ...all,
    ...given,
    ignore: [...(all.ignore ?? []), ...(own.ignore ?? [])],
    tolerances: { ...all.tolerances, ...own.tolerances },
    as: { ...all.as, ...own.as },
    pairs: { ...all.pairs, ...own.pairs },
  };
}

export function columnsFor(
  sides: Both<Side>,
  definition: CompareDefinition,
  entry: TablePair,
  tables: Both<Table>,
): ColumnPair[] {
  return pairColumns(tables, columnEntries(definition, entry), settingsFor(definition.match, entry.match), {
    areGuessed: both((side) => sides[side].guessed.has(tables[side])),
    isOneEngine: sides[0].engine === sides[1].engine,
  });
}

const namesIn = ({ ignore = [], tolerances = {}, as = {} }: MatchSettings = {}): string[] => [
  ...ignore,
  ...Object.keys({ ...tolerances, ...as }),
];

function checkNames(names: readonly string[], columns: readonly ColumnPair[], place: string): void {
  const unknown = names.find((name) => !pairNamed(columns, name));
  if (unknown !== undefined)
    throw unknownName(`${place} has no column ${unknown}.`, unknown, namesOf(columns));
}

export function pairingOf(
  sides: Both<Side>,
  definition: CompareDefinition,
  entry: TablePair,
  tables: Both<Table>,
  isSole: boolean,
): TablePairing {
  const [columns, settings] = [
    columnsFor(sides, definition, entry, tables),
    settingsFor(definition.match, entry.match),
  ];
  const [{ label }] = tables;
  checkNames(namesIn(entry.match), columns, label);
  const { problem } = columns.find((pair) => pair.problem) ?? {};
  if (problem) throw new KinsetError(problem, { field: 'ignore' });
  if (!columns.some(({ meaning }) => meaning))
    throw new KinsetError(`${label} and ${tables[1].label} have no column in common. Pair some (--column).`);
  const { key: all = [], property, tolerances = {} } = settings;
  const qualified = all.filter((name) => afterTable(tables, name) !== undefined);
  const names = qualified.length > 0 && !isSole ? qualified : all;
  const isGiven =
    names.length > 0 &&
    (isSole || !!entry.match?.key || names === qualified || names.every((name) => pairNamed(columns, name)));
  const key =
    property === 'none'
      ? []
      : isGiven
        ? givenKey(tables[0], columns, names)
        : usualKey(sides, tables, columns);
  const vague = key.find((pair) => Object.keys(tolerances).some((name) => pairNamed(columns, name) === pair));
  if (vague)
    throw new KinsetError(`${label}.${vague.name} is in the match key, so it can have no tolerance.`);
  if (key.length === 0 && property === 'unique')
    throw new KinsetError(`${label} has no key that could be unique. Name one (--key).`, { field: 'key' });
  return new TablePairing(tables, columns, key, settings);
}

function remarksOn({ label, columns, key, options, settings }: TablePairing): string[] {
  const lone = SIDES.flatMap((side) => {
    const own = columns.filter(
      (pair) => !pair.isIgnored && pair.columns[side] && pair.columns.includes(undefined),
    );
    return own.length > 0
      ? `In table ${label}, only source ${side + 1} has ${listed(namesOf(own))}, which ${own[1] ? 'are' : 'is'} not compared.`
      : [];
  });
  const noted = columns.flatMap((pair) => {
    const { note, isClose } = pair.meaning ?? {};
    const isCut = isClose && key.some((each) => each.pair === pair);
    return note
      ? `${label}.${pair.name} is compared ${note}${isCut ? '; in a key, finer values are cut and not rounded' : ''}.`
      : [];
  });
  const isKeyless = key.length === 0 && options.property !== 'none' && !settings.within;
  return [
    ...lone,
    ...noted,
    ...(isKeyless
      ? [`${label} has no key, so its rows are paired by their values. Name a match key if it has one.`]
      : []),
  ];
}

function checkMatches(sides: Both<Side>, matches: readonly TableMatch[]): void {
  const lost = matches.find(
    ({ entry, other }) => entry.destination && !entry.skip && !other && !sides[1].source.description,
  );
  if (lost) {
    const { destination } = lost.entry;
    throw unknownName(
      `Source 2 has no table ${destination} to pair with ${lost.one.label}.`,
      destination,
      sides[1].tables.map(({ label }) => label),
    );
  }
  const partners = matches.flatMap(({ entry, other }) => (entry.skip ? [] : (other ?? [])));
  const twice = partners.find((table, index) => partners.indexOf(table) !== index);
  if (twice) throw new KinsetError(`${twice.label} of source 2 is paired twice.`);
}

/** All that can be found wrong before a row is read. */
export function planComparison(sides: Both<Side>, definition: CompareDefinition): ComparePlan {
  const [first, second] = sides;
  const matches = matchTables(sides, definition);
  checkMatches(sides, matches);
  const absent = definition.tables.filter(({ name, skip }) => !skip && !tableIn(first, name));
  if (absent[0] && !first.source.description)
    throw unknownName(
      `Source 1 has no table ${absent[0].name}.`,
      absent[0].name,
      first.tables.map(({ label }) => label),
    );
  const wanted = matches.filter(({ entry }) => !entry.skip);
  const paired = wanted.flatMap(({ entry, one, other }) =>
    other ? { entry, tables: [one, other] as const } : [],
  );
  const isSingle = first.settings.table !== '' || second.settings.table !== '';
  if (paired.length === 0 && (isSingle || wanted.length === 0)) {
    const problem = wanted[0]
      ? `Source 2 has no table ${wanted[0].one.label}. Name its partner (--table2).`
      : 'Source 1 has no table to compare.';
    throw new KinsetError(problem, { field: 'table2' });
  }
  const hierarchy = new Hierarchy(paired, (name) => tableIn(first, name));
  const pairings = paired.map(({ entry, tables }) =>
    pairingOf(sides, definition, entry, tables, paired.length === 1),
  );
  const allColumns = pairings.flatMap(({ columns }) => columns);
  for (const name of [...namesIn(definition.match), ...(definition.match?.key ?? [])])
    if (!pairings.some(({ columns }) => pairNamed(columns, name)))
      throw unknownName(
        `${pairings[1] ? 'No table has a' : `${pairings[0]?.label ?? ''} has no`} column ${name}.`,
        name,
        namesOf(allColumns),
      );
  const idle = Object.entries(definition.match?.pairs ?? {}).find(
    ([one, other]) =>
      !pairings.some(({ columns }) =>
        looselyNamed([pairNamed(columns, one)?.columns[1] ?? []].flat(), other),
      ),
  );
  if (idle) throw new KinsetError(`No table has ${idle[0]} in source 1 and ${idle[1]} in source 2.`);
  const extended = hierarchy.extend(pairings);
  const links = isSingle ? [] : linksAmong(sides, extended, definition, hierarchy.relationships);
  const isOfInterest = (table: Table): boolean =>
    !definition.sameTables &&
    !isSingle &&
    (first.settings.access === '' || second.settings.access !== '') &&
    !matches.some(({ other, entry }) => other === table || (entry.skip && sameName(entry.name, table.label)));
  const unpaired = [
    isSingle ? [] : wanted.flatMap(({ one, other }) => (other ? [] : one)),
    second.tables.filter(isOfInterest),
  ] as const;
  return {
    ...{ sides, pairings: extended, links, hierarchy, unpaired },
    findings: SIDES.flatMap((side) => {
      const labels = unpaired[side].map(({ label }) => label);
      return labels.length > 0
        ? `Only source ${side + 1} has the ${labels.length > 1 ? 'tables' : 'table'} ${listed(labels)}.`
        : [];
    }),
    warnings: [
      ...absent.map(({ name }) => `${first.name} has no table ${name}, so that pair is left out.`),
      ...extended.flatMap(remarksOn),
      ...links.flatMap(({ obstacle }) => obstacle ?? []),
    ],
  };
}
