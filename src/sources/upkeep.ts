import { KinsetError } from '../core/errors';
import { parseAddress, withOptions } from './server/address';
import type { Source } from './source';

/** What an engine can tell of its sessions and its space. Each is a query with the columns that are named here. */
export interface Upkeep {
  /** The name of its file of templates. */
  family: string;
  /** id, user, database, state, seconds, statement. */
  activity?: string;
  /** waiting, its user, seconds, object, blocker, its user, its state, the waiting statement. */
  lockWaits?: string;
  /** Gives a statement that stops a session's statement, or ends the session. */
  cancel?: (id: number, endsSession: boolean) => string;
  /** table, bytes of data, bytes of indexes. */
  sizes: string;
  /** Names and values. */
  facts: string;
  /** The names of the extensions that are installed. */
  extensions?: string;
  /** The operands with which the engine's own programs reach the database. */
  clientWords: (address: string) => string[];
  /** Variables of the templates, where engines that share those have programs of their own. */
  programs?: Record<'DUMPER' | 'LOADER', string>;
}

const postgres: Upkeep = {
  family: 'postgres',
  activity: `SELECT pid, usename, datname, state, round(extract(epoch FROM clock_timestamp() - state_change)), query
    FROM pg_stat_activity WHERE usename IS NOT NULL AND datname IS NOT NULL AND pid <> pg_backend_pid() ORDER BY state = 'idle', state_change`,
  lockWaits: `SELECT w.pid, w.usename, round(extract(epoch FROM clock_timestamp() - w.state_change)),
      (SELECT min(relation::regclass::text) FROM pg_locks WHERE pid = w.pid AND (NOT granted OR locktype = 'tuple')), k.pid, b.usename, b.state, w.query
    FROM pg_stat_activity w CROSS JOIN unnest(pg_blocking_pids(w.pid)) k (pid) LEFT JOIN pg_stat_activity b ON b.pid = k.pid ORDER BY 3 DESC`,
  cancel: (id, endsSession) => `SELECT pg_${endsSession ? 'terminate' : 'cancel'}_backend(${id})`,
  sizes: `SELECT CASE WHEN nspname = current_schema() THEN relname::text ELSE nspname || '.' || relname END, pg_table_size(c.oid), pg_indexes_size(c.oid)
    FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace WHERE relkind IN ('r', 'm') AND nspname !~ '^pg_|^information_schema$'`,
  facts: `SELECT 'Bytes', pg_database_size(current_database())::text UNION ALL SELECT 'Version', current_setting('server_version')`,
  extensions: 'SELECT extname FROM pg_extension',
  clientWords(address) {
    const url = withOptions(address, {
      schema: undefined,
      lock_timeout: undefined,
      statement_timeout: undefined,
    });
    return [`--dbname=${url}`];
  },
};

const MARIADB_TLS: Record<string, string> = {
  disable: '--skip-ssl',
  require: '--ssl',
  'verify-ca': '--ssl-verify-server-cert',
  'verify-full': '--ssl-verify-server-cert',
};
const MYSQL_TLS: Record<string, string> = {
  disable: '--ssl-mode=DISABLED',
  require: '--ssl-mode=REQUIRED',
  'verify-ca': '--ssl-mode=VERIFY_CA',
  'verify-full': '--ssl-mode=VERIFY_IDENTITY',
};

function mysqlClientWords(address: string, tlsWords: Record<string, string>): string[] {
  const { host = '', port, user, options } = parseAddress(address);
  const values = {
    [host.startsWith('/') ? 'socket' : 'host']: host,
    port,
    protocol: port && 'tcp',
    user,
    'ssl-ca': options.get('sslrootcert'),
  };
  return [
    ...Object.entries(values).flatMap(([name, value]) => (value ? `--${name}=${value}` : [])),
    ...[tlsWords[options.get('sslmode') ?? ''] ?? []].flat(),
  ];
}

/** `waits` has the two transactions of each wait, and what is locked. The server does not say who holds a whole table. */
const innodbWaits = (waits: string): string =>
  `SELECT w.id, w.user, w.time, x.object, b.id, b.user, IF(b.command = 'Sleep', 'idle in transaction', b.command), w.info
    FROM (${waits}) x
    JOIN information_schema.INNODB_TRX r ON r.trx_id = x.waiter JOIN information_schema.INNODB_TRX k ON k.trx_id = x.blocker
    JOIN information_schema.PROCESSLIST w ON w.id = r.trx_mysql_thread_id JOIN information_schema.PROCESSLIST b ON b.id = k.trx_mysql_thread_id
    UNION SELECT id, user, time, state, NULL, NULL, NULL, info FROM information_schema.PROCESSLIST WHERE state LIKE 'Waiting for%lock' ORDER BY 3 DESC`;

const mariadb: Upkeep = {
  family: 'mysql',
  activity: `SELECT id, user, db, IF(command = 'Sleep', 'idle', CONCAT_WS(': ', command, NULLIF(state, ''))), time, info
    FROM information_schema.PROCESSLIST WHERE id <> CONNECTION_ID() ORDER BY command = 'Sleep', time DESC`,
  lockWaits: innodbWaits(`SELECT requesting_trx_id AS waiter, blocking_trx_id AS blocker, lock_table AS object
    FROM information_schema.INNODB_LOCK_WAITS LEFT JOIN information_schema.INNODB_LOCKS ON lock_id = requested_lock_id`),
  cancel: (id, endsSession) => `KILL ${endsSession ? 'CONNECTION' : 'QUERY'} ${id}`,
  sizes: `SELECT table_name, data_length, index_length FROM information_schema.TABLES WHERE table_schema = DATABASE() AND table_type <> 'VIEW'`,
  facts: `SELECT 'Bytes', CONCAT(SUM(data_length + index_length)) FROM information_schema.TABLES WHERE table_schema = DATABASE() UNION ALL SELECT 'Version', VERSION()`,
  clientWords: (address) => mysqlClientWords(address, MARIADB_TLS),
  programs: { DUMPER: 'mariadb-dump', LOADER: 'mariadb' },
};

const mysql: Upkeep = {
  ...mariadb,
  lockWaits:
    innodbWaits(`SELECT requesting_engine_transaction_id AS waiter, blocking_engine_transaction_id AS blocker, object_name AS object
    FROM performance_schema.data_lock_waits LEFT JOIN performance_schema.data_locks ON engine_lock_id = requesting_engine_lock_id`),
  clientWords: (address) => mysqlClientWords(address, MYSQL_TLS),
  // Without these, a dump needs the PROCESS privilege and cannot go back into the server that it came from.
  programs: { DUMPER: 'mysqldump --no-tablespaces --set-gtid-purged=OFF', LOADER: 'mysql' },
};

const sqlite: Upkeep = {
  family: 'sqlite',
  sizes: `SELECT tbl_name, sum(pgsize * (type = 'table')), sum(pgsize * (type = 'index')) FROM sqlite_schema JOIN dbstat USING (name) WHERE aggregate = 1 GROUP BY tbl_name`,
  facts: `SELECT 'Bytes', page_count * page_size FROM pragma_page_count, pragma_page_size
    UNION ALL SELECT 'Free bytes', freelist_count * page_size FROM pragma_freelist_count, pragma_page_size
    UNION ALL SELECT 'Journal mode', journal_mode FROM pragma_journal_mode`.replace(/\s+/g, ' '),
  clientWords: (address) => [address],
};

const BY_ENGINE: Record<string, Upkeep> = {
  PostgreSQL: postgres,
  MariaDB: mariadb,
  MySQL: mysql,
  SQLite: sqlite,
};

export function upkeepOf({ engine, name }: Source): Upkeep {
  const upkeep = BY_ENGINE[engine];
  if (!upkeep) throw new KinsetError(`${name} is not a database, and so needs no upkeep.`);
  return upkeep;
}
