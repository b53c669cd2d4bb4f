import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Catalog } from '../../core/catalog';
import { DefinitionFault } from '../../core/definition-fault';
import { KinsetError } from '../../core/errors';
import { sameName } from '../../core/names';
import { writeTextFile } from '../../core/output-file';
import { readTextFile } from '../../core/text-file';
import { grouped, sentence } from '../../core/wording';
import type { CompareDefinition } from '../../directory/compare-schema';
import { writing } from '../../directory/database';
import {
  belongsToTable,
  fullName,
  KIND_NAMES,
  KINDS,
  pluralOf,
  type AccessDefinition,
  type Definition,
  type Kind,
} from '../../directory/definition-schemas';
import {
  deleteDefinition,
  findDefinition,
  mayUse,
  saveDefinition,
  storedDefinitions,
} from '../../directory/definitions';
import type { TableMap } from '../../directory/map-schemas';
import { readLanguage } from '../../directory/transfer/read-language';
import type { Statement } from '../../directory/transfer/statement';
import { hasStatement, statementText } from '../../directory/transfer/write-language';
import { readYamlForm, YAML_HEAD, yamlItems } from '../../directory/transfer/yaml-form';
import { checkStep } from '../control/steps';
import { columnMapName } from '../mapping/map-rules';
import { Analyser } from '../reconcile/history/analysis';
import { checkReconciliation } from '../reconcile/requests';
import { checkReport } from '../report/write-report';
import { lineInFile, readDefinitionFile, withPathsFrom } from './definition-files';
import { asGeneric, checkAgainst } from './keys-and-relationships';
import { baseName } from './table-names';
import { legacyColumns } from '../legacy/define';

export type Form = 'yaml' | 'create';

/** The directory's legacy tables, relationships and keys that an access definition relies on. */
function subordinates({ tables }: AccessDefinition): Definition[] {
  const isListed = (name: string): boolean =>
    tables.some((entry) => [entry.name, baseName(entry.name)].some((own) => sameName(own, baseName(name))));
  return [
    ...storedDefinitions('legacy').filter(({ name }) => tables.some((entry) => sameName(entry.name, name))),
    ...storedDefinitions('key').filter(({ definition }) => isListed(definition.table)),
    ...storedDefinitions('relationship').filter(
      ({ definition }) => isListed(definition.parent) && isListed(definition.child),
    ),
  ].flatMap(({ definition }) => (mayUse(definition) ? definition : []));
}

function columnMapsOf(map: Pick<TableMap, 'tables' | 'columnMapId'>): Definition[] {
  const used = map.tables.flatMap(
    ({ columnMap }) =>
      (columnMap && findDefinition('column-map', columnMapName(map, columnMap))?.definition) || [],
  );
  return used.filter(mayUse);
}

function accessOf({ source1, source2 }: CompareDefinition): Definition[] {
  const used = [source1, source2]
    .flatMap(({ access }) => findDefinition('access', access)?.definition ?? [])
    .filter(mayUse);
  return [...used, ...used.flatMap(subordinates)];
}

export function withSubordinates(definitions: readonly Definition[]): Definition[] {
  const all = [
    ...definitions,
    ...definitions.flatMap((definition) =>
      definition.kind === 'access'
        ? subordinates(definition)
        : definition.kind === 'table-map'
          ? columnMapsOf(definition)
          : definition.kind === 'compare'
            ? [...columnMapsOf(definition), ...accessOf(definition)]
            : [],
    ),
  ];
  const distinct = new Map(
    all.map((definition) => [`${definition.kind} ${fullName(definition)}`, definition]),
  );
  return [...distinct.values()].sort((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind));
}

/** Those of some definitions that a form can hold, and a sentence on the rest. One that was asked for alone is refused later. */
export function fittingForm(all: readonly Definition[], form: Form): { named: Definition[]; note: string } {
  const rest = all.filter((definition) => form === 'create' && !hasStatement(definition));
  if (rest.length === 0 || rest.length === all.length) return { named: [...all], note: '' };
  return {
    named: all.filter(hasStatement),
    note: `Only YAML can hold ${countsText(rest)}, so those are left out.`,
  };
}

export function exportText(definitions: readonly Definition[], form: Form, before = ''): string {
  const start = before && !before.endsWith('\n') ? `${before}\n` : before;
  if (form === 'create') return [start, ...definitions.map(statementText)].filter(Boolean).join('\n');
  return (start || YAML_HEAD) + yamlItems(definitions);
}

function formOf(text: string): Form {
  return /^(version|definitions|kind) *:|^\s*\{/m.test(text) && !/^CREATE\b/im.test(text) ? 'yaml' : 'create';
}

export function formFor(path: string): Form {
  return /\.(ya?ml|json)$/i.test(path) || !/\.\w+$/.test(path) ? 'yaml' : 'create';
}

export interface ExportRequest {
  definitions: readonly Definition[];
  path: string;
  form: Form;
  existing: 'refuse' | 'replace' | 'append';
  /** These leave the directory once they are safely in the file. */
  toDelete: readonly Definition[];
}

export async function exportDefinitions({
  definitions,
  path,
  form,
  existing,
  toDelete,
}: ExportRequest): Promise<void> {
  const before = existing === 'append' && existsSync(path) ? readTextFile(path) : '';
  if (before.trim() !== '' && formOf(before) !== form)
    throw new KinsetError(
      `${path} is not in the ${form === 'yaml' ? 'YAML' : 'CREATE'} form, so that cannot be added to it.`,
    );
  const text = exportText(definitions, form, before.trim() === '' ? '' : before);
  if (form === 'yaml') readYamlForm(path, text);
  await writeTextFile(path, [text], existing !== 'refuse');
  if (toDelete.length > 0)
    writing(() => toDelete.forEach((definition) => deleteDefinition(definition.kind, fullName(definition))));
}

export function countsText(definitions: readonly { kind?: Kind | undefined }[]): string {
  const counts = KINDS.map(
    (kind) => [definitions.filter((definition) => definition.kind === kind).length, kind] as const,
  );
  return (
    counts
      .flatMap(([count, kind]) =>
        count > 0 ? `${grouped(count)} ${count > 1 ? pluralOf(kind) : KIND_NAMES[kind]}` : [],
      )
      .join(', ') || 'nothing'
  );
}

export interface ImportRequest {
  path: string;
  kinds?: readonly Kind[] | undefined;
  overwrite?: boolean | undefined;
  /** Otherwise the first error undoes the whole import. */
  goesOn?: boolean | undefined;
  genericRelationships?: boolean | undefined;
  /** The schema whose keys become generic, or * for all. */
  genericKeys?: string | undefined;
  /** `me`, `file`, or a user's name, who then gets the file's times. */
  owner?: string | undefined;
  dryRun?: boolean | undefined;
  /** The database to check keys and relationships against. */
  catalog?: Catalog | undefined;
}

export interface ImportedEntry {
  line: number;
  kind?: Kind | undefined;
  name?: string | undefined;
  result: 'added' | 'replaced' | 'skipped' | 'failed';
  problem?: string | undefined;
}

function adapted(
  definition: Definition,
  { path, genericRelationships, genericKeys, owner = 'me' }: ImportRequest,
): Definition {
  const owned = {
    ...withPathsFrom(dirname(resolve(path)), definition),
    owner: owner === 'file' ? definition.owner : owner,
  };
  if (!belongsToTable(owned)) return owned;
  const isWanted =
    owned.kind === 'key'
      ? genericKeys === '*' ||
        (genericKeys && sameName(owned.table, `${genericKeys}.${baseName(owned.table)}`))
      : genericRelationships;
  return isWanted ? asGeneric(owned) : owned;
}

/** Checks what a schema cannot, for the kinds that are whole without a database. */
export function checkWithoutDatabase(definition: Definition): unknown {
  if (definition.kind === 'legacy') return definition.fields.length > 0 && legacyColumns(definition);
  if (definition.kind === 'report') return checkReport(definition);
  if (definition.kind === 'reconciliation') return checkReconciliation(definition);
  return definition.kind === 'step'
    ? checkStep(definition)
    : definition.kind === 'analysis' && new Analyser(definition);
}

function importOne(statement: Statement, request: ImportRequest): ImportedEntry {
  const { line } = statement;
  if ('problem' in statement) return { line, result: 'failed', problem: sentence(statement.problem) };
  const { kind } = statement.definition;
  try {
    const definition = adapted(statement.definition, request);
    const entry = { line, kind, name: fullName(definition) };
    const exists = findDefinition(kind, entry.name) !== undefined;
    if (exists && !request.overwrite) return { ...entry, result: 'skipped' };
    const lone =
      definition.kind === 'relationship' &&
      !definition.exit &&
      definition.match.find(({ parent, child }) => !parent || !child);
    if (lone) throw new KinsetError(`${lone.parent || lone.child} has nothing to match on the other side.`);
    if (request.catalog && belongsToTable(definition)) checkAgainst(request.catalog, definition);
    checkWithoutDatabase(definition);
    saveDefinition(definition, { replaces: 'any', asItIs: (request.owner ?? 'me') !== 'me' });
    return { ...entry, result: exists ? 'replaced' : 'added' };
  } catch (error) {
    if (!(error instanceof KinsetError)) throw error;
    const name = fullName(statement.definition);
    const own =
      error instanceof DefinitionFault ? lineInFile(request.path, { kind, name }, error.place) : undefined;
    return { line: own ?? line, kind, name, result: 'failed', problem: error.message };
  }
}

class Undo extends Error {}

export function importDefinitions(request: ImportRequest): ImportedEntry[] {
  const { path, kinds = KINDS, goesOn, dryRun } = request;
  const text = readDefinitionFile(path);
  const statements =
    formOf(text) === 'yaml' || /\.ya?ml$/i.test(path) ? readYamlForm(path, text) : readLanguage(text);
  if (statements.length === 0) throw new KinsetError(`${path} holds no definitions.`);
  const entries: ImportedEntry[] = [];
  try {
    writing(() => {
      for (const statement of statements.filter(
        (each) => 'problem' in each || kinds.includes(each.definition.kind),
      )) {
        const entry = importOne(statement, request);
        if (entry.problem && !goesOn)
          throw new KinsetError(`${path}, line ${entry.line}: ${entry.problem} Nothing was imported.`);
        entries.push(entry);
      }
      if (dryRun) throw new Undo();
    });
  } catch (error) {
    if (!(error instanceof Undo)) throw error;
  }
  return entries;
}

export function importLines(entries: readonly ImportedEntry[]): string[] {
  const lines = entries.map(({ line, kind, name, result, problem }) => {
    const why = problem ?? (result === 'skipped' ? 'It exists already.' : '');
    return `Line ${String(line).padEnd(5)} ${result.padEnd(9)} ${[kind && `${KIND_NAMES[kind]} ${name ?? ''}`, why].filter(Boolean).join('. ')}`;
  });
  const having = (...results: ImportedEntry['result'][]): ImportedEntry[] =>
    entries.filter(({ result }) => results.includes(result));
  return [
    ...lines,
    '',
    `Imported ${countsText(having('added', 'replaced'))}. Skipped ${having('skipped').length}, failed ${having('failed').length}.`,
  ];
}
