import { existsSync } from 'node:fs';
import { grouped } from '../../core/wording';
import { ExtractFile } from '../../sources/extract/extract-file';
import { ControlFile } from '../insert/control-file';
import type { Job } from './jobs';

/** Its file is not the one that it began with, so its record of rows is no use. */
function isInvalid({ request }: Job): boolean {
  if (request.kind !== 'insert' || request.control === undefined || !existsSync(request.control))
    return false;
  try {
    const [file, control] = [new ExtractFile(request.file), new ControlFile(request.control)];
    file.close();
    control.close();
    return file.fingerprint !== control.facts.fingerprint;
  } catch {
    return !existsSync(request.file);
  }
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
