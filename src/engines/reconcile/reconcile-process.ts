import { existsSync } from 'node:fs';
import type { Task } from '../../core/task';
import { counted, figureLines, grouped } from '../../core/wording';
import { explainingFaults } from '../definitions/definition-files';
import type { Access, Outcome } from '../jobs/processes';
import { alignedLines } from '../text-formats/text-table';
import type { FeedContext } from './feeds';
import type { LevelReport } from './level-run';
import { ReconcileRun, type ReconcileReport } from './reconcile';
import { spoolPath, type ReconcileRequest } from './reconcile-request';
import { formatterFor, type Formatter } from './reports/formats';

function levelLines(
  { name, hasRun, keys, failed, rules, totals, firstFailures }: LevelReport,
  isOnly: boolean,
  format: Formatter,
): string[] {
  if (!hasRun) return ['', `${name} did not run: the code before it is outside its range.`];
  const table = (headings: string[], rows: string[][]): string[] =>
    rows.length > 0 ? ['', ...figureLines([headings, ...rows])] : [];
  return [
    ...(isOnly ? [] : ['', `${name}: ${counted(keys, 'key')}, ${grouped(failed)} failed.`]),
    ...table(
      ['Item', 'Total', 'In failed keys'],
      Object.entries(totals).map(([item, sums]) => [
        item,
        format(sums.all, 'count'),
        format(sums.failed, 'count'),
      ]),
    ),
    ...table(
      ['Rule', 'Passed', 'Failed', 'Skipped'],
      rules.map((rule) => [rule.name, ...[rule.passed, rule.failed, rule.skipped].map(grouped)]),
    ),
    ...(failed > 0
      ? [
          '',
          ...alignedLines([
            ['Failed key', 'RC', 'Why'],
            ...firstFailures.map(({ key, code, why }) => [key, String(code), why]),
          ]),
        ]
      : []),
    ...(failed > firstFailures.length ? [`And ${grouped(failed - firstFailures.length)} more.`] : []),
  ];
}

function reconcileLines(
  { bypassed, sources, levels, findings, warnings, files, history, dryRun }: ReconcileReport,
  format: Formatter,
): string[] {
  if (bypassed) return [];
  const { stored, deleted, reruns, pruned } = history;
  const changes = [
    stored > 0 && `${counted(stored, 'key')} stored`,
    reruns > 0 && `${grouped(reruns)} of them again`,
    deleted > 0 && `${grouped(deleted)} deleted`,
    pruned > 0 && `${counted(pruned, 'old row')} removed`,
  ].filter(Boolean);
  const notes = [
    ...findings,
    ...warnings,
    ...(changes.length > 0 ? [`History${dryRun ? ' would have' : ''}: ${changes.join(', ')}.`] : []),
    ...files.map((path) => `Wrote ${path}.`),
  ];
  return [
    ...figureLines([
      ['Source', 'Read', 'Selected'],
      ...sources.map(({ name, read, selected }) => [name, grouped(read), grouped(selected)]),
    ]),
    ...levels.flatMap((level) => levelLines(level, levels.length === 1, format)),
    ...(notes.length > 0 ? ['', ...notes] : []),
  ];
}

function reconcileSummary({
  name,
  cycle,
  keys,
  balanced,
  failed,
  returnCode,
  mode,
  bypassed,
  dryRun,
}: ReconcileReport): string {
  if (bypassed) return `${name} is bypassed: nothing was read or stored. Return code 0.`;
  const ending =
    returnCode === 0 || mode === 'set'
      ? ''
      : mode === 'zero'
        ? ', which is only reported'
        : ', which aborts the step';
  const counts = `${counted(keys, 'key')}, ${grouped(balanced)} balanced, ${grouped(failed)} failed`;
  return `${name}, cycle ${cycle}: ${counts}. Return code ${returnCode}${ending}.${dryRun ? ' Nothing was stored.' : ''}`;
}

export const optionsFrom =
  ({ passwords, askPassword, notify }: Access): FeedContext['options'] =>
  (address) => ({ password: passwords?.[address], askPassword, notify });

export async function runReconcile(request: ReconcileRequest, access: Access, task: Task): Promise<Outcome> {
  const { report, printed } = await explainingFaults(request.definition, request.file, async () => {
    const run = new ReconcileRun(request);
    return { report: await run.run(optionsFrom(access), task), printed: run.printed };
  });
  const { returnCode, mode, findings } = report;
  const hasFindings = mode !== 'zero' && returnCode + findings.length > 0;
  return {
    state: hasFindings ? (mode === 'abort' && returnCode > 0 ? 'failed' : 'findings') : 'done',
    ...{
      summary: reconcileSummary(report),
      lines: [...printed, ...reconcileLines(report, formatterFor(request.definition.formats))],
      report,
    },
    returnCode: mode === 'zero' ? 0 : returnCode,
    spool: request.control !== undefined && existsSync(spoolPath(request)) ? spoolPath(request) : undefined,
  };
}
