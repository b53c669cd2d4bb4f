import { blamingField, KinsetError } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import { asExtract, checkArchiveOutput, checkArchivePlan } from '../../../engines/archive/archive';
import type { ArchiveRequest } from '../../../engines/archive/archive-request';
import { retainedUntil } from '../../../engines/archive/retention';
import { bindFiles, prepareExtract } from '../../../engines/subset/extract';
import type { FormFields } from '../../dialog/form-fields';
import { showForm } from '../../dialog/form-panel';
import { showCommand, submitJob } from '../jobs/job-panel';
import { selectionIn } from '../migration/selection';
import { showTrial } from '../migration/trial';
import type { Workspace } from '../workspace/workspace';
import { confirmDeletion, pacingIn } from './deleting';

const DELETIONS = { Y: 'now', D: 'later', N: undefined } as const;

export async function archiveForm(workspace: Workspace): Promise<void> {
  const { dialog, recent } = workspace;
  const requestFrom = async (fields: FormFields): Promise<ArchiveRequest | undefined> => {
    const selection = await selectionIn(workspace, fields);
    const [output, group, description] = ['output', 'group', 'description'].map(
      (name) => fields.text(name) || undefined,
    );
    return (
      selection && {
        ...{ kind: 'archive', ...selection, ...pacingIn(fields), group, description },
        output: output && typedPath(output),
        deletion: DELETIONS[fields.text('deletion') as keyof typeof DELETIONS],
        rowLimit: fields.number('rowLimit'),
        retain: fields.text('retain') || undefined,
      }
    );
  };
  await showForm(dialog, 'archive/archive', {
    values: recent.archiving ?? {},
    startsIn: recent.archiving ? 'deletion' : 'definition',
    async submit(fields) {
      if (fields.text('output') === '')
        throw new KinsetError('Name the file to write. COUNT says how many rows it would get.', {
          field: 'output',
        });
      const request = await requestFrom(fields);
      if (!request) return undefined;
      blamingField('output', () => checkArchiveOutput(request));
      retainedUntil(request.retain ?? '');
      const { source } = workspace;
      source.refreshCatalog();
      const unbind = await bindFiles(source, asExtract(request));
      checkArchivePlan(request, (await prepareExtract(source, asExtract(request)).finally(unbind)).plan);
      if (
        request.deletion === 'now' &&
        !(await confirmDeletion(workspace, fields, { ...request, output: undefined }))
      )
        return undefined;
      recent.archive = request.output;
      return submitJob(workspace, fields, request);
    },
    handlers: ({ fields }) => ({
      async COUNT() {
        const request = await requestFrom(fields);
        if (request) await showTrial(workspace, { ...request, output: undefined });
      },
      async SHOW() {
        const request = await requestFrom(fields);
        return request && showCommand(dialog, request, fields.isOn('allowProduction'));
      },
    }),
  });
}
