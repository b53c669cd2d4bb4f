import { existsSync, mkdirSync } from 'node:fs';
import { fileError } from '../../core/errors';
import { homePath } from '../../core/locations';
import type { Task } from '../../core/task';
import { directoryPath, sharedDirectoryPath } from '../../directory/database';

/** Where the user's own copy of the sample lives. Its folder exists afterwards. */
export function samplePath(name = 'sample.sqlite'): string {
  try {
    mkdirSync(homePath(), { recursive: true, mode: 0o700 });
  } catch (error) {
    throw fileError('create', homePath(), error);
  }
  return homePath(name);
}

/** The user's copy of the sample, made now if there is none. */
export async function provideSample(task: Task): Promise<string> {
  const path = samplePath();
  const isNew = !existsSync(path);
  if (isNew) await (await import('./create-sample')).createSample({ path, scale: 1, replace: true }, task);
  // A team's directory gets them only when someone asks, by kinset sample.
  if (!sharedDirectoryPath() && (isNew || !existsSync(directoryPath())))
    (await import('./sample-definitions')).installSampleDefinitions(path);
  return path;
}
