import { cycleText, type CycleId } from '../../core/cycle-id';
import { sameName } from '../../core/names';
import {
  fileKey,
  stepRuns,
  usesOf,
  type ControlledFile,
  type FileLimits,
  type FileUse,
  type StoredRun,
} from '../../directory/step-runs';
import type { StepDefinition, StepInput } from '../../directory/step-schema';
import { daysOld } from './identity';
import { primaryName } from './steps';

/** One file of a capture. */
export interface Captured {
  run: StoredRun;
  file: ControlledFile;
  /** How many later captures its item has. */
  newer: number;
}

export interface AgedFile extends FileLimits {
  step: string;
  item: string;
  cycle: string;
  path: string;
  cycles: number;
  days: number;
}

type Origin = Pick<StepInput, 'from' | 'item' | 'relative'>;

/** The captures of an item, the newest first. Each is a list of files. */
function capturesOf(step: string, item: string): Captured[][] {
  return stepRuns(primaryName(step), 'capture')
    .filter(({ files }) => files.some((file) => sameName(file.item, item)))
    .map((run, newer) =>
      run.files.filter((file) => sameName(file.item, item)).map((file) => ({ run, file, newer })),
    );
}

export const usesOfCaptured = ({ run, file }: Captured): FileUse[] => usesOf(fileKey(run, file));

/** 0 is the one of exactly that cycle, and -n the nth before it. */
function relativeTo<T>(
  newestFirst: readonly T[],
  cycleOfOne: (each: T) => CycleId,
  anchor: CycleId,
  relative = 0,
): T | undefined {
  return relative === 0
    ? newestFirst.find((each) => cycleOfOne(each) === anchor)
    : newestFirst.filter((each) => cycleOfOne(each) < anchor)[-relative - 1];
}

/** The files that an input should have in a cycle of a step. An origin that has no capture gives nothing in their place. */
export function expectedFiles(
  step: StepDefinition,
  input: StepInput,
  cycle: CycleId,
): (Captured | undefined)[] {
  // Without a rule, the cycles of two steps have nothing to do with each other.
  const anchor =
    input.anchor ?? (step.cycle || sameName(primaryName(input.from), step.name) ? 'cycle' : 'newest');
  const cycleOfOne = (files: Captured[]): CycleId => files[0]?.run.cycle ?? 0;
  const isUnused = (files: Captured[]): boolean =>
    files.every(
      (each) =>
        each.file.identity &&
        !usesOfCaptured(each).some((use) => sameName(use.user, step.name) && use.cycle !== cycle),
    );
  const filesOf = ({ from, item = input.name, relative }: Origin): Captured[] | undefined => {
    const all = capturesOf(from, item);
    if (anchor === 'oldest-unused' || anchor === 'newest-unused')
      return anchor === 'oldest-unused' ? all.findLast(isUnused) : all.find(isUnused);
    return relativeTo(all, cycleOfOne, anchor === 'cycle' ? cycle : cycleOfOne(all[0] ?? []), relative);
  };
  return [input, ...(input.then ?? [])].flatMap((origin) => filesOf(origin) ?? [undefined]);
}

/** Why an input that is wanted only when its producer has run is not checked, if it is not. */
export function whySkipped(
  { ifNewerThan, from, anchor }: StepInput,
  captured: Captured | undefined,
  cycle: CycleId,
): string | undefined {
  if (!ifNewerThan) return undefined;
  if (!captured) return `${from} has captured none.`;
  const { step, relative, orLater } = ifNewerThan;
  const runs = stepRuns(primaryName(step)).filter((run, at, all) => all[at - 1]?.cycle !== run.cycle);
  const reference = relativeTo(
    runs,
    (run) => run.cycle,
    anchor === 'newest' && !relative ? (runs[0]?.cycle ?? 0) : cycle,
    relative,
  );
  const isNewer =
    !reference ||
    captured.run.cycle > reference.cycle ||
    (orLater && captured.run.cycle === reference.cycle && captured.run.serial > reference.serial);
  return isNewer ? undefined : `${from} has not run since ${step}.`;
}

/** Captured files that nobody has used, and that are past a limit. */
export function agedFiles(outputs: readonly { step: string; item: string }[]): AgedFile[] {
  return outputs
    .flatMap(({ step, item }) => capturesOf(step, item).flat())
    .flatMap((captured) => {
      const {
        run,
        newer,
        file: { item, identity, maxCycles, maxDays },
      } = captured;
      const days = identity ? daysOld(identity) : 0;
      const isAged =
        identity &&
        (newer > (maxCycles || Infinity) || days > (maxDays || Infinity)) &&
        usesOfCaptured(captured).length === 0;
      return isAged
        ? {
            step: run.step,
            item,
            cycle: cycleText(run.cycle),
            path: identity.path,
            cycles: newer,
            days,
            maxCycles,
            maxDays,
          }
        : [];
    });
}
