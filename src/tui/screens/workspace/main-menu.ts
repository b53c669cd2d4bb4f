import { inField } from '../../../core/errors';
import { isPattern } from '../../../core/names';
import { findDefinition } from '../../../directory/definitions';
import type { Mode } from '../../../engines/editor/session';
import { showForm } from '../../dialog/form-panel';
import { MenuPanel } from '../../dialog/menu-panel';
import type { Operands } from '../../dialog/operands';
import type { Handlers } from '../../dialog/panel';
import { chooseDatabase, connectionCommands } from '../connections/connections';
import { EditorPanel } from '../editor/editor-panel';
import type { EditorStart } from '../editor/open-editor';
import { optionsCommand, optionsMenu } from '../options/options';
import { runTutorial } from '../tutorial/tutorial';
import { openByName } from './table-list';
import type { Workspace } from './workspace';

const FIRST_PANELS: Record<string, EditorStart['beginWith']> = {
  C: 'columns',
  S: 'selection',
  Q: 'sql',
  COLumns: 'columns',
  SElection: 'selection',
  SQL: 'sql',
};

async function chooseTable(workspace: Workspace, mode: Mode): Promise<void> {
  const { source } = workspace;
  await showForm(workspace.dialog, 'workspace/choose-table', {
    title: mode === 'edit' ? 'Edit' : 'Browse',
    startsIn: 'table',
    async submit(fields) {
      const name = fields.text('table');
      try {
        source.refreshCatalog();
        if (!isPattern(name, workspace.dialog.profile.options.underscoreIsWild))
          (await source.catalog()).table(name);
        fields.remember();
        await openByName(workspace, mode, name, { beginWith: FIRST_PANELS[fields.text('beginWith')] });
      } catch (error) {
        throw inField('table', error);
      }
      return undefined;
    },
  });
}

const definitions = () => import('../definitions/definitions-menu');
const discovery = () => import('../definitions/discovery');

async function openSql(workspace: Workspace, text: string): Promise<void> {
  await (await import('../sql/interactive-sql')).interactiveSql(workspace, text);
}

/** The commands that work on every full panel. */
export function applicationHandlers(workspace: Workspace): Handlers {
  const open = async (mode: Mode, operands: Operands): Promise<void> => {
    if (/^AD\s+\S/i.test(operands.text) && operands.leadingKeyword('AD')) {
      const definition = operands.last() ?? '';
      return definitions().then(({ openAccess }) => openAccess(workspace, mode, definition));
    }
    const [start, schema] = /^(STAR?T?|CID|CREA?T?O?R?)\s+\S+\s+\S/i.test(operands.text)
      ? [
          operands.after('STArt', 'a table'),
          operands.after('CREator', 'a schema') ?? operands.after('CID', 'a schema'),
        ]
      : [];
    const isTable = operands.leadingKeyword('TABLE') !== undefined;
    const name = operands.next()?.text;
    const isDefinition =
      name !== undefined && !isTable && operands.isEmpty && findDefinition('access', name) !== undefined;
    if ((start ?? schema) !== undefined || (isDefinition && !(await workspace.source.catalog()).find(name)))
      return (await definitions()).openAccess(workspace, mode, name ?? '', { start, schema });
    const beginWith = FIRST_PANELS[operands.keyword('COLumns', 'SElection', 'SQL') ?? ''];
    operands.done();
    const editor = workspace.dialog.stack.at(-1);
    // In a session, the bare command means the table at hand.
    const atHand =
      editor instanceof EditorPanel && editor.session.source === workspace.source
        ? editor.target().table.label
        : '';
    return openByName(workspace, mode, name ?? atHand, { beginWith });
  };
  return {
    BROWSE: (operands) => open('browse', operands),
    EDIT: (operands) => open('edit', operands),
    ISQL: ({ text }) => openSql(workspace, text),
    async PDF(operands) {
      const executes = operands.keyword('EXECute') !== undefined;
      await (await import('../sql/source-viewer')).viewSource(workspace, operands.last(), executes);
    },
    OPTIONS: (operands) => optionsCommand(workspace, operands),
    REFRESH(operands) {
      operands.keyword('DIRectory');
      operands.done();
      return workspace.refreshDirectory();
    },
  };
}

export async function mainMenu(workspace: Workspace): Promise<void> {
  const { dialog } = workspace;
  const menu: MenuPanel = new MenuPanel(dialog, 'workspace/main-menu', {
    1: () => chooseTable(workspace, 'browse'),
    2: () => chooseTable(workspace, 'edit'),
    3: async () => (await definitions()).chooseDefinitionToOpen(workspace, 'browse'),
    4: async () => (await definitions()).chooseDefinitionToOpen(workspace, 'edit'),
    5: async () => (await definitions()).accessDefinitions(workspace),
    6: async () => (await definitions()).definitionsMenu(workspace),
    7: async () => (await import('../migration/migration-menu')).migrationMenu(workspace),
    8: async () => (await import('../compare/compare-menu')).compareMenu(workspace),
    9: async () => (await import('../archive/archive-menu')).archiveMenu(workspace),
    R: async () => (await import('../reconcile/reconcile-menu')).reconcileMenu(workspace),
    F: async () => (await import('../control/control-menu')).controlMenu(workspace),
    U: async () => (await import('../utilities/utility-menu')).utilityMenu(workspace),
    J: async () => (await import('../jobs/job-list')).jobList(workspace),
    S: () => openSql(workspace, ''),
    D: () => chooseDatabase(workspace),
    0: () => optionsMenu(workspace),
    T: () => runTutorial(workspace),
    X: () => menu.close(),
  });
  Object.assign(menu.handlers, connectionCommands(workspace), {
    DISCOVER: async (operands) => (await discovery()).discoverList(workspace, operands.last()),
    SCAN: async (operands) => (await import('../maps/scan-list')).scanDatabase(workspace, operands.last()),
    CHECK: async (operands) => (await discovery()).checkList(workspace, operands.last()),
  } satisfies Handlers);
  await dialog.show(menu);
}
