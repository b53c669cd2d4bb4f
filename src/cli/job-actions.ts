import { setTimeout as delay } from 'node:timers/promises';
import { KinsetError } from '../core/errors';
import { checkTextOutput } from '../core/output-file';
import { withStandIns } from '../core/text-width';
import { counted } from '../core/wording';
import { discardsOf, writeRowResults } from '../engines/jobs/discards';
import { allJobs, cancelJob, dropJob, job, type Job } from '../engines/jobs/jobs';
import { kindOf, titleOf } from '../engines/jobs/requests';
import { commandLines } from '../engines/jobs/shell-command';
import { progressText, stateText } from '../engines/jobs/status';
import { alignedLines } from '../engines/text-formats/text-table';
import type { CommitFlags, ProcessFlags } from './flags';
import { askPassword } from './open';
import { printLines, tell, watched } from './output';
import { runAsJob, showOutcome } from './run-process';

const LOOK_EVERY_MS = 100;

function jobData({ id, state, owner, request, started, ended, progress, pending, outcome }: Job): object {
  return {
    id,
    kind: kindOf(request),
    title: titleOf(request),
    state,
    pending: pending ?? null,
    owner,
    started,
    ended: ended ?? null,
    progress: progress ?? null,
    summary: outcome?.summary ?? null,
  };
}

export function list({ all, pending, json }: { all?: boolean; pending?: boolean; json?: boolean }): void {
  const jobs = allJobs(all).filter((each) => !pending || each.pending);
  if (json) return printLines([JSON.stringify({ jobs: jobs.map(jobData) })]);
  if (jobs.length === 0) return tell('There are no jobs.');
  const rows = jobs.map((each) => [
    String(each.id),
    kindOf(each.request),
    stateText(each),
    each.started,
    ...(all ? [each.owner] : []),
    titleOf(each.request),
  ]);
  printLines(alignedLines([['Job', 'Kind', 'State', 'Started', ...(all ? ['User'] : []), 'What'], ...rows]));
}

export function show(id: number, { json }: ProcessFlags): void {
  const found = job(id);
  const { request, outcome } = found;
  if (json) return printLines([JSON.stringify({ ...jobData(found), report: outcome?.report ?? null })]);
  const body = outcome ? [...outcome.lines, '', outcome.summary] : [progressText(found)];
  printLines([`Job ${id}: ${stateText(found)}`, ...commandLines(request), '', ...body].map(withStandIns));
}

async function ended(id: number): Promise<Job> {
  return watched(async (task) => {
    for (let found = job(id); ; found = job(id)) {
      if (found.state !== 'running') return found;
      if (task.signal.aborted) throw new KinsetError(`Stopped waiting. Job ${id} goes on.`);
      if (found.progress) task.progress(found.progress.label, found.progress.done, found.progress.total);
      await delay(LOOK_EVERY_MS);
    }
  });
}

export async function wait(id: number, flags: ProcessFlags): Promise<void> {
  const { outcome } = await ended(id);
  showOutcome(
    outcome ?? { state: 'failed', summary: `Job ${id} was interrupted: its process is gone.`, lines: [] },
    id,
    flags,
  );
}

export async function cancel(id: number): Promise<void> {
  cancelJob(id);
  tell(`Job ${id}: ${stateText(await ended(id))}.`);
}

function again(how: 'restart' | 'retry') {
  return (id: number, flags: ProcessFlags & CommitFlags): Promise<void> => {
    const { commitEvery, discardLimit, allowProduction } = flags;
    const { pending } = job(id);
    if (pending && pending !== how)
      throw new KinsetError(
        how === 'retry'
          ? `Job ${id} has not finished. Restart it first.`
          : `Job ${id} has finished. kinset jobs retry ${id} tries its discards again.`,
      );
    return runAsJob(
      { id, changes: { commitEvery, discardLimit } },
      { allowProduction, askPassword, notify: tell },
      flags,
    );
  };
}

export const [restart, retry] = [again('restart'), again('retry')];

export function discards(
  id: number,
  {
    all = false,
    output,
    replace = false,
    json,
  }: { all?: boolean; output?: string; replace?: boolean; json?: boolean },
): void {
  const { request } = job(id);
  if (request.control === undefined)
    throw new KinsetError(`Job ${id} is an ${request.kind}, which discards nothing.`);
  if (output !== undefined) {
    if (replace) checkTextOutput(output);
    return tell(
      `Wrote ${counted(writeRowResults(request, all, output, replace), 'row')} to ${output}. kinset browse shows them.`,
    );
  }
  const rows = [];
  for (const discard of discardsOf(request, all)) {
    const { table, row, key, status, reason } = discard;
    if (json) rows.push(discard);
    else printLines([[table, key || `row ${row}`, status, reason].map(withStandIns).join('  ').trimEnd()]);
  }
  if (json) printLines([JSON.stringify({ job: id, rows })]);
}

export function drop(id: number): void {
  dropJob(id);
  tell(`Dropped job ${id}.`);
}
