import { accessSync, constants, statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import type { Catalog } from '../../core/catalog';
import { fileError, KinsetError } from '../../core/errors';
import type { Column, Table } from '../../core/table';
import type { Row, Value } from '../../core/value';
import { plainPath } from '../archive/gzipped';
import type { Blueprint, SchemaObject } from '../blueprint';
import type { Comparison } from '../comparison/format';
import { readHeader } from '../extract/format';
import type { Description } from '../extract/read-description';
import type { Query } from '../query';
import type { LineSink, OpenOptions, RowEstimate, Source } from '../source';
import type { BulkWriter } from '../sql/bulk-writer';
import { textAt } from '../sql/catalog-rows';
import { raw, sql } from '../sql/fragment';
import { SqlSource } from '../sql/sql-source';
import { sqliteObjects } from './blueprint';
import { SqliteBulkWriter } from './bulk-writer';
import { readSqliteCatalog } from './catalog';
import { SqliteConnection } from './connection';
import { sqliteDialect } from './dialect';
import { sqliteTables } from './table-dialect';
import { TableScan } from './table-scan';
import { sqliteValue } from './types';

/** A table list counts small tables outright, for as long as that keeps it quick. */
const COUNT_UP_TO = 100_000;
const COUNT_FOR_MS = 300;

class SqliteSource extends SqlSource {
  readonly engine: string = 'SQLite';
  readonly name: string;
  readonly handOver: (() => string) | undefined;
  readonly bulk: BulkWriter;
  readonly tableDialect = sqliteTables;

  constructor(
    protected override readonly connection: SqliteConnection,
    readonly address: string,
    readonly readOnlyReason: string | undefined,
    utf8: boolean,
  ) {
    super(connection, sqliteDialect(utf8));
    this.name = basename(address);
    // Attached databases must have the same encoding.
    if (utf8) {
      this.handOver = () => {
        connection.passProcessOn();
        return connection.path;
      };
    }
    this.bulk = new SqliteBulkWriter(connection, this.statements, this);
  }

  protected objectsOf(tables: readonly Table[]): Promise<SchemaObject[]> {
    return sqliteObjects(this.connection, tables);
  }

  protected readCatalog(): Promise<Catalog> {
    return readSqliteCatalog(this.connection);
  }

  /** An extract has no index on its keys, and a database in UTF-16 would pack its rows in that. */
  private scanOf(query: Query, signal?: AbortSignal): TableScan | undefined {
    const isUnfit = !this.handOver || (this.engine === 'extract' && !query.sort);
    return isUnfit ? undefined : TableScan.of(this.connection, this.statements, query, signal);
  }

  override stream(query: Query, signal?: AbortSignal): AsyncIterable<Row[]> {
    return this.scanOf(query, signal)?.rows() ?? super.stream(query, signal);
  }

  async queryAsCsv(query: Query, { write, format }: LineSink, signal?: AbortSignal): Promise<number> {
    let count = 0;
    for await (const some of this.scanOf(query, signal)?.csv() ?? super.stream(query, signal)) {
      if (Array.isArray(some)) write(format(some), (count += some.length));
      else write(some.lines, (count += some.count));
    }
    return count;
  }

  valueFor(column: Column, text: string, previous: Value = null): Value {
    return sqliteValue(text, column.type, previous);
  }

  async estimateRows(tables: readonly Table[], signal?: AbortSignal): Promise<Map<Table, RowEstimate>> {
    const statistics = (await this.catalog()).find('sqlite_stat1')
      ? await this.connection.read(
          sql`SELECT tbl, max(CAST(stat AS INTEGER)) FROM sqlite_stat1 GROUP BY tbl`,
          signal,
        )
      : [];
    const planned = new Map(statistics.map((row) => [textAt(row, 0), Number(row[1])]));
    const estimates = new Map<Table, RowEstimate>();
    const deadline = performance.now() + COUNT_FOR_MS;
    for (const table of tables) {
      let estimate = { rows: planned.get(table.name) ?? NaN, exact: false };
      if (table.identity.length > 0 && performance.now() < deadline) {
        const some = sql`SELECT 1 FROM ${this.statements.table(table)} LIMIT ${raw(COUNT_UP_TO)}`;
        const rows = Number(
          (await this.connection.read(sql`SELECT count(*) FROM (${some})`, signal))[0]?.[0],
        );
        if (rows < COUNT_UP_TO) estimate = { rows, exact: true };
      }
      if (!Number.isNaN(estimate.rows)) estimates.set(table, estimate);
    }
    return estimates;
  }
}

/** An extract shows the tables that it holds as their source described them, and not kinset's own. */
class ExtractSource extends SqliteSource {
  override readonly engine = 'extract';

  constructor(
    path: string,
    readonly description: Description,
  ) {
    super(
      new SqliteConnection(plainPath(path), true, path),
      path,
      `${basename(path)} is ${{ archive: 'an archive', collection: 'a collection' }[description.facts.get('kind') ?? ''] ?? 'an extract'}, which cannot be changed.`,
      true,
    );
  }

  protected override readCatalog(): Promise<Catalog> {
    return Promise.resolve(this.description.catalog);
  }

  override blueprint(tables: readonly Table[]): Promise<Blueprint> {
    const { blueprint } = this.description;
    const isWanted = (label: string): boolean => tables.some((table) => table.label === label);
    const objects = blueprint.objects.map((object) =>
      object.kind === 'view' ? object : { ...object, tables: object.tables.filter(isWanted) },
    );
    return Promise.resolve({ ...blueprint, objects });
  }

  override estimateRows(): Promise<Map<Table, RowEstimate>> {
    return Promise.resolve(
      new Map(
        Array.from(this.description.origins, ([table, { rowCount }]) => [
          table,
          { rows: rowCount, exact: true },
        ]),
      ),
    );
  }
}

class ComparisonSource extends SqliteSource {
  override readonly engine = 'compare file';

  constructor(
    path: string,
    readonly comparison: Comparison,
    private readonly lines: Catalog,
  ) {
    super(
      new SqliteConnection(path, true),
      path,
      `${basename(path)} is a compare file, which cannot be changed.`,
      true,
    );
  }

  protected override readCatalog(): Promise<Catalog> {
    return Promise.resolve(this.lines);
  }
}

async function openComparison(path: string): Promise<Source> {
  const file = new (await import('../comparison/comparison-file')).ComparisonFile(path);
  file.close();
  return new ComparisonSource(path, file.comparison, file.catalog);
}

async function openExtract(path: string): Promise<Source> {
  const file = new (await import('../extract/extract-file')).ExtractFile(path);
  file.close();
  return new ExtractSource(path, file.description);
}

function unwritableReason(path: string): string | undefined {
  for (const [target, what] of [
    [path, 'it'],
    [dirname(path), 'its folder, where SQLite keeps its journal'],
  ] as const) {
    try {
      accessSync(target, constants.W_OK);
      // root may write anything, but a file with no write bit was protected on purpose.
      if (target !== path || statSync(path).mode & 0o222) continue;
    } catch {
      // Reported below.
    }
    return `${basename(path)} is read-only: you may not write to ${what}.`;
  }
  return undefined;
}

export async function openSqlite(file: string, options: OpenOptions): Promise<Source> {
  const path = resolve(file);
  try {
    if (!statSync(path).isFile()) throw new KinsetError(`Cannot open ${file}: it is not a file.`);
    accessSync(path, constants.R_OK);
  } catch (error) {
    throw fileError('open', file, error);
  }
  const { isExtract, isComparison } = readHeader(path);
  if (isExtract) return openExtract(path);
  if (isComparison) return openComparison(path);
  const readOnlyReason = options.readOnlyReason ?? unwritableReason(path);
  const connection = new SqliteConnection(path, readOnlyReason !== undefined);
  try {
    const [encoding] = await connection.read(sql`SELECT encoding FROM pragma_encoding`);
    const source = new SqliteSource(connection, path, readOnlyReason, encoding?.[0] === 'UTF-8');
    if (!options.forScripts && !options.readsCatalogLater) await source.catalog();
    return source;
  } catch (error) {
    await connection.close();
    throw error;
  }
}
