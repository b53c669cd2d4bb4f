import { clip, pad, textWidth } from '../../../core/text-width';
import { valueText, type Value } from '../../../core/value';
import { grouped } from '../../../core/wording';
import { columnStatistics, type ColumnStatistics } from '../../../engines/editor/statistics';
import type { Span } from '../../dialog/canvas';
import { TextPanel, type TextLine } from '../../dialog/text-panel';
import { barChart } from '../../terminal/chart';
import type { EditorPanel } from './editor-panel';
import type { WindowColumn } from './view';

const CHART_HEIGHT = 6;

function share(count: number, total: number): string {
  return `${(total === 0 ? 0 : (count / total) * 100).toFixed(1)}%`;
}

function statisticsLines(figures: ColumnStatistics, scale: number | undefined, width: number): TextLine[] {
  const { rows, nulls, distinct, minimum, maximum, distribution } = figures;
  const shown = (value: Value): string =>
    value === null ? 'none' : valueText(value instanceof Uint8Array ? value.subarray(0, 200) : value, scale);
  const figure = (name: string, text: string): Span[] => [
    [`${name} `, 'label'],
    [`${clip(text, width - 9)}   `, 'strong'],
  ];
  const bars =
    distribution.kind === 'histogram'
      ? distribution.buckets.map(({ from, to, count }) => ({ label: `${from} to under ${to}`, count }))
      : distribution.values.map(({ value, count }) => ({ label: shown(value), count }));
  const summary = [
    [
      ...figure('Rows', grouped(rows)),
      ...figure('NULL', `${grouped(nulls)} (${share(nulls, rows)})`),
      ...figure('Distinct', grouped(distinct)),
    ],
    figure('Minimum', shown(minimum)),
    figure('Maximum', shown(maximum)),
  ];
  if (bars.length === 0) return summary;
  const { lines, step } = barChart(
    bars.map(({ count }) => count),
    { width, height: CHART_HEIGHT },
  );
  const labelWidth = Math.min(
    width - 26,
    Math.max(...bars.map(({ label }) => textWidth(label.slice(0, 200)))),
  );
  return [
    ...summary,
    [[distribution.kind === 'histogram' ? 'Histogram' : 'Commonest values', 'heading']],
    ...lines.map((line): TextLine => [[line, 'chart']]),
    [[bars.map((_, index) => String(index + 1).padEnd(step)).join(''), 'key']],
    ...bars.map(({ label, count }, index): TextLine => [
      [`${index + 1}  `, 'key'],
      [pad(clip(label, labelWidth), labelWidth), 'text'],
      [pad(grouped(count), 13, 'right'), 'strong'],
      [pad(share(count, rows), 8, 'right'), 'quiet'],
    ]),
  ];
}

export async function showStatistics(
  { dialog, session }: EditorPanel,
  { window, column }: WindowColumn,
): Promise<void> {
  const figures = await columnStatistics(
    session.source,
    session.queryFor(window, window.joinKey),
    column,
    dialog.task,
  );
  const title = `Statistics of ${window.table.label}.${column.name}`;
  await dialog.show(
    new TextPanel(
      dialog,
      'editor/statistics',
      (width) => statisticsLines(figures, column.type.scale, width),
      { title },
    ),
  );
}
