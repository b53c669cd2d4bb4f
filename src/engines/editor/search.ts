import type { Column } from '../../core/table';
import type { Task } from '../../core/task';
import { valueText, type Value } from '../../core/value';
import { EditRow } from './edit-row';
import { MOST_ROWS_AT_ONCE, tooManyRows } from './fetch-set';
import type { Segment } from './gap';
import { inCodePage, matcher, probeFor, type Span, type Term } from './matching';
import type { TableWindow } from './window';

export interface Search {
  window: TableWindow;
  /** `errors` finds the rows flagged E. */
  term: Term | 'errors';
  columns: readonly Column[];
  /** Only the rows that have a letter in a column of flags. If that is all that is searched, a hit is a whole row. */
  flag?: { name: string; letter: string; column: Column } | undefined;
  /** Only excluded rows, or only the others. */
  excluded?: boolean | undefined;
  /** Only deleted rows, or only the others. */
  deleted?: boolean | undefined;
  /** Values that are being edited elsewhere, and count in place of the row's own. */
  overrides?: ReadonlyMap<EditRow, Value> | undefined;
}

export interface Hit extends Span {
  row: EditRow;
  column: Column | undefined;
}

/** A point between hits. With no column it is the near edge of its row. */
export interface SearchPoint {
  segment: Segment;
  column?: Column | undefined;
  offset?: number | undefined;
}

function hitsIn({ term, columns, overrides, flag }: Search): (row: EditRow) => Hit[] {
  if (term === 'errors')
    return (row) => (row.failure ? [{ row, column: undefined, offset: 0, length: 0 }] : []);
  const spansIn = matcher(inCodePage(term, columns));
  return (row) => {
    if (flag && !valueText(row.value(flag.column) ?? '').includes(flag.letter)) return [];
    if (flag && columns[0] === flag.column) return [{ row, column: undefined, offset: 0, length: 0 }];
    return columns.flatMap((column) => {
      const value = overrides?.has(row) ? overrides.get(row) : row.value(column);
      return value === undefined ? [] : spansIn(value).map((span) => ({ row, column, ...span }));
    });
  };
}

function scan(search: Search, start: Segment | undefined, backward: boolean, batch: number, task: Task) {
  const { window, term, columns, excluded, deleted } = search;
  const covers = (segment: Segment): boolean => {
    const isDeleted = segment instanceof EditRow && segment.isDeleted;
    return (
      !window.lines.isHidden(segment) &&
      (excluded ?? segment.excluded) === segment.excluded &&
      (deleted ?? isDeleted) === isDeleted
    );
  };
  task.progress(`Searching ${window.table.label}`);
  const probe = term === 'errors' ? undefined : probeFor(inCodePage(term, columns), columns);
  return window.set.scan({ start, backward, probe, batch, covers }, task.signal);
}

/** The first hit at or after a point or, going backward, before it. With no point, from the near end. */
export async function findHit(
  search: Search,
  from: SearchPoint | undefined,
  backward: boolean,
  task: Task,
): Promise<Hit | undefined> {
  const order = search.window.settings.shown;
  const isBeyond = ({ row, column, offset }: Hit): boolean => {
    if (row !== from?.segment || (!from.column && from.offset === undefined)) return true;
    const columnsApart = column && from.column ? order.indexOf(column) - order.indexOf(from.column) : 0;
    const apart = columnsApart || offset - (from.offset ?? 0);
    return backward ? apart < 0 : apart >= 0;
  };
  const find = hitsIn(search);
  for await (const row of scan(search, from?.segment, backward, 1, task)) {
    const hit = find(row)
      .filter(isBeyond)
      .at(backward ? -1 : 0);
    if (hit) return hit;
  }
  return undefined;
}

/** Every hit, grouped by row, in order. */
export async function findAllHits(search: Search, task: Task): Promise<Map<EditRow, Hit[]>> {
  const find = hitsIn(search);
  const found = new Map<EditRow, Hit[]>();
  for await (const row of scan(search, undefined, false, MOST_ROWS_AT_ONCE + 1, task)) {
    const hits = find(row);
    if (hits.length > 0 && found.set(row, hits).size > MOST_ROWS_AT_ONCE) throw tooManyRows();
  }
  return found;
}
