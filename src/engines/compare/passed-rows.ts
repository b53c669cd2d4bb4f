import { isNumeric } from '../../core/column-type';
import type { Column } from '../../core/table';
import { valuesOf } from '../../core/table';
import { valueText, type Row } from '../../core/value';
import { sql } from '../../sources/sql/fragment';
import { Statements } from '../../sources/sql/statements';
import { restorer } from '../mapping/map-input';
import type { CompareLink } from './links';
import { both, otherSide, SIDES, type Both, type SideIndex } from './meaning';
import { queryOf, type Side } from './sides';
import { numberText } from './value-forms';
import type { Ledger } from './work-area';

/** Brings back the equal rows that a sieve passed over, where a relationship needs them. */
export class PassedRows {
  private readonly has;

  constructor(
    private readonly sides: Both<Side>,
    private readonly ledger: Ledger,
  ) {
    const {
      area: { database },
      entriesTable,
    } = ledger;
    database.exec(`CREATE INDEX ${entriesTable}_key ON ${entriesTable} (key)`);
    this.has = database.prepare<[string]>(`SELECT 1 FROM ${entriesTable} WHERE key = ?`);
  }

  private async *withValues(
    side: SideIndex,
    columns: readonly Column[],
    given: readonly Row[],
  ): AsyncGenerator<Row[]> {
    const { pairing, area } = this.ledger;
    const table = pairing.tables[side];
    const { source } = this.sides[side];
    const { connection, dialect } = (source.partFor?.(table) ?? source).session;
    const [statements, restored] = [new Statements(dialect), restorer(table, source.description)];
    // A server refuses a whole query for one value that is not of its column's type.
    const fits = (key: Row): boolean =>
      columns.every(({ type }, index) => {
        const value = key[index] ?? null;
        const digits = value === null ? undefined : numberText(value);
        return (
          value !== null &&
          (!dialect.enforcesTypes ||
            !isNumeric(type) ||
            (digits !== undefined && (type.kind !== 'integer' || /^-?\d+$/.test(valueText(value)))))
        );
      });
    const keys = given.filter(fits);
    const step = source.description ? Math.floor(30_000 / columns.length) : dialect.keysPerQuery.indexed;
    for (let at = 0; at < keys.length; at += step) {
      const among = statements.among(
        columns.map((column) => statements.name(column)),
        columns,
        keys.slice(at, at + step),
      );
      const select = sql`SELECT ${statements.names(table.columns)} ${statements.from(queryOf(this.sides[side], table), among)}`;
      yield restored(await connection.read(select, area.task.signal));
    }
  }

  /** A row that is not in the ledger is equal. Its partner is read only for the columns that are not compared. */
  private async add(side: SideIndex, rows: readonly Row[]): Promise<void> {
    const { ledger } = this;
    const [{ pairing }, far] = [ledger, otherSide(side)];
    const fresh = new Map(
      rows.map((row) => [pairing.keyOf(side, row), row] as const).filter(([key]) => !this.has.get(key)),
    );
    const partners = new Map<string, Row>();
    if (pairing.columns.some(({ meaning, columns }) => !meaning && columns[far])) {
      const keys = Array.from(fresh.values(), (row) => valuesOf(row, pairing.columnsOn(side, pairing.key)));
      for await (const found of this.withValues(far, pairing.columnsOn(far, pairing.key), keys))
        for (const row of found) partners.set(pairing.keyOf(far, row), row);
    }
    for (const [key, own] of fresh) {
      const ids = both((each) => {
        const row = each === side ? own : partners.get(key);
        return row && ledger.stage(each, row, key);
      });
      ledger.enter(key, 'equal', ids);
    }
  }

  async addParents({ side, upward }: CompareLink, keys: readonly Row[]): Promise<void> {
    for await (const rows of this.withValues(side, upward.farColumns, keys)) await this.add(side, rows);
  }

  async addOrphans(link: CompareLink): Promise<void> {
    for (const side of SIDES) {
      const [relationship, { source }] = [link.on(side), this.sides[side]];
      const { connection, dialect } = source.session;
      const statements = new Statements(dialect);
      const select = sql`SELECT ${statements.names(relationship.child.columns)} ${statements.orphans(relationship)}`;
      const restored = restorer(relationship.child, source.description);
      for await (const rows of connection.stream(select, this.ledger.area.task.signal))
        await this.add(side, restored(rows));
    }
  }
}
