import { KinsetError } from '../../core/errors';
import type { Canvas } from './canvas';
import { Operands } from './operands';
import { Panel, SCROLL_FIELD } from './panel';
import type { CommandDefinition } from './panel-definition';

const AMOUNTS = ['Page', 'Data', 'Half', 'Csr', 'Max'] as const;
const MOST_LINES = 9999;

export type ScrollAmount = (typeof AMOUNTS)[number] | number;

/** Takes a scroll amount from the operands, if they hold one. */
export function takeScrollAmount(operands: Operands): ScrollAmount | undefined {
  const amount = operands.keyword(...AMOUNTS) ?? operands.number();
  if (typeof amount === 'number' && (amount < 1 || amount > MOST_LINES)) {
    throw new KinsetError(`A scroll amount is from 1 to ${MOST_LINES}.`);
  }
  return amount;
}

export function scrollFieldText(panel: Panel<unknown>): string {
  return panel.dialog.profile.recall(`${panel.definition.id}.${SCROLL_FIELD}`) ?? 'PAGE';
}

/** Checks and keeps what was typed in the Scroll field. Only its first letter counts, since the rest may be left over. */
export function acceptScrollField(panel: Panel<unknown>): void {
  const typed = panel.input.edits.get(SCROLL_FIELD)?.trim();
  if (typed === undefined) return;
  const word = /^\d{1,4}(?!\d)|^\D/.exec(typed)?.[0] ?? (typed || 'P');
  const amount = Number(word) || AMOUNTS.find((name) => name.startsWith(word.toUpperCase()));
  if (amount === undefined || Number(amount) > MOST_LINES) {
    throw new KinsetError(`Scroll by PAGE, DATA, HALF, CSR, MAX or 1 to ${MOST_LINES} lines.`, {
      field: SCROLL_FIELD,
    });
  }
  panel.input.take(SCROLL_FIELD);
  panel.dialog.profile.remember(`${panel.definition.id}.${SCROLL_FIELD}`, String(amount).toUpperCase());
}

export function defaultScrollAmount(panel: Panel<unknown>): ScrollAmount {
  return (
    (panel.hasScrollField ? takeScrollAmount(new Operands(scrollFieldText(panel))) : undefined) ?? 'Page'
  );
}

/** How many lines to move. `cursorLine` is the line of the page that the cursor is on, if it is on one. */
export function scrollDistance(
  amount: ScrollAmount,
  page: number,
  back: boolean,
  cursorLine?: number,
): number {
  if (typeof amount === 'number') return amount;
  if (amount === 'Max') return Infinity;
  if (amount === 'Csr' && cursorLine !== undefined)
    return (back ? page - 1 - cursorLine : cursorLine) || page;
  return Math.max(1, { Page: page, Csr: page, Data: page - 1, Half: Math.floor(page / 2) }[amount]);
}

export function edgeMessage(back: boolean): string {
  return back ? 'This is the top.' : 'This is the bottom.';
}

/** A panel whose body is some fixed lines over a run of lines that scroll. */
export abstract class ScrollingPanel<Result = never> extends Panel<Result> {
  top = 0;

  override readonly handlers = this.scrollHandlers();

  protected abstract get lineCount(): number;

  protected abstract drawLine(canvas: Canvas, index: number): void;

  protected get headerHeight(): number {
    return 0;
  }

  protected drawHeader?(canvas: Canvas): void;

  protected get pageSize(): number {
    return Math.max(1, this.size.height - this.headerHeight);
  }

  /** The index of the line that the cursor is on. */
  protected get cursorLine(): number | undefined {
    const line = this.cursor.y - this.headerHeight;
    return line >= 0 && line < this.pageSize && this.top + line < this.lineCount
      ? this.top + line
      : undefined;
  }

  override get hasScrollField(): boolean {
    return !this.definition.popUp && this.lineCount > this.pageSize;
  }

  override advertises(command: CommandDefinition): boolean {
    const isIdle = this.lineCount <= this.pageSize && ['UP', 'DOWN', 'RFind'].includes(command.name);
    return !isIdle && super.advertises(command);
  }

  override get hint(): string {
    const more = this.top + this.pageSize < this.lineCount ? 'More below' : '';
    return [more, super.hint].filter(Boolean).join(' · ');
  }

  private scrollHandlers(): Panel['handlers'] {
    const scroll = (back: boolean, operands: Operands): void => {
      const amount = takeScrollAmount(operands) ?? defaultScrollAmount(this);
      operands.done();
      this.scroll(back, amount);
    };
    return {
      UP: (operands) => scroll(true, operands),
      DOWN: (operands) => scroll(false, operands),
      TOP: () => this.scroll(true, 'Max'),
      BOTTOM: () => this.scroll(false, 'Max'),
    };
  }

  private scroll(back: boolean, amount: ScrollAmount): void {
    const { cursorLine, pageSize, top, lineCount } = this;
    const distance = scrollDistance(
      amount,
      pageSize,
      back,
      cursorLine === undefined ? undefined : cursorLine - top,
    );
    const lastPage = Math.max(0, lineCount - pageSize);
    if (back ? top === 0 : top >= lastPage) this.dialog.say(edgeMessage(back));
    else if (back) this.top = Math.max(0, top - distance);
    else this.top = amount === 'Max' ? lastPage : Math.min(lineCount - 1, top + distance);
  }

  protected reveal(index: number): void {
    if (index < this.top) this.top = index;
    if (index >= this.top + this.pageSize)
      this.top = Math.min(index, Math.max(0, this.lineCount - this.pageSize));
  }

  draw(canvas: Canvas): void {
    const { lineCount, pageSize, headerHeight } = this;
    this.top = lineCount <= pageSize ? 0 : Math.min(this.top, lineCount - 1);
    this.drawHeader?.(canvas);
    for (let line = 0; line < pageSize && this.top + line < lineCount; line++) {
      this.drawLine(canvas.line(headerHeight + line), this.top + line);
    }
  }
}
