import { itemAt } from '../../core/errors';
import { writeTextFile } from '../../core/output-file';
import { namesOf, keyFor } from '../../core/table';
import type { Task } from '../../core/task';
import { clip, pad, withStandIns } from '../../core/text-width';
import type { Row } from '../../core/value';
import { localTimestamp } from '../../core/wording';
import { ReportLayout, type ReportSettings } from './report-layout';
import type { Session } from './session';
import type { TableWindow } from './window';
import { rowsUpTo } from './window-rows';

export interface ReportRequest {
  window: TableWindow;
  /** Adds the current row of each higher table, and all related rows of the lower ones. */
  allTables: boolean;
  path: string;
  replace: boolean;
  settings: ReportSettings;
}

export interface ReportOutcome {
  rows: number;
  pages: number;
  cutValues: number;
  droppedColumns: string[];
}

/** Turns rows into pages, deciding where headings and blank lines go. */
class Pages {
  rows = 0;
  pages = 0;
  readonly layouts = new Map<TableWindow, ReportLayout>();
  private linesOnPage = 0;
  private previous: TableWindow | undefined;
  private readonly headedOnPage = new Set<TableWindow>();
  private readonly printedAt = localTimestamp().slice(0, 16);

  constructor(
    private readonly settings: ReportSettings,
    private readonly topLevel: number,
  ) {}

  private pageHeading(): string {
    this.linesOnPage = 2;
    this.previous = undefined;
    this.headedOnPage.clear();
    const stamp = `  ${this.printedAt}  Page ${++this.pages}`;
    const room = (this.settings.lineWidth || 80) - stamp.length;
    return `${this.pages > 1 ? '\f' : ''}${pad(clip(withStandIns(this.settings.title), room), room)}${stamp}\n\n`;
  }

  private leadIn(window: TableWindow, layout: ReportLayout): string[] {
    const { settings, previous } = this;
    if (window === previous) return Array<string>(settings.linesBetweenRows).fill('');
    const omitted =
      (settings.omitLowerHeadings && window.level > this.topLevel) ||
      (settings.omitRepeatedHeadings && this.headedOnPage.has(window));
    return [
      ...Array<string>(previous ? settings.linesBetweenLevels : 0).fill(''),
      ...(omitted ? [] : layout.headings()),
    ];
  }

  /** The text for one row or, with none, for the headings of a table that has no rows. */
  print(window: TableWindow, row: Row | undefined, onNewPage = false): string {
    const layout =
      this.layouts.get(window) ?? new ReportLayout(window, window.level - this.topLevel, this.settings);
    this.layouts.set(window, layout);
    const body = row ? layout.row(row) : [];
    const isFull =
      this.linesOnPage + this.leadIn(window, layout).length + body.length >
      (this.settings.linesPerPage || Infinity);
    const heading = this.pages === 0 || isFull || (onNewPage && this.rows > 0) ? this.pageHeading() : '';
    const lines = [...this.leadIn(window, layout), ...body];
    this.linesOnPage += lines.length;
    this.headedOnPage.add((this.previous = window));
    if (row) this.rows++;
    return heading + lines.map((line) => `${line}\n`).join('');
  }
}

async function* reportText(
  session: Session,
  request: ReportRequest,
  pages: Pages,
  task: Task,
): AsyncGenerator<string> {
  const { window: named, allTables, settings } = request;
  const limit = settings.rowsPerTable || session.settings.fetchLimit;

  async function* rowsOf(window: TableWindow, key: Row | undefined): AsyncGenerator<string> {
    const lower = allTables ? window.stack.slice(0, settings.includeStacked ? undefined : 1) : [];
    const startsPage = settings.pagePerStartRow && window === session.root && lower.length > 0;
    for await (const batch of rowsUpTo(session.source, session.queryFor(window, key), limit, task.signal)) {
      task.progress('Printing', pages.rows);
      for (const row of batch) {
        yield pages.print(window, row, startsPage);
        for (const next of lower) yield* rowsOf(next, next.join && keyFor(next.join.link, row));
      }
    }
  }

  for (const higher of allTables ? named.ancestors : [])
    yield pages.print(higher, higher.currentRow?.lastKnown);
  yield* rowsOf(named, named.joinKey);
  if (!pages.layouts.has(named)) yield pages.print(named, undefined);
}

/** Prints a window's rows to a file, alone or with the tables joined to it. */
export async function writeReport(
  session: Session,
  request: ReportRequest,
  task: Task,
): Promise<ReportOutcome> {
  const top = request.allTables ? itemAt(session.chain, 0) : request.window;
  const pages = new Pages(request.settings, top.level);
  await writeTextFile(request.path, reportText(session, request, pages, task), request.replace);
  for (const window of pages.layouts.keys()) window.lines.setExcluded(false);
  const layouts = [...pages.layouts.values()];
  return {
    rows: pages.rows,
    pages: pages.pages,
    cutValues: layouts.reduce((sum, layout) => sum + layout.cutValues, 0),
    droppedColumns: namesOf(layouts.flatMap((layout) => layout.droppedColumns)),
  };
}
