import { Cancelled, blamingField, inField, KinsetError } from '../../core/errors';
import type { Table } from '../../core/table';
import type { Task } from '../../core/task';
import type { Row } from '../../core/value';
import type { Blueprint } from '../../sources/blueprint';
import { NO_CRITERIA, type Query } from '../../sources/query';
import type { LineSink, Source } from '../../sources/source';
import { relatedCatalog } from '../definitions/related-catalog';
import { dataTables, rowsFrom, type MapInput } from '../mapping/map-input';
import { Limiter, type Limits } from '../records/input-limits';
import type { Selecting } from '../records/selected-rows';
import { isOneTable, type ConvertRequest } from './convert-request';

export interface ConvertInput extends MapInput {
  /** Writes a table as CSV or JSON Lines and counts its rows, where the source can do that faster than they can be read. */
  asLines(table: Table, isJson: boolean, sink: LineSink): Promise<number | undefined>;
}

/** For the tables that have a filter, limits or a delete mark of their own. */
async function selectionsOf(
  source: Source,
  tables: readonly Table[],
  filter: string,
  limits: Limits,
): Promise<Map<Table, Selecting>> {
  const selections = new Map<Table, Selecting>();
  for (const table of tables) {
    const records = table.file && (await source.recordsOf?.(table));
    if (
      filter === '' &&
      !Object.values(limits).some(Boolean) &&
      !records?.description.definition?.aliases.length
    )
      continue;
    const scope = (await import('../records/selected-rows')).scopeFor(table.columns, records?.description);
    new Limiter(limits).takes();
    try {
      selections.set(table, {
        name: table.label,
        scope,
        records,
        limits,
        filter: filter === '' ? undefined : scope.filter(filter),
      });
    } catch (error) {
      throw error instanceof KinsetError
        ? new KinsetError(`In the filter: ${error.message}`, { field: 'filter' })
        : error;
    }
  }
  return selections;
}

async function* selected(batches: AsyncIterable<Row[]>, selecting: Selecting): AsyncGenerator<Row[]> {
  const { selectedRows } = await import('../records/selected-rows');
  for await (const rows of selectedRows(batches, selecting)) yield rows.map((row) => row.slice(0, -1));
}

export async function convertInput(
  source: Source,
  { table: name, where = '', sort, format, filter = '', limits = {} }: Partial<ConvertRequest>,
  task: Task,
): Promise<ConvertInput> {
  const { description } = source;
  const catalog = await relatedCatalog(source);
  const tables =
    name !== undefined
      ? [blamingField('table', () => catalog.table(name))]
      : description
        ? catalog.tables
        : dataTables(catalog);
  const [first] = tables;
  const unreadable =
    name === undefined
      ? catalog.tables.find(({ file, unusableReason }) => file && !file.isGuest && unusableReason)
      : undefined;
  if (unreadable) throw new KinsetError(unreadable.unusableReason ?? '');
  if (where + filter !== '' && tables.length > 1)
    throw new KinsetError('A condition is on one table, so name that too (--table).', { field: 'table' });
  if (first?.unusableReason) throw new KinsetError(first.unusableReason, { field: 'table' });
  const keepsRecordNumbers = format !== undefined && isOneTable(format) && tables.every(({ file }) => file);
  const isNumbered = keepsRecordNumbers || (description !== undefined && !sort);
  const queryFor = (table: Table): Query => ({
    table,
    // Each heir is among the tables itself.
    withoutHeirs: name === undefined,
    criteria: where !== '' && table === first ? { ...NO_CRITERIA, where } : undefined,
    sort:
      description && isNumbered && table.locator ? [{ column: table.locator, descending: false }] : undefined,
  });
  if (first && where !== '') {
    await source.check(queryFor(first)).catch((error: unknown) => {
      throw error instanceof KinsetError && !(error instanceof Cancelled)
        ? inField('where', new KinsetError(`In the condition: ${error.message}`, error))
        : error;
    });
  }
  // A server's values are not stored in an extract as they are to be written.
  const selections = await selectionsOf(source, tables, filter, limits);
  const asCsv =
    description?.blueprint.enforcesTypes || selections.size > 0 ? undefined : source.queryAsCsv?.bind(source);
  const virtual = catalog.tables.filter(({ ofModule }) => ofModule === 'virtual' && name === undefined);
  let blueprint: Promise<Blueprint> | undefined;
  return {
    ...{ name: source.name, catalog, tables, description, isNumbered },
    warnings: virtual.map(
      ({ label }) => `The virtual table ${label} is left out. It is written only if it is named.`,
    ),
    async asLines(table, isJson, sink) {
      if (!isJson) return asCsv?.(queryFor(table), sink, task.signal);
      const records =
        where === '' && selections.size === 0 && table.file ? await source.recordsOf?.(table) : undefined;
      return records?.writeLines(true, sink, task.signal);
    },
    blueprint: () => (blueprint ??= source.blueprint(tables)),
    rows(table) {
      const [rows, selecting] = [rowsFrom(source, queryFor(table), task.signal), selections.get(table)];
      return selecting ? selected(rows, selecting) : rows;
    },
    count: (table) => source.count(queryFor(table), {}, task.signal),
  };
}
