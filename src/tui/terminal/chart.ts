import { PassThrough } from 'node:stream';
import { stripVTControlCharacters } from 'node:util';
import { loadModule } from '../../core/load-module';
import { createScreen } from './blessed-screen';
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
interface CanvasWidget {
  ctx: Record<'beginPath' | 'stroke', () => void> &
    Record<'lineTo', (x: number, y: number) => void> & { _canvas: { frame(): string } };
}

/** A line through some values, in braille dots: the lowest at the bottom, the highest at the top. */
export function lineChart(values: readonly number[], { width, height }: Size): string[] {
  const Drawing = loadModule('blessed-contrib/lib/widget/canvas') as new (options: object) => CanvasWidget;
  // The widget leaves six columns unused.
  const size = { columns: width + 6, rows: height };
  const screen = createScreen(Object.assign(new PassThrough(), size));
  try {
    const drawing = new Drawing({ screen, width: size.columns, height });
    screen.append(drawing);
    const [{ ctx }, low, high] = [drawing, Math.min(...values), Math.max(...values)];
    const points = values.length > 1 ? values : [low, low];
    ctx.beginPath();
    for (const [at, value] of points.entries())
      ctx.lineTo(
        Math.round((at / (points.length - 1)) * (width * 2 - 1)),
        Math.round((high > low ? (high - value) / (high - low) : 0.5) * (height * 4 - 1)),
      );
    ctx.stroke();
    return stripVTControlCharacters(ctx._canvas.frame()).replace(/^\n/, '').split('\n').slice(0, height);
  } finally {
    screen.destroy();
  }
}
