import { createReadStream, existsSync, rmSync } from 'node:fs';
import { basename } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { KinsetError } from '../../../core/errors';
import { fileAddress, parseFileAddress } from '../../../core/file-address';
import { isDatabase } from '../../../core/output-file';
import { columnRuler } from '../../../core/ruler';
import { wrap } from '../../../core/text-width';
import { grouped } from '../../../core/wording';
import type { ArchiveRequest, DeleteRequest } from '../../../engines/archive/archive-request';
import { legacyMeant, openTarget, passwordOf, serverUrl } from '../../../engines/connections/connections';
import type { ConvertRequest } from '../../../engines/convert/convert-request';
import { loadedFile, type InsertRequest } from '../../../engines/insert/insert-request';
import { writeRowResults } from '../../../engines/jobs/discards';
import {
  cancelJob,
  job,
  newControlPath,
  runDetached,
  type Job,
  type Submission,
} from '../../../engines/jobs/jobs';
import {
  changesOf,
  furtherAddresses,
  kindOf,
  otherTarget,
  titleOf,
  type Request,
} from '../../../engines/jobs/requests';
import { checkRunnable, commandLines } from '../../../engines/jobs/shell-command';
import { fractionDone, progressText, stateText } from '../../../engines/jobs/status';
import type { ReconcileRequest } from '../../../engines/reconcile/reconcile-request';
import type { UtilityRequest } from '../../../engines/utilities/utility-request';
import { printedLines } from '../../../sources/files/print-file';
import type { Canvas, Span } from '../../dialog/canvas';
import { gauge } from '../../dialog/chrome';
import type { Dialog } from '../../dialog/dialog';
import type { FormFields } from '../../dialog/form-fields';
import { showForm } from '../../dialog/form-panel';
import { showListing } from '../../dialog/listing-panel';
import type { Handlers } from '../../dialog/panel';
import { ScrollingPanel } from '../../dialog/scrolling';
import { TextPanel } from '../../dialog/text-panel';
import { browseFile } from '../workspace/other-database';
import type { Workspace } from '../workspace/workspace';

export const LOOK_EVERY_MS = 200;

export function showCommand(dialog: Dialog, request: Request, allowProduction = false): Promise<undefined> {
  checkRunnable(request);
  return showShellLines(dialog, commandLines(request, allowProduction));
}

export function showShellLines(dialog: Dialog, lines: readonly string[]): Promise<undefined> {
  // A line that is wrapped must still be one command when it is copied from the screen.
  return dialog.show(
    new TextPanel(dialog, 'jobs/command', (width) =>
      lines.flatMap((line) => wrap(line, width)).map((line): Span[] => [[line, 'text']]),
    ),
  );
}

/** A job cannot ask for a password, so a server that this screen has not yet been let into is tried first. */
export async function startJob(
  workspace: Workspace,
  submission: Submission,
  allowProduction = false,
): Promise<number> {
  const request = submission.id === undefined ? submission.request : job(submission.id).request;
  const targets = [
    request.database,
    otherTarget(request) ?? [],
    furtherAddresses(request).map((address) => ({ address })),
  ].flat();
  for (const target of targets)
    if (serverUrl(target.address) && passwordOf(target.address) === undefined)
      await (await openTarget(target, workspace.openOptions)).source.close();
  const [password, otherPassword] = targets.map(({ address }) => passwordOf(address));
  const passwords = Object.fromEntries(targets.map(({ address }) => [address, passwordOf(address)]));
  return runDetached(submission, { password, otherPassword, passwords, allowProduction });
}

/** Returns whether the job was started. */
export async function runAgain(workspace: Workspace, { id, pending, request, state }: Job): Promise<boolean> {
  if (!pending)
    throw new KinsetError(
      state === 'running' ? `Job ${id} is running.` : `Job ${id} has nothing left to do.`,
    );
  const changes = changesOf(request);
  if (!changes) return (await startJob(workspace, { id })) > 0;
  const started = await showForm(workspace.dialog, 'jobs/again', {
    title: `${pending === 'retry' ? 'Retry the discards of' : 'Restart'} job ${id}`,
    values: { commitEvery: changes.commitEvery, discardLimit: changes.discardLimit },
    submit: (fields) =>
      startJob(
        workspace,
        {
          id,
          changes: { commitEvery: fields.number('commitEvery'), discardLimit: fields.number('discardLimit') },
        },
        fields.isOn('allowProduction'),
      ),
  });
  return started !== undefined;
}

/** Fixed records are read as the source was, but for what the request changed. */
function outputAddress({ database, output = '', records = {} }: ConvertRequest): string {
  const own = records.layout ? {} : parseFileAddress(database.address).options;
  const legacy = legacyMeant(records.layout?.[0] ?? (records.layout ? '' : database.address))[0];
  if (legacy)
    throw new KinsetError(`To look at ${output}, make it the file of a copy of ${legacy.name} (option 6.6).`);
  return fileAddress(fileAddress(output, own), records);
}

/** What a job made: its file, or what became of its rows. */
export async function browseResult(
  workspace: Workspace,
  { id, request, state, outcome }: Job,
  which?: 'ALL' | 'ERRors',
): Promise<void> {
  if (request.kind === 'reconcile')
    return (await import('../reconcile/results')).browseResults(workspace, request);
  if (request.kind === 'utility' && request.output !== undefined && outcome?.report) {
    const { work, output } = request;
    if (work.tool === 'report') return showPrinted(workspace.dialog, basename(output), output);
    if (work.tool === 'records') {
      const { length, recordLength, encoding } = work.settings;
      const { before } = await (
        await import('../../../engines/records/tools/record-tool')
      ).previewRecords(output, { tool: 'test', recordLength: length ?? recordLength, encoding }, 1000);
      return showListing(workspace.dialog, `Start of ${basename(output)}`, [
        columnRuler(0, before[0]?.length ?? 0),
        ...before,
      ]);
    }
  }
  const all = which === 'ALL';
  const [changes, wantsFile] = [
    changesOf(request),
    request.kind === 'archive' && !which && !outcome?.discarded,
  ];
  if (request.kind !== 'insert' && request.kind !== 'delete' && (changes ? wantsFile : which !== 'ERRors')) {
    if (request.output === undefined || (state !== 'done' && state !== 'findings'))
      throw new KinsetError(`Job ${id} has written no file.`);

    const isFixed = request.kind === 'convert' && request.format === 'fixed';
    return browseFile(workspace, isFixed ? outputAddress(request) : request.output);
  }
  if (!changes && !outcome?.discarded) throw new KinsetError(`Job ${id} has discarded no row.`);
  const path = `${request.control ?? ''}.rows`;
  try {
    if (writeRowResults(request, all, path, true) === 0)
      throw new KinsetError(
        `Job ${id} has discarded no row.${keepsRows(request) ? ' BROWSE ALL shows all its rows.' : ''}`,
      );
    if (changes?.kind === 'delete')
      workspace.dialog.say('Done: Y gone, X withheld, N not reached or not to go.');
    else if (changes)
      workspace.dialog.say('Done: Y stored, X discarded, N not reached. > marks a value that does not fit.');
    await browseFile(workspace, path, `rows of job ${id}`);
  } finally {
    rmSync(path, { force: true });
  }
}

/** What was mapped or set aside for a job goes when the job is done. */
function keepsRows(request: Request): boolean {
  const changes = changesOf(request);
  return changes !== undefined && loadedFile(changes) === changes.file;
}

function nextStep({ request, outcome }: Job): string {
  if (request.kind === 'archive') return 'BROWSE opens the archive. =9.2 restores from it.';
  if (request.kind === 'reconcile')
    return `BROWSE opens the keys, the failed first.${outcome?.spool ? ' REPORT shows what it printed.' : ''}`;
  if (keepsRows(request)) return 'BROWSE ALL shows what became of each row.';
  if (outcome?.discarded) return 'BROWSE ERRORS shows the discards.';
  if (request.kind === 'insert' || request.kind === 'delete' || request.output === undefined)
    return 'END goes back.';
  if (request.kind === 'compare') return 'BROWSE opens the results.';
  if (!isDatabase(request.output)) return 'BROWSE opens the output.';
  return `BROWSE opens the file.${request.kind === 'convert' && request.format === 'sqlite' ? '' : ' =7.2 loads it into a database.'}`;
}

const MOST_SPOOL_LINES = 50_000;

function showSpool(
  dialog: Dialog,
  { id, outcome: { spool = '' } = { state: 'done', summary: '', lines: [] } }: Job,
): Promise<void> {
  if (!existsSync(spool)) throw new KinsetError(`Job ${id} has printed nothing but what you see here.`);
  return showPrinted(dialog, `Reports of job ${id}`, spool);
}

async function showPrinted(dialog: Dialog, title: string, path: string): Promise<void> {
  const lines: string[] = [];
  for await (const some of printedLines(path, {})) if (lines.push(...some) > MOST_SPOOL_LINES) break;
  if (lines.length > MOST_SPOOL_LINES)
    dialog.warn(`These are its first ${grouped(lines.length)} lines. OUTPUT writes all.`);
  await showListing(dialog, title, lines, () => createReadStream(path, 'utf8'));
}

/** A job's progress while it runs, and then its report. */
export class JobPanel extends ScrollingPanel {
  private job: Job;

  constructor(workspace: Workspace, id: number) {
    super(workspace.dialog, 'jobs/job');
    this.job = job(id);
    this.title = `Job ${id}: ${kindOf(this.job.request)}`;
    const again = async (): Promise<void> => void (this.hasTold = !(await runAgain(workspace, this.job)));
    Object.assign(this.handlers, {
      STOP: () => cancelJob(id),
      REPORT: () => showSpool(this.dialog, this.job),
      RESTART: again,
      RETRY: again,
      SHOW: () => showCommand(this.dialog, this.job.request),
      BROWSE: (operands) => browseResult(workspace, this.job, operands.keyword('ALL', 'ERRors')),
    } satisfies Handlers);
  }

  private hasTold = false;

  private get lines(): Span[][] {
    const { job: current, size } = this;
    const { outcome, state, request } = current;
    const wrapped = (text: string, style: Span[1]): Span[][] =>
      wrap(text, size.width - 2).map((line) => [[line, style]]);
    const fraction = fractionDone(current);
    const running = [
      ...wrapped(progressText(current), 'text'),
      ...(fraction === undefined ? [] : wrapped(gauge(fraction, size.width - 10), 'chart')),
    ];
    const lost = wrapped('Its process is gone. What it had committed stays.', 'warning');
    return [
      ...wrapped(`${titleOf(request)}: ${stateText(current)}`, 'strong'),
      [],
      ...(state === 'running'
        ? running
        : outcome
          ? wrapped(outcome.summary, state === 'failed' ? 'error' : 'text')
          : lost),
      [],
      ...(outcome?.lines ?? []).flatMap((line, index) => wrapped(line, index === 0 ? 'heading' : 'text')),
    ];
  }

  protected get lineCount(): number {
    return this.lines.length;
  }

  protected drawLine(canvas: Canvas, index: number): void {
    canvas.spans(1, 0, this.lines[index] ?? []);
  }

  private look(): void {
    const { state, pending } = (this.job = job(this.job.id));
    if (state === 'running' || this.hasTold) return;
    this.hasTold = true;
    const next = {
      restart: 'RESTART goes on from where it stopped.',
      retry: 'BROWSE shows the discards, and RETRY tries them again.',
      none: nextStep(this.job),
    }[pending ?? 'none'];
    if (state === 'done') this.dialog.say(`Done. ${next}`);
    else this.dialog.warn(next);
  }

  override prepare(): Promise<void> {
    this.look();
    if (this.job.state === 'running' && !this.dialog.message)
      this.dialog.say('It goes on if you leave, or if your link drops. STOP cancels it.');
    return Promise.resolve();
  }

  override async background(signal: AbortSignal, redraw: () => void): Promise<void> {
    while (this.job.state === 'running') {
      await delay(LOOK_EVERY_MS, undefined, { signal });
      this.look();
      redraw();
    }
  }
}

/** Starts a form's request as a job that keeps a record of its rows, and shows it. */
export async function submitJob(
  workspace: Workspace,
  fields: FormFields,
  request: InsertRequest | ArchiveRequest | DeleteRequest | ReconcileRequest | UtilityRequest,
): Promise<undefined> {
  const submission = { request: { ...request, control: newControlPath() } };
  const id = await startJob(workspace, submission, fields.isOn('allowProduction'));
  fields.remember();
  return workspace.dialog.show(new JobPanel(workspace, id));
}
