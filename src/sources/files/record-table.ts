import { setImmediate as nextTurn } from 'node:timers/promises';
import { itemAt, KinsetError, throwIfCancelled } from '../../core/errors';
import { namesOf } from '../../core/table';
import type { Row, Value } from '../../core/value';
import { grouped } from '../../core/wording';
import type { PageRequest, PlacedRow, Range } from '../query';
import type { LineSink } from '../source';
import { numberedRange } from '../sql/keyset';
import { Cursor, spanOf, type Place, type Span } from './cursor';
import type { FileDescription } from './file-description';
import { FAILED, LineStyle } from './line-style';
import { UNHEEDED, type Faults, type Oddity, type RecordFile } from './record-file';
import { Undecodable } from './undecodable';

/** How far apart the places are that are kept, in a file whose records cannot be found by their number. */
const STEP = 1024;
const [BATCH_ROWS, BATCH_BYTES, RECORDS_PER_TURN] = [2000, 1 << 20, 32_768];

/** What one pass over a file came across. */
export type Tally = Record<Oddity | 'invalid' | 'discarded', number> & { firstInvalid: string | undefined };

const newTally = (): Tally => ({
  blank: 0,
  notApplying: 0,
  short: 0,
  long: 0,
  cut: 0,
  empty: 0,
  invalid: 0,
  discarded: 0,
  firstInvalid: undefined,
});

const ADVICE =
  'Check the layout with kinset records layout or LAYOUT, or go on with --on-invalid null or discard.';

async function pause(signal: AbortSignal | undefined): Promise<void> {
  await nextTurn();
  throwIfCancelled(signal);
}

/** The rows of one table in one file, read straight from it. Each ends in the number of its record. */
export class RecordTable {
  /** Of the last pass over all of it. */
  tally = newTally();
  private readonly places: Place[];
  private total: number | undefined;

  constructor(
    readonly file: RecordFile,
    readonly description: FileDescription,
    /** Where the file has records of several kinds. */
    readonly claims?: ((record: Span) => boolean) | undefined,
  ) {
    const { start, end, stride } = file.framer;
    this.places = [{ number: 0, end: start }];
    this.total = stride && Math.ceil((end - start) / stride);
  }

  private get isFiltered(): boolean {
    return (
      this.claims !== undefined || this.file.skips !== undefined || this.file.reading.onInvalid === 'discard'
    );
  }

  get knownRows(): number | undefined {
    return this.isFiltered ? undefined : this.total;
  }

  /** A cursor whose next record is the one after so many. */
  async cursorAfter(number: number, signal?: AbortSignal): Promise<Cursor> {
    const { bytes, framer } = this.file;
    const { start, stride } = framer;
    if (stride) {
      const passed = Math.min(number, this.total ?? 0);
      return new Cursor(bytes, framer, { number: passed, end: start + passed * stride });
    }
    const cursor = new Cursor(
      bytes,
      framer,
      itemAt(this.places, Math.min(Math.floor(number / STEP), this.places.length - 1)),
    );
    while (cursor.number < number && this.step(cursor))
      if (cursor.number % RECORDS_PER_TURN === 0) await pause(signal);
    return cursor;
  }

  step(cursor: Cursor): boolean {
    if (!cursor.next()) {
      this.total = cursor.number;
      return false;
    }
    if (cursor.number === this.places.length * STEP) this.places.push(cursor.place);
    return true;
  }

  /** Of every kind. */
  async recordCount(signal?: AbortSignal): Promise<number> {
    return this.total ?? (await this.cursorAfter(Infinity, signal)).number;
  }

  /** Gives a cursor at each of some records, whose numbers must rise. */
  follower(): (number: number) => Promise<Cursor | undefined> {
    let cursor: Cursor | undefined;
    return async (number) => {
      if (!cursor || number > cursor.number + STEP) cursor = await this.cursorAfter(number - 1);
      while (cursor.number < number) if (!this.step(cursor)) return undefined;
      return cursor;
    };
  }

  readonly pause = pause;

  skips(record: Span, faults: Faults = UNHEEDED): boolean {
    return this.file.skips?.(record, faults) ?? false;
  }

  isRow(record: Span, faults: Faults = UNHEEDED): boolean {
    return !this.skips(record, faults) && (this.claims?.(record) ?? true);
  }

  /** The values of a record that is to be written. It must be one that this table would read again. */
  checked(record: Buffer): Value[] {
    const span = spanOf(record);
    if (this.skips(span))
      throw new KinsetError('The record would be an empty line, which is read as no row.');
    if (this.claims && !this.claims(span))
      throw new KinsetError(
        "The record would not meet the table's criteria, and so would be read as one of another kind.",
      );
    return this.file.format.decode(span, UNHEEDED);
  }

  /** Gives the row that a cursor is at, if its record is one. */
  private reader(cursor: Cursor, tally: Tally): { faults: Faults; row: () => Value[] | undefined } {
    const { format, reading, bytes, framer } = this.file;
    const { onInvalid = 'stop' } = reading;
    let invalid = 0;
    const faults: Faults = {
      note: (oddity) => (tally[oddity] += 1),
      invalid(problem) {
        invalid++;
        if (onInvalid !== 'stop' && tally.firstInvalid !== undefined) return;
        const line =
          reading.from === 'csv' || reading.from === 'jsonl'
            ? ` in line ${grouped(bytes.lineAt(cursor.start))}`
            : '';
        tally.firstInvalid = `${bytes.name}, record ${cursor.number}${line}: ${problem}`;
        if (onInvalid === 'stop') throw new Undecodable(tally.firstInvalid, cursor.number, ADVICE);
      },
    };
    framer.check?.();
    const row = (): Value[] | undefined => {
      if (!this.isRow(cursor, faults)) return undefined;
      invalid = 0;
      const values = format.decode(cursor, faults);
      if (invalid > 0 && onInvalid === 'discard') {
        tally.discarded++;
        return undefined;
      }
      tally.invalid += invalid;
      values.push(BigInt(cursor.number));
      return values;
    };
    return { faults, row };
  }

  async *rows(signal?: AbortSignal, after = 0, last = Infinity): AsyncGenerator<Row[]> {
    const cursor = await this.cursorAfter(Math.max(after, 0), signal);
    const { row } = this.reader(cursor, (this.tally = newTally()));
    for (let isDone = false; !isDone; await pause(signal)) {
      const [rows, limit] = [new Array<Row>(), cursor.end + BATCH_BYTES];
      while (
        rows.length < BATCH_ROWS &&
        cursor.end < limit &&
        !(isDone = cursor.number >= last || !this.step(cursor))
      ) {
        const values = row();
        if (values) rows.push(values);
      }
      if (rows.length > 0) yield rows;
    }
  }

  /** Writes all rows as CSV or as JSON Lines, and returns how many there were. */
  async writeLines(isJson: boolean, { write, format }: LineSink, signal?: AbortSignal): Promise<number> {
    const encoder = this.file.lineEncoder?.(new LineStyle(isJson, namesOf(this.file.format.columns)));
    let count = 0;
    if (!encoder) {
      for await (const rows of this.rows(signal)) write(format(rows), (count += rows.length));
      return count;
    }
    const cursor = await this.cursorAfter(0);
    const { row, faults } = this.reader(cursor, (this.tally = newTally()));
    const [lines, { isFiltered }] = [encoder.lines, this];
    const fill = (): Buffer => {
      let at = 0;
      while (at < BATCH_BYTES && cursor.next()) {
        if (isFiltered && !this.isRow(cursor, faults)) continue;
        const end = encoder.encode(cursor, at, faults);
        const values = end === FAILED && row();
        if (end !== FAILED || values) count++;
        if (end !== FAILED) at = end;
        if (!values) continue;
        const line = format([values]);
        if (at + line.length > lines.length) return Buffer.concat([lines.subarray(0, at), line]);
        lines.set(line, at);
        at += line.length;
      }
      return lines.subarray(0, at);
    };
    for (let some = fill(); some.length > 0; some = fill()) {
      write(some, count);
      await pause(signal);
    }
    return count;
  }

  /** The rows among the records from `first` to before `end`, without the first `skip` of them. */
  private async between(
    first: number,
    end: number,
    skip: number,
    limit: number,
    signal?: AbortSignal,
  ): Promise<Row[]> {
    const cursor = await this.cursorAfter(first - 1, signal);
    const [{ row }, rows] = [this.reader(cursor, newTally()), new Array<Row>()];
    for (let left = skip; rows.length < limit && cursor.number + 1 < end && this.step(cursor);) {
      const values = row();
      if (values && left-- <= 0) rows.push(values);
      if (cursor.number % RECORDS_PER_TURN === 0) await pause(signal);
    }
    return rows;
  }

  async page({ range, backward, limit, skip = 0 }: PageRequest, signal?: AbortSignal): Promise<PlacedRow[]> {
    const { start, end } = numberedRange(range);
    const [first, jump] = [Math.max(start, 1), this.isFiltered ? 0 : skip];
    let rows = backward ? [] : await this.between(first + jump, end, skip - jump, limit, signal);
    let last = backward ? Math.min(end, (await this.recordCount(signal)) + 1) - jump : first;
    for (
      let size = limit;
      last > first && rows.length < limit + skip - jump;
      last -= size, size = Math.max(size, STEP)
    ) {
      rows = rows.concat(
        (await this.between(Math.max(first, last - size), last, 0, Infinity, signal)).reverse(),
      );
      if (size >= STEP) await pause(signal);
    }
    return (backward ? rows.slice(skip - jump, skip - jump + limit) : rows).map((values) => ({
      values,
      position: values.slice(-1),
    }));
  }

  async count(range: Range, signal?: AbortSignal): Promise<number> {
    const { start, end } = numberedRange(range);
    const first = Math.max(start, 1);
    if (!this.isFiltered) return Math.max(0, Math.min(end, (await this.recordCount(signal)) + 1) - first);
    const cursor = await this.cursorAfter(first - 1, signal);
    const { row } = this.reader(cursor, newTally());
    let count = 0;
    while (cursor.number + 1 < end && this.step(cursor)) {
      if (this.file.reading.onInvalid === 'discard' ? row() : this.isRow(cursor)) count++;
      if (cursor.number % RECORDS_PER_TURN === 0) await pause(signal);
    }
    return count;
  }

  /** A cursor at a record, if there are that many. */
  async recordAt(number: number, signal?: AbortSignal): Promise<Cursor | undefined> {
    const cursor = await this.cursorAfter(number - 1, signal);
    return number >= 1 && this.step(cursor) && cursor.number === number ? cursor : undefined;
  }
}
