import { blamingField } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import { asExtract } from '../../../engines/archive/archive';
import { checkArchiveOutput } from '../../../engines/archive/archive-checks';
import type { ArchiveRequest } from '../../../engines/archive/archive-request';
import type { FormFields } from '../../dialog/form-fields';
import { showForm } from '../../dialog/form-panel';
import { showCommand, submitJob } from '../jobs/job-panel';
import { showTrial } from '../migration/trial';
import type { Workspace } from '../workspace/workspace';
import { RowChoice } from './choice';

export async function subsetForm(workspace: Workspace): Promise<void> {
  const { dialog, recent } = workspace;
  const choice = new RowChoice(workspace);
  const requestFrom = async (fields: FormFields): Promise<ArchiveRequest | undefined> => {
    const [subset, output] = [await choice.selection(fields), fields.text('output')];
    return (
      subset && {
        kind: 'archive',
        database: { address: typedPath(fields.text('file')) },
        subset,
        output: output ? typedPath(output) : undefined,
      }
    );
  };
  await showForm(dialog, 'archive/subset', {
    values: { file: recent.archive },
    startsIn: recent.archive === undefined ? 'file' : 'start',
    async submit(fields) {
      const request = await requestFrom(fields);
      if (!request) return undefined;
      asExtract(request);
      blamingField('output', () => checkArchiveOutput(request));
      return submitJob(workspace, fields, request);
    },
    handlers: ({ fields }) => ({
      ...choice.handlers(fields),
      async COUNT() {
        const request = await requestFrom(fields);
        if (request) await showTrial(workspace, { ...request, output: undefined });
      },
      async SHOW() {
        const request = await requestFrom(fields);
        return request && showCommand(dialog, request);
      },
    }),
  });
}
