import { resolve } from 'node:path';
import { KinsetError } from '../core/errors';
import { flagName, STANDARD_INPUT } from '../core/file-address';
import { withStandIns } from '../core/text-width';
import { checkName, definitionNamed, saveDefinition, WouldReplace } from '../directory/definitions';
import { compareLines, compareReport, compareSummary } from '../engines/compare/compare-report';
import type { ReportSettings } from '../engines/compare/compare-request';
import { newComparison, requestFor } from '../engines/compare/definition';
import { passwordOf, storableTarget } from '../engines/connections/connections';
import { runProcess } from '../engines/jobs/processes';
import { applyFlags, COMPARING_FLAGS, reportFrom, type CompareFlags } from './compare-definition';
import { askPassword, hideArguments } from './open';
import { EXIT, printData, printLines, tell, watched } from './output';
import { runRequest, showOutcome } from './run-process';

async function reportOn(
  path: string,
  settings: ReportSettings | undefined,
  flags: CompareFlags,
): Promise<void> {
  const { json, replace = false } = flags;
  const stray = COMPARING_FLAGS.find((name) => flags[name] !== undefined);
  if (stray)
    throw new KinsetError(
      `--${flagName(stray)} needs two sources. ${path} has only the results of a comparison.`,
    );
  const file = new (await import('../sources/comparison/comparison-file')).ComparisonFile(path);
  file.close();
  const print = (bytes: Uint8Array): void => printData(bytes);
  if (settings)
    await (
      await import('../engines/compare/reports/write-report')
    ).writeReport(path, settings, { replace, print, name: path });
  const report = compareReport(file.comparison, {}, 0);
  if (json) printLines([JSON.stringify(report)]);
  else if (!settings) printLines(compareLines(report).map(withStandIns));
  if (!json) tell(compareSummary(report));
  process.exitCode = report.isEqual && report.findings.length === 0 ? EXIT.done : EXIT.findings;
}

export async function runCompare(
  operands: [string | undefined, string | undefined],
  flags: CompareFlags,
): Promise<void> {
  const [first, second] = operands;
  const batch =
    flags.batch === undefined ? undefined : (await import('../engines/compare/batch')).readBatch(flags.batch);
  const report = reportFrom(flags) ?? batch?.report;
  const isPrinted = report !== undefined && report.file === undefined;
  if (isPrinted && (flags.json ?? flags.detach))
    throw new KinsetError(`--${flags.json ? 'json' : 'detach'} needs a file for the report: --report FILE.`);
  if (batch && !batch.definition) return reportOn(batch.output, report, flags);
  const given =
    batch?.definition ??
    (flags.definition === undefined
      ? undefined
      : structuredClone(definitionNamed('compare', flags.definition).definition));
  if (!given && second === undefined && flags.table2 === undefined && flags.schema2 === undefined) {
    const isResult =
      first !== undefined && (await import('../sources/comparison/comparison-file')).isComparisonFile(first);
    if (isResult) return reportOn(first, report, flags);
    throw new KinsetError(
      'Name two sources, a compare definition (--definition), or a compare file to report on.',
    );
  }
  if (first === STANDARD_INPUT && second === STANDARD_INPUT)
    throw new KinsetError('Only one source can be standard input.');
  if (flags.detach && operands.includes(STANDARD_INPUT))
    throw new KinsetError('A detached job cannot read standard input.');
  for (const address of operands) hideArguments(address ?? '');
  const definition = given ?? newComparison();
  applyFlags(definition, operands, flags);
  const [password, otherPassword] = [definition.source1, definition.source2].map(({ open }) =>
    passwordOf(open || definition.source1.open),
  );
  const access = { password, otherPassword, askPassword, notify: tell };
  const output =
    flags.output === undefined ? (batch?.output ?? (definition.output || undefined)) : resolve(flags.output);
  if (flags.save !== undefined) {
    for (const side of [definition.source1, definition.source2])
      side.open &&= storableTarget({ address: side.open }).address;
    try {
      saveDefinition(
        { ...definition, name: checkName(flags.save), output: output ?? '' },
        { replaces: flags.replace ? 'any' : undefined },
      );
    } catch (error) {
      throw error instanceof WouldReplace
        ? new KinsetError(`${error.message} --replace replaces it.`)
        : error;
    }
    return tell(
      `Saved the compare definition ${flags.save}. kinset compare --definition ${flags.save} runs it.`,
    );
  }
  const { replace, dryRun } = flags;
  const request = requestFor(definition, {
    output,
    patch: flags.patch && resolve(flags.patch),
    report,
    replace,
    dryRun,
  });
  if (batch?.keyChanges.length)
    await (
      await import('../engines/compare/key-changes')
    ).changeKeys(request.definition, batch.keyChanges, access);
  // What goes into a pipe cannot be run again, so it is no job.
  if (!isPrinted || dryRun) return runRequest(request, access, flags);
  const outcome = await watched((task) => runProcess(request, { ...access, print: printData }, task));
  showOutcome(
    { ...outcome, lines: report.format === 'csv' ? (outcome.notes ?? []) : [], report: undefined },
    undefined,
    flags,
  );
}
