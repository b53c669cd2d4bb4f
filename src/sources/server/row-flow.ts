import type { Column } from '../../core/table';
import type { Row } from '../../core/value';
import type { RowSink, Wire } from './wire';

const MOST_WAITING_ROWS = 2000;

/** Rows on their way from a socket to a reader. The socket is paused while the reader lags, so memory stays flat. */
export class RowFlow implements RowSink {
  heading: Column[] | undefined;
  wire: Wire | undefined;
  private rows: Row[] = [];
  private ending: { error?: unknown } | undefined;
  private mode: 'paced' | 'unpaced' | 'discarding' = 'paced';
  private wake: (() => void) | undefined;

  get hasEnded(): boolean {
    return this.ending !== undefined;
  }

  columns(columns: Column[]): void {
    this.heading ??= columns;
  }

  row(row: Row): void {
    if (this.mode === 'discarding') return;
    if (this.rows.push(row) === MOST_WAITING_ROWS && this.mode === 'paced') this.wire?.pause();
    this.wake?.();
  }

  end(ending: { error?: unknown } = {}): void {
    this.ending = ending;
    this.letGo('unpaced');
    this.wake?.();
  }

  /** Takes the rest as fast as it comes, to keep or not, so that the socket is free for the next statement. */
  letGo(mode: 'unpaced' | 'discarding'): void {
    if (this.mode !== 'discarding') this.mode = mode;
    const { wire } = this;
    this.wire = undefined;
    wire?.resume();
  }

  /** Waits for the first row or the end. */
  async ready(): Promise<void> {
    while (this.rows.length === 0 && !this.ending)
      await new Promise<void>((resolve) => (this.wake = resolve));
    this.wake = undefined;
    if (this.rows.length === 0 && this.ending && 'error' in this.ending) throw this.ending.error;
  }

  /** The rows that have come; none at the end. */
  async next(): Promise<Row[]> {
    await this.ready();
    const { rows } = this;
    this.rows = [];
    this.wire?.resume();
    return rows;
  }
}
