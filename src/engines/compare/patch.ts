import { KinsetError } from '../../core/errors';
import type { Column, Relationship, Table } from '../../core/table';
import { withStandIns } from '../../core/text-width';
import type { Row, Value } from '../../core/value';
import { counted, listed } from '../../core/wording';
import { parentsFirst } from '../insert/load-order';
import type { Both } from './meaning';
import { PatchStatements } from './patch-statements';
import type { Side } from './sides';
import type { Ledger } from './work-area';

const [TO_INSERT, TO_DELETE] = [
  "state = 'unmatched' AND row1 IS NOT NULL",
  "state = 'unmatched' AND row2 IS NOT NULL",
];

interface Part {
  ledger: Ledger;
  statements: PatchStatements;
  /** Its columns that close a cycle. They are NULL while rows come and go. */
  loose: Column[];
}

/** The script that makes source 2 equal to source 1. No statement in it breaks a foreign key, or sets a cascade off. */
export class Patch {
  statements = 0;
  readonly findings: string[] = [];
  private readonly parts: Part[];
  private readonly hasRigidCycle: boolean;
  private readonly failures = new Map<Part, { count: number; first: string }>();

  constructor(
    private readonly sides: Both<Side>,
    ledgers: readonly Ledger[],
  ) {
    const { catalog } = sides[1];
    const parts = new Map(
      ledgers.map((ledger): [Table, Part] => [
        ledger.pairing.tables[1],
        { ledger, statements: new PatchStatements(sides, ledger.pairing), loose: [] },
      ]),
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
    this.hasRigidCycle = groups.some(
      ({ cycle, tables: own }) =>
        cycle.length > 0 && own.some((table) => parts.get(table)?.ledger.counts.unmatched.some(Boolean)),
    );
  }

  /** Deleting first frees unique values, but a row must stay until its children have moved to another parent. */
  private mustDeleteLate(): Set<Part> {
    const late = new Set<Part>();
    const holdsBack = ({ child, childColumns }: Relationship): boolean =>
      this.parts.some(
        (part) =>
          part.statements.table === child &&
          (late.has(part) ||
            [...part.ledger.changes.keys()].some(
              ({ columns: [, own] }) => own && childColumns.includes(own),
            )),
      );
    for (let size = -1; late.size > size;) {
      size = late.size;
      for (const part of this.parts)
        if (this.sides[1].catalog.referencesTo(part.statements.table).some(holdsBack)) late.add(part);
    }
    return late;
  }

  private *each(
    parts: readonly Part[],
    condition: string,
    write: (part: Part, rows: Both<Row>) => string,
  ): Generator<string> {
    for (const part of parts) {
      for (const {
        rows: [one = [], other = []],
      } of part.ledger.entries(condition)) {
        try {
          const text = write(part, [one, other]);
          this.statements += Number(text !== '');
          yield text;
        } catch (error) {
          if (!(error instanceof KinsetError)) throw error;
          const { count = 0, first = error.message } = this.failures.get(part) ?? {};
          this.failures.set(part, { count: count + 1, first });
        }
      }
    }
  }

  private *deletes(parts: readonly Part[]): Generator<string> {
    yield* this.each(
      parts.filter(({ loose }) => loose.length > 0),
      TO_DELETE,
      ({ statements, loose }, [, row]) =>
        statements.update(
          row,
          new Map(loose.filter(({ index }) => row[index] !== null).map((column) => [column, null])),
        ),
    );
    yield* this.each(parts.toReversed(), TO_DELETE, ({ statements }, [, row]) => statements.delete(row));
  }

  private *inserts(): Generator<string> {
    yield* this.each(this.parts, TO_INSERT, ({ statements, loose }, [row]) => {
      const values = statements.wanted(row);
      for (const column of loose) if (values.has(column)) values.set(column, null);
      return statements.insert(values);
    });
    yield* this.each(
      this.parts.filter(({ loose }) => loose.length > 0),
      TO_INSERT,
      ({ statements, loose }, [row]) => {
        const values = statements.wanted(row);
        const inserted = statements.table.columns.map((column): Value => values.get(column) ?? null);
        return statements.update(
          inserted,
          new Map([...values].filter(([column, value]) => loose.includes(column) && value !== null)),
        );
      },
    );
  }

  *script(): Generator<string> {
    const { sides, parts, findings } = this;
    const { cycles } = sides[1].source.session.dialect;
    const late = this.mustDeleteLate();
    yield `-- Makes ${withStandIns(sides[1].name)} (${sides[1].engine}) equal to ${withStandIns(sides[0].name)}.\nBEGIN;\n`;
    if (this.hasRigidCycle) yield `${cycles.putOff};\n`;
    yield* this.deletes(parts.filter((part) => !late.has(part)));
    yield* this.inserts();
    yield* this.each(parts, "state = 'changed'", ({ statements, ledger: { pairing } }, [one, other]) =>
      statements.update(other, statements.wanted(one, pairing.columnsOn(1, pairing.differences(one, other)))),
    );
    yield* this.deletes(parts.filter((part) => late.has(part)));
    if (this.hasRigidCycle && cycles.resume) yield `${cycles.resume};\n`;
    yield 'COMMIT;\n';
    for (const [{ statements }, { count, first }] of this.failures)
      findings.push(
        `The patch lacks ${counted(count, 'statement')} for ${statements.table.label}, whose values source 2 cannot hold. ${first}`,
      );
    for (const {
      statements: { altered, table },
    } of parts)
      if (altered.size > 0)
        findings.push(
          `${table.label} in source 2 will round or cut what the patch gives ${listed([...altered])}.`,
        );
  }
}
