import { KinsetError } from '../../../core/errors';
import { counted, grouped } from '../../../core/wording';
import type { ArchiveReport } from '../../../engines/archive/archive-report';
import {
  USUAL_BATCH,
  type ArchiveRequest,
  type DeleteRequest,
  type Pacing,
} from '../../../engines/archive/archive-request';
import { openTarget, type Target } from '../../../engines/connections/connections';
import { runProcess } from '../../../engines/jobs/processes';
import type { Dialog } from '../../dialog/dialog';
import type { FormFields } from '../../dialog/form-fields';
import { showForm } from '../../dialog/form-panel';
import type { Workspace } from '../workspace/workspace';

// What the panels that delete share.

export function pacingIn(values: FormFields['all'], usual = USUAL_BATCH): Pacing {
  const [commitEvery, pause, timeLimit, discardLimit] = [
    'commitEvery',
    'pause',
    'timeLimit',
    'discardLimit',
  ].map((name) => Number(values[name]) || undefined);
  return {
    commitEvery: commitEvery === usual ? undefined : commitEvery,
    pause,
    timeLimit,
    discardLimit,
    lockTables: values.lockTables === true,
  };
}

export async function checkWritable(
  { openOptions }: Workspace,
  fields: FormFields,
  database: Target,
): Promise<void> {
  if (openOptions.readOnlyReason) throw new KinsetError(openOptions.readOnlyReason);
  const { source, isProduction } = await openTarget(database, openOptions);
  await source.close();
  if (isProduction && !fields.isOn('allowProduction'))
    throw new KinsetError(
      `${source.name} is marked as production. Y beside Allow production permits changes.`,
      {
        field: 'allowProduction',
      },
    );
}

/** Shows what a dry run would delete, and has the user type the word. */
export async function confirmDeletion(
  workspace: Workspace,
  fields: FormFields,
  trial: ArchiveRequest | DeleteRequest,
): Promise<boolean> {
  const { dialog, openOptions } = workspace;
  await checkWritable(workspace, fields, trial.database);
  const { report } = await runProcess(trial, { askPassword: openOptions.askPassword }, dialog.task);
  const { tables, selected, warnings, source } = report as ArchiveReport;
  if (selected === 0) throw new KinsetError('There is no row to delete.');
  const counts = tables.flatMap(({ name, selected: rows }) => (rows > 0 ? `${name} ${grouped(rows)}` : []));
  return typedConfirmation(
    dialog,
    `${counted(selected, 'row')} will be deleted from ${source}, once the archive is verified: ${counts.join(', ')}. ${warnings.join(' ')}`,
  );
}

export async function typedConfirmation(dialog: Dialog, intro: string): Promise<boolean> {
  const isConfirmed = await showForm(dialog, 'archive/confirm', {
    intro,
    startsIn: 'answer',
    submit(answers) {
      if (answers.text('answer').toUpperCase() === 'DELETE') return true;
      throw new KinsetError('Type the word DELETE, or press F3 to keep the rows.', { field: 'answer' });
    },
  });
  return isConfirmed === true;
}
