import { itemAt } from '../../../core/errors';
import { plus } from '../../../core/exact';
import { pad, textWidth } from '../../../core/text-width';
import type { ReportDefinition } from '../../../directory/reconciliation-schema';
import type { KeyVerdict } from '../judge';
import { keyShown, prefixOf } from '../keys';
import type { Level } from '../model';
import type { KeyFact, KeyFacts } from './key-facts';
import { asLines, columnsFor, titleOfReport, type KeyReport } from './key-reports';

type Line = (verdict: KeyVerdict) => string;

interface Layout {
  header: Line[];
  pageHeader: Line[];
  detail: Line[];
  subtotal: Line[];
  footer: Line[];
}

/** The sums of the keys under one prefix. In a subtotal's lines they stand where a key's values would. */
interface Total extends KeyVerdict {
  keys: number;
}

const emptyTotal = (key = ''): Total => ({
  key,
  keys: 0,
  values: [],
  note: '',
  results: [],
  code: 0,
  fired: [],
  remarks: [],
});

function addTo(total: Total, { values, results, code }: KeyVerdict, { allItems }: Level): void {
  const sum = (a: string | null | undefined, b: string | null | undefined): string | null =>
    a && b ? plus(a, b) : (a ?? b ?? null);
  total.keys++;
  total.code = Math.max(total.code, code);
  for (const { index, type } of allItems)
    if (type === 'amount' || type === 'count') total.values[index] = sum(total.values[index], values[index]);
  total.results = results.map((result, at) => ({
    ...result,
    variance: sum(total.results[at]?.variance, result.variance),
  }));
}

function columnLayout(facts: KeyFacts, definition: ReportDefinition, page: () => number): Layout {
  const isRecap = definition.kind === 'recap';
  const usual = isRecap
    ? ['key', 'cycle', 'run', 'status', 'code'].map((name) => facts.named(name))
    : [facts.named('key'), ...facts.items, ...facts.variances];
  const isSummed = ({ type }: KeyFact): boolean => type === 'amount' || type === 'count';
  const widths: Record<string, number> = { key: 24, cycle: 8, run: 3, code: 4 };
  const columns = columnsFor(facts, definition, usual).map((column) => ({
    ...column,
    width: column.width ?? Math.max(widths[column.name] ?? 14, textWidth(column.heading)),
  }));
  const line = (cell: (column: (typeof columns)[number], at: number) => string): string =>
    columns
      .map((column, at) => pad(cell(column, at), column.width, isSummed(column) ? 'right' : 'left'))
      .join('  ');
  const totals =
    (label: (total: KeyVerdict) => string): Line =>
    (total) =>
      line((column, at) =>
        isSummed(column) && column.total !== false
          ? facts.shown(column, total)
          : at === 0
            ? label(total)
            : '',
      );
  const rule = (): string => line(({ width }) => '-'.repeat(width));
  const title = (): string =>
    titleOfReport(facts, definition, isRecap ? 'Recap' : 'Report') +
    (definition.pageLength ? `, page ${page()}` : '');
  return {
    header: [],
    pageHeader: [title, () => '', () => line(({ heading }) => heading), rule],
    detail: [(verdict) => line((column) => facts.shown(column, verdict))],
    subtotal: [totals(({ key }) => `Total ${keyShown(key)}`), () => ''],
    footer: columns.some(isSummed) ? [rule, totals(() => 'Total')] : [],
  };
}

/** A recap, a report in columns, or one in a layout of the user's own, with pages and subtotals. */
export function pagedReport(facts: KeyFacts, definition: ReportDefinition): KeyReport {
  const { pageLength = Infinity, breaks = [], kind } = definition;
  let [page, used] = [0, Infinity];
  const more: KeyFact[] = [
    { name: 'page', heading: '', type: 'count', of: () => String(page) },
    {
      name: 'keys',
      heading: '',
      type: 'count',
      of: (verdict) => String((verdict as Partial<Total>).keys ?? 1),
    },
  ];
  const own = (part: keyof Layout): Line[] =>
    (definition[part] ?? []).map((text) => facts.template(text, more));
  const layout: Layout =
    kind === 'layout'
      ? {
          header: own('header'),
          pageHeader: own('pageHeader'),
          detail: own('detail'),
          subtotal: own('subtotal'),
          footer: own('footer'),
        }
      : columnLayout(facts, definition, () => page);
  const [grand, totals] = [emptyTotal(), breaks.map(() => emptyTotal())];

  function print(lines: readonly Line[], verdict: KeyVerdict): string {
    let text = '';
    if (page === 0 || used + lines.length > pageLength) {
      const top = [...(page++ === 0 ? layout.header : []), ...layout.pageHeader];
      [text, used] = [(page > 1 ? '\f' : '') + asLines(top.map((line) => line(verdict))), top.length];
    }
    used += lines.length;
    return text + asLines(lines.map((line) => line(verdict)));
  }

  /** The longer prefixes come last in the definition, and end first. */
  function endTotals(key: string | undefined): string {
    let text = '';
    for (const [at, prefix] of [...breaks.entries()].reverse()) {
      const [total, next] = [itemAt(totals, at), key === undefined ? undefined : prefixOf(key, prefix)];
      if (total.key === next) continue;
      if (total.keys > 0) text += print(layout.subtotal, total);
      totals[at] = emptyTotal(next);
    }
    return text;
  }

  return {
    head: () => '',
    key(verdict) {
      const text = endTotals(verdict.key) + print(layout.detail, verdict);
      for (const total of [grand, ...totals]) addTo(total, verdict, facts.reporting.level);
      return text;
    },
    foot: () => endTotals(undefined) + print(layout.footer, grand),
  };
}
