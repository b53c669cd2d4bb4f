import type { Catalog } from '../../core/catalog';
import { itemAt, KinsetError } from '../../core/errors';
import type { Link, Table } from '../../core/table';
import { sameRow, type Row } from '../../core/value';
import type { Query } from '../../sources/query';
import type { Source } from '../../sources/source';
import { FetchSet } from './fetch-set';
import { Lines } from './lines';
import type { Picks } from './picks';
import { TableSettings, type EditorSettings } from './settings';
import { TableWindow, type Join } from './window';

export type Mode = 'browse' | 'edit';

export type TableSettingsChange = Partial<Pick<TableSettings, 'criteria' | 'sort' | 'columns'>>;

const MOST_TABLES = 64;
const KEEP_NEAR_TOP = 1000;
const SHORTEST_RUN_TO_FORGET = 500;

/** A start table and the tree of tables joined to it, each showing the rows related to the one above. */
export class Session {
  root: TableWindow;
  /** Windows whose latest fetch met the fetch limit, until someone takes note. */
  readonly newlyLimited = new Set<TableWindow>();
  private lostTransactions: number;
  private givenUp = 0;
  /** In point and shoot, the rows that are selected. */
  picks: Picks | undefined;

  constructor(
    readonly source: Source,
    public catalog: Catalog,
    readonly mode: Mode,
    readonly settings: EditorSettings,
    start: Table,
    /** Those of an access definition's tables, and of every table that has been joined. */
    readonly tableSettings = new Map<Table, TableSettings>(),
  ) {
    this.root = this.newWindow(start);
    this.lostTransactions = source.lostTransactions;
  }

  private newWindow(table: Table, join?: Join): TableWindow {
    if (table.unusableReason) throw new KinsetError(table.unusableReason);
    const settings = this.tableSettings.get(table) ?? new TableSettings(table);
    this.tableSettings.set(table, settings);
    return new TableWindow(table, settings, this.linesOf(new FetchSet(this.source, { table })), join);
  }

  private linesOf(set: FetchSet): Lines {
    return new Lines(set, () => this.settings.showDeleted);
  }

  /** The visible windows, from the start table down. */
  get chain(): TableWindow[] {
    const chain: TableWindow[] = [];
    for (let window: TableWindow | undefined = this.root; window; window = window.stack[0])
      chain.push(window);
    return chain;
  }

  get lowest(): TableWindow {
    return itemAt(this.chain, -1);
  }

  /** The query for a window's rows, given the values of the anchor's join columns. */
  queryFor(window: TableWindow, key: Row | undefined, change: TableSettingsChange = {}): Query {
    const { table, join } = window;
    const { criteria = window.settings.criteria, sort = window.settings.sort } = change;
    const isRepeat = window.ancestors.some((ancestor) => ancestor.table === table);
    return {
      table,
      match: join && { columns: join.link.farColumns, keys: key ? [key] : [] },
      criteria: isRepeat && !this.settings.selfJoinCriteria ? undefined : criteria,
      sort,
    };
  }

  /**
   * Gives a window a new fetch set, perhaps under new criteria or sort. If the query fails or is stopped, the
   * window keeps its rows, flags and settings.
   */
  async refetch(window: TableWindow, signal: AbortSignal, change: TableSettingsChange = {}): Promise<void> {
    const key = window.joinKey;
    const query = this.queryFor(window, key, change);
    if (change.criteria) await this.source.check({ table: window.table, criteria: change.criteria });
    const hasNoRows = window.join && (!key || key.includes(null));
    const set = hasNoRows
      ? new FetchSet(this.source, query)
      : await FetchSet.open(
          this.source,
          query,
          this.settings.fetchLimit,
          signal,
          this.mode === 'edit' && !this.source.readOnlyReason,
        );
    Object.assign(window.settings, change);
    this.noteGivenUp(window);
    window.lines = this.linesOf(set);
    window.fetchedFor = { row: window.join?.anchor.currentRow, key };
    if (set.limited) this.newlyLimited.add(window);
  }

  private noteGivenUp({ set }: TableWindow): void {
    this.givenUp += set.rows.filter(({ failure }) => failure).length;
  }

  /** How many refused rows have gone with their fetch sets since this was last asked. */
  takeGivenUp(): number {
    const { givenUp } = this;
    this.givenUp = 0;
    return givenUp;
  }

  private isCurrent({ fetchedFor, join, joinKey }: TableWindow): boolean {
    if (!fetchedFor || fetchedFor.row !== join?.anchor.currentRow) return false;
    return sameRow(fetchedFor.key ?? [], joinKey ?? []);
  }

  /** Empties a window and all below it; they are fetched again when next shown. */
  invalidate(top: TableWindow): void {
    for (const window of top.subtree) {
      this.noteGivenUp(window);
      window.fetchedFor = undefined;
      window.lines = this.linesOf(new FetchSet(this.source, { table: window.table }));
    }
  }

  /** Brings every visible window in line with the current row above it, with `pageSize` lines in memory. */
  async settle(pageSize: number, signal: AbortSignal): Promise<void> {
    // Flags and values that a lost transaction left on screen are no longer true.
    if (this.lostTransactions !== this.source.lostTransactions) this.invalidate(this.root);
    this.lostTransactions = this.source.lostTransactions;
    for (let window: TableWindow | undefined = this.root; window; window = window.stack[0]) {
      if (!this.isCurrent(window)) {
        const followsAnchor = window.fetchedFor !== undefined;
        this.invalidate(window);
        if (followsAnchor && this.settings.autoSwitch) window = await this.firstWithRows(window, signal);
        await this.refetch(window, signal);
      }
      await window.lines.fill(pageSize, signal);
      window.set.forget(Math.max(KEEP_NEAR_TOP, pageSize), SHORTEST_RUN_TO_FORGET);
    }
  }

  private async firstWithRows(visible: TableWindow, signal: AbortSignal): Promise<TableWindow> {
    for (const window of visible.isStacked ? (visible.join?.anchor.stack ?? []) : []) {
      const rows = await this.source.page(
        this.queryFor(window, window.joinKey),
        { range: {}, limit: 1 },
        signal,
      );
      if (rows.length === 0) continue;
      this.show(window);
      return window;
    }
    return visible;
  }

  /** Why a table cannot be joined to an anchor, if it cannot. */
  joinObstacle(anchor: TableWindow, table: Table): string | undefined {
    const windows = this.root.subtree;
    if (windows.length >= MOST_TABLES)
      return `${MOST_TABLES} tables are joined, which is the most. UNJOIN some.`;
    if (!this.settings.joinViews && (table.kind !== 'table' || anchor.table.kind !== 'table')) {
      return 'Views are not joined while that is turned off under OPTIONS EDITOR.';
    }
    if (this.mode === 'edit' && windows.some((window) => window.table === table)) {
      return `${table.label} is open already. Only a browse session can join a table twice.`;
    }
    return table.unusableReason;
  }

  /** Joins a table below the anchor's current row, on top of any that are joined there already. */
  async join(anchor: TableWindow, link: Link, signal: AbortSignal): Promise<TableWindow> {
    const obstacle = this.joinObstacle(anchor, link.table);
    if (obstacle) throw new KinsetError(obstacle);
    const same = anchor.stack.find(
      (window) => window.join?.link.relationship === link.relationship && window.join.link.role === link.role,
    );
    const window = same ?? this.newWindow(link.table, { anchor, link });
    await this.refetch(window, signal);
    if (!same) anchor.stack.push(window);
    for (const hidden of anchor.stack) if (hidden !== window) this.invalidate(hidden);
    anchor.stack = [window, ...anchor.stack.filter((other) => other !== window)];
    return window;
  }

  /** Brings a window, and each above it, to the top of its stack. What it hides goes to the bottom. */
  show(window: TableWindow): void {
    if (!window.join) return;
    const { anchor } = window.join;
    this.show(anchor);
    const visible = itemAt(anchor.stack, 0);
    if (visible === window) return;
    this.invalidate(visible);
    anchor.stack = [window, ...anchor.stack.slice(1).filter((other) => other !== window), visible];
  }

  /** Removes a window with all below it or, with `all`, its whole stack. */
  unjoin(window: TableWindow, all = false): void {
    const anchor = window.join?.anchor ?? (all && window.stack.length > 0 ? window : undefined);
    if (!anchor) throw new KinsetError(`${window.table.label} is the start table, and stays. END leaves it.`);
    for (const gone of all ? anchor.stack : [window]) this.invalidate(gone);
    anchor.stack = all ? [] : anchor.stack.filter((other) => other !== window);
  }

  /** Starts over from a table, with no joins. Criteria and column settings stay. */
  restart(table: Table): void {
    this.root = this.newWindow(table);
  }

  /** Counts whatever is still uncounted in the visible windows, and tells after each. */
  async countRows(signal: AbortSignal, counted: () => void): Promise<void> {
    for (const { lines, set } of this.chain) {
      if (lines.numbering.total !== undefined) continue;
      await set.measureAll(signal);
      counted();
    }
  }
}
