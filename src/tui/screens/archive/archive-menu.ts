import { MenuPanel } from '../../dialog/menu-panel';
import { jobList } from '../jobs/job-list';
import { browseStored } from '../migration/migration-menu';
import type { Workspace } from '../workspace/workspace';
import { archiveForm } from './archive-form';
import { archiveList } from './archive-list';
import { deleteForm } from './delete-form';
import { restoreForm } from './restore-form';
import { verifyForm } from './verify-form';

export async function archiveMenu(workspace: Workspace): Promise<void> {
  const menu = new MenuPanel(workspace.dialog, 'archive/menu', {
    1: () => archiveForm(workspace),
    2: () => restoreForm(workspace, workspace.recent.archive),
    3: () => deleteForm(workspace),
    4: () => archiveList(workspace),
    V: () => verifyForm(workspace),
    B: () => browseStored(workspace, 'archive/file', workspace.recent.archive),
    R: () => jobList(workspace, true),
  });
  await workspace.dialog.show(menu);
}
