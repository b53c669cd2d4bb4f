import { existsSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { KinsetError } from '../../core/errors';
import { checkOutputPath, sync } from '../../core/output-file';
import type { Table } from '../../core/table';
import type { Task } from '../../core/task';
import { counted } from '../../core/wording';
import { refuseIfDamaged, seal } from '../../sources/archive/seal';
import type { TakenRows } from '../../sources/extract/description';
import { withExtract } from '../../sources/extract/extract-file';
import { readHeader } from '../../sources/extract/format';
import type { Source } from '../../sources/source';
import type { Plan } from '../definitions/plan';
import { ControlFile } from '../insert/control-file';
import { extract, type Finisher } from '../subset/extract';
import type { ExtractRequest } from '../subset/extract-request';
import { archiveReport, reportOf, untouched, type ArchiveReport } from './archive-report';
import { deletionAfter, type ArchiveRequest } from './archive-request';
import { deleteArchived } from './delete';
import { checkDeletable } from './delete-checks';
import { MARKS_FACT, marksIn, merged, rowsIn, type Ranges } from './marks';
import { register } from './registry';
import { checkRetention, daysAfter, retainedUntil, RETENTION_FACT, today } from './retention';

const JOB_FACT = 'job';

export const asExtract = (request: ArchiveRequest): ExtractRequest => ({ ...request, kind: 'extract' });

export function checkArchiveOutput({ output, replace = false }: ArchiveRequest): void {
  if (output === undefined) return;
  checkOutputPath(output, replace && 'archive');
  if (!existsSync(output)) return;
  if (!readHeader(output).isArchive)
    throw new KinsetError(`${output} is not an archive, so it is not replaced. Choose another name.`);
  withExtract(output, ({ description }) => checkRetention(output, description.facts.get(RETENTION_FACT)));
  if (withExtract(output, marksIn).size > 0)
    throw new KinsetError(
      `${output} may have the only copy of rows that were deleted, so it is not replaced. Choose another name.`,
    );
}

/** A definition marks whole tables. Otherwise it is the start rows and their descendants. */
function marksFor(
  { definition, deletion }: ArchiveRequest,
  plan: Plan,
  taken: readonly TakenRows[],
): Map<Table, Ranges> {
  const flagged = plan.tables.flatMap(({ table, entry }) => (entry.deleteAfterArchive ? table : []));
  const marked = taken.filter(({ table, onlyAsParent }) =>
    definition === undefined ? deletion && !onlyAsParent : flagged.includes(table),
  );
  return new Map(
    marked.map(({ table }) => [
      table,
      merged(marked.filter((each) => each.table === table).map(({ first, last }) => [first, last])),
    ]),
  );
}

/** Days count from when it was last saved. */
function lastDayOf({ expires, modified }: Plan['definition']): string {
  if (!/^\d{1,5}$/.test(expires)) return expires;
  return modified === '' || Number(expires) === 0 ? '' : daysAfter(modified.slice(0, 10), Number(expires));
}

export function checkArchivePlan(
  { definition: name, deletion }: ArchiveRequest,
  { definition, tables }: Plan,
): void {
  const lastDay = lastDayOf(definition);
  if (lastDay !== '' && lastDay < today())
    throw new KinsetError(`${definition.name} expired on ${lastDay}.`, { field: 'definition' });
  if (name !== undefined && deletion && !tables.some(({ entry }) => entry.deleteAfterArchive))
    throw new KinsetError(
      `${definition.name} has no table to delete from. Give some Y under DAA (option 5).`,
      { field: 'definition' },
    );
  const acting = tables.find(({ entry }) => entry.actions.length > 0);
  if (acting)
    throw new KinsetError(
      `${definition.name} has actions for ${acting.table.label}, which kinset cannot run.`,
      { field: 'definition' },
    );
}

async function write(source: Source, request: ArchiveRequest, task: Task): Promise<ArchiveReport> {
  const { output, group = '', description = '', control = '', rowLimit } = request;
  checkArchiveOutput(request);
  const labels = {
    group,
    description,
    [JOB_FACT]: basename(control),
    [RETENTION_FACT]: retainedUntil(request.retain ?? ''),
  };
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
      const stored = Object.fromEntries(Array.from(marks, ([table, ranges]) => [nameOf(table), ranges]));
      const facts = { ...labels, [MARKS_FACT]: JSON.stringify(stored) };
      if (temporary !== undefined) await seal({ temporary, shown: output ?? '' }, facts, task);
      checkArchiveOutput(request);
    },
  };
  const { tables, findings, warnings } = await extract(source, asExtract(request), task, finisher);
  const selected = new Map(Array.from(marks, ([{ label }, ranges]) => [label, rowsIn(ranges)]));
  const report = reportOf(
    output ?? null,
    source.name,
    tables.map(({ name, rows }) => untouched(name, rows, selected.get(name) ?? 0)),
  );
  return { ...report, findings, warnings };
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

/** Writes, syncs, renames, reopens and verifies. Only then does it delete. */
export async function archive(source: Source, request: ArchiveRequest, task: Task): Promise<ArchiveReport> {
  const startedAt = performance.now();
  const deletion = deletionAfter(request);
  if (deletion && source.readOnlyReason) throw new KinsetError(source.readOnlyReason);
  const written = writtenBefore(request) ?? (await write(source, request, task));
  if (request.output !== undefined) register(request.output);
  const deleted = deletion && written.selected > 0 ? await deleteArchived(source, deletion, task) : undefined;
  if (!deleted && request.output !== undefined) await refuseIfDamaged(request.output, task);
  return {
    ...(deleted ?? written),
    deletion: request.deletion === 'now' ? 'now' : written.deletion,
    findings: written.findings,
    warnings: [...written.warnings, ...(deleted?.warnings ?? [])],
    seconds: Number(((performance.now() - startedAt) / 1000).toFixed(2)),
  };
}
