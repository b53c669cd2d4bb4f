import type { Catalog } from '../../core/catalog';
import { KinsetError } from '../../core/errors';
import { matchesPattern } from '../../core/names';
import { keyFor, linkTo, type Relationship } from '../../core/table';
import type { Task } from '../../core/task';
import type { Source } from '../../sources/source';

/** The relationships whose name, or whose child's, fits a pattern. */
export function relationshipsLike(catalog: Catalog, pattern: string): Relationship[] {
  const found = catalog.relationships.filter(
    ({ name, child, origin }) =>
      origin !== 'view' &&
      [name, child.label, `${child.label}.${name}`].some((each) => matchesPattern(each, pattern)),
  );
  if (found.length === 0)
    throw new KinsetError(`There is no relationship${pattern && ` like ${pattern}`} in this database.`);
  return found;
}

/** How many children refer to a parent that is not there. */
export async function countOrphans(source: Source, relationship: Relationship, task: Task): Promise<number> {
  task.progress(`Checking ${relationship.name}`);
  if (!relationship.exit) return source.countOrphans(relationship, task.signal);
  const link = linkTo('parent', relationship);
  let orphans = 0;
  for await (const rows of source.stream({ table: relationship.child }, task.signal)) {
    const keys = rows.map((row) => keyFor(link, row)).filter((key) => !key.includes(null));
    orphans += (await source.countMatches(link.table, link.farColumns, keys, task.signal)).filter(
      (count) => count === 0,
    ).length;
  }
  return orphans;
}
