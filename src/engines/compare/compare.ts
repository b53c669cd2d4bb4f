import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { blamingField, Cancelled, KinsetError } from '../../core/errors';
import { loginName } from '../../core/locations';
import { sameName } from '../../core/names';
import { checkOutputPath, checkTextOutput, OutputFile, writeTextFile } from '../../core/output-file';
import { scratchFolder } from '../../core/scratch-folder';
import type { Task } from '../../core/task';
import { localTimestamp } from '../../core/wording';
import type { CompareDefinition } from '../../directory/compare-schema';
import { findDefinition } from '../../directory/definitions';
import type { Comparison } from '../../sources/comparison/format';
import { TransactionLost } from '../../sources/database-error';
import { readHeader, storableNames } from '../../sources/extract/format';
import type { OpenOptions } from '../../sources/source';
import { checkNotRead } from '../connections/own-files';
import { baseName } from '../definitions/table-names';
import { parentsFirst } from '../insert/load-order';
import { readingNotes } from '../legacy/reading-notes';
import { compareReport, type CompareReport } from './compare-report';
import type { CompareRequest } from './compare-request';
import { both, SIDES, type Both } from './meaning';
import { Pairing } from './pairing';
import { planComparison, type ComparePlan } from './plan';
import { checkRowLimits, readRows } from './reading';
import { LinkIndex, markRelated } from './related';
import { checkReport, writeReport } from './reports/write-report';
import { ResultTable, writeResult } from './result-file';
import { checkCondition, extractedSide, openSide, type Side } from './sides';
import { onBoth } from './sieves/sieve';
import { Twins } from './twins';
import { Ledger, WorkArea } from './work-area';

export interface Passwords extends Pick<OpenOptions, 'password' | 'askPassword' | 'notify'> {
  /** For source 2. */
  otherPassword?: string | undefined;
}

/** Opens both sources for as long as some work takes. The work may put others in their place. */
export async function withSides<T>(
  { source1, source2 }: CompareDefinition,
  { otherPassword, ...options }: Passwords,
  work: (sides: [Side, Side]) => Promise<T>,
): Promise<T> {
  const sides: Side[] = [];
  try {
    // One after the other, since each may ask for a password.
    const first = (sides[0] = await openSide(source1, 0, options));
    sides[1] = await openSide(source2, 1, { ...options, password: otherPassword });
    return await work(Object.assign(sides, [first, sides[1]] as [Side, Side]));
  } finally {
    await Promise.all(sides.map((side) => side.close()));
  }
}

function checkOutputs({ output, patch, report, replace = false }: CompareRequest, sides: Both<Side>): void {
  const texts = { patch: [patch], report: [report?.file, ...Object.values(report?.files ?? {})] };
  const all = [output, ...texts.patch, ...texts.report].filter((path) => path !== undefined);
  const twice = all.find((path, index) => all.indexOf(path) !== index);
  if (twice) throw new KinsetError(`${twice} is named for two outputs.`);
  for (const [field, paths] of Object.entries({ output: [output], ...texts })) {
    for (const path of paths.filter((each) => each !== undefined)) {
      blamingField(field, () => {
        for (const { settings, catalog } of sides) checkNotRead(path, settings.open, catalog.tables);
        checkOutputPath(path, replace);
        if (field !== 'output') checkTextOutput(path);
        else if (existsSync(path) && !readHeader(path).isComparison)
          throw new KinsetError(`${path} is not a compare file, so it is not replaced. Choose another name.`);
      });
    }
  }
}

/** All that can be found wrong before a row is read. */
export async function prepareComparison(sides: Both<Side>, request: CompareRequest): Promise<ComparePlan> {
  const { definition, report, patch } = request;
  checkOutputs(request, sides);
  const plan = planComparison(sides, definition);
  for (const { tables } of plan.pairings)
    for (const side of SIDES) await checkCondition(sides[side], tables[side], side + 1);
  if (report)
    checkReport(
      report,
      plan.pairings.map(({ tables }) => ({ labels: both((side) => tables[side].label) })),
    );
  if (patch !== undefined && plan.links.some(({ isByTwins }) => isByTwins))
    throw new KinsetError('Rows that are told apart by a suffix or by their order cannot be patched.', {
      field: 'patch',
    });
  return plan;
}

async function compareTables(plan: ComparePlan, area: WorkArea, keepsEqual: boolean) {
  const { pairings, sides, findings, warnings } = plan;
  const links = plan.links.filter(({ isFollowed }) => isFollowed);
  const ledgers = pairings.map((pairing) => new Ledger(area, pairing));
  const ledgerOf = (label: string): Ledger =>
    ledgers.find(({ pairing }) => pairing.label === label) as Ledger;
  const byTwins = links.filter(({ isByTwins }) => isByTwins);
  const ends = byTwins.map(({ relationship, parent, child }) => ({
    ...relationship,
    parent: parent.tables[0],
    child: child.tables[0],
  }));
  const twins: Twins[] = [];
  for (const {
    tables: [table],
    cycle,
  } of parentsFirst(
    sides[0].catalog,
    pairings.map(({ tables }) => tables[0]),
    ends,
  )) {
    if (cycle[0]) throw new KinsetError(`${cycle[0].name} is in a cycle, so it cannot go by a suffix.`);
    const ledger = ledgerOf(table?.label ?? '');
    const own = byTwins
      .filter(({ child }) => child === ledger.pairing)
      .map((link) => new Twins(link, ledgerOf(link.parent.label)));
    twins.push(...own);
    await readRows(plan, ledger, own, keepsEqual);
    const pairing = new Pairing(ledger);
    await pairing.run();
    findings.push(...pairing.findings);
    warnings.push(...pairing.warnings);
  }
  const indexes = links.map(
    (link) =>
      new LinkIndex(
        link,
        { parent: ledgerOf(link.parent.label), child: ledgerOf(link.child.label) },
        twins.find((each) => each.link === link),
      ),
  );
  await markRelated(area, sides, indexes);
  return { ledgers, indexes };
}

function labelsIn({ source, settings }: Side): (table: string, column: string) => string | undefined {
  const stored = source.description?.facts.get('definition');
  const { tables = [] } =
    findDefinition('access', settings.access)?.definition ??
    (JSON.parse(stored ?? '{}') as {
      tables?: { name: string; columns?: { name: string; label?: string }[] }[];
    });
  return (table, column) =>
    tables
      .find(({ name }) => sameName(baseName(name), baseName(table)))
      ?.columns?.find(({ name }) => sameName(name, column))?.label || undefined;
}

function described(plan: ComparePlan, ledgers: readonly Ledger[], indexes: readonly LinkIndex[]) {
  const { sides, links, findings, warnings } = plan;
  const names = storableNames(
    ledgers.map(({ pairing }) => pairing.label),
    /^(kinset|sqlite)_/i,
  );
  const labelOf = labelsIn(sides[0]);
  const tables = ledgers.map(
    (ledger, place) => new ResultTable(ledger, names[place] ?? '', indexes, labelOf),
  );
  const comparison: Comparison = {
    ...{ created: localTimestamp().slice(0, 19), user: loginName(), findings, warnings },
    sources: both((side) => {
      const {
        name,
        engine,
        settings: { access, where },
      } = sides[side];
      return {
        name,
        engine,
        selection: [access && `by ${access}`, where && `where ${where}`].filter(Boolean).join(', '),
      };
    }),
    unpaired: both((side) => plan.unpaired[side].map(({ label }) => label)),
    tables: tables.map(({ description }) => description),
    relationships: links.map((link) => {
      const [parent, child] = [link.parent, link.child].map((end) =>
        tables.find(({ ledger }) => ledger.pairing === end),
      );
      const index = indexes.find((each) => each.link === link);
      return {
        ...{
          name: link.name,
          parent: parent?.name ?? '',
          child: child?.name ?? '',
          origin: link.relationship.origin,
        },
        source: link.side === 0 ? 1 : 2,
        by: index &&
          parent &&
          child && { parent: parent.linkColumn(index, 'parent'), child: child.linkColumn(index, 'child') },
      };
    }),
  };
  return { comparison, tables };
}

async function run(
  sides: [Side, Side],
  request: CompareRequest,
  task: Task,
  print: (bytes: Uint8Array) => void,
): Promise<CompareReport> {
  const { definition, output, patch: patchPath, report, replace = false, dryRun } = request;
  const startedAt = performance.now();
  let plan = await prepareComparison(sides, request);
  if (!dryRun && sides.some(({ settings }) => settings.access !== '')) {
    for (const side of SIDES) sides[side] = await extractedSide(sides[side], task);
    plan = planComparison(sides, definition);
  }
  const area = new WorkArea(task);
  const folder = report && output === undefined && !dryRun ? scratchFolder() : undefined;
  const path = dryRun ? undefined : folder ? join(folder.path, 'comparison') : output;
  const file = path === undefined ? undefined : new OutputFile(path, replace);
  try {
    if (dryRun)
      return compareReport(
        described(
          plan,
          plan.pairings.map((pairing) => new Ledger(area, pairing)),
          [],
        ).comparison,
        request,
        0,
      );
    await onBoth((side) => sides[side].source.holdSnapshot());
    await checkRowLimits(plan, task.signal);
    const { ledgers, indexes } = await compareTables(plan, area, definition.keepEqual);
    for (const side of SIDES) {
      const notes = await readingNotes(
        sides[side].source,
        plan.pairings.map((pairing) => plan.hierarchy.reading(pairing, side).table),
      );
      plan.findings.push(...notes.findings.map((text) => `Source ${side + 1}: ${text}`));
      plan.warnings.push(...notes.warnings.map((text) => `Source ${side + 1}: ${text}`));
    }
    const { comparison, tables } = described(plan, ledgers, indexes);
    task.progress('Writing the results');
    if (file) await writeResult(file.temporaryPath, comparison, tables);
    const patch =
      patchPath === undefined ? undefined : new (await import('./patch/patch')).Patch(sides, ledgers);
    if (patch) await writeTextFile(patchPath ?? '', patch.script(), replace);
    file?.finish();
    if (report && path !== undefined) await writeReport(path, report, { replace, print, name: output });
    const findings = [...comparison.findings, ...(patch?.findings ?? [])];
    return compareReport(
      { ...comparison, findings, warnings: [...comparison.warnings, ...(patch?.warnings ?? [])] },
      request,
      (performance.now() - startedAt) / 1000,
      patch?.statements,
    );
  } finally {
    file?.discard();
    folder?.remove();
    area.close();
  }
}

/** Sees each source as of one moment. `print` takes a report that has no file. */
export async function compare(
  request: CompareRequest,
  options: Passwords,
  task: Task,
  print: (bytes: Uint8Array) => void,
): Promise<CompareReport> {
  try {
    return await withSides(request.definition, options, (sides) => run(sides, request, task, print));
  } catch (error) {
    if (task.signal.aborted) throw new Cancelled('Stopped. No file was written.');
    throw error instanceof TransactionLost ? new KinsetError(error.cause, error) : error;
  }
}
