import type { Task } from '../../core/task';
import { statementsOf } from '../actions/events';
import { openTarget } from '../connections/connections';
import type { Access, Outcome } from '../jobs/processes';
import { namedDefinition } from '../subset/extract';
import { archive } from './archive';
import { archiveLines, archiveSummary } from './archive-report';
import { deletionAfter, type ArchiveRequest, type DeleteRequest } from './archive-request';
import { deleteArchived } from './delete';

export async function runArchiving(
  request: ArchiveRequest | DeleteRequest,
  { allowProduction, ...options }: Access,
  task: Task,
): Promise<Outcome> {
  const isArchive = request.kind === 'archive';
  const deletes = (isArchive ? deletionAfter(request) : request)?.control !== undefined;
  const acts =
    isArchive &&
    request.output !== undefined &&
    namedDefinition(request)?.tables.some(({ actions }) => statementsOf(actions, 'EXT'));
  const { source } = await openTarget(
    { ...request.database, allowProduction },
    { ...options, readOnlyReason: deletes || acts ? undefined : 'This only reads.' },
  );
  const report = await (
    isArchive ? archive(source, request, task) : deleteArchived(source, request, task)
  ).finally(() => source.close());
  const { stopped, withheld, findings } = report;
  const ended = withheld + findings.length > 0 ? 'findings' : 'done';
  return {
    state: stopped === null ? ended : task.signal.aborted ? 'cancelled' : 'failed',
    ...{ summary: archiveSummary(report, isArchive), lines: archiveLines(report), report },
    ...{ canRetry: withheld > 0, discarded: withheld },
  };
}
