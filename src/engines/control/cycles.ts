import { existsSync } from 'node:fs';
import { cycleId, cycleIn, cycleOf, cycleText, LAST_RUN, runOf, type CycleId } from '../../core/cycle-id';
import { KinsetError } from '../../core/errors';
import { readTextFile } from '../../core/text-file';
import { excerpt, localTimestamp } from '../../core/wording';
import { definitionNamed } from '../../directory/definitions';
import { stepRuns, type StepPhase } from '../../directory/step-runs';
import type { StepDefinition } from '../../directory/step-schema';
import { primaryName } from './steps';

type CycleRule = NonNullable<StepDefinition['cycle']>;

/** For a step that says nothing of cycles, each run is a new one. */
const USUAL_RULE: CycleRule = { by: 'date', run: 'next' };
const CYCLE_COLUMNS = [15, 23] as const;

/** A first line that is only a number is taken too. */
function cycleInFile(path: string): number | undefined {
  const [line = ''] = existsSync(path) ? readTextFile(path).split(/\r?\n/) : [];
  const text = (/^\s*\d{1,8}\s*$/.test(line) ? line : line.slice(...CYCLE_COLUMNS)).trim();
  if (text !== '' && (!/^\d+$/.test(text) || Number(text) === 0))
    throw new KinsetError(`${path}, line 1: columns 16 to 23 have ${excerpt(text)}, which is no cycle.`);
  return text === '' ? undefined : Number(text);
}

const tableCycles = (name: string): number[] => definitionNamed('cycle-table', name).definition.cycles;

function cycleBy(
  { by, run, file = '', table = '' }: CycleRule,
  reference: CycleId | undefined,
  today: string,
): number | undefined {
  const last = reference && cycleOf(reference);
  if (by === 'date') return Number(today.replaceAll('-', ''));
  if (by === 'ordinal')
    return (
      Number(today.slice(0, 4)) * 1000 +
      (Date.parse(today) - Date.parse(`${today.slice(0, 4)}-01-01`)) / 86_400_000 +
      1
    );
  if (by === 'file') {
    const cycle = cycleInFile(file) ?? last;
    if (cycle && last && cycle < last)
      throw new KinsetError(
        `${file} has the cycle ${cycle}, which is lower than ${last}, that of the reference step.`,
      );
    return cycle;
  }
  if (run === 'next' && reference && runOf(reference) < LAST_RUN) return last;
  const next = tableCycles(table).find((cycle) => cycle > (last ?? 0));
  if (next === undefined) throw new KinsetError(`The cycle table ${table} has no cycle after ${last ?? 0}.`);
  return next;
}

/** `reference` is the newest cycle of the reference step. */
export function nextCycle(rule: CycleRule, reference: CycleId | undefined, today: string): CycleId {
  const cycle = rule.by ? cycleBy(rule, reference, today) : reference && cycleOf(reference);
  if (cycle === undefined)
    throw new KinsetError(
      `There is no cycle to take: ${rule.reference ?? 'the step'} has not run yet${rule.file ? `, and ${rule.file} gives none` : ''}. Give one (--cycle).`,
    );
  if (!rule.by) return reference ?? 0;
  if (rule.run !== 'next') return cycleId(cycle, rule.run === 'last' ? LAST_RUN : 0);
  if (reference === undefined || cycleOf(reference) !== cycle) return cycleId(cycle, 1);
  if (runOf(reference) === LAST_RUN)
    throw new KinsetError(`The cycle ${cycle} has had its ${LAST_RUN} runs. Give another (--cycle).`);
  return reference + 1;
}

/** In the transaction that stores the run, so that two runs never take one number. */
export function cycleOfRun(
  { name, cycle: rule = USUAL_RULE }: StepDefinition,
  phase: StepPhase,
  given: string | undefined,
  isRerun: boolean,
): CycleId {
  const runs = stepRuns(name);
  const [newest, own] = [runs[0], runs.filter((run) => run.phase === phase)];
  const generated = (): CycleId => {
    // A capture ends the run that a verification began.
    if (newest && (isRerun || (phase === 'capture' && newest.phase === 'verify'))) return newest.cycle;
    const [reference] = rule.reference === undefined ? runs : stepRuns(primaryName(rule.reference));
    return nextCycle(rule, reference?.cycle, localTimestamp().slice(0, 10));
  };
  const cycle = given ? cycleIn(given) : generated();
  if (rule.table !== undefined && !tableCycles(rule.table).includes(cycleOf(cycle)))
    throw new KinsetError(`The cycle ${cycleOf(cycle)} is not in the cycle table ${rule.table}.`, {
      field: 'cycle',
    });
  if (own[0] && cycle < own[0].cycle && !own.some((run) => run.cycle === cycle))
    throw new KinsetError(
      `${name} has run in the cycle ${cycleText(own[0].cycle)}, and ${cycleText(cycle)} is older. Delete the later history first.`,
      { field: 'cycle' },
    );
  return cycle;
}
