import { Cancelled, KinsetError, throwIfCancelled } from '../../core/errors';
import type { Column } from '../../core/table';
import type { Row } from '../../core/value';
import { DatabaseError, TransactionLost } from '../database-error';
import type { Execution } from '../source';
import type { Connection, Outcome } from '../sql/connection';
import { raw, type Sql } from '../sql/fragment';
import { RowFlow } from './row-flow';
import type { Wire } from './wire';

const CANCEL_AGAIN_MS = 250;
/** A result that is nearly over is cheaper to read to its end than to cancel. */
const DRAIN_MS = 50;

/** A session with a server: statements in turn, cancellation, and a new socket when the old one has died. */
export class ServerConnection<Socket extends Wire = Wire> implements Connection {
  inTransaction = false;
  lostTransactions = 0;
  private queue: Promise<unknown> = Promise.resolve();
  private flow: RowFlow | undefined;
  private closed = false;

  constructor(
    private wire: Socket,
    private readonly reopen: () => Promise<Socket>,
    private readonly notify: ((text: string) => void) | undefined,
  ) {}

  get engine(): string {
    return this.wire.engine;
  }

  async read(statement: Sql, signal?: AbortSignal): Promise<Row[]> {
    return (await this.collect(statement, true, signal)).rows;
  }

  write(statement: Sql, signal?: AbortSignal): Promise<Outcome> {
    return this.collect(statement, false, signal);
  }

  private async collect(statement: Sql, guarded: boolean, signal?: AbortSignal): Promise<Outcome> {
    const rows: Row[] = [];
    const sink = { columns: () => undefined, row: (row: Row) => void rows.push(row) };
    const { changed = 0 } = await this.inTurn((wire) => wire.send(statement, sink), signal, guarded);
    return { rows, changed };
  }

  async *stream(statement: Sql, signal?: AbortSignal): AsyncGenerator<Row[]> {
    yield* (await this.start(statement, { isTyped: false, guarded: true }, signal)).batches;
  }

  execute(statement: Sql, signal?: AbortSignal, mayBeGivenUp = false): Promise<Execution> {
    return this.start(statement, { isTyped: true, guarded: mayBeGivenUp }, signal);
  }

  private async start(
    statement: Sql,
    { isTyped, guarded }: { isTyped: boolean; guarded: boolean },
    signal?: AbortSignal,
  ): Promise<Execution> {
    const flow = new RowFlow();
    const unwanted = new AbortController();
    const stop = signal ? AbortSignal.any([signal, unwanted.signal]) : unwanted.signal;
    const send = (wire: Wire) => {
      [this.flow, flow.wire] = [flow, wire];
      return wire.send(statement, flow, isTyped);
    };
    stop.addEventListener('abort', () => flow.letGo('discarding'));
    const completion = this.inTurn(send, stop, guarded);
    const ended = completion.then(
      () => flow.end(),
      (error: unknown) => flow.end({ error }),
    );
    await flow.ready();
    async function* batches(): AsyncGenerator<Row[]> {
      try {
        for (let rows = await flow.next(); rows.length > 0; rows = await flow.next()) yield rows;
        throwIfCancelled(signal);
      } finally {
        flow.letGo('discarding');
        const timer = setTimeout(() => unwanted.abort(), DRAIN_MS);
        await ended;
        clearTimeout(timer);
      }
    }
    const finish = () =>
      completion.catch((error: unknown) => {
        if (error instanceof Cancelled && !signal?.aborted) return { warnings: [] };
        throw error;
      });
    return { columns: flow.heading, batches: batches(), completion: finish };
  }

  prepare(statement: Sql): Promise<Column[]> {
    return this.inTurn((wire) => wire.prepare(statement), undefined, true);
  }

  async begin(): Promise<void> {
    await this.write(raw('BEGIN'));
  }

  commit(): Promise<void> {
    return this.inTurn(async (wire) => {
      // PostgreSQL answers the COMMIT of a spoilt transaction with a quiet rollback.
      if (wire.isSpoilt) {
        await wire.send(raw('ROLLBACK'));
        throw new KinsetError('An earlier error spoilt the transaction.');
      }
      // A link that has died unnoticed is found by this, when it is still certain that nothing was committed.
      await wire.send(raw('SELECT 1'));
      try {
        await wire.send(raw('COMMIT'));
      } catch (error) {
        if (wire.failure === undefined) throw error;
        throw this.lost('The connection was lost during the commit.', true);
      }
    });
  }

  async rollback(): Promise<void> {
    // A lost connection has done what was asked.
    await this.write(raw('ROLLBACK')).catch((error: unknown) => {
      if (!(error instanceof TransactionLost)) throw error;
    });
  }

  abandon(): void {
    this.wire.close();
  }

  close(): Promise<void> {
    this.closed = true;
    this.wire.close();
    return Promise.resolve();
  }

  /** Does work on the socket once it is free. `guarded` work that fails leaves the transaction usable. */
  inTurn<T>(work: (wire: Socket) => Promise<T>, signal?: AbortSignal, guarded = false): Promise<T> {
    // A reader that makes another request in the middle of a result would otherwise wait for itself.
    this.flow?.letGo('unpaced');
    const turn = this.queue.then(async () => {
      throwIfCancelled(signal);
      const wire = await this.liveWire();
      const guards = guarded && this.inTransaction && wire.errorsSpoilTransaction;
      try {
        if (guards) await wire.send(raw('SAVEPOINT kinset_read'));
        const result = await this.cancellable(wire, work, signal).catch(async (error: unknown) => {
          if (!guards || wire.failure !== undefined) throw error;
          await wire.send(raw('ROLLBACK TO SAVEPOINT kinset_read'));
          await wire.send(raw('RELEASE SAVEPOINT kinset_read'));
          throw error;
        });
        if (guards && wire.inTransaction) await wire.send(raw('RELEASE SAVEPOINT kinset_read'));
        this.inTransaction = wire.inTransaction;
        return result;
      } catch (error) {
        throw this.explained(wire, error, signal);
      }
    });
    this.queue = turn.catch(() => undefined);
    return turn;
  }

  /** A cancel that arrives late would hit the next statement, so each is waited for. */
  private async cancellable<T>(
    wire: Socket,
    work: (wire: Socket) => Promise<T>,
    signal?: AbortSignal,
  ): Promise<T> {
    throwIfCancelled(signal);
    let cancels: Promise<unknown> = Promise.resolve();
    let timer: NodeJS.Timeout | undefined;
    const cancel = (): void => {
      cancels = Promise.allSettled([cancels, wire.cancel()]);
      timer = setTimeout(cancel, CANCEL_AGAIN_MS);
    };
    signal?.addEventListener('abort', cancel, { once: true });
    try {
      const result = await work(wire);
      // MariaDB ends some statements early, and without an error, when they are cancelled.
      throwIfCancelled(signal);
      return result;
    } finally {
      signal?.removeEventListener('abort', cancel);
      clearTimeout(timer);
      await cancels;
    }
  }

  private explained(wire: Wire, error: unknown, signal: AbortSignal | undefined): unknown {
    if (error instanceof TransactionLost) return error;
    if (wire.failure !== undefined) {
      const cause = `The connection to ${wire.engine} was lost.`;
      if (this.inTransaction) return this.lost(cause);
      return new DatabaseError(`${cause} Nothing was uncommitted; the next command connects again.`, {
        refusal: 'unreachable',
        native: `It ended with: ${wire.failure}`,
      });
    }
    if (this.inTransaction && !wire.inTransaction)
      return this.lost(error instanceof KinsetError ? error.message : 'The transaction ended.');
    return signal?.aborted ? new Cancelled() : error;
  }

  private lost(cause: string, isInDoubt = false): TransactionLost {
    this.inTransaction = false;
    this.lostTransactions++;
    const { failure } = this.wire;
    return new TransactionLost(cause, isInDoubt, failure && `It ended with: ${failure}`);
  }

  private async liveWire(): Promise<Socket> {
    if (this.closed) throw new Cancelled('The database is closed.');
    const { failure, engine } = this.wire;
    if (failure === undefined) return this.wire;
    if (this.inTransaction) throw this.lost(`The connection to ${engine} was lost.`);
    try {
      this.wire = await this.reopen();
    } catch (error) {
      if (!(error instanceof KinsetError)) throw error;
      throw new DatabaseError(`The connection was lost. ${error.message}`, {
        refusal: 'unreachable',
        native: `It ended with: ${failure}`,
      });
    }
    this.notify?.(`The connection to ${engine} was lost, and is open again.`);
    return this.wire;
  }
}
