import type { Catalog } from '../../core/catalog';
import type { Column, Table } from '../../core/table';
import type { Row } from '../../core/value';
import type { ServerAddress } from '../server/address';
import { connectServer, ServerSource } from '../server/server-source';
import type { CsvSink, OpenOptions, Source } from '../source';
import { textAt } from '../sql/catalog-rows';
import { raw } from '../sql/fragment';
import { readPostgresCatalog } from './catalog';
import { postgresDialect } from './dialect';
import { openPostgresWire, type PostgresWire } from './wire';

class PostgresSource extends ServerSource<PostgresWire> {
  protected async readCatalog(): Promise<Catalog> {
    const { catalog, estimates } = await readPostgresCatalog(this.connection);
    this.estimates = estimates;
    return catalog;
  }

  override async schemas(): Promise<string[]> {
    const select = `SELECT nspname FROM pg_namespace WHERE nspname !~ '^pg_(toast|temp)' AND has_schema_privilege(oid, 'USAGE') ORDER BY 1`;
    return (await this.connection.read(raw(select))).map((row) => textAt(row, 0));
  }

  protected override async loadBatch(
    table: Table,
    columns: readonly Column[],
    rows: readonly Row[],
    signal?: AbortSignal,
  ): Promise<void> {
    const { copyIn } = await import('./copy');
    const statement = `COPY ${this.dialect.tableName(table)} (${columns.map(({ name }) => this.dialect.quote(name)).join()}) FROM STDIN`;
    await this.connection.inTurn((wire) => copyIn(wire, statement, rows), signal);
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
