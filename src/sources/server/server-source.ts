import { KinsetError } from '../../core/errors';
import { parseValue } from '../../core/parse-value';
import type { Column, Table } from '../../core/table';
import type { Value } from '../../core/value';
import type { OpenOptions, RowEstimate } from '../source';
import type { Dialect } from '../sql/dialect';
import { SqlSource } from '../sql/sql-source';
import type { ServerAddress } from './address';
import { passwordFor, rememberPassword } from './passwords';
import { ServerConnection } from './server-connection';
import { PasswordRefused, type Wire } from './wire';

/** Connects with the password at hand, and asks for one if the server will not do without. */
export async function connectServer<Socket extends Wire>(
  address: ServerAddress,
  options: OpenOptions,
  open: (password: string | undefined) => Promise<Socket>,
): Promise<ServerConnection<Socket>> {
  let password = address.password ?? options.password ?? passwordFor(address);
  const wire = await open(password).catch(async (error: unknown) => {
    if (!(error instanceof PasswordRefused) || address.password !== undefined) throw error;
    password = await options.askPassword?.(address.safeUrl);
    if (password === undefined) throw error;
    return open(password);
  });
  if (password !== undefined) rememberPassword(address, password);
  return new ServerConnection(wire, () => open(password), options.notify);
}

/** What the servers have in common beyond SQL. */
export abstract class ServerSource<Socket extends Wire = Wire> extends SqlSource {
  readonly address: string;
  readonly name: string;
  readonly readOnlyReason: string | undefined;
  /** The planner's figures, as they were when the catalog was read. */
  protected estimates = new Map<Table, number>();

  constructor(
    protected override readonly connection: ServerConnection<Socket>,
    dialect: Dialect,
    { safeUrl, database, host, options }: ServerAddress,
    { readOnlyReason }: OpenOptions,
  ) {
    super(connection, dialect);
    this.address = safeUrl;
    const place = [database, options.get('schema')].filter(Boolean).join('.');
    this.name = [place, host && !host.startsWith('/') ? host : 'localhost'].filter(Boolean).join('@');
    this.readOnlyReason = readOnlyReason;
  }

  get engine(): string {
    return this.connection.engine;
  }

  valueFor(column: Column, text: string): Value {
    const value = parseValue(text, column.type);
    if (typeof value === 'string' && !value.isWellFormed())
      throw new KinsetError('Those bytes are not valid UTF-8 text.');
    const fraction = column.type.secondDigits === undefined ? '' : /:\d\d\.(\d*[1-9])/.exec(text)?.[1];
    if ((fraction?.length ?? 0) > (column.type.secondDigits ?? 0)) {
      throw new KinsetError(`${column.type.declared} would round those fractions of a second.`);
    }
    if (column.type.kind === 'date' && /\d:\d/.test(text))
      throw new KinsetError(`${column.type.declared} would drop the time.`);
    return value;
  }

  estimateRows(tables: readonly Table[]): Promise<Map<Table, RowEstimate>> {
    const known = tables.filter((table) => this.estimates.has(table));
    return Promise.resolve(
      new Map(known.map((table) => [table, { rows: this.estimates.get(table) ?? 0, exact: false }])),
    );
  }
}
