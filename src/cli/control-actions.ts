import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import { resolve } from 'node:path';
import { cycleText, exitStatusFor, PROCESSING_ERROR } from '../core/cycle-id';
import { Cancelled, fileError, KinsetError } from '../core/errors';
import { sameName } from '../core/names';
import { withStandIns } from '../core/text-width';
import { counted } from '../core/wording';
import { definitionNamed } from '../directory/definitions';
import { fileKey, markStart, usesOf, type StepPhase, type StepRun } from '../directory/step-runs';
import type { StepOutput } from '../directory/step-schema';
import { agedFiles } from '../engines/control/captures';
import { levelsFrom } from '../engines/control/checks';
import {
  boundPaths,
  control,
  modeOf,
  type ControlReport,
  type ControlRequest,
} from '../engines/control/control';
import {
  agedLines,
  controlLines,
  controlSummary,
  snippetLines,
  useLines,
} from '../engines/control/control-report';
import { deleteRuns, historyLines, runsMatching, type RunFilter } from '../engines/control/step-history';
import { bareStep, crossReference, findStep } from '../engines/control/steps';
import { exportText } from '../engines/definitions/transfer';
import type { ProcessFlags } from './flags';
import { EXIT, printLines, tell, watched } from './output';

type ControlFlags = ProcessFlags &
  Omit<ControlRequest, 'step' | 'phase' | 'bindings' | 'checks'> & {
    check?: Record<string, string>;
    input?: string[];
    output?: string[];
  };

const show = (json: boolean | undefined, data: object, lines: readonly string[]): void =>
  printLines(json ? [JSON.stringify(data)] : lines.map(withStandIns));

function statusOf({ mode, failed, returnCode }: ControlReport, { exitWithCode }: ControlFlags): number {
  if (mode === 'report' || mode === 'zero' || failed.length === 0) return EXIT.done;
  if (exitWithCode) return exitStatusFor(returnCode);
  return returnCode === 0 ? EXIT.done : mode === 'abort' ? EXIT.failed : EXIT.findings;
}

/** Runs one phase, tells how it went, and sets the exit status. */
async function phase(
  request: Pick<ControlRequest, 'step' | 'phase' | 'bindings'>,
  flags: ControlFlags,
  print = printLines,
): Promise<ControlReport | undefined> {
  try {
    const own = {
      checks: levelsFrom(flags.check),
      store: flags.dryRun ? false : undefined,
      layout: flags.layout && resolve(flags.layout),
    };
    const report = await watched((task) => control({ ...flags, ...own, ...request }, task));
    if (!flags.json) print(controlLines(report).map(withStandIns));
    if (!flags.json) tell(controlSummary(report));
    process.exitCode = statusOf(report, flags);
    return report;
  } catch (error) {
    if (!(error instanceof KinsetError)) throw error;
    const isSuppressed = !(error instanceof Cancelled) && modeOf({ ...flags, ...request }) === 'zero';
    tell(`kinset: ${error.message}${isSuppressed ? ` Return code ${PROCESSING_ERROR} is suppressed.` : ''}`);
    process.exitCode = isSuppressed ? EXIT.done : flags.exitWithCode ? PROCESSING_ERROR : EXIT.failed;
    return undefined;
  }
}

const alone = (name: StepPhase) => async (step: string, bindings: string[], flags: ControlFlags) => {
  const report = await phase({ step, phase: name, bindings }, flags);
  if (report && flags.json) printLines([JSON.stringify(report)]);
};

export const capture = alone('capture');
export const verify = alone('verify');

/** Gives its exit status as a shell would. A signal to kinset goes on to it. */
async function runCommand([program = '', ...words]: readonly string[], isQuiet: boolean): Promise<number> {
  const child = spawn(program, words, {
    stdio: ['inherit', isQuiet ? process.stderr : 'inherit', 'inherit'],
  });
  const [signals, pass] = [
    ['SIGINT', 'SIGTERM', 'SIGHUP'],
    (signal: NodeJS.Signals): boolean => child.kill(signal),
  ];
  for (const signal of signals) process.on(signal, pass);
  try {
    const [status, signal] = (await once(child, 'exit')) as [number | null, NodeJS.Signals];
    return status ?? 128 + constants.signals[signal];
  } catch (error) {
    throw fileError('run', program, error);
  } finally {
    for (const signal of signals) process.off(signal, pass);
  }
}

export async function run(step: string, words: string[], flags: ControlFlags): Promise<void> {
  const command = process.argv.includes('--') ? process.argv.slice(process.argv.indexOf('--') + 1) : [];
  if (command.length === 0) throw new KinsetError('Put -- before the command to run.');
  const { inputs, outputs } = findStep(step) ?? bareStep(step);
  const bindings = words.slice(0, -command.length);
  const isOf =
    (items: readonly StepOutput[]) =>
    (text: string): boolean =>
      items.some(({ name }) => sameName(name, text.split('=')[0] ?? ''));
  const stray = bindings.find((text) => !isOf([...inputs, ...outputs])(text));
  if (stray) throw new KinsetError(`${step} defines no item for ${stray}. Give it with --input or --output.`);
  const [reads, writes] = [
    [...bindings.filter(isOf(inputs)), ...(flags.input ?? [])],
    [...bindings.filter(isOf(outputs)), ...(flags.output ?? [])],
  ];
  const [verifies, captures] = [inputs.length + reads.length > 0, outputs.length + writes.length > 0];
  if (!verifies && !captures)
    throw new KinsetError(`${step} has no files. Define it, or give --input and --output.`);
  boundPaths(writes);
  // Standard output is the command's.
  const print = (lines: readonly string[]): void => lines.forEach(tell);
  const verified = verifies
    ? await phase({ step, phase: 'verify', bindings: reads }, flags, print)
    : undefined;
  if (!verifies) await refuseIfRepeated(step, flags, print);
  const commandStatus =
    process.exitCode || flags.dryRun
      ? undefined
      : await runCommand(command, flags.json === true).catch((error: unknown) => {
          // A command that never started has used nothing.
          if (verified?.isStored && verified.reruns === 0) deleteRuns(step, verified.cycle, verified.cycle);
          throw error;
        });
  if (commandStatus === undefined) tell('The command was not run.');
  const captured =
    captures && commandStatus !== undefined
      ? await phase(
          { step, phase: 'capture', bindings: writes },
          { ...flags, cycle: verified?.cycle ?? flags.cycle, commandStatus },
          print,
        )
      : undefined;
  if (commandStatus) tell(`The command ended with status ${(process.exitCode = commandStatus)}.`);
  if (flags.json)
    printLines([
      JSON.stringify({
        verify: verified ?? null,
        commandStatus: commandStatus ?? null,
        capture: captured ?? null,
      }),
    ]);
}

/** A step without inputs would learn only from its capture that it has run already, when its files are overwritten. */
async function refuseIfRepeated(step: string, flags: ControlFlags, print: typeof printLines): Promise<void> {
  const report = await watched((task) =>
    control(
      {
        ...flags,
        step,
        phase: 'capture',
        bindings: [],
        checks: levelsFrom(flags.check),
        store: false,
        isRehearsal: true,
      },
      task,
    ),
  );
  process.exitCode = statusOf(report, flags);
  if (process.exitCode) print(controlLines(report));
}

export function start(job: string, { rerun }: ControlFlags): void {
  if (!rerun) markStart(job);
  tell(rerun ? `${job} goes on with its last run.` : `${job} starts a fresh run.`);
}

export function history(
  pattern: string | undefined,
  flags: RunFilter & ProcessFlags & { detail?: boolean },
): void {
  const runs = runsMatching(pattern ?? '', flags);
  if (runs.length === 0 && !flags.json) return tell('No run matches.');
  const withUses = (each: StepRun): object => ({
    ...each,
    cycle: cycleText(each.cycle),
    files: each.files.map((file) =>
      each.phase === 'capture' ? { ...file, uses: usesOf(fileKey(each, file)).length } : file,
    ),
  });
  show(flags.json, { runs: flags.json ? runs.map(withUses) : [] }, historyLines(runs, flags.detail ?? false));
}

export function aged({ json }: ProcessFlags): void {
  const files = agedFiles(crossReference());
  if (files.length === 0 && !json) return tell('No unused file is past a limit.');
  show(json, { files }, agedLines(files));
}

export function uses({ json, unverified }: ProcessFlags & { unverified?: boolean }): void {
  const outputs = crossReference().filter(({ consumers }) => !unverified || consumers.length === 0);
  show(json, { outputs }, useLines(outputs));
}

export function remove(
  step: string,
  { from, through, all, dryRun }: RunFilter & ProcessFlags & { all?: boolean },
): void {
  if (!all && !from && !through)
    throw new KinsetError('Say which cycles to delete (--from, --through), or --all.');
  tell(`${dryRun ? 'Would delete' : 'Deleted'} ${counted(deleteRuns(step, from, through, dryRun), 'run')}.`);
}

export function draft(
  step: string,
  { input = [], output = [], from, maxUses, maxCycles, maxDays }: ControlFlags,
): void {
  const captures = runsMatching('', {})
    .filter((each) => each.phase === 'capture')
    .sort((a, b) => b.serial - a.serial);
  const inputs = boundPaths(input).map(({ name, path }) => {
    const [origin] = captures.flatMap((each) =>
      each.files.flatMap((file) => (file.path === path[0] ? { from: each.step, item: file.item } : [])),
    );
    if (!origin && from === undefined)
      throw new KinsetError(`No step has captured ${path[0] ?? ''}. Name the one that will (--from).`);
    return { name, path, ...(from === undefined && origin ? origin : { from: from ?? '' }) };
  });
  const outputs = boundPaths(output).map((item) => ({ ...item, maxUses, maxCycles, maxDays }));
  printLines([exportText([{ ...bareStep(step), inputs, outputs }], 'yaml').trimEnd()]);
}

export const script = (step: string): void =>
  printLines(snippetLines(findStep(step) ?? definitionNamed('step', step).definition));
