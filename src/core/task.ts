/** What long work needs from whoever started it: word to stop, and somewhere to say how far it is. */
export interface Task {
  readonly signal: AbortSignal;
  progress(label: string, done?: number, total?: number): void;
}

export function unwatchedTask(signal = new AbortController().signal): Task {
  return { signal, progress: () => undefined };
}
