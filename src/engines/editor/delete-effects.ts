import type { Catalog } from '../../core/catalog';
import { valuesOf, type Relationship, type Table } from '../../core/table';
import type { Row } from '../../core/value';
import type { SourceReader } from '../../sources/source';

export interface DeleteEffect {
  relationship: Relationship;
  /** How many rows refer directly to those being deleted. Further down, rows are not counted. */
  rows: number | undefined;
}

const KEYS_PER_QUERY = 200;

export function actsOnChildren({ onDelete }: Relationship): boolean {
  return onDelete === 'cascade' || onDelete === 'set null' || onDelete === 'set default';
}

export async function countChildren(
  source: SourceReader,
  relationship: Relationship,
  parents: readonly Row[],
  signal?: AbortSignal,
): Promise<number> {
  let count = 0;
  for (let start = 0; start < parents.length; start += KEYS_PER_QUERY) {
    const keys = parents
      .slice(start, start + KEYS_PER_QUERY)
      .map((row) => valuesOf(row, relationship.parentColumns));
    const match = { columns: relationship.childColumns, keys };
    count += await source.count({ table: relationship.child, match }, {}, signal);
  }
  return count;
}

/** What the database's own delete rules would do to other rows if these were deleted. */
export async function deleteEffects(
  source: SourceReader,
  catalog: Catalog,
  table: Table,
  rows: readonly Row[],
  signal: AbortSignal,
): Promise<DeleteEffect[]> {
  const effects: DeleteEffect[] = [];
  for (const relationship of catalog.referencesTo(table).filter(actsOnChildren)) {
    const count = await countChildren(source, relationship, rows, signal);
    if (count > 0) effects.push({ relationship, rows: count });
  }
  // The list grows while it is walked, until the cascade reaches no new relationship.
  for (const { relationship } of effects) {
    if (relationship.onDelete !== 'cascade') continue;
    for (const further of catalog.referencesTo(relationship.child).filter(actsOnChildren)) {
      const known = effects.some((effect) => effect.relationship === further && effect.rows === undefined);
      if (!known) effects.push({ relationship: further, rows: undefined });
    }
  }
  return effects;
}
