import { KinsetError } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import type { Search } from '../../../engines/archive/search';
import { storableTarget } from '../../../engines/connections/connections';
import type { InsertRequest } from '../../../engines/insert/insert-request';
import type { FormFields } from '../../dialog/form-fields';
import { showForm } from '../../dialog/form-panel';
import { showCommand, submitJob } from '../jobs/job-panel';
import { destinationIn, withFileAndDestination } from '../migration/destination';
import { showTrial } from '../migration/trial';
import type { Workspace } from '../workspace/workspace';

const MODES = { I: 'insert', U: 'update', B: 'both' } as const;

export async function restoreForm(
  workspace: Workspace,
  file: string | undefined,
  search?: Search,
): Promise<void> {
  const { dialog } = workspace;
  const requestFrom = async (fields: FormFields, mustWrite = false): Promise<InsertRequest | undefined> => {
    const [start, where] = ['start', 'where'].map((name) => fields.text(name) || undefined);
    if (where !== undefined && start === undefined)
      throw new KinsetError('Name the table that the condition is about.', { field: 'start' });
    const [database, create] = [await destinationIn(workspace, fields), fields.isOn('create')];
    if (!database) return undefined;
    const obstacle = await withFileAndDestination(
      workspace,
      fields,
      database,
      { creates: create, isTrial: true },
      (_file, _source, reason) => Promise.resolve(reason),
    );
    if (obstacle && mustWrite) throw new KinsetError(obstacle, { field: 'allowProduction' });
    return {
      ...{
        kind: 'insert',
        file: typedPath(fields.text('file')),
        database,
        create,
        restore: { start, where },
      },
      mode: MODES[fields.text('mode') as keyof typeof MODES],
    };
  };
  const { address, schema } = storableTarget(workspace.opened.target);
  await showForm(dialog, 'archive/restore', {
    values: { file, destination: address, schema, start: search?.table, where: search?.where },
    startsIn: file === undefined ? 'file' : 'start',
    async submit(fields) {
      const request = await requestFrom(fields, true);
      if (!request) return undefined;
      return submitJob(workspace, fields, request);
    },
    handlers: ({ fields }) => ({
      async COUNT() {
        const request = await requestFrom(fields);
        if (request) await showTrial(workspace, request);
      },
      async SHOW() {
        const request = await requestFrom(fields);
        return request && showCommand(dialog, request, fields.isOn('allowProduction'));
      },
    }),
  });
}
