import type { Catalog } from '../../core/catalog';
import { KinsetError } from '../../core/errors';
import { listed } from '../../core/wording';
import type { AccessDefinition, TableEntry } from '../../directory/definition-schemas';
import type { Source } from '../../sources/source';
import { tableOf } from '../definitions/access-tables';
import { storedPath } from './legacy-tables';

// An access definition may give each of its legacy tables another file than the usual one.

export const legacyEntries = (catalog: Catalog, definition: AccessDefinition): TableEntry[] =>
  definition.tables.filter((entry) => tableOf(catalog, definition, entry)?.file?.isLegacy);

export const entriesWithoutFile = (catalog: Catalog, definition: AccessDefinition): TableEntry[] =>
  legacyEntries(catalog, definition).filter(
    (entry) => !entry.legacy?.dsn && tableOf(catalog, definition, entry)?.file?.path === undefined,
  );

export function checkEntryFiles(catalog: Catalog, definition: AccessDefinition): void {
  const lacking = entriesWithoutFile(catalog, definition).map(({ name }) => name);
  if (lacking.length > 0)
    throw new KinsetError(
      `Each legacy table needs a file, and there is none for ${listed(lacking)}. Give it one (FILES, or --legacy-file).`,
    );
}

export function withFile(legacy: TableEntry['legacy'], dsn: string): TableEntry['legacy'] {
  const entries = Object.entries({ ...legacy, dsn }).filter(([, value]) => value !== '');
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** Returns what gives the tables their usual files back. */
export async function bindEntryFiles(source: Source, definition: AccessDefinition): Promise<() => void> {
  const named = definition.tables.filter(({ legacy }) => legacy?.dsn);
  const catalog = named.length > 0 ? await source.catalog() : undefined;
  const undoings = named.flatMap((entry) => {
    const table = catalog && tableOf(catalog, definition, entry);
    return table?.file?.isLegacy ? (source.bindFile?.(table, storedPath(entry.legacy?.dsn ?? '')) ?? []) : [];
  });
  return () => undoings.forEach((undo) => undo());
}
