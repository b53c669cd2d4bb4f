import { inField } from '../../../core/errors';
import type { AccessDefinition, Variable } from '../../../directory/definition-schemas';
import { changeObstacle, saveDefinition, type Stored } from '../../../directory/definitions';
import { storableTarget } from '../../../engines/connections/connections';
import type { ExtractRequest } from '../../../engines/subset/extract-request';
import type { Dialog } from '../../dialog/dialog';
import type { FormFields } from '../../dialog/form-fields';
import { showForm } from '../../dialog/form-panel';
import { chooseDefinition, tableInField } from '../definitions/choosing';
import type { Workspace } from '../workspace/workspace';

// The fields that the extract and archive panels share: which rows to take.

export async function askValues(
  dialog: Dialog,
  variables: readonly Variable[],
): Promise<Record<string, string> | undefined> {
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
    submit: (fields) => Object.fromEntries(variables.map(({ name }) => [name, fields.text(`:${name}`)])),
  });
}

/** A value for a variable that has no default becomes its default. */
async function askVariables(
  dialog: Dialog,
  { definition, revision }: Stored<AccessDefinition>,
): Promise<Record<string, string> | undefined> {
  const values = await askValues(dialog, definition.variables);
  const variables = definition.variables.map((each) => ({
    ...each,
    default: each.default || (values?.[each.name] ?? ''),
  }));
  if (values && definition.variables.some((each) => !each.default) && !changeObstacle(definition))
    saveDefinition({ ...definition, variables }, { replaces: revision });
  return values;
}

/** Nothing if the user leaves a list or a prompt without an answer. */
export async function selectionIn(
  workspace: Workspace,
  fields: FormFields,
  withVariables = true,
  local?: AccessDefinition,
): Promise<
  | Pick<ExtractRequest, 'database' | 'definition' | 'localDefinition' | 'start' | 'where' | 'variables'>
  | undefined
> {
  const { dialog } = workspace;
  const [name, start, where] = ['definition', 'start', 'where'].map(
    (field) => fields.text(field) || undefined,
  );
  const byDefinition = name !== undefined;
  const stored =
    byDefinition && !local
      ? await chooseDefinition(dialog, 'access', name).catch((error: unknown) =>
          Promise.reject(inField('definition', error) as Error),
        )
      : undefined;
  if (stored) fields.set('definition', stored.name);
  const table =
    !byDefinition || start !== undefined
      ? await tableInField(dialog, await workspace.freshCatalog(), fields, 'start')
      : undefined;
  const variables =
    stored && withVariables
      ? await askVariables(dialog, stored)
      : await askValues(dialog, local?.variables ?? []);
  if ((byDefinition ? !stored && !local : !table) || !variables) return undefined;
  return {
    database: storableTarget(workspace.opened.target),
    ...{ definition: stored?.name, localDefinition: local, start: table?.label, where, variables },
  };
}
