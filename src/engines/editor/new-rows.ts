import { KinsetError } from '../../core/errors';
import { plainColumn } from '../../core/expression';
import type { Column } from '../../core/table';
import { valueAt, type Value } from '../../core/value';
import { EditRow } from './edit-row';
import { removeVanished, type Job, type RowRef } from './editing';
import type { Session } from './session';
import type { TableWindow } from './window';

function draftRow(values: Map<Column, Value>, wanted: boolean): EditRow {
  const row = new EditRow();
  row.draft = { values, wanted };
  return row;
}

/** Empty rows for typing, with the join columns filled in from the anchor's current row. */
export function blankRows({ join, joinKey }: TableWindow, count: number): EditRow[] {
  if (join && !joinKey)
    throw new KinsetError(`${join.anchor.table.label} has no current row to relate a new one to.`);
  const joined = (join?.link.farColumns ?? []).flatMap((side, index) => {
    const [column, value] = [plainColumn(side), valueAt(joinKey ?? [], index)];
    return column && value !== null ? [[column, value] as const] : [];
  });
  return Array.from({ length: count }, () => draftRow(new Map(joined), false));
}

export function copyOf({ table }: TableWindow, original: EditRow): EditRow {
  const values = table.columns.flatMap((column) => {
    const value = original.value(column);
    return column.computed || value === undefined ? [] : [[column, value] as const];
  });
  return draftRow(new Map(values), true);
}

export function insertJob(window: TableWindow, row: EditRow): Job {
  return { window, row, operation: { kind: 'insert', values: row.draft?.values ?? new Map() } };
}

/** Removes the drafts in which nothing was typed, and returns the jobs that insert the others. */
export function takeDrafts(session: Session, spared: ReadonlySet<EditRow | undefined> = new Set()): Job[] {
  const drafts = session.chain.flatMap((window) =>
    window.set.rows.filter((row) => row.draft && !spared.has(row)).map((row) => ({ window, row })),
  );
  dropDrafts(drafts.filter(({ row }) => !row.draft?.wanted));
  return drafts.filter(({ row }) => row.draft).map(({ window, row }) => insertJob(window, row));
}

export function dropDrafts(rows: readonly RowRef[]): void {
  const drafts = rows.filter(({ row }) => row.draft);
  for (const { row } of drafts) row.draft = undefined;
  removeVanished(drafts);
}
