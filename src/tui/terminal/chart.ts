import { PassThrough } from 'node:stream';
import { createScreen, loadModule } from './blessed-screen';
import type { Size } from './display';

interface BarWidget {
  setData(data: { titles: string[]; data: number[] }): void;
  ctx: { _canvas: { content: (string | null | undefined)[]; width: number } };
}

/** Lines that the widget keeps for its own labels, which are too narrow to use. */
const LABEL_LINES = 5;
const GAP = 3;

/** A bar chart as lines of block characters. Bar `n` starts at column `n * step`. */
export function barChart(
  values: readonly number[],
  { width, height }: Size,
): { lines: string[]; step: number } {
  const Bar = loadModule('blessed-contrib/lib/widget/charts/bar') as new (options: object) => BarWidget;
  const step = Math.max(GAP + 1, Math.min(Math.floor(width / values.length), 12));
  const size = { columns: width + 2, rows: height + LABEL_LINES };
  const screen = createScreen(Object.assign(new PassThrough(), size));
  try {
    const shape = { barWidth: step - GAP, barSpacing: step, xOffset: 0, maxHeight: 1, showText: false };
    const bar = new Bar({ screen, width: size.columns, height: size.rows, ...shape });
    screen.append(bar);
    bar.setData({ titles: [], data: [...values] });
    const canvas = bar.ctx._canvas;
    const lines = Array.from({ length: height }, (_, y) =>
      Array.from({ length: width }, (_, x) => {
        if (canvas.content[(y + 1) * canvas.width + x]) return '█';
        // A bar too low for a whole cell must still differ from none.
        const isFoot = y === height - 1 && x % step < step - GAP && (values[Math.floor(x / step)] ?? 0) > 0;
        return isFoot ? '▁' : ' ';
      }).join(''),
    );
    return { lines, step };
  } finally {
    screen.destroy();
  }
}
