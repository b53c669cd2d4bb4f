import { isTemporal, type ColumnType } from '../../core/column-type';
import { KinsetError } from '../../core/errors';
import { named, sameName, unknownName } from '../../core/names';
import { namesOf, type Column, type Table } from '../../core/table';
import type { ColumnMapEntry, MatchSettings } from '../../directory/map-schemas';
import { meaningOf, type Both, type Meaning, type MeaningOptions } from './meaning';

/** A column that only tells twins apart. Its values are a source's own, and are never compared. */
export const isSuffix = ({ name }: { name: string }): boolean =>
  /^FOP[_-](UNIQUE[_-]SUFFIX|SURKEY)$/i.test(name);

const loose = (name: string): string => name.replace(/[-_\s]/g, '').toLowerCase();

/** Pairs by the exact name, else in any case, else without underscores, wherever only one on each side fits. */
export function pairedByName<T>(
  ones: readonly T[],
  others: readonly T[],
  nameOf: (item: T) => string,
): Map<T, T> {
  const pairs = new Map<T, T>();
  for (const spelling of [String, (name: string) => name.toLowerCase(), loose]) {
    const taken = new Set(pairs.values());
    const byName = (items: readonly T[]): Map<string, T[]> => {
      const groups = new Map<string, T[]>();
      for (const item of items)
        groups.set(spelling(nameOf(item)), [...(groups.get(spelling(nameOf(item))) ?? []), item]);
      return groups;
    };
    const free = byName(others.filter((item) => !taken.has(item)));
    for (const [name, [one, rival]] of byName(ones.filter((item) => !pairs.has(item)))) {
      const [other, second] = free.get(name) ?? [];
      if (one && other && !rival && !second) pairs.set(one, other);
    }
  }
  return pairs;
}

export function looselyNamed<T extends { name: string }>(items: readonly T[], name: string): T | undefined {
  const [alike, rival] = items.filter((item) => loose(item.name) === loose(name));
  return named(items, name)[0] ?? (rival ? undefined : alike);
}

export type ColumnStatus = 'EQUAL' | 'MAPPED' | 'NOTUSED' | 'UNKNOWN' | 'ERROR';

export interface ColumnPair {
  /** One may be missing. */
  columns: Both<Column | undefined>;
  tables: Both<Table>;
  name: string;
  status: ColumnStatus;
  /** Only if it is compared. */
  meaning?: Meaning | undefined;
  problem?: string | undefined;
  /** It is left out because the user said so. */
  isIgnored: boolean;
}

/** What follows the name of one of the tables, if that leads a column's. */
export function afterTable(tables: Both<Table>, name: string): string | undefined {
  const starts = tables
    .flatMap(({ label, schema, name: own }) => [label, own, `${schema}.${own}`])
    .map(loose);
  const dot = Array.from(name.matchAll(/\./g), ({ index }) => index).findLast((at) =>
    starts.includes(loose(name.slice(0, at))),
  );
  return dot === undefined ? undefined : name.slice(dot + 1);
}

/** One of a table's pairs, by its column's name on either side. */
export function pairNamed<T extends Pick<ColumnPair, 'columns' | 'tables'>>(
  pairs: readonly T[],
  given: string,
): T | undefined {
  const name = (pairs[0] && afterTable(pairs[0].tables, given)) ?? given;
  const on = (side: 0 | 1): T | undefined =>
    looselyNamed(
      pairs.flatMap((pair) => (pair.columns[side] ? { name: pair.columns[side].name, pair } : [])),
      name,
    )?.pair;
  return on(0) ?? on(1);
}

function mapped([one, other]: Both<Table>, entries: readonly ColumnMapEntry[]) {
  const [pairs, excluded] = [new Map<Column, Column>(), new Set<Column>()];
  for (const { name, from } of entries) {
    const to = looselyNamed(other.columns, name);
    if (!to) throw unknownName(`${other.label} has no column ${name} to pair.`, name, namesOf(other.columns));
    const own = looselyNamed(
      one.columns,
      from
        .trim()
        .replace(/^"(.*)"$/, '$1')
        .replaceAll('""', '"'),
    );
    if (from.trim() === '') excluded.add(to);
    else if (!own)
      throw new KinsetError(
        `For ${to.name} the column map has ${from}, which is no column of ${one.label}. A map for comparing only pairs columns, and changes no value.`,
      );
    else if (pairs.has(own)) throw new KinsetError(`${one.label}.${own.name} is paired twice.`);
    else pairs.set(own, to);
  }
  return { pairs, excluded };
}

const typeText = ({ declared, kind }: ColumnType): string => declared || kind;

/** Every column of either table. A pair that cannot be compared has a problem. */
export function pairColumns(
  tables: Both<Table>,
  entries: readonly ColumnMapEntry[],
  { ignore = [], tolerances = {}, as = {}, pairs: renames = {} }: MatchSettings,
  options: MeaningOptions,
): ColumnPair[] {
  const [one, other] = tables;
  const { pairs, excluded } = mapped(tables, [
    ...entries,
    ...Object.entries(renames).flatMap(([given, name]) => {
      const own = afterTable(tables, given);
      const applies =
        own !== undefined || (looselyNamed(one.columns, given) && looselyNamed(other.columns, name));
      return applies ? { name, from: own ?? given } : [];
    }),
  ]);
  const taken = new Set(pairs.values());
  const rest = pairedByName(
    one.columns.filter((column) => !pairs.has(column)),
    other.columns.filter((column) => !taken.has(column)),
    ({ name }) => name,
  );
  const partners = new Set([...taken, ...rest.values()]);
  const all = [
    ...one.columns.map((column) => ({ columns: [column, pairs.get(column) ?? rest.get(column)] as const })),
    ...other.columns.flatMap((column) =>
      partners.has(column) ? [] : { columns: [undefined, column] as const },
    ),
  ].map((pair) => ({ ...pair, tables }));
  const byPair = <T>(settings: Iterable<readonly [string, T]>) =>
    new Map(Array.from(settings, ([name, value]) => [pairNamed(all, name), value]));
  const ignored = byPair(ignore.map((name) => [name, true]));
  const [tolerated, readAs] = [byPair(Object.entries(tolerances)), byPair(Object.entries(as))];
  return all.map((pair): ColumnPair => {
    const [a, b] = pair.columns;
    const { name } = a ?? b;
    const isIgnored = ignored.has(pair) || (b !== undefined && excluded.has(b)) || isSuffix({ name });
    const base = { ...pair, name, isIgnored };
    if (!a || !b || isIgnored) return { ...base, status: 'NOTUSED' };
    const place = `${one.label}.${a.name}`;
    try {
      const meaning = meaningOf([a.type, b.type], {
        ...options,
        as: readAs.get(pair),
        tolerance: tolerated.get(pair),
      });
      if (meaning) return { ...base, meaning, status: sameName(a.name, b.name) ? 'EQUAL' : 'MAPPED' };
    } catch (error) {
      if (!(error instanceof KinsetError)) throw error;
      return { ...base, status: 'ERROR', problem: `${place}: ${error.message}` };
    }
    const kind = isTemporal(a.type) && isTemporal(b.type) ? 'time' : 'text';
    const problem = `${place} is ${typeText(a.type)} in source 1 and ${typeText(b.type)} in source 2, which cannot be compared. Leave it out (--ignore ${a.name}), or say how to read it (--as ${a.name}=${kind}).`;
    return { ...base, status: 'ERROR', problem };
  });
}
