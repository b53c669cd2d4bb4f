import { resolve } from 'node:path';
import { KinsetError } from '../core/errors';
import { sameName } from '../core/names';
import type { Table } from '../core/table';
import { definitionNamed, findDefinition, saveDefinition } from '../directory/definitions';
import { tableMapSchema, type TablePair } from '../directory/map-schemas';
import { convertInput } from '../engines/convert/convert-input';
import { summaryOf } from '../engines/definitions/summary';
import { withFile } from '../engines/legacy/entry-files';
import { newPair, sourceTable, splitEntry } from '../engines/mapping/map-rules';
import { fileMapper } from '../engines/mapping/open-mapper';
import type { SourceFlags } from './flags';
import { mapSettingsFrom } from './map-flags';
import { openFromShell } from './open';
import { tell, watched } from './output';

interface Flags extends SourceFlags {
  map?: string[];
  to?: Record<string, string>;
  columnMap?: Record<string, string>;
  legacyFile?: Record<string, string>;
  reference?: string;
  description?: string;
}

export async function map(address: string, name: string, flags: Flags): Promise<void> {
  const stored = findDefinition('table-map', name) && definitionNamed('table-map', name);
  const { source, target } = await openFromShell(address, flags, { readOnlyReason: 'A map only reads.' });
  await watched(async (task) => {
    const input = await convertInput(source, {}, task);
    const { catalog } = input;
    const tables = stored?.definition.tables ?? [];
    const pairOf = (table: Table): TablePair => {
      const pair =
        tables.find((each) => sourceTable(catalog, each.name, stored?.definition.sourceSchema) === table) ??
        newPair(table.label);
      if (!tables.includes(pair)) tables.push(pair);
      return pair;
    };
    for (const [table, destination] of Object.entries(flags.to ?? {}))
      Object.assign(pairOf(catalog.table(table)), { destination, skip: destination === '' });
    for (const [table, path] of Object.entries(flags.legacyFile ?? {})) {
      const pair = pairOf(catalog.table(table));
      pair.legacy = withFile(pair.legacy, path && resolve(path));
    }
    for (const [table, columnMap] of Object.entries(flags.columnMap ?? {}))
      Object.assign(pairOf(catalog.table(table)), { columnMap, columns: [] });
    for (const { table, entry } of (flags.map ?? []).map((text) =>
      splitEntry(text, (each) => catalog.find(each), catalog),
    )) {
      const pair = pairOf(table);
      if (pair.columnMap !== '')
        throw new KinsetError(
          `${table.label} has the column map ${pair.columnMap}. Change that, or take it off with --column-map ${table.label}=`,
        );
      pair.columns = [...pair.columns.filter((each) => !sameName(each.name, entry.name)), entry];
    }
    if (tables.length === 0) throw new KinsetError('Say what to map: --map, --to or --column-map.');
    const { description = stored?.definition.description } = flags;
    const localMap = tableMapSchema.parse({
      ...stored?.definition,
      kind: 'table-map',
      name: stored?.name ?? name,
      description,
      tables,
    });
    // An amount of aging may be left for the process to give.
    const maps = { ...(await mapSettingsFrom({ ...flags, map: [] })), localMap, ages: 'none' as const };
    await (await fileMapper(source, input, { database: target, maps }, task)).close();
    tell(
      `Saved the table map ${saveDefinition(localMap, { replaces: stored?.revision }).name}: ${summaryOf(localMap)}.`,
    );
  }).finally(() => source.close());
}
