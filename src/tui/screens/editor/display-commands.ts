import { KinsetError } from '../../../core/errors';
import type { Operands } from '../../dialog/operands';
import type { Handlers } from '../../dialog/panel';
import { COMMAND_FIELD } from '../../dialog/field-input';
import type { EditorPanel } from './editor-panel';
import { expand } from './expand-panel';
import { showSql } from './output-commands';

/** The commands that change how rows look, and none of which changes a row. */
export function displayCommands(editor: EditorPanel): Handlers {
  const { view, session, dialog } = editor;

  const turn = (option: 'hex' | 'attributes' | 'caps', operands: Operands): boolean => {
    view.options = { ...view.options, [option]: operands.onOrOff(view.options[option]) };
    return view.options[option];
  };

  const toggle = (mode: 'zoomed' | 'sidelabeled', operands: Operands): void => {
    const window = editor.target(operands.last());
    const { at } = editor;
    view[mode] = view[mode] === window ? undefined : window;
    if (mode === 'sidelabeled' && view.zoomed) view.zoomed = window;
    if (mode === 'sidelabeled' && view.sidelabeled && at.window === window && at.line)
      window.set.top = at.line.first;
    editor.input.focus(COMMAND_FIELD);
  };

  return {
    HEX: (operands) => void turn('hex', operands),
    ATTRIBUTES: (operands) => void turn('attributes', operands),
    CAPS: (operands) =>
      dialog.say(
        turn('caps', operands) ? 'Text that you edit is now put in capitals.' : 'Text now stays as typed.',
      ),
    ZOOM: (operands) => toggle('zoomed', operands),
    SIDELABELS: (operands) => toggle('sidelabeled', operands),
    EXPAND: (operands) => expand(editor, editor.targetColumn(operands.last())),

    async LAYOUT(operands) {
      const window = editor.target(operands.last());
      const { table } = window;
      const row = (editor.at.window === window ? editor.at.line?.row : undefined) ?? window.currentRow;
      const number = table.file && row?.fetched ? Number(row.fetched.at(-1)) : undefined;
      await (await import('../records/layout-panel')).showLayout(dialog, session.source, table, number);
    },

    LOCK(operands) {
      const key = operands.keyword('KEY');
      const name = operands.last();
      const { window, column } = key
        ? { window: editor.target(name), column: undefined }
        : editor.targetColumn(name);
      if (!column && window.table.primaryKey.length === 0)
        throw new KinsetError(`${window.table.label} has no primary key.`);
      view.layout(window).lock(column ? [column] : window.table.primaryKey);
    },

    UNLOCK(operands) {
      const all = operands.keyword('ALL');
      const name = operands.last();
      const { at } = editor;
      const isOne =
        !all && (name !== undefined || (at.column && at.window?.settings.locked.includes(at.column)));
      const { window, column } = isOne
        ? editor.targetColumn(name)
        : { window: editor.target(name), column: undefined };
      const { settings } = window;
      const kept = column ? settings.locked.filter((locked) => locked !== column) : [];
      if (kept.length === settings.locked.length)
        throw new KinsetError(`${column?.name ?? window.table.label} has no lock.`);
      settings.locked = kept;
    },

    async SHOW(operands) {
      const what = operands.keyword('SQL', 'ALL', 'EXcludes', 'X', 'DEletes') ?? 'ALL';
      if (what === 'SQL') return showSql(editor, editor.target(operands.last()));
      operands.done();
      if (what === 'ALL' || what === 'DEletes') session.settings.showDeleted = true;
      if (what !== 'DEletes') for (const window of session.chain) window.lines.setExcluded(false);
    },

    HIDE(operands) {
      operands.keyword('DELetes');
      operands.done();
      session.settings.showDeleted = false;
      dialog.say('Deleted rows are hidden. SHOW DELETES shows them.');
    },
  };
}
