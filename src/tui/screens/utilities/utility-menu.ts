import { MenuPanel } from '../../dialog/menu-panel';
import type { Workspace } from '../workspace/workspace';

export async function utilityMenu(workspace: Workspace): Promise<void> {
  const { dialog } = workspace;
  const [reports, addresses] = [() => import('./reports'), () => import('./addresses')];
  const [lists, scripts] = [() => import('../upkeep/server-lists'), () => import('../upkeep/utility-script')];
  const menu = new MenuPanel(dialog, 'utilities/menu', {
    1: async () => (await import('./record-tool-form')).recordToolMenu(workspace),
    2: async () => (await reports()).reportList(workspace),
    3: async () => (await reports()).reportForm(workspace),
    E: async () => (await import('../sql/source-viewer')).viewSource(workspace, undefined),
    4: async () => (await addresses()).addressForm(workspace),
    5: async () => (await addresses()).oneAddress(dialog),
    6: async () => (await addresses()).postalForm(workspace),
    A: async () => (await lists()).sessionList(workspace, 'activity'),
    L: async () => (await lists()).sessionList(workspace, 'lockWaits'),
    S: async () => (await lists()).sizeList(workspace),
    O: async () => (await lists()).commandForm(workspace),
    U: async () => (await scripts()).objectChoice(workspace),
    P: async () => (await import('../upkeep/saved-lists')).procedureList(dialog),
    C: async () => (await import('../upkeep/saved-lists')).catalogMapList(workspace),
  });
  await dialog.show(menu);
}
