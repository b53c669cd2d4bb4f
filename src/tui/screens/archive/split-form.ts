import { typedPath } from '../../../core/locations';
import { MATCHES, offlineDelete, splitSummary } from '../../../engines/archive/offline-delete';
import { listIn, type FormFields } from '../../dialog/form-fields';
import { showForm } from '../../dialog/form-panel';
import type { Workspace } from '../workspace/workspace';

export async function splitForm({ dialog, recent }: Workspace): Promise<void> {
  const run = async (fields: FormFields, dryRun: boolean): Promise<undefined> => {
    const path = (name: string): string => typedPath(fields.text(name));
    const match = MATCHES.find((each) => each === fields.text('match')) ?? 'row';
    const files = {
      unload: path('unload'),
      delta: path('delta'),
      discard: path('discard'),
      archives: listIn(fields.text('archives')).map(typedPath),
    };
    const report = await offlineDelete(
      { ...files, table: fields.text('table'), match, replace: fields.isOn('replace'), dryRun },
      dialog.task,
    );
    dialog[report.notFound > 0 ? 'warn' : 'say'](splitSummary(report));
  };
  await showForm(dialog, 'archive/split', {
    values: { archives: recent.archive },
    submit: (fields) => run(fields, false),
    handlers: ({ fields }) => ({ COUNT: () => run(fields, true) }),
  });
}
