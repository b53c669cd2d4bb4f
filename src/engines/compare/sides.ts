import { join } from 'node:path';
import type { Catalog } from '../../core/catalog';
import { blamingField, Cancelled, inField, KinsetError } from '../../core/errors';
import { sameName } from '../../core/names';
import { scratchFolder } from '../../core/scratch-folder';
import type { Table } from '../../core/table';
import type { Task } from '../../core/task';
import type { CompareSide } from '../../directory/compare-schema';
import { definitionNamed } from '../../directory/definitions';
import { NO_CRITERIA, type Query } from '../../sources/query';
import type { OpenOptions, Source } from '../../sources/source';
import { openTarget, serverUrl } from '../connections/connections';
import { planOf } from '../definitions/plan';
import { relatedCatalog } from '../definitions/related-catalog';
import { dataTables } from '../mapping/map-input';
import { looselyNamed } from './column-pairs';
import type { SideIndex } from './meaning';

/** One source of a comparison, opened only to be read. */
export interface Side {
  source: Source;
  catalog: Catalog;
  /** Those that it offers to be paired. */
  tables: readonly Table[];
  /** Those that its access definition only refers to. */
  references: readonly string[];
  /** The tables whose types were detected from their values. */
  guessed: ReadonlySet<Table>;
  settings: CompareSide;
  name: string;
  engine: string;
  close(): Promise<void>;
}

export const queryOf = ({ settings: { where } }: Side, table: Table): Query => ({
  table,
  withoutHeirs: true,
  criteria: where === '' ? undefined : { ...NO_CRITERIA, where },
});

/** A file has one table, so a name for another must be meant for the other source. */
function soleFile(catalog: Catalog): Table | undefined {
  const [sole, other] = dataTables(catalog);
  return sole?.file && !other ? sole : undefined;
}

async function described(
  source: Source,
  settings: CompareSide,
  number: number,
): Promise<Omit<Side, 'close'>> {
  if (source.comparison)
    throw new KinsetError(`${source.name} is a compare file, which is not compared again.`);
  const [catalog, { access, table, where }] = [await relatedCatalog(source), settings];
  const planned =
    access === '' ? undefined : planOf(catalog, definitionNamed('access', access).definition).tables;
  const tables =
    table !== ''
      ? [
          blamingField(
            `table${number}`,
            () =>
              catalog.find(table) ??
              soleFile(catalog) ??
              looselyNamed(catalog.tables, table) ??
              catalog.table(table),
          ),
        ]
      : (planned?.map((each) => each.table) ?? (source.description ? catalog.tables : dataTables(catalog)));
  const unreadable = (
    table === '' ? catalog.tables.filter(({ file }) => file && !file.isGuest) : tables
  ).find(({ unusableReason }) => unusableReason);
  if (unreadable) throw new KinsetError(unreadable.unusableReason ?? '');
  if (where !== '' && tables.length > 1 && number === 1)
    throw new KinsetError('A condition is on one table, so name that too (--table).', {
      field: `table${number}`,
    });
  const guessed = new Set<Table>();
  for (const each of tables.filter(({ file }) => file?.path !== undefined)) {
    const { from = '' } = (await source.recordsOf?.(each))?.file.reading ?? {};
    if (['csv', 'jsonl'].includes(from)) guessed.add(each);
  }
  const references = planned?.flatMap(({ entry, table: own }) => (entry.reference ? own.label : [])) ?? [];
  const side = {
    source,
    catalog,
    tables,
    references,
    guessed,
    settings,
    name: source.name,
    engine: source.engine,
  };
  return side;
}

export async function checkCondition(side: Side, table: Table, number: number): Promise<void> {
  if (side.settings.where === '') return;
  await side.source.check(queryOf(side, table)).catch((error: unknown) => {
    if (!(error instanceof KinsetError) || error instanceof Cancelled) throw error;
    throw inField(
      `where${number}`,
      new KinsetError(`In the condition for source ${number}: ${error.message}`, error),
    );
  });
}

/** With an access definition it has that one's tables, but still all of their rows. */
export async function openSide(settings: CompareSide, index: SideIndex, options: OpenOptions): Promise<Side> {
  // One definition may serve a server and a file, which has no schemas.
  const target = {
    address: settings.open,
    schema: (serverUrl(settings.open) && settings.schema) || undefined,
  };
  const { source } = await openTarget(target, {
    ...options,
    readOnlyReason: 'A comparison only reads.',
  }).catch((error: unknown) => {
    throw inField(`open${index + 1}`, error);
  });
  try {
    return { ...(await described(source, settings, index + 1)), close: () => source.close() };
  } catch (error) {
    await source.close();
    throw error;
  }
}

/** The rows that a side's access definition takes, as a temporary extract. The side itself is closed. */
export async function extractedSide(side: Side, task: Task): Promise<Side> {
  const { access, open, table } = side.settings;
  if (access === '') return side;
  const [{ extract }, folder] = [await import('../subset/extract'), scratchFolder()];
  const output = join(folder.path, 'rows.kx');
  try {
    await extract(
      side.source,
      { kind: 'extract', database: { address: open }, definition: access, output },
      task,
    );
    const own = await openSide({ ...side.settings, open: output, schema: '', access: '' }, 0, {});
    await side.close();
    return {
      ...own,
      ...{ name: side.name, engine: side.engine, references: side.references, settings: side.settings },
      tables: own.tables.filter(({ label }) => table === '' || sameName(label, table)),
      close: () => own.close().finally(folder.remove),
    };
  } catch (error) {
    folder.remove();
    throw error;
  }
}
