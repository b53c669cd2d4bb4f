import type { ColumnType } from '../../core/column-type';

/** How an engine defines tables, and what their columns can hold. */
export interface TableDialect {
  /** The engine's name for a type. An indexed column comes with the length of its longest value. */
  typeName(type: ColumnType, indexedLength: number | undefined): string;
  holds: {
    nulInText: boolean;
    /** NaN and the infinities. */
    nonFinite: boolean;
    zones: boolean;
    digits: number;
    decimals: number;
  };
  /** What follows the type of a column that numbers new rows. Some engines allow it only for a key of one column. */
  autoNumber: { clause: string; onlyAsKey: boolean };
  now(type: ColumnType): string;
  /** A column of this type takes a default only as an expression, in brackets. */
  bracketsDefault?: (declared: string) => boolean;
  /** What follows the closing bracket of CREATE TABLE. */
  tableOptions: string;
  addsForeignKeysLater: boolean;
  /** Whether a table can go into a schema other than the default one. */
  createsSchemas: boolean;
  namesKeepCase: boolean;
  /** In bytes. */
  longestName: number;
  /** Each of these belongs to its table, and another table may have one of the same name. */
  indexNamesAreLocal: boolean;
  dropIndex(index: string, table: string): string;
  /** How GRANT names a user, on an engine that has users. */
  grantee?: (user: string) => string;
  dropForeignKey: string;
  dropTrigger(trigger: string, table: string): string;
}
