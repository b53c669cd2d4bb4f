// Definitions that name files, and that may themselves be run from a file.
import { existsSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { DefinitionFault, type Place } from '../../core/definition-fault';
import { itemAt, KinsetError } from '../../core/errors';
import { isFileUrl, STANDARD_INPUT } from '../../core/file-address';
import { typedPath } from '../../core/locations';
import { readTextFile } from '../../core/text-file';
import { counted, sentence } from '../../core/wording';
import { parseYaml } from '../../core/yaml-file';
import { savedConnection } from '../../directory/connections';
import { directoryPath } from '../../directory/database';
import {
  fullName,
  KIND_NAMES,
  type Definition,
  type DefinitionOf,
  type Kind,
} from '../../directory/definition-schemas';
import { definitionNamed, findDefinition } from '../../directory/definitions';
import { readYamlForm } from '../../directory/transfer/yaml-form';
import { isUrl } from '../../sources/server/address';
import { legacyTablesAt } from '../legacy/legacy-tables';

type WithPaths = DefinitionOf<'reconciliation' | 'step' | 'report' | 'record-tool'>;

export const readDefinitionFile = (path: string): string => readTextFile(path, 32);

/** A saved connection, a legacy table or a collection keeps its name, unless a file has that too. */
export function addressFrom(folder: string, address: string): string {
  if (isUrl(address) || isFileUrl(address) || address === STANDARD_INPUT) return address;
  const path = pathFrom(folder, address);
  const isName =
    savedConnection(address) ?? findDefinition('collection', address) ?? legacyTablesAt(address)[0];
  return isName && !existsSync(path) ? address : path;
}

const pathFrom = (folder: string, path: string): string =>
  path.startsWith('~') ? typedPath(path) : resolve(folder, path);

/** A copy whose paths no longer depend on where it is. */
export function withPathsFrom<D extends Definition>(folder: string, given: D): D {
  const definition = structuredClone(given) as WithPaths | DefinitionOf<'access'>;
  const change = <Holder extends object>(
    holder: Holder | undefined,
    names: (keyof Holder)[],
    resolved = pathFrom,
  ): void => {
    for (const name of names) {
      const value = holder?.[name] as string | string[] | undefined;
      if (holder && value !== undefined)
        Object.assign(holder, {
          [name]: Array.isArray(value)
            ? value.map((each) => resolved(folder, each))
            : resolved(folder, value),
        });
    }
  };
  if (definition.kind === 'reconciliation') {
    for (const opening of [...definition.sources, ...Object.values(definition.tables ?? {})]) {
      change(opening, ['open'], addressFrom);
      change(opening, ['layout', 'def']);
    }
    for (const report of [definition, ...(definition.levels ?? [])].flatMap(({ reports = [] }) => reports))
      change(report, ['file']);
  }
  if (definition.kind === 'step') {
    for (const item of [...definition.inputs, ...definition.outputs]) change(item, ['path', 'layout']);
    change(definition.cycle, ['file']);
  }
  if (definition.kind === 'record-tool') change(definition, ['open', 'output']);
  if (definition.kind === 'report') {
    change(definition, ['open'], addressFrom);
    change(definition, ['layout']);
  }
  return definition as D;
}

/** From the directory or, if it names one, from a YAML file. A stored one's paths count from the directory's folder. */
export function definitionAt<K extends Kind>(
  kind: K,
  nameOrPath: string,
): { definition: DefinitionOf<K>; file?: string } {
  if (!/\.(ya?ml|json)$|\//i.test(nameOrPath) || findDefinition(kind, nameOrPath))
    return {
      definition: withPathsFrom(dirname(directoryPath()), definitionNamed(kind, nameOrPath).definition),
    };
  const file = typedPath(nameOrPath);
  const statements = readYamlForm(nameOrPath, readDefinitionFile(file));
  const fault = statements.find((each) => 'problem' in each);
  if (fault) throw new KinsetError(`${nameOrPath}, line ${fault.line}: ${sentence(fault.problem)}`);
  const found = statements.flatMap((each) =>
    'definition' in each && each.definition.kind === kind ? (each.definition as DefinitionOf<K>) : [],
  );
  if (found.length !== 1)
    throw new KinsetError(`${nameOrPath} has ${counted(found.length, KIND_NAMES[kind])}, and must have one.`);
  return { definition: withPathsFrom(dirname(file), itemAt(found, 0)), file };
}

/** The line of a place in one of a file's definitions. */
export function lineInFile(
  file: string,
  { kind, name }: { kind: Kind; name: string },
  place: Place,
): number | undefined {
  const text = existsSync(file) ? readTextFile(file) : '';
  const at =
    text === ''
      ? -1
      : readYamlForm(file, text).findIndex(
          (each) =>
            'definition' in each && each.definition.kind === kind && fullName(each.definition) === name,
        );
  const yaml = parseYaml(file, text);
  return at < 0 ? undefined : yaml.lineOf(yaml.has('kind') ? place : ['definitions', at, ...place]);
}

/** Gives a fault in a definition its line, or at least the definition's name. */
export async function explainingFaults<T>(
  definition: Parameters<typeof lineInFile>[1],
  file: string | undefined,
  work: () => Promise<T> | T,
): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof DefinitionFault)) throw error;
    const line = file === undefined ? undefined : lineInFile(file, definition, error.place);
    throw new KinsetError(
      `${line === undefined ? `${definition.name}, ` : `${basename(file ?? '')}, line ${line}: `}${error.message}`,
    );
  }
}
