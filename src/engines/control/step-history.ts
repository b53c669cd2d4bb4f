import { basename } from 'node:path';
import { cycleRange, cycleText } from '../../core/cycle-id';
import { periodTest, type Period } from '../../core/filters';
import { matchesPattern, unknownName } from '../../core/names';
import { counted } from '../../core/wording';
import { writing } from '../../directory/database';
import {
  deleteRun,
  fileKey,
  stepRuns,
  stepsWithHistory,
  usesOf,
  type ControlledFile,
  type StepRun,
  type StoredRun,
} from '../../directory/step-runs';
import { alignedLines } from '../text-formats/text-table';
import { exceptionsIn } from './checks';
import { runLines } from './control-report';
import { jobOfStep, primaryName } from './steps';

export interface RunFilter extends Period, Partial<Record<'from' | 'through', string | undefined>> {
  exceptions?: boolean | undefined;
}

/** By step, and then the newest first. A job's name stands for all its steps. */
export function runsMatching(
  pattern: string,
  { from, through, exceptions, ...period }: RunFilter,
): StoredRun[] {
  const [[first, last], isInPeriod, name] = [
    cycleRange(from, through),
    periodTest(period),
    primaryName(pattern),
  ];
  return stepsWithHistory()
    .filter((step) => matchesPattern(step, name) || matchesPattern(jobOfStep(step), name))
    .flatMap((step) => stepRuns(step))
    .filter(
      (run) =>
        first <= run.cycle &&
        run.cycle <= last &&
        isInPeriod(run.lastRun) &&
        (!exceptions || exceptionsIn(run).length > 0),
    );
}

/** With the uses that those runs made. Returns how many they were. */
export function deleteRuns(
  name: string,
  from: string | undefined,
  through: string | undefined,
  dryRun = false,
): number {
  const [step, [first, last]] = [primaryName(name), cycleRange(from, through)];
  if (stepRuns(step).length === 0) throw unknownName(`${name} has no history.`, name, stepsWithHistory());
  const runs = (): StoredRun[] => stepRuns(step).filter(({ cycle }) => first <= cycle && cycle <= last);
  return dryRun ? runs().length : writing(() => runs().map((run) => deleteRun(run, true)).length);
}

export const runCells = (run: StepRun): Record<string, string> => ({
  ...{
    step: run.step,
    cycle: cycleText(run.cycle),
    phase: run.phase,
    ran: run.lastRun.slice(0, 16),
    code: String(run.returnCode),
  },
  ...{
    files: String(run.files.length),
    exceptions: String(exceptionsIn(run).length),
    reruns: String(run.reruns),
  },
});

export function useText(run: StepRun, file: ControlledFile): string {
  const uses = usesOf(fileKey(run, file));
  const last = uses.at(-1);
  return `${uses.length}${file.maxUses ? ` of ${file.maxUses}` : ''}${last ? `, last by ${last.user} at ${last.used}` : ''}`;
}

export function historyLines(runs: readonly StepRun[], isDetailed: boolean): string[] {
  if (!isDetailed)
    return alignedLines([
      ['Step', 'Cycle', 'Phase', 'Ran', 'RC', 'Files', 'Exceptions', 'Reruns'],
      ...runs.map((run) => Object.values(runCells(run))),
    ]);
  return runs.flatMap((run, at) => [
    ...(at > 0 ? [''] : []),
    `${run.step}, cycle ${cycleText(run.cycle)}: ${run.phase} by ${run.user} at ${run.lastRun}. Return code ${run.returnCode}.`,
    ...(run.reruns > 0 ? [`First run at ${run.firstRun}, and ${counted(run.reruns, 'time')} since.`] : []),
    ...(run.commandStatus ? [`Its command ended with status ${run.commandStatus}.`] : []),
    ...runLines(run, 'exceptions'),
    ...(run.phase === 'capture'
      ? run.files.flatMap((file) =>
          file.identity ? `Uses of ${basename(file.identity.path)}: ${useText(run, file)}` : [],
        )
      : []),
  ]);
}
