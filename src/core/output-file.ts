import {
  appendFileSync,
  closeSync,
  fsyncSync,
  lstatSync,
  openSync,
  readSync,
  statSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { constants, gunzipSync } from 'node:zlib';
import { fileError, KinsetError } from './errors';
import { textToBytes } from './raw-text';

const SQLITE_HEADER = 'SQLite format 3\0';
/** The letters KNSA. */
export const ARCHIVE_APPLICATION_ID = 0x4b4e5341;
const PRIVATE = 0o600;
const FLUSH_AT = 1 << 16;
const SYNC_EVERY_MS = 100;
const unfinished = new Set<string>();

process.once('exit', () => {
  for (const path of unfinished) rmSync(path, { force: true });
});

export function sync(path: string): void {
  const descriptor = openSync(path, 'r');
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Leave to overwrite a file. An archive may be the only copy of its rows, so it takes a leave of its own. */
export type Replacing = boolean | 'archive';

export function checkOutputPath(path: string, replace: Replacing): void {
  let existing;
  try {
    existing = lstatSync(path, { throwIfNoEntry: false });
  } catch (error) {
    throw fileError('write', path, error);
  }
  if (existing && !existing.isFile()) throw new KinsetError(`Cannot write ${path}: it is not a plain file.`);
  const main = path.replace(/-(journal|wal|shm)$/, '');
  if (main !== path && isDatabase(main))
    throw new KinsetError(`${path} is part of a SQLite database. Choose another name.`);
  if (existing && replace !== 'archive' && isArchive(path))
    throw new KinsetError(`${path} is an archive. Choose another name.`);
  if (existing && !replace)
    throw new KinsetError(`${path} exists. Choose another name, or ask to replace it (--replace).`);
}

export function isSameFile(a: string, b: string): boolean {
  const [one, other] = [a, b].map((path) => statSync(path, { throwIfNoEntry: false }));
  return one !== undefined && one.ino === other?.ino && one.dev === other.dev;
}

export function leadingBytes(path: string): Buffer {
  const [bytes, descriptor] = [Buffer.alloc(1024), openSync(path, 'r')];
  try {
    readSync(descriptor, bytes);
  } finally {
    closeSync(descriptor);
  }
  return bytes;
}

export const isGzipped = (bytes: Buffer): boolean => bytes.readUInt16BE() === 0x1f8b;

/** Of gzipped databases only an archive counts, since only that is never written to. */
export function databaseHeader(path: string): Buffer | undefined {
  try {
    if (!statSync(path).isFile()) return undefined;
    const bytes = leadingBytes(path);
    const header = isGzipped(bytes) ? gunzipSync(bytes, { finishFlush: constants.Z_SYNC_FLUSH }) : bytes;
    if (header.toString('latin1', 0, SQLITE_HEADER.length) !== SQLITE_HEADER) return undefined;
    return header === bytes || header.readUInt32BE(68) === ARCHIVE_APPLICATION_ID ? header : undefined;
  } catch {
    return undefined;
  }
}

export const isDatabase = (path: string): boolean => databaseHeader(path) !== undefined;

export const isArchive = (path: string): boolean =>
  databaseHeader(path)?.readUInt32BE(68) === ARCHIVE_APPLICATION_ID;

/** Text never goes over a database or its journal, even where replacing was asked for. */
export function checkTextOutput(path: string): void {
  if (isDatabase(path) || isDatabase(path.replace(/-(journal|wal|shm)$/, ''))) {
    throw new KinsetError(
      `${path} is part of a SQLite database, and text would destroy it. Choose another name.`,
    );
  }
}

/** A private file under a temporary name, which takes its real name only when it is whole and on disk. */
export class OutputFile {
  readonly temporaryPath: string;
  private syncFailure: unknown;

  constructor(
    readonly path: string,
    private readonly replace: Replacing,
  ) {
    checkOutputPath(path, replace);
    this.temporaryPath = `${path}.${process.pid}-${Math.random().toString(36).slice(2, 8)}.part`;
    this.attempt(() => writeFileSync(this.temporaryPath, '', { flag: 'wx', mode: PRIVATE }));
    unfinished.add(this.temporaryPath);
  }

  append(data: string | Uint8Array): void {
    this.attempt(() =>
      appendFileSync(this.temporaryPath, typeof data === 'string' ? textToBytes(data) : data),
    );
  }

  /** For a file that another process is filling: keeps the disk up with it, so that `finish` has little to wait for. */
  syncMeanwhile(): void {
    const keepUp = async (): Promise<void> => {
      const handle = await open(this.temporaryPath, 'r');
      try {
        for (; unfinished.has(this.temporaryPath); await delay(SYNC_EVERY_MS, undefined, { ref: false }))
          await handle.datasync();
      } finally {
        await handle.close();
      }
    };
    // The kernel tells of a failed write only once.
    keepUp().catch((error: unknown) => (this.syncFailure = error));
  }

  /** `check` has the last word before the name changes. */
  finish(check?: () => void): void {
    if (this.syncFailure) throw fileError('write', this.path, this.syncFailure);
    this.attempt(() => {
      sync(this.temporaryPath);
      checkOutputPath(this.path, this.replace);
      check?.();
      renameSync(this.temporaryPath, this.path);
      sync(dirname(this.path));
    });
    unfinished.delete(this.temporaryPath);
  }

  /** Harmless after `finish`, so it can stand in a `finally`. */
  discard(): void {
    if (unfinished.delete(this.temporaryPath)) rmSync(this.temporaryPath, { force: true });
  }

  private attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.discard();
      throw fileError('write', this.path, error);
    }
  }
}

/** Writes all of the text or, if its producer fails or is stopped, nothing. */
export async function writeTextFile(
  path: string,
  pieces: AsyncIterable<string> | Iterable<string>,
  replace: boolean,
): Promise<void> {
  checkTextOutput(path);
  const file = new OutputFile(path, replace);
  try {
    let buffered = '';
    for await (const piece of pieces) {
      buffered += piece;
      if (buffered.length < FLUSH_AT) continue;
      file.append(buffered);
      buffered = '';
    }
    file.append(buffered);
    file.finish();
  } finally {
    file.discard();
  }
}

export function appendTextFile(path: string, text: string): void {
  checkTextOutput(path);
  try {
    appendFileSync(path, textToBytes(text), { mode: PRIVATE });
  } catch (error) {
    throw fileError('write', path, error);
  }
}
