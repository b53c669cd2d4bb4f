import { itemAt, KinsetError } from '../../core/errors';
import { valuesOf } from '../../core/table';
import { rowKey, sameRow, type Row } from '../../core/value';
import { grouped } from '../../core/wording';
import type { PlacedRow, Probe, Query } from '../../sources/query';
import type { SourceReader } from '../../sources/source';
import { EditRow } from './edit-row';
import { Gap, rowsIn, type Segment } from './gap';

const BLOCK = 100;
const MOST_EXCEPTIONS = 500;

/** The most rows that one command may pick out or change. Each has to stay in memory, for its flag and for UNDO. */
export const MOST_ROWS_AT_ONCE = 100_000;

export function tooManyRows(): KinsetError {
  return new KinsetError(
    `That takes in more than ${grouped(MOST_ROWS_AT_ONCE)} rows. Narrow them with WHERE first.`,
  );
}

export interface Scan {
  /** Where to begin, itself included; by default the near end. */
  start?: Segment | undefined;
  backward: boolean;
  /** Without a probe, only rows in memory are visited. */
  probe: Probe | undefined;
  /** How many candidates to bring in with one query. */
  batch: number;
  covers: (segment: Segment) => boolean;
}

/**
 * All the rows of a query, in order, of which only a few are in memory; the rest are gaps. A row that was
 * changed, added or deleted keeps its place here, wherever the database would now put it.
 */
export class FetchSet {
  /** Whether the fetch limit left rows out. */
  limited = false;
  /** Why these rows cannot be changed although their table can. */
  readOnlyReason: string | undefined;
  private isReadWhole = false;
  private list: Segment[] = [];
  private mark: Segment | undefined;

  /** Starts empty; `open` makes one that has rows. */
  constructor(
    readonly source: SourceReader,
    readonly query: Query,
  ) {}

  static async open(
    source: SourceReader,
    query: Query,
    limit: number,
    signal: AbortSignal,
    forEditing: boolean,
  ): Promise<FetchSet> {
    const set = new FetchSet(source, query);
    const [beyond] = limit > 0 ? await source.page(query, { range: {}, limit: 1, skip: limit }, signal) : [];
    set.limited = beyond !== undefined;
    const to = beyond && { position: beyond.position, inclusive: false };
    set.list = [new Gap({ to }, beyond && limit, false)];
    // Rows paged by number would shift under each insert and delete, so an editable table of them is read whole.
    const { table } = query;
    if (forEditing && table.identity.length === 0 && !table.readOnlyReason) {
      const isSmall = set.limited && limit <= MOST_ROWS_AT_ONCE;
      set.isReadWhole =
        isSmall ||
        (await source.page(query, { range: {}, limit: 1, skip: MOST_ROWS_AT_ONCE }, signal)).length === 0;
      const size = `${table.label} has no key and over ${grouped(MOST_ROWS_AT_ONCE)} rows`;
      if (!set.isReadWhole) set.readOnlyReason = `${size}. Narrow them with WHERE to change any.`;
    }
    await set.load(0, false, set.isReadWhole ? MOST_ROWS_AT_ONCE : BLOCK, signal);
    return set;
  }

  get segments(): readonly Segment[] {
    return this.list;
  }

  /** The rows in memory. */
  get rows(): EditRow[] {
    return this.list.filter((segment) => segment instanceof EditRow);
  }

  /** The segment at the top of the window. When it is replaced, the mark moves to what took its place. */
  get top(): Segment | undefined {
    return this.mark ?? this.list[0];
  }

  set top(segment: Segment | undefined) {
    this.mark = segment;
  }

  private replace(index: number, count: number, pieces: readonly Segment[]): void {
    const lostMark = this.mark && this.list.slice(index, index + count).includes(this.mark);
    this.list = this.list.slice(0, index).concat(pieces, this.list.slice(index + count));
    if (lostMark) this.mark = this.list[index] ?? this.list[index - 1];
  }

  insert(index: number, rows: readonly EditRow[]): void {
    this.replace(index, 0, rows);
  }

  remove(rows: ReadonlySet<EditRow>): void {
    const stays = (segment: Segment): boolean => segment instanceof Gap || !rows.has(segment);
    if (this.mark && !stays(this.mark)) {
      const index = this.list.indexOf(this.mark);
      this.mark = this.list.slice(0, index).findLast(stays) ?? this.list.slice(index).find(stays);
    }
    this.list = this.list.filter(stays);
  }

  /** The identities of rows that the database would now return somewhere else, perhaps inside a gap. */
  private displaced(): Row[] {
    const { table, sort = [] } = this.query;
    if (table.identity.length === 0) return [];
    const order = [...sort.map((key) => key.column), ...table.identity];
    return this.rows.flatMap(({ stored, fetched }) => {
      if (!stored || stored === fetched) return [];
      const inPlace = fetched && sameRow(valuesOf(stored, order), valuesOf(fetched, order));
      return inPlace ? [] : [valuesOf(stored, table.identity)];
    });
  }

  /** The query without the displaced rows. If they are too many for SQL, `isNew` alone weeds them out. */
  private remainder(): { query: Query; isNew: (row: PlacedRow) => boolean } {
    const except = this.displaced();
    if (except.length <= MOST_EXCEPTIONS) return { query: { ...this.query, except }, isNew: () => true };
    const keys = new Set(except.map(rowKey));
    return {
      query: this.query,
      isNew: ({ values }) => !keys.has(rowKey(valuesOf(values, this.query.table.identity))),
    };
  }

  private gapAt(index: number): Gap {
    const gap = itemAt(this.list, index);
    if (gap instanceof Gap) return gap;
    throw new RangeError(`Segment ${index} is not a gap`);
  }

  /** Reads rows from one end of the gap at `index`. Returns how many segments now stand in its place. */
  async load(index: number, backward: boolean, wanted: number, signal: AbortSignal): Promise<number> {
    const gap = this.gapAt(index);
    const { query, isNew } = this.remainder();
    const size = Math.max(wanted, BLOCK);
    const found = await this.source.page(query, { range: gap.range, backward, limit: size + 1 }, signal);
    const rows = found.slice(0, size);
    const { pieces, rest } = gap.split(rows, backward, found.length > size);
    const repeats = new Set(rows.filter((row) => !isNew(row)).map((row) => row.values));
    if (rest?.size !== undefined) rest.size += repeats.size;
    const kept = pieces.filter(
      (piece) => piece instanceof Gap || !piece.fetched || !repeats.has(piece.fetched),
    );
    this.replace(index, 1, kept);
    return kept.length;
  }

  /** Counts the gap at `index`. Returns how many segments now stand in its place: none if it was empty. */
  async measure(index: number, signal: AbortSignal): Promise<number> {
    const gap = this.gapAt(index);
    const size = await this.source.count(this.remainder().query, gap.range, signal);
    // A count may run in the background, and the gap may have been read meanwhile.
    if (this.list[index] !== gap) return 1;
    gap.size = size;
    if (size === 0) this.replace(index, 1, []);
    return Math.min(size, 1);
  }

  async measureAll(signal: AbortSignal): Promise<void> {
    const unknown = (): number => this.list.findIndex((segment) => rowsIn(segment) === undefined);
    for (let index = unknown(); index >= 0; index = unknown()) await this.measure(index, signal);
  }

  /** Brings into memory every row from one segment to another, both included. */
  async rowsBetween(first: Segment, last: Segment, signal: AbortSignal): Promise<EditRow[]> {
    const start = this.list.indexOf(first);
    let end = this.list.indexOf(last) + 1;
    for (let index = start; index < end;) {
      const segment = itemAt(this.list, index);
      if (index - start + (rowsIn(segment) ?? 1) > MOST_ROWS_AT_ONCE) throw tooManyRows();
      if (segment instanceof Gap) end += (await this.load(index, false, segment.size ?? 10_000, signal)) - 1;
      else index++;
    }
    return this.list.slice(start, end).filter((segment) => segment instanceof EditRow);
  }

  /** Visits rows in order. Of a gap, the database picks out only the rows that pass the probe. */
  async *scan({ start, backward, probe, batch, covers }: Scan, signal: AbortSignal): AsyncGenerator<EditRow> {
    const sifted = new Set<Segment>();
    const { query, isNew } = this.remainder();
    let index = start ? this.list.indexOf(start) : backward ? this.list.length - 1 : 0;
    for (let segment = this.list[index]; segment; segment = this.list[index]) {
      if (segment instanceof Gap && probe && covers(segment) && !sifted.has(segment)) {
        const found = await this.source.search(
          query,
          { range: segment.range, backward, limit: batch },
          probe,
          signal,
        );
        if (found.length > MOST_ROWS_AT_ONCE) throw tooManyRows();
        const { pieces, rest } = segment.split(found, backward);
        const repeats = new Set(found.filter((row) => !isNew(row)).map((row) => row.values));
        const kept = pieces.filter(
          (piece) => piece instanceof Gap || !piece.fetched || !repeats.has(piece.fetched),
        );
        for (const piece of kept) if (piece !== rest || found.length < batch) sifted.add(piece);
        this.replace(index, 1, kept);
        if (backward) index += kept.length - 1;
        continue;
      }
      if (segment instanceof EditRow && covers(segment)) yield segment;
      index += backward ? -1 : 1;
    }
  }

  /** Turns runs of untouched rows that are more than `distance` segments from the top back into gaps. */
  forget(distance: number, shortestRun: number): void {
    if (this.isReadWhole) return;
    const top = this.top ? this.list.indexOf(this.top) : 0;
    const kept: Segment[] = [];
    let run: Segment[] = [];
    const endRun = (): void => {
      const size = run.reduce((sum, segment) => sum + (rowsIn(segment) ?? 0), 0);
      if (run.length >= shortestRun) kept.push(Gap.covering(itemAt(run, 0), itemAt(run, -1), size));
      else kept.push(...run);
      run = [];
    };
    this.list.forEach((segment, index) => {
      const spare =
        segment instanceof Gap ? segment.size !== undefined : segment.isUntouched && !segment.pinned;
      const forgettable = spare && Math.abs(index - top) > distance;
      if (!forgettable || run[0]?.excluded !== segment.excluded) endRun();
      (forgettable ? run : kept).push(segment);
    });
    endRun();
    this.list = kept;
  }
}
