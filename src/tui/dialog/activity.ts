import type { Task } from '../../core/task';
import { progressMessage, type Message, type Progress } from './chrome';

const QUIET_MS = 250;
const FORCE_AFTER_MS = 1000;

/** The work that a logical screen is doing: it can be stopped, and shows its progress once it has taken a while. */
export class Activity implements Task {
  /** Ends work that does not stop when asked. */
  force: (() => void) | undefined;
  /** Takes Ctrl-C in place of the signal, for work that has more than one way to stop. */
  intercept: (() => void) | undefined;
  private controller = new AbortController();
  private report: Progress = { label: '' };
  private startedAt: number | undefined;
  private stoppedAt = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly changed: () => void) {}

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  progress(label: string, done?: number, total?: number): void {
    this.report = { label, done, total };
  }

  begin(): void {
    this.startedAt = performance.now();
    this.report = { label: 'Working' };
    this.timer ??= setInterval(this.changed, QUIET_MS).unref();
  }

  end(): void {
    clearInterval(this.timer);
    this.timer = this.startedAt = undefined;
    this.renew();
  }

  /** Lets work go on after a stop has been dealt with. */
  renew(): void {
    if (this.signal.aborted) this.controller = new AbortController();
  }

  private get isStuck(): boolean {
    return this.signal.aborted && performance.now() - this.stoppedAt > FORCE_AFTER_MS;
  }

  stop(): void {
    if (this.intercept) return this.intercept();
    if (this.isStuck) this.force?.();
    if (!this.signal.aborted) this.stoppedAt = performance.now();
    this.controller.abort();
  }

  get message(): Message | undefined {
    const elapsed = performance.now() - (this.startedAt ?? Infinity);
    if (elapsed < QUIET_MS - 10) return undefined;
    if (!this.isStuck) return progressMessage(this.report, elapsed / 1000, 'Ctrl-C stops it.');
    const text =
      'The query does not stop. Ctrl-C again ends it by force, and rolls back uncommitted changes.';
    return { text, style: 'warning' };
  }
}
