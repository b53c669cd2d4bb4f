import { Cancelled } from '../../core/errors';
import type { Task } from '../../core/task';
import type { JobState } from '../../directory/job-records';
import type { OpenOptions } from '../../sources/source';
import { openTarget } from '../connections/connections';
import { openDestination } from '../connections/destination';
import type { Request } from './requests';

/** What a run needs besides its request, and must be given anew each time. */
export interface Access extends Pick<OpenOptions, 'password' | 'askPassword' | 'notify'> {
  allowProduction?: boolean | undefined;
}

export interface Outcome {
  state: Exclude<JobState, 'running' | 'interrupted'>;
  /** One sentence on how it went. */
  summary: string;
  lines: string[];
  report?: object | undefined;
  returnCode?: number | undefined;
  canRetry?: boolean | undefined;
}

/** Opens the database, runs the engine, and closes it again. Each engine loads only when it is needed. */
export async function runProcess(
  request: Request,
  { allowProduction, ...options }: Access,
  task: Task,
): Promise<Outcome> {
  const target = { ...request.database, allowProduction };
  task.progress('Connecting');
  if (request.kind === 'extract') {
    const opening = openTarget(target, {
      ...options,
      readOnlyReason: 'An extract only reads.',
      readsCatalogLater: true,
    });
    const [{ source }, { extract }, { extractLines, extractSummary }] = await Promise.all([
      opening,
      import('../subset/extract'),
      import('../subset/extract-report'),
    ]);
    const report = await extract(source, request, task).finally(() => source.close());
    const { findings, returnCode } = report;
    return {
      state: findings.length > 0 ? 'findings' : 'done',
      summary: extractSummary(report),
      lines: extractLines(report),
      report,
      returnCode,
    };
  }
  const [{ insert }, { insertLines, insertSummary }, { ExtractFile }] = await Promise.all([
    import('../insert/insert'),
    import('../insert/insert-report'),
    import('../../sources/extract/extract-file'),
  ]);
  // A file that cannot be read must not leave a new, empty database behind.
  new ExtractFile(request.file).close();
  const destination = await openDestination(target, options, {
    creates: request.create ?? false,
    isTrial: request.control === undefined,
  });
  const report = await insert(destination.source, request, task).finally(destination.close);
  const { stopped, discarded, findings, canRetry } = report;
  const state =
    stopped !== null
      ? task.signal.aborted
        ? 'cancelled'
        : 'failed'
      : discarded + findings.length > 0
        ? 'findings'
        : 'done';
  return { state, summary: insertSummary(report), lines: insertLines(report), report, canRetry };
}

export function failedOutcome(error: Error): Outcome {
  return { state: error instanceof Cancelled ? 'cancelled' : 'failed', summary: error.message, lines: [] };
}
