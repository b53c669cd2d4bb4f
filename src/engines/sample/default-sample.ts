import { existsSync, mkdirSync } from 'node:fs';
import { fileError } from '../../core/errors';
import { homePath } from '../../core/locations';
import type { Task } from '../../core/task';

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
  if (existsSync(path)) return path;
  const { createSample } = await import('./create-sample');
  await createSample({ path, scale: 1, replace: true }, task);
  (await import('./sample-definitions')).installSampleDefinitions();
  return path;
}
