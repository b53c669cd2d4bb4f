import { MenuPanel } from '../../dialog/menu-panel';
import { jobList } from '../jobs/job-list';
import { convertForm } from '../migration/convert-form';
import { createForm } from '../migration/create-list';
import type { Workspace } from '../workspace/workspace';
import { archiveForm } from './archive-form';
import { archiveList } from './archive-list';
import { collectionList } from './collections';
import { deleteForm } from './delete-form';
import { importArchiveForm, updateForm } from './entry-forms';
import { browseForm, verifyForm } from './file-forms';
import { logList } from './log-list';
import { loadForm, restoreForm } from './restore-form';
import { splitForm } from './split-form';
import { subsetForm } from './subset-form';

export async function archiveMenu(workspace: Workspace): Promise<void> {
  const { recent } = workspace;
  const menu = new MenuPanel(workspace.dialog, 'archive/menu', {
    1: () => archiveForm(workspace),
    2: () => restoreForm(workspace, recent.archive),
    3: () => deleteForm(workspace),
    4: () => archiveList(workspace),
    5: () => importArchiveForm(workspace),
    6: () => updateForm(workspace),
    7: () => loadForm(workspace),
    8: () => subsetForm(workspace),
    9: () => createForm(workspace, recent.archive),
    A: () => convertForm(workspace, { file: recent.archive ?? '', format: 'X' }),
    C: () => collectionList(workspace),
    O: () => splitForm(workspace),
    V: () => verifyForm(workspace),
    B: () => browseForm(workspace),
    R: () => jobList(workspace, true),
    L: () => logList(workspace),
  });
  await workspace.dialog.show(menu);
}
