import { Catalog } from '../../core/catalog';
import { itemAt } from '../../core/errors';
import { keyFor, linkTo, valuesOf, type Column, type Relationship, type Table } from '../../core/table';
import type { Row, Value } from '../../core/value';
import type { Source } from '../source';
import { BulkWriter, type Load, type TransactionOptions } from '../sql/bulk-writer';
import { Statements } from '../sql/statements';
import type { FileSource } from './file-source';

/** Loads a database and files in step. The files are committed first, since they are the likelier to refuse. */
class CombinedBulkWriter extends BulkWriter {
  constructor(
    private readonly host: Source,
    private readonly guests: Source,
  ) {
    super(host.session.connection, new Statements(host.session.dialect), host);
  }

  private of(table: Table): BulkWriter {
    return (isGuest(table) ? this.guests : this.host).bulk;
  }

  protected foreignKeyChecks(): undefined {
    return undefined;
  }

  protected start(): Promise<void> {
    return this.guests.bulk.begin();
  }

  override async begin(
    { putOff = [], locked = [] }: TransactionOptions = {},
    signal?: AbortSignal,
  ): Promise<void> {
    await this.host.bulk.begin(
      {
        putOff: putOff.filter(({ parent, child }) => !isGuest(parent) && !isGuest(child)),
        locked: locked.filter((table) => !isGuest(table)),
      },
      signal,
    );
    await this.start();
  }

  override async end(how: 'commit' | 'rollback'): Promise<void> {
    await this.guests.bulk.end(how);
    await this.host.bulk.end(how);
  }

  override async attempt(
    work: () => Promise<unknown>,
    keeps = () => true,
  ): ReturnType<BulkWriter['attempt']> {
    let inner: Awaited<ReturnType<BulkWriter['attempt']>>;
    const outer = await this.host.bulk.attempt(
      async () => (inner = await this.guests.bulk.attempt(work, keeps)),
      () => !inner && keeps(),
    );
    return outer ?? inner;
  }

  override async empty(groups: readonly (readonly Table[])[], signal?: AbortSignal): Promise<void> {
    await this.guests.bulk.empty([groups.flat().filter(isGuest)], signal);
    await this.host.bulk.empty(
      groups.map((group) => group.filter((table) => !isGuest(table))).filter(({ length }) => length > 0),
      signal,
    );
  }

  override verify: BulkWriter['verify'] = (signal) => this.host.bulk.verify(signal);
  override withoutForeignKeyChecks: BulkWriter['withoutForeignKeyChecks'] = (work) =>
    this.host.bulk.withoutForeignKeyChecks(work);
  override load = (load: Load, signal?: AbortSignal) => this.of(load.table).load(load, signal);
  override loadTogether: BulkWriter['loadTogether'] = (loads, signal) =>
    this.of(itemAt(loads, 0).table).loadTogether(loads, signal);
  override deleteTogether: BulkWriter['deleteTogether'] = (...given) =>
    this.host.bulk.deleteTogether(...given);
  override update: BulkWriter['update'] = (table, ...rest) => this.of(table).update(table, ...rest);
  override countEqual: BulkWriter['countEqual'] = (table, ...rest) =>
    this.of(table).countEqual(table, ...rest);
  override checksLate = (table: Table) => this.of(table).checksLate?.(table) ?? false;
  override unlistedChild = async (table: Table) => this.of(table).unlistedChild?.(table);
  override advanceSequences = async (table: Table) => (await this.of(table).advanceSequences?.(table)) ?? [];
}

const isGuest = ({ file }: Table): boolean => file?.isGuest === true;

/** A source with legacy tables beside its own. Each table's work goes to the part that has it. */
export class CombinedSource implements Source {
  readonly address: string;
  readonly name: string;
  readonly engine: string;
  readonly readOnlyReason: string | undefined;
  readonly session: Source['session'];
  readonly tableDialect: Source['tableDialect'];
  readonly handOver: Source['handOver'];
  readonly selectAsCsv: Source['selectAsCsv'];
  readonly queryAsCsv: Source['queryAsCsv'];
  readonly bulk: BulkWriter;
  private combined: { parts: [Catalog, Catalog]; catalog: Catalog } | undefined;
  private readonly guestColumns = new WeakSet<Column>();

  constructor(
    private readonly host: Source,
    private readonly guests: FileSource,
  ) {
    ({
      address: this.address,
      name: this.name,
      engine: this.engine,
      readOnlyReason: this.readOnlyReason,
    } = host);
    ({ session: this.session, tableDialect: this.tableDialect, handOver: this.handOver } = host);
    this.selectAsCsv = host.selectAsCsv?.bind(host);
    const ownAsCsv = host.queryAsCsv?.bind(host);
    this.queryAsCsv =
      ownAsCsv &&
      ((query, ...rest) =>
        isGuest(query.table) ? guests.queryAsCsv(query, ...rest) : ownAsCsv(query, ...rest));
    this.bulk = new CombinedBulkWriter(host, guests);
  }

  partFor(table: Table): Source {
    return isGuest(table) ? this.guests : this.host;
  }

  async catalog(): Promise<Catalog> {
    const [own, others] = [await this.host.catalog(), await this.guests.catalog()];
    if (this.combined?.parts[0] === own && this.combined.parts[1] === others) return this.combined.catalog;
    // The database's own table of a name comes first.
    const added = others.tables.filter(
      ({ label }) =>
        !own.tables.some((table) => [table.label, `${table.schema}.${table.name}`].includes(label)),
    );
    for (const column of added.flatMap(({ columns }) => columns)) this.guestColumns.add(column);
    this.combined = {
      parts: [own, others],
      catalog: new Catalog([...own.tables, ...added], own.relationships, own.defaultSchema),
    };
    return this.combined.catalog;
  }

  refreshCatalog(): void {
    for (const part of [this.host, this.guests]) part.refreshCatalog();
  }

  estimateRows: Source['estimateRows'] = async (tables, signal) =>
    new Map([
      ...(await this.host.estimateRows(
        tables.filter((table) => !isGuest(table)),
        signal,
      )),
      ...(await this.guests.estimateRows(tables.filter(isGuest), signal)),
    ]);

  check: Source['check'] = (query) => this.partFor(query.table).check(query);
  describe: Source['describe'] = (query, ...rest) => this.partFor(query.table).describe(query, ...rest);
  page: Source['page'] = (query, ...rest) => this.partFor(query.table).page(query, ...rest);
  search: Source['search'] = (query, ...rest) => this.partFor(query.table).search(query, ...rest);
  count: Source['count'] = (query, ...rest) => this.partFor(query.table).count(query, ...rest);
  stream: Source['stream'] = (query, ...rest) => this.partFor(query.table).stream(query, ...rest);
  summarize: Source['summarize'] = (query, ...rest) => this.partFor(query.table).summarize(query, ...rest);
  commonValues: Source['commonValues'] = (query, ...rest) =>
    this.partFor(query.table).commonValues(query, ...rest);
  countBelow: Source['countBelow'] = (query, ...rest) => this.partFor(query.table).countBelow(query, ...rest);
  countMatches: Source['countMatches'] = (table, ...rest) => this.partFor(table).countMatches(table, ...rest);
  sampleValues: Source['sampleValues'] = (table, ...rest) => this.partFor(table).sampleValues(table, ...rest);
  reread: Source['reread'] = (table, row) => this.partFor(table).reread(table, row);
  lockRow: Source['lockRow'] = (table, row) => this.partFor(table).lockRow(table, row);
  insert: Source['insert'] = (table, values) => this.writing(table, (part) => part.insert(table, values));
  update: Source['update'] = (table, row, changes) =>
    this.writing(table, (part) => part.update(table, row, changes));
  delete: Source['delete'] = (table, row) => this.writing(table, (part) => part.delete(table, row));
  atomically: Source['atomically'] = (work, signal) => this.host.atomically(work, signal);
  provideTable: Source['provideTable'] = (table) => this.host.provideTable(table);
  append: Source['append'] = (table, rows) => this.host.append(table, rows);
  holdSnapshot: Source['holdSnapshot'] = () => this.host.holdSnapshot();
  blueprint: Source['blueprint'] = (tables) => this.host.blueprint(tables.filter((table) => !isGuest(table)));
  schemas: Source['schemas'] = () => this.host.schemas();
  recordsOf: Source['recordsOf'] = (table) => this.partFor(table).recordsOf?.(table);
  bindFile: Source['bindFile'] = (table, ...rest) =>
    this.partFor(table).bindFile?.(table, ...rest) ?? (() => undefined);

  private writing<T>(table: Table, work: (part: Source) => Promise<T>): Promise<T> {
    return isGuest(table) ? this.guests.atomically(() => work(this.guests)) : work(this.host);
  }

  valueFor(column: Column, text: string, previous?: Value): Value {
    return this.guestColumns.has(column)
      ? this.guests.valueFor(column, text)
      : this.host.valueFor(column, text, previous);
  }

  async countOrphans(relationship: Relationship, signal?: AbortSignal): Promise<number> {
    const { parent, child, childColumns } = relationship;
    if (isGuest(parent) === isGuest(child)) return this.partFor(child).countOrphans(relationship, signal);
    const link = linkTo('parent', relationship);
    let orphans = 0;
    for await (const rows of this.stream({ table: child }, signal)) {
      const keys: Row[] = rows
        .filter((row) => !valuesOf(row, childColumns).includes(null))
        .map((row) => keyFor(link, row));
      const whole = keys.filter((key) => !key.includes(null));
      const counts = await this.countMatches(parent, link.farColumns, whole, signal);
      orphans += keys.length - counts.filter((count) => count > 0).length;
    }
    return orphans;
  }

  get hasUncommitted(): boolean {
    return this.host.hasUncommitted || this.guests.hasUncommitted;
  }

  get lostTransactions(): number {
    return this.host.lostTransactions + this.guests.lostTransactions;
  }

  async commit(): Promise<void> {
    for (const part of [this.guests, this.host]) await part.commit();
  }

  async rollback(): Promise<void> {
    for (const part of [this.guests, this.host]) await part.rollback();
  }

  abandon(): void {
    for (const part of [this.guests, this.host]) part.abandon();
  }

  async close(): Promise<void> {
    for (const part of [this.guests, this.host]) await part.close();
  }
}
