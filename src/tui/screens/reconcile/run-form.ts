import * as z from 'zod/mini';
import { blamingField, itemAt, KinsetError } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import { sentence } from '../../../core/wording';
import { describeIssue } from '../../../core/yaml-file';
import { definitionAt, explainingFaults } from '../../../engines/definitions/definition-files';
import { ReconcileRun } from '../../../engines/reconcile/reconcile';
import { reconcileRequestSchema, type ReconcileRequest } from '../../../engines/reconcile/reconcile-request';
import { reconcileRequest, type RunSettings } from '../../../engines/reconcile/requests';
import { listIn, type FormFields } from '../../dialog/form-fields';
import { showForm } from '../../dialog/form-panel';
import { chooseDefinition, wantsList } from '../definitions/choosing';
import { showCommand, submitJob } from '../jobs/job-panel';
import { showTrial } from '../migration/trial';
import type { Workspace } from '../workspace/workspace';

export function requestFrom(
  workspace: Workspace,
  found: Parameters<typeof reconcileRequest>[0],
  settings: RunSettings,
): ReconcileRequest {
  const { sources, tables = {} } = found.definition;
  const needsDatabase = [
    ...sources.filter(({ history }) => !history),
    ...Object.values(tables).filter(({ values }) => !values),
  ].some(({ open }) => open === undefined);
  return reconcileRequest(found, { ...settings, database: needsDatabase ? workspace.target : undefined })
    .request;
}

export async function checkJob(workspace: Workspace, request: ReconcileRequest): Promise<void> {
  await explainingFaults(request.definition, request.file, () =>
    new ReconcileRun(request).check(() => workspace.openOptions, workspace.dialog.task),
  );
  workspace.dialog.say(`${request.definition.name} fits its sources.`);
}

export const pairsIn = (fields: FormFields, name: string): Record<string, string> =>
  Object.fromEntries(
    listIn(fields.text(name)).map((text) => {
      const [, own, value = ''] = /^([^=]+?) *= *(.*)$/s.exec(text) ?? [];
      if (own === undefined) throw new KinsetError(`${text} needs = and a value.`, { field: name });
      return [own, value];
    }),
  );

async function requestIn(workspace: Workspace, fields: FormFields): Promise<ReconcileRequest | undefined> {
  const typed = fields.text('job');
  const name = wantsList(workspace.dialog, typed)
    ? (await chooseDefinition(workspace.dialog, 'reconciliation', typed))?.name
    : typed;
  if (name === undefined) return undefined;
  fields.set('job', name);
  const [text, reports] = [
    (field: string): string | undefined => fields.text(field) || undefined,
    listIn(fields.text('reports').toLowerCase()),
  ];
  const { data, error } = z
    .omit(reconcileRequestSchema, { kind: true, definition: true, database: true })
    .safeParse({
      ...{
        cycle: text('cycle'),
        store: text('store'),
        keys: text('keys'),
        mode: text('mode'),
        order: text('order'),
        backOut: fields.isOn('backOut'),
      },
      ...{
        opens: listIn(fields.text('opens')),
        variables: pairsIn(fields, 'variables'),
        reports: reports.length > 0 ? reports : undefined,
      },
      ...{
        output: text('output') && typedPath(fields.text('output')),
        replace: fields.isOn('replace'),
        bypass: fields.isOn('bypass'),
      },
    });
  if (!data)
    throw new KinsetError(sentence(describeIssue(itemAt(error.issues, 0))), {
      field: String(error.issues[0]?.path[0]),
    });
  return requestFrom(
    workspace,
    blamingField('job', () => definitionAt('reconciliation', name)),
    data,
  );
}

export async function runForm(workspace: Workspace, name?: string): Promise<void> {
  const { dialog } = workspace;
  const withRequest =
    (fields: FormFields, work: (request: ReconcileRequest) => Promise<void>) => async () => {
      const request = await requestIn(workspace, fields);
      if (request) await work(request);
      return undefined;
    };
  await showForm(dialog, 'reconcile/run', {
    values: { job: name },
    startsIn: name === undefined ? 'job' : 'cycle',
    submit: (fields) =>
      withRequest(fields, async (request) => {
        await explainingFaults(request.definition, request.file, () => new ReconcileRun(request));
        await submitJob(workspace, fields, request);
      })(),
    handlers: ({ fields }) => ({
      CHECK: withRequest(fields, (request) => checkJob(workspace, request)),
      TRY: withRequest(fields, (request) => showTrial(workspace, request)),
      SHOW: withRequest(fields, (request) => showCommand(dialog, request)),
    }),
  });
}
