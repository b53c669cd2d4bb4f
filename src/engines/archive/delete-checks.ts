import type { Catalog } from '../../core/catalog';
import { KinsetError } from '../../core/errors';
import { indexRating, isUnique, namesOf, type Column, type Relationship, type Table } from '../../core/table';
import { listed } from '../../core/wording';
import type { Source } from '../../sources/source';
import type { Pairing } from '../insert/pairing';

/** The relationships by which rows could refer to a table's. SQL cannot follow one that has an exit or a file. */
export const referrersOf = (catalog: Catalog, table: Table): Relationship[] =>
  catalog.relationships.filter(
    ({ parent, child, origin, exit }) =>
      parent === table && origin !== 'view' && child.kind === 'table' && !exit && !child.file,
  );

async function obstacleTo(source: Source, catalog: Catalog, table: Table): Promise<string | undefined> {
  if (table.file) return 'it is a record file.';
  if (table.kind !== 'table') return `it is a ${table.kind}.`;
  if (table.readOnlyReason ?? table.caution) return table.readOnlyReason ?? table.caution;
  if (table.heirs?.length)
    return `that would reach ${listed(table.heirs)}, whose own columns are not archived.`;
  const unlisted = await source.bulk.unlistedChild?.(table);
  if (unlisted !== undefined) return `${unlisted} refers to it from a schema that kinset does not see.`;
  const hidden = catalog
    .referencesTo(table)
    .find(
      ({ child, onDelete }) => child.hasRowSecurity && onDelete !== 'no action' && onDelete !== 'restrict',
    );
  if (hidden) return `${hidden.name} could change rows of ${hidden.child.label} that a policy hides.`;
  return source.bulk.unreadPart?.(table);
}

/** Refuses a table from which rows cannot be deleted without risk to others. */
export async function checkDeletable(source: Source, catalog: Catalog, table: Table): Promise<void> {
  const obstacle = await obstacleTo(source, catalog, table);
  if (obstacle) throw new KinsetError(`No row can be deleted from ${table.label}: ${obstacle}`);
}

export function deleteWarnings(catalog: Catalog, table: Table): string[] {
  const unchecked = catalog.relationships.filter(
    ({ parent, child, exit }) => parent === table && (exit ?? child.file),
  );
  return [
    ...(unchecked.length > 0
      ? [
          `Rows of ${table.label} are not withheld for ${listed(namesOf(unchecked))}, which SQL cannot follow.`,
        ]
      : []),
    ...(table.triggers.length > 0
      ? [`${table.label} has triggers, which are in force: ${table.triggers.join(', ')}.`]
      : []),
  ];
}

const MOST_KEYS = 1000;

/** Reads `scan`, `key`, or `key:` and how many keys to ask for at once. */
export function methodIn(text: string, table: string): { method: 'key' | 'scan'; keys: number | undefined } {
  const [, word, keys = '1'] = /^(?:(s|scan)|(?:k|key)(?::(\d+))?)$/i.exec(text) ?? [text, '', '0'];
  if (word) return { method: 'scan', keys: undefined };
  if (Number(keys) >= 1 && Number(keys) <= MOST_KEYS) return { method: 'key', keys: Number(keys) };
  throw new KinsetError(`The method for ${table} must be scan, key, or key:1 to key:${MOST_KEYS}.`);
}

/** How well the database can find a table's rows by a key. */
export function keyRating(table: Table, key: readonly Column[]): 'DBPK' | 'Unique' | 'Partial' | 'None' {
  if (key.length === 0 || indexRating(table, key) === 'none') return 'None';
  return !isUnique(table, key)
    ? 'Partial'
    : key.every((column) => table.primaryKey.includes(column))
      ? 'DBPK'
      : 'Unique';
}

export const accessLine = ({ to, key, method }: Pairing): string =>
  `${to.label} is found by ${key.length > 0 ? listed(namesOf(key)) : 'all its columns'}. Index: ${keyRating(to, key)}. Method: ${method}.`;
