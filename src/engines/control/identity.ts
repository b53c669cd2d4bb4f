import { createHash } from 'node:crypto';
import { existsSync, realpathSync, statSync } from 'node:fs';
import { open as openFile, type FileHandle } from 'node:fs/promises';
import { Cancelled, codeOf, fileError, itemAt, KinsetError, throwIfCancelled } from '../../core/errors';
import { fileAddress } from '../../core/file-address';
import { isPathPattern, pathsMatching } from '../../core/path-pattern';
import type { Task } from '../../core/task';
import { localTimestamp } from '../../core/wording';
import type { Identity } from '../../directory/step-runs';
import type { StepOutput } from '../../directory/step-schema';

const BLOCK = 4 << 20;
const LINE_FEED = 0x0a;

type Reading = Pick<StepOutput, 'layout' | 'encoding' | 'framing'>;

/** What an item's paths and patterns stand for now. A pattern that lacks the file stands for itself, which is then not found. */
export function pathsOf({ path = [], generation }: Pick<StepOutput, 'path' | 'generation'>): string[] {
  return [path].flat().flatMap((each) => {
    const matches = isPathPattern(each) ? pathsMatching(each) : [];
    return generation === undefined && matches.length > 0
      ? matches
      : (matches.at((generation ?? 0) - 1) ?? each);
  });
}

/** A file that the reader cannot take has no count, and its other facts still hold. */
async function countByReader(
  path: string,
  { layout, encoding, framing }: Reading,
  { signal }: Task,
): Promise<number | null> {
  if (layout !== undefined && !existsSync(layout))
    throw new KinsetError(`Cannot open ${layout}: no such file or folder.`);
  let source;
  try {
    const { openSource } = await import('../../sources/open-source');
    source = await openSource(
      fileAddress(path, { layout: layout === undefined ? undefined : [layout], encoding, framing }),
      { readOnlyReason: 'A control only reads.' },
    );
    let count = 0;
    for (const table of (await source.catalog()).tables)
      if (table.file && !table.file.isGuest) count += await source.count({ table }, {}, signal);
    return count;
  } catch (error) {
    if (error instanceof KinsetError && !(error instanceof Cancelled)) return null;
    throw error;
  } finally {
    await source?.close();
  }
}

/** The next block is read while this one is hashed. Bytes with a NUL early among them have no lines. */
async function digest(
  file: FileHandle,
  size: number,
  countsLines: boolean,
  task: Task,
): Promise<{ sha256: string; lines: number | null }> {
  const [hash, buffers] = [
    createHash('sha256'),
    [0, 1].map(() => Buffer.allocUnsafe(Math.min(BLOCK, size + 1))),
  ];
  let [done, lines, last, isText] = [0, 0, LINE_FEED, countsLines];
  for (let turn = 1, coming = file.read(itemAt(buffers, 0)); ; turn++) {
    const { buffer, bytesRead } = await coming;
    throwIfCancelled(task.signal);
    if (bytesRead === 0)
      return { sha256: hash.digest('hex'), lines: isText ? lines + Number(last !== LINE_FEED) : null };
    coming = file.read(itemAt(buffers, turn % 2));
    const block = buffer.subarray(0, bytesRead);
    hash.update(block);
    if (done === 0 && block.includes(0)) isText = false;
    for (let at = -1; isText && (at = block.indexOf(LINE_FEED, at + 1)) >= 0;) lines++;
    last = block[bytesRead - 1] ?? last;
    task.progress('Reading', (done += bytesRead), size);
  }
}

/** Nothing if there is no such plain file. */
export async function identify(given: string, reading: Reading, task: Task): Promise<Identity | null> {
  let file;
  try {
    if (!statSync(given).isFile()) return null;
    const [path, hasReader] = [
      realpathSync(given),
      (reading.layout ?? reading.framing) !== undefined || /\.dbf$/i.test(given),
    ];
    file = await openFile(path);
    const before = await file.stat();
    const { sha256, lines } = await digest(file, before.size, !hasReader, task);
    const records = hasReader ? await countByReader(path, reading, task) : lines;
    const after = statSync(path);
    if ((['size', 'mtimeMs', 'ino'] as const).some((fact) => after[fact] !== before[fact]))
      throw new KinsetError(`${given} changed while it was being read. Nothing was stored.`);
    return { path, modified: Math.floor(before.mtimeMs / 1000), size: before.size, records, sha256 };
  } catch (error) {
    if (error instanceof KinsetError) throw error;
    if (['ENOENT', 'ENOTDIR'].includes(codeOf(error) ?? '')) return null;
    throw fileError('read', given, error);
  } finally {
    await file?.close();
  }
}

export const modifiedText = ({ modified }: Identity): string =>
  localTimestamp(new Date(modified * 1000)).slice(0, 19);

export const daysOld = (identity: Identity): number =>
  Math.round(
    (Date.parse(localTimestamp().slice(0, 10)) - Date.parse(modifiedText(identity).slice(0, 10))) /
      86_400_000,
  );
