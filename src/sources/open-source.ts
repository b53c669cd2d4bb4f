import { KinsetError } from '../core/errors';
import type { OpenOptions, Source } from './source';

/** Opens whatever an address names. A driver loads only when its kind of source is first used. */
export async function openSource(address: string, options: OpenOptions = {}): Promise<Source> {
  const scheme = /^(\w+):\/\//.exec(address)?.[1];
  if (scheme) throw new KinsetError(`kinset cannot open ${scheme}:// addresses. Name a SQLite file.`);
  const { openSqlite } = await import('./sqlite/sqlite-source');
  return openSqlite(address, options);
}
