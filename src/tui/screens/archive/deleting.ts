import { KinsetError } from '../../../core/errors';
import { counted, grouped } from '../../../core/wording';
import type { ArchiveReport } from '../../../engines/archive/archive-report';
import {
  USUAL_BATCH,
  type ArchiveRequest,
  type DeleteRequest,
  type Pacing,
} from '../../../engines/archive/archive-request';
import { openTarget } from '../../../engines/connections/connections';
import { runProcess } from '../../../engines/jobs/processes';
import type { FormFields } from '../../dialog/form-fields';
import { showForm } from '../../dialog/form-panel';
import type { Workspace } from '../workspace/workspace';

// What the two panels that delete share.

export function pacingIn(fields: FormFields): Pacing {
  const commitEvery = fields.number('commitEvery');
  return {
    commitEvery: commitEvery === USUAL_BATCH ? undefined : commitEvery,
    pause: fields.number('pause'),
    timeLimit: fields.number('timeLimit'),
  };
}

/** Shows what a dry run would delete, and has the user type the word. */
export async function confirmDeletion(
  { dialog, openOptions }: Workspace,
  fields: FormFields,
  trial: ArchiveRequest | DeleteRequest,
): Promise<boolean> {
  if (openOptions.readOnlyReason) throw new KinsetError(openOptions.readOnlyReason);
  const { source, isProduction } = await openTarget(trial.database, openOptions);
  await source.close();
  if (isProduction && !fields.isOn('allowProduction'))
    throw new KinsetError(
      `${source.name} is marked as production. Y beside Allow production permits changes.`,
      {
        field: 'allowProduction',
      },
    );
  const { report } = await runProcess(trial, { askPassword: openOptions.askPassword }, dialog.task);
  const { tables, selected, warnings } = report as ArchiveReport;
  if (selected === 0) throw new KinsetError('There is no row to delete.');
  const counts = tables.flatMap(({ name, selected: rows }) => (rows > 0 ? `${name} ${grouped(rows)}` : []));
  const isConfirmed = await showForm(dialog, 'archive/confirm', {
    intro: `${counted(selected, 'row')} will be deleted from ${source.name}, once the archive is verified: ${counts.join(', ')}. ${warnings.join(' ')}`,
    startsIn: 'answer',
    submit(answers) {
      if (answers.text('answer').toUpperCase() === 'DELETE') return true;
      throw new KinsetError('Type the word DELETE, or press F3 to keep the rows.', { field: 'answer' });
    },
  });
  return isConfirmed === true;
}
