import { typedPath } from '../../../core/locations';
import type { DeleteRequest } from '../../../engines/archive/archive-request';
import { storableTarget } from '../../../engines/connections/connections';
import type { FormFields } from '../../dialog/form-fields';
import { showForm } from '../../dialog/form-panel';
import { showCommand, submitJob } from '../jobs/job-panel';
import type { Workspace } from '../workspace/workspace';
import { confirmDeletion, pacingIn } from './deleting';

export async function deleteForm(workspace: Workspace): Promise<void> {
  const { dialog, recent } = workspace;
  const requestFrom = (fields: FormFields): DeleteRequest => ({
    kind: 'delete',
    file: typedPath(fields.text('file')),
    database: storableTarget(workspace.opened.target),
    keep: fields
      .text('keep')
      .split(',')
      .map((name) => name.trim())
      .filter(Boolean),
    ...pacingIn(fields),
  });
  await showForm(dialog, 'archive/delete', {
    values: { file: recent.archive },
    startsIn: 'file',
    async submit(fields) {
      const request = requestFrom(fields);
      if (!(await confirmDeletion(workspace, fields, request))) return undefined;
      return submitJob(workspace, fields, request);
    },
    handlers: ({ fields }) => ({
      SHOW: () => showCommand(dialog, requestFrom(fields), fields.isOn('allowProduction')),
    }),
  });
}
