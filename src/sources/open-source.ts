import { statSync } from 'node:fs';
import { isFileUrl, STANDARD_INPUT } from '../core/file-address';
import { isDatabase } from '../core/output-file';
import { isUrl, parseAddress } from './server/address';
import type { OpenOptions, Source } from './source';

const DATABASE_NAME = /\.(sqlite\d?|db\d?|kx|part)$/i;
const RECORDS_NAME = /\.(csv|tsv|jsonl|ndjson|dbf)(\.gz)?$/i;

/** SQLite takes an empty file for an empty database, and says best what is wrong with one that only has a database's name. */
export function isRecordFile(address: string): boolean {
  if (isFileUrl(address) || address === STANDARD_INPUT) return true;
  if (isUrl(address) || isDatabase(address)) return false;
  try {
    const stats = statSync(address);
    return (
      RECORDS_NAME.test(address) || (!DATABASE_NAME.test(address) && (stats.size > 0 || !stats.isFile()))
    );
  } catch {
    return RECORDS_NAME.test(address);
  }
}

/** Opens a file or a server's URL. A driver loads only when its kind of source is first used. */
export async function openSource(address: string, options: OpenOptions = {}): Promise<Source> {
  if (isRecordFile(address)) return (await import('./files/open-files')).openFiles(address, options);
  if (!isUrl(address)) return (await import('./sqlite/sqlite-source')).openSqlite(address, options);
  const server = parseAddress(address);
  if (server.family === 'postgres')
    return (await import('./postgres/postgres-source')).openPostgres(server, options);
  return (await import('./mysql/mysql-source')).openMysql(server, options);
}
