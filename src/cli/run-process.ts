import { exitStatusFor } from '../core/cycle-id';
import { KinsetError } from '../core/errors';
import { STANDARD_INPUT } from '../core/file-address';
import { withStandIns } from '../core/text-width';
import { pacingOf, type Pacing } from '../engines/archive/archive-request';
import { passwordOf, serverUrl, storableTarget, type Target } from '../engines/connections/connections';
import { job, pendingLike, runDetached, runHere, type Submission } from '../engines/jobs/jobs';
import { runProcess, type Access, type Outcome } from '../engines/jobs/processes';
import {
  changesOf,
  furtherAddresses,
  kindOf,
  mapsOf,
  otherTarget,
  type Request,
} from '../engines/jobs/requests';
import type { ProcessFlags } from './flags';
import { addressWith, askPassword, hideArguments, openFromShell } from './open';
import { EXIT, printData, printFile, printLines, tell, watched } from './output';

const STATUS: Record<Outcome['state'], number> = {
  done: EXIT.done,
  findings: EXIT.findings,
  failed: EXIT.failed,
  cancelled: EXIT.failed,
};

/** A database as a request names it, and what it takes to get in. */
export function databaseFrom(address: string, flags: ProcessFlags): { database: Target; access: Access } {
  const { schema, allowProduction, detach } = flags;
  hideArguments(address);
  if (detach && address === STANDARD_INPUT)
    throw new KinsetError('A detached job cannot read standard input.');
  return {
    database: storableTarget({ address: addressWith(address, flags), schema }),
    access: { password: passwordOf(address), allowProduction, askPassword, notify: tell },
  };
}

function advice(id: number): string {
  const { pending, request, outcome } = job(id);
  if (pending === 'restart')
    return changesOf(request) ? ` kinset jobs restart ${id} goes on from there.` : '';
  return outcome?.discarded
    ? ` kinset jobs discards ${id} lists the ${changesOf(request)?.kind === 'delete' ? 'withheld rows' : 'discards'}${pending ? `, and kinset jobs retry ${id} tries ${mapsOf(request) ? 'those that the destination refused' : 'them'} again` : ''}.`
    : '';
}

export function showOutcome(
  { state, summary, lines, report, returnCode }: Outcome,
  id: number | undefined,
  flags: ProcessFlags,
): void {
  const isFailure = STATUS[state] === EXIT.failed;
  if (flags.json && report) printLines([JSON.stringify({ ...report, job: id ?? null })]);
  else if (report) printLines(lines.map(withStandIns));
  if (isFailure || !flags.json)
    tell(`${isFailure ? 'kinset: ' : ''}${summary}${id === undefined ? '' : advice(id)}`);
  if (!report && lines.length > 0) tell(lines.join('\n'));
  process.exitCode = flags.exitWithCode
    ? exitStatusFor(returnCode ?? (isFailure ? (flags.errorCode ?? 12) : 0))
    : STATUS[state];
}

/** A detached job cannot ask for a password, so the server is tried first. */
async function passwordForJob(
  { address, schema }: Target,
  given: string | undefined,
): Promise<string | undefined> {
  if (given !== undefined || !process.stdin.isTTY || !serverUrl(address)) return given;
  await (
    await openFromShell(address, schema === undefined ? {} : { schema }, {
      readOnlyReason: 'This is only a test.',
      readsCatalogLater: true,
    })
  ).source.close();
  return passwordOf(address);
}

export async function runAsJob(submission: Submission, access: Access, flags: ProcessFlags): Promise<void> {
  if (flags.detach) {
    const request = submission.id === undefined ? submission.request : job(submission.id).request;
    const [password, other] = [await passwordForJob(request.database, access.password), otherTarget(request)];
    const otherPassword = other && (await passwordForJob(other, access.otherPassword));
    const passwords = { ...access.passwords };
    for (const address of furtherAddresses(request))
      passwords[address] = await passwordForJob({ address }, passwords[address]);
    const id = await runDetached(submission, { ...access, password, otherPassword, passwords });
    if (flags.json) printLines([JSON.stringify({ job: id })]);
    else tell(`Job ${id} is running. kinset jobs wait ${id} waits for its report.`);
    return;
  }
  const { id, outcome } = await watched((task) => runHere(submission, access, task));
  const { spool } = outcome;
  if (spool !== undefined && !flags.json) printFile(spool);
  showOutcome(outcome, id, flags);
}

/** What goes into a pipe cannot be run again, so it is no job. Only what is out of the ordinary is told. */
export async function runToStandardOutput(request: Request, access: Access): Promise<void> {
  const { state, lines } = await watched((task) =>
    runProcess(request, { ...access, print: printData }, task),
  );
  if (lines.length > 0) tell(lines.join('\n'));
  process.exitCode = STATUS[state];
}

export async function runRequest(request: Request, access: Access, flags: ProcessFlags): Promise<void> {
  if (!flags.dryRun) return runAsJob({ request }, access, flags);
  if (flags.detach) throw new KinsetError('A dry run is not a job, so it cannot be detached.');
  showOutcome(await watched((task) => runProcess(request, access, task)), undefined, flags);
}

/** With --restart, goes on with the last job like it. */
export async function runOrRestart(
  request: Request,
  access: Access,
  flags: ProcessFlags & Pacing & { restart?: boolean; actions?: string | undefined },
): Promise<void> {
  if (!flags.restart) return runRequest(request, access, flags);
  if (flags.dryRun) throw new KinsetError('A restart has no dry run.');
  const { id, request: first = request } = pendingLike(request) ?? {};
  const actions = first.kind === 'insert' ? first.restore?.actions : first.kind === 'delete' && first.actions;
  if (flags.actions !== undefined && flags.actions !== actions)
    throw new KinsetError(
      `A restart treats actions as its first run did. Drop job ${id ?? ''}, and run the command without --restart.`,
    );
  if (id === undefined)
    throw new KinsetError(`No ${kindOf(request)} of that file and database has anything left to do.`);
  return runAsJob({ id, changes: pacingOf(flags) }, access, flags);
}
