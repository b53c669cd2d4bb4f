import { KinsetError } from '../../core/errors';
import { unknownName } from '../../core/names';
import { isUnique, namesOf, uniqueKey, type Column, type Table } from '../../core/table';
import { listed } from '../../core/wording';
import { MOST_KEY_COLUMNS } from '../../directory/definition-schemas';
import { isSuffix, pairNamed, type ColumnPair } from './column-pairs';
import { SIDES, type Both, type SideIndex } from './meaning';
import type { Side } from './sides';

/** The user must say which columns pair the rows. */
export class KeyNeeded extends KinsetError {
  constructor(message: string) {
    super(message, { field: 'key' });
  }
}

export function givenKey(
  { label }: Table,
  pairs: readonly ColumnPair[],
  names: readonly string[],
): ColumnPair[] {
  if (names.length > MOST_KEY_COLUMNS)
    throw new KeyNeeded(`A match key has at most ${MOST_KEY_COLUMNS} columns.`);
  const key = names.map((name) => {
    const pair = pairNamed(pairs, name);
    if (!pair)
      throw new KeyNeeded(
        unknownName(`${label} has no column ${name} for the match key.`, name, namesOf(pairs)).message,
      );
    if (pair.columns.includes(undefined))
      throw new KeyNeeded(
        `Only source ${pair.columns[0] ? 1 : 2} has ${label}.${pair.name}, so it cannot be in the match key. Pair it (--column), or name another key.`,
      );
    if (pair.isIgnored && !isSuffix(pair))
      throw new KeyNeeded(
        `${label}.${pair.name} is in the match key, so it cannot be left out. Name another key (--key).`,
      );
    return pair;
  });
  return [...new Set(key)].filter((pair) => !isSuffix(pair));
}

/** The primary key that the tables share, or the one whose columns both have. None if neither has any. */
export function usualKey(sides: Both<Side>, tables: Both<Table>, pairs: readonly ColumnPair[]): ColumnPair[] {
  const keyOn = (side: SideIndex): readonly Column[] => {
    const own = sides[side].catalog.keyOf(tables[side]);
    return (own.length > 0 ? own : uniqueKey(tables[side])).filter((column) => !isSuffix(column));
  };
  const keys = SIDES.map((side) =>
    keyOn(side).flatMap((column) => pairs.find(({ columns }) => columns[side] === column) ?? []),
  ).filter((key) => key.length > 0);
  const [first, second] = keys.filter((key) => key.every(({ status }) => status !== 'NOTUSED'));
  const [{ label }] = tables;
  if (!first && keys[0]) {
    const lacking = namesOf(keys[0].filter(({ status }) => status === 'NOTUSED'));
    throw new KeyNeeded(
      `The primary key of ${label} has ${listed(lacking)}, which is left out or in only one source. Name a match key (--key), or pair the rows by their values (--match none).`,
    );
  }
  if (first && second && (first.length !== second.length || !first.every((pair) => second.includes(pair))))
    throw new KeyNeeded(
      `${label} has the key ${namesOf(first).join()} in source 1 and ${namesOf(second).join()} in source 2. Say which pairs the rows (--key).`,
    );
  return first ?? [];
}

export const isKeptUnique = (tables: Both<Table>, key: readonly ColumnPair[]): boolean =>
  SIDES.every((side) =>
    isUnique(
      tables[side],
      key.flatMap(({ columns }) => columns[side] ?? []),
    ),
  );
