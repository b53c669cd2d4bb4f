import { itemAt } from '../../core/errors';
import { columnsIn, expressionOf } from '../../core/expression';
import {
  linkTo,
  storedColumns,
  valuesOf,
  type Column,
  type Relationship,
  type Table,
} from '../../core/table';
import type { Row } from '../../core/value';
import type { Source } from '../source';
import { anyOf, joined, NOTHING, raw, sql, whereAll, withoutIndex, type Sql } from './fragment';
import { Statements } from './statements';

/** Each is a condition on all columns, and a query scans the table for them. */
const MOST_WHOLE_ROWS = 100;
const MOST_VALUES = 20_000;

export function* chunksOf<T>(items: readonly T[], size: number): Generator<T[]> {
  for (let at = 0; at < items.length; at += size) yield items.slice(at, at + size);
}

/** The stored columns of the parent that a relationship goes by. */
export const referredColumns = ({ parentColumns }: Relationship): Column[] => [
  ...new Set(parentColumns.flatMap((column) => columnsIn(expressionOf(column)))),
];

/** The SQL that finds given rows, sees who refers to them, and deletes them. */
export class RowRemover {
  private readonly statements: Statements;

  constructor(
    private readonly source: Source,
    private readonly signal: AbortSignal,
  ) {
    this.statements = new Statements(source.session.dialect);
  }

  /** How many rows one condition on some columns can name. */
  chunkSize(columns: readonly Column[], isByKey: boolean): number {
    const most = isByKey ? this.statements.dialect.keysPerQuery.indexed : MOST_WHOLE_ROWS;
    return Math.min(most, Math.ceil(MOST_VALUES / columns.length));
  }

  private among(columns: readonly Column[], keys: readonly Row[], alias?: string): Sql {
    const terms = columns.map((column) => this.statements.term(column, alias));
    return this.statements.among(terms, columns, keys);
  }

  private read(select: Sql, locks: boolean): Promise<Row[]> {
    const { connection, dialect } = this.source.session;
    return connection.read(sql`${select}${locks ? raw(dialect.rowLock) : NOTHING}`, this.signal);
  }

  /** The rows that the database takes to have some values. Only a key's are never NULL. */
  rowsWith(
    table: Table,
    columns: readonly Column[],
    values: readonly Row[],
    how: { isByKey: boolean; locks: boolean; scans?: boolean },
  ) {
    const { statements } = this;
    const condition = how.isByKey
      ? this.among(columns, values)
      : anyOf(values.map((row) => statements.sameAs(columns, row)));
    return this.read(
      sql`SELECT ${statements.names(storedColumns(table))} FROM ${statements.table(table)} WHERE ${how.scans ? withoutIndex(condition) : condition}`,
      how.locks,
    );
  }

  /** What ties a child `c` to a parent `p`. */
  private pairsOf(relationship: Relationship): Sql[] {
    const { statements } = this;
    const { nearColumns, farColumns } = linkTo('parent', relationship);
    return farColumns.map((far, index) => {
      const near = itemAt(nearColumns, index);
      const [p, c] = [statements.term(far, 'p'), statements.term(near, 'c')];
      if (
        statements.dialect.enforcesTypes ||
        far.type.declared.toUpperCase() === near.type.declared.toUpperCase()
      )
        return sql`${p} = ${c}`;
      // SQLite converts to the child's type for a cascade, and to the parent's for a check. The plus drops a type.
      return sql`(${p} = ${c} OR +${p} = ${c} OR ${p} = +${c})`;
    });
  }

  /** The indexes in which a child's insert may lock its parent, where a lock by the primary key would not hold it up. */
  private indexesToLock({ parent, parentColumns, origin }: Relationship): string[] {
    const { byIndex } = this.statements.dialect;
    if (!byIndex || origin !== 'foreign key') return [];
    const isByKey = parentColumns.every((column, at) => column === parent.primaryKey[at]);
    return parent.indexes.flatMap(({ name, columns, special }) =>
      !isByKey && !special && columns[0] === parentColumns[0]?.name ? byIndex(name) : [],
    );
  }

  /** Whether any of the locked parents `p` that meet a condition has a child, or could still get one. */
  async hasChild(relationship: Relationship, isWanted: Sql): Promise<boolean> {
    const { statements } = this;
    if (this.indexesToLock(relationship).length > 0) return true;
    const child = sql`SELECT 1 FROM ${statements.table(relationship.child)} AS c${whereAll(this.pairsOf(relationship))}`;
    return (
      (
        await this.read(
          sql`SELECT 1 FROM ${statements.table(relationship.parent)} AS p WHERE ${isWanted} AND EXISTS (${child}) LIMIT 1`,
          false,
        )
      ).length > 0
    );
  }

  /** The referred columns of those parents that have a child. With `namesChildren`, a row for each child, ending in its identity. */
  async *references(relationship: Relationship, parents: readonly Row[], namesChildren: boolean) {
    const { statements } = this;
    const { parent, child } = relationship;
    const [columns, pairs] = [referredColumns(relationship), this.pairsOf(relationship)];
    const terms = [
      ...columns.map((column) => statements.term(column, 'p')),
      ...(namesChildren ? child.identity : []).map((column) => statements.term(column, 'c')),
    ];
    const [select, children] = [
      sql`SELECT ${joined(terms)} FROM ${statements.table(parent)} AS p`,
      sql`${statements.table(child)} AS c`,
    ];
    const keys = parents.map((row) => valuesOf(row, columns)).filter((key) => !key.includes(null));
    for (const some of chunksOf(keys, this.chunkSize(columns, true))) {
      const isWanted = this.among(columns, some, 'p');
      for (const index of this.indexesToLock(relationship))
        await this.read(
          sql`SELECT 1 FROM ${statements.table(parent)} AS p ${raw(index)} WHERE ${isWanted}`,
          true,
        );
      yield await this.read(
        namesChildren
          ? sql`${select}, ${children}${whereAll([isWanted, ...pairs])}`
          : sql`${select} WHERE ${isWanted} AND EXISTS (SELECT 1 FROM ${children}${whereAll(pairs)})`,
        namesChildren,
      );
    }
  }

  /** For rows as `rowsWith` gave them. Each statement deletes no others, and no more copies than are given. */
  deletions(table: Table, rows: readonly Row[]): Sql[] {
    const { statements } = this;
    const [name, { identity }] = [statements.table(table), table];
    const conditions =
      identity.length > 0
        ? Array.from(chunksOf(rows, this.chunkSize(identity, true)), (some) => {
            const keys = some.map((row) => valuesOf(row, identity));
            return keys.some((key) => key.includes(null))
              ? anyOf(some.map((row) => statements.identifying(table, row)))
              : this.among(identity, keys);
          })
        : rows.map((row) => {
            const isEqual = statements.identifying(table, row);
            return statements.dialect.oneOf?.(name, isEqual) ?? sql`${isEqual} LIMIT 1`;
          });
    return conditions.map((condition) => sql`DELETE FROM ${name} WHERE ${condition}`);
  }
}
