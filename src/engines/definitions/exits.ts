import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { KinsetError, messageOf } from '../../core/errors';
import { typedPath } from '../../core/locations';
import type { Link, Relationship } from '../../core/table';
import type { Row, Value } from '../../core/value';
import { preferences } from '../../directory/preferences';
import { loadModule } from '../../core/load-module';

const FUNCTIONS = { parent: 'toParent', child: 'toChild' };
export const EXIT_CODES = { done: 0, skip: 4, abort: 8 };
const { skip: SKIP, abort: ABORT } = EXIT_CODES;

export function exitPath(name: string): string {
  const { exitFolder } = preferences();
  if (exitFolder === '')
    throw new KinsetError(
      `The exit ${name} is not run, because your profile names no exitFolder (option 0.6).`,
    );
  const path = ['', '.js', '.cjs', '.mjs']
    .map((ending) => join(typedPath(exitFolder), name + ending))
    .find(existsSync);
  if (!/^\w[\w.-]*$/.test(name) || path === undefined)
    throw new KinsetError(`There is no exit ${name} in ${exitFolder}.`);
  return path;
}

export const loadExit = (name: string): Record<string, unknown> =>
  loadModule(exitPath(name)) as Record<string, unknown>;

/** Nothing if what an exit gave is no value. */
export function exitValue(given: unknown): Value | undefined {
  if (typeof given === 'number') return Number.isSafeInteger(given) ? BigInt(given) : given;
  return given === null ||
    given instanceof Uint8Array ||
    typeof given === 'string' ||
    typeof given === 'bigint'
    ? given
    : undefined;
}

/** The user's module, which is loaded when a row first needs it. `widths` is how many values each side takes. */
export function relationshipExit(name: string, widths: Record<Link['role'], number>): Relationship['exit'] {
  let module: Record<string, unknown> | undefined;
  const lookUp = (role: Link['role'], values: Row): Row | undefined => {
    const failure = (why: string): KinsetError =>
      new KinsetError(`${FUNCTIONS[role]} in the exit ${name} ${why}.`);
    let result: unknown;
    try {
      const convert = (module ??= loadExit(name))[FUNCTIONS[role]];
      if (typeof convert !== 'function') throw failure('is not an exported function');
      result = (convert as (given: Row) => unknown)(values);
    } catch (error) {
      throw error instanceof KinsetError
        ? error
        : failure(`failed: ${messageOf(error).split('\n')[0] ?? ''}`);
    }
    if (result === SKIP || result === null || result === undefined) return undefined;
    if (result === ABORT) throw failure('stopped the process');
    const found = Array.isArray(result) ? result.map(exitValue) : [];
    if (found.length !== widths[role] || !found.every((value) => value !== undefined))
      throw failure(`must return a list of ${widths[role]} values, ${SKIP} to skip or ${ABORT} to stop`);
    return found;
  };
  return { name, lookUp };
}
