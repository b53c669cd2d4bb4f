import type { Catalog } from '../../../core/catalog';
import { KinsetError } from '../../../core/errors';
import type { Column, Table } from '../../../core/table';
import type { Row, Value } from '../../../core/value';
import type { Both } from '../meaning';
import type { Side } from '../sides';
import type { Ledger } from '../work-area';
import { PatchStatements } from './statements';
import { Steps, type StepKind } from './steps';
import { UniqueValues, type Move } from './unique-values';

/** One table's statements, for each stage of a patch. */
export class TablePatch {
  readonly table: Table;
  readonly steps: Steps;
  readonly statements: PatchStatements;
  readonly unique: UniqueValues;
  /** Its columns that close a cycle. They are NULL while rows come and go. */
  readonly loose: Column[] = [];
  /** The statements that could not be written, and the reason for the first. */
  readonly failures = { count: 0, first: '' };
  private readonly catalog: Catalog;

  constructor(
    sides: Both<Side>,
    readonly ledger: Ledger,
  ) {
    this.catalog = sides[1].catalog;
    this.table = ledger.pairing.tables[1];
    this.steps = new Steps(ledger);
    this.statements = new PatchStatements(sides, ledger.pairing);
    this.unique = new UniqueValues(this.table);
  }

  private *each<T>(kind: StepKind, write: (rows: Both<Row>) => T, isCounted = true): Generator<T> {
    for (const rows of this.steps.of(kind)) {
      try {
        yield write(rows);
      } catch (error) {
        if (!(error instanceof KinsetError)) throw error;
        if (isCounted && this.failures.count++ === 0) this.failures.first = error.message;
      }
    }
  }

  private rowWith(values: ReadonlyMap<Column, Value>, old: Row = []): Row {
    return this.table.columns.map((column) =>
      values.has(column) ? (values.get(column) ?? null) : (old[column.index] ?? null),
    );
  }

  private move(rows: Both<Row>, changes: readonly Column[]): Move {
    const [[one, old], { statements, unique }] = [rows, this];
    const values = statements.wanted(one, changes);
    const row = this.rowWith(values, old);
    return {
      text: statements.update(old, values),
      takes: unique.valuesIn(row, old),
      frees: unique.valuesIn(old, row),
    };
  }

  /** Notes the unique values that are given up only after the first deletes. */
  holdValues(deletesLate: boolean): void {
    const { unique, steps } = this;
    for (const { frees } of this.each('update', (rows) => this.move(rows, steps.changesIn(rows)), false))
      unique.hold(frees);
    if (deletesLate) for (const [, row] of steps.of('delete')) unique.hold(unique.valuesIn(row));
  }

  /** Those that change a foreign key, or the others. */
  *updates(isBound: boolean): Generator<string> {
    const links = this.catalog.referencesFrom(this.table).flatMap(({ childColumns }) => childColumns);
    const moves = this.each('update', (rows) => {
      const changes = this.steps.changesIn(rows);
      return changes.some((column) => links.includes(column)) === isBound && this.move(rows, changes);
    });
    for (const move of moves) if (move) yield* this.unique.offer({ ...move, isBound });
    yield* this.unique.giveUp((move) => move.isBound === true);
  }

  /** The updates that have waited for a deleted row's unique values. */
  *lastUpdates(deletesLate: boolean): Generator<string> {
    const { unique } = this;
    for (const [, row] of deletesLate ? this.steps.of('delete') : [])
      yield* unique.offer({ text: '', takes: [], frees: unique.valuesIn(row) });
    yield* unique.giveUp(() => true);
  }

  loosenings(): Iterable<string> {
    const { loose, statements } = this;
    if (loose.length === 0) return [];
    return this.each('delete', ([, row]) =>
      statements.update(
        row,
        new Map(loose.filter(({ index }) => row[index] !== null).map((column) => [column, null])),
      ),
    );
  }

  deletes(): Iterable<string> {
    return this.each('delete', ([, row]) => this.statements.delete(row));
  }

  inserts(): Iterable<string> {
    const { loose, statements, unique } = this;
    return this.each('insert', ([row]) => {
      const values = statements.wanted(row);
      for (const column of loose) if (values.has(column)) values.set(column, null);
      unique.takeNow(unique.valuesIn(this.rowWith(values)));
      return statements.insert(values);
    });
  }

  tightenings(): Iterable<string> {
    const { loose, statements } = this;
    if (loose.length === 0) return [];
    const write = ([row]: Both<Row>): string => {
      const values = statements.wanted(row);
      return statements.update(
        this.rowWith(values),
        new Map([...values].filter(([column, value]) => loose.includes(column) && value !== null)),
      );
    };
    return this.each('insert', write, false);
  }
}
