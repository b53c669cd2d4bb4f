import { KinsetError } from '../../core/errors';
import type { Column, Table } from '../../core/table';
import type { Row, Value } from '../../core/value';
import type { MatchSettings } from '../../directory/map-schemas';
import type { ColumnPair } from './column-pairs';
import { isKeptUnique } from './match-key';
import { areEqual, both, otherSide, type Both, type Meaning, type SideIndex } from './meaning';
import { keyText } from './value-forms';

export interface Compared {
  pair: ColumnPair;
  meaning: Meaning;
  places: Both<number>;
}

export type MatchOptions = Required<{
  [Name in 'property' | 'soft' | 'required' | 'acceptable' | 'attempts']: NonNullable<MatchSettings[Name]>;
}>;

function compared(pairs: readonly ColumnPair[]): Compared[] {
  return pairs.flatMap((pair) => {
    const {
      meaning,
      columns: [one, other],
    } = pair;
    return meaning && one && other ? { pair, meaning, places: [one.index, other.index] } : [];
  });
}

export function matchOptions(settings: MatchSettings): MatchOptions {
  const { property = 'unknown', soft = true, required = 50, acceptable = 100, attempts = 0 } = settings;
  if (acceptable < required)
    throw new KinsetError(
      `The acceptable percentage cannot be below the required one, which is ${required}.`,
      { field: 'acceptable' },
    );
  return { property, soft, required, acceptable, attempts };
}

/** Two tables, and how their rows are compared. */
export class TablePairing {
  key: Compared[] = [];
  /** The columns that are compared once two rows are paired. */
  values: Compared[] = [];
  readonly options: MatchOptions;

  constructor(
    readonly tables: Both<Table>,
    readonly columns: readonly ColumnPair[],
    key: readonly ColumnPair[],
    readonly settings: MatchSettings,
  ) {
    this.options = matchOptions(settings);
    this.setKey(key);
  }

  setKey(key: readonly ColumnPair[]): void {
    this.key = compared(key);
    this.values = compared(this.columns.filter((pair) => !key.includes(pair)));
  }

  get label(): string {
    return this.tables[0].label;
  }

  /** Both databases see to it that no key occurs twice. */
  get hasEnforcedKey(): boolean {
    const pairs = this.key.map(({ pair }) => pair);
    if (pairs.length === 0 || pairs.some(({ meaning }) => meaning?.merges)) return false;
    return this.options.property !== 'non-unique' && isKeptUnique(this.tables, pairs);
  }

  /** Key columns first, and those that are not compared last. */
  get inOrder(): ColumnPair[] {
    return [...new Set([...[...this.key, ...this.values].map(({ pair }) => pair), ...this.columns])];
  }

  columnsOn(side: SideIndex, some: readonly Compared[]): Column[] {
    return some.flatMap(({ pair }) => pair.columns[side] ?? []);
  }

  pairOf(side: SideIndex, column: Column): ColumnPair | undefined {
    return this.columns.find(({ columns }) => columns[side] === column);
  }

  formsOf(side: SideIndex, row: Row, some: readonly Compared[]): (string | null)[] {
    return some.map(({ meaning, places }) => {
      const value = row[places[side]] ?? null;
      return value === null ? null : meaning.forms[side](value);
    });
  }

  keyOf(side: SideIndex, row: Row): string {
    return keyText(this.formsOf(side, row, this.key));
  }

  agree(one: Row, other: Row, some = this.values): boolean {
    for (const { meaning, places } of some)
      if (!areEqual(meaning, one[places[0]] ?? null, other[places[1]] ?? null)) return false;
    return true;
  }

  differences(one: Row, other: Row): Compared[] {
    return this.values.filter((column) => !this.agree(one, other, [column]));
  }

  /** A row with its values in the places that they have in the other table. */
  turned(side: SideIndex, row: Row): Row {
    const turned = Array<Value>(this.tables[otherSide(side)].columns.length).fill(null);
    for (const { columns } of this.columns) {
      const [from, to] = both((each) => columns[each === 0 ? side : otherSide(side)]);
      if (from && to) turned[to.index] = row[from.index] ?? null;
    }
    return turned;
  }
}
