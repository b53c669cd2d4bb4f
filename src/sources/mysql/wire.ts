import { connect } from 'node:net';
import mysql, { type FieldPacket, type QueryError, type ResultSetHeader } from 'mysql2';
import { codeOf, KinsetError } from '../../core/errors';
import { loginName } from '../../core/locations';
import type { Column } from '../../core/table';
import { valueText, type Row, type Value } from '../../core/value';
import { sentence } from '../../core/wording';
import { timeouts, tlsOf, type ServerAddress } from '../server/address';
import { connectionError, PasswordRefused, type RowSink, type Wire } from '../server/wire';
import type { Completion, OpenOptions } from '../source';
import { raw, type Sql } from '../sql/fragment';
import { mysqlError } from './errors';
import { clientOptions } from './option-file';
import { converterFor, resultColumn } from './types';
import { readTextFile } from '../../core/text-file';
import { IN_UTC } from './dialect';

const CLOSED = 'it was closed';
const IN_TRANSACTION = 1;
const NOT_PREPARABLE = 1295;
/** The server is shutting down, or has killed the connection. */
const LAST_WORDS = [1053, 1927];

const GEOMETRY = 255;

const geometryAsBytes: mysql.TypeCast = (field, next) =>
  field.type === 'GEOMETRY' ? field.buffer() : next();

function connected(settings: mysql.ConnectionOptions): Promise<mysql.Connection> {
  return new Promise((resolve, reject) => {
    const connection = mysql.createConnection(settings).on('error', reject);
    connection.connect((error) => (error ? (connection.destroy(), reject(error)) : resolve(connection)));
  });
}

function parameter(value: Value): unknown {
  if (value instanceof Uint8Array) return Buffer.from(value);
  return typeof value === 'bigint' ? String(value) : value;
}

class MysqlWire implements Wire {
  readonly errorsSpoilTransaction = false;
  engine = 'MySQL';
  inTransaction = false;
  failure: string | undefined;
  private interrupt: ((error: Error) => void) | undefined;

  constructor(
    private readonly connection: mysql.Connection,
    private readonly settings: mysql.ConnectionOptions,
  ) {
    connection
      .on('error', (error: Error) => this.close(error.message))
      .on('end', () => this.close('the server closed it'));
  }

  /** The driver tells nobody who is waiting when the socket dies, so that is done here. */
  private pending<T>(
    start: (resolve: (result: T) => void, reject: (error: Error) => void) => void,
  ): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      this.interrupt = reject;
      if (this.failure === undefined) start(resolve, reject);
      else reject(new Error(this.failure));
    }).finally(() => (this.interrupt = undefined));
  }

  private prepared(text: string): Promise<mysql.PrepareStatementInfo> {
    return this.pending((resolve, reject) =>
      this.connection.prepare(text, (error, statement) => (error ? reject(error) : resolve(statement))),
    );
  }

  /** Results come by the binary protocol, because as text a FLOAT has only six digits. */
  private async run(statement: Sql, sink?: RowSink): Promise<number | undefined> {
    const { text, values } = statement.render(() => '?');
    const isPlain =
      values.length === 0 && !/^[\s(]*(SELECT|WITH|TABLE|INSERT.*RETURNING)\b/is.test(text.slice(0, 10_000));
    const prepared = isPlain
      ? undefined
      : await this.prepared(text).catch((error: unknown) => {
          if ((error as QueryError).errno !== NOT_PREPARABLE || values.length > 0) throw error;
        });
    return this.pending<number | undefined>((resolve, reject) => {
      let [changed, results]: [number | undefined, number] = [undefined, 0];
      let converters: ReturnType<typeof converterFor>[] = [];
      // The driver makes an object for each value that it offers to a function.
      const { columns } = (prepared ?? {}) as { columns?: FieldPacket[] };
      this.connection.config.typeCast =
        columns?.length && !columns.some(({ columnType }) => columnType === GEOMETRY)
          ? true
          : geometryAsBytes;
      const command = prepared ? prepared.execute(values.map(parameter)) : this.connection.query(text);
      command.on('fields', (fields: FieldPacket[] | undefined) => {
        if (!fields || ++results > 1) return;
        converters = fields.map(converterFor);
        sink?.columns(fields.map(resultColumn));
      });
      command.on('result', (result: Value[] | ResultSetHeader) => {
        if (!Array.isArray(result)) {
          changed = result.affectedRows;
          this.inTransaction = (result.serverStatus & IN_TRANSACTION) !== 0;
        } else if (results === 1) {
          sink?.row(
            result.map((value, index) => (value === null ? null : (converters[index]?.(value) ?? value))),
          );
          changed = (changed ?? 0) + 1;
        }
      });
      command.on('error', reject).on('end', () => resolve(changed));
    }).finally(() => this.release(prepared ?? undefined));
  }

  /** The server limits prepared statements for all its clients together, and the driver closes none of these. */
  private release(statement: mysql.PrepareStatementInfo | undefined): void {
    if (this.failure === undefined) statement?.close();
  }

  private async explained(error: unknown): Promise<never> {
    const { fatal, errno = 0, sqlState, message } = error as QueryError;
    if (fatal || LAST_WORDS.includes(errno)) this.close(message);
    if (this.failure !== undefined || sqlState === undefined) throw error;
    // An error does not say whether the transaction went with it, as it does after a deadlock.
    if (this.inTransaction) await this.run(raw('DO 0'));
    throw mysqlError(error as QueryError, this.engine);
  }

  async send(statement: Sql, sink?: RowSink, withWarnings = false): Promise<Completion> {
    try {
      const changed = await this.run(statement, sink);
      const notes: Row[] = [];
      if (withWarnings)
        await this.run(raw('SHOW WARNINGS'), { columns: () => undefined, row: (row) => notes.push(row) });

      // A statement that uses no table would show these warnings again.
      if (notes.length > 0) await this.run(raw('DO (SELECT 1 FROM (SELECT 1) AS cleared)'));
      return {
        changed,
        warnings: notes
          .filter(([level]) => level === 'Warning')
          .map((row) => sentence(valueText(row[2] ?? ''))),
      };
    } catch (error) {
      return this.explained(error);
    }
  }

  async prepare(statement: Sql): Promise<Column[]> {
    const { text } = statement.render(() => '?');
    this.release(await this.prepared(text).catch((error: unknown) => this.explained(error)));
    return [];
  }

  pause(): void {
    this.connection.pause();
  }

  resume(): void {
    if (this.failure === undefined && this.isPaused) this.connection.resume();
  }

  private get isPaused(): boolean {
    return (this.connection as mysql.Connection & { _paused: boolean })._paused;
  }

  async cancel(): Promise<void> {
    const other = await connected(this.settings);
    await other
      .promise()
      .query(`KILL QUERY ${this.connection.threadId}`)
      .finally(() => other.end());
  }

  close(why = CLOSED): void {
    if (this.failure !== undefined) return;
    this.failure = why.replace(/^Connection lost: T(.*)\.$/, 't$1');
    // Saying goodbye keeps an aborted connection out of the server's log.
    if (!this.interrupt && why === CLOSED) this.connection.end(() => undefined);
    else this.connection.destroy();
    this.interrupt?.(new Error(why));
  }
}

async function setUpSession(
  wire: MysqlWire,
  address: ServerAddress,
  { readOnlyReason, forScripts, carriesRows, notify }: OpenOptions,
): Promise<void> {
  const { lockMs, statementMs } = timeouts(address);
  const noteServer = ([version, zone]: Row): void => {
    wire.engine = String(version).includes('MariaDB') ? 'MariaDB' : 'MySQL';
    if (carriesRows && !/UTC$|^\+00:00$/.test(String(zone)))
      notify?.(
        `TIMESTAMP values and NOW() are in UTC for this run, and not in the server's zone, ${String(zone)}.`,
      );
  };
  await wire.send(raw("SELECT VERSION(), IF(@@time_zone = 'SYSTEM', @@system_time_zone, @@time_zone)"), {
    columns: () => undefined,
    row: noteServer,
  });
  const lockSeconds = Math.max(1, Math.ceil(lockMs / 1000));
  const settings = [
    'autocommit = 1',
    `innodb_lock_wait_timeout = ${lockSeconds}`,
    `lock_wait_timeout = ${lockSeconds}`,
    // A reader may keep the server waiting while someone answers a question.
    'net_write_timeout = 3600',
    statementMs > 0 &&
      (wire.engine === 'MariaDB'
        ? `max_statement_time = ${statementMs / 1000}`
        : `max_execution_time = ${statementMs}`),
    !forScripts && 'group_concat_max_len = 16777216',
    !forScripts && 'sql_select_limit = 18446744073709551615',
    carriesRows && IN_UTC,
    // Otherwise the server would cut a value to fit, and take a key of 0 as a request for a number.
    // MySQL would also refuse to take back a zero date that it holds.
    !forScripts &&
      "sql_mode = CONCAT_WS(',', NULLIF(REGEXP_REPLACE(@@sql_mode, 'NO_ZERO(_IN)?_DATE,?|TRADITIONAL,?', ''), ''), 'STRICT_ALL_TABLES,NO_AUTO_VALUE_ON_ZERO')",
  ];
  await wire.send(raw(`SET SESSION ${settings.filter(Boolean).join(', ')}`));
  await wire.send(
    raw(`SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED${readOnlyReason ? ', READ ONLY' : ''}`),
  );
}

export async function openMysqlWire(
  address: ServerAddress,
  given: string | undefined,
  options: OpenOptions,
): Promise<MysqlWire> {
  const [{ env }, file] = [process, clientOptions()];
  const host =
    address.host ?? file.host ?? env.MYSQL_HOST ?? file.socket ?? env.MYSQL_UNIX_PORT ?? 'localhost';
  const port = address.port ?? (Number(file.port ?? env.MYSQL_TCP_PORT) || 3306);
  const user = address.user ?? file.user ?? loginName();
  const password = given ?? file.password ?? env.MYSQL_PWD;
  const isLocal = host.startsWith('/');
  const place = `the server at ${isLocal ? host : `${host}:${port}`}`;
  const tls = isLocal ? undefined : tlsOf((name) => address.options.get(name));
  const keyPath = address.options.get('server-public-key-path');
  const attempt = async (ssl: mysql.SslOptions | undefined): Promise<MysqlWire> => {
    const settings: mysql.ConnectionOptions = {
      ...(isLocal ? { socketPath: host } : { host, port }),
      ...{ user, password, ssl, database: address.options.get('schema') ?? address.database },
      ...{
        rowsAsArray: true,
        supportBigNumbers: true,
        bigNumberStrings: true,
        dateStrings: true,
        jsonStrings: true,
      },

      // Given a numeric address, the driver would check the certificate against the name localhost.
      stream: ssl?.verifyIdentity
        ? () => Object.assign(connect({ host, port, noDelay: true, keepAlive: true }), { _host: host })
        : undefined,
      serverPublicKey: keyPath === undefined ? undefined : readTextFile(keyPath),
      charset: 'utf8mb4_general_ci',
      flags: ['-LOCAL_FILES', '-IGNORE_SPACE'],

      connectTimeout: timeouts(address).connectMs,
      connectAttributes: { program_name: address.options.get('application_name') ?? 'kinset' },
    };
    const wire = new MysqlWire(await connected(settings), settings);
    await setUpSession(wire, address, options).catch((error: unknown) => {
      wire.close();
      throw error;
    });
    return wire;
  };
  try {
    return await attempt(tls && { ...tls.settings, verifyIdentity: tls.checksName }).catch(
      (error: unknown) => {
        if (tls?.isOptional && codeOf(error) === 'HANDSHAKE_NO_SSL_SUPPORT') return attempt(undefined);
        throw error;
      },
    );
  } catch (error) {
    if (codeOf(error) === 'PUBLIC_KEY_RETRIEVAL_NOT_ALLOWED')
      throw new KinsetError(
        sentence(
          `${place} takes a password only over TLS, or under its public key. Allow TLS, or add server-public-key-path=FILE to the URL`,
        ),
      );
    if (error instanceof KinsetError) throw error;
    if (codeOf(error) !== 'ER_ACCESS_DENIED_ERROR') throw connectionError(place, error);
    const problem = password
      ? `refused the password for ${user}`
      : `wants a password for ${user}. Give it in MYSQL_PWD, ~/.my.cnf or the URL`;
    throw new PasswordRefused(sentence(`${place} ${problem}`));
  }
}
