import type { Catalog } from '../../../core/catalog';
import { KinsetError } from '../../../core/errors';
import type { Table } from '../../../core/table';
import { counted } from '../../../core/wording';
import { checkName } from '../../../directory/definitions';
import type { TableMap } from '../../../directory/map-schemas';
import { dataTables } from '../../../engines/mapping/map-input';
import { draftMap, scan, type PersonalColumn } from '../../../engines/mapping/scan';
import type { Source } from '../../../sources/source';
import type { Dialog } from '../../dialog/dialog';
import { showForm } from '../../dialog/form-panel';
import { ListPanel } from '../../dialog/list-panel';
import { saveAsking } from '../definitions/saving';
import type { Workspace } from '../workspace/workspace';

/** Gives the masks that the user kept, as a map without a name. */
export async function reviewScan(
  dialog: Dialog,
  source: Source,
  catalog: Catalog,
  tables: readonly Table[],
): Promise<TableMap | undefined> {
  const { columns, warnings } = await scan(source, catalog, tables, dialog.task);
  if (columns.length === 0)
    throw new KinsetError(`No column of ${counted(tables.length, 'table')} looks personal.`);
  if (warnings[0]) dialog.warn(warnings[0], warnings.join('\n'));
  else
    dialog.say(`${counted(columns.length, 'column looks', 'columns look')} personal. END takes these masks.`);
  return dialog.show(
    new ListPanel<PersonalColumn, TableMap>(dialog, 'maps/scan', {
      items: columns,
      cells: ({ table, column, kind, expression, evidence }) => ({
        name: `${table}.${column}`,
        kind,
        expression,
        evidence,
      }),
      edit: (item, _, text) => void (item.expression = text),
      submit: () => undefined,
      lineHandlers: (list) => ({
        D: (items) => void (list.items = list.items.filter((item) => !items.includes(item))),
      }),
      handlers: (list) => ({
        END: () =>
          list.close(
            list.items.some(({ expression }) => expression) ? draftMap('LOCAL', list.items) : undefined,
          ),
      }),
    }),
  );
}

/** Scans the open database, and saves the draft under a name. */
export async function scanDatabase(workspace: Workspace, pattern = ''): Promise<void> {
  const { dialog, source } = workspace;
  const catalog = await workspace.freshCatalog();
  const draft = await reviewScan(dialog, source, catalog, dataTables(catalog, pattern));
  if (!draft || dialog.isJumping) return;
  const saved = await showForm(dialog, 'definitions/new-name', {
    title: 'Save the masks as a table map',
    values: { name: 'MASKS' },
    submit: (fields) => saveAsking(dialog, { ...draft, name: checkName(fields.text('name')) }, undefined),
  });
  if (saved) dialog.say(`Saved ${saved.name}. =6.4 edits it, and =7.4 writes a masked copy by it.`);
}
