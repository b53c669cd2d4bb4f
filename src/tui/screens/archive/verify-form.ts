import { typedPath } from '../../../core/locations';
import { verifyArchive } from '../../../engines/archive/verify';
import type { Dialog } from '../../dialog/dialog';
import { showForm } from '../../dialog/form-panel';
import { TextPanel } from '../../dialog/text-panel';
import type { Workspace } from '../workspace/workspace';

export async function showVerdict(dialog: Dialog, path: string): Promise<undefined> {
  const { report, lines, summary } = await verifyArchive(path, dialog.task);
  if (report.isWhole) dialog.say(summary);
  else dialog.warn(summary);
  return dialog.show(new TextPanel(dialog, 'archive/verdict', lines.join('\n')));
}

export async function verifyForm({ dialog, recent }: Workspace): Promise<void> {
  await showForm(dialog, 'archive/file', {
    values: { file: recent.archive },
    startsIn: 'file',
    submit(fields) {
      fields.remember();
      return showVerdict(dialog, typedPath(fields.text('file')));
    },
  });
}
