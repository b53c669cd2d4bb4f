import type { Column, Table } from '../../core/table';
import type { Value } from '../../core/value';
import type { Probe, Query } from '../query';
import type { OwnTable } from '../source';
import type { Sql } from './fragment';

/** The few places where one engine's SQL differs from the next. */
export interface Dialect {
  /** Whether NULL comes before every value in a rising order. */
  nullsFirst: boolean;
  quote(name: string): string;
  /** A name as a person would write it: quoted only if it has to be. */
  readableName(name: string): string;
  tableName(table: Table): string;
  /** A value bound so that it compares with, or is stored in, the column exactly. */
  bind(column: Column, value: Value): Sql;
  /** A decimal, to compare with a column of any numeric type. */
  number(digits: string): Sql;
  /** Equality in which NULL equals NULL. */
  same(column: Column, value: Value): Sql;
  probe(column: Column, probe: Exclude<Probe, { kind: 'null' }>): Sql;
  /** A condition that is always true and lets a running query be stopped, where the engine has no other way. */
  stopCheck(query: Query): Sql;
  ownType(column: OwnTable['columns'][number]): string;
}
