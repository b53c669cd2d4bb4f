import { existsSync } from 'node:fs';
import { KinsetError } from '../../core/errors';
import { grouped } from '../../core/wording';
import { ExtractFile } from '../../sources/extract/extract-file';
import { ControlFile } from '../insert/control-file';
import { loadedFile } from '../insert/insert-request';
import type { Job } from './jobs';

/** Nothing for a job that has no record of rows that this user can read. */
function fromRecord<T>(
  { request }: Job,
  read: (file: ExtractFile, control: ControlFile) => T,
): T | undefined {
  if (request.kind !== 'insert' || request.control === undefined) return undefined;
  let [file, control]: [ExtractFile?, ControlFile?] = [];
  try {
    return read((file = new ExtractFile(loadedFile(request))), (control = new ControlFile(request.control)));
  } catch (error) {
    if (error instanceof KinsetError) return undefined;
    throw error;
  } finally {
    file?.close();
    control?.close();
  }
}

/** Its file is not the one that it began with, so its record of rows is no use. */
function isInvalid(job: Job): boolean {
  const isGone = job.request.kind === 'insert' && !existsSync(job.request.file);
  return (
    isGone || fromRecord(job, (file, control) => file.fingerprint !== control.facts.fingerprint) === true
  );
}

/** A table without a key, of which the job has or may have committed rows. */
export function keylessLoaded(job: Job): string | undefined {
  return fromRecord(job, ({ fingerprint, description: { catalog } }, control) => {
    const isTouched = (name: string): boolean =>
      control.reached(name) > 0 || control.facts.intent?.work.some(({ table }) => table === name) === true;
    return fingerprint === control.facts.fingerprint
      ? catalog.tables.find((table) => catalog.keyOf(table).length === 0 && isTouched(table.name))?.label
      : undefined;
  });
}

export function fractionDone({ progress }: Job): number | undefined {
  return progress?.total ? (progress.done ?? 0) / progress.total : undefined;
}

export function stateText(job: Job): string {
  const { state, pending, stopWanted } = job;
  const fraction = fractionDone(job);
  if (state === 'running')
    return stopWanted
      ? 'stopping'
      : `running${fraction === undefined ? '' : ` ${Math.floor(fraction * 100)}%`}`;
  return pending ? `${state}, ${isInvalid(job) ? 'INVALID' : pending.toUpperCase()}` : state;
}

export function progressText({ progress }: Job): string {
  if (progress?.done === undefined) return progress?.label ?? 'Starting';
  return `${progress.label}: ${grouped(progress.done)}${progress.total ? ` of ${grouped(progress.total)}` : ''} rows`;
}
