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

const mysql: Upkeep = {
  family: 'mysql',
  activity: `SELECT id, user, db, IF(command = 'Sleep', 'idle', CONCAT_WS(': ', command, NULLIF(state, ''))), time, info
    FROM information_schema.PROCESSLIST WHERE id <> CONNECTION_ID() ORDER BY command = 'Sleep', time DESC`,
  // The server does not say who holds a lock on a whole table.
  lockWaits: `SELECT w.id, w.user, w.time, l.lock_table, b.id, b.user, IF(b.command = 'Sleep', 'idle in transaction', b.command), w.info
    FROM information_schema.INNODB_LOCK_WAITS x
    JOIN information_schema.INNODB_TRX r ON r.trx_id = x.requesting_trx_id JOIN information_schema.INNODB_TRX k ON k.trx_id = x.blocking_trx_id
    JOIN information_schema.PROCESSLIST w ON w.id = r.trx_mysql_thread_id JOIN information_schema.PROCESSLIST b ON b.id = k.trx_mysql_thread_id
    LEFT JOIN information_schema.INNODB_LOCKS l ON l.lock_id = x.requested_lock_id
    UNION SELECT id, user, time, state, NULL, NULL, NULL, info FROM information_schema.PROCESSLIST WHERE state LIKE 'Waiting for%lock' ORDER BY 3 DESC`,
  cancel: (id, endsSession) => `KILL ${endsSession ? 'CONNECTION' : 'QUERY'} ${id}`,
  sizes: `SELECT table_name, data_length, index_length FROM information_schema.TABLES WHERE table_schema = DATABASE() AND table_type <> 'VIEW'`,
  facts: `SELECT 'Bytes', CONCAT(SUM(data_length + index_length)) FROM information_schema.TABLES WHERE table_schema = DATABASE() UNION ALL SELECT 'Version', VERSION()`,
  clientWords(address) {
    const { host = '', port, user, options } = parseAddress(address);
    const [mode = '', authority] = [options.get('sslmode'), options.get('sslrootcert')];
    const values = {
      [host.startsWith('/') ? 'socket' : 'host']: host,
      port,
      protocol: port && 'tcp',
      user,
      'ssl-ca': authority,
    };
    const tls =
      mode === 'disable'
        ? ['--skip-ssl']
        : mode.startsWith('verify')
          ? ['--ssl-verify-server-cert']
          : mode === 'require'
            ? ['--ssl']
            : [];
    return [
      ...Object.entries(values).flatMap(([name, value]) => (value ? `--${name}=${value}` : [])),
      ...tls,
    ];
  },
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
  MariaDB: mysql,
  MySQL: mysql,
  SQLite: sqlite,
};

export function upkeepOf({ engine, name }: Source): Upkeep {
  const upkeep = BY_ENGINE[engine];
  if (!upkeep) throw new KinsetError(`${name} is not a database, and so needs no upkeep.`);
  return upkeep;
}
