import { KinsetError } from '../../../core/errors';
import { listed } from '../../../core/wording';
import { checkName, findDefinition } from '../../../directory/definitions';
import { checkLegacyName, defineLegacyTables, newLegacyTable } from '../../../engines/legacy/define';
import type { Dialog } from '../../dialog/dialog';
import { showForm } from '../../dialog/form-panel';
import { objectList } from '../definitions/object-list';
import { saveAsking } from '../definitions/saving';
import type { Workspace } from '../workspace/workspace';
import { LegacyEditor } from './legacy-editor';
import { readingForm } from './reading-form';

async function create(dialog: Dialog, given: string | undefined): Promise<void> {
  const name = await showForm(dialog, 'records/legacy-name', {
    values: { name: given },
    submitsAtOnce: given !== undefined,
    submit(fields) {
      const typed = checkLegacyName(checkName(fields.text('name')));
      if (findDefinition('legacy', typed))
        throw new KinsetError(`There is a legacy table ${typed} already.`, { field: 'name' });
      return typed;
    },
  });
  if (name === undefined) return;
  const made = await readingForm(dialog, {
    title: `New legacy table ${name}`,
    intro: 'Name its usual file and its copybooks; with neither, you type the fields. LAYOUT checks them.',
    file: '',
    options: {},
    submit: async (file, options) =>
      file === '' && !options.layout
        ? [{ ...newLegacyTable(name), reading: options }]
        : defineLegacyTables(name, file, options),
  });
  const [sole, other] = made ?? [];
  if (sole && !other) return new LegacyEditor(dialog, sole, undefined).run();
  const saved: string[] = [];
  for (const definition of made ?? [])
    saved.push(...[(await saveAsking(dialog, definition, undefined))?.name ?? []].flat());
  if (saved.length > 0) dialog.say(`Saved ${listed(saved)}.`);
}

export async function legacyTableList(workspace: Workspace): Promise<void> {
  const { dialog } = workspace;
  await objectList(dialog, {
    kind: 'legacy',
    pattern: '',
    open: ({ definition, revision }) =>
      definition.kind === 'legacy' ? new LegacyEditor(dialog, definition, revision).run() : Promise.resolve(),
    create: (name) => create(dialog, name),
  });
  await workspace.meetLegacyTables();
}
