const pending = [];

/** Runs when the test ends, the latest first. */
export function cleanUp(work) {
  pending.push(work);
}

export async function runCleanUps() {
  while (pending.length > 0) await pending.pop()();
}
