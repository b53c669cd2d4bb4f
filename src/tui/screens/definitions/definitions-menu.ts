import { blamingField, inField } from '../../../core/errors';
import { matchesPattern } from '../../../core/names';
import type { AccessDefinition, Definition } from '../../../directory/definition-schemas';
import { checkName, definitionNamed, findDefinition } from '../../../directory/definitions';
import { definitionFrom } from '../../../engines/definitions/access-paths';
import { changeStart, newAccessDefinition } from '../../../engines/definitions/access-tables';
import type { Mode } from '../../../engines/editor/session';
import { showForm } from '../../dialog/form-panel';
import { MenuPanel } from '../../dialog/menu-panel';
import { openByDefinition } from '../editor/open-definition';
import type { Workspace } from '../workspace/workspace';
import { AccessEditor } from './access-editor';
import { chooseDefinition, wantsList } from './choosing';
import { checkList, discoverList } from './discovery';
import { keyList } from './key-editor';
import { objectList } from './object-list';
import { relationshipList } from './relationship-editor';
import { askNewName } from './saving';
import { exportForm, importForm } from './transfer';

/** Opens the definition of a name, or starts one. Gives it if the user left it saved. */
export async function editAccess(
  workspace: Workspace,
  name: string,
  start = '',
): Promise<AccessDefinition | undefined> {
  checkName(name);
  const stored = findDefinition('access', name) && definitionNamed('access', name);
  const catalog = await workspace.freshCatalog();
  const fresh = (): AccessDefinition =>
    start === ''
      ? newAccessDefinition(name)
      : definitionFrom(
          catalog,
          name,
          blamingField('start', () => catalog.table(start)),
        );
  return new AccessEditor(workspace, catalog, stored?.definition ?? fresh(), stored?.revision).run();
}

function accessList(workspace: Workspace, pattern: string, start: string): Promise<void> {
  const { dialog } = workspace;
  return objectList(dialog, {
    kind: 'access',
    pattern,
    only: (definition: Definition) =>
      definition.kind === 'access' &&
      matchesPattern(definition.start || (definition.tables[0]?.name ?? ''), start),
    open: ({ name }) => editAccess(workspace, name).then(() => undefined),
    async create(typed) {
      const name = await askNewName(dialog, 'access', typed);
      if (name !== undefined) await editAccess(workspace, name);
    },
  });
}

export async function accessDefinitions(workspace: Workspace): Promise<void> {
  const { dialog } = workspace;
  await showForm(dialog, 'definitions/name-access', {
    startsIn: 'name',
    async submit(fields) {
      const name = fields.text('name');
      fields.remember();
      await (wantsList(dialog, name)
        ? accessList(workspace, name, fields.text('start'))
        : editAccess(workspace, name, fields.text('start')));
      return undefined;
    },
  });
}

/** Browses or edits by a saved definition, perhaps from another table or in another schema. */
export async function openAccess(
  workspace: Workspace,
  mode: Mode,
  name: string,
  { start = '', schema = '' } = {},
): Promise<void> {
  let stored = await chooseDefinition(workspace.dialog, 'access', name);
  if (stored?.definition.beginWith === 'definition')
    stored = (await editAccess(workspace, stored.name)) && definitionNamed('access', stored.name);
  if (!stored || workspace.dialog.isJumping) return;
  const definition = { ...structuredClone(stored.definition), schema: schema || stored.definition.schema };
  const catalog = await workspace.freshCatalog();
  try {
    if (start !== '') changeStart(catalog, definition, start);
  } catch (error) {
    throw inField('start', error);
  }
  await openByDefinition(workspace, mode, definition, stored);
}

export async function chooseDefinitionToOpen(workspace: Workspace, mode: Mode): Promise<void> {
  await showForm(workspace.dialog, 'definitions/open-access', {
    title: `${mode === 'edit' ? 'Edit' : 'Browse'} by access definition`,
    startsIn: 'name',
    async submit(fields) {
      fields.remember();
      await openAccess(workspace, mode, fields.text('name'), {
        start: fields.text('start'),
        schema: fields.text('schema'),
      }).catch((error: unknown) => {
        throw inField('name', error);
      });
      return undefined;
    },
  });
}

export async function definitionsMenu(workspace: Workspace): Promise<void> {
  const { dialog } = workspace;
  const menu = new MenuPanel(dialog, 'definitions/menu', {
    1: async () => keyList(dialog, await workspace.freshCatalog()),
    2: async () => relationshipList(workspace, await workspace.freshCatalog()),
    3: async () => (await import('../maps/map-menus')).maps(workspace, 'column-map'),
    4: async () => (await import('../maps/map-menus')).maps(workspace, 'table-map'),
    S: async () => (await import('../maps/scan-list')).scanDatabase(workspace),
    5: () => accessDefinitions(workspace),
    6: async () => (await import('../records/legacy-tables')).legacyTableList(workspace),
    D: () => discoverList(workspace),
    C: () => checkList(workspace),
    E: () => exportForm(dialog),
    I: () => importForm(workspace).then(() => workspace.meetLegacyTables()),
  });
  await dialog.show(menu);
}
