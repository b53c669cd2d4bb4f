import { shellWord } from '../../core/shell-word';
import { counted, listed } from '../../core/wording';
import { sharedDirectoryPath } from '../../directory/database';
import type { CheckResult, ControlledFile, FileLimits, StepRun } from '../../directory/step-runs';
import type { StepDefinition, StepOutput } from '../../directory/step-schema';
import { linesOf } from '../jobs/shell-command';
import { alignedLines } from '../text-formats/text-table';
import type { AgedFile } from './captures';
import { exceptionsIn } from './checks';
import type { ControlReport, ControlRequest } from './control';
import { modifiedText } from './identity';
import type { OutputUse } from './steps';

const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

export function resultText({ result, level }: CheckResult): string {
  return result === 'exception' ? (level === 'fail' ? 'FAILED' : 'REPORTED') : result.toUpperCase();
}

export const fileState = ({ skipped, checks }: ControlledFile): string => {
  const exceptions = exceptionsIn({ checks });
  return skipped
    ? 'SKIPPED'
    : exceptions[0]
      ? resultText(exceptions.find(({ level }) => level === 'fail') ?? exceptions[0])
      : 'OK';
};

export function checkLines(check: CheckResult, withAdvice: boolean): string[] {
  const { number, text, actual, expected, advice } = check;
  const details = Object.entries({ actual, expected, advice: withAdvice ? advice : '' }).flatMap(
    ([name, value]) => (value ? `${name.padEnd(9)} ${value}` : []),
  );
  return [`${resultText(check)} ${check.check} (${number})${text && `: ${text}`}`, ...indented(details)];
}

function limitsText({ maxUses, maxCycles, maxDays }: FileLimits): string {
  return Object.entries({ use: maxUses, cycle: maxCycles, day: maxDays })
    .flatMap(([noun, most]) => (most ? counted(most, noun) : []))
    .join(', ');
}

export function identityLines(file: ControlledFile): string[] {
  const { identity } = file;
  if (!identity) return [];
  const facts = [
    counted(identity.size, 'byte'),
    ...(identity.records === null ? [] : [counted(identity.records, 'record')]),
    `modified ${modifiedText(identity)}`,
  ];
  return [
    facts.join(', '),
    `SHA-256 ${identity.sha256}`,
    ...(limitsText(file) ? [`Limits: ${limitsText(file)}`] : []),
  ];
}

export function runLines(
  { phase, checks, files }: Pick<StepRun, 'phase' | 'checks' | 'files'>,
  form: ControlReport['form'],
): string[] {
  const ofChecks = (all: CheckResult[]): string[] =>
    (form === 'all' ? all : exceptionsIn({ checks: all })).flatMap((check) =>
      checkLines(check, form === 'expanded'),
    );
  return [
    ...ofChecks(checks),
    ...files.flatMap((file) => [
      `${file.item}: ${file.path ?? 'no path'}  ${fileState(file)}`,
      ...indented([
        ...(file.origin
          ? [`Against ${file.origin.item} of ${file.origin.step}, cycle ${file.origin.cycle}`]
          : []),
        ...(file.skipped ? [file.skipped] : []),
        ...(phase === 'capture' ? identityLines(file) : []),
        ...ofChecks(file.checks),
      ]),
    ]),
  ];
}

export const agedLines = (files: readonly AgedFile[]): string[] =>
  alignedLines([
    ['Step', 'Item', 'Cycle', 'Cycles', 'Days', 'Limits', 'File'],
    ...files.map((file) => [
      file.step,
      file.item,
      file.cycle,
      String(file.cycles),
      String(file.days),
      limitsText(file),
      file.path,
    ]),
  ]);

export const useLines = (outputs: readonly OutputUse[]): string[] =>
  alignedLines([
    ['Step', 'Output', 'Verified by'],
    ...outputs.map(({ step, item, consumers }) => [step, item, consumers.join(', ') || 'nobody']),
  ]);

export function controlLines(report: ControlReport): string[] {
  const { aged, form } = report;
  return [
    ...runLines(report, form),
    ...(aged.length > 0 ? ['', 'Unused, and past a limit:', ...agedLines(aged)] : []),
  ];
}

export function controlSummary({
  step,
  phase,
  cycle,
  files,
  failed,
  returnCode,
  mode,
  isStored,
  reruns,
}: ControlReport): string {
  const count = counted(files.filter(({ identity }) => identity).length, 'file');
  const result =
    failed.length > 0
      ? `the ${phase === 'verify' ? 'verification' : phase} failed on ${listed(failed)}`
      : `${phase === 'verify' ? 'verified' : 'captured'} ${count}`;
  const ending =
    returnCode === 0 || mode === 'set'
      ? ''
      : mode === 'abort'
        ? ', which aborts the step'
        : ', which is only reported';
  return `${step}, cycle ${cycle}${reruns > 0 ? ' again' : ''}: ${result}. Return code ${returnCode}${ending}.${isStored ? '' : ' Nothing was stored.'}`;
}

/** The shell command that does the same. */
export function controlCommand({
  phase,
  step,
  bindings,
  checks = {},
  store,
  relative,
  generation,
  ...flags
}: ControlRequest): string[] {
  const numbers = { relative: relative?.toString(), generation: generation?.toString() };
  return linesOf(`control ${phase}`, [step, ...bindings], {
    ...flags,
    ...numbers,
    check: Object.entries(checks).map((pair) => pair.join('=')),
    dryRun: store === false,
  });
}

/** Lines for a script and for a crontab that put a command under a step's control. */
export function snippetLines({ name, inputs, outputs }: StepDefinition): string[] {
  const unbound = (items: readonly StepOutput[]): string =>
    items.flatMap((item) => (item.path ? [] : ` ${shellWord(`${item.name}=PATH`)}`)).join('');
  const [step, shared] = [shellWord(name), sharedDirectoryPath()];
  const kinset = `kinset${shared ? ` --directory ${shellWord(shared)}` : ''} control`;
  return [
    '# In a script:',
    ...(inputs.length > 0 ? [`${kinset} verify ${step}${unbound(inputs)} || exit`] : []),
    ...(outputs.length > 0
      ? [`capture() { ${kinset} capture ${step}${unbound(outputs)}; }`, 'trap capture EXIT']
      : []),
    ...[
      'COMMAND',
      '',
      '# Or in a crontab:',
      `0 2 * * * ${kinset} run ${step}${unbound([...inputs, ...outputs])} -- COMMAND`.replaceAll('%', '\\%'),
    ],
  ];
}
