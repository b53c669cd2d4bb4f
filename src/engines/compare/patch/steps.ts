import { uniqueKey, type Column } from '../../../core/table';
import type { Row } from '../../../core/value';
import { SIDES, type Both } from '../meaning';
import type { Compared } from '../table-pair';
import { keyText } from '../value-forms';
import type { Ledger } from '../work-area';

const CONDITIONS = {
  insert: 'row2 IS NULL',
  delete: 'row1 IS NULL',
  update: 'row1 IS NOT NULL AND row2 IS NOT NULL',
};
export type StepKind = keyof typeof CONDITIONS;

/** The rows of one table that a patch inserts, updates and deletes. */
export class Steps {
  /** Of source 2. */
  readonly changedColumns = new Set<Column>();
  private readonly compared: Compared[];
  private readonly from: string;

  constructor(private readonly ledger: Ledger) {
    const { pairing, entriesTable } = ledger;
    this.compared = [...pairing.key, ...pairing.values];
    const key = uniqueKey(pairing.tables[1]);
    const own = this.compared.filter(({ pair }) => key.some((column) => column === pair.columns[1]));
    const isMatchKey = own.length === pairing.key.length && own.every((each) => pairing.key.includes(each));
    this.from =
      key.length === 0 || own.length < key.length || (isMatchKey && ledger.counts.duplicateKeys === 0)
        ? `(SELECT id, row1, row2 FROM ${entriesTable} WHERE state <> 'equal')`
        : this.pairedBy(own);
    for (const rows of this.of('update'))
      for (const column of this.changesIn(rows)) this.changedColumns.add(column);
  }

  /** A row whose own key stays is updated, whatever the match key said: to delete it could set a cascade off. */
  private pairedBy(key: readonly Compared[]): string {
    const { ledger } = this;
    const { area, entriesTable, pairing } = ledger;
    const [{ database }, halves, steps] = [area, area.newName('halves'), area.newName('steps')];
    database.exec(`CREATE TABLE ${halves} (row INTEGER PRIMARY KEY, side INTEGER, entry INTEGER, own TEXT);
      CREATE TABLE ${steps} (id INTEGER PRIMARY KEY, row1 INTEGER, row2 INTEGER)`);
    const add = database.prepare(`INSERT INTO ${halves} VALUES (?, ?, ?, ?)`);
    const entries = database
      .prepare<[], [number, number | null, number | null]>(
        `SELECT id, row1, row2 FROM ${entriesTable} WHERE state <> 'equal'`,
      )
      .raw();
    for (const [entry, ...ids] of entries.iterate())
      for (const side of SIDES) {
        const id = ids[side];
        if (id !== null) add.run(id, side, entry, keyText(pairing.formsOf(side, ledger.row(id), key)));
      }
    const pairs = `INSERT INTO ${steps} (row1, row2)
      SELECT min(row) FILTER (WHERE side = 0), min(row) FILTER (WHERE side = 1) FROM ${halves}`;
    database.exec(`${pairs} GROUP BY own HAVING min(side) < max(side);
      DELETE FROM ${halves} WHERE row IN (SELECT row1 FROM ${steps} UNION ALL SELECT row2 FROM ${steps});
      ${pairs} GROUP BY entry`);
    return steps;
  }

  private select(kind: StepKind) {
    return this.ledger.area.database
      .prepare<[], Both<number | null>>(
        `SELECT row1, row2 FROM ${this.from} WHERE ${CONDITIONS[kind]} ORDER BY id`,
      )
      .raw();
  }

  has(kind: StepKind): boolean {
    return this.select(kind).get() !== undefined;
  }

  /** Source 1's row and source 2's. One that is missing is empty. */
  *of(kind: StepKind): Generator<Both<Row>> {
    const row = (id: number | null): Row => (id === null ? [] : this.ledger.row(id));
    for (const [one, other] of this.select(kind).iterate()) yield [row(one), row(other)];
  }

  changesIn([one, other]: Both<Row>): Column[] {
    const { pairing } = this.ledger;
    return pairing.columnsOn(
      1,
      this.compared.filter((column) => !pairing.agree(one, other, [column])),
    );
  }
}
