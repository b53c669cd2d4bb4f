import { itemAt, KinsetError } from '../../../core/errors';
import { isPattern } from '../../../core/names';
import type { Link } from '../../../core/table';
import { counted } from '../../../core/wording';
import type { EditRow } from '../../../engines/editor/edit-row';
import type { TableWindow } from '../../../engines/editor/window';
import { COMMAND_FIELD } from '../../dialog/field-input';
import { pick } from '../../dialog/list-panel';
import type { Operands } from '../../dialog/operands';
import type { Handlers } from '../../dialog/panel';
import { DiagramPanel } from './diagram-panel';
import type { EditorPanel } from './editor-panel';
import { chooseLinks } from './join-list';

async function joinAll(
  editor: EditorPanel,
  anchor: TableWindow,
  row: EditRow | undefined,
  links: readonly Link[],
): Promise<void> {
  const { session, view, dialog } = editor;
  if (links.length === 0) return;
  // The top line may stand for excluded rows, to which nothing joins.
  const top = row ?? anchor.lines.page(2).lines.find((line) => line.row)?.row;
  if (top) anchor.set.top = top;
  for (const link of links) await session.join(anchor, link, dialog.task.signal);
  view.zoomed = undefined;
  view.startLevel = Math.min(view.startLevel, anchor.level);
  editor.input.focus(COMMAND_FIELD);
  const caution = !view.readOnlyReason && links.find(({ table }) => table.caution)?.table.caution;
  if (caution) dialog.warn(caution);
  else if (anchor.stack.length > 1)
    dialog.say(`${anchor.stack.length} tables are stacked under ${anchor.table.label}. SWITCH changes over.`);
}

/** Joins the table that a name stands for or, for a pattern, those that the user picks. */
export async function chooseAndJoin(
  editor: EditorPanel,
  anchor: TableWindow,
  row: EditRow | undefined,
  name: string,
  isNew = false,
): Promise<void> {
  const isList = isPattern(name, editor.view.options.underscoreIsWild);
  await joinAll(editor, anchor, row, await chooseLinks(editor, anchor, name, { isList, isNew }));
}

/** Joins each table of the access definition once, by its shortest way from the start table. */
async function joinDefinition({ session, accessDefinition, dialog }: EditorPanel): Promise<void> {
  const { root } = session;
  if (root.stack.length > 0)
    throw new KinsetError('JOIN ALL starts from the start table alone. UNJOIN T1 ALL removes the joins.');
  const windows = [root];
  for (const anchor of windows) {
    for (const link of accessDefinition
      .linksFrom(anchor.table)
      .toSorted((a, b) => Number(a.role === 'parent') - Number(b.role === 'parent'))) {
      const isJoined = windows.some(({ table }) => table === link.table);
      if (!isJoined && !session.joinObstacle(anchor, link.table))
        windows.push(await session.join(anchor, link, dialog.task.signal));
    }
    anchor.stack.reverse();
  }
  if (windows.length === 1)
    throw new KinsetError(
      'JOIN ALL joins the tables of an access definition, or those that were joined before. There are none.',
    );
  for (const window of root.stack) session.invalidate(window);
  dialog.say(`${counted(windows.length - 1, 'table')} joined. INDENT shows them all.`);
}

function cursorRowIn({ at }: EditorPanel, window: TableWindow): EditRow | undefined {
  return at.window === window ? at.line?.row : undefined;
}

/** Showing another table of a stack is a new start for it, and commits what went before. */
async function switchTo(editor: EditorPanel, window: TableWindow): Promise<void> {
  const { session, dialog } = editor;
  const commits = session.mode === 'edit' && session.source.hasUncommitted;
  if (commits) await editor.editing.commit();
  if (commits) dialog.say('The changes so far are committed, as always on a switch.');
  session.show(window);
}

function windowCells(editor: EditorPanel, window: TableWindow): Record<string, string> {
  const { table, join } = window;
  const side = join ? `${join.link.role === 'parent' ? 'P' : 'C'}:` : '';
  return {
    name: table.label,
    tree: `${'  '.repeat(window.level - 1)}${side}${table.label}`,
    level: `${editor.session.chain.includes(window) ? '*' : ' '}${window.tag}`,
    stacked: window.isStacked ? 'Stkd' : '',
    relationship: join?.link.relationship.name ?? '',
  };
}

async function switchCommand(editor: EditorPanel, operands: Operands): Promise<void> {
  const { session, view, dialog } = editor;
  const how = operands.keyword('ALL', 'NEXT');
  const named = [operands.next()?.text, operands.last()].flatMap((name) =>
    name === undefined
      ? []
      : (view.findWindow(name) ?? view.findWindow(name, session.root.subtree) ?? view.window(name)),
  );
  const wanted = named.find((window) => !session.chain.includes(window));
  if (wanted) return switchTo(editor, wanted);
  const visible =
    named[0] ?? [editor.target(), ...session.chain.toReversed()].find((window) => window.isStacked);
  const stack = visible?.isStacked ? visible.join?.anchor.stack : visible?.stack;
  if (!stack || stack.length < 2)
    throw new KinsetError('No tables are stacked here. A second JOIN from one table stacks them.');
  const isPlain = how === 'NEXT' || (how === undefined && stack.length === 2);
  const [chosen] = isPlain
    ? [itemAt(stack, 1)]
    : await pick(dialog, 'editor/switch', { items: stack, cells: (window) => windowCells(editor, window) });
  if (chosen) await switchTo(editor, chosen);
}

export function joinCommands(editor: EditorPanel): Handlers {
  const { session, view, dialog } = editor;
  return {
    JOIN(operands) {
      if (!session.catalog.find('ALL') && operands.keyword('ALL')) return joinDefinition(editor);
      const isNew = operands.keyword('NEW') !== undefined;
      const anchor = editor.target(operands.after('FROM', 'a table'));
      return chooseAndJoin(editor, anchor, cursorRowIn(editor, anchor), operands.last() ?? '', isNew);
    },

    UNJOIN(operands) {
      const all = operands.keyword('ALL') !== undefined;
      const name = operands.last();
      const hidden =
        name !== undefined && !view.findWindow(name)
          ? view.findWindow(name, session.root.subtree)
          : undefined;
      session.unjoin(hidden ?? editor.target(name), all);
    },

    SWITCH: (operands) => switchCommand(editor, operands),

    async INDENT(operands) {
      operands.done();
      const items = session.root.subtree;
      const [chosen] = await pick(dialog, 'editor/indent', {
        items,
        cells: (window) => windowCells(editor, window),
      });
      if (chosen && !session.chain.includes(chosen)) await switchTo(editor, chosen);
      if (chosen) view.bringIntoView(chosen);
    },

    START(operands) {
      operands.keyword('TABLE');
      const name = operands.last();
      view.startLevel = (name === undefined ? (editor.at.window ?? session.root) : view.window(name)).level;
    },

    async DIAGRAM(operands) {
      const anchor = editor.target(operands.last());
      const row = cursorRowIn(editor, anchor) ?? anchor.currentRow;
      const admitted: Link[] = [];
      for (const link of (await dialog.show(new DiagramPanel(dialog, session, anchor, row))) ?? []) {
        if (await editor.accessDefinition.admits(dialog, link.table, false)) admitted.push(link);
      }
      await joinAll(editor, anchor, row, admitted);
    },
  };
}
