import { blamingField } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import { readJobFile } from '../../../engines/records/job/job-file';
import type { PostRequest } from '../../../engines/records/job/post-request';
import type { FormFields } from '../../dialog/form-fields';
import { showForm } from '../../dialog/form-panel';
import { JobPanel, showCommand, startJob } from '../jobs/job-panel';
import type { Workspace } from '../workspace/workspace';
import { showTrial } from './trial';

function requestFrom(fields: FormFields): PostRequest {
  const address = typedPath(fields.text('job'));
  blamingField('job', () => readJobFile(address));
  return { kind: 'post', database: { address } };
}

export async function postForm(workspace: Workspace): Promise<void> {
  const { dialog } = workspace;
  await showForm(dialog, 'migration/post', {
    values: { job: workspace.recent.job },
    startsIn: 'job',
    async submit(fields) {
      const id = await startJob(workspace, { request: requestFrom(fields) });
      fields.remember();
      await dialog.show(new JobPanel(workspace, id));
      return undefined;
    },
    handlers: ({ fields }) => ({
      COUNT: () => showTrial(workspace, { ...requestFrom(fields), dryRun: true }),
      SHOW: () => showCommand(dialog, requestFrom(fields)),
    }),
  });
}
