import type { Batch, Expression, Result } from '../../../core/expression';
import { sameName } from '../../../core/names';
import { columnNamed, type Column, type Table } from '../../../core/table';
import type { MapRun } from '../map-run';
import type { Reader } from './reader';

export type EntryStatus =
  'EQUAL' | 'MAPPED' | 'LITERAL' | 'NULL' | 'SPC_REG' | 'EXPR' | 'EXIT' | 'LuaPROC' | 'TRANSFM';

/** What a column map says of one destination column, made ready to run. */
export interface Entry {
  expression: Expression;
  status: EntryStatus;
  /** Different values always give different results, and each the same in every run. */
  isOneToOne?: boolean | undefined;
  /** With PROP: the source's column whose new values go to related tables. */
  propagates?: Column | undefined;
  /** The other destination columns that a lookup fills. */
  alsoFills?: ReadonlyMap<Column, Expression> | undefined;
  /** What a procedure has put into other columns, by the row's place in the batch. */
  assignments?: ((batch: Batch) => ReadonlyMap<Column, ReadonlyMap<number, Result>>) | undefined;
}

/** Where an entry stands. */
export interface Scope {
  run: MapRun;
  from: Table;
  to: Table;
  column: Column;
  /** What the other destination columns get, as far as that is known. */
  written: ReadonlyMap<Column, Expression>;
}

export const valueOf = (column: Column): Expression => ({ op: 'column', column, type: column.type });

export function readColumn(reader: Reader, table: Table): Column {
  const at = reader.at;
  const name = reader.name('a column');
  return reader.blaming(at, () => columnNamed(table, name));
}

/** The source's column of the destination's name. */
export function ownColumn(reader: Reader, { from, column }: Scope): Column {
  return reader.blaming(reader.at, () => columnNamed(from, column.name));
}

export function plainEntry(from: Column, to: Column): Entry {
  const isEqual = sameName(from.name, to.name) && sameName(from.type.declared, to.type.declared);
  return { expression: valueOf(from), status: isEqual ? 'EQUAL' : 'MAPPED' };
}
