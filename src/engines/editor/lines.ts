import { itemAt } from '../../core/errors';
import { EditRow } from './edit-row';
import type { FetchSet } from './fetch-set';
import { Gap, rowsIn, type Segment } from './gap';

/** What takes one line of a window: a row, or the marker for a run of excluded rows. */
export interface Line {
  first: Segment;
  last: Segment;
  /** The row, unless this is a marker. */
  row: EditRow | undefined;
  count: number;
}

/** Reads a fetch set as the lines that a window shows, and scrolls over them. */
export class Lines {
  constructor(
    readonly set: FetchSet,
    private readonly showsDeleted: () => boolean,
  ) {}

  isHidden(segment: Segment): boolean {
    return segment instanceof EditRow && segment.flag === 'D' && !this.showsDeleted();
  }

  private indexOf(segment: Segment | undefined): number {
    return segment ? Math.max(this.set.segments.indexOf(segment), 0) : 0;
  }

  /** Where the line that holds the segment at `index` begins. */
  private lineStart(index: number): number {
    const { segments } = this.set;
    while (segments[index] && this.isHidden(itemAt(segments, index))) index++;
    if (!segments[index]?.excluded) return index;
    for (let before = index - 1; before >= 0; before--) {
      const segment = itemAt(segments, before);
      if (this.isHidden(segment)) continue;
      if (!segment.excluded) break;
      index = before;
    }
    return index;
  }

  /** Up to `wanted` lines from memory, or the index of the gap that has to be read or counted first. */
  private collect(index: number, backward: boolean, wanted: number): { lines: Line[]; blockedAt?: number } {
    const { segments } = this.set;
    const lines: Line[] = [];
    for (let segment = segments[index]; segment; segment = segments[(index += backward ? -1 : 1)]) {
      if (this.isHidden(segment)) continue;
      const previous = lines.at(-1);
      const run = segment.excluded && previous && !previous.row ? previous : undefined;
      if (!run && lines.length === wanted) break;
      const count = rowsIn(segment);
      if (count === undefined || (segment instanceof Gap && !segment.excluded))
        return { lines, blockedAt: index };
      if (run) {
        run[backward ? 'first' : 'last'] = segment;
        run.count += count;
      } else {
        const row = segment instanceof EditRow && !segment.excluded ? segment : undefined;
        lines.push({ first: segment, last: segment, row, count });
      }
    }
    return { lines };
  }

  private async fetch(
    from: () => number,
    backward: boolean,
    wanted: number,
    signal: AbortSignal,
  ): Promise<Line[]> {
    for (;;) {
      const { lines, blockedAt } = this.collect(from(), backward, wanted);
      if (blockedAt === undefined) return lines;
      if (itemAt(this.set.segments, blockedAt).excluded) await this.set.measure(blockedAt, signal);
      else await this.set.load(blockedAt, backward, wanted - lines.length, signal);
    }
  }

  private topIndex(): number {
    return this.lineStart(this.indexOf(this.set.top));
  }

  /** The lines from the top of the window that are in memory, and whether the last line is among them. */
  page(wanted: number): { lines: Line[]; reachesEnd: boolean } {
    const { lines, blockedAt } = this.collect(this.topIndex(), false, wanted + 1);
    return { lines: lines.slice(0, wanted), reachesEnd: blockedAt === undefined && lines.length <= wanted };
  }

  get current(): Line | undefined {
    return this.page(1).lines[0];
  }

  get atStart(): boolean {
    const { lines, blockedAt } = this.collect(this.topIndex() - 1, true, 1);
    return lines.length === 0 && blockedAt === undefined;
  }

  /** Makes sure that `page(wanted)` is whole, and that the top is a line if there is any. */
  async fill(wanted: number, signal: AbortSignal): Promise<void> {
    const [first] = await this.fetch(() => this.topIndex(), false, wanted + 1, signal);
    if (first) this.set.top = first.first;
    else await this.toEnd(1, signal);
  }

  /** Up to `wanted` lines, beginning with the one that holds a segment. */
  from(segment: Segment, wanted: number, signal: AbortSignal): Promise<Line[]> {
    const start = this.lineStart(this.indexOf(segment));
    return this.fetch(() => start, false, wanted, signal);
  }

  /** Moves the top by some lines, as far as there are any. Returns whether it moved. */
  async scroll(distance: number, signal: AbortSignal): Promise<boolean> {
    const lines =
      distance < 0
        ? await this.fetch(() => this.topIndex() - 1, true, -distance, signal)
        : (await this.fetch(() => this.topIndex(), false, distance + 1, signal)).slice(1);
    const target = lines.at(-1);
    if (target) this.set.top = target.first;
    return target !== undefined;
  }

  toStart(): void {
    this.set.top = undefined;
  }

  /** Shows the last `pageSize` lines. */
  async toEnd(pageSize: number, signal: AbortSignal): Promise<void> {
    const lines = await this.fetch(() => this.set.segments.length - 1, true, pageSize, signal);
    this.set.top = lines.at(-1)?.first;
  }

  /** The number of the top line and of all lines; either is missing while a gap before it is uncounted. */
  get numbering(): { top: number | undefined; total: number | undefined } {
    const topIndex = this.topIndex();
    let [top, total, inRun] = [0, 0, false];
    this.set.segments.forEach((segment, index) => {
      if (index === topIndex) top = total + 1;
      if (this.isHidden(segment)) return;
      total += segment.excluded ? Number(!inRun) : (rowsIn(segment) ?? NaN);
      inRun = segment.excluded;
    });
    return { top: Number.isNaN(top) ? undefined : top, total: Number.isNaN(total) ? undefined : total };
  }

  /** Excludes or shows everything from one segment to another, without reading it. Drafts always show. */
  setExcluded(excluded: boolean, first?: Segment, last?: Segment): void {
    const { segments } = this.set;
    for (const segment of segments.slice(this.indexOf(first), last ? this.indexOf(last) + 1 : undefined)) {
      segment.excluded = excluded && !(segment instanceof EditRow && segment.draft);
    }
  }

  /** Shows the first or last few rows behind a marker. */
  async reveal(marker: Line, count: number, fromEnd: boolean, signal: AbortSignal): Promise<void> {
    let index = this.indexOf(fromEnd ? marker.last : marker.first);
    const wasTop = this.set.top === marker.first;
    const start = this.indexOf(marker.first);
    for (let left = Math.min(count, marker.count); left > 0;) {
      const segment = this.set.segments[index];
      if (!segment) break;
      if (segment instanceof Gap) {
        const pieces = await this.set.load(index, fromEnd, left, signal);
        if (fromEnd) index += pieces - 1;
        continue;
      }
      if (!this.isHidden(segment)) left--;
      segment.excluded = false;
      index += fromEnd ? -1 : 1;
    }
    if (wasTop) this.set.top = this.set.segments[start];
  }
}
