import { readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { codeOf, KinsetError } from '../core/errors';
import { loginName } from '../core/locations';
import { localTimestamp } from '../core/wording';
import { reading, writing } from './database';

/** `interrupted` is never stored: it is a running job whose process is gone. */
export type JobState = 'running' | 'done' | 'findings' | 'failed' | 'cancelled' | 'interrupted';

export interface JobProgress {
  label: string;
  done?: number | undefined;
  total?: number | undefined;
}

/** What was asked for and what came of it are the job engine's to read. */
export interface JobRecord {
  id: number;
  state: JobState;
  owner: string;
  request: unknown;
  started: string;
  ended: string | undefined;
  progress: JobProgress | undefined;
  outcome: unknown;
  stopWanted: boolean;
}

interface JobRow {
  id: number;
  state: JobState;
  owner: string;
  request: string;
  process: string;
  started: string;
  ended: string | null;
  progress: string | null;
  outcome: string | null;
  stop_wanted: number;
}

const now = (): string => localTimestamp().slice(0, 19);

/** When a process began, which tells it from a later one with the same number. Nothing if it has ended. */
function birthOf(pid: number): string | undefined {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8')
      .replace(/^.*\) /s, '')
      .split(' ');
    return fields[0] === 'Z' ? undefined : fields[19];
  } catch {
    // /proc may be missing, or may hide other users' processes.
    try {
      process.kill(pid, 0);
    } catch (error) {
      if (codeOf(error) === 'ESRCH') return undefined;
    }
    return '';
  }
}

function identify(pid: number): string {
  return JSON.stringify([hostname(), pid, birthOf(pid)]);
}

/** A process on another machine cannot be looked at, so it is taken to be running. */
function isAlive(identity: string): boolean {
  const [host, pid, birth] = JSON.parse(identity) as [string, number, string];
  return host !== hostname() || [birth, ''].includes(birthOf(pid) ?? 'gone');
}

function recordOf(row: JobRow): JobRecord {
  const { id, state, owner, started } = row;
  return {
    ...{ id, owner, started },
    state: state === 'running' && !isAlive(row.process) ? 'interrupted' : state,
    request: JSON.parse(row.request),
    ended: row.ended ?? undefined,
    progress: row.progress === null ? undefined : (JSON.parse(row.progress) as JobProgress),
    outcome: row.outcome === null ? undefined : JSON.parse(row.outcome),
    stopWanted: row.stop_wanted === 1,
  };
}

function select(condition: string, ...values: number[]): JobRecord[] {
  // The job cannot end between the reading of its row and the look at its process, since that needs to write.
  const read = reading((database) =>
    database.transaction(() =>
      database
        .prepare<number[], JobRow>(`SELECT * FROM jobs WHERE ${condition} ORDER BY id`)
        .all(...values)
        .map(recordOf),
    )(),
  );
  return read ?? [];
}

export function jobRecords(): JobRecord[] {
  return select('true');
}

export function jobRecord(id: number): JobRecord {
  const [record] = select('id = ?', id);
  if (!record) throw new KinsetError(`There is no job ${id}.`);
  return record;
}

function change(id: number, settings: string, ...values: (string | null)[]): void {
  writing((database) => database.prepare(`UPDATE jobs SET ${settings} WHERE id = ?`).run(...values, id));
}

/** Records a job as running in a process, and returns its number. */
export function addJob(request: unknown, pid: number): number {
  const insert = `INSERT INTO jobs (state, owner, request, process, started) VALUES ('running', ?, ?, ?, ?)`;
  return Number(
    writing(
      (database) =>
        database.prepare(insert).run(loginName(), JSON.stringify(request), identify(pid), now())
          .lastInsertRowid,
    ),
  );
}

/** Of two who try to run a job again at the same moment, one is refused. */
export function reopenJob(id: number, request: unknown, pid: number): void {
  writing(() => {
    if (jobRecord(id).state === 'running') throw new KinsetError(`Job ${id} is running.`);
    change(
      id,
      `state = 'running', request = ?, process = ?, ended = NULL, progress = NULL, stop_wanted = 0`,
      JSON.stringify(request),
      identify(pid),
    );
  });
}

export function noteProgress(id: number, progress: JobProgress): void {
  change(id, 'progress = ?', JSON.stringify(progress));
}

export function endJob(id: number, state: JobState, outcome: unknown): void {
  change(id, 'state = ?, ended = ?, outcome = ?', state, now(), JSON.stringify(outcome));
}

export function askJobToStop(id: number): void {
  change(id, 'stop_wanted = 1');
}

export function deleteJob(id: number): void {
  writing((database) => database.prepare('DELETE FROM jobs WHERE id = ?').run(id));
}
