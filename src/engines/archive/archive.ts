import { existsSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { Cancelled, KinsetError } from '../../core/errors';
import { sync } from '../../core/output-file';
import type { Table } from '../../core/table';
import type { Task } from '../../core/task';
import { counted } from '../../core/wording';
import { label, refuseIfDamaged, seal } from '../../sources/archive/seal';
import type { TakenRows } from '../../sources/extract/description';
import { withExtract, type ExtractFile } from '../../sources/extract/extract-file';
import { readHeader } from '../../sources/extract/format';
import type { Source } from '../../sources/source';
import { actionLines, PHASES } from '../actions/events';
import { adjustedTable } from '../definitions/adjustments';
import type { Plan } from '../definitions/plan';
import { ControlFile } from '../insert/control-file';
import { extract, type Finisher } from '../subset/extract';
import type { ExtractRequest } from '../subset/extract-request';
import { cascadeWarnings, checkArchiveOutput, checkArchivePlan, isDefined } from './archive-checks';
import { archiveReport, reportOf, untouched, type ArchiveReport } from './archive-report';
import { deletionAfter, type ArchiveRequest } from './archive-request';
import { changeCollection } from './collections';
import { deleteArchived } from './delete';
import { checkDeletable } from './delete-checks';
import { writeDuplicate } from './duplicate';
import { runExtractActions } from './extract-actions';
import { MARKS_FACT, marksIn, merged, rowsIn, type Ranges } from './marks';
import { register } from './registry';
import { retainedUntil, RETENTION_FACT } from './retention';
import { selectionRequest } from './selection';
import { actionPlan } from './stored-actions';
import { criteriaLines } from './stored-definition';

const JOB_FACT = 'job';

export function asExtract(request: ArchiveRequest): ExtractRequest {
  const { subset, database, output, replace } = request;
  if (!subset) return { ...request, kind: 'extract' };
  if (
    !subset.where &&
    !subset.rowList &&
    !subset.adjustments?.some(({ where, predicate }) => where ?? predicate)
  )
    throw new KinsetError('A subset needs criteria.', { field: 'where' });
  return { ...withExtract(database.address, (file) => selectionRequest(file, subset)), output, replace };
}

/** A definition marks whole tables. Otherwise it is the start rows and their descendants, unless a table's flag was set. */
function marksFor(
  request: ArchiveRequest,
  { tables, catalog, definition }: Plan,
  taken: readonly TakenRows[],
): Map<Table, Ranges> {
  const flags = new Map<Table, boolean | undefined>(
    isDefined(request) ? tables.map(({ table, entry }) => [table, entry.deleteAfterArchive]) : [],
  );
  for (const { table, deleteAfterArchive } of request.adjustments ?? [])
    if (deleteAfterArchive !== undefined)
      flags.set(adjustedTable(catalog, definition, table), deleteAfterArchive);
  const marked = taken.filter(
    ({ table, onlyAsParent }) => flags.get(table) ?? (request.deletion && !onlyAsParent),
  );
  return new Map(
    marked.map(({ table }) => [
      table,
      merged(marked.filter((each) => each.table === table).map(({ first, last }) => [first, last])),
    ]),
  );
}

async function write(source: Source, request: ArchiveRequest, task: Task): Promise<ArchiveReport> {
  const { output, group = '', description = '', control = '', rowLimit, without = [] } = request;
  checkArchiveOutput(request);
  const labels = {
    group,
    description,
    [JOB_FACT]: basename(control),
    [RETENTION_FACT]: retainedUntil(request.retain ?? ''),
  };
  const notes = { findings: new Array<string>(), warnings: new Array<string>() };
  let marks = new Map<Table, Ranges>();
  const finisher: Finisher = {
    check: (plan) => checkArchivePlan(request, plan),
    async finish(plan, taken, nameOf, temporary) {
      const rows = rowsIn(taken.map(({ first, last }) => [first, last]));
      if (rowLimit && rows > rowLimit)
        throw new KinsetError(
          `That is ${counted(rows, 'row')}, which is more than the limit of ${rowLimit}. No file was written.`,
        );
      marks = marksFor(request, plan, taken);
      for (const table of request.deletion ? marks.keys() : [])
        await checkDeletable(source, plan.catalog, table);
      notes.warnings = cascadeWarnings(plan, marks.keys());
      if (temporary === undefined) return;
      const stored = Object.fromEntries(Array.from(marks, ([table, ranges]) => [nameOf(table), ranges]));
      const paths = { temporary, shown: output ?? '' };
      label(paths, { ...labels, [MARKS_FACT]: JSON.stringify(stored) }, without);
      if (plan.tables.some(({ entry }) => entry.actions.length > 0))
        notes.findings = await runExtractActions(source, plan.catalog, temporary, request, task);
      await seal(paths, task);
      checkArchiveOutput(request);
    },
  };
  const { tables, findings, warnings, keysNotFound } = await extract(
    source,
    asExtract(request),
    task,
    finisher,
  );
  const selected = new Map(Array.from(marks, ([table, ranges]) => [table.label, rowsIn(ranges)]));
  const report =
    output === undefined
      ? reportOf(
          null,
          source.name,
          tables.map(({ name, rows }) => untouched(name, rows, selected.get(name) ?? 0)),
        )
      : withExtract(output, (file) => ({
          ...archiveReport(file, marksIn(file)),
          details: request.detailed ? detailsOf(file) : [],
        }));
  const firstPass = tables
    .flatMap(({ paths }) => paths.filter(({ as }) => as === 'start' || as === 'listed'))
    .reduce((sum, { rows }) => sum + rows, 0);
  return {
    ...report,
    firstPass,
    keysNotFound,
    findings: [...findings, ...notes.findings],
    warnings: [...warnings, ...notes.warnings],
  };
}

function detailsOf(file: ExtractFile): string[] {
  const plans = PHASES.flatMap((phase) => actionPlan(file, phase, { choice: 'run' }) ?? []);
  return [...criteriaLines(file), ...plans.flatMap(actionLines)];
}

/** The report of the file that this job wrote before it was stopped, if it got as far. */
function writtenBefore({ output, control }: ArchiveRequest): ArchiveReport | undefined {
  if (output === undefined || control === undefined) return undefined;
  const report =
    existsSync(output) && readHeader(output).isArchive
      ? withExtract(output, (file) =>
          file.description.facts.get(JOB_FACT) === basename(control)
            ? archiveReport(file, marksIn(file))
            : undefined,
        )
      : undefined;
  if (report) sync(dirname(output));
  else if (ControlFile.exists(control))
    throw new KinsetError(`${output} is no longer the archive that this job wrote, so the job cannot go on.`);
  return report;
}

/** Registers a new archive, and gives it its duplicate and its collection. Returns warnings. */
async function fileAway(path: string, request: ArchiveRequest, task: Task): Promise<string[]> {
  const { duplicate, registerDuplicate, collection } = request;
  const { warnings } = register(path, request);
  try {
    if (duplicate !== undefined) await writeDuplicate(path, duplicate, task);
    if (duplicate !== undefined && registerDuplicate) register(duplicate, { security: request.security });
    if (collection !== undefined) changeCollection(collection, { add: [path] });
  } catch (error) {
    if (!(error instanceof KinsetError) || error instanceof Cancelled) throw error;
    throw new KinsetError(`${error.message} ${path} is written and registered, and no row was deleted.`);
  }
  return warnings;
}

/** Writes, syncs, renames, reopens and verifies. Only then does it delete. */
export async function archive(source: Source, request: ArchiveRequest, task: Task): Promise<ArchiveReport> {
  const [startedAt, deletion, { output, subset }] = [performance.now(), deletionAfter(request), request];
  if (deletion && source.readOnlyReason) throw new KinsetError(source.readOnlyReason);
  if (subset) await refuseIfDamaged(request.database.address, task);
  const written = writtenBefore(request) ?? (await write(source, request, task));
  const warnings = output === undefined || subset ? [] : await fileAway(output, request, task);
  const deleted = deletion && written.selected > 0 ? await deleteArchived(source, deletion, task) : undefined;
  if (!deleted && output !== undefined) await refuseIfDamaged(output, task);
  const { findings, firstPass, keysNotFound, details } = written;
  return {
    ...{ ...(deleted ?? written), findings, firstPass, keysNotFound, details },
    deletion: request.deletion === 'now' ? 'now' : written.deletion,
    duplicate: output === undefined ? null : (request.duplicate ?? null),
    warnings: [...written.warnings, ...warnings, ...(deleted?.warnings ?? [])],
    seconds: Number(((performance.now() - startedAt) / 1000).toFixed(2)),
  };
}
