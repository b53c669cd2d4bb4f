import { setImmediate as nextTurn } from 'node:timers/promises';
import { itemAt } from '../../core/errors';
import { storedColumns, type Column, type Table } from '../../core/table';
import type { Row } from '../../core/value';
import type { Query, Range, SortKey } from '../query';
import { joined, raw, sql, whereAll, type Sql } from '../sql/fragment';
import { orderClause, rangeConditions } from '../sql/keyset';
import type { Statements } from '../sql/statements';
import type { SqliteConnection } from './connection';
import { MOST_PACKED_COLUMNS, packedCsv, packedRowSql, unpackedRows, type PackedRows } from './packed-rows';

const [FIRST_ROWS, USUAL_BYTES] = [200, 1 << 19];
/** Few rows die young, which spares the garbage collector. */
const [MOST_ROWS, MOST_LINES] = [2000, 20_000];

/** Some rows, packed if they could be, and the way to read them one by one. */
interface Stretch {
  packed: PackedRows | undefined;
  range: Range;
}

/** Reads all of a table in bulk, a stretch of its key at a time. The caller holds a snapshot. */
export class TableScan {
  private constructor(
    private readonly connection: SqliteConnection,
    private readonly statements: Statements,
    private readonly table: Table,
    private readonly order: readonly SortKey[],
    private readonly signal: AbortSignal | undefined,
  ) {}

  /** Nothing unless the query is for a whole table, in an order that an index gives. */
  static of(
    connection: SqliteConnection,
    statements: Statements,
    { table, sort, criteria, match, except }: Query,
    signal?: AbortSignal,
  ): TableScan | undefined {
    const isIndexed = sort
      ? sort.length === 1 && sort[0]?.column === table.locator && !sort[0]?.descending
      : table.identity.length > 0;
    if (
      !isIndexed ||
      (criteria ?? match ?? except) ||
      table.columns.length > MOST_PACKED_COLUMNS ||
      !connection.inTransaction
    )
      return undefined;
    const order = sort ?? table.identity.map((column) => ({ column, descending: false, isTie: true }));
    return new TableScan(connection, statements, table, order, signal);
  }

  private select(columns: readonly Column[] | string, range: Range): Sql {
    const { statements, order } = this;
    const within = whereAll(rangeConditions(statements.dialect, order, range));
    return sql`SELECT ${typeof columns === 'string' ? raw(columns) : statements.names(columns)} FROM ${statements.table(this.table)}${within}${orderClause(statements.dialect, order)}`;
  }

  /** One statement gives the rows, and the key at which the next stretch starts. No key is all NULL. */
  private async stretch(columns: readonly Column[], from: Range['from'], size: number): Promise<Stretch> {
    const nextKey = this.order.map(
      ({ column }) => sql`(${this.select([column], { from })} LIMIT 1 OFFSET ${raw(size)})`,
    );
    const rows = sql`${this.select(`${packedRowSql(columns)} AS kinset_row`, { from })} LIMIT ${raw(size)}`;
    const select = sql`SELECT CAST(group_concat(kinset_row, '') AS BLOB), count(*), ${joined(nextKey)} FROM (${rows})`;
    const [bytes, count, ...position] = itemAt(await this.connection.read(select, this.signal), 0);
    return {
      range: {
        from,
        to: position.some((value) => value !== null) ? { position, inclusive: false } : undefined,
      },
      packed:
        bytes instanceof Uint8Array
          ? { bytes: Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), count: Number(count) }
          : undefined,
    };
  }

  private async *stretches(columns: readonly Column[], mostRows: number): AsyncGenerator<Stretch> {
    for (let next: Promise<Stretch> | undefined = this.stretch(columns, undefined, FIRST_ROWS); next;) {
      const stretch: Stretch = await next;
      const { range, packed } = stretch;
      const size = packed
        ? Math.min(mostRows, Math.ceil((USUAL_BYTES * packed.count) / packed.bytes.length))
        : FIRST_ROWS;
      next = range.to && this.stretch(columns, { ...range.to, inclusive: true }, size);
      next?.catch(() => undefined);
      // Lets the request go out, so that SQLite packs the next stretch while the caller is busy with this one.
      await nextTurn();
      yield stretch;
    }
  }

  async *rows(): AsyncGenerator<Row[]> {
    const columns = storedColumns(this.table);
    for await (const { packed, range } of this.stretches(columns, MOST_ROWS)) {
      const rows = packed && unpackedRows(packed, columns);
      if (rows) yield rows;
      else yield* this.connection.stream(this.select(columns, range), this.signal);
    }
  }

  /** Lines of CSV where that needs no row in JavaScript, and elsewhere the rows. */
  async *csv(): AsyncGenerator<{ lines: Uint8Array; count: number } | Row[]> {
    const { columns } = this.table;
    for await (const { packed, range } of this.stretches(columns, MOST_LINES)) {
      const lines = packed && packedCsv(packed, columns);
      if (lines) yield { lines, count: packed.count };
      else yield* this.connection.stream(this.select(columns, range), this.signal);
    }
  }
}
