import { setTimeout as delay } from 'node:timers/promises';
import { allJobs, cancelJob, dropJob, type Job } from '../../../engines/jobs/jobs';
import { kindOf, titleOf } from '../../../engines/jobs/requests';
import { fractionDone, stateText } from '../../../engines/jobs/status';
import { gauge } from '../../dialog/chrome';
import { ListPanel, type ListHandler } from '../../dialog/list-panel';
import { confirm } from '../../dialog/text-panel';
import type { Workspace } from '../workspace/workspace';
import { browseResult, JobPanel, LOOK_EVERY_MS, runAgain } from './job-panel';

/** All jobs, the newest first; or those with something left to do, the oldest first. */
export async function jobList(workspace: Workspace, onlyPending = false): Promise<void> {
  const { dialog } = workspace;
  let everyones = false;
  const states = new Map<Job, string>();
  const show = ({ id }: Job): Promise<undefined> => dialog.show(new JobPanel(workspace, id));
  const again = async (job: Job): Promise<void> => ((await runAgain(workspace, job)) ? show(job) : undefined);
  const onEach =
    (act: (job: Job) => unknown): ListHandler<Job> =>
    async (jobs) => {
      for (const job of jobs) if (!dialog.isJumping) await act(job);
    };
  const drop = async ({ id, pending }: Job): Promise<void> => {
    if (
      pending &&
      !(await confirm(
        dialog,
        `Drop job ${id}?`,
        `It has something left to do, and cannot be ${pending === 'retry' ? 'retried' : 'restarted'} afterwards.`,
      ))
    )
      return;
    dropJob(id);
    dialog.say(`Dropped job ${id}.`);
  };
  const list = new ListPanel<Job>(dialog, onlyPending ? 'jobs/pending' : 'jobs/list', {
    items: [],
    cells: (job) => ({
      name: String(job.id),
      kind: kindOf(job.request),
      state: states.get(job) ?? '',
      started: job.started.slice(5, 16),
      what: `${everyones ? `${job.owner}: ` : ''}${titleOf(job.request)}`,
    }),
    lineHandlers: () => ({
      S: onEach(onlyPending ? again : show),
      I: onEach(show),
      R: onEach(again),
      C: onEach(({ id }) => cancelJob(id)),
      B: onEach((job) => browseResult(workspace, job)),
      D: onEach(drop),
    }),
    handlers: () => ({ ALL: () => void (everyones = true), USER: () => void (everyones = false) }),
  });
  // A line keeps its item, and so whatever is being typed beside it.
  const look = (): void => {
    const now = allJobs(everyones).filter(({ pending }) => pending ?? !onlyPending);
    const fresh = now.filter(({ id }) => !list.items.some((job) => job.id === id));
    const kept = list.items.flatMap((job) => {
      const same = now.find(({ id }) => id === job.id);
      if (same?.state !== job.state || same.ended !== job.ended || job.state === 'running')
        states.delete(job);
      return same ? Object.assign(job, same) : [];
    });
    list.items = onlyPending ? [...kept, ...fresh] : [...fresh.reverse(), ...kept];
    for (const job of list.items.filter((each) => !states.has(each))) {
      const fraction = job.state === 'running' && !job.stopWanted ? fractionDone(job) : undefined;
      states.set(job, fraction === undefined ? stateText(job) : gauge(fraction, 10));
    }
  };
  list.prepare = () => Promise.resolve(look());
  list.background = async (signal, redraw) => {
    while (list.items.some(({ state }) => state === 'running')) {
      await delay(LOOK_EVERY_MS * 2, undefined, { signal });
      look();
      redraw();
    }
  };
  await dialog.show(list);
}
