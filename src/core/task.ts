import { setImmediate as nextTurn } from 'node:timers/promises';
import { throwIfCancelled } from './errors';

/** What long work needs from whoever started it: word to stop, and somewhere to say how far it is. */
export interface Task {
  readonly signal: AbortSignal;
  progress(label: string, done?: number, total?: number): void;
}

export function unwatchedTask(signal = new AbortController().signal): Task {
  return { signal, progress: () => undefined };
}
/** Tells how far long work is, and lets a wish to stop it be heard. */
export async function pause(task: Task, label: string, done: number, total?: number): Promise<void> {
  task.progress(label, done, total);
  await nextTurn();
  throwIfCancelled(task.signal);
}
