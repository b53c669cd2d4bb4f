import { Cancelled, KinsetError, throwIfCancelled } from '../../core/errors';
import { textToBytes } from '../../core/raw-text';
import type { Row, Value } from '../../core/value';
import { TransactionLost } from '../database-error';
import type { Execution } from '../source';
import { textAt } from '../sql/catalog-rows';
import type { Connection, Outcome } from '../sql/connection';
import { raw, type Sql } from '../sql/fragment';
import { SqliteProcess } from './child-process';
import { sqliteError } from './errors';
import { STOPPED, type BulkTarget, type Reply, type Request } from './protocol';
import { columnType } from './types';

const LOCK_WAIT_MS = 2000;
/** How long a query gets to stop by itself before its process is killed. */
const STOP_GRACE_MS = 300;

type Unnumbered<T> = T extends unknown ? Omit<T, 'id'> : never;

export function isRawText(value: Value): value is string {
  return typeof value === 'string' && !value.isWellFormed();
}

function rendered(statement: Sql): { text: string; values: Value[] } {
  const { text, values } = statement.render((value) => (isRawText(value) ? 'CAST(? AS TEXT)' : '?'));
  return { text, values: values.map((value) => (isRawText(value) ? textToBytes(value) : value)) };
}

export class SqliteConnection implements Connection {
  inTransaction = false;
  lostTransactions = 0;
  /** For statements without stop checks, as typed SQL is: stopping one may cost the transaction. */
  stopsByForce = false;
  private process: SqliteProcess | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private lastId = 0;
  private closed = false;

  constructor(
    readonly path: string,
    private readonly readOnly: boolean,
    /** The file that messages name. */
    private readonly shownPath = path,
  ) {}

  async read(statement: Sql, signal?: AbortSignal): Promise<Row[]> {
    return (await this.request({ op: 'read', ...rendered(statement) }, signal)).rows;
  }

  write(statement: Sql, signal?: AbortSignal): Promise<Outcome> {
    return this.request({ op: 'write', ...rendered(statement) }, signal);
  }

  async load(target: BulkTarget, rows: Value[] | Uint8Array, signal?: AbortSignal): Promise<number> {
    return (await this.request({ op: 'load', target, rows }, signal)).changed;
  }

  /** Has a file that the open transaction is filling removed, should this process be killed. */
  async own(path: string): Promise<void> {
    await this.request({ op: 'own', path });
  }

  async prepare(statement: Sql): Promise<Row[]> {
    return (await this.request({ op: 'describe', text: rendered(statement).text })).rows;
  }

  async *stream(statement: Sql, signal?: AbortSignal): AsyncGenerator<Row[]> {
    yield* this.batches(
      (await this.request({ op: 'open cursor', ...rendered(statement) }, signal)).id,
      signal,
    );
  }

  async execute(statement: Sql, signal?: AbortSignal): Promise<Execution> {
    this.stopsByForce = true;
    const { id, rows, changed } = await this.request({ op: 'execute', ...rendered(statement) }, signal);
    const columns = rows.map((row, index) => ({
      name: textAt(row, 0),
      index,
      type: columnType(textAt(row, 1)),
      nullable: true,
    }));
    const completion = () => Promise.resolve({ changed, warnings: [] });
    return { columns: rows.length > 0 ? columns : undefined, batches: this.batches(id, signal), completion };
  }

  private async *batches(cursor: number, signal?: AbortSignal): AsyncGenerator<Row[]> {
    const fetch = (): Promise<Outcome> => {
      const batch = this.request({ op: 'fetch', cursor }, signal);
      // It is awaited only after the consumer has finished with the batch before.
      batch.catch(() => undefined);
      return batch;
    };
    try {
      let next = fetch();
      for (let { rows } = await next; rows.length > 0; { rows } = await next) {
        next = fetch();
        yield rows;
      }
    } finally {
      await this.request({ op: 'close cursor', cursor });
    }
  }

  async begin(): Promise<void> {
    // Taking the write lock first means that a row cannot change between its check and its update.
    await this.write(raw('BEGIN IMMEDIATE'));
  }

  async commit(): Promise<void> {
    await this.write(raw('COMMIT'));
  }

  async rollback(): Promise<void> {
    await this.write(raw('ROLLBACK'));
  }

  /** Lets the next connection have its process. It starts another if it is used again. */
  passProcessOn(): void {
    if (!this.process?.alive || this.process.busy || this.inTransaction) return;
    SqliteProcess.keepSpare(this.process);
    this.process = undefined;
  }

  abandon(): void {
    if (this.process?.busy) this.process.kill();
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.process?.end();
  }

  private request(request: Unnumbered<Request>, signal?: AbortSignal): Promise<Reply & { id: number }> {
    const turn = this.queue.then(async () => {
      throwIfCancelled(signal);
      const process = await this.runningProcess();
      const id = ++this.lastId;
      return { ...(await this.exchange(process, { ...request, id }, signal)), id };
    });
    this.queue = turn.catch(() => undefined);
    return turn;
  }

  private async runningProcess(): Promise<SqliteProcess> {
    if (this.closed) throw new Cancelled('The database is closed.');
    if (this.process?.alive) return this.process;
    if (this.inTransaction) throw this.ended(undefined);
    const process = (this.process = SqliteProcess.take());
    const { path, readOnly } = this;
    try {
      await this.exchange(process, {
        op: 'open',
        id: ++this.lastId,
        path,
        readOnly,
        lockWaitMs: LOCK_WAIT_MS,
      });
    } catch (error) {
      await process.end();
      throw error;
    }
    return process;
  }

  private async exchange(process: SqliteProcess, request: Request, signal?: AbortSignal): Promise<Reply> {
    let killer: NodeJS.Timeout | undefined;
    const stop = (): void => {
      process.askToStop(request.id);
      // Inside a view or a subquery no stop check runs. Killing is safe only while there is nothing to lose.
      if (!this.inTransaction || this.stopsByForce) killer = setTimeout(() => process.kill(), STOP_GRACE_MS);
    };
    throwIfCancelled(signal);
    signal?.addEventListener('abort', stop, { once: true });
    const reply = await process.ask(request);
    signal?.removeEventListener('abort', stop);
    clearTimeout(killer);
    if (!reply) throw this.ended(signal);

    const lostTransaction = this.inTransaction && !reply.inTransaction;
    this.inTransaction = reply.inTransaction;
    if (!reply.failure) return reply;
    const error =
      reply.failure.code === STOPPED ? new Cancelled() : sqliteError(reply.failure, this.shownPath);
    if (lostTransaction) this.lostTransactions++;
    throw lostTransaction ? new TransactionLost(error.message) : error;
  }

  private ended(signal: AbortSignal | undefined): KinsetError {
    const cause = signal?.aborted ? 'The query was stopped by force.' : 'The process that runs SQLite ended.';
    if (!this.inTransaction)
      return signal?.aborted ? new Cancelled() : new KinsetError(`${cause} Try again.`);
    this.inTransaction = false;
    this.lostTransactions++;
    return new TransactionLost(cause);
  }
}
