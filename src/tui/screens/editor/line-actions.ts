import { KinsetError } from '../../../core/errors';
import { counted } from '../../../core/wording';
import type { EditRow } from '../../../engines/editor/edit-row';
import { MOST_ROWS_AT_ONCE, tooManyRows } from '../../../engines/editor/fetch-set';
import type { Segment } from '../../../engines/editor/gap';
import type { Line } from '../../../engines/editor/lines';
import { blankRows, copyOf, dropDrafts, insertJob } from '../../../engines/editor/new-rows';
import { rowInCase, type LetterCase } from '../../../engines/editor/rewriting';
import { undoRows, type UndoScope } from '../../../engines/editor/undo';
import type { TableWindow } from '../../../engines/editor/window';
import { COMMAND_FIELD } from '../../dialog/field-input';
import type { LineCall } from '../../dialog/line-commands';
import type { LineCommandDefinition } from '../../dialog/panel-definition';
import type { EditorPanel } from './editor-panel';
import { jobsFor } from './interaction';
import { chooseAndJoin } from './join-commands';
import type { LinePlace } from './line-fields';

/** A line command about to run on some lines of a window. */
interface Action {
  editor: EditorPanel;
  window: TableWindow;
  call: LineCall<LinePlace>;
  /** Both are missing on the top marker. */
  first: Segment | undefined;
  last: Segment | undefined;
}

function lineOf({ line }: LinePlace): Line | undefined {
  return typeof line === 'string' ? undefined : line;
}

/** Why a line command cannot stand on a line. */
export function lineObstacle(
  { name, writes }: LineCommandDefinition,
  { window, line }: LinePlace,
): string | undefined {
  if (writes && window.readOnlyReason) return window.readOnlyReason;
  const change = !writes
    ? undefined
    : name === 'D'
      ? 'delete'
      : ['I', 'R', 'RP', 'C'].includes(name)
        ? 'insert'
        : undefined;
  // D also gives up a row that is still being typed.
  if (change && window.forbids(change) && !(name === 'D' && typeof line !== 'string' && line.row?.draft))
    return window.forbids(change);
  if (line === 'top' && !['I', 'A', 'UNJ', 'Z', 'SID'].includes(name))
    return 'The top line takes I, to insert, or A.';
  if (line === 'bottom' && name !== 'B' && name !== 'UNJ')
    return 'The bottom line takes only B, as the place for a copy.';
  const isRow = typeof line !== 'string' && line.row !== undefined;
  if (isRow && (name === 'F' || name === 'L')) return `${name} goes on a line of excluded rows.`;
  if (typeof line !== 'string' && !isRow && name === 'J')
    return 'J goes on a row. S shows the excluded rows.';
  return undefined;
}

async function rowsOf({ editor, window, first, last }: Action): Promise<EditRow[]> {
  const rows = first && last ? await window.set.rowsBetween(first, last, editor.dialog.task.signal) : [];
  return rows.filter((row) => !window.lines.isHidden(row));
}

function indexAfter(window: TableWindow, segment: Segment | undefined): number {
  return segment ? window.set.segments.indexOf(segment) + 1 : 0;
}

/** Opens rows for typing, with the cursor in the first field that wants a value. */
function openDrafts({ editor, window }: Action, index: number, drafts: EditRow[]): void {
  const [first] = drafts;
  window.set.insert(index, drafts);
  if (!first) return;
  if (index === 0) window.lines.toStart();
  const open = window.settings.shown.filter((column) => !window.protection(column));
  const column = open.find((each) => first.value(each) === undefined) ?? open[0];
  editor.goTo(window, first, column);
  editor.dialog.say('Type the values and press Enter. A row that is left empty goes away.');
}

async function copies(action: Action): Promise<{ originals: EditRow[]; made: EditRow[] }> {
  const originals = await rowsOf(action);
  const times = action.call.command.count === 'times' ? (action.call.count ?? 1) : 1;
  if (originals.length * times > MOST_ROWS_AT_ONCE) throw tooManyRows();
  return {
    originals,
    made: Array.from({ length: times }, () => originals.map((row) => copyOf(action.window, row))).flat(),
  };
}

async function insertNow({ editor, window }: Action, index: number, rows: EditRow[]): Promise<void> {
  window.set.insert(index, rows);
  if (index === 0) window.lines.toStart();
  await editor.editing.run(
    rows.map((row) => insertJob(window, row)),
    editor.dialog.task,
  );
}

function reveal(fromEnd: boolean): (action: Action) => Promise<void> {
  return async ({ editor, window, call, first, last }) => {
    const marker = lineOf(call.first);
    if (call.last) window.lines.setExcluded(false, first, last);
    else if (!marker || marker.row) throw new KinsetError('S goes on a line of excluded rows.');
    else await window.lines.reveal(marker, call.count ?? 1, fromEnd, editor.dialog.task.signal);
  };
}

function inCase(letterCase: LetterCase): (action: Action) => Promise<void> {
  return async (action) => {
    const { editor, window } = action;
    const rows = (await rowsOf(action)).filter((row) => !row.isDeleted);
    const typed = rows.map((row) => ({
      window,
      row,
      values: new Map(rowInCase(editor.session.source, window, row, letterCase)),
    }));
    await editor.editing.run(jobsFor(typed.filter(({ values }) => values.size > 0)), editor.dialog.task);
  };
}

function undo(scope: UndoScope): (action: Action) => Promise<void> {
  return async (action) => {
    const { editor, window } = action;
    const rows = (await rowsOf(action)).map((row) => ({ window, row }));
    const hasPast = rows.some(
      ({ row }) => row.draft ?? row.failure ?? (scope !== 'errors' && row.history.length > 0),
    );
    if (!hasPast) editor.dialog.say('There is nothing to undo there.');
    dropDrafts(rows);
    await undoRows(editor.editing, rows, scope, editor.dialog.task);
  };
}

function toggle(mode: 'zoomed' | 'sidelabeled'): (action: Action) => void {
  return ({ editor, window, first }) => {
    editor.view[mode] = editor.view[mode] ? undefined : window;
    if (first) window.set.top = first;
    editor.input.focus(COMMAND_FIELD);
  };
}

function select(isPicked: boolean): (action: Action) => Promise<void> {
  return async (action) => {
    const { picks } = action.editor.session;
    if (picks?.table !== action.window.table)
      throw new KinsetError(`Only rows of the start table can be selected.`);
    for (const { stored } of await rowsOf(action)) if (stored) picks.set(stored, isPicked);
    action.editor.dialog.say(`${counted(picks.list.keys.length, 'row')} selected.`);
  };
}

export const LINE_ACTIONS: Record<string, (action: Action) => Promise<void> | void> = {
  X: ({ window, first, last }) => window.lines.setExcluded(true, first, last),
  S: reveal(false),
  F: reveal(false),
  L: reveal(true),
  J: ({ editor, window, call }) => chooseAndJoin(editor, window, lineOf(call.first)?.row, ''),
  UNJ: ({ editor, window }) => editor.session.unjoin(window),
  SR: select(true),
  UR: select(false),
  Z: toggle('zoomed'),
  SID: toggle('sidelabeled'),
  I(action) {
    const { window, call, last } = action;
    openDrafts(action, indexAfter(window, last), blankRows(window, Math.min(call.count ?? 1, 1000)));
  },
  async D(action) {
    const { editor, window } = action;
    const rows = (await rowsOf(action)).map((row) => ({ window, row }));
    // A row that never reached the database is given up, not deleted.
    const unsent = rows.filter(({ row }) => !row.lastKnown);
    dropDrafts(unsent);
    await undoRows(editor.editing, unsent, 'errors', editor.dialog.task);
    const jobs = rows
      .filter(({ row }) => row.stored)
      .map((ref) => ({ ...ref, operation: { kind: 'delete' as const } }));
    await editor.editing.run(jobs, editor.dialog.task);
  },
  async R(action) {
    const { originals, made } = await copies(action);
    await insertNow(action, indexAfter(action.window, originals.at(-1)), made);
  },
  async RP(action) {
    const { originals, made } = await copies(action);
    openDrafts(action, indexAfter(action.window, originals.at(-1)), made);
    action.editor.dialog.say('Change what has to differ, and press Enter to insert. D gives a copy up.');
  },
  async C(action) {
    const { window, call } = action;
    const { made } = await copies(action);
    const { place, after } = call.destination ?? { place: call.first, after: true };
    const line = lineOf(place);
    const edge = place.line === 'top' ? 0 : window.set.segments.length;
    await insertNow(
      action,
      line ? indexAfter(window, after ? line.last : line.first) - Number(!after) : edge,
      made,
    );
  },
  LC: inCase('lower'),
  UC: inCase('upper'),
  U: undo('last'),
  UL: undo('last'),
  UA: undo('all'),
  UE: undo('errors'),
};

export async function runLineCommand(editor: EditorPanel, call: LineCall<LinePlace>): Promise<void> {
  const { window } = call.first;
  const line = lineOf(call.first);
  // An earlier command of the same interaction may have taken the line, or its window, away.
  if (!editor.session.chain.includes(window) || (line && !window.set.segments.includes(line.first))) return;
  let last = lineOf(call.last ?? call.first)?.last;
  if (line && !call.last && call.count && call.command.count === 'lines') {
    last = (await window.lines.from(line.first, call.count, editor.dialog.task.signal)).at(-1)?.last;
  }
  await editor.lineActions[call.command.name]?.({ editor, window, call, first: line?.first, last });
}
