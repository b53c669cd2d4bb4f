// Who may use an archive, and the log of who did.
import { Cancelled, KinsetError } from '../../core/errors';
import { contains, periodTest, type Period } from '../../core/filters';
import { loginName } from '../../core/locations';
import { matchesPattern, sameName } from '../../core/names';
import { listed } from '../../core/wording';
import { findEntry, type ArchiveEntry } from '../../directory/archive-entries';
import { logEntries, startLogEntry, USES, type Use } from '../../directory/archive-log';
import type { LogEntry } from '../../directory/archive-log';

const isMine = ({ owner }: ArchiveEntry): boolean => owner === loginName() || process.getuid?.() === 0;

export const mayUseEntry = (entry: ArchiveEntry): boolean => entry.security !== 'private' || isMine(entry);

export function checkUse(path: string): void {
  const entry = findEntry(path);
  if (entry && !mayUseEntry(entry)) throw new KinsetError(`${path} is private to ${entry.owner}.`);
}

export function checkChange(entry: ArchiveEntry): void {
  if (entry.security !== 'public' && !isMine(entry))
    throw new KinsetError(`The entry of ${entry.path} belongs to ${entry.owner}.`);
}

/** Only its owner decides who else may. */
export function checkOwner(entry: ArchiveEntry): void {
  checkChange({ ...entry, security: 'readonly' });
}

/** Someone who may only read the directory can still read an archive, and leaves no entry. */
function ifWritable<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof KinsetError) return undefined;
    throw error;
  }
}

/** Gives what ends the use. */
export function startUse(use: Use, path: string): (result?: string) => void {
  checkUse(path);
  const end = ifWritable(() => startLogEntry(use, path));
  return (result = 'done') => ifWritable(() => end?.(result));
}

export async function logged<T>(
  use: Use,
  path: string,
  work: () => Promise<T> | T,
  resultOf?: (result: T) => string,
): Promise<T> {
  const end = startUse(use, path);
  try {
    const result = await work();
    end(resultOf?.(result));
    return result;
  } catch (error) {
    end(error instanceof Cancelled ? 'cancelled' : 'failed');
    throw error;
  }
}

export interface LogFilter
  extends Period, Partial<Record<'file' | 'user' | 'use' | 'mode', string | undefined>> {}

export function logMatching({ file, user, use, mode, ...period }: LogFilter): LogEntry[] {
  const isInPeriod = periodTest(period);
  if (use && !USES.some((each) => sameName(each, use)))
    throw new KinsetError(`A use is ${listed(USES, 'or')}.`, { field: 'use' });
  return logEntries().filter(
    (entry) =>
      contains(entry.file, file) &&
      matchesPattern(entry.user, user ?? '') &&
      matchesPattern(entry.use, use ?? '') &&
      matchesPattern(entry.mode, mode ?? '') &&
      isInPeriod(entry.started),
  );
}
