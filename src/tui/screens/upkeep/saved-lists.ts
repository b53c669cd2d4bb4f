import * as z from 'zod/mini';
import { counted } from '../../../core/wording';
import { SCHEMAS, type Definition } from '../../../directory/definition-schemas';
import { definitionNamed, type Stored } from '../../../directory/definitions';
import { makeShadows } from '../../../engines/upkeep/objects';
import type { Dialog } from '../../dialog/dialog';
import { confirm } from '../../dialog/text-panel';
import { objectList } from '../definitions/object-list';
import { askNewName, saveAsking } from '../definitions/saving';
import { editPart, type Holder } from '../parts/part-form';
import { settingsIn } from '../utilities/settings-form';
import type { Workspace } from '../workspace/workspace';
import { withServer } from './server-lists';
import { PROCEDURE_SHAPES } from './utility-script';

/** A list whose definitions are each one form. */
function formList(
  dialog: Dialog,
  kind: 'procedure' | 'catalog-map',
  blank: Holder,
  run?: (stored: Stored) => Promise<void>,
): Promise<void> {
  const edit = async (definition: Holder, revision?: number): Promise<void> => {
    let changed: Definition | undefined;
    const take = (values: Holder): void =>
      void (changed = settingsIn(SCHEMAS[kind] as z.ZodMiniObject, values) as Definition);
    if (
      (await editPart(
        dialog,
        `upkeep/${kind === 'procedure' ? 'saved-procedure' : kind}`,
        String(definition.name),
        definition,
        { ...PROCEDURE_SHAPES, lists: ['codes', ...PROCEDURE_SHAPES.lists] },
        take,
      )) &&
      changed
    )
      await saveAsking(dialog, changed, revision);
  };
  return objectList(dialog, {
    ...{ kind, pattern: '', ...(run && { run }) },
    open: ({ definition, revision }) => edit(definition, revision),
    async create(typed) {
      const name = await askNewName(dialog, kind, typed);
      if (name !== undefined) await edit({ kind, name, ...blank });
    },
  });
}

export const procedureList = (dialog: Dialog): Promise<void> => formList(dialog, 'procedure', {});

export function catalogMapList(workspace: Workspace): Promise<void> {
  const { dialog } = workspace;
  const make = async ({ name }: Stored): Promise<void> => {
    if (
      !(await confirm(
        dialog,
        'Make its shadows?',
        `The tables that ${name} names are made in ${workspace.opened.name}, or emptied, and filled from the catalog.`,
      ))
    )
      return;
    await withServer(workspace, async (source) =>
      dialog.say(
        `The shadows have ${counted(await makeShadows(source, definitionNamed('catalog-map', name).definition), 'row')}.`,
      ),
    );
  };
  return formList(dialog, 'catalog-map', { tables: '=', indexes: '=' }, make);
}
