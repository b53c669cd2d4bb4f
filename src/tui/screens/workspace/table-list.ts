import { KinsetError } from '../../../core/errors';
import { isPattern } from '../../../core/names';
import { namesOf, type Table } from '../../../core/table';
import { grouped } from '../../../core/wording';
import type { Mode } from '../../../engines/editor/session';
import type { RowEstimate } from '../../../sources/source';
import { ListPanel, type ListHandler } from '../../dialog/list-panel';
import type { Operands } from '../../dialog/operands';
import { openEditor, type EditorStart } from '../editor/open-editor';
import type { Workspace } from './workspace';

const FORMAT_COLUMNS = {
  S: ['name', 'kind', 'rows'],
  D: ['name', 'columns'],
  F: ['name', 'kind', 'rows', 'key', 'columns'],
};

type Start = Omit<EditorStart, 'table' | 'mode'>;

function rowsText(estimate: RowEstimate | undefined): string {
  return estimate ? `${estimate.exact ? '' : '~'}${grouped(estimate.rows)}` : '';
}

/** Lists the tables that match a pattern, and opens those that the user chooses until they leave the list. */
export async function tableList(
  workspace: Workspace,
  mode: Mode,
  pattern: string,
  only?: 'tables' | 'views',
  start: Start = {},
): Promise<void> {
  const { dialog } = workspace;
  const { source } = workspace;
  // An engine's own tables are listed only for a pattern that asks for them.
  const isListed = ({ name, kind }: Table): boolean =>
    (!/^sqlite_/i.test(name) || /^sqlite/i.test(pattern)) &&
    (!only || (kind === 'table') === (only === 'tables'));
  const tables = (await source.catalog()).matching(pattern).filter(isListed);
  if (tables.length === 0)
    throw new KinsetError(
      `${source.name} has no ${only ?? 'tables or views'}${pattern && ` like ${pattern}`}.`,
    );
  const estimates = await source.estimateRows(tables, dialog.task.signal);
  const opener =
    (how: Omit<EditorStart, 'table'>): ListHandler<Table> =>
    async (chosen) => {
      for (const table of chosen) if (!dialog.isJumping) await openEditor(workspace, { ...how, table });
    };
  const lineHandlers = {
    S: opener({ ...start, mode }),
    L: async ([table]: Table[]) =>
      table && (await import('../records/layout-panel')).showLayout(dialog, source, table),
    BR: opener({ mode: 'browse' }),
    ED: opener({ mode: 'edit' }),
    BRS: opener({ mode: 'browse', beginWith: 'selection' }),
    EDS: opener({ mode: 'edit', beginWith: 'selection' }),
  };
  await dialog.show(
    new ListPanel<Table>(dialog, 'workspace/tables', {
      title: `${mode === 'edit' ? 'Edit' : 'Browse'}: choose a table`,
      items: tables,
      columns: FORMAT_COLUMNS[dialog.profile.options.listFormat],
      cells: (table) => ({
        name: table.label,
        kind: table.file ? 'file' : table.kind,
        rows: rowsText(estimates.get(table)),
        key: namesOf(table.primaryKey).join(', '),
        columns: namesOf(table.columns).join(', '),
      }),
      lineHandlers: () => lineHandlers,
      handlers: (list) =>
        Object.fromEntries(
          ['BR', 'ED', 'BRS', 'EDS'].map((name) => [
            name,
            (operands: Operands) => {
              const table = operands.last();
              if (table === undefined) throw operands.error('Name a table.');
              return list.apply(name, list.itemNamed(table));
            },
          ]),
        ),
    }),
  );
}

/** Opens the table of a name, or the list for a blank or a pattern. */
export async function openByName(
  workspace: Workspace,
  mode: Mode,
  name: string,
  start: Start = {},
): Promise<void> {
  const { source } = workspace;
  if (source.comparison)
    return (await import('../compare/summary')).showComparison(workspace, source.comparison, name);
  // Tables may have come and gone since the catalog was read.
  if (workspace.dialog.stack.length > 0) {
    source.refreshCatalog();
  }
  const catalog = await source.catalog();
  const { underscoreIsWild } = workspace.dialog.profile.options;
  const [sole, other] = catalog.tables.filter(({ file }) => !file?.isGuest);
  if (name === '' && sole?.file && !other) return openEditor(workspace, { ...start, mode, table: sole });
  if (isPattern(name, underscoreIsWild) && (underscoreIsWild || !catalog.find(name)))
    return tableList(workspace, mode, name, undefined, start);
  await openEditor(workspace, { ...start, mode, table: catalog.table(name) });
}
