/** A command's action that is loaded only when it runs. Commander hands it the arguments, then the flags. */
export function lazyAction(
  load: () => Promise<(...given: never[]) => unknown>,
): (...given: unknown[]) => Promise<void> {
  return async (...given) => {
    const action = await load();
    await action(...(given as never[]));
  };
}
