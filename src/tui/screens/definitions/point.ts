import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { inField, KinsetError } from '../../../core/errors';
import { homePath, typedPath } from '../../../core/locations';
import { checkOutputPath } from '../../../core/output-file';
import { valueLiteral } from '../../../core/value';
import { counted } from '../../../core/wording';
import type { Plan } from '../../../engines/definitions/plan';
import { missingKeys, readRowList, writeRowList, type RowList } from '../../../engines/definitions/row-list';
import { settingsFrom } from '../../../engines/editor/definition-settings';
import { Picks } from '../../../engines/editor/picks';
import { Session } from '../../../engines/editor/session';
import { NO_CRITERIA } from '../../../sources/query';
import type { Dialog } from '../../dialog/dialog';
import { showForm } from '../../dialog/form-panel';
import { confirm } from '../../dialog/text-panel';
import { EditorPanel } from '../editor/editor-panel';
import type { Workspace } from '../workspace/workspace';
import type { Operands } from '../../dialog/operands';
import { rowsFound } from '../editor/search-commands';
import type { Source } from '../../../sources/source';
import type { EditRow } from '../../../engines/editor/edit-row';

async function earlierList(
  source: Source,
  dialog: Dialog,
  { catalog, start: { table } }: Plan,
  path: string,
): Promise<RowList> {
  const columns = catalog.keyOf(table);
  if (path === '' || !existsSync(path)) {
    if (columns.length === 0)
      throw new KinsetError(
        `Rows are listed by their primary key, and ${table.label} has none. Option 6.1 gives it one.`,
      );
    return { columns, keys: [] };
  }
  const list = readRowList(path, source, table, columns);
  const gone = new Set(await missingKeys(source, table, list, dialog.task.signal));
  const some = [...gone].slice(0, 10).map((key) => key.map(valueLiteral).join(', '));
  const question = `${table.label} no longer has ${counted(gone.size, 'listed row')}: ${some.join('; ')}. END keeps those keys in the list.`;
  return gone.size > 0 && (await confirm(dialog, 'Drop the keys?', question))
    ? { ...list, keys: list.keys.filter((key) => !gone.has(key)) }
    : list;
}

/** kinset never writes over a list of its own: a copy of the definition, or its saved self, may still use that. */
function saveList(dialog: Dialog, list: RowList, name: string, current: string): Promise<string | undefined> {
  const usual = homePath(
    'row-lists',
    `${name.replace(/[^\p{L}\p{N}._-]/gu, '_')}-${randomUUID().slice(0, 8)}.keys`,
  );
  const own = dirname(current) === dirname(usual) ? '' : current;
  return showForm(dialog, 'definitions/row-list', {
    intro: `${counted(list.keys.length, 'row')} selected.${own && ' Enter writes over the file at once.'} END goes back to the rows.`,
    values: { path: own },
    async submit(fields) {
      const path = fields.text('path') === '' ? usual : typedPath(fields.text('path'));
      try {
        if (path === usual) mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
        checkOutputPath(path, path === typedPath(own));
        await writeRowList(path, list);
      } catch (error) {
        throw inField('path', error);
      }
      dialog.say(`${counted(list.keys.length, 'row')} listed.`);
      return path;
    },
  });
}

/** Lets the user pick start rows. Gives the file that lists them, blank if there are none, or nothing if that is unchanged. */
export async function pointAndShoot(
  workspace: Workspace,
  plan: Plan,
  current: string,
): Promise<string | undefined> {
  const { zonelessMoments } = workspace.source.session.dialect;
  if (!zonelessMoments || !plan.catalog.keyOf(plan.start.table).some(zonelessMoments.are))
    return pickRows(workspace, workspace.source, plan, current);
  // The keys must be listed as the process will see them.
  const source = await workspace.openAnother({ carriesRows: true });
  return pickRows(workspace, source, plan, current).finally(() => source.close());
}

async function pickRows(
  workspace: Workspace,
  source: Source,
  plan: Plan,
  current: string,
): Promise<string | undefined> {
  const { dialog } = workspace;
  const { catalog, start, definition } = plan;
  const { columns, keys } = await earlierList(source, dialog, plan, current && typedPath(current));
  const settings = new Map(plan.tables.map(({ table, entry }) => [table, settingsFrom(table, entry)]));
  const hasVariables = definition.variables.length > 0;
  if (hasVariables) for (const each of settings.values()) each.criteria = NO_CRITERIA;
  const session = new Session(
    source,
    catalog,
    'browse',
    { ...dialog.profile.options, autocommit: false },
    start.table,
    settings,
  );
  const picks = (session.picks = new Picks(start.table, columns, keys));
  const editor = new EditorPanel(workspace, session, 'definitions/point');
  let path: string | undefined;
  editor.title = 'Point and shoot';
  let last: { search: string; row: EditRow | undefined } | undefined;
  const pickFound = async (operands: Operands, isPicked: boolean): Promise<void> => {
    const search = `${isPicked} ${operands.text.toUpperCase().replace(/\s(NEXT?|FIRS?T?)\b/, '')}`;
    const goesOn = last?.search === search && last.row && session.root.set.rows.includes(last.row);
    const rows = await rowsFound(editor, session.root, operands, goesOn ? last?.row : undefined);
    last = { search, row: rows[0] };
    for (const { stored } of rows) if (stored) picks.set(stored, isPicked);
    if (rows.length > 0) dialog.say(`${counted(picks.list.keys.length, 'row')} selected.`);
  };
  const { SELECTION: setCriteria } = editor.handlers;
  editor.handlers.SELECTION = (operands) =>
    operands.leadingKeyword('RELated') ? pickFound(operands, true) : setCriteria?.(operands);
  editor.handlers.UNSELECT = (operands) => {
    operands.leadingKeyword('RELated');
    return pickFound(operands, false);
  };
  editor.handlers.END = async () => {
    path = picks.list.keys.length === 0 ? '' : await saveList(dialog, picks.list, definition.name, current);
    if (path !== undefined) editor.close();
  };
  const advice = hasVariables
    ? 'The criteria are off, since they have variables.'
    : 'SR selects a row, UR unselects it; END keeps the list.';
  dialog.say(`${counted(keys.length, 'row')} selected. ${advice}`);
  await dialog.show(editor);
  return path;
}
