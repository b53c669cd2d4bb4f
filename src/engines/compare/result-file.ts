import Database from 'better-sqlite3';
import { isNumeric, type ColumnType } from '../../core/column-type';
import { itemAt } from '../../core/errors';
import { parseDecimal } from '../../core/parse-value';
import { textToBytes } from '../../core/raw-text';
import { namesOf } from '../../core/table';
import type { Value } from '../../core/value';
import {
  COMPARISON_VERSION,
  FLAG_LETTERS,
  LINE_COLUMNS,
  type ComparedColumn,
  type ComparedTable,
  type Comparison,
  type Flag,
} from '../../sources/comparison/format';
import { COMPARISON_APPLICATION_ID, storableNames } from '../../sources/extract/format';
import { isRawText } from '../../sources/sqlite/connection';
import { quote } from '../../sources/sqlite/dialect';
import { exactNumber } from '../../sources/sqlite/types';
import type { ColumnPair } from './column-pairs';
import type { Role } from './links';
import { both, otherSide, SIDES, type SideIndex } from './meaning';
import { rowOn, type LinkIndex } from './related';
import type { Entry, Ledger } from './work-area';

const ROLES = ['parent', 'child'] as const;
const RESERVED = new RegExp(`^(_rowid_|${LINE_COLUMNS.join('|')})$`, 'i');

/** A column of a line: a pair's value, or one side's value of a column that is not compared. */
interface Slot {
  pair: ColumnPair;
  only: SideIndex | undefined;
  type: ColumnType;
}

function stored(value: Value, type: ColumnType): Value {
  if (typeof value === 'number') return Number.isNaN(value) ? 'NaN' : value;
  if (typeof value === 'bigint') return BigInt.asIntN(64, value) === value ? value : String(value);
  const number = typeof value === 'string' && isNumeric(type) ? parseDecimal(value) : undefined;
  return (number && exactNumber(number)) ?? value;
}

function flagsOf(
  { state, isRelated, twin }: Entry,
  side: SideIndex,
  isOrphan: boolean,
  hasOtherLink: boolean,
): string {
  const own = side === 0 ? (['S1', 'S1*', 'S1Unmatched'] as const) : (['S2', 'S2*', 'S2Unmatched'] as const);
  const flags: Flag[] = state === 'equal' ? ['S12', 'S1*', 'S2*'] : [own[0], own[1]];
  if (state === 'unmatched') flags.push(own[2], 'UNMatched');
  if (state === 'changed') flags.push('Dir');
  if (isRelated) flags.push('Rel');
  if (isRelated && state === 'changed') flags.push('DR');
  if (twin !== null) flags.push('DUP');
  if (isOrphan) flags.push('ORPhans');
  if (hasOtherLink) flags.push('RKD');
  if (isOrphan || hasOtherLink) flags.push('UNUsual');
  flags.push(state === 'equal' && !isRelated && !isOrphan ? 'COMmon' : 'CHG');
  return flags.map((flag) => FLAG_LETTERS[flag]).join('');
}

/** One pair of tables as the lines that a compare file has of it. */
export class ResultTable {
  private readonly slots: Slot[];
  private readonly ends: { index: LinkIndex; role: Role }[];
  private readonly names: string[];

  constructor(
    readonly ledger: Ledger,
    readonly name: string,
    indexes: readonly LinkIndex[],
    private readonly labelOf: (table: string, column: string) => string | undefined,
  ) {
    this.slots = ledger.pairing.inOrder.flatMap((pair): Slot[] =>
      pair.meaning
        ? [{ pair, only: undefined, type: pair.meaning.type }]
        : SIDES.flatMap((only) => (pair.columns[only] ? { pair, only, type: pair.columns[only].type } : [])),
    );
    this.ends = indexes.flatMap((index) =>
      ROLES.flatMap((role) => (index.ledgers[role] === ledger ? { index, role } : [])),
    );
    this.names = storableNames(
      [
        ...this.slots.map(({ pair, only }) =>
          only === undefined ? pair.name : `${only + 1}:${pair.columns[only]?.name ?? ''}`,
        ),
        ...this.ends.map(
          ({ index, role }) => `[${namesOf(index.link.columns[role].flatMap((pair) => pair ?? [])).join()}]`,
        ),
      ],
      RESERVED,
    );
  }

  linkColumn(index: LinkIndex, role: Role): string {
    return itemAt(
      this.names,
      this.slots.length + this.ends.findIndex((end) => end.index === index && end.role === role),
    );
  }

  private isLink(pair: ColumnPair): boolean {
    return this.ends.some(({ index, role }) => index.link.columns[role].includes(pair));
  }

  get description(): ComparedTable {
    const {
      ledger: { pairing, counts, changes, keepsEqual, property },
      name,
      names,
      slots,
    } = this;
    const columns = slots.map(({ pair, only, type }, place): ComparedColumn => {
      const own = both((side) => (only === otherSide(side) ? undefined : pair.columns[side]));
      const { kind, declared, length, precision, scale, fixed } = type;
      return {
        name: itemAt(names, place),
        names: both((side) => own[side]?.name ?? null),
        declared: both((side) => own[side]?.type.declared ?? null),
        status: only !== undefined ? 'NOTUSED' : place < pairing.key.length ? 'MATCH' : 'COMPARE',
        type: {
          kind,
          declared,
          length,
          precision,
          scale,
          fixed,
          numbersAsText: kind === 'decimal' || undefined,
        },
        ...{
          label: this.labelOf(pairing.label, pair.name),
          isLink: this.isLink(pair),
          changes: changes.get(pair) ?? 0,
          note: pair.meaning?.note,
        },
      };
    });
    return {
      ...{
        name,
        labels: both((side) => pairing.tables[side].label),
        columns,
        linkColumns: names.slice(slots.length),
      },
      ...{ counts, hasEqualRows: keepsEqual, match: { ...pairing.options, property } },
    };
  }

  private linesOf(entry: Entry): Value[][] {
    const { ledger, slots, ends } = this;
    const {
      state,
      twin,
      isRelated,
      orphans,
      rows: [one, other],
    } = entry;
    const changed =
      state === 'changed' && one && other
        ? ledger.pairing.differences(one, other).map(({ pair }) => pair)
        : [];
    const [isEqual, isChanged, hasOtherLink] = [
      state === 'equal',
      state === 'changed',
      changed.some((pair) => this.isLink(pair)),
    ];
    const places = changed.map((pair) => slots.findIndex((slot) => slot.pair === pair) + 1).join();
    const sides = SIDES.filter((side) => entry.rows[side]).slice(0, isEqual ? 1 : 2);
    return sides.map((side) => {
      const isOrphan = isEqual ? orphans.includes(true) : orphans[side];
      const row = rowOn(ledger, entry, side) ?? [];
      return [
        `${twin?.trim() ?? ''}${isChanged ? 'D' : ''}${isRelated ? 'R' : ''}${isOrphan || hasOtherLink ? 'U' : ''}`,
        isEqual ? '12' : String(side + 1),
        flagsOf(entry, side, isOrphan, hasOtherLink),
        places,
        ...slots.map(({ pair, only = side, type }) =>
          stored(
            (isEqual || only === side ? entry.rows[only]?.[pair.columns[only]?.index ?? -1] : null) ?? null,
            type,
          ),
        ),
        ...ends.map(({ index, role }) => index.keyIn(role, side, row) ?? null),
      ];
    });
  }

  async write(file: Database.Database): Promise<void> {
    const { ledger, names } = this;
    const [table, { area }] = [quote(this.name), ledger];
    // Columns without a type convert nothing.
    file.exec(`CREATE TABLE ${table} (${[...LINE_COLUMNS, ...names].map(quote).join()})`);
    const insertOf = (line: readonly Value[]) =>
      file.prepare(
        `INSERT INTO ${table} VALUES (${line.map((value) => (isRawText(value) ? 'CAST(? AS TEXT)' : '?')).join()})`,
      );
    const usual = insertOf([...LINE_COLUMNS, ...names].map(() => null));
    const isKept = ledger.keepsEqual
      ? 'true'
      : "state <> 'equal' OR related IS NOT NULL OR orphan1 OR orphan2 OR twin IS NOT NULL";
    for (const entry of ledger.entries(isKept, 'key')) {
      for (const line of this.linesOf(entry)) {
        if (line.some(isRawText))
          insertOf(line).run(line.map((value) => (isRawText(value) ? textToBytes(value) : value)));
        else usual.run(line);
      }
      if (area.isDue) await area.pause();
    }
    for (const column of names.slice(this.slots.length))
      file.exec(`CREATE INDEX ${area.newName('kinset_link')} ON ${table} (${quote(column)})`);
  }
}

export async function writeResult(
  path: string,
  comparison: Comparison,
  tables: readonly ResultTable[],
): Promise<void> {
  const file = new Database(path);
  try {
    // The file is synced once, when it is whole, and thrown away if it is not.
    file.exec(`PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF; PRAGMA application_id = ${COMPARISON_APPLICATION_ID};
      PRAGMA user_version = ${COMPARISON_VERSION}; BEGIN; CREATE TABLE kinset_comparison (description TEXT NOT NULL)`);
    file.prepare('INSERT INTO kinset_comparison VALUES (?)').run(JSON.stringify(comparison));
    for (const table of tables) await table.write(file);
    file.exec('COMMIT');
  } finally {
    file.close();
  }
}
