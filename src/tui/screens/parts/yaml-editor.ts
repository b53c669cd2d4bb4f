import { stringify } from 'yaml';
import { DefinitionFault } from '../../../core/definition-fault';
import { KinsetError, messageOf } from '../../../core/errors';
import { sentence } from '../../../core/wording';
import { parseYaml } from '../../../core/yaml-file';
import { fullName, type Definition } from '../../../directory/definition-schemas';
import { readYamlForm } from '../../../directory/transfer/yaml-form';
import { checkWithoutDatabase } from '../../../engines/definitions/transfer';
import type { Dialog } from '../../dialog/dialog';
import { TextEditorPanel } from '../../dialog/text-editor-panel';
import type { Holder } from './part-form';

/** A definition as text to type over. Gives what it has become, unless the user cancels. */
export function editAsYaml<D extends Definition>(dialog: Dialog, definition: D): Promise<D | undefined> {
  const { owner, modified, kind } = definition;
  const name = fullName(definition);
  const read = (text: string): D => {
    const [statement] = readYamlForm(name, text);
    if (!statement || 'problem' in statement)
      throw new KinsetError(`Line ${statement?.line ?? 1}: ${sentence(statement?.problem ?? 'It is empty')}`);
    if (statement.definition.kind !== kind) throw new KinsetError(`Line 1: its kind must stay ${kind}.`);
    try {
      checkWithoutDatabase(statement.definition);
    } catch (error) {
      throw error instanceof DefinitionFault
        ? new KinsetError(`Line ${parseYaml(name, text).lineOf(error.place)}: ${error.problem}`)
        : error;
    }
    return { ...statement.definition, owner, modified } as D;
  };
  const editor = new TextEditorPanel<D>(dialog, 'parts/yaml', {
    title: `${name} as YAML`,
    text: stringify(withoutDefaults({ ...definition, owner: '', modified: '' }), { lineWidth: 0 }),
    handlers: (self) => ({
      END() {
        try {
          self.close(read(self.text));
        } catch (error) {
          const [, line] = /\bline (\d+)/i.exec(messageOf(error)) ?? [];
          if (line) self.focusLine(Number(line) - 1);
          throw error;
        }
      },
    }),
  });
  return dialog.show(editor);
}

const withoutDefaults = (definition: Definition): Holder =>
  Object.fromEntries(
    Object.entries(definition).filter(
      ([name, value]) => value !== '' && !(name === 'security' && value === 'public'),
    ),
  );
