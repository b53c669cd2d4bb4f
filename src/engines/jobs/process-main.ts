// A detached job. What it is to do is in the directory; its number and its password come by standard input.
import { text } from 'node:stream/consumers';
import { running } from '../../core/run-mode';
import { unwatchedTask } from '../../core/task';
import { runRecorded, type Handover } from './jobs';

running.mode = 'job';
const stopper = new AbortController();
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => stopper.abort());
process.on('SIGHUP', () => undefined);

void text(process.stdin).then(async (handover) => {
  if (handover === '') return;
  const { id, ...access } = JSON.parse(handover) as Handover;
  process.title = `kinset job ${id}`;
  await runRecorded(id, access, unwatchedTask(stopper.signal));
});
