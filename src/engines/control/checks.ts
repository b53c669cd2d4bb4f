import { itemNamed } from '../../core/definition-fault';
import { blamingField } from '../../core/errors';
import { sameName } from '../../core/names';
import type { CheckResult, ControlledFile } from '../../directory/step-runs';
import { CHECK_LEVELS, CHECK_NAMES, type CheckName, type StepDefinition } from '../../directory/step-schema';

type Name = CheckResult['check'];

const CHECKS: Record<Name, readonly [number: number, text: string, advice: string]> = {
  history: [
    300,
    'There is no capture to check it against.',
    'Run the step that writes it, or correct the step, item or cycle that the input names.',
  ],
  present: [305, 'The item has no path.', 'Give one as ITEM=PATH, or in the definition.'],
  name: [
    310,
    'It is not the file that was captured.',
    'Give the expected path. If files are moved on purpose, ignore this check.',
  ],
  sequence: [315, 'It is at another place in its list.', 'Put the files in the order of their captures.'],
  'list-size': [
    318,
    'The list has more or fewer files than were captured.',
    'Look for a file that is missing, or left over.',
  ],
  date: [
    320,
    'It was modified on another day.',
    'Find out what wrote it after its capture. cp -p keeps the time of a copy.',
  ],
  time: [
    325,
    'It was modified at another time.',
    'Find out what wrote it after its capture. cp -p keeps the time of a copy.',
  ],
  content: [
    335,
    'Its content differs from what was captured.',
    'Restore it, or run the step that writes it again.',
  ],
  reused: [
    336,
    'This input had the same content in an earlier cycle.',
    'Find out whether a new file has come.',
  ],
  creator: [340, 'Its content was captured by another step or item.', 'Two files may have been swapped.'],
  command: [345, 'It was captured after its command had failed.', 'Run the step that writes it again.'],
  records: [355, 'It has another number of records.', 'It may have been cut short, or added to.'],
  uses: [
    360,
    'It has been used more often than its capture allows.',
    'If this run repeats an earlier one, declare the rerun.',
  ],
  'cycle-age': [365, 'Too many captures are newer than this one.', 'Use a newer file.'],
  'day-age': [370, 'It is more days old than its capture allows.', 'Find out why no newer file was written.'],
  found: [
    375,
    'There is no such plain file.',
    'Check the path, and whether the step that writes it has run.',
  ],
  rerun: [380, 'The step has run in this cycle already.', 'If that is meant, declare the rerun (--rerun).'],
  undefined: [401, 'The step has no definition.', 'Check its name, or define it.'],
};

export type Settings = Pick<StepDefinition, 'checks' | 'messages'>;

/** Where options can be set, the strongest first. */
export type Layers = readonly (readonly [CheckResult['setBy'], Settings | undefined])[];

type Shown = string | number | null | undefined;

/** Gathers the results of the checks of one file, or of a step. */
export class Checker {
  readonly results: CheckResult[] = [];

  constructor(private readonly layers: Layers) {}

  /** `holds` is nothing where that cannot be known. */
  check(check: CheckName, holds: boolean | undefined, actual: Shown = '', expected: Shown = ''): void {
    const [setBy = 'default', settings] = this.layers.find(([, each]) => each?.checks?.[check]) ?? [];
    this.add(check, holds, {
      setBy,
      level: settings?.checks?.[check] ?? (check === 'reused' ? 'ignore' : 'fail'),
      actual: String(actual ?? ''),
      expected: String(expected ?? ''),
    });
  }

  compare(check: CheckName, actual: Shown, expected: Shown): void {
    this.check(
      check,
      (actual ?? null) === null || (expected ?? null) === null ? undefined : actual === expected,
      actual,
      expected,
    );
  }

  /** No limit, or 0, allows anything. */
  limit(check: CheckName, actual: number | undefined, most: number | undefined): void {
    this.check(
      check,
      actual === undefined ? undefined : !most || actual <= most,
      actual,
      most ? `at most ${most}` : '',
    );
  }

  add(
    check: Name,
    holds: boolean | undefined,
    facts: Pick<CheckResult, 'setBy' | 'level' | 'actual' | 'expected'>,
  ): void {
    if (facts.level === 'ignore') return;
    const [number, text, advice] = CHECKS[check];
    const own = this.layers.reduceRight(
      (all, [, each]) => ({ ...all, ...each?.messages?.[check] }),
      {} as NonNullable<NonNullable<Settings['messages']>[Name]>,
    );
    const message =
      holds === false
        ? {
            code: facts.level === 'fail' ? (own.code ?? 3000 + number) : 0,
            text: own.text ?? text,
            advice: own.advice ?? advice,
          }
        : { code: 0, text: '', advice: '' };
    this.results.push({
      check,
      number,
      result: holds === undefined ? 'unknown' : holds ? 'ok' : 'exception',
      ...facts,
      ...message,
    });
  }
}

export const exceptionsIn = ({
  checks,
  files = [],
}: {
  checks: CheckResult[];
  files?: ControlledFile[];
}): CheckResult[] =>
  [...checks, ...files.flatMap((file) => file.checks)].filter(({ result }) => result === 'exception');

/** Each is CHECK=LEVEL, where `all` stands for every check that is on by default. */
export function levelsFrom(given: Readonly<Record<string, string>> = {}): Settings['checks'] {
  const one = <T extends string>(names: readonly T[], typed: string, noun: string): T =>
    blamingField(
      'checks',
      () =>
        itemNamed(
          names.map((name) => ({ name })),
          typed,
          noun,
        ).name,
    );
  const pairs = Object.entries(given).flatMap(([check, level]) =>
    (sameName(check, 'all')
      ? CHECK_NAMES.filter((each) => each !== 'reused')
      : [one(CHECK_NAMES, check, 'check')]
    ).map((name) => [name, one(CHECK_LEVELS, level, 'level')] as const),
  );
  return Object.fromEntries(pairs);
}
