import { fork, type ChildProcess } from 'node:child_process';
import { closeSync, writeSync } from 'node:fs';
import { shippedPath } from '../../core/locations';
import { ScratchFile } from '../../core/scratch-file';
import type { Reply, Request } from './protocol';

const running = new Set<SqliteProcess>();
const spares: SqliteProcess[] = [];

// An idle child rolls back and ends when its channel closes. A busy one may never notice.
process.once('exit', () => {
  for (const child of running) if (child.busy) child.kill();
});

/** The parent's handle on a process that holds a SQLite connection. It takes one request at a time. */
export class SqliteProcess {
  private readonly stopFile = new ScratchFile().descriptor;
  private readonly child: ChildProcess;
  private readonly ended: Promise<void>;
  private answer: ((reply: Reply | undefined) => void) | undefined;

  constructor() {
    this.child = fork(shippedPath('dist', 'sqlite-process.cjs'), {
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc', this.stopFile],
      // Its own session keeps the terminal's signals away, so that it outlives a hang-up long enough to roll back.
      detached: true,
      execArgv: [],
      // Node reads and parses these certificates at every start, and the child opens no network connection.
      // Only by a URI can a file be attached read-only.
      env: { ...process.env, NODE_EXTRA_CA_CERTS: '', SQLITE_USE_URI: '1' },
    });
    running.add(this);
    this.child.on('message', (reply: Reply) => this.settle(reply));
    this.ended = new Promise((resolve) => {
      const end = (): void => {
        if (running.delete(this)) closeSync(this.stopFile);
        this.settle(undefined);
        resolve();
      };
      this.child.on('exit', end).on('error', end);
    });
  }

  /** One that is started ahead of need comes up while this process is still loading its own code. */
  static keepSpare(spare = new SqliteProcess()): void {
    spares.push(spare.keepingAlive(false));
  }

  static take(): SqliteProcess {
    const spare = spares.shift();
    return spare?.alive ? spare.keepingAlive(true) : new SqliteProcess();
  }

  private keepingAlive(keeps: boolean): this {
    for (const handle of [this.child, this.child.channel]) handle?.[keeps ? 'ref' : 'unref']();
    return this;
  }

  get alive(): boolean {
    return running.has(this);
  }

  get busy(): boolean {
    return this.answer !== undefined;
  }

  /** Resolves to nothing if the process ends first. */
  ask(request: Request): Promise<Reply | undefined> {
    return new Promise((resolve) => {
      this.answer = resolve;
      this.child.send(request, (error) => {
        if (error) this.kill();
        if (error && !this.alive) this.settle(undefined);
      });
    });
  }

  private settle(reply: Reply | undefined): void {
    const { answer } = this;
    this.answer = undefined;
    answer?.(reply);
  }

  askToStop(requestId: number): void {
    if (this.alive) writeSync(this.stopFile, Buffer.from(new Uint32Array([requestId]).buffer), 0, 4, 0);
  }

  kill(): void {
    this.child.kill('SIGKILL');
  }

  end(): Promise<void> {
    if (this.busy) this.kill();
    else if (this.child.connected) this.child.disconnect();
    return this.ended;
  }
}
