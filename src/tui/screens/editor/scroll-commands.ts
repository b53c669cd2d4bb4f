import type { Column } from '../../../core/table';
import type { TableWindow } from '../../../engines/editor/window';
import type { Operands } from '../../dialog/operands';
import type { Handlers } from '../../dialog/panel';
import {
  defaultScrollAmount,
  edgeMessage,
  scrollDistance,
  takeScrollAmount,
  type ScrollAmount,
} from '../../dialog/scrolling';
import type { EditorPanel } from './editor-panel';
import { Sidelabels } from './sidelabels';

/** A sideways scroll: to a column, or else by an amount. */
interface Move {
  window: TableWindow;
  back: boolean;
  amount: ScrollAmount;
  column?: Column | undefined;
}

async function scrollRows(
  editor: EditorPanel,
  window: TableWindow,
  back: boolean,
  amount: ScrollAmount,
): Promise<void> {
  const { lines } = window;
  const { dialog, view, at } = editor;
  const { capacity, shown } = view.pageOf(window);
  const showsEnd = lines.page(shown).reachesEnd;
  const cursorLine = at.window === window ? at.lineNumber : undefined;
  const distance = scrollDistance(amount, back ? capacity : shown, back, cursorLine);
  // A count or the cursor may bring any row to the top, to make it current; a page stops where the end is in view.
  const isExact = typeof amount === 'number' || (amount === 'Csr' && Boolean(cursorLine));
  let moved = back ? !lines.atStart : isExact || !showsEnd;
  if (moved && amount !== 'Max') moved = await lines.scroll(back ? -distance : distance, dialog.task.signal);
  else if (moved && back) lines.toStart();
  else if (moved) await lines.toEnd(Math.max(1, capacity - Number(view.rowHeight === 1)), dialog.task.signal);
  if (!moved) dialog.say(edgeMessage(back));
}

function scrollLabels(editor: EditorPanel, { window, back, amount, column }: Move): boolean {
  const layout = editor.view.layout(window);
  const { scrolling, pageSize } = new Sidelabels(editor.view, window);
  const before = layout.skippedLines;
  const lastPage = Math.max(0, scrolling.length - pageSize);
  const lineOf = (wanted: Column | undefined): number =>
    scrolling.findIndex((line) => line.column === wanted);
  let line = before + scrollDistance(amount, pageSize, back) * (back ? -1 : 1);
  if (column)
    line = back ? scrolling.findLastIndex((each) => each.column === column) - pageSize + 1 : lineOf(column);
  else if (typeof amount === 'number') {
    const index =
      layout.scrolling.findIndex((each) => each === scrolling[before]?.column) + (back ? -amount : amount);
    line = lineOf(layout.scrolling[Math.max(0, Math.min(index, layout.scrolling.length - 1))]);
  } else if (!back && (amount === 'Max' || before >= lastPage)) line = Math.max(before, lastPage);
  layout.skippedLines = Math.max(0, line);
  return layout.skippedLines !== before;
}

function scrollColumns(editor: EditorPanel, { window, back, amount, column }: Move): boolean {
  const layout = editor.view.layout(window);
  const { skipped, scrolling, visibleCount } = layout;
  if (column && back) layout.endWith(scrolling.indexOf(column));
  else if (column) layout.skipped = scrolling.indexOf(column);
  else if (back && (amount === 'Page' || amount === 'Csr' || amount === 'Data'))
    layout.endWith(skipped - (amount === 'Data' ? 0 : 1));
  else if (back) layout.skipped -= scrollDistance(amount, visibleCount, back);
  else if (typeof amount !== 'number' && !layout.hasMoreRight) return false;
  else if (amount === 'Max') layout.endWith(scrolling.length - 1);
  else layout.skipped += scrollDistance(amount, visibleCount, back);
  layout.skipped = Math.max(0, Math.min(layout.skipped, scrolling.length - 1));
  return layout.skipped !== skipped;
}

function sideways(editor: EditorPanel, back: boolean, operands: Operands): void {
  const { view, at, dialog } = editor;
  const typedAmount = takeScrollAmount(operands);
  const name = operands.last();
  const isTable = name !== undefined && !view.findColumn(name) && view.findWindow(name);
  const named = name === undefined || isTable ? undefined : editor.targetColumn(name);
  const window = named?.window ?? editor.target(name);
  const amount = typedAmount ?? defaultScrollAmount(editor);
  const { scrolling } = view.layout(window);
  const wanted = named?.column ?? (amount === 'Csr' && at.window === window ? at.column : undefined);
  if (named && !scrolling.includes(named.column))
    return dialog.say(`${named.column.name} is locked, and always in view.`);
  view.bringIntoView(window);
  const scroll = view.sidelabeled ? scrollLabels : scrollColumns;
  const column = wanted && scrolling.includes(wanted) ? wanted : undefined;
  const moved =
    scroll(editor, { window, back, amount, column }) || (!named && scroll(editor, { window, back, amount }));
  if (!moved && !named) dialog.say(back ? 'This is the first column.' : 'This is the last column.');
}

export function scrollCommands(editor: EditorPanel): Handlers {
  const vertical = (back: boolean, operands: Operands, fixed?: ScrollAmount): Promise<void> => {
    const amount = fixed ?? takeScrollAmount(operands) ?? defaultScrollAmount(editor);
    return scrollRows(editor, editor.target(operands.last()), back, amount);
  };
  return {
    UP: (operands) => vertical(true, operands),
    DOWN: (operands) => vertical(false, operands),
    TOP: (operands) => vertical(true, operands, 'Max'),
    BOTTOM: (operands) => vertical(false, operands, 'Max'),
    LEFT: (operands) => sideways(editor, true, operands),
    RIGHT: (operands) => sideways(editor, false, operands),
  };
}
