import type { Catalog } from '../../core/catalog';
import type { Column, Table } from '../../core/table';
import type { SchemaObject } from '../blueprint';
import type { Query } from '../query';
import type { ServerAddress } from '../server/address';
import { connectServer, ServerSource } from '../server/server-source';
import type { CsvSink, LineSink, OpenOptions, Source } from '../source';
import type { BulkWriter } from '../sql/bulk-writer';
import { textAt } from '../sql/catalog-rows';
import { raw, sql, type Sql } from '../sql/fragment';
import { orderClause, totalOrder } from '../sql/keyset';
import { postgresObjects } from './blueprint';
import { PostgresBulkWriter } from './bulk-writer';
import { readPostgresCatalog } from './catalog';
import { postgresDialect } from './dialect';
import { postgresTables } from './table-dialect';
import { openPostgresWire, type PostgresWire } from './wire';

class PostgresSource extends ServerSource<PostgresWire> {
  readonly bulk: BulkWriter = new PostgresBulkWriter(this.connection, this.statements, this);
  readonly tableDialect = postgresTables;

  protected async readCatalog(): Promise<Catalog> {
    const { catalog, estimates } = await readPostgresCatalog(this.connection);
    this.estimates = estimates;
    return catalog;
  }

  override async schemas(): Promise<string[]> {
    const select = `SELECT nspname FROM pg_namespace WHERE nspname !~ '^pg_(toast|temp)' AND has_schema_privilege(oid, 'USAGE') ORDER BY 1`;
    return (await this.connection.read(raw(select))).map((row) => textAt(row, 0));
  }

  protected async objectsOf(tables: readonly Table[]): Promise<SchemaObject[]> {
    return postgresObjects(this.connection, await this.catalog(), tables);
  }

  async selectAsCopyText(
    select: Sql,
    take: (lines: Uint8Array) => Promise<void>,
    signal?: AbortSignal,
  ): Promise<void> {
    const { copyLines } = await import('./copy');
    const text = this.spelledOut(select);
    await this.connection.inTurn((wire) => copyLines(wire, `COPY (${text}) TO STDOUT`, take), signal);
  }

  queryAsCsv(query: Query, { write }: LineSink, signal?: AbortSignal): Promise<number> {
    const { statements, dialect } = this;
    const select = sql`SELECT ${statements.names(query.table.columns)} ${statements.from(query)}${orderClause(dialect, totalOrder(query))}`;
    return this.selectAsCsv(this.spelledOut(select), { heading: () => undefined, write }, signal);
  }

  /** COPY takes no parameters. */
  private spelledOut(select: Sql): string {
    return select.render((value) => this.dialect.spelled(value)).text;
  }

  async selectAsCsv(select: string, sink: CsvSink, signal?: AbortSignal): Promise<number> {
    const [{ copyOut }, columns] = await Promise.all([
      import('./copy'),
      this.connection.prepare(raw(select)),
    ]);
    // As text, a boolean is spelled out and a padded value is trimmed, as in all of kinset's CSV.
    const needsCast = ({ type }: Column): boolean => type.kind === 'boolean' || type.fixed === true;
    const list = columns.map((column) => `c${column.index}${needsCast(column) ? '::text' : ''}`);
    const query = columns.some(needsCast)
      ? `SELECT ${list.join()} FROM (${select}) AS q(${columns.map(({ index }) => `c${index}`).join()})`
      : select;
    sink.heading(columns);
    return this.connection.inTurn(
      (wire) => copyOut(wire, `COPY (${query}) TO STDOUT (FORMAT csv)`, sink.write),
      signal,
    );
  }
}

export async function openPostgres(address: ServerAddress, options: OpenOptions): Promise<Source> {
  const open = (password: string | undefined) =>
    openPostgresWire(address, password, options.readOnlyReason !== undefined);
  return new PostgresSource(await connectServer(address, options, open), postgresDialect, address, options);
}
