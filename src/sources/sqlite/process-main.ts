// The child process that holds one SQLite connection. The driver is synchronous and cannot be interrupted, so it
// runs here, where a slow query blocks no screen and a runaway one can be killed.
import { readSync, rmSync } from 'node:fs';
import Database from 'better-sqlite3';
import { codeOf, messageOf } from '../../core/errors';
import type { Row, Value } from '../../core/value';
import { copiedValues, insertValues } from './bulk-insert';
import { DECIMAL_ORDER, decimalOrder } from './exact-decimals';
import { exactRows, iterateExactly } from './exact-text';
import { STOP_CHECK, STOP_FILE_DESCRIPTOR, STOPPED, type Reply, type Request } from './protocol';

const BATCH_ROWS = 2000;
const BATCH_MS = 50;

const parent = process.ppid;
const cursors = new Map<number, Iterator<Row>>();
const stopId = Buffer.alloc(4);
let database: Database.Database | undefined;
let unfinishedFile: string | undefined;
let runningId = 0;
let nextCheck = 0;

function goOn(): number {
  const now = performance.now();
  if (now < nextCheck) return 1;
  nextCheck = now + 0.25;
  readSync(STOP_FILE_DESCRIPTOR, stopId, 0, 4, 0);
  if (stopId.readUInt32LE() !== runningId && process.ppid === parent) return 1;
  throw Object.assign(new Error('Stopped'), { code: STOPPED });
}

function open(path: string, readonly: boolean, timeout: number): void {
  database?.close();
  database = new Database(path, { readonly, timeout, fileMustExist: true });
  database.defaultSafeIntegers(true);
  database.function(STOP_CHECK, { directOnly: true, safeIntegers: false }, goOn);
  database.function(DECIMAL_ORDER, { deterministic: true }, (value) => decimalOrder(value as Value));
  database.pragma('foreign_keys = ON');
  // The driver's default for WAL files could lose a commit in a power cut.
  database.pragma('synchronous = FULL');
}

function nextBatch(cursor: Iterator<Row> | undefined): Row[] {
  const rows: Row[] = [];
  const deadline = performance.now() + BATCH_MS;
  for (let step = cursor?.next(); step && !step.done; step = cursor?.next()) {
    if (rows.push(step.value) === BATCH_ROWS || (rows.length % 32 === 0 && performance.now() > deadline))
      break;
  }
  return rows;
}

function described(statement: Database.Statement): Row[] {
  return statement.reader
    ? statement.columns().map(({ name, type, table, column }) => [name, type, table, column])
    : [];
}

function perform(request: Request): { rows?: Row[]; changed?: number } {
  if (request.op === 'open') open(request.path, request.readOnly, request.lockWaitMs);
  if (!database) throw new Error('The database is not open');
  switch (request.op) {
    case 'open':
      return {};
    case 'own':
      unfinishedFile = request.path;
      return {};
    case 'load': {
      const { target, rows } = request;
      return {
        changed: insertValues(
          database,
          target,
          rows instanceof Uint8Array ? copiedValues(target, rows) : rows,
        ),
      };
    }
    case 'read':
      return { rows: exactRows(database, request.text, request.values) };
    case 'write': {
      const statement = database.prepare<unknown[], Row>(request.text);
      if (!statement.reader) return { changed: statement.run(request.values).changes };
      const rows = exactRows(database, request.text, request.values);
      return { rows, changed: rows.length };
    }
    case 'execute': {
      const statement = database.prepare(request.text);
      if (!statement.reader) return { changed: statement.run(request.values).changes };
      cursors.set(request.id, iterateExactly(database, request.text, request.values));
      return { rows: described(statement) };
    }
    case 'open cursor':
      cursors.set(request.id, iterateExactly(database, request.text, request.values));
      return {};
    case 'fetch':
      return { rows: nextBatch(cursors.get(request.cursor)) };
    case 'close cursor':
      cursors.get(request.cursor)?.return?.();
      cursors.delete(request.cursor);
      return {};
    case 'describe':
      return { rows: described(database.prepare(request.text)) };
  }
}

// The driver's native part loads with its first database, which is best got over before any request waits for it.
new Database(':memory:').close();

process.on('message', (request: Request) => {
  runningId = request.id;
  let reply: Omit<Reply, 'inTransaction'> = { rows: [], changed: 0 };
  try {
    reply = { ...reply, ...perform(request) };
  } catch (error) {
    reply.failure = { code: codeOf(error) ?? 'SQLITE_ERROR', message: messageOf(error) };
  }
  process.send?.(
    { ...reply, inTransaction: database?.inTransaction ?? false },
    undefined,
    undefined,
    () => undefined,
  );
});

// Closing rolls back what was not committed, however the parent ended.
process.on('disconnect', () => {
  for (const cursor of cursors.values()) cursor.return?.();
  if (unfinishedFile && database?.inTransaction) rmSync(unfinishedFile, { force: true });
  database?.close();
});
