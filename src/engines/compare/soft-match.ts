import type { Row } from '../../core/value';
import { areEqual, both, type Both } from './meaning';
import type { TablePairing } from './table-pair';

/** What one group may cost, whatever the settings allow. */
export const SOFT_LIMITS = { rows: 20_000, values: 100_000_000, candidates: 2_000_000 };

export interface SoftMatch {
  /** Places in the two lists. */
  pairs: [number, number][];
  attempts: number;
  /** How many rows of source 1 were tried against all of source 2, if not all were. */
  stoppedAt: number | undefined;
}

/** Each value as a number that equal values share. */
function numbered(pairing: TablePairing, rows: Both<readonly Row[]>): Both<Int32Array> {
  const numbers = new Map<string | null, number>();
  const width = pairing.values.length;
  return both((side) => {
    const own = new Int32Array(rows[side].length * width);
    for (const [place, row] of rows[side].entries()) {
      for (const [column, form] of pairing.formsOf(side, row, pairing.values).entries()) {
        if (!numbers.has(form)) numbers.set(form, numbers.size);
        own[place * width + column] = numbers.get(form) ?? 0;
      }
    }
    return own;
  });
}

/** Pairs the rows that are most alike, best first. Ties go by the order of source 1, and then of source 2. */
export function softMatch(pairing: TablePairing, rows: Both<readonly Row[]>): SoftMatch {
  const { values: columns, options } = pairing;
  const [[ones, others], [first, second], width] = [rows, numbered(pairing, rows), columns.length];
  const [required, acceptable] = both((side) =>
    Math.ceil(((side === 0 ? options.required : options.acceptable) * width) / 100),
  );
  const loose = columns.flatMap((column, place) => (column.meaning.isClose ? { ...column, place } : []));
  // Reckoning with a tolerance takes about as long as so many plain values.
  const most = Math.min(
    options.attempts || Infinity,
    Math.floor(SOFT_LIMITS.values / (width + 1 + loose.length * 1000)),
  );
  const byScore = Array.from({ length: width + 1 }, () => new Array<number>());
  const [pairs, taken] = [new Array<[number, number]>(), both((side) => new Uint8Array(rows[side].length))];
  const pair = (one: number, other: number): void => {
    if (taken[0][one] || taken[1][other]) return;
    taken[0][one] = taken[1][other] = 1;
    pairs.push([one, other]);
  };
  let [attempts, candidates] = [0, 0];
  let stoppedAt: number | undefined;
  for (let one = 0; one < ones.length && stoppedAt === undefined; one++) {
    for (let other = 0; other < others.length && !taken[0][one]; other++) {
      if (taken[1][other]) continue;
      if (attempts >= most || candidates >= SOFT_LIMITS.candidates) {
        stoppedAt = one;
        break;
      }
      attempts++;
      let score = 0;
      for (let at = 0; at < width; at++) if (first[one * width + at] === second[other * width + at]) score++;
      for (const { meaning, places, place } of loose) {
        const isCounted = first[one * width + place] === second[other * width + place];
        if (
          !isCounted &&
          areEqual(meaning, ones[one]?.[places[0]] ?? null, others[other]?.[places[1]] ?? null)
        )
          score++;
      }
      if (score >= acceptable) pair(one, other);
      else if (score >= required && byScore[score]?.push(one * others.length + other)) candidates++;
    }
  }
  for (const scored of byScore.reverse())
    for (const code of scored) pair(Math.floor(code / others.length), code % others.length);
  return { pairs, attempts, stoppedAt };
}
