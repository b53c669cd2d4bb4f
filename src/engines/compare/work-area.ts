import { setImmediate as nextTurn } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { throwIfCancelled } from '../../core/errors';
import type { Task } from '../../core/task';
import { hexOf, type Row, type Value } from '../../core/value';
import type { Counts } from '../../sources/comparison/format';
import type { ColumnPair } from './column-pairs';
import { both, type Both, type SideIndex } from './meaning';
import type { MatchOptions, TablePairing } from './table-pair';

// Rows that may differ, and what became of them, wait in a nameless SQLite database. So memory stays flat.

const STEPS_PER_TURN = 4096;

const packed = (value: Value): string | null | string[] =>
  value === null || typeof value === 'string'
    ? value
    : value instanceof Uint8Array
      ? ['x', hexOf(value)]
      : [typeof value === 'bigint' ? 'i' : 'f', Object.is(value, -0) ? '-0' : String(value)];

function unpacked(value: string | null | string[]): Value {
  if (!Array.isArray(value)) return value;
  const [kind, text = ''] = value;
  return kind === 'i' ? BigInt(text) : kind === 'f' ? Number(text) : Buffer.from(text, 'hex');
}

const rowIn = (text: string | null | undefined): Row | undefined =>
  typeof text === 'string' ? (JSON.parse(text) as ReturnType<typeof packed>[]).map(unpacked) : undefined;

/** An equal or a changed pair of rows, or a row that has no partner. */
export interface Entry {
  id: number;
  state: 'equal' | 'changed' | 'unmatched';
  /** An equal row may have been read from one side only. */
  rows: Both<Row | undefined>;
  /** For a row whose key is not unique: its place in the bracket around them, or a blank if they were compared. */
  twin: string | null;
  isRelated: boolean;
  orphans: Both<boolean>;
}

type EntryRow = [
  number,
  Entry['state'],
  string | null,
  string | null,
  string | null,
  number | null,
  number,
  number,
];

export class WorkArea {
  readonly database = new Database('').unsafeMode(true);
  private steps = 0;
  private tables = 0;

  constructor(readonly task: Task) {
    this.database.exec(
      'PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -24000; BEGIN',
    );
  }

  newName(stem: string): string {
    return `${stem}_${++this.tables}`;
  }

  /** Whether long work should now let a signal or a progress line through. */
  get isDue(): boolean {
    return ++this.steps % STEPS_PER_TURN === 0;
  }

  async pause(): Promise<void> {
    await nextTurn();
    throwIfCancelled(this.task.signal);
  }

  close(): void {
    // An error may have left a cursor open, and the file goes with the process anyway.
    this.database.unsafeMode(true).close();
  }
}

/** The rows of one pair of tables. */
export class Ledger {
  readonly rowsTable: string;
  readonly entriesTable: string;
  readonly counts: Counts = {
    ...{ total: [0, 0], equal: 0, changed: 0, unmatched: [0, 0], duplicates: [0, 0], duplicateKeys: 0 },
    ...{ related: null, orphans: null },
  };
  readonly changes = new Map<ColumnPair, number>();
  /** Equal rows were passed over, so not every row is here. */
  isSieved = false;
  keepsEqual = true;
  property: Exclude<MatchOptions['property'], 'unknown'> = 'unique';
  private readonly statements;

  constructor(
    readonly area: WorkArea,
    readonly pairing: TablePairing,
  ) {
    const [{ database }, rows, entries] = [area, area.newName('rows'), area.newName('entries')];
    [this.rowsTable, this.entriesTable] = [rows, entries];
    database.exec(`CREATE TABLE ${rows} (id INTEGER PRIMARY KEY, side INTEGER, key TEXT, digest INTEGER, row TEXT);
      CREATE TABLE ${entries} (id INTEGER PRIMARY KEY, key TEXT, state TEXT, row1 INTEGER, row2 INTEGER, twin TEXT,
        related INTEGER, orphan1 INTEGER DEFAULT 0, orphan2 INTEGER DEFAULT 0)`);
    this.statements = {
      stage: database.prepare(`INSERT INTO ${rows} (side, key, digest, row) VALUES (?, ?, ?, ?)`),
      row: database.prepare<[number], string>(`SELECT row FROM ${rows} WHERE id = ?`).pluck(),
      enter: database.prepare(`INSERT INTO ${entries} (key, state, row1, row2, twin) VALUES (?, ?, ?, ?, ?)`),
    };
  }

  /** Returns the row's number. */
  stage(side: SideIndex, row: Row, key = this.pairing.keyOf(side, row), digest = 0): number {
    const text = JSON.stringify(row.slice(0, this.pairing.tables[side].columns.length).map(packed));
    return Number(this.statements.stage.run(side, key, digest, text).lastInsertRowid);
  }

  unstage(): void {
    this.area.database.exec(`DELETE FROM ${this.rowsTable}`);
  }

  row(id: number): Row {
    return rowIn(this.statements.row.get(id)) ?? [];
  }

  enter(
    key: string,
    state: Entry['state'],
    [one, other]: Both<number | undefined>,
    twin: string | null = null,
  ): void {
    this.statements.enter.run(key, state, one ?? null, other ?? null, twin);
  }

  /** In the order of their keys, or as they came. */
  *entries(condition = 'true', order: 'key' | 'id' = 'id'): Generator<Entry> {
    const rowOf = (column: string): string =>
      `(SELECT row FROM ${this.rowsTable} WHERE id = entry.${column})`;
    const select = `SELECT id, state, ${rowOf('row1')}, ${rowOf('row2')}, twin, related, orphan1, orphan2
      FROM ${this.entriesTable} AS entry WHERE ${condition} ORDER BY ${order === 'key' && this.isSieved ? 'key, id' : 'id'}`;
    for (const [id, state, one, other, twin, related, ...orphans] of this.area.database
      .prepare<[], EntryRow>(select)
      .raw()
      .iterate())
      yield {
        id,
        state,
        rows: [rowIn(one), rowIn(other)],
        twin,
        isRelated: related !== null,
        orphans: both((side) => orphans[side] === 1),
      };
  }

  count(condition: string): number {
    return Number(
      this.area.database
        .prepare(`SELECT count(*) FROM ${this.entriesTable} WHERE ${condition}`)
        .pluck()
        .get(),
    );
  }
}
