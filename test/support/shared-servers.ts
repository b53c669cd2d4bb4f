import { lacks, providePostgres } from './programs';
import { startMariadb, startPostgres } from './server-processes';

/** One server of each kind for the whole run. Tests make databases of their own on them. */
export default async function setUp({ provide }) {
  providePostgres();
  const [postgres, mariadb] = await Promise.all([
    lacks('PostgreSQL') ? undefined : startPostgres(),
    lacks('MariaDB') ? undefined : startMariadb(),
  ]);
  provide('urls', { PostgreSQL: postgres?.url, MariaDB: mariadb?.url });
  return () => Promise.all([postgres?.remove(), mariadb?.remove()]);
}
