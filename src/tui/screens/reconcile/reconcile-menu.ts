import { sourceUses } from '../../../engines/reconcile/requests';
import { alignedLines } from '../../../engines/text-formats/text-table';
import { showListing } from '../../dialog/listing-panel';
import { MenuPanel } from '../../dialog/menu-panel';
import type { Workspace } from '../workspace/workspace';
import { analysisList } from './analyses';
import { cycleTableList } from './cycle-tables';
import { historyList } from './history-list';
import { reconciliationList } from './job-editor';
import { runForm } from './run-form';

export async function reconcileMenu(workspace: Workspace): Promise<void> {
  const { dialog } = workspace;
  const menu = new MenuPanel(dialog, 'reconcile/menu', {
    1: () => reconciliationList(workspace),
    2: () => runForm(workspace),
    3: () => historyList(workspace),
    4: () => analysisList(dialog),
    5: () => cycleTableList(dialog),
    6: () =>
      showListing(
        dialog,
        'Sources',
        alignedLines([['Job', 'Source'], ...sourceUses().map(({ source, job }) => [job, source])]),
      ),
  });
  await dialog.show(menu);
}
