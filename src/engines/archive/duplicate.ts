import { copyFileSync, existsSync } from 'node:fs';
import { fileError } from '../../core/errors';
import { OutputFile } from '../../core/output-file';
import type { Task } from '../../core/task';
import { refuseIfDamaged } from '../../sources/archive/seal';
import { withExtract } from '../../sources/extract/extract-file';
import { readHeader } from '../../sources/extract/format';

/** Writes a second copy of an archive, unless this job has, and verifies it. */
export async function writeDuplicate(original: string, path: string, task: Task): Promise<void> {
  const idOf = (each: string): string => withExtract(each, ({ fingerprint }) => fingerprint);
  if (!existsSync(path) || !readHeader(path).isArchive || idOf(path) !== idOf(original)) {
    task.progress(`Writing ${path}`);
    const output = new OutputFile(path, false);
    try {
      copyFileSync(original, output.temporaryPath);
      output.finish();
    } catch (error) {
      throw fileError('write', path, error);
    } finally {
      output.discard();
    }
  }
  await refuseIfDamaged(path, task);
}
