import { dirname, resolve } from 'node:path';
import { KinsetError } from '../../core/errors';
import { typedPath } from '../../core/locations';
import { matchesPattern, named, sameName } from '../../core/names';
import { directoryPath } from '../../directory/database';
import { mayUse, storedDefinitions } from '../../directory/definitions';
import type { LegacyDefinition } from '../../directory/legacy-schema';
import type { TableMap } from '../../directory/map-schemas';
import type { TableSpec } from '../../sources/files/file-tables';
import type { Source } from '../../sources/source';
import { columnType } from '../../sources/sqlite/types';

/** For a name without a creator. */
const USUAL_CREATOR = 'files';

export function nameParts(full: string): { schema: string; name: string } {
  const dot = full.indexOf('.');
  return { schema: dot > 0 ? full.slice(0, dot) : USUAL_CREATOR, name: full.slice(dot + 1) };
}

export const legacyTables = (): LegacyDefinition[] =>
  storedDefinitions('legacy')
    .map(({ definition }) => definition)
    .filter(mayUse);

/** By its whole name, or by the part after the creator if only one has that. */
export function legacyNamed(name: string, all = legacyTables()): LegacyDefinition | undefined {
  const alike = all.filter((each) =>
    [nameParts(each.name).name, `${USUAL_CREATOR}.${each.name}`].some((own) => sameName(own, name)),
  );
  return named(all, name)[0] ?? (alike.length === 1 ? alike[0] : undefined);
}

export const storedPath = (file: string): string =>
  file.startsWith('~') ? typedPath(file) : resolve(dirname(directoryPath()), file);

export function specOf(definition: LegacyDefinition): TableSpec {
  const { file, criteria, reading, language, topOffset, delimiters, fields, columns } = definition;
  return {
    ...{
      ...nameParts(definition.name),
      path: file === '' ? undefined : storedPath(file),
      criteria,
      isLegacy: true,
    },
    reading:
      fields.length > 0
        ? {
            encoding: language === 'fmt' || language === 'dmt' ? 'latin1' : 'cp037',
            framing: 'fixed',
            ...reading,
          }
        : reading,
    layout:
      fields.length > 0
        ? { language, fields, topOffset, delimiters: language === 'dmt' ? (delimiters ?? {}) : undefined }
        : undefined,
    known: columns.map(({ name, type }) => ({ name, type: columnType(type) })),
  };
}

export interface LegacyUse {
  /** A destination has only the legacy tables that a table map gives a file, since the usual file may be the very source. */
  bound?: ReadonlyMap<string, string> | undefined;
  /** The file of a table that is opened by its name may be missing. */
  creates?: boolean | undefined;
}

/** The files that a table map gives its legacy destinations, by the tables' names. */
export function boundFiles(map: TableMap | undefined): Map<string, string> {
  const all = map ? legacyTables() : [];
  return new Map(
    (map?.tables ?? []).flatMap(({ name, destination, legacy, skip }) => {
      const wanted = destination || name;
      const table = skip ? undefined : legacy?.dsn ? legacyNamed(wanted, all) : named(all, destination)[0];
      if (table && !legacy?.dsn)
        throw new KinsetError(
          `The file for the legacy table ${table.name} is MISSING from the table map. Give it one (FILES, or --legacy-file).`,
        );
      return table && legacy?.dsn ? [[table.name, storedPath(legacy.dsn)] as const] : [];
    }),
  );
}

/** What to tell of a table that is to be made under the name of a legacy table. */
export function legacyNamesakes(labels: readonly string[]): string[] {
  const all = labels.some((label) => label.includes('.')) ? legacyTables() : [];
  return labels.flatMap((label) =>
    named(all, label).map(
      ({ name }) =>
        `${name} is a legacy table, which a table of that name hides. To write a file, give it one in a table map (FILES, or --legacy-file).`,
    ),
  );
}

function guests(all: readonly LegacyDefinition[], sourceName: string, { bound }: LegacyUse): TableSpec[] {
  const isBeside = ({ beside }: LegacyDefinition): boolean =>
    beside.split(',').some((pattern) => matchesPattern(sourceName, pattern.trim()));
  return all.flatMap((definition) => {
    const path = bound?.get(definition.name);
    if (bound ? path === undefined : !isBeside(definition)) return [];
    return {
      ...specOf(definition),
      isGuest: true,
      ...(path === undefined ? {} : { path, mayBeMissing: true }),
    };
  });
}

/** The legacy table of a name, or all those of a creator, whose case must match since a bare word may mean much else. */
export function legacyTablesAt(address: string, all = legacyTables()): LegacyDefinition[] {
  const one = named(all, address)[0];
  const ofCreator = all.filter(({ name }) => nameParts(name).schema === address);
  return one ? [one] : ofCreator.length > 0 ? ofCreator : [legacyNamed(address, all) ?? []].flat();
}

export async function openLegacy(
  address: string,
  own: readonly LegacyDefinition[],
  readOnlyReason: string | undefined,
  use: LegacyUse,
): Promise<Source> {
  const { FileSource } = await import('../../sources/files/file-source');
  const specs = own.map((definition) => {
    const path = use.bound?.get(definition.name);
    return {
      ...specOf(definition),
      mayBeMissing: use.creates,
      ...(path === undefined ? {} : { path, mayBeMissing: true }),
    };
  });
  const others = legacyTables().filter(({ name }) => !own.some((each) => each.name === name));
  const defaultSchema = specs[0]?.schema;
  const beside = others.map((each) =>
    nameParts(each.name).schema === defaultSchema ? { ...each, beside: '' } : each,
  );
  return new FileSource([...specs, ...guests(beside, address, use)], {
    address,
    name: address,
    defaultSchema,
    readOnlyReason,
  });
}

/** A source with the directory's legacy tables beside its own, so that relationships can join the two. */
export async function withLegacyTables(source: Source, name: string, use: LegacyUse): Promise<Source> {
  const specs = (source.description ?? source.comparison) ? [] : guests(legacyTables(), name, use);
  if (specs.length === 0) return source;
  const [{ FileSource }, { CombinedSource }] = await Promise.all([
    import('../../sources/files/file-source'),
    import('../../sources/files/combined-source'),
  ]);
  const { address, readOnlyReason } = source;
  return new CombinedSource(
    source,
    new FileSource(specs, { address, name: 'the legacy tables', defaultSchema: '', readOnlyReason }),
  );
}
