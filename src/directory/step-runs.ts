// What controlled steps have captured and verified, and who has used each captured file.
import type { CycleId } from '../core/cycle-id';
import { reading, writing } from './database';
import type { CheckLevel, CheckName, StepOutput } from './step-schema';

export type StepPhase = 'capture' | 'verify';

export interface Identity {
  path: string;
  /** In whole seconds since 1970. */
  modified: number;
  size: number;
  records: number | null;
  sha256: string;
}

export interface CheckResult {
  check: CheckName | 'undefined';
  number: number;
  result: 'ok' | 'exception' | 'unknown';
  level: CheckLevel;
  /** Where the level was set. */
  setBy: 'run' | 'item' | 'step' | 'site' | 'default';
  actual: string;
  expected: string;
  /** These are of an exception. Its code is 0 unless its level is fail. */
  code: number;
  text: string;
  advice: string;
}

export type FileLimits = Pick<StepOutput, 'maxUses' | 'maxCycles' | 'maxDays'>;

export interface ControlledFile extends FileLimits {
  item: string;
  path: string | null;
  identity: Identity | null;
  checks: CheckResult[];
  /** Of an input: the capture that it was checked against, or why it was not checked. */
  origin?: { step: string; item: string; cycle: string };
  skipped?: string;
}

export interface StepRun {
  step: string;
  phase: StepPhase;
  cycle: CycleId;
  user: string;
  firstRun: string;
  lastRun: string;
  reruns: number;
  returnCode: number;
  /** Of the command before a capture. */
  commandStatus?: number | undefined;
  checks: CheckResult[];
  files: ControlledFile[];
}

/** A later run has a higher serial. */
export type StoredRun = StepRun & { serial: number };

export interface FileUse {
  user: string;
  cycle: CycleId;
  item: string;
  used: string;
}

const rowsOf = <Row>(select: string, ...values: unknown[]): Row[] =>
  reading((database) => database.prepare<unknown[], Row>(select).all(...values)) ?? [];
const change = (statement: string, ...values: unknown[]): unknown =>
  writing((database) => database.prepare(statement).run(...values));
const runKey = ({ step, cycle }: StepRun): string => `${step.toLowerCase()}\t${cycle}\t`;

/** A capture that is made again keeps the uses of the files that are still the same. */
export const fileKey = (run: StepRun, { item, identity }: ControlledFile): string =>
  `${runKey(run)}${item.toLowerCase()}\t${identity?.path ?? ''}\t${identity?.sha256 ?? ''}`;

export const stepsWithHistory = (): string[] =>
  rowsOf<{ step: string }>('SELECT DISTINCT step FROM step_runs ORDER BY step').map(({ step }) => step);

/** The newest first. */
export function stepRuns(step: string, phase?: StepPhase): StoredRun[] {
  const select =
    'SELECT serial, body FROM step_runs WHERE step = ? AND phase = coalesce(?, phase) ORDER BY cycle DESC, phase';
  return rowsOf<{ serial: number; body: string }>(select, step, phase ?? null).map(({ serial, body }) => ({
    ...(JSON.parse(body) as StepRun),
    serial,
  }));
}

/** The captures of some content, and the verifications that passed it. */
export const runsWithContent = (
  sha256: string,
): (Pick<StepRun, 'step' | 'phase' | 'cycle'> & { item: string })[] =>
  rowsOf(
    'SELECT step, phase, cycle, item FROM step_files JOIN step_runs USING (serial) WHERE sha256 = ? ORDER BY serial DESC',
    sha256,
  );

/** The last comes last. */
export const usesOf = (file: string): FileUse[] =>
  rowsOf('SELECT user, cycle, item, used FROM file_uses WHERE file = ? ORDER BY used, cycle', file);

function remove({ serial }: StoredRun): void {
  change('DELETE FROM step_files WHERE serial = ?', serial);
  change('DELETE FROM step_runs WHERE serial = ?', serial);
}

/** A verification's uses go with it only if that `isUndone`, and not when it merely grows too old to keep. */
export function deleteRun(run: StoredRun, isUndone: boolean): void {
  remove(run);
  if (run.phase === 'capture')
    change(
      'DELETE FROM file_uses WHERE file >= ? AND file < ?',
      runKey(run),
      `${runKey(run).slice(0, -1)}\n`,
    );
  else if (isUndone) replaceUses(run, []);
}

export function replaceUses(
  { step, cycle, lastRun }: StepRun,
  uses: readonly { file: string; item: string }[],
): void {
  change('DELETE FROM file_uses WHERE user = ? AND cycle = ?', step, cycle);
  for (const { file, item } of uses)
    change('INSERT OR REPLACE INTO file_uses VALUES (?, ?, ?, ?, ?)', file, step, cycle, item, lastRun);
}

/** It takes the place of any run of its cycle. */
export function saveRun(run: StepRun, keep: number): void {
  const others = stepRuns(run.step, run.phase);
  for (const old of others.filter(({ cycle }) => cycle === run.cycle)) remove(old);
  for (const old of others.filter(({ cycle }) => cycle !== run.cycle).slice(keep - 1)) deleteRun(old, false);
  change(
    'INSERT INTO step_runs (step, phase, cycle, body) VALUES (?, ?, ?, ?)',
    run.step,
    run.phase,
    run.cycle,
    JSON.stringify(run),
  );
  for (const { item, identity, skipped } of run.phase === 'capture' || run.returnCode === 0 ? run.files : [])
    if (identity && !skipped)
      change(
        'INSERT OR IGNORE INTO step_files SELECT ?, max(serial), ? FROM step_runs',
        identity.sha256,
        item,
      );
}

export const markStart = (job: string): unknown =>
  change('INSERT OR REPLACE INTO job_starts SELECT ?, coalesce(max(serial), 0) FROM step_runs', job);

/** The serial of the last run before a job's start. */
export const startOf = (job: string): number | undefined =>
  rowsOf<{ serial: number }>('SELECT serial FROM job_starts WHERE job = ?', job)[0]?.serial;
