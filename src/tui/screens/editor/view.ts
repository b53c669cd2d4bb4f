import { itemAt, KinsetError } from '../../../core/errors';
import { named, sameName, unknownName } from '../../../core/names';
import { namesOf, type Column } from '../../../core/table';
import type { Row } from '../../../core/value';
import type { RowRef } from '../../../engines/editor/editing';
import type { Session } from '../../../engines/editor/session';
import type { TableWindow } from '../../../engines/editor/window';
import type { Options } from '../../dialog/options';
import type { Style } from '../../dialog/theme';
import type { Size } from '../../terminal/display';
import { ColumnLayout } from './column-layout';
import type { Notation } from './shown-value';

/** Where one window is on the screen. */
export interface Pane {
  window: TableWindow;
  y: number;
  height: number;
  headerHeight: number;
  /** An open pane shows many rows, between markers; the others show only their current row. */
  isOpen: boolean;
  hasRule: boolean;
  /** How many rows fit. */
  capacity: number;
}

export interface WindowColumn {
  window: TableWindow;
  column: Column;
}

/** How a value stands out, and the mark before it that does not depend on colour. */
export interface Emphasis {
  style: Style;
  mark?: string;
}

const LEAST_OPEN_ROWS = 3;

/** How a session is being looked at: which windows show, in what form, and how far they are scrolled sideways. */
export class EditorView {
  size: Size = { width: 80, height: 20 };
  /** The window that has the screen to itself, as columns or with sidelabels. */
  zoomed: TableWindow | undefined;
  sidelabeled: TableWindow | undefined;
  /** Windows above this level are not shown. */
  startLevel = 1;
  emphasis: ((row: Row, column: Column) => Emphasis | undefined) | undefined;
  /** Where rows have flags to search for: the letter of each, and the place of the column that has those. */
  flags: { letters: Readonly<Record<string, string>>; place: number } | undefined;
  private readonly layouts = new WeakMap<TableWindow, ColumnLayout>();

  constructor(
    readonly session: Session,
    public options: Options,
  ) {
    if (options.sidelabels) this.sidelabeled = session.root;
  }

  get notation(): Notation {
    return this.options;
  }

  get single(): TableWindow | undefined {
    return this.sidelabeled ?? this.zoomed;
  }

  get rowHeight(): number {
    return this.options.hex ? 3 : 1;
  }

  /** Why nothing in the session can be changed, if that is so. */
  get readOnlyReason(): string | undefined {
    const { mode, source } = this.session;
    return (
      source.readOnlyReason ??
      (mode === 'browse' ? 'Browse changes nothing. EDIT opens the table for changes.' : undefined)
    );
  }

  protection({ window, row }: RowRef, column: Column): string | undefined {
    const deleted = row.isDeleted ? 'The row is deleted. U in its Cmd field brings it back.' : undefined;
    return this.readOnlyReason ?? window.protection(column) ?? deleted;
  }

  layout(window: TableWindow): ColumnLayout {
    const layout = this.layouts.get(window) ?? new ColumnLayout(window, this);
    this.layouts.set(window, layout);
    return layout;
  }

  /** Lets go of windows that are no longer visible. */
  tidy(): void {
    const { chain } = this.session;
    if (this.zoomed && !chain.includes(this.zoomed)) this.zoomed = undefined;
    if (this.sidelabeled && !chain.includes(this.sidelabeled)) this.sidelabeled = undefined;
    this.startLevel = Math.min(this.startLevel, chain.length);
  }

  /** The windows on screen, from the top. Upper ones leave when there is no room for them. */
  get panes(): Pane[] {
    const { single, rowHeight, size } = this;
    const windows = single ? [single] : this.session.chain.slice(this.startLevel - 1);
    const hasRule = (window: TableWindow): boolean =>
      windows.length === 1 || window.settings.locked.length > 0;
    const headerOf = (window: TableWindow): number =>
      2 + Number(this.options.attributes) + Number(hasRule(window));
    const needed = (): number =>
      windows.reduce(
        (sum, window) => sum + headerOf(window) + rowHeight,
        Math.max(LEAST_OPEN_ROWS - rowHeight, 1),
      );
    while (windows.length > 1 && needed() > size.height) windows.shift();
    let y = 0;
    return windows.map((window, index) => {
      const [isLowest, headerHeight] = [index === windows.length - 1, headerOf(window)];
      const height = isLowest ? size.height - y : headerHeight + rowHeight;
      const isOpen = isLowest && !this.sidelabeled;
      const capacity = isOpen ? Math.max(1, Math.floor((height - headerHeight) / rowHeight)) : 1;
      y += height;
      return { window, y: y - height, height, headerHeight, isOpen, hasRule: hasRule(window), capacity };
    });
  }

  /** How many rows a window shows at a time, and how many from where it is now, given the marker at its top. */
  pageOf(window: TableWindow): { capacity: number; shown: number } {
    const pane = this.panes.find((each) => each.window === window);
    if (!pane?.isOpen) return { capacity: 1, shown: 1 };
    const lines = pane.height - pane.headerHeight - Number(window.lines.atStart);
    return { capacity: pane.capacity, shown: Math.max(1, Math.floor(lines / this.rowHeight)) };
  }

  /** Puts a window on screen, if there is room for it. */
  bringIntoView(window: TableWindow): void {
    if (this.sidelabeled) this.sidelabeled = window;
    if (this.zoomed) this.zoomed = window;
    this.startLevel = Math.min(this.startLevel, window.level);
  }

  /** The lowest of some windows that a table's name, or a level such as T2, stands for. */
  findWindow(name: string, among = this.session.chain): TableWindow | undefined {
    const level = Number(/^[TV](\d+)$/i.exec(name)?.[1]);
    const spellings = ({ table }: TableWindow): string[] => [
      table.label,
      table.name,
      `${table.schema}.${table.name}`,
    ];
    return (
      among.findLast((window) => spellings(window).includes(name)) ??
      among.findLast((window) => spellings(window).some((spelling) => sameName(spelling, name))) ??
      among.find((window) => window.level === level)
    );
  }

  window(name: string): TableWindow {
    const window = this.findWindow(name);
    if (window) return window;
    if (this.findWindow(name, this.session.root.subtree))
      throw new KinsetError(`${name} is stacked out of sight. SWITCH ${name} shows it.`);
    throw unknownName(
      `${name} is not a table of this session.`,
      name,
      this.session.chain.map(({ table }) => table.label),
    );
  }

  /** `table.column`, or a bare name in the preferred window or else the lowest that has it. */
  findColumn(name: string, preferred?: TableWindow): WindowColumn | undefined {
    const dot = name.lastIndexOf('.');
    const qualified = dot > 0 ? this.findWindow(name.slice(0, dot)) : undefined;
    const places: [TableWindow | undefined, string][] = [
      [qualified, name.slice(dot + 1)],
      ...[preferred ?? this.single, ...this.session.chain.toReversed()].map(
        (window): [TableWindow | undefined, string] => [window, name],
      ),
    ];
    for (const [window, wanted] of places) {
      const labelled = window?.settings.columns
        .filter(({ label }) => label !== '' && sameName(label, wanted))
        .map(({ column }) => column);
      const columns = [...named(window?.table.columns ?? [], wanted), ...(labelled ?? [])];
      if (window && columns.length > 0) return { window, column: itemAt(columns, 0) };
    }
    return undefined;
  }

  column(name: string, preferred?: TableWindow): WindowColumn {
    const found = this.findColumn(name, preferred);
    if (found) return found;
    const names = this.session.chain.flatMap(({ table }) => namesOf(table.columns));
    throw unknownName(
      `No table on screen has a column ${name}.`,
      name.slice(name.lastIndexOf('.') + 1),
      names,
    );
  }

  /** As `column`, for a command that works on what is displayed. */
  shownColumn(name: string, preferred?: TableWindow): WindowColumn {
    const found = this.column(name, preferred);
    if (found.window.settings.shown.includes(found.column)) return found;
    throw new KinsetError(`${found.column.name} is hidden. COLUMNS shows it again.`);
  }
}
