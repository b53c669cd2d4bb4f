import { existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { KinsetError } from '../../core/errors';
import { OutputFile } from '../../core/output-file';
import { isUnique, type Table } from '../../core/table';
import type { Task } from '../../core/task';
import { ExtractFile, withExtract } from '../../sources/extract/extract-file';
import type { Source } from '../../sources/source';
import { keysOfFile, mixingWarning } from '../mapping/fingerprints';
import { labelOf, type KeySet } from '../mapping/key-sets';
import { fileInput } from '../mapping/map-input';
import type { PlanOptions } from '../mapping/map-plan';
import { mapReport, type MapReport } from '../mapping/map-report';
import { writeMappedFile } from '../mapping/mapped-file';
import type { Mapper } from '../mapping/mapper';
import { openMapper, placeAt } from '../mapping/open-mapper';
import type { TablePlan } from '../mapping/table-plan';
import { ControlFile } from './control-file';
import { insert } from './insert';
import { withMaps, type InsertReport } from './insert-report';
import { loadedFile, type InsertRequest, type Mode } from './insert-request';

// The rows go through their maps into a file, and that is what is loaded. So a restart or a retry meets the same values,
// random ones too, and the record of discards has no others.

const STAGE_FACT = 'stage';

/** What a restart needs to know of the first run's maps. */
interface Stage {
  /** The fingerprint of the file that was mapped. */
  origin: string;
  report: MapReport;
  /** For each table of the mapped file, in its order. */
  tables: { mode: Mode; deleteFirst: boolean; method: 'auto' | 'key' | 'scan' }[];
}

export function stageOf({ description }: ExtractFile): Stage | undefined {
  return JSON.parse(description.facts.get(STAGE_FACT) ?? 'null') as Stage | undefined;
}

export function settingsFor(request: InsertRequest, { from, rule }: TablePlan): Stage['tables'][number] {
  const own = Object.entries(request.tableModes ?? {}).find(
    ([name]) => name.toLowerCase() === from.label.toLowerCase(),
  )?.[1];
  return {
    mode: (own === 'skip' ? undefined : own) ?? rule?.mode ?? request.mode,
    deleteFirst: rule?.deleteFirst ?? request.deleteFirst ?? false,
    method: rule?.method ?? 'auto',
  };
}

/** A new key that the destination has would hang the row's children on a stranger. */
function takenKeys(destination: Source, request: InsertRequest, task: Task): PlanOptions['takenKeys'] {
  return ({ table, plan, isRepeatable }: KeySet) => {
    const isNewKey = plan.entry?.propagates !== undefined || !isRepeatable;
    if (
      !isNewKey ||
      table.isAlike ||
      settingsFor(request, table).deleteFirst ||
      !isUnique(table.to, [plan.to])
    )
      return undefined;
    return async (keys) =>
      (
        await destination.countMatches(
          table.to,
          [plan.to],
          keys.map((key) => [key]),
          task.signal,
        )
      ).map((count) => count > 0);
  };
}

function check({ plan }: Mapper, destination: Source, request: InsertRequest, file: ExtractFile): void {
  const updated = plan.tables
    .filter((table) => settingsFor(request, table).mode !== 'insert')
    .map(({ from }) => from);
  for (const { origin, members, isRepeatable, plan: own } of plan.carriers.map(({ set }) => set)) {
    if (
      (own.entry?.propagates || !isRepeatable) &&
      [origin, ...members].some(({ table }) => updated.includes(table))
    )
      throw new KinsetError(
        `${labelOf(origin)} gets new keys, which no update could find. Insert the rows, or use MASK, whose keys are the same in every run.`,
        { field: 'mode' },
      );
  }
  const missing = plan.tables.find(({ isAlike, from }) => isAlike && file.lastRow(from) > 0);
  if (missing && !request.create)
    throw new KinsetError(
      `${destination.name} has no table ${missing.to.label}. Have the missing tables created (--create).`,
      { field: 'create' },
    );
}

/** All that can be found wrong with the maps before a row is read. The caller closes the mapper. */
export async function insertMapper(
  destination: Source,
  file: ExtractFile,
  request: InsertRequest,
  task: Task,
): Promise<Mapper> {
  const { maps, tableModes = {} } = request;
  const input = fileInput(file, basename(file.path));
  const places = [
    ...(maps?.reference ? [placeAt(maps.reference)] : []),
    destination,
    placeAt({ address: file.path }),
  ];
  const total = input.tables.reduce((sum, table) => sum + file.originOf(table).rowCount, 0);
  const modes = Object.entries(tableModes).map(([name, mode]) => ({
    table: input.catalog.table(name),
    mode,
  }));
  const mapper = await openMapper(
    input,
    request,
    { task, names: { source: input.name, target: destination.name }, places, total },
    async () => ({
      destinations: {
        catalog: await destination.catalog(),
        enforcesTypes: destination.session.dialect.enforcesTypes,
      },
      skipped: modes.flatMap(({ table, mode }) => (mode === 'skip' ? table : [])),
      takenKeys: takenKeys(destination, request, task),
    }),
  );
  try {
    check(mapper, destination, request, file);
    return mapper;
  } catch (error) {
    await mapper.close();
    throw error;
  }
}

/** Gives the tables of the file that those of the mapped one come from. */
export async function writeMapped(
  destination: Source,
  file: ExtractFile,
  request: InsertRequest,
  path: string,
  task: Task,
): Promise<Table[]> {
  const mapper = await insertMapper(destination, file, request, task);
  const earlierKeys = keysOfFile(file.description);
  const facts = (): Record<string, string> => {
    const report = mapReport(mapper, request.maps?.detailed);
    report.warnings.push(
      ...mixingWarning(mapper.input.name, earlierKeys, [report.keyFingerprint ?? []].flat()),
    );
    const staged: Stage = {
      origin: file.fingerprint,
      report,
      tables: mapper.plan.tables.map((table) => settingsFor(request, table)),
    };
    return { [STAGE_FACT]: JSON.stringify(staged) };
  };
  let output;
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    output = new OutputFile(path, true);
    await writeMappedFile(mapper, {
      paths: { temporary: output.temporaryPath, shown: path },
      earlierKeys,
      facts,
      taken: file.description.taken,
    });
    output.finish();
    return mapper.plan.tables.map(({ from }) => from);
  } finally {
    output?.discard();
    await mapper.close();
  }
}

/** The request that loads a mapped file as the maps' own request wanted. */
export function loadingRequest(request: InsertRequest, mapped: ExtractFile): InsertRequest {
  const { tables = [] } = stageOf(mapped) ?? {};
  const byTable = <Name extends keyof Stage['tables'][number]>(name: Name) =>
    Object.fromEntries(
      mapped.description.catalog.tables.flatMap(({ label }, index) =>
        tables[index] ? [[label, tables[index][name]] as const] : [],
      ),
    );
  return {
    ...request,
    maps: undefined,
    file: mapped.path,
    tableModes: byTable('mode'),
    tableDeletes: byTable('deleteFirst'),
    tableMethods: byTable('method'),
  };
}

/** Does some work with the request that loads a mapped copy of a file, and removes that unless the work wants it kept. */
async function withMappedFile<T>(
  destination: Source,
  request: InsertRequest,
  task: Task,
  work: (loading: InsertRequest, report: MapReport) => Promise<T>,
  keeps: (result: T | undefined) => boolean = () => false,
): Promise<T> {
  const { control } = request;
  const folder = control === undefined ? mkdtempSync(join(tmpdir(), 'kinset-')) : undefined;
  const path = folder === undefined ? loadedFile(request) : join(folder, 'mapped');
  const file = new ExtractFile(request.file);
  let result: T | undefined;
  try {
    if (control === undefined || !ControlFile.exists(control))
      await writeMapped(destination, file, request, path, task);
    else if (!existsSync(path))
      throw new KinsetError(`The mapped rows of this job are gone (${path}), so it cannot go on.`);
    const mapped = withExtract(path, (opened) => opened);
    const staged = stageOf(mapped);
    if (staged?.origin !== file.fingerprint)
      throw new KinsetError(`${file.path} has changed since the job began, so the job cannot go on.`);
    return (result = await work(loadingRequest(request, mapped), staged.report));
  } finally {
    file.close();
    if (!keeps(result)) rmSync(folder ?? path, { recursive: true, force: true });
  }
}

export function insertMapped(
  destination: Source,
  request: InsertRequest,
  task: Task,
  run = (loading: InsertRequest) => insert(destination, loading, task),
): Promise<InsertReport> {
  const { control } = request;
  const isNeeded = (report: InsertReport | undefined): boolean =>
    control !== undefined &&
    existsSync(control) &&
    (report?.stopped !== null || report.discarded > (report.maps?.discarded ?? 0));
  const load = async (loading: InsertRequest, maps: MapReport): Promise<InsertReport> =>
    withMaps(await run(loading), request.file, maps);
  if (control !== undefined && destination.readOnlyReason) throw new KinsetError(destination.readOnlyReason);
  return withMappedFile(destination, request, task, load, isNeeded);
}
