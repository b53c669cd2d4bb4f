import { Catalog } from '../../core/catalog';
import { isTemporal } from '../../core/column-type';
import { KinsetError } from '../../core/errors';
import { isIsoTemporal, parseValue } from '../../core/parse-value';
import { namesOf, type Column, type Table } from '../../core/table';
import { sameRow, valueAt, type Row, type Value } from '../../core/value';
import { excerpt } from '../../core/wording';
import type { SchemaObject } from '../blueprint';
import { DatabaseError } from '../database-error';
import type { PageRequest, PlacedRow, Probe, ProbedRow, Query, Range } from '../query';
import type { Changes, ColumnSummary, Frequency, LineSink, OwnTable, RowEstimate, Source } from '../source';
import type { BulkWriter } from '../sql/bulk-writer';
import { criteriaConditions } from '../sql/criteria';
import type { Dialect } from '../sql/dialect';
import { raw, sql } from '../sql/fragment';
import { SqlSource } from '../sql/sql-source';
import { quote, sqliteDialect } from '../sqlite/dialect';
import { restoredValue, storedValue } from '../sqlite/storage';
import { sqliteTables } from '../sqlite/table-dialect';
import { spanOf } from './cursor';
import { draftOf, FileBulkWriter, refusing } from './file-bulk-writer';
import { FileSet, type TableSpec } from './file-tables';
import { UNHEEDED } from './record-file';
import type { RecordTable } from './record-table';
import { Staging } from './staging';
import { checkChanges, checkUnchanged, restoredRow, writeBack } from './write-back';

/** A table list counts the records of files up to this size. */
const COUNT_UP_TO_BYTES = 4 << 20;

const FILE_DIALECT: Dialect = {
  ...sqliteDialect(true),
  enforcesTypes: true,
  tableName: ({ label }) => quote(label),
  bind: ({ type }, value) => sql`${storedValue(value, type)}`,
  same: ({ name, type }, value) => sql`${raw(quote(name))} IS ${storedValue(value, type)}`,
  snapshot: [],
  keysPerQuery: { indexed: 10_000, unindexed: 10_000 },
};

export interface FileSourceOptions {
  address: string;
  name: string;
  defaultSchema?: string | undefined;
  readOnlyReason?: string | undefined;
}

/** Record files as tables. All rows in their order come straight from the file; anything else from a working copy. */
export class FileSource extends SqlSource {
  readonly engine = 'record file';
  readonly tableDialect = sqliteTables;
  readonly address: string;
  readonly name: string;
  readonly readOnlyReason: string | undefined;
  readonly bulk: BulkWriter;
  declare protected readonly connection: Staging;
  private readonly files: FileSet;

  constructor(
    specs: readonly TableSpec[],
    { address, name, defaultSchema = 'main', readOnlyReason }: FileSourceOptions,
  ) {
    const files = new FileSet(specs, defaultSchema);
    const staging: Staging = new Staging(files, name, (isTrial) =>
      isTrial ? checkChanges(staging) : writeBack(staging, readOnlyReason),
    );
    super(staging, FILE_DIALECT);
    [this.files, this.address, this.name, this.readOnlyReason] = [files, address, name, readOnlyReason];
    this.bulk = new FileBulkWriter(staging, this.statements, this);
  }

  protected async readCatalog(): Promise<Catalog> {
    const tables: Table[] = [];
    for (const each of this.files.tables) tables.push(await each.table());
    return new Catalog(tables, [], this.files.defaultSchema);
  }

  override refreshCatalog(): void {
    if (!this.connection.inTransaction) this.files.forget(({ hasChanged }) => hasChanged);
    super.refreshCatalog();
  }

  protected objectsOf(): Promise<SchemaObject[]> {
    return Promise.resolve([]);
  }

  async recordsOf(table: Table): Promise<RecordTable> {
    const records = await this.files.of(table).records();
    const { format, bytes } = records.file;
    if (namesOf(format.columns).join() !== namesOf(table.columns).join() && !table.unusableReason)
      throw new KinsetError(`${bytes.name} has other columns than when it was opened. Open it again.`);
    return records;
  }

  bindFile: NonNullable<Source['bindFile']> = (table, path, mayBeMissing) => {
    const own = this.files.of(table);
    const bind = (spec: TableSpec): void => {
      this.files.forget((bytes) => bytes === own.opened?.file.bytes);
      own.spec = spec;
      own.forget();
      super.refreshCatalog();
    };
    const before = own.spec;
    bind({ ...before, path, mayBeMissing });
    return () => bind(before);
  };

  /** The file itself, if a query asks for no more than its rows in their order and none has been changed. */
  private async direct({
    table,
    match,
    criteria,
    sort = [],
    except = [],
  }: Query): Promise<RecordTable | undefined> {
    const own = this.files.of(table);
    const isPlain =
      !match && sort.length + except.length + criteriaConditions(this.dialect, criteria).length === 0;
    if (isPlain && !this.connection.hasCopy(own)) return this.recordsOf(table);
    if (match) await this.index(table, match.columns);
    return undefined;
  }

  /** A join would otherwise read all of a table for each row that it shows. */
  private async index(table: Table, columns: readonly Column[]): Promise<void> {
    const [own, stored] = [this.files.of(table), columns.filter(({ index }) => table.columns[index])];
    if (stored.length === 0) return;
    await this.connection.provide(own);
    const name = raw(
      `kinset_${[this.connection.placeOf(own), ...stored.map(({ index }) => index)].join('_')}`,
    );
    await this.connection.sqlite.write(
      sql`CREATE INDEX IF NOT EXISTS ${name} ON ${this.statements.table(table)} (${this.statements.names(stored)})`,
    );
  }

  override async check(query: Query): Promise<void> {
    if (criteriaConditions(this.dialect, query.criteria).length > 0) await super.check(query);
  }

  override async page(query: Query, request: PageRequest, signal?: AbortSignal): Promise<PlacedRow[]> {
    const records = await this.direct(query);
    return records
      ? records.page(request, signal)
      : restored(query, await super.page(query, request, signal));
  }

  override async search(
    query: Query,
    request: PageRequest,
    probe: Probe,
    signal?: AbortSignal,
  ): Promise<ProbedRow[]> {
    return restored(query, await super.search(query, request, probe, signal));
  }

  override async count(query: Query, range: Range = {}, signal?: AbortSignal): Promise<number> {
    return (await this.direct(query))?.count(range, signal) ?? super.count(query, range, signal);
  }

  override async *stream(query: Query, signal?: AbortSignal): AsyncGenerator<Row[]> {
    const records = await this.direct(query);
    if (records) yield* records.rows(signal);
    else
      for await (const rows of super.stream(query, signal))
        yield rows.map((row) => restoredRow(query.table, row));
  }

  async queryAsCsv(query: Query, sink: LineSink, signal?: AbortSignal): Promise<number> {
    const records = await this.direct(query);
    if (records) return records.writeLines(false, sink, signal);
    let count = 0;
    for await (const rows of this.stream(query, signal))
      sink.write(sink.format(rows), (count += rows.length));
    return count;
  }

  override async countMatches(
    table: Table,
    columns: readonly Column[],
    keys: readonly Row[],
    signal?: AbortSignal,
  ): Promise<number[]> {
    await this.index(table, columns);
    return super.countMatches(table, columns, keys, signal);
  }

  override async sampleValues(
    table: Table,
    columns: readonly Column[],
    rows: number,
    signal?: AbortSignal,
  ): Promise<Row[]> {
    const sample = await super.sampleValues(table, columns, rows, signal);
    return sample.map((row) => restoredRow({ ...table, columns }, row));
  }

  override async summarize(query: Query, column: Column, signal?: AbortSignal): Promise<ColumnSummary> {
    const { minimum, maximum, ...counts } = await super.summarize(query, column, signal);
    return {
      ...counts,
      minimum: restoredValue(minimum, column.type),
      maximum: restoredValue(maximum, column.type),
    };
  }

  override async commonValues(
    query: Query,
    column: Column,
    limit: number,
    signal?: AbortSignal,
  ): Promise<Frequency[]> {
    const common = await super.commonValues(query, column, limit, signal);
    return common.map(({ value, count }) => ({ value: restoredValue(value, column.type), count }));
  }

  async estimateRows(tables: readonly Table[], signal?: AbortSignal): Promise<Map<Table, RowEstimate>> {
    const estimates = new Map<Table, RowEstimate>();
    for (const table of tables) {
      try {
        const { knownRows, file } = await this.recordsOf(table);
        if (knownRows !== undefined || file.bytes.size <= COUNT_UP_TO_BYTES)
          estimates.set(table, { rows: await this.count({ table }, {}, signal), exact: true });
      } catch (error) {
        // Reading the table tells what is wrong with it.
        if (!(error instanceof KinsetError) || signal?.aborted) throw error;
      }
    }
    return estimates;
  }

  override async reread(table: Table, row: Row): Promise<Row | undefined> {
    const found = await super.reread(table, row);
    return found && restoredRow(table, found);
  }

  override async lockRow(table: Table, row: Row): Promise<Row | undefined> {
    await this.writable(table);
    return this.reread(table, row);
  }

  valueFor({ type, charset }: Column, text: string): Value {
    if (isTemporal(type) && !isIsoTemporal(text.trim(), type))
      throw new KinsetError(`${excerpt(text)} is not a valid ${type.kind}. Use YYYY-MM-DD.`);
    charset?.encode(text);
    return parseValue(text, type);
  }

  private async writable(table: Table): Promise<RecordTable> {
    const own = this.files.of(table);
    const records = await this.recordsOf(table);
    const reason = records.file.bytes.readOnlyReason;
    if (reason) throw new KinsetError(reason);
    checkUnchanged(records.file.bytes);
    await this.connection.provide(own);
    return records;
  }

  private async journal(
    table: Table,
    record: Value,
  ): Promise<{ isGone: boolean; isNew: boolean; image: Buffer | undefined } | undefined> {
    const [entry] = await this.connection.sqlite.read(
      sql`SELECT is_gone, is_new, image FROM kinset_changes WHERE ${this.entry(table, record)}`,
    );
    const [isGone, isNew, image] = entry ?? [];
    return (
      entry && {
        isGone: isGone === 1n,
        isNew: isNew === 1n,
        image: image instanceof Uint8Array ? Buffer.from(image) : undefined,
      }
    );
  }

  private entry(table: Table, record: Value) {
    return sql`record = ${record} AND place = ${raw(this.connection.placeOf(this.files.of(table)))}`;
  }

  /** The row comes from the record that the change makes, so fields that share bytes follow each other. */
  override async update(table: Table, row: Row, changes: Changes): Promise<Row> {
    const [records, number] = [await this.writable(table), valueAt(row, table.columns.length)];
    const entry = await this.journal(table, number);
    const original = entry?.isNew ? undefined : (await records.recordAt(Number(number)))?.copy();
    const before = entry?.image ?? original;
    const { format } = records.file;
    const image = refusing(() =>
      format.encode(draftOf(table, [...changes.keys()], [...changes.values()]), format.encode(row, before)),
    );
    const values = refusing(() => records.checked(image));
    const stored = await super.update(
      table,
      row,
      new Map(table.columns.map((column) => [column, valueAt(values, column.index)])),
    );
    // A field that has its old value again gets its old bytes, unless only the image says what shared bytes hold.
    const isAsItWas = original && sameRow(values, format.decode(spanOf(original), UNHEEDED));
    const sharesBytes = records.file.shape?.isPlain === false;
    const kept = original && (isAsItWas || !sharesBytes) ? null : image;
    await this.connection.sqlite.write(
      sql`UPDATE kinset_changes SET image = ${kept} WHERE ${this.entry(table, number)}`,
    );
    return stored;
  }

  /** A row that comes back under the number of a deleted record is that record again. Any other goes to the end. */
  override async insert(table: Table, given: Changes): Promise<Row> {
    const records = await this.writable(table);
    const { sqlite } = this.connection;
    const wanted = [...given].find(([{ index }]) => index === table.columns.length)?.[1];
    const original =
      wanted !== undefined && (await this.journal(table, wanted))?.isGone
        ? (await records.recordAt(Number(wanted)))?.copy()
        : undefined;
    const [last] = await sqlite.read(sql`SELECT coalesce(max(record), 0) FROM kinset_changes`);
    const number = wanted ?? BigInt(Math.max(Number(last?.[0]), await records.recordCount()) + 1);
    const image = refusing(() =>
      records.file.format.encode(draftOf(table, [...given.keys()], [...given.values()]), original),
    );
    const values = [...refusing(() => records.checked(image)), number];
    const stored = await super.insert(
      table,
      new Map([...table.columns, ...table.identity].map((column) => [column, valueAt(values, column.index)])),
    );
    await sqlite.write(
      sql`UPDATE kinset_changes SET image = ${image}${raw(original ? ', is_gone = 0, is_new = 0' : '')} WHERE ${this.entry(table, number)}`,
    );
    return stored;
  }

  override provideTable({ name }: OwnTable): Promise<void> {
    return Promise.reject(
      new DatabaseError(`A record file has no place for the table ${name}.`, {
        refusal: 'other',
        native: '',
      }),
    );
  }

  override async close(): Promise<void> {
    await super.close();
    this.files.forget(() => true);
  }
}

function restored<T extends PlacedRow>({ table }: Query, rows: readonly T[]): T[] {
  return rows.map((row) => ({ ...row, values: restoredRow(table, row.values) }));
}
