import type { Catalog } from '../../core/catalog';
import { itemAt } from '../../core/errors';
import { storedColumns, valuesOf, type Column, type Relationship, type Table } from '../../core/table';
import { valueAt, type Row } from '../../core/value';
import type { PageRequest, PlacedRow, Probe, ProbedRow, Query, Range, SortKey } from '../query';
import type { ColumnSummary, Frequency, RowEstimate, SourceReader } from '../source';
import type { Connection } from './connection';
import type { Dialect } from './dialect';
import { joined, raw, sql, type Sql } from './fragment';
import { numberedRange, rangeConditions, reversed, totalOrder } from './keyset';
import { Statements } from './statements';

const KEYS_PER_COUNT = 250;

function limited(select: Sql, limit: number, skip = 0): Sql {
  return sql`${select} LIMIT ${raw(Math.max(limit, 0))} OFFSET ${raw(skip)}`;
}

/** The reading half of every SQL source. */
export abstract class SqlReader implements SourceReader {
  protected readonly statements: Statements;
  private cachedCatalog: Catalog | undefined;

  constructor(
    protected readonly connection: Connection,
    protected readonly dialect: Dialect,
  ) {
    this.statements = new Statements(dialect);
  }

  protected abstract readCatalog(): Promise<Catalog>;
  abstract estimateRows(tables: readonly Table[], signal?: AbortSignal): Promise<Map<Table, RowEstimate>>;

  async catalog(): Promise<Catalog> {
    return (this.cachedCatalog ??= await this.readCatalog());
  }

  refreshCatalog(): void {
    this.cachedCatalog = undefined;
  }

  async check(query: Query): Promise<void> {
    await this.connection.read(limited(this.statements.rows(query, totalOrder(query)), 0));
  }

  describe(query: Query, parameters: readonly string[] = []): string {
    return this.statements.describe(query, parameters);
  }

  async page(query: Query, request: PageRequest, signal?: AbortSignal): Promise<PlacedRow[]> {
    if (query.table.identity.length === 0) return this.pageByNumber(query, request, signal);
    return this.pageByKey(query, request, [], signal);
  }

  private keyed(query: Query, { range, backward }: PageRequest): { order: SortKey[]; within: Sql[] } {
    const order = totalOrder(query);
    return { order: backward ? reversed(order) : order, within: rangeConditions(this.dialect, order, range) };
  }

  private async pageByKey(
    query: Query,
    request: PageRequest,
    only: Sql[],
    signal?: AbortSignal,
  ): Promise<PlacedRow[]> {
    const { order, within } = this.keyed(query, request);
    const select = limited(
      this.statements.rows(query, order, ...within, ...only),
      request.limit,
      request.skip,
    );
    const keys = order.map((key) => key.column);
    return (await this.connection.read(select, signal)).map((values) => ({
      values,
      position: valuesOf(values, keys),
    }));
  }

  private async pageByNumber(query: Query, request: PageRequest, signal?: AbortSignal): Promise<PlacedRow[]> {
    const { range, backward, limit, skip = 0 } = request;
    const { start, end } = await this.numbered(query, range, backward, signal);
    const first = backward ? Math.max(start, end - skip - limit) : start + skip;
    const size = Math.min(limit, (backward ? end - skip : end) - first);
    const select = limited(this.statements.rows(query, totalOrder(query)), size, first);
    const rows = await this.connection.read(select, signal);
    const placed = rows.map((values, index) => ({ values, position: [BigInt(first + index)] }));
    return backward ? placed.reverse() : placed;
  }

  private async numbered(query: Query, range: Range, needEnd = false, signal?: AbortSignal) {
    const { start, end } = numberedRange(range);
    return { start, end: needEnd && end === Infinity ? await this.count(query, {}, signal) : end };
  }

  async count(query: Query, range: Range = {}, signal?: AbortSignal): Promise<number> {
    const byKey = query.table.identity.length > 0;
    const within = byKey ? rangeConditions(this.dialect, totalOrder(query), range) : [];
    const rows = await this.connection.read(
      sql`SELECT count(*) ${this.statements.from(query, ...within)}`,
      signal,
    );
    const total = Number(itemAt(rows, 0)[0]);
    if (byKey) return total;
    const { start, end } = numberedRange(range);
    return Math.max(0, Math.min(total, end) - start);
  }

  async search(query: Query, request: PageRequest, probe: Probe, signal?: AbortSignal): Promise<ProbedRow[]> {
    if (query.table.identity.length === 0) return this.searchByNumber(query, request, probe, signal);
    // Numbering every row is several times slower than scanning, so it is kept for when there are many hits.
    const [first, second] = await this.pageByKey(
      query,
      { ...request, limit: Math.min(request.limit, 2) },
      [this.statements.probing(probe)],
      signal,
    );
    if (!first) return [];
    if (!second) {
      const passed = { [request.backward ? 'from' : 'to']: { position: first.position, inclusive: false } };
      return [{ ...first, skipped: await this.count(query, { ...request.range, ...passed }, signal) }];
    }
    const { order, within } = this.keyed(query, request);
    const select = sql`${this.statements.numberedRows(query, order, within, probe)} ORDER BY n`;
    const keys = order.map((key) => key.column);
    const rows = await this.connection.read(limited(select, request.limit), signal);
    return withSkips(rows, 0, (values) => valuesOf(values, keys));
  }

  private async searchByNumber(query: Query, request: PageRequest, probe: Probe, signal?: AbortSignal) {
    const { start, end } = await this.numbered(query, request.range, request.backward, signal);
    const only = raw(`n > ${start}${end === Infinity ? '' : ` AND n <= ${end}`}`);
    const numbered = this.statements.numberedRows(query, totalOrder(query), [], probe, only);
    const select = sql`${numbered} ORDER BY n${raw(request.backward ? ' DESC' : '')}`;
    const rows = await this.connection.read(limited(select, request.limit), signal);
    return withSkips(rows, request.backward ? end + 1 : start, (_, number) => [BigInt(number - 1)]);
  }

  stream(query: Query, signal?: AbortSignal): AsyncIterable<Row[]> {
    return this.connection.stream(this.statements.rows(query, totalOrder(query)), signal);
  }

  async countMatches(
    table: Table,
    columns: readonly Column[],
    keys: readonly Row[],
    signal?: AbortSignal,
  ): Promise<number[]> {
    const { statements } = this;
    const counts: number[] = [];
    // A count for each key is the one form that ties the answer to the key, whatever the column's type and collation.
    for (let start = 0; start < keys.length; start += KEYS_PER_COUNT) {
      const each = keys.slice(start, start + KEYS_PER_COUNT).map((key) => {
        const where = columns.some(({ derived }) => derived)
          ? statements.matching({ columns, keys: [key] })
          : statements.sameAs(columns, key);
        return sql`(SELECT count(*) FROM ${statements.table(table)} WHERE ${where})`;
      });
      counts.push(...itemAt(await this.connection.read(sql`SELECT ${joined(each)}`, signal), 0).map(Number));
    }
    return counts;
  }

  async countOrphans(relationship: Relationship, signal?: AbortSignal): Promise<number> {
    const select = sql`SELECT count(*) ${this.statements.orphans(relationship)}`;
    return Number((await this.connection.read(select, signal))[0]?.[0]);
  }

  sampleValues(table: Table, columns: readonly Column[], rows: number, signal?: AbortSignal): Promise<Row[]> {
    const { statements } = this;
    const present = columns.map((column) => sql`${statements.name(column)} IS NOT NULL`);
    const first = limited(
      sql`SELECT ${statements.names(columns)} ${statements.from({ table }, ...present)}`,
      rows,
    );
    return this.connection.read(sql`SELECT DISTINCT * FROM (${first}) AS sampled`, signal);
  }

  async summarize(query: Query, column: Column, signal?: AbortSignal): Promise<ColumnSummary> {
    const name = raw(this.dialect.summable(column));
    const figures = sql`count(*), count(${name}), count(DISTINCT ${name}), min(${name}), max(${name})`;
    const row = itemAt(
      await this.connection.read(sql`SELECT ${figures} ${this.statements.from(query)}`, signal),
      0,
    );
    const [rows = 0, present = 0, distinct = 0] = row.slice(0, 3).map(Number);
    return { rows, nulls: rows - present, distinct, minimum: valueAt(row, 3), maximum: valueAt(row, 4) };
  }

  async commonValues(
    query: Query,
    column: Column,
    limit: number,
    signal?: AbortSignal,
  ): Promise<Frequency[]> {
    const name = raw(this.dialect.summable(column));
    const from = this.statements.from(query, sql`${name} IS NOT NULL`);
    const select = sql`SELECT ${name}, count(*) ${from} GROUP BY 1 ORDER BY 2 DESC, 1`;
    const rows = await this.connection.read(limited(select, limit), signal);
    return rows.map((row) => ({ value: valueAt(row, 0), count: Number(row[1]) }));
  }

  async countBelow(
    query: Query,
    column: Column,
    edges: readonly string[],
    signal?: AbortSignal,
  ): Promise<number[]> {
    const name = this.statements.name(column);
    const counts = edges.map(
      (edge) => sql`count(CASE WHEN ${name} < ${this.dialect.number(edge)} THEN 1 END)`,
    );
    const rows = await this.connection.read(
      sql`SELECT ${joined(counts)} ${this.statements.from(query)}`,
      signal,
    );
    return itemAt(rows, 0).map(Number);
  }

  protected selectRow(table: Table, row: Row): Sql {
    const { statements } = this;
    const columns = statements.names(storedColumns(table));
    return sql`SELECT ${columns} FROM ${statements.table(table)} WHERE ${statements.identifying(table, row)} LIMIT 1`;
  }

  async reread(table: Table, row: Row): Promise<Row | undefined> {
    return (await this.connection.read(this.selectRow(table, row)))[0];
  }
}

/** Turns rows that end in their number into rows that say how many others lie between them. */
function withSkips(
  rows: readonly Row[],
  origin: number,
  place: (values: Row, number: number) => Row,
): ProbedRow[] {
  let previous = origin;
  return rows.map((row) => {
    const [values, number] = [row.slice(0, -1), Number(row.at(-1))];
    const skipped = Math.abs(number - previous) - 1;
    previous = number;
    return { values, position: place(values, number), skipped };
  });
}
