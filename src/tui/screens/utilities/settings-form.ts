import * as z from 'zod/mini';
import { blamingField, itemAt, KinsetError } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import { checkOutputPath } from '../../../core/output-file';
import { sentence } from '../../../core/wording';
import { describeIssue } from '../../../core/yaml-file';
import type { UtilityRequest } from '../../../engines/utilities/utility-request';
import type { FormFields } from '../../dialog/form-fields';
import { submitJob } from '../jobs/job-panel';
import type { Holder } from '../parts/part-form';
import type { Workspace } from '../workspace/workspace';

/** A form's values as settings. Blank fields are left out, and a fault puts the cursor in its field. */
export function settingsIn<Schema extends z.ZodMiniObject>(schema: Schema, values: Holder): z.infer<Schema> {
  const { data, error } = schema.safeParse(
    Object.fromEntries(
      Object.entries(values).filter(([name, value]) => name in schema.shape && value !== undefined),
    ),
  );
  if (error)
    throw new KinsetError(sentence(describeIssue(itemAt(error.issues, 0))), {
      field: String(error.issues[0]?.path[0]),
    });
  return data;
}

export function outputIn(fields: FormFields): Pick<UtilityRequest, 'output' | 'replace'> {
  return {
    output: fields.text('output') === '' ? undefined : typedPath(fields.text('output')),
    replace: fields.isOn('replace'),
  };
}

export function submitUtility(
  workspace: Workspace,
  fields: FormFields,
  request: UtilityRequest,
): Promise<undefined> {
  const { output, replace = false } = request;
  if (output === undefined) throw new KinsetError('Name the file to write.', { field: 'output' });
  blamingField('output', () => checkOutputPath(output, replace));
  return submitJob(workspace, fields, request);
}
