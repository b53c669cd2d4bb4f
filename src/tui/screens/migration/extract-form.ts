import { blamingField, KinsetError } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import { planOf, type Plan } from '../../../engines/definitions/plan';
import { newControlPath } from '../../../engines/jobs/jobs';
import {
  bindFiles,
  checkExtractOutput,
  definitionFor,
  prepareExtract,
} from '../../../engines/subset/extract';
import type { ExtractRequest } from '../../../engines/subset/extract-request';
import { MaskedExtract } from '../../../engines/subset/masked-extract';
import type { FormFields } from '../../dialog/form-fields';
import { showForm } from '../../dialog/form-panel';
import { showAbout } from '../definitions/path-list';
import { pointAndShoot } from '../definitions/point';
import { JobPanel, showCommand, startJob } from '../jobs/job-panel';
import { ProcessMaps } from '../maps/process-maps';
import type { Workspace } from '../workspace/workspace';
import { selectionIn } from './selection';
import { showTrial } from './trial';

async function requestFrom(
  workspace: Workspace,
  fields: FormFields,
  withVariables = true,
): Promise<ExtractRequest | undefined> {
  const selection = await selectionIn(workspace, fields, withVariables);
  const [rowList, output] = ['rowList', 'output'].map((field) => fields.text(field) || undefined);
  return (
    selection && {
      kind: 'extract',
      ...selection,
      rowList: rowList && typedPath(rowList),
      withCriteria: fields.text('rowListUse') === 'B',
      output: output && typedPath(output),
      replace: fields.isOn('replace'),
    }
  );
}

export async function extractForm(workspace: Workspace, definition?: string): Promise<void> {
  const { dialog, recent } = workspace;
  const maps = new ProcessMaps(workspace);
  const mappedRequest = async (fields: FormFields): Promise<ExtractRequest | undefined> => {
    const settings = await maps.settings(fields);
    const request = settings === false ? undefined : await requestFrom(workspace, fields);
    return request && { ...request, maps: settings || undefined };
  };
  const planFrom = async (fields: FormFields): Promise<Plan | undefined> => {
    const request = await requestFrom(workspace, fields, false);
    const catalog = await workspace.freshCatalog();
    return request && planOf(catalog, definitionFor(catalog, request));
  };
  await showForm(dialog, 'migration/extract', {
    values: {
      ...(definition === undefined ? {} : { definition, start: '', where: '' }),
      output: recent.file,
    },
    startsIn: definition === undefined ? 'definition' : 'output',
    async submit(fields) {
      if (fields.text('output') === '')
        throw new KinsetError('Name the file to write. COUNT says how many rows it would get.', {
          field: 'output',
        });
      const request = await mappedRequest(fields);
      if (!request) return undefined;
      blamingField('output', () => checkExtractOutput(request));
      workspace.source.refreshCatalog();
      const { source } = workspace;
      const unbind = await bindFiles(source, request);
      const { plan } = await prepareExtract(source, request).finally(unbind);
      if (request.maps) {
        const blueprint = await source.blueprint(plan.tables.map(({ table }) => table));
        if (
          !(await maps.review(
            new MaskedExtract(request).plan(source, plan, blueprint, undefined, dialog.task),
          ))
        )
          return undefined;
      }
      const id = await startJob(workspace, {
        request: { ...request, control: request.maps && newControlPath() },
      });
      fields.remember();
      recent.file = request.output;
      await dialog.show(new JobPanel(workspace, id));
      return undefined;
    },
    handlers: ({ fields }) => ({
      ...maps.handlers(fields, async () => {
        const plan = await planFrom(fields);
        return plan && { tables: plan.tables.map(({ table }) => table.label), purpose: 'file' };
      }),
      async COUNT() {
        const request = await mappedRequest(fields);
        if (request) await showTrial(workspace, { ...request, output: undefined });
      },
      async SHOW(operands) {
        if (operands.keyword('CMD') ?? operands.isEmpty) {
          const request = await mappedRequest(fields);
          return request && showCommand(dialog, request);
        }
        const plan = await planFrom(fields);
        return plan && showAbout(dialog, plan, operands);
      },
      async POINT() {
        const plan = await planFrom(fields);
        if (plan)
          fields.set(
            'rowList',
            (await pointAndShoot(workspace, plan, fields.text('rowList') || plan.definition.rowList)) ??
              fields.text('rowList'),
          );
      },
      async DEFINE() {
        if (fields.text('definition') === '')
          throw new KinsetError('Name the access definition to edit or make.', { field: 'definition' });
        await (
          await import('../definitions/definitions-menu')
        ).editAccess(workspace, fields.text('definition'));
      },
    }),
  });
}
