import { KinsetError } from '../../core/errors';
import type { Dialog } from './dialog';
import { COMMAND_FIELD } from './field-input';
import { showForm } from './form-panel';
import { lineCommandSyntax, showHelp } from './help';
import { pick } from './list-panel';
import type { Handlers, Panel } from './panel';
import type { FieldDefinition } from './panel-definition';

const FUNCTION_KEYS = 24;

export async function editKeys(dialog: Dialog): Promise<void> {
  const fields = Array.from({ length: FUNCTION_KEYS }, (_, index): FieldDefinition => {
    const isShifted = index >= FUNCTION_KEYS / 2;
    const partner = `F${index + 1 - FUNCTION_KEYS / 2}`;
    return {
      name: `F${index + 1}`,
      label: `F${index + 1}`,
      type: 'text',
      hint: isShifted ? `Shift-${partner}` : '',
      help: `The command, or commands with ; between, that this key runs.${isShifted ? ` Blank is the same as ${partner}.` : ''}`,
    };
  });
  await showForm(dialog, 'dialog/keys', {
    fields,
    values: dialog.profile.keys,
    submit(typed) {
      dialog.profile.setKeys(Object.fromEntries(fields.map(({ name }) => [name, typed.text(name)])));
      dialog.say('The keys are saved.');
      return true;
    },
  });
}

/** Replaces each `/` in a line-command field with the command that the user picks for it. */
export async function offerLineCommands(dialog: Dialog, panel: Panel<unknown>): Promise<void> {
  const { edits } = panel.input;
  for (const [id, text] of edits) {
    if (!id.startsWith('line:') || text.trim() !== '/') continue;
    const [command] = await pick(dialog, 'dialog/line-commands', {
      items: panel.lineCommands,
      cells: (item) => ({ name: item.name, forms: lineCommandSyntax(item), help: item.help }),
    });
    edits.set(id, command?.name ?? '');
  }
}

/** The commands that every panel has, unless it brings its own. */
export function commonHandlers(dialog: Dialog, panel: Panel<unknown>): Handlers {
  const { desk, profile } = dialog;
  return {
    HELP: (operands) => showHelp(dialog, panel, operands),
    END: () => panel.close(),
    CANCEL: () => panel.close(),
    RETURN: () => dialog.jump([]),
    SPLIT: () => desk.split(panel.input.cursor.y),
    SWAP: () => desk.swap(),
    KEYS: () => editKeys(dialog),
    PFSHOW: (operands) => profile.setOptions({ showKeys: operands.onOrOff(profile.options.showKeys) }),
    RETRIEVE() {
      const command = desk.history.previous();
      if (command === undefined) throw new KinsetError('No command has been typed yet.');
      panel.input.edits.set(COMMAND_FIELD, command);
      panel.input.focus(COMMAND_FIELD, 'end');
    },
  };
}
