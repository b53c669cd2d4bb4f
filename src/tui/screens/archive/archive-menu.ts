import { typedPath } from '../../../core/locations';
import { verifyArchive } from '../../../engines/archive/verify';
import { showForm } from '../../dialog/form-panel';
import { MenuPanel } from '../../dialog/menu-panel';
import { TextPanel } from '../../dialog/text-panel';
import { jobList } from '../jobs/job-list';
import { browseStored } from '../migration/migration-menu';
import type { Workspace } from '../workspace/workspace';
import { archiveForm } from './archive-form';
import { deleteForm } from './delete-form';
import { restoreForm } from './restore-form';

async function verifyForm({ dialog, recent }: Workspace): Promise<void> {
  await showForm(dialog, 'archive/file', {
    values: { file: recent.archive },
    startsIn: 'file',
    async submit(fields) {
      const { report, lines, summary } = await verifyArchive(typedPath(fields.text('file')), dialog.task);
      fields.remember();
      if (report.isWhole) dialog.say(summary);
      else dialog.warn(summary);
      return dialog.show(new TextPanel(dialog, 'archive/verdict', lines.join('\n')));
    },
  });
}

export async function archiveMenu(workspace: Workspace): Promise<void> {
  const menu = new MenuPanel(workspace.dialog, 'archive/menu', {
    1: () => archiveForm(workspace),
    2: () => restoreForm(workspace),
    3: () => deleteForm(workspace),
    V: () => verifyForm(workspace),
    B: () => browseStored(workspace, 'archive/file', workspace.recent.archive),
    R: () => jobList(workspace, true),
  });
  await workspace.dialog.show(menu);
}
