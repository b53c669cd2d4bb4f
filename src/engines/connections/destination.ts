import { existsSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileError, KinsetError } from '../../core/errors';
import { isFileUrl } from '../../core/file-address';
import { savedConnection } from '../../directory/connections';
import { isRecordFile } from '../../sources/open-source';
import { isUrl } from '../../sources/server/address';
import type { OpenOptions, Source } from '../../sources/source';
import { boundFiles } from '../legacy/legacy-tables';
import { tableMapOf } from '../mapping/map-rules';
import type { MapSettings } from '../mapping/map-settings';
import { legacyMeant, openTarget, type Target } from './connections';

/** Opens a database to load. A missing SQLite file is made if that was asked for; a trial makes do with a temporary one. */
export async function openDestination(
  target: Target,
  options: OpenOptions,
  { creates, isTrial, maps = {} }: { creates: boolean; isTrial: boolean; maps?: MapSettings | undefined },
): Promise<{ source: Source; isProduction: boolean; close: () => Promise<void> }> {
  const path = savedConnection(target.address)?.address ?? target.address;
  const isMissing =
    creates && !isUrl(path) && !isFileUrl(path) && !existsSync(path) && legacyMeant(path).length === 0;
  if (isMissing && isRecordFile(path))
    throw new KinsetError(`${path} does not exist. kinset convert writes a new record file.`);
  const use = { bound: boundFiles(tableMapOf(maps)), creates };
  const folder = isMissing && isTrial ? mkdtempSync(join(tmpdir(), 'kinset-')) : undefined;
  const made = folder ? join(folder, basename(path)) : path;
  try {
    if (isMissing) writeFileSync(made, '', { flag: 'wx', mode: 0o600 });
  } catch (error) {
    throw fileError('create', path, error);
  }
  const { source, isProduction } = await openTarget(
    folder ? { address: made } : target,
    {
      ...options,
      readOnlyReason: isTrial ? 'This is only a trial.' : undefined,
    },
    use,
  );
  const close = async (): Promise<void> => {
    await source.close();
    if (folder) rmSync(folder, { recursive: true, force: true });
    // Nothing was made in it after all.
    else if (isMissing && statSync(made, { throwIfNoEntry: false })?.size === 0) rmSync(made);
  };
  return { source, isProduction, close };
}
