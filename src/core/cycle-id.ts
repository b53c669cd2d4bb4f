import { leadingDate, zeroFilled } from './calendar';
import { KinsetError } from './errors';
import { excerpt } from './wording';

/** A cycle of up to eight digits and a run of three, as one number that sorts as they do. */
export type CycleId = number;

export const LAST_RUN = 999;
const [RUNS, LAST_CYCLE] = [1000, 99_999_999];

export const cycleId = (cycle: number, run = 0): CycleId => cycle * RUNS + run;
export const cycleOf = (id: CycleId): number => Math.floor(id / RUNS);
export const runOf = (id: CycleId): number => id % RUNS;
export const cycleText = (id: CycleId): string => `${zeroFilled(cycleOf(id), 8)}/${zeroFilled(runOf(id), 3)}`;

export const LAST_CYCLE_ID = cycleId(LAST_CYCLE, LAST_RUN);

/** Reads a number or a date, with perhaps a slash and a run after it. */
export function cycleIn(text: string, usualRun = 0): CycleId {
  const [, cycle = '0', run = usualRun] =
    /^(\d{1,8})(?:[/.](\d{1,3}))?$/.exec(text.trim().replace(/^(\d{4})-(\d\d)-(\d\d)/, '$1$2$3')) ?? [];
  const isNoDate = /^\s*\d{4}-/.test(text) && !leadingDate(text.trim().slice(0, 10));
  if (Number(cycle) === 0 || isNoDate)
    throw new KinsetError(
      `${excerpt(text)} is no cycle. Write up to 8 digits or a date, and perhaps a run, as in 20260301/002.`,
      { field: 'cycle' },
    );
  return cycleId(Number(cycle), Number(run));
}

/** From the first run of one cycle through the last of another. Either may be open. */
export const cycleRange = (from: string | undefined, through: string | undefined): [CycleId, CycleId] => [
  from ? cycleIn(from) : 0,
  through ? cycleIn(through, LAST_RUN) : LAST_CYCLE_ID,
];

/** The exit status for a return code: its last eight bits, unless those would hide it. */
export const exitStatusFor = (code: number): number => (code === 0 ? 0 : code % 256 || 255);

export const PROCESSING_ERROR = 16;
