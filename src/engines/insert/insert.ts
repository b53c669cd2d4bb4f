import type { Catalog } from '../../core/catalog';
import { Cancelled, KinsetError } from '../../core/errors';
import type { Table } from '../../core/table';
import type { Task } from '../../core/task';
import { counted, listed } from '../../core/wording';
import { DatabaseError } from '../../sources/database-error';
import { ExtractFile } from '../../sources/extract/extract-file';
import type { Source } from '../../sources/source';
import type { ActionPlan } from '../actions/events';
import { canBeMade, createObject, missingObjects, tryToCreate, type Creation } from '../create/create';
import { planCreation, type PlannedObject } from '../create/creation-plan';
import { destinationOf } from '../create/destination-names';
import { relatedCatalog } from '../definitions/related-catalog';
import { legacyNamesakes } from '../legacy/legacy-tables';
import { keysOf, keysOfFile, mixingWarning, noteKeys } from '../mapping/fingerprints';
import { ControlFile } from './control-file';
import { checkEmptying, emptyTables } from './emptying';
import { insertReport, trialReport, type InsertReport } from './insert-report';
import { isEmptied, type InsertRequest, type Mode } from './insert-request';
import { Loader } from './loader';
import { Pairing } from './pairing';

/** What an insert has to work with once its request has been checked against the file and the destination. */
export interface InsertPlan {
  file: ExtractFile;
  catalog: Catalog;
  modes: ReadonlyMap<Table, Mode>;
  pairings: Pairing[];
  toCreate: PlannedObject[];
  warnings: string[];
}

function modesOf(
  { description: { catalog } }: ExtractFile,
  { mode, tableModes = {} }: InsertRequest,
): Map<Table, Mode> {
  const own = new Map(Object.entries(tableModes).map(([name, each]) => [catalog.table(name), each]));
  return new Map(
    catalog.tables.flatMap((table) => {
      const chosen = own.get(table) ?? mode;
      return chosen === 'skip' ? [] : [[table, chosen] as const];
    }),
  );
}

function pair(
  file: ExtractFile,
  request: InsertRequest,
  source: Source,
  catalog: Catalog,
  mustExist = false,
): Pairing[] {
  return [...modesOf(file, request)].flatMap(([from, mode]) => {
    const to = destinationOf(file, from, catalog);
    const pairing =
      to && new Pairing(file, from, to, mode, source, catalog, request.tableMethods?.[from.label]);
    if (mustExist && !to && file.lastRow(from) > 0)
      throw new KinsetError(`${source.name} no longer has the table ${from.label}.`);
    if (file.lastRow(from) > 0) pairing?.check();
    return pairing ?? [];
  });
}

const emptiedOf = (pairings: readonly Pairing[], request: InsertRequest): Table[] =>
  pairings.flatMap(({ from, to }) => (isEmptied(request, from) ? to : []));

/** All that can be found wrong before anything is changed. */
export async function planInsert(
  source: Source,
  file: ExtractFile,
  request: InsertRequest,
  task: Task,
): Promise<InsertPlan> {
  const { create, extras = [], rowLimit } = request;
  const [modes, catalog] = [modesOf(file, request), await relatedCatalog(source)];
  const rows = rowLimit ? [...modes.keys()].reduce((sum, table) => sum + file.rowCount(table), 0) : 0;
  if (rowLimit && rows > rowLimit)
    throw new KinsetError(
      `The file has ${counted(rows, 'row')}, which is more than the limit of ${rowLimit}.`,
    );
  if (catalog.defaultSchema === '')
    throw new KinsetError(
      'The destination has no default schema. Name a database in its URL, or use --schema.',
    );
  const missing = [...modes.keys()]
    .filter((table) => !destinationOf(file, table, catalog) && file.lastRow(table) > 0)
    .map(({ label }) => label);
  if (missing.length > 0 && !create)
    throw new KinsetError(
      [
        `${source.name} has no table ${listed(missing, 'or')}. Have the missing tables created (--create).`,
        ...legacyNamesakes(missing),
      ].join(' '),
      { field: 'create' },
    );
  if ([...modes].some(([table, mode]) => mode === 'update' && isEmptied(request, table)))
    throw new KinsetError('Once the tables are emptied there is nothing to update.', { field: 'mode' });

  const pairings = pair(file, request, source, catalog);
  const emptied = emptiedOf(pairings, request);
  await checkEmptying(source, catalog, emptied, task);
  const keys = keysOfFile(file.description);
  const outside =
    request.database.schema === undefined
      ? []
      : pairings.filter(({ to }) => to.schema !== catalog.defaultSchema).map(({ to }) => to.label);
  if (outside.length > 0) {
    throw new KinsetError(
      `The schema ${catalog.defaultSchema} takes only the tables of the default schema, and ${listed(outside)} would be changed outside it. Skip those (--table-mode), or name the schema in the URL if that is meant.`,
      { field: 'schema' },
    );
  }
  if (create) task.progress('Working out the tables');
  const isLoaded = ({ kind, tables }: PlannedObject): boolean =>
    tables[kind === 'relationship' || kind === 'view' ? 'every' : 'some'](
      (table) => modes.has(table) || destinationOf(file, table, catalog),
    );
  const wanted = create
    ? missingObjects(planCreation(file, source, catalog), extras, true).filter(isLoaded)
    : [];
  return {
    file,
    catalog,
    modes,
    pairings,
    toCreate: wanted.filter(canBeMade),
    warnings: [
      ...legacyNamesakes(missing),
      ...wanted.flatMap(({ notes }) => notes),
      ...(keys.length > 0 ? mixingWarning(source.name, await keysOf(source, emptied), keys) : []),
    ],
  };
}

/** The first object of the list may have been made by a run that ended before it could say so. */
async function createAll(
  source: Source,
  control: ControlFile,
  stage: 'before' | 'after',
  task: Task,
  isResumed: boolean,
): Promise<void> {
  const { facts } = control;
  for (const [index, creation] of facts[stage].entries()) {
    const given = [source, creation, task, isResumed && index === 0] as const;
    const problem =
      creation.kind === 'table'
        ? await createObject(...given).then(() => undefined)
        : await tryToCreate(...given);
    control.update({
      [stage]: facts[stage].slice(1),
      ...(problem
        ? { findings: [...facts.findings, problem] }
        : { created: [...facts.created, `${creation.kind} ${creation.name}`] }),
    });
  }
}

function startControl(path: string, { file, toCreate, warnings }: InsertPlan): ControlFile {
  const staged = (isAfter: boolean): Creation[] =>
    toCreate
      .filter(({ isAfterRows }) => isAfterRows === isAfter)
      .map(({ kind, name, statements, definition }) => ({ kind, name, statements, definition }));
  return new ControlFile(path, {
    fingerprint: file.fingerprint,
    before: staged(false),
    after: staged(true),
    created: [],
    warnings,
    findings: [],
  });
}

async function runInsert(
  source: Source,
  file: ExtractFile,
  request: InsertRequest,
  path: string,
  watcher: Task,
  actions: ActionPlan | undefined,
): Promise<InsertReport> {
  const startedAt = performance.now();
  let activity = '';
  const task: Task = {
    signal: watcher.signal,
    progress: (label, ...amounts) => watcher.progress((activity = label), ...amounts),
  };
  if (source.readOnlyReason) throw new KinsetError(source.readOnlyReason);
  const isResumed = ControlFile.exists(path);
  const control = isResumed
    ? new ControlFile(path)
    : startControl(path, await planInsert(source, file, request, task));
  try {
    if (control.facts.fingerprint !== file.fingerprint)
      throw new KinsetError(`${file.path} has changed since the job began, so the job cannot go on.`);
    await createAll(source, control, 'before', task, isResumed);
    const catalog = await relatedCatalog(source);
    const pairings = pair(file, request, source, catalog, true);
    const emptied = emptiedOf(pairings, request);
    const sequences = [];
    let stoppedBy: KinsetError | undefined;
    try {
      if (emptied.length > 0 && !control.facts.deleted)
        control.update({ deleted: await emptyTables(source, catalog, emptied, task) });
      const loaded = pairings.flatMap(({ from, to }) => (file.lastRow(from) > 0 ? to : []));
      const unnoted = await noteKeys(source, keysOfFile(file.description), loaded, emptied);
      if (unnoted.length > 0)
        control.update({ warnings: [...new Set([...control.facts.warnings, ...unnoted])] });
      const loader = new Loader(source, catalog, pairings, control, request, task);
      await loader.settleIntent();
      // A restart goes on where the rows end. Only when there are none left is a further run a retry.
      const isThrough = pairings.every(({ from }) => control.reached(from.name) >= file.lastRow(from));
      await loader.run(isResumed && isThrough && control.facts.after.length === 0, actions);
      for (const { from, to } of pairings)
        if (file.lastRow(from) > 0) sequences.push(...((await source.bulk.advanceSequences?.(to)) ?? []));
      await createAll(source, control, 'after', task, isResumed);
    } catch (error) {
      if (!(error instanceof KinsetError)) throw error;
      const isPlaceless = error instanceof DatabaseError && activity !== '';
      stoppedBy = task.signal.aborted
        ? new Cancelled('Stopped.')
        : isPlaceless
          ? new KinsetError(`${activity}: ${error.message}`)
          : error;
      await source.bulk.end('rollback').catch(() => undefined);
    }
    return insertReport({
      request,
      destination: source.name,
      pairings,
      control,
      sequences,
      stoppedBy,
      seconds: (performance.now() - startedAt) / 1000,
    });
  } finally {
    control.close();
  }
}

/** With a control file that exists already, this is a restart or a retry. A run that stops early still gives a report. */
export async function insert(
  source: Source,
  request: InsertRequest,
  task: Task,
  actions?: ActionPlan,
): Promise<InsertReport> {
  const file = new ExtractFile(request.file);
  try {
    if (request.control !== undefined)
      return await runInsert(source, file, request, request.control, task, actions);
    return await trialReport(source, request, await planInsert(source, file, request, task), task);
  } finally {
    file.close();
  }
}
