import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { KinsetError, messageOf } from '../../core/errors';
import { homePath, loginName, shippedPath } from '../../core/locations';
import type { Task } from '../../core/task';
import { sharedDirectoryPath } from '../../directory/database';
import * as records from '../../directory/job-records';
import type { JobProgress, JobRecord } from '../../directory/job-records';
import type { Pacing } from '../archive/archive-request';
import type { InsertRequest } from '../insert/insert-request';
import { failedOutcome, runProcess, type Access, type Outcome } from './processes';
import { changesOf, kindOf, requestOf, type Request } from './requests';
import { keylessLoaded } from './status';

const REPORT_EVERY_MS = 400;
const MOST_FINISHED = 200;

export interface Job extends Omit<JobRecord, 'request' | 'outcome'> {
  request: Request;
  outcome: Outcome | undefined;
  /** What running it again would be, if there is anything left to do. */
  pending: 'restart' | 'retry' | undefined;
}

/** What goes to a detached job by pipe, since others can read a process's arguments. */
export interface Handover extends Pick<
  Access,
  'password' | 'otherPassword' | 'passwords' | 'allowProduction'
> {
  id: number;
}

function jobOf(record: JobRecord): Job {
  const outcome =
    record.state === 'running' || record.state === 'interrupted'
      ? undefined
      : (record.outcome as Outcome | undefined);
  const isUnfinished = ['failed', 'cancelled', 'interrupted'].includes(record.state);
  return {
    ...record,
    request: requestOf(record),
    outcome,
    pending: isUnfinished ? 'restart' : outcome?.canRetry ? 'retry' : undefined,
  };
}

export const job = (id: number): Job => jobOf(records.jobRecord(id));

export function allJobs(everyones = false): Job[] {
  return records
    .jobRecords()
    .filter(({ owner }) => everyones || owner === loginName())
    .map(jobOf);
}

export const newControlPath = (): string => homePath('jobs', `${randomUUID()}.control`);

function ownJob(id: number): Job {
  const found = job(id);
  if (found.owner !== loginName() && process.getuid?.() !== 0)
    throw new KinsetError(`Job ${id} belongs to ${found.owner}.`);
  return found;
}

export function dropJob(id: number): void {
  const { state, request } = ownJob(id);
  if (state === 'running') throw new KinsetError(`Job ${id} is running. Cancel it first.`);
  records.deleteJob(id);
  removeFiles(request);
}

function removeFiles({ control = '' }: Pick<Request, 'control'>): void {
  // The directory may be shared, so what it says is no reason to remove just any file.
  if (
    dirname(control) !== homePath('jobs') ||
    !/\/[\w-]+\.control$/.test(control) ||
    !existsSync(dirname(control))
  )
    return;
  for (const name of readdirSync(dirname(control)).filter((each) => each.startsWith(basename(control))))
    rmSync(homePath('jobs', name), { force: true });
}

export function cancelJob(id: number): void {
  if (ownJob(id).state !== 'running') throw new KinsetError(`Job ${id} is not running.`);
  records.askJobToStop(id);
}

/** A new request, or a job to run again with some of its settings changed. */
export type Submission = { request: Request; id?: undefined } | { id: number; changes?: Pacing };

function record(submission: Submission, pid: number): number {
  if (submission.id === undefined) {
    for (const { id } of allJobs()
      .filter(({ state, pending }) => state !== 'running' && !pending)
      .slice(0, -MOST_FINISHED))
      dropJob(id);
    return records.addJob(submission.request, pid);
  }
  const { id, changes = {} } = submission;
  const { request, pending, state } = ownJob(id);
  if (!pending)
    throw new KinsetError(
      state === 'running' ? `Job ${id} is running.` : `Job ${id} has nothing left to do.`,
    );
  records.reopenJob(
    id,
    {
      ...request,
      ...Object.fromEntries(Object.entries<unknown>(changes).filter(([, value]) => value !== undefined)),
    },
    pid,
  );
  return id;
}

/** Runs a recorded job in this process. Its progress goes to the directory, and word to stop comes from there. */
export async function runRecorded(id: number, access: Access, task: Task): Promise<Outcome> {
  const stopper = new AbortController();
  let unreported: JobProgress | undefined;
  const timer = setInterval(() => {
    try {
      if (records.jobRecord(id).stopWanted) stopper.abort();
      if (unreported) records.noteProgress(id, unreported);
      unreported = undefined;
    } catch {
      // A directory that is busy is no reason to give up the work.
    }
  }, REPORT_EVERY_MS);
  const progress: Task['progress'] = (label, done, total) => {
    unreported = { label, done, total };
    task.progress(label, done, total);
  };
  const outcome = await runProcess(job(id).request, access, {
    signal: AbortSignal.any([task.signal, stopper.signal]),
    progress,
  })
    .catch((error: unknown) => {
      if (process.env.KINSET_DEBUG && !(error instanceof KinsetError)) throw error;
      return failedOutcome(
        error instanceof KinsetError
          ? error
          : new Error(`Internal error: ${messageOf(error)}. KINSET_DEBUG=1 shows where.`),
      );
    })
    .finally(() => clearInterval(timer));
  records.endJob(id, outcome.state, outcome);
  return outcome;
}

/** A new job that fails before it has done anything leaves no record: whoever started it is there to read why. */
export async function runHere(
  submission: Submission,
  access: Access,
  task: Task,
): Promise<{ id: number | undefined; outcome: Outcome }> {
  const id = record(submission, process.pid);
  const outcome = await runRecorded(id, access, task);
  const { request } = job(id);
  const hasBegun = changesOf(request) && existsSync(request.control ?? '');
  if (submission.id !== undefined || outcome.state !== 'failed' || hasBegun || outcome.spool)
    return { id, outcome };
  records.deleteJob(id);
  removeFiles(request);
  return { id: undefined, outcome };
}

/** Starts a job in a process that has no terminal to lose, and returns its number. */
export async function runDetached(
  submission: Submission,
  { password, otherPassword, passwords, allowProduction }: Access,
): Promise<number> {
  const child = spawn(process.execPath, [shippedPath('dist', 'job-process.cjs')], {
    detached: true,
    env: { ...process.env, KINSET_DIRECTORY: sharedDirectoryPath() },
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  child.on('error', () => undefined).stdin.on('error', () => undefined);
  try {
    if (child.pid === undefined) throw new KinsetError('A process for the job could not be started.');
    const handover: Handover = {
      id: record(submission, child.pid),
      password,
      otherPassword,
      passwords,
      allowProduction,
    };
    await new Promise((resolve) => child.stdin.end(JSON.stringify(handover), () => resolve(undefined)));
    return handover.id;
  } finally {
    child.stdin.destroy();
    child.unref();
  }
}

/** Rows without a key would go in a second time, and nothing would notice. */
export function refuseIfInterrupted(request: InsertRequest): void {
  const earlier = request.deleteFirst ? undefined : pendingLike(request);
  const keyless = earlier?.pending === 'restart' ? keylessLoaded(earlier) : undefined;
  if (!earlier || keyless === undefined) return;
  throw new KinsetError(
    `Job ${earlier.id} loaded part of this file and did not finish; starting over would double rows of ${keyless}. Restart it (--restart), delete first, or drop the job.`,
  );
}

/** The user's latest job of the same kind on the same file and database, if it has something left to do. */
export function pendingLike(wanted: Request): Job | undefined {
  const nameOf = (request: Request): string =>
    JSON.stringify([
      kindOf(request),
      request.kind === 'archive' ? request.output : changesOf(request)?.file,
      request.database.address,
      request.database.schema,
    ]);
  const latest = allJobs().findLast(({ request }) => nameOf(request) === nameOf(wanted));
  return latest?.pending && latest;
}
