import { applicationHandlers } from './main-menu';
import { openByName } from './table-list';
import { Workspace } from './workspace';

/** Does some work on another file in the same screen, and then comes back to the database that was open. */
export async function inOtherDatabase(
  outer: Workspace,
  path: string,
  work: (workspace: Workspace) => Promise<void>,
  readOnlyReason?: string,
): Promise<void> {
  const { dialog } = outer;
  const workspace = new Workspace(dialog, { readOnlyReason });
  try {
    await workspace.open({ address: path }, false);
    Object.assign(dialog.applicationHandlers, applicationHandlers(workspace));
    await work(workspace);
  } finally {
    Object.assign(dialog.applicationHandlers, applicationHandlers(outer));
    await workspace.close();
    outer.attach();
  }
}

export function browseFile(
  outer: Workspace,
  path: string,
  name?: string,
  start?: { table: string; where: string },
): Promise<void> {
  const browse = async (workspace: Workspace): Promise<void> => {
    workspace.opened.name = name ?? workspace.opened.name;
    if (start) return openByName(workspace, 'browse', start.table, { where: start.where });
    const tables = (await workspace.source.catalog()).tables.filter(
      ({ name, file }) => !name.startsWith('sqlite_') && !file?.isGuest,
    );
    await openByName(
      workspace,
      'browse',
      tables.length === 1 && !workspace.source.comparison ? (tables[0]?.label ?? '') : '',
    );
  };
  return inOtherDatabase(outer, path, browse, 'This file is open only to be looked at.');
}
