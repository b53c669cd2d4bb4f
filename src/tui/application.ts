import { KinsetError } from '../core/errors';
import { running } from '../core/run-mode';
import type { Opened } from '../engines/connections/connections';
import type { Mode } from '../engines/editor/session';
import { provideSample } from '../engines/sample/default-sample';
import type { OpenOptions } from '../sources/source';
import { Desk, type DeskObserver } from './dialog/desk';
import type { Dialog } from './dialog/dialog';
import { splitChain } from './dialog/operands';
import type { Profile } from './dialog/profile';
import { applicationHandlers, mainMenu } from './screens/workspace/main-menu';
import { openByName } from './screens/workspace/table-list';
import { Workspace } from './screens/workspace/workspace';
import type { Display } from './terminal/display';

/** How the application starts. */
export interface Launch {
  /** Without one: the last that was used, or the sample. */
  opened?: Opened | undefined;
  /** Where that source's notices go; the application takes them over. */
  notices?: { notify: (text: string) => void } | undefined;
  openOptions: OpenOptions;
  /** Straight into the data, and out again when that session ends. */
  session?:
    { mode: Mode; table: string; where?: string | undefined; definition?: string | undefined } | undefined;
  /** Run as if typed on the first panel. */
  commands?: string | undefined;
}

async function openUsual(workspace: Workspace): Promise<void> {
  const { dialog, lastTarget } = workspace;
  try {
    await workspace.open(lastTarget ?? { address: await provideSample(dialog.task) });
    if (!lastTarget) dialog.say('Welcome. This is a sample database; T starts a short tutorial on it.');
  } catch (error) {
    if (!(error instanceof KinsetError)) throw error;
    dialog.warn(`${error.message} Option D opens a database.`);
  }
}

/** The workbench on a display. `ended` settles when its last screen is left. */
export function startApplication(
  display: Display,
  profile: Profile,
  launch: Launch,
  observer?: DeskObserver,
): { desk: Desk; ended: Promise<void> } {
  const workspaces = new Set<Workspace>();
  running.mode = 'panel';

  async function inWorkspace(dialog: Dialog, work: (workspace: Workspace) => Promise<void>): Promise<void> {
    const workspace = new Workspace(dialog, launch.openOptions);
    Object.assign(dialog.applicationHandlers, applicationHandlers(workspace));
    profile.onSaveFailure = (error) => dialog.fail(error);
    workspaces.add(workspace);
    try {
      await work(workspace);
    } finally {
      workspaces.delete(workspace);
      await workspace.close();
    }
  }

  const first = async (workspace: Workspace): Promise<void> => {
    const { dialog } = workspace;
    const { opened, notices, session, commands = '' } = launch;
    if (notices) notices.notify = (text) => dialog.mention(text);
    if (opened) await workspace.adopt(opened);
    else await openUsual(workspace);
    dialog.chain.push(...splitChain(commands));
    if (session?.definition !== undefined) {
      const { openAccess } = await import('./screens/definitions/definitions-menu');
      await openAccess(workspace, session.mode, session.definition, { start: session.table });
    } else if (session) await openByName(workspace, session.mode, session.table, { where: session.where });
    if (!session || dialog.isJumping) await mainMenu(workspace);
  };

  const second = async (workspace: Workspace): Promise<void> => {
    const target = [...workspaces].find((other) => other !== workspace)?.target;
    if (target) await workspace.open({ ...target, allowProduction: false }, false);
    await mainMenu(workspace);
  };

  const desk = new Desk(display, profile, (dialog) => inWorkspace(dialog, second));
  desk.observer = observer;
  return { desk, ended: desk.run((dialog) => inWorkspace(dialog, first)) };
}
