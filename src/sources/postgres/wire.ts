import { once } from 'node:events';
import { connect, Socket } from 'node:net';
import pg from 'pg';
import { KinsetError, messageOf } from '../../core/errors';
import { loginName } from '../../core/locations';
import type { Column } from '../../core/table';
import type { Row } from '../../core/value';
import { sentence } from '../../core/wording';
import { timeouts, tlsOf, type ServerAddress } from '../server/address';
import { connectionError, PasswordRefused, type RowSink, type Wire } from '../server/wire';
import type { Completion } from '../source';
import type { Sql } from '../sql/fragment';
import { postgresDialect } from './dialect';
import { postgresError } from './errors';
import { passwordFromFile } from './password-file';
import { inputText, parserFor, postgresType } from './types';

/** The parts of the driver's client that its published types leave out. */
type Client = pg.Client & { processID: number; secretKey: number };

const CANCEL_CODE = 80_877_102;
const CANCEL_WAIT_MS = 3000;

function columnsOf(fields: readonly pg.FieldDef[]): Column[] {
  return fields.map(({ name, dataTypeID, dataTypeModifier }, index) => {
    const type = postgresType(dataTypeID, dataTypeModifier, '');
    return { name, index, type: { ...type, declared: type.kind }, nullable: true };
  });
}

export class PostgresWire implements Wire {
  readonly engine = 'PostgreSQL';
  readonly errorsSpoilTransaction = true;
  inTransaction = false;
  isSpoilt = false;
  failure: string | undefined;
  private warnings: string[] = [];
  private ready: (() => void) | undefined;

  constructor(readonly client: Client) {
    client.on('error', (error) => this.died(error.message)).on('end', () => this.died('it was closed'));
    client.on(
      'notice',
      ({ severity, message = '' }) => severity === 'WARNING' && this.warnings.push(sentence(message)),
    );
    client.connection.on('readyForQuery', ({ status }: { status: string }) => {
      [this.inTransaction, this.isSpoilt] = [status !== 'I', status === 'E'];
      this.ready?.();
    });
  }

  private died(why: string): void {
    this.failure ??= why;
    this.ready?.();
  }

  /** Runs one exchange. The driver reports an error before the server has said what became of the transaction. */
  async exchange<T>(work: () => Promise<T>): Promise<T> {
    const isReady = new Promise<void>((resolve) => (this.ready = resolve));
    try {
      const result = await work();
      await isReady;
      return result;
    } catch (error) {
      if (!(error instanceof pg.DatabaseError) || error.severity === 'FATAL') this.close(messageOf(error));
      await isReady;
      throw error instanceof pg.DatabaseError ? postgresError(error) : error;
    }
  }

  send(statement: Sql, sink?: RowSink): Promise<Completion> {
    const { text, values } = statement.render((_, number) => `$${number}`);
    this.warnings = [];
    // The extended protocol takes only one statement, whatever the text holds.
    const config = {
      text,
      values: values.map((value) => (value === null ? null : inputText(value))),
      rowMode: 'array',
      queryMode: 'extended',
    };
    const onHeading = ({ fields }: { fields: pg.FieldDef[] }): void => sink?.columns(columnsOf(fields));
    this.client.connection.once('rowDescription', onHeading);
    const run = () =>
      new Promise<Completion>((resolve, reject) => {
        const query = new pg.Query(config).on('row', (row) => sink?.row(row as Row)).on('error', reject);
        query.on('end', ({ rowCount }) =>
          resolve({ changed: rowCount ?? undefined, warnings: this.warnings }),
        );
        this.client.query(query);
      });
    return this.exchange(run).finally(() => this.client.connection.off('rowDescription', onHeading));
  }

  prepare(statement: Sql): Promise<Column[]> {
    const { text } = statement.render((_, number) => `$${number}`);
    let columns: Column[] = [];
    const run = () =>
      new Promise<Column[]>((resolve, reject) => {
        const request = {
          submit(connection: pg.Connection) {
            connection.parse({ name: '', text, types: [] }, true);
            connection.describe({ type: 'S' }, true);
            connection.sync();
          },
          handleRowDescription: ({ fields }: { fields: pg.FieldDef[] }) => (columns = columnsOf(fields)),
          handleError: reject,
          handleReadyForQuery: () => resolve(columns),
        };
        this.client.query(request);
      });
    return this.exchange(run);
  }

  pause(): void {
    this.client.connection.stream.pause();
  }

  resume(): void {
    this.client.connection.stream.resume();
  }

  async cancel(): Promise<void> {
    const { host, port, processID, secretKey, connection } = this.client;
    const request = Buffer.alloc(16);
    [16, CANCEL_CODE, processID, secretKey].forEach((number, index) =>
      request.writeInt32BE(number, index * 4),
    );
    // The host's name may stand for several servers; the one to ask is the one that is connected.
    const socket = host.startsWith('/')
      ? connect(`${host}/.s.PGSQL.${port}`)
      : connect(port, connection.stream instanceof Socket ? connection.stream.remoteAddress : host);
    socket.setTimeout(CANCEL_WAIT_MS, () => socket.destroy()).write(request);
    await once(socket.resume(), 'close');
  }

  close(why = 'it was closed'): void {
    this.died(why);
    this.resume();
    this.client.end().catch(() => undefined);
  }
}

function sessionSettings(address: ServerAddress, readOnly: boolean): string {
  const { lockMs, statementMs } = timeouts(address);
  const schema = address.options.get('schema');
  const settings = [
    "DateStyle = 'ISO'",
    "IntervalStyle = 'postgres'",
    'array_nulls = on',
    'extra_float_digits = 3',
    "bytea_output = 'hex'",
    "client_encoding = 'UTF8'",
    'standard_conforming_strings = on',
    "default_transaction_isolation = 'read committed'",
    // Rows that are paged by number must come in the same order each time.
    'synchronize_seqscans = off',
    `lock_timeout = ${lockMs}`,
    statementMs > 0 && `statement_timeout = ${statementMs}`,
    schema && `search_path = ${postgresDialect.quote(schema)}, public`,
    readOnly && 'default_transaction_read_only = on',
  ];
  return settings.flatMap((setting) => (setting ? `SET ${setting}` : [])).join(';');
}

export async function openPostgresWire(
  address: ServerAddress,
  given: string | undefined,
  readOnly: boolean,
): Promise<PostgresWire> {
  const { env } = process;
  const host = address.host ?? (env.PGHOST || 'localhost');
  const port = address.port ?? (Number(env.PGPORT) || 5432);
  const user = address.user ?? (env.PGUSER || loginName());
  const database = address.database ?? (env.PGDATABASE || user);
  const isLocal = host.startsWith('/');
  const place = `PostgreSQL at ${isLocal ? host : `${host}:${port}`}`;
  const tls = isLocal
    ? undefined
    : tlsOf((name) => address.options.get(name) ?? env[`PG${name.toUpperCase()}`]);
  const password = (): string => {
    const found =
      given ??
      env.PGPASSWORD ??
      passwordFromFile([isLocal ? 'localhost' : host, String(port), database, user]);
    if (found) return found;
    throw new PasswordRefused(
      `${place} wants a password for ${user}. Give it in PGPASSWORD, ~/.pgpass or the URL.`,
    );
  };
  const attempt = async (ssl: pg.ClientConfig['ssl']): Promise<PostgresWire> => {
    const client = new pg.Client({
      ...{
        host,
        port,
        user,
        database,
        password,
        ssl,
        keepAlive: true,
        options: address.options.get('options'),
      },
      application_name: address.options.get('application_name') ?? 'kinset',
      connectionTimeoutMillis: timeouts(address).connectMs,
      types: { getTypeParser: parserFor },
    });
    const wire = new PostgresWire(client as Client);
    try {
      await client.connect();
      await client.query(sessionSettings(address, readOnly));
      const schema = address.options.get('schema');
      if (schema && (await client.query('SELECT 1 WHERE current_schema() = $1', [schema])).rowCount === 0) {
        throw new KinsetError(`${database} has no schema ${schema} that ${user} may use.`);
      }
      return wire;
    } catch (error) {
      client.connection.stream.destroy();
      throw error;
    }
  };
  try {
    const ssl = tls && {
      ...tls.settings,
      ...(tls.checksName ? {} : { checkServerIdentity: () => undefined }),
    };
    return await attempt(ssl ?? false).catch((error: unknown) => {
      if (tls?.isOptional && /does not support SSL|SSL encryption$/.test(messageOf(error)))
        return attempt(false);
      throw error;
    });
  } catch (error) {
    if (error instanceof pg.DatabaseError && error.code === '28P01')
      throw new PasswordRefused(`${place} refused the password for ${user}.`);
    throw connectionError(place, error);
  }
}
