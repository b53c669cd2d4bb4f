import { existsSync } from 'node:fs';
import { inField } from '../../../core/errors';
import type { Table } from '../../../core/table';
import { definitionNamed } from '../../../directory/definitions';
import type { TablePair } from '../../../directory/map-schemas';
import { openTarget, serverUrl, storableTarget, type Target } from '../../../engines/connections/connections';
import { planOf } from '../../../engines/definitions/plan';
import { relatedCatalog } from '../../../engines/definitions/related-catalog';
import { MapBench } from '../../../engines/mapping/map-bench';
import { dataTables } from '../../../engines/mapping/map-input';
import type { Source } from '../../../sources/source';
import type { Workspace } from '../workspace/workspace';

/** Where a map's tables are. What is blank is the database that is open. */
export interface Sides {
  file?: string | undefined;
  access?: string | undefined;
  /** What a new table map starts with. */
  firstPairs?: TablePair[] | undefined;
  /** In place of all of the source's tables, by their labels. */
  tables?: readonly string[] | undefined;
  database?: Target | undefined;
  /** The rows go to a file, or to a database that may not be there yet. */
  purpose?: 'file' | 'insert' | undefined;
}

export const targetIn = (address: string): Target | undefined =>
  address === '' ? undefined : storableTarget({ address });

/** Opens both sides, only to read, for as long as some work takes. */
export async function withBench<T>(
  workspace: Workspace,
  { file, access, tables: labels, database, purpose }: Sides,
  work: (bench: MapBench) => Promise<T>,
): Promise<T> {
  const opened: Source[] = [];
  const open = async (target: Target, field: string): Promise<Source> => {
    const { source } = await openTarget(target, {
      ...workspace.openOptions,
      readOnlyReason: 'A map only reads it.',
    }).catch((error: unknown) => {
      throw inField(field, error);
    });
    opened.push(source);
    return source;
  };
  try {
    workspace.source.refreshCatalog();
    const source = file ? await open(storableTarget({ address: file }), 'file') : workspace.source;
    const isMissing =
      purpose === 'insert' &&
      database &&
      !serverUrl(database.address) &&
      database.address.startsWith('/') &&
      !existsSync(database.address);
    const destination = isMissing
      ? undefined
      : database
        ? await open(database, 'database')
        : purpose === 'file'
          ? source
          : workspace.source;
    const catalog = await relatedCatalog(source);
    const byDefinition = access
      ? planOf(catalog, definitionNamed('access', access).definition).tables.map(({ table }) => table)
      : undefined;
    const tables: readonly Table[] =
      byDefinition ?? labels?.map((label) => catalog.table(label)) ?? dataTables(catalog);
    const destinations = destination && {
      catalog: destination === source ? catalog : await destination.catalog(),
      enforcesTypes: destination.session.dialect.enforcesTypes,
    };
    return await work(new MapBench(source, catalog, tables, destination, destinations));
  } finally {
    for (const source of opened) await source.close();
  }
}
