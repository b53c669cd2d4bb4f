import { declaredWidth, isCharacter, typeAbbreviation } from '../../../core/column-type';
import { KinsetError } from '../../../core/errors';
import type { Column } from '../../../core/table';
import { textWidth } from '../../../core/text-width';
import type { TableWindow } from '../../../engines/editor/window';
import { ShownValue } from './shown-value';
import type { EditorView } from './view';

export interface Slot {
  column: Column;
  x: number;
  width: number;
  isLocked: boolean;
}

/** The line-command field and the flag stand left of this. */
export const FIRST_COLUMN = 7;
const LONGEST_HEADING = 30;

export function attributesOf({ type, nullable }: Column): string {
  return typeAbbreviation(type) + (nullable ? ':N' : '');
}

/** Which columns of a window are on screen, and where. A column is as wide as its data has needed so far. */
export class ColumnLayout {
  /** How many unlocked columns are scrolled off to the left. */
  skipped = 0;
  /** With sidelabels, how many lines of unlocked columns are scrolled off. */
  skippedLines = 0;
  private readonly dataWidths = new Map<Column, number>();
  private measuredInHex = false;

  constructor(
    private readonly window: TableWindow,
    private readonly view: EditorView,
  ) {}

  /** Takes note of the rows about to be shown. Widths only grow, so columns keep still while rows scroll. */
  measure(): void {
    const { notation, options, size } = this.view;
    if (this.measuredInHex !== options.hex) this.dataWidths.clear();
    this.measuredInHex = options.hex;
    const { lines } = this.window.lines.page(size.height);
    for (const column of this.window.settings.shown) {
      let widest = this.dataWidths.get(column) ?? 1;
      for (const { row } of lines) {
        if (widest >= options.columnWidth) break;
        if (row)
          widest = Math.max(
            widest,
            new ShownValue(row.value(column), column, notation, options.columnWidth).width,
          );
      }
      this.dataWidths.set(column, widest);
    }
  }

  width(column: Column): number {
    const { columnWidth, attributes } = this.view.options;
    const heading = Math.max(
      textWidth(this.window.settings.heading(column)),
      attributes ? attributesOf(column).length : 0,
    );
    return Math.max(
      Math.min(heading, LONGEST_HEADING),
      Math.min(this.dataWidths.get(column) ?? 1, columnWidth),
    );
  }

  /** Whether the column may hold values that do not fit. */
  mayBeCut(column: Column, limit = this.view.options.columnWidth): boolean {
    return (declaredWidth(column.type) ?? (isCharacter(column.type) ? Infinity : 0)) > limit;
  }

  get locked(): Column[] {
    const { shown, locked } = this.window.settings;
    return shown.filter((column) => locked.includes(column));
  }

  get scrolling(): Column[] {
    return this.window.settings.shown.slice(this.locked.length);
  }

  private room(locked: readonly Column[]): number {
    return locked.reduce(
      (left, column) => left - this.width(column) - 1,
      this.view.size.width - FIRST_COLUMN + 1,
    );
  }

  /** How many of some columns fit beside the locked ones; at least one. */
  private fitting(columns: readonly Column[]): number {
    let room = this.room(this.locked);
    const first = columns.findIndex((column) => (room -= this.width(column) + 1) < 0);
    return first < 0 ? columns.length : Math.max(first, 1);
  }

  get slots(): Slot[] {
    const { locked, scrolling } = this;
    this.skipped = Math.max(0, Math.min(this.skipped, scrolling.length - 1));
    const rest = scrolling.slice(this.skipped);
    let x = FIRST_COLUMN;
    return [...locked, ...rest.slice(0, this.fitting(rest))].map((column) => {
      const slot = {
        column,
        x,
        width: Math.min(this.width(column), this.view.size.width - x),
        isLocked: locked.includes(column),
      };
      x += slot.width + 1;
      return slot;
    });
  }

  get visibleCount(): number {
    return this.slots.length - this.locked.length;
  }

  get hasMoreRight(): boolean {
    return this.visibleCount + this.skipped < this.scrolling.length;
  }

  /** Scrolls so that the unlocked column at an index is the last one in view. */
  endWith(index: number): void {
    const before = this.scrolling.slice(0, Math.max(index, 0) + 1).reverse();
    this.skipped = before.length - this.fitting(before);
  }

  reveal(column: Column): void {
    if (!this.slots.some((slot) => slot.column === column)) this.skipped = this.scrolling.indexOf(column);
  }

  lock(columns: readonly Column[]): void {
    const { settings } = this.window;
    const { options, size } = this.view;
    const widestLimit = Math.floor((size.width - 10) / 2);
    if (options.columnWidth > widestLimit) {
      throw new KinsetError(
        `Columns cannot be locked while the column width is above ${widestLimit}. OPTIONS EDITOR sets it.`,
      );
    }
    const locked = [...new Set([...settings.locked, ...columns])];
    if (this.room(locked) < options.columnWidth + 1) {
      throw new KinsetError('That would leave no room for the columns that scroll. UNLOCK another first.');
    }
    const leftmost = this.scrolling.slice(this.skipped).find((column) => !locked.includes(column));
    settings.locked = locked;
    this.skipped = leftmost ? this.scrolling.indexOf(leftmost) : 0;
  }
}
