import { setImmediate as nextTurn } from 'node:timers/promises';
import { atPlace, type Place } from '../../core/definition-fault';
import { itemAt, throwIfCancelled } from '../../core/errors';
import { Total } from '../../core/exact';
import type { Task } from '../../core/task';
import { sentence } from '../../core/wording';
import type { ReportDefinition } from '../../directory/reconciliation-schema';
import { merger, type Entries, type KeyGroup, type Values } from './accumulation';
import { codeOfRule, Judge, passesFilter, type KeyVerdict } from './judge';
import { keyShown } from './keys';
import type { Level, Model } from './model';
import { formatterFor } from './reports/formats';
import { KeyFacts } from './reports/key-facts';
import { asLines, controlReport, resultsFile, type KeyReport } from './reports/key-reports';
import type { Write } from './reports/outputs';
import { pagedReport } from './reports/paged-report';
import type { ResultsDatabase } from './reports/results-database';
import type { RowsOf, RunHistory } from './run-history';

export interface RuleCounts {
  name: string;
  passed: number;
  failed: number;
  skipped: number;
}

export interface LevelReport {
  name: string;
  hasRun: boolean;
  keys: number;
  balanced: number;
  failed: number;
  returnCode: number;
  rules: RuleCounts[];
  /** Of each amount and count: over all keys, and over those that failed. */
  totals: Record<string, { all: string; failed: string }>;
  firstFailures: { key: string; code: number; why: string }[];
}

const MOST_FAILURES_NAMED = 10;

export const listingLine = (
  key: string,
  items: readonly { name: string }[],
  values: Values,
  lead = '',
): string =>
  asLines([
    `${lead}${keyShown(key)}: ${items.flatMap(({ name }, at) => (typeof values[at] === 'string' ? `${name}=${values[at]}` : [])).join(', ')}`,
  ]);

/** Where a kind of report goes. */
export type Opener = (report: ReportDefinition, place: Place) => Write;

/** Judges the keys of one level, and hands each to its reports and to history. Making one checks the level. */
export class LevelRun {
  readonly report: LevelReport;
  /** The code of each key that failed, if a later level needs that. */
  readonly failures = new Map<string, number>();
  readonly facts: KeyFacts;
  readonly judge: Judge;
  private readonly reports: { definition: ReportDefinition; place: Place; own: KeyReport | undefined }[];

  constructor(
    private readonly model: Model,
    readonly level: Level,
    private readonly history: RunHistory,
    definitions: readonly ReportDefinition[],
  ) {
    this.judge = new Judge(model, level);
    this.facts = new KeyFacts({
      model,
      level,
      format: formatterFor(model.definition.formats),
      cycle: () => history.options.cycle,
    });
    const makers: Partial<Record<ReportDefinition['kind'], typeof controlReport>> = {
      control: controlReport,
      results: resultsFile,
      recap: pagedReport,
      columns: pagedReport,
      layout: pagedReport,
    };
    this.reports = definitions.map((definition, at) => {
      const place = [...level.place, 'reports', at];
      return {
        definition,
        place,
        own: atPlace(place, () => makers[definition.kind]?.(this.facts, definition)),
      };
    });
    this.report = {
      ...{
        name: level.name,
        hasRun: false,
        keys: 0,
        balanced: 0,
        failed: 0,
        returnCode: 0,
        totals: {},
        firstFailures: [],
      },
      rules: level.allRules.map(({ name }) => ({ name, passed: 0, failed: 0, skipped: 0 })),
    };
  }

  private count(verdict: KeyVerdict): void {
    const [{ report }, { code, results, fired, key }] = [this, verdict];
    report.keys++;
    report[code > 0 ? 'failed' : 'balanced']++;
    report.returnCode = Math.max(report.returnCode, code);
    for (let at = 0; at < results.length; at++) {
      const [counts, result] = [report.rules[at], results[at]];
      if (counts && result)
        counts[result.status === 'SKIPPED' ? 'skipped' : result.isTrue ? 'passed' : 'failed']++;
    }
    if (code === 0 || report.firstFailures.length === MOST_FAILURES_NAMED) return;
    const reasons = this.level.allRules.flatMap((rule, at) => {
      const { variance, problem } = itemAt(results, at);
      return fired.includes(rule) && codeOfRule(rule) > 0
        ? `${rule.name}${variance ? ` is off by ${this.facts.reporting.format(variance, 'amount')}` : problem ? `: ${problem.replace(/\.$/, '')}` : ''}`
        : [];
    });
    report.firstFailures.push({ key: keyShown(key), code, why: reasons.join('; ') });
  }

  /** Gives what takes each key's verdict, and what ends that. */
  private openReports(open: Opener): { takers: ((verdict: KeyVerdict) => void)[]; end: () => void } {
    const { suspense } = this.model.definition;
    const opened = this.reports.flatMap(({ definition, place, own }) =>
      own && definition.keys !== 'none' ? { definition, own, write: open(definition, place) } : [],
    );
    for (const { own, write } of opened) write(own.head());
    const takers = opened.map(({ definition: { keys, kind }, own, write }) => (verdict: KeyVerdict) => {
      const isPrinted = suspense
        ? verdict.fired.some((rule) => [rule.suspense].flat().includes('print'))
        : passesFilter(keys ?? (kind === 'control' ? 'failed' : 'all'), verdict);
      if (isPrinted) write(own.key(verdict));
    });
    return { takers, end: () => opened.forEach(({ own, write }) => write(own.foot?.() ?? '')) };
  }

  listing(kind: ReportDefinition['kind'], open: Opener): Write | undefined {
    const found = this.reports.find(({ definition }) => definition.kind === kind);
    const write = found && open(found.definition, found.place);
    write?.(asLines([`${found?.definition.title ?? sentence(kind).slice(0, -1)} of ${this.level.name}`]));
    return write;
  }

  async run(
    entries: Entries,
    keep: (group: KeyGroup) => boolean,
    outlets: { open: Opener; results: ResultsDatabase | undefined; keepsFailures: boolean },
    task: Task,
  ): Promise<void> {
    const { level, history, judge, report } = this;
    const [extracted, merge] = [
      level.allItems.filter(({ isExtracted }) => isExtracted),
      merger(level.allItems.filter(({ isExtracted }) => isExtracted)),
    ];
    const [sorted, accumulated, stored] = (['sorted', 'accumulated', 'history'] as const).map((kind) =>
      this.listing(kind, outlets.open),
    );
    const [{ takers, end }, results, usesHistory] = [
      this.openReports(outlets.open),
      outlets.results?.level(this.facts),
      history.isUsedBy(level),
    ];
    const sums = level.allItems.flatMap((item) =>
      item.type === 'amount' || item.type === 'count' ? { item, all: new Total(), failed: new Total() } : [],
    );
    judge.cycle = history.options.cycle;
    report.hasRun = true;

    const judgeKey = ({ key, entries: own }: KeyGroup, rowsOf: RowsOf): void => {
      if (sorted)
        for (const { values, source } of own) sorted(listingLine(key, extracted, values, `${source + 1} `));
      const values = merge(own);
      const verdict: KeyVerdict = {
        key,
        values,
        note: values.pop() ?? '',
        results: [],
        code: 0,
        fired: [],
        remarks: [],
      };
      accumulated?.(listingLine(key, extracted, values));
      if (usesHistory) history.read(level, verdict, rowsOf);
      judge.judge(verdict);
      const row = usesHistory ? history.stage(level, verdict, rowsOf) : undefined;
      if (row)
        stored?.(
          listingLine(
            row.key,
            Object.keys(row.items).map((name) => ({ name })),
            Object.values(row.items),
          ),
        );
      this.count(verdict);
      for (const sum of sums) {
        const value = values[sum.item.index];
        if (!value) continue;
        sum.all.add(value);
        if (verdict.code > 0) sum.failed.add(value);
      }
      if (outlets.keepsFailures && verdict.code > 0) this.failures.set(key, verdict.code);
      results?.add(verdict);
      for (const take of takers) take(verdict);
    };

    for (const groups of entries.groups()) {
      history.reading(level, (rowsOf) => {
        for (const group of groups) if (keep(group)) judgeKey(group, rowsOf);
      });
      task.progress(`Balancing ${level.name}`, report.keys);
      await nextTurn();
      throwIfCancelled(task.signal);
    }
    end();
    results?.end();
    report.totals = Object.fromEntries(
      sums.map(({ item, all, failed }) => [item.name, { all: all.digits, failed: failed.digits }]),
    );
  }
}
