import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { cycleIn, cycleText } from '../../core/cycle-id';
import { atPlace, itemNamed } from '../../core/definition-fault';
import { Cancelled, itemAt, KinsetError } from '../../core/errors';
import { magnitude, orderOf } from '../../core/exact';
import { isSameFile } from '../../core/output-file';
import { isPathPattern, pathsMatching } from '../../core/path-pattern';
import type { Task } from '../../core/task';
import { counted, grouped, localTimestamp } from '../../core/wording';
import type { CODE_MODES, ReportDefinition } from '../../directory/reconciliation-schema';
import { siteRules } from '../../directory/site';
import { Entries, type KeyGroup } from './accumulation';
import { Extractor, type Extraction } from './extractor';
import type { FeedContext } from './feeds';
import type { SourceCounts } from './key-breaks';
import { KeySelection } from './key-selection';
import { prefixOf, SEGMENT_MARK, sortableSegment } from './keys';
import { LevelRun, listingLine, type LevelReport, type Opener } from './level-run';
import { LookupTable } from './lookups';
import { allowanceIn, modelOf, type Level, type Model } from './model';
import { addressesIn, resultsPath, spoolPath, type ReconcileRequest } from './reconcile-request';
import { hostValueOf, variablesOf, type JobVariable } from './record-names';
import { asLines } from './reports/key-reports';
import { Outputs } from './reports/outputs';
import { MOST_BALANCED, ResultsDatabase } from './reports/results-database';
import { RunHistory } from './run-history';

export interface ReconcileReport extends Pick<LevelReport, 'keys' | 'balanced' | 'failed' | 'returnCode'> {
  name: string;
  cycle: string;
  mode: (typeof CODE_MODES)[number];
  dryRun: boolean;
  bypassed: boolean;
  sources: SourceCounts[];
  /** The base comes first, and the counts above are its own. */
  levels: LevelReport[];
  history: RunHistory['counts'];
  files: string[];
  findings: string[];
  warnings: string[];
  seconds: number;
}

function reportsOf({ reports: kinds, keys, definition }: ReconcileRequest, level: Level): ReportDefinition[] {
  const own = kinds
    ? kinds.flatMap((kind) =>
        kind === 'none' ? [] : (level.reports?.find((each) => each.kind === kind) ?? { kind }),
      )
    : (level.reports ?? []);
  const prints =
    definition.suspense && level.allRules.some(({ suspense }) => [suspense].flat().includes('print'));
  return (own.length === 0 && prints && !kinds ? [{ kind: 'control' } as const] : own).map((report) => ({
    ...report,
    keys: keys ?? ('keys' in report ? report.keys : undefined),
  }));
}

/** One run of a job. Making one checks all that can be checked without its sources. */
export class ReconcileRun {
  /** What a dry run would have printed. */
  printed: string[] = [];
  private readonly model: Model;
  private readonly history: RunHistory;
  private readonly levels: LevelRun[];
  private readonly selection: KeySelection;
  private readonly variables: JobVariable[];
  private readonly exceeds: ((base: LevelReport) => string | undefined) | undefined;
  private readonly extractors: Extractor[] = [];

  constructor(private readonly request: ReconcileRequest) {
    const { definition, cycle, store, backOut = false } = request;
    const model = (this.model = modelOf(definition));
    if (definition.suspense && cycle !== undefined)
      throw new KinsetError('A suspense job is always in cycle 1.', { field: 'cycle' });
    const usual = definition.cycle === 'clock' && !definition.suspense ? localTimestamp().slice(0, 10) : '1';
    this.history = new RunHistory(model, { cycle: cycleIn(cycle ?? usual), store, isBackOut: backOut });
    this.levels = model.levels.map(
      (level) => new LevelRun(model, level, this.history, reportsOf(request, level)),
    );
    if (
      backOut &&
      !model.levels.some(
        (level) =>
          this.history.storeOf(level) !== 'none' && level.allItems.some(({ merge }) => merge === 'sum-add'),
      )
    )
      throw new KinsetError('Only a job that adds to stored values (merge: sum-add) can be backed out.', {
        field: 'backOut',
      });
    this.selection = new KeySelection(model);
    this.variables = variablesOf(definition, request.variables);
    this.exceeds = definition.tolerance && atPlace(['tolerance'], () => jobTolerance(model));
  }

  private async extract(
    options: FeedContext['options'],
    task: Task,
    into?: { entries: Entries; open: Opener },
  ): Promise<void> {
    const { model, variables, request, history, selection } = this;
    const { definition, extracted } = model;
    const context: FeedContext = {
      database: request.database.address ? request.database : undefined,
      options,
      signal: task.signal,
      variable: (name) => hostValueOf(variables, name),
    };
    const tables = Object.entries(definition.tables ?? {}).map(
      ([name, table]) => new LookupTable(name, table, { definition, variables }, context),
    );
    const [trace, listing] = (['trace', 'extracted'] as const).map(
      (kind) => into && this.levels[0]?.listing(kind, into.open),
    );
    const run: Extraction = {
      ...{
        model,
        variables,
        tables,
        context,
        task,
        isCheck: !into,
        trace: trace && ((text) => trace(asLines([text]))),
      },
      setCycle: (cycle) =>
        (history.options.cycle =
          request.cycle === undefined && !definition.suspense ? cycle : history.options.cycle),
      emit(source, segments, values) {
        trace?.(asLines([`  key break: ${segments.join(' ')}`]));
        listing?.(listingLine(segments.join(SEGMENT_MARK), extracted, values, `${source + 1} `));
        const sortable =
          segments.length === 1
            ? sortableSegment(segments[0] ?? '')
            : segments.map(sortableSegment).join(SEGMENT_MARK);
        if (selection.note(source, segments)) into?.entries.add(sortable, source, values);
      },
    };
    try {
      for (const index of definition.sources.keys()) this.extractors.push(new Extractor(index, run));
      for (const extractor of this.extractors) await extractor.read();
    } finally {
      for (const table of tables) await table.close();
    }
  }

  /** Opens each source, and checks what is said of its fields. */
  check(options: FeedContext['options'], task: Task): Promise<void> {
    return this.extract(options, task);
  }

  private async judgeLevels(
    entries: Entries,
    open: Opener,
    results: ResultsDatabase | undefined,
    task: Task,
  ): Promise<void> {
    const order = this.request.order ?? this.model.definition.order;
    const { keeps } = this.selection;
    let previous: LevelRun | undefined;
    for (const [index, run] of this.levels.entries()) {
      const { codes: [least, most] = [0, Infinity], eachKey, onlyFailed, segments, length } = run.level;
      const [before, isIn] = [previous, (code: number): boolean => least <= code && code <= most];
      if (before && !eachKey && !isIn(before.report.returnCode)) continue;
      const isWanted = (group: KeyGroup): boolean => {
        const code = before?.failures.get(prefixOf(group.key, before.level)) ?? 0;
        return (!onlyFailed || code > 0) && (!eachKey || isIn(code)) && keeps(group);
      };
      const keep = before && (onlyFailed ?? eachKey) ? isWanted : keeps;
      const own =
        (segments ?? length) !== undefined || order === 'unsorted'
          ? entries.regrouped(run.level, keep)
          : entries;
      const keepsFailures = this.levels
        .slice(index + 1)
        .some(({ level }) => level.onlyFailed ?? level.eachKey);
      try {
        await run.run(own, own === entries ? keep : () => true, { open, results, keepsFailures }, task);
      } finally {
        if (own !== entries) own.close();
      }
      previous = run;
      this.selection.isCounting = false;
    }
  }

  private conclusions(): Pick<ReconcileReport, 'returnCode' | 'findings' | 'warnings'> {
    const [{ definition }, { report: base }] = [this.model, itemAt(this.levels, 0)];
    const coded: [number | undefined, string | false | undefined][] = [
      ...this.extractors.map(({ counts }, at): (typeof coded)[number] => [
        definition.sources[at]?.empty,
        counts.read === 0 && `${counts.name} is empty.`,
      ]),
      [definition.noKeys, base.keys === 0 && 'There is no key at all.'],
      [definition.tolerance && (definition.tolerance.code ?? 3999), this.exceeds?.(base)],
    ];
    const met = coded.flatMap(([code, text]) => (text ? { code, text } : []));
    const { matched, differing, leftOnly, rightOnly } = this.selection.counts;
    const tell = (count: number, text: string): string[] => (count > 0 ? [text] : []);
    return {
      returnCode: Math.max(
        ...this.levels.map(({ report }) => report.returnCode),
        ...met.map(({ code = 0 }) => code),
      ),
      findings: [
        ...met.flatMap(({ code, text }) =>
          code === undefined ? [] : `${text} That is return code ${code}.`,
        ),
        ...this.extractors.flatMap(({ notes, counts: { name, keyless } }) => [
          ...notes.findings,
          ...tell(
            keyless,
            `In ${name}, ${counted(keyless, 'item')} had values that got no key, and those are left out.`,
          ),
        ]),
      ],
      warnings: [
        ...this.levels.flatMap(({ judge }) =>
          Array.from(judge.refusals, ([what, count]) => `For ${counted(count, 'key')}, ${what}`),
        ),
        ...tell(
          matched + differing + leftOnly + rightOnly,
          `The match has ${grouped(matched)} matched, ${grouped(differing)} differing, ${grouped(leftOnly)} only on the left and ${grouped(rightOnly)} only on the right.`,
        ),
        ...tell(
          Number(base.rules.length === 0),
          'The job has no rule, so every key that it keeps counts as balanced.',
        ),
        ...met.flatMap(({ code, text }) => (code === undefined ? text : [])),
        ...this.extractors.flatMap(({ notes, counts: { name, nulls, disordered, duplicates } }) => [
          ...notes.warnings,
          ...tell(nulls, `${name} gave ${counted(nulls, 'NULL or empty value')}, which added nothing.`),
          ...tell(disordered, `${name} has ${counted(disordered, 'key')} out of order.`),
          ...tell(
            duplicates,
            `${name} repeats ${counted(duplicates, 'key')}, of which only the first record counts.`,
          ),
        ]),
      ],
    };
  }

  /** History is stored last, in one transaction, and only then do the reports get their names. */
  async run(options: FeedContext['options'], task: Task): Promise<ReconcileReport> {
    const [{ request, history, model }, startedAt, site] = [this, performance.now(), siteRules().reconcile];
    const { control, output, replace = false, definition } = request;
    const [mode, bypassed] = [
      request.mode ?? definition.mode ?? 'set',
      request.bypass === true || site.bypass,
    ];
    if (control !== undefined) mkdirSync(dirname(control), { recursive: true, mode: 0o700 });
    const inputs = bypassed
      ? []
      : [
          request.file ?? [],
          addressesIn(request).flatMap((open) => (isPathPattern(open) ? pathsMatching(open) : open)),
        ].flat();
    if (output !== undefined && inputs.some((input) => isSameFile(input, output)))
      throw new KinsetError(`${output} is one of the sources.`);
    const outputs = new Outputs({
      spool: control === undefined ? undefined : spoolPath(request),
      replace,
      inputs,
    });
    const entries = new Entries(request.order ?? definition.order);
    const open: Opener = (report, place) =>
      atPlace([...place, 'file'], () =>
        outputs.open(report, cycleText(history.options.cycle).replace('/', '-')),
      );
    let results: ResultsDatabase | undefined;
    try {
      if (!bypassed) {
        if (control !== undefined)
          results = new ResultsDatabase(
            resultsPath(request),
            replace || output === undefined,
            output === undefined ? MOST_BALANCED : Infinity,
          );
        await this.extract(options, task, { entries, open });
        await this.judgeLevels(entries, open, results, task);
        task.progress('Storing');
        for (const each of [outputs, results]) each?.gather();
        this.printed = outputs.printed;
        if (control !== undefined) history.commit();
        for (const each of [outputs, results]) each?.finish();
      }
    } catch (error) {
      throw task.signal.aborted ? new Cancelled('Stopped. Nothing was stored.') : error;
    } finally {
      for (const each of [outputs, results, entries, history]) each?.close();
    }
    const { keys, balanced, failed } = itemAt(this.levels, 0).report;
    return {
      ...{
        name: model.definition.name,
        keys,
        balanced,
        failed,
        ...(bypassed ? { returnCode: 0, findings: [], warnings: [] } : this.conclusions()),
      },
      ...{
        cycle: cycleText(history.options.cycle),
        mode: site.modes?.[mode] ?? mode,
        dryRun: control === undefined,
        bypassed,
      },
      ...{
        sources: this.extractors.map(({ counts }) => counts),
        levels: this.levels.map(({ report }) => report),
        history: history.counts,
      },
      files: [
        ...outputs.paths.filter((path) => path !== spoolPath(request)),
        ...(results && output !== undefined ? [output] : []),
      ],
      seconds: Number(((performance.now() - startedAt) / 1000).toFixed(2)),
    };
  }
}

/** Gives what says how the failed keys exceed the job's tolerance, if they do. */
function jobTolerance({
  definition: { tolerance },
  levels,
}: Model): (base: LevelReport) => string | undefined {
  const { item: name, over = '' } = tolerance ?? {};
  const summed = itemAt(levels, 0).allItems.filter(({ type }) => type === 'amount' || type === 'count');
  const [item, allowance] = [
    name === undefined ? undefined : itemNamed(summed, name, 'amount or count'),
    allowanceIn(over),
  ];
  return ({ totals, keys, failed: count }) => {
    const { all, failed } = totals[item?.name ?? ''] ?? { all: String(keys), failed: String(count) };
    if (orderOf(magnitude(failed), allowance(all)) <= 0) return undefined;
    return `The failed keys ${item ? `have ${failed} of the ${all} of ${item.name}` : `are ${failed} of ${all}`}, which is over the job's tolerance of ${over}.`;
  };
}
