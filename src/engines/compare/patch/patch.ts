import type { Relationship } from '../../../core/table';
import { withStandIns } from '../../../core/text-width';
import { parentsFirst } from '../../insert/load-order';
import type { Both } from '../meaning';
import type { Side } from '../sides';
import type { Ledger } from '../work-area';
import { findingsOn, movedKeys, warningsOn } from './risks';
import { TablePatch } from './table-patch';

/** The script that makes source 2 equal to source 1, in an order that its keys allow. */
export class Patch {
  statements = 0;
  /** Known once the script is written. */
  readonly findings: string[] = [];
  readonly warnings: string[];
  private readonly parts: TablePatch[];
  private readonly putsKeysOff: boolean;

  constructor(
    private readonly sides: Both<Side>,
    ledgers: readonly Ledger[],
  ) {
    const { catalog, source } = sides[1];
    const parts = new Map(
      ledgers.map((ledger) => [ledger.pairing.tables[1], new TablePatch(sides, ledger)] as const),
    );
    const tables = [...parts.keys()];
    const mayLoosen = ({ child, childColumns }: Relationship): boolean =>
      childColumns.every(({ nullable }) => nullable) && (parts.get(child)?.statements.key.length ?? 0) > 0;
    const loosened = parentsFirst(catalog, tables).flatMap(({ cycle }) => cycle.filter(mayLoosen));
    for (const { child, childColumns } of loosened) parts.get(child)?.loose.push(...childColumns);
    const groups = parentsFirst(
      catalog,
      tables,
      tables.flatMap((table) => catalog.referencesFrom(table)).filter((each) => !loosened.includes(each)),
    );
    this.parts = groups.flatMap((group) => group.tables.flatMap((table) => parts.get(table) ?? []));
    const comesOrGoes = (part: TablePatch | undefined): boolean =>
      !!part && (part.steps.has('insert') || part.steps.has('delete'));
    const moved = this.parts.flatMap((part) => movedKeys(sides[1], part));
    // Where the checks can only be switched off, a failure is better than a broken reference.
    const canDefer = source.session.dialect.cycles.resume === undefined;
    this.putsKeysOff =
      (moved.length > 0 && canDefer) ||
      groups.some((group) => group.cycle[0] && group.tables.some((table) => comesOrGoes(parts.get(table))));
    this.warnings = [
      ...warningsOn(sides, this.parts),
      ...moved.map(
        ({ parent, child }) =>
          `The patch changes a key of ${parent.label} that ${child.label} refers to, which the foreign key may refuse.`,
      ),
    ];
  }

  /** Deleting first frees unique values, but a row must stay until its children have moved to another parent. */
  private mustDeleteLate(): Set<TablePatch> {
    const late = new Set<TablePatch>();
    const holdsBack = ({ child, childColumns }: Relationship): boolean =>
      this.parts.some(
        (part) =>
          part.table === child &&
          (late.has(part) || childColumns.some((column) => part.steps.changedColumns.has(column))),
      );
    for (let size = -1; late.size > size;) {
      size = late.size;
      for (const part of this.parts)
        if (this.sides[1].catalog.referencesTo(part.table).some(holdsBack)) late.add(part);
    }
    return late;
  }

  private *deletes(parts: readonly TablePatch[]): Generator<string> {
    for (const part of parts) yield* part.loosenings();
    for (const part of parts.toReversed()) yield* part.deletes();
  }

  private *inOrder(): Generator<string> {
    const [{ parts }, late] = [this, this.mustDeleteLate()];
    for (const part of parts) part.holdValues(late.has(part));
    yield* this.deletes(parts.filter((part) => !late.has(part)));
    for (const part of parts) yield* part.updates(false);
    for (const part of parts) yield* part.inserts();
    for (const part of parts) yield* part.tightenings();
    for (const part of parts) yield* part.updates(true);
    yield* this.deletes(parts.filter((part) => late.has(part)));
    for (const part of parts) yield* part.lastUpdates(late.has(part));
  }

  *script(): Generator<string> {
    const { sides, putsKeysOff } = this;
    const { cycles, zonelessMoments } = sides[1].source.session.dialect;
    yield `-- Makes ${withStandIns(sides[1].name)} (${sides[1].engine}) equal to ${withStandIns(sides[0].name)}.\nBEGIN;\n`;
    if (zonelessMoments && this.parts.some(({ table }) => table.columns.some(zonelessMoments.are)))
      yield `${zonelessMoments.inUtc};\n`;
    if (putsKeysOff) yield `${cycles.putOff};\n`;
    for (const text of this.inOrder()) {
      this.statements += Number(text !== '');
      yield text;
    }
    if (putsKeysOff && cycles.resume) yield `${cycles.resume};\n`;
    yield 'COMMIT;\n';
    this.findings.push(...this.parts.flatMap(findingsOn));
  }
}
