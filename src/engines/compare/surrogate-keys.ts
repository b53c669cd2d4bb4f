import { isNumeric, type ColumnType } from '../../core/column-type';
import { KinsetError } from '../../core/errors';
import type { Column, Relationship, Table } from '../../core/table';
import { valueText, type Row } from '../../core/value';
import type { TablePair } from '../../directory/map-schemas';
import type { ColumnPair } from './column-pairs';
import { both, meaningOf, type Both, type SideIndex } from './meaning';
import { TablePairing } from './table-pair';

// In a file that was unloaded from a hierarchy, a record belongs to the last one of its parent's kind before it.
// Each gets the key of its parent, and a key of its own that starts with that.

const SUFFIX_WIDTH = 4;
const TEXT: ColumnType = { kind: 'text', declared: 'TEXT' };

interface Level {
  /** As the sources have them. */
  plain: TablePairing;
  parent: Level | undefined;
  hasSuffix: boolean;
  width: number;
  /** For each source, the numbers of its records in their order, and their keys. */
  records: Both<{ numbers: number[]; keys: string[] }> | undefined;
}

const widthOf = ({ type }: Column): number =>
  (isNumeric(type) ? type.precision : type.fixed ? type.length : NaN) ?? NaN;

function keyPart(row: Row, column: Column): string {
  const text = valueText(row[column.index] ?? '');
  return isNumeric(column.type) ? text.padStart(widthOf(column), '0') : text.padEnd(widthOf(column));
}

function lastBefore(numbers: readonly number[], number: number): number {
  let [low, high] = [0, numbers.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((numbers[middle] ?? 0) < number) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

export class Hierarchy {
  readonly relationships: Relationship[] = [];
  private readonly parents = new Map<Table, Table>();
  private readonly levels = new Map<TablePairing, Level>();

  constructor(
    paired: readonly { entry: TablePair; tables: Both<Table> }[],
    find: (name: string) => Table | undefined,
  ) {
    for (const { entry, tables } of paired) {
      const { within } = entry.match ?? {};
      if (!within) continue;
      const parent = paired.find((each) => each.tables[0] === find(within))?.tables;
      if (!parent) throw new KinsetError(`${tables[0].label} is within ${within}, which is not compared.`);
      if (tables.some(({ file }, side) => !file || file.path !== parent[side]?.file?.path))
        throw new KinsetError(
          `${tables[0].label} can be within ${within} only if both are records of one file, in each source.`,
        );
      this.parents.set(tables[0], parent[0]);
    }
  }

  /** The same pairs, with surrogate keys for those that are levels. */
  extend(pairings: readonly TablePairing[]): TablePairing[] {
    const made = new Map<TablePairing, TablePairing>();
    const extended = (plain: TablePairing, below: readonly TablePairing[]): TablePairing => {
      const [table] = plain.tables;
      if (!this.parents.has(table) && ![...this.parents.values()].includes(table)) return plain;
      if (below.includes(plain)) throw new KinsetError(`${plain.label} would be within itself.`);
      const above = pairings.find(({ tables }) => tables[0] === this.parents.get(table));
      const own = made.get(plain) ?? this.level(plain, above && extended(above, [...below, plain]));
      made.set(plain, own);
      return own;
    };
    return pairings.map((pairing) => extended(pairing, []));
  }

  private level(plain: TablePairing, above: TablePairing | undefined): TablePairing {
    const parent = above && this.levels.get(above);
    const hasSuffix = plain.key.length === 0 || plain.options.property === 'non-unique';
    const width = plain
      .columnsOn(0, plain.key)
      .reduce((sum, column) => sum + widthOf(column), (parent?.width ?? 0) + (hasSuffix ? SUFFIX_WIDTH : 0));
    const names = ['FOP_SURKEY', ...(parent ? [`FOP_SURKEY(1:${parent.width || 'n'})`] : [])];
    const tables = both((side): Table => {
      const { columns } = plain.tables[side];
      const added = names.map((name, at) => ({
        name,
        index: columns.length + at,
        type: TEXT,
        nullable: true,
      }));
      return { ...plain.tables[side], columns: [...columns, ...added] };
    });
    const added = names.map((name, at): ColumnPair => ({
      ...{ name, tables },
      columns: both((side) => tables[side].columns.at(at - names.length)),
      ...(at === 0
        ? { status: 'NOTUSED', isIgnored: true }
        : { status: 'EQUAL', isIgnored: false, meaning: meaningOf([TEXT, TEXT]) }),
    }));
    const pairing = new TablePairing(
      tables,
      [...plain.columns, ...added],
      plain.key.map(({ pair }) => pair),
      plain.settings,
    );
    if (hasSuffix) pairing.options.property = 'non-unique';
    const isParent = [...this.parents.values()].includes(plain.tables[0]);
    this.levels.set(pairing, {
      plain,
      parent,
      hasSuffix,
      width,
      records: isParent ? both(() => ({ numbers: [], keys: [] })) : undefined,
    });
    if (above) {
      this.relationships.push({
        ...{ name: 'record order', onDelete: 'no action', onUpdate: 'no action', origin: 'foreign key' },
        ...{
          parent: above.tables[0],
          parentColumns: above.tables[0].columns.filter(({ name }) => name === names[0]),
        },
        ...{ child: tables[0], childColumns: tables[0].columns.slice(-1) },
      });
    }
    return pairing;
  }

  /** The table to read, and what adds the keys to its rows, which must come in their order and after their parents. */
  reading(pairing: TablePairing, side: SideIndex): { table: Table; keyed?: (row: Row) => Row } {
    const level = this.levels.get(pairing);
    if (!level) return { table: pairing.tables[side] };
    const { plain, parent, hasSuffix, records } = level;
    const [table, key, twins] = [
      plain.tables[side],
      plain.columnsOn(side, plain.key),
      new Map<string, number>(),
    ];
    const { numbers = [], keys = [] } = parent?.records?.[side] ?? {};
    let previous = -1;
    const keyed = (row: Row): Row => {
      const number = Number(row.at(-1));
      const place = lastBefore(numbers, number);
      if (place !== previous) twins.clear();
      previous = place;
      const own = key.map((column) => keyPart(row, column)).join('');
      const twin = twins.get(own) ?? 0;
      if (hasSuffix) twins.set(own, twin + 1);
      const start = keys[place] ?? '';
      const whole =
        start + own + (hasSuffix ? twin.toString(36).toUpperCase().padStart(SUFFIX_WIDTH, '0') : '');
      records?.[side].numbers.push(number);
      records?.[side].keys.push(whole);
      return [...row.slice(0, table.columns.length), whole, ...(parent ? [start] : [])];
    };
    return { table, keyed };
  }
}
