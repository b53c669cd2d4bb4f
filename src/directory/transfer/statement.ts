import type { Definition } from '../definition-schemas';

/** One entry of an import file: what it defines, or what is wrong with it. */
export type Statement = { line: number } & ({ definition: Definition } | { problem: string });

export class Malformed extends Error {
  constructor(
    readonly line: number,
    problem: string,
  ) {
    super(problem);
  }
}
