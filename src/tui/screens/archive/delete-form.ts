import { KinsetError } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import { grouped } from '../../../core/wording';
import type { DeleteRequest } from '../../../engines/archive/archive-request';
import { keyRating, methodIn } from '../../../engines/archive/delete-checks';
import { marksIn, rowsIn } from '../../../engines/archive/marks';
import { withOverrides } from '../../../engines/archive/overrides';
import { actionPlan } from '../../../engines/archive/stored-actions';
import { storableTarget } from '../../../engines/connections/connections';
import { destinationOf } from '../../../engines/create/destination-names';
import { Pairing } from '../../../engines/insert/pairing';
import { withExtract } from '../../../sources/extract/extract-file';
import { yesOrNo } from '../../dialog/cell-input';
import type { Dialog } from '../../dialog/dialog';
import type { FormFields } from '../../dialog/form-fields';
import { showForm } from '../../dialog/form-panel';
import { ListPanel } from '../../dialog/list-panel';
import { showCommand, submitJob } from '../jobs/job-panel';
import type { Workspace } from '../workspace/workspace';
import { approvedActions } from './actions';
import { confirmDeletion, pacingIn } from './deleting';

interface Listed {
  name: string;
  rows: number;
  index: string;
  deletes: boolean;
  method: string;
}

async function tablesIn(workspace: Workspace, path: string): Promise<Listed[]> {
  const catalog = await workspace.freshCatalog();
  return withExtract(path, (file) =>
    Array.from(marksIn(file), ([from, ranges]) => {
      const to = destinationOf(file, from, catalog);
      const index = to
        ? keyRating(to, new Pairing(file, from, to, 'update', workspace.source, catalog).key)
        : 'UNKNOWN';
      return { name: from.label, rows: rowsIn(ranges), index, deletes: true, method: '' };
    }),
  );
}

function editTables(dialog: Dialog, items: Listed[]): Promise<unknown> {
  return dialog.show(
    new ListPanel<Listed, true>(dialog, 'archive/delete-tables', {
      items,
      cells: ({ name, rows, index, deletes, method }) => ({
        name,
        rows: grouped(rows),
        index,
        deletes: deletes ? 'Y' : 'N',
        method,
      }),
      edit(item, column, text) {
        if (column === 'deletes') item.deletes = yesOrNo(text);
        else {
          if (text !== '') methodIn(text, item.name);
          item.method = text;
        }
      },
      submit: (list) => list.close(true),
    }),
  );
}

export async function deleteForm(workspace: Workspace, file = workspace.recent.archive): Promise<void> {
  const { dialog } = workspace;
  const tables = new Map<string, Listed[]>();
  const requestFrom = (fields: FormFields): DeleteRequest => {
    const path = typedPath(fields.text('file'));
    const own = tables.get(path) ?? [];
    const request: DeleteRequest = {
      ...{
        kind: 'delete',
        file: path,
        database: storableTarget(workspace.opened.target),
        ...pacingIn(fields.all),
      },
      keep: own.flatMap(({ name, deletes }) => (deletes ? [] : name)),
      methods: Object.fromEntries(own.flatMap(({ name, method }) => (method ? [[name, method]] : []))),
      detailed: fields.isOn('detailed'),
    };
    return withOverrides(request, fields.text('overrides') ? typedPath(fields.text('overrides')) : undefined);
  };
  const showTables = async (fields: FormFields): Promise<void> => {
    if (fields.text('file') === '') throw new KinsetError('Name the archive first.', { field: 'file' });
    const path = typedPath(fields.text('file'));
    const items = tables.get(path) ?? (await tablesIn(workspace, path));
    await editTables(dialog, items);
    tables.set(path, items);
  };
  await showForm(dialog, 'archive/delete', {
    values: { file },
    startsIn: 'file',
    async submit(fields) {
      const request = requestFrom(fields);
      const approved = await approvedActions(dialog, () =>
        withExtract(request.file, (opened) => actionPlan(opened, 'DEL', { choice: undefined })),
      );
      if (!approved || !(await confirmDeletion(workspace, fields, request))) return undefined;
      return submitJob(workspace, fields, { ...request, ...approved });
    },
    handlers: ({ fields }) => ({
      TABLES: () => showTables(fields),
      SHOW: (operands) =>
        operands.keyword('INDexes')
          ? showTables(fields)
          : showCommand(dialog, requestFrom(fields), fields.isOn('allowProduction')),
    }),
  });
}
