import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { itemAt, KinsetError } from '../../core/errors';
import { scratchFolder } from '../../core/scratch-folder';
import { namesOf, type Table } from '../../core/table';
import type { Task } from '../../core/task';
import { valueAt, valueText, type Row } from '../../core/value';
import { counted, listed } from '../../core/wording';
import { refuseIfDamaged } from '../../sources/archive/seal';
import { ExtractFile } from '../../sources/extract/extract-file';
import { openSource } from '../../sources/open-source';
import type { Source } from '../../sources/source';
import { actionLines, type ActionPlan } from '../actions/events';
import { destinationOf } from '../create/destination-names';
import type { Adjustment } from '../definitions/adjustments';
import { ControlFile } from '../insert/control-file';
import { insert, planInsert } from '../insert/insert';
import { withMaps, type InsertReport } from '../insert/insert-report';
import { loadedFile, type InsertRequest } from '../insert/insert-request';
import { loadingRequest, stageOf, writeMapped } from '../insert/mapped-insert';
import { sourceTable, tableMapOf } from '../mapping/map-rules';
import { extract } from '../subset/extract';
import { archive } from './archive';
import { marksIn, type Ranges } from './marks';
import { presenceIn, writeMissingRows, type IsRekeyed, type Presence } from './missing-rows';
import { hasSelection, selectionRequest } from './selection';
import { actionPlan } from './stored-actions';

const ACTIONS_FACT = 'actions';

/** A file on the way from the archive to the rows that are loaded. */
interface Stage {
  file: ExtractFile;
  marks: ReadonlyMap<Table, Ranges>;
  actions: ActionPlan | undefined;
  isRekeyed?: IsRekeyed;
}

/** Takes the rows that were asked for, with their children and parents. Gives the file that has them. */
async function select(
  archiveFile: ExtractFile,
  { restore = {}, control }: InsertRequest,
  scratch: string,
  task: Task,
): Promise<string> {
  const source = await openSource(archiveFile.path, {});
  const output = control === undefined ? scratch : (restore.subset ?? scratch);
  const { rows } = await (
    output === scratch
      ? extract(source, { ...selectionRequest(archiveFile, restore), output, replace: true }, task)
      : archive(
          source,
          { kind: 'archive', database: { address: archiveFile.path }, subset: restore, output, control },
          task,
        )
  ).finally(() => source.close());
  if (rows === 0)
    throw new KinsetError(
      `No row of ${restore.start ?? 'the start table'} in ${archiveFile.path} meets the condition.`,
      { field: 'where' },
    );
  return output;
}

/** A selection numbers its rows anew. Those that it took for their own sake count as marked, in a table that has marks. */
function marksInSelection(marks: Stage['marks'], { description }: ExtractFile): Map<Table, Ranges> {
  const marked = namesOf([...marks.keys()]);
  const own = description.taken.filter(
    ({ table, onlyAsParent }) => !onlyAsParent && marked.includes(table.name),
  );
  return new Map(
    own.map(({ table }) => [
      table,
      own.filter((each) => each.table === table).map(({ first, last }) => [first, last]),
    ]),
  );
}

/** A mapped file keeps the numbers of its rows. Its tables are in the order of their `origins`. */
function afterMaps(
  { file: unmapped, marks, actions }: Stage,
  file: ExtractFile,
  origins: readonly Table[],
): Stage {
  const pairs = file.description.catalog.tables.map((table, at) => ({ table, from: itemAt(origins, at) }));
  const tables = pairs.flatMap(({ table, from }) => {
    const own = actions?.tables[from.name];
    return own ? [[table.name, own] as const] : [];
  });
  return {
    file,
    marks: new Map(pairs.map(({ table, from }) => [table, marks.get(from) ?? []])),
    actions: actions && { ...actions, tables: Object.fromEntries(tables) },
    isRekeyed(table, number, key) {
      const from = itemAt(origins, file.description.catalog.tables.indexOf(table));
      const [row = []] = unmapped.rowsNumbered(from, [number]);
      const texts = (values: Row): string =>
        values
          .map((value) => valueText(value ?? '').trimEnd())
          .sort()
          .join('\0');
      const old = unmapped.description.catalog.keyOf(from).map(({ index }) => valueAt(row, index));
      return old.length === key.length && texts(old) !== texts(key);
    },
  };
}

export function restoreActions(
  file: ExtractFile,
  { restore = {}, maps = {} }: InsertRequest,
): ActionPlan | undefined {
  const map = tableMapOf(maps);
  const overrides = (table: Table) =>
    map?.tables.find(({ name }) => sourceTable(file.description.catalog, name, map.sourceSchema) === table)
      ?.actions ?? [];
  return actionPlan(file, 'REST', { choice: restore.actions, overrides, variables: restore.variables });
}

/** How the rows of a file that has been through the maps are to be loaded. */
async function loadingOf(source: Source, request: InsertRequest, file: ExtractFile): Promise<InsertRequest> {
  const loading = request.maps ? loadingRequest(request, file) : { ...request, file: file.path };
  if (Object.values(loading.tableDeletes ?? {}).includes(true))
    throw new KinsetError(
      'The table map empties a table first, which a restore never does. kinset archives load can.',
      { field: 'tableMap' },
    );
  if (request.restore?.unknown !== 'allow' || request.create) return loading;
  const catalog = await source.catalog();
  const missing = file.description.catalog.tables.filter((table) => !destinationOf(file, table, catalog));
  return {
    ...loading,
    tableModes: {
      ...loading.tableModes,
      ...Object.fromEntries(missing.map(({ label }) => [label, 'skip'] as const)),
    },
  };
}

async function stage(source: Source, request: InsertRequest, path: string, task: Task): Promise<void> {
  await refuseIfDamaged(request.file, task);
  const [selection, mapped, files] = [`${path}.selection`, `${path}.all`, new Array<ExtractFile>()];
  const open = (each: string): ExtractFile => itemAt(files, files.push(new ExtractFile(each)) - 1);
  try {
    const whole = open(request.file);
    let now: Stage = { file: whole, marks: marksIn(whole), actions: restoreActions(whole, request) };
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    if (hasSelection(request.restore ?? {})) {
      const file = open(await select(whole, request, selection, task));
      now = { ...now, file, marks: marksInSelection(now.marks, file) };
    }
    if (request.maps) {
      const origins = await writeMapped(source, now.file, request, mapped, task);
      now = afterMaps(now, open(mapped), origins);
    }
    const plan = await planInsert(source, now.file, await loadingOf(source, request, now.file), task);
    await writeMissingRows(
      source,
      plan,
      now,
      { path, facts: { [ACTIONS_FACT]: JSON.stringify(now.actions ?? null) } },
      task,
    );
  } finally {
    for (const file of files) file.close();
    for (const scratch of [selection, mapped]) rmSync(scratch, { force: true });
  }
}

function withPresence(report: InsertReport, presence: Presence): InsertReport {
  const present = presence.reduce((sum, { rows }) => sum + rows, 0);
  const differences = presence.flatMap(({ name, differing, example }) =>
    differing > 0
      ? `${name} has ${counted(differing, 'row')} that changed after being archived for deletion, and keeps ${differing > 1 ? 'them. The first:' : 'it:'} ${example}`
      : [],
  );
  return {
    ...{ ...report, present, rows: report.rows + present, findings: [...differences, ...report.findings] },
    tables: report.tables.map((table) => {
      const { rows = 0 } = presence.find(({ name }) => name === table.name) ?? {};
      return { ...table, present: rows, rows: table.rows + rows };
    }),
  };
}

function notesOn(
  { restore = {}, detailed }: InsertRequest,
  loading: InsertRequest,
  actions: ActionPlan | undefined,
): string[] {
  const skipped = Object.entries(loading.tableModes ?? {}).flatMap(([name, mode]) =>
    mode === 'skip' ? name : [],
  );
  const criteria = [
    { table: restore.start ?? 'the start table', where: restore.where },
    ...(restore.adjustments ?? []),
  ].flatMap((each: Adjustment) => {
    const text = each.predicate ? `${each.column ?? ''} ${each.predicate}` : each.where;
    return text ? `Criteria of ${each.table}: ${text}` : [];
  });
  return [
    ...(restore.unknown === 'allow' && skipped.length > 0 ? [`Passed over ${listed(skipped)}.`] : []),
    ...(detailed ? [...criteria, ...(actions ? actionLines(actions) : [])] : []),
  ];
}

/** An insert of the rows that the destination lacks. They are set aside first, and a restart goes on with those. */
export async function restore(source: Source, request: InsertRequest, task: Task): Promise<InsertReport> {
  const { control } = request;
  if (control !== undefined && source.readOnlyReason) throw new KinsetError(source.readOnlyReason);
  const folder = control === undefined ? scratchFolder() : undefined;
  const path = folder ? join(folder.path, 'missing') : loadedFile(request);
  let report: InsertReport | undefined;
  try {
    // The rows that were set aside are gone if the job was killed in its last moment. Looking again does no harm.
    if (control !== undefined && !existsSync(path)) rmSync(control, { force: true });
    if (control === undefined || !ControlFile.exists(control)) await stage(source, request, path, task);
    const missing = new ExtractFile(path);
    missing.close();
    const actions = (JSON.parse(missing.description.facts.get(ACTIONS_FACT) ?? 'null') ?? undefined) as
      ActionPlan | undefined;
    const [loading, maps] = [
      await loadingOf(source, request, missing),
      request.maps && stageOf(missing)?.report,
    ];
    report = await insert(source, loading, task, actions);
    const whole = withPresence(
      { ...report, warnings: [...report.warnings, ...notesOn(request, loading, actions)] },
      presenceIn(missing),
    );
    return maps ? withMaps(whole, request.file, maps) : { ...whole, file: request.file };
  } finally {
    folder?.remove();
    if (report?.stopped === null && report.discarded === 0) rmSync(path, { force: true });
  }
}
