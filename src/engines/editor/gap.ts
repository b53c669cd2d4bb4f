import type { Bound, PlacedRow, ProbedRow, Range } from '../../sources/query';
import { EditRow } from './edit-row';

/** A stretch of a fetch set that is not in memory. Its size is unknown until someone counts it. */
export class Gap {
  constructor(
    readonly range: Range,
    public size: number | undefined,
    public excluded: boolean,
  ) {}

  /**
   * What stands in this gap's place once some of its rows are read: those rows, the stretches skipped between
   * them, and the `rest` beyond the last. `more` says whether the rest has rows, where that is known.
   */
  split(
    rows: readonly (PlacedRow | ProbedRow)[],
    backward: boolean,
    more?: boolean,
  ): { pieces: Segment[]; rest?: Gap } {
    const far = backward ? this.range.from : this.range.to;
    let near = backward ? this.range.to : this.range.from;
    const upTo = (end: Bound | undefined, size: number | undefined): Gap =>
      new Gap(backward ? { from: end, to: near } : { from: near, to: end }, size, this.excluded);

    const pieces: Segment[] = [];
    let left = this.size;
    for (const placed of rows) {
      const skipped = 'skipped' in placed ? placed.skipped : 0;
      const bound = { position: placed.position, inclusive: false };
      if (skipped > 0) pieces.push(upTo(bound, skipped));
      const row = new EditRow(placed.values, placed.position);
      row.excluded = this.excluded;
      pieces.push(row);
      near = bound;
      if (left !== undefined) left -= skipped + 1;
    }
    const usedUp = left !== undefined && left <= 0;
    // A size that is used up while rows remain means that others have added some, so it is counted again.
    const rest = (more ?? !usedUp) ? upTo(far, usedUp ? undefined : left) : undefined;
    if (rest) pieces.push(rest);
    return { pieces: backward ? pieces.reverse() : pieces, rest };
  }

  /** One gap for neighbouring gaps and untouched rows. */
  static covering(first: Segment, last: Segment, size: number): Gap {
    const edge = (row: EditRow): Bound | undefined =>
      row.position && { position: row.position, inclusive: true };
    const from = first instanceof Gap ? first.range.from : edge(first);
    const to = last instanceof Gap ? last.range.to : edge(last);
    return new Gap({ from, to }, size, first.excluded);
  }
}

export type Segment = EditRow | Gap;

export function rowsIn(segment: Segment): number | undefined {
  return segment instanceof Gap ? segment.size : 1;
}
