import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { KinsetError, messageOf } from '../../core/errors';
import { typedPath } from '../../core/locations';
import type { Link, Relationship } from '../../core/table';
import type { Row, Value } from '../../core/value';
import { preferences } from '../../directory/preferences';

const FUNCTIONS = { parent: 'toParent', child: 'toChild' };
const [SKIP, ABORT] = [4, 8];

function load(name: string): Record<string, unknown> {
  const { exitFolder } = preferences();
  if (exitFolder === '')
    throw new KinsetError(`The exit ${name} is not run, because your profile names no exitFolder.`);
  const path = join(typedPath(exitFolder), name);
  if (!/^\w[\w.-]*$/.test(name) || !existsSync(path))
    throw new KinsetError(`There is no exit ${name} in ${exitFolder}.`);
  return createRequire(import.meta.url)(path) as Record<string, unknown>;
}

function isValue(value: unknown): value is Value {
  return (
    value === null || value instanceof Uint8Array || ['string', 'bigint', 'number'].includes(typeof value)
  );
}

/** The user's module, which is loaded when a row first needs it. `widths` is how many values each side takes. */
export function relationshipExit(name: string, widths: Record<Link['role'], number>): Relationship['exit'] {
  let module: Record<string, unknown> | undefined;
  const lookUp = (role: Link['role'], values: Row): Row | undefined => {
    const failure = (why: string): KinsetError =>
      new KinsetError(`${FUNCTIONS[role]} in the exit ${name} ${why}.`);
    let result: unknown;
    try {
      const convert = (module ??= load(name))[FUNCTIONS[role]];
      if (typeof convert !== 'function') throw failure('is not an exported function');
      result = (convert as (given: Row) => unknown)(values);
    } catch (error) {
      throw error instanceof KinsetError
        ? error
        : failure(`failed: ${messageOf(error).split('\n')[0] ?? ''}`);
    }
    if (result === SKIP || result === null || result === undefined) return undefined;
    if (result === ABORT) throw failure('stopped the process');
    if (!Array.isArray(result) || result.length !== widths[role] || !result.every(isValue))
      throw failure(`must return a list of ${widths[role]} values, ${SKIP} to skip or ${ABORT} to stop`);
    return result.map((value) => (Number.isSafeInteger(value) ? BigInt(value as number) : value));
  };
  return { name, lookUp };
}
