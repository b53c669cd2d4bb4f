export interface CommitSettings {
  commitEvery?: number | undefined;
  commitMinutes?: number | undefined;
  lockTables?: boolean | undefined;
}

/** Says when a transaction is full: by its rows, by its age or, under a table lock, never. */
export class CommitClock {
  readonly interval: number;
  private readonly milliseconds: number;
  private rows = 0;
  private startedAt = 0;

  constructor({ commitEvery, commitMinutes, lockTables }: CommitSettings, usual: number) {
    this.interval = lockTables || commitMinutes ? Infinity : commitEvery || usual;
    this.milliseconds = commitMinutes && !lockTables ? commitMinutes * 60_000 : Infinity;
  }

  start(): void {
    [this.rows, this.startedAt] = [0, performance.now()];
  }

  add(rows: number): void {
    this.rows += rows;
  }

  /** How many more rows the open transaction takes. */
  get room(): number {
    return performance.now() - this.startedAt >= this.milliseconds ? 0 : this.interval - this.rows;
  }
}
