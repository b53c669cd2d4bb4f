import {
  fullName,
  type KeyDefinition,
  type RelationshipDefinition,
} from '../../../directory/definition-schemas';
import { definitionNamed } from '../../../directory/definitions';
import { makeGeneric } from '../../../engines/definitions/keys-and-relationships';
import type { Dialog } from '../../dialog/dialog';
import { showForm } from '../../dialog/form-panel';

/** Makes a saved key or relationship fit tables of its names in any schema. Returns whether it did. */
export async function genericForm(
  dialog: Dialog,
  definition: KeyDefinition | RelationshipDefinition,
): Promise<boolean> {
  const stored = definitionNamed(definition.kind, fullName(definition));
  const done = await showForm(dialog, 'definitions/generic', {
    submit(fields) {
      dialog.say(`Saved ${makeGeneric(stored, fields.isOn('keep')).name}.`);
      return true;
    },
  });
  return done ?? false;
}
