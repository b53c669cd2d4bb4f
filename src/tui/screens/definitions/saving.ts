import { KinsetError } from '../../../core/errors';
import {
  essentials,
  fullName,
  KIND_NAMES,
  type Definition,
  type Kind,
} from '../../../directory/definition-schemas';
import {
  checkName,
  deleteDefinition,
  findDefinition,
  saveDefinition,
  WouldReplace,
  type Stored,
} from '../../../directory/definitions';
import { SECURITY } from '../../../directory/schema-parts';
import type { Dialog } from '../../dialog/dialog';
import { showForm } from '../../dialog/form-panel';
import { confirm } from '../../dialog/text-panel';

/** The name of a definition that a process uses without saving it. */
export const LOCAL = 'LOCAL';

/** A name that came with the command is only checked. */
export function askNewName(
  dialog: Dialog,
  kind: Kind,
  typed: string | undefined,
): Promise<string | undefined> {
  return showForm(dialog, 'definitions/new-name', {
    title: `New ${KIND_NAMES[kind]}`,
    values: { name: typed },
    submitsAtOnce: typed !== undefined,
    submit(fields) {
      if (findDefinition(kind, fields.text('name')))
        throw new KinsetError(`${fields.text('name')} exists already.`, { field: 'name' });
      return checkName(fields.text('name'));
    },
  });
}

/** Asks before it replaces another definition, or somebody else's changes. Nothing means that the user declined. */
export async function saveAsking<D extends Definition>(
  dialog: Dialog,
  definition: D,
  revision: number | undefined,
): Promise<Stored<D> | undefined> {
  let saved;
  try {
    saved = saveDefinition(definition, { replaces: revision });
  } catch (error) {
    if (!(error instanceof WouldReplace)) throw error;
    if (!(await confirm(dialog, 'Replace it?', `${error.message} Saving replaces it.`))) return undefined;
    saved = saveDefinition(definition, { replaces: 'any' });
  }
  dialog.say(`Saved the ${KIND_NAMES[definition.kind]} ${saved.name}.`);
  return saved;
}

/** A definition that is being edited, and what it was when it was last saved. */
export class Draft<D extends Definition> {
  private saved: { name: string; revision: number; text: string } | undefined;

  constructor(
    private readonly dialog: Dialog,
    public definition: D,
    revision?: number,
  ) {
    if (revision !== undefined) this.markSaved(revision);
  }

  private markSaved(revision: number): void {
    this.saved = {
      name: fullName(this.definition),
      revision,
      text: JSON.stringify(essentials(this.definition)),
    };
  }

  get revision(): number | undefined {
    return this.saved?.name === fullName(this.definition) ? this.saved.revision : undefined;
  }

  get isChanged(): boolean {
    return this.saved?.text !== JSON.stringify(essentials(this.definition));
  }

  /** Returns whether it is saved. With `renames`, a new name takes the place of the old one. */
  async save(renames = false): Promise<boolean> {
    if (!this.isChanged) return true;
    const stored = await saveAsking(this.dialog, this.definition, this.revision);
    if (!stored) return false;
    if (renames && this.saved && this.saved.name.toLowerCase() !== stored.name.toLowerCase())
      deleteDefinition(this.definition.kind, this.saved.name);
    Object.assign(this.definition, stored.definition);
    this.markSaved(stored.revision);
    return true;
  }

  /** What saving does when nothing is left in it. Returns whether the editor may close. */
  saveEmpty(what: string): Promise<boolean> {
    return this.delete(
      `has no ${what} left, so saving deletes it`,
      `Nothing was saved, since it has no ${what}.`,
    );
  }

  /** Returns whether it is gone. */
  async delete(why = 'will leave the directory', ifUnsaved = 'Nothing was saved.'): Promise<boolean> {
    const { dialog, saved, definition } = this;
    if (!saved) dialog.say(ifUnsaved);
    else if (!(await confirm(dialog, 'Delete it?', `${saved.name} ${why}.`))) return false;
    else {
      deleteDefinition(definition.kind, saved.name);
      dialog.say(`Deleted the ${KIND_NAMES[definition.kind]} ${saved.name}.`);
    }
    return true;
  }
}

/** Changes the definition that it is given, and returns whether the user went through with it. */
export async function editAttributes(dialog: Dialog, definition: Definition): Promise<boolean> {
  const { description, security, owner, modified } = definition;
  const done = await showForm(dialog, 'definitions/attributes', {
    title: `Attributes of ${fullName(definition)}`,
    intro: owner ? `It belongs to ${owner}, and was saved at ${modified}.` : 'It is not saved yet.',
    values: { description, security },
    submit(fields) {
      const level = SECURITY.find((each) => each === fields.text('security'));
      if (!level) throw new KinsetError('Choose a level of security.', { field: 'security' });
      Object.assign(definition, { description: fields.text('description'), security: level });
      return true;
    },
  });
  return done ?? false;
}
