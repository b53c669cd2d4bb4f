import { KinsetError } from '../../core/errors';
import { namesOf } from '../../core/table';
import type { CompareDefinition } from '../../directory/compare-schema';
import { baseName } from '../definitions/table-names';
import type { KeyChange } from './batch';
import { pairNamed } from './column-pairs';
import { withSides, type Passwords } from './compare';
import { entryFor } from './definition';
import { planComparison, tableIn } from './plan';

/** The key that a table would have is known only once the sources are open. */
export function changeKeys(
  definition: CompareDefinition,
  changes: readonly KeyChange[],
  access: Passwords,
): Promise<void> {
  return withSides(definition, access, (sides) => {
    for (const { table, old, fresh } of changes) {
      const pairing = planComparison(sides, definition).pairings.find(
        ({ label }) => label === tableIn(sides[0], table)?.label,
      );
      const key = pairing?.key.map(({ pair }) => pair) ?? [];
      const replaced = pairNamed(key, old);
      if (!replaced)
        throw new KinsetError(
          `${old} is not in the match key of ${table}${key[0] ? `, which is ${namesOf(key).join(', ')}` : ''}.`,
        );
      const entry = entryFor(definition, baseName(table));
      entry.match = { ...entry.match, key: key.map((pair) => (pair === replaced ? fresh : pair.name)) };
    }
    return Promise.resolve();
  });
}
