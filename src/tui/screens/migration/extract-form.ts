import { blamingField, inField, KinsetError } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import type { AccessDefinition } from '../../../directory/definition-schemas';
import { changeObstacle, saveDefinition, type Stored } from '../../../directory/definitions';
import { storableTarget } from '../../../engines/connections/connections';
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
import type { Dialog } from '../../dialog/dialog';
import type { FormFields } from '../../dialog/form-fields';
import { showForm } from '../../dialog/form-panel';
import { chooseDefinition, tableInField } from '../definitions/choosing';
import { showAbout } from '../definitions/path-list';
import { pointAndShoot } from '../definitions/point';
import { JobPanel, showCommand, startJob } from '../jobs/job-panel';
import { ProcessMaps } from '../maps/process-maps';
import type { Workspace } from '../workspace/workspace';
import { showTrial } from './trial';

/** A value for a variable that has no default becomes its default. */
async function askVariables(
  dialog: Dialog,
  { definition, revision }: Stored<AccessDefinition>,
): Promise<Record<string, string> | undefined> {
  const { variables } = definition;
  if (variables.length === 0) return {};
  return showForm(dialog, 'migration/variables', {
    fields: variables.map(({ name, prompt, default: usual }) => ({
      name: `:${name}`,
      label: prompt || `:${name}`,
      type: 'text',
      required: true,
      default: usual,
      help: `The value of :${name}, as SQL text. A string needs its quotes.`,
    })),
    submit(fields) {
      const answered = variables.map((variable) => ({
        ...variable,
        default: variable.default || fields.text(`:${variable.name}`),
      }));
      if (variables.some((variable) => !variable.default) && !changeObstacle(definition))
        saveDefinition({ ...definition, variables: answered }, { replaces: revision });
      return Object.fromEntries(variables.map(({ name }) => [name, fields.text(`:${name}`)]));
    },
  });
}

/** Nothing if the user leaves a list or a prompt without an answer. */
async function requestFrom(
  workspace: Workspace,
  fields: FormFields,
  withVariables = true,
): Promise<ExtractRequest | undefined> {
  const { dialog } = workspace;
  const [name, start, where, rowList, output] = ['definition', 'start', 'where', 'rowList', 'output'].map(
    (field) => fields.text(field) || undefined,
  );
  const byDefinition = name !== undefined;
  const stored = byDefinition
    ? await chooseDefinition(dialog, 'access', name).catch((error: unknown) =>
        Promise.reject(inField('definition', error) as Error),
      )
    : undefined;
  if (stored) fields.set('definition', stored.name);
  const table =
    !byDefinition || start !== undefined
      ? await tableInField(dialog, await workspace.freshCatalog(), fields, 'start')
      : undefined;
  const variables = stored && withVariables ? await askVariables(dialog, stored) : {};
  if ((byDefinition ? !stored : !table) || !variables) return undefined;
  return {
    kind: 'extract',
    database: storableTarget(workspace.opened.target),
    ...{ definition: stored?.name, start: table?.label, where, variables },
    rowList: rowList && typedPath(rowList),
    withCriteria: fields.text('rowListUse') === 'B',
    output: output && typedPath(output),
    replace: fields.isOn('replace'),
  };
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
