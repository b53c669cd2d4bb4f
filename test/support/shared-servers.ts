import { lacksMariadb, startMariadb, startPostgres } from './server-processes';

/** One server of each kind for the whole run. Tests make databases of their own on them. */
export default async function setUp({ provide }) {
  const [postgres, mariadb] = await Promise.all([startPostgres(), lacksMariadb ? undefined : startMariadb()]);
  provide('urls', { PostgreSQL: postgres.url, MariaDB: mariadb?.url });
  return () => Promise.all([postgres.remove(), mariadb?.remove()]);
}
