import { Cancelled, blamingField, inField, KinsetError } from '../../core/errors';
import type { Table } from '../../core/table';
import type { Task } from '../../core/task';
import type { Blueprint } from '../../sources/blueprint';
import { NO_CRITERIA, type Query } from '../../sources/query';
import type { LineSink, Source } from '../../sources/source';
import { relatedCatalog } from '../definitions/related-catalog';
import { dataTables, rowsFrom, type MapInput } from '../mapping/map-input';
import type { ConvertRequest } from './convert-request';

export interface ConvertInput extends MapInput {
  /** Where the source can write a table as CSV faster than its rows can be read. */
  asCsv: ((table: Table, sink: LineSink) => Promise<number>) | undefined;
}

export async function convertInput(
  source: Source,
  { table: name, where = '', sort }: Pick<ConvertRequest, 'table' | 'where' | 'sort'>,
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
  if (where !== '' && tables.length > 1)
    throw new KinsetError('A condition is on one table, so name that too (--table).', { field: 'table' });
  if (first?.unusableReason) throw new KinsetError(first.unusableReason, { field: 'table' });
  const isNumbered = description !== undefined && !sort;
  const queryFor = (table: Table): Query => ({
    table,
    // Each heir is among the tables itself.
    withoutHeirs: name === undefined,
    criteria: where !== '' && table === first ? { ...NO_CRITERIA, where } : undefined,
    sort: isNumbered && table.locator ? [{ column: table.locator, descending: false }] : undefined,
  });
  if (first && where !== '') {
    await source.check(queryFor(first)).catch((error: unknown) => {
      throw error instanceof KinsetError && !(error instanceof Cancelled)
        ? inField('where', new KinsetError(`In the condition: ${error.message}`, error))
        : error;
    });
  }
  // A server's values are not stored in an extract as they are to be written.
  const asCsv = description?.blueprint.enforcesTypes ? undefined : source.queryAsCsv?.bind(source);
  const virtual = catalog.tables.filter(({ ofModule }) => ofModule === 'virtual' && name === undefined);
  let blueprint: Promise<Blueprint> | undefined;
  return {
    ...{ name: source.name, catalog, tables, description, isNumbered },
    warnings: virtual.map(
      ({ label }) => `The virtual table ${label} is left out. It is written only if it is named.`,
    ),
    asCsv: asCsv && ((table, sink) => asCsv(queryFor(table), sink, task.signal)),
    blueprint: () => (blueprint ??= source.blueprint(tables)),
    rows: (table) => rowsFrom(source, queryFor(table), task.signal),
    count: (table) => source.count(queryFor(table), {}, task.signal),
  };
}
