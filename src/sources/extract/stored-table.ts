import { itemAt } from '../../core/errors';
import { expressionOf } from '../../core/expression';
import { namesOf, uniqueKey, type Column, type Table } from '../../core/table';
import { expressionSql } from '../sql/expression-sql';
import { joined, raw, sql, type Sql } from '../sql/fragment';
import { quote, sqliteDialect } from '../sqlite/dialect';
import { DECIMAL_ORDER } from '../sqlite/exact-decimals';
import { storageOf, STORED_TYPES } from '../sqlite/storage';
import { ROW_NUMBER, storableNames } from './format';

const DIALECT = sqliteDialect(true);
const PLAIN_TYPE =
  /^(?!ANY$|.*\b(NOT|NULL|DEFAULT|PRIMARY|UNIQUE|CHECK|REFERENCES|AS)\b)[A-Z][\w ]*(\([\d, ]+\))?$/i;
const MOST_INDEXED_COLUMNS = 8;

/** A source's table as an extract holds it, and the SQL that speaks of its columns there. */
export class StoredTable {
  rowCount = 0;
  readonly columnNames: string[];

  constructor(
    readonly table: Table,
    readonly name: string,
    readonly number: number,
    /** The primary key, which may be the directory's. */
    readonly key: readonly Column[],
    private readonly enforcesTypes: boolean,
  ) {
    this.columnNames = storableNames(namesOf(table.columns), /^(_rowid_|kinset_arrival)$/i);
  }

  get sql(): Sql {
    return raw(`kinset_file.${quote(this.name)}`);
  }

  /** What tells two rows apart. Without a unique key that is all of their values. */
  get identity(): readonly Column[] {
    const key = uniqueKey(this.table);
    return key.length > 0 ? key : this.table.columns;
  }

  /** Enough of the identity to find a row quickly. */
  get indexed(): readonly Column[] {
    const usable = this.identity.filter(({ type }) => type.kind !== 'binary');
    const key = this.identity === this.table.columns && this.key.length > 0 ? this.key : usable;
    return (key.length > 0 ? key : this.identity).slice(0, MOST_INDEXED_COLUMNS);
  }

  private typeOf({ type }: Column): string {
    if (this.enforcesTypes) return STORED_TYPES[storageOf(type)];
    return PLAIN_TYPE.test(type.declared) ? type.declared : '';
  }

  definitions(columns = this.table.columns): Sql {
    return joined(columns.map((column) => sql`${this.term(column)} ${raw(this.typeOf(column))}`));
  }

  term(column: Column, alias?: string): Sql {
    return expressionSql(DIALECT, expressionOf(column), ({ index }) =>
      raw((alias ? `${alias}.` : '') + quote(itemAt(this.columnNames, index))),
    );
  }

  terms(columns = this.table.columns, alias?: string): Sql {
    return joined(columns.map((column) => this.term(column, alias)));
  }

  sortable(column: Column): Sql {
    const isWide = this.enforcesTypes ? storageOf(column.type) === 'wide decimal' : column.type.numbersAsText;
    return isWide ? sql`${raw(DECIMAL_ORDER)}(${this.term(column)})` : this.term(column);
  }

  /** By key, and then as they came. */
  get order(): Sql {
    const key = this.key.length > 0 ? this.key : uniqueKey(this.table);
    return joined([...key.map((column) => this.sortable(column)), raw(ROW_NUMBER)]);
  }

  /** The row called `candidate` is among those of another table. */
  isIn(other: Sql): Sql {
    const same = sql`(${this.terms(this.identity, 'other')}) IS (${this.terms(this.identity, 'candidate')})`;
    return sql`EXISTS (SELECT 1 FROM ${other} AS other WHERE ${same})`;
  }
}
