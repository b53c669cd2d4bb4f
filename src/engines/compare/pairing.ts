import { valueLiteral, type Row } from '../../core/value';
import { counted, grouped } from '../../core/wording';
import { both, SIDES, type Both, type SideIndex } from './meaning';
import { SOFT_LIMITS, softMatch } from './soft-match';
import type { TablePairing } from './table-pair';
import { hashOf } from './text-hash';
import type { Ledger } from './work-area';

const MOST_STOPS_TOLD = 3;
/** Rows with one digest differ only where a column has a tolerance. So many are tried for each. */
const MOST_TRIES = 50;

/** The numbers of the rows that have one key, by their digests. */
interface Group {
  key: string;
  runs: Both<number[]>[];
  sizes: [number, number];
}

/** A number that identical rows share, so that a sort brings them together. */
export function digestOf(pairing: TablePairing, side: SideIndex, row: Row): number {
  return hashOf(
    pairing.formsOf(
      side,
      row,
      pairing.values.filter(({ meaning }) => !meaning.isClose),
    ),
  );
}

/** Decides what becomes of each row in a ledger. */
export class Pairing {
  readonly warnings: string[] = [];
  readonly findings: string[] = [];
  private stops = 0;

  constructor(private readonly ledger: Ledger) {}

  async run(): Promise<void> {
    const { ledger } = this;
    const { area, rowsTable, pairing, counts } = ledger;
    const { property } = pairing.options;
    area.database.exec(`CREATE INDEX ${rowsTable}_order ON ${rowsTable} (key, digest, side)`);
    const hasTwins = (): boolean =>
      !pairing.hasEnforcedKey &&
      area.database
        .prepare(
          `SELECT 1 FROM ${rowsTable} GROUP BY key HAVING total(side) > 1 OR count(*) - total(side) > 1 LIMIT 1`,
        )
        .get() !== undefined;
    ledger.property =
      pairing.key.length === 0
        ? 'none'
        : property !== 'unknown'
          ? property
          : hasTwins()
            ? 'non-unique'
            : 'unique';
    let group: Group | undefined;
    let previous = NaN;
    const select = `SELECT key, digest, side, id FROM ${rowsTable} ORDER BY key, digest, side, id`;
    for (const [key, digest, side, id] of area.database
      .prepare<[], [string, number, SideIndex, number]>(select)
      .raw()
      .iterate()) {
      if (group && group.key !== key) this.settle(group);
      if (group?.key !== key) group = { key, runs: [], sizes: [0, 0] };
      // Without a key the whole table is one group, whose identical rows need not wait for its end.
      if (digest !== previous && ledger.property === 'none') this.pairIdentical(group, group.runs.length - 1);
      if (digest !== previous || group.runs.length === 0) group.runs.push([[], []]);
      group.runs.at(-1)?.[side].push(id);
      group.sizes[side]++;
      previous = digest;
      if (area.isDue) await area.pause();
    }
    if (group) this.settle(group);
    if (this.stops > MOST_STOPS_TOLD)
      this.warnings.push(
        `In ${pairing.label}, it stopped for ${counted(this.stops - MOST_STOPS_TOLD, 'more key')}.`,
      );
    if (counts.duplicateKeys > 0 && ledger.property === 'non-unique' && property === 'unknown')
      this.findings.push(
        `In ${pairing.label}, ${counted(counts.duplicateKeys, 'key')} occur${counts.duplicateKeys === 1 ? 's' : ''} more than once, so rows were paired by their values too. --match non-unique says that this is expected.`,
      );
  }

  private settle(group: Group): void {
    const { property, counts, pairing } = this.ledger;
    const { key, sizes, runs } = group;
    const hasTwins = property !== 'none' && Math.max(...sizes) > 1;
    const left = (): [number[], number[]] =>
      both((side) => runs.flatMap((run) => run[side]).sort((a, b) => a - b));
    if (hasTwins) {
      counts.duplicateKeys++;
      for (const side of SIDES) counts.duplicates[side] += sizes[side];
    }
    if (property === 'unique' && hasTwins) return this.unmatched(key, left(), 'bracketed');
    const isOneToOne = sizes[0] === 1 && sizes[1] === 1 && (property === 'unique' || !pairing.options.soft);
    const twin = hasTwins ? ' ' : null;
    if (isOneToOne)
      return this.pair(
        key,
        both((side) => runs[0]?.[side][0] ?? runs[1]?.[side][0] ?? 0),
        twin,
      );
    for (let place = runs.length - 1; place >= 0; place--) this.pairIdentical(group, place, twin);
    const rest = left();
    this.unmatched(
      key,
      pairing.options.soft && rest.every(({ length }) => length > 0) ? this.pairAlike(key, rest, twin) : rest,
      twin,
    );
  }

  private pairIdentical({ key, runs }: Group, place: number, twin: string | null = null): void {
    const { ledger } = this;
    const [ones, others] = runs[place] ?? [];
    if (!ones?.length || !others?.length) return;
    const left = new Array<number>();
    // From the back, so that taking one out moves no others.
    for (const other of others.reverse()) {
      const row = ledger.row(other);
      const tried = ones.slice(-MOST_TRIES);
      const found = tried.findLastIndex((one) => ledger.pairing.agree(ledger.row(one), row));
      const [one] = found < 0 ? [] : ones.splice(ones.length - tried.length + found, 1);
      if (one === undefined) left.push(other);
      else this.equal(key, [one, other], twin);
    }
    if (ones.length + left.length > 0) runs[place] = [ones, left];
    else if (place === runs.length - 1) runs.pop();
    else runs[place] = [[], []];
  }

  /** Returns the rows that are still left. */
  private pairAlike(key: string, ids: Both<number[]>, twin: string | null): Both<number[]> {
    const { ledger } = this;
    const rows = both((side) => ids[side].slice(0, SOFT_LIMITS.rows).map((id) => ledger.row(id)));
    const { pairs, attempts, stoppedAt } = softMatch(ledger.pairing, rows);
    for (const places of pairs.sort((a, b) => a[0] - b[0]))
      this.pair(
        key,
        both((side) => ids[side][places[side]] ?? 0),
        twin,
      );
    const isCut = ids.some(({ length }) => length > SOFT_LIMITS.rows);
    if ((stoppedAt !== undefined || isCut) && ++this.stops <= MOST_STOPS_TOLD) {
      const { label, key: columns } = ledger.pairing;
      const values = columns.map(({ places }) => valueLiteral(rows[0][0]?.[places[0]] ?? null));
      this.warnings.push(
        `In ${label}, soft matching stopped${values.length > 0 ? ` for the key ${values.join(', ')}` : ''} after ${counted(attempts, 'attempt')}, at row ${grouped(Math.min((stoppedAt ?? Infinity) + 1, rows[0].length))} of the ${grouped(ids[0].length)} of source 1 that had no identical partner. Rows that it did not reach are unmatched.`,
      );
    }
    return both((side) => {
      const taken = new Set(pairs.map((places) => places[side]));
      return ids[side].filter((_, place) => !taken.has(place));
    });
  }

  private equal(key: string, ids: Both<number>, twin: string | null): void {
    this.ledger.counts.equal++;
    this.ledger.enter(key, 'equal', ids, twin);
  }

  private pair(key: string, ids: Both<number>, twin: string | null): void {
    const { ledger } = this;
    const [one, other] = both((side) => ledger.row(ids[side]));
    if (ledger.pairing.agree(one, other)) return this.equal(key, ids, twin);
    ledger.counts.changed++;
    for (const { pair } of ledger.pairing.differences(one, other))
      ledger.changes.set(pair, (ledger.changes.get(pair) ?? 0) + 1);
    ledger.enter(key, 'changed', ids, twin);
  }

  private unmatched(key: string, ids: Both<number[]>, twin: string | null): void {
    const last = ids[0].length + ids[1].length - 1;
    let place = 0;
    for (const side of SIDES) {
      this.ledger.counts.unmatched[side] += ids[side].length;
      for (const id of ids[side]) {
        const mark = twin === 'bracketed' ? (place === 0 ? '/' : place === last ? '\\' : '|') : twin;
        this.ledger.enter(
          key,
          'unmatched',
          both((each) => (each === side ? id : undefined)),
          mark,
        );
        place++;
      }
    }
  }
}
