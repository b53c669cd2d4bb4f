import { KinsetError } from '../../../core/errors';
import { KIND_NAMES } from '../../../directory/definition-schemas';
import { checkName, definitionNamed, findDefinition } from '../../../directory/definitions';
import type { TableMap } from '../../../directory/map-schemas';
import { showForm } from '../../dialog/form-panel';
import { chooseDefinition, wantsList } from '../definitions/choosing';
import { objectList } from '../definitions/object-list';
import { LOCAL } from '../definitions/saving';
import type { Workspace } from '../workspace/workspace';
import { editColumnMap } from './column-maps';
import { targetIn, withBench } from './sides';
import { newTableMap, TableMapEditor } from './table-map-editor';

type Places = Pick<TableMap, 'file' | 'access' | 'database'>;

async function editTableMap(workspace: Workspace, name: string): Promise<void> {
  const { dialog } = workspace;
  const stored = findDefinition('table-map', checkName(name)) && definitionNamed('table-map', name);
  const edit = ({ file, access, database }: Places): Promise<true> =>
    withBench(workspace, { file, access, database: targetIn(database) }, async (bench) => {
      await new TableMapEditor(
        dialog,
        bench,
        Object.assign(stored?.definition ?? newTableMap(name), { file, access, database }),
        stored?.revision,
        false,
      ).run();
      return true as const;
    });
  try {
    if (stored) {
      await edit(stored.definition);
      return;
    }
  } catch (error) {
    if (!(error instanceof KinsetError)) throw error;
    dialog.warn(error.message);
  }
  await showForm(dialog, 'maps/table-sides', {
    title: `Tables of ${name}`,
    values: {
      file: stored?.definition.file,
      access: stored?.definition.access,
      database: stored?.definition.database,
    },
    async submit(fields) {
      const chosen =
        fields.text('access') === ''
          ? undefined
          : await chooseDefinition(dialog, 'access', fields.text('access'));
      if (fields.text('access') !== '' && !chosen) return undefined;
      return edit({
        file: targetIn(fields.text('file'))?.address ?? '',
        access: chosen?.name ?? '',
        database: targetIn(fields.text('database'))?.address ?? '',
      });
    },
  });
}

/** A known name is edited, a new one is made, and a blank or a pattern lists. */
export async function maps(workspace: Workspace, kind: 'column-map' | 'table-map'): Promise<void> {
  const { dialog } = workspace;
  const edit = (name: string): Promise<void> => {
    if (name.toUpperCase() === LOCAL)
      throw new KinsetError('LOCAL is what a map without a name is called. Choose another.', {
        field: 'name',
      });
    return kind === 'column-map' ? editColumnMap(workspace, name) : editTableMap(workspace, name);
  };
  const create = async (typed: string | undefined): Promise<void> => {
    const name =
      typed ??
      (await showForm(dialog, 'definitions/new-name', {
        title: `New ${KIND_NAMES[kind]}`,
        submit: (fields) => checkName(fields.text('name')),
      }));
    if (name !== undefined) await edit(name);
  };
  await showForm(dialog, `maps/name-${kind}`, {
    startsIn: 'name',
    async submit(fields) {
      const name = fields.text('name');
      await (wantsList(dialog, name)
        ? objectList(dialog, { kind, pattern: name, open: (stored) => edit(stored.name), create })
        : edit(name));
      return undefined;
    },
  });
}
