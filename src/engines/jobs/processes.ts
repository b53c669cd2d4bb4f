import { Cancelled, KinsetError } from '../../core/errors';
import { isArchive } from '../../core/output-file';
import type { Task } from '../../core/task';
import type { Use } from '../../directory/archive-log';
import type { JobState } from '../../directory/job-records';
import { readHeader } from '../../sources/extract/format';
import type { OpenOptions } from '../../sources/source';
import type { CompareRequest } from '../compare/compare-request';
import { openTarget } from '../connections/connections';
import { openDestination } from '../connections/destination';
import type { ConvertRequest } from '../convert/convert-request';
import type { InsertRequest } from '../insert/insert-request';
import { postLines, postSummary, type PostRequest } from '../records/job/post-request';
import type { ExtractRequest } from '../subset/extract-request';
import { kindOf, type Request } from './requests';

/** What a run needs besides its request, and must be given anew each time. */
export interface Access extends Pick<OpenOptions, 'password' | 'askPassword' | 'notify' | 'carriesRows'> {
  allowProduction?: boolean | undefined;
  /** For the second source of a comparison. */
  otherPassword?: string | undefined;
  /** For a request that opens any number of sources, by their addresses. */
  passwords?: Readonly<Record<string, string | undefined>> | undefined;
  /** Takes data that has no file to go to. */
  print?: ((bytes: Uint8Array) => void) | undefined;
}

export interface Outcome {
  state: Exclude<JobState, 'running' | 'interrupted'>;
  /** One sentence on how it went. */
  summary: string;
  lines: string[];
  /** Those of the lines that are worth telling even where the report is not shown. */
  notes?: string[] | undefined;
  report?: object | undefined;
  /** A file of the reports that the run printed. */
  spool?: string | undefined;
  returnCode?: number | undefined;
  canRetry?: boolean | undefined;
  /** How many rows it discarded. */
  discarded?: number | undefined;
}

async function runExtract(request: ExtractRequest, options: Access, task: Task): Promise<Outcome> {
  const [{ source }, { extract }, { extractLines, extractSummary }] = await Promise.all([
    openTarget(request.database, {
      ...options,
      readOnlyReason: 'An extract only reads.',
      readsCatalogLater: true,
    }),
    import('../subset/extract'),
    import('../subset/extract-report'),
  ]);
  const report = await extract(source, request, task).finally(() => source.close());
  const { findings, returnCode, maps } = report;
  const state = findings.length > 0 || maps?.discarded ? 'findings' : 'done';
  return {
    state,
    summary: extractSummary(report),
    lines: extractLines(report),
    report,
    returnCode,
    discarded: maps?.discarded,
  };
}

async function runInsert(
  request: InsertRequest,
  { allowProduction, ...options }: Access,
  task: Task,
): Promise<Outcome> {
  const [load, { insertLines, insertSummary }, { ExtractFile }] = await Promise.all([
    request.restore
      ? import('../archive/restore').then(({ restore }) => restore)
      : request.load
        ? import('../archive/load').then((module) => module.load)
        : request.maps
          ? import('../insert/mapped-insert').then(({ insertMapped }) => insertMapped)
          : import('../insert/insert').then(({ insert }) => insert),
    import('../insert/insert-report'),
    import('../../sources/extract/extract-file'),
  ]);
  // A file that cannot be read must not leave a new, empty database behind.
  if (readHeader(request.file).isArchive === (kindOf(request) === 'insert'))
    throw new KinsetError(
      kindOf(request) !== 'insert'
        ? `${request.file} is not an archive. kinset archive makes one, and kinset insert loads an extract.`
        : `${request.file} is an archive. kinset restore loads it, or kinset extract cuts an extract from it.`,
      { field: 'file' },
    );
  new ExtractFile(request.file).close();
  const { source, close } = await openDestination({ ...request.database, allowProduction }, options, {
    creates: request.create ?? false,
    isTrial: request.control === undefined,
    maps: request.maps,
  });
  try {
    const report = await load(source, request, task);
    const { stopped, discarded, findings, canRetry } = report;
    const [ended, unfinished] = [
      discarded + findings.length > 0 ? 'findings' : 'done',
      task.signal.aborted ? 'cancelled' : 'failed',
    ] as const;
    return {
      state: stopped === null ? ended : unfinished,
      summary: insertSummary(report),
      lines: insertLines(report),
      report,
      canRetry,
      discarded,
    };
  } finally {
    await close();
  }
}

async function runConvert(request: ConvertRequest, options: Access, task: Task): Promise<Outcome> {
  const [{ source }, { convert }, { convertLines, convertSummary }] = await Promise.all([
    openTarget(request.database, {
      ...options,
      readOnlyReason: 'A conversion only reads.',
      readsCatalogLater: true,
    }),
    import('../convert/convert'),
    import('../convert/convert-report'),
  ]);
  const print = (bytes: Uint8Array): void => {
    if (!options.print) throw new KinsetError('Name the file to write.');
    options.print(bytes);
  };
  const report = await convert(source, request, task, print).finally(() => source.close());
  const { discarded, findings } = report;
  const lines = convertLines(report, options.print !== undefined);
  return {
    state: discarded + findings.length > 0 ? 'findings' : 'done',
    summary: convertSummary(report),
    lines,
    report,
    discarded,
  };
}

async function runCompare(
  request: CompareRequest,
  { print, ...access }: Access,
  task: Task,
): Promise<Outcome> {
  const [{ compare }, { compareLines, compareSummary }] = await Promise.all([
    import('../compare/compare'),
    import('../compare/compare-report'),
  ]);
  const report = await compare(request, access, task, print ?? (() => undefined));
  const { isEqual, findings, warnings } = report;
  return {
    state: isEqual && findings.length === 0 ? 'done' : 'findings',
    ...{
      summary: compareSummary(report),
      lines: compareLines(report),
      notes: [...findings, ...warnings],
      report,
    },
  };
}

async function runPost(request: PostRequest, task: Task): Promise<Outcome> {
  const report = await (await import('../records/job/post')).runPosting(request, task);
  return {
    state: report.findings.length > 0 ? 'findings' : 'done',
    summary: postSummary(report),
    lines: postLines(report),
    report,
  };
}

/** What a request does with which archive, for the log. A dry run does nothing. */
function archiveUse(request: Request): [Use, string] | undefined {
  const { address } = request.database;
  if (request.kind === 'archive')
    return request.output === undefined
      ? undefined
      : request.subset
        ? ['SUBS', address]
        : ['ARCH', request.output];
  if (request.kind === 'convert')
    return !request.dryRun && isArchive(address) ? ['CONV', address] : undefined;
  if ((request.kind !== 'delete' && request.kind !== 'insert') || request.control === undefined)
    return undefined;
  const use = request.kind === 'delete' ? 'DELE' : request.restore ? 'REST' : request.load && 'LOAD';
  return use && [use, request.file];
}

/** Opens the database, runs the engine, and closes it again. Each engine loads only when it is needed. */
export async function runProcess(request: Request, access: Access, task: Task): Promise<Outcome> {
  const use = archiveUse(request);
  if (!use) return runEngine(request, access, task);
  const run = async (): Promise<Outcome> => {
    if (request.kind === 'convert')
      await (await import('../../sources/archive/seal')).refuseIfDamaged(use[1], task);
    return runEngine(request, access, task);
  };
  return (await import('../archive/usage')).logged(...use, run, ({ state }) => state);
}

function runEngine(request: Request, access: Access, task: Task): Promise<Outcome> {
  if (request.kind === 'post') return runPost(request, task);
  if (request.kind === 'utility')
    return import('../utilities/utility-process').then(({ runUtility }) => runUtility(request, access, task));
  task.progress('Connecting');

  if (request.kind === 'reconcile')
    return import('../reconcile/reconcile-process').then(({ runReconcile }) =>
      runReconcile(request, access, task),
    );
  const carrying = { ...access, carriesRows: true };
  if (request.kind === 'compare') return runCompare(request, carrying, task);
  if (request.kind === 'archive' || request.kind === 'delete')
    return import('../archive/archive-process').then(({ runArchiving }) =>
      runArchiving(request, carrying, task),
    );
  if (request.kind === 'extract') return runExtract(request, carrying, task);
  return request.kind === 'insert' ? runInsert(request, carrying, task) : runConvert(request, carrying, task);
}

/** A failure that has a place to show brings that along. */
export function failedOutcome(error: Error): Outcome {
  const lines = error instanceof KinsetError && error.isDetailPart ? (error.detail?.split('\n') ?? []) : [];
  return { state: error instanceof Cancelled ? 'cancelled' : 'failed', summary: error.message, lines };
}
