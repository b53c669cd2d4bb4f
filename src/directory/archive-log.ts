import { loginName } from '../core/locations';
import { running } from '../core/run-mode';
import { localTimestamp } from '../core/wording';
import { reading, writing } from './database';

export const USES = [
  'ARCH',
  'SEAR',
  'REST',
  'BROW',
  'DELE',
  'SUBS',
  'LOAD',
  'CONV',
  'IMPO',
  'UPDA',
  'RETN',
  'DROP',
] as const;

export type Use = (typeof USES)[number];

export interface LogEntry {
  use: Use;
  user: string;
  mode: string;
  file: string;
  started: string;
  /** Nothing while it goes on, or if it was killed. */
  ended: string | null;
  result: string | null;
}

const now = (): string => localTimestamp().slice(0, 19);

/** Gives what ends the entry. */
export function startLogEntry(use: Use, file: string): (result: string) => void {
  const { lastInsertRowid } = writing((database) =>
    database
      .prepare('INSERT INTO archive_log (use, user, mode, file, started) VALUES (?, ?, ?, ?, ?)')
      .run(use, loginName(), running.mode, file, now()),
  );
  return (result) =>
    void writing((database) =>
      database
        .prepare('UPDATE archive_log SET ended = ?, result = ? WHERE id = ?')
        .run(now(), result, lastInsertRowid),
    );
}

/** The oldest first. */
export function logEntries(): LogEntry[] {
  const select = 'SELECT use, user, mode, file, started, ended, result FROM archive_log ORDER BY id';
  return reading((database) => database.prepare<[], LogEntry>(select).all()) ?? [];
}
