import type { Catalog } from '../../core/catalog';
import type { Column, Table } from '../../core/table';
import { valueAt, type Row, type Value } from '../../core/value';
import type { SchemaObject } from '../blueprint';
import type { ServerAddress } from '../server/address';
import { connectServer, ServerSource } from '../server/server-source';
import type { OpenOptions, Source } from '../source';
import type { BulkWriter } from '../sql/bulk-writer';
import { joined, raw, sql, whereAll } from '../sql/fragment';
import type { RowWrite } from '../sql/sql-source';
import { mysqlObjects } from './blueprint';
import { MysqlBulkWriter } from './bulk-writer';
import { mysqlSchemas, readMysqlCatalog } from './catalog';
import { mysqlDialect } from './dialect';
import { mysqlTables } from './table-dialect';
import { openMysqlWire } from './wire';

class MysqlSource extends ServerSource {
  readonly bulk: BulkWriter = new MysqlBulkWriter(this.connection, this.statements, this);
  readonly tableDialect = mysqlTables(this.engine);

  protected async objectsOf(tables: readonly Table[]): Promise<SchemaObject[]> {
    return mysqlObjects(this.connection, await this.catalog(), tables);
  }

  protected async readCatalog(): Promise<Catalog> {
    const { catalog, estimates } = await readMysqlCatalog(this.connection, this.engine);
    this.estimates = estimates;
    return catalog;
  }

  override schemas(): Promise<string[]> {
    return mysqlSchemas(this.connection);
  }

  /** There is no UPDATE ... RETURNING, so the written row is found again by what is known of it. */
  protected override async written(write: RowWrite): Promise<Row | undefined> {
    const { table, statement, limit, changes, before } = write;
    if (!before && this.engine === 'MariaDB') return super.written(write);
    await this.writeRow(table, sql`${statement}${limit}`);
    const known = new Map<Column, Value>(changes);
    for (const column of table.columns) {
      const isKept = before && !changes.has(column) && !column.computed && !column.selfUpdating;
      if (isKept) known.set(column, valueAt(before, column.index));
      if (!before && column.autoNumbered && (changes.get(column) ?? null) === null) {
        known.set(column, (await this.connection.read(raw('SELECT LAST_INSERT_ID()')))[0]?.[0] ?? null);
      }
    }
    const hasKey = table.identity.length > 0 && table.identity.every((column) => known.has(column));
    // Without a key, the exact image comes first; the server may have trimmed or padded what was typed.
    for (const isExact of hasKey ? [false] : [true, false]) {
      const conditions = (hasKey ? table.identity : [...known.keys()]).map((column) =>
        this.dialect.same(column, known.get(column) ?? null, isExact || (!hasKey && !changes.has(column))),
      );
      const select = sql`SELECT ${this.statements.names(table.columns)} FROM ${this.statements.table(table)}`;
      const [row] = await this.connection.read(
        sql`${select}${whereAll([joined(conditions, ' AND ')])} LIMIT 1`,
      );
      if (row) return row;
    }
    return undefined;
  }
}

export async function openMysql(address: ServerAddress, options: OpenOptions): Promise<Source> {
  const connection = await connectServer(address, options, (password) =>
    openMysqlWire(address, password, options),
  );
  // Here a schema is a database, so it takes the place of the URL's.
  const shown = { ...address, database: address.options.has('schema') ? undefined : address.database };
  return new MysqlSource(connection, mysqlDialect, shown, options);
}
