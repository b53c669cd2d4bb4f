import { existsSync } from 'node:fs';
import { Cancelled, inField, KinsetError } from '../../core/errors';
import { loginName, typedPath } from '../../core/locations';
import { checkOutputPath, isDatabase, OutputFile } from '../../core/output-file';
import type { Table } from '../../core/table';
import type { Task } from '../../core/task';
import { listed, localTimestamp } from '../../core/wording';
import { essentials, type AccessDefinition } from '../../directory/definition-schemas';
import { definitionNamed } from '../../directory/definitions';
import { preferences } from '../../directory/preferences';
import { TransactionLost } from '../../sources/database-error';
import type { TakenRows } from '../../sources/extract/description';
import { ExtractWriter } from '../../sources/extract/extract-writer';
import { readHeader } from '../../sources/extract/format';
import type { Criteria } from '../../sources/query';
import type { Source } from '../../sources/source';
import { checkNotRead } from '../connections/own-files';
import { definitionFrom } from '../definitions/access-paths';
import { changeStart, startEntry } from '../definitions/access-tables';
import { adjust } from '../definitions/adjustments';
import { criteriaOf, hasCriteria, substitution } from '../definitions/criteria';
import { checkDistinct, planOf, type Plan } from '../definitions/plan';
import { relatedCatalog, type RelatedCatalog } from '../definitions/related-catalog';
import { missingKeys, readRowList, type RowList } from '../definitions/row-list';
import { findTable } from '../definitions/table-names';
import { bindEntryFiles } from '../legacy/entry-files';
import { readingNotes } from '../legacy/reading-notes';
import { KEYS_FACT, keysOf } from '../mapping/fingerprints';
import { extractReport, type ExtractReport } from './extract-report';
import type { ExtractRequest } from './extract-request';
import { Traversal } from './traversal';

type Choice = Pick<
  ExtractRequest,
  'definition' | 'localDefinition' | 'start' | 'where' | 'adjustments' | 'defaultSchema'
>;

export function namedDefinition({ definition: name, localDefinition }: Choice): AccessDefinition | undefined {
  return (
    structuredClone(localDefinition) ??
    (name === undefined ? undefined : definitionNamed('access', name).definition)
  );
}

export function definitionFor(catalog: RelatedCatalog, choice: Choice): AccessDefinition {
  const definition = unadjusted(catalog, choice);
  adjust(catalog, definition, choice.adjustments);
  return definition;
}

function unadjusted(catalog: RelatedCatalog, choice: Choice): AccessDefinition {
  const [definition, { start, where, defaultSchema }] = [namedDefinition(choice), choice];
  if (!definition) {
    if (start === undefined)
      throw new KinsetError('Name a start table or an access definition.', { field: 'start' });
    const table =
      (defaultSchema === undefined ? undefined : findTable(catalog, start, defaultSchema)) ??
      catalog.table(start);
    return definitionFrom(catalog, table.label, table, where);
  }
  definition.schema = defaultSchema ?? definition.schema;
  if (start !== undefined) changeStart(catalog, definition, start);
  const entry = startEntry(catalog, definition);
  if (entry && where !== undefined) entry.where = where;
  return definition;
}

/** What makes an archive of an extract. */
export interface Finisher {
  check(plan: Plan): void;
  /** The file is whole, but has no name yet. A dry run has none. */
  finish(
    plan: Plan,
    taken: readonly TakenRows[],
    nameOf: (table: Table) => string,
    path: string | undefined,
  ): Promise<void>;
}

export function checkExtractOutput({ output, replace = false, database }: ExtractRequest): void {
  if (output === undefined) return;
  checkOutputPath(output, replace);
  if (output === database.address) throw new KinsetError(`${output} is the source. Choose another name.`);
  if (existsSync(output) && isDatabase(output) && !readHeader(output).isExtract)
    throw new KinsetError(
      `${output} is a database and not an extract, so it is not replaced. Choose another name.`,
    );
}

export interface Prepared {
  plan: Plan;
  criteria: Map<Table, Criteria>;
  rowList: RowList | undefined;
}

/** Gives the legacy tables the files that the definition names. Returns what takes that back. */
export function bindFiles(source: Source, request: ExtractRequest): Promise<() => void> {
  const definition = namedDefinition(request);
  return definition ? bindEntryFiles(source, definition) : Promise.resolve(() => undefined);
}

/** All that can be found wrong before a row is read. */
export async function prepareExtract(source: Source, request: ExtractRequest): Promise<Prepared> {
  const catalog = await relatedCatalog(source);
  const plan = planOf(catalog, definitionFor(catalog, request));
  const { definition, tables, start, paths } = plan;
  checkDistinct(tables.map(({ table }) => table));
  checkNotRead(request.output, source.address, catalog.tables);
  const changed = paths
    .filter(({ hasChanged, entry }) => hasChanged && entry.origin === 'database')
    .map(({ entry }) => entry.name);
  if (changed.length > 0 && !request.rebuild && !preferences().rebuildRelationships)
    throw new KinsetError(
      `${listed(changed)} changed in the database after ${definition.name} was saved. Save the definition again, or use --rebuild.`,
    );

  const substitute = substitution(definition, request.variables ?? {}, source.session.dialect.lexicon);
  const criteria = new Map<Table, Criteria>();
  for (const { table, entry } of tables.filter((each) => hasCriteria(each.entry))) {
    const own = criteriaOf(table, entry, substitute);
    criteria.set(table, own);
    await source.check({ table, criteria: own }).catch((error: unknown) => {
      if (!(error instanceof KinsetError) || error instanceof Cancelled) throw error;
      throw inField('where', new KinsetError(`In the criteria of ${table.label}: ${error.message}`, error));
    });
  }
  const path = request.rowList ?? (definition.rowList ? typedPath(definition.rowList) : undefined);
  return {
    plan,
    criteria,
    rowList:
      path === undefined ? undefined : readRowList(path, source, start.table, catalog.keyOf(start.table)),
  };
}

/** The output appears under its name only when it is whole. */
export async function extract(
  source: Source,
  request: ExtractRequest,
  task: Task,
  finisher?: Finisher,
): Promise<ExtractReport> {
  const startedAt = performance.now();
  if (!finisher) checkExtractOutput(request);
  const { output, replace = false } = request;
  const file =
    output === undefined ? undefined : new OutputFile(output, replace && (finisher ? 'archive' : true));
  const masked = request.maps && new (await import('./masked-extract')).MaskedExtract(request);
  const paths = file && { temporary: file.temporaryPath, shown: file.path };
  const writer = new ExtractWriter(source, masked ? undefined : paths, task.signal);
  try {
    // An attached file is read in the writer's own transaction.
    if (!source.handOver) await source.holdSnapshot();
    await bindFiles(source, request);
    const { plan, criteria, rowList } = await prepareExtract(source, request);
    finisher?.check(plan);
    const tables = plan.tables.map(({ table }) => table);
    const blueprint = await source.blueprint(tables);
    const [mapper, keys] = [await masked?.plan(source, plan, blueprint, writer, task), await keysOf(source)];
    await writer.define(tables, (table) => plan.catalog.keyOf(table), blueprint);
    file?.syncMeanwhile();
    const traversal = new Traversal(plan, criteria, writer, task);
    await traversal.run({ rowList, withCriteria: request.withCriteria ?? false });
    const notFound = rowList ? await missingKeys(source, plan.start.table, rowList, task.signal) : [];

    task.progress('Writing the file');
    const facts = {
      created: localTimestamp().slice(0, 19),
      user: loginName(),
      source: source.name,
      definition: JSON.stringify(essentials(plan.definition)),
      variables: JSON.stringify(request.variables ?? {}),
      ...(keys.length > 0 ? { [KEYS_FACT]: keys.join() } : {}),
    };
    const relationships = plan.catalog.relationships.filter(
      ({ parent, child }) => tables.includes(parent) && tables.includes(child),
    );
    if (mapper && paths) await masked?.write(mapper, { paths, taken: traversal.taken, earlierKeys: keys });
    else await writer.finish({ facts, blueprint, relationships, taken: traversal.taken });
    await finisher?.finish(plan, traversal.taken, (table) => writer.nameOf(table), paths?.temporary);
    file?.finish();
    const notes = await readingNotes(source, tables);
    const report = extractReport({
      request,
      plan,
      traversal,
      notFound,
      maps: mapper && masked?.report(mapper, keys),
      source: source.name,
      seconds: (performance.now() - startedAt) / 1000,
    });
    return {
      ...report,
      findings: [...report.findings, ...notes.findings],
      warnings: [...report.warnings, ...notes.warnings],
    };
  } catch (error) {
    if (task.signal.aborted) throw new Cancelled('Stopped. No file was written.');
    // The only transaction was the snapshot, so there are no changes to speak of.
    throw error instanceof TransactionLost
      ? new KinsetError(`${error.cause} No file was written.`, error)
      : error;
  } finally {
    await writer.close();
    await masked?.close();

    file?.discard();
    await source.rollback();
  }
}
