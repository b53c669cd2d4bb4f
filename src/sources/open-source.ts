import { isUrl, parseAddress } from './server/address';
import type { OpenOptions, Source } from './source';

/** Opens a file or a server's URL. A driver loads only when its kind of source is first used. */
export async function openSource(address: string, options: OpenOptions = {}): Promise<Source> {
  if (!isUrl(address)) return (await import('./sqlite/sqlite-source')).openSqlite(address, options);
  const server = parseAddress(address);
  if (server.family === 'postgres')
    return (await import('./postgres/postgres-source')).openPostgres(server, options);
  return (await import('./mysql/mysql-source')).openMysql(server, options);
}
